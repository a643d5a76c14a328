//! Which marks face each other across a bond, and the shortest expressions in which they do.

use std::rc::Rc;

use super::context::TreeContext;
use super::survey::{HeldStay, SampleId, Survey};
use crate::lab::alphabet::SymbolId;
use crate::lab::automaton::{BitSet, Facing, Interner, LEFT, Outline, RIGHT, Size};

/// A mark at the right edge of some tree, and one at the left edge of a tree that can be joined to
/// it.
#[derive(Clone, Copy)]
pub(in crate::lab) struct Meeting {
    pub marks: [HeldStay; 2],
    numbers: [usize; 2],
}

impl<const N: usize> Survey<'_, N> {
    /// The wanted meetings, at bonds that the first `joiners` readers make.
    pub fn meetings(&self, joiners: usize, is_wanted: impl Fn(Facing) -> bool) -> Vec<Meeting> {
        // Whether two samples join depends only on the edges that meet, which are far fewer.
        let edges = |edge: usize| {
            let (mut kinds, mut firsts) = (Interner::default(), Vec::new());
            let mut kind = |&id: &SampleId| {
                let outlines = self.samples[id].outlines;
                let edges: Vec<u32> =
                    outlines[..joiners].iter().map(|own| own.edges[edge]).collect();
                let kind = kinds.number(edges);
                firsts.extend((kind == firsts.len()).then_some(outlines));
                kind
            };
            let of_marks: Vec<BitSet> = self.marked[edge]
                .iter()
                .map(|samples| samples.iter().map(&mut kind).collect())
                .collect();
            (of_marks, firsts)
        };
        let ((of_rights, rights), (of_lefts, lefts)) = (edges(RIGHT), edges(LEFT));
        let fit = |before: &[Outline; N], after: &[Outline; N]| {
            (0..joiners).all(|reader| {
                self.readers[reader].stepper.borrow_mut().can_join(before[reader], after[reader])
            })
        };
        let fitting: Vec<BitSet> = (rights.iter())
            .map(|before| (0..lefts.len()).filter(|&after| fit(before, &lefts[after])).collect())
            .collect();

        let mut meetings = Vec::new();
        for (first, kinds) in of_rights.iter().enumerate() {
            let mut faced = BitSet::default();
            kinds.members().for_each(|kind| _ = faced.add_all(&fitting[kind]));
            let before = self.marks[RIGHT].values[first];
            for (second, kinds) in of_lefts.iter().enumerate() {
                let after = self.marks[LEFT].values[second];
                if is_wanted(Facing([before.stay, after.stay])) && faced.meets(kinds) {
                    meetings.push(Meeting { marks: [before, after], numbers: [first, second] });
                }
            }
        }
        meetings
    }

    /// A shortest expression with a meeting that all the readers accept, if there is one.
    pub fn witness(&self, meeting: Meeting) -> Option<Vec<SymbolId>> {
        let (core, context) =
            self.shortest(meeting, |left, right| self.context(self.join(left, right)?))?;
        Some(context.around(&core))
    }

    /// The two subtrees of a meeting, and their context, that are the shortest together.
    pub(super) fn shortest(
        &self,
        meeting: Meeting,
        context: impl Fn([Outline; N], [Outline; N]) -> Option<Rc<TreeContext>>,
    ) -> Option<(Vec<SymbolId>, Rc<TreeContext>)> {
        let [first, second] = meeting.numbers;
        let (mut to_beat, mut best) = (self.scale.most.saturating_add(1), None);
        for &left in &self.marked[RIGHT][first] {
            for &right in &self.marked[LEFT][second] {
                let size: Size = self.samples[left].size + self.samples[right].size;
                if size >= to_beat {
                    break;
                }
                let context = context(self.samples[left].outlines, self.samples[right].outlines);
                if let Some(context) = context.filter(|context| size + context.size < to_beat) {
                    (to_beat, best) = (size + context.size, Some(([left, right], context)));
                }
            }
        }
        best.map(|(pair, context)| (pair.map(|id| self.symbols(id)).concat(), context))
    }
}
