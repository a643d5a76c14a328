//! Syntax errors. The message is for whoever wrote the text, in the words of the table's roles.
//! Categories and lines of the table go in a note, for whoever wrote that.

use std::rc::Rc;

use super::mistake::{ItemRow, Mistake, RowItem, is_punctuation};
use super::{Failure, Order, Reason};
use crate::source::{Diagnostic, Source, Span, excerpt};
use crate::table::{BracketId, Category, Declaration, Table};
use crate::tree::{NodeId, NodeKind, Tree};

impl Failure {
    pub(crate) fn diagnostic(&self, table: &Table, source: &Rc<Source>) -> Diagnostic {
        let text = |span| excerpt(source.slice(span));
        let at = |span, message: String| Diagnostic::new(message).at(source, span);
        match self.reason {
            Reason::Empty => at(Span::default(), "there is nothing to parse".to_owned()),
            Reason::Unopened { close } => {
                at(close, format!("`{}` has no opening bracket", text(close)))
            }
            Reason::Unclosed { bracket, open } => {
                at(open, format!("`{}` is never closed", text(open)))
                    .help(format!("add `{}`", table[bracket].close))
            }
            Reason::Mismatched { bracket, open, close } => {
                let (line, column) = source.line_column(open.start);
                at(close, format!("expected `{}`, found `{}`", table[bracket].close, text(close)))
                    .note(format!(
                        "`{}` is still open, from line {line}, column {column}",
                        text(open)
                    ))
            }
            Reason::Refused { span, .. } if self.pieces.is_empty() => self
                .remains(table)
                .error(source)
                .unwrap_or_else(|| at(span, "these brackets cannot be empty".to_owned())),
            Reason::NoBond | Reason::Incomplete | Reason::Refused { .. } => {
                let remains = self.remains(table);
                // An error category seldom binds any further, so it is the cause of what is left.
                remains.error(source).unwrap_or_else(|| remains.leftovers(self.reason, source))
            }
        }
    }

    fn remains<'a>(&'a self, table: &'a Table) -> Remains<'a> {
        let Failure { forest, pieces, order, within, .. } = self;
        Remains { table, order: *order, within: *within, forest, pieces }
    }
}

impl Tree {
    /// What is wrong, if the tree holds an error category.
    pub(crate) fn error(&self, table: &Table, source: &Rc<Source>) -> Option<Diagnostic> {
        let pieces = &[self.root()];
        Remains { table, order: table.order(), within: None, forest: self, pieces }.error(source)
    }
}

/// What a reduction made, and the pieces that it left of the last row that it worked on.
struct Remains<'a> {
    table: &'a Table,
    order: Order,
    within: Option<BracketId>,
    forest: &'a Tree,
    pieces: &'a [NodeId],
}

impl Remains<'_> {
    fn mistake(&self) -> Option<Mistake> {
        ItemRow::new(self.table, self.order, self.within, self.forest, self.pieces).mistake()
    }

    /// The mistake in the row that a node belongs to, which may be that of earlier brackets.
    fn mistake_around(&self, mut top: NodeId) -> Option<Mistake> {
        for id in self.forest.ids().skip(top.index()) {
            match self.forest[id].kind {
                NodeKind::Bond { left, right, .. } if left == top || right == top => top = id,
                NodeKind::Bracket { bracket, inner, .. } if inner == Some(top) => {
                    return Remains { within: Some(bracket), pieces: &[top], ..*self }.mistake();
                }
                _ => {}
            }
        }
        self.mistake()
    }

    /// The report of the first node that has an error category.
    fn error(&self, source: &Rc<Source>) -> Option<Diagnostic> {
        let (table, forest) = (self.table, self.forest);
        let id = forest.error_node(table)?;
        let quoted = |id: NodeId| quoted(source, forest[id].span);
        let here = |message: String| Diagnostic::new(message).at(source, forest[id].span);
        let rule = forest.rule(id, table);
        let error = match (rule.and_then(|rule| rule.message.clone()), forest[id].kind) {
            (Some(message), _) => here(message),
            (None, NodeKind::Bond { left, right, .. }) => match self.mistake_around(id) {
                Some(mistake) => mistake.diagnostic(table, source),
                None => here(format!("{} cannot be followed by {}", quoted(left), quoted(right))),
            },
            (None, _) => here(format!("{} is not allowed", quoted(id))),
        };
        let Some(rule) = rule else { return Some(error) };
        let parts: Vec<String> =
            forest[id].children().map(|child| forest.describe(child, table, source)).collect();
        let what = match &parts[..] {
            [left, right] => format!("{left} and {right}"),
            _ => "these brackets".to_owned(),
        };
        let (file, name) = (table.source().name(), table.category_name(forest[id].category));
        Some(error.note(format!("{file}:{} makes {name} of {what}", rule.line)))
    }

    /// The report of several pieces, or of one that will not do where it stands.
    fn leftovers(&self, reason: Reason, source: &Rc<Source>) -> Diagnostic {
        let (table, forest, first) = (self.table, self.forest, self.pieces[0]);
        let at = |span, message: String| Diagnostic::new(message).at(source, span);
        let quoted = |id: NodeId| quoted(source, forest[id].span);
        let described = |id: NodeId| forest.describe(id, table, source);
        let pinpointed = || self.mistake().map(|mistake| mistake.diagnostic(table, source));
        let file = table.source().name();
        if reason == Reason::NoBond {
            let is_unbound = |pair: &&[NodeId]| {
                table.cell(forest[pair[0]].category, forest[pair[1]].category).is_none()
            };
            let unbound = self.pieces.windows(2).find(is_unbound);
            let [left, right] = [0, 1].map(|side| unbound.unwrap_or(self.pieces)[side]);
            let error = pinpointed().unwrap_or_else(|| {
                let message = format!("{} cannot be followed by {}", quoted(left), quoted(right));
                at(forest[right].span, message)
            });
            let (left, right) = (described(left), described(right));
            return error.note(match unbound {
                Some(_) => format!("{file} has no bond between {left} and {right}"),
                None => format!("the scan stepped past {left} and {right} before they could bind"),
            });
        }
        if let Some(message) = forest.rule(first, table).and_then(|rule| rule.message.clone()) {
            return at(forest[first].span, message);
        }
        if let Reason::Refused { span, bracket } = reason {
            // What would be complete by itself has no mistake in it. It is in the wrong brackets.
            let is_complete = table.has_goals() && table.is_goal(forest[first].category);
            let error = (!is_complete).then(pinpointed).flatten().unwrap_or_else(|| {
                at(span, format!("these brackets cannot hold {}", quoted(first)))
            });
            let open = &table[bracket].open;
            return error
                .note(format!("{file} has no rule for {} after `{open}`", described(first)));
        }
        let error = pinpointed().unwrap_or_else(|| {
            at(forest[first].span, format!("{} is not a complete expression", quoted(first)))
        });
        error.note(format!("{} is not a goal of {file}", described(first)))
    }
}

