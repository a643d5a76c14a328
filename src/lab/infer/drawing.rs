//! An example that is a tree, as `parse --format sexp` writes it.

use std::rc::Rc;

use super::example::{ExampleNode, Forest, Wish};
use super::read::{ExampleReader, LONGEST_ROW, WishedTokens, classes};
use crate::reduce::TokenClass;
use crate::source::{Diagnostic, Source, Span, excerpt};
use crate::table::Category;

enum DrawnToken {
    Open,
    Close,
    Atom(String),
}

/// What a list holds: a token by its position, or a node.
#[derive(Clone, Copy)]
enum ListMember {
    Token(usize),
    Node(usize),
}

impl ExampleReader<'_> {
    pub(super) fn drawing(&self, line: Span) -> WishedTokens {
        let words = self.words(line)?;
        let atoms = words.windows(2).filter_map(|pair| match pair {
            [(DrawnToken::Open, _), _] => None,
            [_, (DrawnToken::Atom(atom), span)] => Some((atom.as_str(), *span)),
            _ => None,
        });
        let atoms: Vec<(&str, Span)> = atoms.collect();
        let categories = self.heads(&words)?;
        let mut builder = ExampleBuilder {
            reader: self,
            tokens: self.classify(&atoms)?,
            forest: Forest::default(),
        };
        let (mut heads, mut position) = (categories.into_iter(), 0);
        let mut lists: Vec<(Category, Span, Vec<ListMember>)> = Vec::new();
        let mut words = words.iter();
        while let Some((word, span)) = words.next() {
            let part = match word {
                DrawnToken::Open => {
                    words.next();
                    lists.extend(heads.next().map(|category| (category, *span, Vec::new())));
                    continue;
                }
                DrawnToken::Close => {
                    let (category, start, parts) =
                        lists.pop().ok_or_else(|| self.mistake(*span, "this closes no list"))?;
                    ListMember::Node(builder.node(category, &parts, start.to(*span))?)
                }
                DrawnToken::Atom(_) => {
                    position += 1;
                    ListMember::Token(position - 1)
                }
            };
            match (lists.last_mut(), part) {
                (Some((_, _, parts)), _) => parts.push(part),
                (None, ListMember::Node(root)) => builder.forest.roots.push(root),
                (None, ListMember::Token(_)) => {
                    return Err(self.mistake(*span, "this is outside the tree"));
                }
            }
        }
        if let Some((_, start, _)) = lists.pop() {
            return Err(self.mistake(start, "this list is never closed"));
        }
        let ExampleBuilder { tokens, mut forest, .. } = builder;
        forest.add_row(&forest.roots.clone());
        if forest.rows.iter().any(|row| row.len() > LONGEST_ROW) {
            return Err(
                self.mistake(line, format!("a tree may have {LONGEST_ROW} items in a row at most"))
            );
        }
        Ok((tokens, Wish::Drawing(forest)))
    }

    fn words(&self, line: Span) -> Result<Vec<(DrawnToken, Span)>, Diagnostic> {
        let (mut words, mut rest) = (Vec::new(), self.source.slice(line));
        while let Some(first) = rest.chars().next() {
            let start = line.end as usize - rest.len();
            let (word, length) = match first {
                '(' => (DrawnToken::Open, 1),
                ')' => (DrawnToken::Close, 1),
                '"' => {
                    let mut strings = serde_json::Deserializer::from_str(rest).into_iter();
                    let Some(Ok(atom)) = strings.next() else {
                        return Err(self.mistake(
                            Span::new(start, start + 1),
                            "this is not a string as JSON writes one",
                        ));
                    };
                    (DrawnToken::Atom(atom), strings.byte_offset())
                }
                _ => {
                    let end = rest.find(|c: char| c.is_whitespace() || "()".contains(c));
                    let atom = &rest[..end.unwrap_or(rest.len())];
                    (DrawnToken::Atom(atom.to_owned()), atom.len())
                }
            };
            words.push((word, Span::new(start, start + length)));
            rest = rest[length..].trim_start();
        }
        Ok(words)
    }

    /// The category of each list, in the order of their opening.
    fn heads(&self, words: &[(DrawnToken, Span)]) -> Result<Vec<Category>, Diagnostic> {
        let head = |index: usize| match words.get(index + 1) {
            Some((DrawnToken::Atom(name), span)) => self.table.category(name).ok_or_else(|| {
                Diagnostic::unknown("category", &excerpt(name), self.table.category_names())
                    .at(self.source, *span)
            }),
            _ => Err(self.mistake(words[index].1, "a list must start with a category")),
        };
        (0..words.len())
            .filter(|&index| matches!(words[index].0, DrawnToken::Open))
            .map(head)
            .collect()
    }

    /// What each token is: as the dialect reads them all together, or else as the table declares.
    fn classify(&self, atoms: &[(&str, Span)]) -> Result<Vec<TokenClass>, Diagnostic> {
        let spellings: Vec<&str> = atoms.iter().map(|atom| atom.0).collect();
        let text = Rc::new(Source::new("", spellings.join(" ")));
        let by_dialect = self.scanner.and_then(|scanner| scanner(&text).ok());
        let readings = by_dialect.into_iter().chain(self.lexicon.tokens(&text).ok());
        let mut readings = readings.filter(|tokens| tokens.len() == atoms.len());
        if let Some(tokens) = readings.next() {
            return Ok(classes(&tokens));
        }
        let class = |&(atom, span): &(&str, Span)| {
            let alone = || match self.scan(atom, 0).as_deref() {
                Ok([only]) => Some(only.class),
                _ => None,
            };
            self.lexicon.class_of(atom).or_else(alone).ok_or_else(|| {
                let (atom, table) = (excerpt(atom), self.table.source().name());
                self.mistake(span, format!("`{atom}` is not a token of {table}"))
            })
        };
        atoms.iter().map(class).collect()
    }
}

