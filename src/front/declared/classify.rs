//! Gives the words of a statement their categories, and says what the statement defines.

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::HashMap;

use super::lexicon::{Holding, TokenKind};
use super::procedure::{self, ProcedureLocals};
use super::program::{Program, WordRange};
use super::target;
use crate::array::Class;
use crate::dialect::{Action, Dialect};
use crate::front::driver::{Definition, NameKind, Names, Neighbours, Parsed, Passage, Unparsed};
use crate::front::lower::Syntax;
use crate::reduce::{Token, TokenClass};
use crate::source::{Diagnostic, Source, Span};
use crate::tree::{NodeId, Tree};

/// A statement of a program, or of a procedure. A procedure inside it is only its two brackets.
#[derive(Clone)]
pub(crate) struct Sentence {
    pub program: Rc<Program>,
    pub words: WordRange,
    pub setting: Whereabouts,
    /// Those of the procedure that holds it, once that is running.
    pub(super) locals: Option<Rc<ProcedureLocals>>,
}

/// Where a statement stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Whereabouts {
    TopLevel,
    /// In the procedure that opens at this word.
    Procedure(usize),
    /// In a text that a procedure executes, under dynamic scope.
    Executed,
}

/// What lowering needs besides the tree.
pub(crate) struct SentenceNotes {
    /// The index of each token's word.
    pub words: Vec<usize>,
    /// Whether the statement uses a name that it also assigns.
    reuses_target: bool,
}

/// What a name holds. The class of what a modifier gives is kept as a member of the same name.
pub(super) fn holding_of(names: &mut impl Names, name: &str, has_data_modifiers: bool) -> Holding {
    let holding = Holding::from(names.class(name));
    let may_give_data = has_data_modifiers && holding.is_modifier();
    Holding {
        gives_data: may_give_data && names.class_of(NameKind::Member, name) == Class::Data,
        ..holding
    }
}

/// The answers that [`holding_of`] will get about a name that holds this.
pub(super) fn definitions(name: &str, holding: Holding) -> impl Iterator<Item = Definition> {
    let result = if holding.gives_data { Class::Data } else { Class::Function };
    let member = holding.is_modifier().then(|| (NameKind::Member, name.to_owned(), result));
    member.into_iter().chain([(NameKind::Variable, name.to_owned(), holding.class)])
}

impl Sentence {
    pub fn new(program: &Rc<Program>, words: WordRange, setting: Whereabouts) -> Sentence {
        Sentence { program: program.clone(), words, setting, locals: None }
    }

    fn is_target(&self, word: usize) -> bool {
        let kind = |word| self.program.kind(word).filter(|_| self.words.contains(&word));
        kind(word + 1).is_some_and(TokenKind::assigns_leftwards)
            || kind(word.wrapping_sub(1)) == Some(TokenKind::AssignRight)
    }

    /// Each name that the statement assigns, with its last place as a target.
    pub fn targets(&self, words: &[usize]) -> HashMap<Cow<'_, str>, usize> {
        let program = &self.program;
        let mut targets = HashMap::default();
        for &word in words.iter().filter(|word| **word > self.words.start) {
            let names = match program.words[word].kind {
                TokenKind::Assign | TokenKind::AssignGlobal => target::names_before(program, word),
                TokenKind::AssignRight if word + 1 < self.words.end => vec![program.name(word + 1)],
                _ => continue,
            };
            targets.extend(names.into_iter().map(|name| (name, word)));
        }
        targets
    }

    /// Each name that a node assigns, with what it then holds.
    fn assigned(
        &self,
        syntax: Syntax,
        notes: &SentenceNotes,
        node: NodeId,
    ) -> Vec<(String, Holding)> {
        let Some(assignment) = syntax.assignment(node) else {
            return Vec::new();
        };
        let word = |leaf| Some(notes.words[syntax.token(leaf)?]);
        let names = target::names(&self.program, syntax, word, assignment);
        let holding = match names[..] {
            _ if syntax.bond(assignment.target, Action::Call).is_some() => Class::Function.into(),
            [_] => target::assigned_holding(&self.program.lexicon, syntax, node, assignment.value),
            _ => Class::Data.into(),
        };
        names.into_iter().map(|name| (name, holding)).collect()
    }

    /// The spans of its blocks, whose assignments are their own.
    fn block_spans(&self, notes: &SentenceNotes) -> Vec<Span> {
        let blocks = notes.words.iter().filter(|word| self.program.opens(**word, Action::Block));
        let spans = blocks
            .filter_map(|&word| Some(self.program.span(&(word..self.program.closer(word)? + 1))));
        let mut outermost: Vec<Span> = Vec::new();
        for span in spans {
            if outermost.last().is_none_or(|last| last.end <= span.start) {
                outermost.push(span);
            }
        }
        outermost
    }
}

