//! Where a table and a written grammar disagree.
//!
//! Whether two context-free grammars have the same sentences cannot be decided, so this searches:
//! every sentence of either up to some length, and then longer ones at random. A table's tree has
//! two parts to each node and a rule may have more, so the two *group alike* if no named rule
//! covers a stretch that overlaps a node, with neither inside the other.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use super::report::{Discrepancy, DiscrepancyKind, EbnfExtent, EbnfReport};
use super::specification::Specification;
use crate::lab::context_free::{Chart, Derivation, LONGEST, Lengthener, Letter, Sampler, cross};
use crate::lab::grammar::{Fit, best_spelling, extents};
use crate::reduce::{Failure, Reason, Token, reduce};
use crate::source::{Diagnostic, Source};
use crate::table::Table;
use crate::tree::{NodeId, NodeKind, Tree};

/// The most pairs of phrases to join for one length: by default, and when a length is asked for.
const USUAL_JOINS: usize = 150_000;
const MOST_JOINS: usize = 5_000_000;

/// The most rules that the recogniser may try on short sentences, unless a length is asked for, and
/// then as many again on random ones.
const USUAL_WORK: usize = 50_000_000;

/// How far a comparison goes.
#[derive(Clone, Copy)]
pub(crate) struct Reach<'a> {
    /// Every expression of up to this many tokens. By default, as many as take a second or two.
    pub tokens: Option<usize>,
    /// How many longer ones to draw from each side.
    pub samples: usize,
    /// The tokens and categories to confine the search to.
    pub only: Option<&'a [String]>,
}

impl Default for Reach<'_> {
    fn default() -> Self {
        Reach { tokens: None, samples: 1000, only: None }
    }
}

/// Compares a table with the grammar in an EBNF file. An error is a mistake in that file.
pub(crate) fn compare(
    table: &Table,
    source: &Rc<Source>,
    reach: Reach<'_>,
) -> Result<EbnfReport, Vec<Diagnostic>> {
    let specification = Specification::read(table, source, reach.only)?;
    let bonds = specification.bonds();
    let names = [table.source().name(), source.name()].map(str::to_owned);
    let report =
        EbnfReport { tables: names, differences: Vec::new(), searched: EbnfExtent::default() };
    let chart = Chart::new(&specification.rules);
    let mut search = EbnfSearch {
        specification: &specification,
        chart,
        report,
        witnesses: Vec::new(),
        confirmed: BTreeSet::new(),
    };
    let sides = [&bonds, &specification.rules];
    let mut sentences = sides.map(Lengthener::new);
    let (limit, work) = match reach.tokens {
        Some(_) => (MOST_JOINS, usize::MAX),
        None => (USUAL_JOINS, USUAL_WORK),
    };
    while search.report.searched.tokens < reach.tokens.unwrap_or(LONGEST)
        && let Some(mut all) = sentences[0].longer(limit)
        && let Some(more) = sentences[1].longer(limit)
    {
        all.extend(more);
        let (tried, untried) = search.examine_all(all, work);
        search.report.searched.tried += tried.len();
        if untried > 0 {
            break;
        }
        search.report.searched.tokens += 1;
    }
    let (samplers, mut random) = (sides.map(Sampler::new), fastrand::Rng::with_seed(0));
    let lengths = (search.report.searched.tokens + 1..=LONGEST).cycle().take(reach.samples);
    let draws = lengths.flat_map(|length| samplers.iter().map(move |sampler| (sampler, length)));
    let drawn = draws.filter_map(|(sampler, length)| sampler.sample(length, &mut random)).collect();
    let (tried, _) = search.examine_all(drawn, search.chart.work + USUAL_WORK);
    let searched = &mut search.report.searched;
    (searched.sampled, searched.longest) =
        (tried.len(), tried.last().map_or(searched.tokens, Vec::len));
    Ok(search.report)
}

/// What a node is made of, by the numbers of its letter, its bracket or its parts' categories.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Construction {
    Letter(Letter),
    Bracket(usize, Option<usize>),
    Bond(usize, usize),
}

