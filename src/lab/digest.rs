//! The list of findings in a report: short by default, with the most consequential first.

use std::fmt;

use super::counted;
use super::grammar::{Interpretation, side_by_side};
use crate::source::columns::indent;

/// How much of a report to write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Detail {
    /// What fits in two screens: one finding for each root cause.
    #[default]
    Brief,
    All,
    /// The finding with this number.
    One(usize),
}

/// A finding, as it is written.
pub(super) struct WrittenFinding<'a> {
    pub number: usize,
    /// Findings with one root cause have numbers in a row.
    pub root: &'a str,
    /// Where it is and what it is.
    pub heading: String,
    /// The same in few words, for a list.
    pub line: String,
    pub readings: Option<&'a [Interpretation; 2]>,
    pub advice: String,
}

/// The numbers of some findings, from 1: by rank, but with those of one root cause together.
pub(super) fn numbers<Rank: Ord>(findings: &[(Rank, &str)]) -> Vec<usize> {
    let mut places: Vec<usize> = (0..findings.len()).collect();
    places.sort_by_key(|&place| &findings[place].0);
    let mut roots = foldhash::HashMap::default();
    for (rank, &place) in places.iter().enumerate() {
        roots.entry(findings[place].1).or_insert(rank);
    }
    places.sort_by_key(|&place| roots[findings[place].1]);
    let mut numbers = vec![0; findings.len()];
    places.into_iter().zip(1..).for_each(|(place, number)| numbers[place] = number);
    numbers
}

impl WrittenFinding<'_> {
    /// Trees that would take more than so many lines are written as S-expressions.
    fn in_full(&self, tallest: usize) -> String {
        let mut text = format!("\n{}. {}\n", self.number, self.heading);
        if let Some(readings @ [first, second]) = self.readings {
            let mut trees = side_by_side(readings);
            if trees.lines().count() > tallest {
                let mut flat = readings.clone();
                flat.iter_mut().for_each(|reading| reading.drawing = reading.tree.clone());
                trees = flat
                    .map(|reading| reading.block(first.expression != second.expression) + "\n")
                    .concat();
            }
            if first.expression == second.expression {
                trees = format!("{}\n\n{trees}", first.expression);
            }
            text += &format!("\n{}", indent(&trees, 4));
        }
        if !self.advice.is_empty() {
            text += &format!("\n{}", indent(&self.advice, 4));
        }
        text
    }
}

/// Writes the entries, which a brief report fits into `room` lines.
pub(super) fn write(
    out: &mut fmt::Formatter<'_>,
    mut entries: Vec<WrittenFinding<'_>>,
    detail: Detail,
    mut room: usize,
) -> fmt::Result {
    const TALLEST: usize = 14;
    entries.sort_by_key(|entry| entry.number);
    if detail != Detail::Brief {
        entries.retain(|entry| detail == Detail::All || detail == Detail::One(entry.number));
        return entries.iter().try_for_each(|entry| out.write_str(&entry.in_full(usize::MAX)));
    }
    let whole: String = entries.iter().take(room).map(|entry| entry.in_full(TALLEST)).collect();
    if whole.lines().count() <= room {
        return out.write_str(&whole);
    }

    let groups: Vec<&[WrittenFinding]> = entries.chunk_by(|a, b| a.root == b.root).collect();
    let like_it = |group: &[WrittenFinding]| match group {
        [_, only] => format!("also {}", only.number),
        [_, first, .., last] => format!("also {}-{}", first.number, last.number),
        _ => String::new(),
    };
    // Findings are drawn while that leaves a line for each of the other causes.
    let mut rest = &groups[..];
    room = room.saturating_sub(3);
    while let [group, others @ ..] = rest {
        let mut text = group[0].in_full(TALLEST);
        if group.len() > 1 {
            text +=
                &format!("    With the same root cause: {}.\n", &like_it(group)["also ".len()..]);
        }
        if rest.len() < groups.len() && text.lines().count() + others.len() > room {
            break;
        }
        out.write_str(&text)?;
        (room, rest) = (room.saturating_sub(text.lines().count()), others);
    }
    let listed = &rest[..rest.len().min(room)];
    for (place, group) in listed.iter().enumerate() {
        let gap = if place == 0 { "\n" } else { "" };
        let also = if group.len() > 1 { format!(" ({})", like_it(group)) } else { String::new() };
        writeln!(out, "{gap}{}. {}{also}", group[0].number, group[0].line)?;
    }
    let left_out = match rest.len() - listed.len() {
        0 => String::new(),
        more => format!("{} left out. ", counted(more, "lesser cause")),
    };
    writeln!(out, "\n{left_out}`--finding N` shows one in full, and `--all` all {}.", entries.len())
}
