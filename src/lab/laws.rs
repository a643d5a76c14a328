//! What is claimed of a parse: laws that every table obeys, and properties that a table may lack.

use std::rc::Rc;

use super::generate::Expression;
use super::grammar::{Shape, extents, shape, unspelled};
use super::model::Run;
use crate::reduce::{Order, TokenClass, reduce, reduce_fragment};
use crate::source::Source;
use crate::table::{BracketId, Category, Table};
use crate::tree::{NodeId, NodeKind, Tree};

/// A claim about every row of tokens.
pub(super) struct Claim {
    pub name: &'static str,
    pub statement: &'static str,
    pub test: fn(&Table, &[TokenClass]) -> Verdict,
}

pub(super) enum Verdict {
    /// The claim says nothing about this row, as when it does not parse.
    Moot,
    Holds,
    /// With the two expressions, each in its order, that should have had one tree.
    Fails(Box<[(Expression, Order); 2]>),
}

pub(super) const LAWS: [Claim; 4] = [
    Claim {
        name: "leaves",
        statement: "the leaves are the tokens, in order",
        test: leaves_are_the_tokens,
    },
    Claim {
        name: "licensed",
        statement: "each node is licensed by a cell or a bracket rule",
        test: nodes_are_licensed,
    },
    Claim {
        name: "model",
        statement: "each order agrees with a naive model of it",
        test: orders_match_their_models,
    },
    Claim {
        name: "parenthesised",
        statement: "a fully parenthesised tree parses back to itself",
        test: full_parentheses_keep_the_tree,
    },
];

pub(super) const PROPERTIES: [Claim; 3] = [
    Claim { name: "orders-agree", statement: "the two orders agree", test: orders_agree },
    Claim {
        name: "subtrees",
        statement: "parenthesising a subtree changes nothing",
        test: one_parenthesis_changes_nothing,
    },
    Claim {
        name: "round-trip",
        statement: "a generated tree, with parentheses only around its weaker bonds, parses back to itself",
        test: strengths_place_the_parentheses,
    },
];

const ORDERS: [Order; 2] = [Order::Scan, Order::Strongest];

/// The one law that is about no expression.
pub(super) fn loads_back_equal(table: &Table) -> bool {
    let printed = table.to_string();
    let same_cells = |loaded: &Table| {
        let entry = |(left, right, cell): (_, _, crate::table::Cell)| {
            (left, right, cell.strength, cell.result)
        };
        loaded.cells().map(entry).eq(table.cells().map(entry))
    };
    Table::load(&Rc::new(Source::new("", &printed)))
        .is_ok_and(|loaded| same_cells(&loaded) && loaded.to_string() == printed)
}

fn accepted(table: &Table, row: &[TokenClass], order: Order) -> Option<Tree> {
    reduce(table, &unspelled(row), order).ok().filter(|tree| tree.error_node(table).is_none())
}

fn in_both_orders(row: &[TokenClass]) -> Verdict {
    Verdict::Fails(Box::new(ORDERS.map(|order| (row.to_vec(), order))))
}

/// Tests the tree of each order that gives one.
fn of_each_tree(table: &Table, row: &[TokenClass], holds: impl Fn(&Tree) -> bool) -> Verdict {
    let trees: Vec<Tree> = ORDERS
        .iter()
        .filter_map(|&order| reduce_fragment(table, &unspelled(row), order).ok())
        .collect();
    match trees.iter().all(holds) {
        true if trees.is_empty() => Verdict::Moot,
        true => Verdict::Holds,
        false => in_both_orders(row),
    }
}

fn leaves_are_the_tokens(table: &Table, row: &[TokenClass]) -> Verdict {
    of_each_tree(table, row, |tree| {
        extents(tree).is_some_and(|extents| extents[tree.root().index()] == (0..row.len()))
    })
}

fn nodes_are_licensed(table: &Table, row: &[TokenClass]) -> Verdict {
    of_each_tree(table, row, |tree| {
        tree.ids().all(|id| match tree[id].kind {
            NodeKind::Leaf { token } => row[token as usize] == TokenClass::Item(tree[id].category),
            NodeKind::Bond { left, right, rule } => table
                .cell(tree[left].category, tree[right].category)
                .is_some_and(|cell| (cell.result, cell.rule) == (tree[id].category, rule)),
            NodeKind::Bracket { bracket, open, inner, .. } => {
                row[open as usize] == TokenClass::Open(bracket)
                    && table.enclose(bracket, tree.category_of(inner)) == Some(tree[id].category)
            }
        })
    })
}

