//! Finds the blocks and bodies of a program, and the definition of each name.
//!
//! A body is walked whole, in the order of evaluation, before the blocks inside it. So it sees its
//! own names only once they are defined, and they see all of them.

use super::{BlockScope, BodyScope, PROGRAM, Provenance, Reference, ScopeVariable, Scopes};
use crate::dialect::Action;
use crate::eval::{BlockKind, Place};
use crate::front::lower::Assignment;
use crate::runtime::bqn::environment::Memory;
use crate::runtime::bqn::syntax::header::CaseHeader;
use crate::runtime::bqn::syntax::target::TargetPart;
use crate::runtime::bqn::syntax::tokens::{NameId, Role, TokenMeaning};
use crate::runtime::bqn::syntax::view::{ParsedProgram, StatementView};
use crate::source::{Diagnostic, excerpt};
use crate::tree::{NodeId, NodeKind};

impl Scopes {
    pub fn resolve(parsed: &ParsedProgram, memory: Option<&Memory>) -> Result<Scopes, Diagnostic> {
        let program = BlockScope {
            kind: BlockKind::Immediate,
            bodies: 0..1,
            registers: 0,
            has_scope: false,
            role: Role::Subject,
            is_inlined: false,
            outer: PROGRAM,
            level: 0,
        };
        let references = vec![Reference::default(); parsed.tokens.terms.len()];
        let scopes = Scopes {
            blocks: vec![program],
            bodies: vec![BodyScope::default()],
            variables: Vec::new(),
            references,
            outer_uses: Vec::new(),
        };
        let visible = vec![None; parsed.tokens.names.len()];
        let (hidden, tasks, inner, exported, pending) = Default::default();
        let mut resolver = ScopeResolver {
            parsed,
            scopes,
            visible,
            hidden,
            tasks,
            inner,
            exported,
            pending,
            body: PROGRAM,
            takes_arguments: false,
            may_redefine: false,
        };
        resolver.run(memory)?;
        resolver.scopes.allocate(memory);
        Ok(resolver.scopes)
    }
}

/// Work that waits until the present body has been walked.
pub(super) enum ScopeTask {
    /// `defined` is how many variables there were when the block was met.
    Block {
        statement: usize,
        node: NodeId,
        outer: usize,
        defined: usize,
    },
    Body {
        statement: usize,
        body: usize,
    },
    /// Ends the reach of the definitions after the first so many.
    Forget(usize),
    /// Comes after all the bodies of a block.
    Classify {
        statement: usize,
        block: usize,
        node: NodeId,
    },
}

/// A node that is yet to be walked.
enum PendingNode {
    Expression(NodeId),
    Target { node: NodeId, arrow: NodeId },
}

/// The walk that makes the [`Scopes`].
pub(super) struct ScopeResolver<'a> {
    parsed: &'a ParsedProgram<'a>,
    pub scopes: Scopes,
    /// For each symbol, the variable that it now means.
    visible: Vec<Option<usize>>,
    /// What each definition that is in reach replaced in `visible`.
    hidden: Vec<(NameId, Option<usize>)>,
    pub tasks: Vec<ScopeTask>,
    /// The body being walked, the blocks met in it, and the names in its export statements.
    body: usize,
    inner: Vec<ScopeTask>,
    exported: Vec<(usize, NodeId, NameId)>,
    pending: Vec<PendingNode>,
    takes_arguments: bool,
    may_redefine: bool,
}

