//! An array: a shape and its elements, shared until someone writes to it.

use std::mem::ManuallyDrop;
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
    /// Dropped by hand, so that inline elements cost one test.
    data: ManuallyDrop<Data>,
    /// The only axis of a plain list, which is an array that has no `extra`.
    length: usize,
    extra: Option<Rc<Extra>>,
}

/// Arrays that are made alike share this.
#[derive(Clone, Debug)]
struct Extra {
    shape: Shape,
    fill: Fill,
}

/// The model of the fill that was recorded.
#[derive(Clone, Debug)]
enum Fill {
    None,
    /// The first element, as enclosing and pairing record. Only a [`COMMON`] extra has this.
    First,
    Model(Value),
}

/// The longest list that can share one of the [`COMMON`] extras.
const LONGEST_COMMON: usize = 8;

struct Common {
    unit: Rc<Extra>,
    /// Modelled on the first element: rank 0, and then the lists from length 1 on.
    modelled: [Rc<Extra>; LONGEST_COMMON + 1],
}

thread_local! {
    static COMMON: Common = {
        let extra = |shape: &[usize], fill| Rc::new(Extra { shape: copy_shape(shape), fill });
        Common {
            unit: extra(&[], Fill::None),
            modelled: std::array::from_fn(|length| extra(&[length][..length.min(1)], Fill::First)),
        }
    };
}

impl Extra {
    #[inline(never)]
    fn of_shape(shape: &[usize]) -> Rc<Extra> {
        match shape {
            [] => COMMON.with(|common| common.unit.clone()),
            _ => Rc::new(Extra { shape: copy_shape(shape), fill: Fill::None }),
        }
    }

    #[inline]
    fn modelled_on_first(shape: &[usize]) -> Option<Rc<Extra>> {
        let index = match *shape {
            [] => 0,
            [length @ 1..=LONGEST_COMMON] => length,
            _ => return None,
        };
        Some(COMMON.with(|common| common.modelled[index].clone()))
    }
}

impl Drop for Contents {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn free(contents: &mut Contents) {
            match std::mem::take(&mut *contents.data) {
                Data::Boxed(items) => release((Elements(items), contents.extra.take())),
                flat => drop(flat),
            }
        }
        if !self.data.is_inline() {
            free(self);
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
            (_, Some(extra)) if !matches!(extra.fill, Fill::None) || shape.len() > 1 => {
                Rc::make_mut(extra).shape = copy_shape(shape);
            }
            (&[length], _) => (self.length, self.extra) = (length, None),
            _ => self.extra = Some(Extra::of_shape(shape)),
        }
    }

    fn set_fill(&mut self, fill: Option<Value>) {
        let fill = fill.map_or(Fill::None, Fill::Model);
        match &mut self.extra {
            Some(extra) => Rc::make_mut(extra).fill = fill,
            None => self.extra = Some(Rc::new(Extra { shape: copy_shape(&[self.length]), fill })),
        }
    }

    #[inline(always)]
    fn is_modelled_on_first(&self) -> bool {
        self.extra.as_ref().is_some_and(|extra| matches!(extra.fill, Fill::First))
    }

    /// The extra for an array with this shape and fill, whatever its elements.
    #[inline(always)]
    fn lasting_extra(&self) -> Option<Rc<Extra>> {
        #[cold]
        fn spelled_out(extra: &Extra, data: &Data) -> Rc<Extra> {
            Rc::new(Extra { shape: extra.shape.clone(), fill: Fill::Model(data.get(0)) })
        }
        let extra = self.extra.as_ref()?;
        Some(if self.is_modelled_on_first() {
            spelled_out(extra, &self.data)
        } else {
            extra.clone()
        })
    }
}

impl Array {
    #[inline(always)]
    fn of_parts(data: Data, length: usize, extra: Option<Rc<Extra>>) -> Array {
        Array(Rc::new(Contents { data: ManuallyDrop::new(data), length, extra }))
    }

