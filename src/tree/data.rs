//! Trees for other programs to read: S-expressions, JSON and DOT.

use super::view::View;
use super::{NodeId, NodeKind, Visit};
use crate::source::escape;

/// `(A (AF 1 +) 2)`. The pieces of a failure follow each other on the line.
pub(super) fn sexp(view: &View<'_>) -> String {
    let mut text = String::new();
    for visit in view.roots.iter().flat_map(|&root| view.tree.walk(root)) {
        let (Visit::Enter(id, depth) | Visit::Leave(id, depth)) = visit;
        let kind = view.tree[id].kind;
        // A token stands bare, unless it is the whole tree.
        let is_list = depth == 0 || !matches!(kind, NodeKind::Leaf { .. });
        if let Visit::Enter(..) = visit {
            if is_list {
                push_atom(&mut text, "(", view.category(id));
            }
            if let NodeKind::Leaf { token } | NodeKind::Bracket { open: token, .. } = kind {
                push_atom(&mut text, "", view.spelling(token));
            }
        } else if is_list {
            if let NodeKind::Bracket { close, .. } = kind {
                push_atom(&mut text, "", view.spelling(close));
            }
            text.push(')');
        }
    }
    text + "\n"
}

fn push_atom(text: &mut String, prefix: &str, atom: &str) {
    if !text.is_empty() {
        text.push(' ');
    }
    text.push_str(prefix);
    if atom.contains(|c: char| c.is_whitespace() || c.is_control() || "()\";\\".contains(c)) {
        text.push_str(&escape::json(atom));
    } else {
        text.push_str(atom);
    }
}

/// Nested objects on one line, the outermost of which says whose tree it is. A failure has
/// `pieces` in place of a node's fields.
pub(super) fn json(view: &View<'_>) -> String {
    let language = view.language.map(|name| format!(r#""language":{},"#, escape::json(name)));
    let table = escape::json(view.table.source().name());
    let mut text = format!(r#"{{{}"table":{table},"#, language.unwrap_or_default());
    if view.failure.is_some() {
        text.push_str("\"pieces\":[");
    }
    for visit in view.roots.iter().flat_map(|&root| view.tree.walk(root)) {
        match visit {
            Visit::Enter(id, depth) => {
                if text.ends_with('}') {
                    text.push(',');
                }
                if depth > 0 || view.failure.is_some() {
                    text.push('{');
                }
                text += &json_fields(view, id);
            }
            Visit::Leave(id, _) if matches!(view.tree[id].kind, NodeKind::Leaf { .. }) => {
                text.push('}')
            }
            Visit::Leave(..) => text.push_str("]}"),
        }
    }
    text + if view.failure.is_some() { "]}\n" } else { "\n" }
}

/// A node's fields, left open where its children go.
fn json_fields(view: &View<'_>, id: NodeId) -> String {
    let node = view.tree[id];
    let spelling = |token| escape::json(view.spelling(token));
    let head = format!(
        r#""category":{},"span":{{"start":{},"end":{}}}"#,
        escape::json(view.category(id)),
        node.span.start,
        node.span.end
    );
    let own = match node.kind {
        NodeKind::Leaf { token } => return format!(r#"{head},"token":{}"#, spelling(token)),
        NodeKind::Bracket { open, close, .. } => {
            format!(r#""open":{},"close":{}"#, spelling(open), spelling(close))
        }
        NodeKind::Bond { left, right, rule } => {
            let strength = view.table.strength(view.tree[left].category, view.tree[right].category);
            format!(r#""strength":{strength},"line":{}"#, view.table.rule(rule).line)
        }
    };
    let action = view.tree.action(id, view.table).map_or("null".to_owned(), escape::json);
    format!(r#"{head},{own},"action":{action},"children":["#)
}

pub(super) fn dot(views: &[View<'_>]) -> String {
    let mut text = String::from(
        "digraph tree {\n  ordering=out;\n  node [fontname=\"monospace\"];\n  edge [arrowhead=none];\n",
    );
    for (number, view) in views.iter().enumerate() {
        let name = |id: NodeId| format!("t{number}n{}", id.index());
        for visit in view.roots.iter().flat_map(|&root| view.tree.walk(root)) {
            let Visit::Enter(id, _) = visit else { continue };
            let category = escape::dot(view.category(id));
            let (label, shape) = match view.own_text(id) {
                Some(own) => (format!("{category}\\n{}", escape::dot(&own)), "box"),
                None => (category, "ellipse"),
            };
            let colour =
                if view.table.is_error(view.tree[id].category) { ", color=red" } else { "" };
            text += &format!("  {} [label=\"{label}\", shape={shape}{colour}];\n", name(id));
            text.extend(
                view.tree[id]
                    .children()
                    .map(|child| format!("  {} -> {};\n", name(id), name(child))),
            );
        }
    }
    text + "}\n"
}