fn orders_match_their_models(table: &Table, row: &[TokenClass]) -> Verdict {
    let matches = |order| {
        let real = reduce_fragment(table, &unspelled(row), order).ok();
        real.map(|tree| (tree[tree.root()].category, shape(&tree))) == modelled(table, row, order)
    };
    if ORDERS.into_iter().all(matches) { Verdict::Holds } else { in_both_orders(row) }
}

/// Reduces by the model, one pair of brackets at a time.
fn modelled(table: &Table, row: &[TokenClass], order: Order) -> Option<(Category, Shape)> {
    let mut items: Vec<(Category, Shape)> = Vec::new();
    let mut open: Vec<(BracketId, usize)> = Vec::new();
    for &class in row {
        match class {
            TokenClass::Item(category) => items.push((category, vec![0])),
            TokenClass::Open(bracket) => open.push((bracket, items.len())),
            TokenClass::Close(closer) => {
                let (bracket, start) = open
                    .pop()
                    .filter(|&(bracket, _)| table[bracket].close == table[closer].close)?;
                items.push(match items.len() - start {
                    0 => (table.enclose(bracket, None)?, vec![0]),
                    _ => {
                        let (category, shape) = modelled_row(table, &items[start..], order)?;
                        (table.enclose(bracket, Some(category))?, [shape, vec![1]].concat())
                    }
                });
                items.drain(start..items.len() - 1);
            }
        }
    }
    open.is_empty().then(|| modelled_row(table, &items, order))?
}

fn modelled_row(
    table: &Table,
    items: &[(Category, Shape)],
    order: Order,
) -> Option<(Category, Shape)> {
    let (categories, mut shapes): (Vec<Category>, Vec<Shape>) = items.iter().cloned().unzip();
    let mut run = Run::default();
    run.reduce(table, order, &categories);
    for bind in &run.binds {
        let right = std::mem::take(&mut shapes[bind.right.start as usize]);
        shapes[bind.left.start as usize].extend(right.into_iter().chain([2]));
    }
    (run.row.len() == 1).then(|| (run.row[0].category, shapes.swap_remove(0)))
}

fn orders_agree(table: &Table, row: &[TokenClass]) -> Verdict {
    match ORDERS.map(|order| accepted(table, row, order).as_ref().map(shape)) {
        [None, None] => Verdict::Moot,
        [scan, strongest] if scan == strongest => Verdict::Holds,
        _ => in_both_orders(row),
    }
}

/// An accepted tree, to be written again with other parentheses.
struct Rewriting<'a> {
    table: &'a Table,
    row: &'a [TokenClass],
    tree: Tree,
    round: BracketId,
}

impl<'a> Rewriting<'a> {
    fn new(table: &'a Table, row: &'a [TokenClass]) -> Option<Self> {
        Some(Rewriting {
            table,
            row,
            tree: accepted(table, row, table.order())?,
            round: table.bracket("(")?,
        })
    }

    /// Whether parentheses around a node leave its category as it is.
    fn can_enclose(&self, id: NodeId) -> bool {
        let category = Some(self.tree[id].category);
        self.table.enclose(self.round, category) == category
    }

    /// The content of parentheses that only group.
    fn grouped(&self, tree: &Tree, id: NodeId) -> Option<NodeId> {
        match tree[id].kind {
            NodeKind::Bracket { bracket, inner, .. } if bracket == self.round => {
                inner.filter(|&inner| tree[inner].category == tree[id].category)
            }
            _ => None,
        }
    }

    fn bare_shape(&self, tree: &Tree) -> Shape {
        tree.post_order()
            .filter(|&id| self.grouped(tree, id).is_none())
            .map(|id| tree[id].children().count() as u8)
            .collect()
    }

    fn bonds(&self) -> impl Iterator<Item = NodeId> {
        self.tree.ids().filter(|&id| matches!(self.tree[id].kind, NodeKind::Bond { .. }))
    }

