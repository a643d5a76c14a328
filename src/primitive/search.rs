//! The functions that look for cells in an array, or for its own repeated ones.

use super::adapters::{self, at_least_list};
use super::arguments::{
    as_array_beside, finish, unwrap_single, unwrapped, vector, with_axis, with_cells,
};
use super::on_cells;
use super::select::FIRST_ELEMENT;
use crate::array::{Array, Error, Profile, Result, Value, structure};
use crate::eval::{Machine, Primitive};

pub(super) static ALL: &[&Primitive] = &[
    &INDEX_OF,
    &INDEX_OF_CELLS,
    &PROGRESSIVE_INDEX_OF,
    &MEMBER,
    &MEMBER_CELLS,
    &WITHOUT,
    &UNIQUE,
    &UNIQUE_CELLS,
    &MARK_FIRSTS,
    &MARK_FIRST_CELLS,
    &CLASSIFY,
    &OCCURRENCE_COUNT,
    &FIND_FITTING,
    &INDEX_OF_ALIKE,
    &MEMBER_ELEMENTS,
    &WITHOUT_ELEMENTS,
    &UNION,
    &INTERSECTION,
    &FIND,
    &INDEX_OF_OR_BEFORE,
    &MEMBER_UNWRAPPED,
    &UNIQUE_LIST,
    &UNION_UNWRAPPED,
    &INTERSECTION_UNWRAPPED,
];

const SEARCHED: &str = "an array that is searched";

pub(crate) static INDEX_OF: Primitive = Primitive::named("index-of")
    .help("Where in x each cell of y first is, or one past the end.")
    .examples("\"abc\" index-of \"cz\"\n\t2 3")
    .dyad(|machine, left, right| {
        unwrapped(index_of(machine, &at_least_list(left), &right.into_array()))
    });

pub(crate) static INDEX_OF_CELLS: Primitive = Primitive::named("index-of-cells")
    .help("Like index-of, but x must have an axis, and the result is always an array.")
    .examples("\"abc\" index-of-cells \"cz\"\n\t2 3")
    .on_cells(on_cells::index_of)
    .dyad(|machine, left, right| {
        finish(machine, index_of(machine, &with_axis(left, SEARCHED)?, &right.into_array()))
    });

pub(crate) static PROGRESSIVE_INDEX_OF: Primitive = Primitive::named("progressive-index-of")
    .help("Like index-of-cells, with each cell of x found only once.")
    .examples("\"aab\" progressive-index-of \"aaa\"\n\t0 1 3")
    .dyad(|machine, left, right| {
        let (cells, profile) = (with_axis(left, SEARCHED)?, &machine.profile);
        finish(
            machine,
            structure::progressive_index_of(&cells, &right.into_array(), profile.origin, profile),
        )
    });

pub(crate) static MEMBER: Primitive = Primitive::named("member")
    .help("For each cell of x, whether y has it.")
    .examples("\"cz\" member \"abc\"\n\t1 0")
    .dyad(|machine, left, right| {
        unwrapped(structure::member(&left.into_array(), &at_least_list(right), &machine.profile))
    });

pub(crate) static MEMBER_CELLS: Primitive = Primitive::named("member-cells")
    .help("Like member, but y must have an axis, and the result is always an array.")
    .examples("\"cz\" member-cells \"abc\"\n\t1 0")
    .on_cells(on_cells::member)
    .dyad(|machine, left, right| {
        finish(
            machine,
            structure::member(&left.into_array(), &with_axis(right, SEARCHED)?, &machine.profile),
        )
    });

pub(crate) static WITHOUT: Primitive = Primitive::named("without")
    .help("The cells of x that y does not have.")
    .examples("\"banana\" without \"a\"\n\tbnn")
    .dyad(|machine, left, right| {
        finish(
            machine,
            structure::without(at_least_list(left), &at_least_list(right), &machine.profile),
        )
    });

pub(crate) static UNIQUE: Primitive = Primitive::named("unique")
    .help("The cells of y without repeats.")
    .examples("unique \"banana\"\n\tban")
    .monad(|machine, right| Ok(structure::unique(at_least_list(right), &machine.profile)?.into()));

pub(crate) static UNIQUE_CELLS: Primitive = Primitive::named("unique-cells")
    .help("Like unique, but y must have an axis.")
    .examples("unique-cells \"banana\"\n\tban")
    .monad(|machine, right| {
        Ok(structure::unique(with_axis(right, SEARCHED)?, &machine.profile)?.into())
    });

