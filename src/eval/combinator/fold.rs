//! Putting a function between the elements, or the major cells, of an array.

use super::scalar_dyad;
use crate::array::arithmetic::kernel::{self, Folding};
use crate::array::arithmetic::{self, assemble, collect};
use crate::array::structure::{self, Indexing};
use crate::array::{
    Array, ArrayModel, Data, Error, Header, Layout, Result, Value, copy_shape, element_count,
};
use crate::eval::{Direction, Idiom, Machine};

/// Gives what a function yields when it folds nothing.
pub(crate) type Identity = fn(&Value) -> Option<Value>;

/// The identity of a scalar primitive; see [`arithmetic::identity`].
pub(crate) fn scalar_identity(function: &Value) -> Option<Value> {
    arithmetic::identity(scalar_dyad(function)?)
}

#[derive(Clone)]
pub(crate) struct Fold {
    /// `RightToLeft` gives `a f (b f c)`, and `LeftToRight` gives `(a f b) f c`.
    pub direction: Direction,
    /// Stands beyond the end at which the fold starts.
    pub initial: Option<Value>,
    pub identity: Identity,
}

impl Fold {
    pub fn from_right(identity: Identity) -> Fold {
        Fold { direction: Direction::RightToLeft, initial: None, identity }
    }

    pub fn from_left(identity: Identity) -> Fold {
        Fold { direction: Direction::LeftToRight, initial: None, identity }
    }

    pub fn starting_with(self, initial: Option<Value>) -> Fold {
        Fold { initial, ..self }
    }

    /// The same from the other end.
    fn reversed(self) -> Fold {
        let is_from_left = self.direction == Direction::LeftToRight;
        Fold {
            direction: if is_from_left { Direction::RightToLeft } else { Direction::LeftToRight },
            ..self
        }
    }

    /// What the kernels need to know, if they can do this fold.
    #[inline]
    pub(super) fn for_kernel(&self, function: &Value) -> Option<Folding> {
        let is_from_left = self.direction == Direction::LeftToRight;
        Some(Folding { operation: scalar_dyad(function)?, is_from_left })
    }

    /// The same, for the kernels that take no initial value.
    pub(super) fn for_plain_kernel(&self, function: &Value) -> Option<Folding> {
        self.for_kernel(function).filter(|_| self.initial.is_none())
    }

    /// The position of the one item that is left, if the function only chooses an argument.
    fn survivor(&self, function: &Value, count: usize) -> Option<usize> {
        let last = count.checked_sub(1).filter(|_| self.initial.is_none())?;
        match Idiom::of_dyad(function)? {
            Idiom::Left => Some(0),
            Idiom::Right => Some(last),
            _ => None,
        }
    }

    /// The fold of some lists by joining them, which takes quadratic time if done two at a time.
    fn joined(&self, machine: &Machine, function: &Value, lists: &Array) -> Option<Array> {
        let is_join = matches!(Idiom::of_dyad(function), Some(Idiom::Join | Idiom::JoinLists));
        if !is_join || self.initial.is_some() || lists.rank() != 1 || lists.len() <= 2 {
            return None;
        }
        let Data::Boxed(items) = lists.data() else { return Some(lists.clone()) };
        let are_lists = items.iter().all(|item| item.rank() == 1);
        are_lists
            .then(|| structure::join(lists, &machine.profile).ok())?
            .filter(|all| !all.is_empty())
    }

    /// Folds the `count` items that `item` gives by position.
    #[inline]
    pub(super) fn run(
        self,
        machine: &mut Machine,
        function: &Value,
        count: usize,
        mut item: impl FnMut(&mut Machine, usize) -> Result<Value>,
    ) -> Result<Value> {
        let is_forward = self.direction == Direction::LeftToRight;
        let mut positions = (0..count).map(|step| if is_forward { step } else { count - 1 - step });
        let first = match self.initial {
            Some(initial) => initial,
            None => match positions.next() {
                Some(position) => item(machine, position)?,
                None => return (self.identity)(function).ok_or_else(no_identity),
            },
        };
        machine.calling(function, positions.len(), |machine, callee| {
            let mut result = first;
            for position in positions {
                let next = item(machine, position)?;
                let (left, right) = if is_forward { (result, next) } else { (next, result) };
                result = callee.element(machine, Some(left), right)?;
            }
            Ok(result)
        })
    }
}

/// The scalar function that this is the swap of, if there are enough numbers to repay reversing
/// them. To fold by the swap is to fold their reverse by the function, from the other end.
fn unswapped<'a>(function: &'a Value, array: &Array) -> Option<&'a Value> {
    let (Idiom::Swap, inner, _) = Idiom::of_derived(function)? else { return None };
    (scalar_dyad(inner).is_some() && array.kind().is_numeric() && array.len() >= 4).then_some(inner)
}

fn no_identity() -> Error {
    Error::domain("this function has no identity, so it cannot fold an empty array")
}

/// Folds all the elements, in ravel order, and gives the result as it is.
#[inline(always)]
pub(crate) fn fold(
    machine: &mut Machine,
    function: &Value,
    array: &Array,
    how: Fold,
) -> Result<Value> {
    let by_kernel = |folding| {
        kernel::fold(folding, array.data(), how.initial.as_ref(), &machine.profile.numbers)
    };
    if let Some(result) = how.for_kernel(function).and_then(by_kernel) {
        how.initial.unwrap_or_default().discard();
        return Ok(result);
    }
    fold_by_calls(machine, function, array, how)
}

