//! Core expressions: what every dialect's trees are lowered to.

use std::ops::Index;
use std::rc::Rc;

use super::{Frame, Machine, Pattern, Statement};
use crate::array::{Result, Value};
use crate::source::{Source, Span};

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// In the running call, where no closure can see it. The fastest, and its last use moves it.
    Register(u32),
    /// In the scope `depth` steps out. Only blocks that have a scope count as steps.
    Scoped { depth: u32, slot: u32 },
    /// In the machine; see [`Machine::global`].
    Global(u32),
}

/// A call fills the first registers of its frame with these.
impl Place {
    pub const RIGHT: Place = Place::Register(0);
    /// Holds `Nothing` in a call with one argument.
    pub const LEFT: Place = Place::Register(1);
    pub const SELF: Place = Place::Register(2);
    pub const MODIFIER: Place = Place::Register(3);
    pub const LEFT_OPERAND: Place = Place::Register(4);
    pub const RIGHT_OPERAND: Place = Place::Register(5);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ExprId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BlockId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    LeftToRight,
    RightToLeft,
}

/// Decides a condition. It is not asked about the integers 0 and 1.
pub(crate) type Truth = fn(&Value) -> Result<bool>;

type OperationBody = dyn Fn(&mut Machine, &mut Frame, &mut [Value]) -> Result<Value>;

/// A step peculiar to a dialect, such as printing or indexed assignment. It receives the values of
/// its operands, and may take them.
#[derive(Clone)]
pub(crate) struct Operation {
    pub(super) body: Rc<OperationBody>,
    /// A bit for each register that it reads. Those beyond the bits are never moved.
    pub(super) reads: u64,
}

impl Operation {
    /// An operation that touches no `Place::Register`.
    pub fn new(
        body: impl Fn(&mut Machine, &mut Frame, &mut [Value]) -> Result<Value> + 'static,
    ) -> Operation {
        Operation { body: Rc::new(body), reads: 0 }
    }

    /// Keeps the variables in registers from being moved before this operation runs.
    pub fn reading_registers(self) -> Operation {
        Operation { reads: u64::MAX, ..self }
    }

    /// The same for one variable, so that the others can still be moved.
    pub fn reading(mut self, place: Place) -> Operation {
        if let Place::Register(register) = place {
            self.reads |= 1u64.checked_shl(register).unwrap_or(0);
        }
        self
    }
}

/// Where the order of evaluation is not stated, it is from right to left.
pub(crate) enum Expr {
    Constant(Value),
    /// Fails if the variable is unset.
    Load(Place),
    /// The same as the expression inside.
    Group(ExprId),
    /// Yields the value that it stores.
    Assign {
        place: Place,
        value: ExprId,
    },
    /// Yields the whole value, and fails if it does not fit the pattern.
    Destructure {
        pattern: Pattern,
        value: ExprId,
    },
    /// Like `Destructure`, but yields 1 if the value fits and 0 if not.
    Matches {
        pattern: Pattern,
        value: ExprId,
    },
    /// A left argument of `Nothing` makes the call monadic; a right one makes it `Nothing`.
    Call {
        left: Option<ExprId>,
        function: ExprId,
        right: ExprId,
    },
    Modify {
        left: ExprId,
        modifier: ExprId,
        right: Option<ExprId>,
    },
    /// A fork, or an atop if `left` is absent or `Nothing`.
    Train {
        left: Option<ExprId>,
        middle: ExprId,
        right: ExprId,
    },
    /// `build` gets the items from left to right. If all are constants it runs when compiling.
    List {
        items: Box<[ExprId]>,
        order: Direction,
        build: fn(Vec<Value>) -> Result<Value>,
    },
    /// Boxed, to keep every expression small.
    Intrinsic(Box<(Operation, Vec<ExprId>)>),
    /// Makes a closure, or runs an immediate block.
    Block(BlockId),
    /// Evaluates each in turn, and yields the last, or `Nothing` if there is none.
    Sequence(Vec<ExprId>),
    If {
        condition: ExprId,
        truth: Truth,
        then: ExprId,
        otherwise: ExprId,
    },
    /// Yields the body's last value, or `initial` if the body never ran.
    While {
        initial: ExprId,
        condition: ExprId,
        truth: Truth,
        body: ExprId,
    },
    /// Yields the body's value, or that of a `Leave` inside it and in the same block.
    Labelled {
        label: Label,
        body: ExprId,
    },
    Leave {
        label: Label,
        value: ExprId,
    },
    /// Ends the running call, even from inside a deferred statement.
    Return(ExprId),
    /// A `Return` that, where its value is a call, ends the running call first.
    TailCall(ExprId),
    /// If the body fails, yields the handler, with the error in [`Machine::caught`].
    Try {
        body: ExprId,
        handler: ExprId,
    },
    /// A statement that is parsed when it runs. An `Escape` inside it leaves the label `escape`,
    /// or without one, escapes from the enclosing deferred statement too.
    Deferred {
        statement: Rc<Statement>,
        escape: Option<Label>,
    },
    Escape(ExprId),
}

