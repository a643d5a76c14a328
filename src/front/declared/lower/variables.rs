//! Reading and assigning variables.

use super::{Actions, Context, Lowered, Lowering};
use crate::array::{Class, Error, Result, Value};
use crate::eval::{Expr, ExprId, Machine, Operation, PatternStep, Place};
use crate::front::declared::lexicon::{Kind, Part};
use crate::front::declared::prelude::Prelude;
use crate::front::declared::scope::sample_name;
use crate::front::declared::session::Surroundings;
use crate::front::declared::target::{self, Target};
use crate::primitive::{compose, items, reference};
use crate::source::{Diagnostic, composed};
use crate::tree::NodeId;

impl Actions<'_> {
    /// The place of a name that belongs to a block or a procedure.
    pub(super) fn local(&self, block: Option<usize>, name: &str) -> Option<Place> {
        let enclosing = std::iter::successors(block, |block| self.blocks[*block].parent);
        let scoped = enclosing.zip(0..).find_map(|(block, depth)| {
            Some(Place::Scoped { depth, slot: self.blocks[block].visible.slot(name)? })
        });
        scoped.or_else(|| self.unit.locals?.place(name))
    }

    pub(super) fn load(&mut self, lowerer: Lowering, name: &str) -> Lowered {
        let Context { block, is_kept, .. } = lowerer.context;
        match self.local(block, name) {
            Some(Place::Register(_)) if block.is_some() => Err(Diagnostic::new(format!(
                "a block cannot see `{name}`, which belongs to the procedure around it"
            ))),
            Some(place) => Ok(Expr::Load(place)),
            None => Ok(match self.outer(name)? {
                Expr::Load(Place::Global(slot))
                    if is_kept && self.unit.program.lexicon.binds_late() =>
                {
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
    pub(super) fn outer(&mut self, name: &str) -> Lowered {
        let (prelude, machine) =
            (Surroundings::of(self.machine).prelude.clone(), &mut *self.machine);
        if self.unit.program.is_prelude() {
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
    pub(super) fn destination(
        &mut self,
        block: Option<usize>,
        name: &str,
        is_global: bool,
    ) -> Place {
        let own = match block {
            _ if is_global => None,
            Some(block) => {
                Some(Place::Scoped { depth: 0, slot: self.blocks[block].slots.declare(name) })
            }
            None => self.unit.locals.and_then(|locals| locals.place(name)),
        };
        own.unwrap_or_else(|| self.machine.global(name))
    }

    /// Makes a name mean the block's own variable, from this point of the lowering on.
    pub(super) fn declare(&mut self, block: usize, name: NodeId, slot: u32) -> Expr {
        self.blocks[block].visible.insert(&composed(self.syntax.text(name)), slot);
        Expr::Sequence(Vec::new())
    }

    fn declare_later(&self, lowerer: Lowering, name: NodeId, place: Place) {
        if let Place::Scoped { slot, .. } = place {
            lowerer.context.declares = Some(slot);
            lowerer.later(name);
            lowerer.context.declares = None;
        }
    }

    fn is_global(&self, assignment: NodeId) -> bool {
        let sides = self.syntax.sides(assignment).into_iter().flat_map(<[NodeId; 2]>::from);
        let mut parts = sides.flat_map(|side| self.syntax.spine(side, "attach"));
        parts.any(|part| self.kind(part) == Some(Kind::AssignGlobal))
    }

    pub(super) fn assign(
        &mut self,
        lowerer: Lowering,
        node: NodeId,
        (target, value): (NodeId, NodeId),
        only_evaluates: bool,
    ) -> Lowered {
        let (syntax, program, block) = (self.syntax, self.unit.program, lowerer.context.block);
        let (is_global, span) = (self.is_global(node), syntax.span(node));
        let (name, parameters) = match Target::of(program, syntax, |leaf| self.word(leaf), target)?
        {
            Target::Name(name) => (name, None),
            Target::Header(name, parameters) => (name, Some(parameters)),
            Target::Several(names) => {
                return Ok(self.assign_several(lowerer, &names, value, is_global));
            }
        };
        if is_global && block.is_none() && self.local(None, &name).is_some() {
            return Err(
                syntax.error(target, "this name is the procedure's own, and cannot be made global")
            );
        }
        let place = (!only_evaluates).then(|| self.destination(block, &name, is_global));
        let part = target::assigned_part(&program.lexicon, syntax, node, value);
        let is_leaf = self.kind(target) == Some(Kind::Name);
        let value = if let Some(parameters) = parameters {
            // A function can see its own name.
            let function = syntax.sides(target).map_or(target, |(function, _)| function);
            place.into_iter().for_each(|place| self.declare_later(lowerer, function, place));
            let parameters = self.items(parameters, self.contents(parameters))?;
            let function =
                self.block(lowerer, node, Some(name.as_str().into()), &parameters, value)?;
            lowerer.core.add(function, span)
        } else if syntax.action(value) == Some("procedure") {
            let procedure = self.procedure(lowerer, value, Some(name.as_str().into()))?;
            lowerer.core.add(procedure, span)
        } else if let Some(update) =
            place.and_then(|place| self.update(lowerer, place, &name, value))
        {
            return update;
        } else {
            lowerer.context.is_kept = part.class != Class::Data;
            self.phrase(lowerer, value, part.class == Class::Function)
        };
        let Some(place) = place else {
            return Ok(Expr::Group(value));
        };
        match (block, place) {
            _ if parameters.is_some() => {}
            (Some(block), Place::Scoped { slot, .. }) if !is_leaf => {
                self.blocks[block].visible.insert(&name, slot)
            }
            _ => self.declare_later(lowerer, target, place),
        }
        Ok(self.with_sample(lowerer, Expr::Assign { place, value }, &name, part))
    }

    /// For a global that gets a modifier, also notes what that gives.
    fn with_sample(&mut self, lowerer: Lowering, assignment: Expr, name: &str, part: Part) -> Expr {
        let Expr::Assign { place: Place::Global(_), value } = assignment else {
            return assignment;
        };
        if !part.is_modifier() || !self.unit.program.lexicon.has_data_modifiers() {
            return assignment;
        }
        let span = lowerer.core.span(value);
        let sample = if part.gives_data { Value::Int(0) } else { (&compose::RIGHT).into() };
        let (place, value) =
            (self.machine.global(&sample_name(name)), lowerer.core.constant(sample, span));
        let steps = [Expr::Assign { place, value }, assignment];
        Expr::Sequence(steps.map(|step| lowerer.core.add(step, span)).into())
    }

    fn assign_several(
        &mut self,
        lowerer: Lowering,
        names: &[String],
        value: NodeId,
        is_global: bool,
    ) -> Expr {
        let (block, count) = (lowerer.context.block, names.len());
        let mut pattern =
            vec![PatternStep::split(move |machine, value| shares(machine, value, count))];
        for name in names {
            let place = self.destination(block, name, is_global);
            if let (Some(block), Place::Scoped { slot, .. }) = (block, place) {
                self.blocks[block].visible.insert(name, slot);
            }
            pattern.push(PatternStep::Store(place));
        }
        lowerer.context.is_kept = false;
        Expr::Destructure { pattern: pattern.into(), value: lowerer.later(value) }
    }

    /// `name ← name f y` or `name ← x f name` for a global, which `f` may then change where it lies.
    /// A procedure's own variables need none of this, since their last uses move them.
    fn update(
        &mut self,
        lowerer: Lowering,
        place: Place,
        name: &str,
        value: NodeId,
    ) -> Option<Lowered> {
        let (Place::Global(_), (Some(left), function, right)) =
            (place, self.syntax.application(value)?)
        else {
            return None;
        };
        let is_name =
            |node| self.kind(node) == Some(Kind::Name) && composed(self.syntax.text(node)) == name;
        let is_on_left = is_name(left);
        let other = if is_on_left { right } else { left };
        // The variable is read last, so nothing else in the call may assign it.
        let is_safe = (is_on_left || is_name(right))
            && self.local(lowerer.context.block, name).is_none()
            && self.machine.global_value(name).is_some()
            && !self.unit.program.is_prelude()
            && !self.has_assignment(value);
        if !is_safe {
            return None;
        }
        lowerer.context.is_kept = false;
        let operands: Vec<ExprId> = match is_on_left {
            true => vec![lowerer.later(other), self.function(lowerer, function)],
            false => vec![self.function(lowerer, function), lowerer.later(other)],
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
        Some(Ok(lowerer.placed(Expr::intrinsic(update, operands), self.syntax.span(function))))
    }

    fn has_assignment(&self, node: NodeId) -> bool {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            if target::assignment(self.syntax, node).is_some() {
                return true;
            }
            pending.extend(self.syntax.tree[node].children());
        }
        false
    }
}

/// The items of a value, out of their boxes, for so many names. A scalar goes to them all.
fn shares(machine: &mut Machine, value: Value, count: usize) -> Result<Vec<Value>> {
    let opened = |item| items::unboxed(item, &machine.profile);
    match value.shape().first() {
        None => Ok(vec![opened(value); count]),
        Some(&length) if length == count => Ok((0..count)
            .map(|index| opened(items::item(&value, index, &machine.profile)))
            .collect()),
        Some(length) => Err(Error::length(format!("there are {length} values for {count} names"))),
    }
}
