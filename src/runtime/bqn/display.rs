//! Values as `•Show` and the prompt give them.

use super::spelling::{self, SpellingStyle};
use crate::array::{Array, Result, Value};
use crate::display::corners;

pub(super) fn display(value: &Value) -> Result<String> {
    corners::show(value, &spell)
}

fn spell(atom: &Value) -> Result<String> {
    let mut text = String::new();
    spelling::write(atom, &mut PartsShown, &mut text).map(|()| text)
}

/// How the parts of a function are shown.
struct PartsShown;

impl SpellingStyle for PartsShown {
    fn array(&mut self, array: &Array, text: &mut String) -> Result<()> {
        text.push_str(corners::line(array, &spell)?.as_deref().unwrap_or("*array*"));
        Ok(())
    }

    fn opaque(&mut self, description: &str, text: &mut String) -> Result<()> {
        text.push_str(description);
        Ok(())
    }
}
