//! Where the two orders part, as that matters to a table in each.
//!
//! The scan goes wrong where strongest-first accepts an expression and the scan reads it otherwise
//! or not at all. Strongest-first goes wrong where a weak bond fires before a stronger one is ready,
//! or where it refuses what the scan accepts.

use foldhash::{HashMap, HashSet};
use serde::Serialize;

use super::cure::{Cure, Guards, Obstacle};
use super::guard::GuardSolver;
use super::{Finding, Subject};
use crate::lab::alphabet::{Alphabet, Oddness, SymbolId};
use crate::lab::automaton::{LEFT, RIGHT, TooLarge};
use crate::lab::classes::Classes;
use crate::lab::grammar::{Grammar, Interpretation};
use crate::lab::model::{Bind, ModelRun};
use crate::lab::proof::{Ceiling, HeldStay, OrderedTable, Scale, Survey, Watch, partings};
use crate::lab::search::{Effort, Question, Searched, Side, search};
use crate::table::{Category, Order, Table};

/// How many items to survey, where all lengths are too many.
const LESSER_DEPTHS: [u8; 3] = [9, 6, 4];

/// One cause of hazards, with a shortest expression that shows it.
#[derive(Debug, Serialize)]
pub(crate) struct Hazard {
    pub expression: String,
    /// `H:A`. Categories that behave alike are listed together, as in `F.G:A`.
    pub pair: String,
    /// The line of the pair's bond, or if it has none, of its left category.
    pub pair_line: usize,
    pub cure: Option<Cure>,
    /// Why it is proved to have none.
    pub obstacle: Option<Obstacle>,
    /// By strongest-first, and by the scan.
    pub readings: [Interpretation; 2],
    #[serde(skip)]
    pub(super) oddness: Oddness,
}

impl Hazard {
    /// Whether both orders accept it, so that nothing warns of the difference.
    pub(super) fn is_silent(&self) -> bool {
        self.readings.iter().all(|reading| reading.accepted)
    }
}

/// What is known of the trees of the two orders, as far as was searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OrderAgreement {
    /// They have the same trees.
    Whole,
    /// The table's order has all the trees of the other.
    Covers,
    Parts,
}

pub(super) struct Found {
    /// The shortest first, each with whether the table says that it is intended.
    pub findings: Vec<(bool, Finding)>,
    pub guards: Guards,
    pub searched: Searched,
    pub agreement: OrderAgreement,
    /// Whether all that was asked for was covered.
    pub is_proved: bool,
}

pub(super) type CategoryPair = [Category; 2];

/// The pair at which an order first went astray.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StrayPair {
    pair: CategoryPair,
    slip: Slip,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slip {
    /// The pair's bond was too weak to keep the scan from binding its right item to the right.
    BoundEarly,
    /// The scan stepped left past the pair, and it never steps back.
    Passed,
    /// Strongest-first bound the pair, and so took an item from this stronger one, not yet ready.
    PreEmpted(CategoryPair),
    /// Strongest-first bound the pair, as its strength says it should, and the scan did not.
    Outranked,
}

impl StrayPair {
    /// The cause when strongest-first binds a pair that the scan shares out between these bonds.
    fn of_theft(
        table: &Table,
        pair: CategoryPair,
        victims: impl Iterator<Item = CategoryPair>,
    ) -> StrayPair {
        let strength = |[left, right]: CategoryPair| table.strength(left, right);
        let strongest = victims.max_by_key(|&victim| strength(victim));
        let stronger = strongest.filter(|&victim| strength(victim) > strength(pair));
        StrayPair { pair, slip: stronger.map_or(Slip::Outranked, Slip::PreEmpted) }
    }

    fn of_clash(table: &Table, order: Order, [before, after]: [HeldStay; 2]) -> Option<StrayPair> {
        let pair = [before.stay.category, after.stay.category];
        let on_left = before.holder.map(|holder| [holder, pair[LEFT]]);
        let on_right = after.holder.map(|holder| [pair[RIGHT], holder]);
        Some(match (order, on_left) {
            (Order::Scan, Some(pair)) => StrayPair { pair, slip: Slip::BoundEarly },
            (Order::Scan, None) => StrayPair { pair: on_right?, slip: Slip::Passed },
            (Order::Strongest, _) => {
                StrayPair::of_theft(table, pair, on_left.into_iter().chain(on_right))
            }
        })
    }
}

