//! Calling a function on all the cells of an array at once, one primitive at a time.
//!
//! The function is followed through its trains, combinators and blocks. Each value on the way is
//! either the same for every cell, or is held for all of them in one flat array. What a primitive
//! does to that array comes from its declaration:
//!
//! | the declaration says | on all cells |
//! |---|---|
//! | it is a scalar operation, or a fold or scan of one | the kernel, along a later axis |
//! | it measures | one call, on the first cell |
//! | it has a kernel for cells | that |
//! | it moves elements | one call, on the positions in a cell, and then a gather from every cell |
//! | it folds by any other function | the same steps as on one cell, each on a column |
//!
//! None of these has an effect. So at any other primitive, or any error, the work is dropped and the
//! caller goes through the cells one by one, which is the definition.

use super::phrases;
use crate::array::structure::{self, Indexing};
use crate::array::{Array, ArrayModel, Data, Kind, Shape, Value, copy_shape};
use crate::eval::follow::{Arguments, Follower, Term};
use crate::eval::{Argument, BlockKind, Derived, Idiom, Machine, Moves, Primitive};

/// The most elements in a cell. On larger ones a call costs little beside its work.
pub(super) const LARGEST_CELL: usize = 512;
/// The most calls and operations that are followed.
const BUDGET: usize = 200;

/// A value for each cell.
#[derive(Clone)]
pub(super) struct Stacked {
    /// An array that is not empty, and whose leading axes are the frame.
    pub all: Value,
    /// Whether each is an element of `all`, and not an array of rank 0 that holds one.
    pub are_elements: bool,
}

pub(super) type PerCell = Term<Stacked>;

/// A quick test that every function that can be lifted passes, and that most others fail.
pub(super) fn may_lift(function: &Value, levels: u32) -> bool {
    match function {
        Value::Primitive(primitive) => [false, true].into_iter().any(|has_left| {
            let (function, modifier) = (primitive.function(has_left), primitive.modifier(has_left));
            is_covered(function)
                || function.equivalent.or(modifier.equivalent).is_some()
                || modifier.idiom.is_some()
                || matches!(modifier.moves, Some(Moves::EachElement))
        }),
        Value::Derived(derived) => {
            !matches!(**derived, Derived::Curried { .. })
                && levels > 0
                && derived.parts().all(|part| may_lift(part, levels - 1))
        }
        Value::Closure(closure) => {
            closure.block.kind == BlockKind::Function
                && !closure.block.has_scope
                && closure.block.may_be_followed()
        }
        other => !matches!(other, Value::Native(_)),
    }
}

fn is_covered(function: &Primitive) -> bool {
    let is_scalar = function.scalar_monad.is_some() || function.scalar_dyad.is_some();
    let is_function = function.has_monad() || function.has_dyad();
    let is_declared =
        function.moves.is_some() || function.on_cells.is_some() || function.idiom.is_some();
    (is_scalar || is_function && is_declared) && !function.has_effects
}

/// The results of `function`, given arguments that are flat and vary over `frame`.
pub(super) fn lift(
    machine: &mut Machine,
    function: &Value,
    frame: &[usize],
    (left, right): Arguments<Stacked>,
) -> Option<PerCell> {
    let size = |term: &PerCell| if let Term::Varying(own) = term { own.array().len() } else { 0 };
    let room = (4 * size(&right).max(left.as_ref().map_or(0, size))).max(1 << 18);
    let mut lifter = Lifter { machine, frame: copy_shape(frame), room, budget: BUDGET };
    let result = lifter.call(function, left, right);
    if let Value::Closure(closure) = function {
        closure.block.note_following(result.is_some());
    }
    result
}

impl Stacked {
    pub fn array(&self) -> &Array {
        self.all.as_array().expect("the frame has an axis")
    }
}

struct Lifter<'a> {
    machine: &'a mut Machine,
    frame: Shape,
    /// The most elements that a value for all the cells may have.
    room: usize,
    budget: usize,
}

