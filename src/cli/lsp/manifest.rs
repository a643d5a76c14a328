//! What the server knows of a manifest: its mistakes, and the names that its strings hold.

use std::rc::Rc;

use lsp_types::CompletionItemKind as Kind;
use toml::de::{DeTable, DeValue};

use super::document::{Analysis, Help, Suggestion};
use super::problem::Problem;
use super::table::{declaration_of, describe_category, name_completions};
use super::text::{EditorText, under_cursor};
use super::workspace;
use crate::dialect::Runtime;
use crate::dialect::manifest::Manifest;
use crate::primitive::vocabulary;
use crate::runtime::Language;
use crate::source::{Location, Source, Span};
use crate::table::{self, Table};

pub(super) struct ManifestAnalysis {
    strings: Vec<ManifestString>,
    /// The table that it names, as saved.
    table: Option<Rc<Source>>,
    mistakes: Vec<Problem>,
}

/// A string in a manifest.
struct ManifestString {
    /// The keys that lead to it, the outermost first.
    keys: Vec<String>,
    /// Without its quotes.
    span: Span,
    value: String,
}

/// What the words in a string stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sense {
    Category,
    Primitive,
    TokenKind,
    Table,
    Other,
}

impl Sense {
    fn of(keys: &[impl AsRef<str>]) -> Sense {
        match keys.iter().map(AsRef::as_ref).collect::<Vec<_>>()[..] {
            [.., "means", _] | [.., "spellings"] => Sense::Primitive,
            ["meaning", _, key] if key != "ranks" => Sense::Primitive,
            ["names", _] => Sense::Category,
            [.., key] if key.ends_with("category") => Sense::Category,
            ["token", "kind"] => Sense::TokenKind,
            ["table"] => Sense::Table,
            _ => Sense::Other,
        }
    }
}

impl ManifestAnalysis {
    pub fn new(text: &EditorText) -> ManifestAnalysis {
        let source = &text.source;
        let mistakes = match crate::runtime::from_sources(source.clone(), None) {
            Err(mistakes) => mistakes,
            // A runtime looks for the categories that it needs only as it starts.
            Ok(dialect) => {
                let nothing = Rc::new(Source::new("", ""));
                Vec::from_iter(Language::from_dialect("", dialect).statements(&nothing).err())
            }
        };
        let (anchor, name) =
            top_level_value(source.text(), "table").unwrap_or((text.line(0), String::new()));
        let table = match workspace::table_path(source) {
            Some(path) => Source::read(&path).map(Rc::new).ok(),
            None => table::built_in(&name).and_then(|_| table::find(&name).ok()),
        };
        let mistakes = mistakes.iter().map(|it| Problem::of_mistake(it, source, anchor)).collect();
        ManifestAnalysis { strings: strings(source.text()), table, mistakes }
    }

    /// The word under the cursor, within a string.
    fn word_at<'t>(&self, text: &'t EditorText, offset: u32) -> Option<(Sense, Span, &'t str)> {
        let entry = under_cursor(&self.strings, offset, |entry| entry.span)?;
        let before = text.source.slice(Span { end: offset, ..entry.span });
        let start = entry.span.start as usize + before.trim_end_matches(is_in_word).len();
        let rest = text.source.slice(Span::new(start, entry.span.end as usize));
        let word = rest.split(char::is_whitespace).next()?;
        Some((Sense::of(&entry.keys), Span::new(start, start + word.len()), word))
    }

    fn values(&self, text: &EditorText, keys: &[&str], word: Span) -> Vec<Suggestion> {
        let plain = |label: &str| Suggestion::new(word, Kind::VALUE, label, "");
        match Sense::of(keys) {
            Sense::Category => self
                .table
                .iter()
                .flat_map(|table| {
                    let table_text = EditorText::new(table.clone(), text.encoding);
                    let names = name_completions(&table::mentions(table), &table_text, word);
                    names.into_iter().filter(|name| name.kind == Kind::CLASS)
                })
                .collect(),
            Sense::Primitive => (vocabulary::all().into_iter())
                .map(|primitive| {
                    Suggestion::new(word, Kind::FUNCTION, primitive.name, primitive.help)
                })
                .collect(),
            Sense::TokenKind => runtime_of(text.as_str())
                .iter()
                .flat_map(|it| it.kinds)
                .map(|it| plain(it))
                .collect(),
            Sense::Table => table::built_in_names().map(plain).collect(),
            Sense::Other => {
                let choices = expected(&format!("{} = '?'", keys.join(".")));
                choices.iter().map(|choice| plain(choice)).collect()
            }
        }
    }
}

impl Analysis for ManifestAnalysis {
    fn mistakes(&self) -> &[Problem] {
        &self.mistakes
    }

    fn hover(&self, text: &EditorText, offset: u32) -> Option<Help> {
        let (sense, span, word) = self.word_at(text, offset)?;
        let help = match sense {
            Sense::Category => {
                let table = Table::load(self.table.as_ref()?).ok()?;
                describe_category(&table, table.category(word)?)
            }
            Sense::Primitive => {
                let primitive = vocabulary::all().into_iter().find(|it| it.name == word)?;
                format!("The primitive `{word}`: {}", primitive.help)
            }
            _ => return None,
        };
        Some((span, help))
    }

