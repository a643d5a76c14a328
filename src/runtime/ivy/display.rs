//! How values print, with the numbers in the format and base that the program has set.

use super::settings;
use crate::array::{Error, Result, Value};
use crate::display::parentheses;
pub(super) use crate::display::parentheses::{check_printable, string};
use crate::eval::Machine;

pub(super) fn show(machine: &Machine, value: &Value) -> Result<String> {
    let style = settings::style(machine);
    parentheses::show(value, machine.profile.origin, &|atom| {
        style.print(&*atom.as_number().ok_or_else(|| Error::domain("this cannot be printed"))?)
    })
}
