//! A manifest's rules and names, looked up in its table once for all programs.

use std::rc::Rc;

use super::extension::Extension;
use crate::array::Class;
use crate::dialect::interpreter::token_kinds;
use crate::dialect::manifest::{
    EvaluationKeys, ListRule, Name, Parameter, ResultRule, ScopeRule, TokenRule,
};
use crate::dialect::{Action, CheckedRule, Dialect};
use crate::display::Notation;
use crate::front::driver::KnownNeighbours;
use crate::front::lower::{Conventions, Outcome, Position, WayOut, truth};
use crate::primitive::marked;
use crate::reduce::TokenClass;
use crate::scan::Lexeme;
use crate::table::{BracketId, Category, Cell};

token_kinds! {
    /// What a token of a dialect that is only data can be.
    TokenKind {
        Blank = "blank",
        Separator = "separator",
        Break = "break",
        Number = "number",
        String = "string",
        Name = "name",
        Primitive = "primitive",
        Argument = "argument",
        Mark = "mark",
        Assign = "assign",
        AssignGlobal = "assign-global",
        AssignRight = "assign-right",
        Bracket = "bracket",
        Control = "control",
        Refused = "refused",
    }
}

impl TokenKind {
    /// The kind of a rule, or what a runtime's own kind is taken for.
    pub fn under(rule: &CheckedRule, extension: &dyn Extension) -> Option<TokenKind> {
        TokenKind::of(rule).or_else(|| extension.kind(rule.kind))
    }

    pub fn needs_category(self) -> bool {
        !matches!(
            self,
            TokenKind::Blank
                | TokenKind::Separator
                | TokenKind::Break
                | TokenKind::Bracket
                | TokenKind::Control
                | TokenKind::Refused
        )
    }

    /// Whether it gives a value to what stands on its left.
    pub fn assigns_leftwards(self) -> bool {
        matches!(self, TokenKind::Assign | TokenKind::AssignGlobal)
    }
}

/// All that the parse may depend on about the value of a name or a phrase.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Holding {
    pub class: Class,
    /// Whether it is a modifier that makes data of its operands, rather than a function.
    pub gives_data: bool,
}

impl From<Class> for Holding {
    fn from(class: Class) -> Holding {
        Holding { class, gives_data: false }
    }
}

impl Holding {
    pub fn is_modifier(self) -> bool {
        matches!(self.class, Class::Adverb | Class::Conjunction)
    }
}

/// The dialect as the classifier needs it. It has no values, so a preview can use it too.
pub(crate) struct Lexicon {
    pub dialect: Rc<Dialect>,
    pub extension: &'static dyn Extension,
    pub evaluation: EvaluationKeys,
    pub conventions: Conventions,
    /// How numerals are read.
    pub notation: Notation,
    pub known_neighbours: KnownNeighbours,
    /// One for each token rule.
    kinds: Vec<TokenKind>,
    /// The category of a name, by what it holds.
    categories: Vec<(Holding, Category)>,
    /// The opener of a procedure, by what the procedure is.
    openers: Vec<(Holding, BracketId)>,
    pub parameters: Vec<(String, Parameter)>,
    pub target: Option<Category>,
}

const DATA_ADVERB: Holding = Holding { class: Class::Adverb, gives_data: true };
const DATA_CONJUNCTION: Holding = Holding { class: Class::Conjunction, gives_data: true };

