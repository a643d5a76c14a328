//! Turns the tree of a line into core expressions.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::classify::{Lexicon, Sentence};
use super::line::{Line, Setting};
use super::program::{Kind, Program};
use super::{literal, session};
use crate::array::{Result, Value};
use crate::eval::{Core, Direction, Expr, ExprId, Machine, Operation, Place};
use crate::front::driver::Parsed;
use crate::front::lower::{Lowerer, Syntax, guard, lower};
use crate::primitive::marked::model;
use crate::source::Diagnostic;
use crate::tree::{NodeId, NodeKind};

pub(super) const ACTIONS: &[(&str, &str)] = &[
    ("dyad", "gives the `apply` on the right its left argument"),
    ("cap", "joins the two sides of the `hook` on the right as the cap on the left says"),
    ("partial", "the same, for a table with no `END`: reads any train as a chain of calls"),
    ("define", "gives the name on the left the value on the right"),
    ("then", "joins a conditional's colon to its branch"),
    ("if", "is the `then` on the right, unless the left side is 0"),
    ("block", "on a bracket: makes a function of the lines inside"),
];

pub(super) fn line(
    line: &Line,
    parsed: &Parsed<Sentence>,
    machine: &mut Machine,
    core: &mut Core,
) -> Result<ExprId, Diagnostic> {
    let (&Line { lexicon, program, setting, .. }, syntax) = (line, parsed.syntax(line));
    let (sentence, made_early) = (&parsed.notes, HashSet::default());
    let mut front = Front { program, setting, lexicon, sentence, syntax, machine, made_early };
    lower(syntax, core, parsed.tree.root(), Part::Result, |lowerer, node| front.node(lowerer, node))
}

/// What a node is to the line.
#[derive(Clone, Copy)]
enum Part {
    /// The whole line, or the branch of a conditional.
    Result,
    Inner,
}

/// The lowering of one line.
struct Front<'a> {
    program: &'a Rc<Program>,
    setting: Setting,
    lexicon: &'a Lexicon,
    sentence: &'a Sentence,
    syntax: Syntax<'a>,
    machine: &'a mut Machine,
    /// The assignments that have been made by the time that evaluation reaches them.
    made_early: HashSet<NodeId>,
}

type Lowering<'a, 'b> = &'a mut Lowerer<'b, Part>;

