//! The `spaced` layout: nesting is shown by blanks alone, and numbers line up at their points.

use foldhash::{HashMap, HashSet};

use super::columns::axes_ended;
use super::picture::{Picture, add};
use super::{Notation, Spell};
use crate::array::{Array, Data, Kind, Result, Value, check_size, deeper, element_count, poll};
use crate::number::Digits;

/// Lays values out, and an array that occurs in several places only once.
pub(crate) struct Spaced<'a> {
    notation: &'a Notation,
    /// Asked only about what is neither a number nor a character.
    spell: Spell<'a>,
    shared: HashMap<usize, Picture>,
}

/// One column of an array, before it is placed.
struct Column {
    cells: Vec<Picture>,
    has_number: bool,
    /// A namespace is set apart as an array is.
    has_array: bool,
    is_text: bool,
}

/// Whether there are only scalars and lists in the value, so that it takes one line.
pub(crate) fn is_one_line(value: &Value) -> bool {
    let (mut pending, mut seen) = (Vec::from_iter(value.as_array()), HashSet::default());
    while let Some(array) = pending.pop() {
        if array.rank() > 1 {
            return false;
        }
        if let Data::Boxed(items) = array.data()
            && seen.insert(array.identity())
        {
            pending.extend(items.iter().filter_map(Value::as_array));
        }
    }
    true
}

