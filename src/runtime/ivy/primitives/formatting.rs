//! The `text` operator, which formats values under the session's settings.

use crate::array::{Result, Value};
use crate::display::template::{Template, format_of};
use crate::eval::{Machine, Primitive};
use crate::runtime::ivy::source_text::Fidelity;
use crate::runtime::ivy::workspace::Workspace;
use crate::runtime::ivy::{display, settings};

pub(super) static TEXT: Primitive = Primitive::new("text", "format")
    .monad(|machine, right| Ok(Value::text(&display::show(machine, &right)?)))
    .dyad(|machine, left, right| Ok(Value::text(&format(machine, &left, &right)?)));

fn format(machine: &Machine, left: &Value, right: &Value) -> Result<String> {
    let (style, zone) = (settings::style(machine), &Workspace::of(machine).settings.zone);
    match &*format_of(left)? {
        "ivy" => Fidelity::Readable(style).source(right),
        format => Template::new(format, style, zone)?.apply(right),
    }
}
