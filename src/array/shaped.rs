//! An array: a shape and its elements, shared until someone writes to it.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Data, Kind, Store, Value, release};

/// The length of each axis, outermost first.
pub(crate) type Shape = SmallVec<[usize; 2]>;

/// Like `Shape::from_slice`, without a loop or a call for the ranks that need no allocation.
#[inline(always)]
pub(crate) fn copy_shape(shape: &[usize]) -> Shape {
    match *shape {
        [] => Shape::new(),
        [length] => Shape::from_buf_and_len([length, 0], 1),
        [rows, columns] => Shape::from_buf([rows, columns]),
        _ => Shape::from_slice(shape),
    }
}

/// A reference-counted array, updated in place when it is unique.
#[derive(Clone, Debug)]
pub(crate) struct Array(Rc<Contents>);

/// With its counts this fills one cache line, since programs keep a great many short lists.
#[derive(Debug)]
struct Contents {
    data: Data,
    /// The only axis of a plain list, which is an array that has no `extra`.
    length: usize,
    extra: Option<Rc<Extra>>,
}

/// Arrays that are made alike share this.
#[derive(Clone, Debug)]
struct Extra {
    shape: Shape,
    fill: Option<Value>,
}

impl Drop for Contents {
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn release_elements(items: &mut Store<Value>, extra: Option<Rc<Extra>>) {
            release((Elements(std::mem::take(items)), extra));
        }
        if let Data::Boxed(items) = &mut self.data {
            release_elements(items, self.extra.take());
        }
    }
}

struct Elements(Store<Value>);

impl Drop for Elements {
    fn drop(&mut self) {
        while let Store::Own(elements) = &mut self.0
            && let Some(element) = elements.pop()
        {
            element.discard();
        }
    }
}

impl Contents {
    fn set_shape(&mut self, shape: &[usize]) {
        match (shape, &mut self.extra) {
            (_, Some(extra)) if shape.len() != 1 || extra.fill.is_some() => {
                Rc::make_mut(extra).shape = copy_shape(shape);
            }
            (&[length], _) => (self.length, self.extra) = (length, None),
            _ => self.extra = Some(Rc::new(Extra { shape: copy_shape(shape), fill: None })),
        }
    }

    fn set_fill(&mut self, fill: Option<Value>) {
        match &mut self.extra {
            Some(extra) => Rc::make_mut(extra).fill = fill,
            None => self.extra = Some(Rc::new(Extra { shape: copy_shape(&[self.length]), fill })),
        }
    }
}

impl Array {
    /// `data` must have as many elements as `shape` asks for.
    #[inline]
    pub fn new(shape: impl AsRef<[usize]>, data: Data) -> Array {
        #[inline(never)]
        fn extra(shape: &[usize]) -> Rc<Extra> {
            Rc::new(Extra { shape: copy_shape(shape), fill: None })
        }
        let shape = shape.as_ref();
        debug_assert_eq!(
            shape.iter().fold(1, |count: usize, n| count.wrapping_mul(*n)),
            data.len()
        );
        let (length, extra) = match *shape {
            [length] => (length, None),
            _ => (0, Some(extra(shape))),
        };
        Array(Rc::new(Contents { data, length, extra }))
    }

    /// An array with the shape of `model`, and with its recorded fill.
    #[inline]
    pub fn like(model: &Array, data: Data) -> Array {
        debug_assert_eq!(model.len(), data.len());
        Array(Rc::new(Contents { data, length: model.0.length, extra: model.0.extra.clone() }))
    }

    #[inline]
    pub fn list(data: Data) -> Array {
        Array::new([data.len()], data)
    }

    /// An array of rank 0.
    pub fn unit(element: Value) -> Array {
        Array::new([], Data::single(element))
    }

    #[inline]
    pub fn shape(&self) -> &[usize] {
        match &self.0.extra {
            None => std::slice::from_ref(&self.0.length),
            Some(extra) => &extra.shape,
        }
    }

    #[inline]
    pub fn rank(&self) -> usize {
        self.0.extra.as_ref().map_or(1, |extra| extra.shape.len())
    }

    /// The number of elements.
    #[inline(always)]
    pub fn len(&self) -> usize {
        if self.is_plain_list() { self.0.length } else { self.0.data.len() }
    }

