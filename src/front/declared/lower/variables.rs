//! Where a name lives, when it is read and when it is assigned.

use super::{DeclaredLowerer, NodeContext};
use crate::array::{Class, Error, Result, Value};
use crate::dialect::Action;
use crate::eval::{Expr, ExprId, Machine, Operation, PatternStep, Place};
use crate::front::declared::classify::Whereabouts;
use crate::front::declared::lexicon::{Holding, TokenKind};
use crate::front::declared::prelude::Prelude;
use crate::front::declared::scope::{HIDDEN, sample_name};
use crate::front::declared::session::Surroundings;
use crate::front::declared::{dynamic, target};
use crate::front::lower::{
    Application, Assignment, Destination, Lowering, Position, Recipient, Recipients, store,
};
use crate::primitive::{compose, items, reference};
use crate::source::Diagnostic;
use crate::tree::NodeId;

impl DeclaredLowerer<'_, '_> {
    /// The place of a name that belongs to a block or a procedure.
    fn local(&self, name: &str) -> Option<Place> {
        let blocks = &self.language.blocks;
        let enclosing = std::iter::successors(self.context.block, |block| blocks[*block].parent);
        let scoped = enclosing.zip(0..).find_map(|(block, depth)| {
            Some(Place::Scoped { depth, slot: blocks[block].visible.slot(name)? })
        });
        scoped.or_else(|| self.language.unit.locals?.place(name))
    }

    pub(super) fn load(&mut self, name: &str) -> Lowering {
        let NodeContext { block, is_kept, .. } = self.context;
        match self.local(name) {
            Some(Place::Register(_)) if block.is_some() => Err(Diagnostic::new(format!(
                "a block cannot see `{name}`, which belongs to the procedure around it"
            ))),
            Some(place) => Ok(Expr::Load(place)),
            None => Ok(match self.outer(name)? {
                Expr::Load(Place::Global(slot)) if is_kept && self.lexicon().binds_late() => {
                    let name = name.to_owned();
                    let late = Operation::new(move |machine, _, _| {
                        Ok(reference::late(machine, slot, &name))
                    });
                    Expr::intrinsic(late, Vec::new())
                }
                expr => expr,
            }),
        }
    }

    /// A name that no function has for its own. A program's global starts with the prelude's value.
    pub(super) fn outer(&mut self, name: &str) -> Lowering {
        let machine = &mut *self.language.machine;
        let prelude = Surroundings::of(machine).prelude.clone();
        if self.language.unit.program.is_prelude() {
            let primitive = || Prelude::primitive(name).map(|primitive| Ok(primitive.into()));
            if let Some(value) = prelude.value(machine, name).or_else(primitive) {
                return value.map(Expr::Constant);
            }
        } else if machine.global_value(name).is_none()
            && prelude.shows(name)
            && let Some(value) = prelude.value(machine, name)
        {
            machine.set_global(name, value?);
        }
        Ok(Expr::Load(machine.global(name)))
    }

    /// Where an assignment puts a name.
    pub(super) fn home(&mut self, name: &str, is_global: bool) -> Place {
        let own = match self.context.block {
            _ if is_global => None,
            Some(block) => Some(Place::Scoped {
                depth: 0,
                slot: self.language.blocks[block].slots.declare(name),
            }),
            None => self.language.unit.locals.and_then(|locals| locals.place(name)),
        };
        own.unwrap_or_else(|| self.language.machine.global(name))
    }

    /// Whether an assignment here hides a global, rather than changing it.
    fn hides(&self, is_global: bool) -> bool {
        let is_in_call = self.language.unit.setting != Whereabouts::TopLevel;
        self.lexicon().is_dynamic() && is_in_call && !is_global && self.context.block.is_none()
    }

    fn variable(&mut self, name: &str, is_global: bool) -> Recipient {
        let place = self.home(name, is_global);
        if self.hides(is_global) { dynamic::hiding(place) } else { Recipient::at(place) }
    }

    /// The same, for a name that means the block's own variable at once.
    pub(super) fn visible_variable(&mut self, name: &str, is_global: bool) -> Recipient {
        if let (Some(block), Place::Scoped { slot, .. }) =
            (self.context.block, self.home(name, is_global))
        {
            self.language.blocks[block].visible.insert(name, slot);
        }
        self.variable(name, is_global)
    }

    /// Makes a name mean the block's own variable, from this point of the lowering on.
    pub(super) fn declare(&mut self, block: usize, name: NodeId, slot: u32) -> Expr {
        let name = self.name(name).unwrap_or_default();
        self.language.blocks[block].visible.insert(&name, slot);
        Expr::Sequence(Vec::new())
    }