impl Unparsed for Sentence {
    type Notes = SentenceNotes;

    fn dialect(&self) -> &Dialect {
        &self.program.lexicon.dialect
    }

    fn source(&self) -> &Rc<Source> {
        &self.program.source
    }

    fn classify(&self, names: &mut impl Names) -> Result<(Vec<Token>, SentenceNotes), Diagnostic> {
        let (program, lexicon) = (&self.program, &self.program.lexicon);
        let words: Vec<usize> = program.outer(self.words.clone()).collect();
        let targets =
            if lexicon.classes_matter() { self.targets(&words) } else { HashMap::default() };
        let (mut tokens, mut reuses_target) = (Vec::with_capacity(words.len()), false);
        for &word in &words {
            let lexeme = program.words[word].lexeme;
            let prefix = lexicon.dialect.rule(lexeme).prefix_category;
            let class = match program.words[word].kind {
                TokenKind::Name if lexicon.target.is_some() && self.is_target(word) => {
                    lexicon.target.map(TokenClass::Item)
                }
                TokenKind::Name if lexicon.classes_matter() => {
                    let name = program.name(word);
                    let arrow = targets.get(&name).copied();
                    reuses_target |= arrow.is_some();
                    // Until `revise` knows better, what the statement itself assigns is data. With
                    // late binding, a name to the right of its arrow may be a function to come.
                    let holding = match (arrow, lexicon.binds_late()) {
                        (Some(arrow), true) if word < arrow => Class::Data.into(),
                        (arrow, late) => {
                            match holding_of(names, &name, lexicon.has_data_modifiers()) {
                                Holding { class: Class::Unset, .. } if arrow.is_some() && !late => {
                                    Class::Data.into()
                                }
                                holding => holding,
                            }
                        }
                    };
                    lexicon.name_category_at(lexeme, holding).map(TokenClass::Item)
                }
                TokenKind::Name => None,
                _ if let Some(inside) = program.procedure(word) => lexicon
                    .opener(procedure::holding(program, inside, names), Action::Procedure)
                    .map(TokenClass::Open),
                _ if program.opens(word, Action::Block) => {
                    let holding = procedure::class_of(program.block_kind(word)).into();
                    lexicon.opener(holding, Action::Block).map(TokenClass::Open)
                }
                _ => prefix
                    .filter(|_| word == self.words.start || !program.ends_value(word - 1))
                    .map(TokenClass::Item),
            };
            let stated = class.map(|class| Ok(Token { span: lexeme.span, class }));
            tokens.push((stated.unwrap_or_else(|| program.token(word))?, word));
        }
        let (tokens, words) = lexicon.extension.reclassify(self, tokens, names).into_iter().unzip();
        Ok((tokens, SentenceNotes { words, reuses_target }))
    }