pub(crate) static MARK_FIRSTS: Primitive = Primitive::named("mark-firsts")
    .help("For each cell of y, whether it is the first of its kind.")
    .examples("mark-firsts \"banana\"\n\t1 1 1 0 0 0")
    .monad(|machine, right| {
        Ok(structure::mark_firsts(&at_least_list(right), &machine.profile)?.into())
    });

pub(crate) static MARK_FIRST_CELLS: Primitive = Primitive::named("mark-first-cells")
    .help("Like mark-firsts, but y must have an axis.")
    .examples("mark-first-cells \"banana\"\n\t1 1 1 0 0 0")
    .monad(|machine, right| self_search(right, &machine.profile, structure::mark_firsts));

pub(crate) static CLASSIFY: Primitive = Primitive::named("classify")
    .help("Numbers the distinct cells of y from 0, as they first appear.")
    .examples("classify \"banana\"\n\t0 1 2 1 2 1")
    .monad(|machine, right| self_search(right, &machine.profile, structure::classify));

pub(crate) static OCCURRENCE_COUNT: Primitive = Primitive::named("occurrence-count")
    .help("For each cell of y, how many before it are the same.")
    .examples("occurrence-count \"banana\"\n\t0 0 0 1 1 2")
    .monad(|machine, right| self_search(right, &machine.profile, structure::occurrence_count));

pub(crate) static FIND_FITTING: Primitive = Primitive::named("find-fitting")
    .help("For each place in y at which x would fit, whether x is there.")
    .examples("\"an\" find-fitting \"banana\"\n\t0 1 0 1 0")
    .dyad(|machine, left, right| match left.rank() <= right.rank() {
        true => finish(
            machine,
            structure::find(&left.into_array(), &right.into_array(), &machine.profile),
        ),
        false => {
            Err(Error::rank("a pattern cannot have more axes than the array that is searched"))
        }
    });

#[inline]
fn index_of(machine: &Machine, cells: &Array, sought: &Array) -> Result<Array> {
    structure::index_of(cells, sought, machine.profile.origin, None, &machine.profile)
}

fn self_search(
    value: Value,
    profile: &Profile,
    search: fn(&Array, &Profile) -> Result<Array>,
) -> Result<Value> {
    Ok(search(&with_axis(value, SEARCHED)?, profile)?.into())
}

/// What does the work of `first-element` atop a search, if this is one.
pub(crate) fn first_of(search: &Primitive) -> Option<&'static Primitive> {
    static FIRST_INDEX: Primitive = Primitive::new("index-of-cells", "first index")
        .monad(|machine, right| first(machine, &CLASSIFY, None, right))
        .dyad(|machine, left, right| match position(&left, &right) {
            Some((position, _)) => Ok((position as i64 + machine.profile.origin).into()),
            None => first(machine, &INDEX_OF_CELLS, Some(left), right),
        });
    static IS_MEMBER: Primitive = Primitive::new("member-cells", "first member")
        .monad(|machine, right| first(machine, &MARK_FIRST_CELLS, None, right))
        .dyad(|machine, left, right| match position(&right, &left) {
            Some((position, length)) => Ok((position < length).into()),
            None => first(machine, &MEMBER_CELLS, Some(left), right),
        });
    fn position(list: &Value, atom: &Value) -> Option<(usize, usize)> {
        let list = list.as_array()?;
        Some((structure::position_of_atom(list, atom)?, list.len()))
    }
    fn first(
        machine: &mut Machine,
        search: &'static Primitive,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        let found = machine.call(&search.into(), left, right)?;
        machine.monad(&FIRST_ELEMENT, found)
    }
    let pairs = [
        ([&CLASSIFY, &INDEX_OF_CELLS], &FIRST_INDEX),
        ([&MARK_FIRST_CELLS, &MEMBER_CELLS], &IS_MEMBER),
    ];
    let meanings = [search.function(false), search.function(true)];
    pairs.into_iter().find(|(own, _)| *own == meanings).map(|(_, first)| first)
}

pub(crate) static INDEX_OF_ALIKE: Primitive = Primitive::named("index-of-alike")
    .help("Like index-of-cells, but the cells of y must have the shape of those of x.")
    .examples("\"abc\" index-of-alike \"cz\"\n\t2 3")
    .dyad(|machine, left, right| {
        let cells = with_cells(left)?;
        finish(machine, index_of(machine, &cells, &cells_like(right, &cells)?))
    });

pub(crate) static MEMBER_ELEMENTS: Primitive = Primitive::named("member-elements")
    .help("For each element of x, whether it is an element of y.")
    .examples("1 5 member-elements 2 2 reshape 1 2 3 4\n\t1 0")
    .dyad(|machine, left, right| {
        finish(
            machine,
            structure::member(
                &left.into_array(),
                &structure::ravel(right.into_array()),
                &machine.profile,
            ),
        )
    });