impl Expr {
    /// The operands are evaluated in the order given.
    pub fn intrinsic(operation: Operation, operands: Vec<ExprId>) -> Expr {
        Expr::Intrinsic(Box::new((operation, operands)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlockKind {
    /// Runs where it stands.
    Immediate,
    Function,
    /// An `immediate` modifier runs when it gets its operands, and takes no arguments.
    Adverb {
        immediate: bool,
    },
    Conjunction {
        immediate: bool,
    },
}

impl BlockKind {
    /// The first register that is free for the block's own variables.
    pub fn first_variable(self) -> u32 {
        match self {
            BlockKind::Immediate | BlockKind::Function => 3,
            BlockKind::Adverb { .. } | BlockKind::Conjunction { .. } => 6,
        }
    }
}

pub(crate) struct BlockDefinition {
    pub kind: BlockKind,
    /// What an error calls the block.
    pub name: Option<Rc<str>>,
    pub span: Span,
    pub body: ExprId,
    /// One more than the last `Place::Register` that the body, or a statement deferred in it, uses.
    pub registers: u32,
    /// Whether each call makes a scope.
    pub has_scope: bool,
    /// Other ways to call the same closure, such as its inverses; see [`Machine::call_alternate`].
    pub alternates: Vec<Option<BlockId>>,
}

impl BlockDefinition {
    pub fn new(kind: BlockKind, span: Span, body: ExprId) -> BlockDefinition {
        let registers = kind.first_variable();
        BlockDefinition {
            kind,
            name: None,
            span,
            body,
            registers,
            has_scope: false,
            alternates: vec![],
        }
    }
}

/// An arena of the expressions and blocks of one source text.
pub(crate) struct Core {
    pub(super) source: Rc<Source>,
    exprs: Vec<(Expr, Span)>,
    pub(super) blocks: Vec<BlockDefinition>,
    pub(super) labels: u32,
}

impl Core {
    pub fn new(source: Rc<Source>) -> Core {
        Core { source, exprs: Vec::new(), blocks: Vec::new(), labels: 0 }
    }

    pub fn reserve(&mut self, expressions: usize) {
        self.exprs.reserve(expressions);
    }

    /// `span` is where a failure of the expression is reported.
    #[inline]
    pub fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub fn constant(&mut self, value: impl Into<Value>, span: Span) -> ExprId {
        self.add(Expr::Constant(value.into()), span)
    }

    #[inline]
    pub fn replace(&mut self, id: ExprId, expr: Expr) {
        match std::mem::replace(&mut self.exprs[id.0 as usize].0, expr) {
            Expr::Constant(placeholder) => placeholder.discard(),
            old => drop(old),
        }
    }

    /// Makes `id` mean what `inner` does. Nothing else refers to `inner`, so it is moved if it is
    /// last.
    #[inline]
    pub fn absorb(&mut self, id: ExprId, inner: ExprId) {
        let is_last = inner.0 as usize + 1 == self.exprs.len();
        let (expr, span) =
            self.exprs.pop_if(|_| is_last).unwrap_or((Expr::Group(inner), self.span(id)));
        self.replace(id, expr);
        self.exprs[id.0 as usize].1 = span;
    }

    #[inline]
    pub fn span(&self, id: ExprId) -> Span {
        self.exprs[id.0 as usize].1
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn add_block(&mut self, definition: BlockDefinition) -> BlockId {
        self.blocks.push(definition);
        BlockId(self.blocks.len() as u32 - 1)
    }

    /// Sees through groups.
    #[inline]
    pub(super) fn resolve(&self, mut id: ExprId) -> ExprId {
        while let Expr::Group(inner) = self[id] {
            id = inner;
        }
        id
    }
}

impl Index<ExprId> for Core {
    type Output = Expr;

    #[inline]
    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize].0
    }
}
