//! Lays an array out in rows and columns.
//!
//! Every part is measured first, a shared one only once, and then all are painted on one canvas.
//! So the time is linear in the size of the result, and that size is known before it is allocated.

use foldhash::HashMap;

use super::number;
use crate::array::{Array, Data, Error, Kind, Result, Value, check_size, element_count, poll};
use crate::display::axes_ended;
use crate::runtime::apl::namespace;

pub(super) struct Picture {
    /// The last is the whole.
    boxes: Vec<Rectangle>,
    by_identity: HashMap<usize, usize>,
    precision: usize,
}

#[derive(Default)]
struct Rectangle {
    width: usize,
    height: usize,
    /// Whether it shows only scalars and vectors.
    is_one_line: bool,
    pieces: Vec<Placed>,
}

struct Placed {
    row: usize,
    column: usize,
    piece: Piece,
}

enum Piece {
    Text(String),
    /// A run of the elements of an array of characters.
    Characters(Array, std::ops::Range<usize>),
    Inner(usize),
}

/// One column of an array, before it is placed.
struct Column {
    pieces: Vec<Piece>,
    has_number: bool,
    has_array: bool,
    is_text: bool,
}

impl Picture {
    /// Without `gaps`, no blank lines part the planes of the outermost array.
    pub fn of(value: &Value, precision: usize, gaps: bool) -> Result<Picture> {
        let mut picture = Picture { boxes: Vec::new(), by_identity: HashMap::default(), precision };
        picture.measure_all(&value.clone().into_array(), gaps)?;
        Ok(picture)
    }

    pub fn width(&self) -> usize {
        self.whole().width
    }

    pub fn height(&self) -> usize {
        self.whole().height
    }

    pub fn is_one_line(&self) -> bool {
        self.whole().is_one_line
    }

    pub fn characters(&self) -> Result<Data> {
        let canvas = self.paint()?;
        Ok(if canvas.is_empty() { Data::text("") } else { Data::C32(canvas.into()).narrowed() })
    }

    pub fn lines(&self) -> Result<Vec<String>> {
        let (canvas, width) = (self.paint()?, self.width());
        check_size(self.height().saturating_mul(2), Kind::Boxed)?;
        let character = |code: &u32| char::from_u32(*code).unwrap_or(char::REPLACEMENT_CHARACTER);
        Ok((0..self.height())
            .map(|row| canvas[row * width..][..width].iter().map(character).collect())
            .collect())
    }

    fn whole(&self) -> &Rectangle {
        &self.boxes[self.boxes.len() - 1]
    }

    fn paint(&self) -> Result<Vec<u32>> {
        let (width, size) = (self.width(), element_count(&[self.height(), self.width()])?);
        check_size(size.saturating_mul(2), Kind::C32)?;
        let mut canvas = vec![u32::from(' '); size];
        let mut pending = vec![(self.whole(), 0)];
        while let Some((rectangle, corner)) = pending.pop() {
            poll()?;
            for Placed { row, column, piece } in &rectangle.pieces {
                let start = corner + row * width + column;
                let cells = canvas.iter_mut().skip(start);
                match piece {
                    Piece::Text(text) => cells
                        .zip(text.chars())
                        .for_each(|(cell, character)| *cell = character.into()),
                    Piece::Characters(array, run) => {
                        cells.zip(run.clone()).for_each(|(cell, index)| {
                            if let Value::Char(code) = array.get(index) {
                                *cell = code.get();
                            }
                        })
                    }
                    Piece::Inner(inner) => pending.push((&self.boxes[*inner], start)),
                }
            }
        }
        Ok(canvas)
    }

    /// Measures each array after all those inside it.
    fn measure_all(&mut self, whole: &Array, gaps: bool) -> Result<()> {
        let mut pending = vec![(whole, false)];
        while let Some((array, is_opened)) = pending.pop() {
            match array.data() {
                _ if self.by_identity.contains_key(&array.identity()) => {}
                Data::Boxed(items) if !is_opened => {
                    pending.push((array, true));
                    pending.extend(
                        items.iter().filter_map(Value::as_array).map(|inner| (inner, false)),
                    );
                }
                _ => self.measure(array, gaps || !pending.is_empty())?,
            }
        }
        Ok(())
    }

    fn measure(&mut self, array: &Array, gaps: bool) -> Result<()> {
        let (&columns, frame) = array.shape().split_last().unwrap_or((&1, &[]));
        let rows = element_count(frame)?;
        check_size(rows.saturating_add(4).saturating_mul(4), Kind::Boxed)?;
        let gap = |row: usize| {
            if gaps { axes_ended(row, frame) } else { 0 }
        };
        let mut rectangle = match array.kind() {
            kind if kind.is_character() || array.is_empty() => {
                characters(array, rows, columns, gap)
            }
            kind if kind.is_numeric() && rows == 1 => self.numbers(array)?,
            _ => self.grid(array, rows, columns, gap)?,
        };
        rectangle.is_one_line &= array.rank() <= 1;
        self.by_identity.insert(array.identity(), self.boxes.len());
        self.boxes.push(rectangle);
        Ok(())
    }

