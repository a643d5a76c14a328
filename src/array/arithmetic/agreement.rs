//! Which element of one argument meets which of the other.

use crate::array::layout::product;
use crate::array::{Agreement, Error, Result, Shape, copy_shape, element_count};

/// How the elements of two shapes pair up to fill a third.
pub(crate) struct Pairing {
    pub shape: Shape,
    pub count: usize,
    pub left: Spread,
    pub right: Spread,
}

/// How an argument is stretched over the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spread {
    Whole,
    Single,
    /// Each element is used this many times in a row.
    Repeat(usize),
    /// The elements, of which there are this many, are used over and over.
    Cycle(usize),
}

/// The element of an argument that serves each element of the result in turn, with no division.
pub(crate) struct SpreadWalk {
    index: usize,
    /// How many more times `index` is used.
    uses: usize,
    times: usize,
    period: usize,
}

impl SpreadWalk {
    #[inline(always)]
    pub fn advance(&mut self) -> usize {
        let index = self.index;
        self.uses -= 1;
        if self.uses == 0 {
            (self.uses, self.index) =
                (self.times, if index + 1 == self.period { 0 } else { index + 1 });
        }
        index
    }
}

impl Spread {
    #[inline]
    pub fn indices(self) -> SpreadWalk {
        self.indices_from(0)
    }

    #[inline]
    pub fn indices_from(self, start: usize) -> SpreadWalk {
        let (times, period) = match self {
            Spread::Whole => (1, usize::MAX),
            Spread::Single => (1, 1),
            Spread::Repeat(times) => (times, usize::MAX),
            Spread::Cycle(length) => (1, length),
        };
        let (index, used) = if start == 0 { (0, 0) } else { (self.index(start), start % times) };
        SpreadWalk { index, uses: times - used, times, period }
    }

    /// The element of the argument that serves this element of the result.
    #[inline]
    pub fn index(self, index: usize) -> usize {
        match self {
            Spread::Whole => index,
            Spread::Single => 0,
            Spread::Repeat(times) => index / times,
            Spread::Cycle(length) => index % length,
        }
    }
}

impl Pairing {
    /// Each of the `count` elements of a right argument by itself.
    pub fn alone(shape: &[usize], count: usize) -> Pairing {
        Pairing { shape: copy_shape(shape), count, left: Spread::Single, right: Spread::Whole }
    }

    /// Every element of `left` with every element of `right`.
    #[inline]
    pub fn table(left: &[usize], right: &[usize]) -> Result<Pairing> {
        let shape: Shape = match (left, right) {
            (&[rows], &[columns]) => Shape::from_buf([rows, columns]),
            _ => left.iter().chain(right).copied().collect(),
        };
        let (left, right) = match (product(left), product(right)) {
            (1, _) => (Spread::Single, Spread::Whole),
            (_, 1) => (Spread::Whole, Spread::Single),
            (_, columns) => (Spread::Repeat(columns), Spread::Cycle(columns)),
        };
        Ok(Pairing { count: element_count(&shape)?, shape, left, right })
    }

    #[inline(always)]
    pub fn new(left: &[usize], right: &[usize], rule: Agreement) -> Result<Pairing> {
        let (shape, left, right) = if right.is_empty() {
            // Under the trailing rule a single element on the left gives way even to an atom.
            let gives_way = rule == Agreement::Trailing && left.len() > 1 && product(left) == 1;
            (if gives_way { &[1] } else { left }, Spread::Whole, Spread::Single)
        } else if left.is_empty() {
            (right, Spread::Single, Spread::Whole)
        } else if left.iter().eq(right) {
            (left, Spread::Whole, Spread::Whole)
        } else {
            stretch(left, right, rule)?
        };
        Ok(Pairing { shape: copy_shape(shape), count: product(shape), left, right })
    }
}

#[inline(never)]
fn stretch<'a>(
    left: &'a [usize],
    right: &'a [usize],
    rule: Agreement,
) -> Result<(&'a [usize], Spread, Spread)> {
    let spread = |small: &[usize], large: &[usize]| match rule {
        Agreement::Leading => large.strip_prefix(small).map(|cell| Spread::Repeat(product(cell))),
        Agreement::Trailing if product(small) == 1 => Some(Spread::Single),
        Agreement::Trailing => (small.first() == large.last() && product(&small[1..]) == 1)
            .then(|| Spread::Cycle(product(small))),
        Agreement::Singleton => (product(small) == 1
            && (product(large) != 1 || small.len() < large.len()))
        .then_some(Spread::Single),
    };
    match (spread(left, right), spread(right, left)) {
        (Some(spread), _) => Ok((right, spread, Spread::Whole)),
        (_, Some(spread)) => Ok((left, Spread::Whole, spread)),
        _ => Err(mismatch(left, right, rule)),
    }
}

#[cold]
fn mismatch(left: &[usize], right: &[usize], rule: Agreement) -> Error {
    let spell = |shape: &[usize]| shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
    let message = format!("shapes {} and {} do not agree", spell(left), spell(right));
    if left.len() != right.len() && rule == Agreement::Singleton {
        Error::rank(message)
    } else {
        Error::length(message)
    }
}
