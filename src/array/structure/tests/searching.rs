//! The kernels that compare cells.

use fastrand::Rng;

use super::{KINDS, LENGTHS, along, array, check, numbers, pick, profile, same, stored, trials};
use crate::array::structure::{self, Collation, SortOrder};
use crate::array::{Array, Data, Fills, Kind, Profile, Value};

fn cells(array: &Array) -> Vec<Value> {
    let size: usize = array.shape()[1..].iter().product();
    (0..array.shape()[0])
        .map(|cell| {
            Array::list(Data::Boxed(
                (0..size).map(|index| array.get(cell * size + index)).collect(),
            ))
            .into()
        })
        .collect()
}

/// Two arrays with cells of one shape, some of which they share.
fn pair(random: &mut Rng, kind: Kind, profile: &Profile) -> (Array, Array) {
    let cell = pick(random, &[&[][..], &[], &[], &[2], &[9], &[70], &[0]]);
    let mut shape = || [&[pick(random, &LENGTHS[..20])], cell].concat();
    let (one, other) = (shape(), shape());
    let other_kind = if random.bool() { kind } else { pick(random, &KINDS) };
    let (one, other) = (array(random, kind, &one), array(random, other_kind, &other));
    let shared =
        structure::take(one.clone(), &[-random.i64(0..=one.shape()[0].min(20) as i64)], profile)
            .unwrap();
    (one, structure::catenate(other, shared, 0, profile).unwrap())
}

fn first(cells: &[Value], sought: &Value) -> usize {
    cells.iter().position(|cell| same(cell, sought)).unwrap_or(cells.len())
}

#[test]
fn searches_find_the_first_match() {
    trials(14, |random, kind, profile| {
        let (array, sought) = pair(random, kind, profile);
        let (mut own, wanted) = (cells(&array), cells(&sought));
        let positions: Vec<usize> = wanted.iter().map(|cell| first(&own, cell)).collect();
        let count = own.len();
        check(structure::index_of(&array, &sought, 0, None, profile), numbers(positions.clone()));
        check(
            structure::index_of(&array, &sought, 1, Some(0), profile),
            numbers(positions.iter().map(|position| (position + 1) % (count + 1))),
        );
        check(
            structure::member(&sought, &array, profile),
            numbers(positions.iter().map(|position| *position < count)),
        );
        let used_up = |cell: &Value| {
            let position = first(&own, cell);
            own.get_mut(position).map(Value::take);
            position
        };
        check(
            structure::progressive_index_of(&array, &sought, 0, profile),
            numbers(wanted.iter().map(used_up)),
        );
    });
}

#[test]
fn one_row_is_found_among_many() {
    trials(20, |random, kind, profile| {
        let (rows, size) = (pick(random, &LENGTHS[1..19]), random.usize(1..4));
        let matrix = array(random, kind, &[rows, size]);
        let mut wanted: Vec<Value> = matrix.iter().skip(random.usize(..rows) * size).collect();
        wanted.truncate(size);
        if random.bool() {
            wanted[size - 1] = matrix.get(random.usize(..matrix.len()));
        }
        let wanted = Array::list(wanted.into());
        let position = first(&cells(&matrix), &wanted.clone().into());
        check(
            structure::index_of(&matrix, &wanted, 0, None, profile),
            Array::unit(position.into()),
        );
    });
}

#[test]
fn a_list_that_changes_is_no_longer_known_to_be_sorted() {
    let is_sorted = |list: &Array, direction| {
        structure::is_sorted(list, direction, Collation::Lexical).unwrap()
    };
    let mut list = numbers(0..5000_i64);
    assert!(is_sorted(&list, SortOrder::Up) && !is_sorted(&list, SortOrder::Down));
    structure::amend_element(&mut list, 7, Value::Int(0)).unwrap();
    assert!(!is_sorted(&list, SortOrder::Up));
    for _ in 0..10 {
        assert!(is_sorted(&numbers(0..5000_i64), SortOrder::Up));
        assert!(!is_sorted(&numbers((0..5000_i64).rev()), SortOrder::Up));
    }
}

#[test]
fn self_searches_agree_on_the_first_match() {
    trials(12, |random, kind, profile| {
        let (_, array) = pair(random, kind, profile);
        let own = cells(&array);
        let firsts: Vec<usize> = own.iter().map(|cell| first(&own, cell)).collect();
        let distinct: Vec<_> =
            (0..own.len()).filter(|cell| firsts[*cell] == *cell).map(Some).collect();
        check(
            structure::mark_firsts(&array, profile),
            numbers((0..own.len()).map(|cell| firsts[cell] == cell)),
        );
        check(
            structure::classify(&array, profile),
            numbers(firsts.iter().map(|first| distinct.binary_search(&Some(*first)).unwrap())),
        );
        let earlier =
            |cell: usize| firsts[..cell].iter().filter(|first| **first == firsts[cell]).count();
        check(structure::occurrence_count(&array, profile), numbers((0..own.len()).map(earlier)));
        check(structure::unique(array.clone(), profile), along(&array, 0, &distinct, profile));
    });
}

