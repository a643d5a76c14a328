//! The actions of a dialect that is only data: a file each for variables, calls, functions and
//! control.

mod calls;
mod control;
mod functions;
mod variables;

use std::rc::Rc;

use foldhash::HashMap;
pub(super) use functions::procedure;

use super::classify::{Notes, Sentence};
use super::lexicon::Kind;
use super::literal;
use super::procedure::Locals;
use super::program::Program;
use super::session::Surroundings;
use super::target;
use crate::array::{Error, Result, Value};
use crate::eval::{Core, Direction, Expr, ExprId, Label, Machine, Operation, Place};
use crate::front::driver::{self, Parsed};
use crate::front::lower::{Lowerer, SHARED_ACTIONS, Syntax, lower};
use crate::primitive::reference::RECUR;
use crate::source::{Diagnostic, Span};
use crate::tree::{NodeId, NodeKind};

pub(super) const ACTIONS: &[(&str, &str)] = &[
    ("attach", "joins a mark or a separator to its neighbour, and means what the neighbour does"),
    (
        "assign",
        "gives the name or names on the left the value on the right; a `call` there defines a function",
    ),
    ("assign-right", "gives the name on the right the value on the left"),
    (
        "cap",
        "makes the two functions that the bond on the right joins into an `atop`; the left side is only a sign",
    ),
    (
        "items",
        "joins the items of a `list`, the arguments of a `call` or an `invoke`, or the statements of a `procedure`",
    ),
    ("call", "calls the function on the left with the bracketed `items` on the right"),
    (
        "invoke",
        "like `call`, but missing arguments make a function that waits for them, and data on the left is indexed",
    ),
    ("guard", "returns the right side from the function if the left side is not zero"),
    (
        "choose",
        "of the three bracketed `items` on the right, is the second, or the third if the first is zero",
    ),
    ("sequence", "evaluates the left side, and then the right"),
    ("test", "marks the left side as the condition of a `case`"),
    ("case", "joins a `test` to the code on the right that it controls"),
    ("otherwise", "joins a `case`, or the code of a `try`, to what runs in its place"),
    (
        "by-valence",
        "in a procedure, runs the left side for one argument and the right side for two",
    ),
    ("list", "on a bracket: makes a list of the `items` inside"),
    ("block", "on a bracket: makes a function of the code inside, which sees the names around it"),
    (
        "procedure",
        "on a bracket: makes a function or a modifier with names of its own, which is parsed when it is called",
    ),
    ("if", "on a bracket: runs the first `case` inside whose condition holds"),
    ("while", "on a bracket: runs the `case` inside for as long as its condition holds"),
    ("for", "on a bracket: runs the `case` inside for each item of its condition"),
    (
        "try",
        "on a bracket: runs the left side of the `otherwise` inside, and the right side if that fails",
    ),
];

/// What a token of kind `argument` may mean.
pub(super) const ARGUMENTS: [&str; 4] = ["left", "right", "self", "phrase"];

/// What a token stands for.
pub(super) enum Leaf {
    Word(usize),
    /// A whole statement, which is to be parsed when it is reached.
    Pending(Sentence),
}

/// What is being lowered, besides its tree: one statement, or the whole of a procedure.
pub(super) struct Unit<'a> {
    program: &'a Rc<Program>,
    locals: Option<&'a Rc<Locals>>,
    /// One for each token.
    pub leaves: Vec<Leaf>,
    /// A procedure's statements, each of which reports to a journal when it runs.
    pub statements: HashMap<Span, (Sentence, Parsed<Notes>)>,
}

impl<'a> Unit<'a> {
    pub fn new(
        program: &'a Rc<Program>,
        locals: Option<&'a Rc<Locals>>,
        leaves: Vec<Leaf>,
    ) -> Unit<'a> {
        Unit { program, locals, leaves, statements: HashMap::default() }
    }
}

pub(super) fn statement(
    syntax: Syntax,
    unit: Unit,
    machine: &mut Machine,
    core: &mut Core,
) -> Result<ExprId, Diagnostic> {
    Actions::new(syntax, unit, machine).lower(core, syntax.tree.root(), Context::default())
}

/// The value that a statement of the prelude gives its name.
pub(super) fn definition(
    syntax: Syntax,
    unit: Unit,
    machine: &mut Machine,
    core: &mut Core,
) -> Result<ExprId, Diagnostic> {
    let context = Context { only_evaluates: true, ..Context::default() };
    Actions::new(syntax, unit, machine).lower(core, syntax.tree.root(), context)
}

