//! Functions that know their own ranks, and the modifiers that compose them cell by cell.
//!
//! A primitive declares the ranks of the cells on which it works, and a modifier how the ranks of
//! what it derives follow from its operands'. A function that declares none takes whole arguments.

use super::compose::{AFTER, ATOP, BEFORE, CONSTANT, LEFT, OVER, RIGHT};
use super::form::{Form, conjoined, is_data, modified};
use super::items::{self, EACH_BOX, OPEN};
use super::{cells, inverse};
use crate::array::{Error, Result, Value, deeper};
use crate::eval::combinator::{self, CellRules};
use crate::eval::{Idiom, Known, Machine, Moves, Primitive};

pub(super) static ALL: &[&Primitive] = &[
    &AT_RANKS,
    &ATOP_CELLS,
    &OVER_CELLS,
    &UNDER_INVERSE,
    &UNDER_INVERSE_CELLS,
    &BOND_LEFT,
    &BOND_RIGHT,
    &WITH_INVERSE,
    &TABLE_CELLS,
];

/// The rank of a function that takes its argument whole. No array has more axes.
pub(crate) const WHOLE: i64 = i16::MAX as i64;

/// Declares a modifier that builds its function out of others as soon as it has its operands.
macro_rules! deriving {
    ($name:literal, $derive:expr) => {
        Primitive::named($name)
            .derives($derive)
            .equivalent(|_, first, second, _| $derive(first, second).ok())
            .conjunction(|machine, first, second, left, right| {
                machine.call(&$derive(first, second)?, left, right)
            })
    };
}

pub(crate) static AT_RANKS: Primitive = Primitive::named("at-ranks")
    .help("f of each cell, with the results padded. g is up to three ranks, as for rank-strict, or a function whose ranks are taken. Data f is a constant.")
    .examples("(range at-ranks 0) 1 2\n\t0 0\n\t0 1")
    .moves(Moves::EachCell)
    .derives(at_ranks)
    .derived_ranks(|_, given, has_left| {
        let ranks = stated(given, has_left).unwrap_or([WHOLE; 2]);
        ranks.map(|rank| if rank < 0 { WHOLE } else { rank })
    })
    .identity(super::form::identity)
    .conjunction(|machine, function, given, left, right| {
        on_cells(machine, function, stated(given, left.is_some())?, left, right)
    })
    .undo_derived(|machine, function, given, known, result| {
        let [left, right] = stated(given, known.has_left())?;
        // The cells of the result are those on which the inverse works, unless a rank was asked for.
        let is_own = of(function, known.has_left()) == [left, right] || right == 0;
        match known {
            Known::Nothing | Known::Left(_) if !is_own => {
                inverse::mapped(machine, (function, &AT_RANKS, given), known, result)
            }
            known => inverse::solve(machine, function, known, result),
        }
    });

pub(crate) static ATOP_CELLS: Primitive = deriving!("atop-cells", atop_cells)
    .help("Like atop, on each cell on which g works.")
    .examples("(enclose atop-cells negate) 1 2\n\t[| -1] [| -2]");

pub(crate) static OVER_CELLS: Primitive = deriving!("over-cells", over_cells)
    .help("Like over, on each cell on which g works.")
    .examples("1 2 (pair over-cells negate) 3 4\n\t[| -1] [| -3]\n\t[| -2] [| -4]");

pub(crate) static UNDER_INVERSE: Primitive = deriving!("under-inverse", under_inverse)
    .help("f over g, and then the inverse of g.")
    .examples("3 (add under-inverse square) 4\n\t5");

pub(crate) static UNDER_INVERSE_CELLS: Primitive =
    deriving!("under-inverse-cells", under_inverse_cells)
        .help("Like under-inverse, on each cell on which g works.")
        .examples("(floor under-inverse-cells halve) 7 9\n\t6 8");

