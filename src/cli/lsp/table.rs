//! What the server knows of a table: its names, its bonds and its mistakes.

use std::rc::Rc;

use lsp_types::CompletionItemKind as Kind;

use super::colours::Colour;
use super::document::{Analysis, Help, Suggestion};
use super::example::example_of;
use super::problem::{Problem, QuickFix, quoted};
use super::text::{EditorText, touches, under_cursor};
use super::{manifest, workspace};
use crate::source::{Location, Source, Span, composed};
use crate::table::{self, Category, DIRECTIVES, Mention, RuleId, Table, Usage};

/// How many things of one sort a hover lists.
const LISTED: usize = 12;

pub(super) struct TableAnalysis {
    /// `None` while the text has mistakes. Its mentions are known even then.
    table: Option<Table>,
    mentions: Vec<Mention>,
    /// A manifest that names this table.
    manifest: Option<Rc<Source>>,
    mistakes: Vec<Problem>,
}

impl TableAnalysis {
    pub fn new(text: &EditorText) -> TableAnalysis {
        let source = &text.source;
        let manifest = workspace::manifests_of(source).next();
        let (table, mistakes) = match (Table::load(source), &manifest) {
            (Err(mistakes), _) => (None, mistakes),
            (Ok(table), None) => (Some(table), Vec::new()),
            (Ok(table), Some(manifest)) => {
                let dialect = crate::runtime::from_sources(manifest.clone(), Some(source.clone()));
                (Some(table), dialect.err().unwrap_or_default())
            }
        };
        let mentions = table::mentions(source);
        let problem = |mistake| {
            let mut problem = Problem::of_mistake(mistake, source, text.line(0));
            problem.fixes.extend(declaring(&problem, text, &mentions));
            problem
        };
        let mistakes = mistakes.iter().map(problem).collect();
        TableAnalysis { table, mentions, manifest, mistakes }
    }

    fn mention_at(&self, offset: u32) -> Option<&Mention> {
        under_cursor(&self.mentions, offset, |mention| mention.span)
    }

    fn name_at<'t>(&self, text: &'t EditorText, offset: u32) -> Option<(Span, &'t str)> {
        let Mention { span, .. } =
            self.mention_at(offset).filter(|it| it.usage != Usage::Action)?;
        Some((*span, text.source.slice(*span)))
    }

    fn actions(&self) -> Vec<(&'static str, &'static str)> {
        manifest::actions(self.manifest.as_ref().map_or("", |manifest| manifest.text()))
    }

    fn describe(&self, text: &EditorText, &Mention { span, usage }: &Mention) -> Option<String> {
        let name = text.source.slice(span);
        if usage == Usage::Action {
            let (_, help) = self.actions().into_iter().find(|(own, _)| *own == name)?;
            return Some(format!("The action `{name}`: {help}."));
        }
        let declared = declaration_of(&self.mentions, &text.source, name)?;
        if declared.usage == Usage::Macro {
            let written =
                text.as_str()[declared.span.start as usize..].split_whitespace().next()?;
            return Some(format!("The macro `{written}`."));
        }
        let table = self.table.as_ref()?;
        Some(describe_category(table, table.category(&composed(name))?))
    }
}

impl Analysis for TableAnalysis {
    fn mistakes(&self) -> &[Problem] {
        &self.mistakes
    }

    /// Anywhere in a bond, the bond comes first, and then the name under the cursor.
    fn hover(&self, text: &EditorText, offset: u32) -> Option<Help> {
        let bond = self.table.as_ref().and_then(|table| {
            let rule = table.rules().find(|&rule| touches(table.rule(rule).span, offset))?;
            Some((table.rule(rule).span, describe_bond(table, rule)))
        });
        let name = self.mention_at(offset).and_then(|it| Some((it.span, self.describe(text, it)?)));
        match (bond, name) {
            (Some((span, bond)), Some((_, name))) => Some((span, format!("{bond}\n---\n{name}"))),
            (bond, name) => bond.or(name).or_else(|| {
                let (span, keyword) = directive_on(text, text.line_index(offset))?;
                let (_, form) = DIRECTIVES.iter().find(|(own, _)| *own == keyword)?;
                touches(span, offset).then(|| (span, format!("A directive: `{form}`")))
            }),
        }
    }

