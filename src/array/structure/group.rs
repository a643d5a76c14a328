//! Dealing cells out into groups by key, and cutting an axis into pieces.

use std::borrow::Cow;
use std::ops::Range;

use super::arguments::not_negative;
use super::create::{coordinates, range};
use super::deal::deal;
use super::fill::with_model;
use super::layout::{Layout, add_lengths, advance, check_arrays, concatenated, shapes_differ};
use super::narrow::bounds;
use super::pieces::Pieces;
use super::select::select_positions;
use super::short;
use super::take::section;
use crate::array::{
    Array, Data, Error, Kind, Profile, Result, Shape, Value, check_size, element_count,
};

/// Puts each cell in the group that its key names, or in none for -1. Each array of keys spans as
/// many leading axes as it has, and makes one axis of the result. A list of keys may have one
/// more, which is the least number of groups.
pub(crate) fn group(array: &Array, keys: &[Array], profile: &Profile) -> Result<Array> {
    if let [keys] = keys
        && let Some(groups) = short::group(array, keys)
    {
        return Ok(groups);
    }
    if let [keys] = keys
        && let Data::Bits(ones) = keys.data()
        && keys.rank() == 1
        && array.shape().first() == Some(&keys.len())
        && !keys.is_empty()
    {
        let mut zeros = ones.clone();
        zeros.invert();
        let masks = [Array::list(Data::Bits(zeros)), keys.clone()];
        let part = |mask| super::replicate(array.clone(), 0, mask, profile).map(Value::from);
        let count = 1 + usize::from(ones.position(true).is_some());
        let groups = masks[..count].iter().map(part).collect::<Result<_>>()?;
        let empty = section(array, 0, 0..0, profile)?.into();
        return Ok(Array::list(Data::Boxed(groups)).with_fill(Some(empty)));
    }
    let (mut rest, mut lengths, mut axes) = (array.shape(), Shape::new(), Vec::new());
    for keys in keys {
        let (spanned, after) =
            rest.split_at_checked(keys.rank()).ok_or_else(|| shapes_differ(keys.shape(), rest))?;
        if keys.shape() != spanned && !matches!(spanned, [length] if keys.len() == length + 1) {
            return Err(shapes_differ(keys.shape(), spanned));
        }
        let length = element_count(spanned)?;
        lengths.push(length);
        axes.push(GroupKeys::new(keys.data(), length)?);
        rest = after;
    }
    let source = array.clone().with_shape(concatenated(&[&lengths, rest]));
    if let [keys] = &axes[..] {
        let empty = section(&source, 0, 0..0, profile)?.into();
        let groups = deal(&source, &keys.keys, keys.count, &empty, profile);
        return Ok(Array::list(Data::Boxed(groups.into())).with_fill(Some(empty)));
    }
    let shape: Shape = axes.iter().map(|keys| keys.count).collect();
    let axes: Vec<Groups> = axes.iter().map(Groups::new).collect();
    let count = element_count(&shape)?;
    check_arrays(count)?;
    let part = |members: &dyn Fn(usize) -> Range<usize>| {
        let narrow = |part: Array, (axis, groups): (usize, &Groups)| {
            select_positions(&part, axis, &groups.members[members(axis)], profile)
        };
        axes.iter().enumerate().try_fold(source.clone(), narrow).map(Value::from)
    };
    let empty = part(&|_| 0..0)?;
    let (mut groups, mut here) = (Vec::with_capacity(count), Shape::from_elem(0, shape.len()));
    for _ in 0..count {
        groups.push(part(&|axis| axes[axis].range(here[axis]))?);
        advance(&mut here, &shape);
    }
    Ok(Array::new(shape, Data::Boxed(groups.into())).with_fill(Some(empty)))
}

/// Groups the positions of a list of keys, or with several arrays of keys their coordinates.
pub(crate) fn group_indices(keys: &Array, origin: i64, profile: &Profile) -> Result<Array> {
    if keys.rank() != 1 {
        return Err(Error::rank("the keys must be a list"));
    }
    if keys.kind() != Kind::Boxed || keys.iter().all(|key| key.as_array().is_none()) {
        return group(&range(keys.len(), origin)?, std::slice::from_ref(keys), profile);
    }
    let keys: Vec<Array> = keys.iter().map(Value::into_array).collect();
    let shape: Shape = keys.iter().flat_map(Array::shape).copied().collect();
    group(&coordinates(&shape, origin)?, &keys, profile)
}

/// A checked key for each cell along an axis. They make `count` groups.
struct GroupKeys<'a> {
    keys: Cow<'a, [i32]>,
    count: usize,
}

