//! `diff`: the cells in which two tables differ, and the shortest expressions that show it.

use std::fmt;

use foldhash::HashSet;
use serde::Serialize;

use super::alphabet::{Alphabet, Matching, SymbolId};
use super::cells::{Changes, changes};
use super::classes::Classes;
use super::counted;
use super::grammar::{Grammar, Reading, extents, shape, side_by_side, unspelled};
use super::model::{Bind, Item, Run};
use super::search::{Effort, Kind, Question, Searched, Side, search};
use crate::reduce::{TokenClass, reduce_fragment};
use crate::source::columns::indent;
use crate::table::{Category, RuleId, Table};
use crate::tree::Tree;

#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub tables: [String; 2],
    pub matching: Matching,
    #[serde(flatten)]
    pub changes: Changes,
    /// One for each cause and kind, shortest first.
    pub differences: Vec<Difference>,
    pub searched: Searched,
}

#[derive(Debug, Serialize)]
pub(crate) struct Difference {
    /// As the first table spells it. Each reading has its own table's spelling.
    pub expression: String,
    pub kind: Kind,
    pub cause: String,
    pub readings: [Reading; 2],
}

/// Where two reductions first part. Bonds are known by their rules, so one macro is one cause.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause {
    /// Only this side knows one of the tokens or brackets.
    Vocabulary { side: usize },
    /// Only this side allows some content after an opener.
    Content { side: usize, opener: SymbolId },
    /// This side binds a pair that has no bond on the other.
    Unmatched { side: usize, rule: RuleId },
    /// Each side binds a pair that the other has broken up.
    Rivals([RuleId; 2]),
    /// This side has a bond for a pair, but stops without binding it.
    Passed { side: usize, rule: RuleId },
    /// Both bind a pair, and this side calls it an error.
    Error { side: usize, rule: RuleId },
    /// Both build the same tree, and on this side it is not a goal.
    Incomplete { side: usize },
}

struct Comparison<'a> {
    tables: [&'a Table; 2],
    alphabet: &'a Alphabet<'a>,
}

impl Question for Comparison<'_> {
    type Cause = Cause;

    const IS_SYMMETRIC: bool = true;
    const TELLS_KINDS_APART: bool = true;
    /// The very shortest may be built around a witness of another cause.
    const WITNESSES: usize = 32;

    fn cause(&self, runs: &[Run; 2], side: usize) -> Option<Cause> {
        let other = 1 - side;
        let Some(missed) = runs[side].binds.iter().find(|bind| !runs[other].has(bind)) else {
            let error =
                runs[other].binds.iter().find(|bind| self.tables[other].is_error(bind.cell.result));
            return Some(match error {
                Some(error) => Cause::Error { side: other, rule: error.cell.rule },
                None => Cause::Incomplete { side: other },
            });
        };
        // The other side built both items of the pair, since it has all the earlier binds.
        let [left, right] = [missed.left, missed.right].map(|item| category_in(&runs[other], item));
        let own_cell =
            left.zip(right).and_then(|(left, right)| self.tables[other].cell(left, right));
        let takes_one = |bind: &&Bind| {
            [bind.left, bind.right]
                .into_iter()
                .any(|item| covers_same(item, missed.left) || covers_same(item, missed.right))
        };
        let rival = runs[other].binds.iter().find(takes_one);
        let is_reduced = runs[other].root().is_some();
        Some(match (own_cell, rival) {
            (_, Some(rival)) if own_cell.is_some() || is_reduced => {
                let mut rules = [missed.cell.rule; 2];
                rules[other] = rival.cell.rule;
                Cause::Rivals(rules)
            }
            (Some(cell), _) => Cause::Passed { side: other, rule: cell.rule },
            (None, _) => Cause::Unmatched { side, rule: missed.cell.rule },
        })
    }

    fn symbol_cause(&self, symbol: SymbolId, side: usize) -> Option<Cause> {
        Some(match self.alphabet.symbols[symbol].classes[1 - side] {
            Some(TokenClass::Open(_)) => Cause::Content { side, opener: symbol },
            _ => Cause::Vocabulary { side },
        })
    }
}

impl Comparison<'_> {
    /// Whether a witness is built around a shorter one, and so tells nothing new. That a part is
    /// refused does not tell that the whole is accepted with another meaning.
    fn has_witness_inside(&self, symbols: &[SymbolId], kind: Kind) -> bool {
        let trees = [0, 1].into_iter().filter_map(|side| self.tree(side, symbols));
        let parts = trees.flat_map(|tree| extents(&tree).unwrap_or_default());
        parts
            .filter(|part| part.len() < symbols.len())
            .filter_map(|part| self.structural_difference(&symbols[part]))
            .any(|inner| inner == Kind::Grouping || kind == Kind::Acceptance)
    }

    /// The kind of an expression that a side accepts, if the other does not even build the same
    /// tree.
    fn structural_difference(&self, symbols: &[SymbolId]) -> Option<Kind> {
        let trees = [0, 1].map(|side| self.tree(side, symbols));
        let is_accepted = self.acceptance(&trees);
        let differs = trees[0].as_ref().map(shape) != trees[1].as_ref().map(shape);
        (is_accepted.contains(&true) && differs).then(|| Kind::of(is_accepted))
    }

    fn kind(&self, symbols: &[SymbolId]) -> Kind {
        Kind::of(self.acceptance(&[0, 1].map(|side| self.tree(side, symbols))))
    }

    fn acceptance(&self, trees: &[Option<Tree>; 2]) -> [bool; 2] {
        [0, 1].map(|side| {
            let root = trees[side].as_ref().map(|tree| tree[tree.root()].category);
            root.is_some_and(|root| self.tables[side].is_goal(root))
        })
    }

    fn tree(&self, side: usize, symbols: &[SymbolId]) -> Option<Tree> {
        let table = self.tables[side];
        let tokens = unspelled(&self.alphabet.classes(side, symbols)?);
        reduce_fragment(table, &tokens, table.order())
            .ok()
            .filter(|tree| tree.error_node(table).is_none())
    }
}

