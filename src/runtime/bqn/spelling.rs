//! Values written on one line: atoms, functions, and the source text that `•Repr` gives.

use std::borrow::Cow;
use std::fmt::Write;

use crate::array::{Array, Class, Data, Error, Result, Value, deeper, poll};
use crate::display::corners::quoted;
use crate::display::{Notation, check_printable};
use crate::eval::{BlockKind, Derived};

static NOTATION: Notation = Notation {
    minus: Cow::Borrowed("¯"),
    infinity: Cow::Borrowed("∞"),
    plain: -4..15,
    ..Notation::CONVENTIONAL
};

pub(super) const POSITIONAL_LIMIT: i64 = 10i64.pow(NOTATION.plain.end as u32);

/// The digits of a natural number below [`POSITIONAL_LIMIT`], as a string.
pub(super) fn natural(mut number: i64) -> Value {
    let mut digits = vec![b'0'; number.max(1).ilog10() as usize + 1];
    for digit in digits.iter_mut().rev() {
        (*digit, number) = (b'0' + (number % 10) as u8, number / 10);
    }
    Array::list(Data::C8(digits.into())).into()
}

pub(super) fn number(value: f64) -> String {
    NOTATION.real(value)
}

/// How to write what has no one spelling.
pub(super) trait SpellingStyle {
    fn array(&mut self, array: &Array, text: &mut String) -> Result<()>;

    /// A block, a namespace or a system function, which `description` describes.
    fn opaque(&mut self, description: &str, text: &mut String) -> Result<()>;
}

pub(super) fn write(value: &Value, style: &mut dyn SpellingStyle, text: &mut String) -> Result<()> {
    poll()?;
    match value {
        Value::Array(array) => return deeper(|| style.array(array, text)),
        Value::Derived(derived) => return deeper(|| write_derived(derived, style, text)),
        Value::Char(code) if code.get() == 0 => text.push('@'),
        Value::Char(code) => text.extend(['\'', code.to_char(), '\'']),
        Value::Primitive(primitive) if primitive.is_spelled() => text.push_str(primitive.spelling),
        Value::Primitive(primitive) => return style.opaque(primitive.spelling, text),
        Value::Native(native) => return style.opaque(native.name, text),
        Value::Closure(closure) => {
            let description = match closure.block.kind {
                BlockKind::Immediate | BlockKind::Function => "(function block)",
                BlockKind::Adverb { .. } => "(1-modifier block)",
                BlockKind::Conjunction { .. } => "(2-modifier block)",
            };
            return style.opaque(description, text);
        }
        Value::Namespace(namespace) => {
            let fields = namespace.fields.borrow();
            let names: Vec<&str> = fields.iter().map(|(name, _)| name).collect();
            return style.opaque(&format!("{{{}⇐}}", names.join("‿")), text);
        }
        other => text.push_str(&other.as_f64().map_or("·".into(), number)),
    }
    Ok(())
}

fn write_derived(
    derived: &Derived,
    style: &mut dyn SpellingStyle,
    text: &mut String,
) -> Result<()> {
    let is_train = !matches!(derived, Derived::Modified { .. });
    let last = derived.parts().count() - 1;
    for (index, part) in derived.parts().enumerate() {
        let is_grouped = match part {
            Value::Derived(part) => match **part {
                Derived::Modified { .. } => !is_train && index > 0,
                Derived::Fork { .. } => !is_train || index < last,
                _ => true,
            },
            _ => false,
        };
        let start = text.len();
        text.extend(is_grouped.then_some('('));
        write(part, style, text)?;
        text.extend(is_grouped.then_some(')'));
        if index > 0 && would_fuse(&text[..start], &text[start..]) {
            text.insert(start, ' ');
        }
        // A subject at the end of a train would make it a call.
        if is_train && index == last && part.class() == Class::Data {
            text.push_str("{𝔽}");
        }
    }
    Ok(())
}

/// Whether the last token of one text and the first of the next would be read as one.
fn would_fuse(before: &str, after: &str) -> bool {
    let is_of_word =
        |character: char| character.is_ascii_alphanumeric() || "¯∞".contains(character);
    (before.ends_with(is_of_word) && after.starts_with(is_of_word))
        || (before.ends_with('"') && after.starts_with('"'))
}

/// Text that evaluates to the value.
pub(super) fn source(value: &Value) -> Result<String> {
    check_printable(value, size_of::<Value>(), Array::len)?;
    let mut text = String::new();
    write(value, &mut AsSource, &mut text).map(|()| text)
}

struct AsSource;

impl SpellingStyle for AsSource {
    fn array(&mut self, array: &Array, text: &mut String) -> Result<()> {
        match array.shape() {
            [_] => return self.list(array, text),
            [] => {
                text.push_str("(<");
                write(&array.get(0), self, text)?;
            }
            shape => {
                let lengths: Vec<String> =
                    shape.iter().map(|length| number(*length as f64)).collect();
                _ = write!(text, "({}⥊", lengths.join("‿"));
                self.list(&crate::array::structure::ravel(array.clone()), text)?;
            }
        }
        text.push(')');
        Ok(())
    }

    fn opaque(&mut self, description: &str, _: &mut String) -> Result<()> {
        Err(Error::domain(format!("{description} has no representation as source text")))
    }
}

impl AsSource {
    fn list(&mut self, list: &Array, text: &mut String) -> Result<()> {
        if let Some(string) = quoted(list) {
            text.push_str(&string);
            return Ok(());
        }
        let is_strand = list.len() > 1
            && list.iter().all(|item| item.is_number() || matches!(item, Value::Char(_)));
        let [open, between, close] = if is_strand { ["", "‿", ""] } else { ["⟨", ",", "⟩"] };
        text.push_str(open);
        for (index, item) in list.iter().enumerate() {
            text.push_str(if index > 0 { between } else { "" });
            write(&item, self, text)?;
        }
        text.push_str(close);
        Ok(())
    }
}
