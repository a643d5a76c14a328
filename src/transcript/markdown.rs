//! Finds the examples in a page of documentation, as CommonMark defines them.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::Stretches;
use crate::source::Span;

pub(crate) struct CodeBlock {
    /// The words after the opening fence. The first is the block's language.
    pub info: String,
    pub contents: Stretches,
}

/// Every block of code, whatever its fence, and however deep in lists and quotations.
pub(crate) fn code_blocks(page: &str) -> Vec<CodeBlock> {
    // An example in an HTML comment or a `<details>` is still an example. Offsets do not move.
    let without_html = page.replace('<', "(");
    let (mut blocks, mut open) = (Vec::new(), None);
    let mut is_tab_split = false;
    for (event, range) in
        Parser::new_ext(&without_html, Options::ENABLE_FOOTNOTES).into_offset_iter()
    {
        match (event, &mut open) {
            (Event::Start(Tag::CodeBlock(kind)), _) => {
                let info = match kind {
                    CodeBlockKind::Fenced(info) => info.into_string(),
                    CodeBlockKind::Indented => String::new(),
                };
                open = Some(CodeBlock { info, contents: Stretches::default() });
            }
            (Event::End(TagEnd::CodeBlock), _) => blocks.extend(open.take()),
            // A list's margin has taken part of a tab, and the parser has made blanks of the rest.
            (Event::Text(_), Some(_)) if range.is_empty() => is_tab_split = true,
            (Event::Text(_), Some(block)) => {
                let has_tab =
                    std::mem::take(&mut is_tab_split) && page[..range.start].ends_with('\t');
                block.contents.push(Span::new(range.start - usize::from(has_tab), range.end));
            }
            _ => {}
        }
    }
    blocks
}