impl Follower for Lifter<'_> {
    type Varying = Stacked;

    fn machine(&self) -> &Machine {
        self.machine
    }

    fn budget(&mut self) -> &mut usize {
        &mut self.budget
    }

    fn is_settled(_: &Stacked) -> bool {
        true
    }

    fn primitive(
        &mut self,
        primitive: &'static Primitive,
        (left, right): Arguments<Stacked>,
    ) -> Option<PerCell> {
        let declared = Some(primitive.function(left.is_some())).filter(|own| is_covered(own))?;
        let is_known = |term: &PerCell| matches!(term, Term::Known(_));
        if is_known(&right) && left.as_ref().is_none_or(is_known) {
            return self.on_first_cell(primitive, left.as_ref(), &right).map(Term::Known);
        }
        if declared.idiom == Some(Idiom::Pick)
            && let (Some(Term::Varying(points)), Term::Known(Value::Array(array))) = (&left, &right)
        {
            return self.pick(points, array);
        }
        let x = match &left {
            Some(left) => Some(self.flat(left)?),
            None => None,
        };
        let y = self.flat(&right)?;
        if if left.is_some() {
            primitive.scalar_dyad.is_some()
        } else {
            primitive.scalar_monad.is_some()
        } {
            let cell = |(value, axes): Argument| value.shape()[axes..].iter().product::<usize>();
            self.has_room(cell(y).max(x.map_or(0, cell)))?;
            let all = phrases::on_all_cells(&primitive.into(), x, y, &self.machine.profile)?;
            let are_elements = is_element(&right) && left.as_ref().is_none_or(is_element);
            return Some(self.stacked(all, are_elements));
        }
        // The first cell's result says what shape the others' have, and whether they are atoms.
        let first = self.on_first_cell(primitive, left.as_ref(), &right)?;
        if declared.idiom == Some(Idiom::Measure) {
            return Some(Term::Known(first));
        }
        self.has_room(first.as_array().map_or(1, Array::len))?;
        let profile = &self.machine.profile;
        let all = match (declared.on_cells.and_then(|kernel| kernel(x, y, profile)), declared.moves)
        {
            (Some(all), _) => all,
            (None, Some(Moves::Arguments)) => self.side_by_side(left.as_ref(), &right, &first)?,
            (
                None,
                Some(Moves::Elements | Moves::Picked | Moves::First | Moves::Inner | Moves::Atoms),
            ) => self.moved(primitive, left, right)?,
            _ => return None,
        };
        let has_shape =
            all.shape().get(self.frame.len()..) == Some(first.shape()) && !all.is_empty();
        has_shape.then(|| self.stacked(all.into(), first.as_array().is_none()))
    }

    fn modified(
        &mut self,
        adverb: &Primitive,
        operand: &Value,
        arguments: Arguments<Stacked>,
    ) -> Option<PerCell> {
        let (None, Term::Varying(cells)) = arguments else { return None };
        let (axis, array) = (self.frame.len(), cells.array());
        let cell_rank = array.rank() - axis;
        match (adverb.idiom, adverb.moves) {
            _ if cell_rank == 0 || array.kind() == Kind::Boxed => None,
            (Some(Idiom::Fold), _) if cell_rank == 1 => self.fold(Idiom::Fold, operand, &cells),
            (Some(Idiom::Insert), _) => self.fold(Idiom::Insert, operand, &cells),
            (Some(Idiom::Scan), _) => {
                let all = phrases::along(
                    Idiom::Scan,
                    operand,
                    (&cells.all, axis),
                    &self.machine.profile,
                )?;
                Some(self.stacked(all, false))
            }
            (Some(Idiom::Cells), _) => self.within(operand, &cells, axis + 1, false),
            (_, Some(Moves::EachElement)) => self.within(operand, &cells, array.rank(), true),
            _ => None,
        }
    }

    fn element(&mut self, lists: &Stacked, length: usize, index: usize) -> Option<Stacked> {
        let fits = lists.array().shape()[self.frame.len()..] == [length] && index < length;
        (fits && lists.array().kind() != Kind::Boxed).then(|| self.column(lists, index, true))?
    }
}

