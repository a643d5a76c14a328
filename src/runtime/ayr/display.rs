//! How values are printed.

use std::borrow::Cow;

use super::session::AyrState;
use crate::array::{Result, Value};
use crate::display::{self, squares};
use crate::eval::Machine;
use crate::primitive::marked::model::has_no_value;

/// How a minus sign and infinity are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    /// `_1`, `_` and `1e_7`, which read back as ayr.
    Ayr,
    /// `-1`, `Infinity` and `1e-7`.
    Conventional,
}

static UNDERSCORES: display::Notation = display::Notation {
    minus: Cow::Borrowed("_"),
    infinity: Cow::Borrowed("_"),
    plain: -6..21,
    ..display::Notation::CONVENTIONAL
};

static HYPHENS: display::Notation = display::Notation {
    infinity: Cow::Borrowed("Infinity"),
    exponent_plus: Cow::Borrowed("+"),
    plain: -6..21,
    ..display::Notation::CONVENTIONAL
};

pub(super) fn print(machine: &mut Machine, value: &Value) -> Result<()> {
    if has_no_value(value) {
        return Ok(());
    }
    let text = show(machine, value)?;
    machine.host.print_line(&text)
}

pub(super) fn show(machine: &Machine, value: &Value) -> Result<String> {
    let notation = match machine.state::<AyrState>().notation {
        Notation::Ayr => &UNDERSCORES,
        Notation::Conventional => &HYPHENS,
    };
    squares::show(value, &|atom| Ok(notation.atom(atom).unwrap_or_else(|| "(function)".into())))
}
