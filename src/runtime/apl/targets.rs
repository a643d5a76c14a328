//! The variables that stand before an arrow: names, members of namespaces, and system names.

use super::lexicon::AplKind;
use super::lower::{AplHooks, AplLowerer};
use super::primitives::NiladicAccess;
use super::{namespace, session};
use crate::array::Class;
use crate::dialect::Action;
use crate::eval::{Expr, PatternStep, Place};
use crate::front::lower::{Assignment, Destination, Lowering, Recipient, Recipients};
use crate::primitive::arguments::item_for_each;
use crate::source::Diagnostic;
use crate::tree::NodeId;

impl AplLowerer<'_, '_> {
    pub fn assignment(&mut self, mut assignment: Assignment) -> Lowering {
        let (syntax, sentence) = (self.syntax, self.language.sentence);
        let is_jot =
            |node| syntax.token(node).is_some_and(|own| sentence.is_jot_of_assignment(own));
        assignment.function.take_if(|function| is_jot(*function));
        // A left argument that was given is kept, wherever the default stands.
        if assignment.function.is_none()
            && self.is_left_argument(syntax.ungrouped(assignment.target))
            && self.language.resolver.argument(Place::LEFT) == Class::Data
        {
            return Ok(Expr::Load(Place::LEFT));
        }
        self.language.assigned = self.class(assignment.value);
        self.assign(assignment)
    }

    pub fn variables(&mut self, destination: &Destination) -> Lowering<Recipients> {
        let syntax = self.syntax;
        let recipients = syntax.pattern(destination.base, |node, items| {
            if syntax.bond(node, Action::Strand).is_some() {
                *items = syntax.spine(node, Action::Strand);
                let split = |value, count| Ok(item_for_each(&value, &[count])?.collect());
                return Ok(Recipient::list(items.len(), split));
            }
            match syntax.bond(node, Action::Member) {
                Some((dotted, member)) => self.members(dotted, syntax.ungrouped(member)),
                None => self.variable(node),
            }
        })?;
        let class = std::mem::replace(&mut self.language.assigned, Class::Data);
        if class != Class::Data && !self.name_operation(&recipients, destination, class) {
            let message = "a function or an operator can be given one name, and nothing else";
            return Err(syntax.error(destination.whole, message));
        }
        Ok(recipients)
    }

    /// Records a member that will hold a function or an operator, and says whether the target can.
    fn name_operation(
        &mut self,
        recipients: &[Recipient],
        destination: &Destination,
        class: Class,
    ) -> bool {
        let environment = self.language.resolver.environment;
        let is_in_namespace = environment.kind().is_none() && environment.members().is_some();
        let member = match recipients {
            _ if destination.is_change => return false,
            [Recipient::Members { names, .. }] if names.len() == 1 => Some(names[0].clone()),
            [Recipient::Step(PatternStep::Store(_))] => {
                is_in_namespace.then(|| self.name(destination.base)).flatten()
            }
            [Recipient::Accessed(..)] => None,
            _ => return false,
        };
        if let Some(name) = member {
            session::name_operation(self.language.resolver.running.machine, &name, class);
        }
        true
    }

    /// Whether a node is the `⍺` of `⍺←default`, in a dfn.
    fn is_left_argument(&self, node: NodeId) -> bool {
        let AplHooks { sentence, ref resolver, .. } = self.language;
        matches!(self.kind(node), Some(AplKind::Argument(Place::LEFT)))
            && resolver.arguments.is_none()
            && self.syntax.token(node).is_some_and(|position| sentence.roles[position].is_target)
    }

    fn variable(&mut self, node: NodeId) -> Lowering<Recipient> {
        match (self.kind(node), self.syntax.token(node)) {
            (Some(AplKind::Name), Some(position)) => {
                Ok(Recipient::at(self.language.place(position)))
            }
            _ if self.is_left_argument(node) => Ok(Recipient::at(Place::LEFT)),
            _ => self.setting(node).ok_or_else(|| self.unassignable(node)),
        }
    }

    fn setting(&self, node: NodeId) -> Option<Recipient> {
        let AplKind::Niladic(niladic) = self.kind(node)? else {
            return None;
        };
        match niladic.access {
            NiladicAccess::Setting(get, set) | NiladicAccess::Stream(get, set) => {
                Some(Recipient::Accessed(get, set))
            }
            _ => None,
        }
    }

    /// What follows a namespace's dot. A system name there is the same as anywhere.
    fn members(&mut self, dotted: NodeId, members: NodeId) -> Lowering<Recipient> {
        if let Some(setting) = self.setting(members) {
            return Ok(setting);
        }
        let name = |node| self.name(node).ok_or_else(|| self.unassignable(node));
        let names = self.syntax.spine(members, Action::Strand).into_iter().map(name);
        let names = names.collect::<Lowering<_>>()?;
        Ok(Recipient::Members { owner: self.space(dotted)?, names, find: namespace::variable })
    }

    fn unassignable(&self, node: NodeId) -> Diagnostic {
        self.syntax.error(node, "this cannot be assigned")
    }
}
