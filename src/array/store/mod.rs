//! The elements of one type: a vector, a few that lie in the array's own block, or a window on
//! those of another array.

mod element;
mod patches;
#[cfg(test)]
mod tests;
mod window;

use std::ops::{Deref, DerefMut, Range};

pub(crate) use element::Element;
pub(super) use window::Window;

/// Reading is through a slice. Writing to a window first gives it elements of its own.
#[derive(Clone, Debug)]
pub(crate) enum Store<T: Element> {
    Own(Vec<T>),
    /// Programs keep a great many pairs and short strings, and each is then one allocation.
    Inline(T::Lanes),
    Window(Box<Window>),
}

impl<T: Element> Store<T> {
    #[inline(always)]
    pub fn with_capacity(capacity: usize) -> Store<T> {
        match T::lanes(0) {
            Some(lanes) if capacity <= T::INLINE => Store::Inline(lanes),
            _ => Store::Own(Vec::with_capacity(capacity)),
        }
    }

    /// A copy of some of the elements.
    #[inline(always)]
    pub fn part(&self, range: Range<usize>) -> Store<T> {
        let (items, length) = (&self[range.start..], range.end - range.start);
        let Some(mut lanes) = T::lanes(length) else {
            return Store::Own(items[..length].to_vec());
        };
        // A copy of a fixed length needs no call.
        match (self, items.get(..T::INLINE)) {
            (_, Some(enough)) => T::slots_mut(&mut lanes).clone_from_slice(enough),
            (Store::Inline(own), _) if range.start == 0 => {
                lanes = *own;
                T::set_length(&mut lanes, length);
            }
            _ => copy_few(&mut T::slots_mut(&mut lanes)[..length], &items[..length]),
        }
        Store::Inline(lanes)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Store::Own(items) => items.len(),
            Store::Inline(lanes) => T::length(lanes),
            Store::Window(window) => window.len(),
        }
    }

    pub fn capacity(&self) -> usize {
        if let Store::Own(items) = self { items.capacity() } else { self.len() }
    }

    #[inline(always)]
    pub fn is_inline(&self) -> bool {
        matches!(self, Store::Inline(_))
    }

    /// Frees the memory of a store that will not be used or dropped again.
    #[inline(always)]
    pub(super) fn free(&mut self) {
        #[inline(never)]
        fn free_window<T: Element>(store: &mut Store<T>) {
            *store = Store::default();
        }
        match self {
            Store::Inline(_) => {}
            Store::Own(items) => drop(std::mem::take(items)),
            Store::Window(_) => free_window(self),
        }
    }

    /// The elements, unless they are a window.
    #[inline(always)]
    pub fn own(&self) -> Result<&[T], &Window> {
        match self {
            Store::Own(items) => Ok(items),
            Store::Inline(lanes) => Ok(&T::slots(lanes)[..T::length(lanes)]),
            Store::Window(window) => Err(window),
        }
    }

    #[inline(always)]
    pub fn own_mut(&mut self) -> Option<&mut [T]> {
        match self {
            Store::Own(items) => Some(items),
            Store::Inline(lanes) => {
                let length = T::length(lanes);
                Some(&mut T::slots_mut(lanes)[..length])
            }
            Store::Window(_) => None,
        }
    }

    /// The elements in a vector, into which they are first moved if they are elsewhere.
    #[inline(always)]
    pub fn to_mut(&mut self) -> &mut Vec<T> {
        #[cold]
        #[inline(never)]
        fn spill<T: Element>(store: &mut Store<T>) -> &mut Vec<T> {
            *store = Store::Own(std::mem::take(store).into_vec());
            store.to_mut()
        }
        match self {
            Store::Own(items) => items,
            other => spill(other),
        }
    }

    #[inline]
    pub fn into_vec(self) -> Vec<T> {
        match self {
            Store::Own(items) => items,
            Store::Inline(lanes) => {
                let mut items = Vec::with_capacity(2 * (T::INLINE + 1));
                items.extend_from_slice(&T::slots(&lanes)[..T::length(&lanes)]);
                items
            }
            Store::Window(window) => window.into_vec(),
        }
    }

    /// Lengthens inline elements by `count`, if there is room, and gives the new slots.
    #[inline(always)]
    pub fn inline_room(&mut self, count: usize) -> Option<&mut [T]> {
        let Store::Inline(lanes) = self else { return None };
        let length = Some(T::length(lanes)).filter(|length| count <= T::INLINE - length)?;
        T::set_length(lanes, length + count);
        Some(&mut T::slots_mut(lanes)[length..length + count])
    }

    /// Appends an item if there is room, which keeps a call out of the caller.
    #[inline(always)]
    pub fn push_in_room(&mut self, item: T) -> bool {
        match self {
            Store::Own(items) if items.len() < items.capacity() => items.push(item),
            _ => match self.inline_room(1) {
                Some(slots) => slots[0] = item,
                None => return false,
            },
        }
        true
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        match self.inline_room(1) {
            Some(slots) => slots[0] = item,
            None => self.grow(|items| items.push(item)),
        }
    }

    #[inline]
    pub fn extend_from_slice(&mut self, added: &[T]) {
        if let Store::Own(items) = self
            && added.len() > 2
        {
            return items.extend_from_slice(added);
        }
        match self.inline_room(added.len()) {
            Some(slots) => copy_few(slots, added),
            None => self.grow(|items| match added {
                [one, other] => items.extend([one.clone(), other.clone()]),
                _ => items.extend_from_slice(added),
            }),
        }
    }

    #[inline(always)]
    pub fn extend(&mut self, added: impl ExactSizeIterator<Item = T>) {
        match self.inline_room(added.len()) {
            Some(slots) => slots.iter_mut().zip(added).for_each(|(slot, item)| *slot = item),
            None => self.to_mut().extend(added),
        }
    }

    /// Keeps only the elements in `range`.
    pub fn keep(&mut self, range: Range<usize>) {
        if self.is_inline() {
            return *self = self.part(range);
        }
        let items = self.to_mut();
        items.truncate(range.end);
        if range.start > 0 {
            items.drain(..range.start);
        }
    }

    /// Lets `append` add to the end of a vector that ends with these elements.
    #[inline(always)]
    pub fn grow(&mut self, append: impl FnOnce(&mut Vec<T>)) {
        match self {
            Store::Window(window) if window.can_grow() => window.grow(append),
            _ => append(self.to_mut()),
        }
    }
}

