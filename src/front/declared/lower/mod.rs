//! What the shared actions need to know of a dialect that is data: a file each for its variables,
//! its calls and its functions.

mod calls;
mod early;
mod functions;
mod variables;

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::HashMap;

pub(super) use functions::procedure;

use super::classify::{Sentence, SentenceNotes, Whereabouts};
use super::lexicon::{Lexicon, TokenKind};
use super::literal;
use super::procedure::ProcedureLocals;
use super::program::Program;
use super::session::Surroundings;
use crate::array::{Class, Error, Value};
use crate::dialect::Action;
use crate::eval::{BlockKind, Core, Expr, ExprId, Machine, Operation, Place};
use crate::front::driver::{self, Parsed};
use crate::front::lower::{
    Application, Destination, Hooks, Jump, Lowerer, Lowering, Outcome, Position, Punctuation,
    Recipient, Recipients, Syntax, WayOut,
};
use crate::primitive::reference::RECUR;
use crate::source::Span;
use crate::tree::NodeId;

/// What a token of kind `argument` may mean.
pub(super) const ARGUMENTS: [&str; 6] =
    ["left", "right", "self", "left-operand", "right-operand", "phrase"];

/// What a token stands for.
pub(super) enum Leaf {
    Word(usize),
    /// A whole statement, which is to be parsed when it is reached.
    Pending(Sentence),
}

/// What is being lowered, besides its tree: one statement, or the whole of a procedure.
pub(super) struct Unit<'a> {
    program: &'a Rc<Program>,
    setting: Whereabouts,
    locals: Option<&'a Rc<ProcedureLocals>>,
    /// One for each token.
    pub leaves: Vec<Leaf>,
    /// A procedure's statements, each of which reports to a journal when it runs.
    pub statements: HashMap<Span, (Sentence, Parsed<SentenceNotes>)>,
}

impl<'a> Unit<'a> {
    /// That of a statement, or of the procedure that holds it, with these words for its first tokens.
    pub fn new(sentence: &'a Sentence, words: &[usize]) -> Unit<'a> {
        let Sentence { program, setting, locals, .. } = sentence;
        let (leaves, statements) =
            (words.iter().copied().map(Leaf::Word).collect(), HashMap::default());
        Unit { program, setting: *setting, locals: locals.as_ref(), leaves, statements }
    }
}

/// With `only_evaluates`, the statement is an assignment whose name is to be left alone.
pub(super) fn statement(
    sentence: &Sentence,
    parsed: &Parsed<SentenceNotes>,
    (machine, core): (&mut Machine, &mut Core),
    only_evaluates: bool,
) -> Lowering<ExprId> {
    let (syntax, lexicon, root) =
        (parsed.syntax(sentence), &sentence.program.lexicon, parsed.tree.root());
    let position = match sentence.setting {
        Whereabouts::Procedure(_) => lexicon.position_in_procedure(),
        Whereabouts::TopLevel | Whereabouts::Executed => Position {
            is_result: !syntax.is_assignment(root),
            on_guard: if lexicon.evaluation.next_is_else {
                WayOut::Yield
            } else {
                WayOut::TailCall
            },
            ..Position::default()
        },
    };
    let mut lowerer = lowerer(syntax, Unit::new(sentence, &parsed.notes.words), machine, core);
    lowerer.context.only_evaluates = only_evaluates;
    lowerer.lower(root, position)
}

/// What a node hands down to its children.
#[derive(Clone, Copy, Default)]
pub(crate) struct NodeContext {
    /// The index of the enclosing block.
    block: Option<usize>,
    /// The node is a name, which from now on means this slot of the block's scope.
    declares: Option<u32>,
    /// The node is a part of a function or a modifier that is being given a name.
    is_kept: bool,
    /// The node is the whole of such a function.
    is_phrase: bool,
    /// The node is inside an expression whose early assignments have been looked for.
    is_in_expression: bool,
    /// The node is an assignment whose name is to be left alone.
    only_evaluates: bool,
}

/// A unit that is being lowered, and the variables that it has so far.
pub(crate) struct DeclaredHooks<'a> {
    unit: Unit<'a>,
    machine: &'a mut Machine,
    blocks: Vec<functions::BlockNames>,
    /// Where the words that mean the enclosing phrase start.
    self_references: Vec<u32>,
    has_bare_jump: bool,
    /// How many temporaries have been made outside any procedure.
    temporaries: u32,
    /// Whether any assignment might have to be made early.
    has_inner_assignment: bool,
    /// The assignments that are made early, each with whether it has been lowered.
    early: HashMap<NodeId, bool>,
}

