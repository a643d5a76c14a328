//! The primitive modifiers.

use super::{ASSERT, JOIN, LESS, LESS_EQUAL, PICK, glyph, list, with_axis};
use crate::array::{Array, Data, Error, Result, Shape, Value, arithmetic, deeper, structure};
use crate::eval::combinator::{self, Cells, Fold};
use crate::eval::{Derived, Idiom, Machine, Primitive};
use crate::runtime::bqn::form::Form;
use crate::runtime::bqn::{under, undo};

pub(crate) static CONSTANT: Primitive = Primitive::new("˙", "Constant")
    .idiom(Idiom::Constant)
    .help("Gives 𝕗, whatever the arguments.")
    .examples("1 +˙ 2\n\t+")
    .adverb(combinator::constant);

pub(crate) static SWAP: Primitive = Primitive::new("˜", "Self, Swap")
    .idiom(Idiom::Swap)
    .help("𝕩𝔽𝕩, or 𝕩𝔽𝕨.")
    .examples("×˜ 3\n\t9\n1 -˜ 5\n\t4")
    .adverb(combinator::swap);

pub(crate) static CELLS: Primitive = Primitive::new("˘", "Cells")
    .idiom(Idiom::Cells)
    .help("Calls 𝔽 on each major cell, and merges the results.")
    .examples("+´˘ 2‿3⥊↕6\n\t⟨ 3 12 ⟩")
    .adverb(|machine, function, left, right| {
        combinator::rank(machine, function, [-1, -1], left, right, MERGED)
    });

const MERGED: Cells = Cells { pads: false, may_probe: is_pure };

/// Whether a function can be called with no effect, because it is made of primitives alone.
fn is_pure(function: &Value) -> bool {
    /// Parts can be shared, so a function that is cheap to make can be too large to walk.
    const MOST_PARTS: usize = 1000;
    let mut pending = vec![function];
    for _ in 0..MOST_PARTS {
        match pending.pop() {
            None => return true,
            Some(Value::Derived(derived)) => pending.extend(derived.parts()),
            Some(Value::Array(array)) if let Data::Boxed(items) = array.data() => {
                pending.extend(items.iter().take(MOST_PARTS))
            }
            Some(Value::Closure(_) | Value::Native(_)) => return false,
            Some(part @ Value::Primitive(_))
                if glyph(part).is_none() || part.is_primitive(&ASSERT) =>
            {
                return false;
            }
            Some(_) => {}
        }
    }
    false
}

pub(crate) static EACH: Primitive = Primitive::new("¨", "Each")
    .help("Calls 𝔽 on each element, or on each pair of corresponding elements.")
    .examples("≠¨ \"ab\"‿\"c\"\n\t⟨ 2 1 ⟩\n\"ab\" ∾¨ \"cd\"\n\t⟨ \"ac\" \"bd\" ⟩")
    .adverb(|machine, function, left, right| match left {
        None if right.as_array().is_some_and(Array::is_empty) => Ok(right),
        _ => combinator::each(machine, function, left, right),
    });

pub(crate) static TABLE: Primitive = Primitive::new("⌜", "Table")
    .help("Calls 𝔽 on every combination of an element of 𝕨 and one of 𝕩.")
    .examples("⥊ 1‿2 ×⌜ 1‿10\n\t⟨ 1 10 2 20 ⟩")
    .adverb(|machine, function, left, right| match left {
        None if right.as_array().is_some_and(Array::is_empty) => Ok(right),
        _ => combinator::table(machine, function, left, right),
    });

pub(crate) static UNDO: Primitive = Primitive::new("⁼", "Undo")
    .help(
        "Finds the right argument for which 𝔽 gives 𝕩. A block says how with a header such as 𝕊⁼𝕩.",
    )
    .examples("2 ⋆⁼ 8\n\t3\n+`⁼ 1‿3‿6\n\t⟨ 1 2 3 ⟩")
    .adverb(undo::undo);

