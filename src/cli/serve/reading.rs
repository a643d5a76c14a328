//! The answer to `parse`: the colours of a program, and the tree of the statement under the cursor.

use std::rc::Rc;

use serde_json::{Value as Json, json};

use super::keyboard::PageKeyboard;
use super::worker::JobLanguage;
use crate::dialect::Reading;
use crate::runtime::Language;
use crate::source::{Diagnostic, Source};
use crate::tree::{self, MAX_CELLS, TokenClass, TreeFormat, View};

/// Beyond this many tokens a drawing is of no use, and the browser is slow to show it.
const MAX_DRAWN_TOKENS: usize = 3000;

pub(super) fn parse(subject: &JobLanguage) -> Json {
    let language = match subject.language() {
        Ok(language) => language,
        Err(mistakes) => return json!({"tableErrors": describe(&mistakes)}),
    };
    let source = subject.source();
    let reading = language.read(&source, None);
    let mut views = reading.views();
    views.retain(|view| view.span().is_some());
    let tokens: usize = views.iter().map(View::token_count).sum();
    if subject.particulars.cursor.is_some() {
        views.extend(views.iter().flat_map(View::inner_lines).collect::<Vec<_>>());
    }
    views.sort_by_key(|view| view.span().map(|span| span.start));
    let reaches: Vec<usize> = views.iter().map(|view| reach(source.text(), view)).collect();
    let drawn = subject
        .particulars
        .cursor
        .filter(|_| !views.is_empty())
        .map(|cursor| reaches.iter().rposition(|&reach| reach <= cursor).unwrap_or(0));
    // With no cursor, all the statements are drawn.
    let chosen = drawn.map_or(&views[..], |index| &views[index..=index]);
    let is_small = chosen.iter().map(View::token_count).sum::<usize>() <= MAX_DRAWN_TOKENS;
    let svg =
        (is_small && !chosen.is_empty()).then(|| tree::render(chosen, TreeFormat::Svg, MAX_CELLS));
    let statements =
        views.iter().zip(reaches).map(|(view, reach)| json!({"span": view.span(), "reach": reach}));
    let prelude = Rc::new(Source::new("prelude", &*subject.prelude));

    // The steps of all that is drawn must fit in one answer.
    let cells = if is_small { MAX_CELLS / chosen.len().clamp(1, 7) } else { 0 };
    let mut answer = tree::reduction(language.table(), chosen, cells);
    let rest = [
        ("tableErrors", json!([])),
        ("table", language.table().to_json()),
        ("keyboard", json!(PageKeyboard::of(&language))),
        ("tokens", json!(tokens)),
        ("statements", statements.collect()),
        ("drawn", json!(drawn)),
        ("svg", json!(svg.and_then(Result::ok))),
        ("assumptions", json!(reading.assumptions())),
        ("colours", colours(&language, &source, &reading)),
        ("preludeColours", colours(&language, &prelude, &language.read(&prelude, None))),
        ("errors", describe(&reading.errors)),
    ];
    rest.into_iter().for_each(|(key, value)| answer[key] = value);
    answer
}

/// Where the cursor comes into a statement: at the start of its line, if it is the first thing there.
fn reach(text: &str, view: &View<'_>) -> usize {
    let before = &text[..view.span().unwrap_or_default().start as usize];
    let margin = before.trim_end_matches([' ', '\t']);
    if margin.ends_with('\n') { margin.len() } else { before.len() }
}

/// The start, end and category of each token, and of each comment with no category.
fn colours(language: &Language, source: &Rc<Source>, reading: &Reading<'_>) -> Json {
    let comments = language.dialect().into_iter().flat_map(|dialect| {
        let lexemes = dialect.scanner().lexemes(source).flatten();
        let blanks = lexemes.filter(|&lexeme| dialect.rule(lexeme).kind == "blank");
        blanks.map(|blank| blank.span).filter(|&span| !source.slice(span).trim().is_empty())
    });
    let tokens = reading.statements.iter().flat_map(|(tokens, _)| tokens);
    let items = tokens.filter_map(|token| match token.class {
        TokenClass::Item(category) => {
            Some((token.span, Some(language.table().category_name(category))))
        }
        TokenClass::Open(_) | TokenClass::Close(_) => None,
    });
    let all = comments.map(|span| (span, None)).chain(items);
    all.map(|(span, category)| json!([span.start, span.end, category])).collect()
}

pub(super) fn describe(errors: &[Diagnostic]) -> Json {
    let one = |error: &Diagnostic| {
        let place = error.location().map(|place| {
            (place.source.name(), place.source.line_column(place.span.start).0, place.span)
        });
        json!({
            "text": error.to_string(),
            "line": place.filter(|&(file, ..)| file == "table").map(|(_, line, _)| line),
            "place": place.map(|(file, line, span)| json!({"file": file, "line": line, "span": span})),
        })
    };
    errors.iter().map(one).collect()
}
