//! Every way in which one reader fails to build a tree that another accepts.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::context::TreeContext;
use super::ordered_table::OrderedTable;
use super::survey::{HeldStay, SampleId, Scale, Survey, Watch};
use crate::lab::alphabet::SymbolId;
use crate::lab::automaton::{Outline, Size, TooLarge};
use crate::table::Category;

/// A way for the follower to fail at a node whose children it builds, with a shortest expression
/// that the leader accepts and that has such a node.
pub(in crate::lab) struct Parting {
    /// The follower's stays that clash there. Otherwise it lacks a token, a rule or a goal.
    pub clash: Option<[HeldStay; 2]>,
    pub symbols: Vec<SymbolId>,
    /// The tokens of the node.
    pub node: Range<usize>,
}

impl Parting {
    fn new(clash: Option<[HeldStay; 2]>, node: &[SymbolId], context: &TreeContext) -> Parting {
        let start = context.before.len();
        Parting { clash, symbols: context.around(node), node: start..start + node.len() }
    }
}

/// The partings, shortest first, and how many pairs of trees were tried. There are none exactly
/// when the follower gives each expression that the leader accepts the same tree.
pub(in crate::lab) fn partings<'a>(
    leader: &Survey<'a, 1>,
    follower: &'a OrderedTable<'a>,
    scale: Scale,
) -> Result<(Vec<Parting>, usize), TooLarge> {
    if !leader.leaves_room_for_marks() {
        return Err(TooLarge);
    }
    let lead = leader.readers[0];
    let both = Survey::new(leader.alphabet, [lead, follower], Watch::Exposed, scale)?;
    let bonded =
        |left: [Outline; 2], right: [Outline; 2]| leader.context([lead.join(left[0], right[0])?]);
    let mut found = missing_leaves(leader, &both);
    found.extend(missing_bonds(&both, bonded));
    for meeting in both.meetings(1, |facing| facing.clashes(follower.table)) {
        let witness = both.shortest(meeting, bonded);
        found.extend(
            witness.map(|(node, context)| Parting::new(Some(meeting.marks), &node, &context)),
        );
    }
    found.sort_by(|a, b| (a.symbols.len(), &a.symbols).cmp(&(b.symbols.len(), &b.symbols)));
    Ok((found, both.tried))
}

/// The tokens, bracket rules and goals that only the leader has.
fn missing_leaves(leader: &Survey<'_, 1>, both: &Survey<'_, 2>) -> Vec<Parting> {
    let (alphabet, scale) = (both.alphabet, both.scale);
    let mut found = Vec::new();
    let mut try_leaf = |symbol, content: Option<[Outline; 2]>, size, node: &dyn Fn() -> Vec<_>| {
        if both.leaf(symbol, content).is_none()
            && let Some(leaf) = leader.leaf(symbol, content.map(|content| [content[0]]))
            && let Some(context) = leader.context(leaf)
            && size + context.size <= scale.most
        {
            found.push(Parting::new(None, &node(), &context));
        }
    };
    alphabet.items().for_each(|symbol| try_leaf(symbol, None, Scale::TOKEN, &|| vec![symbol]));
    // Only the categories of a content matter, and the first with each is the shortest.
    let mut seen = foldhash::HashSet::default();
    let mut contents = both.plain.clone();
    contents.retain(|&id| seen.insert(categories(both, id)));
    for &[open, close] in &alphabet.brackets {
        try_leaf(open, None, scale.empty_brackets, &|| vec![open, close]);
        for &id in &contents {
            let (content, size) = (both.samples[id].outlines, both.samples[id].size);
            let node = || [vec![open], both.symbols(id), vec![close]].concat();
            try_leaf(open, Some(content), size + scale.brackets, &node);
        }
    }
    for id in contents {
        let outlines = both.samples[id].outlines;
        if leader.is_accepted([outlines[0]]) && !both.is_accepted(outlines) {
            found.push(Parting::new(None, &both.symbols(id), &TreeContext::default()));
        }
    }
    found
}

/// The bonds for which the follower has no cell, or one that is an error.
fn missing_bonds(
    both: &Survey<'_, 2>,
    context: impl Fn([Outline; 2], [Outline; 2]) -> Option<Rc<TreeContext>>,
) -> Vec<Parting> {
    let table = both.readers[1].table;
    let mut best: HashMap<_, (Size, [SampleId; 2], Rc<TreeContext>)> = HashMap::default();
    for (_, pair) in both.plain_pairs() {
        let key = [categories(both, pair[0]), categories(both, pair[1])];
        if table.cell(key[0][1], key[1][1]).is_some_and(|cell| !table.is_error(cell.result)) {
            continue;
        }
        let [left, right] = pair.map(|id| &both.samples[id]);
        let to_beat = best.get(&key).map_or(both.scale.most.saturating_add(1), |best| best.0);
        if let Some(context) = context(left.outlines, right.outlines)
            && left.size + right.size + context.size < to_beat
        {
            best.insert(key, (left.size + right.size + context.size, pair, context));
        }
    }
    let parting = |(_, pair, context): (_, [SampleId; 2], Rc<TreeContext>)| {
        Parting::new(None, &pair.map(|id| both.symbols(id)).concat(), &context)
    };
    best.into_values().map(parting).collect()
}

fn categories(both: &Survey<'_, 2>, id: SampleId) -> [Category; 2] {
    let [lead, follow] = both.samples[id].outlines;
    [both.readers[0].category(lead), both.readers[1].category(follow)]
}
