//! Turns core expressions into register code, with a stack of tasks in place of recursion.
//!
//! Registers above a block's variables are used like a stack: an expression leaves its value in the
//! register that it is given, and may use every higher one on the way.

use std::rc::Rc;

use foldhash::HashMap;

use super::code::{Code, Exit, Handler, Instruction, Op, Operand};
use super::runner::general;
use super::{Block, Core, Direction, Expr, ExprId, Label, Place};
use crate::array::Value;
use crate::source::Span;

/// Room is made at once for this many tasks and instructions, which is all that most code needs.
const USUAL_SIZE: usize = 16;

/// Compiles code that runs in someone else's frame, whose registers from `free` up are unused.
pub(super) fn compile_statement(core: Core, root: ExprId, free: u32) -> Code {
    Compiler::new(&Rc::new(core), Exit::Completed).compile(root, free)
}

pub(super) fn compile_body(core: &Rc<Core>, body: ExprId, variables: u32) -> Code {
    Compiler::new(core, Exit::Returned).compile(body, variables)
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Kept,
    Discarded,
    /// It is the result of the code, so no jump is needed to reach the end.
    Final(Exit),
}

enum Task {
    Evaluate {
        expr: ExprId,
        to: u32,
        fate: Fate,
    },
    Emit(Op, Span),
    /// Fixes a mark at the next operation. Jumps name marks until the code is complete.
    Fix(u32),
}

struct Compiler<'a> {
    core: &'a Rc<Core>,
    /// How the code ends when it reaches the end of its expression.
    natural_exit: Exit,
    code: Code,
    marks: Vec<u32>,
    /// For each label, the register for its value, the mark after its body, and its value's fate.
    labels: HashMap<u32, (u32, u32, Fate)>,
    /// The next is last, except that those from `planned` on, which the current expression
    /// expands to, are still in order.
    tasks: Vec<Task>,
    planned: usize,
    span: Span,
}