struct EbnfSearch<'a> {
    specification: &'a Specification<'a>,
    chart: Chart,
    report: EbnfReport,
    /// The letters of each difference.
    witnesses: Vec<Vec<Letter>>,
    /// What the table has done in expressions on which the two agree.
    confirmed: BTreeSet<Construction>,
}

/// A sentence as the table reads it.
struct TableReading {
    source: Rc<Source>,
    tokens: Vec<Token>,
    outcome: Result<Tree, Failure>,
}

impl EbnfSearch<'_> {
    /// Examines sentences, the shortest first, until the recogniser has done so much work in all.
    /// Returns those that were examined, and how many were not.
    fn examine_all(
        &mut self,
        mut sentences: Vec<Vec<Letter>>,
        work: usize,
    ) -> (Vec<Vec<Letter>>, usize) {
        sentences.sort_unstable_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        sentences.dedup();
        let mut tried = 0;
        while tried < sentences.len() && self.chart.work < work {
            self.examine(&sentences[tried]);
            tried += 1;
        }
        let untried = sentences.split_off(tried).len();
        (sentences, untried)
    }

    fn examine(&mut self, sentence: &[Letter]) -> Option<()> {
        let (Specification { table, names, .. }, words) =
            (self.specification, self.words(sentence));
        let first_spellings: Vec<&str> = words.iter().map(|spellings| spellings[0]).collect();
        let reading = self.read(&first_spellings.join(" "), sentence.len())?;
        let tree = reading.outcome.as_ref().ok().filter(|tree| tree.error_node(table).is_none());
        let nodes = tree.and_then(extents).unwrap_or_default();
        let crossed = |stretch: &Range<usize>| nodes.iter().position(|node| cross(node, stretch));
        let is_flaw =
            |rule: usize, stretch: &Range<usize>| rule < names.len() && crossed(stretch).is_some();
        let [sound, flawed] = self.chart.parse(sentence, is_flaw);
        let flaw = |derivation: Derivation| {
            let flaws = derivation.into_iter().filter(|(rule, stretch)| is_flaw(*rule, stretch));
            let (rule, stretch) = flaws.rev().min_by_key(|(_, stretch)| stretch.len())?;
            Some((rule, crossed(&stretch)?, stretch))
        };
        let (kind, cause, groups) = match (tree, sound.is_some(), flawed.and_then(flaw)) {
            (None, false, _) => return None,
            (None, true, _) => (DiscrepancyKind::Grammar, refusal(table, &reading), [None, None]),
            (Some(tree), true, None) => {
                self.confirmed.extend(tree.ids().map(|node| construction(tree, node, sentence)));
                return None;
            }
            (Some(tree), false, None) => {
                let is_new =
                    |&node: &NodeId| !self.confirmed.contains(&construction(tree, node, sentence));
                let node = tree.ids().find(is_new).unwrap_or(tree.root());
                (
                    DiscrepancyKind::Table,
                    format!("the table {}", deed(table, tree, node, &reading.source)),
                    [None, None],
                )
            }
            (Some(tree), is_also_sound, Some((rule, index, stretch))) => {
                let deed = deed(table, tree, tree.ids().nth(index)?, &reading.source);
                let cause = format!("the table {deed}, where the grammar has `{}`", names[rule]);
                (
                    if is_also_sound {
                        DiscrepancyKind::Ambiguity
                    } else {
                        DiscrepancyKind::Grouping
                    },
                    cause,
                    [Some(nodes[index].clone()), Some(stretch)],
                )
            }
        };
        self.record(sentence, kind, cause, groups)
    }

    /// Keeps a difference, unless it has the cause of an earlier one or is built around one.
    fn record(
        &mut self,
        sentence: &[Letter],
        kind: DiscrepancyKind,
        cause: String,
        groups: [Option<Range<usize>>; 2],
    ) -> Option<()> {
        let is_known = |(known, letters): (&Discrepancy, &Vec<Letter>)| {
            let is_inside =
                letters.len() > 1 && sentence.windows(letters.len()).any(|part| part == letters);
            known.kind == kind && (known.cause == cause || is_inside)
        };
        if self.report.differences.iter().zip(&self.witnesses).any(is_known) {
            return None;
        }
        let words = self.words(sentence);
        let fit = |text: &str| {
            let is_meant = |read: &TableReading| {
                read.tokens
                    .iter()
                    .zip(&words)
                    .all(|(token, own)| own.contains(&read.source.slice(token.span)))
            };
            if self.read(text, words.len()).as_ref().is_some_and(is_meant) {
                Fit::Everywhere
            } else {
                Fit::Misread
            }
        };
        let expression = best_spelling(&words, fit);
        let TableReading { tokens, .. } = self.read(&expression, words.len())?;
        let groups = groups.map(|group| {
            group.map(|group| tokens[group.start].span.to(tokens[group.end - 1].span))
        });
        self.report.differences.push(Discrepancy { kind, expression, cause, groups });
        self.witnesses.push(sentence.to_vec());
        Some(())
    }

    /// A few spellings of each letter.
    fn words(&self, sentence: &[Letter]) -> Vec<Vec<&'_ str>> {
        let spellings = |&letter: &Letter| {
            self.specification.terminals[usize::from(letter)]
                .spellings
                .iter()
                .copied()
                .take(3)
                .collect()
        };
        sentence.iter().map(spellings).collect()
    }

    fn read(&self, text: &str, length: usize) -> Option<TableReading> {
        let (Specification { table, lexicon, .. }, source) =
            (self.specification, Rc::new(Source::new("", text)));
        let tokens = lexicon.tokens(&source).ok().filter(|tokens| tokens.len() == length)?;
        Some(TableReading { outcome: reduce(table, &tokens, table.order()), source, tokens })
    }
}

