//! A priority queue for the pairs of a row, which is mostly a sorted stack.
//!
//! A new pair is most often the next to bind, or else is much weaker, and can wait unsorted until
//! its turn. Each key is sorted or put in a heap a bounded number of times on average, so a row
//! takes O(n log n).

use std::collections::BinaryHeap;

/// How far down the stack a new key may be put.
const REACH: usize = 4;
/// From this many keys, dealing them by strength repays its table.
const LONG: usize = 1024;

#[derive(Default)]
pub(super) struct Queue {
    sorted: Vec<u64>,
    /// Those that belonged too far down, and the greatest of them, or 0.
    waiting: Vec<u64>,
    greatest_waiting: u64,
    /// Those whose turn came when they were too few to repay another sort.
    heap: BinaryHeap<u64>,
}

impl Queue {
    /// Fills an empty queue. No key is 0.
    #[inline]
    pub fn fill(&mut self, keys: impl Iterator<Item = u64>) {
        self.sorted.reserve(keys.size_hint().1.unwrap_or(0));
        keys.for_each(|key| self.sorted.push(key));
        if self.sorted.len() < LONG {
            self.sorted.sort_unstable();
        } else {
            self.sort_by_halves();
        }
    }

    /// A key's high half is a strength, and the keys of one strength come already in order or in
    /// reverse, which a sort notices.
    #[inline(never)]
    fn sort_by_halves(&mut self) {
        let high = |key: u64| (key >> 32) as usize;
        let mut ends = vec![0; self.sorted.iter().max().map_or(0, |key| high(*key) + 1)];
        self.sorted.iter().for_each(|key| ends[high(*key)] += 1);
        ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
        let mut dealt = vec![0; self.sorted.len()];
        for &key in &self.sorted {
            dealt[ends[high(key)]] = key;
            ends[high(key)] += 1;
        }
        ends.iter().fold(0, |start, &end| {
            dealt[start..end].sort_unstable();
            end
        });
        self.sorted.copy_from_slice(&dealt);
    }

    #[inline]
    pub fn push(&mut self, key: u64) {
        let mut place = self.sorted.len();
        if self.sorted.get(place.wrapping_sub(REACH + 1)).is_some_and(|deep| *deep > key) {
            self.greatest_waiting = self.greatest_waiting.max(key);
            return self.waiting.push(key);
        }
        self.sorted.push(key);
        while place > 0 && self.sorted[place - 1] > key {
            self.sorted.swap(place - 1, place);
            place -= 1;
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<u64> {
        if self.greatest_waiting > self.sorted.last().copied().unwrap_or(0) {
            self.admit_waiting();
        }
        if self.heap.peek() > self.sorted.last() { self.heap.pop() } else { self.sorted.pop() }
    }

    #[inline(never)]
    fn admit_waiting(&mut self) {
        self.greatest_waiting = 0;
        if self.waiting.len() < self.sorted.len() / 16 {
            return self.heap.extend(self.waiting.drain(..));
        }
        self.sorted.append(&mut self.waiting);
        self.sorted.sort();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_queue_agrees_with_a_heap() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in [0, 3, 40, 2000] {
            let mut model: BinaryHeap<u64> =
                (0..length).map(|_| (random.u64(..4) << 32) + random.u64(1..500)).collect();
            let mut queue = Queue::default();
            queue.fill(model.iter().copied());
            while let Some(greatest) = model.pop() {
                assert_eq!(queue.pop(), Some(greatest));
                if random.u8(..4) > 0 {
                    let key =
                        random.u64(1..greatest % 512 + 3) + (random.u64(..=greatest >> 32) << 32);
                    model.push(key);
                    queue.push(key);
                }
            }
            assert_eq!(queue.pop(), None);
        }
    }
}
