//! Element-wise operations on whole arrays, one or a chain of them.
//!
//! A small array is one run. A large one is cut into blocks, and the whole chain is applied to each
//! while it is in the cache, on several threads. The kind of the result is guessed from both ends
//! of the array, and the work starts again in the rare case that a block needs a wider one.

use std::ops::Range;

use smallvec::SmallVec;

use super::compare::is_comparison;
use super::dyadic::dyadic;
use super::fold::{exact_sum, fold_run};
use super::lane::for_lane;
use super::monadic::monadic;
use super::run::{Run, with_slice};
use super::{Folding, Motion, loops, text, threads};
use crate::array::arithmetic::{Pairing, Spread};
use crate::array::stride::repeat_each;
use crate::array::{Bits, Data, Kind, Profile, Value, check_size};
use crate::number::double::MAX_WHOLE;
use crate::number::{Context, Dyadic, Monadic};

/// The bytes in a block: a few of them fit the fastest cache.
const BLOCK_BYTES: usize = 16 << 10;
/// A single operation on no more bytes than this gains nothing from blocks.
const UNDIVIDED_BYTES: usize = 256 << 10;
/// Nor does one that converts nothing, until it is large enough for threads to repay the copying.
const UNCONVERTED_BYTES: usize = 8 << 20;
/// The work, in bytes times operations, that repays the waking of a thread.
const SHARED_BYTES: usize = 2 << 20;

/// One step of a chain, in postfix order. A dyadic step finds its left argument on top.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Source(usize),
    Monadic(Monadic),
    Dyadic(Dyadic),
}

/// An argument, as it is stretched over the result.
pub(crate) struct Feed<'a> {
    run: Run<'a>,
    spread: Spread,
    /// Only with [`Spread::Whole`].
    motion: Option<Motion>,
}

impl<'a> Feed<'a> {
    /// `None` unless the value is a machine number or a flat array of them.
    #[inline]
    pub fn new(value: &'a Value, spread: Spread) -> Option<Feed<'a>> {
        let run = Run::of_value(value)?;
        Some(Feed {
            run: if spread == Spread::Single { run.get(0) } else { run },
            spread,
            motion: None,
        })
    }

    pub fn moved(self, motion: Option<Motion>) -> Feed<'a> {
        Feed { motion, ..self }
    }

    #[inline]
    fn block(&self, range: Range<usize>) -> Run<'_> {
        match self.spread {
            Spread::Whole if let Some(motion) = self.motion => motion.block(&self.run, range),
            Spread::Whole => self.run.slice(range),
            Spread::Single => self.run.get(0),
            Spread::Repeat(times) => self.repeated(range, times),
            Spread::Cycle(length) => self.cycled(range, length),
        }
    }

    fn repeated(&self, range: Range<usize>, times: usize) -> Run<'_> {
        let count = range.len();
        let stretches = rows(range.clone(), times);
        with_slice!(&self.run,
            items => if times <= 4 {
                let touched = &items[range.start / times..range.end.div_ceil(times)];
                let mut block = Vec::with_capacity(touched.len() * times);
                repeat_each(&mut block, touched, times);
                block.drain(..range.start % times);
                block.truncate(count);
                block.into()
            } else {
                let mut block = Vec::with_capacity(count);
                for (row, part) in stretches {
                    block.resize(block.len() + part.len(), items[row]);
                }
                block.into()
            },
            Run::Bits(bits) => {
                let mut block = Bits::with_capacity(count);
                stretches.for_each(|(row, part)| block.extend_repeated(bits.get(row), part.len()));
                block.into()
            },
            single => single.get(0)
        )
    }

    fn cycled(&self, range: Range<usize>, length: usize) -> Run<'_> {
        let (start, count) = (range.start % length, range.len());
        if start + count <= length {
            return self.run.slice(start..start + count);
        }
        // After one period, the block is doubled until it is long enough.
        let period = length.min(count);
        let (tail, head) =
            (start..length.min(start + period), 0..(start + period).saturating_sub(length));
        with_slice!(&self.run,
            items => {
                let mut block = Vec::with_capacity(count);
                block.extend_from_slice(&items[tail]);
                block.extend_from_slice(&items[head]);
                while block.len() < count {
                    block.extend_from_within(..block.len().min(count - block.len()));
                }
                block.into()
            },
            Run::Bits(bits) => {
                let mut block = Bits::with_capacity(count);
                block.extend_from(bits, tail);
                block.extend_from(bits, head);
                while block.len() < count {
                    block.extend_from_within(0..block.len().min(count - block.len()));
                }
                block.into()
            },
            single => single.get(0)
        )
    }
}

