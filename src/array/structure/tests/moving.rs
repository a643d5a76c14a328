//! The kernels that move elements without looking at them.

use std::iter::repeat_n;

use super::{
    KINDS, LENGTHS, along, array, at, check, numbers, pick, shape_and_axis, stored, tabulate,
    trials,
};
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Bits, Kind, Value};

#[test]
fn storage_changes_and_keeps_its_elements() {
    trials(12, |random, kind, _| {
        let (length, other) = (pick(random, &LENGTHS), pick(random, &KINDS));
        let list = array(random, kind, &[length]);
        let wide = list.data().converted(kind.join(other));
        check(Ok(Array::list(wide.clone())), list.clone());
        check(Ok(Array::list(wide.narrowed())), list.clone());
        match list.data().to_integers() {
            Ok(integers) => check(Ok(Array::list(integers.into_owned())), list),
            Err(_) => assert!(list.iter().any(|element| element.as_integer().is_none())),
        }
    });
}

#[test]
fn take_drop_rotate_and_reverse() {
    trials(15, |random, kind, profile| {
        let (shape, axis) = shape_and_axis(random);
        let (source, length) = (array(random, kind, &shape), shape[axis] as i64);
        let unique = || Array::new(&shape[..], source.data().clone());
        let model = |positions: &mut dyn Iterator<Item = i64>| {
            let within = |position| (0..length).contains(&position).then_some(position as usize);
            along(&source, axis, &positions.map(within).collect::<Vec<_>>(), profile)
        };
        let count = random.i64(-length - 3..=length + 3);
        let (mut taken, mut left) = if count < 0 {
            (length + count..length, 0..length + count)
        } else {
            (0..count, count..length)
        };
        check(structure::take_along(unique(), axis, count, profile), model(&mut taken));
        check(structure::drop_along(unique(), axis, count, profile), model(&mut left));
        check(
            structure::rotate(unique(), axis, count, profile),
            model(&mut (0..length).map(|place| (place + count).rem_euclid(length))),
        );
        check(structure::reverse(unique(), axis), model(&mut (0..length).rev()));
        check(structure::reverse(source.clone(), axis), model(&mut (0..length).rev()));
        if axis == 0 {
            check(structure::shift_before(None, unique(), profile), model(&mut (-1..length - 1)));
            check(structure::shift_after(None, source.clone(), profile), model(&mut (1..=length)));
        }
    });
}

#[test]
fn each_row_rotates_by_its_own_amount() {
    trials(6, |random, kind, profile| {
        let (shape, axis) = shape_and_axis(random);
        let others = |place: &[usize]| [&place[..axis], &place[axis + 1..]].concat();
        let (source, amounts) =
            (array(random, kind, &shape), array(random, Kind::I8, &others(&shape)));
        let expected = tabulate(&shape, |place| {
            let (mut from, amount) =
                (place.to_vec(), at(&amounts, &others(place)).as_integer().unwrap());
            from[axis] = (place[axis] as i64 + amount).rem_euclid(shape[axis] as i64) as usize;
            at(&source, &from)
        });
        check(structure::rotate_rows(&source, axis, &amounts, profile), expected);
    });
}

#[test]
fn reshape_cycles() {
    trials(15, |random, kind, profile| {
        let (length, (shape, _)) = (pick(random, &LENGTHS[1..]), shape_and_axis(random));
        let source = array(random, kind, &[length]);
        check(
            structure::reshape(source.clone(), &shape, profile),
            stored(Kind::Boxed, &shape, |index| source.get(index % length)),
        );
    });
}

#[test]
fn ranges_widen_at_each_boundary() {
    for (count, origin) in
        [(127, 1), (128, 0), (128, 1), (32768, 1), (3, i64::from(i32::MAX) - 1), (2, -129)]
    {
        check(structure::range(count, origin), numbers(origin..origin + count as i64));
    }
}

#[test]
fn transposes_diagonals_and_windows() {
    trials(25, |random, kind, profile| {
        let shape = if random.u8(..6) == 0 {
            vec![pick(random, &[63, 64, 130]), pick(random, &[33, 65])]
        } else {
            shape_and_axis(random).0
        };
        let source = array(random, kind, &shape);
        let rank = if random.u8(..5) == 0 { random.usize(1..=shape.len()) } else { shape.len() };
        let mut targets: Vec<usize> = (0..shape.len()).map(|axis| axis % rank).collect();
        random.shuffle(&mut targets);
        let length = |target| {
            (0..shape.len())
                .filter(|axis| targets[*axis] == target)
                .map(|axis| shape[axis])
                .min()
                .unwrap()
        };
        let moved = |place: &[usize]| {
            at(&source, &targets.iter().map(|target| place[*target]).collect::<Vec<_>>())
        };
        check(
            structure::transpose(source.clone(), &targets, profile),
            tabulate(&(0..rank).map(length).collect::<Vec<_>>(), moved),
        );

        let size = random.usize(..=shape[0].min(3) + 1);
        let slid = |place: &[usize]| at(&source, &[&[place[0] + place[1]], &place[2..]].concat());
        check(
            structure::windows(&source, &[size], profile),
            tabulate(&[&[shape[0] + 1 - size, size], &shape[1..]].concat(), slid),
        );
    });
}