#[test]
fn long_lists_sort_and_search_as_the_library_does() {
    let (random, profile) = (&mut Rng::with_seed(1), &profile(Fills::Simple));
    for reach in [100, 40_000, 1 << 21, 1 << 30, 1 << 33, i64::MAX] {
        let integers: Vec<i64> =
            (0..20_000).map(|_| random.i64(-reach - 1..=reach) >> random.u8(..3)).collect();
        let list = Array::list(Data::I64(integers.clone().into()).narrowed());
        let exactly = |found: Array| {
            found.iter().map(|element| element.as_integer().unwrap()).collect::<Vec<_>>()
        };
        let mut order: Vec<i64> = (0..integers.len() as i64).collect();
        order.sort_by_key(|position| std::cmp::Reverse(integers[*position as usize]));
        assert_eq!(
            exactly(structure::grade(&list, SortOrder::Down, Collation::Lexical, 0).unwrap()),
            order
        );
        let sorted: Vec<i64> = order.iter().map(|position| integers[*position as usize]).collect();
        assert_eq!(
            exactly(
                structure::sort(list.clone(), SortOrder::Down, Collation::Lexical, profile)
                    .unwrap()
            ),
            sorted
        );
        let mut seen = std::collections::HashMap::new();
        let firsts: Vec<i64> = (0..)
            .zip(&integers)
            .map(|(position, integer)| *seen.entry(integer).or_insert(position))
            .collect();
        assert_eq!(exactly(structure::index_of(&list, &list, 0, None, profile).unwrap()), firsts);
    }
}

#[test]
fn work_that_is_shared_among_threads_comes_back_in_order() {
    let (profile, count) = (&profile(Fills::Simple), crate::array::threads::WORTH_SHARING + 5);
    let list = Array::list(Data::I32((0..1000).map(|index| index * 2_000_003).collect()));
    let indices =
        Array::list(Data::I32((0..count as i32).map(|index| 1 + index * 7 % 1000).collect()));
    let selected = structure::select(
        &list,
        0,
        &indices.clone().into(),
        structure::Indexing::from_origin(1),
        profile,
    )
    .unwrap();
    check(structure::index_of(&list, &selected, 1, None, profile), indices);
}

#[test]
fn grade_sort_and_bins_follow_the_order() {
    trials(14, |random, kind, profile| {
        let (array, sought) = pair(random, kind, profile);
        let (direction, collation) = (
            pick(random, &[SortOrder::Up, SortOrder::Down]),
            pick(random, &[Collation::Lexical, Collation::BySize]),
        );
        let compare = |one: &Value, other: &Value| {
            direction.apply(structure::compare(one, other, collation).unwrap())
        };
        let own = cells(&array);
        let mut order: Vec<usize> = (0..own.len()).collect();
        order.sort_by(|one, other| compare(&own[*one], &own[*other]));
        check(
            structure::grade(&array, direction, collation, 1),
            numbers(order.iter().map(|position| position + 1)),
        );
        assert_eq!(structure::is_sorted(&array, direction, collation).unwrap(), order.is_sorted());
        let sorted = structure::sort(array.clone(), direction, collation, profile).unwrap();
        check(
            Ok(sorted.clone()),
            along(&array, 0, &order.iter().copied().map(Some).collect::<Vec<_>>(), profile),
        );
        let passed =
            |wanted: Value| order.partition_point(|cell| compare(&own[*cell], &wanted).is_le());
        check(
            structure::bins(&sorted, &sought, direction, collation, 0),
            numbers(cells(&sought).into_iter().map(passed)),
        );
    });
}

#[test]
fn lists_of_lists_sort_by_their_beginnings_and_then_the_rest() {
    trials(6, |random, kind, _| {
        let (stem, count) = (array(random, kind, &[12]), pick(random, &LENGTHS[..19]));
        let word = |_| {
            let length = random.usize(..12);
            stored(kind, &[length], |index| stem.get(index + usize::from(random.u8(..9) == 0)))
                .into()
        };
        let words = stored(Kind::Boxed, &[count], word);
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|one, other| {
            structure::compare(&words.get(*one), &words.get(*other), Collation::Lexical).unwrap()
        });
        check(structure::grade(&words, SortOrder::Up, Collation::Lexical, 0), numbers(order));
    });
}

#[test]
fn find_marks_each_start() {
    trials(15, |random, kind, profile| {
        let (length, size) = (pick(random, &LENGTHS), random.usize(..9));
        let letters = array(random, kind, &[2]);
        let mut text =
            |length| stored(kind, &[length], |_| letters.get(usize::from(random.u8(..5) == 0)));
        let (pattern, list) = (text(size), text(length));
        let starts = |place: usize| {
            (0..size).all(|offset| same(&pattern.get(offset), &list.get(place + offset)))
        };
        check(
            structure::find(&pattern, &list, profile),
            numbers((0..(length + 1).saturating_sub(size)).map(starts)),
        );
    });
}

#[test]
fn tolerance_finds_the_first_near_number() {
    let mut profile = profile(Fills::Prototype);
    profile.numbers.tolerance = 1e-14;
    let near =
        |index: usize| Value::from((index % 20) as f64 * 0.1 * (1.0 + (index % 3) as f64 * 1e-15));
    for list in
        [numbers((0..60).map(near)), numbers((0..60).map(|index| Value::list([near(index)])))]
    {
        check(
            structure::index_of(&list, &list, 0, None, &profile),
            numbers((0..60_usize).map(|index| index % 20)),
        );
        check(structure::mark_firsts(&list, &profile), numbers((0..60).map(|index| index < 20)));
    }
}

#[test]
fn nan_matches_nothing_and_sorts_last() {
    let (profile, list) =
        (profile(Fills::Recorded), numbers([f64::NAN, 0.0, -0.0, f64::NAN, f64::INFINITY]));
    check(structure::classify(&list, &profile), numbers([0_i64, 1, 1, 2, 3]));
    check(
        structure::grade(&list, SortOrder::Up, Collation::Lexical, 0),
        numbers([1_i64, 2, 4, 0, 3]),
    );
}
