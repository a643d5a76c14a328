//! The graph of categories, for Graphviz and as a picture.

use std::f64::consts::TAU;

use super::Graph;
use crate::source::escape;
use crate::tree::svg;

impl Graph {
    /// Each edge as two positions, and whether it lies on a cycle.
    fn edges(&self) -> impl Iterator<Item = (usize, usize, bool)> {
        self.categories.iter().enumerate().flat_map(move |(from, vertex)| {
            vertex.targets.iter().map(move |&to| {
                (from, to, vertex.cycle.is_some() && vertex.cycle == self.categories[to].cycle)
            })
        })
    }

    pub(crate) fn to_dot(&self) -> String {
        let mut text = String::from(
            "digraph categories {\n  node [shape=box, style=rounded, fontname=\"monospace\"];\n",
        );
        for (index, vertex) in self.categories.iter().enumerate() {
            let style = match vertex.fault() {
                Some(fault) => {
                    format!(
                        ", style=\"rounded,dashed\", color=gray, fontcolor=gray, xlabel=\"{fault}\""
                    )
                }
                None => String::new(),
            };
            let line = format!("n{index} [label=\"{}\"{style}];", escape::dot(&vertex.name));
            text += &match vertex.cycle {
                Some(cycle) => {
                    format!(
                        "  subgraph cluster_{cycle} {{ label=\"cycle\"; color=steelblue; {line} }}\n"
                    )
                }
                None => format!("  {line}\n"),
            };
        }
        for (from, to, is_cyclic) in self.edges() {
            text += &format!(
                "  n{from} -> n{to}{};\n",
                if is_cyclic { " [color=steelblue]" } else { "" }
            );
        }
        text + "}\n"
    }

    /// The categories on a ring. Most of a real table is one dense cycle, which has no layers to
    /// draw.
    pub(crate) fn to_svg(&self) -> String {
        const LEGEND: &str = "blue: on a cycle · faded: unreachable, or leads to no goal";
        let widest =
            self.categories.iter().map(|vertex| svg::pill_width(&vertex.name)).max().unwrap_or(0)
                as f64;
        let radius = (self.categories.len() as f64 * (widest + 8.0) / TAU).max(170.0);
        let centre = radius + widest / 2.0 + 44.0;
        let direction = |position: usize| {
            (TAU * (position as f64 / self.categories.len() as f64 - 0.25)).sin_cos()
        };
        // A point on a category's spoke, at some distance from the centre and to one side.
        let point = |position: usize, distance: f64, aside: f64| {
            let (sine, cosine) = direction(position);
            (
                (centre + distance * cosine - aside * sine) as i64,
                (centre + distance * sine + aside * cosine) as i64,
            )
        };
        // How far a pill reaches along its spoke.
        let reach = |position: usize| {
            let (sine, cosine) = direction(position);
            let half_width = svg::pill_width(&self.categories[position].name) as f64 / 2.0;
            (half_width / cosine.abs()).min(svg::PILL_HEIGHT as f64 / 2.0 / sine.abs()) + 3.0
        };

        let mut groups = vec![String::new(); self.categories.len()];
        for (from, to, is_cyclic) in self.edges() {
            let curve = if from == to {
                let rim = radius + reach(from);
                [
                    point(from, rim, -5.0),
                    point(from, rim + 32.0, -18.0),
                    point(from, rim + 32.0, 18.0),
                    point(from, rim, 5.0),
                ]
            } else {
                let inner = radius * 0.5;
                [
                    point(from, radius - reach(from), -4.0),
                    point(from, inner, 0.0),
                    point(to, inner, 0.0),
                    point(to, radius - reach(to), 4.0),
                ]
            };
            let [start, first, second, end] = curve.map(|(x, y)| format!("{x} {y}"));
            let class = if is_cyclic { "edge arrow cycle" } else { "edge arrow" };
            groups[from] += &format!(
                "<path class=\"{class}\" d=\"M{start}C{first} {second} {end}\" marker-end=\"url(#gerth-head)\"/>"
            );
        }
        let mut body = String::from(
            "<marker id=\"gerth-head\" viewBox=\"0 0 8 8\" refX=\"7\" refY=\"4\" markerWidth=\"8\" markerHeight=\"8\" \
             markerUnits=\"userSpaceOnUse\" orient=\"auto\"><path class=\"head\" d=\"M0 0L8 4L0 8Z\"/></marker>\n",
        );
        for (position, (vertex, edges)) in self.categories.iter().zip(groups).enumerate() {
            let (x, y) = point(position, radius, 0.0);
            let class = if vertex.fault().is_some() { "vertex idle" } else { "vertex" };
            let (name, title) = (escape::xml(&vertex.name), escape::xml(&vertex.to_string()));
            let pill = svg::pill(vertex.category, &vertex.name, x, y);
            body += &format!(
                "<g class=\"{class}\" data-category=\"{name}\"><title>{title}</title>{edges}{pill}</g>\n"
            );
        }
        let size = 2 * centre as i64;
        body += &format!(
            "<text class=\"legend\" x=\"{}\" y=\"{}\">{LEGEND}</text>\n",
            size / 2,
            size + 8
        );
        svg::document(size, size + 24, "Which categories produce which", &body)
    }
}
