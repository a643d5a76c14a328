//! Calling a function on pieces of an array: prefixes, suffixes, runs, groups, and what lies
//! between marks. The results are the items of the whole, padded to one shape.

use std::ops::Range;

use super::boxes::BOX;
use super::fold::{INSERT, inserted};
use super::{ElementSort, box_list, is_boxed, item, length, of_one_sort};
use crate::array::arithmetic::is_associative;
use crate::array::structure::{self, Stack};
use crate::array::{Array, Error, Kind, Result, Shape, Value, check_size, element_count, poll};
use crate::eval::combinator::{self, Fold};
use crate::eval::{Idiom, Machine, Primitive};
use crate::number::Dyadic;
use crate::primitive::adapters::at_least_list;
use crate::primitive::compose::ATOP;
use crate::primitive::fold::SCAN;
use crate::primitive::form::{self, Form, dyad_of, modified};
use crate::primitive::groups::{self, Slope};
use crate::primitive::measure::COUNT;
use crate::primitive::ranked::{self, WHOLE};
use crate::primitive::reference::current;

pub(crate) static ALL: &[&Primitive] = &[&ON_PREFIXES, &ON_SUFFIXES, &ON_GROUPS, &CUT];

static ON_PREFIXES: Primitive = Primitive::named("on-prefixes")
    .help("f of each prefix of y. With x, of each run of x items, or if x is negative of runs that do not overlap.")
    .examples("2 (sum on-prefixes) 1 2 4\n\t3 6")
    .derived_ranks(|_, _, _| [0, WHOLE])
    .derives(|function, _| {
        Ok(match inserted(function).filter(|inner| regroups(inner)) {
            Some(inner) => modified(inner, &RUNNING),
            None => modified(function, &ON_PREFIXES),
        })
    })
    .adverb(on_prefixes);

/// The prefixes of a fold of its operand, for which grouping makes no difference. That is a scan,
/// which the kernels for cells and the inverses know.
static RUNNING: Primitive = Primitive::named("running")
    .idiom(Idiom::Scan)
    .derived_ranks(|_, _, _| [0, WHOLE])
    .equivalent(|_, function, _, has_left| (!has_left).then(|| modified(function, &SCAN)))
    .adverb(|machine, function, left, right| {
        on_prefixes(machine, &modified(function, &INSERT), left, right)
    });

static ON_SUFFIXES: Primitive = Primitive::named("on-suffixes")
    .help("f of each suffix of y. With x, of what is left without each run that on-prefixes would take.")
    .examples("(sum on-suffixes) 1 2 4\n\t7 6 4")
    .derived_ranks(|_, _, _| [0, WHOLE])
    .adverb(|machine, function, left, right| {
        for_each_width(machine, (function, &ON_SUFFIXES), (left, right), suffixes)
    });

static ON_GROUPS: Primitive = Primitive::named("on-groups")
    .help("f of the items of y that have each distinct key in x. With no x, f of each diagonal that rises to the right.")
    .examples("1 2 1 (sum on-groups) 10 20 30\n\t40 20")
    .adverb(on_groups);

static CUT: Primitive = Primitive::named("cut")
    .help("f of each piece of y that starts (g is 1) or ends (2) at a mark in x, or else at its own first or last item. A negative g leaves the marked items out.")
    .examples("1 0 1 (sum cut 1) 10 20 30\n\t30 30")
    .derived_ranks(|_, _, _| [1, WHOLE])
    .conjunction(cut);

fn scalar_dyad(function: &Value) -> Option<Dyadic> {
    dyad_of(function)?.scalar_dyad
}

fn regroups(function: &Value) -> bool {
    scalar_dyad(function).is_some_and(|operation| is_associative(operation, Kind::F64))
}

fn is_numeric(array: &Array) -> bool {
    array.kind().is_numeric() && !array.is_empty()
}

fn section(machine: &Machine, items: &Array, run: Range<usize>) -> Result<Value> {
    let mut shape = Shape::from_slice(items.shape());
    let size = element_count(&shape[1..])?;
    shape[0] = run.len();
    let piece = Array::new(shape, items.data().slice(run.start * size..run.end * size));
    Ok(structure::inherit_fill(piece, items, &machine.profile).into())
}

