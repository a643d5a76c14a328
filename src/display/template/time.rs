//! Dates: seconds since 1970, time vectors, and time zones.
//!
//! A time vector is year, month, day, hour, minute, second, and the zone's offset in seconds east.
//! The calendar repeats every 400 years, which extends it past the years that jiff knows.

use jiff::civil::{Date, DateTime};
use jiff::tz::{self, TimeZone};
use jiff::{Timestamp, ZonedDateTime};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::array::{Error, Result};
use crate::number::{Context, Dyadic, Monadic, Number, Real};

const NANOSECONDS: i128 = 1_000_000_000;
const DAY: i128 = 86_400;
const CYCLE_YEARS: i128 = 400;
const CYCLE: i128 = 146_097 * DAY;

/// Each abbreviation, for standard or for summer time, stands for a place that uses it.
const ABBREVIATIONS: [(&str, &str); 16] = [
    ("HST", "Pacific/Honolulu"),
    ("AKST AKDT", "America/Anchorage"),
    ("PST PDT", "America/Los_Angeles"),
    ("MST MDT", "America/Denver"),
    ("CST CDT", "America/Chicago"),
    ("EST EDT", "America/New_York"),
    ("AST ADT", "America/Halifax"),
    ("BST", "Europe/London"),
    ("CET CEST", "Europe/Paris"),
    ("EET EEST", "Europe/Athens"),
    ("MSK", "Europe/Moscow"),
    ("JST", "Asia/Tokyo"),
    ("AWST", "Australia/Perth"),
    ("ACST ACDT", "Australia/Adelaide"),
    ("AEST AEDT", "Australia/Sydney"),
    ("NZST NZDT", "Pacific/Auckland"),
];

/// A time zone, under the name that the user gave it.
#[derive(Clone, Default)]
pub(crate) struct Zone {
    /// Nothing for the system's zone, which is looked up only when it is used.
    chosen: Option<(String, TimeZone)>,
}

/// The seconds since 1970.
pub(crate) fn now(context: &Context) -> Number {
    to_seconds(Timestamp::now().as_nanosecond(), context)
}

impl Zone {
    /// `Local`, an abbreviation such as `EST`, a name such as `Europe/Paris`, or just its city.
    pub fn named(name: &str) -> Result<Zone> {
        let is_named = |candidate: &str| candidate.eq_ignore_ascii_case(name);
        let place = ABBREVIATIONS.iter().find(|(names, _)| names.split(' ').any(is_named));
        let by_city = || {
            let full = tz::db()
                .available()
                .find(|full| full.as_str().rsplit('/').next().is_some_and(is_named))?;
            TimeZone::get(full.as_str()).ok()
        };
        let zone = match name {
            "Local" => Some(TimeZone::system()),
            "" => Some(TimeZone::UTC),
            _ => TimeZone::get(place.map_or(name, |place| place.1)).ok().or_else(by_city),
        };
        let zone = zone.ok_or_else(|| Error::domain(format!("no such time zone: {name}")))?;
        Ok(Zone { chosen: Some((name.to_owned(), zone)) })
    }

    /// The name and the present offset.
    pub fn describe(&self) -> String {
        let now = Timestamp::now().to_zoned_datetime(self.rules());
        format!("{} {}", self.name(&now), now.offset().seconds())
    }

    /// `'T' encode`: the time vector of a count of seconds.
    pub fn encode(&self, seconds: &Number, context: &Context) -> Result<[Number; 7]> {
        let (time, year) = self.locate(seconds)?;
        let field = |field: i8| Number::Small(field.into());
        let second = i128::from(time.second()) * NANOSECONDS + i128::from(time.subsec_nanosecond());
        Ok([
            year.into(),
            field(time.month()),
            field(time.day()),
            field(time.hour()),
            field(time.minute()),
            to_seconds(second, context),
            Number::Small(time.offset().seconds().into()),
        ])
    }

