//! Gives each word of a statement its category, and has the statement reduced.
//!
//! A name is a member if it follows a namespace's dot, a target if it stands before an arrow, and
//! otherwise has the class of what it holds. Where that is assigned in the same statement, the
//! tree says what it will be, and the statement is reduced again if the first guess was wrong.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;

use super::lexicon::{Bracket, Kind};
use super::primitives;
use super::roles::Role;
use super::words::{Program, too_deep};
use crate::array::{Class, Value};
use crate::eval::Place;
use crate::front::lower::Syntax;
use crate::reduce::{Token, TokenClass, reduce};
use crate::source::Diagnostic;
use crate::tree::{NodeId, Tree};

/// Each round settles the names whose values depend only on those settled before.
const MAX_ROUNDS: usize = 8;

/// What is known about the names around a statement.
pub(super) trait Names {
    fn in_dfn(&self) -> bool;
    fn class(&mut self, name: &str) -> Class;
    fn argument(&mut self, place: Place) -> Class;
    /// What the word before a dot holds, if that can be seen.
    fn space(&mut self, kind: Kind, name: &str) -> Option<Value>;
    /// The class and the value of a member, as far as they can be seen.
    fn member(&mut self, space: Option<&Value>, name: &str) -> (Class, Option<Value>);
}

/// The outermost words of a statement. A *position* is an index among them, and among its tokens.
pub(super) struct Sentence<'a> {
    pub program: &'a Program,
    pub words: Vec<usize>,
    pub roles: Vec<Role>,
    pub tokens: Vec<Token>,
    /// The class that each target gets, by its position.
    assigned: HashMap<usize, Class>,
    /// A parenthesis that is too deep inside those of a namespace.
    pub too_deep: Option<usize>,
}

impl<'a> Sentence<'a> {
    /// Finds the members and the targets.
    pub fn new(program: &'a Program, range: Range<usize>, names: &mut dyn Names) -> Sentence<'a> {
        let words: Vec<usize> = program.outermost(range).collect();
        let roles = vec![Role::default(); words.len()];
        let mut sentence = Sentence {
            program,
            words,
            roles,
            tokens: Vec::new(),
            assigned: HashMap::default(),
            too_deep: None,
        };
        sentence.mark_members(names);
        for position in 0..sentence.words.len() {
            if matches!(sentence.kind(position), Kind::Arrow) {
                sentence.mark_targets(position, names);
            }
        }
        sentence
    }

    pub fn kind(&self, position: usize) -> Kind {
        self.program.words[self.words[position]].kind
    }

    pub fn name(&self, position: usize) -> Cow<'a, str> {
        self.program.name(self.words[position])
    }

    pub fn syntax<'s>(&'s self, tree: &'s Tree) -> Syntax<'s> {
        Syntax { table: self.program.lexicon.dialect.table(), tree, source: &self.program.source }
    }

    /// The positions of the targets that are not members, in the order of their assignment.
    pub fn targets(&self) -> impl Iterator<Item = usize> {
        let is_own = |role: Role| role.is_target && role.member.is_none();
        (0..self.words.len()).rev().filter(move |position| is_own(self.roles[*position]))
    }

    /// What the next statement will see assigned: not what follows a guard, which ends the call.
    pub fn assignments(&self) -> impl Iterator<Item = (Cow<'a, str>, Class)> {
        let colon = self.colon();
        self.targets().filter(move |position| *position < colon).filter_map(|position| {
            let name = match self.kind(position) {
                Kind::Name => self.name(position),
                Kind::Argument(_) => "⍺".into(),
                _ => return None,
            };
            Some((name, self.assigned_class(position)))
        })
    }

    /// Leaves the tokens classified even if they do not reduce, and none if the words are refused.
    pub fn reduce(&mut self, names: &mut dyn Names) -> Result<Tree, Diagnostic> {
        self.program.check(&self.words, names.in_dfn())?;
        if let Some(position) = self.too_deep {
            let span = self.program.words[self.words[position]].span;
            return Err(too_deep("the parentheses after a dot").at(&self.program.source, span));
        }
        self.link_assignments();
        self.tokens = (0..self.words.len()).map(|position| self.token(position, names)).collect();
        let (table, source) = (self.program.lexicon.dialect.table(), &self.program.source);
        let mut rounds = 1..MAX_ROUNDS;
        loop {
            let outcome = reduce(table, &self.tokens, table.order());
            let has_changed =
                self.learn(outcome.as_ref().unwrap_or_else(|failure| &failure.forest));
            if !has_changed || rounds.next().is_none() {
                let tree = outcome.map_err(|failure| failure.diagnostic(table, source))?;
                return tree.error(table, source).map_or(Ok(tree), Err);
            }
        }
    }