/// What a node hands down to its children.
#[derive(Clone, Copy, Default)]
struct Context {
    /// The index of the enclosing block.
    block: Option<usize>,
    /// The node is a name, which from now on means this slot of the block's scope.
    declares: Option<u32>,
    outcome: Outcome,
    /// Where `break` and `continue` go.
    exits: Option<[Label; 2]>,
    /// The node is a part of a function that is being given a name.
    is_kept: bool,
    /// The node is an assignment whose name is to be left alone.
    only_evaluates: bool,
}

/// What becomes of the value of a statement. Under control words, the result is that of the last
/// statement that happened to run, so each that might be the last records its value.
#[derive(Clone, Copy, Default, PartialEq)]
enum Outcome {
    #[default]
    Yielded,
    Discarded(Place),
    Recorded(Place),
}

struct Actions<'a> {
    syntax: Syntax<'a>,
    unit: Unit<'a>,
    machine: &'a mut Machine,
    blocks: Vec<functions::BlockNames>,
    /// Where the words that mean the enclosing phrase start.
    self_references: Vec<u32>,
    /// Whether control can leave a sequence with no statement to give the result.
    jumps_bare: bool,
    /// How many temporaries have been made outside any procedure.
    temporaries: u32,
}

type Lowering<'a, 'b> = &'a mut Lowerer<'b, Context>;
type Lowered = Result<Expr, Diagnostic>;

