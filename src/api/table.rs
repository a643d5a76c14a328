//! A table by itself: loading it, and reading it back.

use std::fmt;
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;

use super::{Error, TableBuilder};
use crate::source::Source;
use crate::table;

/// A binding table. It is `Send` and `Sync`, and clones are cheap.
///
/// It is read from its notation with [`str::parse`] or [`Table::load`], or put together with a
/// [`TableBuilder`]. Two tables are equal if they are written alike; whether they behave alike is a
/// question for [`Table::diff`].
///
/// ```
/// let table: gerth::Table = "A 1 2\nF +\nAF\n\nA:F→AF\n\nAF:A→A".parse()?;
/// let worker = std::thread::spawn(move || table.parse("1+2"));
/// assert_eq!(worker.join().unwrap()?.to_string(), "(A (AF 1 +) 2)");
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone)]
pub struct Table(pub(super) Arc<table::Table>);

/// The order in which the reducer looks for the next pair to bind.
///
/// The two can disagree, because the scan judges a left neighbour that is not yet reduced.
///
/// ```
/// use gerth::{Order, Table};
///
/// let dfns = Table::load("dfns")?;
/// let tokens = dfns.tokens("a/b;")?;
/// assert!(dfns.reduce(&tokens, Order::Strongest).is_ok());
/// assert!(dfns.reduce(&tokens, Order::Scan).is_err());
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// From the right, bind a pair that is stronger than the pair to its left.
    #[default]
    Scan,
    /// Bind the strongest pair anywhere, the leftmost on a tie.
    Strongest,
}

/// What a table says about one of its categories.
///
/// ```
/// let categories = gerth::Table::load("teaching")?.categories();
/// assert_eq!((&*categories[1].name, &*categories[1].tokens[0]), ("F", "+"));
/// assert_eq!(categories[1].role.as_deref(), Some("function"));
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Category {
    /// The name by which bonds know it.
    pub name: String,
    /// The tokens that the table declares for it. A category that only bonds make has none.
    pub tokens: Vec<String>,
    /// What it is, in words that other tables share: `array` or `function`, for example.
    pub role: Option<String>,
    /// Whether an item of this category is a complete expression.
    pub is_goal: bool,
    /// Whether a tree that holds it is refused.
    pub is_error: bool,
}

/// The bond between one category and another on its right.
///
/// ```
/// let teaching = gerth::Table::load("teaching")?;
/// let cell = teaching.cell("A", "F").unwrap();
/// assert_eq!((cell.strength, &*cell.result), (2, "AF"));
/// assert_eq!(teaching.cell("F", "F"), None);
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// The category on the left.
    pub left: String,
    /// The category on the right.
    pub right: String,
    /// The category that the pair becomes.
    pub result: String,
    /// How tightly the pair binds. The weakest bonds have strength 1.
    pub strength: u32,
    /// Whether a tie between bonds of this strength goes to the pair on the right.
    pub associates_right: bool,
    /// The name that says what the bond means.
    pub action: Option<String>,
}

/// A pair of brackets, and what they make of their content.
///
/// ```
/// let round = &gerth::Table::load("teaching")?.brackets()[0];
/// assert_eq!((&*round.open, &*round.close), ("(", ")"));
/// assert_eq!(round.rules[0], (Some("A".into()), "A".into()));
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bracket {
    /// The spelling of the opener.
    pub open: String,
    /// The spelling of the closer.
    pub close: String,
    /// Each category that they may hold, or `None` for nothing, with the category that results.
    pub rules: Vec<(Option<String>, String)>,
}

impl Table {
    /// Loads a built-in table by its name, or a `.bg` file by its path.
    pub fn load(name_or_path: &str) -> Result<Table, Error> {
        Table::of_source(&table::find(name_or_path).map_err(Error::of)?)
    }

    /// Starts a table with no categories.
    pub fn builder() -> TableBuilder {
        TableBuilder::default()
    }

    /// The table in its notation, as it was written.
    pub fn text(&self) -> &str {
        self.0.source().text()
    }

    /// The order that the table asks to be reduced in.
    pub fn order(&self) -> Order {
        match self.0.order() {
            table::Order::Scan => Order::Scan,
            table::Order::Strongest => Order::Strongest,
        }
    }

    /// The categories, in the order of their declaration.
    pub fn categories(&self) -> Vec<Category> {
        let describe = |declared: &table::Declaration| Category {
            name: declared.name.clone(),
            tokens: declared.tokens.clone(),
            role: declared.role.clone(),
            is_goal: declared.is_goal,
            is_error: declared.is_error,
        };
        self.0.categories().map(|category| describe(self.0.declaration(category))).collect()
    }

    /// Every pair of categories that has a bond, row by row.
    pub fn cells(&self) -> Vec<Cell> {
        self.0.cells().map(|(left, right, cell)| self.describe(left, right, cell)).collect()
    }

    /// The bond between two categories, if both exist and they have one.
    pub fn cell(&self, left: &str, right: &str) -> Option<Cell> {
        let (left, right) = (self.0.category(left)?, self.0.category(right)?);
        Some(self.describe(left, right, self.0.cell(left, right)?))
    }

    /// The brackets. Every table has `(` and `)`, and they come first.
    pub fn brackets(&self) -> Vec<Bracket> {
        let describe = |bracket| {
            let rule = |content: Option<table::Category>| {
                let result = self.0.enclose(bracket, content)?;
                Some((content.map(|content| self.name(content)), self.name(result)))
            };
            Bracket {
                open: self.0[bracket].open.clone(),
                close: self.0[bracket].close.clone(),
                rules: self.0.categories().map(Some).chain([None]).filter_map(rule).collect(),
            }
        };
        self.0.brackets().map(describe).collect()
    }

    pub(super) fn of_source(source: &Rc<Source>) -> Result<Table, Error> {
        table::Table::load(source).map(|table| Table(Arc::new(table))).map_err(Error::of_all)
    }

    fn name(&self, category: table::Category) -> String {
        self.0.category_name(category).to_owned()
    }

    fn describe(&self, left: table::Category, right: table::Category, cell: table::Cell) -> Cell {
        Cell {
            left: self.name(left),
            right: self.name(right),
            result: self.name(cell.result),
            strength: cell.strength.into(),
            associates_right: self.0.associates_right(cell.strength),
            action: self.0.action(cell.rule).map(str::to_owned),
        }
    }
}

impl Order {
    pub(super) fn inner(self) -> table::Order {
        match self {
            Order::Scan => table::Order::Scan,
            Order::Strongest => table::Order::Strongest,
        }
    }
}

impl FromStr for Table {
    type Err = Error;

    fn from_str(text: &str) -> Result<Table, Error> {
        Table::of_source(&super::decode("table", text)?)
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Table) -> bool {
        self.text() == other.text()
    }
}

impl Eq for Table {}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.text())
    }
}

// A failed property test shows this form, which can be pasted into a file.
impl fmt::Debug for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Table {{\n{}\n}}", self.text().trim_end())
    }
}