impl<'a> Compiler<'a> {
    fn new(core: &'a Rc<Core>, natural_exit: Exit) -> Compiler<'a> {
        let code = Code {
            instructions: Vec::with_capacity(USUAL_SIZE),
            constants: Vec::new(),
            handlers: Vec::new(),
            registers: 0,
            source: core.source.clone(),
        };
        let (marks, labels, planned, span) = Default::default();
        let tasks = Vec::with_capacity(USUAL_SIZE);
        Compiler { core, natural_exit, code, marks, labels, tasks, planned, span }
    }

    fn compile(mut self, root: ExprId, free: u32) -> Code {
        self.evaluate(root, free, Fate::Final(self.natural_exit));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Evaluate { expr, to, fate } => {
                    self.code.registers = self.code.registers.max(to + 1);
                    self.planned = self.tasks.len();
                    self.expand(self.core.resolve(expr), to, fate);
                    self.tasks[self.planned..].reverse();
                }
                Task::Emit(op, span) => self.append(op, span),
                Task::Fix(mark) => self.marks[mark as usize] = self.code.instructions.len() as u32,
            }
        }
        if !self.marks.is_empty() {
            self.resolve_marks();
        }
        self.code
    }

    #[inline]
    fn append(&mut self, op: Op, span: Span) {
        let next = self.code.instructions.len() as u32 + 1;
        self.code.instructions.push(Instruction { run: general::runner(&op), op, next, span });
    }

    fn resolve_marks(&mut self) {
        let resolve = |mark: &mut u32| *mark = self.marks[*mark as usize];
        for Instruction { op, .. } in &mut self.code.instructions {
            if let Op::Jump { target }
            | Op::JumpUnless { target, .. }
            | Op::Deferred { escape: Some((_, target)), .. } = op
            {
                resolve(target);
            }
        }
        self.code.handlers.reverse();
        for Handler { ops, target } in &mut self.code.handlers {
            [&mut ops.start, &mut ops.end, target].into_iter().for_each(resolve);
        }
    }

    fn expand(&mut self, id: ExprId, to: u32, fate: Fate) {
        self.span = self.core.span(id);
        match &self.core[id] {
            Expr::Constant(_) if fate == Fate::Discarded => {}
            Expr::Constant(_) | Expr::Load(Place::Register(_)) if let Fate::Final(exit) = fate => {
                let from = self.operand(id, to);
                self.emit(Op::Finish { from, exit });
            }
            Expr::Assign { place: Place::Register(variable), value } => {
                self.store(*value, to, fate, |from| Op::Set { to: *variable, from });
            }
            Expr::Assign { place, value } => {
                self.store(*value, to, fate, |from| Op::Store { place: *place, from });
            }
            Expr::Destructure { pattern, value } => {
                let pattern = pattern.clone();
                self.store(*value, to, fate, |from| Op::Destructure { pattern, from, fits: None });
            }
            Expr::Sequence(items) if let Some((last, earlier)) = items.split_last() => {
                earlier.iter().for_each(|item| self.evaluate(*item, to, Fate::Discarded));
                self.evaluate(*last, to, fate);
            }
            Expr::If { condition, truth, then, otherwise } => {
                let (other_branch, end) = (self.mark(), self.mark());
                let condition = self.operand(*condition, to);
                self.emit(Op::JumpUnless { condition, truth: *truth, target: other_branch });
                self.evaluate(*then, to, fate);
                self.skip_to(end, fate);
                self.tasks.push(Task::Fix(other_branch));
                self.evaluate(*otherwise, to, fate);
                self.tasks.push(Task::Fix(end));
            }
            Expr::While { initial, condition, truth, body } => {
                let (start, end) = (self.mark(), self.mark());
                let body_fate = if fate == Fate::Discarded { fate } else { Fate::Kept };
                self.evaluate(*initial, to, body_fate);
                self.tasks.push(Task::Fix(start));
                let condition = self.operand(*condition, to + 1);
                self.emit(Op::JumpUnless { condition, truth: *truth, target: end });
                self.emit(Op::Clear(to));
                self.evaluate(*body, to, body_fate);
                self.emit(Op::Jump { target: start });
                self.tasks.push(Task::Fix(end));
                self.dispose(to, fate);
            }
            Expr::Labelled { label, body } => {
                let end = self.mark();
                self.labels.insert(label.0, (to, end, fate));
                self.evaluate(*body, to, fate);
                self.tasks.push(Task::Fix(end));
                self.dispose(to, fate);
            }
            Expr::Leave { label, value } => {
                let (register, target, fate) = self.labels[&label.0];
                if register == to {
                    self.evaluate(
                        *value,
                        to,
                        if fate == Fate::Discarded { Fate::Kept } else { fate },
                    );
                    return self.skip_to(target, fate);
                }
                let from = self.operand(*value, to);
                self.emit(Op::Set { to: register, from });
                self.emit(Op::Jump { target });
            }
            Expr::TailCall(call)
                if let Expr::Call { left, function, right } =
                    self.core[self.core.resolve(*call)]
                    && self.primitive(function).is_none() =>
            {
                let ([right, function], left) = self.operands([right, function], left, to);
                self.emit(Op::TailCall { left, function, right });
            }
            Expr::Return(value) | Expr::TailCall(value) => {
                self.evaluate(*value, to, Fate::Final(Exit::Returned));
            }
            Expr::Escape(value) => self.evaluate(*value, to, Fate::Final(Exit::Escaped)),
            Expr::Try { body, handler } => {
                let (start, target, end) = (self.mark(), self.mark(), self.mark());
                self.code.handlers.push(Handler { ops: start..target, target });
                self.tasks.push(Task::Fix(start));
                self.evaluate(*body, to, fate);
                self.skip_to(end, fate);
                self.tasks.push(Task::Fix(target));
                self.evaluate(*handler, to, fate);
                self.tasks.push(Task::Fix(end));
            }
            _ => {
                let op = self.computation(id, to);
                self.emit(op);
                self.dispose(to, fate);
            }
        }
    }

    /// Plans the inputs of an expression that one operation computes, and returns that operation.
    fn computation(&mut self, id: ExprId, to: u32) -> Op {
        match &self.core[id] {
            Expr::Load(Place::Register(register)) => Op::Set { to, from: Operand::Copy(*register) },
            _ if let Some(value) = self.folded(id) => Op::Set { to, from: self.constant(value) },
            Expr::Sequence(_) => Op::Set { to, from: self.constant(Value::Nothing) },
            Expr::Load(place) => Op::Load { to, place: *place },
            Expr::Matches { pattern, value } => {
                let from = self.operand(*value, to);
                Op::Destructure { pattern: pattern.clone(), from, fits: Some(to) }
            }
            Expr::Call { left, function, right }
                if let Some(primitive) = self.primitive(*function) =>
            {
                match self.operands([*right], *left, to) {
                    ([right], None) => Op::Monad { to, primitive, right },
                    ([right], Some(left)) => Op::Dyad { to, primitive, left, right },
                }
            }
            Expr::Call { left, function, right } => {
                let ([right, function], left) = self.operands([*right, *function], *left, to);
                Op::Call { to, left, function, right }
            }
            Expr::Modify { left, modifier, right: None } => {
                let ([modifier, left], _) = self.operands([*modifier, *left], None, to);
                Op::Modify { to, left, modifier, right: None }
            }
            Expr::Modify { left, modifier, right: Some(right) } => {
                let ([right, modifier, left], _) =
                    self.operands([*right, *modifier, *left], None, to);
                Op::Modify { to, left, modifier, right: Some(right) }
            }
            Expr::Train { left, middle, right } => {
                let ([right, middle], left) = self.operands([*right, *middle], *left, to);
                Op::Train { to, left, middle, right }
            }
            Expr::List { items, order, build } => {
                let reversed = *order == Direction::RightToLeft;
                let count = match order {
                    Direction::LeftToRight => self.consecutive(items.iter(), to),
                    Direction::RightToLeft => self.consecutive(items.iter().rev(), to),
                };
                Op::List { to, count, reversed, build: *build }
            }
            Expr::Intrinsic(parts) => {
                let (operation, operands) = &**parts;
                let count = self.consecutive(operands.iter(), to);
                Op::Intrinsic { to, count, operation: operation.clone() }
            }
            Expr::Block(block) => Op::Block { to, block: Block::new(self.core, *block) },
            Expr::Deferred { statement, escape } => {
                let escape = escape.map(|label| self.label(label));
                Op::Deferred { to, statement: statement.clone(), escape }
            }
            _ => unreachable!("`expand` handles the control structures"),
        }
    }

    fn store(&mut self, value: ExprId, to: u32, fate: Fate, op: impl FnOnce(Operand) -> Op) {
        if fate == Fate::Discarded {
            let from = self.operand(value, to);
            self.emit(op(from));
        } else {
            self.evaluate(value, to, Fate::Kept);
            self.emit(op(Operand::Copy(to)));
            self.dispose(to, fate);
        }
    }

    /// Plans the evaluation of `inputs`, and then of `last`, in that order.
    fn operands<const N: usize>(
        &mut self,
        inputs: [ExprId; N],
        last: Option<ExprId>,
        mut free: u32,
    ) -> ([Operand; N], Option<Operand>) {
        let core = self.core;
        let is_inert =
            |id: &ExprId| matches!(core[core.resolve(*id)], Expr::Load(_)) || core.is_constant(*id);
        let mut plan = |index: usize, id: ExprId| {
            // A variable is read when the operation runs, unless something may assign it first.
            let is_stable = || inputs.iter().chain(&last).skip(index + 1).all(is_inert);
            let operand = match core[core.resolve(id)] {
                Expr::Load(Place::Register(_)) if !is_stable() => self.temporary(id, free),
                _ => self.operand(id, free),
            };
            free += u32::from(matches!(operand, Operand::Move(_)));
            operand
        };
        let first = std::array::from_fn(|index| plan(index, inputs[index]));
        (first, last.map(|id| plan(N, id)))
    }

    fn operand(&mut self, id: ExprId, free: u32) -> Operand {
        let id = self.core.resolve(id);
        match &self.core[id] {
            Expr::Load(Place::Register(register)) => Operand::Copy(*register),
            _ if let Some(value) = self.folded(id) => self.constant(value),
            _ => self.temporary(id, free),
        }
    }

    #[inline]
    fn folded(&self, id: ExprId) -> Option<Value> {
        match &self.core[id] {
            Expr::Constant(value) => Some(value.clone()),
            Expr::List { .. } | Expr::Train { .. } | Expr::Modify { .. } => self.core.folded(id),
            _ => None,
        }
    }

    fn temporary(&mut self, id: ExprId, register: u32) -> Operand {
        self.evaluate(id, register, Fate::Kept);
        Operand::Move(register)
    }

    fn consecutive<'e>(&mut self, items: impl Iterator<Item = &'e ExprId>, first: u32) -> u32 {
        items.zip(first..).map(|(item, register)| self.temporary(*item, register)).count() as u32
    }

    fn constant(&mut self, value: Value) -> Operand {
        self.code.constants.push(value);
        Operand::Constant(self.code.constants.len() as u32 - 1)
    }

    fn primitive(&self, id: ExprId) -> Option<&'static super::Primitive> {
        match self.core[self.core.resolve(id)] {
            Expr::Constant(Value::Primitive(primitive)) => Some(primitive),
            _ => None,
        }
    }

    fn label(&self, label: Label) -> (u32, u32) {
        let (register, end, _) = self.labels[&label.0];
        (register, end)
    }

    /// Deals with a value that is now in `register`.
    fn dispose(&mut self, register: u32, fate: Fate) {
        match fate {
            Fate::Kept => {}
            Fate::Discarded => self.emit(Op::Clear(register)),
            Fate::Final(exit) => self.emit(Op::Finish { from: Operand::Move(register), exit }),
        }
    }

    fn skip_to(&mut self, target: u32, fate: Fate) {
        if !matches!(fate, Fate::Final(_)) {
            self.emit(Op::Jump { target });
        }
    }

    fn evaluate(&mut self, expr: ExprId, to: u32, fate: Fate) {
        self.tasks.push(Task::Evaluate { expr, to, fate });
    }

    fn emit(&mut self, op: Op) {
        match self.tasks.len() == self.planned {
            true => self.append(op, self.span),
            false => self.tasks.push(Task::Emit(op, self.span)),
        }
    }

    fn mark(&mut self) -> u32 {
        self.marks.push(0);
        self.marks.len() as u32 - 1
    }
}