impl<'a> Actions<'a> {
    fn new(syntax: Syntax<'a>, mut unit: Unit<'a>, machine: &'a mut Machine) -> Actions<'a> {
        let program = unit.program;
        if program.is_prelude() || program.lexicon.dialect.observer().is_none() {
            unit.statements.clear();
        }
        let words = unit
            .leaves
            .iter()
            .filter_map(|leaf| if let Leaf::Word(word) = leaf { Some(*word) } else { None });
        let is_self = |word: &usize| {
            program.kind(*word) == Some(Kind::Argument) && program.meaning(*word) == "phrase"
        };
        let self_references = words
            .clone()
            .filter(is_self)
            .map(|word| program.words[word].lexeme.span.start)
            .collect();
        let jumps_bare = words.clone().any(|word| control::is_bare_jump(program, word));
        Actions {
            syntax,
            unit,
            machine,
            blocks: Vec::new(),
            self_references,
            jumps_bare,
            temporaries: 0,
        }
    }

    fn lower(
        &mut self,
        core: &mut Core,
        root: NodeId,
        context: Context,
    ) -> Result<ExprId, Diagnostic> {
        lower(self.syntax, core, root, context, |lowerer, node| self.node(lowerer, node))
    }

    fn node(&mut self, lowerer: Lowering, node: NodeId) -> Lowered {
        let (syntax, context) = (self.syntax, lowerer.context);
        if let Context { block: Some(block), declares: Some(slot), .. } = context {
            return Ok(self.declare(block, node, slot));
        }
        if let Some(lowered) = self.control(lowerer, node) {
            return lowered;
        }
        if let Some((sentence, parsed)) = self.unit.statements.remove(&syntax.span(node)) {
            let inner = lowerer.later(node);
            return Ok(Expr::Group(driver::observed(&sentence, &parsed, lowerer.core, inner)));
        }
        lowerer.context.only_evaluates = false;
        if let Some((target, value)) = target::assignment(syntax, node) {
            return self.assign(lowerer, node, (target, value), context.only_evaluates);
        }
        if let Some(parts) = syntax.application(node) {
            return self.apply(lowerer, parts);
        }
        if let Some(value) = self.constant(node, calls::FOLDED_LEVELS) {
            return Ok(Expr::Constant(value));
        }
        match (syntax.tree[node].kind, syntax.action(node)) {
            (NodeKind::Leaf { token }, _) => self.leaf(lowerer, node, token as usize),
            (NodeKind::Bracket { inner, .. }, Some("list")) => {
                Ok(lowerer.list(&self.items(node, inner)?, Direction::LeftToRight, make_list))
            }
            (NodeKind::Bracket { inner: Some(body), .. }, Some("block")) => {
                self.block(lowerer, node, None, &[], body)
            }
            (NodeKind::Bracket { .. }, Some("procedure")) => self.procedure(lowerer, node, None),
            (NodeKind::Bond { left, right, .. }, Some("attach")) => {
                Ok(Expr::Group(lowerer.later(if self.is_mark(left) { right } else { left })))
            }
            (NodeKind::Bond { left, right, .. }, Some("call")) => self.call(lowerer, left, right),
            (NodeKind::Bond { left, right, .. }, Some("invoke")) => {
                Ok(self.invoke(lowerer, left, right))
            }
            (NodeKind::Bond { left, right, .. }, Some(action @ ("fork" | "cap")))
                if let Some((middle, last)) = syntax.joined_functions(right) =>
            {
                Ok(lowerer.train((action == "fork").then_some(left), middle, last))
            }
            (_, Some(action)) if !is_listed(action) => self.stand_for(lowerer, node, action),
            _ => lowerer.shared(node),
        }
    }

    fn word(&self, node: NodeId) -> Option<usize> {
        self.word_of_token(self.syntax.token(node)?)
    }

    fn word_of_token(&self, token: usize) -> Option<usize> {
        if let Leaf::Word(word) = self.unit.leaves[token] { Some(word) } else { None }
    }

    fn kind(&self, node: NodeId) -> Option<Kind> {
        self.unit.program.kind(self.word(node)?)
    }

    fn is_mark(&self, node: NodeId) -> bool {
        use Kind::*;
        matches!(
            self.kind(node),
            Some(Mark | Separator | Assign | AssignGlobal | AssignRight | Control)
        )
    }

    fn leaf(&mut self, lowerer: Lowering, node: NodeId, token: usize) -> Lowered {
        let word = match &self.unit.leaves[token] {
            Leaf::Word(word) => *word,
            Leaf::Pending(sentence) => {
                return Ok(Expr::Deferred {
                    statement: driver::defer(sentence.clone()),
                    escape: None,
                });
            }
        };
        let program = self.unit.program;
        match (program.words[word].kind, program.meaning(word)) {
            (Kind::Name, _) => self.load(lowerer, &program.name(word)),
            (Kind::Argument, "phrase") => Ok(Expr::Constant((&RECUR).into())),
            (Kind::Argument, _)
                if lowerer.context.block.is_none() && self.unit.locals.is_none() =>
            {
                Err(self.syntax.error(node, "this has a meaning only inside a function"))
            }
            (Kind::Argument, "left") => {
                let left = lowerer.core.add(Expr::Load(Place::LEFT), self.syntax.span(node));
                let absent = || Error::undefined("this function was given no left argument");
                let present = Operation::new(move |_, _, values| {
                    values[0].take().present().ok_or_else(absent)
                });
                Ok(Expr::intrinsic(present, vec![left]))
            }
            (Kind::Argument, meaning) => {
                Ok(Expr::Load(if meaning == "self" { Place::SELF } else { Place::RIGHT }))
            }
            _ => self
                .fixed_value(node)
                .unwrap_or_else(|| Err(lowerer.meaningless(node)))
                .map(Expr::Constant),
        }
    }

    /// The value of a literal, or of a primitive.
    fn fixed_value(&mut self, node: NodeId) -> Option<Result<Value, Diagnostic>> {
        let (word, program, machine) = (self.word(node)?, self.unit.program, &mut *self.machine);
        let literal = match program.words[word].kind {
            Kind::Number => literal::number(
                program,
                word,
                &Surroundings::of(machine).style.notation,
                &machine.profile,
            ),
            Kind::String => literal::string(program.meaning(word), program.keys(word)),
            Kind::Primitive => {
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

    /// What a bracket's `items` are. One is `None` where a separator that is kept has nothing
    /// before it or after it.
    fn slots(&self, inner: Option<NodeId>) -> Vec<Option<NodeId>> {
        let (syntax, mut slots, mut is_vacant, mut is_parted) =
            (self.syntax, Vec::new(), true, false);
        let items = inner.iter().flat_map(|inner| syntax.spine(*inner, "items"));
        for part in items.flat_map(|item| syntax.spine(item, "attach")) {
            if !self.is_mark(part) {
                slots.push(Some(part));
                is_vacant = false;
            } else if self.word(part).is_some_and(|word| self.unit.program.keys(word).keep_empty) {
                slots.extend(is_vacant.then_some(None));
                (is_vacant, is_parted) = (true, true);
            }
        }
        slots.extend((is_vacant && is_parted).then_some(None));
        slots
    }

    /// The same, where none may be missing.
    fn items(&self, bracket: NodeId, inner: Option<NodeId>) -> Result<Vec<NodeId>, Diagnostic> {
        let items = self.slots(inner).into_iter().collect::<Option<_>>();
        items
            .ok_or_else(|| self.syntax.error(bracket, "an item is missing beside a separator here"))
    }

    /// What a bracket that only groups holds, or else the node itself.
    fn contents(&self, node: NodeId) -> Option<NodeId> {
        match (self.syntax.tree[node].kind, self.syntax.action(node)) {
            (NodeKind::Bracket { inner, .. }, None | Some("group")) => inner,
            _ => Some(node),
        }
    }
}

/// Any other action is the name of a function or a modifier.
pub(super) fn is_listed(action: &str) -> bool {
    SHARED_ACTIONS.iter().chain(ACTIONS).any(|(name, _)| *name == action)
}

fn make_list(items: Vec<Value>) -> Result<Value> {
    Ok(Value::list(items))
}
