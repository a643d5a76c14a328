//! Trees as dfns draws them.
//!
//! Tokens stand one column apart in their order, each on the row of its depth. A fork joins its two
//! children, with its stem halfway between them. A bracket is a fork of its opener and its content.

use unicode_width::UnicodeWidthStr;

use super::view::{View, check_size};
use super::{NodeId, NodeKind, Visit};
use crate::source::{Diagnostic, escape};

/// Something to draw, from a column on.
enum Stroke {
    Text(String),
    /// The distance from its left corner to its right.
    Fork(usize),
}

#[derive(Default)]
struct MarkRows {
    /// The marks of each row with their columns, from left to right.
    rows: Vec<Vec<(usize, Stroke)>>,
    /// The first column that is free on every row.
    width: usize,
}

pub(super) fn draw(view: &View<'_>, max_cells: usize) -> Result<String, Diagnostic> {
    let mut layout = MarkRows::default();
    for &root in &view.roots {
        layout.place_tree(view, root);
    }
    check_size(layout.width, layout.rows.len(), max_cells)?;
    Ok(layout.rows.iter().map(|row| draw_row(row)).collect())
}

impl MarkRows {
    fn place_tree(&mut self, view: &View<'_>, root: NodeId) {
        // The column at which each finished subtree hangs.
        let mut stems = Vec::new();
        for visit in view.tree.walk(root) {
            match visit {
                Visit::Enter(id, depth) => match view.tree[id].kind {
                    NodeKind::Leaf { token }
                    | NodeKind::Bracket { open: token, inner: None, .. } => {
                        stems.push(self.place_token(view.label(token), depth + 1));
                    }
                    NodeKind::Bracket { open, .. } => {
                        stems.push(self.place_token(view.label(open), depth + 2))
                    }
                    NodeKind::Bond { .. } => {}
                },
                Visit::Leave(id, depth) if view.tree[id].children().next().is_some() => {
                    if let [.., left, right] = stems[..] {
                        self.mark(depth + 1, left, Stroke::Fork(right - left));
                        stems.truncate(stems.len() - 2);
                        stems.push(left.midpoint(right));
                    }
                }
                Visit::Leave(..) => {}
            }
        }
        let category = escape::visible(view.category(root));
        self.width = self.width.max(stems[0] + category.width() + 1) + 2;
        self.mark(0, stems[0], Stroke::Text(category));
    }

    /// Returns the column of the token's middle.
    fn place_token(&mut self, label: String, row: usize) -> usize {
        let (column, width) = (self.width, label.width().max(1));
        self.mark(row, column, Stroke::Text(label));
        self.width += width + 1;
        column + (width - 1) / 2
    }

    fn mark(&mut self, row: usize, column: usize, mark: Stroke) {
        if self.rows.len() <= row {
            self.rows.resize_with(row + 1, Vec::new);
        }
        self.rows[row].push((column, mark));
    }
}

fn draw_row(marks: &[(usize, Stroke)]) -> String {
    let mut line = String::new();
    let mut reached = 0;
    for (column, mark) in marks {
        let text = match mark {
            Stroke::Text(text) => text,
            Stroke::Fork(reach) => {
                &format!("┌{}┴{}┐", "─".repeat(reach / 2 - 1), "─".repeat(reach - reach / 2 - 1))
            }
        };
        line.extend(std::iter::repeat_n(' ', column - reached));
        line.push_str(text);
        reached = column + text.width();
    }
    line + "\n"
}
