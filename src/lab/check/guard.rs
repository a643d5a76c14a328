//! Guards that mend order hazards, solved together so that they break nothing.
//!
//! A tree forces each decision of the reducer that builds it, and each decision compares two
//! cells. So the trees that are read rightly today come to a finite set of demands on the
//! strengths, and so does each hazard. A guard only ever has to rise to meet a demand, so there is a
//! weakest set of guards that meets them all, unless some demand stands in the way.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::cure::{Guards, Level, Obstacle};
use super::hazard::CategoryPair;
use crate::lab::alphabet::{Alphabet, SymbolId};
use crate::lab::automaton::{Facing, LEFT, RIGHT, Summary, TooLarge};
use crate::lab::proof::{Ceiling, HeldStay, Meeting, OrderedTable, Scale, Survey, Watch};
use crate::table::{Order, Table};
use crate::tree::{NodeKind, Tree};

#[derive(Clone, Copy)]
enum Demand {
    /// The scan must wait at the item that the two pairs share, so the first must win it.
    Holds { holder: CategoryPair, rival: CategoryPair },
    /// The pair must lose the item on this side to a bond of this level.
    Yields { pair: CategoryPair, side: usize, to: Level },
}

impl Demand {
    fn of(order: Order, marks: [HeldStay; 2]) -> Option<Demand> {
        let stays = marks.map(|mark| mark.stay);
        let (pair, side) = (stays.map(|stay| stay.category), Facing(stays).shorter()?);
        Some(match (order, side) {
            (Order::Scan, LEFT) => {
                Demand::Holds { holder: [marks[LEFT].holder?, pair[LEFT]], rival: pair }
            }
            _ => Demand::Yields { pair, side, to: Level::of(stays[side].hold) },
        })
    }

    /// The pair that may break it by rising.
    fn watched(self) -> CategoryPair {
        match self {
            Demand::Holds { rival: pair, .. } | Demand::Yields { pair, .. } => pair,
        }
    }
}

/// A demand, and an expression that makes it. That is looked for only when the demand matters, and
/// if the meeting is in no accepted expression, the demand is void. The expression is empty if the
/// demand is only a precaution.
struct WitnessedDemand {
    demand: Demand,
    meeting: Option<(Order, Meeting)>,
    expression: OnceCell<Option<Vec<SymbolId>>>,
}

pub(super) struct GuardSolver<'a> {
    table: &'a Table,
    alphabet: &'a Alphabet<'a>,
    /// The trees of strongest-first, which must all stay.
    intended: Survey<'a, 1>,
    /// Those that the scan builds too.
    sound: Survey<'a, 2>,
    reasons: Vec<WitnessedDemand>,
    /// The reasons that watch each pair.
    watchers: HashMap<CategoryPair, Vec<usize>>,
    guards: Guards,
}

impl<'a> GuardSolver<'a> {
    /// A ceiling is given if the scale is short of what was asked for. Whatever a longer expression
    /// might demand is then met as well.
    pub fn new(
        alphabet: &'a Alphabet<'a>,
        [strongest, scan]: [&'a OrderedTable<'a>; 2],
        scale: Scale,
        ceiling: Option<&Ceiling<'_, 2>>,
    ) -> Result<Self, TooLarge> {
        let mut solver = GuardSolver {
            table: scan.table,
            alphabet,
            intended: Survey::new(alphabet, [strongest], Watch::Stays, scale)?,
            sound: Survey::new(alphabet, [strongest, scan], Watch::Marks, scale)?,
            reasons: Vec::new(),
            watchers: HashMap::default(),
            guards: Guards::default(),
        };
        let may_matter = |facing: Facing| {
            facing.shorter().is_some() && can_guard(scan.table, facing.0.map(|stay| stay.category))
        };
        let meetings = [
            (Order::Scan, solver.sound.meetings(2, may_matter)),
            (Order::Strongest, solver.intended.meetings(1, may_matter)),
        ];
        for (order, meetings) in meetings {
            for meeting in meetings {
                solver.add(
                    Demand::of(order, meeting.marks),
                    Some((order, meeting)),
                    OnceCell::new(),
                );
            }
        }
        if let Some(sound) = ceiling {
            let intended = Ceiling::new(alphabet, [strongest], Watch::Stays)?;
            let possible = [
                (Order::Scan, sound.meetings(2, may_matter)),
                (Order::Strongest, intended.meetings(1, may_matter)),
            ];
            for (order, all) in possible {
                for marks in all {
                    solver.add(Demand::of(order, marks), None, Some(Vec::new()).into());
                }
            }
        }
        Ok(solver)
    }

    pub fn guards(self) -> Guards {
        self.guards
    }

    /// Raises guards until the scan gives an expression the tree that strongest-first does, and
    /// returns the pairs that this rests on. If that cannot be, it changes nothing.
    pub fn mend(&mut self, symbols: &[SymbolId]) -> Result<Vec<CategoryPair>, Obstacle> {
        let first = self.reasons.len();
        let tree = self.alphabet.tree(0, symbols, Order::Strongest);
        for demand in tree.map(|tree| scan_demands(self.table, &tree)).unwrap_or_default() {
            self.add(Some(demand), None, Some(symbols.to_vec()).into());
        }
        // A new section is a last resort.
        match self.raise(first, false).or_else(|_| self.raise(first, true)) {
            Ok(guards) => {
                self.guards = guards;
                Ok((first..self.reasons.len())
                    .filter_map(|reason| self.raised_for(reason))
                    .collect())
            }
            Err(blocker) => {
                let obstacle = self.obstacle(first, blocker);
                for reason in self.reasons.split_off(first) {
                    self.watchers.entry(reason.demand.watched()).or_default().pop();
                }
                Err(obstacle)
            }
        }
    }