    /// `data` must have as many elements as `shape` asks for.
    #[inline]
    pub fn new(shape: impl AsRef<[usize]>, data: Data) -> Array {
        let shape = shape.as_ref();
        debug_assert_eq!(
            shape.iter().fold(1, |count: usize, n| count.wrapping_mul(*n)),
            data.len()
        );
        match *shape {
            [length] => Array::of_parts(data, length, None),
            _ => Array::of_parts(data, 0, Some(Extra::of_shape(shape))),
        }
    }

    /// An array with the shape of `model`, and with its recorded fill.
    #[inline]
    pub fn like(model: &Array, data: Data) -> Array {
        debug_assert_eq!(model.len(), data.len());
        Array::of_parts(data, model.0.length, model.0.lasting_extra())
    }

    /// An array of boxed elements, of which the first is the model of its fill.
    #[inline]
    pub fn modelled_on_first(shape: &[usize], elements: Vec<Value>) -> Array {
        let extra = Extra::modelled_on_first(shape).unwrap_or_else(|| {
            Rc::new(Extra { shape: copy_shape(shape), fill: Fill::Model(elements[0].clone()) })
        });
        Array::of_parts(Data::Boxed(elements.into()), 0, Some(extra))
    }

    #[inline(always)]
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
        match (&self.0.extra.as_ref()?.fill, self.data()) {
            (Fill::Model(model), _) => Some(model),
            (Fill::First, Data::Boxed(items)) => items.first(),
            _ => None,
        }
    }

    /// Records the fill. An empty array takes the storage that implies it, or else is boxed.
    pub fn with_fill(mut self, fill: Option<Value>) -> Array {
        if self.is_empty() {
            let kind = fill.as_ref().map_or(Kind::Boxed, Kind::of);
            *self.data_mut() = Data::with_capacity(kind, 0);
        }
        let Data::Boxed(items) = self.data() else { return self };
        if let (Some(Value::Array(model)), Ok([Value::Array(first), ..])) = (&fill, items.own())
            && model.identity() == first.identity()
            && let Some(extra) = Extra::modelled_on_first(self.shape())
        {
            self.unique_contents().extra = Some(extra);
        } else if fill.is_some() || self.recorded_fill().is_some() {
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
        if self.0.is_modelled_on_first()
            && let Some(extra) = Extra::modelled_on_first(shape)
        {
            return self.unique_contents().extra = Some(extra);
        }
        if self.references() > 1 && self.data().is_inline() {
            return *self = Array::new(shape, self.data().clone());
        }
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
            &mut **data,
        )
    }

    /// The contents, for any change to the elements.
    #[inline(always)]
    fn contents_mut(&mut self) -> &mut Contents {
        let contents = self.unique_contents();
        if contents.is_modelled_on_first() {
            contents.extra = contents.lasting_extra();
        }
        contents
    }

    #[inline(always)]
    fn unique_contents(&mut self) -> &mut Contents {
        #[inline(never)]
        fn copy(array: &mut Array) {
            let Contents { data, length, extra } = &*array.0;
            *array = Array::of_parts(data.slice(0..array.len()), *length, extra.clone());
        }
        if self.references() > 1 {
            copy(self);
        }
        Rc::get_mut(&mut self.0).expect("the array is unique, and nothing refers to it weakly")
    }

    /// An array of this shape with other flat elements, in this one's block if it is unique.
    #[inline(always)]
    pub fn with_data(mut self, data: Data) -> Array {
        debug_assert!(self.kind() != Kind::Boxed && data.len() == self.len());
        match Rc::get_mut(&mut self.0) {
            Some(contents) => std::mem::replace(&mut *contents.data, data).discard(),
            None => return Array::of_parts(data, self.0.length, self.0.extra.clone()),
        }
        self
    }

    /// Takes the elements of a boxed array that is not shared, and of which only the shape will be
    /// asked again.
    #[inline]
    pub fn take_elements(&mut self) -> Vec<Value> {
        std::mem::take(&mut *self.unique_contents().data).into_values()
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