/// The hazards of an order, as a question for the bounded search. The other order leads.
struct Slips<'a> {
    table: &'a Table,
    order: Order,
}

impl Question for Slips<'_> {
    type Cause = StrayPair;

    const IS_SYMMETRIC: bool = false;
    const WITNESSES: usize = 1;

    fn cause(&self, [leader, own]: &[ModelRun; 2], _: usize) -> Option<StrayPair> {
        let table = self.table;
        let pair = |bind: &Bind| [bind.left.category, bind.right.category];
        let passed = || {
            let missed = leader.binds.iter().find(|bind| !own.has(bind))?;
            Some(StrayPair { pair: pair(missed), slip: Slip::Passed })
        };
        let Some(wrong) = own.binds.iter().find(|bind| !leader.has(bind)) else {
            return passed();
        };
        if self.order == Order::Strongest {
            let takes_one = |bind: &&Bind| bind.right == wrong.left || bind.left == wrong.right;
            let victims = leader.binds.iter().filter(takes_one).map(pair);
            return Some(StrayPair::of_theft(table, pair(wrong), victims));
        }
        let [left, right] = pair(wrong);
        let outranks =
            |&after: &Category| table.right_wins(wrong.cell.strength, table.strength(right, after));
        match (wrong.before, wrong.after.filter(outranks)) {
            (_, Some(after)) => Some(StrayPair { pair: [right, after], slip: Slip::Passed }),
            (Some(before), None) => {
                Some(StrayPair { pair: [before, left], slip: Slip::BoundEarly })
            }
            (None, None) => passed(),
        }
    }

    /// Both orders have the same tokens and brackets.
    fn symbol_cause(&self, _: SymbolId, _: usize) -> Option<StrayPair> {
        None
    }
}

type StrayWitness = (StrayPair, Vec<SymbolId>);

/// A witness of every way in which the follower parts from the leader, and the pairs tried.
fn prove<'a>(
    alphabet: &'a Alphabet<'a>,
    [leader, follower]: [&'a OrderedTable<'a>; 2],
    scale: Scale,
) -> Result<(Vec<StrayWitness>, usize), TooLarge> {
    let leader = Survey::new(alphabet, [leader], Watch::Nothing, scale)?;
    let (partings, tried) = partings(&leader, follower, scale)?;
    let witnesses = partings.into_iter().filter_map(|parting| {
        Some((
            StrayPair::of_clash(follower.table, follower.order, parting.clash?)?,
            parting.symbols,
        ))
    });
    Ok((witnesses.collect(), tried))
}

/// Whether no expression, however long, has a cause that these witnesses lack.
fn has_every_cause(
    ceiling: &Ceiling<'_, 2>,
    table: &Table,
    order: Order,
    witnesses: &[StrayWitness],
) -> bool {
    let known: HashSet<StrayPair> = witnesses.iter().map(|&(cause, _)| cause).collect();
    let possible = ceiling.meetings(1, |facing| facing.clashes(table)).into_iter();
    possible
        .filter_map(|marks| StrayPair::of_clash(table, order, marks))
        .all(|cause| known.contains(&cause))
}

