//! The elements of one type: a vector of their own, or a window on those of another array.
//!
//! A window makes `1↓x` and `⥊x` take constant time. It covers at least half of its owner, so it
//! keeps little memory alive, and whatever it later makes someone copy is about what it saved.

use std::ops::{Deref, DerefMut, Range};

use super::{Array, Data, Value};

/// Reading is through a slice. Writing to a window first gives it elements of its own.
#[derive(Clone, Debug)]
pub(crate) enum Store<T> {
    Own(Vec<T>),
    Window(Box<Window>),
}

#[derive(Clone, Debug)]
pub(crate) struct Window {
    /// Its store is its own.
    owner: Array,
    range: Range<usize>,
}

/// A type that one kind of [`Data`] stores.
pub(crate) trait Element: Clone {
    fn store_in(data: &Data) -> &Store<Self>;
    fn store_in_mut(data: &mut Data) -> &mut Store<Self>;
}

macro_rules! elements {
    ($($kind:ident: $type:ty),*) => {
        $(impl Element for $type {
            fn store_in(data: &Data) -> &Store<Self> {
                let Data::$kind(store) = data else { unreachable!("the kind is known") };
                store
            }

            fn store_in_mut(data: &mut Data) -> &mut Store<Self> {
                let Data::$kind(store) = data else { unreachable!("the kind is known") };
                store
            }
        })*

        impl Data {
            /// The array whose elements these are, if they are a window.
            #[inline]
            pub fn owner(&self) -> Option<&Array> {
                self.window().map(|window| &window.owner)
            }

            #[inline]
            fn window(&self) -> Option<&Window> {
                match self {
                    $(Data::$kind(Store::Window(window)) => Some(window),)*
                    _ => None,
                }
            }

            fn of_window(window: Window) -> Option<Data> {
                match window.owner.data() {
                    $(Data::$kind(_) => Some(Data::$kind(Store::Window(Box::new(window)))),)*
                    Data::Bits(_) => None,
                }
            }
        }
    };
}

elements!(I8: i8, I16: i16, I32: i32, I64: i64, F64: f64, C8: u8, C32: u32, Boxed: Value);

impl Array {
    /// Some of the elements without a copy, if they are enough to be worth it.
    #[inline]
    pub fn window(&self, range: Range<usize>) -> Option<Data> {
        const LEAST_BYTES: usize = 512;
        if range.len() * size_of::<Value>() < LEAST_BYTES
            || range.len() * self.kind().width() < LEAST_BYTES
        {
            return None;
        }
        let (owner, start) =
            self.data().window().map_or((self, 0), |window| (&window.owner, window.range.start));
        if range.len() < owner.len() / 2 {
            return None;
        }
        let range = start + range.start..start + range.end;
        Data::of_window(Window { owner: owner.clone(), range })
    }
}

impl Window {
    #[cold]
    #[inline(never)]
    fn items<T: Element>(&self) -> &[T] {
        &T::store_in(self.owner.data())[self.range.clone()]
    }

    #[cold]
    #[inline(never)]
    fn detach<T: Element>(&mut self) -> Vec<T> {
        if self.owner.references() > 1 {
            return self.items().to_vec();
        }
        let mut items = std::mem::take(T::store_in_mut(self.owner.data_mut())).into_vec();
        items.truncate(self.range.end);
        items.drain(..self.range.start);
        items
    }
}

impl<T: Element> Store<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Store::Own(items) => items.len(),
            Store::Window(window) => window.range.end - window.range.start,
        }
    }

    pub fn capacity(&self) -> usize {
        if let Store::Own(items) = self { items.capacity() } else { self.len() }
    }

    #[inline(always)]
    pub fn to_mut(&mut self) -> &mut Vec<T> {
        #[cold]
        #[inline(never)]
        fn own<T: Element>(store: &mut Store<T>) -> &mut Vec<T> {
            if let Store::Window(window) = store {
                *store = Store::Own(window.detach());
            }
            store.to_mut()
        }
        match self {
            Store::Own(items) => items,
            window => own(window),
        }
    }

    #[inline]
    pub fn into_vec(self) -> Vec<T> {
        match self {
            Store::Own(items) => items,
            Store::Window(mut window) => window.detach(),
        }
    }

    /// Lets `append` add to the end of a vector that ends with these elements. The only window on
    /// the end of its owner grows with it, so that a queue never moves its elements one by one.
    #[inline(always)]
    pub fn grow(&mut self, append: impl FnOnce(&mut Vec<T>)) {
        if let Store::Window(window) = self
            && window.owner.references() == 1
            && window.range.end == window.owner.len()
        {
            let length = window.owner.change_list(|data| append(T::store_in_mut(data).to_mut()));
            window.range.end = length;
        } else {
            append(self.to_mut());
        }
    }
}

impl<T: Element> Deref for Store<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Store::Own(items) => items,
            Store::Window(window) => window.items(),
        }
    }
}

impl<T: Element> DerefMut for Store<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        self.to_mut()
    }
}

impl<T> Default for Store<T> {
    fn default() -> Store<T> {
        Store::Own(Vec::new())
    }
}

impl<T> From<Vec<T>> for Store<T> {
    #[inline(always)]
    fn from(items: Vec<T>) -> Store<T> {
        Store::Own(items)
    }
}

impl<T> FromIterator<T> for Store<T> {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Store<T> {
        Store::Own(Vec::from_iter(items))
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
