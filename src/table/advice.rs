//! What the author of a malformed line most likely meant.

use crate::source::{Diagnostic, excerpt};

pub(crate) const HOW_TO_COMMENT: &str = "a comment starts with `⍝`";

/// Whether a word starts a comment in other languages. In this notation it is only a name.
pub(crate) fn looks_like_comment(word: &str) -> bool {
    ["#", "//", "--", ";"].iter().any(|mark| word.starts_with(mark))
}

/// The end of a category's line that declares tokens, and reads as a comment: `# arrays`. A `#`
/// among other symbols is a token in many languages, so words must follow it.
pub(crate) fn comment_among_tokens(line: &str) -> Option<String> {
    let words: Vec<&str> = line.split('⍝').next()?.split_whitespace().skip(1).collect();
    let is_prose = |word: &str| {
        let letters = word.trim_matches(|c: char| c.is_ascii_punctuation());
        letters.chars().count() > 2 && letters.chars().all(|c| c.is_alphabetic() || c == '-')
    };
    let starts_comment = |&place: &usize| {
        let marks = ["#", "//", "--", "/*", "NB."];
        match marks.iter().find_map(|mark| words[place].strip_prefix(mark)) {
            Some("") => words[place + 1..].iter().take(2).any(|word| is_prose(word)),
            // `#if #else` are tokens, and so is whatever comes first.
            Some(glued) => is_prose(glued) && !looks_like_comment(words[0]),
            None => false,
        }
    };
    Some(words[(0..words.len()).find(starts_comment)?..].join(" "))
}

/// What is typed or pasted in place of the notation's signs, with the sign and its name.
const SUBSTITUTES: [(&[&str], &str, &str); 3] = [
    (
        &["==>", "-->", "=>", "–>", "—>", "−>", "⇒", "⟶", "➔", "➜", "↦", "←", "<-", ">", "="],
        "→",
        "arrow",
    ),
    (&["：", "∶", "꞉", "﹕", ";"], ":", "colon"),
    (&["．", "。"], ".", "dot"),
];

/// The error for words that stand where a bond should.
pub(super) fn malformed_bond(text: &str, is_bond: impl Fn(&str) -> bool) -> Diagnostic {
    let error = Diagnostic::new(format!("malformed bond `{}`", excerpt(text)));
    if looks_like_comment(text) {
        return error.help(HOW_TO_COMMENT);
    }
    let mut mended: String = text.split_whitespace().collect();
    if is_bond(&mended) {
        return error.help(format!("write it with no blanks: `{}`", excerpt(&mended)));
    }
    let mut first_wrong = None;
    for (substitutes, sign, name) in SUBSTITUTES {
        let has_sign = mended.contains(sign) || (sign == "→" && mended.contains("->"));
        if let Some(wrong) = substitutes.iter().find(|wrong| !has_sign && mended.contains(*wrong)) {
            mended = mended.replacen(wrong, sign, 1);
            first_wrong.get_or_insert((*wrong, sign, name));
        }
    }
    if let Some((wrong, sign, name)) = first_wrong.filter(|_| is_bond(&mended)) {
        let code = wrong.chars().find(|c| !c.is_ascii()).map(|c| format!(" (U+{:04X})", c as u32));
        let code = code.unwrap_or_default();
        let plain = if sign == "→" { ", or with `->`" } else { "" };
        return Diagnostic::new(format!("`{wrong}`{code} is not the {name} of a bond, `{sign}`"))
            .help(format!("write `{}`{plain}", excerpt(&mended)));
    }
    let has_arrow = text.contains('→') || text.contains("->");
    error.help(match (text.contains(':'), has_arrow) {
        (false, false) => {
            "a bond is written `LEFT:RIGHT→RESULT`; if this declares a category, move it up to \
            the first section, which the first blank or comment line ends"
        }
        (true, false) => "say what the pair becomes: `LEFT:RIGHT→RESULT`",
        (false, true) => "a bond joins two categories, with a colon: `LEFT:RIGHT→RESULT`",
        (true, true) if text.matches(':').count() > 1 => {
            "a bond joins only two categories; for three, bind two into a category of their own, \
            as in `A:F→AF` and `AF:A→A`"
        }
        (true, true) => "a bond is written `LEFT:RIGHT→RESULT`, with no blanks",
    })
}

/// The advice for a first word that cannot name a category.
pub(super) fn on_category_name(word: &str) -> &'static str {
    if word.contains('→') || word.contains("->") {
        "leave a blank line between the categories and the first bond"
    } else if word.ends_with(':') {
        "a category's tokens follow it with no colon, as in `F + - ×`"
    } else {
        "the first section declares categories, as in `F + - ×`, and a blank line ends it"
    }
}

/// The error for a name that is neither a category nor a macro. `owner` has it as a token.
pub(super) fn unknown_category(name: &str, known: &[&str], owner: Option<&str>) -> Diagnostic {
    let shown = excerpt(name);
    let error = Diagnostic::new(format!("unknown category `{shown}`"));
    if let Some(owner) = owner {
        return error.help(format!("`{shown}` is a token: name its category, `{owner}`"));
    }
    let parts: Vec<&str> = name.split([',', '|', '/']).collect();
    if parts.len() > 1 && parts.iter().all(|part| known.contains(part)) {
        return error.help(format!("a list is joined with dots: `{}`", excerpt(&parts.join("."))));
    }
    // `AF` is seldom a slip for `A`: such names are made up for the result of a bond.
    let is_likely = |candidate: &&str| name.chars().count() > 3 || candidate.len() >= name.len();
    error
        .help(format!("declare it with a line `{shown}` in the first section; it needs no tokens"))
        .suggest(name, known.iter().copied().filter(is_likely))
}