pub(crate) static BOND_LEFT: Primitive = Primitive::named("bond-left")
    .help("g with the data f as its left argument. It takes no other.")
    .examples("(10 bond-left subtract) 3\n\t7")
    .idiom_without_left(Idiom::Before)
    .conjunction(|machine, bound, function, left, right| match left {
        None => machine.call(function, Some(bound.clone()), right),
        Some(_) => Err(already_bound()),
    })
    .equivalent(|_, bound, function, has_left| {
        (!has_left).then(|| conjoined(bound, &BEFORE, function))
    });

pub(crate) static BOND_RIGHT: Primitive = Primitive::named("bond-right")
    .help("f with y on its left and the data g on its right.")
    .examples("(subtract bond-right 10) 3\n\t-7")
    .idiom_without_left(Idiom::After)
    .conjunction(|machine, function, bound, left, right| match left {
        None => machine.call(function, Some(right), bound.clone()),
        Some(_) => Err(already_bound()),
    })
    .equivalent(|_, function, bound, has_left| {
        (!has_left).then(|| conjoined(function, &AFTER, bound))
    });

static WITH_INVERSE: Primitive = Primitive::named("with-inverse")
    .help("f, which is to be undone by g.")
    .examples("(abs with-inverse negate) undo 3\n\t-3")
    .derived_ranks(|function, _, has_left| of(function, has_left))
    .conjunction(|machine, function, _, left, right| machine.call(function, left, right))
    .undo_derived(|machine, _, inverse, known, result| match known {
        Known::Nothing => machine.call(inverse, None, result),
        Known::Left(left) => machine.call(inverse, Some(left), result),
        _ => Err(inverse::no_inverse()),
    });

static TABLE_CELLS: Primitive = Primitive::named("table-cells")
    .help("f of the whole of y with each cell of x, at the left rank of f.")
    .examples("1 2 add table-cells 10 20\n\t11 21\n\t12 22")
    .adverb(|machine, function, left, right| {
        let function = &super::reference::current(machine, function);
        let is_simple = |argument: &Value| !items::is_boxed(argument);
        let ranks = of(function, true);
        match &left {
            Some(own)
                if ranks == [0; 2]
                    && is_scalar(function, true, true)
                    && is_simple(own)
                    && is_simple(&right) =>
            {
                combinator::table(machine, function, left, right)
            }
            _ => on_cells(machine, function, [ranks[0], WHOLE], left, right),
        }
    });

fn already_bound() -> Error {
    Error::syntax("this function has one argument bound to it, and takes only one more")
}

/// The ranks, left and right, at which a function works.
pub(crate) fn of(function: &Value, has_left: bool) -> [i64; 2] {
    match Form::of(function, has_left) {
        Form::Primitive(primitive) if is_scalar_primitive(primitive, has_left) => [0; 2],
        Form::Primitive(Primitive { ranks: Some(ranks), .. }) => *ranks,
        Form::Modified(Primitive { derived_ranks: Some(ranks), .. }, first, second) => {
            deeper(|| ranks(first, second, has_left))
        }
        _ => [WHOLE; 2],
    }
}

fn is_scalar_primitive(primitive: &Primitive, has_left: bool) -> bool {
    if has_left { primitive.scalar_dyad.is_some() } else { primitive.scalar_monad.is_some() }
}

/// Whether a function gives on whole arrays just what it would on each element. If it `may_ignore`
/// an argument, that holds only for arguments of one shape.
pub(super) fn is_scalar(function: &Value, has_left: bool, may_ignore: bool) -> bool {
    /// Parts can be shared, so a function that is cheap to make can be too large to walk.
    const LEVELS: u32 = 8;
    fn within(function: &Value, has_left: bool, may_ignore: bool, levels: u32) -> bool {
        let part = |part, has_left| levels > 0 && within(part, has_left, may_ignore, levels - 1);
        match Form::of(function, has_left) {
            Form::Primitive(own) if own == &LEFT || own == &RIGHT => may_ignore || !has_left,
            Form::Primitive(own) => is_scalar_primitive(own, has_left),
            Form::Fork(first, middle, last) => {
                (first.is_number() || part(first, has_left))
                    && part(middle, true)
                    && part(last, has_left)
            }
            Form::Modified(own, first, second) => match own.idiom {
                Some(Idiom::Atop) => part(first, false) && part(second, has_left),
                Some(Idiom::Over) => part(first, has_left) && part(second, false),
                Some(Idiom::Swap) => part(first, true),
                Some(Idiom::Before) if first.is_number() => !has_left && part(second, true),
                Some(Idiom::After) if second.is_number() => !has_left && part(first, true),
                Some(Idiom::After) => part(first, true) && part(second, false),
                _ => {
                    own == &AT_RANKS
                        && stated(second, has_left).is_ok_and(|ranks| ranks == [0; 2])
                        && part(first, has_left)
                }
            },
            _ => false,
        }
    }
    within(function, has_left, may_ignore, LEVELS)
}

