//! The patterns that take values apart, and the assignments that change a variable in place.

use super::expression::BqnLowerer;
use super::target::{Target, TargetPart};
use super::tokens::TokenMeaning;
use super::view::StatementView;
use crate::eval::{Expr, PatternStep, Place};
use crate::front::lower::{Application, Destination, Lowering, Recipient, Recipients};
use crate::primitive::compose::{AFTER, BEFORE, SWAP};
use crate::primitive::join::CATENATE_CELLS;
use crate::primitive::select::PICK;
use crate::primitive::under::UNDER;
use crate::runtime::bqn::steps;
use crate::tree::NodeId;

impl BqnLowerer<'_, '_, '_> {
    pub fn variables(&mut self, destination: &Destination) -> Lowering<Recipients> {
        let (view, whole) = (self.language.view, destination.whole);
        let parts = view.target(whole)?;
        let is_aliased =
            |(_, part): &&(_, TargetPart)| matches!(part, TargetPart::List { has_alias: true, .. });
        if !destination.is_change && view.is_grouped_operation(whole) {
            return Err(view.error(whole, "only a subject can be assigned to in parentheses"));
        }
        if let Some((node, _)) = parts.iter().find(is_aliased).filter(|_| destination.is_change) {
            return Err(view.error(*node, "a modified assignment cannot take a namespace apart"));
        }
        parts.into_iter().map(|part| self.pattern_step(part).map(Recipient::Step)).collect()
    }

    pub fn pattern(&mut self, target: Target) -> Lowering<Vec<PatternStep>> {
        target.into_iter().map(|part| self.pattern_step(part)).collect()
    }

    fn pattern_step(&mut self, (node, part): (NodeId, TargetPart)) -> Lowering<PatternStep> {
        Ok(match part {
            TargetPart::Name(_)
                if self.language.program.scopes.may_be_unset(&self.language.view, node) =>
            {
                PatternStep::Change(self.place(node))
            }
            TargetPart::Name(_) => PatternStep::Store(self.place(node)),
            TargetPart::Special(place) => PatternStep::Store(self.special(node, place, false)?),
            TargetPart::Skip => PatternStep::Skip,
            TargetPart::Literal(constant) => PatternStep::Match(constant.clone()),
            TargetPart::List { keys, has_alias } => steps::split_list(keys, has_alias),
            TargetPart::Cells(count) => steps::split_cells(count),
        })
    }

    /// A variable in a register is moved at its last use, and so is updated in place anyway. One in
    /// a scope is updated by an operation that knows where the result goes.
    pub fn edit(&mut self, destination: &Destination, call: Application) -> Option<Expr> {
        let (view, name, (left, function, right)) = (self.language.view, destination.base, call);
        let defines = destination.arrow.is_some_and(|arrow| !view.is_mark(arrow, '↩'));
        let is_name = matches!(view.term(name), Some(TokenMeaning::Name(..)))
            && destination.selectors.is_empty()
            && !view.is_grouped_operation(destination.whole);
        let place = (!defines && is_name).then(|| self.place(name))?;
        if matches!(place, Place::Register(_)) || !may_edit(&view, function) {
            return None;
        }
        self.position.is_optional = false;
        if let Some(expr) = self.under_pick(call, Some(place)) {
            return Some(expr);
        }
        let mut operands = vec![self.later(right), self.later(function)];
        operands.extend(left.map(|left| self.argument(left, view.syntax.ungrouped(left) != name)));
        Some(
            self.placed(
                Expr::intrinsic(steps::update(place), operands),
                view.syntax.span(function),
            ),
        )
    }

    /// Lowers a call that is written `𝔽⌾(i⊸⊑) 𝕩`, and stores its result at `place` if there is one.
    pub fn under_pick(
        &mut self,
        (left, function, right): Application,
        place: Option<Place>,
    ) -> Option<Expr> {
        let view = self.language.view;
        let is =
            |node, primitive| view.primitive(node).is_some_and(|own| own.is_primitive(primitive));
        let operands = |node, conjunction| {
            let (left, modifier, right) = view.syntax.derivation(view.syntax.ungrouped(node))?;
            Some((left, right?)).filter(|_| is(modifier, conjunction))
        };
        let (changer, selection) = operands(function, &UNDER).filter(|_| left.is_none())?;
        let (index, _) =
            operands(selection, &BEFORE).filter(|(_, selector)| is(*selector, &PICK))?;
        let right = self.argument(right, self.position.is_optional);
        let operands = vec![right, self.later(index), self.later(changer)];
        let span = view.syntax.span(function);
        Some(self.placed(Expr::intrinsic(steps::under_pick(place), operands), span))
    }
}

/// Whether a function is written as one that may change only a part of its argument.
fn may_edit(view: &StatementView, function: NodeId) -> bool {
    let function = view.syntax.ungrouped(function);
    let principal = view.syntax.derivation(function).map_or(function, |(_, modifier, _)| modifier);
    view.primitive(principal).is_some_and(|value| {
        [&CATENATE_CELLS, &UNDER, &BEFORE, &AFTER, &SWAP]
            .iter()
            .any(|editor| value.is_primitive(editor))
    })
}