pub(crate) static FOLD: Primitive = Primitive::new("´", "Fold")
    .idiom(Idiom::Fold)
    .help("Puts 𝔽 between the elements of a list, from the right, starting with 𝕨 if there is one.")
    .examples("-´ 1‿2‿3\n\t2\n×´ ⟨⟩\n\t1")
    .adverb(|machine, function, left, right| {
        let how =
            Fold::from_right(|function| identity(function).or_else(|| table_identity(function)));
        combinator::fold(
            machine,
            function,
            &list(right, "the argument of a fold")?,
            how.starting_with(left),
        )
    });

/// The shared identities are those of APL, which also has left identities.
fn identity(function: &Value) -> Option<Value> {
    let has_none = [&LESS, &LESS_EQUAL].iter().any(|primitive| function.is_primitive(primitive));
    combinator::scalar_identity(function).filter(|_| !has_none)
}

/// A table of a function that has an identity has the same one, enclosed.
fn table_identity(function: &Value) -> Option<Value> {
    match Form::of(function) {
        Form::Modified("⌜", operand, _) => Some(
            Array::unit(identity(operand).or_else(|| deeper(|| table_identity(operand)))?).into(),
        ),
        _ => None,
    }
}

pub(crate) static INSERT: Primitive = Primitive::new("˝", "Insert")
    .idiom(Idiom::Insert)
    .help("Puts 𝔽 between the major cells, from the right, starting with 𝕨 if there is one.")
    .examples("+˝ 2‿3⥊↕6\n\t⟨ 3 5 7 ⟩")
    .adverb(|machine, function, left, right| {
        let array = with_axis(right, "the argument of an insert")?;
        match (array.shape(), left) {
            ([0, _, cell @ ..], None) if function.is_primitive(&JOIN) => {
                let shape: Shape = std::iter::once(0).chain(cell.iter().copied()).collect();
                Ok(array.with_shape(shape).into())
            }
            ([0, ..], None) if let Some(identity) = table_identity(function) => Ok(identity),
            (_, left) => combinator::insert(
                machine,
                function,
                &array,
                Fold::from_right(identity).starting_with(left),
            ),
        }
    });

pub(crate) static SCAN: Primitive = Primitive::new("`", "Scan")
    .idiom(Idiom::Scan)
    .help("Along the first axis, each result is the one before it 𝔽 the next element. 𝕨 comes before the first.")
    .examples("+` 1‿2‿3\n\t⟨ 1 3 6 ⟩\n10 -` 1‿2\n\t⟨ 9 7 ⟩")
    .adverb(|machine, function, left, right| {
        let array = scanned(left.as_ref(), right)?;
        let model = array
            .recorded_fill()
            .cloned()
            .or_else(|| array.kind().is_character().then(|| ' '.into()));
        match (array.is_empty(), model) {
            (true, _) => Ok(array.into()),
            (false, None) => combinator::scan(machine, function, array, 0, left),
            (false, model) => Ok(combinator::scan(machine, function, array, 0, left)?
                .into_array()
                .with_fill(model)
                .into()),
        }
    });

/// The right argument of a scan, if the left one suits it.
pub(crate) fn scanned(left: Option<&Value>, right: Value) -> Result<Array> {
    let array = with_axis(right, "the argument of a scan")?;
    match left {
        Some(left) if left.shape() != &array.shape()[1..] => {
            Err(Error::length("a scan must start with the shape of a major cell"))
        }
        _ => Ok(array),
    }
}

pub(crate) static ATOP: Primitive = Primitive::new("∘", "Atop")
    .idiom(Idiom::Atop)
    .help("𝔽 of the result of 𝔾.")
    .examples("2 |∘- 5\n\t3")
    .conjunction(combinator::atop);

pub(crate) static OVER: Primitive = Primitive::new("○", "Over")
    .idiom(Idiom::Over)
    .help("𝔽 of the results of 𝔾 on each argument.")
    .examples("\"ab\" +○≠ \"cde\"\n\t5")
    .conjunction(combinator::over);