    /// The line is read by eye, since what is being typed is seldom yet TOML.
    fn completions(&self, text: &EditorText, offset: u32) -> Vec<Suggestion> {
        let before = text.before(offset);
        let head = before.trim_end_matches(is_in_word);
        let word = Span { start: offset - (before.len() - head.len()) as u32, end: offset };
        let mut earlier = text.as_str()[..offset as usize - before.len()].lines().rev();
        let header = earlier.find(|line| line.starts_with('[')).unwrap_or_default();
        let section = header.split(['[', ']']).find(|part| !part.is_empty());
        let mut keys: Vec<&str> = section.into_iter().flat_map(|it| it.split('.')).collect();
        match head.split_once('=') {
            None if head.trim().is_empty() => {
                let choices = expected(&format!("{header}\n'?' = 0"));
                choices.iter().map(|key| Suggestion::new(word, Kind::PROPERTY, key, "")).collect()
            }
            Some((key, value)) if value.matches(['"', '\'']).count() % 2 == 1 => {
                keys.push(key.trim());
                keys.extend(value.contains('{').then_some(""));
                self.values(text, &keys, word)
            }
            _ => Vec::new(),
        }
    }

    fn declaration(&self, text: &EditorText, offset: u32) -> Option<Location> {
        let source = self.table.clone()?;
        let span = match self.word_at(text, offset)? {
            (Sense::Category, _, name) => {
                declaration_of(&table::mentions(&source), &source, name)?.span
            }
            (Sense::Table, ..) => Span::default(),
            _ => return None,
        };
        Some(Location { source, span })
    }

    fn mentions(&self, text: &EditorText, offset: u32) -> Vec<Span> {
        let Some((Sense::Category, own, name)) = self.word_at(text, offset) else {
            return Vec::new();
        };
        let mut spans = category_mentions(text.as_str());
        spans.retain(|&span| text.source.slice(span) == name);
        spans.sort_by_key(|&span| span != own);
        spans
    }
}

fn is_in_word(character: char) -> bool {
    !character.is_whitespace() && !"\"'".contains(character)
}

/// The string that a key outside every section has, even if the manifest has mistakes.
pub(super) fn top_level_value(manifest: &str, key: &str) -> Option<(Span, String)> {
    let entry = strings(manifest).into_iter().find(|entry| entry.keys == [key])?;
    Some((entry.span, entry.value))
}

/// Where a manifest names categories, in the order of the text.
pub(super) fn category_mentions(manifest: &str) -> Vec<Span> {
    let named = strings(manifest).into_iter().filter(|it| Sense::of(&it.keys) == Sense::Category);
    named.map(|entry| entry.span).collect()
}

/// The actions that the table of a manifest may use, each with what it does.
pub(super) fn actions(manifest: &str) -> Vec<(&'static str, &'static str)> {
    let runtime = runtime_of(manifest).unwrap_or(&crate::front::declared::RUNTIME);
    runtime.all_actions().map(|(word, action)| (word, action.help())).collect()
}

/// The manifest may not load, so this asks a built-in dialect that has the same runtime.
fn runtime_of(manifest: &str) -> Option<&'static Runtime> {
    let name = top_level_value(manifest, "runtime").map_or("school".into(), |(_, name)| name);
    crate::dialect::BUILT_IN.iter().find(|dialect| dialect.name == name)?;
    Some(crate::runtime::load(&name, None).ok()?.runtime())
}

/// The keys or values that the format allows in place of the `?` in a scrap of a manifest. Asking
/// the reader itself keeps this list from ever differing from the format.
fn expected(scrap: &str) -> Vec<String> {
    let refusal = toml::from_str::<Manifest>(scrap).err().map(|error| error.message().to_owned());
    let choices = refusal.as_deref().and_then(|message| message.split_once("`?`, expected"));
    let quoted = choices.into_iter().flat_map(|(_, choices)| choices.split('`').skip(1).step_by(2));
    quoted.map(str::to_owned).collect()
}

/// Every string that can be made out, in the order of the text.
fn strings(manifest: &str) -> Vec<ManifestString> {
    let (root, _) = DeTable::parse_recoverable(manifest);
    let top = root.get_ref().iter().map(|(key, value)| (vec![key.get_ref().to_string()], value));
    let (mut pending, mut entries) = (Vec::from_iter(top), Vec::new());
    while let Some((keys, value)) = pending.pop() {
        match value.get_ref() {
            DeValue::String(string) => {
                let written = manifest.get(value.span()).unwrap_or_default();
                let is_long = written.starts_with("'''") || written.starts_with("\"\"\"");
                let quotes = (if is_long { 3 } else { 1 }).min(written.len() / 2);
                let span = Span::new(value.span().start + quotes, value.span().end - quotes);
                entries.push(ManifestString { keys, span, value: string.to_string() });
            }
            DeValue::Array(items) => pending.extend(items.iter().map(|item| (keys.clone(), item))),
            DeValue::Table(table) => {
                pending.extend(table.iter().map(|(key, value)| {
                    ([&keys[..], &[key.get_ref().to_string()]].concat(), value)
                }))
            }
            _ => {}
        }
    }
    entries.sort_by_key(|entry| entry.span);
    entries
}
