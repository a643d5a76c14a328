//! What the shared actions need to know of ivy: its literals, its variables and its operators.

mod assign;
mod body;
mod call;
mod line;

use std::rc::Rc;

pub(super) use body::{Parameters, op};
pub(super) use line::LateStatement;

use super::classify::{IvyPhrase, ParsedPhrase};
use super::literal::literal_value;
use super::locals::{OpLocals, Variable, VariableAccess};
use super::primitives::empty;
use super::strings::unquote;
use super::vocabulary::{IvyKind, IvyLexicon, IvyWord};
use crate::array::{Array, Error, Value};
use crate::dialect::Action;
use crate::eval::{Core, Expr, ExprId, Machine, Operation};
use crate::front::driver;
use crate::front::lower::{
    Application, Conventions, Destination, Hooks, Lowerer, Lowering, Position, Punctuation,
    Recipients, truth,
};
use crate::source::Source;
use crate::tree::NodeId;

pub(super) const ACTIONS: &[(&str, Action)] = &[
    ("prefix", Action::PrefixModify),
    ("suffix", Action::Modify),
    ("inner", Action::Operand),
    ("index", Action::IndexCells),
    ("empty", Action::List),
    ("list", Action::Items),
    ("", Action::RightSide),
];

const CONVENTIONS: Conventions =
    Conventions { no_value: empty, ..Conventions::USUAL.with_truth(truth::single) };

/// What lowering needs to know besides the tree.
struct StatementSetting<'a> {
    pub machine: &'a mut Machine,
    pub vocabulary: &'a IvyLexicon,
    pub source: &'a Rc<Source>,
    pub locals: &'a OpLocals,
    /// The input base.
    pub base: u32,
    /// Whether the result of the enclosing op is shown, if there is one.
    pub op_is_shown: Option<bool>,
}

impl StatementSetting<'_> {
    /// A statement that [is a result](Position::is_result) is only to be printed, and so an
    /// assignment or a `print` there yields `Nothing`.
    fn statement(
        &mut self,
        core: &mut Core,
        parsed: &ParsedPhrase,
        position: Position,
    ) -> Lowering<ExprId> {
        let phrase =
            IvyPhrase { vocabulary: self.vocabulary, source: self.source, words: parsed.notes };
        let hooks = IvyHooks { environment: self, parsed, hides_operator: false };
        let mut lowerer = Lowerer::new(parsed.syntax(&phrase), core, &CONVENTIONS, hooks);
        let root = lowerer.lower(parsed.tree.root(), position)?;
        Ok(driver::observed(&phrase, parsed, core, root))
    }
}

/// A statement, and what its names mean.
struct IvyHooks<'a, 'e> {
    environment: &'a mut StatementSetting<'e>,
    parsed: &'a ParsedPhrase<'a>,
    /// Whether the assignment being lowered makes a variable of a built-in operator's name.
    hides_operator: bool,
}

impl Hooks for Lowerer<'_, IvyHooks<'_, '_>> {
    fn leaf(&mut self, node: NodeId) -> Lowering {
        match self.variable(node) {
            Some(variable) => Ok(self.load(variable, node)),
            None => self.literal(node).map(Expr::Constant),
        }
    }

    fn punctuation(&self, node: NodeId) -> Option<Punctuation> {
        match self.word(node)?.kind {
            IvyKind::Separator => Some(Punctuation::SlotEnd),
            IvyKind::Else => Some(Punctuation::Else),
            _ => None,
        }
    }

    fn recipients(&mut self, destination: &Destination) -> Lowering<Recipients> {
        self.variables(destination)
    }

    fn block(&mut self, node: NodeId, _: Option<NodeId>) -> Lowering {
        Err(self
            .syntax
            .error(node, "ivy's runtime has no blocks, and defines a function with `op`"))
    }

    fn intercept(&mut self, node: NodeId) -> Option<Lowering> {
        match self.syntax.assignment(node) {
            Some(assignment) => Some(self.assignment(node, assignment)),
            None => self.literal_strand(node),
        }
    }

    fn special_call(&mut self, call: Application) -> Option<Lowering> {
        self.controlling_call(call)
    }

    fn callee(&mut self, node: NodeId, has_left: bool) -> Option<Lowering<ExprId>> {
        Some(self.operator(node, has_left))
    }

    fn in_place(&mut self, destination: &Destination, call: Application) -> Option<Lowering> {
        self.appending(destination.base, call).map(Ok)
    }
}

impl<'a> Lowerer<'_, IvyHooks<'a, '_>> {
    /// A strand of literals, which may be very long, needs no expression for each.
    fn literal_strand(&self, node: NodeId) -> Option<Lowering> {
        let is_literal = |item: &NodeId| {
            self.word(*item)
                .is_some_and(|word| matches!(word.kind, IvyKind::Number | IvyKind::String))
        };
        self.syntax.bond(node, Action::Strand)?;
        let items = self.syntax.spine(node, Action::Strand);
        let data =
            items.iter().all(is_literal).then(|| items.iter().map(|own| self.literal(*own)))?;
        Some(data.collect::<Lowering<_>>().map(|data| Expr::Constant(Array::list(data).into())))
    }

    fn literal(&self, node: NodeId) -> Lowering<Value> {
        let text = self.syntax.text(node);
        let literal = match self.word(node).map(|word| word.kind) {
            Some(IvyKind::Number) => {
                let StatementSetting { machine, base, .. } = &*self.language.environment;
                literal_value(text, *base, &machine.profile.numbers).map(Value::from)
            }
            Some(IvyKind::String) => unquote(text).map(|text| string(&text)),
            _ => return Err(self.meaningless(node)),
        };
        literal.map_err(|error| self.syntax.error(node, error.message()))
    }

    fn load(&self, variable: Variable, node: NodeId) -> Expr {
        if let Variable::Settled(place) = variable {
            return Expr::Load(place);
        }
        let name = self.syntax.text(node).to_owned();
        let operation = Operation::new(move |machine, frame, _| {
            let place = variable.place(machine, frame, VariableAccess::Read);
            match machine.load(frame, place) {
                Value::Unset => Err(Error::undefined(format!("{name} has no value"))),
                value => Ok(value),
            }
        });
        Expr::intrinsic(operation.reading(variable.local_place()), Vec::new())
    }

    /// Evaluates `expr`, and yields nothing to print.
    fn quietly(&mut self, expr: Expr, node: NodeId) -> Expr {
        Expr::Sequence([expr, Expr::Constant(Value::Nothing)].map(|own| self.add(own, node)).into())
    }

    fn word(&self, node: NodeId) -> Option<&'a IvyWord> {
        Some(&self.language.parsed.notes[self.syntax.token(node)?])
    }

    /// The variable that a leaf names, if it is a name and no operator.
    fn variable(&mut self, node: NodeId) -> Option<Variable> {
        let (word, token) =
            (self.word(node)?, self.language.parsed.tokens[self.syntax.token(node)?]);
        let StatementSetting { machine, vocabulary, source, locals, .. } =
            self.language.environment;
        (word.kind == IvyKind::Name && token.class != vocabulary.function)
            .then(|| locals.variable(machine, &word.name(source)))
    }
}

/// A string of one character is a scalar.
fn string(text: &str) -> Value {
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (Some(only), None) => only.into(),
        _ => Value::text(text),
    }
}
