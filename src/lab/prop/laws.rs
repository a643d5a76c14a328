//! What is claimed of a parse: laws that every table obeys, and properties that a table may lack.

use std::rc::Rc;

use crate::lab::generate::Expression;
use crate::lab::grammar::{Skeleton, extents, shape, unspelled};
use crate::lab::model::ModelRun;
use crate::reduce::{Order, TokenClass, reduce, reduce_fragment};
use crate::source::Source;
use crate::table::{BracketId, Category, Table};
use crate::tree::{NodeId, NodeKind, Tree};

/// A claim about every row of tokens. It is tested on a table [with plain
/// brackets](Table::with_plain_brackets), so that any tree of the cells can be written down.
pub(super) struct Claim {
    pub name: &'static str,
    pub statement: &'static str,
    /// Whether it is about any tree, and so about rows with plain brackets too.
    pub takes_any_tree: bool,
    pub test: fn(&Table, &[TokenClass]) -> LawVerdict,
}

pub(super) enum LawVerdict {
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
        takes_any_tree: false,
        test: leaves_are_the_tokens,
    },
    Claim {
        name: "licensed",
        statement: "each node is licensed by a cell or a bracket rule",
        takes_any_tree: false,
        test: nodes_are_licensed,
    },
    Claim {
        name: "model",
        statement: "each order agrees with a naive model of it",
        takes_any_tree: false,
        test: orders_match_their_models,
    },
    Claim {
        name: "parenthesised",
        statement: "a fully parenthesised tree parses back to itself",
        takes_any_tree: true,
        test: full_parentheses_keep_the_tree,
    },
];

