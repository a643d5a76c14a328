//! Why two tables read an expression differently.

use std::rc::Rc;

use super::Compared;
use super::application::{AppliedTerm, first_differences, is_precedence, terms};
use crate::lab::alphabet::{Alphabet, SymbolId};
use crate::lab::grammar::{Grammar, Interpretation, extents, shape};
use crate::lab::model::{Bind, ModelItem, ModelRun};
use crate::lab::search::{DifferenceKind, Question};
use crate::reduce::TokenClass;
use crate::source::Source;
use crate::table::{Category, RuleId, Table};
use crate::tree::{NodeId, NodeKind, Tree};

/// Where two reductions first part. Bonds are known by their rules, so one macro is one cause.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Divergence {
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
    /// Of two dialects, this one is left with pieces, which first break between such tokens.
    Unbound { side: usize, tokens: [Category; 2] },
    /// The bond of the first application that each dialect makes, and the other does not.
    Applied([Option<RuleId>; 2]),
}

pub(super) struct Comparison<'a> {
    pub grammars: [&'a Grammar<'a>; 2],
    pub alphabet: &'a Alphabet<'a>,
    pub compared: Compared,
}

impl Question for Comparison<'_> {
    type Cause = Divergence;

    const IS_SYMMETRIC: bool = true;
    /// The very shortest may be built around a witness of another cause.
    const WITNESSES: usize = 32;

    fn cause(&self, runs: &[ModelRun; 2], side: usize) -> Option<Divergence> {
        Some(self.cause_of(runs, side))
    }

    fn are_alike(&self, runs: &[ModelRun; 2]) -> bool {
        match self.compared {
            Compared::Trees => runs[0].groups_like(&runs[1]),
            Compared::Applications => {
                self.terms(0, &runs[0].binds) == self.terms(1, &runs[1].binds)
            }
        }
    }

    fn symbol_cause(&self, symbol: SymbolId, side: usize) -> Option<Divergence> {
        Some(self.cause_of_leaf(symbol, side))
    }
}

