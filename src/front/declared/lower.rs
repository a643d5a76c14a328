//! The actions for variables, blocks and calls that a declared dialect has besides the shared ones.

use std::rc::Rc;

use super::classify::{Kind, Sentence};
use crate::array::{Error, Result, Value};
use crate::dialect::Dialect;
use crate::display::Notation;
use crate::eval::{
    BlockDefinition, BlockKind, Core, Direction, Expr, ExprId, Fields, Machine, Place, Step,
};
use crate::front::lower::{Lowerer, Syntax, lower};
use crate::source::{Diagnostic, composed};
use crate::tree::{NodeId, NodeKind};

pub(super) const ACTIONS: &[(&str, &str)] = &[
    ("attach", "joins a mark or a separator to its neighbour, and means what the neighbour does"),
    (
        "assign",
        "gives the name on the left the value on the right; a `call` there defines a function",
    ),
    ("assign-right", "gives the name on the right the value on the left"),
    ("items", "joins the items of a `list`, or the arguments of a `call`"),
    ("call", "calls the function on the left with the bracketed `items` on the right"),
    ("guard", "returns the right side from the function if the left side is not zero"),
    (
        "choose",
        "of the three bracketed `items` on the right, is the second, or the third if the first is zero",
    ),
    ("sequence", "evaluates the left side, and then the right"),
    ("list", "on a bracket: makes a list of the `items` inside"),
    ("block", "on a bracket: makes a function of the code inside"),
];

pub(super) const ARGUMENTS: [(&str, Place); 3] =
    [("left", Place::LEFT), ("right", Place::RIGHT), ("self", Place::SELF)];

pub(super) fn argument(meaning: &str) -> Option<Place> {
    ARGUMENTS.iter().find(|(name, _)| *name == meaning).map(|(_, place)| *place)
}

/// What the leaves of a tree stand for.
#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    pub dialect: &'a Dialect,
    pub sentence: &'a Sentence,
    pub meanings: &'a [Option<Value>],
}

pub(super) fn statement(
    syntax: Syntax,
    words: Words,
    core: &mut Core,
    machine: &mut Machine,
) -> Result<ExprId, Diagnostic> {
    let mut front = Front { syntax, words, machine, functions: Vec::new() };
    let context = Context { function: None, declares: None };
    lower(syntax, core, syntax.tree.root(), context, |lowerer, node| front.node(lowerer, node))
}

/// The target and the value, if the node is an assignment.
pub(super) fn assignment(syntax: Syntax, node: NodeId) -> Option<(NodeId, NodeId)> {
    let side =
        |node, pick: fn((NodeId, NodeId)) -> NodeId| syntax.bond(node, "attach").map_or(node, pick);
    match (syntax.action(node)?, syntax.sides(node)?) {
        ("assign", (target, value)) => Some((side(target, |sides| sides.0), value)),
        ("assign-right", (value, target)) => Some((side(target, |sides| sides.1), value)),
        _ => None,
    }
}

pub(super) fn is_quiet(syntax: Syntax, root: NodeId) -> bool {
    assignment(syntax, root).is_some()
}

#[derive(Clone, Copy)]
struct Context {
    /// The index of the enclosing function.
    function: Option<usize>,
    /// The node is a name, which from now on means this slot of the function's scope.
    declares: Option<u32>,
}

#[derive(Default)]
struct Function {
    parent: Option<usize>,
    /// Every name that the function assigns.
    slots: Fields,
    /// Those that it has assigned so far: until then, a name means the outer variable.
    visible: Fields,
}

struct Front<'a> {
    syntax: Syntax<'a>,
    words: Words<'a>,
    machine: &'a mut Machine,
    functions: Vec<Function>,
}

type Lowering<'a, 'b> = &'a mut Lowerer<'b, Context>;

