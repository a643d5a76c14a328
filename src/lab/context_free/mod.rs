//! Context-free grammars in a normal form, with the means to list, draw and parse their sentences.
//!
//! A grammar that someone wrote in EBNF becomes one of these. So do a table's bonds, if their
//! strengths are ignored: that grammar has every expression that the table accepts, and more.

mod chart;
mod lengthener;
mod sample;

use std::ops::Range;

pub(super) use chart::{Chart, Derivation};
pub(super) use lengthener::Lengthener;
pub(super) use sample::{LONGEST, Sampler};

use crate::table::{Category, Table};

/// A terminal. What it stands for is the caller's business.
pub(crate) type Letter = u16;
pub(super) type Nonterminal = usize;

/// The right side of a rule. None is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum RightHandSide {
    Letter(Letter),
    Unit(Nonterminal),
    Pair(Nonterminal, Nonterminal),
}

#[derive(Default)]
pub(super) struct Rules {
    /// The alternatives of each nonterminal.
    pub bodies: Vec<Vec<RightHandSide>>,
    pub start: Nonterminal,
}

/// The rules by what they consume, for working from the letters up.
struct Uses {
    of_letter: Vec<Vec<Nonterminal>>,
    as_unit: Vec<Vec<Nonterminal>>,
    /// For the left of a pair, the right and what the two make.
    on_left: Vec<Vec<(Nonterminal, Nonterminal)>>,
}

impl Rules {
    /// The grammar of some bonds, each a left, a right and a result. A category is the nonterminal
    /// of the same number, and has the letters that `items` gives it.
    pub(super) fn of_bonds(
        table: &Table,
        bonds: impl IntoIterator<Item = (Category, Category, Category)>,
        items: impl IntoIterator<Item = (Letter, Category)>,
    ) -> Rules {
        let mut rules = Rules { bodies: vec![Vec::new(); table.categories().len()], start: 0 };
        for (left, right, result) in bonds.into_iter().filter(|bond| !table.is_error(bond.2)) {
            rules.bodies[result.index()].push(RightHandSide::Pair(left.index(), right.index()));
        }
        for (letter, category) in items.into_iter().filter(|item| !table.is_error(item.1)) {
            rules.bodies[category.index()].push(RightHandSide::Letter(letter));
        }
        let goals = table.categories().filter(|&category| table.is_goal(category));
        rules.start = rules.add(goals.map(|goal| RightHandSide::Unit(goal.index())).collect());
        rules
    }

    pub(super) fn add(&mut self, bodies: Vec<RightHandSide>) -> Nonterminal {
        self.bodies.push(bodies);
        self.bodies.len() - 1
    }

    /// Takes account of nonterminals that also derive nothing, by letting each pair do without them.
    pub(super) fn allow_empty(&mut self, mut empty: Vec<Nonterminal>) {
        let mut as_unit = self.uses().as_unit;
        // For each nonterminal, the others that it is paired with, and what the two make.
        let mut partners = vec![Vec::new(); self.bodies.len()];
        for (head, bodies) in self.bodies.iter().enumerate() {
            for body in bodies {
                if let RightHandSide::Pair(left, right) = *body {
                    partners[left].push((right, head));
                    partners[right].push((left, head));
                }
            }
        }
        let mut is_empty = vec![false; self.bodies.len()];
        while let Some(next) = empty.pop() {
            is_empty[next] = true;
            empty.append(&mut as_unit[next]);
            for (partner, head) in std::mem::take(&mut partners[next]) {
                self.bodies[head].push(RightHandSide::Unit(partner));
                empty.extend(is_empty[partner].then_some(head));
            }
        }
    }

    fn uses(&self) -> Uses {
        let count = self.bodies.len();
        let (as_unit, on_left) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut uses = Uses { of_letter: Vec::new(), as_unit, on_left };
        for (head, bodies) in self.bodies.iter().enumerate() {
            for body in bodies {
                match *body {
                    RightHandSide::Letter(letter) => {
                        let letter = usize::from(letter);
                        uses.of_letter.resize(uses.of_letter.len().max(letter + 1), Vec::new());
                        uses.of_letter[letter].push(head);
                    }
                    RightHandSide::Unit(only) => uses.as_unit[only].push(head),
                    RightHandSide::Pair(left, right) => uses.on_left[left].push((right, head)),
                }
            }
        }
        uses
    }
}

/// Whether two stretches overlap with neither inside the other, so that no tree has both.
pub(super) fn cross(one: &Range<usize>, other: &Range<usize>) -> bool {
    let (first, second) = if one.start < other.start { (one, other) } else { (other, one) };
    first.start < second.start && second.start < first.end && first.end < second.end
}
