//! An array: a header and its elements, shared until someone writes to it.

use std::mem::ManuallyDrop;
use std::rc::{Rc, Weak};

use super::header::Fill;
use super::{Data, Header, Kind, Value};

/// A reference-counted array, updated in place when it is unique.
#[derive(Clone, Debug)]
pub(crate) struct Array(Rc<Contents>);

/// With its counts this fills one cache line, since programs keep a great many short lists.
#[derive(Debug)]
struct Contents {
    /// Dropped by [`Data::free`].
    data: ManuallyDrop<Data>,
    header: Header,
}

impl Drop for Contents {
    #[inline(always)]
    fn drop(&mut self) {
        self.data.free(&mut self.header);
    }
}

/// Recognises one array for as long as that is unchanged, without keeping its elements alive. The
/// first change to the array afterwards copies it.
#[derive(Clone, Default)]
pub(super) struct Recognition(Weak<Contents>);

impl Recognition {
    pub fn of(array: &Array) -> Recognition {
        Recognition(Rc::downgrade(&array.0))
    }

    #[inline]
    pub fn is_of(&self, array: &Array) -> bool {
        self.0.as_ptr() == Rc::as_ptr(&array.0)
    }
}

impl Header {
    /// `data` must have as many elements as the shape asks for.
    #[inline(always)]
    pub fn array(self, data: Data) -> Array {
        debug_assert_eq!(self.count(), data.len());
        Array(Rc::new(Contents { data: ManuallyDrop::new(data), header: self }))
    }

    /// An array whose elements are written where they will stay, starting from none. Moving a `Data`
    /// that was just written has to wait for each write, which takes longer than a short kernel.
    #[inline(always)]
    pub fn written(self, write: impl FnOnce(&mut Data)) -> Array {
        let mut contents = Rc::new(Contents { data: ManuallyDrop::default(), header: self });
        write(&mut Rc::get_mut(&mut contents).expect("the array is new").data);
        Array(contents)
    }
}

impl Array {
    /// `data` must have as many elements as `shape` asks for.
    #[inline]
    pub fn new(shape: impl AsRef<[usize]>, data: Data) -> Array {
        Header::of(shape.as_ref()).array(data)
    }

    /// An array with the shape of `model`, and with its recorded fill.
    #[inline]
    pub fn like(model: &Array, data: Data) -> Array {
        model.header().array(data)
    }

    /// An array of boxed elements, of which the first is the model of its fill.
    #[inline]
    pub fn modelled_on_first(shape: &[usize], elements: Vec<Value>) -> Array {
        let header = Header::modelled_on_first(shape);
        let header = header.unwrap_or_else(|| Header::modelled(shape, elements[0].clone()));
        header.boxed(elements)
    }

    #[inline(always)]
    pub fn list(data: Data) -> Array {
        Header::list(data.len()).array(data)
    }

    /// An array of rank 0.
    #[inline]
    pub fn unit(element: Value) -> Array {
        Header::unit().single(element)
    }

    /// The header for an array with this shape and recorded fill, whatever its elements.
    #[inline(always)]
    pub fn header(&self) -> Header {
        #[cold]
        fn spelled_out(array: &Array) -> Header {
            Header::modelled(array.shape(), array.get(0))
        }
        match self.0.header.fill() {
            Fill::First => spelled_out(self),
            _ => self.0.header.clone(),
        }
    }

    /// The same without the fill.
    #[inline(always)]
    pub fn plain_header(&self) -> Header {
        match self.0.header.fill() {
            Fill::None => self.0.header.clone(),
            _ => Header::of(self.shape()),
        }
    }

    #[inline(always)]
    pub fn shape(&self) -> &[usize] {
        self.0.header.shape()
    }

    /// Whether two arrays have one shape.
    #[inline(always)]
    pub fn has_shape_of(&self, other: &Array) -> bool {
        self.len() == other.len()
            && (self.is_plain_list() && other.is_plain_list()
                || self.shape().iter().eq(other.shape()))
    }

    #[inline(always)]
    pub fn rank(&self) -> usize {
        self.shape().len()
    }