pub(crate) static BEFORE: Primitive = Primitive::new("⊸", "Before, Bind")
    .idiom(Idiom::Before)
    .help("(𝔽𝕨)𝔾𝕩, where 𝕩 stands in for an absent 𝕨.")
    .examples("10⊸- 3\n\t7\n⍋⊸⊏ \"cab\"\n\t\"abc\"")
    .conjunction(combinator::before);

pub(crate) static AFTER: Primitive = Primitive::new("⟜", "After, Bind")
    .idiom(Idiom::After)
    .help("𝕨𝔽(𝔾𝕩), where 𝕩 stands in for an absent 𝕨.")
    .examples("-⟜3 10\n\t7\n≡⟜⌽ \"abba\"\n\t1")
    .conjunction(combinator::after);

pub(crate) static UNDER: Primitive = Primitive::new("⌾", "Under")
    .help(
        "Applies 𝔾, then 𝔽, and then puts the result back where 𝔾 took it from, or else undoes 𝔾.",
    )
    .examples("-⌾(1⊸⊑) 1‿2‿3\n\t⟨ 1 ¯2 3 ⟩\n3 +⌾(×˜) 4\n\t5")
    .conjunction(under::under);

pub(crate) static VALENCES: Primitive = Primitive::new("⊘", "Valences")
    .help("𝔽 with one argument, and 𝔾 with two.")
    .examples("-⊘+ 3\n\t¯3\n1 -⊘+ 3\n\t4")
    .conjunction(combinator::valences);

pub(crate) static CHOOSE: Primitive = Primitive::new("◶", "Choose")
    .help("Calls the element of 𝕘 at the index that 𝔽 gives.")
    .examples("0⊸<◶⟨-, ×˜⟩¨ ¯2‿3\n\t⟨ 2 9 ⟩")
    .conjunction(|machine, selector, choices, left, right| {
        let index = machine.call(selector, left.clone(), right.clone())?;
        if let (&Value::Int(index @ 0..), Value::Array(list)) = (&index, choices)
            && let (1, Data::Boxed(functions)) = (list.rank(), list.data())
            && let Some(function) = functions.get(index as usize)
        {
            return machine.call(function, left, right);
        }
        let function = machine.dyad(&PICK, index, choices.clone())?;
        machine.call(&function, left, right)
    });

pub(crate) static RANK: Primitive = Primitive::new("⎉", "Rank")
    .help("Calls 𝔽 on the cells of rank 𝔾, and merges the results. A negative rank counts the axes left out.")
    .examples("⥊ 1‿10 ×⎉1 2‿2⥊↕4\n\t⟨ 0 10 2 30 ⟩")
    .conjunction(|machine, function, ranks, left, right| {
        let ranks = levels(machine, ranks, left.as_ref(), &right)?;
        combinator::rank(machine, function, ranks, left, right, MERGED)
    });

pub(crate) static DEPTH: Primitive = Primitive::new("⚇", "Depth")
    .help("Calls 𝔽 on the parts of depth at most 𝔾. A negative depth counts the levels to go down.")
    .examples("+´⚇1 ⟨1‿2, ⟨3‿4⟩⟩\n\t⟨ 3 ⟨ 7 ⟩ ⟩")
    .conjunction(|machine, function, depths, left, right| {
        let depths = levels(machine, depths, left.as_ref(), &right)?;
        combinator::depth(machine, function, depths, left, right)
    });