impl Front<'_> {
    fn node(&mut self, lowerer: Lowering, node: NodeId) -> Result<Expr, Diagnostic> {
        let syntax = self.syntax;
        if let Context { function: Some(function), declares: Some(slot) } = lowerer.context {
            self.functions[function].visible.insert(&composed(syntax.text(node)), slot);
            return Ok(Expr::Sequence(Vec::new()));
        }
        if let Some((target, value)) = assignment(syntax, node) {
            return self.assign(lowerer, node, target, value);
        }
        match (syntax.tree[node].kind, syntax.action(node)) {
            (NodeKind::Leaf { token }, _) => self.leaf(lowerer, node, token as usize),
            (NodeKind::Bracket { inner, .. }, Some("list")) => {
                Ok(lowerer.list(&self.items(inner), Direction::LeftToRight, make_list))
            }
            (NodeKind::Bracket { inner: Some(body), .. }, Some("block")) => {
                self.function(lowerer, node, None, &[], body)
            }
            (NodeKind::Bond { left, right, .. }, Some(action)) => match action {
                "attach" => {
                    Ok(Expr::Group(lowerer.later(if self.is_mark(left) { right } else { left })))
                }
                "call" => Ok(self.call(lowerer, left, right)),
                "sequence" => Ok(Expr::Sequence(vec![lowerer.later(left), lowerer.later(right)])),
                "guard" => {
                    let (condition, value) = (lowerer.later(left), lowerer.later(right));
                    let then = lowerer.core.add(Expr::TailCall(value), syntax.span(right));
                    let otherwise = lowerer.core.constant(Value::Nothing, syntax.span(node));
                    Ok(Expr::If { condition, truth, then, otherwise })
                }
                "choose" => {
                    let Ok(parts) = <[NodeId; 3]>::try_from(self.arguments(right)) else {
                        return Err(syntax.error(right, "this needs a condition and two results"));
                    };
                    let [condition, then, otherwise] = parts.map(|part| lowerer.later(part));
                    Ok(Expr::If { condition, truth, then, otherwise })
                }
                _ => lowerer.shared(node),
            },
            _ => lowerer.shared(node),
        }
    }

    fn kind(&self, node: NodeId) -> Option<Kind> {
        Some(self.words.sentence.words[self.syntax.token(node)?].0)
    }

    fn is_mark(&self, node: NodeId) -> bool {
        matches!(
            self.kind(node),
            Some(Kind::Mark | Kind::Separator | Kind::Assign | Kind::AssignRight)
        )
    }

    fn leaf(&mut self, lowerer: Lowering, node: NodeId, token: usize) -> Result<Expr, Diagnostic> {
        let (syntax, function) = (self.syntax, lowerer.context.function);
        let (kind, lexeme) = self.words.sentence.words[token];
        let text = self.words.dialect.scanner().meaning(syntax.source.text(), lexeme);
        let primitive = || self.words.meanings[usize::from(lexeme.spelling?)].clone();
        match kind {
            Kind::Name => Ok(Expr::Load(self.place(function, &composed(text)))),
            Kind::Number => Notation::CONVENTIONAL
                .read(text, &self.machine.profile.numbers)
                .map(Value::from)
                .map(Expr::Constant)
                .map_err(|error| syntax.error(node, error.message())),
            Kind::String => Ok(Expr::Constant(string(text))),
            Kind::Primitive if let Some(value) = primitive() => Ok(Expr::Constant(value)),
            Kind::Argument if let (Some(place), Some(_)) = (argument(text), function) => {
                Ok(Expr::Load(place))
            }
            Kind::Argument => Err(syntax.error(node, "this has a meaning only inside a function")),
            _ => Err(lowerer.meaningless(node)),
        }
    }

    fn place(&mut self, function: Option<usize>, name: &str) -> Place {
        let enclosing =
            std::iter::successors(function, |function| self.functions[*function].parent);
        let local = enclosing.zip(0..).find_map(|(function, depth)| {
            Some(Place::Scoped { depth, slot: self.functions[function].visible.slot(name)? })
        });
        local.unwrap_or_else(|| self.machine.global(name))
    }

    fn items(&self, inner: Option<NodeId>) -> Vec<NodeId> {
        let bare = |item| {
            self.syntax
                .bond(item, "attach")
                .map_or(item, |(left, right)| if self.is_mark(left) { right } else { left })
        };
        inner.iter().flat_map(|inner| self.syntax.spine(*inner, "items")).map(bare).collect()
    }

    fn arguments(&self, node: NodeId) -> Vec<NodeId> {
        match self.syntax.tree[node].kind {
            NodeKind::Bracket { inner, .. }
                if matches!(self.syntax.action(node), None | Some("group")) =>
            {
                self.items(inner)
            }
            _ => vec![node],
        }
    }

    /// Two arguments are a left and a right one. None, or more than two, travel as one list.
    fn call(&self, lowerer: Lowering, function: NodeId, arguments: NodeId) -> Expr {
        match self.arguments(arguments)[..] {
            [right] => lowerer.call(None, function, right),
            [left, right] => lowerer.call(Some(left), function, right),
            ref items => {
                let list = lowerer.list(items, Direction::RightToLeft, make_list);
                let right = lowerer.core.add(list, self.syntax.span(arguments));
                Expr::Call { left: None, function: lowerer.later(function), right }
            }
        }
    }

    fn name(&self, node: NodeId) -> Result<Rc<str>, Diagnostic> {
        match self.kind(node) {
            Some(Kind::Name) => Ok(composed(self.syntax.text(node)).into()),
            _ => Err(self.syntax.error(node, "only a name can be given a value")),
        }
    }

    fn assign(
        &mut self,
        lowerer: Lowering,
        node: NodeId,
        target: NodeId,
        value: NodeId,
    ) -> Result<Expr, Diagnostic> {
        let (syntax, context) = (self.syntax, lowerer.context);
        let header = syntax.bond(target, "call");
        let target = header.map_or(target, |(function, _)| function);
        let name = self.name(target)?;
        let slot = context.function.map(|function| self.functions[function].slots.declare(&name));
        let place = slot
            .map_or_else(|| self.machine.global(&name), |slot| Place::Scoped { depth: 0, slot });
        let declare = |lowerer: Lowering| {
            lowerer.context = Context { declares: slot, ..context };
            slot.map(|_| lowerer.later(target));
            lowerer.context = context;
        };
        let Some((_, parameters)) = header else {
            let value = lowerer.later(value);
            declare(lowerer);
            return Ok(Expr::Assign { place, value });
        };
        // A function can see its own name.
        declare(lowerer);
        let function =
            self.function(lowerer, node, Some(name), &self.arguments(parameters), value)?;
        Ok(Expr::Assign { place, value: lowerer.core.add(function, syntax.span(node)) })
    }

    /// A function with a `name` has `parameters`; a block reaches its arguments by their tokens.
    fn function(
        &mut self,
        lowerer: Lowering,
        node: NodeId,
        name: Option<Rc<str>>,
        parameters: &[NodeId],
        body: NodeId,
    ) -> Result<Expr, Diagnostic> {
        let span = self.syntax.span(node);
        let mut function = Function { parent: lowerer.context.function, ..Function::default() };
        let mut pattern = vec![unpack_arguments(parameters.len())];
        for parameter in parameters {
            let slot = function.slots.declare(&self.name(*parameter)?);
            pattern.push(Step::Store(Place::Scoped { depth: 0, slot }));
        }
        function.visible = function.slots.clone();
        lowerer.context.function = Some(self.functions.len());
        self.functions.push(function);

        let mut steps = Vec::new();
        if name.is_some() {
            let items =
                [Place::LEFT, Place::RIGHT].map(|place| lowerer.core.add(Expr::Load(place), span));
            let both =
                Expr::List { items: items.into(), order: Direction::LeftToRight, build: make_list };
            let value = lowerer.core.add(both, span);
            steps
                .push(lowerer.core.add(Expr::Destructure { pattern: pattern.into(), value }, span));
        }
        steps.push(lowerer.later(body));
        let body = lowerer.core.add(Expr::Sequence(steps), span);
        let definition = BlockDefinition {
            name,
            has_scope: true,
            ..BlockDefinition::new(BlockKind::Function, span, body)
        };
        Ok(Expr::Block(lowerer.core.add_block(definition)))
    }
}

/// Takes apart the pair of a left and a right argument, as `call` packs them.
fn unpack_arguments(count: usize) -> Step {
    Step::split(move |_, both| {
        let both = both.into_array();
        match (both.get(0).present(), both.get(1)) {
            (None, right) if count == 1 => Ok(vec![right]),
            (Some(left), right) if count == 2 => Ok(vec![left, right]),
            (None, Value::Array(list)) if count != 2 && list.shape() == [count] => {
                Ok(list.iter().collect())
            }
            _ => Err(Error::length(format!(
                "this function takes {count} argument{}",
                if count == 1 { "" } else { "s" }
            ))),
        }
    })
}

fn make_list(items: Vec<Value>) -> Result<Value> {
    Ok(Value::list(items))
}

fn truth(value: &Value) -> Result<bool> {
    let number = value.as_number().ok_or_else(|| Error::domain("a condition must be a number"))?;
    Ok(!number.is_zero())
}

/// The text between the first and last characters, in which a doubled closing quote is one.
fn string(literal: &str) -> Value {
    let mut characters = literal.chars();
    let quote = characters.next().and(characters.next_back()).unwrap_or_default().to_string();
    Value::text(&characters.as_str().replace(&quote.repeat(2), &quote))
}