impl ScopeResolver<'_> {
    fn run(&mut self, memory: Option<&Memory>) -> Result<(), Diagnostic> {
        if let Some(memory) = memory {
            self.recall(memory);
        }
        for view in self.parsed.views() {
            self.statement(&view, view.root())?;
        }
        self.end_body()?;
        while let Some(task) = self.tasks.pop() {
            match task {
                ScopeTask::Block { statement, node, outer, defined } => {
                    self.scopes.bodies[outer].defined_later = defined;
                    self.block(&self.parsed.view(statement), node, outer)?;
                }
                ScopeTask::Body { statement, body } => {
                    self.body(&self.parsed.view(statement), body)?
                }
                ScopeTask::Forget(kept) => {
                    for (symbol, variable) in self.hidden.drain(kept..).rev() {
                        self.visible[symbol as usize] = variable;
                    }
                }
                ScopeTask::Classify { statement, block, node } => {
                    self.classify(&self.parsed.view(statement), block, node)?
                }
            }
        }
        Ok(())
    }

    fn recall(&mut self, memory: &Memory) {
        self.may_redefine = memory.may_redefine;
        for (symbol, name) in (0..).zip(&self.parsed.tokens.names) {
            if let Some(index) = memory.names.borrow().slot(name) {
                self.visible[symbol as usize] = Some(self.scopes.variables.len());
                self.scopes.variables.push(ScopeVariable {
                    symbol,
                    index,
                    body: PROGRAM,
                    is_captured: true,
                    kind: Provenance::Remembered,
                });
            }
        }
    }

    fn body(&mut self, view: &StatementView, body: usize) -> Result<(), Diagnostic> {
        self.body = body;
        self.tasks.push(ScopeTask::Forget(self.hidden.len()));
        let own = &mut self.scopes.bodies[body];
        own.variables.start = self.scopes.variables.len();
        let (header, steps) = (own.header.take(), std::mem::take(&mut own.steps));
        self.takes_arguments =
            header.as_ref().is_some_and(|header| header.takes_arguments == Some(true));
        if let Some(header) = &header {
            self.header(view, header)?;
        }
        let mut kept = Vec::with_capacity(steps.len());
        for step in steps {
            match self.statement(view, step.node)? {
                false if step.is_predicate => {
                    return Err(view.error(step.node, "an export cannot be a predicate"));
                }
                is_expression => kept.extend(is_expression.then_some(step)),
            }
        }
        let own = &mut self.scopes.bodies[body];
        (own.header, own.steps) = (header, kept);
        if let BlockKind::Adverb { immediate } | BlockKind::Conjunction { immediate } =
            &mut self.scopes.blocks[own.block].kind
        {
            *immediate &= !self.takes_arguments;
        }
        self.end_body()
    }

    fn header(&mut self, view: &StatementView, header: &CaseHeader) -> Result<(), Diagnostic> {
        if let Some(label) = header.subject_label
            && let Some(TokenMeaning::Name(symbol, _)) = view.term(label)
        {
            let variable = self.define(view, label, *symbol)?;
            self.scopes.variables[variable].kind = Provenance::SubjectLabel;
        }
        for (_, input) in &header.inputs {
            for (node, part) in view.target(*input)? {
                match part {
                    TargetPart::Name(symbol) => _ = self.define(view, node, symbol)?,
                    TargetPart::Special(_) => {
                        return Err(view.error(node, "a special name must stand alone in a header"));
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn end_body(&mut self) -> Result<(), Diagnostic> {
        for (statement, node, symbol) in std::mem::take(&mut self.exported) {
            let own = self.visible[symbol as usize]
                .filter(|variable| self.scopes.variables[*variable].body == self.body);
            let refusal = || {
                self.parsed
                    .view(statement)
                    .error(node, "only a name that this body defines can be exported")
            };
            self.export(own.ok_or_else(refusal)?);
        }
        let own = &mut self.scopes.bodies[self.body];
        own.variables.end = self.scopes.variables.len();
        own.exports.iter_mut().for_each(|exports| exports.sort_unstable());
        self.tasks.extend(self.inner.drain(..).rev());
        Ok(())
    }

    fn export(&mut self, variable: usize) {
        self.scopes.variables[variable].is_captured = true;
        self.scopes.bodies[self.body].exports.get_or_insert_default().push(variable);
    }

    /// Says whether the statement is an expression, rather than an export.
    fn statement(&mut self, view: &StatementView, node: NodeId) -> Result<bool, Diagnostic> {
        if !view.is_export(node) {
            return self.expression(view, node).map(|()| true);
        }
        self.scopes.bodies[self.body].exports.get_or_insert_default();
        let target = view.syntax.sides(node).map(|(target, _)| view.target(target)).transpose()?;
        for (node, part) in target.into_iter().flatten() {
            match part {
                TargetPart::Name(symbol) => self.exported.push((view.statement, node, symbol)),
                TargetPart::Special(_) | TargetPart::Literal(_) => {
                    return Err(view.error(node, "only names can be exported"));
                }
                _ => {}
            }
        }
        Ok(false)
    }

    fn expression(&mut self, view: &StatementView, root: NodeId) -> Result<(), Diagnostic> {
        self.pending.push(PendingNode::Expression(root));
        while let Some(visit) = self.pending.pop() {
            match visit {
                PendingNode::Expression(node) => self.visit(view, node)?,
                PendingNode::Target { node, arrow } => self.assign(view, node, arrow)?,
            }
        }
        Ok(())
    }

    /// What is pushed last is visited first.
    fn visit(&mut self, view: &StatementView, node: NodeId) -> Result<(), Diagnostic> {
        match (view.syntax.tree[node].kind, view.syntax.action(node)) {
            (NodeKind::Leaf { .. }, _) => match view.term(node) {
                Some(TokenMeaning::Name(symbol, _)) => self.refer(view, node, *symbol)?,
                Some(TokenMeaning::Special(place, role)) => {
                    self.special(view, node, *place, *role)?
                }
                _ => {}
            },
            (_, Action::Block | Action::Procedure) => {
                let (statement, outer, defined) =
                    (view.statement, self.body, self.scopes.variables.len());
                self.inner.push(ScopeTask::Block { statement, node, outer, defined });
            }
            // The special names inside would have no call to belong to.
            (NodeKind::Bracket { .. }, _) if view.is_called_block(node) => {
                return Err(view.error(node, "the table must give these braces the action `block`"));
            }
            (NodeKind::Bracket { inner, .. }, _) => {
                self.pending.extend(inner.map(PendingNode::Expression))
            }
            (NodeKind::Bond { left, .. }, Action::Field) => {
                self.pending.push(PendingNode::Expression(left))
            }
            (_, Action::Assign)
                if let Some(Assignment { target: node, arrow: Some(arrow), value, .. }) =
                    view.syntax.assignment(node) =>
            {
                self.pending
                    .extend([PendingNode::Target { node, arrow }, PendingNode::Expression(value)]);
            }
            (NodeKind::Bond { left, right, .. }, Action::Update) => {
                self.pending.extend([
                    PendingNode::Target { node: left, arrow: right },
                    PendingNode::Expression(right),
                ]);
            }
            (NodeKind::Bond { left, right, .. }, Action::Strand | Action::Sequence) => {
                self.pending.extend([right, left].map(PendingNode::Expression))
            }
            (NodeKind::Bond { left, right, .. }, _) => {
                self.pending.extend([left, right].map(PendingNode::Expression))
            }
        }
        Ok(())
    }

    fn assign(
        &mut self,
        view: &StatementView,
        target: NodeId,
        arrow: NodeId,
    ) -> Result<(), Diagnostic> {
        let exports = view.is_mark(arrow, '⇐');
        let defines = exports || view.is_mark(arrow, '←');
        for (node, part) in view.target(target)? {
            match part {
                TargetPart::Name(symbol) if defines => {
                    let variable = self.define(view, node, symbol)?;
                    if exports {
                        self.export(variable);
                    }
                }
                TargetPart::Name(symbol) => self.refer(view, node, symbol)?,
                TargetPart::Special(_) if defines => {
                    return Err(
                        view.error(node, "a special name cannot be defined, only changed with `↩`")
                    );
                }
                TargetPart::Special(place) => self.change_special(view, node, place)?,
                TargetPart::Literal(_) => {
                    return Err(view.error(
                        node,
                        "a constant can be matched in a header, but not assigned to",
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn special(
        &mut self,
        view: &StatementView,
        node: NodeId,
        place: Place,
        role: Role,
    ) -> Result<(), Diagnostic> {
        self.takes_arguments |= [Place::RIGHT, Place::LEFT, Place::SELF].contains(&place);
        match (role, self.scopes.blocks[self.scopes.bodies[self.body].block].role) {
            (Role::Adverb, Role::Conjunction) => {
                Err(view.error(node, "a 2-modifier calls itself `_𝕣_`"))
            }
            _ => Ok(()),
        }
    }

    /// If a predicate fails, the next case needs the inputs as they were, so such a body changes a copy.
    fn change_special(
        &mut self,
        view: &StatementView,
        node: NodeId,
        place: Place,
    ) -> Result<(), Diagnostic> {
        if let Some(TokenMeaning::Special(_, role)) = view.term(node) {
            self.special(view, node, place, *role)?;
        }
        let Scopes { bodies, variables, .. } = &mut self.scopes;
        let changed = &mut bodies[self.body].changed;
        if changed.iter().all(|(own, _)| *own != place) {
            changed.push((place, variables.len()));
            variables.push(ScopeVariable {
                symbol: 0,
                index: 0,
                body: self.body,
                is_captured: false,
                kind: Provenance::Ordinary,
            });
        }
        Ok(())
    }

    fn define(
        &mut self,
        view: &StatementView,
        node: NodeId,
        symbol: NameId,
    ) -> Result<usize, Diagnostic> {
        let (earlier, variables) = (self.visible[symbol as usize], &mut self.scopes.variables);
        let variable = match earlier.filter(|earlier| variables[*earlier].body == self.body) {
            Some(earlier)
                if self.may_redefine && variables[earlier].kind == Provenance::Remembered =>
            {
                earlier
            }
            Some(_) => {
                let message = format!("`{}` is already defined", excerpt(view.syntax.text(node)));
                return Err(view.error(node, message).help("`↩` changes a variable"));
            }
            None => {
                variables.push(ScopeVariable {
                    symbol,
                    index: 0,
                    body: self.body,
                    is_captured: false,
                    kind: Provenance::Ordinary,
                });
                self.hidden.push((symbol, earlier));
                variables.len() - 1
            }
        };
        self.visible[symbol as usize] = Some(variable);
        self.record(view, node, Reference { index: variable as u32, may_be_unset: false });
        Ok(variable)
    }

    fn refer(
        &mut self,
        view: &StatementView,
        node: NodeId,
        symbol: NameId,
    ) -> Result<(), Diagnostic> {
        let Some(index) = self.visible[symbol as usize] else {
            let known = self
                .visible
                .iter()
                .zip(&self.parsed.tokens.names)
                .filter(|(variable, _)| variable.is_some());
            let error =
                view.error(node, format!("`{}` is not defined", excerpt(view.syntax.text(node))));
            return Err(error.suggest(self.parsed.name(symbol), known.map(|(_, name)| &**name)));
        };
        let variable = &mut self.scopes.variables[index];
        let is_outer = variable.body != self.body;
        let may_be_unset = match variable.kind {
            Provenance::Ordinary => {
                is_outer && index >= self.scopes.bodies[variable.body].defined_later
            }
            Provenance::Remembered => true,
            Provenance::SubjectLabel => {
                return Err(view.error(node, "the label of an immediate block has no value"));
            }
        };
        // Only a scope can tell that a variable has no value yet.
        variable.is_captured |= may_be_unset;
        self.scopes.outer_uses.extend(is_outer.then_some((index, self.body)));
        self.record(view, node, Reference { index: index as u32, may_be_unset });
        Ok(())
    }

    fn record(&mut self, view: &StatementView, node: NodeId, reference: Reference) {
        if let Some(token) = view.token(node) {
            self.scopes.references[token] = reference;
        }
    }
}
