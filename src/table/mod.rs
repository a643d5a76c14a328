//! A binding table: categories, their tokens, brackets, and the bonds between neighbours.
//!
//! A *cell* says how strongly one category binds with another on its right, and what they become.
//! A *rule* is one bond as it is written, which may define many cells.

mod advice;
mod build;
mod built_in;
mod claims;
mod edit;
mod matrix;
mod mentions;
mod names;
mod print;
mod revise;
mod sheet;
mod syntax;
mod tally;
#[cfg(test)]
mod tests;

use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use crate::source::{Diagnostic, Source, Span};

pub(crate) use advice::{HOW_TO_COMMENT, comment_among_tokens, looks_like_comment};
pub(crate) use build::DIRECTIVES;
pub(crate) use built_in::{built_in, built_in_names, find};
pub(crate) use claims::{Law, Relation};
pub(crate) use matrix::MatrixFormat;
pub(crate) use mentions::{Mention, Usage, mentions};
pub(crate) use revise::{Revision, Slot};
use tally::Tally;

/// A syntactic category, numbered in the order of declaration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Category(u16);

/// A pair of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct BracketId(u16);

/// A bond as it is written in the table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct RuleId(u32);

impl Category {
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

impl BracketId {
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

impl RuleId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// How tightly a pair binds: 1 is the weakest bond, and 0 is none.
pub(crate) type Strength = u16;

/// The order in which the reducer looks for the next pair to bind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Order {
    /// From the right, bind a pair that is stronger than the pair to its left
    #[default]
    Scan,
    /// Bind the strongest pair anywhere
    Strongest,
}

impl Order {
    fn named(name: &str) -> Option<Order> {
        [Order::Scan, Order::Strongest].into_iter().find(|order| order.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Order::Scan => "scan",
            Order::Strongest => "strongest",
        }
    }
}

/// One entry of the binding matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    pub strength: Strength,
    pub result: Category,
    pub rule: RuleId,
}

/// Where a bond or a bracket rule is written, and what is attached to it.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub span: Span,
    pub line: usize,
    pub action: Option<ActionName>,
    /// What to tell the user when the rule yields an error category.
    pub message: Option<String>,
}

/// The name after `@`, which tells lowering what a node means.
#[derive(Clone, Debug)]
pub(crate) struct ActionName {
    pub name: String,
    pub span: Span,
}

/// An opening and a closing token, and what they make of their content.
#[derive(Clone, Debug)]
pub(crate) struct Bracket {
    pub open: String,
    pub close: String,
    /// The action of every rule that has none of its own.
    pub action: Option<ActionName>,
    /// The first rule that matches applies.
    pub rules: Vec<BracketRule>,
}

#[derive(Clone, Debug)]
pub(crate) struct BracketRule {
    pub content: Content,
    /// `None` keeps the category of the content.
    pub result: Option<Category>,
    pub written: Arc<Rule>,
}

/// What a bracket rule applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Nothing,
    AnyItem,
    Item(Category),
}

/// A definition of a cell that lost to an earlier one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shadowed {
    pub left: Category,
    pub right: Category,
    pub cell: Cell,
}

/// A declaration of a token that lost to an earlier one.
#[derive(Clone, Debug)]
pub(crate) struct RepeatedToken {
    pub token: String,
    pub line: usize,
    pub category: Category,
    /// The category that the token keeps.
    pub first: Category,
}

/// The bonds of one strength.
#[derive(Clone, Copy, Debug, Default)]
struct Section {
    associates_right: bool,
    /// The line of its first bond.
    line: usize,
}

/// What the table says about one category.
#[derive(Clone, Debug, Default)]
pub(crate) struct Declaration {
    pub name: String,
    pub line: usize,
    pub tokens: Vec<String>,
    pub role: Option<String>,
    pub is_error: bool,
    pub is_goal: bool,
    /// Whether `check` is to keep quiet about the category.
    pub is_intended: bool,
}

/// A loaded binding table. It is `Send` and `Sync`, which the public `Table` promises.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    source: Arc<Source>,
    order: Order,
    declarations: Vec<Declaration>,
    by_name: HashMap<String, Category>,
    brackets: Vec<Bracket>,
    rules: Vec<Rule>,
    /// A row for each left category.
    matrix: Vec<Cell>,
    /// Indexed by strength.
    sections: Vec<Section>,
    /// Whether the goals are named, and not just all categories.
    has_goals: bool,
    repeated_tokens: Vec<RepeatedToken>,
    shadowed: Vec<Shadowed>,
    intended_pairs: Vec<(Category, Category)>,
    /// `None` if there is no `@claim`.
    claims: Option<Vec<&'static str>>,
    laws: Vec<Law>,
    tally: OnceLock<Tally>,
}