impl GroupKeys<'_> {
    fn new(given: &Data, length: usize) -> Result<GroupKeys<'_>> {
        let integers = given.to_integers()?;
        let (least, greatest) = integers.bounds().unwrap_or((-1, -1));
        if least < -1 {
            return Err(Error::domain("a key must be a natural number or -1"));
        }
        if greatest.max(length as i64) >= i32::MAX.into() {
            return Err(Error::limit("there are too many cells or groups"));
        }
        check_size(length, Kind::I32)?;
        let keys = match given {
            Data::I32(keys) => Cow::Borrowed(&keys[..length]),
            _ => {
                let Data::I32(keys) = integers.converted(Kind::I32) else {
                    unreachable!("the keys were converted")
                };
                let mut keys = keys.into_vec();
                keys.truncate(length);
                Cow::Owned(keys)
            }
        };
        let count = match length {
            _ if given.len() == length => greatest + 1,
            0 => greatest.max(0),
            _ => (bounds(&keys).1 + 1).max(integers.integer_at(length)),
        } as usize;
        check_size(count, Kind::Boxed)?;
        check_arrays(count.min(length / 4))?;
        Ok(GroupKeys { keys, count })
    }
}

/// The positions on an axis, sorted by key.
struct Groups {
    members: Vec<usize>,
    ends: Vec<usize>,
}

impl Groups {
    fn new(keys: &GroupKeys) -> Groups {
        let slots = || keys.keys.iter().map(|key| usize::try_from(*key).ok());
        let mut ends = vec![0; keys.count];
        slots().flatten().for_each(|slot| ends[slot] += 1);
        let total = ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
        let mut members = vec![0; total];
        for (position, slot) in slots().enumerate() {
            if let Some(slot) = slot {
                members[ends[slot]] = position;
                ends[slot] += 1;
            }
        }
        Groups { members, ends }
    }

    fn range(&self, group: usize) -> Range<usize> {
        group.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[group]
    }
}

/// The list of the sections at these ranges along an axis, which the caller has checked.
pub(crate) fn cut(
    array: &Array,
    axis: usize,
    pieces: &[Range<usize>],
    profile: &Profile,
) -> Result<Array> {
    check_arrays(pieces.len())?;
    if array.rank() == 1 && axis == 0 && array.kind() != Kind::Boxed && !pieces.is_empty() {
        let mut source = Pieces::new(array.data(), pieces.len());
        let lists = pieces.iter().map(|cells| source.cut(cells.clone()));
        return Ok(Array::list(Data::Boxed(lists.collect())));
    }
    let piece =
        |cells: &Range<usize>| section(array, axis, cells.clone(), profile).map(Value::from);
    let sections = pieces.iter().map(piece).collect::<Result<Vec<_>>>()?;
    let model = sections.is_empty().then(|| piece(&(0..0))).transpose()?;
    Ok(Array::list(Data::Boxed(sections.into())).with_fill(model))
}

/// Cuts every line along an axis into lists, which take its place. A piece starts where the mark
/// exceeds the one before, and an element whose mark is 0 is left out.
pub(crate) fn partition(
    array: &Array,
    axis: usize,
    marks: &Data,
    profile: &Profile,
) -> Result<Array> {
    let layout = Layout::along(array.shape(), axis)?;
    if marks.len() != layout.length {
        return Err(shapes_differ(&[marks.len()], &[layout.length]));
    }
    let marks = marks.to_integers()?;
    let (mut pieces, mut previous) = (Vec::<Range<usize>>::new(), 0);
    for position in 0..layout.length {
        let mark = not_negative(marks.integer_at(position))?;
        match pieces.last_mut() {
            _ if mark == 0 => {}
            Some(piece) if mark <= previous => piece.end += 1,
            _ => pieces.push(position..position + 1),
        }
        previous = mark;
    }
    if array.rank() == 1 {
        return cut(array, 0, &pieces, profile);
    }
    let shape = super::layout::with_length(array.shape(), axis, pieces.len());
    let count = element_count(&shape)?;
    check_arrays(count)?;
    let elements = super::create::ravel(array.clone());
    let list = |index: usize| {
        let (line, piece, block) = (
            index % layout.inner,
            index / layout.inner % pieces.len(),
            index / layout.inner / pieces.len(),
        );
        let position = |place| (block * layout.length + place) * layout.inner + line;
        select_positions(
            &elements,
            0,
            &pieces[piece].clone().map(position).collect::<Vec<_>>(),
            profile,
        )
        .map(Value::from)
    };
    let lists = (0..count).map(list).collect::<Result<_>>()?;
    let model =
        (count == 0).then(|| section(&elements, 0, 0..0, profile).map(Value::from)).transpose()?;
    Ok(with_model(Array::new(shape, Data::Boxed(lists)), model, profile))
}

/// The list of sections along an axis, where each count says how many start at that cell. There
/// may be fewer counts than cells, or one more.
pub(crate) fn partitioned_enclose(
    array: &Array,
    axis: usize,
    counts: &Data,
    profile: &Profile,
) -> Result<Array> {
    let length = Layout::along(array.shape(), axis)?.length;
    if counts.len() > add_lengths(length, 1)? {
        return Err(shapes_differ(&[counts.len()], &[length]));
    }
    let starts = super::replicate::where_indices(counts, 0)?;
    check_arrays(starts.len())?;
    let start = |piece| {
        if piece < starts.len() { starts.data().integer_at(piece) as usize } else { length }
    };
    let pieces: Vec<_> = (0..starts.len()).map(|piece| start(piece)..start(piece + 1)).collect();
    cut(array, axis, &pieces, profile)
}
