//! Trees as indented outlines, drawn by ptree.

use std::borrow::Cow;
use std::io;

use ptree::{PrintConfig, Style, TreeItem};

use super::view::{View, check_size};
use super::{NodeId, Visit};
use crate::source::{Diagnostic, escape};

#[derive(Clone, Copy)]
struct OutlineItem<'v> {
    view: &'v View<'v>,
    id: NodeId,
}

impl TreeItem for OutlineItem<'_> {
    type Child = Self;

    fn write_self<W: io::Write>(&self, out: &mut W, _: &Style) -> io::Result<()> {
        let OutlineItem { view, id } = *self;
        let text = view.own_text(id).map(|text| format!(" {text}")).unwrap_or_default();
        let action = view
            .tree
            .action(id, view.table)
            .map(|action| format!(" @{action}"))
            .unwrap_or_default();
        out.write_all(escape::visible(&format!("{}{text}{action}", view.category(id))).as_bytes())
    }

    fn children(&self) -> Cow<'_, [Self]> {
        self.view.tree[self.id].children().map(|id| OutlineItem { id, ..*self }).collect()
    }
}

pub(super) fn draw(view: &View<'_>, max_cells: usize) -> Result<String, Diagnostic> {
    /// ptree recurses, so it is given a stack that fits the tree.
    const STACK_PER_LEVEL: usize = 4096;
    let depths =
        view.roots.iter().flat_map(|&root| view.tree.walk(root)).filter_map(|visit| match visit {
            Visit::Enter(_, depth) => Some(depth),
            Visit::Leave(..) => None,
        });
    let (lines, deepest) =
        depths.fold((0, 0), |(lines, deepest), depth| (lines + 1, depth.max(deepest)));
    let config = PrintConfig::default();
    check_size(config.indent * deepest + 1, lines, max_cells)?;

    let mut text = Vec::new();
    let stack = STACK_PER_LEVEL * (deepest + 16);
    stacker::maybe_grow(stack, stack, || {
        view.roots.iter().try_for_each(|&id| {
            ptree::write_tree_with(&OutlineItem { view, id }, &mut text, &config)
        })
    })
    .map_err(|error| Diagnostic::new(error.to_string()))?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}
