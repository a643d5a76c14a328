//! The functions that measure, make, join and rearrange arrays.

use super::cells;
use super::{ATOP, FLOOR, list, with_axis, within_rank_limit};
use crate::array::{
    Array, Data, Error, Kind, Profile, Result, Shape, Value, element_count, structure,
};
use crate::eval::{Idiom, Machine, Primitive};
use crate::primitive::adapters;

pub(crate) static MATCH: Primitive = Primitive::new("≡", "Depth, Match")
    .help("How deeply arrays nest in 𝕩, or whether the two values are the same.")
    .examples("≡ ⟨1, ⟨2⟩⟩\n\t2\n\"ab\" ≡ 'a'‿'b'\n\t1")
    .monad(|_, right| Ok(structure::depth(&right).into()))
    .dyad(|machine, left, right| Ok(structure::matches(&left, &right, &machine.profile).into()));

pub(crate) static NOT_MATCH: Primitive = Primitive::new("≢", "Shape, Not Match")
    .help("The length of each axis, or whether the two values differ.")
    .examples("≢ 2‿3⥊0\n\t⟨ 2 3 ⟩\n1 ≢ <1\n\t1")
    .monad(|_, right| Ok(adapters::shape(&right)))
    .dyad(|machine, left, right| Ok((!structure::matches(&left, &right, &machine.profile)).into()));

pub(crate) static LEFT: Primitive = Primitive::new("⊣", "Identity, Left")
    .idiom(Idiom::Left)
    .help("𝕨 if there is one, and otherwise 𝕩.")
    .examples("1 ⊣ 2\n\t1")
    .monad(|_, right| Ok(right))
    .dyad(|_, left, _| Ok(left));

pub(crate) static RIGHT: Primitive = Primitive::new("⊢", "Identity, Right")
    .idiom(Idiom::Right)
    .help("𝕩.")
    .examples("1 ⊢ 2\n\t2")
    .monad(|_, right| Ok(right))
    .dyad(|_, _, right| Ok(right));

pub(crate) static RESHAPE: Primitive = Primitive::new("⥊", "Deshape, Reshape")
    .help("The elements as a list, or repeated to the shape 𝕨. One length may be worked out: exactly (∘), rounding down (⌊), or rounding up and repeating (⌽) or padding (↑).")
    .examples("5 ⥊ \"ab\"\n\t\"ababa\"\n⥊ ↑‿2 ⥊ 1‿2‿3\n\t⟨ 1 2 3 0 ⟩")
    .on_cells(cells::deshape)
    .monad(|_, right| Ok(structure::ravel(right.into_array()).into()))
    .dyad(reshape);

fn reshape(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (mut array, profile) = (enclosed_if_atom(right, &machine.profile), &machine.profile);
    let is_rule = |length: &Value| matches!(length, Value::Primitive(_));
    let shape = match &left {
        Value::Array(lengths)
            if lengths.rank() <= 1
                && lengths.kind() == Kind::Boxed
                && let Some(axis) = lengths.iter().position(|length| is_rule(&length)) =>
        {
            complete_shape(lengths, axis, &mut array, profile)?
        }
        rule if is_rule(rule) => complete_shape(&left.into_array(), 0, &mut array, profile)?,
        lengths => structure::naturals(lengths)?,
    };
    if array.is_empty() && !shape.contains(&0) {
        return Err(Error::length("an empty array cannot be reshaped to one that has elements"));
    }
    Ok(structure::reshape(array, &shape, profile)?.into())
}

