//! Selecting items, and replacing them.
//!
//! An index counts from 0, or if it is negative from the end. A box holds an index for each leading
//! axis. If those are boxed too, each box has the indices along its axis, and a box inside that has
//! those to leave out.

use super::{ElementSort, contents, is_boxed, item, length};
use crate::array::structure::{self, Indexing};
use crate::array::{Error, Profile, Result, Shape, Value, poll};
use crate::eval::{Machine, Moves, Primitive};
use crate::primitive::adapters::at_least_list;
use crate::primitive::arguments::finish;
use crate::primitive::form::is_data;
use crate::primitive::on_cells;
use crate::primitive::ranked::{self, WHOLE};

pub(crate) static ALL: &[&Primitive] = &[&FROM, &AMEND];

pub(super) static FROM: Primitive = Primitive::named("from")
    .help("The items of y at the indices x. A box in x has an index, or a box of indices, for each axis.")
    .examples("(box 1 0) from 2 2 reshape 1 2 3 4\n\t[| 3]")
    .ranks([0, WHOLE])
    .moves(Moves::Elements)
    .on_cells(|left, right, profile| on_cells::select(Some(left?), right, profile))
    .dyad(|machine, left, right| match left {
        Value::Int(index) => Ok(item(&right, Indexing::WRAPPING.position(index, length(&right))?, &machine.profile)),
        _ if !is_boxed(&left) => {
            let items = at_least_list(right);
            finish(machine, structure::select(&items, 0, &left, Indexing::WRAPPING, &machine.profile))
        }
        Value::Array(unit) if unit.rank() == 0 => {
            let axes = selector(unit.get(0), right.shape(), &machine.profile)?;
            finish(machine, structure::select_axes(&right.into_array(), &axes, Indexing::WRAPPING, &machine.profile))
        }
        _ => ranked::on_cells(machine, &(&FROM).into(), [0, WHOLE], Some(left), right),
    });

static AMEND: Primitive = Primitive::named("amend")
    .help("y with x in place of what the indices f select, as for from. x is repeated to fit.")
    .examples("9 (1 amend) 1 2 3\n\t1 9 3")
    .adverb(|machine, indices, left, mut right| {
        let values =
            left.ok_or_else(|| Error::syntax("a function that $name derives needs two arguments"))?;
        if !amend_at_once(machine, indices, &mut right, &values)? {
            amend_in_turn(&machine.profile, indices, &mut right, values)?;
        }
        Ok(right)
    })
    .in_place(amend_at_once);

/// The indices along each leading axis that the inside of one box gives.
fn selector(inside: Value, shape: &[usize], profile: &Profile) -> Result<Vec<Option<Value>>> {
    let axes = inside.into_array();
    if axes.rank() > 1 || axes.len() > shape.len() {
        return Err(Error::length(format!(
            "a box of indices must hold a list of at most {}",
            shape.len()
        )));
    }
    let along = |(given, &length): (Value, &usize)| match contents(given, profile) {
        Value::Array(unit) if ElementSort::of_array(&unit) == Some(ElementSort::Boxes) => {
            if unit.rank() > 0 {
                return Err(Error::rank("the indices to leave out must be in one box"));
            }
            let mut is_kept = vec![true; length];
            for index in unit.get(0).into_array().iter() {
                is_kept[Indexing::WRAPPING.read(&index, length)?] = false;
            }
            Ok(Some(Value::list((0..length).filter(|own| is_kept[*own]).map(Value::from))))
        }
        indices => Ok(Some(indices)),
    };
    axes.iter().zip(shape).map(along).collect()
}

fn selected_shape(axes: &[Option<Value>], shape: &[usize]) -> Shape {
    let chosen = axes.iter().flatten().flat_map(Value::shape);
    chosen.chain(shape.iter().skip(axes.len())).copied().collect()
}

/// New values in the shape of a selection, which must end with their own.
fn fitted(values: &Value, shape: &[usize], profile: &Profile) -> Result<Value> {
    match values {
        _ if !shape.ends_with(values.shape()) => {
            Err(Error::length("the new values do not have the shape of what they replace"))
        }
        Value::Array(some) if some.rank() > 0 => {
            Ok(structure::reshape(some.clone(), shape, profile)?.into())
        }
        scalar => Ok(scalar.clone()),
    }
}

/// Makes the change if there is one selection, and says whether it did. A failure changes nothing.
fn amend_at_once(
    machine: &mut Machine,
    indices: &Value,
    target: &mut Value,
    values: &Value,
) -> Result<bool> {
    let profile = &machine.profile;
    if !is_data(indices) {
        return Err(Error::domain("the operand of $name must be indices"));
    }
    if ElementSort::of(indices).is_some() {
        ElementSort::check([ElementSort::of(target), ElementSort::of(values)], profile)?;
    }
    let Value::Array(array) = target else {
        return Ok(false);
    };
    let axes = match indices {
        _ if array.rank() == 0 => return Ok(false),
        Value::Int(index) if array.rank() == 1 && values.as_array().is_none() => {
            let position = Indexing::WRAPPING.position(*index, array.len())?;
            return structure::amend_element(array, position, values.clone()).map(|()| true);
        }
        _ if !is_boxed(indices) && indices.rank() < 2 => vec![Some(indices.clone())],
        Value::Array(unit) if unit.rank() == 0 => selector(unit.get(0), array.shape(), profile)?,
        _ => return Ok(false),
    };
    let values = fitted(values, &selected_shape(&axes, array.shape()), profile)?;
    structure::amend(array, &axes, Indexing::WRAPPING, &values).map(|()| true)
}

/// For an array of boxes, a table with a row of indices for each place, or a scalar target.
fn amend_in_turn(
    profile: &Profile,
    indices: &Value,
    target: &mut Value,
    values: Value,
) -> Result<()> {
    let boxes = match indices.rank() {
        _ if is_boxed(indices) => indices.clone().into_array(),
        2.. => structure::split(&indices.clone().into_array(), 1, profile)?,
        _ => indices.clone().into_array(),
    };
    let shape = Shape::from_slice(target.shape());
    let mut array = at_least_list(target.take());
    let selectors = boxes.iter().map(|inside| selector(inside, array.shape(), profile));
    let selectors: Vec<_> = selectors.collect::<Result<_>>()?;
    let cell = selectors.first().map_or(Shape::new(), |axes| selected_shape(axes, array.shape()));
    let values = fitted(&values, &[boxes.shape(), &cell].concat(), profile)?;
    for (number, axes) in selectors.iter().enumerate() {
        poll()?;
        let own = match &values {
            Value::Array(all) if all.rank() > 0 => {
                structure::cell(all, cell.len(), number, profile).into()
            }
            scalar => scalar.clone(),
        };
        structure::amend(&mut array, axes, Indexing::WRAPPING, &own)?;
    }
    *target = structure::to_value(array.with_shape(shape), profile);
    Ok(())
}