    /// The same, once the nodes that have been named so far are lowered.
    fn declare_later(&mut self, node: NodeId, is_global: bool) {
        let name = self.name(node).filter(|_| self.context.block.is_some());
        if let Some(Place::Scoped { slot, .. }) = name.map(|name| self.home(&name, is_global)) {
            self.context.declares = Some(slot);
            self.later(node);
            self.context.declares = None;
        }
    }

    /// Places for a control bracket to keep things in.
    pub(super) fn temporaries_of(&mut self, bracket: NodeId) -> Lowering<[Place; 4]> {
        if let (None, Some(locals)) = (self.context.block, self.language.unit.locals) {
            let message = "in a procedure, these brackets must be tokens of kind `control`";
            let first = locals.temporaries.get(&self.opener(bracket));
            let first = *first.ok_or_else(|| self.syntax.error(bracket, message))?;
            return Ok(std::array::from_fn(|index| Place::Register(first + index as u32)));
        }
        Ok(std::array::from_fn(|_| {
            self.language.temporaries += 1;
            self.home(&format!("{HIDDEN}{}", self.language.temporaries), false)
        }))
    }

    fn is_global(&self, arrow: Option<NodeId>) -> bool {
        arrow.is_some_and(|arrow| self.kind(arrow) == Some(TokenKind::AssignGlobal))
    }

    pub(super) fn assignment(&mut self, node: NodeId, mut assignment: Assignment) -> Lowering {
        let (syntax, Assignment { target, value, .. }) = (self.syntax, assignment);
        // A table may attach the arrow to the value instead.
        let attached = syntax.bond(value, Action::Attach).map(|(arrow, _)| arrow);
        assignment.arrow = assignment.arrow.or(attached);
        let only_evaluates = std::mem::take(&mut self.context.only_evaluates);
        let is_global = self.is_global(assignment.arrow);
        if let Some((name, parameters)) = syntax.bond(target, Action::Call) {
            let own = self.name(name).ok_or_else(|| target::not_a_name(syntax, name))?;
            // A function can see its own name.
            self.declare_later(name, is_global);
            let parameters = self.items(parameters, self.contents(parameters))?;
            let function =
                self.closure(node, Some(own.as_ref().into()), Some(&parameters), value)?;
            if only_evaluates {
                return Ok(function);
            }
            let variable = self.variable(&own, is_global);
            return Ok(store(variable.alone(), self.add(function, node)));
        }
        let (program, name) = (self.language.unit.program, syntax.ungrouped(target));
        let names = target::names(program, syntax, |leaf| self.word(leaf), assignment);
        let holding = match names[..] {
            [_] => target::assigned_holding(&program.lexicon, syntax, node, value),
            _ => Class::Data.into(),
        };
        self.context.is_kept = holding.class != Class::Data;
        self.context.is_phrase = holding.class == Class::Function;
        if only_evaluates {
            let position = Position { name: Some(name), ..self.position.of_operand() };
            return Ok(Expr::Group(self.later_at(value, position)));
        }
        let expr = self.assign(assignment)?;
        let [only] = &names[..] else {
            return Ok(expr);
        };
        self.declare_later(name, is_global);
        Ok(self.with_sample(expr, only, holding))
    }

    /// A name, the names in a string, or those in brackets, which may hold further brackets.
    pub(super) fn variables(&mut self, destination: &Destination) -> Lowering<Recipients> {
        let (syntax, program) = (self.syntax, self.language.unit.program);
        let Destination { whole, base, arrow, is_change, .. } = *destination;
        let is_global = self.is_global(arrow);
        let variable = |lowerer: &mut Self, name: &str, node: NodeId| match lowerer.local(name) {
            _ if is_change => match lowerer.load(name)? {
                Expr::Load(place) => Ok(Recipient::at(place)),
                _ => Err(syntax.error(node, "this name belongs to the prelude, and cannot change")),
            },
            Some(_) if is_global && lowerer.context.block.is_none() => {
                Err(syntax
                    .error(node, "this name is the procedure's own, and cannot be made global"))
            }
            // Until the value has been lowered, a name alone still means the outer variable.
            _ if node == base && lowerer.name(node).is_some() => {
                Ok(lowerer.variable(name, is_global))
            }
            _ => Ok(lowerer.visible_variable(name, is_global)),
        };
        if let Some(word) = self.word(base).filter(|_| self.kind(base) == Some(TokenKind::String)) {
            let message = "a string that is given a value must hold names";
            let names =
                target::quoted_names(program, word).ok_or_else(|| syntax.error(base, message))?;
            let split = (names.len() > 1).then(|| Ok(sharing(names.len())));
            return split
                .into_iter()
                .chain(names.iter().map(|name| variable(self, name, base)))
                .collect();
        }
        if syntax.sides(whole).is_some() && !is_change {
            return Err(target::not_a_name(syntax, whole));
        }
        syntax.pattern(base, |node, items| {
            *items = match syntax.action(node) {
                _ if let Some(name) = self.name(node) => return variable(self, &name, node),
                Action::Strand => syntax.spine(node, Action::Strand),
                Action::Items => self.items(node, Some(node))?,
                _ => self.items(node, syntax.inner(node))?,
            };
            if items.is_empty() {
                return Err(target::not_a_name(syntax, node));
            }
            Ok(sharing(items.len()))
        })
    }

