//! Renaming a category or a macro, in its table and in the manifests that use that table.

use std::rc::Rc;

use lsp_types::{TextEdit, Uri};

use super::document::{Buffer, DocumentKind};
use super::manifest::category_mentions;
use super::server::Server;
use super::table::mentions_of;
use super::text::EditorText;
use super::{uri, workspace};
use crate::runtime::Language;
use crate::source::{Diagnostic, Source, Span};
use crate::table::{self, Table, Usage};

/// A file that names the category, and where it does.
struct Affected<'a> {
    uri: Uri,
    text: TextOf<'a>,
    spans: Vec<Span>,
}

enum TextOf<'a> {
    Open(&'a EditorText),
    Saved(EditorText),
}

impl<'a> Affected<'a> {
    /// The file's open buffer if it has one, since that is what the client will edit.
    fn new(
        server: &'a Server,
        saved: Rc<Source>,
        find: impl Fn(&Rc<Source>) -> Vec<Span>,
    ) -> Option<Affected<'a>> {
        let path = saved.path()?;
        let (uri, text) = match server.buffer_of(path) {
            Some(open) => (open.uri.clone(), TextOf::Open(&open.text)),
            None => (uri::of_path(path)?, TextOf::Saved(EditorText::new(saved, server.encoding))),
        };
        let mut affected = Affected { uri, text, spans: Vec::new() };
        affected.spans = find(&affected.text().source);
        Some(affected)
    }

    fn text(&self) -> &EditorText {
        match &self.text {
            TextOf::Open(text) => text,
            TextOf::Saved(text) => text,
        }
    }

    fn renamed(&self, new: &str) -> Rc<Source> {
        let source = &self.text().source;
        let mut text = source.text().to_owned();
        self.spans.iter().rev().for_each(|span| text.replace_range(span.range(), new));
        Rc::new(Source::new(source.name(), text).with_path(source.path()))
    }
}

/// The edits to each file, or why the new name would not do. The result is loaded before it is
/// offered, so a rename never breaks what worked.
pub(super) fn rename(
    server: &Server,
    document: &Buffer,
    old: &str,
    new: &str,
) -> Result<Vec<(Uri, Vec<TextEdit>)>, String> {
    let in_table = |source: &Rc<Source>| mentions_of(&table::mentions(source), source, old);
    let table = match document.kind {
        DocumentKind::Table => Some(Affected {
            uri: document.uri.clone(),
            text: TextOf::Open(&document.text),
            spans: in_table(&document.text.source),
        }),
        _ => workspace::table_path(&document.text.source)
            .and_then(|path| Source::read(&path).ok())
            .and_then(|saved| Affected::new(server, Rc::new(saved), in_table)),
    };
    let table = table.ok_or("the table is built in, or cannot be read")?;
    let (before, after) = (&table.text().source, table.renamed(new));
    check_table(before, &after, old, new)?;

    let in_manifest = |source: &Rc<Source>| {
        let mentions = category_mentions(source.text()).into_iter();
        mentions.filter(|&span| source.slice(span) == old).collect()
    };
    let manifests: Vec<Affected> = workspace::manifests_of(before)
        .filter_map(|saved| Affected::new(server, saved, in_manifest))
        .collect();
    for manifest in &manifests {
        if let (Ok(()), Err(mistake)) =
            (starts(&manifest.text().source, before), starts(&manifest.renamed(new), &after))
        {
            return Err(format!("the dialect would stop working: {}", mistake.message()));
        }
    }
    let files = [&table].into_iter().chain(&manifests).filter(|file| !file.spans.is_empty());
    let edits = |file: &Affected| {
        (file.uri.clone(), file.spans.iter().map(|&span| file.text().edit(span, new)).collect())
    };
    Ok(files.map(edits).collect())
}

fn check_table(
    before: &Rc<Source>,
    after: &Rc<Source>,
    old: &str,
    new: &str,
) -> Result<(), String> {
    let usages = |source| table::mentions(source).into_iter().map(|mention| mention.usage);
    let is_taken = table::mentions(before).iter().any(|mention| {
        matches!(mention.usage, Usage::Category | Usage::Macro) && before.slice(mention.span) == new
    });
    if is_taken && old != new {
        return Err(format!("`{new}` is already defined"));
    }
    if new.contains(char::is_whitespace) || !usages(before).eq(usages(after)) {
        return Err("a name may hold anything but blanks, arrows and . : = @ ⍝".into());
    }
    let Ok(before) = Table::load(before) else {
        return Ok(());
    };
    let after = Table::load(after).map_err(|mistakes| mistakes[0].message().to_owned())?;
    if before.categories().any(|category| before.is_error(category) != after.is_error(category)) {
        return Err("ERR is the error category by default: first add a line `@error`".into());
    }
    Ok(())
}

/// A runtime looks for the categories that it needs only as it starts.
fn starts(manifest: &Rc<Source>, table: &Rc<Source>) -> Result<(), Diagnostic> {
    let dialect = crate::runtime::from_sources(manifest.clone(), Some(table.clone()));
    let language = Language::from_dialect("", dialect.map_err(|mut all| all.swap_remove(0))?);
    language.statements(&Rc::new(Source::new("", ""))).map(drop)
}
