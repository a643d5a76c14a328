//! Characters that are pasted in place of one another, and the error for one that is no token.

use std::rc::Rc;

use super::{Diagnostic, Source, Span, escape};

const FAMILIES: &[&str] = &[
    "-−–—‐‑",
    "|∣│¦",
    "~∼˜",
    "*⋆∗★",
    "∊∈ϵε",
    "⋄◊◇♦",
    "⍺α𝕨",
    "⍵ω𝕩",
    "⍴ρ",
    "⍳ι",
    "'‘’′´",
    "\"“”„″",
    "∧^",
    "×*",
    "÷/",
    "¯‾_",
    "∘◦°",
    "○◯",
    "⟨〈‹",
    "⟩〉›",
    "•∙·",
    "⎕▯□",
    "∆Δ",
    "←⟵",
    "≤⩽",
    "≥⩾",
];

/// What `character` may have been meant as, the likeliest first.
fn look_alikes(character: char) -> impl Iterator<Item = char> {
    let families = FAMILIES.iter().filter(move |family| family.contains(character));
    families.flat_map(|family| family.chars()).filter(move |other| *other != character)
}

/// The error for text at which no token starts. It offers a look-alike that would start one.
pub(crate) fn unknown_token(
    source: &Rc<Source>,
    start: usize,
    starts_a_token: impl Fn(&str) -> bool,
) -> Diagnostic {
    let text = source.text();
    let character = text[start..].chars().next().unwrap_or_default();
    let span = Span::new(start, text.len().min(start + character.len_utf8()));
    let error = Diagnostic::new(format!("unknown token {}", quoted(character))).at(source, span);
    match look_alikes(character).find(|other| starts_a_token(&other.to_string())) {
        Some(meant) => error.help(format!("did you mean {}?", quoted(meant))),
        None => error,
    }
}

/// Beyond plain ASCII, only its code tells a character from its look-alikes.
fn quoted(character: char) -> String {
    let shown = escape::visible(&character.to_string());
    if character.is_ascii_graphic() {
        format!("`{shown}`")
    } else {
        format!("`{shown}` (U+{:04X})", u32::from(character))
    }
}
