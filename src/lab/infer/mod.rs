//! Inferring a table's bonds from examples, or repairing them.
//!
//! A reducer asks its table only three kinds of question (`draft`), so each example is a condition
//! on the answers. A SAT solver proposes a table (`encoding`); each example that it fails says which
//! answers were to blame (`lesson`); and the solver, having learnt that, proposes again (`search`).
//! That ends with a table, which is then made as small as it can be (`best`), or with a proof that
//! there is none (`conflict`). The table is written out, loaded again, and checked against every
//! example by the real reducer.

mod best;
mod conflict;
mod draft;
mod drawing;
mod encoding;
mod example;
mod lesson;
mod open;
mod read;
mod report;
mod search;
mod solver;
#[cfg(test)]
mod tests;
mod trial;

use std::fmt;
use std::rc::Rc;

use serde::Serialize;

pub(crate) use conflict::Conflict;
use draft::Draft;
use open::{Inquiry, Samples};
use read::ExampleReader;
pub(crate) use report::Inferred;
use search::TableSearch;
use solver::Exhausted;

use crate::reduce::{Order, TableLexicon, Token};
use crate::source::{Diagnostic, Source};
use crate::table::Table;

/// A draft is a dense matrix, and the solver has a ladder for each strength.
const MAX_CATEGORIES: usize = 256;
const MAX_STRENGTHS: u16 = 128;

/// The steps that each stage of the search may take with an effort of 1.
const STEPS: u64 = 5_000_000;

/// Cuts a text into classified tokens, as a dialect does.
pub(crate) type Tokenizer<'a> = &'a dyn Fn(&Rc<Source>) -> Result<Vec<Token>, Diagnostic>;

#[derive(Clone, Copy, Default)]
pub(crate) struct InferOptions<'a> {
    /// The order that the inferred table is to have, if not that of the given one.
    pub order: Option<Order>,
    /// How to read the examples, if not by the tokens that the table declares.
    pub scanner: Option<Tokenizer<'a>>,
    /// How many times the usual number of steps a search may take before it is cut short.
    pub effort: Option<u32>,
    /// Whether a repair must move all the cells of a written bond together, as one change.
    pub keeps_bonds_whole: bool,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "outcome", rename_all = "lowercase")]
pub(crate) enum Inference {
    Table(Inferred),
    Conflict(Conflict),
}

/// The account of what was found, without the table.
impl fmt::Display for Inference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Inference::Table(inferred) => inferred.fmt(out),
            Inference::Conflict(conflict) => conflict.fmt(out),
        }
    }
}

/// A table with the tokens, categories and brackets of `table`, and as many of its bonds as can
/// stay, that meets every example. An error is a mistake in the examples, or a search so long that
/// it found neither a table nor a conflict.
pub(crate) fn infer(
    table: &Table,
    source: &Rc<Source>,
    options: InferOptions<'_>,
) -> Result<Inference, Vec<Diagnostic>> {
    if table.categories().len() > MAX_CATEGORIES || table.strongest() > MAX_STRENGTHS {
        let message = format!(
            "a table may have {MAX_CATEGORIES} categories and {MAX_STRENGTHS} strengths at most to be inferred"
        );
        return Err(vec![Diagnostic::new(message)]);
    }
    let (table, _) = table.with_error_category();
    let reader = ExampleReader {
        table: &table,
        source,
        lexicon: TableLexicon::new(&table),
        scanner: options.scanner,
    };
    let mut examples = reader.examples()?;
    examples.sort_by_key(|example| example.tokens.len());
    let tokens: usize = examples.iter().map(|example| example.tokens.len()).sum();
    let steps = (STEPS + 100 * tokens as u64).saturating_mul(options.effort.unwrap_or(1).into());
    let levels = if table.strongest() == 0 { 16 } else { usize::from(table.strongest()) + 3 };
    let mut search =
        TableSearch::new(&table, &examples, options.order.unwrap_or(table.order()), levels);
    match first_draft(&mut search, steps) {
        Ok(Ok(_)) if options.keeps_bonds_whole && table.strongest() > 0 => {
            let draft = whole_draft(&mut search, steps).ok_or_else(|| {
                let message = "found no repair that keeps every bond whole, though there is one that splits some";
                vec![Diagnostic::new(message).help("leave out `--whole-bonds`")]
            })?;
            finish(&mut search, draft, &reader, steps).map(Inference::Table)
        }
        Ok(Ok(draft)) => finish(&mut search, draft, &reader, steps).map(Inference::Table),
        Ok(Err(blamed)) => Ok(Inference::Conflict(conflict::explain(&mut search, blamed, source, steps))),
        Err(Exhausted) => Err(vec![
            Diagnostic::new("the search was cut short, with neither a table nor a conflict found")
                .help("raise `--effort`, or write the longer groupings as trees, which leave less to guess"),
        ]),
    }
}

fn first_draft(
    search: &mut TableSearch<'_>,
    steps: u64,
) -> Result<Result<Draft, Vec<usize>>, Exhausted> {
    search.budget.refill(steps);
    if search.original.strongest() > 0
        && let Ok(Some(near)) = search.approach()
    {
        return Ok(Ok(near));
    }
    search.budget.refill(steps);
    search.decide(&search.everything())
}

fn whole_draft(search: &mut TableSearch<'_>, steps: u64) -> Option<Draft> {
    search.encoding.keeps_bonds_whole = true;
    search.budget.refill(steps);
    search.widen(search.encoding.levels() + 3).ok()?;
    search.approach().ok()?
}

fn finish(
    search: &mut TableSearch<'_>,
    draft: Draft,
    reader: &ExampleReader<'_>,
    steps: u64,
) -> Result<Inferred, Vec<Diagnostic>> {
    let (original, order) = (search.original, search.order);
    let (unchanged, repair) = (Draft::unchanged(original), original.strongest() > 0);
    let best::Best { mut drafts, is_proved } = best::best(search, draft, steps);
    let samples = Samples::new(original, &Vec::from_iter(drafts.iter().chain([&unchanged])));
    if drafts.len() > 1 {
        drafts.sort_by_cached_key(|draft| {
            (samples.disturbed(search, &unchanged, draft), draft.changed(original))
        });
    }
    let draft = drafts.remove(0);

    let text = report::text(original, &draft, order);
    let inferred = Table::load(&Rc::new(Source::new("the inferred table", &*text)))?;
    if let Some(failed) = search.examples.iter().find(|example| !example.is_met(&inferred, order)) {
        let message = "the inferred table fails this example, which is a fault in gerth";
        return Err(vec![reader.mistake(failed.span, message)]);
    }

    let bond = |pair: draft::DraftCell| original.bond_name(pair.0, pair.1, draft.result(pair));
    let guessed = open::guessed(search, &draft).into_iter().map(bond).collect();
    let unseen = if repair { Vec::new() } else { open::unseen(search, &draft) };
    search.budget.refill(steps);
    // Without a proof there is no telling which repairs are as small.
    let (open, is_searched) = match is_proved || !repair {
        true => Inquiry::new(search, &draft, drafts).run(&samples, reader),
        false => (Vec::new(), false),
    };
    Ok(Inferred {
        text,
        order: order.name(),
        examples: search.examples.len(),
        strengths: inferred.strongest(),
        repair,
        minimal: is_proved,
        changes: report::changes(original, &draft, &inferred),
        open,
        searched: is_searched.then_some(samples.items),
        guessed,
        split: report::split(original, &draft),
        unseen: unseen.into_iter().map(|(left, right)| original.pair_name(left, right)).collect(),
    })
}
