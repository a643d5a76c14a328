//! The tokens of a bare table: the declared ones, longest match first, with blanks ignored.

use std::cmp::Reverse;
use std::rc::Rc;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::{Token, TokenClass};
use crate::source::{Diagnostic, Source, Span, unknown_token};
use crate::table::{BracketId, Table};

pub(crate) struct TableLexicon<'t> {
    table: &'t Table,
    /// By first character; longest first, and then in the order of declaration.
    spellings: HashMap<char, Vec<(String, TokenClass)>>,
}

impl<'t> TableLexicon<'t> {
    pub(crate) fn new(table: &'t Table) -> Self {
        let items = table.categories().flat_map(|category| {
            table
                .declaration(category)
                .tokens
                .iter()
                .map(move |token| (token, TokenClass::Item(category)))
        });
        let openers =
            table.brackets().map(|bracket| (&table[bracket].open, TokenClass::Open(bracket)));
        let closers =
            table.brackets().map(|bracket| (&table[bracket].close, TokenClass::Close(bracket)));
        let mut spellings: HashMap<char, Vec<_>> = HashMap::default();
        for (declared, class) in items.chain(openers).chain(closers) {
            let mut forms =
                vec![declared.clone(), declared.nfc().collect(), declared.nfd().collect()];
            forms.dedup();
            for form in forms {
                spellings
                    .entry(form.chars().next().unwrap_or_default())
                    .or_default()
                    .push((form, class));
            }
        }
        for candidates in spellings.values_mut() {
            candidates.sort_by_key(|(spelling, _)| Reverse(spelling.len()));
        }
        TableLexicon { table, spellings }
    }

    pub(crate) fn tokens(&self, source: &Rc<Source>) -> Result<Vec<Token>, Diagnostic> {
        let text = source.text();
        let mut tokens = Vec::new();
        let mut open: Vec<BracketId> = Vec::new();
        let mut offset = 0;
        while let Some(first) = text[offset..].chars().next() {
            let Some((spelling, mut class)) = self.longest_match(&text[offset..]) else {
                if !first.is_whitespace() {
                    return Err(self.unknown(source, offset));
                }
                offset += first.len_utf8();
                continue;
            };
            match class {
                // A spelling that both opens and closes, like the bars of `|a|`, closes when it can.
                TokenClass::Open(_)
                    if let Some(closed) =
                        open.pop_if(|inner| self.table[*inner].close == spelling) =>
                {
                    class = TokenClass::Close(closed);
                }
                TokenClass::Open(bracket) => open.push(bracket),
                TokenClass::Close(_) => drop(open.pop()),
                TokenClass::Item(_) => {}
            }
            tokens.push(Token { span: Span::new(offset, offset + spelling.len()), class });
            offset += spelling.len();
        }
        Ok(tokens)
    }

    /// What a spelling is, if it is one whole token.
    pub(crate) fn class_of(&self, spelling: &str) -> Option<TokenClass> {
        self.longest_match(spelling)
            .filter(|(matched, _)| matched.len() == spelling.len())
            .map(|(_, class)| class)
    }

    fn longest_match(&self, text: &str) -> Option<(&str, TokenClass)> {
        let candidates = self.spellings.get(&text.chars().next()?)?;
        let (spelling, class) =
            candidates.iter().find(|(spelling, _)| text.starts_with(spelling))?;
        Some((spelling, *class))
    }

    fn unknown(&self, source: &Rc<Source>, offset: usize) -> Diagnostic {
        let table = self.table.source().name();
        unknown_token(source, offset, |text| self.class_of(text).is_some())
            .note(format!("the only tokens are those that {table} declares"))
    }
}