impl Lexicon {
    pub fn new(dialect: Rc<Dialect>, extension: &'static dyn Extension) -> Rc<Lexicon> {
        let (table, names) = (dialect.table(), &dialect.manifest.names);
        let category = |name: &Option<Name>| table.category(name.as_ref()?.get_ref());
        let categories = [
            (Class::Data.into(), &names.data),
            (Class::Function.into(), &names.function),
            (Class::Adverb.into(), &names.adverb),
            (Class::Conjunction.into(), &names.conjunction),
            (DATA_ADVERB, &names.data_adverb),
            (DATA_CONJUNCTION, &names.data_conjunction),
            (Class::Unset.into(), &names.unset),
        ];
        let procedure = dialect.manifest.procedure.as_ref();
        let openers = procedure.into_iter().flat_map(|keys| {
            [
                (Class::Adverb.into(), &keys.openers.adverb),
                (Class::Conjunction.into(), &keys.openers.conjunction),
                (DATA_ADVERB, &keys.openers.data_adverb),
                (DATA_CONJUNCTION, &keys.openers.data_conjunction),
            ]
        });
        let opener = |name: &Option<Name>| table.bracket(name.as_ref()?.get_ref());
        let evaluation = dialect.manifest.evaluation.unwrap_or_default();
        let usual = Conventions::USUAL;
        let mut conventions =
            evaluation.truth.map_or(usual, |rule| usual.with_truth(truth::by(rule)));
        if evaluation.lists == ListRule::Marked {
            conventions.list = marked::model::strand;
        }
        Rc::new(Lexicon {
            extension,
            evaluation,
            conventions,
            known_neighbours: KnownNeighbours::default(),
            notation: dialect.manifest.style().notation,
            kinds: dialect
                .rules
                .iter()
                .filter_map(|rule| TokenKind::under(rule, extension))
                .collect(),
            categories: categories
                .into_iter()
                .filter_map(|(holding, name)| Some((holding, category(name)?)))
                .collect(),
            openers: openers.filter_map(|(holding, name)| Some((holding, opener(name)?))).collect(),
            parameters: procedure.map(|keys| keys.parameters()).unwrap_or_default(),
            target: category(&names.target),
            dialect,
        })
    }

    pub fn kind(&self, lexeme: Lexeme) -> TokenKind {
        self.kinds[usize::from(lexeme.rule)]
    }

    pub fn keys(&self, lexeme: Lexeme) -> &TokenRule {
        &self.dialect.manifest.tokens[usize::from(lexeme.rule)]
    }

    /// Whether the category of a name ever depends on what it holds.
    pub fn classes_matter(&self) -> bool {
        !self.categories.is_empty()
    }

    pub fn has_data_modifiers(&self) -> bool {
        self.categories.iter().any(|(holding, _)| holding.gives_data)
    }

    /// Whether a function that is given a name keeps the names in it, and not their values.
    pub fn binds_late(&self) -> bool {
        self.dialect.manifest.names.late
    }

    pub fn is_dynamic(&self) -> bool {
        self.dialect
            .manifest
            .procedure
            .as_ref()
            .is_some_and(|keys| keys.scope == ScopeRule::Dynamic)
    }

    /// Whether the first statement that has a value gives the result of a procedure, or of a text.
    pub fn takes_first_result(&self) -> bool {
        self.dialect
            .manifest
            .procedure
            .as_ref()
            .is_some_and(|keys| keys.result == ResultRule::First)
    }

    /// That of each statement of a procedure.
    pub fn position_in_procedure(&self) -> Position {
        let way_out = match (self.is_dynamic(), self.takes_first_result()) {
            (true, _) => WayOut::Escape,
            (false, true) => WayOut::Return,
            (false, false) => WayOut::TailCall,
        };
        let outcome = if self.takes_first_result() { Outcome::Final } else { Outcome::Yielded };
        Position { outcome, ..Position::in_function(way_out) }
    }

    /// Whether some separator ends a statement even inside brackets.
    pub fn has_breaks(&self) -> bool {
        self.kinds.contains(&TokenKind::Break)
    }

    pub fn category(&self, holding: Holding) -> Option<Category> {
        look_up(&self.categories, holding)
    }

    /// The bracket for a modifier of this sort, if the manifest names one that has this action.
    pub fn opener(&self, holding: Holding, action: Action) -> Option<BracketId> {
        look_up(&self.openers, holding).filter(|own| self.bracket_action(*own) == action)
    }

    /// What the names that have this category hold, if any names have it.
    pub fn holding(&self, category: Category) -> Option<Holding> {
        let mut named = self.categories.iter().filter(|(holding, _)| holding.class != Class::Unset);
        named.find(|(_, own)| *own == category).map(|(holding, _)| *holding)
    }

