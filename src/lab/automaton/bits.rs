//! Sets of small numbers, a bit for each.

/// Sets that are combined must have been made with the same capacity.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Bits(Box<[u64]>);

impl Bits {
    pub fn new(capacity: usize) -> Bits {
        Bits(vec![0; capacity.div_ceil(64)].into())
    }

    pub fn insert(&mut self, member: usize) {
        self.0[member / 64] |= 1 << (member % 64);
    }

    pub fn with(mut self, member: usize) -> Bits {
        self.insert(member);
        self
    }

    /// Adds the members of another set, and says whether any was new.
    pub fn add_all(&mut self, other: &Bits) -> bool {
        let mut new = 0;
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            new |= other & !*own;
            *own |= other;
        }
        new != 0
    }

    pub fn keep_only(&mut self, other: &Bits) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own &= other);
    }

    pub fn meets(&self, other: &Bits) -> bool {
        self.0.iter().zip(&other.0).any(|(own, other)| own & other != 0)
    }

    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let nonzero = |word: u64| (word != 0).then_some(word);
            std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
                .map(move |word| 64 * index + word.trailing_zeros() as usize)
        })
    }
}

/// Adds each set to those that it flows into, given as `[from, to]`, until none grows.
pub(super) fn spread(sets: &mut [Bits], mut flows: Vec<[usize; 2]>) {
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
