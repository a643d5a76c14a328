//! Lowers blocks and the program.
//!
//! The cases of a block follow one another. Each nests its tests (valence, header, predicates)
//! around a `Return`, or in an inlined block a `Leave`, so that a test that fails falls through to the next case.

use super::expression::{Context, Lowerer, Lowering, later};
use super::header::{Entry, Valence};
use super::scopes::PROGRAM;
use super::view::{Parsed, View};
use crate::array::Value;
use crate::eval::{BlockDefinition, BlockId, Core, Expr, ExprId, Fields, Label, PatternStep};
use crate::front::lower::{guard, lower};
use crate::runtime::bqn::steps;
use crate::source::{Diagnostic, Span};
use crate::tree::NodeId;

/// One step of a case, on the way to its result.
enum Stage {
    Do(ExprId),
    /// The case goes on only if this holds.
    Test(ExprId),
}

impl Lowering<'_> {
    pub fn program(&mut self, parsed: &Parsed, core: &mut Core) -> Result<BlockId, Diagnostic> {
        let span = Span::new(0, parsed.source.text().len());
        let is_namespace = self.scopes.bodies[PROGRAM].exports.is_some();
        let last = parsed.views().len() - 1;
        let mut statements = Vec::new();
        for view in parsed.views().filter(|view| !view.is_export(view.root())) {
            let context =
                Context { body: PROGRAM, optional: is_namespace || view.statement != last };
            statements.push(lower(view.syntax, core, view.root(), context, |lowerer, node| {
                self.node(lowerer, &view, node)
            })?);
        }
        statements
            .extend(self.namespace(parsed, PROGRAM).map(|namespace| core.add(namespace, span)));
        let body = core.add(Expr::Sequence(statements), span);
        Ok(core.add_block(self.definition(PROGRAM, span, body)))
    }

    pub fn block(
        &mut self,
        lowerer: &mut Lowerer,
        view: &View,
        node: NodeId,
    ) -> Result<Expr, Diagnostic> {
        let (block, span) = (self.scopes.referent(view, node), view.syntax.span(node));
        if self.scopes.blocks[block].is_inlined {
            let label = lowerer.core.label();
            let cases = self.cases(lowerer, view, block, (Entry::Plain, Some(label)), span)?;
            let body = cases.unwrap_or_else(|| lowerer.core.add(steps::no_case(), span));
            return Ok(Expr::Labelled { label, body });
        }
        let mut alternates = Vec::new();
        for entry in [Entry::Undo, Entry::UndoSwapped] {
            let cases = self.cases(lowerer, view, block, (entry, None), span)?;
            alternates.push(
                cases.map(|cases| lowerer.core.add_block(self.definition(block, span, cases))),
            );
        }
        let cases = self.cases(lowerer, view, block, (Entry::Plain, None), span)?;
        let cases = cases.unwrap_or_else(|| lowerer.core.add(steps::no_case(), span));
        let definition = BlockDefinition { alternates, ..self.definition(block, span, cases) };
        Ok(Expr::Block(lowerer.core.add_block(definition)))
    }

    fn definition(&self, index: usize, span: Span, body: ExprId) -> BlockDefinition {
        let (block, name) = (&self.scopes.blocks[index], self.block_names.get(&index).cloned());
        BlockDefinition {
            name,
            registers: block.registers,
            has_scope: block.has_scope,
            ..BlockDefinition::new(block.kind, span, body)
        }
    }

    /// `None` if the block has no case for this way of calling it.
    fn cases(
        &mut self,
        lowerer: &mut Lowerer,
        view: &View,
        block: usize,
        (entry, label): (Entry, Option<Label>),
        span: Span,
    ) -> Result<Option<ExprId>, Diagnostic> {
        let scopes = self.scopes;
        let (mut cases, mut may_fail) = (Vec::new(), false);
        for body in
            scopes.blocks[block].bodies.clone().filter(|body| scopes.bodies[*body].entry() == entry)
        {
            lowerer.context.body = body;
            let mut stages = self.admission(lowerer, view, span)?;
            let result = self.statements(lowerer, view, &mut stages, span);
            may_fail = stages.iter().any(|stage| matches!(stage, Stage::Test(_)));
            let exit =
                label.map_or(Expr::Return(result), |label| Expr::Leave { label, value: result });
            cases.push(nest(lowerer.core, stages, exit, span));
        }
        cases.extend(may_fail.then(|| lowerer.core.add(steps::no_case(), span)));
        Ok(match cases[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(lowerer.core.add(Expr::Sequence(cases), span)),
        })
    }

    /// What comes before the statements of a body.
    fn admission(
        &mut self,
        lowerer: &mut Lowerer,
        view: &View,
        span: Span,
    ) -> Result<Vec<Stage>, Diagnostic> {
        let index = lowerer.context.body;
        let body = &self.scopes.bodies[index];
        let mut stages = vec![match body.valence() {
            Valence::One => Stage::Test(steps::ask_left(lowerer.core, &steps::LACKS_LEFT, span)),
            Valence::Two => Stage::Test(steps::ask_left(lowerer.core, &steps::HAS_LEFT, span)),
            Valence::Either => Stage::Do(
                *self.left_checks[index].insert(lowerer.core.constant(Value::Nothing, span)),
            ),
        }];
        for (input, target) in body.header.iter().flat_map(|header| &header.inputs) {
            let (pattern, span) =
                (self.pattern(lowerer, view, view.target(*target)?)?, view.syntax.span(*target));
            let value = lowerer.core.add(Expr::Load(*input), span);
            stages.push(match pattern[..] {
                [PatternStep::Skip] => continue,
                [PatternStep::Store(place)] => {
                    Stage::Do(lowerer.core.add(Expr::Assign { place, value }, span))
                }
                _ => Stage::Test(
                    lowerer.core.add(Expr::Matches { pattern: pattern.into(), value }, span),
                ),
            });
        }
        for (special, copy) in body.changed.iter().filter(|_| body.has_predicate) {
            let (place, value) =
                (self.scopes.place(*copy, index), lowerer.core.add(Expr::Load(*special), span));
            stages.push(Stage::Do(lowerer.core.add(Expr::Assign { place, value }, span)));
        }
        Ok(stages)
    }

    /// Adds the statements of a body to `stages`, all but its result, which it gives.
    fn statements(
        &self,
        lowerer: &mut Lowerer,
        view: &View,
        stages: &mut Vec<Stage>,
        span: Span,
    ) -> ExprId {
        let body = lowerer.context.body;
        let steps = &self.scopes.bodies[body].steps[..];
        let (before, result) = match (self.namespace(view.parsed, body), steps.split_last()) {
            (None, Some((last, before))) => (before, later(lowerer, last.node, false)),
            (namespace, _) => {
                (steps, lowerer.core.add(namespace.unwrap_or_else(steps::no_case), span))
            }
        };
        for step in before {
            let expr = later(lowerer, step.node, !step.is_predicate);
            stages.push(if step.is_predicate { Stage::Test(expr) } else { Stage::Do(expr) });
        }
        result
    }

    fn namespace(&self, parsed: &Parsed, body: usize) -> Option<Expr> {
        let mut fields = Fields::default();
        for variable in self.scopes.bodies[body].exports.as_ref()? {
            let variable = &self.scopes.variables[*variable];
            fields.insert(parsed.name(variable.symbol), variable.index);
        }
        Some(Expr::intrinsic(steps::namespace(fields), Vec::new()))
    }
}

fn nest(core: &mut Core, stages: Vec<Stage>, exit: Expr, span: Span) -> ExprId {
    let mut backwards = vec![core.add(exit, span)];
    let sequence = |core: &mut Core, backwards: &mut Vec<ExprId>| {
        core.add(Expr::Sequence(backwards.drain(..).rev().collect()), span)
    };
    for stage in stages.into_iter().rev() {
        let expr = match stage {
            Stage::Do(expr) => expr,
            Stage::Test(condition) => {
                let then = sequence(core, &mut backwards);
                let guarded = guard(core, condition, steps::truth, then);
                core.add(guarded, core.span(condition))
            }
        };
        backwards.push(expr);
    }
    sequence(core, &mut backwards)
}
