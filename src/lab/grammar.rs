//! A table as the lab sees it: how to spell its tokens, and what the real reducer makes of them.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;
use serde::Serialize;

use crate::reduce::{Order, Reason, TableLexicon, Token, TokenClass, reduce};
use crate::source::{Diagnostic, Source, columns, excerpt};
use crate::table::{RuleId, Table};
use crate::tree::{MAX_CELLS, NodeKind, Tree, TreeFormat, View};

/// A dialect, as far as the lab needs one.
pub(crate) trait Speaker {
    /// The tokens of a text, if it can be cut into any.
    fn tokens(&self, source: &Rc<Source>) -> Option<Vec<Token>>;

    /// Whether a text parses.
    fn accepts(&self, source: &Rc<Source>) -> bool;

    /// What an action does, if it applies something.
    fn contribution(&self, action: &str) -> Option<Contribution>;
}

/// What a bond does towards applying a function or a modifier.
#[derive(Clone, Copy)]
pub(crate) struct Contribution {
    pub construct: Construct,
    /// The child that is applied: 0 for the left, and 1 for the right.
    pub head: usize,
    /// Whether it only supplies the second of two arguments or operands.
    pub is_half: bool,
}

/// What several bonds together make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Construct {
    Call,
    Modify,
    List,
    Train,
    Hook,
    /// A target, which some dialects apply as they do a function.
    Assign,
}

/// Gives what a text prints, if it runs.
type TextRunner<'a> = Rc<dyn Fn(&str) -> Option<String> + 'a>;

pub(crate) struct Grammar<'a> {
    /// What reports call it.
    pub name: String,
    pub(super) table: &'a Table,
    pub(super) lexicon: TableLexicon<'a>,
    speaker: Option<&'a dyn Speaker>,
    /// For each rule.
    parts: Vec<Option<Contribution>>,
    runner: Option<TextRunner<'a>>,
}

/// What a table and an order make of an expression.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Interpretation {
    /// The table or the order that read it.
    pub reader: String,
    pub expression: String,
    pub accepted: bool,
    /// The tree, or the pieces that were left, as an S-expression and as a box drawing.
    pub tree: String,
    pub drawing: String,
    /// What it prints, if it was run and ran.
    pub value: Option<String>,
    /// The grouping of an accepted expression.
    #[serde(skip)]
    pub shape: Option<Skeleton>,
}

/// A tree without its tokens and categories: how many children each node has, children first.
pub(super) type Skeleton = Vec<u8>;

/// How surely a text stands for the tokens that it was spelled from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Misread,
    TableOnly,
    Everywhere,
}

impl<'a> Grammar<'a> {
    pub(crate) fn new(name: impl Into<String>, table: &'a Table) -> Self {
        let (name, lexicon) = (name.into(), TableLexicon::new(table));
        Grammar { name, table, lexicon, speaker: None, parts: Vec::new(), runner: None }
    }

    /// Prefers spellings that a dialect reads as the bare table does, and knows what bonds mean.
    pub(crate) fn spoken_by(self, speaker: &'a dyn Speaker) -> Self {
        let parts =
            self.table.rules().map(|rule| speaker.contribution(self.table.action(rule)?)).collect();
        Grammar { speaker: Some(speaker), parts, ..self }
    }

    /// Lets the lab run expressions, which otherwise it never does.
    pub(crate) fn run_by(self, runner: impl Fn(&str) -> Option<String> + 'a) -> Self {
        Grammar { runner: Some(Rc::new(runner)), ..self }
    }

    /// The same dialect's tokens, on a table that has only been added to.
    pub(super) fn with_table<'b>(&'b self, table: &'b Table) -> Grammar<'b> {
        Grammar { speaker: self.speaker, ..Grammar::new(&self.name, table) }
    }

    pub(super) fn contribution(&self, rule: RuleId) -> Option<Contribution> {
        *self.parts.get(rule.index())?
    }

    pub(super) fn has_parts(&self) -> bool {
        self.parts.iter().any(Option::is_some)
    }

    pub(super) fn value(&self, text: &str) -> Option<String> {
        self.runner.as_ref()?(text)
    }

    /// Whether the dialect accepts a text, if there is a dialect.
    pub(super) fn is_accepted_as_typed(&self, text: &str) -> Option<bool> {
        Some(self.speaker?.accepts(&Rc::new(Source::new("", text))))
    }