#[test]
fn many_bytes_select_from_a_small_table() {
    trials(8, |random, kind, profile| {
        let (length, count) = (pick(random, &[1, 8, 9, 16, 17, 100, 128]), random.usize(256..400));
        let (source, least) =
            (array(random, kind, &[length]), pick(random, &[0, -(length as i64)]));
        let indices = stored(Kind::I8, &[count], |_| random.i64(least..length as i64).into());
        let position = |index: Value| Some(index.as_integer()?.rem_euclid(length as i64) as usize);
        let expected =
            along(&source, 0, &indices.iter().map(position).collect::<Vec<_>>(), profile);
        check(
            structure::select(&source, 0, &indices.into(), Indexing::WRAPPING, profile),
            expected,
        );
    });
}

#[test]
fn an_integer_for_each_leading_axis_selects_one_cell() {
    trials(10, |random, kind, profile| {
        let shape = [0; 3].map(|_| random.usize(1..5));
        let (source, axes) = (array(random, kind, &shape), random.usize(2..=3));
        let place: Vec<usize> =
            shape[..axes].iter().map(|length| random.usize(..*length)).collect();
        let indices: Vec<_> = place.iter().map(|place| Some(Value::from(place + 1))).collect();
        check(
            structure::select_axes(&source, &indices, Indexing::from_origin(1), profile),
            tabulate(&shape[axes..], |rest| at(&source, &[&place, rest].concat())),
        );
    });
}

#[test]
fn select_and_amend() {
    trials(25, |random, kind, profile| {
        let (shape, axis) = shape_and_axis(random);
        let (source, length) = (array(random, kind, &shape), shape[axis] as i64);
        let count = if length == 0 {
            0
        } else {
            pick(random, if shape.len() == 1 { &LENGTHS } else { &LENGTHS[..9] })
        };
        let least = pick(random, &[0, -length]);
        let chosen: Vec<i64> = (0..count).map(|_| random.i64(least..length)).collect();
        let positions: Vec<_> =
            chosen.iter().map(|index| Some(index.rem_euclid(length) as usize)).collect();
        let storage =
            pick(random, &[Kind::Bits, Kind::Bits, Kind::I32, Kind::I64, Kind::F64, Kind::Boxed]);
        let indices = Value::from(stored(storage, &[count], |index| chosen[index].into()));
        let axes: Vec<_> = repeat_n(None, axis).chain([Some(indices.clone())]).collect();
        let expected = along(&source, axis, &positions, profile);
        check(
            structure::select(&source, axis, &indices, Indexing::WRAPPING, profile),
            expected.clone(),
        );
        check(
            structure::select_axes(&source, &axes, Indexing::WRAPPING, profile),
            expected.clone(),
        );
        for outside in [length, -length - 1] {
            assert!(
                structure::select(
                    &source,
                    axis,
                    &numbers([0, outside]).into(),
                    Indexing::WRAPPING,
                    profile
                )
                .is_err()
            );
        }

        let (other, everywhere) = (pick(random, &KINDS), random.bool());
        let values = array(random, other, if everywhere { &[] } else { expected.shape() });
        let mut amended = source.clone();
        structure::amend(&mut amended, &axes, Indexing::WRAPPING, &values.clone().into()).unwrap();
        let new = |place: &[usize]| match positions
            .iter()
            .rposition(|position| *position == Some(place[axis]))
        {
            None => at(&source, place),
            Some(_) if everywhere => values.get(0),
            Some(last) => at(&values, &[&place[..axis], &[last], &place[axis + 1..]].concat()),
        };
        check(Ok(amended), tabulate(&shape, new));
    });
}

#[test]
fn a_mask_amends_what_it_marks() {
    trials(30, |random, kind, _| {
        let (length, density) = (pick(random, &LENGTHS), pick(random, &[0.02, 0.5, 0.995]));
        let mask: Bits = (0..length).map(|_| random.f64() < density).collect();
        let (source, count) = (array(random, kind, &[length]), [mask.count_ones()]);
        let (other, stranger, everywhere) = (kind, pick(random, &KINDS), random.u8(..4) == 0);
        let other = pick(random, &[other, stranger]);
        let values = array(random, other, if everywhere { &[] } else { &count });
        let (mut amended, mut new) = (source.clone(), (0..values.len()).cycle());
        structure::amend_masked(&mut amended, &mask, &values.clone().into()).unwrap();
        let element = |place: &[usize]| match mask.get(place[0]) {
            true => values.get(new.next().unwrap()),
            false => source.get(place[0]),
        };
        check(Ok(amended), tabulate(&[length], element));
    });
}