    fn numbers(&self, row: &Array) -> Result<Rectangle> {
        let exact = row.iter().all(|number| number::is_small_integer(&number));
        let mut text = String::new();
        for number in row.iter() {
            poll()?;
            let shown = number::show(&number, self.precision, exact);
            check_size(shown.len() + 1, Kind::I16)?;
            text.extend([if text.is_empty() { "" } else { " " }, &shown]);
        }
        let (width, piece) = (text.chars().count(), Piece::Text(text));
        Ok(Rectangle {
            width,
            height: 1,
            is_one_line: true,
            pieces: vec![Placed { row: 0, column: 0, piece }],
        })
    }

    fn grid(
        &self,
        array: &Array,
        rows: usize,
        count: usize,
        gap: impl Fn(usize) -> usize,
    ) -> Result<Rectangle> {
        check_size(array.len().saturating_mul(8), Kind::Boxed)?;
        let all_exact = array.iter().all(|number| number::is_small_integer(&number));
        let exact = |number: &Value| {
            all_exact || array.kind() == Kind::Boxed && number::is_small_integer(number)
        };
        let columns: Vec<Column> = (0..count)
            .map(|column| {
                poll()?;
                self.column((0..rows).map(|row| array.get(row * count + column)).collect(), exact)
            })
            .collect::<Result<_>>()?;
        let mut grid = Rectangle { is_one_line: true, ..Rectangle::default() };
        let mut tops = Vec::with_capacity(rows);
        for row in 0..rows {
            let tallest =
                columns.iter().map(|column| self.size(&column.pieces[row]).1).fold(1, usize::max);
            tops.push(add(grid.height, gap(row))?);
            grid.height = add(tops[row], tallest)?;
        }
        // An array has a blank on each side, and two beside anything else; text needs none.
        let mut previous: Option<(bool, bool)> = None;
        for column in columns {
            let space = match previous.replace((column.has_array, column.is_text)) {
                None => usize::from(column.has_array),
                Some((has_array, _)) if has_array || column.has_array => 2,
                Some((_, is_text)) => usize::from(!(is_text && column.is_text)),
            };
            self.place(column, add(grid.width, space)?, &tops, &mut grid)?;
        }
        grid.width =
            add(grid.width, usize::from(previous.is_some_and(|(has_array, _)| has_array)))?;
        Ok(grid)
    }

    /// A column that has a number is justified to the right, and any other to the left.
    fn place(
        &self,
        column: Column,
        left: usize,
        tops: &[usize],
        grid: &mut Rectangle,
    ) -> Result<()> {
        let width = column.pieces.iter().map(|piece| self.size(piece).0).max().unwrap_or(0);
        grid.width = add(left, width)?;
        for (piece, &row) in column.pieces.into_iter().zip(tops) {
            let indent = if column.has_number { width - self.size(&piece).0 } else { 0 };
            grid.is_one_line &=
                !matches!(piece, Piece::Inner(inner) if !self.boxes[inner].is_one_line);
            grid.pieces.push(Placed { row, column: left + indent, piece });
        }
        Ok(())
    }

    fn column(&self, items: Vec<Value>, exact: impl Fn(&Value) -> bool) -> Result<Column> {
        poll()?;
        let numbers: Vec<Value> = items.iter().filter(|item| item.is_number()).cloned().collect();
        let mut texts = number::column(&numbers, self.precision, exact).into_iter();
        let has_array = items.iter().any(|item| item.as_array().is_some());
        let is_text = items.iter().all(|item| matches!(item, Value::Char(_)));
        let piece = |item: &Value| match item {
            Value::Array(array) => Piece::Inner(self.by_identity[&array.identity()]),
            Value::Char(_) => Piece::Characters(Array::unit(item.clone()), 0..1),
            Value::Namespace(space) => Piece::Text(namespace::display_form(space)),
            _ if item.is_number() => Piece::Text(texts.next().unwrap_or_default()),
            _ => Piece::Text("∇".into()),
        };
        let pieces = items.iter().map(piece).collect();
        Ok(Column { pieces, has_number: !numbers.is_empty(), has_array, is_text })
    }

    /// Width and height.
    fn size(&self, piece: &Piece) -> (usize, usize) {
        match piece {
            Piece::Text(text) => (text.chars().count(), 1),
            Piece::Characters(_, run) => (run.len(), 1),
            Piece::Inner(inner) => (self.boxes[*inner].width, self.boxes[*inner].height),
        }
    }
}

fn characters(array: &Array, rows: usize, width: usize, gap: impl Fn(usize) -> usize) -> Rectangle {
    let mut rectangle = Rectangle { width, is_one_line: true, ..Rectangle::default() };
    for row in 0..rows {
        let piece = Piece::Characters(array.clone(), row * width..(row + 1) * width);
        rectangle.height += gap(row) + 1;
        rectangle.pieces.push(Placed { row: rectangle.height - 1, column: 0, piece });
    }
    rectangle
}

fn add(one: usize, other: usize) -> Result<usize> {
    one.checked_add(other).ok_or_else(|| Error::limit("this array is too large to show"))
}