/// Calls `function` on `count` pieces. With none, a `sample` shows what shape a result would have.
fn on_pieces(
    machine: &mut Machine,
    function: &Value,
    count: usize,
    sample: impl FnOnce(&Machine) -> Result<Value>,
    mut piece: impl FnMut(&Machine, usize) -> Result<Value>,
) -> Result<Value> {
    if count == 0 {
        let model = match sample(machine).and_then(|sample| machine.call(function, None, sample)) {
            Err(error) if !error.is_catchable() => return Err(error),
            result => result.unwrap_or(Value::Int(0)).into_array(),
        };
        return Ok(structure::reshape(
            model.clone(),
            &[&[0], model.shape()].concat(),
            &machine.profile,
        )?
        .into());
    }
    check_size(count.saturating_mul(8), Kind::Boxed)?;
    let is_box =
        |function: &Value| matches!(Form::of(function, false), Form::Primitive(own) if own == &BOX);
    let (function, boxes_results) = match Form::of(function, false) {
        Form::Modified(modifier, outer, inner) if modifier == &ATOP && is_box(outer) => {
            (Some(inner), true)
        }
        _ => (Some(function).filter(|own| !is_box(own)), is_box(function)),
    };
    let (mut boxes, mut stack) = (Vec::new(), Stack::default());
    for number in 0..count {
        poll()?;
        let mut result = piece(machine, number)?;
        if let Some(function) = function {
            result = machine.call(function, None, result)?;
        }
        if boxes_results { boxes.push(result) } else { stack.push(result)? }
    }
    if boxes_results {
        return Ok(box_list(boxes).into());
    }
    of_one_sort(
        stack.finish(Shape::from_elem(count, 1), true, &machine.profile)?.into(),
        &machine.profile,
    )
}

/// How many runs a width gives, and where each lies.
fn runs(width: i64, length: usize) -> (usize, impl Fn(usize) -> Range<usize>) {
    let size = width.unsigned_abs() as usize;
    let (count, step) = if width < 0 {
        (length.div_ceil(size), size)
    } else {
        ((length + 1).saturating_sub(size), 1)
    };
    (count, move |number| number * step..(number * step).saturating_add(size).min(length))
}

fn width(given: &Value) -> Result<i64> {
    match given {
        Value::Float(all) if all.get().is_infinite() => {
            Ok(if all.get() < 0.0 { -i64::MAX } else { i64::MAX })
        }
        whole => structure::integer(whole),
    }
}

/// Takes the function, the function that it inserts if it is a fold, any one width, and the items.
type OnRuns = fn(&mut Machine, &Value, Option<Value>, Option<i64>, Array) -> Result<Value>;

