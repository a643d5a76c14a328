//! Sets of small numbers, a bit for each.

/// It grows as needed. Sets that are compared for equality must be made with one capacity.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::lab) struct BitSet(Vec<u64>);

impl BitSet {
    pub fn new(capacity: usize) -> BitSet {
        BitSet(vec![0; capacity.div_ceil(64)])
    }

    pub fn insert(&mut self, member: usize) {
        self.0.resize(self.0.len().max(member / 64 + 1), 0);
        self.0[member / 64] |= 1 << (member % 64);
    }

    pub fn contains(&self, member: usize) -> bool {
        self.0.get(member / 64).is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    pub fn with(mut self, member: usize) -> BitSet {
        self.insert(member);
        self
    }

    /// Adds the members of another set, and says whether any was new.
    pub fn add_all(&mut self, other: &BitSet) -> bool {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        let mut new = 0;
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            new |= other & !*own;
            *own |= other;
        }
        new != 0
    }

    pub fn keep_only(&mut self, other: &BitSet) {
        self.0.truncate(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own &= other);
    }

    pub fn meets(&self, other: &BitSet) -> bool {
        self.0.iter().zip(&other.0).any(|(own, other)| own & other != 0)
    }

    pub fn is_within(&self, other: &BitSet) -> bool {
        let others = other.0.iter().chain(std::iter::repeat(&0));
        self.0.iter().zip(others).all(|(own, other)| own & !other == 0)
    }

    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let nonzero = |word: u64| (word != 0).then_some(word);
            std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
                .map(move |word| 64 * index + word.trailing_zeros() as usize)
        })
    }
}

impl FromIterator<usize> for BitSet {
    fn from_iter<Members: IntoIterator<Item = usize>>(members: Members) -> BitSet {
        members.into_iter().fold(BitSet::default(), BitSet::with)
    }
}

/// Adds each set to those that it flows into, given as `[from, to]`, until none grows.
pub(super) fn spread(sets: &mut [BitSet], mut flows: Vec<[usize; 2]>) {
    flows.retain(|[from, to]| from != to);
    flows.sort_unstable();
    flows.dedup();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for &[from, to] in &flows {
            let source = std::mem::take(&mut sets[from]);
            has_grown |= sets[to].add_all(&source);
            sets[from] = source;
        }
    }
}
