//! What an example teaches about a draft that fails it.
//!
//! Under the scan a tree forces every decision, so it teaches all that it has to teach at once, as
//! plain facts. Any other example teaches that one of several facts must hold, and has more to
//! teach if the next draft fails it in another way.

use super::draft::{Draft, DraftCell, Fact, TableQuery};
use super::example::{Example, Forest, Wish};
use super::trial::{Trial, strongest};
use crate::reduce::Order;
use crate::table::Table;

/// Facts of which every table that meets the example has at least one.
pub(super) type Lesson = Vec<Fact>;

/// Lessons, among them one that the draft goes against, or none if the draft meets the example.
pub(super) fn lessons(
    example: &Example,
    table: &Table,
    draft: &Draft,
    order: Order,
) -> Vec<Lesson> {
    let trial = |required| Trial::run(table, draft, order, &example.tokens, required);
    let wrong = match &example.wish {
        Wish::Grouping(groups) => {
            Some(trial(groups)).filter(|trial| !trial.is_accepted).map(|trial| trial.facts)
        }
        Wish::Refusal => {
            Some(trial(&[])).filter(|trial| trial.is_accepted).map(|trial| trial.facts)
        }
        Wish::Drawing(forest) => {
            let demands = forest.demands(order);
            if !demands.iter().all(|&fact| draft.has(fact)) {
                return distinct(demands).into_iter().map(|fact| vec![fact]).collect();
            }
            let mut rows = forest.rows.iter().filter(|_| order == Order::Strongest);
            rows.find_map(|row| forest.theft(row.clone(), draft))
        }
    };
    Vec::from_iter(wrong.map(|facts| distinct(facts).into_iter().map(|fact| !fact).collect()))
}

fn distinct(mut facts: Vec<Fact>) -> Vec<Fact> {
    facts.sort_unstable();
    facts.dedup();
    facts
}

/// Two neighbours, and a position that tells which of two such pairs is on the left.
#[derive(Clone, Copy)]
struct Gap {
    pair: DraftCell,
    position: usize,
}

impl Gap {
    fn goes_before(self, other: Gap) -> Fact {
        match self.position < other.position {
            true => TableQuery::RightWins(self.pair, other.pair).is(false),
            false => TableQuery::RightWins(other.pair, self.pair).is(true),
        }
    }
}

impl Forest {
    /// The facts that the drawing forces. For the scan they are also enough.
    fn demands(&self, order: Order) -> Vec<Fact> {
        let mut facts = Vec::new();
        for node in &self.nodes {
            if let Some([left, right]) = node.parts {
                let pair = self.gap(left, right).pair;
                facts.extend(
                    [TableQuery::Binds(pair), TableQuery::Yields(pair, node.category)]
                        .map(|question| question.is(true)),
                );
            }
        }
        match order {
            Order::Scan => self.rows.iter().for_each(|row| self.scan(row.clone(), &mut facts)),
            Order::Strongest => facts.extend(
                self.roots
                    .windows(2)
                    .map(|two| TableQuery::Binds(self.gap(two[0], two[1]).pair).is(false)),
            ),
        }
        facts
    }

    /// The scan never comes back to an item, so it must bind two parts of a node as they meet.
    fn scan(&self, mut ahead: Vec<usize>, facts: &mut Vec<Fact>) {
        let mut behind: Vec<usize> = Vec::new();
        while let Some(here) = ahead.pop() {
            let parent = behind.last().and_then(|&next| {
                let (pair, parent) = (self.gap(here, next).pair, self.bond_of(here, next));
                let question = match ahead.last() {
                    Some(&left) => TableQuery::RightWins(self.gap(left, here).pair, pair),
                    None => TableQuery::Binds(pair),
                };
                facts.push(question.is(parent.is_some()));
                parent
            });
            match parent {
                Some(parent) => ahead.extend(behind.pop().and(Some(parent))),
                None => behind.push(here),
            }
        }
    }

    /// Why strongest-first binds two neighbours that the drawing keeps apart, if it does.
    ///
    /// The order of all earlier steps would be a reason, but too narrow a one to learn from. Of two
    /// subtrees, the one with the weakest bond is finished last, however their steps interleave.
    /// So it is enough that each neighbour's own bond is held up by a step that is weaker than the
    /// thief, and that cannot be taken before both neighbours are finished.
    fn theft(&self, mut row: Vec<usize>, draft: &Draft) -> Option<Vec<Fact>> {
        let (left, thief) = loop {
            let pairs: Vec<DraftCell> =
                row.windows(2).map(|two| self.gap(two[0], two[1]).pair).collect();
            let best = strongest(draft, &pairs);
            pairs.get(best).filter(|&&pair| draft.level(pair) > 0)?;
            match self.bond_of(row[best], row[best + 1]) {
                Some(parent) => drop(row.splice(best..best + 2, [parent])),
                None => break (best, self.gap(row[best], row[best + 1])),
            }
        };
        let neighbours = [row[left], row[left + 1]];
        let mut facts = vec![TableQuery::Binds(thief.pair).is(true)];
        let ready = |two: &[usize]| self.bond_of(two[0], two[1]);
        let held_up = [
            row[..=left].windows(2).rev().find_map(ready),
            row[left + 1..].windows(2).find_map(ready),
        ];
        for (side, step) in held_up.into_iter().enumerate() {
            // A neighbour whose bond lies across the gap waits for the other one anyway.
            let faces_away = |&parent: &usize| {
                self.nodes[parent].parts.is_some_and(|parts| parts[1 - side] == neighbours[side])
            };
            let (Some(parent), Some(step)) =
                (self.nodes[neighbours[side]].parent.filter(faces_away), step)
            else {
                continue;
            };
            let later =
                |one: Gap, other: Gap| if draft.has(one.goes_before(other)) { other } else { one };
            let weakest = self.bonds_in(step).reduce(later)?;
            facts.extend(self.bonds_in(step).next().map(|own| thief.goes_before(own)));
            let finished =
                neighbours.into_iter().filter(|&node| step != parent || node != neighbours[side]);
            facts.extend(
                finished.flat_map(|node| self.bonds_in(node)).map(|gap| gap.goes_before(weakest)),
            );
        }
        Some(facts)
    }

    fn gap(&self, left: usize, right: usize) -> Gap {
        let (left, right) = (&self.nodes[left], &self.nodes[right]);
        Gap { pair: (left.category, right.category), position: right.tokens.start }
    }

    /// The node that two neighbours make, if they are its parts.
    fn bond_of(&self, left: usize, right: usize) -> Option<usize> {
        self.nodes[left].parent.filter(|&parent| self.nodes[right].parent == Some(parent))
    }

    /// The bonds of a subtree, its own first.
    fn bonds_in(&self, root: usize) -> impl Iterator<Item = Gap> {
        self.subtree(root)
            .filter_map(|node| self.nodes[node].parts)
            .map(|[left, right]| self.gap(left, right))
    }
}
