//! Elements that are those of another array, perhaps with a few changed.
//!
//! A window makes `1↓x` and `⥊x` take constant time. It covers at least half of its owner, so it
//! keeps little memory alive, and whatever it later makes someone copy is about what it saved.
//!
//! Patches do the same for changing one element of a large array that something else still holds,
//! as a caller's variable does. Single elements are read through them. The copy that they put off
//! is made once a kernel wants a slice, or they have cost as much as it would.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use super::patches::Patches;
use super::{Element, Store};
use crate::array::{Array, Data, Kind, Value};

const LEAST_WINDOW_BYTES: usize = 512;
const LEAST_PATCHED_BYTES: usize = 32 << 10;
/// What writing a patch costs, and reading through the patches, in bytes copied.
const WRITE_COST: usize = 1024;
const READ_COST: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Window {
    /// Its store is its own.
    owner: Array,
    range: Range<usize>,
    patched: Option<Box<Patched>>,
}

#[derive(Clone, Debug)]
struct Patched {
    /// Each fits the owner's kind.
    patches: Patches,
    /// What may yet be spent on the patches before a copy is cheaper.
    allowance: Cell<usize>,
    copy: OnceCell<Data>,
}

macro_rules! windows {
    ($($kind:ident),*) => {
        impl Data {
            #[inline]
            fn window(&self) -> Option<&Window> {
                match self {
                    $(Data::$kind(Store::Window(window)))|* => Some(window),
                    _ => None,
                }
            }

            /// Replaces data that owns no memory.
            #[inline]
            pub(in crate::array) fn put_window(&mut self, window: Box<Window>) {
                match window.owner.data() {
                    $(Data::$kind(_) => self.put(Data::$kind(Store::Window(window))),)*
                    Data::Bits(_) => unreachable!("bits have no windows"),
                }
            }
        }
    };
}

windows!(I8, I16, I32, I64, F64, C8, C32, Boxed);

impl Data {
    /// The array whose elements these are, if they are a window.
    #[inline]
    pub fn owner(&self) -> Option<&Array> {
        self.window().map(|window| &window.owner)
    }
}

impl Array {
    /// Some of the elements without a copy, if they are enough to be worth it.
    #[inline(always)]
    pub(in crate::array) fn window(&self, range: Range<usize>) -> Option<Box<Window>> {
        (range.len() * size_of::<Value>() >= LEAST_WINDOW_BYTES).then(|| self.long_window(range))?
    }

    fn long_window(&self, range: Range<usize>) -> Option<Box<Window>> {
        let (owner, start) = match self.data().window() {
            None => (self, 0),
            Some(Window { owner, range, patched: None }) => (owner, range.start),
            Some(_) => return None,
        };
        let is_long = range.len() * self.kind().width() >= LEAST_WINDOW_BYTES;
        (is_long && self.kind() != Kind::Bits && range.len() >= owner.len() / 2).then(|| {
            let range = start + range.start..start + range.end;
            Box::new(Window { owner: owner.clone(), range, patched: None })
        })
    }

    fn as_window(&self) -> Window {
        match self.data().window() {
            Some(Window { owner, range, patched }) => {
                let without_copy = |old: &Patched| Patched {
                    patches: old.patches.clone(),
                    allowance: old.allowance.clone(),
                    copy: OnceCell::new(),
                };
                let patched = patched.as_deref().map(without_copy).map(Box::new);
                Window { owner: owner.clone(), range: range.clone(), patched }
            }
            None => Window { owner: self.clone(), range: 0..self.len(), patched: None },
        }
    }

    /// This array with one element changed, if that is better done by a patch than by a copy.
    pub(in crate::array) fn patched(&self, position: usize, element: &Value) -> Option<Array> {
        let (kind, bytes) = (self.kind(), self.len() * self.kind().width());
        let is_held = self.references() > 1
            || self.data().owner().is_some_and(|owner| owner.references() > 1);
        let fits = kind != Kind::Bits && kind.join(Kind::of(element)) == kind;
        if bytes < LEAST_PATCHED_BYTES || !is_held || !fits {
            return None;
        }
        let mut window = self.as_window();
        let patched = window.patched.get_or_insert_with(|| {
            let (patches, copy) = Default::default();
            Box::new(Patched { patches, allowance: bytes.into(), copy })
        });
        patched.allowance.set(patched.allowance.get().checked_sub(WRITE_COST)?);
        patched.patches.insert(position, element.clone());
        Some(self.header().written(|data| data.put_window(Box::new(window))))
    }
}

impl Window {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.range.end - self.range.start
    }

    #[inline(never)]
    pub(super) fn items<T: Element>(&self) -> &[T] {
        match &self.patched {
            None => &T::store_in(self.owner.data())[self.range.clone()],
            Some(patched) => T::store_in(self.copy(patched)),
        }
    }

    fn copy<'a>(&self, patched: &'a Patched) -> &'a Data {
        patched.copy.get_or_init(|| {
            let mut data = self.owner.data().slice(self.range.clone());
            patched.patches.for_each(&mut |position, element| data.set(position, element.clone()));
            patched.allowance.set(0);
            data
        })
    }

    #[cold]
    #[inline(never)]
    pub(in crate::array) fn element(&self, index: usize) -> Value {
        assert!(index < self.len());
        if let Some(patched) = &self.patched {
            match patched.allowance.get().checked_sub(READ_COST) {
                Some(rest) => patched.allowance.set(rest),
                None => return self.copy(patched).get(index),
            }
            if let Some(element) = patched.patches.get(index) {
                return element.clone();
            }
        }
        self.owner.get(self.range.start + index)
    }

    pub(super) fn into_vec<T: Element>(mut self) -> Vec<T> {
        let taken = |data: &mut Data| std::mem::take(T::store_in_mut(data)).into_vec();
        let patched = self.patched.take();
        if let Some(mut patched) = patched {
            if self.owner.references() > 1 {
                self.copy(&patched);
            }
            if let Some(copy) = patched.copy.get_mut() {
                return taken(copy);
            }
            let (data, start) = (self.owner.data_mut(), self.range.start);
            patched.patches.for_each(&mut |at, element| data.set(start + at, element.clone()));
        }
        if self.owner.references() > 1 {
            return self.items().to_vec();
        }
        let mut items = taken(self.owner.data_mut());
        items.truncate(self.range.end);
        items.drain(..self.range.start);
        items
    }

    /// The only window on the end of its owner grows with it, so that a queue never moves its
    /// elements one by one.
    pub(super) fn can_grow(&self) -> bool {
        self.owner.references() == 1 && self.range.end == self.owner.len() && self.patched.is_none()
    }

    pub(super) fn grow<T: Element>(&mut self, append: impl FnOnce(&mut Vec<T>)) {
        self.range.end = self.owner.change_list(|data| append(T::store_in_mut(data).to_mut()));
    }
}
