//! What the shared actions need to know of BQN: its names, its fields, and where Nothing may stand.

use foldhash::HashMap;

use super::header::CaseValence;
use super::scopes::Scopes;
use super::tokens::{Role, TokenMeaning, normalized};
use super::view::StatementView;
use crate::array::{Class, Value};
use crate::dialect::Action;
use crate::eval::{Direction, Expr, ExprId, Place, Primitive};
use crate::front::lower::{
    Application, Conventions, Destination, Hooks, Lowerer, Lowering, Punctuation, Recipients,
    require_left,
};
use crate::primitive::search::first_of;
use crate::primitive::select::FIRST_ELEMENT;
use crate::runtime::bqn::environment::Environment;
use crate::runtime::bqn::{steps, system};
use crate::tree::NodeId;

pub(super) const CONVENTIONS: Conventions = Conventions {
    list: steps::list,
    strand_order: Direction::LeftToRight,
    ..Conventions::USUAL.with_truth(steps::truth)
};

/// The lowering of a whole program.
pub(super) struct Compilation<'a> {
    pub scopes: &'a Scopes,
    pub environment: &'a Environment,
    /// For each body, an expression at its start that can become the check that `𝕨` is given.
    pub left_checks: Vec<Option<ExprId>>,
    system_values: HashMap<String, Value>,
    primitives: HashMap<*const Primitive, ExprId>,
}

/// One statement of a program.
pub(super) struct BqnHooks<'a, 'p> {
    pub program: &'a mut Compilation<'p>,
    pub view: StatementView<'a>,
}

/// Its context is the index of the enclosing body.
pub(super) type BqnLowerer<'l, 'a, 'p> = Lowerer<'l, BqnHooks<'a, 'p>, usize>;

impl<'a> Compilation<'a> {
    pub fn new(scopes: &'a Scopes, environment: &'a Environment) -> Compilation<'a> {
        let (system_values, primitives) = Default::default();
        let left_checks = vec![None; scopes.bodies.len()];
        Compilation { scopes, environment, left_checks, system_values, primitives }
    }
}

impl Hooks for BqnLowerer<'_, '_, '_> {
    fn leaf(&mut self, node: NodeId) -> Lowering {
        let (view, is_optional) = (self.language.view, self.position.is_optional);
        Ok(match view.term(node) {
            Some(TokenMeaning::Constant(value)) => Expr::Constant(value.clone()),
            Some(TokenMeaning::Name(..)) => Expr::Load(self.place(node)),
            Some(TokenMeaning::Special(place, role)) => {
                Expr::Load(self.special(node, *place, is_optional && *role == Role::Subject)?)
            }
            Some(TokenMeaning::System) => Expr::Constant(self.system(node)?),
            Some(TokenMeaning::Mark('·')) if is_optional => Expr::Constant(Value::Nothing),
            Some(TokenMeaning::Mark('·')) => {
                return Err(view.error(node, "a value is needed here, and `·` has none"));
            }
            _ => return Err(self.meaningless(node)),
        })
    }

    /// The table joins every mark to what follows it, so none stands alone.
    fn punctuation(&self, _: NodeId) -> Option<Punctuation> {
        None
    }

    fn recipients(&mut self, destination: &Destination) -> Lowering<Recipients> {
        self.variables(destination)
    }

    fn block(&mut self, node: NodeId, name: Option<NodeId>) -> Lowering {
        let is_name =
            |name: &NodeId| matches!(self.language.view.term(*name), Some(TokenMeaning::Name(..)));
        self.braces(node, name.filter(is_name).map(|name| self.syntax.text(name).into()))
    }

    #[inline]
    fn intercept(&mut self, node: NodeId) -> Option<Lowering> {
        let (syntax, (left, right)) = (self.syntax, self.syntax.sides(node)?);
        match syntax.action(node) {
            Action::Field => Some(self.field(left, right)),
            Action::Assign => {
                let mistake = syntax.tree.rule(node, syntax.table)?.message.as_ref()?;
                Some(Err(syntax.error(node, mistake)))
            }
            Action::Export => {
                Some(Err(syntax.error(node, "an export must be a statement of its own")))
            }
            _ => None,
        }
    }

    /// `⊑` of a search becomes one call, and so does `𝔽⌾(i⊸⊑) 𝕩`.
    #[inline]
    fn special_call(&mut self, call: Application) -> Option<Lowering> {
        let (None, function, right) = call else {
            return None;
        };
        let Some(own) = self.primitive(function) else {
            return self.under_pick(call, None).map(Ok);
        };
        let search =
            (own.function(false) == &FIRST_ELEMENT).then(|| self.syntax.ungrouped(right))?;
        let (left, search, right) = self.syntax.application(search)?;
        let function = self.shared_constant(first_of(self.primitive(search)?)?, search);
        let right = self.argument(right, self.position.is_optional);
        let left = left.map(|left| self.argument(left, true));
        Some(Ok(self.placed(Expr::Call { left, function, right }, self.syntax.span(search))))
    }

    #[inline]
    fn callee(&mut self, node: NodeId, _: bool) -> Option<Lowering<ExprId>> {
        Some(Ok(self.shared_constant(self.primitive(node)?, node)))
    }

    fn in_place(&mut self, destination: &Destination, call: Application) -> Option<Lowering> {
        self.edit(destination, call).map(Ok)
    }

    fn primitive_class(&mut self, node: NodeId) -> Option<Class> {
        self.primitive(node).map(Primitive::class)
    }
}