    /// The ways to write a token of some class.
    pub(super) fn spellings(&self, class: TokenClass) -> Vec<&'a str> {
        match class {
            TokenClass::Item(category) => {
                self.table.declaration(category).tokens.iter().map(String::as_str).collect()
            }
            TokenClass::Open(bracket) => vec![&self.table[bracket].open],
            TokenClass::Close(bracket) => vec![&self.table[bracket].close],
        }
    }

    /// The text of some tokens, each of which has a spelling.
    pub(super) fn spell(&self, classes: &[TokenClass]) -> String {
        let words: Vec<_> = classes.iter().map(|&class| self.spellings(class)).collect();
        best_spelling(&words, |text| self.fit(text, classes))
    }

    /// The text of some words, if it reads back as the tokens that they are meant for.
    pub(super) fn join(&self, words: &[&str], classes: &[TokenClass]) -> Option<String> {
        joinings(words).into_iter().find(|text| self.fit(text, classes) == Fit::Everywhere)
    }

    pub(super) fn fit(&self, text: &str, classes: &[TokenClass]) -> Fit {
        let source = Rc::new(Source::new("", text));
        let is_meant = |(token, &class): (&Token, &TokenClass)| match (token.class, class) {
            (TokenClass::Close(_), TokenClass::Close(_)) => true,
            (read, meant) => read == meant,
        };
        let fits = |tokens: Vec<Token>| {
            tokens.len() == classes.len() && tokens.iter().zip(classes).all(is_meant)
        };
        if !self.lexicon.tokens(&source).is_ok_and(fits) {
            Fit::Misread
        } else if self.speaker.is_none_or(|speaker| speaker.tokens(&source).is_some_and(fits)) {
            Fit::Everywhere
        } else {
            Fit::TableOnly
        }
    }

    /// Parses a text as `gerth parse --table` does.
    pub(super) fn read(&self, reader: &str, text: &str, order: Order) -> Interpretation {
        let source = Rc::new(Source::new("", text));
        self.reading(reader, &source, self.lexicon.tokens(&source), order)
    }

    /// Parses a text with the dialect's tokens, if there is a dialect.
    pub(super) fn read_as_typed(&self, reader: &str, text: &str) -> Interpretation {
        let source = Rc::new(Source::new("", text));
        self.reading(reader, &source, self.tokens_as_typed(&source), self.table.order())
    }

    /// The tree of such a text, if it is accepted.
    pub(super) fn tree_as_typed(&self, text: &str) -> Option<Tree> {
        let tokens = self.tokens_as_typed(&Rc::new(Source::new("", text))).ok()?;
        let tree = reduce(self.table, &tokens, self.table.order()).ok()?;
        tree.error_node(self.table).is_none().then_some(tree)
    }

    fn tokens_as_typed(&self, source: &Rc<Source>) -> Result<Vec<Token>, Diagnostic> {
        let typed = self.speaker.and_then(|speaker| speaker.tokens(source));
        typed.map_or_else(|| self.lexicon.tokens(source), Ok)
    }

    fn reading(
        &self,
        reader: &str,
        source: &Rc<Source>,
        tokens: Result<Vec<Token>, Diagnostic>,
        order: Order,
    ) -> Interpretation {
        let (reader, expression) = (reader.to_owned(), source.text().to_owned());
        let mut reading = Interpretation { reader, expression, ..Interpretation::default() };
        match tokens {
            Ok(tokens) => {
                let outcome = reduce(self.table, &tokens, order);
                let view = View::new(self.table, source, &tokens, outcome.as_ref());
                let render = |format| view.render(format, MAX_CELLS).unwrap_or_default();
                reading.tree = render(TreeFormat::Sexp).trim_end().to_owned();
                reading.drawing = match &outcome {
                    // The pieces do not show the brackets around them.
                    Err(failure) if matches!(failure.reason, Reason::Refused { .. }) => {
                        failure.diagnostic(self.table, source).message().to_owned()
                    }
                    _ => render(TreeFormat::Box),
                };
                let sound =
                    outcome.as_ref().ok().filter(|tree| tree.error_node(self.table).is_none());
                reading.shape = sound.map(shape);
                reading.accepted = reading.shape.is_some();
            }
            Err(unknown) => reading.drawing = unknown.message().to_owned(),
        }
        reading
    }
}