#[test]
fn replicate_where_and_its_inverse() {
    trials(25, |random, kind, profile| {
        let (shape, axis) =
            if random.bool() { (vec![pick(random, &LENGTHS)], 0) } else { shape_and_axis(random) };
        let source = array(random, kind, &shape);
        let (most, density) = (
            pick(random, &[1, 1, 1, 3, 4, 6, if source.len() < 70 { 200 } else { 2 }]),
            pick(random, &[0.02, 0.5, 0.97]),
        );
        let counts: Vec<usize> = (0..shape[axis])
            .map(|_| if random.f64() < density { random.usize(1..=most) } else { 0 })
            .collect();
        let positions: Vec<usize> =
            counts.iter().enumerate().flat_map(|(cell, count)| repeat_n(cell, *count)).collect();
        let given = numbers(counts.iter().copied());
        let expected =
            along(&source, axis, &positions.iter().copied().map(Some).collect::<Vec<_>>(), profile);
        check(structure::replicate(source.clone(), axis, &given, profile), expected);
        let copies: Vec<_> = (0..shape[axis] * most).map(|place| Some(place / most)).collect();
        check(
            structure::replicate(source.clone(), axis, &Array::unit(most.into()), profile),
            along(&source, axis, &copies, profile),
        );
        check(
            structure::where_indices(given.data(), 1),
            numbers(positions.iter().map(|position| position + 1)),
        );
        let trimmed = counts[..positions.last().map_or(0, |last| last + 1)].iter().copied();
        check(structure::count_indices(numbers(positions).data(), 0), numbers(trimmed));
    });
}

#[test]
fn negative_counts_and_expansion_pad() {
    trials(1, |random, kind, profile| {
        let source = array(random, kind, &[2, 3]);
        let model = |positions: &[Option<usize>]| along(&source, 1, positions, profile);
        let replicate = |counts: &[i64]| {
            structure::replicate_or_pad(source.clone(), 1, &numbers(counts.to_vec()), profile)
        };
        check(replicate(&[2, -1, 1]), model(&[Some(0), Some(0), None, Some(2)]));
        check(replicate(&[0, -2, 1, 1]), model(&[None, None, Some(1), Some(2)]));
        check(
            structure::expand(&source, 1, &numbers([1_i64, 0, 2, -1, 1]), profile),
            model(&[Some(0), None, Some(1), Some(1), None, Some(2)]),
        );
        assert!(replicate(&[1, 1]).is_err());
    });
}

#[test]
fn catenate_and_laminate() {
    trials(12, |random, kind, profile| {
        let (mut shape, axis) = shape_and_axis(random);
        let other = if random.bool() { kind } else { pick(random, &KINDS) };
        let (left, twin, length) =
            (array(random, kind, &shape), array(random, other, &shape), shape[axis]);
        let layer = |place: &[usize]| {
            at([&left, &twin][place[axis]], &[&place[..axis], &place[axis + 1..]].concat())
        };
        check(
            structure::laminate(left.clone(), twin.clone(), axis, profile),
            tabulate(&[&shape[..axis], &[2], &shape[axis..]].concat(), layer),
        );
        shape[axis] = random.usize(..10);
        let right = array(random, other, &shape);
        shape[axis] += length;
        let expected = tabulate(&shape, |place| match place[axis].checked_sub(length) {
            Some(beyond) => at(&right, &[&place[..axis], &[beyond], &place[axis + 1..]].concat()),
            None => at(&left, place),
        });
        check(structure::catenate(left.clone(), right.clone(), axis, profile), expected.clone());
        check(structure::catenate(left, right, axis, profile), expected);
    });
}

#[test]
fn group_join_split_and_merge() {
    trials(12, |random, kind, profile| {
        let (shape, _) = shape_and_axis(random);
        let source = array(random, kind, &shape);
        let (greatest, change, mut key) = (pick(random, &[0, 4, 40]), pick(random, &[0.1, 1.0]), 0);
        let mut next_key = || {
            key = if random.f64() < change { random.i64(-1..=greatest) } else { key };
            key
        };
        let keys: Vec<i64> = (0..shape[0]).map(|_| next_key()).collect();
        let members =
            |key| (0..shape[0]).filter(|cell| keys[*cell] == key).map(Some).collect::<Vec<_>>();
        let named = 0..=keys.iter().copied().max().unwrap_or(-1);
        let groups = structure::group(&source, &[numbers(keys.clone())], profile).unwrap();
        check(
            Ok(groups.clone()),
            numbers(named.clone().map(|key| along(&source, 0, &members(key), profile))),
        );
        check(
            structure::join(&groups, profile),
            along(&source, 0, &named.flat_map(members).collect::<Vec<_>>(), profile),
        );
        check(
            structure::merge(
                structure::split(&source, random.usize(1..=shape.len()), profile).unwrap(),
                profile,
            ),
            source,
        );
    });
}
