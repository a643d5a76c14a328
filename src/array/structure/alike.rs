//! Remembers which shared arrays a walk over two values has found alike. Without that, values that
//! double at each level by sharing their parts would take exponential time.

use foldhash::HashSet;

use crate::array::{Array, deeper};

/// Most walks end before this many arrays, and so never pay for a table.
const UNRECORDED: usize = 256;

#[derive(Default)]
pub(super) struct Alike {
    visits: usize,
    pairs: Option<HashSet<(usize, usize)>>,
}

impl Alike {
    /// Whether `test` holds of two arrays, which must outlive the walk.
    pub fn check(
        &mut self,
        one: &Array,
        other: &Array,
        test: impl FnOnce(&mut Alike) -> bool,
    ) -> bool {
        self.visits += 1;
        if self.visits < UNRECORDED || !(one.is_shared() || other.is_shared()) {
            return deeper(|| test(self));
        }
        let pair = (one.identity(), other.identity());
        self.pairs.as_ref().is_some_and(|pairs| pairs.contains(&pair))
            || deeper(|| test(self)) && self.pairs.get_or_insert_default().insert(pair)
    }
}
