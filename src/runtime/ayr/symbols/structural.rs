//! The symbols that, with two arguments, work on whole rows or arrays.

use super::arithmetic::{self, Outcome};
use super::{
    digits, formatting, grouping, indexing, joining, linear, ordering, random, searching, shaping,
};
use crate::array::structure::ravel;
use crate::array::{Error, Result, Value};
use crate::eval::{Machine, Primitive};
use crate::number::Monadic;
use crate::runtime::ayr::model::{rearrange, to_array};
use crate::runtime::ayr::ranks::by_cells;

pub(super) static SYMBOLS: &[Primitive] = &[
    Primitive::new("-.", "Permute, Unintersect")
        .help("A row for each permutation of y. With x: what only x has, and then what only y has.")
        .examples("-.'ab'\n\tab\n\tba\n1 2 3-. 3 4\n\t1 2 4")
        .monad(ordering::permutations)
        .dyad(searching::unintersect),
    Primitive::new("%.", "Reserved")
        .help("Has no meaning yet.")
        .examples("%. 2\n\terror: %. has no meaning yet")
        .monad(reserved)
        .dyad(|machine, _, right| reserved(machine, right)),
    Primitive::new("|.", "Reverse, Rotate")
        .help("Each row of y reversed. With x: each row of y rotated left by x.")
        .examples("|.'abc'\n\tcba\n1|.'abc'\n\tbca")
        .monad(ordering::reverse_rows)
        .dyad(ordering::rotate),
    Primitive::new("|:", "Descend, Axes")
        .help("~y reversed. With x: y with a shape entry moved to the end, where 0 is the first, 1 the last, 2 the one before.")
        .examples("|:3\n\t3 2 1\n$0|:2 3 4$0\n\t3 4 2")
        .monad(indexing::descend)
        .dyad(shaping::move_axes),
    Primitive::new("$", "Shape, Reshape")
        .help("The shape of y, innermost first. With x: y recycled to the shape x, in which _1 is worked out.")
        .examples("$1 2 3;4 5 6\n\t3 2\n_1 2$~6\n\t1 2 3\n\t4 5 6")
        .monad(shaping::shape)
        .dyad(shaping::reshape),
    Primitive::new("[", "Identity, Left")
        .help("The argument y itself. With x: the left argument.")
        .examples("[3\n\t3\n1[2\n\t1")
        .monad(|_, right| Ok(right))
        .dyad(|_, left, _| Ok(left)),
    Primitive::new("]", "Identity, Right")
        .help("The argument y itself. With x: the right argument.")
        .examples("]3\n\t3\n1]2\n\t2")
        .monad(|_, right| Ok(right))
        .dyad(|_, _, right| Ok(right)),
    Primitive::new("[.", "Nudge left, Couple")
        .help("Each row of y without its first element. With x: the nested pair x y.")
        .examples("[. 4 5 6\n\t5 6\n1[. 2 3\n\t[ 1 ] [ 2 3 ]")
        .monad(shaping::nudge_left)
        .dyad(|_, left, right| Ok(joining::couple(left, right))),
    Primitive::new("].", "Nudge, Couple back")
        .help("Each row of y after a fill. With x: the nested pair y x.")
        .examples("]. 4 5\n\t0 4 5\n1]. 2 3\n\t[ 2 3 ] [ 1 ]")
        .monad(shaping::nudge)
        .dyad(|_, left, right| Ok(joining::couple(right, left))),
    Primitive::new("?", "Dedup sieve, Group")
        .help("Marks the first of each distinct item of y. With x: puts each item of x in the box that y names, or none for _1.")
        .examples("?'banana'\n\t1 1 1 0 0 0\n'abcd'?2 0 _1 0\n\t[ bd ] [  ] [ a ]")
        .monad(grouping::mark_firsts)
        .dyad(grouping::group),
    Primitive::new("?.", "Roll, Deal")
        .help("A random whole number below y. With x: x distinct ones.")
        .examples("?. 1 1\n\t0 0\n<. 4?. 4\n\t0 1 2 3")
        .monad(random::roll)
        .dyad(random::deal),
    Primitive::new("?:", "Shuffle, Without")
        .help("Each row of y in a random order. With x: the items of x that are not in y.")
        .examples("<.?:'cab'\n\tabc\n'banana'?:'an'\n\tb")
        .monad(random::shuffle)
        .dyad(searching::without),
    Primitive::new("=:", "Eval, Match")
        .help("The value of the code y, or of each string in y. With x: whether x and y have one shape and the same codes.")
        .examples("=:'1+2' '3*4'\n\t3 12\n'ab'=:97 98\n\t1")
        .monad(formatting::evaluate)
        .dyad(|machine, left, right| Ok(searching::matches(machine, left, right)?.into())),
    Primitive::new("~", "One-range, Index")
        .help("1 to y, or the alphabet up to y. With x: the items of x at y, from 0; a box in y is a coordinate.")
        .examples("~4\n\t1 2 3 4\n~'C'\n\tABC\n'abc'~2 0\n\tca\n(1 2;3 4)~<0 1\n\t3")
        .monad(indexing::one_range)
        .dyad(indexing::index),
    Primitive::new("I.", "Zero-range, Wrapping index")
        .help("0 up to but not including y. With x: like x~y, but the indices wrap around.")
        .examples("I. 3\n\t0 1 2\n'abc'I._1 4\n\tcb")
        .monad(indexing::zero_range)
        .dyad(indexing::wrapping_index),
    Primitive::new("~.", "Indices, Interval index")
        .help("The boxed coordinates of each 1 in y. With x: how many elements of y are less than x.")
        .examples("~. 0 1;1 1\n\t[ 1 0 ] [ 0 1 ] [ 1 1 ]\n15 40~. 10 20 30\n\t1 3")
        .monad(indexing::indices)
        .dyad(ordering::interval_index),
    Primitive::new("i.", "Unindices")
        .help("The smallest array with 1 at the positions y. With x: the same in the shape x.")
        .examples("i. 1 3\n\t0 1 0 1\n3 i. 0 7\n\t1 0 0")
        .monad(|machine, right| {
            by_cells(machine, 1, right, |_, row| indexing::unindices(None, row))
        })
        .dyad(|machine, left, right| {
            by_cells(machine, 1, right, |_, row| indexing::unindices(Some(left.clone()), row))
        }),
    Primitive::new("i:", "Identity matrix, Index of")
        .help("The identity matrix of size y. With x: where each item of y first occurs in x, or #x.")
        .examples("i:2\n\t1 0\n\t0 1\n'abc'i:'cz'\n\t2 3")
        .monad(linear::identity_matrix)
        .dyad(searching::index_of),
    Primitive::new(",", "Ravel, Concatenate")
        .help("All the numbers or letters of y, at any depth. With x: each row of x followed by that of y.")
        .examples(",1 (2 (3 4))\n\t1 2 3 4\n(1 2;3 4),0\n\t1 2 0\n\t3 4 0")
        .monad(joining::flatten)
        .dyad(joining::concatenate),
    Primitive::new(",.", "Determinant, Dot product")
        .help("The determinant of the square matrix y. With x: the sum of the products of each row of x and y.")
        .examples(",. 1 2;3 4\n\t_2\n1 2,. 3 4\n\t11")
        .monad(linear::determinant)
        .dyad(linear::dot_product),
    Primitive::new(",:", "Enlist, Membership")
        .help("The list of the elements of y. With x: whether each element of x is in y.")
        .examples(",:1 2;3 4\n\t1 2 3 4\n'cat',:'aeiou'\n\t0 1 0")
        .monad(|_, right| rearrange(right, |array| Ok(ravel(array))))
        .dyad(searching::member),
    Primitive::new(";", "Mold, Laminate")
        .help("The elements of y as rows. With x: x above y, padded to fit.")
        .examples(";(1 2)(3)\n\t1 2\n\t3 0\n1 2;3 4;5\n\t1 2\n\t3 4\n\t5 0")
        .monad(joining::mold)
        .dyad(joining::laminate),
    Primitive::new(";:", "Squish, Cut")
        .help("Each item of a matrix boxed. With x: x cut at each 0 of y, without those items.")
        .examples(";:1 2;3 4\n\t[ 1 2 ] [ 3 4 ]\n'ab-c';:1 1 0 1\n\t[ ab ] [ c ]")
        .monad(grouping::squish)
        .dyad(grouping::cut_at_zeros),
    Primitive::new("#", "Tally, Replicate")
        .help("How many items y has. With x: each item of x as often as y says.")
        .examples("#1 2 3;4 5 6\n\t2\n'abc'#2 0 1\n\taac")
        .monad(|_, right| Ok(to_array(right).shape()[0].into()))
        .dyad(shaping::replicate),
    Primitive::new("#.", "Decode")
        .help("The number whose binary digits are each row of y. With x: the same in the base x.")
        .examples("#. 1 1 0\n\t6\n10 16#. 1 2\n\t12 18")
        .monad(|machine, right| digits::decode(machine, Value::Int(2), right))
        .dyad(digits::decode),
    Primitive::new("#:", "Encode")
        .help("The binary digits of y. With x: its digits in the radices x, of which a 0 takes all that is left.")
        .examples("#:6 1\n\t[ 1 1 0 ] [ 1 ]\n0 60#:135\n\t2 15")
        .monad(digits::binary)
        .dyad(digits::encode),
    Primitive::new("B:", "Encode as rows")
        .help("The binary digits of each number in y, as rows. With x: the same in the radices x.")
        .examples("B:6 1\n\t1 1 0\n\t0 0 1\n10 10 B:42 7\n\t4 2\n\t0 7")
        .monad(digits::binary_rows)
        .dyad(digits::encode_rows),
    Primitive::new("{", "Increment, Take")
        .help("y plus 1. With x: the first x columns and rows of y, or the last if negative, padded with fill.")
        .examples("{'HAL'\n\tIBM\n_4{1 2\n\t0 0 1 2")
        .scalar_monad(Monadic::Increment)
        .monad(|machine, right| {
            arithmetic::monad(machine, Monadic::Increment, Outcome::Text, right)
        })
        .dyad(shaping::take),
    Primitive::new("}", "Decrement, Drop")
        .help("y minus 1. With x: y without its first x columns and rows, or the last if negative.")
        .examples("}5\n\t4\n_1}'abc'\n\tab")
        .scalar_monad(Monadic::Decrement)
        .monad(|machine, right| {
            arithmetic::monad(machine, Monadic::Decrement, Outcome::Text, right)
        })
        .dyad(shaping::drop),
    Primitive::new("{:", "Head, Composite")
        .help("The first element of y. With x: each column of x from the row that y names.")
        .examples("{:7 8\n\t7\n('ab';'AB'){:1 0\n\tAb")
        .monad(indexing::head)
        .dyad(indexing::composite),
    Primitive::new("}:", "Tail, Count")
        .help("The last element of y. With x: how often each item of x occurs in y.")
        .examples("}:7 8\n\t8\n'an'}:'banana'\n\t3 2")
        .monad(indexing::tail)
        .dyad(searching::count),
    Primitive::new("{.", "Catalogue, Union")
        .help("Every way to take one element from each list in y. With x: x, and then what is new in y.")
        .examples("{.'ab' 'cd'\n\t[ ac ] [ ad ]\n\t[ bc ] [ bd ]\n1 2{. 2 3\n\t1 2 3")
        .monad(joining::catalogue)
        .dyad(searching::union),
    Primitive::new("`.", "Format")
        .help("The text of each number in y. With x: the same, centred in the width x.")
        .examples("#`._12\n\t3\n<4`. 7\n\t[   7  ]")
        .monad(|machine, right| formatting::format(machine, Value::Int(0), right))
        .dyad(formatting::format),
    Primitive::new("E.", "Find")
        .help("With x: marks each place in y where x starts.")
        .examples("'ana'E.'banana'\n\t0 1 0 1 0 0")
        .dyad(searching::find),
    Primitive::new("K.", "Keys, Group")
        .help("The boxed indices of each distinct item of y. With x: like x?y, without the empty boxes.")
        .examples("K.'abab'\n\t[ 0 2 ] [ 1 3 ]\n'abc'K. 5 0 5\n\t[ b ] [ ac ]")
        .monad(grouping::keys)
        .dyad(grouping::group_densely),
];

fn reserved(_: &mut Machine, _: Value) -> Result<Value> {
    Err(Error::syntax("%. has no meaning yet"))
}