fn is_element(term: &PerCell) -> bool {
    match term {
        Term::Known(value) => value.as_array().is_none(),
        Term::Varying(cells) => cells.are_elements,
    }
}

impl Lifter<'_> {
    fn count(&self) -> usize {
        self.frame.iter().product()
    }

    fn has_room(&self, cell: usize) -> Option<()> {
        (cell <= 2 * LARGEST_CELL && cell * self.count() <= self.room).then_some(())
    }

    /// Where a simple scalar is always an atom, so is each cell of rank 0.
    fn stacked(&self, all: Value, are_elements: bool) -> PerCell {
        let are_scalars = all.rank() == self.frame.len()
            && self.machine.profile.arrays != ArrayModel::Based
            && all.as_array().is_some_and(|all| all.kind() != Kind::Boxed);
        Term::Varying(Stacked { all, are_elements: are_elements || are_scalars })
    }

    /// A term as a kernel's argument, if it is flat and not empty.
    fn flat<'t>(&self, term: &'t PerCell) -> Option<Argument<'t>> {
        let argument = match term {
            Term::Known(value) => (value, 0),
            Term::Varying(cells) => (&cells.all, self.frame.len()),
        };
        phrases::is_flat(argument.0).then_some(argument)
    }

    fn on_first_cell(
        &mut self,
        primitive: &'static Primitive,
        left: Option<&PerCell>,
        right: &PerCell,
    ) -> Option<Value> {
        let first = |term: &PerCell| match term {
            Term::Known(value) => value.clone(),
            Term::Varying(cells) if cells.are_elements => cells.array().get(0),
            Term::Varying(Stacked { all, .. }) => {
                let all = all.clone().into_array();
                structure::cell(&all, all.rank() - self.frame.len(), 0, &self.machine.profile)
                    .into()
            }
        };
        let (left, right) = (left.map(first), first(right));
        self.machine.call(&primitive.into(), left, right).ok()?.present()
    }

    /// Learns from the positions in one cell where each element of a result comes from.
    fn moved(
        &mut self,
        primitive: &'static Primitive,
        left: Option<PerCell>,
        right: PerCell,
    ) -> Option<Array> {
        let Term::Varying(cells) = right else { return None };
        let left = match left {
            Some(left) => Some(left.known()?),
            None => None,
        };
        let cell = &cells.array().shape()[self.frame.len()..];
        let size = cell.iter().product();
        // They count from 1, so that padding shows as 0.
        let positions = match cells.are_elements {
            true => Value::Int(1),
            false => structure::range(size, 1).ok()?.with_shape(cell).into(),
        };
        let sources = self.machine.call(&primitive.into(), left, positions).ok()?.into_array();
        let source = |position: Value| {
            usize::try_from(position.as_integer()? - 1).ok().filter(|own| *own < size)
        };
        let pattern = sources.iter().map(source).collect::<Option<Vec<_>>>()?;
        let shape = self.frame.iter().chain(sources.shape()).copied().collect();
        structure::select_in_blocks(cells.array(), size, &pattern, shape, &self.machine.profile)
            .ok()
    }

    /// The list of the arguments, if they are atoms that make a flat one.
    fn side_by_side(
        &self,
        left: Option<&PerCell>,
        right: &PerCell,
        first: &Value,
    ) -> Option<Array> {
        let all = |term: &PerCell| {
            Some(self.flat(term).filter(|_| is_element(term))?.0.clone().into_array())
        };
        let (axis, profile) = (self.frame.len(), &self.machine.profile);
        match left {
            _ if !phrases::is_flat(first) => None,
            None => Some(all(right)?.with_shape([&self.frame[..], first.shape()].concat())),
            Some(left) => structure::laminate(all(left)?, all(right)?, axis, profile).ok(),
        }
    }

    /// The elements of one array at a point for each cell.
    fn pick(&mut self, points: &Stacked, array: &Array) -> Option<PerCell> {
        let (cell, profile) = (&points.array().shape()[self.frame.len()..], &self.machine.profile);
        let fits = if points.are_elements { array.rank() == 1 } else { cell == [array.rank()] };
        let indices =
            Some(points.array().data()).filter(|indices| fits && indices.kind().is_integer())?;
        let position = |point: usize| {
            array.shape().iter().enumerate().try_fold(0, |position: usize, (axis, length)| {
                let index = indices.get(point * array.rank() + axis).as_integer()?;
                let place = Indexing::FROM_ZERO.position(index, *length).ok()?;
                Some(position.wrapping_mul(*length).wrapping_add(place))
            })
        };
        let positions = match array.rank() {
            1 => points.array().clone().with_shape(&self.frame),
            _ => {
                let positions = (0..self.count()).map(|point| i32::try_from(position(point)?).ok());
                Array::new(&self.frame, Data::I32(positions.collect::<Option<_>>()?))
            }
        };
        let all = structure::select_ravel(array, &positions.into(), profile).ok()?;
        Some(Term::Varying(Stacked { all: all.into(), are_elements: true }))
    }

    /// The major cell at `index` of every cell.
    fn column(&self, cells: &Stacked, index: usize, as_elements: bool) -> Option<Stacked> {
        let (axis, profile) = (self.frame.len(), &self.machine.profile);
        let all =
            structure::select(cells.array(), axis, &index.into(), Indexing::FROM_ZERO, profile)
                .ok()?;
        let Term::Varying(column) = self.stacked(all.into(), as_elements) else { return None };
        Some(column)
    }

    fn fold(&mut self, idiom: Idiom, function: &Value, cells: &Stacked) -> Option<PerCell> {
        let (axis, are_elements) = (self.frame.len(), idiom == Idiom::Fold);
        if let Some(all) =
            phrases::along(idiom, function, (&cells.all, axis), &self.machine.profile)
        {
            return Some(self.stacked(all, are_elements));
        }
        let last = cells.array().shape()[axis] - 1;
        let column =
            |lifter: &Lifter, index| lifter.column(cells, index, are_elements).map(Term::Varying);
        let budget = Some(self.budget).filter(|_| last <= self.count())?;
        (0..last).try_rfold(column(self, last)?, |result, index| {
            self.budget = budget;
            self.call(function, Some(column(self, index)?), result)
        })
    }

    /// Calls a function on the cells, or the elements, of each cell: so within a longer frame.
    fn within(
        &mut self,
        function: &Value,
        cells: &Stacked,
        axes: usize,
        on_elements: bool,
    ) -> Option<PerCell> {
        let outer = std::mem::replace(&mut self.frame, copy_shape(&cells.all.shape()[..axes]));
        let result = self.call(function, None, self.stacked(cells.all.clone(), on_elements));
        let all = result.filter(|result| !on_elements || is_element(result)).and_then(|result| {
            self.has_room(result.clone().known().map_or(0, |known| known.into_array().len()))?;
            merged(result, &self.frame, self.machine)
        });
        self.frame = outer;
        Some(self.stacked(all?.into(), false))
    }
}

/// The array that has the results for its cells, unless that would take more than joining them.
pub(super) fn merged(results: PerCell, frame: &[usize], machine: &Machine) -> Option<Array> {
    match results {
        Term::Varying(cells) if cells.are_elements && cells.array().kind() == Kind::Boxed => None,
        Term::Varying(cells) => Some(cells.all.into_array()),
        Term::Known(value) => {
            let shape: Shape = frame.iter().chain(value.shape()).copied().collect();
            let cell = phrases::is_flat(&value).then(|| value.into_array())?;
            structure::reshape(cell, &shape, &machine.profile).ok()
        }
    }
}
