//! Kernels that rearrange, search and sort arrays, a file for each family.
//!
//! Axes, and the indices that Rust code passes, count from 0. A kernel that takes an [`Array`] by
//! value reuses it if it is unique. Results are arrays even at rank 0: [`to_value`] makes the
//! value that a profile wants of one.
//!
//! Beneath the families lie the loops that they share. `copy`, `gather`, `mask`, `flip` and `deal`
//! move elements; `keys` turns cells into integers, which `radix` sorts and `table` searches.
//!
//! [`Array`]: super::Array

#[macro_use]
mod copy;
#[macro_use]
mod keys;

mod alike;
mod amend;
mod arguments;
mod cells;
mod create;
mod deal;
mod equal;
mod few_keys;
mod fill;
mod find;
mod flip;
mod gather;
mod group;
mod hash;
mod indices;
mod join;
mod layout;
mod lookup;
mod mask;
mod merge;
mod narrow;
mod nesting;
mod order;
mod pieces;
mod radix;
mod replicate;
mod rotate;
mod sample;
mod search;
mod select;
mod short;
mod shuffle;
mod simd;
mod sort;
mod stack;
mod table;
mod take;
#[cfg(test)]
mod tests;
mod transpose;
mod windows;

pub(crate) use amend::{amend, amend_element, amend_masked, amend_ravel};
pub(crate) use arguments::{by_counts, integer, integers, natural, naturals, shape_of_integers};
pub(crate) use cells::{cell, enclose, enclose_axes, major_cell, major_cells, split, to_value};
pub(crate) use create::{coordinates, range, ravel, repeat, reshape};
pub(crate) use equal::matches;
pub(crate) use fill::{fill_of, inherit_fill, padding, to_fill};
pub(crate) use find::find;
pub(crate) use group::{cut, group, group_indices, partition, partitioned_enclose};
pub(crate) use hash::hash;
pub(crate) use indices::Indexing;
pub(crate) use join::{append, append_flat, catenate, join, laminate, pair};
pub(crate) use merge::{merge, mix};
pub(in crate::array) use narrow::{bounds, small_integers};
pub(crate) use nesting::{depth, enlist, is_uniform};
pub(crate) use order::{Collation, SortOrder, compare};
pub(crate) use replicate::{
    count_indices, expand, replicate, replicate_or_pad, where_coordinates, where_indices,
};
pub(crate) use rotate::{reverse, rotate, rotate_axes, rotate_rows};
pub(crate) use sample::sample;
pub(crate) use search::{
    classify, index_of, intersection, mark_firsts, member, occurrence_count, position_of_atom,
    progressive_index_of, union, unique, without,
};
pub(crate) use select::{
    first, pick, pick_path, point_positions, ravel_position, select, select_axes, select_in_blocks,
    select_ravel,
};
pub(in crate::array) use shuffle::extend_every_bit;
pub(crate) use sort::{bins, grade, is_sorted, sort, sort_rows};
pub(crate) use stack::{Stack, stack_alike};
pub(crate) use take::{drop, drop_along, shorten, take, take_along};
pub(crate) use transpose::{move_axis, reverse_axes, transpose};
pub(crate) use windows::{nudge, prefixes, shift_after, shift_before, suffixes, windows};
