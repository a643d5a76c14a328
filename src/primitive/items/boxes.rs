//! Putting things in boxes, and taking them out.

use super::join::{append, join_all};
use super::{ElementSort, box_list, contents, empty_as_boxes, is_boxed, of_one_sort, unboxed};
use crate::array::arithmetic::{Pairing, collect, element};
use crate::array::{Array, Data, Result, Shape, Value, element_count, structure};
use crate::eval::{Machine, Primitive};
use crate::primitive::inverse;
use crate::primitive::ranked::{self, WHOLE};

pub(crate) static ALL: &[&Primitive] = &[&BOX, &OPEN, &LINK, &RAZE, &CATALOGUE, &EACH_BOX];

pub(super) static BOX: Primitive = Primitive::named("box")
    .help("A box that holds y, even if y is a scalar.")
    .examples("box 1 2\n\t[| [1 2]]")
    .on_cells(|left, (right, axes), profile| {
        let array = right.as_array().filter(|_| left.is_none())?;
        let cells = (0..element_count(&array.shape()[..axes]).ok()?)
            .map(|number| structure::cell(array, array.rank() - axes, number, profile).into());
        crate::array::check_size(array.len().saturating_mul(8), crate::array::Kind::Boxed).ok()?;
        Some(box_list(cells).with_shape(&array.shape()[..axes]))
    })
    .monad(|_, right| Ok(Array::unit(right.into_array().into()).into()))
    .undo_monad(open)
    .lenient();

pub(crate) static OPEN: Primitive = Primitive::named("open")
    .help("What the boxes of y hold, padded to one shape.")
    .examples("open 1 link 2 3\n\t1 0\n\t2 3")
    .ranks([WHOLE, 0])
    .monad(open)
    .undo_monad(|machine, result| machine.monad(&BOX, result))
    .lenient();

pub(super) static LINK: Primitive = Primitive::named("link")
    .help("x in a box, and then y, which is put in one unless it is boxed already.")
    .examples("1 link 2 link 3 4\n\t[| 1] [| 2] [3 4]")
    .dyad(|machine, left, right| {
        if !is_boxed(&right) {
            return Ok(box_list([left, right]).into());
        }
        let mut boxes = machine.monad(&BOX, left)?;
        append(&mut boxes, right, &machine.profile).map(|()| boxes)
    });

static RAZE: Primitive = Primitive::named("raze")
    .help("What the boxes of y hold, appended.")
    .examples("raze 1 2 link 3\n\t1 2 3")
    .monad(|machine, right| match is_boxed(&right) {
        true => {
            let parts: Vec<Array> = right.into_array().iter().map(Value::into_array).collect();
            join_all(parts, &machine.profile).map(Value::from)
        }
        false if ElementSort::of(&right).is_none() => Ok(Array::list(Data::default()).into()),
        false => Ok(structure::ravel(right.into_array()).into()),
    });

static CATALOGUE: Primitive = Primitive::named("catalogue")
    .help("A box for each way of choosing one element from each box of y.")
    .examples("catalogue 1 2 link 3 4\n\t[1 3] [1 4]\n\t[2 3] [2 4]")
    .ranks([WHOLE, 1])
    .monad(|machine, right| {
        if right.rank() > 1 {
            return ranked::on_cells(machine, &(&CATALOGUE).into(), [1; 2], None, right);
        }
        let choices: Vec<Array> = right.into_array().iter().map(Value::into_array).collect();
        ElementSort::check(choices.iter().map(ElementSort::of_array), &machine.profile)?;
        let shape: Shape = choices.iter().flat_map(Array::shape).copied().collect();
        let boxes = collect(element_count(&shape)?, |mut number| {
            let mut chosen = vec![Value::Unset; choices.len()];
            for (element, choice) in chosen.iter_mut().zip(&choices).rev() {
                (*element, number) = (choice.get(number % choice.len()), number / choice.len());
            }
            Ok(Value::list(chosen))
        })?;
        Ok(empty_as_boxes(Array::new(shape, boxes)).into())
    });

pub(crate) static EACH_BOX: Primitive = Primitive::named("each-box")
    .help("f of what each box holds, or each pair of boxes, with every result in a box.")
    .examples("count each-box 1 2 link 3\n\t[| 2] [| 1]")
    .derived_ranks(|_, _, _| [0; 2])
    .adverb(|machine, function, left, right| {
        let left_shape = left.as_ref().map_or(&[][..], Value::shape);
        let pairing = Pairing::new(left_shape, right.shape(), machine.profile.agreement)?;
        let boxes = machine.calling(function, pairing.count, |machine, callee| {
            collect(pairing.count, |index| {
                let inside = |argument, index| contents(element(argument, index), &machine.profile);
                let left = left.as_ref().map(|left| inside(left, pairing.left.index(index)));
                let right = inside(&right, pairing.right.index(index));
                Ok(callee.element(machine, left, right)?.into_array().into())
            })
        })?;
        Ok(empty_as_boxes(Array::new(pairing.shape, boxes)).into())
    })
    .undo_derived(|machine, function, none, known, result| {
        inverse::mapped(machine, (function, &EACH_BOX, none), known, result)
    });

fn open(machine: &mut Machine, right: Value) -> Result<Value> {
    match right {
        Value::Array(array) if array.rank() == 0 => Ok(unboxed(array.into(), &machine.profile)),
        Value::Array(array) if ElementSort::of_array(&array) == Some(ElementSort::Boxes) => {
            of_one_sort(structure::mix(array, &machine.profile)?.into(), &machine.profile)
        }
        Value::Array(empty) if empty.recorded_fill().is_some() && empty.is_empty() => {
            Ok(Array::new(empty.shape(), Data::default()).into())
        }
        unboxed => Ok(unboxed),
    }
}
