//! What the server knows of a program: its tokens and trees, as `gerth parse` finds them.

use lsp_types::CompletionItemKind as Kind;

use super::colours::Colour;
use super::document::{Analysis, Help, Suggestion};
use super::problem::Problem;
use super::table::code;
use super::text::{EditorText, under_cursor};
use crate::dialect::{Article, Dialect};
use crate::reduce::{Token, TokenClass};
use crate::runtime::Language;
use crate::scan::after_shebang;
use crate::source::{Diagnostic, Span, excerpt};
use crate::table::Table;
use crate::tree::{NodeKind, Tree};

#[derive(Default)]
pub(super) struct ProgramAnalysis {
    /// `None` if it cannot be loaded, which is then the mistake.
    language: Option<Language>,
    /// Those of every statement, in the order of the text, without any that a dialect only implies.
    tokens: Vec<Token>,
    /// For each statement its tree, or the pieces that were made before it failed.
    trees: Vec<Tree>,
    whole: Span,
    mistakes: Vec<Problem>,
}

impl ProgramAnalysis {
    pub fn new(text: &EditorText, language: Result<Language, Vec<Diagnostic>>) -> ProgramAnalysis {
        let problem =
            |mistake: &Diagnostic| Problem::of_mistake(mistake, &text.source, text.line(0));
        let language = match language {
            Ok(language) => language,
            Err(mistakes) => {
                let first = mistakes.iter().take(1).map(problem).collect();
                return ProgramAnalysis { mistakes: first, ..Default::default() };
            }
        };
        let reading = language.read(&text.source, None);
        let is_blank = text.as_str().trim().is_empty();
        let mistakes = reading.errors.iter().filter(|_| !is_blank).map(problem).collect();
        let (mut tokens, mut trees) = (Vec::new(), Vec::new());
        for (own, outcome) in reading.statements {
            tokens.extend(own.into_iter().filter(|token| token.span.start < token.span.end));
            trees.push(outcome.unwrap_or_else(|failure| failure.forest));
        }
        tokens.sort_by_key(|token| token.span);
        let whole = Span::new(0, text.as_str().len());
        ProgramAnalysis { language: Some(language), tokens, trees, whole, mistakes }
    }

    fn dialect(&self) -> Option<&Dialect> {
        Some(self.language.as_ref()?.dialect()?)
    }

    fn token_at(&self, offset: u32) -> Option<&Token> {
        let first = self.tokens.partition_point(|token| token.span.end < offset);
        under_cursor(self.tokens[first..].iter().take(2), offset, |token| token.span)
    }

    /// The bond that takes a token, and what it takes it with.
    fn describe_bond(&self, text: &EditorText, table: &Table, token: Span) -> Option<String> {
        let nodes = self.trees.iter().flat_map(|tree| tree.ids().map(move |id| (tree, id)));
        let (partner, rule, strength) = nodes.into_iter().find_map(|(tree, id)| {
            let NodeKind::Bond { left, right, rule } = tree[id].kind else {
                return None;
            };
            let (left, right) = (tree[left], tree[right]);
            let sides = [(left, right), (right, left)];
            let (_, partner) = sides.into_iter().find(|(own, _)| own.span == token)?;
            Some((partner.span, rule, table.strength(left.category, right.category)))
        })?;
        Some(format!(
            " It binds with {} by `{}`, at strength {strength} ({}:{}).",
            code(&excerpt(text.source.slice(partner))),
            table.written(rule),
            table.source().name(),
            table.rule(rule).line,
        ))
    }

    /// Walks the text with the scanner, so that comments have a colour, and so does whatever is in
    /// no statement's tokens, such as a line with an unknown character.
    fn dialect_colours(&self, text: &EditorText, dialect: &Dialect) -> Vec<(Span, Colour)> {
        let (table, source) = (dialect.table(), text.as_str());
        let mut start = after_shebang(source);
        let mut spans = vec![(Span::new(0, start), Colour::Comment)];
        let mut tokens = self.tokens.iter().peekable();
        while start < source.len() {
            while tokens.next_if(|token| (token.span.start as usize) < start).is_some() {}
            let token = tokens.next_if(|token| token.span.start as usize == start);
            let Some(lexeme) = dialect.scanner().lexeme_at(source, start) else {
                start = source.ceil_char_boundary(start + 1);
                continue;
            };
            let rule = dialect.rule(lexeme);
            let mut span = token.map_or(lexeme.span, |token| token.span);
            let category = match token.map(|token| token.class) {
                Some(TokenClass::Item(category)) => Some(category),
                Some(TokenClass::Open(_) | TokenClass::Close(_)) => None,
                None => rule.category,
            };
            let colour = match rule.kind {
                "comment" => {
                    let line_end = text.line(text.line_index(span.end)).end;
                    span.end = tokens.peek().map_or(line_end, |it| it.span.start.min(line_end));
                    Some(Colour::Comment)
                }
                _ if text.source.slice(span).trim().is_empty() => None,
                "blank" => Some(Colour::Comment),
                "control" => Some(Colour::Keyword),
                "number" => Some(Colour::Number),
                "string" | "text" => Some(Colour::String),
                _ => category.map(|category| Colour::of_category(table, category)),
            };
            spans.extend(colour.map(|colour| (span, colour)));
            start = span.end.max(lexeme.span.end) as usize;
        }
        spans
    }
}

