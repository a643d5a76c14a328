//! Finds the cases of a block, and checks them against one another.

use super::resolver::{ScopeResolver, ScopeTask};
use super::{BlockScope, BodyScope};
use crate::dialect::Action;
use crate::eval::BlockKind;
use crate::runtime::bqn::syntax::tokens::{Role, TokenMeaning};
use crate::runtime::bqn::syntax::view::StatementView;
use crate::source::Diagnostic;
use crate::tree::NodeId;

impl ScopeResolver<'_> {
    pub(super) fn block(
        &mut self,
        view: &StatementView,
        node: NodeId,
        outer: usize,
    ) -> Result<(), Diagnostic> {
        let (Some(TokenMeaning::OpenBlock(role)), Some(inner), Some(token)) =
            (view.term(node), view.syntax.inner(node), view.token(node))
        else {
            return Err(view.error(node, "a block needs braces, and a statement inside them"));
        };
        let (block, first) = (self.scopes.blocks.len(), self.scopes.bodies.len());
        for case in view.syntax.clauses(inner, &[Action::Cases]) {
            let headed = view.syntax.bond(case.node, Action::Header).and_then(|(header, body)| {
                Some((header, view.syntax.bond(body, Action::RightSide)?.1))
            });
            let header = headed.map(|(header, _)| view.header(header)).transpose()?;
            let steps = view
                .syntax
                .clauses(headed.map_or(case.node, |(_, body)| body), &[Action::Sequence]);
            let has_predicate = steps.iter().any(|step| step.is_predicate);
            self.scopes.bodies.push(BodyScope {
                header,
                steps,
                has_predicate,
                block,
                ..BodyScope::default()
            });
        }
        let kind = match role {
            Role::Subject => BlockKind::Immediate,
            Role::Function => BlockKind::Function,
            Role::Adverb => BlockKind::Adverb { immediate: true },
            Role::Conjunction => BlockKind::Conjunction { immediate: true },
        };
        let (bodies, statement) = (first..self.scopes.bodies.len(), view.statement);
        self.tasks.push(ScopeTask::Classify { statement, block, node });
        self.tasks.extend(bodies.clone().rev().map(|body| ScopeTask::Body { statement, body }));
        self.scopes.blocks.push(BlockScope {
            kind,
            bodies,
            registers: 0,
            has_scope: false,
            role: *role,
            is_inlined: false,
            outer,
            level: 0,
        });
        self.scopes.references[token].index = block as u32;
        Ok(())
    }

    /// Checks that the cases agree on the type of the block, and that each can be reached.
    pub(super) fn classify(
        &mut self,
        view: &StatementView,
        block: usize,
        node: NodeId,
    ) -> Result<(), Diagnostic> {
        let block = &self.scopes.blocks[block];
        let takes_arguments = !matches!(
            block.kind,
            BlockKind::Immediate
                | BlockKind::Adverb { immediate: true }
                | BlockKind::Conjunction { immediate: true }
        );
        let bodies = &mut self.scopes.bodies[block.bodies.clone()];
        for header in bodies.iter().filter_map(|body| body.header.as_ref()) {
            if header.role != block.role
                || header.takes_arguments.is_some_and(|own| own != takes_arguments)
            {
                return Err(view.error(
                    header.node,
                    "this header disagrees with the rest of the block about its type",
                ));
            }
        }
        let is_bare_label = |body: &BodyScope| {
            !body.has_predicate
                && body.header.as_ref().is_some_and(|header| header.takes_arguments.is_none())
        };
        if !takes_arguments && bodies.iter().rev().skip(1).any(is_bare_label) {
            return Err(view.error(
                node,
                "a case with only a label always runs, so the cases after it never can",
            ));
        }
        let first_general = bodies.iter().position(BodyScope::is_general).unwrap_or(bodies.len());
        match &mut bodies[first_general..] {
            general if !general.iter().all(BodyScope::is_general) => Err(view.error(
                node,
                "a case with no header or predicate must come after those that have one",
            )),
            [] | [_] => Ok(()),
            [monadic, _] if takes_arguments => {
                monadic.is_monadic = true;
                Ok(())
            }
            _ => Err(view.error(node, "this block has too many cases with no header or predicate")),
        }
    }
}