impl Front<'_> {
    fn node(&mut self, lowerer: Lowering, node: NodeId) -> Result<Expr, Diagnostic> {
        if let Part::Result = std::mem::replace(&mut lowerer.context, Part::Inner) {
            return self.result(lowerer, node);
        }
        let syntax = self.syntax;
        match (syntax.tree[node].kind, syntax.action(node)) {
            (NodeKind::Leaf { token }, _) => self.leaf(lowerer, node, self.word(token)),
            (NodeKind::Bracket { .. }, _) if let Some(block) = self.block(node, None) => Ok(block),
            (NodeKind::Bond { left, right, .. }, Some(action)) => {
                self.bond(lowerer, node, action, left, right)
            }
            _ => lowerer.borrowed(node, ACTIONS),
        }
    }

    fn bond(
        &mut self,
        lowerer: Lowering,
        node: NodeId,
        action: &str,
        left: NodeId,
        right: NodeId,
    ) -> Result<Expr, Diagnostic> {
        let syntax = self.syntax;
        Ok(match action {
            "strand" => {
                let items = syntax.spine(node, "strand");
                lowerer.list(&items, Direction::RightToLeft, model::strand)
            }
            "dyad" if let Some((function, argument)) = syntax.bond(right, "apply") => {
                lowerer.call(Some(left), function, argument)
            }
            "cap" if let Some((middle, last)) = syntax.bond(right, "hook") => {
                lowerer.modify(middle, left, Some(last))
            }
            "partial" => self.partial(lowerer, right)?,
            "define" if self.made_early.contains(&node) => Expr::Load(self.target(left)?.1),
            "define" => self.define(lowerer, left, right)?,
            _ => lowerer.borrowed(node, ACTIONS)?,
        })
    }

    fn result(&mut self, lowerer: Lowering, node: NodeId) -> Result<Expr, Diagnostic> {
        let (syntax, span) = (self.syntax, self.syntax.span(node));
        if let Some((condition, branch)) = syntax.bond(node, "if")
            && let Some((_, branch)) = syntax.bond(branch, "then")
        {
            let condition = self.clause(lowerer, condition)?;
            lowerer.context = Part::Result;
            let then = lowerer.later(branch);
            return Ok(guard(lowerer.core, condition, |value| Ok(model::is_true(value)), then));
        }
        if self.sentence.is_definition && node == syntax.tree.root() {
            let definition = self.clause(lowerer, node)?;
            let nothing = lowerer.core.constant(Value::Nothing, span);
            return Ok(Expr::Sequence(vec![definition, nothing]));
        }
        if self.lexicon.is_function(syntax.tree[node].category) {
            let error = syntax.error(node, "this line ends in a function, so it has no value");
            return Err(error.help("give the function an argument, or a name with `name:`"));
        }
        let value = self.clause(lowerer, node)?;
        Ok(match self.setting {
            Setting::Block(_) => Expr::Return(value),
            _ => Expr::Group(value),
        })
    }

    /// An expression, after those of its assignments whose names are read further right.
    fn clause(&mut self, lowerer: Lowering, node: NodeId) -> Result<ExprId, Diagnostic> {
        if !self.sentence.assigns_midway {
            return Ok(lowerer.later(node));
        }
        let mut steps = Vec::new();
        for (assignment, target, value) in self.needed_early(node)? {
            let definition = self.define(lowerer, target, value)?;
            steps.push(lowerer.core.add(definition, self.syntax.span(assignment)));
            self.made_early.insert(assignment);
        }
        steps.push(lowerer.later(node));
        Ok(lowerer.core.add(Expr::Sequence(steps), self.syntax.span(node)))
    }

    /// Each such assignment with its two sides, inner ones first and otherwise from the left.
    fn needed_early(&mut self, root: NodeId) -> Result<Vec<(NodeId, NodeId, NodeId)>, Diagnostic> {
        let syntax = self.syntax;
        let (mut pending, mut early) = (vec![root], Vec::new());
        // Going from right to left: whether each name has been read before any assignment to it.
        let mut is_awaited: HashMap<Rc<str>, bool> = HashMap::default();
        while let Some(node) = pending.pop() {
            if let Some((target, value)) = syntax.bond(node, "define") {
                if is_awaited.insert(self.target(target)?.0, false) == Some(true) {
                    early.push((node, target, value));
                }
                pending.push(value);
            } else if syntax.token(node).is_some() {
                is_awaited.entry(syntax.text(node).into()).or_insert(true);
            } else {
                pending.extend(syntax.tree[node].children());
            }
        }
        early.reverse();
        Ok(early)
    }

    fn word(&self, token: u32) -> usize {
        self.sentence.words[token as usize] as usize
    }

    fn leaf(&mut self, lowerer: Lowering, node: NodeId, word: usize) -> Result<Expr, Diagnostic> {
        let program = self.program;
        let text = program.text(word);
        let value = match program.words[word].kind {
            Kind::Name => return Ok(Expr::Load(self.machine.global(text))),
            Kind::Number => literal::number(text),
            Kind::String => literal::string(text).map(|text| model::string(&text)),
            Kind::Primitive(primitive) => Ok(primitive.into()),
            _ => return Err(lowerer.meaningless(node)),
        };
        let value = value.map_err(|message| self.syntax.error(node, message))?;
        Ok(Expr::Constant(value))
    }

    fn block(&mut self, node: NodeId, name: Option<Rc<str>>) -> Option<Expr> {
        let NodeKind::Bracket { open, .. } = self.syntax.tree[node].kind else {
            return None;
        };
        let (program, opener) = (self.program, self.word(open));
        matches!(program.words[opener].kind, Kind::OpenBlock { .. })
            .then(|| Expr::Constant(session::block(self.machine, program, opener, name)))
    }

    fn target(&mut self, node: NodeId) -> Result<(Rc<str>, Place), Diagnostic> {
        let program = self.program;
        let word = self.syntax.token(node).map(|token| self.word(token as u32));
        match word.filter(|&word| matches!(program.words[word].kind, Kind::Name)) {
            Some(word) => Ok((program.text(word).into(), self.machine.global(program.text(word)))),
            None => Err(self.syntax.error(node, "only a name can be given a value")),
        }
    }

    fn define(
        &mut self,
        lowerer: Lowering,
        target: NodeId,
        value: NodeId,
    ) -> Result<Expr, Diagnostic> {
        let (name, place) = self.target(target)?;
        let value = match self.block(value, Some(name)) {
            Some(block) => lowerer.core.add(block, self.syntax.span(value)),
            None => lowerer.later(value),
        };
        if self.setting == Setting::TopLevel {
            return Ok(Expr::Assign { place, value });
        }
        let operation = Operation::new(move |machine, _, values| {
            session::define_locally(machine, place, values[0].clone());
            Ok(values[0].take())
        });
        let operands = vec![value];
        Ok(Expr::intrinsic(operation, operands))
    }

    /// Only the last function gets the arguments. Each earlier one gets the result so far, and on
    /// its left the data just before it, if any.
    fn partial(&mut self, lowerer: Lowering, train: NodeId) -> Result<Expr, Diagnostic> {
        let syntax = self.syntax;
        let (mut earlier, mut last) = (Vec::new(), train);
        while let Some((item, rest)) = syntax.sides(last) {
            match syntax.action(last) {
                Some("bind") if syntax.tree[rest].category == self.lexicon.function => break,
                Some("hook" | "fork" | "bind") => earlier.push(item),
                Some("cap" | "prefix-modify") => {
                    return Err(syntax.error(item, "this has no meaning in a partial train"));
                }
                _ => break,
            }
            last = rest;
        }
        let mut chain = lowerer.later(last);
        while let Some(function) = earlier.pop() {
            let data = earlier.pop_if(|item| syntax.tree[*item].category == self.lexicon.data);
            let link = Expr::Train {
                right: chain,
                middle: lowerer.later(function),
                left: data.map(|data| lowerer.later(data)),
            };
            chain = lowerer.core.add(link, syntax.span(train));
        }
        Ok(Expr::Group(chain))
    }
}
