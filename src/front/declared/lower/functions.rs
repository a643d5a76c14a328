//! Blocks, which see the names around them, and procedures, which have only their own.

use std::rc::Rc;

use super::{DeclaredLowerer, Leaf, NodeContext, Unit, lowerer};
use crate::array::{Class, Error, Value};
use crate::dialect::Action;
use crate::dialect::manifest::Parameter;
use crate::eval::{
    BlockDefinition, BlockKind, Core, Direction, Expr, ExprId, Fields, Machine, Operation,
    PatternStep, Place,
};
use crate::front::declared::body::ProcedureBody;
use crate::front::declared::classify::{Sentence, Whereabouts};
use crate::front::declared::lexicon::TokenKind;
use crate::front::declared::procedure::{self, ProcedureLocals};
use crate::front::declared::{dynamic, target};
use crate::front::driver;
use crate::front::lower::{
    Case, Lowering, Outcome, Position, Stage, Syntax, WayOut, cases, failure,
};
use crate::primitive::marked::model::no_value;
use crate::primitive::projection;
use crate::reduce::TokenClass;
use crate::source::Span;
use crate::tree::{NodeId, NodeKind};

/// The variables of a block that is being lowered.
pub(super) struct BlockNames {
    pub kind: BlockKind,
    pub parent: Option<usize>,
    /// Every name that the block assigns.
    pub slots: Fields,
    /// Those that it has assigned so far: until then, a name means the outer variable.
    pub visible: Fields,
}

impl DeclaredLowerer<'_, '_> {
    /// A function that a header defines has `parameters`; a block reaches its arguments by their
    /// tokens.
    pub(super) fn closure(
        &mut self,
        node: NodeId,
        name: Option<Rc<str>>,
        parameters: Option<&[NodeId]>,
        body: NodeId,
    ) -> Lowering {
        let (span, outer) = (self.syntax.span(node), self.context);
        let kind = match parameters {
            Some(_) => BlockKind::Function,
            None => self.language.unit.program.block_kind(self.opener(node)),
        };
        let (slots, visible) = Default::default();
        let mut names = BlockNames { kind, parent: outer.block, slots, visible };
        let mut stages = Vec::new();
        if let Some(parameters) = parameters {
            let mut pattern = vec![unpack_arguments(parameters.len())];
            for &parameter in parameters {
                let own = self
                    .name(parameter)
                    .ok_or_else(|| target::not_a_name(self.syntax, parameter))?;
                pattern.push(PatternStep::Store(Place::Scoped {
                    depth: 0,
                    slot: names.slots.declare(&own),
                }));
            }
            let items = [Place::LEFT, Place::RIGHT].map(|place| self.add(Expr::Load(place), node));
            let build = |both| Ok(Value::list(both));
            let both = Expr::List { items: items.into(), order: Direction::LeftToRight, build };
            stages.extend(Stage::input(self.core, (both, span), pattern, false));
        }
        names.visible = names.slots.clone();
        self.context =
            NodeContext { block: Some(self.language.blocks.len()), ..NodeContext::default() };
        self.language.blocks.push(names);
        let result = self.later_at(body, Position::in_function(WayOut::TailCall));
        self.context = outer;
        let (only, truth) = (Case { stages, result }, self.lexicon().conventions.guard);
        let body = cases(self.core, vec![only], WayOut::Yield, truth, span);
        let definition =
            BlockDefinition { name, has_scope: true, ..BlockDefinition::new(kind, span, body) };
        Ok(Expr::Block(self.core.add_block(definition)))
    }

