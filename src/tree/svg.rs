//! Trees as SVG: the tokens on one line, and each category in a pill above what it is made of.
//!
//! A node is a `<g class="node">` with `data-category`, and its span in bytes as `data-start` and
//! `data-end`. Children come before their parent, and `data-depth` counts from 0 at the root.
//! A bond also names its cell, with `data-left`, `data-right` and `data-line`.

use unicode_width::UnicodeWidthStr;

use super::view::View;
use super::{NodeId, NodeKind, Visit};
use crate::source::escape;
use crate::table::Category;

const MARGIN: i64 = 16;
const GAP: i64 = 8;
const LEVEL: i64 = 42;
pub(crate) const PILL_HEIGHT: i64 = 20;
/// How far the tokens' baseline is below the middle of the lowest pills.
const TOKEN_DROP: i64 = 34;

/// The middle of a pill. The leaves are on level 0.
#[derive(Clone, Copy)]
struct PillCentre {
    x: i64,
    level: i64,
}

/// One view, drawn upwards from its leaves at y = 0.
struct Figure<'v> {
    view: &'v View<'v>,
    markup: String,
    /// The first x that is free on every level.
    width: i64,
    levels: i64,
}

pub(super) fn draw(views: &[View<'_>]) -> String {
    let (mut body, mut width, mut height) = (String::new(), 0, MARGIN);
    for view in views {
        let mut picture = Figure { view, markup: String::new(), width: 0, levels: 0 };
        for &root in &view.roots {
            picture.draw_tree(root);
        }
        height += picture.levels * LEVEL + PILL_HEIGHT / 2;
        body +=
            &format!("<g transform=\"translate({MARGIN} {height})\">\n{}</g>\n", picture.markup);
        height += TOKEN_DROP + MARGIN;
        width = width.max(picture.width - GAP);
    }
    document(width + 2 * MARGIN, height, "Parse tree", &body)
}

/// A whole SVG file around some shapes, with styles for light and dark.
pub(crate) fn document(width: i64, height: i64, title: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"gerth\" role=\"img\" aria-label=\"{title}\" \
         width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n<style>\n{}</style>\n\
         <rect class=\"paper\" width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"#fff\"/>\n{body}</svg>\n",
        include_str!("svg.css"),
    )
}

pub(crate) fn pill_width(name: &str) -> i64 {
    name.width() as i64 * 15 / 2 + 16
}

/// The colour of a category, as an angle on the colour wheel.
pub(super) fn hue(category: Category) -> usize {
    // The golden angle keeps neighbours apart; red is left for errors.
    30 + (180 + category.index() * 115) % 300
}

/// A category's name in a pill of its own colour, centred on a point.
pub(crate) fn pill(category: Category, name: &str, x: i64, y: i64) -> String {
    let (hue, width) = (hue(category), pill_width(name));
    format!(
        "<g style=\"--hue:{hue}\"><rect class=\"pill\" x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{PILL_HEIGHT}\" rx=\"10\" fill=\"#eee\"/>\
         <text class=\"category\" x=\"{x}\" y=\"{}\">{}</text></g>",
        x - width / 2,
        y - PILL_HEIGHT / 2,
        y + 4,
        escape::xml(name),
    )
}

impl Figure<'_> {
    fn draw_tree(&mut self, root: NodeId) {
        let view = self.view;
        let (mut starts, mut finished) = (Vec::new(), Vec::new());
        for visit in view.tree.walk(root) {
            match visit {
                Visit::Enter(id, _) => {
                    starts.push(self.width);
                    if let NodeKind::Bracket { open, .. } = view.tree[id].kind {
                        self.width += token_width(&view.label(open)) + GAP;
                    }
                }
                Visit::Leave(id, depth) => {
                    let children =
                        finished.split_off(finished.len() - view.tree[id].children().count());
                    finished.push(self.draw_node(id, depth, starts.pop().unwrap_or(0), &children));
                }
            }
        }
    }

    /// Draws a node whose children are drawn, and whose room begins at `start`.
    fn draw_node(
        &mut self,
        id: NodeId,
        depth: usize,
        start: i64,
        children: &[PillCentre],
    ) -> PillCentre {
        let view = self.view;
        let half_pill = pill_width(view.category(id)) / 2;
        let (middle, mut shapes, ends) = match view.tree[id].kind {
            NodeKind::Leaf { token } => {
                let (x, text) = self.place_token(token, 2 * half_pill);
                (x, text, Vec::new())
            }
            NodeKind::Bond { .. } => {
                (children[0].x.midpoint(children[1].x), String::new(), Vec::new())
            }
            NodeKind::Bracket { open, close, .. } => {
                let opener = view.label(open);
                let left = start + token_width(&opener) / 2;
                let (right, closer) = self.place_token(close, 0);
                (left.midpoint(right), token_text(&opener, left) + &closer, vec![left, right])
            }
        };
        let below = children.iter().map(|child| child.level + 1).max();
        let point = PillCentre {
            x: middle.max(start + half_pill),
            level: below.unwrap_or(i64::from(!ends.is_empty())),
        };
        self.width = self.width.max(point.x + half_pill + GAP);
        self.levels = self.levels.max(point.level);

        let edges = children
            .iter()
            .map(|child| edge(point, child.x, -child.level * LEVEL - PILL_HEIGHT / 2, ""));
        shapes.extend(edges.chain(
            ends.iter().map(|&x| edge(point, x, PILL_HEIGHT / 2, " stroke-dasharray=\"2 4\"")),
        ));
        let pill = pill(view.tree[id].category, view.category(id), point.x, -point.level * LEVEL);
        let attributes = attributes(view, id);
        self.markup += &format!("<g {attributes} data-depth=\"{depth}\">{shapes}{pill}</g>\n");
        point
    }

    fn place_token(&mut self, token: u32, least_width: i64) -> (i64, String) {
        let label = self.view.label(token);
        let width = token_width(&label).max(least_width);
        let x = self.width + width / 2;
        self.width += width + GAP;
        (x, token_text(&label, x))
    }
}

fn token_width(label: &str) -> i64 {
    label.width() as i64 * 12 + 4
}

fn token_text(label: &str, x: i64) -> String {
    format!("<text class=\"token\" x=\"{x}\" y=\"{TOKEN_DROP}\">{}</text>", escape::xml(label))
}

/// A curve from under a pill to the level below, and then straight down, so that none cross.
fn edge(from: PillCentre, x: i64, y: i64, style: &str) -> String {
    let top = -from.level * LEVEL + PILL_HEIGHT / 2;
    let bottom = top + LEVEL - PILL_HEIGHT;
    let (from_x, bend) = (from.x, top.midpoint(bottom));
    format!(
        "<path class=\"edge\" d=\"M{from_x} {top}C{from_x} {bend} {x} {top} {x} {bottom}V{y}\"{style}/>"
    )
}

fn attributes(view: &View<'_>, id: NodeId) -> String {
    let node = view.tree[id];
    let category = |id| escape::xml(view.category(id));
    let class = if view.table.is_error(node.category) { "node error" } else { "node" };
    let mut text = format!(
        "class=\"{class}\" data-category=\"{}\" data-start=\"{}\" data-end=\"{}\"",
        category(id),
        node.span.start,
        node.span.end,
    );
    if let NodeKind::Bond { left, right, rule } = node.kind {
        let line = view.table.rule(rule).line;
        text += &format!(
            " data-left=\"{}\" data-right=\"{}\" data-line=\"{line}\"",
            category(left),
            category(right)
        );
    }
    text
}
