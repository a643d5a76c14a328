//! Trees as one page of HTML, with a stepper for each. It needs no other file and no server.
//!
//! The page borrows the playground's style sheet and the scripts that point at a tree and step
//! through it. Without scripts it still shows the trees.

use std::rc::Rc;

use serde_json::{Value as Json, json};

use super::svg;
use super::view::View;
use crate::source::{Source, escape};
use crate::table::Table;

const STYLE: &str = include_str!("../../playground/style.css");

/// Each comes after those that it imports.
const MODULES: [&str; 4] = [
    include_str!("../../playground/dom.js"),
    include_str!("../../playground/tree.js"),
    include_str!("../../playground/steps.js"),
    include_str!("../../playground/exported.js"),
];

const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

const INTRODUCTION: &str = "Every token has a category, and a table says how strongly neighbouring \
    categories bind. The steps under each tree show it being built, one pair at a time.";

/// A step costs far more as JSON than as text, so a page allows its traces a part of the limit.
const CELLS_PER_TRACED_CELL: usize = 7;

pub(super) fn page(views: &[View<'_>], max_cells: usize) -> String {
    // An error keeps a shared copy of its source. All the views of one page have the same.
    let source = Rc::new(views.first().map_or(Source::new("", ""), |view| view.source.clone()));
    let title = match views.first() {
        Some(view) if source.path().is_none() => crate::source::excerpt(view.source.text()),
        _ => source.name().to_owned(),
    };
    let title = escape::xml(&title);
    let statements: String = views.iter().map(|view| statement(view, &source, max_cells)).collect();
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <title>{title}</title>\n<link rel=\"icon\" href=\"data:,\">\n<style>\n{STYLE}</style>\n</head>\n\
         <body class=\"exported\">\n<header><h1>gerth <span>{title}</span></h1><p>{INTRODUCTION}</p></header>\n\
         <main>\n{statements}</main>\n<script type=\"module\">\n{}</script>\n</body>\n</html>\n",
        script(),
    )
}

/// The modules as one, which needs no imports.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    let own = lines.filter(|line| !line.starts_with("import "));
    own.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

fn statement(view: &View<'_>, source: &Rc<Source>, max_cells: usize) -> String {
    let views = std::slice::from_ref(view);
    let span = view.span().unwrap_or_default();
    let error = match view.failure {
        Some(failure) => Some(failure.diagnostic(view.table, source)),
        None => view.tree.error(view.table, source),
    };
    let reduction = reduction(view.table, views, max_cells).to_string();
    format!(
        "<section class=\"statement card\">\n\
         <div class=\"heading\"><h2>{}</h2><span class=\"summary\">line {}</span></div>\n\
         <pre class=\"text code\">{}</pre>\n\
         <div class=\"tree\" tabindex=\"0\" role=\"group\" aria-label=\"Tree\">{}</div>\n\
         <pre class=\"message code\">{}</pre>\n<div class=\"steps\"></div>\n\
         <script type=\"application/json\">{}</script>\n</section>\n",
        escape::xml(view.language.unwrap_or(view.table.source().name())),
        source.line_column(span.start).0,
        preformatted(source.slice(span)),
        svg::draw(views),
        preformatted(&error.map(|error| error.to_string()).unwrap_or_default()),
        // No text of the user's can then close the element.
        reduction.replace('<', "\\u003c"),
    )
}

fn preformatted(text: &str) -> String {
    let lines = text.lines().map(|line| escape::xml(&line.replace('\t', "    ")));
    lines.collect::<Vec<_>>().join("\n")
}

/// All that the stepper needs in order to go through some statements.
pub(crate) fn reduction(table: &Table, views: &[View<'_>], max_cells: usize) -> Json {
    let max_cells = max_cells / CELLS_PER_TRACED_CELL;
    let traces: Vec<_> = views.iter().filter_map(|view| view.trace(max_cells).ok()).collect();
    let hues = table.categories().map(|category| {
        let hue = (!table.is_error(category)).then(|| svg::hue(category));
        (table.category_name(category).to_owned(), json!(hue))
    });
    json!({
        "isTooLong": traces.len() < views.len(),
        "traces": traces,
        "strongest": table.strongest(),
        "palette": hues.collect::<serde_json::Map<_, _>>(),
    })
}
