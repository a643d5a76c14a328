//! What an assignment does to one variable. One that is changed in part is changed in place, once
//! all the places have been checked.

use super::Storage;
use crate::array::arithmetic::element;
use crate::array::structure;
use crate::array::{Class, Error, Result, Value, poll};
use crate::eval::{Frame, Machine, Primitive, Scope};
use crate::primitive::adapters::append_cells;
use crate::primitive::arguments::item_for_each;
use crate::primitive::form::Form;
use crate::primitive::nest::FLATTEN;
use crate::primitive::positions::selection::{self, Selection};
use crate::primitive::{index, join};

/// One step in choosing a part of a variable, with the operands that it takes.
pub(super) enum Narrowing {
    /// So many subscripts, the last first.
    Index(usize),
    /// A function.
    Monadic,
    /// A function, and its left argument.
    Dyadic,
}

impl Narrowing {
    pub fn operands(&self) -> usize {
        match self {
            Narrowing::Index(count) => *count,
            Narrowing::Monadic => 1,
            Narrowing::Dyadic => 2,
        }
    }
}

/// The part of a variable that is assigned, and the function that modifies it, if any.
pub(super) struct VariableChange<'a> {
    pub steps: &'a [Narrowing],
    /// The operands of the steps, with the subscripts of each index in order.
    pub selectors: &'a [Value],
    pub function: Option<&'a Value>,
}

impl VariableChange<'_> {
    pub fn apply(
        &self,
        machine: &mut Machine,
        frame: &mut Frame,
        variable: &Storage,
        value: &Value,
    ) -> Result<()> {
        match (self.steps, self.function) {
            ([], None) => variable.set(machine, frame, value.clone()),
            ([], Some(function)) => modify(machine, frame, variable, function, value),
            ([Narrowing::Index(_)], None) if !index::has_points(self.selectors) => {
                variable.update(machine, frame, |machine, whole| {
                    index::amend(machine, whole, self.selectors, value)
                })
            }
            ([Narrowing::Index(_)], Some(Value::Primitive(primitive)))
                if primitive.scalar_dyad.is_some() && !index::has_points(self.selectors) =>
            {
                variable.update(machine, frame, |machine, whole| {
                    modify_elements(machine, whole, self.selectors, primitive, value)
                })
            }
            ([Narrowing::Monadic, steps @ ..], function)
                if is_flatten(machine, &self.selectors[0]) =>
            {
                VariableChange { steps, selectors: &self.selectors[1..], function }
                    .apply_to_atoms(machine, frame, variable, value)
            }

            _ => {
                let whole = variable.get(machine, frame)?;
                self.apply_to_parts(machine, frame, variable, Selection::of(whole), value)
            }
        }
    }

    /// Changes the list of all the atoms, and then puts them back in one pass, since the paths to
    /// them would take time in the square of the depth.
    fn apply_to_atoms(
        &self,
        machine: &mut Machine,
        frame: &mut Frame,
        variable: &Storage,
        value: &Value,
    ) -> Result<()> {
        let whole = variable.get(machine, frame)?;
        let atoms = Value::from(structure::enlist(&whole, &machine.profile)?);
        let list = Storage::Slot(Scope::new(None), 0);
        list.set(machine, frame, atoms.clone())?;
        self.apply_to_parts(machine, frame, &list, Selection::of_elements(atoms)?, value)?;
        let atoms = list.get(machine, frame)?.into_array();
        let changed = selection::with_atoms(whole, &mut atoms.iter(), &machine.profile)?;
        variable.update(machine, frame, |_, whole| {
            *whole = changed;
            Ok(())
        })
    }

    fn apply_to_parts(
        &self,
        machine: &mut Machine,
        frame: &mut Frame,
        variable: &Storage,
        selection: Selection,
        value: &Value,
    ) -> Result<()> {
        let parts = self.select(machine, selection)?.pair_with(value)?;
        for (path, mut part) in parts {
            // One part at a time, so that a repeated index is modified as often as it occurs.
            if let Some(function) = self.function {
                let old = selection::read(variable.get(machine, frame)?, &path)?;
                part = machine.call(function, Some(old), part)?;
            }
            variable.update(machine, frame, |machine, whole| {
                selection::write(whole, &path, part, &machine.profile)
            })?;
        }
        Ok(())
    }

    fn select(&self, machine: &mut Machine, mut selection: Selection) -> Result<Selection> {
        let mut selectors = self.selectors;
        for step in self.steps {
            let (own, rest) = selectors.split_at(step.operands());
            match step {
                Narrowing::Index(_) => selection.index(machine, own)?,
                Narrowing::Monadic | Narrowing::Dyadic => {
                    selection.call(machine, &own[0], own.get(1).cloned())?
                }
            }
            selectors = rest;
        }
        Ok(selection)
    }
}

fn is_flatten(machine: &Machine, function: &Value) -> bool {
    let equivalent = Form::of(function, false).equivalent(machine, false);
    equivalent.as_ref().unwrap_or(function).is_primitive(&FLATTEN)
}

fn modify(
    machine: &mut Machine,
    frame: &mut Frame,
    variable: &Storage,
    function: &Value,
    value: &Value,
) -> Result<()> {
    if let Some(is_first_axis) = join::catenation(function)
        && variable.update(machine, frame, |_, whole| match whole {
            Value::Array(array) if is_first_axis || array.rank() == 1 => append_cells(array, value),
            _ => Ok(false),
        })?
    {
        return Ok(());
    }
    let old = variable.get(machine, frame)?;
    if old.class() != Class::Data {
        return Err(Error::syntax("only an array can be modified"));
    }
    let new = machine.call(function, Some(old), value.clone())?;
    variable.set(machine, frame, new)
}

/// `a[i]+←x`, where the function runs none of the user's code and so needs no paths.
fn modify_elements(
    machine: &mut Machine,
    whole: &mut Value,
    subscripts: &[Value],
    primitive: &Primitive,
    values: &Value,
) -> Result<()> {
    let positions = match index::element_position(machine, whole, subscripts) {
        Some(position) => position.into(),
        None => index::positions(machine, whole.shape(), subscripts)?,
    };
    let values = item_for_each(values, positions.shape())?;
    let mut array = whole.take().into_array();
    let outcome = values.enumerate().try_for_each(|(index, value)| {
        poll()?;
        let position = structure::natural(&element(&positions, index))?;
        let new = machine.dyad(primitive, array.get(position), value)?;
        structure::amend_element(&mut array, position, new)
    });
    *whole = structure::to_value(array, &machine.profile);
    outcome
}
