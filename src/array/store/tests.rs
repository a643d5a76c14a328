//! Every form of store against a plain vector.

use crate::array::structure::amend_element;
use crate::array::{Array, Data, Header, Value};

fn integers(data: &Data) -> Vec<i64> {
    data.iter().map(|element| element.as_integer().unwrap()).collect()
}

#[test]
fn an_array_fills_one_cache_line() {
    assert_eq!(size_of::<Data>(), 32);
}

#[test]
fn short_data_grows_and_shrinks_across_the_inline_limit() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let (mut data, mut model) = (Data::default(), Vec::new());
        let bound = [2, 100, 30_000, 1 << 30, 1 << 40][random.usize(..5)];
        for _ in 0..30 {
            let (number, end) =
                (random.i64(..bound).rem_euclid(bound), random.usize(..=model.len()));
            let start = random.usize(..=end.min(3));
            match random.u8(..6) {
                0 => (data.push(number.into()), model.push(number)),
                1 => {
                    let count = random.usize(..20);
                    (data.extend_repeated(number.into(), count), model.extend(vec![number; count]))
                }
                2 => {
                    let source = data.clone();
                    (data.extend_from(&source, start..end), model.extend_from_within(start..end))
                }
                3 => (data.keep(start..end), model = model[start..end].to_vec()),
                4 => (data = data.slice(start..end), model = model[start..end].to_vec()),
                _ if end == 0 => continue,
                _ => (data.set(end - 1, number.into()), model[end - 1] = number),
            };
            assert_eq!(integers(&data), model);
        }
    }
}

#[test]
fn versions_of_a_large_array_share_it_and_keep_their_own_elements() {
    const LENGTH: usize = 9000;
    let mut random = fastrand::Rng::with_seed(2);
    let first = Array::list(Data::I32((0..LENGTH as i32).collect()));
    let mut versions = vec![(first, (0..LENGTH as i64).collect::<Vec<_>>())];
    let mut patched = 0;
    for _ in 0..600 {
        let chosen = versions.len() - 1 - random.usize(..versions.len().min(2));
        let (mut array, mut model) = match versions.len() > 1 && random.bool() {
            true => versions.remove(chosen),
            false => versions[chosen].clone(),
        };
        if random.u8(..40) == 0 {
            array = Header::list(model.len() - 1).part(&array, 1);
            model.remove(0);
        }
        let (position, number) = (random.usize(..40) * 64, random.i64(-9..9));
        amend_element(&mut array, position, Value::Int(number)).unwrap();
        model[position] = number;
        patched += usize::from(array.data().owner().is_some());
        let read = random.usize(..40) * 64;
        assert_eq!(array.get(read).as_integer(), Some(model[read]));
        if random.u8(..30) == 0 {
            assert_eq!(integers(&array.data().slice(0..model.len())), model);
        }
        versions.push((array, model));
        if versions.len() > 4 {
            let (array, model) = versions.remove(0);
            let mut data = array.into_data();
            data.push(Value::Int(7));
            assert!((0..40).all(|step| data.get(step * 64).as_integer() == Some(model[step * 64])));
        }
    }
    assert!(patched > 300, "{patched}");
}
