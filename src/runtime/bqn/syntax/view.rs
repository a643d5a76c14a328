//! The trees of a program, and what their nodes mean in BQN.

use std::ops::Range;
use std::rc::Rc;

use super::tokens::{Symbol, Term, Tokens};
use crate::dialect::Dialect;
use crate::front::driver::{self, Names, Unparsed};
use crate::front::lower::Syntax;
use crate::reduce::Token;
use crate::source::{Diagnostic, Source};
use crate::table::Table;
use crate::tree::{NodeId, NodeKind, Tree};

macro_rules! actions {
    (shared { $($shared:ident $shared_name:literal)* } own { $($own:ident $name:literal $help:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Action {
            $($shared,)*
            $($own,)*
            /// A leaf, a bracket that only groups, or an action that means nothing special here.
            Other,
        }

        pub(in crate::runtime::bqn) const ACTIONS: &[(&str, &str)] = &[$(($name, $help)),*];

        impl Action {
            fn named(name: Option<&str>) -> Action {
                match name {
                    $(Some($shared_name) => Action::$shared,)*
                    $(Some($name) => Action::$own,)*
                    _ => Action::Other,
                }
            }
        }
    };
}

actions! {
    shared { Apply "apply" Modify "modify" Operand "operand" Atop "atop" Fork "fork" Strand "strand" }
    own {
        Left "left" "gives the `apply` on the right its left argument"
        Item "item" "holds the rest of a `strand`, on the right"
        Key "key" "holds the name of a `field`, on the right"
        Field "field" "reads the `key` on the right from the namespace on the left"
        Value "value" "pairs an arrow with the value to `assign`"
        Assign "assign" "stores the `value` on the right in the target on the left"
        Updater "updater" "pairs a function with an arrow, or with a `value`, for `update`"
        Update "update" "changes the target on the left by the `updater` on the right"
        Export "export" "exports the names on the left"
        Then "then" "holds the rest of a `sequence`, on the right"
        If "if" "the same, and makes what comes before it a predicate"
        Sequence "sequence" "joins statements, or the items of a list"
        Body "body" "holds the body of a `case`, on the right"
        Case "case" "puts the header on the left before the `body` on the right"
        Else "else" "holds the rest of the `cases`, on the right"
        Cases "cases" "joins the cases of a block"
        List "list" "brackets: makes a list of the items inside"
        Array "array" "brackets: makes an array whose major cells are the items inside"
        Block "block" "brackets: makes a block"
    }
}

/// The left argument, the function and the right argument.
pub(super) type Call = (Option<NodeId>, NodeId, NodeId);

/// A statement as the driver sees it. Cutting has classified it, since no role depends on a value.
struct Classified<'a> {
    dialect: &'a Dialect,
    source: &'a Rc<Source>,
    tokens: &'a [Token],
}

impl Unparsed for Classified<'_> {
    type Notes = ();

    fn dialect(&self) -> &Dialect {
        self.dialect
    }

    fn source(&self) -> &Rc<Source> {
        self.source
    }

    fn classify(&self, _: &mut impl Names) -> Result<(Vec<Token>, ()), Diagnostic> {
        Ok((self.tokens.to_vec(), ()))
    }
}

/// A program, reduced to one tree for each statement.
pub(super) struct Parsed<'a> {
    table: &'a Table,
    pub source: &'a Rc<Source>,
    /// Without the tokens themselves, whose classes and spans are now in the trees.
    pub tokens: Tokens,
    trees: Vec<Tree>,
    /// The action of each rule of the table.
    actions: Vec<Action>,
}

impl<'a> Parsed<'a> {
    pub fn new(
        dialect: &'a Dialect,
        source: &'a Rc<Source>,
        mut tokens: Tokens,
    ) -> Result<Parsed<'a>, Diagnostic> {
        let table = dialect.table();
        let classified = std::mem::take(&mut tokens.tokens);
        let reduce = |words: &Range<usize>| {
            let statement = Classified { dialect, source, tokens: &classified[words.clone()] };
            let parsed = driver::parse(&statement, &mut ())?;
            driver::report(&statement, &parsed);
            Ok(parsed.tree)
        };
        let trees = tokens.statements.iter().map(reduce).collect::<Result<_, Diagnostic>>()?;
        let actions = table.rules().map(|rule| Action::named(table.action(rule))).collect();
        Ok(Parsed { table, source, trees, tokens, actions })
    }

    pub fn view(&self, statement: usize) -> View<'_> {
        let syntax =
            Syntax { table: self.table, tree: &self.trees[statement], source: self.source };
        View {
            syntax,
            parsed: self,
            statement,
            first_token: self.tokens.statements[statement].start,
        }
    }

    pub fn views(&self) -> impl ExactSizeIterator<Item = View<'_>> {
        (0..self.trees.len()).map(|statement| self.view(statement))
    }

    pub fn name(&self, symbol: Symbol) -> &Rc<str> {
        &self.tokens.names[symbol as usize]
    }
}

/// One top-level statement.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub syntax: Syntax<'a>,
    pub parsed: &'a Parsed<'a>,
    pub statement: usize,
    first_token: usize,
}