impl Analysis for ProgramAnalysis {
    fn mistakes(&self) -> &[Problem] {
        &self.mistakes
    }

    fn hover(&self, text: &EditorText, offset: u32) -> Option<Help> {
        let table = self.language.as_ref()?.table();
        let &Token { span, class: TokenClass::Item(category) } = self.token_at(offset)? else {
            return None;
        };
        let written = text.source.slice(span);
        let mut help = self.dialect().map(|it| primitive_help(it, written)).unwrap_or_default();
        let declaration = table.declaration(category);
        help += &format!("{} has the category `{}`", code(&excerpt(written)), declaration.name);
        help.extend(declaration.role.as_ref().map(|role| format!(" ({role})")));
        help.push('.');
        help.extend(self.describe_bond(text, table, span));
        Some((span, help))
    }

    /// After the keyboard's prefix, the glyphs; and otherwise the primitives that are words.
    fn completions(&self, text: &EditorText, offset: u32) -> Vec<Suggestion> {
        let Some(dialect) = self.dialect() else {
            return Vec::new();
        };
        let (before, glossary) = (text.before(offset), dialect.glossary());
        let from = |head: &str| Span::new(offset as usize - before.len() + head.len(), offset as _);
        let last_key = before.char_indices().next_back().map_or(0, |(index, _)| index);
        if let Some(keyboard) = dialect.keyboard()
            && let Some(head) =
                [before, &before[..last_key]].iter().find_map(|it| it.strip_suffix(keyboard.prefix))
        {
            let glyph = |(key, glyph): (char, char)| {
                let (keys, glyph) = (format!("{}{key}", keyboard.prefix), glyph.to_string());
                let article = glossary.iter().find(|article| article.spelling == glyph);
                let detail = format!("{keys}  {}", article.map_or("", |article| article.name));
                let completion = Suggestion::new(from(head), Kind::OPERATOR, &glyph, detail.trim());
                Suggestion { keys: Some(keys), ..completion }
            };
            return keyboard.keys().map(glyph).collect();
        }
        let word =
            from(before.trim_end_matches(|c: char| c.is_alphanumeric() || "_•⎕".contains(c)));
        let is_word = |article: &&Article| article.spelling.contains(char::is_alphabetic);
        let completion = |article: &Article| {
            let help =
                article.primitives.first().and_then(|first| first.help.trim().lines().next());
            Suggestion::new(word, Kind::FUNCTION, article.spelling, help.unwrap_or_default())
        };
        let articles = glossary.iter().filter(|_| word.start < word.end);
        articles.filter(is_word).map(completion).collect()
    }

    fn colours(&self, text: &EditorText) -> Vec<(Span, Colour)> {
        if let Some(dialect) = self.dialect() {
            return self.dialect_colours(text, dialect);
        }
        let colour = |token: &Token| match (token.class, &self.language) {
            (TokenClass::Item(category), Some(language)) => {
                Some((token.span, Colour::of_category(language.table(), category)))
            }
            _ => None,
        };
        self.tokens.iter().filter_map(colour).collect()
    }

    /// A tree keeps children before their parents, so the nodes around a place are in order.
    fn selections(&self, offset: u32) -> Vec<Span> {
        let inner = self.token_at(offset).map_or(Span { start: offset, end: offset }, |it| it.span);
        let nodes = self.trees.iter().flat_map(|tree| tree.ids().map(|id| tree[id].span));
        let mut spans: Vec<Span> = Vec::new();
        for span in nodes.chain([self.whole]) {
            let last = spans.last().unwrap_or(&inner);
            if span.start <= last.start && last.end <= span.end && spans.last() != Some(&span) {
                spans.push(span);
            }
        }
        spans
    }
}

/// Markdown for the primitives that are spelled so, if any is.
fn primitive_help(dialect: &Dialect, written: &str) -> String {
    let spelled = dialect.scanner().spellings().iter().find(|spelling| spelling.text == written);
    let is_system_name = !written.starts_with(char::is_alphabetic);
    let is_meant = |article: &&Article| {
        article.spelling == written
            || spelled.is_some_and(|spelling| spelling.meaning == article.spelling)
            || is_system_name && article.spelling.eq_ignore_ascii_case(written)
    };
    let mut help = String::new();
    for article in dialect.glossary().iter().filter(is_meant) {
        help += &format!("{} **{}**", code(article.spelling), article.name);
        if let Some(keyboard) = dialect.keyboard()
            && let Some((key, _)) = keyboard.keys().find(|(_, it)| it.to_string() == written)
        {
            help += &format!(", typed {}", code(&format!("{}{key}", keyboard.prefix)));
        }
        for primitive in &article.primitives {
            help += &format!("\n\n{}", primitive.help.trim());
            if !primitive.examples.trim().is_empty() {
                let examples = primitive.examples.trim().replace('\t', "    ");
                help += &format!("\n```text\n{examples}\n```");
            }
        }
        help += "\n\n---\n";
    }
    help
}