impl BqnLowerer<'_, '_, '_> {
    /// Where the variable that a leaf names is, from the current body.
    pub fn place(&self, name: NodeId) -> Place {
        let scopes = self.language.program.scopes;
        scopes.place(scopes.referent(&self.language.view, name), self.context)
    }

    #[inline]
    fn primitive(&self, node: NodeId) -> Option<&'static Primitive> {
        match self.language.view.term(node)? {
            TokenMeaning::Constant(Value::Primitive(primitive)) => Some(primitive),
            _ => None,
        }
    }

    /// All the calls of a primitive share one expression for it.
    fn shared_constant(&mut self, primitive: &'static Primitive, node: NodeId) -> ExprId {
        let known = self.language.program.primitives.entry(std::ptr::from_ref(primitive));
        *known.or_insert_with(|| self.core.constant(primitive, self.syntax.span(node)))
    }

    fn field(&mut self, space: NodeId, dotted: NodeId) -> Lowering {
        let name = self.syntax.bond(dotted, Action::RightSide);
        let key = name.and_then(|(_, name)| self.language.view.key(name));
        let key =
            key.ok_or_else(|| self.syntax.error(dotted, "a dot must be followed by a name"))?;
        Ok(Expr::intrinsic(steps::field(key), vec![self.later(space)]))
    }

    /// Where a special name is kept. A body that cannot do without `𝕨` checks for it on entry.
    pub fn special(&mut self, node: NodeId, place: Place, is_optional: bool) -> Lowering<Place> {
        let (scopes, index) = (self.language.program.scopes, self.context);
        let body = &scopes.bodies[index];
        if place == Place::LEFT && !is_optional {
            if body.valence() == CaseValence::One {
                let message = "a value is needed here, and this case has no left argument";
                return Err(self.syntax.error(node, message));
            }
            if let Some(check) = self.language.program.left_checks[index].take() {
                let call = require_left(self.core, self.syntax.span(node));
                self.core.replace(check, Expr::Group(call));
            }
        }
        let copy = body.changed.iter().find(|(own, _)| *own == place && body.has_predicate);
        Ok(copy.map_or(place, |(_, variable)| scopes.place(*variable, index)))
    }

    fn system(&mut self, node: NodeId) -> Lowering<Value> {
        let (syntax, program) = (self.syntax, &mut *self.language.program);
        let name = normalized(syntax.text(node).trim_start_matches('•'));
        if let Some(value) = program.system_values.get(&name) {
            return Ok(value.clone());
        }
        let value = system::value(&name, program.environment)
            .map_err(|error| error.at(syntax.source, syntax.span(node)))?;
        program.system_values.insert(name, value.clone());
        Ok(value)
    }
}
