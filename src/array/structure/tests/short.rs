//! The kernels for short lists and single elements.

use super::{KINDS, along, array, check, numbers, pick, same, stored, trials};
use crate::array::making::Piece;
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Header, Kind, Value};

const LENGTHS: [usize; 9] = [0, 1, 2, 9, 31, 33, 63, 64, 65];

#[test]
fn each_way_of_making_an_array_gives_its_elements() {
    trials(200, |random, kind, _| {
        let (length, other_kind) = (pick(random, &[3, 15, 16, 40, 128, 200]), pick(random, &KINDS));
        let (source, other) = (array(random, kind, &[length]), array(random, other_kind, &[20]));
        let (start, added) = (random.usize(..length), random.usize(1..4));
        let run = start..random.usize(start..=length.min(start + 17));
        let elements: Vec<Value> = run.clone().map(|index| source.get(index)).collect();
        let boxed = |all: &[Value]| stored(Kind::Boxed, &[all.len()], |index| all[index].clone());
        let list = || Header::list(run.len());
        check(Ok(list().copied(source.data(), start)), boxed(&elements));
        check(Ok(list().narrowed(elements.clone())), boxed(&elements));

        let both: Vec<Value> = elements.into_iter().chain(other.iter().take(added)).collect();
        let pieces = (Piece::Run(source.data(), run.clone()), Piece::Run(other.data(), 0..added));
        let kind = source.kind().join(other.kind());
        check(Ok(Header::list(both.len()).concatenated(kind, pieces.0, pieces.1)), boxed(&both));

        let ends = [source.get(start), other.get(0)];
        check(Ok(Header::list(1).single(ends[0].clone())), boxed(&ends[..1]));
        check(Ok(Header::list(2).pair(ends[0].clone(), ends[1].clone())), boxed(&ends));
    });
}

#[test]
fn lists_and_atoms_are_joined_in_place_or_not_at_all() {
    trials(60, |random, kind, profile| {
        let [left, right] = [kind, pick(random, &KINDS)].map(|kind| {
            let length = pick(random, &LENGTHS);
            match random.u8(..3) {
                0 if kind != Kind::Boxed => array(random, kind, &[1]).get(0),
                _ => array(random, kind, &[length]).into(),
            }
        });
        let elements = |part: &Value| part.clone().into_array().iter().collect::<Vec<_>>();
        let all = [elements(&left), elements(&right)].concat();
        let (before, sharer) = (elements(&left), random.bool().then(|| left.clone()));
        let mut joined = left;
        if !structure::append_flat(&mut joined, &right).unwrap() {
            let general = structure::catenate(joined.into_array(), right.into_array(), 0, profile);
            assert_eq!(general.as_ref().unwrap().kind(), Kind::Boxed);
            joined = general.unwrap().into();
        }
        check(
            Ok(joined.into_array()),
            stored(Kind::Boxed, &[all.len()], |index| all[index].clone()),
        );
        assert!(
            sharer.is_none_or(|sharer| same(&Value::list(elements(&sharer)), &Value::list(before)))
        );
    });
}

#[test]
fn a_mask_of_one_word_keeps_and_numbers_its_places() {
    trials(20, |random, kind, profile| {
        let (length, origin) = (pick(random, &LENGTHS), random.i64(0..3));
        let (source, mask) = (array(random, kind, &[length]), array(random, Kind::Bits, &[length]));
        let places: Vec<usize> =
            (0..length).filter(|place| same(&mask.get(*place), &true.into())).collect();
        let kept: Vec<_> = places.iter().copied().map(Some).collect();
        check(
            structure::replicate(source.clone(), 0, &mask, profile),
            along(&source, 0, &kept, profile),
        );
        let indices = places.iter().map(|place| *place as i64 + origin);
        check(structure::where_indices(mask.data(), origin), numbers(indices));
        check(structure::range(length, origin), numbers(origin..origin + length as i64));
    });
}

#[test]
fn one_element_or_a_few_are_found() {
    trials(80, |random, kind, profile| {
        let (length, count) = (pick(random, &LENGTHS), pick(random, &[1, 1, 9, 64, 65]));
        let (list, other) =
            (array(random, kind, &[length]), pick(random, &[kind, kind, Kind::I16, Kind::C8]));
        let strangers = array(random, other, &[count]);
        let sought: Vec<Value> = strangers
            .iter()
            .map(|stranger| match length > 0 && random.bool() {
                true => list.get(random.usize(..length)),
                false => stranger,
            })
            .collect();
        let position = |wanted: &Value| list.iter().position(|own| same(&own, wanted));
        let indices = sought.iter().map(|wanted| position(wanted).map_or(-1, |at| at as i64 + 1));
        let found = numbers(sought.iter().map(|wanted| position(wanted).is_some()));
        let (indices, sought) = (numbers(indices), Array::list(sought.into()));
        check(structure::index_of(&list, &sought, 1, Some(-1), profile), indices);
        check(structure::member(&sought, &list, profile), found);
    });
}

#[test]
fn a_few_groups_keep_their_order() {
    trials(30, |random, kind, profile| {
        let (length, most) = (pick(random, &LENGTHS), pick(random, &[0, 2, 3, 16, 17]));
        let (source, keys) = (
            array(random, kind, &[length]),
            match most {
                2 => stored(Kind::Bits, &[length], |_| (random.u8(..5) == 0).into()),
                _ => stored(Kind::I8, &[length], |_| random.i64(-1..most).into()),
            },
        );
        let key = |place: usize| keys.get(place).as_integer().unwrap();
        let group = |own: usize| {
            let members: Vec<_> =
                (0..length).filter(|place| key(*place) == own as i64).map(Some).collect();
            along(&source, 0, &members, profile).into()
        };
        let count = (0..length).map(|place| key(place) + 1).max().unwrap_or(0) as usize;
        check(
            structure::group(&source, std::slice::from_ref(&keys), profile),
            stored(Kind::Boxed, &[count], group),
        );
    });
}

#[test]
fn one_index_out_of_range_is_refused_wherever_it_is() {
    trials(10, |random, kind, profile| {
        let (length, count) = (random.usize(1..100), pick(random, &LENGTHS[1..]));
        let (source, wrong) = (array(random, kind, &[length]), random.usize(..count));
        let (outside, storage) = (pick(random, &[0, length + 1]), pick(random, &KINDS[1..5]));
        let indices =
            stored(storage, &[count], |place| if place == wrong { outside } else { length }.into());
        assert!(
            structure::select(&source, 0, &indices.into(), Indexing::from_origin(1), profile)
                .is_err()
        );
    });
}