fn covers_same(first: Item, second: Item) -> bool {
    (first.start, first.end) == (second.start, second.end)
}

/// The category that a run gave to the stretch of the row that `item` covers.
fn category_in(run: &Run, item: Item) -> Option<Category> {
    let mut items =
        run.binds.iter().flat_map(|bind| [bind.left, bind.right]).chain(run.row.iter().copied());
    items.find(|&own| covers_same(own, item)).map(|own| own.category)
}

/// Compares two tables, each in its own order. By default the matching is the one that suits them.
pub(crate) fn diff(
    grammars: [&Grammar<'_>; 2],
    matching: Option<Matching>,
    effort: Effort<'_>,
) -> Report {
    let matching = matching.unwrap_or_else(|| Matching::suited_to(grammars));
    let alphabet = Alphabet::new(grammars, matching);
    let tables = grammars.map(|grammar| grammar.table);
    let classes = tables.map(Classes::of);
    let sides = [0, 1].map(|side| Side {
        table: tables[side],
        order: tables[side].order(),
        classes: &classes[side],
    });
    let mut comparison = Comparison { tables, alphabet: &alphabet };
    let (witnesses, searched) = search(&mut comparison, sides, &alphabet, effort);

    let mut differences = Vec::new();
    let mut shown = HashSet::default();
    for witness in witnesses {
        let kind = comparison.kind(&witness.symbols);
        if shown.contains(&(witness.cause, kind))
            || comparison.has_witness_inside(&witness.symbols, kind)
        {
            continue;
        }
        let texts = alphabet.spell(&witness.symbols);
        let readings = [0, 1].map(|side| {
            grammars[side].read(&grammars[side].name, &texts[side], tables[side].order())
        });
        let is_accepted = readings.each_ref().map(|reading| reading.accepted);
        if readings[0].shape != readings[1].shape && Kind::of(is_accepted) == kind {
            let [expression, _] = texts;
            shown.insert((witness.cause, kind));
            differences.push(Difference {
                expression,
                kind,
                cause: explain(witness.cause, grammars, &alphabet),
                readings,
            });
        }
    }
    let names = grammars.map(|grammar| grammar.name.clone());
    Report {
        tables: names,
        matching,
        changes: changes(grammars, &alphabet, matching),
        differences,
        searched,
    }
}

fn explain(cause: Cause, grammars: [&Grammar<'_>; 2], alphabet: &Alphabet<'_>) -> String {
    let name = |side: usize| &grammars[side].name;
    let bond = |side: usize, rule| {
        let table = grammars[side].table;
        format!("{} (line {})", table.written(rule), table.rule(rule).line)
    };
    match cause {
        Cause::Vocabulary { side } => format!("{} does not take one of its tokens", name(1 - side)),
        Cause::Content { side, opener } => format!(
            "only {} allows this content after `{}`",
            name(side),
            alphabet.symbols[opener].spellings[side][0]
        ),
        Cause::Rivals([first, second])
            if grammars[0].table.written(first) == grammars[1].table.written(second) =>
        {
            format!(
                "both bind {}, but each at another place first",
                grammars[0].table.written(first)
            )
        }
        Cause::Unmatched { side, rule } => format!(
            "{} binds {}, where {} has no bond",
            name(side),
            bond(side, rule),
            name(1 - side)
        ),
        Cause::Rivals([first, second]) => format!(
            "{} binds {}, where {} binds {}",
            name(0),
            bond(0, first),
            name(1),
            bond(1, second)
        ),
        Cause::Passed { side, rule } => {
            format!("the scan of {} steps past {}", name(side), bond(side, rule))
        }
        Cause::Error { side, rule } => {
            format!("{} makes it an error, by {}", name(side), bond(side, rule))
        }
        Cause::Incomplete { side } => format!("in {}, it is not a complete expression", name(side)),
    }
}

impl Report {
    pub(crate) fn is_empty(&self) -> bool {
        self.differences.is_empty() && self.changes.is_empty()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.changes.write(out, &self.tables)?;
        let [first, second] = &self.tables;
        let groups = [
            ([true, true], "Grouped differently".to_owned()),
            ([true, false], format!("Accepted only by {first}")),
            ([false, true], format!("Accepted only by {second}")),
        ];
        for (verdicts, heading) in groups {
            let is_member = |difference: &&Difference| {
                difference.readings.each_ref().map(|reading| reading.accepted) == verdicts
            };
            for (index, Difference { expression, cause, readings, .. }) in
                self.differences.iter().filter(is_member).enumerate()
            {
                if index == 0 {
                    writeln!(out, "{heading}:\n")?;
                }
                writeln!(
                    out,
                    "  {expression}\n    {cause}\n\n{}",
                    indent(&side_by_side(readings), 4)
                )?;
            }
        }
        let scope = if self.matching == Matching::Roles {
            ", over the roles and brackets that both have"
        } else {
            ""
        };
        let found = if self.differences.is_empty() {
            "No difference".to_owned()
        } else {
            counted(self.differences.len(), "difference")
        };
        writeln!(out, "{found} in behaviour{scope}. {}", self.searched)
    }
}
