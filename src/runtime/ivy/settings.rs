//! The settings of a session, which special commands and `sys` both read and change.

use super::workspace::{self, Workspace};
use crate::array::{Error, Result, Value, structure};
use crate::display::template::{PrintSettings, Zone, quote};
use crate::eval::{Host, Machine};
use crate::number::Context;

const DEFAULT_MAX_STACK: usize = 100_000;

/// Those that the machine's profile and host do not hold.
pub(super) struct Settings {
    pub input_base: u32,
    pub output_base: u32,
    pub format: String,
    pub max_digits: u64,
    pub prompt: String,
    pub zone: Zone,
    pub seed: Option<u64>,
    pub debug: DebugFlags,
}

#[derive(Clone, Copy, Default)]
pub(super) struct DebugFlags {
    pub cpu: bool,
    pub parse: bool,
    pub tokens: bool,
    pub trace: bool,
    pub types: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            input_base: 0,
            output_base: 0,
            format: String::new(),
            max_digits: 10_000,
            prompt: String::new(),
            zone: Zone::default(),
            seed: None,
            debug: DebugFlags::default(),
        }
    }
}

/// How numbers print at present.
pub(super) fn style(machine: &Machine) -> PrintSettings<'_> {
    let settings = &Workspace::of(machine).settings;
    PrintSettings {
        base: settings.output_base,
        format: &settings.format,
        max_digits: settings.max_digits,
        precision: machine.profile.numbers.precision,
    }
}

/// Starts `)maxstack` at ivy's own default, unless the user has chosen a depth.
pub(super) fn limit_stack(machine: &mut Machine) {
    let chosen = Some(machine.host.max_depth).filter(|depth| *depth != Host::DEFAULT_MAX_DEPTH);
    set_max_stack(machine, chosen.unwrap_or(DEFAULT_MAX_STACK));
    machine.host.too_deep = Some("stack overflow; `)maxstack` raises the limit on nested calls");
}

/// The machine counts the statement that makes the first call as a call too.
fn set_max_stack(machine: &mut Machine, calls: usize) {
    machine.host.max_depth = calls.saturating_add(1);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Base,
    Format,
    InputBase,
    MaxBits,
    MaxDigits,
    MaxStack,
    OutputBase,
    Origin,
    Precision,
    Prompt,
}

impl Setting {
    /// Each with its name and its help.
    pub const ALL: [(Setting, &str, &str); 10] = [
        (
            Setting::Base,
            "base",
            "The base of both input and output, up to 16. In base 0, 0x1f, 0o37, 037 and 0b11 are read as in C.",
        ),
        (
            Setting::Format,
            "format",
            "How numbers print, as a Go format such as \"%.2f\". An empty one gives the default.",
        ),
        (Setting::InputBase, "ibase", "The base of input."),
        (
            Setting::MaxBits,
            "maxbits",
            "The size of the largest integer that may be computed, or 0 for no limit.",
        ),
        (
            Setting::MaxDigits,
            "maxdigits",
            "An integer with more digits prints with an exponent. 0 turns that off.",
        ),
        (Setting::MaxStack, "maxstack", "How deeply calls of ops may nest."),
        (Setting::OutputBase, "obase", "The base of output."),
        (Setting::Origin, "origin", "The index of the first element."),
        (
            Setting::Precision,
            "prec",
            "The bits in the mantissa of a float. Setting it recomputes e and pi.",
        ),
        (Setting::Prompt, "prompt", "The prompt, as a quoted string."),
    ];

    pub fn named(name: &str) -> Option<Setting> {
        Setting::ALL.iter().find(|(_, own, _)| *own == name).map(|(setting, ..)| *setting)
    }

    /// A setting that is text comes in quotes.
    pub fn get(self, machine: &Machine) -> Value {
        let settings = &Workspace::of(machine).settings;
        let number = |number: u64| Value::Int(number as i64);
        match self {
            Setting::Base => {
                Value::list([Setting::InputBase.get(machine), Setting::OutputBase.get(machine)])
            }
            Setting::Format => Value::text(&quote(&settings.format, '"', false)),
            Setting::InputBase => number(settings.input_base.into()),
            Setting::MaxBits => number(machine.profile.numbers.max_bits),
            Setting::MaxDigits => number(settings.max_digits),
            Setting::MaxStack => (machine.host.max_depth - 1).into(),
            Setting::OutputBase => number(settings.output_base.into()),
            Setting::Origin => machine.profile.origin.into(),
            Setting::Precision => number(machine.profile.numbers.precision),
            Setting::Prompt => Value::text(&quote(&settings.prompt, '"', false)),
        }
    }

    /// The value as a special command writes it: always in decimal.
    pub fn spell(self, machine: &Machine) -> String {
        match self.get(machine) {
            Value::Int(number) => number.to_string(),
            text => text.as_text().unwrap_or_default(),
        }
    }

    pub fn set(self, machine: &mut Machine, value: &Value) -> Result<()> {
        let text = || value.as_text().ok_or_else(|| Error::domain("this setting must be a string"));
        let natural = || match structure::naturals(value)?[..] {
            [natural] => Ok(natural),
            _ => Err(Error::length("this setting must be one number")),
        };
        let settings = &mut Workspace::of_mut(machine).settings;
        match self {
            Setting::Base => {
                (settings.input_base, settings.output_base) = match structure::naturals(value)?[..]
                {
                    [both] => (base(both)?, base(both)?),
                    [input, output] => (base(input)?, base(output)?),
                    _ => {
                        return Err(Error::length(
                            "give one base, or one for input and one for output",
                        ));
                    }
                }
            }
            Setting::Format => settings.format = with_percent(text()?),
            Setting::InputBase => settings.input_base = base(natural()?)?,
            Setting::MaxBits => machine.profile.numbers.max_bits = natural()? as u64,
            Setting::MaxDigits => settings.max_digits = natural()? as u64,
            Setting::MaxStack => set_max_stack(machine, natural()?),
            Setting::OutputBase => settings.output_base = base(natural()?)?,
            Setting::Origin => {
                let origin = i32::try_from(natural()?)
                    .map_err(|_| Error::domain("this origin is too large"))?;
                machine.profile.origin = origin.into();
            }
            Setting::Precision => set_precision(machine, natural()? as u64)?,
            Setting::Prompt => settings.prompt = text()?,
        }
        Ok(())
    }
}

fn base(base: usize) -> Result<u32> {
    match base {
        0 | 2..=16 => Ok(base as u32),
        _ => Err(Error::domain("a base is 0, or from 2 to 16")),
    }
}

fn with_percent(format: String) -> String {
    if format.is_empty() || format.contains('%') { format } else { format!("%{format}") }
}

fn set_precision(machine: &mut Machine, bits: u64) -> Result<()> {
    if !(1..=Context::MOST_PRECISION).contains(&bits) {
        return Err(Error::domain(format!(
            "the precision is from 1 to {} bits",
            Context::MOST_PRECISION
        )));
    }
    machine.profile.numbers.precision = bits;
    workspace::define_constants(machine, true)
}