    /// A name has the class that an assignment gives it from where that is evaluated on.
    fn revise(&self, tokens: &mut [Token], notes: &mut SentenceNotes, tree: &Tree) -> bool {
        let program = &self.program;
        let is_sequenced = |word: &usize| {
            program.opens(*word, Action::Block) || program.kind(*word) == Some(TokenKind::Separator)
        };
        if !notes.reuses_target || notes.words.iter().any(is_sequenced) {
            return false;
        }
        let syntax = Syntax::new(self.dialect(), tree, self.source());
        let mut assignments: HashMap<String, Vec<(NodeId, Holding)>> = HashMap::default();
        for node in tree.ids() {
            for (name, holding) in self.assigned(syntax, notes, node) {
                assignments.entry(name).or_default().push((node, holding));
            }
        }
        // The reduction may have failed before it came to an assignment, because a use of the name
        // was taken for data.
        let unreached = self.targets(&notes.words);
        let mut has_changed = false;
        for (token, &word) in tokens.iter_mut().zip(&notes.words) {
            let is_use = program.kind(word) == Some(TokenKind::Name) && !self.is_target(word);
            let own = is_use.then(|| assignments.get(&*program.name(word))).flatten();
            let distance = |node: NodeId| match syntax.action(node) {
                Action::Assign | Action::Apply => tree[node].span.start.checked_sub(token.span.end),
                _ => token.span.start.checked_sub(tree[node].span.end),
            };
            let earlier = own
                .into_iter()
                .flatten()
                .filter_map(|(node, holding)| Some((distance(*node)?, *holding)));
            let is_unreached = is_use
                && own.is_none()
                && program.lexicon.binds_late()
                && unreached.get(&program.name(word)).is_some_and(|arrow| word < *arrow);
            let nearest = earlier.min_by_key(|(distance, _)| *distance).map(|(_, holding)| holding);
            if let Some(holding) = nearest.or(is_unreached.then_some(Class::Function.into())) {
                let plain = self.dialect().rule(program.words[word].lexeme).category;
                let class = program
                    .lexicon
                    .category(holding)
                    .or(plain)
                    .map_or(token.class, TokenClass::Item);
                has_changed |= std::mem::replace(&mut token.class, class) != class;
            }
        }
        has_changed
    }

    fn defines(&self, parsed: &Parsed<SentenceNotes>) -> Vec<Definition> {
        let (syntax, blocks) = (parsed.syntax(self), self.block_spans(&parsed.notes));
        let is_outside = |node: &NodeId| {
            let start = syntax.span(*node).start;
            let before = blocks.partition_point(|block| block.start < start);
            before == 0 || blocks[before - 1].end <= start
        };
        let nodes = parsed.tree.ids().filter(is_outside);
        let assigned = nodes.flat_map(|node| self.assigned(syntax, &parsed.notes, node));
        assigned
            .flat_map(|(name, holding)| definitions(&name, holding).collect::<Vec<_>>())
            .collect()
    }

    fn blocks(&self, _: Option<&Parsed<SentenceNotes>>) -> Vec<Passage<Sentence>> {
        let program = &self.program;
        let insides = program.outer(self.words.clone()).filter_map(|word| program.procedure(word));
        insides.map(|inside| procedure::passage(program, inside)).collect()
    }

    /// Under dynamic scope no statement is reduced with the rest of its procedure. One beside a
    /// control word could be drawn only with all of that word's bracket.
    fn neighbours(&self) -> Option<Neighbours<'_>> {
        let (program, Whereabouts::Procedure(opener)) = (&self.program, self.setting) else {
            return None;
        };
        let ends = [opener, program.closer(opener).filter(|_| program.lexicon.is_dynamic())?];
        let separator = |word| match program.kind(word) {
            Some(TokenKind::Separator) => Some(program.token(word).ok()),
            _ => ends.contains(&word).then_some(None),
        };
        let (before, after) = (separator(self.words.start - 1)?, separator(self.words.end)?);
        let brackets = Some([program.token(ends[0]).ok()?, program.token(ends[1]).ok()?]);
        let (stand_in, known) =
            (program.lexicon.data_category()?, &program.lexicon.known_neighbours);
        Some(Neighbours { brackets, before, after, stand_in, known })
    }
}
