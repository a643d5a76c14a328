//! How values are shown: by blanks alone, or after `]box on` in boxes.

mod diagram;
mod operation;
mod tree;

use super::namespace;
use super::session::AplState;
use crate::array::{Array, Class, Result, Shape, Value};
use crate::display::spaced::{self, Spaced};
use crate::display::{Notation, Picture, boxes, check_printable, fields};
use crate::eval::Machine;
use crate::primitive::arguments;

/// A number that would start with more zeros than this after its point is scaled.
const MOST_LEADING_ZEROS: i64 = 5;

/// What `]box` has chosen.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Boxing {
    pub is_on: bool,
    /// Whether it holds for what a dfn prints, too.
    pub is_on_in_dfns: bool,
    /// Whether every array is drawn as `]display` draws it.
    pub marks_types: bool,
    pub trains: Trains,
}

/// How a derived function is shown when boxing is on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Trains {
    #[default]
    Tree,
    Boxes,
    Text,
}

fn notation(precision: usize) -> Notation {
    Notation {
        digits: Some(precision),
        plain: -1 - MOST_LEADING_ZEROS..precision as i64,
        ..fields::high_minus()
    }
}

fn picture(value: &Value, precision: usize, gaps: bool) -> Result<Picture> {
    let spell = |atom: &Value| match atom {
        Value::Namespace(space) => Ok(namespace::display_form(space)),
        _ => Ok("∇".into()),
    };
    Spaced::new(&notation(precision), &spell).picture(value, gaps)
}

fn boxed(value: &Value, precision: usize) -> Result<Picture> {
    let simple = |array: &Array, gaps| match array.rank() {
        0 => picture(&array.get(0), precision, gaps),
        _ => picture(&array.clone().into(), precision, gaps),
    };
    // Boxes part their planes without a blank line.
    boxes::picture(value, arguments::is_simple(value), &boxes::LINES, &simple)
}

/// A number with so many places after its point, or if that is negative scaled, with so many digits.
pub(super) fn to_places(number: &Value, places: i64) -> Result<String> {
    fields::show(number, places, &notation(0))
}

pub(super) fn print(machine: &mut Machine, value: &Value) -> Result<()> {
    let mut boxing = machine.state::<AplState>().boxing;
    // The statement itself counts as a call.
    boxing.is_on &= boxing.is_on_in_dfns || machine.depth() <= 1;
    styled(machine, value, boxing)?.iter().try_for_each(|line| machine.host.print_line(line))
}

/// The lines that show a value with boxing off.
pub(super) fn lines(machine: &Machine, value: &Value) -> Result<Vec<String>> {
    styled(machine, value, Boxing::default())
}

/// The lines that `]display` draws.
pub(super) fn diagram(machine: &Machine, value: &Value) -> Result<Vec<String>> {
    styled(
        machine,
        value,
        Boxing { is_on: true, marks_types: true, ..machine.state::<AplState>().boxing },
    )
}

fn styled(machine: &Machine, value: &Value, boxing: Boxing) -> Result<Vec<String>> {
    let precision = machine.state::<AplState>().precision;
    let picture = match boxing {
        _ if value.class() != Class::Data => {
            return operation::lines(
                value,
                precision,
                if boxing.is_on { boxing.trains } else { Trains::Text },
            );
        }
        Boxing { is_on: false, .. } => picture(value, precision, true),
        Boxing { marks_types: false, .. } => boxed(value, precision),
        _ => {
            check_printable(value, 8 * size_of::<Value>(), Array::len)?;
            diagram::picture(value, precision, &machine.profile)
        }
    };
    picture?.lines()
}

/// The characters that show a value. A simple array keeps its rank, and a nested one becomes a
/// vector if it has only vectors and scalars in it, and otherwise a matrix.
pub(super) fn format(machine: &Machine, value: Value) -> Result<Value> {
    if arguments::is_text(&value) {
        return Ok(value);
    }
    let is_simple = arguments::is_simple(&value);
    let picture = picture(&value, machine.state::<AplState>().precision, !is_simple)?;
    let mut shape = match value.shape() {
        [leading @ .., _] if is_simple => Shape::from_slice(leading),
        _ if spaced::is_one_line(&value) => Shape::new(),
        _ => Shape::from_elem(picture.height(), 1),
    };
    shape.push(picture.width());
    Ok(Array::new(shape, picture.characters()?).into())
}

/// The matrix of the lines that show a value.
pub(super) fn format_matrix(machine: &Machine, value: &Value) -> Result<Value> {
    let picture = picture(value, machine.state::<AplState>().precision, true)?;
    Ok(Array::new([picture.height(), picture.width()], picture.characters()?).into())
}
