//! Colours by category, as the protocol's semantic tokens.

use lsp_types::{SemanticToken, SemanticTokenType, SemanticTokensLegend};

use super::text::EditorText;
use crate::source::Span;
use crate::table::{Category, Table};

/// One of the protocol's standard types of token, so that every theme has a colour for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Colour {
    Comment,
    Number,
    String,
    Variable,
    Parameter,
    Function,
    Macro,
    Type,
    Keyword,
    Operator,
    Property,
    EnumMember,
    Namespace,
}

/// The names of the colours, in their order.
pub(super) fn legend() -> SemanticTokensLegend {
    const NAMES: &str = "comment number string variable parameter function macro type keyword \
        operator property enumMember namespace";
    let token_types = NAMES.split(' ').map(SemanticTokenType::new).collect();
    SemanticTokensLegend { token_types, token_modifiers: Vec::new() }
}

impl Colour {
    /// A role has the same colour in every language. Categories with none take colours in turn.
    pub fn of_category(table: &Table, category: Category) -> Colour {
        use Colour::*;
        const IN_TURN: [Colour; 7] =
            [Operator, Function, Macro, Type, Property, EnumMember, Namespace];
        match table.declaration(category).role.as_deref() {
            Some("array" | "name") => Variable,
            Some("function") => Function,
            Some("modifier" | "hybrid") => Macro,
            Some("dyadic-modifier" | "jot" | "dot") => Type,
            Some("assign" | "separator" | "guard" | "semicolon" | "strand") => Keyword,
            _ => IN_TURN[category.index() % IN_TURN.len()],
        }
    }
}

/// Encodes coloured spans, each relative to the one before. A span over several lines is cut at
/// their ends, and one that overlaps an earlier one is left out.
pub(super) fn encode(text: &EditorText, mut spans: Vec<(Span, Colour)>) -> Vec<SemanticToken> {
    spans.sort_by_key(|(span, _)| span.start);
    let mut tokens: Vec<SemanticToken> = Vec::new();
    // Columns are counted from the last token, so that a long line is measured only once.
    let (mut last_line, mut last_start, mut covered) = (0, 0, 0);
    for (span, colour) in spans {
        if span.start < covered {
            continue;
        }
        covered = span.end;
        for line in text.line_index(span.start)..=text.line_index(span.end) {
            let whole = text.line(line);
            let (start, end) = (whole.start.max(span.start), whole.end.min(span.end));
            let width = |start, end| text.encoding.width(text.source.slice(Span { start, end }));
            if start >= end {
                continue;
            }
            let delta_start = if line == last_line && !tokens.is_empty() {
                width(last_start, start)
            } else {
                text.position(start).character
            };
            tokens.push(SemanticToken {
                delta_line: (line - last_line) as u32,
                delta_start,
                length: width(start, end),
                token_type: colour as u32,
                token_modifiers_bitset: 0,
            });
            (last_line, last_start) = (line, start);
        }
    }
    tokens
}
