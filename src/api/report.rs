//! The lab's questions, `check` and `diff`, and their answers.

use super::{Order, Table, Tree};
use crate::lab::{self, Effort, Grammar};

/// The options of [`Table::check`], [`Table::diff`] and [`Table::infer`]. The default is what the
/// commands do with no flags.
///
/// ```
/// use gerth::{Order, Search, Table};
///
/// let quick = Search::default().order(Order::Scan).depth(4);
/// let report = Table::load("dfns")?.check(&quick);
/// assert!(report.found.iter().any(|finding| finding.kind == "order-hazard"));
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Search {
    pub(super) order: Option<Order>,
    depth: Option<u8>,
    pub(super) effort: Option<u32>,
}

/// What `check` or `diff` found, and whether there can be more.
///
/// ```
/// use gerth::{Search, Table};
///
/// let one: Table = "A a\nF +\n\nF:A→A".parse()?;
/// let other: Table = "A a\nF +\n\n@right\nF:A→A".parse()?;
/// let report = one.diff(&other, &Search::default());
/// assert!(report.found.is_empty() && report.is_complete);
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report<T> {
    /// The findings, or the differences.
    pub found: Vec<T>,
    /// Whether expressions of every length were covered, so that finding nothing is a proof.
    pub is_complete: bool,
}

/// Something that [`Table::check`] found.
///
/// ```
/// use gerth::{Search, Table};
///
/// let table: Table = "A a b\nF +\nI [i]\nAF\n\nA:I→A\n\nA:F→AF\n\nF.AF:A→A".parse()?;
/// let hazard = table.check(&Search::default()).found.remove(0);
/// let [Some(meant), None] = hazard.trees else { panic!("the scan should refuse it") };
/// let cured = hazard.cure.unwrap();
/// assert_eq!(cured.parse(&hazard.expression.unwrap())?, meant);
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// As in the JSON of `gerth check`: `order-hazard`, for one.
    pub kind: String,
    /// An explanation for people.
    pub message: String,
    /// For an order hazard, a shortest expression that shows it.
    pub expression: Option<String>,
    /// The line of the table that it is about, counting from 1.
    pub line: Option<usize>,
    /// The trees of the expression by strongest-first and by the scan, where they accept it.
    pub trees: [Option<Tree>; 2],
    /// The table with a change that mends this finding, if one was found.
    pub cure: Option<Table>,
}

/// An expression that only one of two languages accepts, or that they group differently.
///
/// ```
/// use gerth::{Search, Table};
///
/// let left: Table = "A a\n\nA:A→A".parse()?;
/// let right: Table = "A a\n\n@right\nA:A→A".parse()?;
/// let difference = left.diff(&right, &Search::default()).found.remove(0);
/// let trees = difference.trees.map(|tree| tree.unwrap().to_string());
/// assert_eq!(trees, ["(A (A a a) a)", "(A a (A a a))"]);
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The expression, as each of the two languages spells it.
    pub expressions: [String; 2],
    /// Whether each accepts it.
    pub accepted: [bool; 2],
    /// An explanation for people.
    pub cause: String,
    /// The tree that each gives it, where it is accepted.
    pub trees: [Option<Tree>; 2],
}

impl Search {
    /// Has `check` and `infer` take this order for the table's own. `diff` always reads each table
    /// in the order that it asks for.
    pub fn order(self, order: Order) -> Search {
        Search { order: Some(order), ..self }
    }

    /// Has `check` and `diff` look only at expressions of up to so many items, from 1 to 24. That
    /// is quicker on a large table, and proves less.
    pub fn depth(self, items: u8) -> Search {
        Search { depth: Some(items.clamp(1, lab::MAX_DEPTH)), ..self }
    }

    /// Lets `infer` take so many times its usual number of steps before it gives up.
    pub fn effort(self, times: u32) -> Search {
        Search { effort: Some(times.max(1)), ..self }
    }

    fn bound(&self) -> Effort<'static> {
        Effort { depth: self.depth, ..Effort::default() }
    }
}

impl Table {
    /// Looks for idle categories, dead and shadowed cells, and expressions on which the two orders
    /// disagree, as `gerth check` does.
    pub fn check(&self, search: &Search) -> Report<Finding> {
        self.check_as(&Grammar::new("the table", &self.0), search)
    }

    /// Finds a shortest expression for each way in which two tables behave differently, as
    /// `gerth diff` does.
    pub fn diff(&self, other: &Table, search: &Search) -> Report<Difference> {
        let grammars = [Grammar::new("the first", &self.0), Grammar::new("the second", &other.0)];
        diff(grammars.each_ref(), search, |side, text| [self, other][side].parse(text).ok())
    }

    /// `grammar` is this table, perhaps with a dialect's way of spelling.
    pub(super) fn check_as(&self, grammar: &Grammar<'_>, search: &Search) -> Report<Finding> {
        let order = search.order.unwrap_or(self.order());
        let report = lab::check(grammar, order.inner(), search.bound());
        let found = report.findings.into_iter().map(|finding| {
            let expression = finding.hazard().map(|hazard| hazard.expression.clone());
            let cure = finding.hazard().and_then(|hazard| hazard.cure.as_ref());
            let cure = cure.and_then(|cure| cure.applied_to(&self.0).parse().ok());
            let tree = |order| self.parse_in(expression.as_ref()?, order).ok();
            let trees = [Order::Strongest, Order::Scan].map(tree);
            let (kind, message, line) = (finding.kind.to_owned(), finding.message, finding.line);
            Finding { kind, message, expression, line, trees, cure }
        });
        Report { found: found.collect(), is_complete: report.complete }
    }
}

/// `parse` gives the tree of a text on one of the two sides.
pub(super) fn diff(
    grammars: [&Grammar<'_>; 2],
    search: &Search,
    parse: impl Fn(usize, &str) -> Option<Tree>,
) -> Report<Difference> {
    let report = lab::diff(grammars, None, search.bound());
    let found = report.differences.into_iter().map(|difference| {
        let accepted = difference.readings.each_ref().map(|reading| reading.accepted);
        let expressions = difference.readings.map(|reading| reading.expression);
        let trees = [0, 1].map(|side| parse(side, &expressions[side]).filter(|_| accepted[side]));
        Difference { expressions, accepted, cause: difference.cause, trees }
    });
    Report { found: found.collect(), is_complete: report.complete }
}