/// Copies fewer than 16 items as two overlapping runs of a fixed length, which needs no call.
#[inline(always)]
fn copy_few<T: Element>(to: &mut [T], from: &[T]) {
    #[inline(always)]
    fn ends<T: Clone, const RUN: usize>(to: &mut [T], from: &[T]) {
        let last = from.len() - RUN;
        to[..RUN].clone_from_slice(&from[..RUN]);
        to[last..][..RUN].clone_from_slice(&from[last..][..RUN]);
    }
    let to = &mut to[..from.len()];
    match from.len() {
        8.. if T::INLINE >= 8 => ends::<T, 8>(to, from),
        4.. if T::INLINE >= 4 => ends::<T, 4>(to, from),
        2.. if T::INLINE >= 2 => ends::<T, 2>(to, from),
        1.. => to[0] = from[0].clone(),
        0 => {}
    }
}

impl<T: Element> Deref for Store<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.own().unwrap_or_else(Window::items)
    }
}

impl<T: Element> DerefMut for Store<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        if let Store::Window(_) = self {
            self.to_mut();
        }
        self.own_mut().unwrap_or_default()
    }
}

impl<T: Element> Default for Store<T> {
    #[inline(always)]
    fn default() -> Store<T> {
        Store::with_capacity(0)
    }
}

impl<T: Element> From<Vec<T>> for Store<T> {
    #[inline(always)]
    fn from(items: Vec<T>) -> Store<T> {
        #[inline(never)]
        fn inlined<T: Element>(items: Vec<T>) -> Store<T> {
            let mut store = Store::default();
            store.extend_from_slice(&items);
            store
        }
        if (1..=T::INLINE).contains(&items.len()) { inlined(items) } else { Store::Own(items) }
    }
}

impl<T: Element> FromIterator<T> for Store<T> {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Store<T> {
        let items = items.into_iter();
        let Some(mut lanes) = items.size_hint().1.and_then(T::lanes) else {
            return Store::Own(Vec::from_iter(items));
        };
        let mut length = 0;
        for (slot, item) in T::slots_mut(&mut lanes).iter_mut().zip(items) {
            (*slot, length) = (item, length + 1);
        }
        T::set_length(&mut lanes, length);
        Store::Inline(lanes)
    }
}

impl<'a, T: Element> IntoIterator for &'a Store<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