pub(crate) type DeclaredLowerer<'l, 'a> = Lowerer<'l, DeclaredHooks<'a>, NodeContext>;

fn lowerer<'a>(
    syntax: Syntax<'a>,
    mut unit: Unit<'a>,
    machine: &'a mut Machine,
    core: &'a mut Core,
) -> DeclaredLowerer<'a, 'a> {
    let program = unit.program;
    if program.is_prelude() || program.lexicon.dialect.observer().is_none() {
        unit.statements.clear();
    }
    let (mut self_references, mut has_bare_jump) = (Vec::new(), false);
    for leaf in &unit.leaves {
        let Leaf::Word(word) = *leaf else { continue };
        match program.words[word].kind {
            TokenKind::Argument if program.meaning(word) == "phrase" => {
                self_references.push(program.words[word].lexeme.span.start)
            }
            TokenKind::Control => has_bare_jump |= is_bare_jump(program, word),
            _ => {}
        }
    }
    // The root is the last node to be made.
    let mut inner = syntax.tree.ids().take(syntax.tree.ids().len() - 1);
    let has_inner_assignment = program.lexicon.evaluation.early_assignments
        && inner.any(|node| matches!(syntax.action(node), Action::Assign | Action::Target));
    let (blocks, temporaries, early) = Default::default();
    let hooks = DeclaredHooks {
        unit,
        machine,
        blocks,
        self_references,
        has_bare_jump,
        temporaries,
        has_inner_assignment,
        early,
    };
    Lowerer::new(syntax, core, &program.lexicon.conventions, hooks)
}

/// What a control word means, if it stands alone.
fn jump(program: &Program, word: usize) -> Option<Jump> {
    match (program.words[word].kind == TokenKind::Control).then(|| program.meaning(word))? {
        "break" => Some(Jump::Break),
        "continue" => Some(Jump::Continue),
        "return" => Some(Jump::Return),
        _ => None,
    }
}

/// Whether the word leaves a sequence with no statement just before it to give the result.
fn is_bare_jump(program: &Program, word: usize) -> bool {
    let is_statement = |before| {
        program.kind(before) != Some(TokenKind::Control) && program.closer(before).is_none()
    };
    jump(program, word)
        .is_some_and(|jump| jump != Jump::Return || !word.checked_sub(1).is_some_and(is_statement))
}