/// Works out the length of `axis` by the rule that stands there, and pads `array` if that says to.
fn complete_shape(
    lengths: &Array,
    axis: usize,
    array: &mut Array,
    profile: &Profile,
) -> Result<Shape> {
    let given = lengths
        .iter()
        .enumerate()
        .map(|(own, length)| if own == axis { Value::Int(1) } else { length });
    let mut shape = structure::naturals(&Value::list(given))?;
    let (rule, cell) = (lengths.get(axis), element_count(&shape)?);
    shape[axis] = match cell {
        0 => {
            return Err(Error::domain("a length cannot be worked out when another is 0"));
        }
        _ if rule.is_primitive(&ATOP) && !array.len().is_multiple_of(cell) => {
            return Err(Error::length(format!(
                "{} elements do not divide into cells of {cell}",
                array.len()
            )));
        }
        _ if rule.is_primitive(&ATOP) || rule.is_primitive(&FLOOR) => array.len() / cell,
        _ if rule.is_primitive(&ROTATE) || rule.is_primitive(&TAKE) => array.len().div_ceil(cell),
        _ => {
            return Err(Error::domain("a length must be a natural number, or one of ∘ ⌊ ⌽ ↑"));
        }
    };
    if rule.is_primitive(&TAKE) {
        let count = i64::try_from(element_count(&shape)?).unwrap_or(i64::MAX);
        *array = structure::take(structure::ravel(array.clone()), &[count], profile)?;
    }
    Ok(shape)
}

#[inline]
fn enclosed_if_atom(value: Value, profile: &Profile) -> Array {
    match value {
        Value::Array(array) => array,
        atom => structure::enclose(atom, profile).into_array(),
    }
}

pub(crate) static JOIN: Primitive = Primitive::new("∾", "Join, Join To")
    .help(
        "The elements of 𝕩 joined along its own axes, or the major cells of 𝕨 and then those of 𝕩.",
    )
    .examples("∾ \"ab\"‿\"c\"‿\"de\"\n\t\"abcde\"\n1‿2 ∾ 3\n\t⟨ 1 2 3 ⟩")
    .on_cells(cells::join)
    .monad(|machine, right| match right {
        Value::Array(array) if array.rank() > 1 && array.kind() != Kind::Boxed => {
            Err(Error::rank("atoms cannot be joined along several axes"))
        }
        Value::Array(array) => Ok(structure::join(&array, &machine.profile)?.into()),
        _ => Err(Error::domain("the argument of ∾ must be an array")),
    })
    .dyad(|machine, mut left, right| append(&mut left, right, &machine.profile).map(|()| left));

/// `𝕨∾𝕩`, in place of `𝕨`. A failure changes nothing.
#[inline]
pub(crate) fn append(left: &mut Value, right: Value, profile: &Profile) -> Result<()> {
    if structure::append_flat(left, &right)? {
        right.discard();
        return Ok(());
    }
    append_cells(left, right, profile)
}

#[inline(never)]
fn append_cells(left: &mut Value, right: Value, profile: &Profile) -> Result<()> {
    check_joinable(left, &right)?;
    match left {
        Value::Array(array) => structure::append(array, right.into_array(), 0, profile),
        atom => structure::catenate(atom.clone().into_array(), right.into_array(), 0, profile)
            .map(|joined| *atom = joined.into()),
    }
}

pub(crate) fn check_joinable(left: &Value, right: &Value) -> Result<()> {
    match left.rank().abs_diff(right.rank()) {
        0 | 1 => Ok(()),
        _ => Err(Error::rank("arrays that are joined may differ in rank by 1 at most")),
    }
}

pub(crate) static COUPLE: Primitive = Primitive::new("≍", "Solo, Couple")
    .help("The array whose major cells are the arguments.")
    .examples("≢ ≍\"ab\"\n\t⟨ 1 2 ⟩\n≢ \"abc\" ≍ \"def\"\n\t⟨ 2 3 ⟩")
    .on_cells(cells::couple)
    .monad(|_, right| {
        let shape: Shape = std::iter::once(1).chain(right.shape().iter().copied()).collect();
        within_rank_limit(right.into_array().with_shape(shape))
    })
    .dyad(|machine, left, right| {
        if left.rank() != right.rank() {
            return Err(Error::rank("arrays that are coupled must have the same shape"));
        }
        Ok(structure::laminate(left.into_array(), right.into_array(), 0, &machine.profile)?.into())
    });

