//! The automaton of only those trees that an accepted expression can hold.

use super::{Automaton, Join, State, coarsest_classes};
use crate::table::Table;

impl Automaton {
    /// Drops the states that lead to no goal, and merges those that only they told apart.
    pub(crate) fn pruned(&self, table: &Table) -> Automaton {
        let is_useful = self.useful(table);
        let joins: Vec<Join> =
            self.joins.iter().copied().filter(|join| is_useful[join.parent.index()]).collect();
        let classes = coarsest_classes(self.categories.iter().copied(), &joins);
        let (mut renamed, mut categories) = (vec![None; classes.len()], Vec::new());
        for state in self.states().filter(|state| is_useful[state.index()]) {
            renamed[classes[state.index()].index()].get_or_insert_with(|| {
                categories.push(self.category(state));
                State::at(categories.len() - 1)
            });
        }
        let new = |state: State| {
            renamed[classes[state.index()].index()].filter(|_| is_useful[state.index()])
        };
        let join = |&Join { children: [left, right], parent }: &Join| {
            Some(Join { children: [new(left)?, new(right)?], parent: new(parent)? })
        };
        let mut joins: Vec<Join> = joins.iter().filter_map(join).collect();
        joins.sort_unstable();
        joins.dedup();
        Automaton {
            leaves: self.leaves.iter().map(|&leaf| new(leaf?)).collect(),
            categories,
            joins,
        }
    }

    fn useful(&self, table: &Table) -> Vec<bool> {
        let mut parts: Vec<Vec<State>> = vec![Vec::new(); self.categories.len()];
        self.joins.iter().for_each(|join| parts[join.parent.index()].extend(join.children));
        for state in self.states() {
            let enclosed = table.brackets().filter_map(|bracket| {
                self.leaf(table.enclose(bracket, Some(self.category(state)))?)
            });
            enclosed.for_each(|leaf| parts[leaf.index()].push(state));
        }
        let mut is_useful = vec![false; parts.len()];
        let mut pending: Vec<State> =
            self.states().filter(|&state| table.is_goal(self.category(state))).collect();
        while let Some(state) = pending.pop() {
            is_useful[state.index()] = true;
            pending.append(&mut parts[state.index()]);
        }
        is_useful
    }
}