impl Table {
    /// Reads the notation or a matrix, and reports all its mistakes at once.
    pub(crate) fn load(source: &Rc<Source>) -> Result<Table, Vec<Diagnostic>> {
        Table::load_over(source, || None)
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// The order that the table asks to be reduced in.
    pub(crate) fn order(&self) -> Order {
        self.order
    }

    pub(crate) fn categories(&self) -> impl ExactSizeIterator<Item = Category> + Clone + use<> {
        (0..self.declarations.len() as u16).map(Category)
    }

    pub(crate) fn category(&self, name: &str) -> Option<Category> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn declaration(&self, category: Category) -> &Declaration {
        &self.declarations[category.index()]
    }

    pub(crate) fn category_name(&self, category: Category) -> &str {
        &self.declaration(category).name
    }

    pub(crate) fn category_names(&self) -> impl Iterator<Item = &str> {
        self.declarations.iter().map(|declaration| declaration.name.as_str())
    }

    pub(crate) fn is_error(&self, category: Category) -> bool {
        self.declaration(category).is_error
    }

    /// Whether an item of this category is a complete expression.
    pub(crate) fn is_goal(&self, category: Category) -> bool {
        self.declaration(category).is_goal
    }

    /// Whether `@goal` names the goals, which are otherwise all the categories.
    pub(crate) fn has_goals(&self) -> bool {
        self.has_goals
    }

    #[inline]
    pub(crate) fn cell(&self, left: Category, right: Category) -> Option<Cell> {
        let cell = self.matrix[left.index() * self.declarations.len() + right.index()];
        (cell.strength > 0).then_some(cell)
    }

    #[inline]
    pub(crate) fn strength(&self, left: Category, right: Category) -> Strength {
        self.cell(left, right).map_or(0, |cell| cell.strength)
    }

    /// Every defined cell, row by row.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (Category, Category, Cell)> {
        self.categories().flat_map(move |left| {
            self.categories().filter_map(move |right| Some((left, right, self.cell(left, right)?)))
        })
    }

    /// Whether a tie between bonds of this strength goes to the one on the right.
    pub(crate) fn associates_right(&self, strength: Strength) -> bool {
        self.sections[usize::from(strength)].associates_right
    }

    /// The line of the first bond that has this strength.
    pub(crate) fn section_line(&self, strength: Strength) -> usize {
        self.sections[usize::from(strength)].line
    }

    pub(crate) fn strongest(&self) -> Strength {
        self.sections.len() as Strength - 1
    }

    /// Whether an item goes to its right neighbour, given the strengths on its two sides.
    #[inline]
    pub(crate) fn right_wins(&self, left: Strength, right: Strength) -> bool {
        right > left || (right == left && self.associates_right(right))
    }

    pub(crate) fn rules(&self) -> impl ExactSizeIterator<Item = RuleId> + use<> {
        (0..self.rules.len() as u32).map(RuleId)
    }

    pub(crate) fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    /// A bond as the table writes it, without its action and message.
    pub(crate) fn written(&self, rule: RuleId) -> &str {
        let text = self.source.slice(self.rule(rule).span);
        text.split(|c: char| c == '@' || c.is_whitespace()).next().unwrap_or(text)
    }

    pub(crate) fn action(&self, rule: RuleId) -> Option<&str> {
        self.rule(rule).action.as_ref().map(|action| action.name.as_str())
    }

    /// Every action that the table names, on bonds and on brackets, with repeats.
    pub(crate) fn actions(&self) -> impl Iterator<Item = (&str, Span)> {
        let on_bonds = self.rules.iter().filter_map(|rule| rule.action.as_ref());
        on_bonds.map(|action| (action.name.as_str(), action.span)).chain(self.bracket_actions())
    }

    /// Those of them that are on brackets.
    pub(crate) fn bracket_actions(&self) -> impl Iterator<Item = (&str, Span)> {
        let actions = self.brackets.iter().flat_map(|bracket| {
            bracket.rules.iter().map(|rule| &rule.written.action).chain([&bracket.action])
        });
        actions.flatten().map(|action| (action.name.as_str(), action.span))
    }

    pub(crate) fn brackets(&self) -> impl ExactSizeIterator<Item = BracketId> + Clone + use<> {
        (0..self.brackets.len() as u16).map(BracketId)
    }

    /// The bracket that opens with this spelling.
    pub(crate) fn bracket(&self, open: &str) -> Option<BracketId> {
        self.brackets().find(|&bracket| self[bracket].open == open)
    }

    /// A bracket that closes with this spelling. Its closer serves all the others that do.
    pub(crate) fn closer(&self, close: &str) -> Option<BracketId> {
        self.brackets().find(|&bracket| self[bracket].close == close)
    }

    /// The action of a bracket as a whole. [`Table::content_action`] heeds its rules too.
    pub(crate) fn bracket_action(&self, bracket: BracketId) -> Option<&str> {
        self[bracket].action.as_ref().map(|action| action.name.as_str())
    }

    /// The action of a bracket around the given content, `None` being no content.
    pub(crate) fn content_action(
        &self,
        bracket: BracketId,
        content: Option<Category>,
    ) -> Option<&str> {
        let own = self.bracket_rule(bracket, content)?.written.action.as_ref();
        own.map(|action| action.name.as_str()).or(self.bracket_action(bracket))
    }

    pub(crate) fn bracket_rule(
        &self,
        bracket: BracketId,
        content: Option<Category>,
    ) -> Option<&BracketRule> {
        self[bracket].rules.iter().find(|rule| match rule.content {
            Content::Nothing => content.is_none(),
            Content::AnyItem => content.is_some(),
            Content::Item(category) => content == Some(category),
        })
    }

    /// The category of a bracket around the given content, unless it refuses that content.
    pub(crate) fn enclose(
        &self,
        bracket: BracketId,
        content: Option<Category>,
    ) -> Option<Category> {
        self.bracket_rule(bracket, content)?.result.or(content)
    }

    pub(crate) fn repeated_tokens(&self) -> &[RepeatedToken] {
        &self.repeated_tokens
    }

    pub(crate) fn shadowed(&self) -> &[Shadowed] {
        &self.shadowed
    }

    /// Whether `check` is to keep quiet about this pair.
    pub(crate) fn is_intended(&self, left: Category, right: Category) -> bool {
        self.intended_pairs.binary_search(&(left, right)).is_ok()
    }
}

impl std::ops::Index<BracketId> for Table {
    type Output = Bracket;

    fn index(&self, bracket: BracketId) -> &Bracket {
        &self.brackets[bracket.index()]
    }
}
