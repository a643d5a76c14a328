//! Finds the examples in a page of documentation.

use crate::source::Span;

/// The tag and the contents of each fenced block.
pub(crate) fn fenced_blocks(text: &str) -> Vec<(&str, Span)> {
    let (mut blocks, mut open, mut position) = (Vec::new(), None, 0);
    for line in text.split_inclusive('\n') {
        if let Some(rest) = line.strip_prefix("```") {
            match open.take() {
                None => open = Some((rest.trim(), position + line.len())),
                Some((tag, start)) => blocks.push((tag, Span::new(start, position))),
            }
        }
        position += line.len();
    }
    // As in Markdown itself, the end of the page closes a block.
    blocks.extend(open.map(|(tag, start)| (tag, Span::new(start, position))));
    blocks
}
