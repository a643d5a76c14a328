//! The values of numbers and strings as they are written.

use std::str::Chars;

use crate::array::Value;
use crate::number::Number;

/// `_` is a minus sign, or alone, infinity. A part that is missing before `e` or `r` is 1.
pub(super) fn number(literal: &str) -> Result<Value, &'static str> {
    let text = literal.replace('_', "-");
    let part = |digits: &str| match digits {
        "" | "-" => format!("{digits}1"),
        _ => digits.to_owned(),
    };
    let decimal = |digits: &str| digits.parse::<f64>().map_err(|_| "this is not a number");
    let number = match (literal, text.split_once('r'), text.split_once('e')) {
        ("_", ..) => f64::INFINITY,
        ("__", ..) => f64::NEG_INFINITY,
        (_, Some((above, below)), _) => decimal(&part(above))? / decimal(below)?,
        (_, _, Some((mantissa, power))) => decimal(&format!("{}e{power}", part(mantissa)))?,
        _ => decimal(&text)?,
    };
    Ok(Number::from(number).into())
}

/// The text between the quotes, with the escapes of JSON and `\'`.
pub(super) fn string(literal: &str) -> Result<String, &'static str> {
    let mut rest = literal.chars();
    rest.next();
    rest.next_back();
    let mut text = String::with_capacity(literal.len());
    while let Some(character) = rest.next() {
        text.push(match character {
            '\\' => escape(&mut rest).ok_or(BAD_ESCAPE)?,
            plain => plain,
        });
    }
    Ok(text)
}

const BAD_ESCAPE: &str =
    r#"this string has a bad escape; the escapes are \' \" \\ \/ \b \f \n \r \t and \uXXXX"#;

fn escape(rest: &mut Chars) -> Option<char> {
    Some(match rest.next()? {
        plain @ ('\'' | '"' | '\\' | '/') => plain,
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'u' => {
            let first = code_unit(rest)?;
            return char::from_u32(first.into()).or_else(|| {
                *rest = rest.as_str().strip_prefix("\\u")?.chars();
                char::decode_utf16([first, code_unit(rest)?]).next()?.ok()
            });
        }
        _ => return None,
    })
}

fn code_unit(rest: &mut Chars) -> Option<u16> {
    (0..4).try_fold(0, |unit, _| Some(unit << 4 | rest.next()?.to_digit(16)? as u16))
}
