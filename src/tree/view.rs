//! A tree together with all that is needed to show it.

use std::ops::Range;

use super::{Failure, Token, TokenClass};
use super::{NodeId, NodeKind, Tree, boxed, data, html, outline, svg};
use crate::source::{Diagnostic, Source, Span, escape};
use crate::table::Table;

/// The default limit, in character cells, on renderings that grow faster than their tree.
pub(crate) const MAX_CELLS: usize = 5_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum TreeFormat {
    /// As dfns draws it
    #[default]
    Box,
    /// A line for each node, with its category and action
    Outline,
    /// One line for each tree, however large
    Sexp,
    /// One line for each tree, with spans and cells
    Json,
    /// For Graphviz
    Dot,
    /// A picture that needs no other file
    Svg,
    /// A page that needs no other file, with each tree and the steps that make it
    Html,
}

/// The outcome of a reduction: one tree, or the pieces that a failure left.
pub(crate) struct View<'a> {
    pub(super) table: &'a Table,
    pub(super) source: &'a Source,
    pub(super) tokens: &'a [Token],
    /// The tokens that the roots are made of: all, unless this is one line of a block.
    pub(super) shown: Range<u32>,
    pub(super) tree: &'a Tree,
    pub(super) roots: Vec<NodeId>,
    pub(super) failure: Option<&'a Failure>,
    pub(super) language: Option<&'a str>,
}

impl<'a> View<'a> {
    pub(crate) fn new(
        table: &'a Table,
        source: &'a Source,
        tokens: &'a [Token],
        outcome: Result<&'a Tree, &'a Failure>,
    ) -> Self {
        let (tree, roots) = match outcome {
            Ok(tree) => (tree, vec![tree.root()]),
            Err(failure) => (&failure.forest, failure.pieces.clone()),
        };
        let shown = 0..tokens.len() as u32;
        View { table, source, tokens, shown, tree, roots, failure: outcome.err(), language: None }
    }

    /// Says which language read it, for JSON.
    pub(crate) fn in_language(self, name: &'a str) -> Self {
        View { language: Some(name), ..self }
    }

    pub(crate) fn render(
        &self,
        format: TreeFormat,
        max_cells: usize,
    ) -> Result<String, Diagnostic> {
        render(std::slice::from_ref(self), format, max_cells)
    }

    /// The stretch of the source that the tokens cover, if there are any.
    pub(crate) fn span(&self) -> Option<Span> {
        self.shown.clone().map(|token| self.tokens[token as usize].span).reduce(Span::to)
    }

    pub(crate) fn token_count(&self) -> usize {
        self.shown.len()
    }

    pub(super) fn category(&self, id: NodeId) -> &'a str {
        self.table.category_name(self.tree[id].category)
    }

    /// A token as it was written. One that a dialect has implied is spelled as the table spells it.
    pub(super) fn spelling(&self, token: u32) -> &'a str {
        let Token { span, class } = self.tokens[token as usize];
        match (self.source.slice(span), class) {
            ("", TokenClass::Open(bracket)) => &self.table[bracket].open,
            ("", TokenClass::Close(bracket)) => &self.table[bracket].close,
            ("", TokenClass::Item(category)) => {
                let declaration = self.table.declaration(category);
                declaration.tokens.first().unwrap_or(&declaration.name)
            }
            (written, _) => written,
        }
    }

    /// A token's spelling, fit for one line.
    pub(super) fn label(&self, token: u32) -> String {
        escape::visible(self.spelling(token))
    }

    /// The token of a leaf, or both tokens of a bracket.
    pub(super) fn own_text(&self, id: NodeId) -> Option<String> {
        match self.tree[id].kind {
            NodeKind::Leaf { token } => Some(self.label(token)),
            NodeKind::Bracket { open, close, .. } => {
                Some(format!("{} {}", self.label(open), self.label(close)))
            }
            NodeKind::Bond { .. } => None,
        }
    }
}

/// Several outcomes one after another, as a single document where the format calls for one.
pub(crate) fn render(
    views: &[View<'_>],
    format: TreeFormat,
    max_cells: usize,
) -> Result<String, Diagnostic> {
    let paragraphs = |draw: fn(&View<'_>, usize) -> Result<String, Diagnostic>| {
        let drawings: Result<Vec<String>, _> =
            views.iter().map(|view| draw(view, max_cells)).collect();
        Ok(drawings?.join("\n"))
    };
    match format {
        TreeFormat::Box => paragraphs(boxed::draw),
        TreeFormat::Outline => paragraphs(outline::draw),
        TreeFormat::Sexp => Ok(views.iter().map(data::sexp).collect()),
        TreeFormat::Json => Ok(views.iter().map(data::json).collect()),
        TreeFormat::Dot => Ok(data::dot(views)),
        TreeFormat::Svg => Ok(svg::draw(views)),
        TreeFormat::Html => Ok(html::page(views, max_cells)),
    }
}

pub(super) fn check_size(width: usize, height: usize, max_cells: usize) -> Result<(), Diagnostic> {
    if width.saturating_mul(height) <= max_cells {
        return Ok(());
    }
    Err(Diagnostic::new(format!(
        "the drawing would be {width} columns by {height} lines, which is too large to be of use"
    ))
    .help("use `gerth parse --format sexp` or `--format json`, or raise `--max-cells`"))
}
