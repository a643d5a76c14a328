//! Guards as they are written in a table, and offered in a report.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::hazard::CategoryPair;
use crate::table::{Category, Revision, Slot, Strength, Table};

/// A strength, doubled, so that the odd ones are new sections between those of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level(u16);

impl Level {
    pub fn of(strength: Strength) -> Level {
        Level(2 * strength)
    }

    fn slot(self) -> Slot {
        Slot { above: self.0 / 2, step: self.0 % 2 }
    }

    /// Whether a pair of this level loses an item to a pair of that level on its right.
    pub fn loses_to(self, right: Level, table: &Table) -> bool {
        let Slot { above, step } = self.slot();
        right > self || (right == self && step == 0 && table.associates_right(above))
    }

    /// The lowest level that does not lose to this one.
    pub fn least_to_hold(self, table: &Table, may_add_section: bool) -> Level {
        match self.loses_to(self, table) {
            false => self,
            true if may_add_section || self == Level::of(table.strongest()) => Level(self.0 + 1),
            true => Level(self.0 + 2),
        }
    }
}

/// New strengths for pairs that have no bond, or one that yields an error.
#[derive(Clone, Debug, Default)]
pub(super) struct Guards(pub BTreeMap<CategoryPair, Level>);

impl Guards {
    pub fn level(&self, table: &Table, pair: CategoryPair) -> Level {
        self.0.get(&pair).copied().unwrap_or_else(|| Level::of(table.strength(pair[0], pair[1])))
    }

    /// The table's text with these guards, and with its comments and layout.
    pub fn added_to(&self, table: &Table) -> String {
        let (table, error) = table.with_error_category();
        let mut revision = Revision::new(&table);
        for (&[left, right], level) in &self.0 {
            let result = table.cell(left, right).map_or(error, |cell| cell.result);
            revision.put(left, right, result, level.slot());
        }
        revision.text()
    }

    /// The guards as few bonds, each with its pairs.
    pub fn written(&self, table: &Table) -> Vec<(GuardBond, Vec<CategoryPair>)> {
        let (table, error) = table.with_error_category();
        let mut rows: BTreeMap<_, Vec<Category>> = BTreeMap::new();
        for (&[left, right], &level) in &self.0 {
            let own = table.cell(left, right).map(|cell| cell.result);
            rows.entry(((level, own), left)).or_default().push(right);
        }
        let mut blocks: BTreeMap<_, Vec<Category>> = BTreeMap::new();
        for ((kind, left), rights) in rows {
            blocks.entry((kind, rights)).or_default().push(left);
        }
        let list = |all: &[Category]| {
            all.iter().map(|&one| table.category_name(one)).collect::<Vec<_>>().join(".")
        };
        let write = |(((level, own), rights), lefts): (((Level, Option<_>), Vec<_>), Vec<_>)| {
            let (Slot { above, step }, result) = (level.slot(), own.unwrap_or(error));
            let guard = GuardBond {
                bond: format!("{}:{}→{}", list(&lefts), list(&rights), table.category_name(result)),
                strength: above,
                line: table.section_line(above),
                moves: own.is_some(),
                new_section: step > 0,
            };
            let pairs =
                lefts.iter().flat_map(|&left| rights.iter().map(move |&right| [left, right]));
            (guard, pairs.collect())
        };
        blocks.into_iter().map(write).collect()
    }
}

/// A bond that is there only to make the scan wait.
#[derive(Debug, Serialize)]
pub(crate) struct GuardBond {
    /// In the notation: `H:A→ERR`.
    pub bond: String,
    pub strength: Strength,
    /// The line of the first bond that has that strength.
    pub line: usize,
    /// Whether the pair has a guard already, which is to be moved.
    pub moves: bool,
    /// Whether it goes in a section of its own, just above that one.
    pub new_section: bool,
}

impl fmt::Display for GuardBond {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.moves { "move" } else { "add" };
        let section = if self.new_section { "a new section above" } else { "the section at" };
        write!(
            out,
            "{verb} {} to {section} line {} (strength {})",
            self.bond, self.line, self.strength
        )
    }
}

/// Guards after which the scan gives a hazard's expression its right tree. Each order still reads
/// all that it read rightly, whichever of a report's cures are applied together.
#[derive(Debug, Serialize)]
pub(crate) struct Cure {
    /// The guard on the hazard's own pair.
    #[serde(flatten)]
    pub guard: GuardBond,
    /// Those that must come with it.
    pub with: Vec<GuardBond>,
    /// An error category that the table must declare first.
    pub declare: Option<String>,
    /// Whether other expressions with the same cause are beyond any guard.
    pub partial: bool,
    /// Always `None`, since a cure changes nothing else. Scripts may still ask.
    also_changes: Option<String>,
    #[serde(skip)]
    guards: Guards,
}

impl Cure {
    pub(super) fn new(
        table: &Table,
        guards: Guards,
        pair: CategoryPair,
        partial: bool,
    ) -> Option<Cure> {
        let mut written = guards.written(table);
        written.sort_by_key(|(_, pairs)| !pairs.contains(&pair));
        let mut written = written.into_iter().map(|(guard, _)| guard);
        let (with_error, error) = table.with_error_category();
        let error = with_error.category_name(error);
        Some(Cure {
            guard: written.next()?,
            with: written.collect(),
            declare: table.category(error).is_none().then(|| error.to_owned()),
            partial,
            also_changes: None,
            guards,
        })
    }

    /// The text of the table that was checked, with this cure.
    pub(crate) fn applied_to(&self, table: &Table) -> String {
        self.guards.added_to(table)
    }
}

impl fmt::Display for Cure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.declare {
            write!(out, "declare {name} as an error category, and ")?;
        }
        write!(out, "{}", self.guard)?;
        self.with.iter().try_for_each(|guard| write!(out, "; {guard}"))?;
        if self.partial {
            write!(out, "; some other expressions with this cause are beyond any guard")?;
        }
        Ok(())
    }
}

/// Why no guard can mend a hazard.
#[derive(Debug, Serialize)]
#[serde(tag = "reason", rename_all = "kebab-case")]
pub(crate) enum Obstacle {
    /// It needs a guard that would break an expression that is read rightly.
    Breaks { guard: String, breaks: String },
    /// It needs a guard that could not be proved to break none.
    Unproved { guard: String },
    /// It needs a real bond to be stronger.
    TooWeak { bond: String },
    /// It needs a bond to be weaker.
    TooStrong { bond: String },
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Obstacle::Breaks { guard, breaks } => {
                write!(out, "one on {guard} would break {breaks}")
            }
            Obstacle::Unproved { guard } => {
                write!(out, "one on {guard} might break a long expression")
            }
            Obstacle::TooWeak { bond } => {
                write!(out, "the real bond {bond} would have to be stronger")
            }
            Obstacle::TooStrong { bond } => write!(out, "{bond} would have to be weaker"),
        }
    }
}