/// `readers` are strongest-first and the scan, unless the table is too large for them.
pub(super) fn hazards<'a>(
    grammar: &Grammar<'_>,
    alphabet: &'a Alphabet<'a>,
    readers: &'a [Option<OrderedTable<'a>>; 2],
    order: Order,
    effort: Effort<'_>,
) -> Found {
    let table = grammar.table;
    let readers = readers[0].as_ref().zip(readers[1].as_ref()).map(<[_; 2]>::from);
    let own = usize::from(order == Order::Scan);
    let led = |own: usize| Some([readers?[1 - own], readers?[own]]);
    let proof = |own: usize, depth| prove(alphabet, led(own)?, Scale::new(depth)).ok();
    let lesser = LESSER_DEPTHS
        .map(Some)
        .into_iter()
        .filter(|&depth| effort.depth.is_none() || depth < effort.depth);
    let proved = [effort.depth]
        .into_iter()
        .chain(lesser)
        .find_map(|depth| Some((depth, proof(own, depth)?)));
    let is_surveyed = proved.is_some();
    let (depth, (mut witnesses, tried)) = proved.unwrap_or_default();
    let mut searched = Searched::by_proof(Effort { depth, ..effort }, tried);
    let is_cut_short = depth != effort.depth;
    let ceiling = led(own)
        .filter(|_| is_cut_short)
        .and_then(|both| Ceiling::new(alphabet, both, Watch::Marks).ok());
    let is_proved = is_surveyed
        && (!is_cut_short
            || ceiling.as_ref().is_some_and(|all| has_every_cause(all, table, order, &witnesses)));
    let agreement = match is_proved && witnesses.is_empty() {
        true if proof(1 - own, effort.depth).is_some_and(|(others, _)| others.is_empty()) => {
            OrderAgreement::Whole
        }
        true => OrderAgreement::Covers,
        false => OrderAgreement::Parts,
    };

    // No automaton can tell whether strongest-first, having parted from the scan, goes on to accept.
    let classes = &Classes::of(table);
    if !is_surveyed || (order == Order::Strongest && !witnesses.is_empty()) {
        let orders = [[Order::Scan, Order::Strongest][own], order];
        let sides = orders.map(|order| Side { table, order, classes });
        let (more, covered) = search(&Slips { table, order }, sides, alphabet, effort);
        witnesses.extend(more.into_iter().map(|witness| (witness.cause, witness.symbols)));
        witnesses.sort_by_key(|(_, symbols)| symbols.len());
        searched = Searched { tried: covered.tried + tried as u64, ..covered };
    }

    let mut cases = Cases { grammar, alphabet, classes, cases: Vec::new() };
    cases.gather(witnesses);
    let needs_cures = order == Order::Scan && cases.cases.iter().any(|case| !case.is_intended);
    let is_bounded = is_surveyed && (!is_cut_short || ceiling.is_some());
    let solver = readers.filter(|_| needs_cures && is_bounded).and_then(|readers| {
        GuardSolver::new(alphabet, readers, Scale::new(depth), ceiling.as_ref()).ok()
    });
    let guards = solver.map(|solver| cases.cure(solver)).unwrap_or_default();
    let findings = cases.cases.into_iter().map(|case| case.finding(table, classes)).collect();
    Found { findings, guards, searched, agreement, is_proved }
}

/// One finding, with all its witnesses. The first is the one that is shown.
struct WitnessedHazard {
    cause: StrayPair,
    witnesses: Vec<Vec<SymbolId>>,
    is_intended: bool,
    hazard: Hazard,
}

struct Cases<'a> {
    grammar: &'a Grammar<'a>,
    alphabet: &'a Alphabet<'a>,
    classes: &'a Classes,
    cases: Vec<WitnessedHazard>,
}

