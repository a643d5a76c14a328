//! Strategies for [`proptest`]: random tables, and the well-formed expressions of a table.
//!
//! ```
//! use gerth::proptest::prelude::*;
//! use gerth::{Table, strategy};
//!
//! proptest!(ProptestConfig::with_cases(20), |(table in strategy::tables())| {
//!     let reloaded: Table = table.text().parse()?;
//!     prop_assert_eq!(reloaded.cells(), table.cells());
//! });
//! ```

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use proptest::collection::vec;
use proptest::prelude::{Rng, Strategy, any};
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::TestRunner;

use super::{Node, Order, Table, Token, Tree};
use crate::lab::{Generator, Grammar, MAX_SIZE};

/// Random tables of up to six categories, `A` to `F`, whose tokens are `a` to `f`, in either order.
///
/// A failing table shrinks to one with fewer bonds, categories and strengths.
pub fn tables() -> impl Strategy<Value = Table> + Clone {
    const NAMES: [&str; 6] = ["A", "B", "C", "D", "E", "F"];
    const STRENGTHS: u32 = 5;
    let category = || 0..NAMES.len();
    let bonds = vec((category(), category(), category(), 0..STRENGTHS, any::<bool>()), 0..16);
    (1..=NAMES.len(), bonds, any::<bool>()).prop_map(|(count, bonds, is_strongest)| {
        let names = &NAMES[..count];
        let order = if is_strongest { Order::Strongest } else { Order::Scan };
        let mut table = Table::builder().order(order);
        for name in names {
            table = table.category(name, &[&name.to_lowercase()]);
        }
        let by_pair = bonds.into_iter().map(|(left, right, result, strength, is_right)| {
            ((left % count, right % count), (result % count, strength, is_right))
        });
        let mut sides = BTreeMap::new();
        for ((left, right), (result, strength, is_right)) in BTreeMap::from_iter(by_pair) {
            table = table.bond(strength, names[left], names[right], names[result]);
            if *sides.entry(strength).or_insert(is_right) {
                table = table.associate_right(strength);
            }
        }
        table.build().expect("the names are plain, and no pair has two bonds")
    })
}

/// Random expressions that a table accepts in its own order, of so many tokens, up to 1,000.
///
/// A failing expression shrinks to shorter ones that the table accepts too, even below the least
/// size. If the table has no expression of any of the sizes, the test is aborted.
///
/// ```
/// use gerth::proptest::test_runner::{TestError, TestRunner};
/// use gerth::proptest::prop_assert;
///
/// let table = gerth::Table::load("teaching")?;
/// let expressions = gerth::strategy::expressions(&table, 10..=20);
/// // This is false, and the smallest expression that shows it has two tokens.
/// let outcome = TestRunner::deterministic().run(&expressions, |tokens| {
///     prop_assert!(tokens.windows(2).all(|pair| pair[1].category() != Some("MOP")));
///     Ok(())
/// });
/// assert!(matches!(outcome, Err(TestError::Fail(_, tokens)) if tokens.len() == 2));
/// # Ok::<(), gerth::Error>(())
/// ```
pub fn expressions(
    table: &Table,
    sizes: RangeInclusive<usize>,
) -> impl Strategy<Value = Vec<Token>> + Clone + use<> {
    let sizes = (*sizes.start()).max(1)..(*sizes.end()).min(MAX_SIZE.into()) + 1;
    Expressions { table: table.clone(), sizes }
}

#[derive(Clone, Debug)]
struct Expressions {
    table: Table,
    sizes: Range<usize>,
}

impl Strategy for Expressions {
    type Tree = Shrinking;
    type Value = Vec<Token>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let (table, seed) = (&self.table, runner.rng().next_u64());
        let grammar = Grammar::new("", &table.0);
        let mut generator = Generator::new(&grammar, table.0.order(), seed).uncounted();
        let mut sizes: Vec<usize> = self.sizes.clone().collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut sizes);
        let accepted = |size| {
            let tokens = table.tokens(&generator.text(None, size).ok()?).ok()?;
            table.reduce(&tokens, table.order()).is_ok().then_some(tokens)
        };
        let tokens = sizes.into_iter().find_map(accepted);
        let tokens = tokens.ok_or("the table has no expression of any of these sizes")?;
        let untried = Vec::new().into_iter();
        Ok(Shrinking { table: table.clone(), current: tokens.clone(), failing: tokens, untried })
    }
}

/// Tries each smaller expression in turn, and starts again from any that still fails.
struct Shrinking {
    table: Table,
    failing: Vec<Token>,
    current: Vec<Token>,
    untried: std::vec::IntoIter<Edit>,
}

/// Tokens to put in place of a stretch of the failing expression.
struct Edit {
    stretch: Range<usize>,
    replacement: Rc<[Token]>,
}

impl Shrinking {
    /// Each node by itself; each in place of its parent or grandparent; and each replaced by the first
    /// token of its category. The shortest results come first.
    fn edits(&self, tree: &Tree) -> Vec<Edit> {
        let firsts: BTreeMap<String, Rc<[Token]>> = (self.table.categories().into_iter())
            .filter_map(|it| {
                Some((it.name.clone(), [Token::new(it.name, it.tokens.first()?)].into()))
            })
            .collect();
        let whole = 0..self.failing.len();
        let (mut edits, mut pending) = (Vec::new(), vec![(tree.root(), [None::<Node>; 2])]);
        while let Some((node, elders)) = pending.pop() {
            let own: Rc<[Token]> = self.failing[node.tokens()].into();
            let places = elders.into_iter().flatten().map(Node::tokens).chain([whole.clone()]);
            edits.extend(places.map(|stretch| Edit { stretch, replacement: own.clone() }));
            let first = firsts.get(node.category()).cloned();
            edits.extend(first.map(|replacement| Edit { stretch: node.tokens(), replacement }));
            pending.extend(node.children().map(|child| (child, [Some(node), elders[0]])));
        }
        edits.retain(|edit| self.failing[edit.stretch.clone()] != *edit.replacement);
        edits.sort_by_key(|edit| whole.len() + edit.replacement.len() - edit.stretch.len());
        edits
    }

    fn try_next(&mut self) -> bool {
        let Shrinking { table, failing, untried, .. } = self;
        let next = untried.find_map(|Edit { stretch, replacement }| {
            let row = [&failing[..stretch.start], &replacement, &failing[stretch.end..]].concat();
            table.reduce(&row, table.order()).is_ok().then_some(row)
        });
        let has_next = next.is_some();
        self.current = next.unwrap_or_else(|| self.failing.clone());
        has_next
    }
}

impl ValueTree for Shrinking {
    type Value = Vec<Token>;

    fn current(&self) -> Vec<Token> {
        self.current.clone()
    }

    fn simplify(&mut self) -> bool {
        self.failing = self.current.clone();
        let tree = self.table.reduce(&self.failing, self.table.order());
        self.untried = tree.map(|tree| self.edits(&tree)).unwrap_or_default().into_iter();
        self.try_next()
    }

    fn complicate(&mut self) -> bool {
        self.try_next()
    }
}
