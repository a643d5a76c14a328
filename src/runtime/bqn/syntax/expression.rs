//! Lowers expressions, and refuses Nothing wherever a value is needed.

use std::rc::Rc;

use foldhash::HashMap;

use super::assignment::under_pick;
use super::header::Valence;
use super::scopes::Scopes;
use super::tokens::{Term, normalized};
use super::view::{Action, Call, View};
use crate::array::Value;
use crate::eval::{Direction, Expr, ExprId, Place, Primitive};
use crate::front::lower;
use crate::primitive::search::first_of;
use crate::primitive::select::FIRST_ELEMENT;
use crate::runtime::bqn::environment::Environment;
use crate::runtime::bqn::{steps, system};
use crate::source::{Diagnostic, Span};
use crate::tree::{NodeId, NodeKind};

/// What a node hands down to its children.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub body: usize,
    /// Whether the expression may be Nothing.
    pub optional: bool,
}

pub(super) type Lowerer<'a> = lower::Lowerer<'a, Context>;

/// The lowering of a whole program.
pub(super) struct Lowering<'a> {
    pub scopes: &'a Scopes,
    pub environment: &'a Environment,
    /// For each body, an expression at its start that can become the check that `𝕨` is given.
    pub left_checks: Vec<Option<ExprId>>,
    /// The name that each block is assigned to, for reports of errors.
    pub block_names: HashMap<usize, Rc<str>>,
    system_values: HashMap<String, Value>,
    primitives: HashMap<*const Primitive, ExprId>,
}

/// The expression that `node` will become.
pub(super) fn later(lowerer: &mut Lowerer, node: NodeId, optional: bool) -> ExprId {
    lowerer.context.optional = optional;
    lowerer.later(node)
}

/// A call, and its function if that is a primitive. `⊑` of a search becomes one call.
fn with_primitive(view: &View, call: Call) -> (Call, Option<&'static Primitive>) {
    let primitive = |node| match view.primitive(node)? {
        Value::Primitive(primitive) => Some(*primitive),
        _ => None,
    };
    let (left, own, right) = (call.0, primitive(call.1), call.2);
    if own.is_some_and(|own| own.function(false) == &FIRST_ELEMENT)
        && left.is_none()
        && let Some(search) = view.call(view.without_parentheses(right))
        && let Some(first) = primitive(search.1).and_then(first_of)
    {
        return (search, Some(first));
    }
    (call, own)
}