    /// The row with parentheses around some nodes, and with or without those that it had for
    /// grouping.
    fn write(&self, enclosed: &[NodeId], keeps_own: bool) -> Expression {
        let mut texts: Vec<Expression> = Vec::new();
        for id in self.tree.ids() {
            let mut text: Expression = self.tree[id]
                .children()
                .flat_map(|child| std::mem::take(&mut texts[child.index()]))
                .collect();
            let mut enclose = |open, close| text = [&[open], &text[..], &[close]].concat();
            if let NodeKind::Bracket { open, close, .. } = self.tree[id].kind
                && (keeps_own || self.grouped(&self.tree, id).is_none())
            {
                enclose(self.row[open as usize], self.row[close as usize]);
            }
            if enclosed.contains(&id) {
                enclose(TokenClass::Open(self.round), TokenClass::Close(self.round));
            }
            if let NodeKind::Leaf { token } = self.tree[id].kind {
                text.push(self.row[token as usize]);
            }
            texts.push(text);
        }
        texts.pop().unwrap_or_default()
    }

    fn compare(&self, rewritten: Expression, order: Order) -> Verdict {
        if accepted(self.table, &rewritten, order)
            .is_some_and(|tree| self.bare_shape(&tree) == self.bare_shape(&self.tree))
        {
            return Verdict::Holds;
        }
        Verdict::Fails(Box::new([(self.row.to_vec(), self.table.order()), (rewritten, order)]))
    }

    /// The bonds that would lose an item to their parent's bond, going by strengths alone.
    fn weaker_bonds(&self) -> Vec<NodeId> {
        let strength = |id: NodeId| match self.tree[id].kind {
            NodeKind::Bond { left, right, .. } => {
                Some(self.table.strength(self.tree[left].category, self.tree[right].category))
            }
            _ => None,
        };
        let mut weaker = Vec::new();
        for parent in self.bonds() {
            for (position, child) in self.tree[parent].children().enumerate() {
                let child = std::iter::successors(Some(child), |&id| self.grouped(&self.tree, id))
                    .last()
                    .unwrap_or(child);
                let loses = |(own, parent)| {
                    if position == 0 {
                        self.table.right_wins(own, parent)
                    } else {
                        !self.table.right_wins(parent, own)
                    }
                };
                weaker.extend(
                    strength(child).zip(strength(parent)).is_some_and(loses).then_some(child),
                );
            }
        }
        weaker
    }
}

fn first_failure(verdicts: impl Iterator<Item = Verdict>) -> Verdict {
    verdicts
        .reduce(|first, next| if matches!(first, Verdict::Fails(_)) { first } else { next })
        .unwrap_or(Verdict::Moot)
}

fn full_parentheses_keep_the_tree(table: &Table, row: &[TokenClass]) -> Verdict {
    let Some(rewriting) = Rewriting::new(table, row) else {
        return Verdict::Moot;
    };
    let bonds: Vec<NodeId> = rewriting.bonds().collect();
    if !bonds.iter().all(|&id| rewriting.can_enclose(id)) {
        return Verdict::Moot;
    }
    first_failure(
        ORDERS.into_iter().map(|order| rewriting.compare(rewriting.write(&bonds, true), order)),
    )
}

fn one_parenthesis_changes_nothing(table: &Table, row: &[TokenClass]) -> Verdict {
    let Some(rewriting) = Rewriting::new(table, row) else {
        return Verdict::Moot;
    };
    let subtrees = rewriting.bonds().filter(|&id| rewriting.can_enclose(id));
    first_failure(subtrees.map(|id| rewriting.compare(rewriting.write(&[id], true), table.order())))
}

fn strengths_place_the_parentheses(table: &Table, row: &[TokenClass]) -> Verdict {
    let Some(rewriting) = Rewriting::new(table, row) else {
        return Verdict::Moot;
    };
    let weaker = rewriting.weaker_bonds();
    if !weaker.iter().all(|&id| rewriting.can_enclose(id)) {
        return Verdict::Moot;
    }
    rewriting.compare(rewriting.write(&weaker, false), table.order())
}
