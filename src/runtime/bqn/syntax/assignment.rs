//! Lowers assignments and the targets that take values apart.

use super::expression::{Lowerer, Lowering, later};
use super::target::{Part, Target};
use super::view::{Action, Call, View};
use crate::eval::{Expr, ExprId, PatternStep, Place};
use crate::primitive::compose::{AFTER, BEFORE, SWAP};
use crate::primitive::join::CATENATE_CELLS;
use crate::primitive::select::PICK;
use crate::primitive::under::UNDER;
use crate::runtime::bqn::steps;
use crate::source::Diagnostic;
use crate::tree::NodeId;

impl Lowering<'_> {
    pub fn assign(
        &mut self,
        lowerer: &mut Lowerer,
        view: &View,
        node: NodeId,
        (target, arrow, value): (NodeId, NodeId, NodeId),
    ) -> Result<Expr, Diagnostic> {
        if let Some(message) =
            view.syntax.tree.rule(node, view.syntax.table).and_then(|rule| rule.message.as_ref())
        {
            return Err(view.error(node, message));
        }
        let parts = view.target(target)?;
        if view.is_grouped_operation(target) {
            return Err(view.error(target, "only a subject can be assigned to in parentheses"));
        }
        if let ([(name, Part::Name(_))], Action::Block) = (&parts[..], view.action(value)) {
            self.block_names
                .insert(self.scopes.referent(view, value), view.syntax.text(*name).into());
        }
        if view.is_mark(arrow, '↩')
            && let Some(expr) =
                view.call(value).and_then(|call| self.in_place(lowerer, view, &parts, call))
        {
            return Ok(expr);
        }
        let value = later(lowerer, value, false);
        self.store(lowerer, view, parts, value)
    }

    pub fn update(
        &mut self,
        lowerer: &mut Lowerer,
        view: &View,
        (target, function, argument): (NodeId, NodeId, Option<NodeId>),
    ) -> Result<Expr, Diagnostic> {
        let parts = view.target(target)?;
        if let Some((node, _)) =
            parts.iter().find(|(_, part)| matches!(part, Part::List { has_alias: true, .. }))
        {
            return Err(view.error(*node, "a modified assignment cannot take a namespace apart"));
        }
        let call = (argument.map(|_| target), function, argument.unwrap_or(target));
        if let Some(expr) = self.in_place(lowerer, view, &parts, call) {
            return Ok(expr);
        }
        let call = under_pick(lowerer, view, call, None, false)
            .unwrap_or_else(|| lowerer.call(call.0, call.1, call.2));
        let value = lowerer.core.add(call, view.syntax.span(function));
        self.store(lowerer, view, parts, value)
    }

    /// A variable in a register is moved at its last use, and so is updated in place anyway. One in
    /// a scope is updated by an operation that knows where the result goes.
    fn in_place(
        &self,
        lowerer: &mut Lowerer,
        view: &View,
        target: &Target,
        (left, function, right): Call,
    ) -> Option<Expr> {
        let [(name, Part::Name(_))] = target[..] else {
            return None;
        };
        let place = self.scopes.place(self.scopes.referent(view, name), lowerer.context.body);
        if matches!(place, Place::Register(_)) || !may_edit(view, function) {
            return None;
        }
        if let Some(expr) = under_pick(lowerer, view, (left, function, right), Some(place), false) {
            return Some(expr);
        }
        let mut operands = vec![later(lowerer, right, false), later(lowerer, function, false)];
        operands
            .extend(left.map(|left| later(lowerer, left, view.without_parentheses(left) != name)));
        Some(
            lowerer.placed(
                Expr::intrinsic(steps::update(place), operands),
                view.syntax.span(function),
            ),
        )
    }

    fn store(
        &mut self,
        lowerer: &mut Lowerer,
        view: &View,
        target: Target,
        value: ExprId,
    ) -> Result<Expr, Diagnostic> {
        let steps = self.pattern(lowerer, view, target)?;
        Ok(match steps[..] {
            [PatternStep::Store(place)] => Expr::Assign { place, value },
            _ => Expr::Destructure { pattern: steps.into(), value },
        })
    }

    pub fn pattern(
        &mut self,
        lowerer: &mut Lowerer,
        view: &View,
        target: Target,
    ) -> Result<Vec<PatternStep>, Diagnostic> {
        let step = |(node, part)| {
            Ok(match part {
                Part::Name(_) => {
                    let place =
                        self.scopes.place(self.scopes.referent(view, node), lowerer.context.body);
                    if self.scopes.may_be_unset(view, node) {
                        PatternStep::Change(place)
                    } else {
                        PatternStep::Store(place)
                    }
                }
                Part::Special(place) => {
                    PatternStep::Store(self.special(lowerer, view, node, place, false)?)
                }
                Part::Skip => PatternStep::Skip,
                Part::Literal(constant) => PatternStep::Match(constant.clone()),
                Part::List { keys, has_alias } => steps::split_list(keys, has_alias),
                Part::Cells(count) => steps::split_cells(count),
            })
        };
        target.into_iter().map(step).collect()
    }
}

/// Lowers a call that is written `𝔽⌾(i⊸⊑) 𝕩`. `optional` says whether `𝕩` may be Nothing.
pub(super) fn under_pick(
    lowerer: &mut Lowerer,
    view: &View,
    (left, function, right): Call,
    place: Option<Place>,
    optional: bool,
) -> Option<Expr> {
    let operands = |node, conjunction| {
        let (left, modifier, right) = view.derivation(view.without_parentheses(node))?;
        Some((left, right?))
            .filter(|_| view.primitive(modifier).is_some_and(|own| own.is_primitive(conjunction)))
    };
    let (changer, selection) = operands(function, &UNDER).filter(|_| left.is_none())?;
    let (index, _) = operands(selection, &BEFORE).filter(|(_, selector)| {
        view.primitive(*selector).is_some_and(|own| own.is_primitive(&PICK))
    })?;
    let operands = vec![
        later(lowerer, right, optional),
        later(lowerer, index, false),
        later(lowerer, changer, false),
    ];
    Some(
        lowerer.placed(
            Expr::intrinsic(steps::under_pick(place), operands),
            view.syntax.span(function),
        ),
    )
}

/// Whether a function is written as one that may change only a part of its argument.
fn may_edit(view: &View, function: NodeId) -> bool {
    let function = view.without_parentheses(function);
    let principal = view.derivation(function).map_or(function, |(_, modifier, _)| modifier);
    view.primitive(principal).is_some_and(|value| {
        [&CATENATE_CELLS, &UNDER, &BEFORE, &AFTER, &SWAP]
            .iter()
            .any(|editor| value.is_primitive(editor))
    })
}