impl<'a> Spaced<'a> {
    pub fn new(notation: &'a Notation, spell: Spell<'a>) -> Spaced<'a> {
        Spaced { notation, spell, shared: HashMap::default() }
    }

    /// Without `gaps`, no blank lines part the planes of the outermost array.
    pub fn picture(mut self, value: &Value, gaps: bool) -> Result<Picture> {
        match value {
            Value::Namespace(_) => (self.spell)(value).map(Picture::Line),
            _ => self.array(&value.clone().into_array(), gaps),
        }
    }

    fn array(&mut self, array: &Array, gaps: bool) -> Result<Picture> {
        if array.kind().is_character() || array.is_empty() {
            return Picture::of_characters(array, gaps);
        }
        if array.kind().is_numeric() && array.rank() <= 1 {
            return self.numbers(array);
        }
        if let Some(known) = self.shared.get(&array.identity()) {
            return Ok(known.clone());
        }
        let picture = deeper(|| self.grid(array, gaps))?;
        self.shared.insert(array.identity(), picture.clone());
        Ok(picture)
    }

    fn numbers(&self, row: &Array) -> Result<Picture> {
        let exact = row.iter().all(|number| is_small_integer(&number));
        let mut text = String::new();
        for number in row.iter() {
            poll()?;
            let shown = self.numeral(&number, exact);
            check_size(shown.len() + 1, Kind::I16)?;
            text.extend([if text.is_empty() { "" } else { " " }, &shown]);
        }
        Ok(Picture::Line(text))
    }

    fn grid(&mut self, array: &Array, gaps: bool) -> Result<Picture> {
        let (&count, frame) = array.shape().split_last().unwrap_or((&1, &[]));
        let rows = element_count(frame)?;
        check_size(array.len().saturating_mul(8), Kind::Boxed)?;
        let all_exact = array.iter().all(|number| is_small_integer(&number));
        let exact =
            |number: &Value| all_exact || array.kind() == Kind::Boxed && is_small_integer(number);
        let column = |first| {
            self.column((0..rows).map(|row| array.get(row * count + first)).collect(), exact)
        };
        let columns: Vec<Column> = (0..count).map(column).collect::<Result<_>>()?;

        let (mut tops, mut height) = (Vec::with_capacity(rows), 0);
        for row in 0..rows {
            let tallest = columns.iter().map(|own| own.cells[row].height()).fold(1, usize::max);
            tops.push(add(height, if gaps { axes_ended(row, frame) } else { 0 })?);
            height = add(tops[row], tallest)?;
        }
        // An array has a blank on each side, and two beside anything else; text needs none.
        let (mut parts, mut width, mut previous) = (Vec::new(), 0, None);
        for Column { cells, has_number, has_array, is_text } in columns {
            let space = match previous.replace((has_array, is_text)) {
                None => usize::from(has_array),
                Some((had_array, _)) if had_array || has_array => 2,
                Some((_, was_text)) => usize::from(!(was_text && is_text)),
            };
            let left = add(width, space)?;
            width = add(left, cells.iter().map(Picture::width).max().unwrap_or(0))?;
            for (cell, &top) in cells.into_iter().zip(&tops) {
                parts.push((top, if has_number { width - cell.width() } else { left }, cell));
            }
        }
        let margin = usize::from(previous.is_some_and(|(had_array, _)| had_array));
        Ok(Picture::frame(height, add(width, margin)?, parts))
    }

    fn column(&mut self, items: Vec<Value>, exact: impl Fn(&Value) -> bool) -> Result<Column> {
        poll()?;
        let numbers: Vec<&Value> = items.iter().filter(|item| item.is_number()).collect();
        let mut numerals = self.numerals(&numbers, exact).into_iter();
        let cell = |item: &Value| match item {
            Value::Array(array) => self.array(array, true),
            Value::Char(_) => Ok(Picture::Characters(Array::unit(item.clone()), 0..1)),
            _ if item.is_number() => Ok(Picture::Line(numerals.next().unwrap_or_default())),
            _ => (self.spell)(item).map(Picture::Line),
        };
        Ok(Column {
            cells: items.iter().map(cell).collect::<Result<_>>()?,
            has_number: !numbers.is_empty(),
            has_array: items
                .iter()
                .any(|item| matches!(item, Value::Array(_) | Value::Namespace(_))),
            is_text: items.iter().all(|item| matches!(item, Value::Char(_))),
        })
    }

    /// A whole number that is `exact` has all its digits, and so has any that is held exactly.
    fn numeral(&self, value: &Value, exact: bool) -> String {
        match (value.as_integer(), value.as_number()) {
            (Some(integer), _) if exact => self.notation.integer(integer),
            (_, Some(number)) if self.notation.digits.is_some() => self.notation.rounded(&number),
            _ => self.notation.atom(value).unwrap_or_default(),
        }
    }

    /// The numbers of a column, all of one width, with their points in line. If one is scaled, all
    /// are.
    fn numerals(&self, numbers: &[&Value], exact: impl Fn(&Value) -> bool) -> Vec<String> {
        let Notation { exponent, complex, .. } = self.notation;
        let mut texts: Vec<String> =
            numbers.iter().map(|number| self.numeral(number, exact(number))).collect();
        if texts.len() < 2 {
            return texts;
        }
        let finite = |number: &&Value| number.as_f64().filter(|real| real.is_finite());
        if texts.iter().any(|text| text.contains(&**exponent)) {
            if let Some(reals) = numbers.iter().map(finite).collect::<Option<Vec<f64>>>() {
                let all: Vec<Digits> =
                    reals.into_iter().map(|real| self.notation.significant(real)).collect();
                let places = all.iter().map(|digits| digits.digits.len() - 1).max().unwrap_or(0);
                texts = all.iter().map(|digits| self.notation.scaled(digits, places)).collect();
            }
        } else if texts.iter().any(|text| text.contains(&**complex)) {
            line_up_complex(&mut texts, complex);
        }
        let widths = |text: &String| {
            let marks = [".", exponent, complex].into_iter().filter_map(|mark| text.find(mark));
            let (before, after) = text.split_at(marks.min().unwrap_or(text.len()));
            (before.chars().count(), after.chars().count())
        };
        let widest =
            |most: (usize, usize), own: (usize, usize)| (most.0.max(own.0), most.1.max(own.1));
        let (before, after) = texts.iter().map(widths).fold((0, 0), widest);
        let padded = |text: &String| {
            let own = widths(text);
            [&" ".repeat(before - own.0), text.as_str(), &" ".repeat(after - own.1)].concat()
        };
        texts.iter().map(padded).collect()
    }
}

/// Gives the real parts of complex numerals as many decimal places as any real part has, so that
/// the marks before their imaginary parts are in line.
fn line_up_complex(numerals: &mut [String], mark: &str) {
    let places = |numeral: &String| {
        let real = numeral.split(mark).next().unwrap_or_default();
        real.split_once('.').map_or(0, |(_, fraction)| fraction.len())
    };
    let most = numerals.iter().map(places).max().unwrap_or(0);
    for numeral in numerals {
        let own = places(numeral);
        if let Some(end) = numeral.find(mark).filter(|_| own < most) {
            let point = if own == 0 { "." } else { "" };
            numeral.insert_str(end, &(point.to_owned() + &"0".repeat(most - own)));
        }
    }
}

/// Whether the precision is ignored for a number, as long as those around it are like it.
fn is_small_integer(value: &Value) -> bool {
    value.as_integer().is_some_and(|integer| i32::try_from(integer).is_ok())
}