/// Calls a function on each cell, and pads the results to one shape.
pub(super) fn on_cells(
    machine: &mut Machine,
    function: &Value,
    ranks: [i64; 2],
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let has_frame = |argument: &Value, rank: i64| argument.rank() as i64 > rank.max(0);
    let is_framed =
        has_frame(&right, ranks[1]) || left.as_ref().is_some_and(|left| has_frame(left, ranks[0]));
    let is_whole = || match &left {
        None => is_scalar(function, false, true),
        Some(left) => {
            let is_alike = left.shape() == right.shape();
            ranks[0] == ranks[1]
                && (is_alike || ranks[0] == 0)
                && is_scalar(function, true, is_alike)
        }
    };
    if !is_framed || is_whole() {
        return machine.call(function, left, right);
    }
    let result = combinator::rank(
        machine,
        function,
        ranks,
        left,
        right,
        CellRules { pads: true, may_probe: |_| true },
    )?;
    items::of_one_sort(result, &machine.profile)
}

/// The ranks for one valence that a right operand gives.
#[inline]
fn stated(given: &Value, has_left: bool) -> Result<[i64; 2]> {
    if is_data(given) { cells::given_levels(given, has_left) } else { Ok(of(given, has_left)) }
}

/// A function that has other ranks.
pub(crate) fn at_ranks(function: &Value, given: &Value) -> Result<Value> {
    let ([_, monadic], [left, right]) = (stated(given, false)?, stated(given, true)?);
    let function = if is_data(function) { modified(function, &CONSTANT) } else { function.clone() };
    let ranks = [monadic, left, right].map(|rank| rank.clamp(-WHOLE, WHOLE));
    let given = match ranks {
        [same, ..] if ranks == [same; 3] => same.into(),
        _ => Value::list(ranks.map(Value::Int)),
    };
    Ok(conjoined(&function, &AT_RANKS, &given))
}

/// A composition, with these ranks unless it takes its arguments whole anyway.
fn composed(function: Value, ranks: [i64; 3]) -> Result<Value> {
    if ranks == [WHOLE; 3] {
        Ok(function)
    } else {
        at_ranks(&function, &Value::list(ranks.map(Value::Int)))
    }
}

fn atop_cells(outer: &Value, inner: &Value) -> Result<Value> {
    let ([_, monadic], [left, right]) = (of(inner, false), of(inner, true));
    composed(conjoined(outer, &ATOP, inner), [monadic, left, right])
}

fn over_cells(outer: &Value, inner: &Value) -> Result<Value> {
    composed(conjoined(outer, &OVER, inner), [of(inner, false)[1]; 3])
}

fn under_inverse(function: &Value, view: &Value) -> Result<Value> {
    Ok(conjoined(&inverse::of(view), &ATOP, &conjoined(function, &OVER, view)))
}

fn under_inverse_cells(function: &Value, view: &Value) -> Result<Value> {
    match Form::of(view, false) {
        Form::Primitive(own) if own == &OPEN => Ok(modified(function, &EACH_BOX)),
        _ => composed(under_inverse(function, view)?, [of(view, false)[1]; 3]),
    }
}

/// The ranks of a function whose arguments are swapped, for the declaration of that modifier.
pub(super) fn swapped(function: &Value, _: &Value, has_left: bool) -> [i64; 2] {
    let [left, right] = of(function, true);
    if has_left { [right, left] } else { [WHOLE; 2] }
}
