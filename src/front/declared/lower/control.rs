//! Sequences, conditionals and loops.
//!
//! Under a control bracket, the value is that of the last statement that ran, not counting tests.
//! See [`Outcome`].

use super::{Actions, Leaf, Lowered, Lowering, Outcome};
use crate::array::{Error, Result, Value, arithmetic};
use crate::eval::{Expr, ExprId, Operation, Place};
use crate::front::declared::lexicon::Kind;
use crate::front::declared::procedure::{TEMPORARIES, loop_names};
use crate::front::declared::program::Program;
use crate::front::declared::scope::HIDDEN;
use crate::front::lower::{first_case, guard};
use crate::number::Dyadic;
use crate::primitive::{adapters, items, scalar};
use crate::source::Diagnostic;
use crate::tree::{NodeId, NodeKind};

/// The meanings of the control words that stand alone.
const JUMPS: [&str; 3] = ["break", "continue", "return"];

/// Whether the word leaves a sequence with no statement just before it to give the result.
pub(super) fn is_bare_jump(program: &Program, word: usize) -> bool {
    let follows_statement = || {
        let before = word.checked_sub(1).map(|before| program.words[before]);
        before.is_some_and(|before| {
            before.kind != Kind::Control && program.closer(word - 1).is_none()
        })
    };
    program.kind(word) == Some(Kind::Control)
        && JUMPS.contains(&program.meaning(word))
        && !(program.meaning(word) == "return" && follows_statement())
}