pub(super) fn shape(tree: &Tree) -> Skeleton {
    tree.post_order().map(|id| tree[id].children().count() as u8).collect()
}

/// The tokens under each node, or `None` if some node's parts are not side by side.
pub(super) fn extents(tree: &Tree) -> Option<Vec<Range<usize>>> {
    let mut extents: Vec<Range<usize>> = Vec::new();
    for id in tree.ids() {
        let token = |token: u32| token as usize..token as usize + 1;
        let children = tree[id].children().map(|child| extents[child.index()].clone());
        let parts: Vec<Range<usize>> = match tree[id].kind {
            NodeKind::Leaf { token: only } => vec![token(only)],
            NodeKind::Bond { .. } => children.collect(),
            NodeKind::Bracket { open, close, .. } => {
                [token(open)].into_iter().chain(children).chain([token(close)]).collect()
            }
        };
        let whole = parts[0].start..parts[parts.len() - 1].end;
        extents.push(parts.windows(2).all(|pair| pair[0].end == pair[1].start).then_some(whole)?);
    }
    Some(extents)
}

/// Tokens with no text, for when only the tree matters.
pub(super) fn unspelled(classes: &[TokenClass]) -> Vec<Token> {
    classes.iter().map(|&class| Token { span: Default::default(), class }).collect()
}

/// The most readable text that fits best, given the spellings that each token may take.
pub(super) fn best_spelling<'w>(words: &[Vec<&'w str>], fit: impl Fn(&str) -> Fit) -> String {
    // `a+b-c` is easier to follow in a tree than `a+a+a`.
    const VARIETY: usize = 3;
    let mut uses: HashMap<&str, usize> = HashMap::default();
    let vary = |spellings: &Vec<&'w str>| {
        let earlier = uses.entry(spellings[0]).and_modify(|uses| *uses += 1).or_default();
        spellings[*earlier % spellings.len().min(VARIETY)]
    };
    let varied: Vec<&str> = words.iter().map(vary).collect();
    let plain: Vec<&str> = words.iter().map(|spellings| spellings[0]).collect();
    let mut best = (Fit::Misread, plain.join(" "));
    for text in joinings(&varied).into_iter().chain(joinings(&plain)) {
        match fit(&text) {
            Fit::Everywhere => return text,
            fit if fit > best.0 => best = (fit, text),
            _ => {}
        }
    }
    best.1
}

/// Ways to join tokens, from the tightest to the safest.
fn joinings(words: &[&str]) -> [String; 3] {
    let is_wordy = |word: &&str| word.chars().any(char::is_alphanumeric);
    let is_long = |word: &&str| word.chars().count() > 1;
    let is_at_bracket = |pair: &[&str]| {
        pair[0].ends_with(['(', '[', '{']) || pair[1].starts_with([')', '[', ']', '}'])
    };
    let join = |needs_blank: &dyn Fn(&[&str]) -> bool| {
        let rest =
            words.windows(2).flat_map(|pair| [if needs_blank(pair) { " " } else { "" }, pair[1]]);
        words.iter().copied().take(1).chain(rest).collect()
    };
    [
        join(&|pair| {
            !is_at_bracket(pair) && (pair.iter().all(is_wordy) || pair.iter().any(is_long))
        }),
        join(&|pair| !is_at_bracket(pair)),
        words.join(" "),
    ]
}

impl Interpretation {
    /// The drawing under its reader's name and verdict, and above its value.
    pub(super) fn block(&self, with_expression: bool) -> String {
        let verdict = if self.accepted { "" } else { " refuses" };
        let expression = if with_expression { &self.expression } else { "" };
        let heading = format!("{}{verdict}: {expression}", self.reader);
        let value = self.value.as_deref().filter(|value| !value.is_empty());
        let value = value.map(|value| format!("\ngives {}", excerpt(value))).unwrap_or_default();
        format!("{}\n{}{value}", heading.trim_end(), self.drawing.trim_end())
    }
}

/// Two readings next to each other.
pub(super) fn side_by_side(readings: &[Interpretation; 2]) -> String {
    let are_two_texts = readings[0].expression != readings[1].expression;
    columns::side_by_side(&readings.each_ref().map(|reading| reading.block(are_two_texts)), 6)
}
