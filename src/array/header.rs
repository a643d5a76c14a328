//! All of an array but its elements: its shape, and the fill that was recorded for it.
//!
//! Most arrays are lists with no recorded fill, and their header is only a length. The rest keep
//! the shape and fill in a second block, which arrays that are made alike share.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Value;
use super::layout::product;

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

/// Two words, so that a kernel is handed its result's header in registers. It then makes the array
/// with [`Header::written`] or one of that function's neighbours.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    /// The number of elements, which for a plain list is also its shape.
    count: usize,
    extra: Option<Rc<Extra>>,
}

#[derive(Clone, Debug)]
struct Extra {
    shape: Shape,
    fill: Fill,
}

/// The model of the fill that was recorded.
#[derive(Clone, Debug)]
pub(super) enum Fill {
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

impl Header {
    #[inline(always)]
    pub fn list(length: usize) -> Header {
        Header { count: length, extra: None }
    }

    /// For an array of rank 0.
    #[inline]
    pub fn unit() -> Header {
        Header { count: 1, extra: Some(COMMON.with(|common| common.unit.clone())) }
    }

    #[inline(never)]
    pub fn matrix(rows: usize, columns: usize) -> Header {
        let extra = Extra { shape: Shape::from_buf([rows, columns]), fill: Fill::None };
        Header { count: rows.saturating_mul(columns), extra: Some(Rc::new(extra)) }
    }

    #[inline(always)]
    pub fn of(shape: &[usize]) -> Header {
        match *shape {
            [length] => Header::list(length),
            _ => Header::joined(shape, &[]),
        }
    }

    /// For the axes of a frame, followed by those of its cells.
    #[inline(never)]
    pub fn joined(frame: &[usize], cell: &[usize]) -> Header {
        match (frame, cell) {
            ([], []) => Header::unit(),
            (&[length], []) | ([], &[length]) => Header::list(length),
            (&[rows, columns], []) | (&[rows], &[columns]) | ([], &[rows, columns]) => {
                Header::matrix(rows, columns)
            }
            _ => Header::new(Shape::from_vec([frame, cell].concat()), Fill::None),
        }
    }

    /// For a shape with one axis of another length.
    #[inline]
    pub fn with_length(shape: &[usize], axis: usize, length: usize) -> Header {
        match (shape, axis) {
            ([_], _) => Header::list(length),
            ([_, cell @ ..], 0) => Header::joined(&[length], cell),
            ([frame @ .., _], _) if axis == frame.len() => Header::joined(frame, &[length]),
            _ => Header::joined(&[&shape[..axis], &[length]].concat(), &shape[axis + 1..]),
        }
    }

    /// For a shape less one of its axes.
    #[inline]
    pub fn without_axis(shape: &[usize], axis: usize) -> Header {
        Header::joined(&shape[..axis], &shape[axis + 1..])
    }

    #[inline(never)]
    fn new(shape: Shape, fill: Fill) -> Header {
        Header { count: product(&shape), extra: Some(Rc::new(Extra { shape, fill })) }
    }

    /// For a short boxed array whose first element is the model of its fill. It costs no memory.
    #[inline]
    pub(super) fn modelled_on_first(shape: &[usize]) -> Option<Header> {
        let (count, index) = match *shape {
            [] => (1, 0),
            [length @ 1..=LONGEST_COMMON] => (length, length),
            _ => return None,
        };
        Some(Header { count, extra: Some(COMMON.with(|common| common.modelled[index].clone())) })
    }

    /// For a boxed array with this fill.
    #[inline]
    pub(super) fn modelled(shape: &[usize], model: Value) -> Header {
        Header::new(copy_shape(shape), Fill::Model(model))
    }

    /// The number of elements. It saturates if the shape is too large for any array.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn shape(&self) -> &[usize] {
        match &self.extra {
            None => std::slice::from_ref(&self.count),
            Some(extra) => &extra.shape,
        }
    }

    #[inline(always)]
    pub(super) fn is_plain_list(&self) -> bool {
        self.extra.is_none()
    }

    #[inline(always)]
    pub(super) fn fill(&self) -> &Fill {
        self.extra.as_ref().map_or(&Fill::None, |extra| &extra.fill)
    }

    /// Keeps the fill, which must not be [`Fill::First`].
    #[inline(always)]
    pub(super) fn set_shape(&mut self, shape: &[usize]) {
        #[inline(never)]
        fn set_any_shape(header: &mut Header, shape: &[usize]) {
            match &mut header.extra {
                Some(extra) if !matches!(extra.fill, Fill::None) || shape.len() > 1 => {
                    Rc::make_mut(extra).shape = copy_shape(shape);
                    header.count = product(shape);
                }
                _ => *header = Header::of(shape),
            }
        }
        match (shape, &self.extra) {
            (&[length], None) => self.count = length,
            _ => set_any_shape(self, shape),
        }
    }

    /// The same for the length of one axis.
    #[inline(always)]
    pub(super) fn set_length(&mut self, axis: usize, length: usize) {
        self.count = match &mut self.extra {
            None => length,
            Some(extra) => {
                let shape = &mut Rc::make_mut(extra).shape;
                shape[axis] = length;
                product(shape)
            }
        }
    }

    pub(super) fn set_fill(&mut self, model: Option<Value>) {
        match (self.extra.as_mut().and_then(Rc::get_mut), model) {
            (Some(extra), Some(model)) => extra.fill = Fill::Model(model),
            (_, Some(model)) => *self = Header::modelled(self.shape(), model),
            (_, None) => *self = Header::of(self.shape()),
        }
    }
}
