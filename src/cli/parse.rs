//! `gerth parse`: draw the tree of each statement.

use super::arguments::Input;
use super::assume::Assumptions;
use super::language::{Choice, Language};
use super::outcome::{Error, Outcome, print, status};
use crate::dialect::Reading;
use crate::reduce::Order;
use crate::source::{Diagnostic, columns};
use crate::tree::{self, MAX_CELLS, TreeFormat};

const EXAMPLES: &str = "\
Examples:
  gerth parse --table dfns -e '+/⍳4'
  gerth parse -d bqn -e '+´÷≠' --format outline
  gerth parse --table dyalog --table apl2 -e 'a b[2]'     side by side
  gerth parse -d apl -e 'f 1 2' --assume f=function
  gerth parse program.ivy --format svg > trees.svg";

/// Draw the tree of each statement
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    languages: Choice,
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

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let source = arguments.input.read()?;
    let languages = arguments.languages.load_all(Some(&source))?;
    let (readings, notes) = arguments.assumptions.read(&languages, &source, arguments.order);
    let mut errors = Vec::new();
    for (language, reading) in languages.iter().zip(&readings) {
        let named = |error: Diagnostic| {
            if readings.len() > 1 {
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
    notes.show();
    if errors.is_empty() { status(true) } else { Err(Error::Diagnostics(errors)) }
}

fn draw(
    languages: &[Language],
    readings: &[Reading<'_>],
    &Arguments { format, max_cells, .. }: &Arguments,
) -> Result<String, Diagnostic> {
    if readings.len() == 1 || !matches!(format, TreeFormat::Box | TreeFormat::Outline) {
        let mut views = Vec::new();
        for (language, reading) in languages.iter().zip(readings) {
            views.extend(reading.views().into_iter().map(|view| view.in_language(&language.name)));
        }
        return tree::render(&views, format, max_cells);
    }
    let column = |(language, reading): (&Language, &Reading)| {
        Ok(format!("{}\n{}", language.name, tree::render(&reading.views(), format, max_cells)?))
    };
    let blocks: Vec<String> =
        languages.iter().zip(readings).map(column).collect::<Result<_, Diagnostic>>()?;
    Ok(columns::side_by_side(&blocks, 4))
}
