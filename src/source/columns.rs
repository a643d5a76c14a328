//! Lining text up by its width on a terminal.

use unicode_width::UnicodeWidthStr;

/// Adds blanks until the line is at least this wide.
pub(crate) fn pad(line: &mut String, width: usize) {
    line.extend(std::iter::repeat_n(' ', width.saturating_sub(line.width())));
}

/// Blocks of lines next to each other, level at the top and `gap` columns apart.
pub(crate) fn side_by_side(blocks: &[impl AsRef<str>], gap: usize) -> String {
    // Each row, with its width.
    let mut rows: Vec<(String, usize)> = Vec::new();
    let mut column = 0;
    for block in blocks {
        let mut widest = 0;
        for (index, line) in block.as_ref().lines().enumerate() {
            if index == rows.len() {
                rows.push((String::new(), 0));
            }
            let (row, width) = &mut rows[index];
            row.extend(std::iter::repeat_n(' ', column - *width));
            row.push_str(line);
            *width = column + line.width();
            widest = widest.max(line.width());
        }
        column += widest + gap;
    }
    rows.iter().flat_map(|(row, _)| [row.trim_end(), "\n"]).collect()
}

pub(crate) fn indent(text: &str, blanks: usize) -> String {
    text.lines().map(|line| format!("{:blanks$}{line}", "").trim_end().to_owned() + "\n").collect()
}

/// A brace to show below a line, under the `marked` text that follows `before`.
pub(crate) fn underline(before: &str, marked: &str) -> String {
    let brace = marked.width().checked_sub(2).map(|inside| format!("└{}┘", "─".repeat(inside)));
    " ".repeat(before.width()) + brace.as_deref().unwrap_or("╵")
}
