//! Arithmetic and comparison, and the structural functions that share their glyphs.

use super::cells;
use super::{sort, within_rank_limit};
use crate::array::Value;
use crate::array::structure::{self, Direction};
use crate::eval::Primitive;
use crate::number::{Dyadic, Monadic};
use crate::primitive::adapters;

pub(crate) static PLUS: Primitive = Primitive::new("+", "Conjugate, Add")
    .help("𝕩 itself, or the sum. A number added to a character gives a character.")
    .examples("1‿2 + 10\n\t⟨ 11 12 ⟩\n'a' + 2\n\t'c'")
    .scalar_monad(Monadic::Conjugate)
    .scalar_dyad(Dyadic::Add);

pub(crate) static MINUS: Primitive = Primitive::new("-", "Negate, Subtract")
    .help("0-𝕩, or the difference. That of two characters is a number.")
    .examples("- 1‿¯2\n\t⟨ ¯1 2 ⟩\n'd' - 'a'\n\t3")
    .scalar_monad(Monadic::Negate)
    .scalar_dyad(Dyadic::Subtract);

pub(crate) static TIMES: Primitive = Primitive::new("×", "Sign, Multiply")
    .help("¯1, 0 or 1 by the sign of 𝕩, or the product.")
    .examples("× ¯5‿0‿2\n\t⟨ ¯1 0 1 ⟩\n3 × 0.5\n\t1.5")
    .scalar_monad(Monadic::Sign)
    .scalar_dyad(Dyadic::Multiply);

pub(crate) static DIVIDE: Primitive = Primitive::new("÷", "Reciprocal, Divide")
    .help("1÷𝕩, or the quotient.")
    .examples("÷ 4‿0\n\t⟨ 0.25 ∞ ⟩\n7 ÷ 2\n\t3.5")
    .scalar_monad(Monadic::Reciprocal)
    .scalar_dyad(Dyadic::Divide);

pub(crate) static POWER: Primitive = Primitive::new("⋆", "Exponential, Power")
    .help("e, or 𝕨, to the power 𝕩. Its inverse is the logarithm.")
    .examples("⋆ 0\n\t1\n2 ⋆ 10\n\t1024")
    .scalar_monad(Monadic::Exp)
    .scalar_dyad(Dyadic::Power);

pub(crate) static ROOT: Primitive = Primitive::new("√", "Square Root, Root")
    .help("The square root of 𝕩, or its 𝕨-th root.")
    .examples("√ 81\n\t9\n4 √ 81\n\t3")
    .scalar_monad(Monadic::Sqrt)
    .scalar_dyad(Dyadic::Root);

pub(crate) static FLOOR: Primitive = Primitive::new("⌊", "Floor, Minimum")
    .help("𝕩 rounded down, or the lesser number.")
    .examples("⌊ ¯2.5\n\t¯3\n3 ⌊ 1‿5\n\t⟨ 1 3 ⟩")
    .scalar_monad(Monadic::Floor)
    .scalar_dyad(Dyadic::Min);

pub(crate) static CEILING: Primitive = Primitive::new("⌈", "Ceiling, Maximum")
    .help("𝕩 rounded up, or the greater number.")
    .examples("⌈ 2.5\n\t3\n3 ⌈ 1‿5\n\t⟨ 3 5 ⟩")
    .scalar_monad(Monadic::Ceiling)
    .scalar_dyad(Dyadic::Max);

pub(crate) static STILE: Primitive = Primitive::new("|", "Absolute Value, Modulus")
    .help("The magnitude of 𝕩, or its remainder on division by 𝕨, with the sign of 𝕨.")
    .examples("| ¯4\n\t4\n3 | 7‿¯7\n\t⟨ 1 2 ⟩")
    .scalar_monad(Monadic::Abs)
    .scalar_dyad(Dyadic::Modulus);