    /// A procedure as a value. Its inside is not looked at until it is called.
    pub(super) fn procedure(&mut self, node: NodeId, name: Option<Rc<str>>) -> Lowering {
        let (program, span) = (self.language.unit.program, self.syntax.span(node));
        let NodeKind::Bracket { bracket, inner: None, .. } = self.syntax.tree[node].kind else {
            let message = "the action `procedure` must be that of the whole bracket";
            return Err(self.syntax.error(node, message));
        };
        let opener = self.opener(node);
        let words = program.procedure(opener).unwrap_or_default();
        let locals = Rc::new(ProcedureLocals::of(program, words.clone()));
        let (kind, registers) = (procedure::kind(&locals.parameters), locals.count);
        let (program, setting) = (program.clone(), Whereabouts::Procedure(opener));
        let inside = Sentence { program, words, setting, locals: Some(locals.clone()) };
        let body = ProcedureBody { inside, bracket: TokenClass::Open(bracket), locals };
        let body = match self.lexicon().is_dynamic() {
            true => dynamic::code(self.language.machine, self.core, body, span),
            false => {
                self.add(Expr::Deferred { statement: driver::defer(body), escape: None }, node)
            }
        };
        let definition =
            BlockDefinition { name, registers, ..BlockDefinition::new(kind, span, body) };
        Ok(Expr::Block(self.core.add_block(definition)))
    }
}

/// The code of a procedure, for calls whose left argument has the class `left`. The `inherited`
/// names start with the values of the globals.
pub(in crate::front::declared) fn procedure(
    syntax: Syntax,
    (unit, locals): (Unit, &ProcedureLocals),
    (machine, core): (&mut Machine, &mut Core),
    left: Class,
    inherited: &[&str],
) -> Lowering<ExprId> {
    let (program, root) = (unit.program, syntax.tree.root());
    let is_control = |leaf: &Leaf| matches!(leaf, Leaf::Word(word) if program.kind(*word) == Some(TokenKind::Control));
    let (has_control_words, has_left) =
        (unit.leaves.iter().any(is_control), left != Class::Nothing);
    let (span, position) = (syntax.span(root), program.lexicon.position_in_procedure());
    let (mut lowerer, mut steps, mut code) =
        (lowerer(syntax, unit, machine, core), Vec::new(), syntax.inner(root));
    let is_dynamic = program.lexicon.is_dynamic();
    if let Some((monad, dyad)) = code.and_then(|code| syntax.bond(code, Action::ByValence)) {
        let monad = syntax.bond(monad, Action::Attach).map_or(monad, |(monad, _)| monad);
        code = Some(if has_left { dyad } else { monad });
    } else if let Some(arity) = locals.arity {
        steps.extend(take_by_position(lowerer.core, locals, arity, left, span));
    } else if let Some(error) = wrong_valence(locals, has_left).filter(|_| !is_dynamic) {
        return Ok(lowerer.add(failure(error), root));
    }
    for name in inherited {
        let (outer, place) = (lowerer.outer(name)?, lowerer.home(name, false));
        let value = lowerer.add(outer, root);
        steps.push(lowerer.add(Expr::Assign { place, value }, root));
    }
    let (nothing, place) = (lowerer.add(Expr::Constant(no_value()), root), locals.result);
    let result = match code {
        None => nothing,
        Some(code) if position.outcome == Outcome::Final => {
            steps.push(lowerer.lower(code, position)?);
            nothing
        }
        Some(code) if !has_control_words => lowerer.lower(code, position)?,
        Some(code) => {
            steps.push(lowerer.add(Expr::Assign { place, value: nothing }, root));
            steps.push(
                lowerer.lower(code, Position { outcome: Outcome::Recorded(place), ..position })?,
            );
            lowerer.add(Expr::Load(place), root)
        }
    };
    steps.push(result);
    Ok(lowerer.add(Expr::Sequence(steps), root))
}

/// A procedure takes two arguments just if it mentions the left one.
fn wrong_valence(locals: &ProcedureLocals, has_left: bool) -> Option<Error> {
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
    locals: &ProcedureLocals,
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
    let list = add(Expr::Load(place));
    let otherwise = add(Expr::Destructure { pattern: pattern.collect(), value: list });
    let then = WayOut::Return.take(core, value);
    vec![core.add(Expr::If { condition, truth: |_| Ok(true), then, otherwise }, span)]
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
