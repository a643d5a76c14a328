//! The answers about a language itself: its faults, changes to it, and other forms of it.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::reading::describe;
use super::worker::JobLanguage;
use crate::dialect::MANIFEST_FILE;
use crate::lab::infer::{InferOptions, Inference, Tokenizer};
use crate::lab::{self, Effort};
use crate::runtime::Language;
use crate::source::{Diagnostic, Source};
use crate::table::{Revision, Slot, Strength, Table};

pub(super) fn check(language: &Language) -> Json {
    let report = lab::check(&language.grammar(), language.table().order(), Effort::default());
    let findings = report.findings.iter().map(|finding| match &finding.subject {
        lab::Subject::Hazard(hazard) => {
            let cure = hazard.cure.as_ref().map(|cure| format!(" Cure: {cure}")).unwrap_or_default();
            json!({"expressions": [hazard.expression], "text": format!("{}.{cure}", finding.message)})
        }
        _ => json!({"expressions": [], "text": finding.message, "line": finding.line}),
    });
    let items = report.searched.items;
    json!({"findings": findings.collect::<Vec<_>>(), "items": items, "complete": report.complete})
}

pub(super) fn diff(one: &Language, other: &Language) -> Json {
    let report = lab::diff([&one.grammar(), &other.grammar()], None, Effort::default());
    let findings = report.differences.iter().map(|difference| {
        let expressions = difference.readings.each_ref().map(|reading| &reading.expression);
        json!({"expressions": expressions, "text": difference.cause})
    });
    json!({"findings": findings.collect::<Vec<_>>(), "items": report.searched.items, "complete": report.complete})
}

/// The table that groups texts as the subject's expression asks, and what that leaves undecided.
pub(super) fn infer(language: &Language, subject: &JobLanguage) -> Json {
    let scan = |text: &Rc<Source>| Ok(language.statements(text)?.concat());
    let scanner = language.dialect().map(|_| &scan as Tokenizer<'_>);
    let wishes = Rc::new(Source::new("wishes", &*subject.expression));
    let keeps_bonds_whole = subject.particulars.whole_bonds;
    let options = InferOptions { scanner, keeps_bonds_whole, ..InferOptions::default() };
    match lab::infer::infer(language.table(), &wishes, options) {
        Err(mistakes) => json!({"mistakes": describe(&mistakes)}),
        Ok(inference) => {
            let mut answer = json!({"mistakes": [], "account": inference.to_string()});
            if let Inference::Table(inferred) = &inference {
                answer["table"] = json!(inferred.text);
                answer["open"] = inferred.open.iter().map(|open| json!(open.examples)).collect();
            }
            answer
        }
    }
}

pub(super) fn ebnf(table: &Table) -> Result<Json, Diagnostic> {
    const MAX_SYMBOLS: usize = 250_000;
    Ok(json!({"grammar": lab::ebnf::export(table, MAX_SYMBOLS)?}))
}

/// A new strength or result for one cell.
#[derive(Serialize, Deserialize)]
pub(super) struct BondChange {
    left: String,
    right: String,
    result: String,
    /// `None` removes the bond.
    slot: Option<RequestedSlot>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct RequestedSlot {
    above: Strength,
    step: u16,
}

/// The table's text with one cell changed.
pub(super) fn revise(table: &Table, change: &BondChange) -> Result<Json, Diagnostic> {
    let category = |name: &str| {
        let unknown = || Diagnostic::unknown("category", name, table.category_names());
        table.category(name).ok_or_else(unknown)
    };
    let (left, right) = (category(&change.left)?, category(&change.right)?);
    let mut revision = Revision::new(table);
    match change.slot {
        None => revision.remove(left, right),
        Some(RequestedSlot { above, step })
            if above > table.strongest() || (above, step) == (0, 0) =>
        {
            return Err(Diagnostic::new(format!("the table has no strength {above}")));
        }
        Some(RequestedSlot { above, step }) => {
            revision.put(left, right, category(&change.result)?, Slot { above, step });
        }
    }
    Ok(json!({"table": revision.text()}))
}

/// The files of a folder that `gerth -d FOLDER` runs, with the manifest pointing at the others.
pub(super) fn export(language: &Language, subject: &JobLanguage) -> Result<Json, Diagnostic> {
    let dialect = language.runnable()?;
    let is_plain = |character: char| character.is_alphanumeric() || "_-".contains(character);
    let folder = dialect.name().replace(|character| !is_plain(character), "-");
    let folder = if folder.is_empty() { "dialect".to_owned() } else { folder };
    let mut manifest: toml_edit::DocumentMut = dialect
        .manifest_text()
        .parse()
        .map_err(|error| Diagnostic::new(format!("the manifest is not plain TOML: {error}")))?;
    let mut files = Vec::new();
    let parts = [
        ("table", format!("{folder}.bg"), language.table().source().text()),
        ("prelude", format!("prelude.{folder}"), &subject.prelude),
    ];
    for (key, name, text) in parts {
        if text.trim().is_empty() {
            manifest.remove(key);
        } else {
            manifest[key] = toml_edit::value(&name);
            files.push((name, text.to_owned()));
        }
    }
    files.insert(0, (MANIFEST_FILE.to_owned(), manifest.to_string()));
    Ok(json!({"folder": folder, "files": files}))
}
