//! The functions that work on whole rows or arrays.

use super::arithmetic::{self, OnText};
use super::model::{rearrange, to_array};
use super::ranks::by_cells;
use super::{
    digits, formatting, grouping, indexing, joining, linear, ordering, random, searching, shaping,
};
use crate::array::Value;
use crate::array::structure::ravel;
use crate::eval::Primitive;
use crate::number::Monadic;

pub(in crate::primitive) static ALL: &[&Primitive] = &[
&Primitive::named("marked-permutations").help("A row for each permutation of y.").examples("marked-permutations \"ab\"\n\t'a' 'b'\n\t'b' 'a'").monad(ordering::permutations),
&Primitive::named("marked-symmetric-difference").help("What only x has, and then what only y has.").examples("1 2 3 marked-symmetric-difference 3 4\n\t1 2 4").dyad(searching::unintersect),
&REVERSE,
&Primitive::named("marked-rotate").help("Each row of y rotated left by x.").examples("2 marked-rotate 3 1 2\n\t2 3 1").dyad(ordering::rotate),
&Primitive::named("marked-descend").help("marked-range reversed.").examples("marked-descend 3\n\t2 1 0").monad(indexing::descend),
&Primitive::named("marked-move-axes").help("y with the axis x made the outermost. They count inward from 1, and 0 is the innermost.").examples("0 marked-move-axes 2 2 reshape 1 2 3 4\n\t1 3\n\t2 4").dyad(shaping::move_axes),
&Primitive::named("marked-shape").help("The shape of y, innermost first.").examples("marked-shape 2 3 reshape 0\n\t3 2").monad(shaping::shape),
&Primitive::named("marked-reshape").help("y recycled to the shape x, in which -1 is worked out.").examples("5 marked-reshape 1 2\n\t1 2 1 2 1").dyad(shaping::reshape),
&Primitive::named("marked-behead").help("Each row of y without its first element.").examples("marked-behead 3 1 2\n\t1 2").monad(shaping::nudge_left),
&Primitive::named("marked-couple").help("The nested pair x y.").examples("count 1 marked-couple 2 3\n\t2").dyad(|_, left, right| Ok(joining::couple(left, right))),
&Primitive::named("marked-nudge").help("Each row of y after a fill.").examples("marked-nudge 3 1 2\n\t0 3 1 2").monad(shaping::nudge),
&Primitive::named("marked-couple-back").help("The nested pair y x.").examples("count 1 marked-couple-back 2 3\n\t2").dyad(|_, left, right| Ok(joining::couple(right, left))),
&Primitive::named("marked-firsts").help("Marks the first of each distinct item of y.").examples("marked-firsts \"banana\"\n\t1 1 1 0 0 0").monad(grouping::mark_firsts),
&Primitive::named("marked-group").help("Puts each item of x in the box that y names, or none for -1.").examples("count \"abc\" marked-group 0 2 0\n\t3").dyad(grouping::group),
&Primitive::named("marked-roll").help("A random whole number below y.").examples("marked-roll 1 1\n\t0 0").monad(random::roll),
&Primitive::named("marked-deal").help("x distinct ones.").examples("sort 3 marked-deal 3\n\t0 1 2").dyad(random::deal),
&Primitive::named("marked-shuffle").help("Each row of y in a random order.").examples("sort marked-shuffle 3 1 2\n\t1 2 3").monad(random::shuffle),
&Primitive::named("marked-without").help("The items of x that are not in y.").examples("\"banana\" marked-without \"an\"\n\t'b'").dyad(searching::without),
&Primitive::named("marked-match").help("Whether x and y have one shape and the same codes.").examples("\"ab\" marked-match 97 98\n\t1").dyad(|machine, left, right| Ok(searching::matches(machine, left, right)?.into())),
&Primitive::named("marked-range").help("The first y indices, or the alphabet up to y.").examples("marked-range 4\n\t0 1 2 3").monad(indexing::one_range),
&Primitive::named("marked-index").help("The items of x at y, from 0; a box in y is a coordinate.").examples("\"abc\" marked-index 2 0\n\tca").dyad(indexing::index),
&Primitive::named("marked-range-from-zero").help("0 up to but not including y.").examples("marked-range-from-zero 3\n\t0 1 2").monad(indexing::zero_range),
&Primitive::named("marked-index-wrapping").help("Like marked-index, but the indices wrap around.").examples("\"abc\" marked-index-wrapping _1 4\n\tcb").dyad(indexing::wrapping_index),
&Primitive::named("marked-indices").help("The boxed coordinates of each 1 in y.").examples("flatten marked-indices 0 1 1\n\t1 2").monad(indexing::indices),
&Primitive::named("marked-interval-index").help("How many elements of y are less than x.").examples("15 40 marked-interval-index 10 20 30\n\t1 3").dyad(ordering::interval_index),
&Primitive::named("marked-unindices").help("The smallest array with 1 at the positions y. With x: the same in the shape x.").examples("marked-unindices 1 3\n\t0 1 0 1").monad(|machine, right| {
            by_cells(machine, 1, right, |_, row| indexing::unindices(None, row))
        }).dyad(|machine, left, right| {
            by_cells(machine, 1, right, |_, row| indexing::unindices(Some(left.clone()), row))
        }),
&Primitive::named("marked-identity-matrix").help("The identity matrix of size y.").examples("marked-identity-matrix 2\n\t1 0\n\t0 1").monad(linear::identity_matrix),
&Primitive::named("marked-index-of").help("Where each item of y first occurs in x, or the count of x.").examples("\"abc\" marked-index-of \"cz\"\n\t2 3").dyad(searching::index_of),
&Primitive::named("marked-flatten").help("All the numbers or letters of y, at any depth.").examples("marked-flatten 3 1 2\n\t3 1 2").monad(joining::flatten),
&Primitive::named("marked-catenate").help("Each row of x followed by that of y.").examples("2 marked-catenate 3 1 2\n\t2 3 1 2").dyad(joining::concatenate),
&Primitive::named("marked-determinant").help("The determinant of the square matrix y.").examples("marked-determinant 2 2 reshape 1 2 3 4\n\t-2").monad(linear::determinant),
&Primitive::named("marked-dot-product").help("The sum of the products of each row of x and y.").examples("1 2 marked-dot-product 3 4\n\t11").dyad(linear::dot_product),
&Primitive::named("marked-ravel").help("The list of the elements of y.").examples("marked-ravel 2 2 reshape 1 2 3 4\n\t1 2 3 4").monad(|_, right| rearrange(right, |array| Ok(ravel(array)))),
&Primitive::named("marked-member").help("Whether each element of x is in y.").examples("2 marked-member 3 1 2\n\t1").dyad(searching::member),
&Primitive::named("marked-mold").help("The elements of y as rows.").examples("marked-mold 3 1 2\n\t3\n\t1\n\t2").monad(joining::mold),
&Primitive::named("marked-laminate").help("x above y, padded to fit.").examples("1 2 marked-laminate 3\n\t1 2\n\t3 0").dyad(joining::laminate),
&Primitive::named("marked-squish").help("Each item of a matrix boxed.").examples("count marked-squish 2 3 reshape 0\n\t2").monad(grouping::squish),
&Primitive::named("marked-cut").help("x cut at each 0 of y, without those items.").examples("count \"ab-c\" marked-cut 1 1 0 1\n\t2").dyad(grouping::cut_at_zeros),
&Primitive::named("marked-count").help("How many items y has.").examples("marked-count 3 1 2\n\t3").monad(|_, right| Ok(to_array(right).shape()[0].into())),
&Primitive::named("marked-replicate").help("Each item of x as often as y says.").examples("\"abc\" marked-replicate 2 0 1\n\taac").dyad(shaping::replicate),
&Primitive::named("marked-decode").help("The number whose binary digits are each row of y. With x: the same in the base x.").examples("marked-decode 1 1 0\n\t6").monad(|machine, right| digits::decode(machine, Value::Int(2), right)).dyad(digits::decode),
&Primitive::named("marked-binary").help("The binary digits of y.").examples("marked-binary 6\n\t1 1 0").monad(digits::binary),
&Primitive::named("marked-encode").help("The digits of y in the radices x, of which a 0 takes all that is left.").examples("0 60 marked-encode 135\n\t2 15").dyad(digits::encode),
&Primitive::named("marked-binary-rows").help("The binary digits of each number in y, as rows.").examples("marked-binary-rows 6 1\n\t1 1 0\n\t0 0 1").monad(digits::binary_rows),
&Primitive::named("marked-encode-rows").help("Like marked-binary-rows, in the radices x.").examples("10 10 marked-encode-rows 42 7\n\t4 2\n\t0 7").dyad(digits::encode_rows),
&Primitive::named("marked-increment").help("y plus 1.").examples("marked-increment \"HAL\"\n\tIBM").scalar_monad(Monadic::Increment).monad(|machine, right| {
            arithmetic::monad(machine, Monadic::Increment, OnText::Text, right)
        }),
&Primitive::named("marked-take").help("The first x columns and rows of y, or the last if negative, padded with fill.").examples("2 marked-take 3 1 2\n\t3 1").dyad(shaping::take),
&Primitive::named("marked-decrement").help("y minus 1.").examples("marked-decrement 3 1 2\n\t2 0 1").scalar_monad(Monadic::Decrement).monad(|machine, right| {
            arithmetic::monad(machine, Monadic::Decrement, OnText::Text, right)
        }),
&Primitive::named("marked-drop").help("y without its first x columns and rows, or the last if negative.").examples("2 marked-drop 3 1 2\n\t2").dyad(shaping::drop),
&Primitive::named("marked-head").help("The first element of y.").examples("marked-head 3 1 2\n\t3").monad(indexing::head),
&Primitive::named("marked-composite").help("Each column of x from the row that y names.").examples("(2 2 reshape 1 2 3 4) marked-composite 1 0\n\t3 2").dyad(indexing::composite),
&Primitive::named("marked-tail").help("The last element of y.").examples("marked-tail 3 1 2\n\t2").monad(indexing::tail),
&Primitive::named("marked-occurrences").help("How often each item of x occurs in y.").examples("\"an\" marked-occurrences \"banana\"\n\t3 2").dyad(searching::count),
&Primitive::named("marked-catalogue").help("Every way to take one element from each list in y.").examples("shape marked-catalogue \"ab\" \"cde\"\n\t2 3").monad(joining::catalogue),
&Primitive::named("marked-union").help("x, and then what is new in y.").examples("1 2 marked-union 2 3\n\t1 2 3").dyad(searching::union),
&Primitive::named("marked-format").help("The text of each number in y. With x: the same, centred in the width x.").examples("count 4 marked-format 7\n\t4").monad(|machine, right| formatting::format(machine, Value::Int(0), right)).dyad(formatting::format),
&Primitive::named("marked-find").help("Marks each place in y where x starts.").examples("\"ana\" marked-find \"banana\"\n\t0 1 0 1 0 0").dyad(searching::find),
&Primitive::named("marked-keys").help("The boxed indices of each distinct item of y.").examples("count marked-keys \"abab\"\n\t2").monad(grouping::keys),
&Primitive::named("marked-group-densely").help("Like marked-group, without the empty boxes.").examples("count \"abc\" marked-group-densely 5 0 5\n\t2").dyad(grouping::group_densely),
];

pub(super) static REVERSE: Primitive = Primitive::named("marked-reverse")
    .help("Each row of y reversed.")
    .examples("marked-reverse 3 1 2\n\t2 1 3")
    .monad(ordering::reverse_rows)
    .undo_monad(ordering::reverse_rows);
