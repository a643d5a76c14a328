//! Values written as ivy source.

use super::display::{check_printable, string};
use crate::array::{Array, Error, Result, Value, deeper, poll};
use crate::display::template::{PrintSettings, quote, restoring_text};

/// How closely the source is to give the value back.
#[derive(Clone, Copy)]
pub(super) enum Fidelity<'a> {
    /// As `'ivy' text` writes it: a float comes back a rational, and a vector of one a scalar.
    Readable(PrintSettings<'a>),
    /// Exactly, in decimal.
    Exact,
}

impl Fidelity<'_> {
    pub fn source(self, value: &Value) -> Result<String> {
        check_printable(value)?;
        let mut text = String::new();
        self.write(value, &mut text)?;
        Ok(text)
    }

    fn write(self, value: &Value, text: &mut String) -> Result<()> {
        match value {
            Value::Char(code) => *text += &quote(&code.to_char().to_string(), '\'', false),
            Value::Array(array) => {
                if array.rank() > 1 {
                    text.extend(array.shape().iter().map(|length| format!("{length} ")));
                    *text += "rho ";
                }
                deeper(|| self.write_elements(array, text))?;
            }
            number => {
                let number =
                    number.as_number().ok_or_else(|| Error::domain("this cannot be written"))?;
                *text += &match self {
                    Fidelity::Readable(style) => style.source(&number)?,
                    Fidelity::Exact => restoring_text(&number),
                };
            }
        }
        Ok(())
    }

    fn write_elements(self, array: &Array, text: &mut String) -> Result<()> {
        if array.len() == 1 && matches!(self, Fidelity::Exact) {
            *text += "box ";
        }
        if array.is_empty() {
            *text += "()";
        } else if let Some(string) = string(&crate::array::structure::ravel(array.clone())) {
            *text += &quote(&string, '"', false);
        } else {
            for (index, item) in array.iter().enumerate() {
                poll()?;
                let (open, close) = if item.rank() > 0 { ("(", ")") } else { ("", "") };
                text.extend([if index > 0 { " " } else { "" }, open]);
                self.write(&item, text)?;
                *text += close;
            }
        }
        Ok(())
    }
}