    /// True of most lists, and of none that has a recorded fill. It is quick to ask.
    #[inline]
    pub fn is_plain_list(&self) -> bool {
        self.0.extra.is_none()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn data(&self) -> &Data {
        &self.0.data
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        self.0.data.kind()
    }

    /// The element at a ravel index that the caller has checked.
    #[inline]
    pub fn get(&self, index: usize) -> Value {
        self.0.data.get(index)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + '_ {
        self.0.data.iter()
    }

    /// The fill that was recorded for boxed data. Flat data implies its own: zero or a blank.
    pub fn recorded_fill(&self) -> Option<&Value> {
        self.0.extra.as_ref()?.fill.as_ref()
    }

    /// Records the fill. An empty array takes the storage that implies it, or else is boxed.
    pub fn with_fill(mut self, fill: Option<Value>) -> Array {
        if self.is_empty() {
            let kind = fill.as_ref().map_or(Kind::Boxed, Kind::of);
            *self.data_mut() = Data::with_capacity(kind, 0);
        }
        if self.kind() == Kind::Boxed && (fill.is_some() || self.recorded_fill().is_some()) {
            self.contents_mut().set_fill(fill);
        }
        self
    }

    /// The same elements under a shape with the same product.
    #[inline]
    pub fn with_shape(mut self, shape: impl AsRef<[usize]>) -> Array {
        if !shape.as_ref().iter().eq(self.shape()) {
            self.change_shape(shape.as_ref());
        }
        self
    }

    fn change_shape(&mut self, shape: &[usize]) {
        match (self.references() > 1).then(|| self.window(0..self.len())).flatten() {
            Some(all) => *self = Array::new(shape, all).with_fill(self.recorded_fill().cloned()),
            None => _ = self.reshape(shape),
        }
    }

    /// Changes the elements, and makes the array a list of them, whose length it gives.
    pub(super) fn change_list(&mut self, change: impl FnOnce(&mut Data)) -> usize {
        let contents = self.contents_mut();
        change(&mut contents.data);
        (contents.length, contents.extra) = (contents.data.len(), None);
        contents.length
    }

    /// Changes the shape, and gives the elements, which the caller must bring into agreement.
    pub fn reshape(&mut self, shape: &[usize]) -> &mut Data {
        let contents = self.contents_mut();
        contents.set_shape(shape);
        &mut contents.data
    }

    /// How many values refer to this array.
    #[inline]
    pub fn references(&self) -> usize {
        Rc::strong_count(&self.0)
    }

    /// Whether something else may refer to the elements.
    #[inline]
    pub fn is_shared(&self) -> bool {
        self.references() > 1 || self.data().owner().is_some()
    }

    /// An address that two arrays share only if they are one.
    #[inline]
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// The elements for writing, copied first if the array is shared. Their number must stay.
    #[inline(always)]
    pub fn data_mut(&mut self) -> &mut Data {
        &mut self.contents_mut().data
    }

    /// The shape and elements for writing, copied first if shared. They must end in agreement.
    #[inline]
    pub fn parts_mut(&mut self) -> (&mut [usize], &mut Data) {
        let Contents { data, length, extra } = self.contents_mut();
        (
            extra
                .as_mut()
                .map_or(std::slice::from_mut(length), |extra| &mut Rc::make_mut(extra).shape),
            data,
        )
    }

    #[inline(always)]
    fn contents_mut(&mut self) -> &mut Contents {
        #[inline(never)]
        fn copy(contents: &mut Rc<Contents>) {
            let data = contents.data.slice(0..contents.data.len());
            *contents =
                Rc::new(Contents { data, length: contents.length, extra: contents.extra.clone() });
        }
        if self.references() > 1 {
            copy(&mut self.0);
        }
        Rc::get_mut(&mut self.0).expect("the array is unique, and nothing refers to it weakly")
    }

    /// The elements, moved if the array is unique and copied if not.
    #[inline]
    pub fn into_data(mut self) -> Data {
        match Rc::get_mut(&mut self.0) {
            Some(contents) => std::mem::take(&mut contents.data),
            None => self.0.data.clone(),
        }
    }
}