/// The ranks or depths, left and right, that the right operand of `⎉` or `⚇` gives for a call.
pub(crate) fn levels(
    machine: &mut Machine,
    operand: &Value,
    left: Option<&Value>,
    right: &Value,
) -> Result<[i64; 2]> {
    match operand {
        Value::Int(level) => return Ok([*level; 2]),
        Value::Array(pair)
            if let (true, Data::I8(pair)) = (pair.is_plain_list(), pair.data())
                && let [first, second] = pair[..] =>
        {
            return Ok([first, second].map(i64::from));
        }
        _ => {}
    }
    let given = machine.call(operand, left.cloned(), right.clone())?;
    let count = given.as_array().map_or(1, Array::len);
    if given.rank() > 1 || !(1..=3).contains(&count) {
        return Err(Error::length("the right operand must give from one to three numbers"));
    }
    let mut levels = [0; 3];
    for (from_end, level) in levels.iter_mut().enumerate() {
        *level = match arithmetic::element(&given, count - 1 - from_end % count) {
            Value::Float(huge) if huge.get().abs() > f64::from(i32::MAX) => {
                i64::from(huge.get() as i32)
            }
            Value::Array(_) => return Err(Error::domain("a rank or a depth must be an integer")),
            whole => structure::integer(&whole)?,
        };
    }
    Ok([levels[1], if left.is_some() { levels[0] } else { levels[2] }])
}

pub(crate) static REPEAT: Primitive = Primitive::new("⍟", "Repeat")
    .help("Applies 𝔽 as many times as 𝔾 says, or undoes it if that is negative. An array of counts gives an array of results.")
    .examples("2 ×⍟3 1\n\t8\n1⊸+⍟¯1‿0‿2 10\n\t⟨ 9 10 12 ⟩")
    .conjunction(|machine, function, counts, left, right| {
        match machine.call(counts, left.clone(), right.clone())? {
            counts @ Value::Array(_) => repeat_each(machine, function, &counts, left, right),
            count => repeat(machine, function, structure::integer(&count)?, left, right),
        }
    });

pub(crate) fn repeat(
    machine: &mut Machine,
    function: &Value,
    count: i64,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    match count {
        0.. => combinator::repeat(machine, function, count.unsigned_abs(), left, right),
        _ => combinator::repeat(
            machine,
            &modified(function, &UNDO),
            count.unsigned_abs(),
            left,
            right,
        ),
    }
}

fn repeat_each(
    machine: &mut Machine,
    function: &Value,
    counts: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let all = structure::integers(&structure::enlist(counts, &machine.profile)?.into())?;
    let mut results = |function: &Value, sign: i64| {
        let counts: Vec<u64> =
            all.iter().map(|count| count.saturating_mul(sign).max(0).unsigned_abs()).collect();
        combinator::repeat_each(machine, function, &counts, left.clone(), right.clone())
    };
    let both = results(function, 1)?.into_iter().zip(results(&modified(function, &UNDO), -1)?);
    let mut results = both
        .zip(&all)
        .map(|((forward, backward), count)| if *count < 0 { backward } else { forward });
    Ok(arranged_like(counts, &mut results))
}

/// The structure of `model`, with the next of `atoms` in place of each of its own.
fn arranged_like(model: &Value, atoms: &mut dyn Iterator<Item = Value>) -> Value {
    match model {
        Value::Array(array) => deeper(|| {
            Array::new(
                array.shape(),
                array.iter().map(|part| arranged_like(&part, atoms)).collect(),
            )
            .into()
        }),
        _ => atoms.next().unwrap_or(Value::Int(0)),
    }
}

pub(crate) fn conjoined(left: Value, conjunction: &'static Primitive, right: Value) -> Value {
    Derived::Modified { modifier: conjunction.into(), left, right }.into()
}

pub(crate) fn modified(operand: &Value, adverb: &'static Primitive) -> Value {
    Derived::Modified { modifier: adverb.into(), left: operand.clone(), right: Value::Nothing }
        .into()
}

pub(crate) static CATCH: Primitive = Primitive::new("⎊", "Catch")
    .help("Calls 𝔽, and if that fails, 𝔾 with the same arguments. In 𝔾, •CurrentError gives the message.")
    .examples("⊑⎊0 ⟨⟩\n\t0")
    .conjunction(|machine, function, handler, left, right| {
        match machine.call(function, left.clone(), right.clone()) {
            Err(error) if error.is_catchable() => {
                let outer = machine.caught.replace(error);
                let result = machine.call(handler, left, right);
                machine.caught = outer;
                result
            }
            result => result,
        }
    });