/// One of the things that a `sequence` joins.
#[derive(Clone, Copy)]
pub(super) struct Clause {
    pub node: NodeId,
    pub is_predicate: bool,
}

impl<'a> View<'a> {
    pub fn root(&self) -> NodeId {
        self.syntax.tree.root()
    }

    #[inline]
    pub fn action(&self, node: NodeId) -> Action {
        match self.syntax.tree[node].kind {
            NodeKind::Leaf { .. } => Action::Other,
            NodeKind::Bond { rule, .. } => self.parsed.actions[rule.index()],
            NodeKind::Bracket { .. } => self.bracket_action(node),
        }
    }

    #[inline(never)]
    fn bracket_action(&self, node: NodeId) -> Action {
        Action::named(self.syntax.action(node))
    }

    /// The two sides of a bond that has this action.
    #[inline]
    pub fn bond(&self, node: NodeId, action: Action) -> Option<(NodeId, NodeId)> {
        let NodeKind::Bond { left, right, rule } = self.syntax.tree[node].kind else {
            return None;
        };
        (self.parsed.actions[rule.index()] == action).then_some((left, right))
    }

    /// The position in the program of a leaf's token, or of a bracket's opener.
    pub fn token(&self, node: NodeId) -> Option<usize> {
        match self.syntax.tree[node].kind {
            NodeKind::Leaf { token } | NodeKind::Bracket { open: token, .. } => {
                Some(self.first_token + token as usize)
            }
            NodeKind::Bond { .. } => None,
        }
    }

    pub fn term(&self, node: NodeId) -> Option<&'a Term> {
        Some(&self.parsed.tokens.terms[self.token(node)?])
    }

    pub fn is_mark(&self, node: NodeId, mark: char) -> bool {
        matches!(self.term(node), Some(Term::Mark(own)) if *own == mark)
    }

    pub fn without_parentheses(&self, mut node: NodeId) -> NodeId {
        while let Some(inner) =
            self.syntax.inner(node).filter(|_| self.action(node) == Action::Other)
        {
            node = inner;
        }
        node
    }

    /// The target, the arrow and the value of an assignment.
    pub fn assignment(&self, node: NodeId) -> Option<(NodeId, NodeId, NodeId)> {
        let (target, rest) = self.bond(node, Action::Assign)?;
        let (arrow, value) = self.bond(rest, Action::Value)?;
        Some((target, arrow, value))
    }

    /// The target, the function and the right argument of a modified assignment.
    pub fn update(&self, node: NodeId) -> Option<(NodeId, NodeId, Option<NodeId>)> {
        let (target, rest) = self.bond(node, Action::Update)?;
        let (function, arrow) = self.bond(rest, Action::Updater)?;
        Some((target, function, self.bond(arrow, Action::Value).map(|(_, value)| value)))
    }

    /// The left argument, the function and the right argument of a call.
    pub fn call(&self, node: NodeId) -> Option<Call> {
        let (left, call) =
            self.bond(node, Action::Left).map_or((None, node), |(left, call)| (Some(left), call));
        let (function, right) = self.bond(call, Action::Apply)?;
        Some((left, function, right))
    }

    /// The left operand, the modifier and the right operand of a derived function.
    pub fn derivation(&self, node: NodeId) -> Option<(NodeId, NodeId, Option<NodeId>)> {
        let (left, rest) = self.bond(node, Action::Modify)?;
        Some(
            self.bond(rest, Action::Operand)
                .map_or((left, rest, None), |(modifier, right)| (left, modifier, Some(right))),
        )
    }

    /// Flattens the bonds with the action `joint`, in each of which the right side pairs a mark
    /// with what follows it.
    pub fn chain(&self, node: NodeId, joint: Action) -> Vec<Clause> {
        let (mut steps, mut pending) = (Vec::new(), vec![Clause { node, is_predicate: false }]);
        while let Some(step) = pending.pop() {
            match self
                .bond(step.node, joint)
                .and_then(|(first, link)| Some((first, link, self.syntax.sides(link)?.1)))
            {
                Some((first, link, rest)) => {
                    let is_predicate = self.action(link) == Action::If;
                    pending.extend([
                        Clause { node: rest, ..step },
                        Clause { node: first, is_predicate },
                    ]);
                }
                None => steps.push(step),
            }
        }
        steps
    }

    /// The items of a strand, a list or an array.
    pub fn items(&self, node: NodeId) -> Result<Vec<NodeId>, Diagnostic> {
        let steps = match self.syntax.inner(node) {
            Some(inner) => self.chain(inner, Action::Sequence),
            None if self.syntax.sides(node).is_some() => self.chain(node, Action::Strand),
            None => Vec::new(),
        };
        match steps.iter().find(|step| step.is_predicate) {
            Some(step) => Err(self.error(step.node, "a predicate must stand directly in a block")),
            None if steps.first().is_some_and(|step| step.node == node) => {
                Err(self.error(node, "this is not a whole list"))
            }
            None => Ok(steps.iter().map(|step| step.node).collect()),
        }
    }

    pub fn error(&self, node: NodeId, message: impl Into<String>) -> Diagnostic {
        self.syntax.error(node, message)
    }
}
