//! A recogniser for any grammar, ambiguous or not, that knows nothing of binding strengths.
//!
//! It is the Cocke-Younger-Kasami algorithm: each stretch of the sentence gets every nonterminal
//! that derives it, the short stretches first.

use std::ops::Range;

use super::{Letter, Nonterminal, Rules, Uses};

/// Each nonterminal of a derivation, with the letters that it covers.
pub(in crate::lab) type Derivation = Vec<(Nonterminal, Range<usize>)>;

struct ChartEntry {
    nonterminal: Nonterminal,
    /// Whether the derivation has a node that the caller objects to.
    is_flawed: bool,
    stretch: Range<usize>,
    /// The entries that it is made of.
    parts: [Option<usize>; 2],
}

/// Keeps its memory from one sentence to the next.
pub(in crate::lab) struct Chart {
    uses: Uses,
    start: Nonterminal,
    entries: Vec<ChartEntry>,
    /// For each stretch, the indices of its entries.
    cells: Vec<Range<usize>>,
    /// The sound and the flawed entry of each nonterminal, in the stretch on the right of a split.
    on_right: Vec<[Option<usize>; 2]>,
    /// Which of those the stretch that is being filled has so far.
    is_found: Vec<[bool; 2]>,
    /// How many rules it has tried, on all sentences so far.
    pub work: usize,
}

impl Chart {
    pub(in crate::lab) fn new(rules: &Rules) -> Chart {
        let count = rules.bodies.len();
        let (on_right, is_found) = (vec![[None; 2]; count], vec![[false; 2]; count]);
        Chart {
            uses: rules.uses(),
            start: rules.start,
            entries: Vec::new(),
            cells: Vec::new(),
            on_right,
            is_found,
            work: 0,
        }
    }

    /// A derivation of a sentence that has no flawed node, and one that has some, where they exist.
    pub(in crate::lab) fn parse(
        &mut self,
        sentence: &[Letter],
        is_flaw: impl Fn(Nonterminal, &Range<usize>) -> bool,
    ) -> [Option<Derivation>; 2] {
        let length = sentence.len();
        let place = |stretch: Range<usize>| stretch.start * (length + 1) + stretch.end;
        self.entries.clear();
        self.cells.clear();
        self.cells.resize((length + 1).pow(2), 0..0);
        for (width, start) in
            (1..=length).flat_map(|width| (0..=length - width).map(move |start| (width, start)))
        {
            let (stretch, first) = (start..start + width, self.entries.len());
            let Chart { uses, entries, cells, on_right, is_found, work, .. } = self;
            let mut add = |entries: &mut Vec<ChartEntry>,
                           nonterminal: Nonterminal,
                           parts: [Option<usize>; 2]| {
                let is_flawed = parts.iter().flatten().any(|&part| entries[part].is_flawed)
                    || is_flaw(nonterminal, &stretch);
                if !std::mem::replace(&mut is_found[nonterminal][usize::from(is_flawed)], true) {
                    entries.push(ChartEntry {
                        nonterminal,
                        is_flawed,
                        stretch: stretch.clone(),
                        parts,
                    });
                }
            };
            let heads = uses.of_letter.get(usize::from(sentence[start])).filter(|_| width == 1);
            heads.into_iter().flatten().for_each(|&head| add(entries, head, [None; 2]));
            for middle in start + 1..stretch.end {
                let (lefts, rights) = (
                    cells[place(start..middle)].clone(),
                    cells[place(middle..stretch.end)].clone(),
                );
                if lefts.is_empty() || rights.is_empty() {
                    continue;
                }
                rights.clone().for_each(|right| {
                    on_right[entries[right].nonterminal][usize::from(entries[right].is_flawed)] =
                        Some(right)
                });
                *work += rights.len();
                for left in lefts {
                    *work += 1 + uses.on_left[entries[left].nonterminal].len();
                    for &(second, head) in &uses.on_left[entries[left].nonterminal] {
                        for right in on_right[second].into_iter().flatten() {
                            add(entries, head, [Some(left), Some(right)]);
                        }
                    }
                }
                rights.for_each(|right| on_right[entries[right].nonterminal] = [None; 2]);
            }
            let mut next = first;
            while next < entries.len() {
                uses.as_unit[entries[next].nonterminal]
                    .iter()
                    .for_each(|&head| add(entries, head, [Some(next), None]));
                next += 1;
                *work += 1;
            }
            entries[first..].iter().for_each(|entry| is_found[entry.nonterminal] = [false; 2]);
            cells[place(stretch)] = first..entries.len();
        }
        [false, true].map(|is_flawed| {
            let is_root = |&entry: &usize| {
                self.entries[entry].nonterminal == self.start
                    && self.entries[entry].is_flawed == is_flawed
            };
            self.cells[place(0..length)].clone().find(is_root).map(|root| self.derivation(root))
        })
    }

    fn derivation(&self, root: usize) -> Derivation {
        let (mut derivation, mut pending) = (Vec::new(), vec![root]);
        while let Some(entry) = pending.pop().map(|index| &self.entries[index]) {
            derivation.push((entry.nonterminal, entry.stretch.clone()));
            pending.extend(entry.parts.into_iter().flatten());
        }
        derivation
    }
}
