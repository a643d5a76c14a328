//! Gives each word of a statement its category.
//!
//! A name is a member if it follows a namespace's dot, a target if it stands before an arrow, and
//! otherwise has the class of what it holds. Where that is assigned in the same statement, the
//! tree says what it will be, and the statement is reduced again if the first guess was wrong.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;

use super::lexicon::{ARGUMENTS, AplKind, BracketShape};
use super::roles::NameRole;
use super::words::{AplProgram, normalised};
use crate::array::Class;
use crate::eval::Place;
use crate::front::driver::Names;
use crate::front::lower::Syntax;
use crate::primitive::compose::BESIDE;
use crate::reduce::{Token, TokenClass};
use crate::source::Span;
use crate::tree::{NodeId, Tree};

/// The outermost words of a statement. A *position* is an index among them, and among its tokens.
pub(super) struct AplSentence<'a> {
    pub program: &'a AplProgram,
    pub words: Vec<usize>,
    pub roles: Vec<NameRole>,
    pub is_in_dfn: bool,
    /// The class that each target gets, by its position.
    assigned: HashMap<usize, Class>,
    /// A parenthesis that is too deep inside those of a namespace.
    pub too_deep: Option<usize>,
}

impl<'a> AplSentence<'a> {
    /// Finds the members and the targets.
    pub fn new(
        program: &'a AplProgram,
        range: Range<usize>,
        names: &mut dyn Names,
    ) -> AplSentence<'a> {
        let words: Vec<usize> = program.outermost(range).collect();
        let roles = vec![NameRole::default(); words.len()];
        let mut sentence = AplSentence {
            program,
            words,
            roles,
            is_in_dfn: names.class(spelling_of(Place::SELF)) != Class::Nothing,
            assigned: HashMap::default(),
            too_deep: None,
        };
        if program.executes {
            sentence.join_executed(names);
        }
        sentence.mark_members(names);
        for position in 0..sentence.words.len() {
            if matches!(sentence.kind(position), AplKind::Arrow) {
                sentence.mark_targets(position, names);
            }
        }
        sentence
    }

    pub fn kind(&self, position: usize) -> AplKind {
        match self.roles[position].executed_until {
            Some(_) => AplKind::Name,
            None => self.program.words[self.words[position]].kind,
        }
    }

    /// The words of the program that are at a position.
    pub fn extent(&self, position: usize) -> Range<usize> {
        let first = self.words[position];
        first..self.roles[position].executed_until.unwrap_or(first + 1)
    }

    fn span(&self, position: usize) -> Span {
        self.program.span(&self.extent(position))
    }

    /// What [`Names`] knows the word by.
    pub fn name(&self, position: usize) -> Cow<'a, str> {
        match self.kind(position) {
            AplKind::Argument(place) => spelling_of(place).into(),
            AplKind::Niladic(niladic) => niladic.about.spelling.into(),
            _ => normalised(self.program.source.slice(self.span(position))),
        }
    }

    pub fn syntax<'s>(&'s self, tree: &'s Tree) -> Syntax<'s> {
        Syntax::new(&self.program.lexicon.dialect, tree, &self.program.source)
    }

    /// The positions of the targets that are not members, in the order of their assignment.
    pub fn targets(&self) -> impl Iterator<Item = usize> {
        let is_own = |role: NameRole| role.is_target && role.member.is_none();
        (0..self.words.len()).rev().filter(move |position| is_own(self.roles[*position]))
    }

    /// What the next statement will see assigned: not what follows a guard, which ends the call.
    pub fn assignments(&self) -> impl Iterator<Item = (Cow<'a, str>, Class)> {
        let colon = self.colon();
        let is_variable =
            |position| matches!(self.kind(position), AplKind::Name | AplKind::Argument(_));
        let targets = self.targets().filter(move |own| *own < colon && is_variable(*own));
        targets.map(|position| (self.name(position), self.assigned_class(position)))
    }

    pub fn tokens(&self, names: &mut dyn Names) -> Vec<Token> {
        (0..self.words.len()).map(|position| self.token(position, names)).collect()
    }

    pub fn colon(&self) -> usize {
        let is_colon =
            |position: &usize| matches!(self.kind(*position), AplKind::Guard | AplKind::ErrorGuard);
        (0..self.words.len()).find(is_colon).unwrap_or(self.words.len())
    }

    pub fn is_dot(&self, position: usize) -> bool {
        self.words.get(position).is_some_and(|word| self.program.is_dot(*word))
    }

    /// The class of a word, or of the phrase that it ends as far as that shows in its last word.
    pub fn class(&self, mut position: usize, names: &mut dyn Names) -> Class {
        while position > 0 && matches!(self.kind(position), AplKind::Close(BracketShape::Round)) {
            position -= 1;
            if matches!(
                self.kind(position),
                AplKind::ItemSeparator | AplKind::Open(BracketShape::Round)
            ) {
                return Class::Data;
            }
        }
        let class = match (self.kind(position), self.roles[position].member) {
            (AplKind::Name, Some(class)) => class,
            (AplKind::Name, None) if self.is_system_call(position) => {
                names.class_or_likely(&self.name(position), Class::Function)
            }
            (AplKind::Name | AplKind::Argument(_), _) => names.class(&self.name(position)),
            (AplKind::Primitive(primitive), _) => primitive.class(),
            (AplKind::Close(BracketShape::Curly), _) => Class::Function,
            (AplKind::Number | AplKind::Text | AplKind::Niladic(_) | AplKind::Close(_), _) => {
                Class::Data
            }
            _ => return Class::Nothing,
        };
        if matches!(class, Class::Unset | Class::Nothing) { Class::Data } else { class }
    }

    /// Whether a word is a system name that only a drawing accepts, with an argument after it.
    fn is_system_call(&self, position: usize) -> bool {
        let next = self.words.get(position + 1).map(|_| self.kind(position + 1));
        let starts_array = matches!(
            next,
            Some(
                AplKind::Number
                    | AplKind::Text
                    | AplKind::Name
                    | AplKind::Argument(_)
                    | AplKind::Niladic(_)
                    | AplKind::Open(BracketShape::Round)
            )
        );
        starts_array && self.program.text(self.words[position]).starts_with('⎕')
    }

    /// Whether a word is the jot of `name∘←value`, which assigns a name without making it local.
    pub fn is_jot_of_assignment(&self, position: usize) -> bool {
        position + 1 < self.words.len()
            && matches!(self.kind(position + 1), AplKind::Arrow)
            && matches!(self.kind(position), AplKind::Primitive(own) if own.means(&BESIDE))
    }

    fn token(&self, position: usize, names: &mut dyn Names) -> Token {
        let (lexicon, role) = (&self.program.lexicon, self.roles[position]);
        let word = self.program.words[self.words[position]];
        let class = match (self.kind(position), word.category) {
            (AplKind::Open(BracketShape::Curly), _) => {
                lexicon.opener(BracketShape::Curly, self.program.dfn_at(self.words[position]).class)
            }
            (AplKind::Open(bracket), _) => lexicon.opener(bracket, Class::Data),
            (AplKind::Close(bracket), _) => lexicon.closer(bracket),
            (AplKind::Key, _) => TokenClass::Item(lexicon.target),
            _ if role.is_target => TokenClass::Item(lexicon.target),
            _ if role.assigned_by.is_some() => TokenClass::Item(lexicon.category(Class::Data)),
            _ if self.is_jot_of_assignment(position) => {
                TokenClass::Item(lexicon.category(Class::Function))
            }
            (_, Some(category)) => TokenClass::Item(category),
            (_, None) => TokenClass::Item(lexicon.category(self.class(position, names))),
        };
        Token { span: self.span(position), class }
    }

    fn assigned_class(&self, target: usize) -> Class {
        self.assigned.get(&target).copied().unwrap_or(Class::Data)
    }

    /// Reads the classes of the targets from a tree, and says whether any token changed.
    pub fn learn(&mut self, tokens: &mut [Token], tree: &Tree) -> bool {
        if !self.roles.iter().any(|role| role.is_target) {
            return false;
        }
        let (syntax, lexicon) = (self.syntax(tree), &self.program.lexicon);
        let named = |node: NodeId| {
            let target = syntax.assignment(node).filter(|own| own.function.is_none())?.target;
            Some((syntax.token(syntax.ungrouped(target))?, lexicon.class(tree[node].category)))
        };
        self.assigned =
            tree.ids().filter_map(named).filter(|(_, class)| *class != Class::Data).collect();
        let mut has_changed = false;
        for (token, role) in tokens.iter_mut().zip(&self.roles) {
            if let Some(target) = role.assigned_by {
                let class = TokenClass::Item(lexicon.category(self.assigned_class(target)));
                has_changed |= std::mem::replace(&mut token.class, class) != class;
            }
        }
        has_changed
    }
}

/// The usual spelling of an argument or an operand, which is its name to [`Names`].
pub(super) fn spelling_of(argument: Place) -> &'static str {
    ARGUMENTS.iter().find(|(_, place)| *place == argument).map_or("", |(spelling, _)| spelling)
}