/// Calls what `modifier` derives, once for each width in the left argument if it has several.
fn for_each_width(
    machine: &mut Machine,
    (function, modifier): (&Value, &'static Primitive),
    (left, right): (Option<Value>, Value),
    on_runs: OnRuns,
) -> Result<Value> {
    if left.as_ref().is_some_and(|left| left.rank() > 0) {
        return ranked::on_cells(machine, &modified(function, modifier), [0, WHOLE], left, right);
    }
    let function = &current(machine, function);
    let inner = inserted(function).map(|inner| current(machine, inner));
    on_runs(machine, function, inner, left.as_ref().map(width).transpose()?, at_least_list(right))
}

fn on_prefixes(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    for_each_width(machine, (function, &ON_PREFIXES), (left, right), prefixes)
}

fn prefixes(
    machine: &mut Machine,
    function: &Value,
    inner: Option<Value>,
    width: Option<i64>,
    items: Array,
) -> Result<Value> {
    let count = items.shape()[0];
    let kernel = inner.as_ref().filter(|inner| scalar_dyad(inner).is_some() && is_numeric(&items));
    let none = |machine: &Machine| section(machine, &items, 0..0);
    let Some(width) = width else {
        return match kernel {
            Some(inner) => combinator::scan_prefixes(machine, inner, items, 0),
            None => on_pieces(machine, function, count, none, |machine, last| {
                section(machine, &items, 0..last + 1)
            }),
        };
    };
    /// Up to this width, it pays to copy all the windows so that a kernel can take them at once.
    const NARROW: i64 = 32;
    let (pieces, run) = runs(width, count);
    match (width, &inner) {
        _ if pieces == 0 || items.is_empty() => {}
        (2, Some(inner)) if ranked::is_scalar(inner, true, true) => {
            let (earlier, later) =
                (section(machine, &items, 0..count - 1)?, section(machine, &items, 1..count)?);
            return machine.call(inner, Some(earlier), later);
        }
        (1.., _) if let Some(inner) = kernel => {
            return combinator::reduce_windows(
                machine,
                inner,
                &items,
                0,
                width,
                Fold::from_right(form::identity),
            );
        }
        (1..=NARROW, _) => {
            let windows = structure::windows(&items, &[width as usize], &machine.profile)?;
            return ranked::on_cells(
                machine,
                function,
                [items.rank() as i64; 2],
                None,
                windows.into(),
            );
        }
        (..=-1, _) if count.is_multiple_of(run(0).len()) => {
            let (rank, shape) =
                (items.rank() as i64, [&[pieces, run(0).len()], &items.shape()[1..]].concat());
            return ranked::on_cells(
                machine,
                function,
                [rank; 2],
                None,
                items.with_shape(shape).into(),
            );
        }
        _ => {}
    }
    let sample = |machine: &Machine| {
        let width = if width == i64::MAX { 0 } else { width.max(0) };
        Ok(structure::take(none(machine)?.into_array(), &[width], &machine.profile)?.into())
    };
    on_pieces(machine, function, pieces, sample, |machine, number| {
        section(machine, &items, run(number))
    })
}

fn suffixes(
    machine: &mut Machine,
    function: &Value,
    inner: Option<Value>,
    width: Option<i64>,
    items: Array,
) -> Result<Value> {
    let count = items.shape()[0];
    let none = |machine: &Machine| section(machine, &items, 0..0);
    match (width, inner) {
        (Some(width), _) => {
            let (pieces, run) = runs(width, count);
            on_pieces(machine, function, pieces, none, |machine, number| {
                let [before, after] = [0..run(number).start, run(number).end..count]
                    .map(|own| section(machine, &items, own));
                Ok(structure::catenate(
                    before?.into_array(),
                    after?.into_array(),
                    0,
                    &machine.profile,
                )?
                .into())
            })
        }
        (None, Some(inner)) if regroups(&inner) && is_numeric(&items) => {
            let running =
                combinator::scan(machine, &inner, structure::reverse(items, 0)?, 0, None)?;
            Ok(structure::reverse(running.into_array(), 0)?.into())
        }
        // The fold of each suffix is one step from that of the next.
        (None, Some(inner)) if count > 0 => {
            let (items, mut results) = (Value::from(items), Stack::default());
            let mut result = item(&items, count - 1, &machine.profile);
            machine.calling(&inner, count, |machine, callee| {
                for position in (0..count - 1).rev() {
                    results.push(result.clone())?;
                    result = callee.element(
                        machine,
                        Some(item(&items, position, &machine.profile)),
                        result.take(),
                    )?;
                }
                results.push(result)
            })?;
            let backwards = results.finish(Shape::from_elem(count, 1), true, &machine.profile)?;
            of_one_sort(structure::reverse(backwards, 0)?.into(), &machine.profile)
        }
        (None, _) => on_pieces(machine, function, count, none, |machine, first| {
            section(machine, &items, first..count)
        }),
    }
}

fn on_groups(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let (function, profile) = (&current(machine, function), &machine.profile);
    let (keys, items) = match (left, right.shape()) {
        (Some(keys), _) => {
            (groups::by_keys(&at_least_list(keys), length(&right), profile)?, at_least_list(right))
        }
        (None, &[rows, columns, ref cell @ ..]) => {
            let diagonals = groups::by_diagonals([rows, columns], Slope::Rising)?;
            let shape = [diagonals.shape(), cell].concat();
            (diagonals, right.into_array().with_shape(shape))
        }
        (None, _) => (structure::range(length(&right), 0)?, at_least_list(right)),
    };
    if matches!(Form::of(function, false), Form::Primitive(own) if own == &COUNT) {
        return Ok(structure::count_indices(keys.data(), 0)?.into());
    }
    let groups = structure::group(&items, &[keys], profile)?;
    let none = |machine: &Machine| section(machine, &items, 0..0);
    on_pieces(machine, function, groups.len(), none, |_, number| Ok(groups.get(number)))
}

fn cut(
    machine: &mut Machine,
    function: &Value,
    how: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let Some(how @ (-2 | -1 | 1 | 2)) = how.as_integer() else {
        return Err(Error::domain("the right operand of $name must be 1 or 2, or their negatives"));
    };
    let (function, items, profile) =
        (&current(machine, function), at_least_list(right), &machine.profile);
    let (count, starts, omitted) = (items.shape()[0], how.abs() == 1, usize::from(how < 0));
    let marks = match left {
        Some(marks) if marks.rank() > 1 => {
            let derived = form::conjoined(function, &CUT, &how.into());
            return ranked::on_cells(machine, &derived, [1, WHOLE], Some(marks), items.into());
        }
        Some(marks) if marks.rank() == 0 && !is_boxed(&marks) => {
            structure::repeat(marks, &[count])?
        }
        Some(marks) => marks.into_array(),
        None if count == 0 => Value::list([]).into_array(),
        None => {
            let end = section(machine, &items, if starts { 0..1 } else { count - 1..count })?;
            structure::member(&items, &end.into_array(), profile)?
        }
    };
    let is_bit = |mark: Value| matches!(mark.as_integer(), Some(0 | 1));
    if ElementSort::of_array(&marks).is_some()
        && marks.kind() != Kind::Bits
        && !marks.iter().all(is_bit)
    {
        return Err(Error::domain("each mark must be 0 or 1"));
    }
    if marks.len() != count {
        return Err(Error::length(format!("there are {} marks for {count} items", marks.len())));
    }
    let places = structure::naturals(&structure::where_indices(marks.data(), 0)?.into())?;
    let run = |number: usize| match starts {
        true => places[number] + omitted..places.get(number + 1).copied().unwrap_or(count),
        false => {
            number.checked_sub(1).map_or(0, |before| places[before] + 1)
                ..places[number] + 1 - omitted
        }
    };
    let none = |machine: &Machine| section(machine, &items, 0..0);
    on_pieces(machine, function, places.len(), none, |machine, number| {
        section(machine, &items, run(number))
    })
}