    /// The same for any phrase. A train, say, is what it would be in parentheses.
    pub fn holding_of_phrase(&self, category: Category) -> Option<Holding> {
        let table = self.dialect.table();
        self.holding(category)
            .or_else(|| self.holding(table.enclose(table.bracket("(")?, Some(category))?))
    }

    /// The category of a name that holds this, where `[names]` or else its rule gives one. If neither
    /// does, it is taken for data.
    pub fn name_category_at(&self, name: Lexeme, holding: Holding) -> Option<Category> {
        self.category(holding).or(self.dialect.rule(name).category).or_else(|| self.data_category())
    }

    /// The category of a name that holds data.
    pub fn data_category(&self) -> Option<Category> {
        let mut rules = self.kinds.iter().zip(&self.dialect.rules);
        self.category(Class::Data.into())
            .or_else(|| rules.find(|(kind, _)| **kind == TokenKind::Name)?.1.category)
    }

    pub fn bracket_action(&self, bracket: BracketId) -> Action {
        self.dialect.bracket_action(self.dialect.table().bracket_action(bracket))
    }

    /// Whether a mark of this category joins one of its neighbours to make a side of a guard.
    pub fn marks_guard(&self, mark: Category) -> bool {
        let table = self.dialect.table();
        let is_guard = |cell: Option<Cell>| {
            cell.is_some_and(|own| self.dialect.bond_action(own.rule) == Action::Guard)
        };
        let is_side = |side| {
            table
                .categories()
                .any(|other| is_guard(table.cell(side, other)) || is_guard(table.cell(other, side)))
        };
        let joined =
            table.categories().flat_map(|other| [table.cell(mark, other), table.cell(other, mark)]);
        joined.flatten().any(|cell| is_side(cell.result) && !self.is_value(cell.result))
    }

    fn is_value(&self, category: Category) -> bool {
        self.holding_of_phrase(category).is_some() || self.data_category() == Some(category)
    }

    /// Whether a bracket around data is the right side of some bond that indexes.
    pub fn holds_subscripts(&self, bracket: BracketId) -> bool {
        let table = self.dialect.table();
        let enclosed = table.enclose(bracket, self.data_category());
        let mut cells = table.categories().filter_map(|left| table.cell(left, enclosed?));
        cells.any(|cell| {
            matches!(self.dialect.bond_action(cell.rule), Action::Index | Action::IndexCells)
        })
    }

    /// Either end of a bracket, if the lexeme is one.
    pub fn bracket(&self, text: &str, lexeme: Lexeme) -> Option<TokenClass> {
        if !matches!(self.kind(lexeme), TokenKind::Bracket | TokenKind::Control) {
            return None;
        }
        let stated = self.keys(lexeme).bracket.as_ref().map(|name| name.get_ref().as_str());
        let meaning = stated.unwrap_or_else(|| self.dialect.scanner().meaning(text, lexeme));
        let table = self.dialect.table();
        let opener = table.bracket(meaning).map(TokenClass::Open);
        opener.or_else(|| table.closer(meaning).map(TokenClass::Close))
    }

    /// Whether a primitive of this category completes a value, as `!` does in `3!`: it is only ever
    /// called on what is before it.
    pub fn is_postfix(&self, category: Category) -> bool {
        let table = self.dialect.table();
        let mut cells = table.categories().filter_map(|left| table.cell(left, category)).peekable();
        cells.peek().is_some()
            && cells.all(|cell| self.dialect.bond_action(cell.rule) == Action::Pipe)
            && table.categories().all(|right| table.cell(category, right).is_none())
    }
}

/// A modifier that gives data is like any other, unless the manifest sets it apart.
fn look_up<T: Copy>(entries: &[(Holding, T)], holding: Holding) -> Option<T> {
    let exactly = |holding: Holding| entries.iter().find(|(own, _)| *own == holding);
    exactly(holding).or_else(|| exactly(holding.class.into())).map(|(_, found)| *found)
}
