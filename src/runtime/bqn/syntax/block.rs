//! Lowers blocks and the program. Each body of a block, with its header, becomes a [`Case`].

use std::rc::Rc;

use super::expression::{BqnHooks, BqnLowerer, CONVENTIONS, Compilation};
use super::header::{CaseValence, EntryPoint};
use super::scopes::PROGRAM;
use super::view::ParsedProgram;
use crate::array::Value;
use crate::eval::{BlockDefinition, BlockId, Core, Expr, ExprId, Fields};
use crate::front::lower::{Case, Lowerer, Lowering, Position, Stage, WayOut, cases};
use crate::runtime::bqn::steps;
use crate::source::Span;
use crate::tree::NodeId;

impl Compilation<'_> {
    pub fn program(&mut self, parsed: &ParsedProgram, core: &mut Core) -> Lowering<BlockId> {
        let span = Span::new(0, parsed.source.text().len());
        let is_namespace = self.scopes.bodies[PROGRAM].exports.is_some();
        let last = parsed.views().len() - 1;
        let mut statements = Vec::new();
        for view in parsed.views().filter(|view| !view.is_export(view.root())) {
            let is_optional = is_namespace || view.statement != last;
            let hooks = BqnHooks { program: self, view };
            let mut lowerer: BqnLowerer = Lowerer::new(view.syntax, core, &CONVENTIONS, hooks);
            lowerer.context = PROGRAM;
            statements
                .push(lowerer.lower(view.root(), Position { is_optional, ..Position::default() })?);
        }
        statements
            .extend(self.namespace(parsed, PROGRAM).map(|namespace| core.add(namespace, span)));
        let body = core.add(Expr::Sequence(statements), span);
        Ok(core.add_block(self.definition(PROGRAM, None, span, body)))
    }

    fn definition(
        &self,
        index: usize,
        name: Option<Rc<str>>,
        span: Span,
        body: ExprId,
    ) -> BlockDefinition {
        let block = &self.scopes.blocks[index];
        BlockDefinition {
            name,
            registers: block.registers,
            has_scope: block.has_scope,
            ..BlockDefinition::new(block.kind, span, body)
        }
    }

    fn namespace(&self, parsed: &ParsedProgram, body: usize) -> Option<Expr> {
        let mut fields = Fields::default();
        for variable in self.scopes.bodies[body].exports.as_ref()? {
            let variable = &self.scopes.variables[*variable];
            fields.insert(parsed.name(variable.symbol), variable.index);
        }
        Some(Expr::intrinsic(steps::namespace(fields), Vec::new()))
    }
}

impl BqnLowerer<'_, '_, '_> {
    pub fn braces(&mut self, node: NodeId, name: Option<Rc<str>>) -> Lowering {
        let (scopes, span) = (self.language.program.scopes, self.syntax.span(node));
        let block = scopes.referent(&self.language.view, node);
        if scopes.blocks[block].is_inlined {
            let (label, plain) =
                (self.core.label(), self.cases_for(block, EntryPoint::Plain, span)?);
            let body = cases(self.core, plain, WayOut::Leave(label), steps::truth, span);
            return Ok(Expr::Labelled { label, body });
        }
        let define = |lowerer: &mut Self, all| {
            let body = cases(lowerer.core, all, WayOut::Return, steps::truth, span);
            lowerer.language.program.definition(block, name.clone(), span, body)
        };
        let mut alternates = Vec::new();
        for entry in [EntryPoint::Undo, EntryPoint::UndoSwapped] {
            let all = Some(self.cases_for(block, entry, span)?).filter(|all| !all.is_empty());
            let definition = all.map(|all| define(self, all));
            alternates.push(definition.map(|definition| self.core.add_block(definition)));
        }
        let plain = self.cases_for(block, EntryPoint::Plain, span)?;
        let definition = BlockDefinition { alternates, ..define(self, plain) };
        Ok(Expr::Block(self.core.add_block(definition)))
    }

    /// The cases of a block for one way of calling it.
    fn cases_for(&mut self, block: usize, entry: EntryPoint, span: Span) -> Lowering<Vec<Case>> {
        let scopes = self.language.program.scopes;
        let bodies = scopes.blocks[block].bodies.clone();
        let bodies = bodies.filter(|body| scopes.bodies[*body].entry() == entry);
        bodies.map(|body| self.case(body, span)).collect()
    }

    fn case(&mut self, body: usize, span: Span) -> Lowering<Case> {
        self.context = body;
        let (mut stages, program) = (self.admission(span)?, &*self.language.program);
        let steps = &program.scopes.bodies[body].steps[..];
        let (before, result) = match program.namespace(self.language.view.parsed, body) {
            Some(namespace) => (steps, self.core.add(namespace, span)),
            None => {
                let (last, before) = steps.split_last().expect("a body with no export has a step");
                (before, self.later(last.node))
            }
        };
        stages.extend(before.iter().map(|step| self.stage(*step)));
        Ok(Case { stages, result })
    }

    /// What comes before the statements of a body.
    fn admission(&mut self, span: Span) -> Lowering<Vec<Stage>> {
        let (scopes, view, index) =
            (self.language.program.scopes, self.language.view, self.context);
        let body = &scopes.bodies[index];
        let mut stages = vec![match body.valence() {
            CaseValence::Either => {
                let check = self.core.constant(Value::Nothing, span);
                Stage::Do(*self.language.program.left_checks[index].insert(check))
            }
            valence => Stage::valence(self.core, valence == CaseValence::Two, span),
        }];
        for (input, target) in body.header.iter().flat_map(|header| &header.inputs) {
            let (pattern, span) = (self.pattern(view.target(*target)?)?, view.syntax.span(*target));
            stages.extend(Stage::input(self.core, (Expr::Load(*input), span), pattern, true));
        }
        for (special, copy) in body.changed.iter().filter(|_| body.has_predicate) {
            let (place, value) =
                (scopes.place(*copy, index), self.core.add(Expr::Load(*special), span));
            stages.push(Stage::Do(self.core.add(Expr::Assign { place, value }, span)));
        }
        Ok(stages)
    }
}