impl Actions<'_> {
    pub(super) fn has_control_words(&self) -> bool {
        let is_control = |leaf: &Leaf| matches!(leaf, Leaf::Word(word) if self.unit.program.kind(*word) == Some(Kind::Control));
        self.unit.leaves.iter().any(is_control)
    }

    /// Lowers a node that directs control, or the recording of any other statement's value.
    pub(super) fn control(&mut self, lowerer: Lowering, node: NodeId) -> Option<Lowered> {
        let (syntax, outcome) = (self.syntax, lowerer.context.outcome);
        Some(match (syntax.tree[node].kind, syntax.action(node)) {
            (NodeKind::Bond { .. }, Some("sequence")) => {
                Ok(self.sequence(lowerer, node, "sequence"))
            }
            (NodeKind::Bond { .. }, Some("items")) if self.unit.locals.is_some() => {
                Ok(self.sequence(lowerer, node, "items"))
            }
            (
                NodeKind::Bracket { open, inner, .. },
                Some(action @ ("if" | "while" | "for" | "try")),
            ) => self.control_bracket(lowerer, node, (open as usize, inner), action),
            _ if let Some(jump) = self.jump(node) => self.leave(lowerer, node, jump),
            _ if outcome != Outcome::Yielded => {
                lowerer.context.outcome = Outcome::Yielded;
                let (value, span) = (lowerer.later(node), syntax.span(node));
                let Outcome::Recorded(place) = outcome else {
                    return Some(Ok(Expr::Group(value)));
                };
                // The old result goes first, or it would keep an array from changing in place.
                let steps = [lowerer.core.constant(Value::Nothing, span), value];
                Ok(Expr::Sequence(
                    steps.map(|value| lowerer.core.add(Expr::Assign { place, value }, span)).into(),
                ))
            }
            (NodeKind::Bond { left, right, .. }, Some("guard")) => {
                let (condition, value) = (lowerer.later(left), lowerer.later(right));
                let then = lowerer.core.add(Expr::TailCall(value), syntax.span(right));
                Ok(guard(lowerer.core, condition, is_nonzero, then))
            }
            (NodeKind::Bond { right, .. }, Some("choose")) => self.choose(lowerer, right),
            _ => return None,
        })
    }

    fn choose(&mut self, lowerer: Lowering, bracket: NodeId) -> Lowered {
        let Ok(parts) = <[NodeId; 3]>::try_from(self.items(bracket, self.contents(bracket))?)
        else {
            return Err(self.syntax.error(bracket, "this needs a condition and two results"));
        };
        let [condition, then, otherwise] = parts.map(|part| lowerer.later(part));
        Ok(Expr::If { condition, truth: is_nonzero, then, otherwise })
    }

    /// A node without the marks that are attached to it. `None` if it is only a mark.
    fn unmarked(&self, node: NodeId) -> Option<NodeId> {
        let mut parts = self.syntax.spine(node, "attach").into_iter();
        parts.find(|part| !self.is_mark(*part) || self.jump(*part).is_some())
    }

    fn jump(&self, node: NodeId) -> Option<&'static str> {
        let word = self.word(node).filter(|_| self.kind(node) == Some(Kind::Control))?;
        JUMPS.into_iter().find(|jump| *jump == self.unit.program.meaning(word))
    }

    /// Whether the node is a statement that always has a value.
    fn is_plain(&self, node: NodeId) -> bool {
        self.jump(node).is_none()
            && !matches!(self.syntax.action(node), Some("if" | "while" | "for" | "try"))
    }

    fn sequence(&mut self, lowerer: Lowering, node: NodeId, action: &str) -> Expr {
        let spine = self.syntax.spine(node, action).into_iter();
        let (steps, outcome): (Vec<NodeId>, _) =
            (spine.filter_map(|step| self.unmarked(step)).collect(), lowerer.context.outcome);
        let last_plain =
            steps.iter().rposition(|step| self.is_plain(*step)).filter(|_| !self.jumps_bare);
        let mut lowered = Vec::with_capacity(steps.len());
        for (index, &step) in steps.iter().enumerate() {
            if self.is_plain(step)
                && steps.get(index + 1).is_some_and(|next| self.jump(*next) == Some("return"))
            {
                lowerer.context.outcome = Outcome::Yielded;
                let value = lowerer.later(step);
                lowered.push(lowerer.core.add(Expr::Return(value), self.syntax.span(step)));
                break;
            }
            lowerer.context.outcome = match outcome {
                Outcome::Recorded(place) if last_plain.is_some_and(|last| index < last) => {
                    Outcome::Discarded(place)
                }
                outcome => outcome,
            };
            lowered.push(lowerer.later(step));
        }
        Expr::Sequence(lowered)
    }

    fn leave(&mut self, lowerer: Lowering, node: NodeId, jump: &str) -> Lowered {
        let result = match lowerer.context.outcome {
            Outcome::Recorded(place) | Outcome::Discarded(place) => Expr::Load(place),
            Outcome::Yielded => Expr::Constant(Value::Nothing),
        };
        let (span, exit) = (self.syntax.span(node), JUMPS.iter().position(|own| *own == jump));
        match (exit, lowerer.context.exits) {
            (Some(exit @ (0 | 1)), Some(exits)) => Ok(Expr::Leave {
                label: exits[exit],
                value: lowerer.core.constant(Value::Nothing, span),
            }),
            (Some(0 | 1), None) => {
                Err(self.syntax.error(node, "this has a meaning only inside a loop"))
            }
            _ => Ok(Expr::Return(lowerer.core.add(result, span))),
        }
    }

    /// Places for a control bracket to keep things in.
    fn temporaries(
        &mut self,
        block: Option<usize>,
        node: NodeId,
        opener: usize,
    ) -> Result<[Place; TEMPORARIES as usize], Diagnostic> {
        if let (None, Some(locals)) = (block, self.unit.locals) {
            let wrong = || {
                self.syntax
                    .error(node, "in a procedure, these brackets must be tokens of kind `control`")
            };
            let first = *locals.temporaries.get(&opener).ok_or_else(wrong)?;
            return Ok(std::array::from_fn(|index| Place::Register(first + index as u32)));
        }
        Ok(std::array::from_fn(|_| {
            self.temporaries += 1;
            self.destination(block, &format!("{HIDDEN}{}", self.temporaries), false)
        }))
    }

    fn control_bracket(
        &mut self,
        lowerer: Lowering,
        node: NodeId,
        (open, inner): (usize, Option<NodeId>),
        action: &str,
    ) -> Lowered {
        let (span, opener) = (self.syntax.span(node), self.word_of_token(open).unwrap_or_default());
        let inner = inner.ok_or_else(|| self.syntax.error(node, "there is nothing inside this"))?;
        let [place, others @ ..] = self.temporaries(lowerer.context.block, node, opener)?;
        let is_yielded = lowerer.context.outcome == Outcome::Yielded;
        if is_yielded {
            lowerer.context.outcome = Outcome::Recorded(place);
        }
        let expr = match (action, self.syntax.bond(inner, "otherwise")) {
            ("if", _) => self.conditional(lowerer, inner),
            ("try", Some((body, handler))) => Expr::Try {
                body: self.code(lowerer, Some(body), node),
                handler: self.code(lowerer, Some(handler), node),
            },
            (_, _)
                if action != "try"
                    && let Some((test, body)) = self.case(inner) =>
            {
                let exits = [lowerer.core.label(), lowerer.core.label()];
                let test = self.test(lowerer, test, node);
                lowerer.context.exits = Some(exits);
                let body = Expr::Labelled { label: exits[1], body: self.code(lowerer, body, node) };
                let body = lowerer.core.add(body, span);
                let repeated = match action {
                    "for" => self.for_each(lowerer, opener, others, test, body),
                    _ => Expr::While {
                        initial: lowerer.core.constant(Value::Nothing, span),
                        condition: test,
                        truth: holds,
                        body,
                    },
                };
                Expr::Labelled { label: exits[0], body: lowerer.core.add(repeated, span) }
            }
            _ => return Err(lowerer.meaningless(inner)),
        };
        if !is_yielded {
            return Ok(expr);
        }
        let value = lowerer.core.constant(Value::Nothing, span);
        let steps = [Expr::Assign { place, value }, expr, Expr::Load(place)];
        Ok(Expr::Sequence(steps.map(|step| lowerer.core.add(step, span)).into()))
    }

    /// The test and the code of a case. Either may be absent.
    fn case(&self, node: NodeId) -> Option<(Option<NodeId>, Option<NodeId>)> {
        let tested = |node| self.syntax.bond(node, "test").map(|(test, _)| test);
        match self.syntax.bond(node, "case") {
            Some((test, code)) => Some((tested(test).or_else(|| self.unmarked(test)), Some(code))),
            None => Some((Some(tested(node)?), None)),
        }
    }

    /// An absent test holds.
    fn test(&mut self, lowerer: Lowering, test: Option<NodeId>, whole: NodeId) -> ExprId {
        let outcome = std::mem::take(&mut lowerer.context.outcome);
        let test = match test {
            Some(test) => lowerer.later(test),
            None => lowerer.core.constant(true, self.syntax.span(whole)),
        };
        lowerer.context.outcome = outcome;
        test
    }

    fn code(&mut self, lowerer: Lowering, code: Option<NodeId>, whole: NodeId) -> ExprId {
        match code.and_then(|code| self.unmarked(code)) {
            Some(code) => lowerer.later(code),
            None => lowerer.core.constant(Value::Nothing, self.syntax.span(whole)),
        }
    }

    fn conditional(&mut self, lowerer: Lowering, cases: NodeId) -> Expr {
        let (mut lowered, mut rest) = (Vec::new(), Some(cases));
        while let Some(node) = rest {
            let (first, others) = self
                .syntax
                .bond(node, "otherwise")
                .map_or((node, None), |(first, others)| (first, Some(others)));
            let Some((test, code)) = self.case(first) else { break };
            lowered.push((self.test(lowerer, test, first), self.code(lowerer, code, first)));
            rest = others.and_then(|others| self.unmarked(others));
        }
        let otherwise = self.code(lowerer, rest, cases);
        Expr::Group(first_case(lowerer.core, lowered, holds, otherwise))
    }

    fn for_each(
        &mut self,
        lowerer: Lowering,
        opener: usize,
        [list, count, index]: [Place; 3],
        items: ExprId,
        body: ExprId,
    ) -> Expr {
        let (block, span) = (lowerer.context.block, lowerer.core.span(items));
        let [item_place, index_place] = loop_names(self.unit.program, opener).map(|name| {
            let (name, place) =
                name.map(|name| (name.clone(), self.destination(block, &name, false)))?;
            if let (Some(block), Place::Scoped { slot, .. }) = (block, place) {
                self.blocks[block].visible.insert(&name, slot);
            }
            Some(place)
        });
        let mut add = |expr| lowerer.core.add(expr, span);
        let kept = add(Expr::Assign { place: list, value: items });
        let tally = add(Expr::intrinsic(
            Operation::new(|_, _, values| Ok(adapters::tally(&values[0]))),
            vec![kept],
        ));
        let before_first = add(Expr::Constant(Value::Int(-1)));
        let start = vec![
            add(Expr::Assign { place: count, value: tally }),
            add(Expr::Assign { place: index, value: before_first }),
        ];

        let [plus, less] =
            [Dyadic::Add, Dyadic::Less].map(|own| add(Expr::Constant(scalar::dyad(own).into())));
        let (left, right) = (Some(add(Expr::Load(index))), add(Expr::Constant(Value::Int(1))));
        let next = add(Expr::Call { left, function: plus, right });
        let advance = add(Expr::Assign { place: index, value: next });
        let (left, right) = (Some(add(Expr::Load(index))), add(Expr::Load(count)));
        let remains = add(Expr::Call { left, function: less, right });

        let mut steps = Vec::new();
        if let Some(place) = item_place {
            let item = Operation::new(move |machine, frame, _| {
                let position = machine.inspect(frame, index, Value::as_integer).unwrap_or(0);
                Ok(machine.inspect(frame, list, |list| {
                    items::item(list, position as usize, &machine.profile)
                }))
            });
            let value = add(Expr::intrinsic(item.reading(list).reading(index), Vec::new()));
            steps.push(add(Expr::Assign { place, value }));
        }
        if let Some(place) = index_place {
            let value = add(Expr::Load(index));
            steps.push(add(Expr::Assign { place, value }));
        }
        steps.push(body);
        let (initial, condition) =
            (add(Expr::Sequence(start)), add(Expr::Sequence(vec![advance, remains])));
        Expr::While { initial, condition, truth: holds, body: add(Expr::Sequence(steps)) }
    }
}

/// The condition of a `guard` or a `choose`.
fn is_nonzero(value: &Value) -> Result<bool> {
    let number = value.as_number().ok_or_else(|| Error::domain("a condition must be a number"))?;
    Ok(!number.is_zero())
}

/// The test of a `case` holds unless its first element is zero.
fn holds(value: &Value) -> Result<bool> {
    let is_empty = value.as_array().is_some_and(|array| array.is_empty());
    Ok(is_empty || arithmetic::element(value, 0).as_number().is_none_or(|first| !first.is_zero()))
}
