//! What each statement of a dfn does: default the left argument, guard, assign, or end the call.

use super::{DfnBody, StatementPart};
use crate::array::{Class, Value};
use crate::dialect::Action;
use crate::eval::{Core, Expr, ExprId, Operation, Place};
use crate::front::driver;
use crate::front::lower::{Lowering, Outcome, Position, WayOut, guard, truth};
use crate::primitive::map::EACH_PROBING;
use crate::runtime::apl::lexicon::AplKind;
use crate::runtime::apl::lower::{self, AplLowerer};
use crate::runtime::apl::names::NameResolver;
use crate::runtime::apl::phrase::AplPhrase;
use crate::runtime::apl::{primitives, session};
use crate::source::Span;
use crate::tree::NodeId;

impl DfnBody {
    pub(super) fn line(
        &self,
        index: usize,
        part: StatementPart,
        resolver: &mut NameResolver,
        core: &mut Core,
    ) -> Lowering<ExprId> {
        let (program, words) = (&self.program, self.lines[index].words.clone());
        let span = program.span(&words);
        let is_default = matches!(
            program.words[words.clone()]
                .first_chunk()
                .map(|pair: &[_; 2]| pair.map(|word| word.kind)),
            Some([AplKind::Argument(Place::LEFT), AplKind::Arrow])
        );
        if is_default
            && part == StatementPart::All
            && resolver.argument(Place::LEFT) != Class::Nothing
        {
            return Ok(core.constant(Value::Nothing, span));
        }
        let phrase = AplPhrase { program, words, dfn: Some(program.dfn_at(self.open)) };
        let parsed = driver::parse(&phrase, resolver)?;
        let lowerer = lower::lowerer(program, &parsed, resolver, core);
        let lowered = self.statement(lowerer, part, index + 1 == self.lines.len())?;
        if let (Some(foreseen), false) = (&mut resolver.foreseen, part == StatementPart::Handler) {
            foreseen.extend(
                parsed.notes.assignments().map(|(name, class)| (name.into_owned(), Some(class))),
            );
        }
        Ok(driver::observed(&phrase, &parsed, core, lowered))
    }

    fn statement(
        &self,
        mut lowerer: AplLowerer,
        part: StatementPart,
        is_last: bool,
    ) -> Lowering<ExprId> {
        let (syntax, root) = (lowerer.syntax, lowerer.syntax.tree.root());
        let position = Position::in_function(self.way_out());
        let (test, guarded) = match syntax.bond(root, Action::Guard) {
            Some((test, guarded)) => (test, Some(guarded)),
            None => (root, None),
        };
        match (part, syntax.bond(test, Action::Test), guarded) {
            (StatementPart::Events, Some((events, _)), _) => lowerer.lower(events, position),
            (StatementPart::Handler, Some(_), Some(result)) => self.conclude(lowerer, result),
            (_, Some((condition, _)), None) => {
                let then = self.without_result(lowerer.core, syntax.span(condition));
                if part == StatementPart::Handler {
                    return Ok(then);
                }
                let lowered = lowerer.lower(condition, position)?;
                let guarded = guard(lowerer.core, lowered, truth::boolean, then);
                Ok(lowerer.add(guarded, condition))
            }
            (_, None, _) if is_last && lowerer.class(root) == Class::Data => {
                self.conclude(lowerer, root)
            }
            _ => {
                if syntax.assignment(root).is_some() {
                    lowerer.accept_operation(root);
                }
                lowerer.lower(root, Position { outcome: Outcome::Final, ..position })
            }
        }
    }

    /// Ends the call with the value of `node`, even if that is an assignment.
    fn conclude(&self, mut lowerer: AplLowerer, node: NodeId) -> Lowering<ExprId> {
        let position = Position { is_result: true, ..Position::in_function(self.way_out()) };
        let value = lowerer.lower(node, position)?;
        Ok(self.way_out().take(lowerer.core, value))
    }

    pub(super) fn without_result(&self, core: &mut Core, span: Span) -> ExprId {
        let none = Operation::new(|machine, _, _| session::no_result(machine, machine.depth()));
        let value = core.add(Expr::intrinsic(none, Vec::new()), span);
        self.way_out().take(core, value)
    }

    fn way_out(&self) -> WayOut {
        if self.has_settings { WayOut::Escape } else { WayOut::TailCall }
    }
}

impl AplLowerer<'_, '_> {
    /// The value that ends a dfn, which is shy if it is an assignment.
    pub fn result(&mut self, node: NodeId) -> Lowering {
        if self.class(node) != Class::Data {
            return Err(self.syntax.error(node, "the result of a dfn must be an array"));
        }
        self.language.heard = (self.position.escapes || self.may_be_shy(node)).then_some(node);
        let value = self.later(node);
        if self.syntax.assignment(node).is_none() {
            return Ok(Expr::Group(value));
        }
        let shy = Operation::new(|machine, _, value| {
            Ok(session::shy(machine, machine.depth(), value[0].take()))
        });
        Ok(Expr::intrinsic(shy, vec![value]))
    }

    /// Whether a node calls `f¨` or a system function, whose result may be shy although the call
    /// cannot take the place of its caller's.
    fn may_be_shy(&self, node: NodeId) -> bool {
        let Some((_, function, _)) = self.syntax.application(node) else {
            return false;
        };
        let last = self.syntax.bond(function, Action::Modify).map_or(function, |(_, last)| last);
        matches!(self.kind(last), Some(AplKind::Primitive(primitive))
            if primitive.means(&EACH_PROBING) || primitives::passes_result_on(&primitive.into()))
    }
}
