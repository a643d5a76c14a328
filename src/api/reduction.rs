//! Reducing text or tokens by a table, at once or step by step.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use super::{Error, Node, Order, Table, Tree};
use crate::reduce::{self, TableLexicon, TokenClass};
use crate::source::{Diagnostic, Source, Span};
use crate::table::BracketId;
use crate::tree::{self, NodeId, NodeKind};

/// A token from a scanner of your own: a text with a category, or a bracket.
///
/// The text is only for showing, and need not be one that the table declares.
///
/// ```
/// use gerth::{Order, Table, Token};
///
/// let tokens = [
///     Token::new("F", "sum"),
///     Token::bracket("("),
///     Token::new("A", "prices"),
///     Token::bracket(")"),
/// ];
/// let tree = Table::load("teaching")?.reduce(&tokens, Order::Scan)?;
/// assert_eq!(tree.to_string(), r#"(A sum (A "(" prices ")"))"#);
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Token {
    category: Option<String>,
    text: String,
}

/// A reduction that is taken one step at a time. It displays as the items that there are so far.
///
/// ```
/// let table = gerth::Table::load("teaching")?;
/// let mut reduction = table.reduction(&table.tokens("1+2×3")?, table.order())?;
/// assert_eq!(reduction.step().unwrap().text(), "2 ×");
/// assert_eq!(reduction.to_string(), "A‹1› F‹+› AF‹2 ×› A‹3›");
/// assert_eq!(reduction.step().unwrap().category(), "A");
/// assert_eq!(reduction.items().len(), 3);
/// assert_eq!(reduction.finish()?.root().text(), "1 + 2 × 3");
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone)]
pub struct Reduction {
    /// Every node that the whole reduction makes, in the order of their making.
    nodes: Tree,
    /// The bonds and brackets among them, of which the first `taken` have been shown.
    steps: Vec<NodeId>,
    taken: usize,
    failure: Option<Error>,
}

impl Token {
    /// A token of one of the table's categories.
    pub fn new(category: impl Into<String>, text: impl Into<String>) -> Token {
        Token { category: Some(category.into()), text: text.into() }
    }

    /// The opener or the closer of one of the table's brackets, as the table spells it. A spelling
    /// that is both closes whenever it can.
    pub fn bracket(spelling: impl Into<String>) -> Token {
        Token { category: None, text: spelling.into() }
    }