pub(crate) static NOT: Primitive = Primitive::new("¬", "Not, Span")
    .help("1-𝕩, or 1+𝕨-𝕩.")
    .examples("¬ 0‿1\n\t⟨ 1 0 ⟩\n7 ¬ 3\n\t5")
    .scalar_monad(Monadic::OneMinus)
    .scalar_dyad(Dyadic::Span);

pub(crate) static AND: Primitive = Primitive::new("∧", "Sort Up, And")
    .help("The major cells in ascending order, or the product.")
    .examples("∧ \"cab\"\n\t\"abc\"\n1‿1 ∧ 0‿1\n\t⟨ 0 1 ⟩")
    .on_cells(cells::sort::<true>)
    .monad(|machine, right| sort(right, Direction::Up, &machine.profile))
    .scalar_dyad(Dyadic::Multiply);

pub(crate) static OR: Primitive = Primitive::new("∨", "Sort Down, Or")
    .help("The major cells in descending order, or the sum less the product.")
    .examples("∨ \"cab\"\n\t\"cba\"\n0‿0 ∨ 0‿1\n\t⟨ 0 1 ⟩")
    .on_cells(cells::sort::<false>)
    .monad(|machine, right| sort(right, Direction::Down, &machine.profile))
    .scalar_dyad(Dyadic::ProbableOr);

pub(crate) static LESS: Primitive = Primitive::new("<", "Enclose, Less Than")
    .help("The array of rank 0 that holds 𝕩, or whether 𝕨 is less. Numbers come before characters.")
    .examples("≢ <\"abc\"\n\t⟨⟩\n2 < 1‿3‿'a'\n\t⟨ 0 1 1 ⟩")
    .on_cells(cells::enclose)
    .monad(|machine, right| Ok(structure::enclose(right, &machine.profile)))
    .scalar_dyad(Dyadic::Less);

pub(crate) static GREATER: Primitive = Primitive::new(">", "Merge, Greater Than")
    .help("The array whose cells are the elements of 𝕩, or whether 𝕨 is greater.")
    .examples("≢ > \"abc\"‿\"def\"\n\t⟨ 2 3 ⟩\n2 > 1‿3\n\t⟨ 1 0 ⟩")
    .monad(|machine, right| match right {
        Value::Array(array) => within_rank_limit(structure::merge(array, &machine.profile)?),
        atom => Ok(atom),
    })
    .scalar_dyad(Dyadic::Greater);

pub(crate) static NOT_EQUAL: Primitive = Primitive::new("≠", "Length, Not Equal To")
    .help("The number of major cells, which is 1 without an axis, or whether atoms differ.")
    .examples("≠ \"abc\"\n\t3\n'b' ≠ \"abc\"\n\t⟨ 1 0 1 ⟩")
    .monad(|_, right| Ok(adapters::tally(&right)))
    .scalar_dyad(Dyadic::NotEqual);

pub(crate) static EQUAL: Primitive = Primitive::new("=", "Rank, Equal To")
    .help("The number of axes, or whether atoms are the same.")
    .examples("= 2‿3⥊0\n\t2\n'b' = \"abc\"\n\t⟨ 0 1 0 ⟩")
    .monad(|_, right| Ok(right.rank().into()))
    .scalar_dyad(Dyadic::Equal);

pub(crate) static LESS_EQUAL: Primitive = Primitive::new("≤", "Less Than or Equal To")
    .help("Whether 𝕨 is at most 𝕩.")
    .examples("2 ≤ 1‿2‿3\n\t⟨ 0 1 1 ⟩")
    .scalar_dyad(Dyadic::LessEqual);

pub(crate) static GREATER_EQUAL: Primitive = Primitive::new("≥", "Greater Than or Equal To")
    .help("Whether 𝕨 is at least 𝕩.")
    .examples("2 ≥ 1‿2‿3\n\t⟨ 1 1 0 ⟩")
    .scalar_dyad(Dyadic::GreaterEqual);