    fn completions(&self, text: &EditorText, offset: u32) -> Vec<Suggestion> {
        let before = text.before(offset);
        let head = before.trim_end_matches(|c: char| !c.is_whitespace() && !".:=@→>".contains(c));
        let word = Span { start: offset - (before.len() - head.len()) as u32, end: offset };
        let offer = |span, kind, choices: &[(&str, &str)]| {
            choices
                .iter()
                .map(|(label, detail)| Suggestion::new(span, kind, label, detail))
                .collect()
        };
        match head.trim() {
            head if head.contains('⍝') => Vec::new(),
            "@" => offer(Span { start: word.start - 1, ..word }, Kind::KEYWORD, &DIRECTIVES),
            "@order" => offer(word, Kind::VALUE, &[("scan", ""), ("strongest", "")]),
            "@role" => offer(word, Kind::VALUE, &ROLES.map(|role| (role, ""))),
            head if head.ends_with('@') => offer(word, Kind::FUNCTION, &self.actions()),
            _ => name_completions(&self.mentions, text, word),
        }
    }

    fn declaration(&self, text: &EditorText, offset: u32) -> Option<Location> {
        let declared = declaration_of(&self.mentions, &text.source, self.name_at(text, offset)?.1)?;
        Some(Location { source: text.source.clone(), span: declared.span })
    }

    fn mentions(&self, text: &EditorText, offset: u32) -> Vec<Span> {
        let Some((own, name)) = self.name_at(text, offset) else {
            return Vec::new();
        };
        let mut spans = mentions_of(&self.mentions, &text.source, name);
        spans.sort_by_key(|&span| span != own);
        spans
    }

    fn colours(&self, text: &EditorText) -> Vec<(Span, Colour)> {
        let colour = |mention: &Mention| {
            let name = composed(text.source.slice(mention.span));
            match (mention.usage, &self.table) {
                (Usage::Action, _) => Colour::Parameter,
                (_, Some(table)) if let Some(category) = table.category(&name) => {
                    Colour::of_category(table, category)
                }
                _ => Colour::Variable,
            }
        };
        let mut spans: Vec<_> = self.mentions.iter().map(|it| (it.span, colour(it))).collect();
        for line in 0..=text.line_index(text.as_str().len() as u32) {
            spans.extend(directive_on(text, line).map(|(span, _)| (span, Colour::Keyword)));
            let whole = text.line(line);
            let first = self.mentions.partition_point(|it| it.span.start < whole.start);
            let declares = self.mentions.get(first).is_some_and(|mention| {
                mention.usage == Usage::Category && mention.span.start < whole.end
            });
            spans.extend(strings_and_comment(text, whole, !declares));
        }
        spans
    }

    fn selections(&self, offset: u32) -> Vec<Span> {
        let name = self.mention_at(offset).map(|mention| mention.span);
        let bond = self.table.as_ref().and_then(|table| {
            table.rules().map(|rule| table.rule(rule).span).find(|&span| touches(span, offset))
        });
        name.into_iter().chain(bond).collect()
    }

    /// The strength of each section, which the text gives only by its order.
    fn inlays(&self, text: &EditorText) -> Vec<(u32, String)> {
        let of_table = |table: &Table| {
            let label = |strength| {
                (text.line(table.section_line(strength) - 1).end, format!("strength {strength}"))
            };
            (1..=table.strongest()).rev().map(label).collect()
        };
        self.table.as_ref().map(of_table).unwrap_or_default()
    }
}

/// The roles that the built-in tables share.
const ROLES: [&str; 13] = [
    "array",
    "function",
    "modifier",
    "dyadic-modifier",
    "hybrid",
    "name",
    "assign",
    "separator",
    "guard",
    "semicolon",
    "jot",
    "dot",
    "strand",
];

/// Where a category or a macro is named, in the order of the text.
pub(super) fn mentions_of(mentions: &[Mention], source: &Source, name: &str) -> Vec<Span> {
    let names = mentions.iter().filter(|mention| mention.usage != Usage::Action);
    names.map(|it| it.span).filter(|&span| composed(source.slice(span)) == composed(name)).collect()
}

pub(super) fn declaration_of(mentions: &[Mention], source: &Source, name: &str) -> Option<Mention> {
    mentions.iter().copied().find(|mention| {
        matches!(mention.usage, Usage::Category | Usage::Macro)
            && composed(source.slice(mention.span)) == composed(name)
    })
}

/// Every category and macro of a table, each with the rest of the line that declares it.
pub(super) fn name_completions(
    mentions: &[Mention],
    table: &EditorText,
    word: Span,
) -> Vec<Suggestion> {
    let completion = |&Mention { span, usage }: &Mention| {
        let rest = Span { start: span.end, end: table.line(table.line_index(span.end)).end };
        let rest = table.source.slice(rest);
        let (kind, detail) = match usage {
            Usage::Category => (Kind::CLASS, rest.trim()),
            Usage::Macro => (Kind::CONSTANT, rest.split_whitespace().next()?),
            Usage::Reference | Usage::Action => return None,
        };
        Some(Suggestion::new(word, kind, table.source.slice(span), detail))
    };
    mentions.iter().filter_map(completion).collect()
}