pub(crate) static WITHOUT_ELEMENTS: Primitive = Primitive::named("without-elements")
    .help("The elements of the list x that are not elements of y.")
    .examples("1 5 without-elements 2 2 reshape 1 2 3 4\n\t5")
    .dyad(|machine, left, right| {
        finish(
            machine,
            structure::without(
                vector(left)?,
                &structure::ravel(right.into_array()),
                &machine.profile,
            ),
        )
    });

pub(crate) static UNION: Primitive = Primitive::named("union")
    .help("The list x, and then the elements of the list y that it lacks.")
    .examples("1 2 union 2 3\n\t1 2 3")
    .identity(|_| Some(Value::list([])))
    .dyad(|machine, left, right| {
        finish(machine, structure::union(vector(left)?, vector(right)?, &machine.profile))
    });

pub(crate) static INTERSECTION: Primitive = Primitive::named("intersection")
    .help("The elements of the list x that are in the list y.")
    .examples("1 2 3 intersection 3 1\n\t1 3")
    .dyad(|machine, left, right| {
        finish(machine, structure::intersection(vector(left)?, &vector(right)?, &machine.profile))
    });

pub(crate) static FIND: Primitive = Primitive::named("find")
    .help("For each place in y, whether x starts there.")
    .examples("\"an\" find \"banana\"\n\t0 1 0 1 0 0")
    .dyad(|machine, pattern, right| {
        finish(
            machine,
            adapters::find(&pattern.into_array(), &right.into_array(), &machine.profile),
        )
    });

pub(crate) fn cells_like(sought: Value, model: &Array) -> Result<Array> {
    let cell = &model.shape()[1..];
    if sought.rank() < cell.len() {
        return Err(Error::rank(
            "the right argument has no cells of the rank of those on the left",
        ));
    }
    if !sought.shape().ends_with(cell) {
        return Err(Error::length("the cells of the two arguments differ in shape"));
    }
    Ok(sought.into_array())
}

pub(crate) static INDEX_OF_OR_BEFORE: Primitive = Primitive::named("index-of-or-before")
    .help("Like index-of, but what is not found has the index before the first, and the result is never a scalar.")
    .examples("\"abc\" index-of-or-before \"cz\"\n\t2 -1")
    .dyad(index_of_or_before);

pub(crate) static MEMBER_UNWRAPPED: Primitive = Primitive::named("member-unwrapped")
    .help("Like member-elements, but a list of one gives its element.")
    .examples("(ravel 2) member-unwrapped 1 2 3\n\t1")
    .dyad(|machine, left, right| {
        let (sought, among) =
            (as_array_beside(left, right.rank()), structure::ravel(right.into_array()));
        Ok(unwrap_single(structure::member(&sought, &among, &machine.profile)?))
    });

pub(crate) static UNIQUE_LIST: Primitive = Primitive::named("unique-list")
    .help("Like unique, but y must be a list, or a scalar, which stays as it is.")
    .examples("unique-list \"banana\"\n\tban")
    .monad(|machine, right| match right {
        Value::Array(_) => Ok(structure::unique(vector(right)?, &machine.profile)?.into()),
        scalar => Ok(scalar),
    });

pub(crate) static UNION_UNWRAPPED: Primitive = Primitive::named("union-unwrapped")
    .help("Like union, but two equal scalars give a scalar.")
    .examples("shape 1 union-unwrapped 1\n\t[]")
    .dyad(|machine, left, right| {
        on_sets(left, right, |one, other| structure::union(one, other, &machine.profile))
    });

pub(crate) static INTERSECTION_UNWRAPPED: Primitive = Primitive::named("intersection-unwrapped")
    .help("Like intersection, but two equal scalars give a scalar.")
    .examples("1 2 3 intersection-unwrapped 3 1\n\t1 3")
    .dyad(|machine, left, right| {
        on_sets(left, right, |one, other| structure::intersection(one, &other, &machine.profile))
    });

/// Two scalars give a scalar, if they give one element.
fn on_sets(
    left: Value,
    right: Value,
    combine: impl FnOnce(Array, Array) -> Result<Array>,
) -> Result<Value> {
    let are_scalars = left.rank() + right.rank() == 0;
    let result = combine(vector(left)?, vector(right)?)?;
    Ok(if are_scalars { unwrap_single(result) } else { result.into() })
}

fn index_of_or_before(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (profile, origin) = (&machine.profile, machine.profile.origin);
    let found = structure::index_of(
        &at_least_list(left),
        &at_least_list(right),
        origin,
        Some(origin - 1),
        profile,
    )?;
    Ok(at_least_list(found.into()).into())
}
