//! The code of a function or a modifier that a program defines.
//!
//! A language says where a function's variables live, and when its text is parsed. What is then made
//! of its parts is the same in all: it has one or more [`Case`]s, each of which takes in its inputs,
//! runs its statements, and may give way to the next.

use super::{Hooks, Lowerer, Lowering, Position, WayOut, failure, guard, truth};
use crate::array::{Error, Result, Value};
use crate::eval::{
    Core, Expr, ExprId, Idiom, Label, Machine, Operation, PatternStep, Place, Primitive, Truth,
};
use crate::source::Span;
use crate::tree::NodeId;

// Called with the left argument on its left, each of these runs as a monad just when there is none.
static HAS_LEFT: Primitive = Primitive::named("has a left argument")
    .idiom(Idiom::HasLeft(true))
    .monad(|_, _| Ok(false.into()))
    .dyad(|_, _, _| Ok(true.into()));

static LACKS_LEFT: Primitive = Primitive::named("lacks a left argument")
    .idiom(Idiom::HasLeft(false))
    .monad(|_, _| Ok(true.into()))
    .dyad(|_, _, _| Ok(false.into()));

static REQUIRE_LEFT: Primitive = Primitive::named("needs a left argument")
    .idiom(Idiom::RightOfTwo)
    .monad(|_, _| Err(Error::undefined("this block needs a left argument")))
    .dyad(|_, _, right| Ok(right));

fn ask_left(core: &mut Core, question: &'static Primitive, span: Span) -> ExprId {
    let left = Some(core.add(Expr::Load(Place::LEFT), span));
    let (function, right) = (core.constant(question, span), core.constant(false, span));
    core.add(Expr::Call { left, function, right }, span)
}

/// Fails unless the running call has a left argument.
pub(crate) fn require_left(core: &mut Core, span: Span) -> ExprId {
    ask_left(core, &REQUIRE_LEFT, span)
}

/// `monad` if the running call has one argument, and `dyad` if it has two.
pub(crate) fn by_valence(core: &mut Core, monad: ExprId, dyad: ExprId, span: Span) -> Expr {
    let condition = ask_left(core, &HAS_LEFT, span);
    Expr::If { condition, truth: truth::boolean, then: dyad, otherwise: monad }
}

/// One way for a function to come by its result.
pub(crate) struct Case {
    pub stages: Vec<Stage>,
    pub result: ExprId,
}

/// One step of a case, on the way to its result.
pub(crate) enum Stage {
    Do(ExprId),
    /// The case goes on only if this holds.
    Test(ExprId),
}

impl Stage {
    /// Admits only the calls that have a left argument, or only those that have none.
    pub fn valence(core: &mut Core, has_left: bool, span: Span) -> Stage {
        Stage::Test(ask_left(core, if has_left { &HAS_LEFT } else { &LACKS_LEFT }, span))
    }

    /// Takes `value`, an input of the call, apart into variables. If it `may_refuse`, an input that
    /// does not fit is left to the next case, and otherwise it is an error.
    pub fn input(
        core: &mut Core,
        (value, span): (Expr, Span),
        pattern: Vec<PatternStep>,
        may_refuse: bool,
    ) -> Option<Stage> {
        let expr = match (&pattern[..], value) {
            ([PatternStep::Skip], _) => return None,
            ([PatternStep::Store(place)], Expr::Load(input)) if *place == input => return None,
            (&[PatternStep::Store(place)], value) => {
                Expr::Assign { place, value: core.add(value, span) }
            }
            (_, value) if may_refuse => {
                let fits = Expr::Matches { pattern: pattern.into(), value: core.add(value, span) };
                return Some(Stage::Test(core.add(fits, span)));
            }
            (_, value) => {
                Expr::Destructure { pattern: pattern.into(), value: core.add(value, span) }
            }
        };
        Some(Stage::Do(core.add(expr, span)))
    }
}

/// The code that tries each case in turn. Each nests its tests around its way out, so that a test
/// that fails falls through to the next.
pub(crate) fn cases(
    core: &mut Core,
    cases: Vec<Case>,
    way_out: WayOut,
    truth: Truth,
    span: Span,
) -> ExprId {
    let has_test = |case: &Case| case.stages.iter().any(|stage| matches!(stage, Stage::Test(_)));
    let may_fail = cases.last().is_none_or(has_test);
    let mut all: Vec<ExprId> =
        cases.into_iter().map(|case| nested(core, case, way_out, truth, span)).collect();
    if may_fail {
        let refusal = failure(Error::domain("no case of this block accepts these inputs"));
        all.push(core.add(refusal, span));
    }
    if let [only] = all[..] { only } else { core.add(Expr::Sequence(all), span) }
}

fn nested(core: &mut Core, case: Case, way_out: WayOut, truth: Truth, span: Span) -> ExprId {
    let mut backwards = vec![way_out.take(core, case.result)];
    let sequence = |core: &mut Core, backwards: &mut Vec<ExprId>| {
        core.add(Expr::Sequence(backwards.drain(..).rev().collect()), span)
    };
    for stage in case.stages.into_iter().rev() {
        let expr = match stage {
            Stage::Do(expr) => expr,
            Stage::Test(condition) => {
                let then = sequence(core, &mut backwards);
                let guarded = guard(core, condition, truth, then);
                core.add(guarded, core.span(condition))
            }
        };
        backwards.push(expr);
    }
    sequence(core, &mut backwards)
}

/// The code of a function that changes something for as long as it runs. `leave` undoes what `enter`
/// did, whether the body fails or ends. `body` is given the label that it must leave or escape to.
pub(crate) fn protected(
    core: &mut Core,
    enter: Operation,
    leave: fn(&mut Machine) -> Result<()>,
    span: Span,
    body: impl FnOnce(&mut Core, Label) -> Expr,
) -> ExprId {
    let label = core.label();
    let body = body(core, label);
    let mut add = |expr| core.add(expr, span);
    let on_failure = Operation::new(move |machine, _, _| {
        let error = machine.caught.take();
        leave(machine)?;
        error.map_or(Ok(Value::Nothing), Err)
    });
    let after = Operation::new(move |machine, _, result| leave(machine).map(|()| result[0].take()));
    let body = add(body);
    let body = add(Expr::Labelled { label, body });
    let handler = add(Expr::intrinsic(on_failure, Vec::new()));
    let attempt = add(Expr::Try { body, handler });
    let steps = [Expr::intrinsic(enter, Vec::new()), Expr::intrinsic(after, vec![attempt])];
    let steps = steps.map(&mut add);
    add(Expr::Sequence(steps.into()))
}

impl<L, C: Copy> Lowerer<'_, L, C>
where
    Self: Hooks,
{
    pub(super) fn by_valence(&mut self, node: NodeId, monad: NodeId, dyad: NodeId) -> Lowering {
        if !self.position.is_in_function {
            return Err(self.syntax.error(node, "this has a meaning only inside a function"));
        }
        let position = Position { name: None, ..self.position };
        let [monad, dyad] =
            [monad, dyad].map(|side| self.later_at(self.unmarked(side).unwrap_or(side), position));
        Ok(by_valence(self.core, monad, dyad, self.syntax.span(node)))
    }
}