    pub fn colon(&self) -> usize {
        let is_colon =
            |position: &usize| matches!(self.kind(*position), Kind::Guard | Kind::ErrorGuard);
        (0..self.words.len()).find(is_colon).unwrap_or(self.words.len())
    }

    pub fn is_dot(&self, position: usize) -> bool {
        let kind = self.words.get(position).map(|_| self.kind(position));
        matches!(kind, Some(Kind::Primitive(primitive)) if std::ptr::eq(primitive, &primitives::DOT))
    }

    /// The class of a word, or of the phrase that it ends as far as that shows in its last word.
    pub fn class(&self, mut position: usize, names: &mut dyn Names) -> Class {
        while position > 0 && matches!(self.kind(position), Kind::Close(Bracket::Round)) {
            position -= 1;
        }
        let class = match (self.kind(position), self.roles[position].member) {
            (Kind::Name, Some(class)) => class,
            (Kind::Name, None) => names.class(&self.name(position)),
            (Kind::Argument(place), _) => names.argument(place),
            (Kind::Primitive(primitive), _) => primitive.class(),
            (Kind::Close(Bracket::Curly), _) => Class::Function,
            (Kind::Number | Kind::Text | Kind::Niladic(_) | Kind::Close(_), _) => Class::Data,
            _ => return Class::Nothing,
        };
        if matches!(class, Class::Unset | Class::Nothing) { Class::Data } else { class }
    }

    fn token(&self, position: usize, names: &mut dyn Names) -> Token {
        let (lexicon, role) = (&self.program.lexicon, self.roles[position]);
        let word = self.program.words[self.words[position]];
        let class = match (word.kind, word.category) {
            (Kind::Open(Bracket::Curly), _) => {
                lexicon.opener(Bracket::Curly, self.program.dfn_at(self.words[position]).class)
            }
            (Kind::Open(bracket), _) => lexicon.opener(bracket, Class::Data),
            (Kind::Close(bracket), _) => lexicon.closer(bracket),
            _ if role.is_target => TokenClass::Item(lexicon.target),
            _ if role.assigned_by.is_some() => TokenClass::Item(lexicon.category(Class::Data)),
            (_, Some(category)) => TokenClass::Item(category),
            (_, None) => TokenClass::Item(lexicon.category(self.class(position, names))),
        };
        Token { span: word.span, class }
    }

    fn assigned_class(&self, target: usize) -> Class {
        self.assigned.get(&target).copied().unwrap_or(Class::Data)
    }

    /// Reads the classes of the targets from a tree, and says whether any token changed.
    fn learn(&mut self, tree: &Tree) -> bool {
        let (syntax, lexicon) = (self.syntax(tree), &self.program.lexicon);
        let named = |node: NodeId| {
            let (target, _) = syntax.bond(syntax.bond(node, "assign")?.0, "target")?;
            Some((syntax.token(syntax.ungrouped(target))?, lexicon.class(tree[node].category)))
        };
        self.assigned =
            tree.ids().filter_map(named).filter(|(_, class)| *class != Class::Data).collect();
        let mut has_changed = false;
        for position in 0..self.words.len() {
            if let Some(target) = self.roles[position].assigned_by {
                let class = TokenClass::Item(lexicon.category(self.assigned_class(target)));
                has_changed |= std::mem::replace(&mut self.tokens[position].class, class) != class;
            }
        }
        has_changed
    }
}

/// Takes every name for an array, and so finds every name that a dfn's statement could assign.
pub(super) struct Unknown;

impl Names for Unknown {
    fn in_dfn(&self) -> bool {
        true
    }

    fn class(&mut self, _: &str) -> Class {
        Class::Unset
    }

    fn argument(&mut self, _: Place) -> Class {
        Class::Data
    }

    fn space(&mut self, _: Kind, _: &str) -> Option<Value> {
        None
    }

    fn member(&mut self, _: Option<&Value>, _: &str) -> (Class, Option<Value>) {
        (Class::Unset, None)
    }
}
