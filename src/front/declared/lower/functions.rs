//! Blocks, which see the names around them, and procedures, which have only their own.

use std::rc::Rc;

use super::{Actions, Context, Lowered, Lowering, Outcome, Unit, make_list};
use crate::array::{Array, Class, Data, Error, Value};
use crate::dialect::manifest::Parameter;
use crate::eval::{
    BlockDefinition, BlockKind, Core, Direction, Expr, ExprId, Fields, Machine, Operation,
    PatternStep, Place,
};
use crate::front::declared::body::Body;
use crate::front::declared::lexicon::Kind;
use crate::front::declared::procedure::{self, Locals};
use crate::front::driver;
use crate::front::lower::{Syntax, failure};
use crate::primitive::projection;
use crate::reduce::TokenClass;
use crate::source::{Diagnostic, Span, composed};
use crate::tree::{NodeId, NodeKind};

/// The variables of a block that is being lowered.
#[derive(Default)]
pub(super) struct BlockNames {
    pub parent: Option<usize>,
    /// Every name that the block assigns.
    pub slots: Fields,
    /// Those that it has assigned so far: until then, a name means the outer variable.
    pub visible: Fields,
}

impl Actions<'_> {
    /// A function with a `name` has `parameters`; a block reaches its arguments by their tokens.
    pub(super) fn block(
        &mut self,
        lowerer: Lowering,
        node: NodeId,
        name: Option<Rc<str>>,
        parameters: &[NodeId],
        body: NodeId,
    ) -> Lowered {
        let (span, outer) = (self.syntax.span(node), lowerer.context);
        let mut names = BlockNames { parent: outer.block, ..BlockNames::default() };
        let mut pattern = vec![unpack_arguments(parameters.len())];
        for parameter in parameters {
            if self.kind(*parameter) != Some(Kind::Name) {
                return Err(self.syntax.error(*parameter, "only a name can be given a value"));
            }
            let slot = names.slots.declare(&composed(self.syntax.text(*parameter)));
            pattern.push(PatternStep::Store(Place::Scoped { depth: 0, slot }));
        }
        names.visible = names.slots.clone();
        lowerer.context = Context { block: Some(self.blocks.len()), ..Context::default() };
        self.blocks.push(names);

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
        lowerer.context = outer;
        let body = lowerer.core.add(Expr::Sequence(steps), span);
        let definition = BlockDefinition {
            name,
            has_scope: true,
            ..BlockDefinition::new(BlockKind::Function, span, body)
        };
        Ok(Expr::Block(lowerer.core.add_block(definition)))
    }

    /// A procedure as a value. Its inside is not looked at until it is called.
    pub(super) fn procedure(
        &mut self,
        lowerer: Lowering,
        node: NodeId,
        name: Option<Rc<str>>,
    ) -> Lowered {
        let (program, span) = (self.unit.program, self.syntax.span(node));
        let NodeKind::Bracket { bracket, open, inner: None, .. } = self.syntax.tree[node].kind
        else {
            return Err(self
                .syntax
                .error(node, "the action `procedure` must be that of the whole bracket"));
        };
        let opener = self.word_of_token(open as usize).unwrap_or_default();
        let locals = Rc::new(Locals::of(program, program.procedure(opener).unwrap_or_default()));
        let (kind, registers) = (procedure::kind(&locals.parameters), locals.count);
        let body =
            Body { program: program.clone(), opener, bracket: TokenClass::Open(bracket), locals };
        let body =
            lowerer.core.add(Expr::Deferred { statement: driver::defer(body), escape: None }, span);
        let definition =
            BlockDefinition { name, registers, ..BlockDefinition::new(kind, span, body) };
        Ok(Expr::Block(lowerer.core.add_block(definition)))
    }
}