fn construction(tree: &Tree, node: NodeId, sentence: &[Letter]) -> Construction {
    let category = |node: NodeId| tree[node].category.index();
    match tree[node].kind {
        NodeKind::Leaf { token } => Construction::Letter(sentence[token as usize]),
        NodeKind::Bracket { bracket, inner, .. } => {
            Construction::Bracket(bracket.index(), inner.map(category))
        }
        NodeKind::Bond { left, right, .. } => Construction::Bond(category(left), category(right)),
    }
}

fn deed(table: &Table, tree: &Tree, node: NodeId, source: &Source) -> String {
    let name = |node: NodeId| table.category_name(tree[node].category);
    match tree[node].kind {
        NodeKind::Leaf { .. } => {
            format!("takes `{}` ({})", source.slice(tree[node].span), name(node))
        }
        NodeKind::Bracket { bracket, inner, .. } => {
            format!(
                "lets {} {} hold {}",
                table[bracket].open,
                table[bracket].close,
                inner.map_or("nothing", name)
            )
        }
        NodeKind::Bond { rule, .. } => {
            format!("binds {} (line {})", table.written(rule), table.rule(rule).line)
        }
    }
}

/// Why the table refuses a sentence, in words that many sentences may share.
fn refusal(table: &Table, TableReading { source, outcome, .. }: &TableReading) -> String {
    let tree = outcome.as_ref().unwrap_or_else(|failure| &failure.forest);
    let name = |node: &NodeId| table.category_name(tree[*node].category);
    let reason = match (
        tree.error_node(table),
        outcome.as_ref().err().map(|failure| (failure.reason, &failure.pieces[..])),
    ) {
        (Some(error), _) => deed(table, tree, error, source),
        (_, Some((Reason::NoBond, pieces))) => {
            let mut pairs =
                pieces.windows(2).map(|two| (tree[two[0]].category, tree[two[1]].category));
            match pairs.find(|&(left, right)| table.cell(left, right).is_none()) {
                Some((left, right)) => format!("has no bond for {}", table.pair_name(left, right)),
                None => "steps past a pair that it could bind".to_owned(),
            }
        }
        (_, Some((Reason::Incomplete, [root]))) => {
            format!("does not have {} as a goal", name(root))
        }
        (_, Some((Reason::Refused { bracket, .. }, pieces))) => {
            format!(
                "does not let {} {} hold {}",
                table[bracket].open,
                table[bracket].close,
                pieces.first().map_or("nothing", name)
            )
        }
        _ => "needs brackets to match".to_owned(),
    };
    format!("the table {reason}")
}
