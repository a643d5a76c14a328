//! The SAT solver, with a limit on its work.

use std::cell::Cell;
use std::rc::Rc;

use batsat::{Callbacks, ClauseKind, SolverInterface, lbool};

pub(super) use batsat::Lit as Literal;

/// How many more steps may be taken. It counts steps and not seconds, so that an answer does not
/// depend on the machine. Its clones share one count.
#[derive(Clone, Default)]
pub(super) struct Budget(Rc<Cell<u64>>);

/// The budget ran out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exhausted;

impl Budget {
    pub(super) fn refill(&self, steps: u64) {
        self.0.set(steps);
    }

    pub(super) fn spend(&self, steps: usize) -> Result<(), Exhausted> {
        self.0.set(self.0.get().saturating_sub(steps as u64));
        if self.0.get() == 0 { Err(Exhausted) } else { Ok(()) }
    }
}

impl Callbacks for Budget {
    fn on_new_clause(&mut self, _: &[Literal], kind: ClauseKind) {
        /// A conflict takes about as long as this many decisions.
        const CONFLICT: usize = 100;
        _ = self.spend(if matches!(kind, ClauseKind::Learnt) { CONFLICT } else { 1 });
    }

    fn stop(&self) -> bool {
        self.spend(1).is_err()
    }
}

pub(super) struct Solver {
    inner: batsat::Solver<Budget>,
    budget: Budget,
    pub truth: Literal,
}

impl Solver {
    pub(super) fn new(budget: &Budget) -> Solver {
        let mut inner = batsat::Solver::new(Default::default(), budget.clone());
        let truth = Literal::new(inner.new_var_default(), true);
        inner.add_clause_reuse(&mut vec![truth]);
        Solver { inner, budget: budget.clone(), truth }
    }

    /// A new variable, which the solver first tries to make false.
    pub(super) fn variable(&mut self) -> Literal {
        Literal::new(self.inner.new_var_default(), true)
    }

    /// Requires one of these to hold.
    pub(super) fn require(&mut self, clause: impl Into<Vec<Literal>>) {
        self.inner.add_clause_reuse(&mut clause.into());
    }

    /// Finds a model of the assumptions, or else gives some of them that have none.
    pub(super) fn solve(
        &mut self,
        assumptions: &[Literal],
    ) -> Result<Option<Vec<Literal>>, Exhausted> {
        self.budget.spend(self.inner.num_vars() as usize / 8 + 1)?;
        match self.inner.solve_limited(assumptions) {
            answer if answer == lbool::TRUE => Ok(None),
            answer if answer == lbool::FALSE => {
                Ok(Some(self.inner.unsat_core().iter().map(|&literal| !literal).collect()))
            }
            _ => Err(Exhausted),
        }
    }

    /// Whether a literal holds in the last model.
    pub(super) fn holds(&self, literal: Literal) -> bool {
        self.inner.value_lit(literal) == lbool::TRUE
    }

    /// For each count from 1, a literal that holds if so many of these do.
    pub(super) fn count(&mut self, literals: &[Literal]) -> Vec<Literal> {
        if literals.len() < 2 {
            return literals.to_vec();
        }
        let (first, second) = literals.split_at(literals.len() / 2);
        let [first, second] =
            [first, second].map(|half| [vec![self.truth], self.count(half)].concat());
        let totals: Vec<Literal> = literals.iter().map(|_| self.variable()).collect();
        for (some, &one) in first.iter().enumerate() {
            for (more, &other) in second.iter().enumerate().filter(|&(more, _)| some + more > 0) {
                self.require([!one, !other, totals[some + more - 1]]);
            }
        }
        totals
    }
}
