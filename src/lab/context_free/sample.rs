//! Random sentences of a given length.

use fastrand::Rng;

use super::{Letter, RightHandSide, Rules};

/// The longest sentence that can be drawn.
pub(in crate::lab) const LONGEST: usize = 20;

pub(in crate::lab) struct Sampler<'a> {
    rules: &'a Rules,
    /// For each nonterminal, a bit for each length that it derives.
    lengths: Vec<u64>,
}

impl<'a> Sampler<'a> {
    pub(in crate::lab) fn new(rules: &'a Rules) -> Self {
        let mut sampler = Sampler { rules, lengths: vec![0; rules.bodies.len()] };
        let as_unit = rules.uses().as_unit;
        for length in 1..=LONGEST {
            let derives = |head: &usize| {
                rules.bodies[*head]
                    .iter()
                    .any(|&body| sampler.splits(body, length).next().is_some())
            };
            let mut pending: Vec<usize> = (0..rules.bodies.len()).filter(derives).collect();
            while let Some(head) = pending.pop() {
                if !sampler.derives(head, length) {
                    sampler.lengths[head] |= 1 << length;
                    pending.extend(&as_unit[head]);
                }
            }
        }
        sampler
    }

    fn derives(&self, nonterminal: usize, length: usize) -> bool {
        self.lengths[nonterminal] >> length & 1 == 1
    }

    /// The lengths that the first symbol of a body may have, if the whole is to have this one.
    fn splits(&self, body: RightHandSide, length: usize) -> impl Iterator<Item = usize> {
        (1..=length).filter(move |&first| match body {
            RightHandSide::Letter(_) => length == 1,
            RightHandSide::Unit(only) => first == length && self.derives(only, length),
            RightHandSide::Pair(left, right) => {
                self.derives(left, first) && self.derives(right, length - first)
            }
        })
    }

    /// A sentence, if the grammar has one of this length. Each rule is as likely as any other that
    /// fits, so that rare constructions turn up.
    pub(in crate::lab) fn sample(&self, length: usize, random: &mut Rng) -> Option<Vec<Letter>> {
        /// Rules that lead round in a circle could otherwise take long to leave it.
        const MOST_STEPS: usize = 100_000;
        let (mut sentence, mut pending) = (Vec::new(), vec![(self.rules.start, length)]);
        for _ in 0..MOST_STEPS {
            let Some((head, length)) = pending.pop() else { return Some(sentence) };
            let fitting = self.rules.bodies[head]
                .iter()
                .filter(|&&body| self.splits(body, length).next().is_some());
            match *random.choice(fitting.collect::<Vec<_>>())? {
                RightHandSide::Letter(letter) => sentence.push(letter),
                RightHandSide::Unit(only) => pending.push((only, length)),
                body @ RightHandSide::Pair(left, right) => {
                    let first = random.choice(self.splits(body, length).collect::<Vec<_>>())?;
                    pending.extend([(right, length - first), (left, first)]);
                }
            }
        }
        None
    }
}