struct ExampleBuilder<'a> {
    reader: &'a ExampleReader<'a>,
    tokens: Vec<TokenClass>,
    forest: Forest,
}

impl ExampleBuilder<'_> {
    /// The node that a list stands for.
    fn node(
        &mut self,
        category: Category,
        parts: &[ListMember],
        span: Span,
    ) -> Result<usize, Diagnostic> {
        let (reader, table) = (self.reader, self.reader.table);
        match *parts {
            [ListMember::Token(only)] if let TokenClass::Item(own) = self.tokens[only] => {
                // Only a dialect has names, whose category depends on what they hold.
                if own != category && reader.scanner.is_none() {
                    let own = table.category_name(own);
                    return Err(reader.mistake(span, format!("the table makes this token {own}")));
                }
                self.tokens[only] = TokenClass::Item(category);
                self.item(parts[0], span)
            }
            [ListMember::Token(open), ref inside @ .., ListMember::Token(close)]
                if let (TokenClass::Open(bracket), TokenClass::Close(closer)) =
                    (self.tokens[open], self.tokens[close])
                    && inside.len() < 2
                    && table[bracket].close == table[closer].close =>
            {
                let inner = inside.first().map(|&part| self.item(part, span)).transpose()?;
                self.forest.add_row(inner.as_slice());
                let made =
                    table.enclose(bracket, inner.map(|node| self.forest.nodes[node].category));
                if made != Some(category) {
                    let message = match made {
                        Some(made) => {
                            format!("the table makes these brackets {}", table.category_name(made))
                        }
                        None => "the table does not let these brackets hold that".to_owned(),
                    };
                    return Err(reader
                        .mistake(span, message)
                        .note("only bonds are inferred: tokens and brackets stay as they are"));
                }
                Ok(self.push(ExampleNode {
                    category,
                    tokens: open..close + 1,
                    parts: None,
                    parent: None,
                }))
            }
            [left, right] => {
                let parts = [self.item(left, span)?, self.item(right, span)?];
                let parent = self.forest.nodes.len();
                parts.iter().for_each(|&part| self.forest.nodes[part].parent = Some(parent));
                let tokens = self.forest.nodes[parts[0]].tokens.start
                    ..self.forest.nodes[parts[1]].tokens.end;
                Ok(self.push(ExampleNode { category, tokens, parts: Some(parts), parent: None }))
            }
            _ => Err(self.misshapen(span)),
        }
    }

    fn item(&mut self, part: ListMember, list: Span) -> Result<usize, Diagnostic> {
        match part {
            ListMember::Node(node) => Ok(node),
            ListMember::Token(at) if let TokenClass::Item(category) = self.tokens[at] => {
                Ok(self.push(ExampleNode {
                    category,
                    tokens: at..at + 1,
                    parts: None,
                    parent: None,
                }))
            }
            ListMember::Token(_) => Err(self.misshapen(list)),
        }
    }

    fn push(&mut self, node: ExampleNode) -> usize {
        self.forest.nodes.push(node);
        self.forest.nodes.len() - 1
    }

    fn misshapen(&self, list: Span) -> Diagnostic {
        self.reader.mistake(list, "this is no node of a tree").help(
            "after its category a node has two parts, `(AF 1 +)`, or brackets around one, `(A \"(\" 2 \")\")`",
        )
    }
}
