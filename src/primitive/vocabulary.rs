//! The primitives that a manifest may name, and the numbers that it may write.

use super::{
    axis, cells, compose, control, fold, index, inverse, items, join, map, marked, measure, nest,
    numeric, order, pervasive, primes, projection, random, ranked, reduce, replicate, reshape,
    scalar, search, select, slice, text, turn, under, windows,
};
use crate::eval::Primitive;

/// Each family of declarations, with its heading in the reference page.
pub(crate) static FAMILIES: &[(&str, &[&Primitive])] = &[
    ("On each number", &scalar::OPERATIONS),
    ("On each element", pervasive::ALL),
    ("Measuring", measure::ALL),
    ("Shapes and ranges", reshape::ALL),
    ("Joining", join::ALL),
    ("Taking and dropping", slice::ALL),
    ("Reversing, rotating and transposing", turn::ALL),
    ("Selecting", select::ALL),
    ("Indexing", index::ALL),
    ("Replicating", replicate::ALL),
    ("Nesting", nest::ALL),
    ("Searching", search::ALL),
    ("Ordering", order::ALL),
    ("Radices and matrices", numeric::ALL),
    ("Chance", random::ALL),
    ("Text", text::ALL),
    ("Composing functions", compose::ALL),
    ("Mapping", map::ALL),
    ("Cells and groups", cells::ALL),
    ("Windows", windows::ALL),
    ("Axes", axis::ALL),
    ("Folding and scanning", fold::ALL),
    ("Reducing along an axis", reduce::ALL),
    ("Repeating and choosing", control::ALL),
    ("Undoing", inverse::ALL),
    ("Under", under::ALL),
    ("Marked arrays: numbers", marked::scalar::ALL),
    ("Marked arrays: structure", marked::structural::ALL),
    ("Marked arrays: modifiers", marked::modifiers::ALL),
    ("Marked arrays: text, files and order", marked::library::ALL),
    ("Primes", primes::ALL),
    ("Applying, and pairing the elements of lists", projection::ALL),
    ("Composing by rank", ranked::ALL),
    ("Items: boxes", items::boxes::ALL),
    ("Items: joining", items::join::ALL),
    ("Items: taking and turning", items::slice::ALL),
    ("Items: selecting and amending", items::index::ALL),
    ("Items: searching and ordering", items::search::ALL),
    ("Items: digits", items::numeric::ALL),
    ("Items: folding", items::fold::ALL),
    ("Items: pieces", items::pieces::ALL),
    ("Items: choosing and repeating", items::choose::ALL),
];

pub(crate) fn all() -> Vec<&'static Primitive> {
    FAMILIES.iter().flat_map(|(_, members)| members.iter().copied()).collect()
}

/// The declaration that has this name.
pub(crate) fn named(name: &str) -> Option<&'static Primitive> {
    let (family, member) = INDEX[slot(&INDEX, name)]?;
    Some(FAMILIES[usize::from(family)].1[usize::from(member)])
}

/// A hash table of each name's family and place in it. The compiler fills it in, so that a dialect
/// starts without building anything.
type NameSlots = [Option<(u8, u8)>; 2048];

static INDEX: NameSlots = {
    let mut index: NameSlots = [None; _];
    let mut family = 0;
    while family < FAMILIES.len() {
        let (members, mut member) = (FAMILIES[family].1, 0);
        assert!(members.len() <= 256, "a family is too large for the index");
        while member < members.len() {
            let slot = slot(&index, members[member].name);
            assert!(index[slot].is_none(), "two primitives have the same name");
            index[slot] = Some((family as u8, member as u8));
            member += 1;
        }
        family += 1;
    }
    index
};

/// Where a name is in the index, or else the free slot in which it belongs.
const fn slot(index: &NameSlots, name: &str) -> usize {
    let (name, mut slot, mut at) = (name.as_bytes(), 0, 0);
    while at < name.len() {
        (slot, at) = ((slot * 37 + name[at] as usize) % index.len(), at + 1);
    }
    while let Some((family, member)) = index[slot] {
        if are_equal(FAMILIES[family as usize].1[member as usize].name.as_bytes(), name) {
            break;
        }
        slot = (slot + 1) % index.len();
    }
    slot
}

const fn are_equal(one: &[u8], other: &[u8]) -> bool {
    match (one, other) {
        ([first, one @ ..], [same, other @ ..]) => *first == *same && are_equal(one, other),
        _ => one.is_empty() && other.is_empty(),
    }
}
