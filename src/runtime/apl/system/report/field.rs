//! One element, as a field of `⎕FMT` shows it.

use super::format_error;
use super::phrase::{FieldFormat, FieldNotation};
use crate::array::{Result, Value};
use crate::number::double;
use crate::runtime::apl::display::to_places;
use crate::runtime::apl::system::csv::in_thousands;

/// How many characters a scaled number keeps for its exponent, so that the points line up.
const EXPONENT_WIDTH: usize = 4;

impl FieldFormat {
    /// Exactly as many characters as the field is wide.
    pub fn show(&self, element: &Value, tolerance: f64) -> Result<Vec<char>> {
        let text = match (&self.notation, element, element.as_f64()) {
            (FieldNotation::Character, Value::Char(code), _) => Some(code.to_char().into()),
            (FieldNotation::Character, ..) | (.., None) => {
                return Err(format_error(
                    "characters need the phrase A, and real numbers any other".into(),
                ));
            }
            (.., Some(number)) => {
                match self.special.iter().find(|(own, _)| double::equal(*own, number, tolerance)) {
                    Some((_, text)) => Some(text.clone()),
                    None => self.number(number)?,
                }
            }
        };
        let text: Option<Vec<char>> = text.map(|text| text.chars().collect());
        let Some(text) = text.filter(|text| text.len() <= self.width) else {
            return Ok(vec![self.symbol('*'); self.width]);
        };
        let background = self.text('R').filter(|text| !text.is_empty()).unwrap_or(" ");
        let mut field: Vec<char> = background.chars().cycle().take(self.width).collect();
        let start = if self.qualifiers.contains('L') { 0 } else { self.width - text.len() };
        field[start..start + text.len()].copy_from_slice(&text);
        Ok(field)
    }

    /// `None` if the number has too many digits.
    fn number(&self, number: f64) -> Result<Option<String>> {
        // Moving the exponent is exact, where multiplying would round.
        let scientific = format!("{:e}", number.abs());
        let scaled = scientific.split_once('e').and_then(|(mantissa, exponent)| {
            format!("{mantissa}e{}", exponent.parse::<i64>().ok()?.saturating_add(self.scale))
                .parse::<f64>()
                .ok()
        });
        let Some(magnitude) = scaled.filter(|scaled| scaled.is_finite()) else { return Ok(None) };
        let places = match self.notation {
            FieldNotation::Fixed(places) => places,
            FieldNotation::Scaled(digits) => -digits,
            _ => 0,
        };
        let mut digits = to_places(&magnitude.into(), places)?;
        let is_zero = !digits.contains(|own| ('1'..='9').contains(&own));
        if is_zero && self.qualifiers.contains('B') {
            return Ok(Some(String::new()));
        }
        if let FieldNotation::Picture(picture) = &self.notation {
            return Ok(self.in_picture(picture, &digits).filter(|_| number >= 0.0 || is_zero));
        }
        if let Some(exponent) = digits.find('E') {
            digits +=
                &" ".repeat(EXPONENT_WIDTH.saturating_sub(digits[exponent..].chars().count()));
        }
        let minus = self.symbol('¯').to_string();
        let [before, after] = match number < 0.0 && !is_zero {
            true => [self.text('M').unwrap_or(&minus), self.text('N').unwrap_or_default()],
            false => ['P', 'Q'].map(|letter| self.text(letter).unwrap_or_default()),
        };
        let room = self.width.saturating_sub(before.chars().count() + after.chars().count());
        Ok(Some([before, &self.decorated(&digits, room), after].concat()))
    }

    /// Adds commas and leading zeros as the qualifiers ask, in the field's own symbols.
    fn decorated(&self, digits: &str, room: usize) -> String {
        let grouped = |digits: &str| {
            if self.qualifiers.contains('C') { in_thousands(digits, ',') } else { digits.into() }
        };
        let length = grouped(digits).chars().count();
        let added = if self.qualifiers.contains('Z') { room.saturating_sub(length) } else { 0 };
        let padded: Vec<char> = grouped(&("0".repeat(added) + digits)).chars().collect();
        let (padding, own) = padded[padded.len() - length - added..].split_at(added);
        let own = own.iter().map(|own| if own.is_ascii_digit() { *own } else { self.symbol(*own) });
        padding.iter().map(|zero| self.symbol(*zero)).chain(own).collect()
    }

    /// A zero under a Z, and the text between two places, show only between digits that show.
    fn in_picture(&self, picture: &str, digits: &str) -> Option<String> {
        let (always, optional) = (self.symbol('9'), self.symbol('Z'));
        let mut text: Vec<char> = picture.chars().collect();
        let places: Vec<usize> =
            (0..text.len()).filter(|place| [always, optional].contains(&text[*place])).collect();
        let digits = "0".repeat(places.len().checked_sub(digits.len())?) + digits;
        let mut shown = Vec::new();
        for (&place, digit) in places.iter().zip(digits.chars()) {
            shown.extend((text[place] == always || digit != '0').then_some(place));
            text[place] = digit;
        }
        let shown = shown.first().zip(shown.last()).map_or(0..0, |(first, last)| *first..last + 1);
        (*places.first()?..=*places.last()?)
            .filter(|place| !shown.contains(place))
            .for_each(|place| text[place] = ' ');
        Some(text.into_iter().collect())
    }
}
