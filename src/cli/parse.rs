//! `gerth parse`: draw the tree of each statement.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::arguments;
use super::assume::{Assumptions, SideNotes};
use super::language::{Language, LanguageChoice};
use super::outcome::{CommandError, CommandResult, print, status};
use crate::dialect::Reading;
use crate::reduce::Order;
use crate::source::{Diagnostic, Source, columns};
use crate::tree::{self, MAX_CELLS, TreeFormat};

const EXAMPLES: &str = "\
Examples:
  gerth parse --table dfns -e '+/⍳4'
  gerth parse -d bqn -e '+´÷≠' --format outline
  gerth parse --table dyalog --table apl2 -e 'a b[2]'     side by side
  gerth parse --table dfns -e '1 2 3' -e '(1 2)3'         and so are these
  gerth parse -d apl -e 'f 1 2' --assume f=function
  gerth parse program.ivy --format svg > trees.svg";

/// Draw the tree of each statement
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct ParseArguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    languages: LanguageChoice,
    #[command(flatten)]
    assumptions: Assumptions,
    /// The order of reduction [default: the table's own]
    #[arg(long)]
    order: Option<Order>,
    /// How to show the trees
    #[arg(short, long, value_enum, default_value_t)]
    format: TreeFormat,
    /// The largest box or outline drawing, as columns times lines
    #[arg(long, value_name = "N", default_value_t = MAX_CELLS)]
    max_cells: usize,
}

// A doc comment here would become the help of the command.
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Inputs {
    /// A file, or - for standard input; its extension or #! line gives the default dialect
    file: Option<PathBuf>,
    /// The text itself, in place of a file; several are drawn side by side
    #[arg(short = 'e', long = "expression", value_name = "SOURCE", allow_hyphen_values = true)]
    expressions: Vec<OsString>,
}

impl Inputs {
    /// At least one text. Several are numbered, so that an error can say which it is in.
    fn read(&self) -> Result<Vec<Rc<Source>>, Diagnostic> {
        if self.expressions.len() < 2 {
            let (text, file) = (self.expressions.first(), self.file.as_deref());
            return Ok(vec![arguments::read(
                text.map(OsString::as_os_str),
                file.map(Path::as_os_str),
            )?]);
        }
        let numbered = |(number, text): (usize, &OsString)| {
            Source::decode(format!("<expression {number}>"), text.as_encoded_bytes())
        };
        (1..).zip(&self.expressions).map(|text| numbered(text).map(Rc::new)).collect()
    }
}

pub(super) fn run(arguments: &ParseArguments) -> CommandResult {
    let sources = arguments.inputs.read()?;
    let languages = arguments.languages.load_all(Some(&sources[0]))?;
    let read = |source| arguments.assumptions.read(&languages, source, arguments.order);
    let (readings, notes): (Vec<Vec<Reading>>, Vec<_>) = sources.iter().map(read).unzip();
    let mut errors = Vec::new();
    for (language, reading) in readings.iter().flat_map(|readings| languages.iter().zip(readings)) {
        let named = |error: Diagnostic| {
            if languages.len() > 1 {
                error.note(format!("as {} reads it", language.name))
            } else {
                error
            }
        };
        errors.extend(reading.errors.iter().cloned().map(named));
    }
    match draw(&languages, &readings, arguments) {
        Ok(drawing) => print(drawing)?,
        // Pieces that are too large to draw matter less than why they are pieces.
        Err(too_large) if errors.is_empty() => errors.push(too_large),
        Err(_) => {}
    }
    SideNotes::merged(notes).show();
    if errors.is_empty() { status(true) } else { Err(CommandError::Diagnostics(errors)) }
}

/// `readings` has a row for each text, with a reading for each language.
fn draw(
    languages: &[Language],
    readings: &[Vec<Reading<'_>>],
    &ParseArguments { format, max_cells, .. }: &ParseArguments,
) -> Result<String, Diagnostic> {
    const GAP: usize = 4;
    if !matches!(format, TreeFormat::Box | TreeFormat::Outline) {
        let mut views = Vec::new();
        for (index, language) in languages.iter().enumerate() {
            let own = readings.iter().flat_map(|readings| readings[index].views());
            views.extend(own.map(|view| view.in_language(&language.name)));
        }
        return tree::render(&views, format, max_cells);
    }
    let mut blocks = Vec::new();
    for (index, language) in languages.iter().enumerate() {
        let drawings = readings
            .iter()
            .map(|readings| tree::render(&readings[index].views(), format, max_cells));
        let row = match &mut drawings.collect::<Result<Vec<String>, _>>()?[..] {
            [only] => std::mem::take(only),
            several => columns::side_by_side(several, GAP),
        };
        blocks.push(if languages.len() > 1 { format!("{}\n{row}", language.name) } else { row });
    }
    // With several of both, each language has a row of its own.
    let is_one_row = readings.len() == 1 && languages.len() > 1;
    Ok(if is_one_row { columns::side_by_side(&blocks, GAP) } else { blocks.join("\n") })
}