pub(super) const PROPERTIES: [Claim; 4] = [
    Claim {
        name: "orders-agree",
        statement: "the two orders agree",
        takes_any_tree: false,
        test: orders_agree,
    },
    Claim {
        name: "subtrees",
        statement: "parenthesising a subtree changes nothing",
        takes_any_tree: false,
        test: one_parenthesis_changes_nothing,
    },
    Claim {
        name: "round-trip",
        statement: "a generated tree, with parentheses only around its weaker bonds, parses back to itself",
        takes_any_tree: true,
        test: strengths_place_the_parentheses,
    },
    Claim {
        name: "grouping",
        statement: "parentheses around a whole expression let a weaker bond go first",
        takes_any_tree: true,
        test: parentheses_group,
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

fn in_both_orders(row: &[TokenClass]) -> LawVerdict {
    LawVerdict::Fails(Box::new(ORDERS.map(|order| (row.to_vec(), order))))
}

/// Tests the tree of each order that gives one.
fn of_each_tree(table: &Table, row: &[TokenClass], holds: impl Fn(&Tree) -> bool) -> LawVerdict {
    let trees: Vec<Tree> = ORDERS
        .iter()
        .filter_map(|&order| reduce_fragment(table, &unspelled(row), order).ok())
        .collect();
    match trees.iter().all(holds) {
        true if trees.is_empty() => LawVerdict::Moot,
        true => LawVerdict::Holds,
        false => in_both_orders(row),
    }
}

fn leaves_are_the_tokens(table: &Table, row: &[TokenClass]) -> LawVerdict {
    of_each_tree(table, row, |tree| {
        extents(tree).is_some_and(|extents| extents[tree.root().index()] == (0..row.len()))
    })
}

fn nodes_are_licensed(table: &Table, row: &[TokenClass]) -> LawVerdict {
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

fn orders_match_their_models(table: &Table, row: &[TokenClass]) -> LawVerdict {
    let matches = |order| {
        let real = reduce_fragment(table, &unspelled(row), order).ok();
        real.map(|tree| (tree[tree.root()].category, shape(&tree))) == modelled(table, row, order)
    };
    if ORDERS.into_iter().all(matches) { LawVerdict::Holds } else { in_both_orders(row) }
}

/// Reduces by the model, one pair of brackets at a time.
fn modelled(table: &Table, row: &[TokenClass], order: Order) -> Option<(Category, Skeleton)> {
    let mut items: Vec<(Category, Skeleton)> = Vec::new();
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
    items: &[(Category, Skeleton)],
    order: Order,
) -> Option<(Category, Skeleton)> {
    let (categories, mut shapes): (Vec<Category>, Vec<Skeleton>) = items.iter().cloned().unzip();
    let mut run = ModelRun::default();
    run.reduce(table, order, &categories);
    for bind in &run.binds {
        let right = std::mem::take(&mut shapes[bind.right.start as usize]);
        shapes[bind.left.start as usize].extend(right.into_iter().chain([2]));
    }
    (run.row.len() == 1).then(|| (run.row[0].category, shapes.swap_remove(0)))
}

fn orders_agree(table: &Table, row: &[TokenClass]) -> LawVerdict {
    match ORDERS.map(|order| accepted(table, row, order).as_ref().map(shape)) {
        [None, None] => LawVerdict::Moot,
        [scan, strongest] if scan == strongest => LawVerdict::Holds,
        _ => in_both_orders(row),
    }
}

/// The brackets that [`Table::with_plain_brackets`] added.
pub(super) fn plain_brackets(table: &Table) -> Option<BracketId> {
    table.brackets().last()
}

/// The shape of a tree without those brackets that only group, as parentheses are taken to do.
fn shape_without(tree: &Tree, grouping: [Option<BracketId>; 2]) -> Skeleton {
    let only_groups = |id: NodeId| matches!(tree[id].kind, NodeKind::Bracket { bracket, inner: Some(_), .. } if grouping.contains(&Some(bracket)));
    tree.post_order()
        .filter(|&id| !only_groups(id))
        .map(|id| tree[id].children().count() as u8)
        .collect()
}

pub(super) fn bare_shape(table: &Table, tree: &Tree) -> Skeleton {
    shape_without(tree, [table.bracket("("), None])
}

/// An accepted tree that has a bond, to be written again with other parentheses.
struct Rewriting<'a> {
    table: &'a Table,
    row: &'a [TokenClass],
    tree: Tree,
    round: BracketId,
    plain: BracketId,
}

impl<'a> Rewriting<'a> {
    fn new(table: &'a Table, row: &'a [TokenClass]) -> Option<Self> {
        let tree = accepted(table, row, table.order())?;
        let (round, plain) = (table.bracket("(")?, plain_brackets(table)?);
        Some(Rewriting { table, row, tree, round, plain })
            .filter(|own| own.bonds().next().is_some())
    }

    /// Whether parentheses may hold a node, whatever category they then give it.
    fn can_enclose(&self, id: NodeId) -> bool {
        let result = self.table.enclose(self.round, Some(self.tree[id].category));
        result.is_some_and(|result| !self.table.is_error(result))
    }

    /// The content of plain brackets.
    fn grouped(&self, id: NodeId) -> Option<NodeId> {
        match self.tree[id].kind {
            NodeKind::Bracket { bracket, inner, .. } if bracket == self.plain => inner,
            _ => None,
        }
    }

    fn bare_shape(&self, tree: &Tree) -> Skeleton {
        shape_without(tree, [Some(self.round), Some(self.plain)])
    }

    fn bonds(&self) -> impl Iterator<Item = NodeId> {
        self.tree.ids().filter(|&id| matches!(self.tree[id].kind, NodeKind::Bond { .. }))
    }

    /// The row without its plain brackets, and with the given brackets around some nodes.
    fn write(&self, enclosed: &[NodeId], brackets: BracketId) -> Expression {
        let mut texts: Vec<Expression> = Vec::new();
        for id in self.tree.ids() {
            let mut text: Expression = self.tree[id]
                .children()
                .flat_map(|child| std::mem::take(&mut texts[child.index()]))
                .collect();
            let mut enclose = |open, close| text = [&[open], &text[..], &[close]].concat();
            if let NodeKind::Bracket { open, close, .. } = self.tree[id].kind
                && self.grouped(id).is_none()
            {
                enclose(self.row[open as usize], self.row[close as usize]);
            }
            if enclosed.contains(&id) {
                enclose(TokenClass::Open(brackets), TokenClass::Close(brackets));
            }
            if let NodeKind::Leaf { token } = self.tree[id].kind {
                text.push(self.row[token as usize]);
            }
            texts.push(text);
        }
        texts.pop().unwrap_or_default()
    }

    fn compare(&self, rewritten: Expression, order: Order) -> LawVerdict {
        if accepted(self.table, &rewritten, order)
            .is_some_and(|tree| self.bare_shape(&tree) == self.bare_shape(&self.tree))
        {
            return LawVerdict::Holds;
        }
        LawVerdict::Fails(Box::new([(self.row.to_vec(), self.table.order()), (rewritten, order)]))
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
                let child = std::iter::successors(Some(child), |&id| self.grouped(id))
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

fn first_failure(verdicts: impl Iterator<Item = LawVerdict>) -> LawVerdict {
    verdicts
        .reduce(|first, next| if matches!(first, LawVerdict::Fails(_)) { first } else { next })
        .unwrap_or(LawVerdict::Moot)
}

fn full_parentheses_keep_the_tree(table: &Table, row: &[TokenClass]) -> LawVerdict {
    let Some(rewriting) = Rewriting::new(table, row) else {
        return LawVerdict::Moot;
    };
    let bonds: Vec<NodeId> = rewriting.bonds().collect();
    first_failure(
        ORDERS
            .into_iter()
            .map(|order| rewriting.compare(rewriting.write(&bonds, rewriting.plain), order)),
    )
}

fn one_parenthesis_changes_nothing(table: &Table, row: &[TokenClass]) -> LawVerdict {
    let Some(rewriting) = Rewriting::new(table, row) else {
        return LawVerdict::Moot;
    };
    let subtrees = rewriting.bonds().filter(|&id| rewriting.can_enclose(id));
    first_failure(
        subtrees
            .map(|id| rewriting.compare(rewriting.write(&[id], rewriting.round), table.order())),
    )
}

fn strengths_place_the_parentheses(table: &Table, row: &[TokenClass]) -> LawVerdict {
    let Some(rewriting) = Rewriting::new(table, row) else {
        return LawVerdict::Moot;
    };
    let weaker = rewriting.weaker_bonds();
    if !weaker.iter().all(|&id| rewriting.can_enclose(id)) {
        return LawVerdict::Moot;
    }
    rewriting.compare(rewriting.write(&weaker, rewriting.round), table.order())
}

/// Parentheses that give their content a category of their own, as `E→GROUP` does, group only if
/// that category has all the bonds of the content. Plain brackets show where they should.
fn parentheses_group(table: &Table, row: &[TokenClass]) -> LawVerdict {
    let Some(rewriting) = Rewriting::new(table, row) else {
        return LawVerdict::Moot;
    };
    let weaker = rewriting.weaker_bonds();
    let is_whole =
        |&id: &NodeId| table.is_goal(rewriting.tree[id].category) && rewriting.can_enclose(id);
    let within = |brackets| rewriting.compare(rewriting.write(&weaker, brackets), table.order());
    if weaker.is_empty()
        || !weaker.iter().all(is_whole)
        || !matches!(within(rewriting.plain), LawVerdict::Holds)
    {
        return LawVerdict::Moot;
    }
    within(rewriting.round)
}
