//! What the manifest's spellings and the table's categories mean to APL.

use std::rc::Rc;

use super::primitives::{self, Niladic};
use crate::array::Class;
use crate::dialect::interpreter::token_kinds;
use crate::dialect::{CheckedRule, Dialect};
use crate::eval::{Place, Primitive};
use crate::front::driver::KnownNeighbours;
use crate::reduce::TokenClass;
use crate::scan::{Lexeme, Spelling};
use crate::source::Diagnostic;
use crate::table::{BracketId, Category};

token_kinds! {
    AplRuleKind {
        Blank = "blank",
        Number = "number",
        Text = "text",
        Name = "name",
        Argument = "argument",
        System = "system",
        Primitive = "primitive",
        Punctuation = "punctuation",
        Refused = "refused",
    }
}

/// What a word is, whatever its neighbours.
#[derive(Clone, Copy)]
pub(super) enum AplKind {
    Number,
    Text,
    Name,
    /// `⍺`, `⍵`, an operand, `∇` or `∇∇`, with its register.
    Argument(Place),
    Niladic(&'static Niladic),
    Primitive(&'static Primitive),
    Open(BracketShape),
    Close(BracketShape),
    Arrow,
    Semicolon,
    Guard,
    ErrorGuard,
    Separator,
    /// A separator between parentheses or brackets, which parts the items of array notation.
    ItemSeparator,
    /// The name of a member in array notation, and the colon after it.
    Key,
    KeyColon,
    /// An error, once its statement runs.
    Invalid,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BracketShape {
    Round,
    Square,
    Curly,
}

pub(super) const ARGUMENTS: [(&str, Place); 6] = [
    ("⍵", Place::RIGHT),
    ("⍺", Place::LEFT),
    ("∇", Place::SELF),
    ("∇∇", Place::MODIFIER),
    ("⍺⍺", Place::LEFT_OPERAND),
    ("⍵⍵", Place::RIGHT_OPERAND),
];

const PUNCTUATION: [(&str, AplKind); 11] = [
    ("(", AplKind::Open(BracketShape::Round)),
    (")", AplKind::Close(BracketShape::Round)),
    ("[", AplKind::Open(BracketShape::Square)),
    ("]", AplKind::Close(BracketShape::Square)),
    ("{", AplKind::Open(BracketShape::Curly)),
    ("}", AplKind::Close(BracketShape::Curly)),
    ("←", AplKind::Arrow),
    (";", AplKind::Semicolon),
    (":", AplKind::Guard),
    ("::", AplKind::ErrorGuard),
    ("⋄", AplKind::Separator),
];

const CATEGORIES: [(Class, &str); 5] = [
    (Class::Data, "A"),
    (Class::Function, "F"),
    (Class::Hybrid, "H"),
    (Class::Adverb, "MOP"),
    (Class::Conjunction, "DOP"),
];

/// A dialect, with what the runtime needs of it looked up.
pub(super) struct AplLexicon {
    pub dialect: Rc<Dialect>,
    /// For each of the scanner's spellings.
    spelled: Vec<Option<AplKind>>,
    categories: Vec<(Class, Category)>,
    pub target: Category,
    pub known_neighbours: KnownNeighbours,
    round: BracketId,
    square: BracketId,
    /// Those of a function, and of an operator of one operand and of two.
    curly: [BracketId; 3],
}

impl AplLexicon {
    pub fn new(dialect: Rc<Dialect>) -> Result<AplLexicon, Diagnostic> {
        let bracket = |open| dialect.opener(open);
        // A table with one kind of braces serves for functions, and takes operators for them too.
        let function = bracket("{")?;
        let operator = |open| bracket(open).unwrap_or(function);
        let category = |(class, name): &(Class, &str)| Ok((*class, dialect.category(name)?));
        Ok(AplLexicon {
            spelled: dialect
                .interpret_spellings(|rule, spelling| spelled(&dialect, rule, spelling))?,
            categories: CATEGORIES.iter().map(category).collect::<Result<_, Diagnostic>>()?,
            target: dialect.category("N")?,
            known_neighbours: KnownNeighbours::default(),
            round: bracket("(")?,
            square: bracket("[")?,
            curly: [function, operator("{⍺⍺"), operator("{⍵⍵")],
            dialect,
        })
    }

    /// `None` for a blank or a comment.
    pub fn kind(&self, lexeme: Lexeme, text: &str) -> Option<AplKind> {
        match lexeme.spelling {
            Some(index) => self.spelled[usize::from(index)],
            None => kind_of(&self.dialect.rule(lexeme), text),
        }
    }

    /// What has no value counts as an array, which fails when it is read.
    pub fn category(&self, class: Class) -> Category {
        let found = self.categories.iter().find(|(own, _)| *own == class);
        found.unwrap_or(&self.categories[0]).1
    }

    /// A train has the class that it would have in parentheses. Any other category that no name
    /// can have is that of some operator, such as the jot.
    pub fn class(&self, category: Category) -> Class {
        let find = |category| self.categories.iter().find(|(_, own)| *own == category);
        let enclosed = || find(self.dialect.table().enclose(self.round, Some(category))?);
        let found = find(category).or_else(enclosed);
        found.map_or(Class::Conjunction, |(class, _)| *class)
    }

    /// `class` tells the braces of a function from those of an operator.
    pub fn opener(&self, bracket: BracketShape, class: Class) -> TokenClass {
        TokenClass::Open(self.bracket(bracket, class))
    }

    pub fn closer(&self, bracket: BracketShape) -> TokenClass {
        TokenClass::Close(self.bracket(bracket, Class::Function))
    }

    fn bracket(&self, bracket: BracketShape, class: Class) -> BracketId {
        match (bracket, class) {
            (BracketShape::Round, _) => self.round,
            (BracketShape::Square, _) => self.square,
            (BracketShape::Curly, Class::Adverb) => self.curly[1],
            (BracketShape::Curly, Class::Conjunction) => self.curly[2],
            (BracketShape::Curly, _) => self.curly[0],
        }
    }
}

fn spelled(
    dialect: &Dialect,
    rule: &CheckedRule,
    spelling: &Spelling,
) -> Result<Option<AplKind>, Diagnostic> {
    let is_primitive = AplRuleKind::of(rule) == Some(AplRuleKind::Primitive);
    match kind_of(rule, &spelling.meaning) {
        Some(AplKind::Invalid) if is_primitive => {
            Ok(Some(AplKind::Primitive(dialect.primitive(spelling, primitives::spelled)?)))
        }
        Some(AplKind::Invalid) if AplRuleKind::of(rule) != Some(AplRuleKind::Refused) => {
            Err(Diagnostic::unknown(
                rule.kind,
                &spelling.meaning,
                primitives::all().map(|primitive| primitive.spelling),
            ))
        }
        kind => Ok(kind),
    }
}

fn kind_of(rule: &CheckedRule, meaning: &str) -> Option<AplKind> {
    fn find<T: Copy>(known: &[(&str, T)], meaning: &str) -> Option<T> {
        known.iter().find(|(spelling, _)| *spelling == meaning).map(|(_, found)| *found)
    }
    let kind = match AplRuleKind::of(rule)? {
        AplRuleKind::Blank => return None,
        AplRuleKind::Number => Some(AplKind::Number),
        AplRuleKind::Text => Some(AplKind::Text),
        AplRuleKind::Name => Some(AplKind::Name),
        AplRuleKind::Argument => find(&ARGUMENTS, meaning).map(AplKind::Argument),
        AplRuleKind::Punctuation => find(&PUNCTUATION, meaning),
        AplRuleKind::Primitive | AplRuleKind::System => primitives::niladic(meaning)
            .map(AplKind::Niladic)
            .or_else(|| primitives::spelled(meaning).map(AplKind::Primitive)),
        AplRuleKind::Refused => None,
    };
    Some(kind.unwrap_or(AplKind::Invalid))
}