    /// The number of elements.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.header.count()
    }

    /// True of most lists, and of none that has a recorded fill. It is quick to ask.
    #[inline(always)]
    pub fn is_plain_list(&self) -> bool {
        self.0.header.is_plain_list()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn data(&self) -> &Data {
        &self.0.data
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        self.0.data.kind()
    }

    /// The element at a ravel index that the caller has checked.
    #[inline]
    pub fn get(&self, index: usize) -> Value {
        self.0.data.get(index)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + '_ {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The fill that was recorded for boxed data. Flat data implies its own: zero or a blank.
    #[inline]
    pub fn recorded_fill(&self) -> Option<&Value> {
        match (self.0.header.fill(), self.data()) {
            (Fill::Model(model), _) => Some(model),
            (Fill::First, Data::Boxed(items)) => items.first(),
            _ => None,
        }
    }

    /// Records the fill. An empty array takes the storage that implies it, or else is boxed.
    #[inline]
    pub fn with_fill(mut self, fill: Option<Value>) -> Array {
        let is_settled = self.kind() != Kind::Boxed || fill.is_none() && self.is_plain_list();
        match is_settled && !self.is_empty() {
            true => fill.unwrap_or_default().discard(),
            false => self.set_fill(fill),
        }
        self
    }

    fn set_fill(&mut self, fill: Option<Value>) {
        if self.is_empty() {
            let kind = fill.as_ref().map_or(Kind::Boxed, Kind::of);
            if kind != self.kind() {
                *self.data_mut() = Data::with_capacity(kind, 0);
            }
        }
        let Data::Boxed(items) = self.data() else { return };
        if let (Some(Value::Array(model)), Ok([Value::Array(first), ..])) = (&fill, items.own())
            && model.identity() == first.identity()
            && let Some(header) = Header::modelled_on_first(self.shape())
        {
            self.unique_contents().header = header;
        } else if fill.is_some() || self.recorded_fill().is_some() {
            self.unique_contents().header.set_fill(fill);
        }
    }

    /// The same elements under a shape with the same product.
    #[inline]
    pub fn with_shape(self, shape: impl AsRef<[usize]>) -> Array {
        match shape.as_ref() {
            [_] if self.is_plain_list() => self,
            shape if shape.iter().eq(self.shape()) => self,
            shape => self.with_header(Header::of(shape)),
        }
    }

    /// The same, given a header that records no fill. The array keeps its own.
    pub fn with_header(mut self, header: Header) -> Array {
        let header = match self.0.header.fill() {
            Fill::None => header,
            Fill::First if let Some(header) = Header::modelled_on_first(header.shape()) => header,
            Fill::First => Header::modelled(header.shape(), self.get(0)),
            Fill::Model(model) => Header::modelled(header.shape(), model.clone()),
        };
        match Rc::get_mut(&mut self.0) {
            Some(contents) => contents.header = header,
            None => return header.part(&self, 0),
        }
        self
    }

    /// Changes the elements, and makes the array a list of them, whose length it gives.
    pub(super) fn change_list(&mut self, change: impl FnOnce(&mut Data)) -> usize {
        let contents = self.unique_contents();
        change(&mut contents.data);
        contents.header = Header::list(contents.data.len());
        contents.header.count()
    }

    /// Changes the shape, and gives the elements, which the caller must bring into agreement.
    #[inline]
    pub fn reshape(&mut self, shape: &[usize]) -> &mut Data {
        let contents = self.contents_mut();
        contents.header.set_shape(shape);
        &mut contents.data
    }

    /// The same for the length of one axis.
    #[inline]
    pub fn resize(&mut self, axis: usize, length: usize) -> &mut Data {
        let contents = self.contents_mut();
        contents.header.set_length(axis, length);
        &mut contents.data
    }

    /// How many values refer to this array.
    #[inline(always)]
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

    /// The elements for writing, if that takes no copy. Boxed ones must be left alone.
    #[inline(always)]
    pub(super) fn unshared_data(&mut self) -> Option<&mut Data> {
        Rc::get_mut(&mut self.0).map(|contents| &mut *contents.data)
    }

    /// The contents, for any change to the elements.
    #[inline(always)]
    fn contents_mut(&mut self) -> &mut Contents {
        #[cold]
        fn spell_out(contents: &mut Contents) {
            contents.header = Header::modelled(contents.header.shape(), contents.data.get(0));
        }
        let contents = self.unique_contents();
        if let Fill::First = contents.header.fill() {
            spell_out(contents);
        }
        contents
    }

    #[inline(always)]
    fn unique_contents(&mut self) -> &mut Contents {
        #[inline(never)]
        fn copy(array: &mut Array) {
            *array = array.0.header.clone().copied(array.data(), 0);
        }
        if Rc::get_mut(&mut self.0).is_none() {
            copy(self);
        }
        Rc::get_mut(&mut self.0).expect("the array is unique")
    }

    /// Takes the elements of a boxed array that is not shared, and of which only the shape will be
    /// asked again.
    #[inline]
    pub fn take_elements(&mut self) -> Vec<Value> {
        match &mut *self.unique_contents().data {
            Data::Boxed(items) => std::mem::take(items.to_mut()),
            flat => flat.iter().collect(),
        }
    }

    /// The elements, moved if the array is unique and copied if not.
    #[inline]
    pub fn into_data(mut self) -> Data {
        match Rc::get_mut(&mut self.0) {
            Some(contents) => std::mem::take(&mut *contents.data),
            None => self.data().clone(),
        }
    }
}