    /// For a global that gets a modifier, also notes what that gives.
    fn with_sample(&mut self, assignment: Expr, name: &str, holding: Holding) -> Expr {
        let Expr::Assign { place: Place::Global(_), value } = assignment else {
            return assignment;
        };
        if !holding.is_modifier() || !self.lexicon().has_data_modifiers() {
            return assignment;
        }
        let span = self.core.span(value);
        let sample = if holding.gives_data { Value::Int(0) } else { (&compose::RIGHT).into() };
        let place = self.language.machine.global(&sample_name(name));
        let steps = [Expr::Assign { place, value: self.core.constant(sample, span) }, assignment];
        Expr::Sequence(steps.map(|step| self.core.add(step, span)).into())
    }

    /// `name ← name f y` or `name ← x f name` for a global, which `f` may then change where it lies.
    /// A procedure's own variables need none of this, since their last uses move them.
    pub(super) fn update_global(
        &mut self,
        destination: &Destination,
        call: Application,
    ) -> Option<Expr> {
        let (name, (Some(left), function, right)) = (self.name(destination.whole)?, call) else {
            return None;
        };
        let is_name = |node| self.name(node).is_some_and(|own| own == name);
        let (is_on_left, is_global) = (is_name(left), self.is_global(destination.arrow));
        let other = if is_on_left { right } else { left };
        // The variable is read last, so nothing else in the call may assign it.
        let is_safe = (is_on_left || is_name(right))
            && (is_global || self.context.block.is_none() && !self.hides(false))
            && self.local(&name).is_none()
            && self.language.machine.global_value(&name).is_some()
            && !self.language.unit.program.is_prelude()
            && !self.has_assignment(vec![other, function]);
        let place = is_safe.then(|| self.language.machine.global(&name))?;
        (self.context.is_kept, self.context.is_phrase) = (false, false);
        let operands: Vec<ExprId> = match is_on_left {
            true => vec![self.later(other), self.checked_function(function)],
            false => vec![self.checked_function(function), self.later(other)],
        };
        let update = Operation::new(move |machine, frame, values| {
            let [function, other] =
                if is_on_left { [1, 0] } else { [0, 1] }.map(|index| values[index].take());
            let in_place = |machine: &mut Machine, own: &mut Value| {
                items::update(machine, &function, own, &other, is_on_left)
            };
            if !machine.update(frame, place, in_place)? {
                let own = machine.load(frame, place);
                let (left, right) = if is_on_left { (own, other) } else { (other, own) };
                let result = machine.call(&function, Some(left), right)?;
                machine.store(frame, place, result);
            }
            Ok(machine.load(frame, place))
        });
        Some(self.placed(Expr::intrinsic(update, operands), self.syntax.span(function)))
    }

    fn has_assignment(&self, mut pending: Vec<NodeId>) -> bool {
        while let Some(node) = pending.pop() {
            if self.syntax.is_assignment(node) {
                return true;
            }
            pending.extend(self.syntax.tree[node].children());
        }
        false
    }
}

/// Deals out the items of a value, out of their boxes, to so many names. A scalar goes to them all,
/// and one name takes the whole.
fn sharing(count: usize) -> Recipient {
    let shares = move |machine: &mut Machine, value: Value| -> Result<Vec<Value>> {
        let opened = |item| items::unboxed(item, &machine.profile);
        match value.shape().first() {
            _ if count == 1 => Ok(vec![value]),
            None => Ok(vec![opened(value); count]),
            Some(&length) if length == count => Ok((0..count)
                .map(|index| opened(items::item(&value, index, &machine.profile)))
                .collect()),
            Some(length) => {
                Err(Error::length(format!("there are {length} values for {count} names")))
            }
        }
    };
    Recipient::Step(PatternStep::split(shares))
}
