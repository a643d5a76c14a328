//! The first step at which two tables part ways over a statement.

use foldhash::HashMap;

use super::statement::Parse;
use crate::reduce::Reason;
use crate::source::Span;
use crate::tree::{NodeId, NodeKind};

#[derive(Clone, Debug)]
pub(super) struct ChangeCause {
    /// The bonds at fault, in words. Statements with the same words have the same cause.
    pub text: String,
    /// The group that each table makes there, if it makes one.
    pub groups: [Option<Span>; 2],
}

impl ChangeCause {
    /// `sound` is a side that accepts the statement.
    pub(super) fn find(
        parses: &[Parse<'_>; 2],
        names: [&str; 2],
        sound: usize,
        is_about_actions: bool,
    ) -> ChangeCause {
        let (right, wrong) = (&parses[sound], &parses[1 - sound]);
        let [expected, made] = [right, wrong].map(|parse| -> HashMap<Span, NodeId> {
            parse.tree().ids().map(|node| (parse.tree()[node].span, node)).collect()
        });
        let twin = |node: NodeId| expected.get(&wrong.tree()[node].span).copied();
        let is_astray = |&node: &NodeId| match twin(node) {
            Some(twin) if is_about_actions => wrong.action(node) != right.action(twin),
            Some(_) => wrong.table.is_error(wrong.tree()[node].category),
            None => true,
        };
        let astray = wrong.groups().find(is_astray);
        // What the sound side makes instead, of the same parts.
        let is_rival = |&node: &NodeId| {
            let is_shared = |part: NodeId| {
                astray.is_none_or(|astray| {
                    wrong.tree()[astray].children().any(|own| twin(own) == Some(part))
                })
            };
            !made.contains_key(&right.tree()[node].span)
                && right.tree()[node].children().any(is_shared)
        };
        let instead = astray.and_then(twin).or_else(|| right.groups().find(is_rival));
        let unbound = instead.and_then(|node| {
            let NodeKind::Bond { left, right: next, .. } = right.tree()[node].kind else {
                return None;
            };
            let category =
                |part: NodeId| Some(wrong.tree()[*made.get(&right.tree()[part].span)?].category);
            Some((category(left)?, category(next)?))
        });
        let reason =
            wrong.outcome.as_ref().err().map(|failure| (failure.reason, failure.pieces.first()));
        let piece = |piece: Option<&NodeId>| {
            piece
                .map_or("nothing", |&piece| wrong.table.category_name(wrong.tree()[piece].category))
        };
        let deed = match (unbound, astray, reason) {
            (Some((left, next)), ..) if wrong.table.cell(left, next).is_none() => {
                format!("has no bond for {}", wrong.table.pair_name(left, next))
            }
            (_, Some(astray), _) => deed(wrong, astray, is_about_actions),
            (_, _, Some((Reason::Refused { bracket, .. }, content))) => {
                format!(
                    "does not let {} {} hold {}",
                    wrong.table[bracket].open,
                    wrong.table[bracket].close,
                    piece(content)
                )
            }
            (_, _, Some((Reason::Incomplete, root))) => {
                format!("does not have {} as a goal", piece(root))
            }
            (Some((left, next)), ..) => format!("steps past {}", wrong.table.pair_name(left, next)),
            _ => "has other tokens here".to_owned(),
        };
        let mut text = format!("{} {deed}", names[1 - sound]);
        text.extend(instead.map(|node| {
            format!(", where {} {}", names[sound], self::deed(right, node, is_about_actions))
        }));
        let mut groups = [
            instead.map(|node| right.tree()[node].span),
            astray.map(|node| wrong.tree()[node].span),
        ];
        groups.rotate_left(sound);
        ChangeCause { text, groups }
    }
}

/// How a table made a node: "binds A:A→A (line 7)".
fn deed(parse: &Parse<'_>, node: NodeId, with_action: bool) -> String {
    let (table, tree) = (parse.table, parse.tree());
    let action = parse
        .action(node)
        .filter(|_| with_action)
        .map(|action| format!("@{action}"))
        .unwrap_or_default();
    let line = tree.rule(node, table).map_or(0, |rule| rule.line);
    match tree[node].kind {
        NodeKind::Bond { rule, .. } => {
            format!("binds {}{action} (line {line})", table.written(rule))
        }
        NodeKind::Bracket { bracket, .. } => {
            let (bracket, category) = (&table[bracket], table.category_name(tree[node].category));
            format!("makes {} {} {category}{action} (line {line})", bracket.open, bracket.close)
        }
        NodeKind::Leaf { .. } => "has one token".to_owned(),
    }
}
