//! The two orders of reduction.
//!
//! Each binds a row of two or more items as far as it can, moves the items that remain to the front
//! of the row, and returns how many they are.

use super::queue::Queue;
use crate::table::{Category, Cell, Strength, Table};
use crate::tree::{Node, NodeId, NodeKind, Tree};

/// Linear: each turn either steps left or binds.
pub(super) fn scan(table: &Table, tree: &mut Tree, items: &mut [NodeId]) -> usize {
    // The row is `items[..=here]` and then `items[right..]`; binding widens the gap between them.
    let mut here = items.len() - 1;
    let mut right = items.len();
    loop {
        let category = tree[items[here]].category;
        let to_left = here
            .checked_sub(1)
            .map_or(0, |left| table.strength(tree[items[left]].category, category));
        let to_right = items.get(right).and_then(|&item| table.cell(category, tree[item].category));
        match to_right {
            Some(cell) if table.right_wins(to_left, cell.strength) => {
                items[here] = bind(tree, items[here], items[right], cell);
                right += 1;
            }
            _ if here == 0 => break,
            _ => {
                right -= 1;
                items[right] = items[here];
                here -= 1;
            }
        }
    }
    items.copy_within(right.., 1);
    1 + items.len() - right
}

/// An item of a linked row.
#[derive(Clone, Copy)]
struct Link {
    category: Category,
    /// The strength of the pair that starts here.
    strength: Strength,
    previous: u32,
    next: u32,
}

/// What [`strongest`] works in, kept from one row to the next.
#[derive(Default)]
pub(super) struct Scratch {
    links: Vec<Link>,
    queue: Queue,
}

/// O(n log n): a priority queue of pairs, each known by the position of its left item.
pub(super) fn strongest(
    table: &Table,
    tree: &mut Tree,
    items: &mut [NodeId],
    scratch: &mut Scratch,
) -> usize {
    let Scratch { links, queue } = scratch;
    links.clear();
    links.extend(items.iter().enumerate().map(|(position, item)| Link {
        category: tree[*item].category,
        strength: 0,
        previous: (position as u32).wrapping_sub(1),
        next: position as u32 + 1,
    }));
    let links = &mut links[..];
    // The queue gives the greatest first, so positions are inverted where the leftmost wins a tie.
    let tie_break = |strength: Strength, position: u32| {
        if table.associates_right(strength) { position } else { !position }
    };
    // Notes the strength of a pair, and gives its key unless the queue has that already.
    let measure = |links: &mut [Link], position: u32| {
        let link = *links.get(position as usize)?;
        let right = links.get(link.next as usize);
        let strength = right.map_or(0, |right| table.strength(link.category, right.category));
        links[position as usize].strength = strength;
        (strength != 0 && strength != link.strength)
            .then(|| u64::from(strength) << 32 | u64::from(tie_break(strength, position)))
    };

    queue.fill((0..items.len() as u32).filter_map(|position| measure(links, position)));
    while let Some(key) = queue.pop() {
        let strength = (key >> 32) as Strength;
        let position = tie_break(strength, key as u32);
        let (left, link) = (position as usize, links[position as usize]);
        // A key is stale if its pair has since changed strength.
        if link.strength != strength {
            continue;
        }
        let right = link.next as usize;
        let Link { category, next, .. } = links[right];
        let Some(cell) = table.cell(link.category, category) else { continue };
        items[left] = bind(tree, items[left], items[right], cell);
        links[right].strength = 0;
        links[left] = Link { category: cell.result, strength: 0, next, ..link };
        if let Some(after) = links.get_mut(next as usize) {
            after.previous = position;
        }
        for neighbour in [link.previous, position] {
            if let Some(key) = measure(links, neighbour) {
                queue.push(key);
            }
        }
    }

    let (mut position, mut remaining) = (0, 0);
    while let Some(link) = links.get(position) {
        items[remaining] = items[position];
        (position, remaining) = (link.next as usize, remaining + 1);
    }
    remaining
}

#[inline]
fn bind(tree: &mut Tree, left: NodeId, right: NodeId, cell: Cell) -> NodeId {
    let span = tree[left].span.to(tree[right].span);
    tree.push(Node {
        span,
        category: cell.result,
        kind: NodeKind::Bond { left, right, rule: cell.rule },
    })
}
