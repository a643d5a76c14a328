//! When a reducer builds a given tree.
//!
//! Two subtrees that it builds by themselves are also built side by side, and then joined, unless
//! an item at the right edge of the first interferes with one at the left edge of the second. Each
//! item stands at an edge for a while, until its parent is made, and that is its [`Stay`]. Two
//! stays that face each other *clash* if they overlap in time, and the pair would draw the reducer
//! away from the bond that ends the shorter. So a tree is built exactly when no two of its stays
//! clash. The orders differ only in how they tell the time.

use crate::table::{Category, Order, Strength, Table};

/// Indices into a pair: the two children of a bond, or the two edges of a tree.
pub(in crate::lab) const LEFT: usize = 0;
pub(in crate::lab) const RIGHT: usize = 1;

/// A time in a reduction. Stronger bonds come sooner, so a greater moment is an earlier one.
type Moment = u16;

const START: Moment = Moment::MAX;
const NEVER: Moment = 0;

/// As much of a subtree as decides the stays of its root and of its sibling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lab) struct Summary {
    pub category: Category,
    pace: Pace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Pace {
    /// The scan works from the right, so it sees a left neighbour only as its last leaf.
    Scan { last: Category },
    /// Strongest-first finishes a subtree when it gets down to the weakest bond in it.
    Strongest { weakest: Option<Strength> },
}

/// An item at an edge of a tree, from when it is made until its parent is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lab) struct Stay {
    pub category: Category,
    begins: Moment,
    ends: Moment,
    /// The strength that a bond with the neighbour outside must beat, to take the item away.
    pub hold: Strength,
}

impl Summary {
    pub fn of_leaf(category: Category, order: Order) -> Summary {
        let pace = match order {
            Order::Scan => Pace::Scan { last: category },
            Order::Strongest => Pace::Strongest { weakest: None },
        };
        Summary { category, pace }
    }

    /// The summary of the bond of two subtrees, and the stays of their roots at its two edges.
    /// `None` if they have no bond, or one that is an error.
    pub fn join(table: &Table, [left, right]: [Summary; 2]) -> Option<(Summary, [Stay; 2])> {
        let cell = table.cell(left.category, right.category)?;
        if table.is_error(cell.result) {
            return None;
        }
        let (pace, stays) = match [left.pace, right.pace] {
            [Pace::Strongest { weakest: first }, Pace::Strongest { weakest: second }] => {
                let weakest = [first, second].into_iter().flatten().fold(cell.strength, Ord::min);
                let stay = |side: usize, category, own, sibling| {
                    // A tree's left edge faces a tree on its left, so there it is the right one.
                    let outside = |strength| moment(table, strength, 1 - side);
                    let waits = moment(table, sibling, 1 - side) < moment(table, own, side);
                    let hold =
                        sibling.filter(|_| waits).map_or(cell.strength, |s| s.min(cell.strength));
                    Stay { category, begins: outside(own), ends: outside(Some(weakest)), hold }
                };
                let stays = [
                    stay(LEFT, left.category, first, second),
                    stay(RIGHT, right.category, second, first),
                ];
                (Pace::Strongest { weakest: Some(weakest) }, stays)
            }
            // The scan passes over an item in an instant, when the tree on its right is finished
            // and the one on its left is not begun. So such a stay overlaps only those of roots.
            _ => {
                let stay = |category, hold| Stay { category, begins: 1, ends: 1, hold };
                let from_left = table.strength(left.seen_from_right(), right.category);
                (right.pace, [stay(left.category, cell.strength), stay(right.category, from_left)])
            }
        };
        Some((Summary { category: cell.result, pace }, stays))
    }

    /// The stay at one edge that lasts until the subtree is joined to the sibling on that side.
    pub fn last_stay(self, table: &Table, edge: usize) -> Stay {
        let category = if edge == RIGHT { self.seen_from_right() } else { self.category };
        let begins = match self.pace {
            Pace::Scan { .. } => START,
            Pace::Strongest { weakest } => moment(table, weakest, 1 - edge),
        };
        Stay { category, begins, ends: NEVER, hold: 0 }
    }

    /// The category that the subtree shows to its right sibling, when that is being finished.
    pub fn seen_from_right(self) -> Category {
        match self.pace {
            Pace::Scan { last } => last,
            Pace::Strongest { .. } => self.category,
        }
    }
}

/// When strongest-first gets down to a strength, in the left or the right of two neighbours.
fn moment(table: &Table, strength: Option<Strength>, side: usize) -> Moment {
    strength.map_or(START, |strength| {
        2 * strength + Moment::from(table.associates_right(strength) == (side == RIGHT))
    })
}

/// A stay at the right edge of a tree, and one at the left edge of its right sibling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lab) struct Facing(pub [Stay; 2]);

impl Facing {
    /// Which of the two ends first, if they overlap.
    pub fn shorter(self) -> Option<usize> {
        let [left, right] = self.0;
        let overlap = left.begins > right.ends && right.begins > left.ends;
        (overlap && left.ends != right.ends).then_some(usize::from(right.ends > left.ends))
    }

    pub fn clashes(self, table: &Table) -> bool {
        let [left, right] = self.0;
        let strength = table.strength(left.category, right.category);
        match self.shorter() {
            Some(LEFT) => table.right_wins(left.hold, strength),
            Some(_) => !table.right_wins(strength, right.hold),
            None => false,
        }
    }
}
