//! Cuts text into lexemes by a manifest's token rules.
//!
//! The longest match wins. On a tie a spelling beats a pattern, and an earlier rule a later one.

mod patterns;
mod recent;
mod spellings;

use std::cell::Cell;
use std::rc::Rc;

use patterns::Patterns;
pub(crate) use patterns::compile_pattern;
use recent::{RecentLexeme, RecentLexemes};
use regex_syntax::hir::Hir;
use spellings::Trie;

use crate::source::{Diagnostic, Source, Span, unknown_token};

/// A piece of text that a rule matched. It becomes a token when it is given a category.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub span: Span,
    /// The index of the rule among those of the manifest.
    pub rule: u16,
    /// The index of the spelling among [`Scanner::spellings`], unless a pattern matched.
    pub spelling: Option<u16>,
}

/// A fixed piece of text that a rule matches.
#[derive(Clone, Debug)]
pub(crate) struct Spelling {
    pub text: String,
    /// What it stands for: itself, unless the manifest says otherwise.
    pub meaning: String,
    pub rule: u16,
    /// Where the manifest declares it.
    pub declared: Span,
}

pub(crate) struct Scanner {
    /// Sorted by text.
    spellings: Vec<Spelling>,
    trie: Trie,
    /// The spellings that have been seen to start no longer match of a pattern.
    unrivalled: Vec<Cell<bool>>,
    patterns: Patterns,
    recent: RecentLexemes,
}

impl Scanner {
    /// Each pattern comes with its rule, and no spelling is empty.
    pub fn new(mut spellings: Vec<Spelling>, patterns: Vec<(u16, Hir)>) -> Scanner {
        spellings.sort_by(|a, b| a.text.cmp(&b.text));
        spellings.dedup_by(|later, earlier| later.text == earlier.text);
        let texts: Vec<&[u8]> = spellings.iter().map(|spelling| spelling.text.as_bytes()).collect();
        let (trie, unrivalled) = (Trie::new(&texts), vec![Cell::new(false); spellings.len()]);
        Scanner {
            spellings,
            trie,
            unrivalled,
            patterns: Patterns::new(patterns),
            recent: RecentLexemes::new(),
        }
    }

    pub fn spellings(&self) -> &[Spelling] {
        &self.spellings
    }

    /// What a lexeme stands for: the meaning of its spelling, or else its text.
    pub fn meaning<'a>(&'a self, text: &'a str, lexeme: Lexeme) -> &'a str {
        match lexeme.spelling {
            Some(index) => &self.spellings[usize::from(index)].meaning,
            None => &text[lexeme.span.range()],
        }
    }

    /// The lexeme that starts at `start`, if any does.
    #[inline]
    pub fn lexeme_at(&self, text: &str, start: usize) -> Option<Lexeme> {
        let Some(RecentLexeme { length, is_spelling, index }) =
            self.recent.get(&text.as_bytes()[start..])
        else {
            return self.new_lexeme_at(text, start);
        };
        Some(Lexeme {
            span: Span::new(start, start + usize::from(length)),
            rule: if is_spelling { self.spellings[usize::from(index)].rule } else { index },
            spelling: is_spelling.then_some(index),
        })
    }

    #[inline(never)]
    fn new_lexeme_at(&self, text: &str, start: usize) -> Option<Lexeme> {
        let rest = &text.as_bytes()[start..];
        let (spelled, mut read) = self.trie.longest(rest);
        let mut longest = spelled
            .map(|(length, index)| (length, self.spellings[usize::from(index)].rule, Some(index)));
        let rivalry = spelled.map(|(length, index)| (length, &self.unrivalled[usize::from(index)]));
        if rivalry.is_none_or(|(_, is_unrivalled)| !is_unrivalled.get()) {
            let walk = self.patterns.walk(rest);
            read = read.max(walk.read);
            if let Some((length, is_unrivalled)) = rivalry {
                is_unrivalled.set(walk.read <= length && walk.read < rest.len());
            }
            if let Some((length, rule)) = walk.longest
                && spelled.is_none_or(|(spelled, _)| length > spelled)
            {
                longest = Some((length, rule, None));
            }
        }
        let (length, rule, spelling) = longest?;
        // What is read at the end of the text might have gone on.
        if read <= recent::WIDTH && read < rest.len() {
            let (is_spelling, index) = (spelling.is_some(), spelling.unwrap_or(rule));
            self.recent.set(rest, RecentLexeme { length: length as u8, is_spelling, index });
        }
        Some(Lexeme { span: Span::new(start, start + length), rule, spelling })
    }