impl Hooks for DeclaredLowerer<'_, '_> {
    fn leaf(&mut self, node: NodeId) -> Lowering {
        let (program, token) = (self.language.unit.program, self.syntax.token(node).unwrap_or(0));
        let word = match &self.language.unit.leaves[token] {
            Leaf::Word(word) => *word,
            Leaf::Pending(sentence) => {
                return Ok(Expr::Deferred {
                    statement: driver::defer(sentence.clone()),
                    escape: None,
                });
            }
        };
        match (program.words[word].kind, program.meaning(word)) {
            (TokenKind::Name, _) => self.load(&program.name(word)),
            (TokenKind::Argument, "phrase") => Ok(Expr::Constant((&RECUR).into())),
            (TokenKind::Argument, _) if !self.position.is_in_function => {
                Err(self.syntax.error(node, "this has a meaning only inside a function"))
            }
            (TokenKind::Argument, "left") => {
                let absent = || Error::undefined("this function was given no left argument");
                let present = Operation::new(move |_, _, values| {
                    values[0].take().present().ok_or_else(absent)
                });
                Ok(Expr::intrinsic(present, vec![self.add(Expr::Load(Place::LEFT), node)]))
            }
            (TokenKind::Argument, meaning @ ("left-operand" | "right-operand")) => {
                let kind = self.context.block.map(|block| self.language.blocks[block].kind);
                if kind.is_none_or(|kind| kind == BlockKind::Function) {
                    return Err(self
                        .syntax
                        .error(node, "this has a meaning only directly inside a block"));
                }
                Ok(Expr::Load(if meaning == "left-operand" {
                    Place::LEFT_OPERAND
                } else {
                    Place::RIGHT_OPERAND
                }))
            }
            (TokenKind::Argument, meaning) => {
                Ok(Expr::Load(if meaning == "self" { Place::SELF } else { Place::RIGHT }))
            }
            _ if let Some(jump) = jump(program, word) => self.leave(node, jump),
            _ => self
                .fixed_value(node)
                .unwrap_or_else(|| Err(self.meaningless(node)))
                .map(Expr::Constant),
        }
    }

    fn punctuation(&self, node: NodeId) -> Option<Punctuation> {
        let (program, word) = (self.language.unit.program, self.word(node)?);
        Some(match program.words[word].kind {
            _ if let Some(jump) = jump(program, word) => Punctuation::Jump(jump),
            TokenKind::Control if program.meaning(word) == "else" => Punctuation::Else,
            TokenKind::Separator if program.keys(word).keep_empty => Punctuation::SlotEnd,
            TokenKind::Mark
            | TokenKind::Separator
            | TokenKind::Control
            | TokenKind::AssignRight => Punctuation::Plain,
            TokenKind::Assign | TokenKind::AssignGlobal => Punctuation::Plain,
            _ => return None,
        })
    }

    fn recipients(&mut self, destination: &Destination) -> Lowering<Recipients> {
        self.variables(destination)
    }

    fn block(&mut self, node: NodeId, name: Option<NodeId>) -> Lowering {
        let name = name.and_then(|name| self.name(name)).map(Rc::from);
        match (self.syntax.action(node), self.syntax.inner(node)) {
            (Action::Procedure, _) => self.procedure(node, name),
            (_, Some(body)) => self.closure(node, name, None, body),
            (_, None) => Err(self.meaningless(node)),
        }
    }

    fn intercept(&mut self, node: NodeId) -> Option<Lowering> {
        let (syntax, position) = (self.syntax, self.position);
        if let NodeContext { block: Some(block), declares: Some(slot), .. } = self.context {
            return Some(Ok(self.declare(block, node, slot)));
        }
        if position.outcome != Outcome::Yielded {
            // A statement that is parsed later sees to its own ending.
            let is_pending = syntax.token(node).is_some() && self.word(node).is_none();
            return (is_pending && position.outcome == Outcome::Final).then(|| self.leaf(node));
        }
        let statements = &mut self.language.unit.statements;
        if !statements.is_empty()
            && let Some((sentence, parsed)) = statements.remove(&syntax.span(node))
        {
            let inner = self.later_at(node, position);
            return Some(Ok(Expr::Group(driver::observed(&sentence, &parsed, self.core, inner))));
        }
        if std::mem::take(&mut self.context.is_phrase) && self.refers_to_itself(node) {
            return Some(Ok(Expr::Group(self.phrase(node))));
        }
        let lexicon = self.lexicon();
        if position.is_result
            && lexicon.evaluation.refuse_functions
            && self.class(node) != Class::Data
        {
            let error = syntax.error(node, "this line ends in a function, so it has no value");
            return Some(Err(error.help("give the function an argument, or a name")));
        }
        if self.language.has_inner_assignment
            && let Some(lowered) = self.with_early_assignments(node)
        {
            return Some(lowered);
        }
        if syntax.token(node).is_some() {
            return None;
        }
        if let Some(assignment) = syntax.assignment(node) {
            return Some(self.assignment(node, assignment));
        }
        if syntax.application(node).is_some()
            || matches!(syntax.action(node), Action::Call | Action::Invoke)
        {
            self.context.is_kept = false;
            return None;
        }
        let constant = self.constant(node, calls::FOLDED_LEVELS).map(|own| Ok(Expr::Constant(own)));
        constant.or_else(|| lexicon.extension.intercept(self, node))
    }