fn quoted(source: &Source, span: Span) -> String {
    format!("`{}`", excerpt(source.slice(span)))
}

impl Mistake {
    fn diagnostic(&self, table: &Table, source: &Rc<Source>) -> Diagnostic {
        let role = |category: Category| table.declaration(category).role.as_deref();
        let text = |item: RowItem| quoted(source, item.span);
        let expected = self.expected_in_words(table);
        let message = match (self.before, self.after, &expected) {
            (Some(before), None, _)
                if matches!(role(before.category), Some("function" | "hybrid"))
                    && self.expected.iter().any(|&token| role(token) == Some("array")) =>
            {
                format!("{} needs a right argument", text(before))
            }
            (Some(before), None, Some(expected)) => {
                format!("expected {expected} after {}", text(before))
            }
            (Some(before), None, None) => format!("an expression cannot end with {}", text(before)),
            (Some(before), Some(after), Some(expected)) if self.insertion_mends => {
                format!("expected {expected} between {} and {}", text(before), text(after))
            }
            (Some(before), Some(after), Some(expected)) => {
                format!("expected {expected} after {}, found {}", text(before), text(after))
            }
            (None, Some(after), Some(expected)) => {
                format!("expected {expected} before {}", text(after))
            }
            (_, Some(after), None) => format!("{} is out of place", text(after)),
            (None, None, _) => "there is nothing to parse".to_owned(),
        };
        let span = self.after.or(self.before).map(|item| item.span).unwrap_or_default();
        let error = Diagnostic::new(message).at(source, span);
        match self.after {
            Some(after) if self.removal_mends && !self.insertion_mends => {
                error.help(format!("the rest is in order without this {}", text(after)))
            }
            _ => error,
        }
    }

    /// "an array, a function or `‿`". What has no role is shown by one of its tokens.
    fn expected_in_words(&self, table: &Table) -> Option<String> {
        const MOST: usize = 4;
        let (mut kinds, mut strands, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for &category in &self.expected {
            let Declaration { role, tokens, .. } = table.declaration(category);
            let token = format!("`{}`", excerpt(tokens.first()?));
            match role.as_deref() {
                Some("strand") => strands.push(token),
                Some(role) if role != "hybrid" && !is_punctuation(table, category) => {
                    let article = if role.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" };
                    let kind = format!("{article} {}", role.replace('-', " "));
                    kinds.extend((!kinds.contains(&kind)).then_some(kind));
                }
                None if tokens.len() > 1 => others.push(format!("something like {token}")),
                _ => others.push(token),
            }
        }
        // Where a kind of thing would do, no mark but a strand's is likely to have been left out.
        let mut words =
            if kinds.is_empty() { [strands, others] } else { [kinds, strands] }.concat();
        if words.is_empty() {
            words.extend(self.openers.iter().map(|&opener| format!("`{}`", table[opener].open)));
        }
        if words.len() > MOST {
            words.splice(MOST.., ["the like".to_owned()]);
        }
        let last = words.pop()?;
        Some(if words.is_empty() { last } else { format!("{} or {last}", words.join(", ")) })
    }
}
