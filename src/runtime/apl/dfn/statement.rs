//! What each statement of a dfn does: default the left argument, guard, assign, or end the call.

use super::{Body, Part, step};
use crate::array::{Class, Value};
use crate::eval::{Core, Expr, ExprId, Place};
use crate::front::{driver, lower};
use crate::primitive::arguments;
use crate::primitive::map::EACH_PROBING;
use crate::runtime::apl::lexicon::Kind;
use crate::runtime::apl::lower::Lowering;
use crate::runtime::apl::names::Resolver;
use crate::runtime::apl::phrase::Phrase;
use crate::runtime::apl::{primitives, session};
use crate::source::{Diagnostic, Span};
use crate::tree::NodeId;

impl Body {
    pub(super) fn line(
        &self,
        index: usize,
        part: Part,
        resolver: &mut Resolver,
        core: &mut Core,
    ) -> Result<ExprId, Diagnostic> {
        let (program, words) = (&self.program, self.lines[index].words.clone());
        let span = program.span(&words);
        let is_default = matches!(
            program.words[words.clone()]
                .first_chunk()
                .map(|pair: &[_; 2]| pair.map(|word| word.kind)),
            Some([Kind::Argument(Place::LEFT), Kind::Arrow])
        );
        if is_default && part == Part::All && resolver.argument(Place::LEFT) != Class::Nothing {
            return Ok(core.constant(Value::Nothing, span));
        }
        let phrase = Phrase { program, words, dfn: Some(program.dfn_at(self.open)) };
        let parsed = driver::parse(&phrase, resolver)?;
        let mut lowering = Lowering::new(program, &parsed, resolver);
        let lowered = self.statement(&mut lowering, core, part, index + 1 == self.lines.len())?;
        if let (Some(foreseen), false) = (&mut resolver.foreseen, part == Part::Handler) {
            foreseen.extend(
                parsed.notes.assignments().map(|(name, class)| (name.into_owned(), Some(class))),
            );
        }
        Ok(driver::observed(&phrase, &parsed, core, lowered))
    }

    fn statement(
        &self,
        lowering: &mut Lowering,
        core: &mut Core,
        part: Part,
        is_last: bool,
    ) -> Result<ExprId, Diagnostic> {
        let (syntax, root) = (lowering.sentence.syntax(lowering.tree), lowering.tree.root());
        let (guard, guarded) = match syntax.bond(root, "guard") {
            Some((guard, guarded)) => (guard, Some(guarded)),
            None => (root, None),
        };
        let Some((condition, _)) = syntax.bond(guard, "condition") else {
            let is_result = syntax.action(root) != Some("assign")
                || is_last && lowering.class(root) == Class::Data;
            return if is_result {
                self.result(lowering, core, root)
            } else {
                lowering.accept_operation(root);
                lowering.expression(core, root)
            };
        };
        if part == Part::Events {
            return lowering.expression(core, condition);
        }
        let span = syntax.span(condition);
        let then = match guarded {
            Some(guarded) => self.result(lowering, core, guarded)?,
            None => self.without_result(core, span),
        };
        if part == Part::Handler {
            return Ok(then);
        }
        let condition = lowering.expression(core, condition)?;
        let guarded = lower::guard(core, condition, arguments::truth, then);
        Ok(core.add(guarded, span))
    }

    /// Ends the call with the value of `node`, which is shy if it is an assignment.
    fn result(
        &self,
        lowering: &mut Lowering,
        core: &mut Core,
        node: NodeId,
    ) -> Result<ExprId, Diagnostic> {
        let syntax = lowering.sentence.syntax(lowering.tree);
        if lowering.class(node) != Class::Data {
            return Err(syntax.error(node, "the result of a dfn must be an array"));
        }
        lowering.heard = (self.has_settings || may_be_shy(lowering, node)).then_some(node);
        let (mut value, span) = (lowering.expression(core, node)?, syntax.span(node));
        if syntax.action(node) == Some("assign") {
            value = step(core, span, [value], |machine, value| {
                Ok(session::shy(machine, machine.depth(), value[0].take()))
            });
        }
        Ok(self.finish(core, value, span))
    }

    pub(super) fn without_result(&self, core: &mut Core, span: Span) -> ExprId {
        let value = step(core, span, [], |machine, _| session::no_result(machine, machine.depth()));
        self.finish(core, value, span)
    }

    fn finish(&self, core: &mut Core, value: ExprId, span: Span) -> ExprId {
        core.add(if self.has_settings { Expr::Escape(value) } else { Expr::TailCall(value) }, span)
    }
}

/// Whether a node calls `f¨` or a system function, whose result may be shy although the call
/// cannot take the place of its caller's.
fn may_be_shy(lowering: &Lowering, node: NodeId) -> bool {
    let syntax = lowering.sentence.syntax(lowering.tree);
    let Some((function, _)) = syntax.bond(node, "apply") else {
        return false;
    };
    let function = syntax.bond(function, "bind").map_or(function, |(_, function)| function);
    let last = syntax.bond(function, "modify").map_or(function, |(_, operator)| operator);
    match syntax.token(last).map(|position| lowering.sentence.kind(position)) {
        Some(Kind::Primitive(primitive)) => {
            primitive.means(&EACH_PROBING) || primitives::passes_result_on(&primitive.into())
        }
        _ => false,
    }
}
