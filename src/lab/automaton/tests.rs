//! The automata against the real reducer.

use super::*;
use crate::lab::grammar::{Skeleton, shape, unspelled};
use crate::reduce::{TokenClass, reduce_fragment};

/// A table of a few categories, with bonds between most of them at a few strengths.
pub(in crate::lab) fn dense_table(random: &mut fastrand::Rng, most: usize) -> String {
    let names = &["A", "B", "C", "D"][..random.usize(2..=most)];
    let mut sections = vec![String::new(); random.usize(1..=5)];
    for (left, right) in names.iter().flat_map(|left| names.iter().map(move |right| (left, right)))
    {
        let (section, result) = (random.usize(..sections.len() + 2), random.usize(..names.len()));
        if let Some(section) = sections.get_mut(section) {
            *section += &format!("{left}:{right}→{} ", names[result]);
        }
    }
    let mut text: String =
        names.iter().map(|name| format!("{name} {}\n", name.to_lowercase())).collect();
    for section in sections.iter().filter(|section| !section.is_empty()) {
        text += &format!("\n{}{section}\n", if random.u8(..3) == 0 { "@right\n" } else { "" });
    }
    text
}

impl Automaton {
    fn join(&self, left: State, right: State) -> Option<State> {
        let place = self.joins.binary_search_by_key(&[left, right], |join| join.children);
        Some(self.joins[place.ok()?].parent)
    }
}

/// Every tree over the row that has a state.
fn trees(automaton: &Automaton, row: &[Category]) -> Vec<(State, Skeleton)> {
    let leaf = |&category| automaton.leaf(category).map(|leaf| (leaf, vec![0]));
    // By width, and then by start.
    let mut chart: Vec<Vec<Vec<_>>> = vec![row.iter().map(|c| Vec::from_iter(leaf(c))).collect()];
    for width in 2..=row.len() {
        let mut cells = vec![Vec::new(); row.len() - width + 1];
        for (start, cell) in cells.iter_mut().enumerate() {
            for split in 1..width {
                for (left, first) in &chart[split - 1][start] {
                    for (right, second) in &chart[width - split - 1][start + split] {
                        let shape = || [&first[..], &second[..], &[2]].concat();
                        cell.extend(automaton.join(*left, *right).map(|state| (state, shape())));
                    }
                }
            }
        }
        chart.push(cells);
    }
    chart.swap_remove(row.len() - 1).swap_remove(0)
}

#[test]
fn an_automaton_has_exactly_the_trees_that_the_reducer_builds() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut built = 0;
    for _ in 0..40 {
        let text = dense_table(&mut random, 4);
        let table = Table::from_text(&text);
        for order in [Order::Scan, Order::Strongest] {
            let automaton = Automaton::new(&table, order).unwrap();
            for _ in 0..40 {
                let row: Vec<Category> = (0..random.usize(2..10))
                    .filter_map(|_| random.choice(table.categories()))
                    .collect();
                let classes: Vec<_> = row.iter().copied().map(TokenClass::Item).collect();
                let real = reduce_fragment(&table, &unspelled(&classes), order).ok();
                let real = real.map(|tree| (tree[tree.root()].category, shape(&tree)));
                let found = trees(&automaton, &row).into_iter();
                let found: Vec<_> =
                    found.map(|(state, shape)| (automaton.category(state), shape)).collect();
                built += found.len();
                assert_eq!(found, Vec::from_iter(real), "{order:?} {row:?}\n{text}");
            }
        }
    }
    assert!(built > 500);
}