impl Comparison<'_> {
    fn table(&self, side: usize) -> &Table {
        self.grammars[side].table
    }

    fn terms(&self, side: usize, binds: &[Bind]) -> Vec<AppliedTerm> {
        terms(self.grammars[side], binds)
    }

    /// The cause when only this side takes a token, or brackets around what they hold.
    fn cause_of_leaf(&self, symbol: SymbolId, side: usize) -> Divergence {
        match self.alphabet.symbols[symbol].classes[1 - side] {
            Some(TokenClass::Open(_)) => Divergence::Content { side, opener: symbol },
            _ => Divergence::Vocabulary { side },
        }
    }

    /// The cause when this side reduces a row, and the other reads it otherwise or not at all.
    fn cause_of(&self, runs: &[ModelRun; 2], side: usize) -> Divergence {
        let other = 1 - side;
        let error =
            runs[other].binds.iter().find(|bind| self.table(other).is_error(bind.cell.result));
        let refusal = match error {
            Some(error) => Divergence::Error { side: other, rule: error.cell.rule },
            None => Divergence::Incomplete { side: other },
        };
        if self.compared == Compared::Applications {
            // Two dialects part at the first call with two arguments, so look where they end.
            let is_goal =
                |side: usize| runs[side].root().map(|root| self.table(side).is_goal(root));
            return match (error, &runs[other].row[..]) {
                (None, [first, second, ..]) => {
                    let token = |start: u32| {
                        category_in(&runs[other], ModelItem { start, end: start + 1, ..*first })
                    };
                    let tokens = token(first.end - 1).zip(token(second.start));
                    tokens.map_or(refusal, |tokens| Divergence::Unbound {
                        side: other,
                        tokens: tokens.into(),
                    })
                }
                (None, _) if is_goal(0) == is_goal(1) && !self.are_alike(runs) => {
                    let terms = [0, 1].map(|side| self.terms(side, &runs[side].binds));
                    Divergence::Applied(first_differences(&terms).map(|term| Some(term?.rule)))
                }
                _ => refusal,
            };
        }
        let Some(missed) = runs[side].binds.iter().find(|bind| !runs[other].has(bind)) else {
            return refusal;
        };
        // The other side built both items of the pair, since it has all the earlier binds.
        let [left, right] = [missed.left, missed.right].map(|item| category_in(&runs[other], item));
        let own_cell =
            left.zip(right).and_then(|(left, right)| self.table(other).cell(left, right));
        let takes_one = |bind: &&Bind| {
            [bind.left, bind.right]
                .into_iter()
                .any(|item| covers_same(item, missed.left) || covers_same(item, missed.right))
        };
        let rival = runs[other].binds.iter().find(takes_one);
        let is_reduced = runs[other].root().is_some();
        match (own_cell, rival) {
            (_, Some(rival)) if own_cell.is_some() || is_reduced => {
                let mut rules = [missed.cell.rule; 2];
                rules[other] = rival.cell.rule;
                Divergence::Rivals(rules)
            }
            (Some(cell), _) => Divergence::Passed { side: other, rule: cell.rule },
            (None, _) => Divergence::Unmatched { side, rule: missed.cell.rule },
        }
    }

    /// The cause when the other side builds all of this side's tree but its root.
    pub fn cause_at(&self, node: &[SymbolId], side: usize) -> Divergence {
        let mut depth = 0;
        let ends_item = |&symbol: &SymbolId| {
            match self.alphabet.symbols[symbol].classes[side] {
                Some(TokenClass::Open(_)) => depth += 1,
                Some(TokenClass::Close(_)) => depth -= 1,
                _ => {}
            }
            depth == 0
        };
        let items: Vec<&[SymbolId]> = node.split_inclusive(ends_item).collect();
        let run = |side: usize| {
            let category =
                |item: &&[SymbolId]| self.tree(side, item).map(|tree| tree[tree.root()].category);
            let row: Vec<Category> = items.iter().map(category).collect::<Option<_>>()?;
            let mut run = ModelRun::default();
            run.reduce(self.table(side), self.table(side).order(), &row);
            Some(run)
        };
        match [0, 1].map(run) {
            [Some(first), Some(second)] => self.cause_of(&[first, second], side),
            _ => self.cause_of_leaf(node[0], side),
        }
    }

    /// Whether a witness is built around a shorter one, and so tells nothing new. That a part is
    /// refused does not tell that the whole is accepted with another meaning.
    pub fn has_witness_inside(&self, symbols: &[SymbolId], kind: DifferenceKind) -> bool {
        /// This is quadratic, and only a proof gives longer witnesses, which are minimal.
        const LONGEST: usize = 200;
        let trees = [0, 1].into_iter().filter_map(|side| self.tree(side, symbols));
        let parts = trees.flat_map(|tree| extents(&tree).unwrap_or_default());
        parts
            .filter(|part| part.len() < symbols.len() && symbols.len() <= LONGEST)
            .filter_map(|part| self.structural_difference(&symbols[part]))
            .any(|inner| inner == DifferenceKind::Grouping || kind == DifferenceKind::Acceptance)
    }

    /// The kind of an expression that a side accepts, if the other does not even build the same
    /// structure.
    fn structural_difference(&self, symbols: &[SymbolId]) -> Option<DifferenceKind> {
        let trees = [0, 1].map(|side| self.tree(side, symbols));
        let is_accepted = self.acceptance(&trees);
        let differs = match (&trees, self.compared) {
            ([Some(first), Some(second)], Compared::Trees) => shape(first) != shape(second),
            ([Some(first), Some(second)], Compared::Applications) => {
                self.terms_of(0, first) != self.terms_of(1, second)
            }
            // What one dialect makes of half a call, the other may never be asked to.
            (_, Compared::Applications) => {
                return (symbols.len() == 1).then_some(DifferenceKind::Acceptance);
            }
            _ => true,
        };
        (is_accepted.contains(&true) && differs).then(|| DifferenceKind::of(is_accepted))
    }

    pub fn kind(&self, symbols: &[SymbolId]) -> DifferenceKind {
        DifferenceKind::of(self.acceptance(&[0, 1].map(|side| self.tree(side, symbols))))
    }

    fn acceptance(&self, trees: &[Option<Tree>; 2]) -> [bool; 2] {
        [0, 1].map(|side| {
            let root = trees[side].as_ref().map(|tree| tree[tree.root()].category);
            root.is_some_and(|root| self.table(side).is_goal(root))
        })
    }

    fn tree(&self, side: usize, symbols: &[SymbolId]) -> Option<Tree> {
        self.alphabet.tree(side, symbols, self.table(side).order())
    }

    /// The terms of a tree, whose extents count tokens.
    fn terms_of(&self, side: usize, tree: &Tree) -> Vec<AppliedTerm> {
        let extents = extents(tree).unwrap_or_default();
        let item = |id: NodeId| {
            let extent = extents.get(id.index())?;
            Some(ModelItem {
                category: tree[id].category,
                start: extent.start as u32,
                end: extent.end as u32,
            })
        };
        let bind = |id: NodeId| {
            let NodeKind::Bond { left, right, .. } = tree[id].kind else { return None };
            let (left, right) = (item(left)?, item(right)?);
            let cell = self.table(side).cell(left.category, right.category)?;
            Some(Bind { left, right, cell, before: None, after: None })
        };
        self.terms(side, &tree.ids().filter_map(bind).collect::<Vec<_>>())
    }

    /// What each side applies that the other does not.
    fn applications(&self, symbols: &[SymbolId], readings: &[Interpretation; 2]) -> String {
        let terms =
            [0, 1].map(|side| self.tree(side, symbols).map(|tree| self.terms_of(side, &tree)));
        let differences = first_differences(&terms.map(Option::unwrap_or_default));
        let [first, second] = [0, 1].map(|side| {
            let (grammar, source) =
                (self.grammars[side], Rc::new(Source::new("", &readings[side].expression)));
            let tokens = grammar.lexicon.tokens(&source).unwrap_or_default();
            let text = |(start, end): (u32, u32)| {
                let spans =
                    tokens.iter().take(end as usize).skip(start as usize).map(|token| token.span);
                format!(
                    "`{}`",
                    source.slice(spans.reduce(|all, span| all.to(span)).unwrap_or_default())
                )
            };
            let deed = differences[side].map_or("does not".to_owned(), |term| term.describe(text));
            format!("{} {deed}", grammar.name)
        });
        match differences {
            [None, _] => format!("{second}, and {first}"),
            _ if is_precedence(differences) => format!("precedence: {first}, where {second}"),
            _ => format!("{first}, where {second}"),
        }
    }

    /// A cause in words, and the words that it shares with others of the same root.
    pub fn explain(
        &self,
        cause: Divergence,
        symbols: &[SymbolId],
        readings: &[Interpretation; 2],
    ) -> (String, String) {
        let name = |side: usize| &self.grammars[side].name;
        let line = |side: usize, rule| {
            format!("line {} of {}", self.table(side).rule(rule).line, name(side))
        };
        let bond = |side: usize, rule| {
            format!(
                "{} (line {})",
                self.table(side).written(rule),
                self.table(side).rule(rule).line
            )
        };
        let words = match cause {
            Divergence::Vocabulary { side } => {
                format!("{} does not take one of its tokens", name(1 - side))
            }
            Divergence::Content { side, opener } => {
                let opener = self.alphabet.symbols[opener].spellings[side][0];
                format!("only {} allows this content after `{opener}`", name(side))
            }
            Divergence::Rivals([first, second])
                if self.table(0).written(first) == self.table(1).written(second) =>
            {
                format!(
                    "both bind {}, but each at another place first",
                    self.table(0).written(first)
                )
            }
            Divergence::Rivals([first, second]) => {
                format!(
                    "{} binds {}, where {} binds {}",
                    name(0),
                    bond(0, first),
                    name(1),
                    bond(1, second)
                )
            }
            Divergence::Unmatched { side, rule } => {
                format!(
                    "{} binds {}, where {} has no bond",
                    name(side),
                    bond(side, rule),
                    name(1 - side)
                )
            }
            Divergence::Passed { side, rule } => {
                format!("{} never gets to bind {}", name(side), bond(side, rule))
            }
            Divergence::Error { side, rule } => {
                format!("{} makes it an error, by {}", name(side), bond(side, rule))
            }
            Divergence::Incomplete { side } => {
                format!("in {}, it is not a complete expression", name(side))
            }
            Divergence::Unbound { side, tokens } => {
                let [left, right] = tokens
                    .map(|own| self.table(side).declaration(own))
                    .map(|own| own.role.as_ref().unwrap_or(&own.name));
                format!("{} cannot join {left} and {right} here", name(side))
            }
            Divergence::Applied(_) => self.applications(symbols, readings),
        };
        let root = match cause {
            _ if words.starts_with("precedence") => "precedence".to_owned(),
            Divergence::Applied([Some(rule), _]) => line(0, rule),
            Divergence::Rivals([first, second]) => {
                format!("{} against {}", line(0, first), line(1, second))
            }
            Divergence::Unmatched { side, rule }
            | Divergence::Passed { side, rule }
            | Divergence::Error { side, rule } => line(side, rule),

            _ => words.clone(),
        };
        (words, root)
    }
}

fn covers_same(first: ModelItem, second: ModelItem) -> bool {
    (first.start, first.end) == (second.start, second.end)
}

/// The category that a run gave to the stretch of the row that `item` covers.
fn category_in(run: &ModelRun, item: ModelItem) -> Option<Category> {
    let mut items =
        run.binds.iter().flat_map(|bind| [bind.left, bind.right]).chain(run.row.iter().copied());
    items.find(|&own| covers_same(own, item)).map(|own| own.category)
}