/// The code of a procedure, for calls whose left argument has the class `left`. The `inherited`
/// names start with the values of the globals.
pub(in crate::front::declared) fn procedure(
    syntax: Syntax,
    unit: Unit,
    machine: &mut Machine,
    core: &mut Core,
    left: Class,
    inherited: &[&str],
) -> Result<ExprId, Diagnostic> {
    let (root, span) = (syntax.tree.root(), syntax.span(syntax.tree.root()));
    let locals =
        unit.locals.cloned().ok_or_else(|| syntax.error(root, "this is not a procedure"))?;
    let (mut actions, has_left) = (Actions::new(syntax, unit, machine), left != Class::Nothing);
    let (mut steps, mut code) = (Vec::new(), syntax.inner(root));
    if let Some((monad, dyad)) = code.and_then(|code| syntax.bond(code, "by-valence")) {
        code = Some(if has_left {
            dyad
        } else {
            syntax.bond(monad, "attach").map_or(monad, |sides| sides.0)
        });
    } else if let Some(arity) = locals.arity {
        steps.extend(take_by_position(core, &locals, arity, left, span));
    } else if let Some(error) = wrong_valence(&locals, has_left) {
        let refusal = failure(error);
        return Ok(core.add(refusal, span));
    }
    for name in inherited {
        let (outer, place) = (actions.outer(name)?, actions.destination(None, name, false));
        let value = core.add(outer, span);
        steps.push(core.add(Expr::Assign { place, value }, span));
    }
    let nothing = core.constant(Array::new([0, 0], Data::default()), span);
    match code {
        None => steps.push(nothing),
        Some(code) if !actions.has_control_words() => {
            steps.push(actions.lower(core, code, Context::default())?)
        }
        Some(code) => {
            let place = locals.result;
            steps.push(core.add(Expr::Assign { place, value: nothing }, span));
            let context = Context { outcome: Outcome::Recorded(place), ..Context::default() };
            steps.extend([actions.lower(core, code, context)?, core.add(Expr::Load(place), span)]);
        }
    }
    Ok(core.add(Expr::Sequence(steps), span))
}

/// A procedure takes two arguments just if it mentions the left one.
fn wrong_valence(locals: &Locals, has_left: bool) -> Option<Error> {
    let mentions_left = locals.parameters.iter().any(|(_, own)| *own == Parameter::Left);
    match (mentions_left, has_left) {
        (true, false) => Some(Error::syntax("this function needs a left argument")),
        (false, true) => {
            Some(Error::syntax("this function takes no left argument, since it mentions none"))
        }
        _ => None,
    }
}

/// The first steps of a procedure whose arguments go by position. With too few of them, it gives a
/// function that waits for the rest.
fn take_by_position(
    core: &mut Core,
    locals: &Locals,
    arity: u32,
    left: Class,
    span: Span,
) -> Vec<ExprId> {
    let given = projection::count_given(left);
    if given == Some(arity as usize) {
        return Vec::new();
    }
    let mut add = |expr| core.add(expr, span);
    let operands = [Place::SELF, Place::LEFT, Place::RIGHT].map(|place| add(Expr::Load(place)));
    let gather = Operation::new(move |_, _, values| {
        let arguments = projection::arguments(values[1].take().present(), values[2].take());
        projection::gather(&values[0], arguments, arity as usize)
    });
    let gathered = add(Expr::intrinsic(gather, operands.into()));
    let (place, is_waiting) = (
        locals.result,
        Operation::new(|_, _, values| Ok((values[0].class() != Class::Data).into())),
    );
    let kept = add(Expr::Assign { place, value: gathered });
    let (condition, value) = (add(Expr::intrinsic(is_waiting, vec![kept])), add(Expr::Load(place)));
    let split = PatternStep::split(|_, list| Ok(list.into_array().into_data().into_values()));
    let pattern = [split]
        .into_iter()
        .chain((0..arity).map(|position| PatternStep::Store(locals.argument(position))));
    let (then, list) = (add(Expr::Return(value)), add(Expr::Load(place)));
    let otherwise = add(Expr::Destructure { pattern: pattern.collect(), value: list });
    vec![add(Expr::If { condition, truth: |_| Ok(true), then, otherwise })]
}

/// Takes apart the pair of a left and a right argument, as `call` and `invoke` pack them.
fn unpack_arguments(count: usize) -> PatternStep {
    PatternStep::split(move |_, both| {
        let both = both.into_array();
        let arguments = match (both.get(0).present(), both.get(1)) {
            (None, Value::Array(list)) if !matches!(count, 1 | 2) && list.shape() == [count] => {
                list.iter().collect()
            }
            (left, right) => projection::arguments(left, right),
        };
        let plural = if count == 1 { "" } else { "s" };
        Some(arguments)
            .filter(|arguments| arguments.len() == count)
            .ok_or_else(|| Error::length(format!("this function takes {count} argument{plural}")))
    })
}