    /// Every lexeme of a source after its `#!` line, blanks included. An error ends them.
    pub fn lexemes<'a>(
        &'a self,
        source: &'a Rc<Source>,
    ) -> impl Iterator<Item = Result<Lexeme, Diagnostic>> + 'a {
        let text = source.text();
        let mut position = after_shebang(text);
        std::iter::from_fn(move || {
            let start = Some(position).filter(|start| *start < text.len())?;
            let lexeme = self.lexeme_at(text, start);
            position = lexeme.map_or(text.len(), |lexeme| lexeme.span.end as usize);
            Some(lexeme.ok_or_else(|| self.unknown(source, start)))
        })
    }

    /// The error for text at which no lexeme starts.
    pub fn unknown(&self, source: &Rc<Source>, start: usize) -> Diagnostic {
        let rest = &source.text().as_bytes()[start..];
        if let Some(&quote @ (b'\'' | b'"' | b'`')) = rest.first()
            && self.patterns.is_unfinished(rest)
        {
            let message = format!("this {} is not closed", char::from(quote));
            return Diagnostic::new(message).at(source, Span::new(start, start + 1));
        }
        unknown_token(source, start, |text| {
            self.lexeme_at(text, 0).is_some()
                || text.is_ascii() && self.patterns.is_unfinished(text.as_bytes())
        })
    }
}

/// Where the program starts: at the end of the first line if that names an interpreter.
pub(crate) fn after_shebang(text: &str) -> usize {
    let names_a_path =
        text.strip_prefix("#!").is_some_and(|rest| rest.trim_start_matches(' ').starts_with('/'));
    if names_a_path { text.find('\n').unwrap_or(text.len()) } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scanner() -> Scanner {
        let spelling = |text: &str| Spelling {
            text: text.into(),
            meaning: text.into(),
            rule: 0,
            declared: Span::default(),
        };
        let patterns = [r"\p{L}+", "[a-z0-9]+", " +", "'[^']*'"].iter().zip(1..);
        let patterns = patterns.map(|(pattern, rule)| (rule, compile_pattern(pattern).unwrap()));
        Scanner::new(["-", "->", "if", "⋄"].map(spelling).into(), patterns.collect())
    }

    fn scan(text: &str) -> Result<String, String> {
        let (source, scanner) = (Rc::new(Source::new("test", text)), scanner());
        let show = |lexeme: Lexeme| format!("{}:{}|", lexeme.rule, source.slice(lexeme.span));
        let shown: Result<String, Diagnostic> =
            scanner.lexemes(&source).map(|lexeme| lexeme.map(show)).collect();
        shown.map_err(|error| error.to_string())
    }

    #[test]
    fn the_longest_match_wins_and_then_spellings_and_earlier_rules() {
        assert_eq!(
            scan("if iffy a1->-⋄été").unwrap(),
            "0:if|3: |1:iffy|3: |2:a1|0:->|0:-|0:⋄|1:été|"
        );
    }

    #[test]
    fn what_is_remembered_changes_no_lexeme() {
        let (scanner, mut random) = (scanner(), fastrand::Rng::with_seed(1));
        let pieces = ["i", "f", "a", "1", " ", " ", "-", ">", "⋄", "é", "'"];
        for _ in 0..3000 {
            let text: String =
                (0..random.usize(1..9)).map(|_| random.choice(pieces).unwrap()).collect();
            let spelled = scanner.spellings.iter().filter(|own| text.starts_with(&own.text));
            let matched = scanner.patterns.walk(text.as_bytes()).longest;
            let candidates =
                matched.into_iter().chain(spelled.map(|own| (own.text.len(), own.rule)));
            let found = scanner.lexeme_at(&text, 0).map(|own| (own.span.end as usize, own.rule));
            assert_eq!(found, candidates.max_by_key(|(length, _)| *length), "{text}");
        }
    }

    #[test]
    fn a_match_is_found_though_its_states_overflow_the_cache() {
        let patterns = ["[ab]*a[ab]{16}", "[ab]"].iter().zip(0..);
        let patterns = patterns.map(|(pattern, rule)| (rule, compile_pattern(pattern).unwrap()));
        let (scanner, mut random) =
            (Scanner::new(vec![], patterns.collect()), fastrand::Rng::with_seed(1));
        let text: String = (0..30_000).map(|_| if random.bool() { 'a' } else { 'b' }).collect();
        let lexeme = scanner.lexeme_at(&format!("{text}a{}", "b".repeat(40)), 0).unwrap();
        assert_eq!((lexeme.rule, lexeme.span.end), (0, 30_017));
    }

    #[test]
    fn a_lazy_quantifier_takes_as_little_as_it_can() {
        let patterns = [r#"".*?""#, r"/\*(?s:.)*?\*/", "[a-zé\"]"].iter().zip(0..);
        let patterns = patterns.map(|(pattern, rule)| (rule, compile_pattern(pattern).unwrap()));
        let scanner = Scanner::new(vec![], patterns.collect());
        let first = |text| scanner.lexeme_at(text, 0).map(|own| (own.rule, own.span.end));
        assert_eq!(first(r#""a"b"c""#), Some((0, 3)));
        assert_eq!(first("/*é*/a/**/"), Some((1, 6)));
        assert_eq!(first("\"a"), Some((2, 1)));
    }

    #[test]
    fn an_interpreter_line_is_skipped() {
        assert_eq!(scan("#!/bin/x").unwrap(), "");
    }

    #[test]
    fn mistakes_are_explained() {
        assert!(scan("a − b").unwrap_err().contains("did you mean `-`"));
        assert!(scan("‘a’").unwrap_err().contains("did you mean `'`"));
        assert!(scan("a 'bc").unwrap_err().contains("is not closed"));
    }
}
