//! The fewest parentheses with which a new table builds an old tree.
//!
//! From the leaves up, each node gets every state that the new table's automaton can give it, with
//! the cheapest parentheses that lead there. A node in parentheses is a leaf to its neighbours.

use super::statement::Parse;
use crate::lab::automaton::{Outline, Stepper};
use crate::reduce::TokenClass;
use crate::source::Span;
use crate::table::Table;
use crate::tree::{NodeId, NodeKind};

/// Actions whose node is a whole value wherever it stands, so that parentheses change nothing.
const WHOLE: &str = "after apply array-fork atop axis call cap choose dyad field fork hook index left \
    left-argument member modify outer pipe prefix prefix-modify suffix";

/// Actions whose node is half of its parent's work.
const HALF: &str = "arm attach bind bind-right body condition dot else flip inner item key operand target \
    test then updater value";

/// Actions that take apart the node on their right, as `x f y` does `f y`.
const COMPLETIONS: &str = "cap dyad fork left left-argument";

/// As a statement, an assignment shows no value and ends no function. In parentheses it may.
const ASSIGNMENTS: &str = "assign assign-right define update";

/// One way to reach a state.
#[derive(Clone, Copy)]
struct Route {
    state: Outline,
    /// The pairs of parentheses, and then the length of text in them, which settles ties.
    cost: (usize, usize),
    /// The way that each child is reached.
    parts: [usize; 2],
    is_enclosed: bool,
}

pub(super) struct Mender<'m, 'a> {
    pub old: &'m Parse<'m>,
    pub table: &'a Table,
    pub stepper: &'m mut Stepper<'a>,
    pub has_actions: bool,
}

impl Mender<'_, '_> {
    /// The stretches of text to put in parentheses, given the class of each token in the new table.
    pub(super) fn mend(&mut self, classes: &[Option<TokenClass>]) -> Option<Vec<Span>> {
        let tree = self.old.tree();
        let mut parents = vec![None; tree.ids().len()];
        for node in tree.ids() {
            tree[node].children().for_each(|child| parents[child.index()] = Some(node));
        }
        let mut ways: Vec<Vec<Route>> = Vec::new();
        for node in tree.ids() {
            let mut own = self.bare(node, &ways, classes)?;
            if self.may_enclose(node, &parents) {
                self.enclose(&mut own, tree[node].span);
            }
            ways.push(own);
        }
        let root = tree.root();
        let name = self.old.table.category_name(tree[root].category);
        let category = |way: &Route| self.stepper.category(way.state);
        let ends = ways[root.index()]
            .iter()
            .filter(|way| !self.old.is_line || self.table.is_goal(category(way)));
        let best =
            ends.min_by_key(|way| (way.cost, self.table.category_name(category(way)) != name))?;
        let (mut enclosed, mut pending) = (Vec::new(), vec![(root, *best)]);
        while let Some((node, way)) = pending.pop() {
            enclosed.extend(way.is_enclosed.then_some(tree[node].span));
            let parts = tree[node].children().zip(way.parts);
            pending.extend(parts.map(|(child, part)| (child, ways[child.index()][part])));
        }
        Some(enclosed)
    }

    /// The ways to a node that is not itself in new parentheses.
    fn bare(
        &mut self,
        node: NodeId,
        ways: &[Vec<Route>],
        classes: &[Option<TokenClass>],
    ) -> Option<Vec<Route>> {
        let (mut own, table, old) = (Vec::new(), self.table, self.old);
        let has_actions = self.has_actions;
        let is_meant = |action: Option<&str>| {
            !has_actions || action.filter(|&action| action != "group") == old.action(node)
        };
        let mut add = |state: Option<Outline>, cost, parts| {
            state.into_iter().for_each(|state| {
                offer(&mut own, Route { state, cost, parts, is_enclosed: false })
            });
        };
        match old.tree()[node].kind {
            NodeKind::Leaf { token } => {
                let TokenClass::Item(category) = classes[token as usize]? else {
                    return None;
                };
                add(self.stepper.leaf(category), (0, 0), [0, 0]);
            }
            NodeKind::Bracket { open, inner, .. } => {
                let TokenClass::Open(bracket) = classes[open as usize]? else {
                    return None;
                };
                let contents: Vec<_> = match inner {
                    Some(inner) => ways[inner.index()]
                        .iter()
                        .map(|way| (Some(self.stepper.category(way.state)), way.cost))
                        .collect(),
                    None => vec![(None, (0, 0))],
                };
                for (part, (content, cost)) in contents.into_iter().enumerate() {
                    let category = table
                        .enclose(bracket, content)
                        .filter(|_| is_meant(table.content_action(bracket, content)));
                    add(category.and_then(|category| self.stepper.leaf(category)), cost, [part, 0]);
                }
            }
            NodeKind::Bond { left, right, .. } => {
                for (first, one) in ways[left.index()].iter().enumerate() {
                    for (second, other) in ways[right.index()].iter().enumerate() {
                        let cell = table.cell(
                            self.stepper.category(one.state),
                            self.stepper.category(other.state),
                        );
                        if cell.is_some_and(|cell| is_meant(table.action(cell.rule))) {
                            let cost = (one.cost.0 + other.cost.0, one.cost.1 + other.cost.1);
                            add(self.stepper.join(one.state, other.state), cost, [first, second]);
                        }
                    }
                }
            }
        }
        (!own.is_empty()).then_some(own)
    }

    fn enclose(&mut self, ways: &mut Vec<Route>, span: Span) {
        let Some(round) = self.table.bracket("(") else { return };
        for way in ways.clone() {
            let content = Some(self.stepper.category(way.state));
            if matches!(self.table.content_action(round, content), None | Some("group"))
                && let Some(category) = self.table.enclose(round, content)
                && let Some(state) = self.stepper.leaf(category)
            {
                let cost = (way.cost.0 + 1, way.cost.1 + span.range().len());
                offer(ways, Route { state, cost, is_enclosed: true, ..way });
            }
        }
    }

    /// Whether parentheses around a node would leave the meaning of the tree as it is.
    ///
    /// Some actions gather a whole spine, so that `a b c` is a strand of three and `(a b) c` one of
    /// two. An action that is not known here is taken to be one of those.
    fn may_enclose(&self, node: NodeId, parents: &[Option<NodeId>]) -> bool {
        let Some(parent) = parents[node.index()] else { return false };
        let is_among = |node, actions: &str| {
            self.old
                .action(node)
                .is_some_and(|action| actions.split(' ').any(|known| known == action))
        };
        let is_bond = matches!(self.old.tree()[node].kind, NodeKind::Bond { .. });
        if is_among(parent, COMPLETIONS) && self.old.tree()[parent].children().nth(1) == Some(node)
        {
            return false;
        }
        let Some(action) = self.old.action(node).filter(|_| is_bond && !is_among(node, WHOLE))
        else {
            return true;
        };
        if is_among(node, ASSIGNMENTS) {
            return is_among(parent, WHOLE)
                || is_among(parent, ASSIGNMENTS)
                || is_among(parent, "value");
        }
        let whole = if is_among(parent, HALF) { parents[parent.index()] } else { Some(parent) };
        !is_among(node, HALF) && whole.is_none_or(|whole| self.old.action(whole) != Some(action))
    }
}

fn offer(ways: &mut Vec<Route>, way: Route) {
    match ways.iter_mut().find(|known| known.state == way.state) {
        Some(known) if way.cost < known.cost => *known = way,
        Some(_) => {}
        None => ways.push(way),
    }
}