    fn callee(&mut self, node: NodeId, _: bool) -> Option<Lowering<ExprId>> {
        Some(Ok(self.checked_function(node)))
    }

    fn in_place(&mut self, destination: &Destination, call: Application) -> Option<Lowering> {
        self.update_global(destination, call).map(Ok)
    }

    fn primitive_class(&mut self, node: NodeId) -> Option<Class> {
        (self.kind(node)? == TokenKind::Primitive)
            .then(|| Some(self.fixed_value(node)?.ok()?.class()))?
    }

    fn meaning(&mut self, word: &str) -> Option<Lowering<Value>> {
        let value = self.action_value(word);
        self.context.is_kept &= value.as_ref().is_ok_and(|own| own.class() != Class::Function);
        Some(value)
    }

    fn temporaries(&mut self, bracket: NodeId) -> Option<Lowering<[Place; 4]>> {
        Some(self.temporaries_of(bracket))
    }

    fn loop_variables(&mut self, bracket: NodeId) -> [Option<Recipient>; 2] {
        let names = super::procedure::loop_names(self.language.unit.program, self.opener(bracket));
        names.map(|name| Some(self.visible_variable(&name?, false)))
    }

    fn has_bare_jump(&self) -> bool {
        self.language.has_bare_jump
    }
}

impl<'a> DeclaredLowerer<'_, 'a> {
    pub fn lexicon(&self) -> &'a Lexicon {
        &self.language.unit.program.lexicon
    }

    fn word(&self, node: NodeId) -> Option<usize> {
        self.word_of_token(self.syntax.token(node)?)
    }

    /// The word that opens a bracket.
    fn opener(&self, bracket: NodeId) -> usize {
        self.syntax.first_token(bracket).and_then(|own| self.word_of_token(own)).unwrap_or_default()
    }

    fn word_of_token(&self, token: usize) -> Option<usize> {
        if let Leaf::Word(word) = self.language.unit.leaves[token] { Some(word) } else { None }
    }

    fn kind(&self, node: NodeId) -> Option<TokenKind> {
        self.language.unit.program.kind(self.word(node)?)
    }

    /// The name that a leaf is, if it is one.
    fn name(&self, node: NodeId) -> Option<Cow<'a, str>> {
        let word = self.word(node).filter(|_| self.kind(node) == Some(TokenKind::Name))?;
        Some(self.language.unit.program.name(word))
    }

    /// That of a node's value, as far as its category tells.
    fn class(&self, node: NodeId) -> Class {
        let holding = self.lexicon().holding_of_phrase(self.syntax.tree[node].category);
        holding.map_or(Class::Data, |holding| holding.class)
    }

    /// The value of a literal, or of a primitive.
    fn fixed_value(&mut self, node: NodeId) -> Option<Lowering<Value>> {
        let (word, program) = (self.word(node)?, self.language.unit.program);
        let machine = &mut *self.language.machine;
        let literal = match program.words[word].kind {
            TokenKind::Number => {
                literal::number(program, word, &program.lexicon.notation, &machine.profile)
            }
            TokenKind::String => literal::string(program.meaning(word), program.keys(word)),
            TokenKind::Primitive => {
                let (spelling, meaning) = (program.text(word), program.meaning(word));
                return Some(Surroundings::meaning(
                    machine,
                    &program.lexicon.dialect,
                    spelling,
                    meaning,
                ));
            }
            _ => return None,
        };
        Some(literal.map_err(|error| self.syntax.error(node, error.message())))
    }
}
