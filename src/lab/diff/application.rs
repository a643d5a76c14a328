//! What a tree means, as far as two dialects can be compared: which function gets which arguments,
//! and which modifier which operands.
//!
//! A tree is binary, so a call with two arguments takes two bonds, and each dialect picks which
//! comes first. That choice means nothing, and here the two bonds are one term.

use crate::lab::automaton::{LEFT, RIGHT};
use crate::lab::grammar::{Construct, Contribution, Grammar};
use crate::lab::model::{Bind, ModelItem};
use crate::table::RuleId;

/// The start and the end of some items.
type Extent = (u32, u32);

fn extent(item: ModelItem) -> Extent {
    (item.start, item.end)
}

/// One application. Whatever of the whole is on either side of the head is given to it.
#[derive(Clone, Copy)]
pub(super) struct AppliedTerm {
    construct: Construct,
    whole: Extent,
    head: Extent,
    /// Whether it has only what a second bond would have supplied.
    is_half: bool,
    /// Whether it is made of two bonds.
    is_full: bool,
    pub rule: RuleId,
}

impl PartialEq for AppliedTerm {
    fn eq(&self, other: &AppliedTerm) -> bool {
        let meaning = |term: &AppliedTerm| (term.construct, term.whole, term.head, term.is_half);
        meaning(self) == meaning(other)
    }
}

/// The applications that some bonds make, the shortest first. Children come before their parents.
pub(super) fn terms(grammar: &Grammar<'_>, binds: &[Bind]) -> Vec<AppliedTerm> {
    let mut terms: Vec<AppliedTerm> = Vec::new();
    for bind in binds {
        let Some(Contribution { construct, head, is_half }) = grammar.contribution(bind.cell.rule)
        else {
            continue;
        };
        let children = [extent(bind.left), extent(bind.right)];
        let whole = (bind.left.start, bind.right.end);
        let (rule, is_full) = (bind.cell.rule, false);
        let mut term =
            AppliedTerm { construct, whole, head: children[head], is_half, is_full, rule };
        let mut take = |side: usize, is_part: &dyn Fn(&AppliedTerm) -> bool| {
            let place =
                terms.iter().position(|child| child.whole == children[side] && is_part(child));
            Some(terms.swap_remove(place?))
        };
        let completed = match construct {
            Construct::List => {
                take(LEFT, &|child| child.construct == construct);
                take(RIGHT, &|child| child.construct == construct);
                term.head = whole;
                None
            }
            Construct::Train | Construct::Hook => {
                let is_pair = |child: &AppliedTerm| {
                    matches!(child.construct, Construct::Train | Construct::Hook) && !child.is_full
                };
                let is_bound =
                    |child: &AppliedTerm| child.construct == Construct::Call && child.is_half;
                let inner = take(LEFT, &is_bound).or_else(|| take(RIGHT, &is_pair));
                inner.map(|inner| AppliedTerm { construct: Construct::Train, ..inner })
            }
            Construct::Call | Construct::Modify | Construct::Assign => take(head, &|child| {
                [construct, Construct::Assign].contains(&child.construct)
                    && !child.is_full
                    && child.is_half != is_half
            }),
        };
        terms.push(completed.map_or(term, |inner| AppliedTerm {
            whole,
            is_half: false,
            is_full: true,
            ..inner
        }));
    }
    terms.retain(|term| term.construct != Construct::Assign);
    terms.sort_by_key(|term| (term.whole.1 - term.whole.0, term.whole.0));
    terms
}

/// On each side, the shortest term that the other lacks.
pub(super) fn first_differences(
    [first, second]: &[Vec<AppliedTerm>; 2],
) -> [Option<AppliedTerm>; 2] {
    [(first, second), (second, first)]
        .map(|(own, other)| own.iter().find(|term| !other.contains(term)).copied())
}

/// Whether two functions each take two arguments, and contend for the one between them.
pub(super) fn is_precedence([first, second]: [Option<AppliedTerm>; 2]) -> bool {
    let is_infix = |term: &AppliedTerm| {
        term.construct == Construct::Call
            && term.whole.0 < term.head.0
            && term.head.1 < term.whole.1
    };
    first
        .filter(is_infix)
        .zip(second.filter(is_infix))
        .is_some_and(|(one, other)| one.head != other.head)
}

impl AppliedTerm {
    /// What it does, given the text of any extent: "calls `+` on `1` and `2`".
    pub fn describe(&self, text: impl Fn(Extent) -> String) -> String {
        let sides = [(self.whole.0, self.head.0), (self.head.1, self.whole.1)];
        let given: Vec<String> =
            sides.into_iter().filter(|side| side.0 < side.1).map(&text).collect();
        let (given, head, whole) = (given.join(" and "), text(self.head), text(self.whole));
        match self.construct {
            Construct::Call | Construct::Modify if self.is_half => {
                format!("only attaches {given} to {head}")
            }
            Construct::Call => format!("calls {head} on {given}"),
            Construct::Modify => format!("applies {head} to {given}"),
            Construct::List => format!("makes a list of {whole}"),
            Construct::Train if self.is_full => format!("makes a fork of {whole}"),
            Construct::Train => format!("makes an atop of {whole}"),
            Construct::Hook => format!("makes a hook of {whole}"),
            Construct::Assign => format!("assigns in {whole}"),
        }
    }
}