    /// The guards on some pairs, with those that they need in their turn.
    pub fn guards_for(&self, mut pending: Vec<CategoryPair>) -> Guards {
        let mut guards = Guards::default();
        while let Some(pair) = pending.pop() {
            if guards.0.insert(pair, self.guards.level(self.table, pair)).is_none() {
                let watchers = self.watchers.get(&pair).into_iter().flatten();
                pending.extend(watchers.filter_map(|&reason| self.raised_for(reason)));
            }
        }
        guards
    }

    /// The pair whose guard meets a demand that the table's own cell would not.
    fn raised_for(&self, reason: usize) -> Option<CategoryPair> {
        let Demand::Holds { holder, rival } = self.reasons[reason].demand else { return None };
        let own = Guards::default().level(self.table, holder);
        let is_needed = own.loses_to(self.guards.level(self.table, rival), self.table);
        (is_needed && self.guards.0.contains_key(&holder)).then_some(holder)
    }

    fn add(
        &mut self,
        demand: Option<Demand>,
        meeting: Option<(Order, Meeting)>,
        expression: OnceCell<Option<Vec<SymbolId>>>,
    ) {
        if let Some(demand) = demand {
            self.watchers.entry(demand.watched()).or_default().push(self.reasons.len());
            self.reasons.push(WitnessedDemand { demand, meeting, expression });
        }
    }

    fn expression(&self, reason: usize) -> Option<&[SymbolId]> {
        let WitnessedDemand { meeting, expression, .. } = &self.reasons[reason];
        let find = || match (*meeting)? {
            (Order::Scan, meeting) => self.sound.witness(meeting),
            (Order::Strongest, meeting) => self.intended.witness(meeting),
        };
        expression.get_or_init(find).as_deref()
    }

    /// The weakest guards that also meet the reasons from `first` on, or the reason in the way.
    fn raise(&self, first: usize, may_add_sections: bool) -> Result<Guards, usize> {
        let (table, mut guards) = (self.table, self.guards.clone());
        // In order of arrival, so that the obstacle is the one nearest to the hazard.
        let mut pending: std::collections::VecDeque<usize> = (first..self.reasons.len()).collect();
        while let Some(reason) = pending.pop_front() {
            let level = |pair| guards.level(table, pair);
            let demand = self.reasons[reason].demand;
            let is_broken = match demand {
                Demand::Holds { holder, rival } => level(holder).loses_to(level(rival), table),
                Demand::Yields { pair, side: LEFT, to } => to.loses_to(level(pair), table),
                Demand::Yields { pair, to, .. } => !level(pair).loses_to(to, table),
            };
            if !is_broken || self.expression(reason).is_none() {
                continue;
            }
            match demand {
                Demand::Holds { holder, rival } if can_guard(table, holder) => {
                    guards.0.insert(holder, level(rival).least_to_hold(table, may_add_sections));
                    pending.extend(self.watchers.get(&holder).into_iter().flatten());
                }
                _ => return Err(reason),
            }
        }
        Ok(guards)
    }

    fn obstacle(&self, first: usize, blocker: usize) -> Obstacle {
        let name = |[left, right]: CategoryPair| self.table.pair_name(left, right);
        match self.reasons[blocker].demand {
            demand if self.expression(blocker).is_some_and(<[_]>::is_empty) => {
                Obstacle::Unproved { guard: name(demand.watched()) }
            }
            _ if blocker < first => {
                let [breaks, _] = self.alphabet.spell(self.expression(blocker).unwrap_or_default());
                Obstacle::Breaks { guard: name(self.reasons[blocker].demand.watched()), breaks }
            }
            Demand::Holds { holder, .. } => Obstacle::TooWeak { bond: name(holder) },
            Demand::Yields { pair, .. } => Obstacle::TooStrong { bond: name(pair) },
        }
    }
}

/// To move a real bond would be to change the language.
fn can_guard(table: &Table, [left, right]: CategoryPair) -> bool {
    table.cell(left, right).is_none_or(|cell| table.is_error(cell.result))
}

/// What it takes for the scan to build a tree.
fn scan_demands(table: &Table, tree: &Tree) -> Vec<Demand> {
    let mut demands = Vec::new();
    // For each node, its summary and the marks at each edge.
    let mut nodes: Vec<(Summary, [Vec<HeldStay>; 2])> = Vec::new();
    for id in tree.ids() {
        let mut node = (Summary::of_leaf(tree[id].category, Order::Scan), Default::default());
        if let NodeKind::Bond { left, right, .. } = tree[id].kind {
            let summaries = [left, right].map(|child| nodes[child.index()].0);
            let [[mut lefts, befores], [afters, mut rights]] =
                [left, right].map(|child| std::mem::take(&mut nodes[child.index()].1));
            let ends = [
                HeldStay::last(table, summaries[LEFT], RIGHT),
                HeldStay::last(table, summaries[RIGHT], LEFT),
            ];
            let waits = befores.into_iter().map(|before| [before, ends[RIGHT]]);
            let binds = afters.into_iter().map(|after| [ends[LEFT], after]);
            demands.extend(waits.chain(binds).filter_map(|marks| Demand::of(Order::Scan, marks)));
            if let Some((parent, new)) = HeldStay::of_bond(table, summaries) {
                lefts.push(new[LEFT]);
                rights.push(new[RIGHT]);
                node = (parent, [lefts, rights]);
            }
        }
        nodes.push(node);
    }
    demands
}
