//! Windows: no sequence of cuts and changes may show that two arrays share their elements.

use super::*;
use crate::array::structure;

#[test]
fn lists_that_share_elements_change_independently() {
    let windows = std::cell::Cell::new(0);
    trials(6, |random, kind, profile| {
        let length = pick(random, &[40, 520, 700]);
        let start = array(random, kind, &[length]);
        let mut lists = vec![(start.iter().collect::<Vec<Value>>(), start)];
        for _ in 0..40 {
            // Half the time, what is changed is also still held.
            let index = random.usize(..lists.len());
            let (mut model, mut list) =
                if random.bool() { lists[index].clone() } else { lists.swap_remove(index) };
            let count = pick(random, &[1, 1, 3, 9, model.len() / 2]).min(model.len());
            let other_kind = pick(random, &[kind, kind, kind, Kind::I32]);
            let new = element(random, other_kind);
            match random.u8(..7) {
                0 | 1 => {
                    model.drain(..count);
                    list = structure::drop(list, &[count as i64], profile).unwrap();
                }
                2 => {
                    model.truncate(model.len() - count);
                    list = structure::take(list, &[model.len() as i64], profile).unwrap();
                }
                3 => list = list.with_shape([1, model.len()]).clone().with_shape([model.len()]),
                4 if count < model.len() => {
                    model[count] = new.clone();
                    structure::amend_element(&mut list, count, new).unwrap();
                }
                _ => {
                    model.push(new.clone());
                    structure::append(&mut list, Array::unit(new), 0, profile).unwrap();
                }
            }
            if let Some(owner) = list.data().owner() {
                assert!(list.len() >= owner.len() / 2);
                windows.set(windows.get() + 1);
            }
            lists.push((model, list));
        }
        for (model, list) in lists {
            check(Ok(list), Array::list(Data::Boxed(model.into())));
        }
    });
    assert!(windows.get() > 300, "only {} lists were windows", windows.get());
}

#[test]
fn a_queue_keeps_its_owner() {
    let profile = profile(Fills::Simple);
    let mut queue = structure::drop(numbers(0..1000_i64), &[1], &profile).unwrap();
    let owner = queue.data().owner().unwrap().identity();
    for next in 1000..1400_i64 {
        structure::append(&mut queue, Array::unit(next.into()), 0, &profile).unwrap();
        structure::shorten(&mut queue, 1, &profile).unwrap();
        assert_eq!(queue.data().owner().map(Array::identity), Some(owner));
    }
    check(Ok(queue), numbers(401..1400_i64));
}
