//! The SAT solver, under our budget.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, lbool};

use crate::budget::{Budget, Result, Undecided};

pub(super) use batsat::Lit as Literal;

struct Limits<'a> {
    budget: &'a Budget,
    conflicts_left: u64,
    stop: bool,
    /// The conflicts since the solver was told to stop.
    overrun: u32,
}

/// `batsat` looks at the flag only after a propagation that ends in no conflict, and a long deadline
/// can give it seconds of conflicts in a row. Unwinding with this is the one way out.
struct Interrupt;

impl Callbacks for Limits<'_> {
    fn on_new_clause(&mut self, _: &[Literal], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.overrun += u32::from(self.stop);
            if self.overrun > 20 && cfg!(panic = "unwind") {
                resume_unwind(Box::new(Interrupt));
            }
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
            self.stop = self.conflicts_left == 0 || self.budget.check().is_err();
        }
    }

    fn stop(&self) -> bool {
        self.stop
    }
}

pub(super) struct Solver<'a> {
    inner: batsat::Solver<Limits<'a>>,
    budget: &'a Budget,
    clause: Vec<Literal>,
    /// It was interrupted, and is in no state to go on.
    is_broken: bool,
}

impl<'a> Solver<'a> {
    pub(super) fn new(budget: &'a Budget, conflicts: u64) -> Solver<'a> {
        let limits = Limits { budget, conflicts_left: conflicts, stop: false, overrun: 0 };
        Solver {
            inner: batsat::Solver::new(SolverOpts::default(), limits),
            budget,
            clause: Vec::new(),
            is_broken: false,
        }
    }

    pub(super) fn fresh(&mut self) -> Literal {
        Literal::new(self.inner.new_var_default(), true)
    }

    /// A literal that the solver makes true only where it must.
    pub(super) fn reluctant(&mut self) -> Literal {
        Literal::new(self.inner.new_var(lbool::FALSE, true), true)
    }

    pub(super) fn allow_conflicts(&mut self, conflicts: u64) {
        let limits = self.inner.cb_mut();
        (limits.conflicts_left, limits.stop, limits.overrun) = (conflicts, false, 0);
    }

    pub(super) fn add(&mut self, clause: &[Literal]) {
        if self.is_broken {
            return;
        }
        self.clause.clear();
        self.clause.extend(clause);
        self.inner.add_clause_reuse(&mut self.clause);
    }

    pub(super) fn solve(&mut self, assumptions: &[Literal]) -> Result<bool> {
        self.budget.check()?;
        let solve = AssertUnwindSafe(|| self.inner.solve_limited(assumptions));
        let outcome = match (!self.is_broken).then(|| catch_unwind(solve)) {
            Some(Ok(outcome)) => outcome,
            Some(Err(panic)) if !panic.is::<Interrupt>() => resume_unwind(panic),
            _ => {
                self.is_broken = true;
                lbool::UNDEF
            }
        };
        if outcome == lbool::UNDEF {
            self.budget.check()?;
            return Err(Undecided::TooLarge);
        }
        Ok(outcome == lbool::TRUE)
    }

    /// Whether an assumption had a part in the latest "no".
    pub(super) fn is_to_blame(&self, assumption: Literal) -> bool {
        self.inner.unsat_core_contains_var(assumption.var())
    }

    pub(super) fn holds(&self, literal: Literal) -> bool {
        self.inner.value_lit(literal) == lbool::TRUE
    }
}