impl<'a> Lowering<'a> {
    pub fn new(scopes: &'a Scopes, environment: &'a Environment) -> Lowering<'a> {
        let (block_names, system_values, primitives) = Default::default();
        Lowering {
            scopes,
            environment,
            left_checks: vec![None; scopes.bodies.len()],
            block_names,
            system_values,
            primitives,
        }
    }

    pub fn node(
        &mut self,
        lowerer: &mut Lowerer,
        view: &View,
        node: NodeId,
    ) -> Result<Expr, Diagnostic> {
        let optional = std::mem::replace(&mut lowerer.context.optional, false);
        Ok(match (view.action(node), view.syntax.tree[node].kind) {
            (_, NodeKind::Leaf { .. }) => self.leaf(lowerer, view, node, optional)?,
            (Action::Other, NodeKind::Bracket { inner: Some(inner), .. }) => {
                Expr::Group(later(lowerer, inner, optional))
            }
            (Action::Apply, _)
                if let Some(expr) = view
                    .call(node)
                    .and_then(|call| under_pick(lowerer, view, call, None, optional)) =>
            {
                expr
            }
            (Action::Apply | Action::Left, _)
                if let Some((left, function, right)) = view.call(node) =>
            {
                let ((left, function, right), known) =
                    with_primitive(view, (left, function, right));
                let span = view.syntax.span(function);
                let right = later(lowerer, right, optional);
                let function = match known {
                    Some(primitive) => self.primitive(lowerer, primitive, span),
                    None => later(lowerer, function, false),
                };
                let left = left.map(|left| later(lowerer, left, true));
                lowerer.placed(Expr::Call { left, function, right }, span)
            }
            (Action::Fork, NodeKind::Bond { left, right, .. })
                if let Some((middle, right)) = view.bond(right, Action::Atop) =>
            {
                let (right, middle) = (lowerer.later(right), lowerer.later(middle));
                Expr::Train { left: Some(later(lowerer, left, true)), middle, right }
            }
            (Action::Strand | Action::List, _) => {
                lowerer.list(&view.items(node)?, Direction::LeftToRight, steps::list)
            }
            (Action::Array, NodeKind::Bracket { inner: None, .. }) => {
                return Err(view.error(node, "an array needs at least one cell"));
            }
            (Action::Array, _) => {
                let cells = lowerer.list(&view.items(node)?, Direction::LeftToRight, steps::list);
                let (span, function) = (view.syntax.span(node), steps::merge());
                Expr::Call {
                    left: None,
                    right: lowerer.core.add(cells, span),
                    function: lowerer.core.constant(function, span),
                }
            }
            (Action::Field, NodeKind::Bond { left, right, .. }) => {
                let key = view.bond(right, Action::Key).and_then(|(_, name)| view.key(name));
                let operation = steps::field(
                    key.ok_or_else(|| view.error(right, "a dot must be followed by a name"))?,
                );
                Expr::intrinsic(operation, vec![lowerer.later(left)])
            }
            (Action::Assign, _) if let Some(parts) = view.assignment(node) => {
                self.assign(lowerer, view, node, parts)?
            }
            (Action::Update, _) if let Some(parts) = view.update(node) => {
                self.update(lowerer, view, parts)?
            }
            (Action::Block, _) => self.block(lowerer, view, node)?,
            (Action::Export, _) => {
                return Err(view.error(node, "an export must be a statement of its own"));
            }
            (Action::Modify | Action::Atop | Action::Other, _) => {
                lowerer.borrowed(node, super::ACTIONS)?
            }
            _ => return Err(lowerer.meaningless(node)),
        })
    }

    /// All the calls of a primitive share one expression for it.
    fn primitive(
        &mut self,
        lowerer: &mut Lowerer,
        primitive: &'static Primitive,
        span: Span,
    ) -> ExprId {
        let known = self.primitives.entry(std::ptr::from_ref(primitive));
        *known.or_insert_with(|| lowerer.core.constant(primitive, span))
    }

    fn leaf(
        &mut self,
        lowerer: &mut Lowerer,
        view: &View,
        node: NodeId,
        optional: bool,
    ) -> Result<Expr, Diagnostic> {
        let body = lowerer.context.body;
        Ok(match view.term(node) {
            Some(Term::Constant(value)) => Expr::Constant(value.clone()),
            Some(Term::Name(..)) => {
                Expr::Load(self.scopes.place(self.scopes.referent(view, node), body))
            }
            Some(Term::Special(place, role)) => {
                let optional = optional && *role == super::tokens::Role::Subject;
                Expr::Load(self.special(lowerer, view, node, *place, optional)?)
            }
            Some(Term::System) => Expr::Constant(self.system(view, node)?),
            Some(Term::Mark('·')) if optional => Expr::Constant(Value::Nothing),
            Some(Term::Mark('·')) => {
                return Err(view.error(node, "a value is needed here, and `·` has none"));
            }
            _ => return Err(lowerer.meaningless(node)),
        })
    }

    /// Where a special name is kept. A body that cannot do without `𝕨` checks for it on entry.
    pub fn special(
        &mut self,
        lowerer: &mut Lowerer,
        view: &View,
        node: NodeId,
        place: Place,
        optional: bool,
    ) -> Result<Place, Diagnostic> {
        let index = lowerer.context.body;
        let body = &self.scopes.bodies[index];
        if place == Place::LEFT && !optional {
            if body.valence() == Valence::One {
                return Err(
                    view.error(node, "a value is needed here, and this case has no left argument")
                );
            }
            if let Some(check) = self.left_checks[index].take() {
                let span = view.syntax.span(node);
                let call = steps::ask_left(lowerer.core, &steps::REQUIRE_LEFT, span);
                lowerer.core.replace(check, Expr::Group(call));
            }
        }
        let copy = body.changed.iter().find(|(own, _)| *own == place && body.has_predicate);
        Ok(copy.map_or(place, |(_, variable)| self.scopes.place(*variable, index)))
    }

    fn system(&mut self, view: &View, node: NodeId) -> Result<Value, Diagnostic> {
        let name = normalized(view.syntax.text(node).trim_start_matches('•'));
        if let Some(value) = self.system_values.get(&name) {
            return Ok(value.clone());
        }
        let value = system::value(&name, self.environment)
            .map_err(|error| error.at(view.syntax.source, view.syntax.span(node)))?;
        self.system_values.insert(name, value.clone());
        Ok(value)
    }
}