pub(crate) static PAIR: Primitive = Primitive::new("⋈", "Enlist, Pair")
    .help("The list whose elements are the arguments.")
    .examples("⋈ \"ab\"\n\t⟨ \"ab\" ⟩\n1 ⋈ \"ab\"\n\t⟨ 1 \"ab\" ⟩")
    .monad(|machine, right| {
        Ok(structure::ravel(structure::enclose(right, &machine.profile).into_array()).into())
    })
    .dyad(|machine, left, right| {
        let pair = [left, right];
        if let Some(data) = Data::flat(&pair) {
            pair.into_iter().for_each(Value::discard);
            return Ok(Array::new([2], data).into());
        }
        let [left, right] = pair;
        let model =
            structure::common_model(Some(left.clone()), Some(right.clone()), &machine.profile);
        Ok(Array::list(Data::Boxed(vec![left, right].into())).with_fill(model).into())
    });

pub(crate) static TAKE: Primitive = Primitive::new("↑", "Prefixes, Take")
    .help("Every prefix of 𝕩, or its first 𝕨 cells on each axis: the last if negative, and padded if too few.")
    .examples("↑ \"ab\"\n\t⟨ ⟨⟩ \"a\" \"ab\" ⟩\n¯4 ↑ 1‿2\n\t⟨ 0 0 1 2 ⟩")
    .on_cells(cells::take)
    .monad(|machine, right| {
        Ok(structure::prefixes(&with_axis(right, "the argument of ↑")?, &machine.profile)?.into())
    })
    .dyad(|machine, left, right| {
        Ok(structure::take(right.into_array(), &structure::integers(&left)?, &machine.profile)?
            .into())
    });

pub(crate) static DROP: Primitive = Primitive::new("↓", "Suffixes, Drop")
    .help("Every suffix of 𝕩, or all but its first 𝕨 cells on each axis: the last if negative.")
    .examples("↓ \"ab\"\n\t⟨ \"ab\" \"b\" ⟨⟩ ⟩\n¯1 ↓ \"abc\"\n\t\"ab\"")
    .on_cells(cells::drop)
    .monad(|machine, right| {
        Ok(structure::suffixes(&with_axis(right, "the argument of ↓")?, &machine.profile)?.into())
    })
    .dyad(|machine, left, right| {
        Ok(structure::drop(right.into_array(), &structure::integers(&left)?, &machine.profile)?
            .into())
    });

pub(crate) static WINDOWS: Primitive = Primitive::new("↕", "Range, Windows")
    .help("The indices of an array of length or shape 𝕩, or every run of 𝕨 neighbouring cells.")
    .examples("↕ 4\n\t⟨ 0 1 2 3 ⟩\n<˘ 2 ↕ \"abc\"\n\t⟨ \"ab\" \"bc\" ⟩")
    .monad(|_, right| {
        Ok(match right {
            Value::Array(_) => {
                structure::coordinates(&structure::naturals(&list(right, "a shape")?.into())?, 0)?
                    .into()
            }
            count => structure::range(structure::natural(&count)?, 0)?.into(),
        })
    })
    .dyad(|machine, left, right| {
        Ok(structure::windows(&right.into_array(), &structure::naturals(&left)?, &machine.profile)?
            .into())
    });

pub(crate) static SHIFT_AFTER: Primitive = Primitive::new("«", "Nudge Back, Shift After")
    .idiom(Idiom::Shift { is_before: false })
    .help("Moves the cells of 𝕨, or one of fills, in at the end of 𝕩, which keeps its length.")
    .examples("« 1‿2‿3\n\t⟨ 2 3 0 ⟩\n\"xy\" « \"abc\"\n\t\"cxy\"")
    .on_cells(cells::shift::<false>)
    .monad(|machine, right| {
        Ok(structure::shift_after(None, with_axis(right, SHIFTED)?, &machine.profile)?.into())
    })
    .dyad(|machine, left, right| {
        Ok(structure::shift_after(
            Some(&shifted_in(left, &right)?),
            with_axis(right, SHIFTED)?,
            &machine.profile,
        )?
        .into())
    });