/// Each row of `width` that a range of ravel indices touches, with the columns that it touches.
pub(super) fn rows(
    range: Range<usize>,
    width: usize,
) -> impl Iterator<Item = (usize, Range<usize>)> {
    let (first, end) = (range.start / width, range.end.div_ceil(width));
    (first..end).map(move |row| {
        (row, range.start.saturating_sub(row * width)..width.min(range.end - row * width))
    })
}

pub(crate) fn evaluate_monadic(
    operation: Monadic,
    right: &Value,
    context: &Context,
) -> Option<Data> {
    let run = Run::of_value(right)?;
    let count = run.len();
    let is_light = matches!(
        operation,
        Monadic::Negate | Monadic::Abs | Monadic::OneMinus | Monadic::Floor | Monadic::Ceiling
    );
    if count * run.kind().width() <= if is_light { UNCONVERTED_BYTES } else { UNDIVIDED_BYTES }
        && count > 0
    {
        check_size(count, Kind::F64).ok()?;
        return monadic(operation, run, context).map(Run::into_data);
    }
    let steps = [Step::Source(0), Step::Monadic(operation)];
    evaluate(&steps, &[Feed { run, spread: Spread::Whole, motion: None }], count, context)
}

pub(crate) fn evaluate_dyadic(
    operation: Dyadic,
    left: &Value,
    right: &Value,
    pairing: &Pairing,
    profile: &Profile,
) -> Option<Data> {
    let (count, context) = (pairing.count, &profile.numbers);
    if count == 0 {
        return None;
    }
    let (Some(x), Some(y)) = (Feed::new(left, pairing.left), Feed::new(right, pairing.right))
    else {
        return text::dyadic(operation, left, right, pairing, profile);
    };
    let kind = x.run.kind().max(y.run.kind());
    let is_ready = |source: &Feed| {
        source.spread == Spread::Single
            || (source.spread == Spread::Whole && source.run.kind() == kind)
    };
    let is_light = is_comparison(operation)
        || matches!(
            operation,
            Dyadic::Add | Dyadic::Subtract | Dyadic::Multiply | Dyadic::Min | Dyadic::Max
        );
    let bytes = count.saturating_mul(kind.width());
    if bytes <= UNCONVERTED_BYTES
        && is_ready(&x)
        && is_ready(&y)
        && (is_light || bytes <= UNDIVIDED_BYTES)
        && count > 1
    {
        check_size(count, kind).ok()?;
        return dyadic(operation, &x.run, &y.run, context).map(Run::into_data);
    }
    if bytes <= UNDIVIDED_BYTES {
        check_size(count, kind).ok()?;
        return dyadic(operation, &x.block(0..count), &y.block(0..count), context)
            .map(Run::into_data);
    }
    evaluate(&[Step::Source(1), Step::Source(0), Step::Dyadic(operation)], &[x, y], count, context)
}

/// A chain, with all that it needs.
struct Formula<'a> {
    steps: &'a [Step],
    sources: &'a [Feed<'a>],
    count: usize,
    context: &'a Context,
}