fn fold_by_calls(
    machine: &mut Machine,
    function: &Value,
    array: &Array,
    how: Fold,
) -> Result<Value> {
    if let Some(unswapped) = unswapped(function, array).filter(|_| array.rank() == 1) {
        return fold(machine, unswapped, &structure::reverse(array.clone(), 0)?, how.reversed());
    }
    if let Some(position) = how.survivor(function, array.len()) {
        return Ok(array.get(position));
    }
    if let Some(joined) = how.joined(machine, function, array) {
        return Ok(joined.into());
    }
    how.run(machine, function, array.len(), |_, index| Ok(array.get(index)))
}

/// Folds the elements along `axis`, which the result lacks. Each fold makes one element of it.
pub(crate) fn reduce(
    machine: &mut Machine,
    function: &Value,
    array: &Array,
    axis: usize,
    how: Fold,
) -> Result<Value> {
    let layout @ Layout { length, inner, .. } = Layout::along_chosen(array.shape(), axis)?;
    let (header, profile) = (Header::without_axis(array.shape(), axis), &machine.profile);
    if let Some(folding) = how.for_plain_kernel(function) {
        if array.rank() == 1
            && let Some(result) = kernel::fold(folding, array.data(), None, &profile.numbers)
        {
            return Ok(if profile.arrays == ArrayModel::Based {
                header.single(result).into()
            } else {
                result
            });
        }
        if let Some(data) = kernel::reduce(folding, array.data(), layout, &profile.numbers) {
            return Ok(structure::to_value(header.array(data), profile));
        }
    }
    let shape = header.shape();
    if let Some(position) = how.survivor(function, length).filter(|_| !array.is_empty()) {
        let profile = &machine.profile;
        let chosen =
            structure::select(array, axis, &position.into(), Indexing::FROM_ZERO, profile)?;
        return Ok(assemble(shape, chosen.into_data().unboxed(), profile));
    }
    if let Some(joined) = how.joined(machine, function, array) {
        return Ok(assemble(shape, Data::single(joined.into()), &machine.profile));
    }
    let data = collect(element_count(shape)?, |lane| {
        let start = lane / inner * length * inner + lane % inner;
        how.clone().run(machine, function, length, |_, index| Ok(array.get(start + index * inner)))
    })?;
    Ok(assemble(shape, data, &machine.profile))
}

/// Folds the major cells. With none, the identity fills an array of their shape.
pub(crate) fn insert(
    machine: &mut Machine,
    function: &Value,
    array: &Array,
    how: Fold,
) -> Result<Value> {
    let Some(&length) = array.shape().first() else {
        return Err(Error::rank("an array of rank 0 has no cells to fold"));
    };
    if length == 0 && how.initial.is_none() {
        (how.identity)(function).ok_or_else(no_identity)?;
        return reduce(machine, function, array, 0, how);
    }
    if how.for_plain_kernel(function).is_some() && array.kind().is_numeric() && !array.is_empty() {
        return reduce(machine, function, array, 0, how);
    }
    if let Some(unswapped) = unswapped(function, array) {
        return insert(machine, unswapped, &structure::reverse(array.clone(), 0)?, how.reversed());
    }
    if let Some(position) = how.survivor(function, length) {
        return Ok(structure::to_value(
            structure::major_cell(array, position, &machine.profile)?,
            &machine.profile,
        ));
    }
    if Idiom::of_dyad(function) == Some(Idiom::Join)
        && how.initial.is_none()
        && length > 1
        && !array.is_empty()
    {
        return Ok(match array.shape() {
            [_, rows, cell @ ..] => {
                array.clone().with_header(Header::joined(&[length * rows], cell))
            }
            _ => array.clone(),
        }
        .into());
    }
    // There may be any number of empty cells, and a scalar function learns nothing after two.
    let is_idle = array.is_empty() && scalar_dyad(function).is_some();
    let count = if is_idle { length.min(2) } else { length };
    how.run(machine, function, count, |machine, index| {
        let cell = structure::cell(array, array.rank() - 1, index, &machine.profile);
        Ok(structure::to_value(cell, &machine.profile))
    })
}

/// Folds each run of `width` neighbours along `axis`, reversed first if `width` is negative.
pub(crate) fn reduce_windows(
    machine: &mut Machine,
    function: &Value,
    array: &Array,
    axis: usize,
    width: i64,
    how: Fold,
) -> Result<Value> {
    let layout @ Layout { length, inner, .. } = Layout::along_chosen(array.shape(), axis)?;
    let size = width.unsigned_abs() as usize;
    let Some(windows) = (length + 1).checked_sub(size) else {
        return Err(Error::length(format!(
            "a window of {size} is too wide for an axis of {length}"
        )));
    };
    let mut shape = copy_shape(array.shape());
    shape[axis] = windows;
    let context = &machine.profile.numbers;
    let by_kernel =
        |folding| kernel::reduce_windows(folding, array.data(), layout, size, width < 0, context);
    if let Some(data) = how.for_plain_kernel(function).and_then(by_kernel) {
        return Ok(assemble(shape, data, &machine.profile));
    }
    let data = collect(element_count(&shape)?, |lane| {
        let (row, column) = (lane / inner, lane % inner);
        let start = row / windows * length + row % windows;
        how.clone().run(machine, function, size, |_, index| {
            let offset = if width < 0 { size - 1 - index } else { index };
            Ok(array.get((start + offset) * inner + column))
        })
    })?;
    Ok(assemble(shape, data, &machine.profile))
}