    /// The name of its category. A bracket has none.
    pub fn category(&self) -> Option<&str> {
        self.category.as_deref()
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl Table {
    /// Cuts a text into the tokens that the table declares. The longest match wins, and blanks are
    /// ignored.
    pub fn tokens(&self, text: &str) -> Result<Vec<Token>, Error> {
        let source = super::decode("<text>", text)?;
        let tokens = TableLexicon::new(&self.0).tokens(&source).map_err(Error::of)?;
        let token = |reduce::Token { span, class }| match class {
            TokenClass::Item(it) => Token::new(self.0.category_name(it), source.slice(span)),
            TokenClass::Open(bracket) => Token::bracket(&self.0[bracket].open),
            TokenClass::Close(bracket) => Token::bracket(&self.0[bracket].close),
        };
        Ok(tokens.into_iter().map(token).collect())
    }

    /// The tree of a text that is made of the table's own tokens, in the table's own order.
    pub fn parse(&self, text: &str) -> Result<Tree, Error> {
        self.parse_in(text, self.order())
    }

    /// The tree of some tokens. Its text is theirs, with a blank between each two.
    pub fn reduce(&self, tokens: &[Token], order: Order) -> Result<Tree, Error> {
        self.reduction(tokens, order)?.finish()
    }

    /// The same reduction, to be stepped through. This fails only if a token is not the table's: a
    /// row that does not reduce can be followed as far as it goes.
    pub fn reduction(&self, tokens: &[Token], order: Order) -> Result<Reduction, Error> {
        let texts: Vec<&str> = tokens.iter().map(Token::text).collect();
        let source = Rc::new(Source::new("<tokens>", texts.join(" ")));
        if u32::try_from(source.text().len()).is_err() {
            return Err(Error::of(Diagnostic::new("the tokens have more than 4 GiB of text")));
        }
        let (mut classified, mut open, mut start) = (Vec::new(), Vec::new(), 0);
        for (index, token) in tokens.iter().enumerate() {
            let span = Span::new(start, start + token.text.len());
            let class = self.classify(token, &mut open);
            let class =
                class.map_err(|it| Error::of(it.at(&source, span)).at_token(Some(index)))?;
            classified.push(reduce::Token { span, class });
            start = span.end as usize + 1;
        }
        Ok(Reduction::new(self, &source, classified, order))
    }

    pub(super) fn parse_in(&self, text: &str, order: Order) -> Result<Tree, Error> {
        let source = super::decode("<text>", text)?;
        let tokens = TableLexicon::new(&self.0).tokens(&source).map_err(Error::of)?;
        Reduction::new(self, &source, tokens, order).finish()
    }

    /// `open` holds the brackets that are open so far.
    fn classify(&self, token: &Token, open: &mut Vec<BracketId>) -> Result<TokenClass, Diagnostic> {
        let table = &self.0;
        if let Some(name) = token.category() {
            let unknown = || Diagnostic::unknown("category", name, table.category_names());
            return table.category(name).map(TokenClass::Item).ok_or_else(unknown);
        }
        if let Some(closed) = open.pop_if(|innermost| table[*innermost].close == token.text) {
            return Ok(TokenClass::Close(closed));
        }
        if let Some(opened) = table.bracket(&token.text) {
            open.push(opened);
            return Ok(TokenClass::Open(opened));
        }
        let spellings = table.brackets().flat_map(|it| [&*table[it].open, &*table[it].close]);
        let unknown = || Diagnostic::unknown("bracket", &token.text, spellings);
        table.closer(&token.text).map(TokenClass::Close).ok_or_else(unknown)
    }
}

impl Reduction {
    fn new(table: &Table, source: &Rc<Source>, tokens: Vec<reduce::Token>, order: Order) -> Self {
        let (mistake, mut tree) = match reduce::reduce(&table.0, &tokens, order.inner()) {
            Ok(tree) => (tree.error(&table.0, source), tree),
            Err(failure) => (Some(failure.diagnostic(&table.0, source)), failure.forest),
        };
        if mistake.is_some() {
            add_unreached_leaves(&mut tree, &tokens);
        }
        let failure = mistake.map(|mistake| {
            let start = mistake.location().map(|place| place.span.start);
            let index = start.map(|start| tokens.partition_point(|it| it.span.start < start));
            Error::of(mistake).at_token(index.filter(|&index| index < tokens.len()))
        });
        let is_step = |&id: &NodeId| !matches!(tree[id].kind, NodeKind::Leaf { .. });
        let steps = tree.ids().filter(is_step).collect();
        let source = Arc::new(Source::clone(source));
        let nodes = Tree { table: table.clone(), source, tokens, tree };
        Reduction { nodes, steps, taken: 0, failure }
    }

    /// Binds the next pair, or closes the next brackets, and returns the node that this makes. It
    /// returns `None` when nothing more can be done.
    pub fn step(&mut self) -> Option<Node<'_>> {
        let id = *self.steps.get(self.taken)?;
        self.taken += 1;
        Some(self.nodes.node(id))
    }

    /// The items that there are now, from left to right. A bracket is not one until it is closed.
    pub fn items(&self) -> Vec<Node<'_>> {
        let tree = &self.nodes.tree;
        let mut is_item = vec![true; tree.ids().len()];
        let (taken, untaken) = self.steps.split_at(self.taken);
        let absent =
            taken.iter().flat_map(|&id| tree[id].children()).chain(untaken.iter().copied());
        absent.for_each(|id| is_item[id.index()] = false);
        let mut items: Vec<NodeId> = tree.ids().filter(|id| is_item[id.index()]).collect();
        items.sort_by_key(|&id| tree[id].span);
        items.into_iter().map(|id| self.nodes.node(id)).collect()
    }

    /// Takes the remaining steps, and returns the tree or why there is none.
    pub fn finish(self) -> Result<Tree, Error> {
        self.failure.map_or(Ok(self.nodes), Err)
    }
}

/// The reducer stops at the first brackets that fail, but the tokens after them are still items.
fn add_unreached_leaves(forest: &mut tree::Tree, tokens: &[reduce::Token]) {
    let last_leaf = forest.ids().rev().find_map(|id| match forest[id].kind {
        NodeKind::Leaf { token } => Some(token),
        NodeKind::Bond { .. } | NodeKind::Bracket { .. } => None,
    });
    for (&reduce::Token { span, class }, token) in tokens.iter().zip(0..) {
        if let TokenClass::Item(category) = class
            && Some(token) > last_leaf
        {
            forest.push(tree::Node { span, category, kind: NodeKind::Leaf { token } });
        }
    }
}

impl fmt::Display for Reduction {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let item = |node: Node| format!("{}‹{}›", node.category(), node.text());
        formatter.write_str(&self.items().into_iter().map(item).collect::<Vec<_>>().join(" "))
    }
}

impl fmt::Debug for Reduction {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}‹{}›", self.category().unwrap_or_default(), self.text)
    }
}