    /// `'T' decode`: the seconds of a time vector, which may stop short. A field that is out of
    /// range carries into the one before. With no offset, or 0, the time is in this zone.
    pub fn decode(&self, fields: &[Number], context: &Context) -> Result<Number> {
        if fields.len() > 7 {
            return Err(Error::length("a time vector has at most 7 elements"));
        }
        let field = |index: usize, default: i64| match fields
            .get(index)
            .map_or(Some(default), Number::to_i64)
        {
            Some(field) => Ok(i128::from(field)),
            None => Err(Error::domain("only the seconds of a time vector may be fractional")),
        };
        let months = field(0, 1970)? * 12 + field(1, 1)? - 1;
        let days = first_day(months)? + field(2, 1)? - 1;
        let seconds = days * DAY + (field(3, 0)? * 60 + field(4, 0)?) * 60;
        let civil = seconds * NANOSECONDS + fields.get(5).map_or(Ok(0), to_nanoseconds)?;
        let offset = match field(6, 0)? {
            0 => self.offset_at(civil)?,
            offset => offset,
        };
        Ok(to_seconds(civil - offset * NANOSECONDS, context))
    }

    /// `'T' text`: `Thu Jan  1 00:00:00 UTC 1970`.
    pub fn date(&self, seconds: &Number) -> Result<String> {
        let (time, year) = self.locate(seconds)?;
        let sign = if year < 0 { "-" } else { "" };
        Ok(format!(
            "{} {} {sign}{:04}",
            time.strftime("%a %b %e %H:%M:%S"),
            self.name(&time),
            year.abs()
        ))
    }

    fn rules(&self) -> TimeZone {
        self.chosen.as_ref().map_or_else(TimeZone::system, |(_, zone)| zone.clone())
    }

    fn name(&self, time: &ZonedDateTime) -> String {
        self.chosen
            .as_ref()
            .map_or_else(|| time.strftime("%Z").to_string(), |(name, _)| name.clone())
    }

    /// The moment, moved by whole cycles if it is remote, and its true year.
    fn locate(&self, seconds: &Number) -> Result<(ZonedDateTime, i128)> {
        let (moment, cycles) = nearby(to_nanoseconds(seconds)?)?;
        let time = moment.to_zoned_datetime(self.rules());
        let year = i128::from(time.year()) + cycles * CYCLE_YEARS;
        Ok((time, year))
    }

    /// The offset when this zone's clocks show the time that UTC's do at `civil`.
    fn offset_at(&self, civil: i128) -> Result<i128> {
        let shown: DateTime = TimeZone::UTC.to_datetime(nearby(civil)?.0);
        let moment = self.rules().to_timestamp(shown).map_err(|_| out_of_range())?;
        Ok((nearby(civil)?.0.as_second() - moment.as_second()).into())
    }
}

fn out_of_range() -> Error {
    Error::domain("the time is out of range")
}

/// A moment within some thousands of years of now, and how many cycles before the true one it is.
fn nearby(nanoseconds: i128) -> Result<(Timestamp, i128)> {
    let cycles = nanoseconds / (CYCLE * NANOSECONDS);
    let cycles = cycles - cycles.clamp(-10, 10);
    let moment = Timestamp::from_nanosecond(nanoseconds - cycles * CYCLE * NANOSECONDS);
    Ok((moment.map_err(|_| out_of_range())?, cycles))
}

/// The days from 1970 to the start of a month, counted from the start of year 0.
fn first_day(months: i128) -> Result<i128> {
    let (year, month) = (months.div_euclid(12), months.rem_euclid(12) as i8 + 1);
    let date =
        Date::new(year.rem_euclid(CYCLE_YEARS) as i16, month, 1).map_err(|_| out_of_range())?;
    let seconds = i128::from(date.duration_since(Date::constant(1970, 1, 1)).as_secs());
    Ok((seconds + year.div_euclid(CYCLE_YEARS) * CYCLE) / DAY)
}

/// Rounds to the nearest nanosecond.
fn to_nanoseconds(seconds: &Number) -> Result<i128> {
    let context = Context::exact();
    let halves = Dyadic::Multiply.apply(seconds, &(2 * NANOSECONDS).into(), &context)?;
    let halves =
        Monadic::Increment.apply(&halves, &context)?.to_real(context.precision)?.into_owned();
    if halves.magnitude() > 100 {
        return Err(out_of_range());
    }
    halves.shifted(-1).floor().to_i128().ok_or_else(out_of_range)
}

fn to_seconds(nanoseconds: i128, context: &Context) -> Number {
    Number::Real(Real::quotient(&nanoseconds.into(), &BigInt::from(NANOSECONDS), context.precision))
}