impl Formula<'_> {
    fn block(&self, range: Range<usize>) -> Option<Run<'_>> {
        let mut stack: SmallVec<[Run; 4]> = SmallVec::new();
        for step in self.steps {
            let result = match *step {
                Step::Source(index) => self.sources[index].block(range.clone()),
                Step::Monadic(operation) => monadic(operation, stack.pop()?, self.context)?,
                Step::Dyadic(operation) => {
                    dyadic(operation, &stack.pop()?, &stack.pop()?, self.context)?
                }
            };
            stack.push(result);
        }
        stack.pop().filter(|result| result.len() == range.len())
    }

    fn likely_kind(&self) -> Option<Kind> {
        let sample = self.count.min(8);
        let (first, last) = (self.block(0..sample)?, self.block(self.count - sample..self.count)?);
        Some(first.kind().max(last.kind()))
    }

    /// The elements in a block, and whether the blocks are worth sharing among threads.
    fn division(&self, result: Kind) -> (usize, bool) {
        let widest = self.sources.iter().map(|source| source.run.kind()).fold(result, Kind::max);
        let is_packed = widest == Kind::Bits && self.steps.len() <= 3;
        let length = if is_packed { BLOCK_BYTES * 8 } else { BLOCK_BYTES / widest.width() };
        let operations = self.steps.iter().filter(|step| !matches!(step, Step::Source(_))).count();
        (length, self.count / length * operations >= SHARED_BYTES / BLOCK_BYTES)
    }

    /// Fails with the wider kind that is needed, if that is why.
    fn build(&self, kind: Kind) -> Result<Data, Option<Kind>> {
        let (length, is_shared) = self.division(kind);
        let block = |range| match self.block(range) {
            Some(block) if block.kind() <= kind => Ok(block),
            wider => Err(wider.map(|block| block.kind())),
        };
        if kind == Kind::Bits {
            let words =
                loops::build(self.count.div_ceil(64), length / 64, is_shared, |words, write| {
                    match block(words.start * 64..self.count.min(words.end * 64))? {
                        Run::Bits(bits) => write(bits.words()),
                        _ => return Err(None),
                    }
                    Ok(())
                });
            return Ok(Data::Bits(Bits::from_words(words?, self.count)));
        }
        let run = for_lane!(kind, T => {
            let make = |range, write: &mut dyn FnMut(&[T])| {
                block(range).map(|block| write(&block.items()))
            };
            Run::from(loops::build(self.count, length, is_shared, make)?)
        });
        Ok(run.into_data())
    }
}

/// The `count` results of a chain of operations.
pub(crate) fn evaluate(
    steps: &[Step],
    sources: &[Feed],
    count: usize,
    context: &Context,
) -> Option<Data> {
    let formula = Formula { steps, sources, count, context };
    let mut kind = (count > 0).then(|| formula.likely_kind())??;
    loop {
        check_size(count, kind).ok()?;
        match formula.build(kind) {
            Ok(data) => return Some(data),
            Err(wider) => kind = wider?,
        }
    }
}

/// The sum from the right of the results of a chain, which are never all in memory. Integers are
/// added on several threads, provided that no order of adding them could round.
pub(crate) fn evaluate_sum(
    steps: &[Step],
    sources: &[Feed],
    count: usize,
    context: &Context,
) -> Option<Value> {
    let formula = Formula { steps, sources, count, context };
    let kind = (count > 0).then(|| formula.likely_kind())??;
    let (length, is_shared) = formula.division(kind);
    let block = |start: usize| formula.block(start..count.min(start + length));
    if kind <= Kind::I32 {
        let mut totals = vec![(0, 0); count.div_ceil(length)];
        let shares = totals.chunks_mut(8).enumerate();
        let summed = threads::try_each(shares, is_shared, |(share, totals)| {
            (share * 8..).zip(totals).try_for_each(|(number, total)| {
                *total = block(number * length).as_ref().and_then(exact_sum).ok_or(())?;
                Ok::<(), ()>(())
            })
        });
        let add = |sum: i64, &(total, reach): &(i64, i64)| {
            (sum.abs() + reach <= MAX_WHOLE).then(|| sum + total)
        };
        if let Some(sum) = summed.ok().and_then(|()| totals.iter().rev().try_fold(0, add)) {
            return Some(sum.into());
        }
    }
    let folding = Folding { operation: Dyadic::Add, is_from_left: false };
    let mut starts = (0..count).step_by(length).rev();
    starts.try_fold(Value::Int(0), |sum, start| fold_run(folding, &block(start)?, sum, context))
}