pub(crate) static SHIFT_BEFORE: Primitive = Primitive::new("»", "Nudge, Shift Before")
    .idiom(Idiom::Shift { is_before: true })
    .help("Moves the cells of 𝕨, or one of fills, in at the start of 𝕩, which keeps its length.")
    .examples("» 1‿2‿3\n\t⟨ 0 1 2 ⟩\n\"xy\" » \"abc\"\n\t\"xya\"")
    .on_cells(cells::shift::<true>)
    .monad(|machine, right| {
        Ok(structure::shift_before(None, with_axis(right, SHIFTED)?, &machine.profile)?.into())
    })
    .dyad(|machine, left, right| {
        Ok(structure::shift_before(
            Some(&shifted_in(left, &right)?),
            with_axis(right, SHIFTED)?,
            &machine.profile,
        )?
        .into())
    });

const SHIFTED: &str = "an array that is shifted";

fn shifted_in(cells: Value, array: &Value) -> Result<Array> {
    match array.rank().checked_sub(cells.rank()) {
        Some(0 | 1) => Ok(cells.into_array()),
        _ => Err(Error::rank("what is shifted in must have the rank of the array or of its cells")),
    }
}

pub(crate) static ROTATE: Primitive = Primitive::new("⌽", "Reverse, Rotate")
    .idiom(Idiom::Rotate { is_last_axis: false })
    .help(
        "The major cells backwards, or moved 𝕨 places towards the start on each axis, cyclically.",
    )
    .examples("⌽ \"abc\"\n\t\"cba\"\n1 ⌽ \"abc\"\n\t\"bca\"")
    .on_cells(cells::rotate)
    .monad(|_, right| Ok(structure::reverse(with_axis(right, "the argument of ⌽")?, 0)?.into()))
    .dyad(|machine, left, right| {
        Ok(structure::rotate_axes(
            right.into_array(),
            &structure::integers(&left)?,
            &machine.profile,
        )?
        .into())
    });

pub(crate) static TRANSPOSE: Primitive = Primitive::new("⍉", "Transpose, Reorder Axes")
    .help("Moves the first axis to the end, or each leading axis to the place that 𝕨 gives it. Axes sent to one place give their diagonal.")
    .examples("≢ ⍉ 2‿3‿4⥊0\n\t⟨ 3 4 2 ⟩\n0‿0 ⍉ 2‿2⥊\"abcd\"\n\t\"ad\"")
    .on_cells(cells::transpose)
    .monad(|machine, right| match right.rank() {
        0 | 1 => Ok(right.into_array().into()),
        rank => Ok(structure::move_axis(right.into_array(), 0, rank - 1, &machine.profile)?.into()),
    })
    .dyad(|machine, left, right| {
        let targets = all_targets(&left, right.rank())?;
        Ok(structure::transpose(right.into_array(), &targets, &machine.profile)?.into())
    });

/// The place of every axis, where those that `leading` does not mention take the free places in
/// order.
pub(crate) fn all_targets(leading: &Value, rank: usize) -> Result<Shape> {
    let mut targets = structure::naturals(leading)?;
    let mut is_free = vec![true; rank];
    for target in &targets {
        *is_free.get_mut(*target).ok_or_else(|| {
            Error::axis(format!("an array of rank {rank} has no axis {target}"))
        })? = false;
    }
    let unmentioned = rank.saturating_sub(targets.len());
    targets.extend((0..rank).filter(|place| is_free[*place]).take(unmentioned));
    Ok(targets)
}