pub(super) fn describe_category(table: &Table, category: Category) -> String {
    let declaration = table.declaration(category);
    let mut text = format!("The category `{}`", declaration.name);
    text.extend(declaration.role.as_ref().map(|role| format!(", whose role is {role}")));
    text += if declaration.is_error { ", which is an error.\n" } else { ".\n" };
    let bonds = |is_listed: &dyn Fn(Category, Category, Category) -> bool| {
        let cells =
            table.cells().filter(|&(left, right, cell)| is_listed(left, right, cell.result));
        let mut rules: Vec<RuleId> = cells.map(|(_, _, cell)| cell.rule).collect();
        rules.sort();
        rules.dedup();
        rules.into_iter().map(|rule| table.written(rule)).collect()
    };
    let lists: [(&str, Vec<&str>); 3] = [
        ("Tokens", declaration.tokens.iter().map(String::as_str).collect()),
        ("Made by", bonds(&|_, _, result| result == category)),
        ("Bound by", bonds(&|left, right, _| left == category || right == category)),
    ];
    for (heading, items) in lists.iter().filter(|(_, items)| !items.is_empty()) {
        text += &format!("- {heading}: {}\n", code_list(items));
    }
    text
}

fn describe_bond(table: &Table, rule: RuleId) -> String {
    let cells: Vec<_> = table.cells().filter(|(_, _, cell)| cell.rule == rule).collect();
    let written = table.written(rule);
    let Some(&(_, _, first)) = cells.first() else {
        return format!("`{written}` has no effect: earlier bonds define all of its pairs.\n");
    };
    let side = if table.associates_right(first.strength) { "right" } else { "left" };
    let mut text = format!(
        "`{written}` has **strength {}** of {}, and a tie goes to the {side}.\n",
        first.strength,
        table.strongest()
    );
    if cells.len() > 1 {
        let names = cells.iter().map(|&(left, right, it)| table.bond_name(left, right, it.result));
        text += &format!("\nIt stands for {}.\n", code_list(&names.collect::<Vec<_>>()));
    }
    if let Some((expression, drawing)) = example_of(table, rule) {
        text +=
            &format!("\nIt is the last step in {}:\n```text\n{drawing}```\n", code(&expression));
    }
    text
}

/// Markdown for a piece of code, which may itself hold a backquote.
pub(super) fn code(text: &str) -> String {
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}

fn code_list(items: &[impl AsRef<str>]) -> String {
    let shown = items.iter().take(LISTED).map(|item| code(item.as_ref()));
    let more = (items.len() > LISTED).then(|| format!("and {} more", items.len() - LISTED));
    shown.chain(more).collect::<Vec<_>>().join(" ")
}

/// The keyword of the directive on a line, if it holds one.
fn directive_on(text: &EditorText, line: usize) -> Option<(Span, &str)> {
    let whole = text.line(line);
    let rest = text.source.slice(whole).trim_start();
    let keyword = rest.split_whitespace().next().filter(|word| word.starts_with('@'))?;
    let start = whole.end as usize - rest.len();
    Some((Span::new(start, start + keyword.len()), keyword))
}

/// On a line that declares a category, a quote is only a token.
fn strings_and_comment(text: &EditorText, line: Span, has_strings: bool) -> Vec<(Span, Colour)> {
    let (mut spans, mut open) = (Vec::new(), None);
    for (index, character) in text.source.slice(line).char_indices() {
        let offset = line.start + index as u32;
        match (character, open) {
            ('"', None) if has_strings => open = Some(offset),
            ('"', Some(start)) => {
                spans.push((Span { start, end: offset + 1 }, Colour::String));
                open = None;
            }
            ('⍝', None) => {
                spans.push((Span { start: offset, ..line }, Colour::Comment));
                break;
            }
            _ => {}
        }
    }
    spans
}

/// For a name that is not declared, the line that would declare it after the last category.
fn declaring(problem: &Problem, text: &EditorText, mentions: &[Mention]) -> Option<QuickFix> {
    let name = quoted(&problem.message).filter(|name| *name == text.source.slice(problem.span))?;
    mentions.iter().find(|it| it.span == problem.span && it.usage == Usage::Reference)?;
    let last = mentions.iter().rfind(|mention| mention.usage == Usage::Category)?;
    let end = text.line(text.line_index(last.span.start)).end;
    declaration_of(mentions, &text.source, name).is_none().then(|| QuickFix {
        title: format!("Declare the category `{name}`"),
        span: Span { start: end, end },
        replacement: format!("\n{name}"),
    })
}