impl Cases<'_> {
    /// Makes a case of each cause that the real reducer bears out. Witnesses come shortest first.
    fn gather(&mut self, witnesses: Vec<StrayWitness>) {
        let (grammar, table) = (self.grammar, self.grammar.table);
        let mut places = HashMap::default();
        let mut shown = HashSet::default();
        for (StrayPair { pair, slip }, symbols) in witnesses {
            let pair = pair.map(|category| self.classes.leader(category));
            let key = (pair, std::mem::discriminant(&slip));
            if let Some(&place) = places.get(&key) {
                let case: &mut WitnessedHazard = &mut self.cases[place];
                case.witnesses.push(symbols);
                continue;
            }
            let is_accepted = || {
                self.alphabet
                    .tree(0, &symbols, Order::Strongest)
                    .is_some_and(|tree| table.is_goal(tree[tree.root()].category))
            };
            if slip == Slip::Outranked && is_accepted() {
                continue;
            }
            let [expression, _] = self.alphabet.spell(&symbols);
            let readings = [Order::Strongest, Order::Scan]
                .map(|order| grammar.read(order.name(), &expression, order));
            let is_intended = table.is_intended(pair[LEFT], pair[RIGHT]);
            // Where strongest-first takes a wrong turn, later pairs often clash as a result.
            let is_echo = matches!(slip, Slip::PreEmpted(_) | Slip::Outranked)
                && !is_intended
                && !shown.insert(expression.clone());
            if readings[0].shape == readings[1].shape || is_echo {
                continue;
            }
            let bond = table.cell(pair[LEFT], pair[RIGHT]).map(|cell| table.rule(cell.rule).line);
            let hazard = Hazard {
                expression,
                pair: pair.map(|leader| self.classes.name(table, leader)).join(":"),
                pair_line: bond.unwrap_or(table.declaration(pair[LEFT]).line),
                cure: None,
                obstacle: None,
                readings,
                oddness: self.alphabet.oddness(&symbols),
            };
            places.insert(key, self.cases.len());
            self.cases.push(WitnessedHazard {
                cause: StrayPair { pair, slip },
                witnesses: vec![symbols],
                is_intended,
                hazard,
            });
        }
    }

    /// Finds guards for as many witnesses as it can, the plainest first.
    fn cure(&mut self, mut solver: GuardSolver<'_>) -> Guards {
        let mut wanted: Vec<&mut WitnessedHazard> =
            self.cases.iter_mut().filter(|case| !case.is_intended).collect();
        wanted.sort_by_key(|case| case.hazard.oddness);
        let firsts: Vec<_> = wanted.iter().map(|case| solver.mend(&case.witnesses[0])).collect();
        let rests: Vec<Vec<_>> = (wanted.iter())
            .map(|case| case.witnesses[1..].iter().map(|symbols| solver.mend(symbols)).collect())
            .collect();
        for ((case, first), rest) in wanted.into_iter().zip(firsts).zip(rests) {
            match first {
                Ok(mut needs) => {
                    let is_partial = rest.iter().any(Result::is_err);
                    needs.extend(rest.into_iter().flatten().flatten());
                    let guards = solver.guards_for(needs);
                    case.hazard.cure =
                        Cure::new(self.grammar.table, guards, case.cause.pair, is_partial);
                }
                Err(obstacle) => case.hazard.obstacle = Some(obstacle),
            }
        }
        solver.guards()
    }
}

impl WitnessedHazard {
    fn finding(self, table: &Table, classes: &Classes) -> (bool, Finding) {
        let [left, right] = self.cause.pair.map(|leader| classes.name(table, leader));
        let (pair, line) = (&self.hazard.pair, self.hazard.pair_line);
        let strength = table.strength(self.cause.pair[LEFT], self.cause.pair[RIGHT]);
        let (kind, message, root) = match self.cause.slip {
            Slip::BoundEarly => {
                let bond = match strength {
                    0 => "no bond".to_owned(),
                    _ => format!("only strength {strength}"),
                };
                let message =
                    format!("{pair} has {bond}, so the scan binds {right} to its right too early");
                ("order-hazard", message, format!("the scan does not wait for {left}"))
            }
            Slip::Passed => {
                let message =
                    format!("the scan steps past {pair} before it can bind, and never comes back");
                ("order-hazard", message, format!("the scan steps past line {line}"))
            }
            Slip::PreEmpted([first, second]) => {
                let victim = table.pair_name(first, second);
                let message =
                    format!("{pair} (line {line}) binds before the stronger {victim} is ready");
                ("pre-empted-bond", message, format!("line {line} binds too early"))
            }
            Slip::Outranked => {
                let message = format!(
                    "only the scan accepts this; strongest-first binds {pair} (line {line}) first"
                );
                ("scan-only", message, format!("line {line} leads nowhere"))
            }
        };
        let subject = Subject::Hazard(Box::new(self.hazard));
        (self.is_intended, Finding { number: 0, kind, message, line: None, root, subject })
    }
}
