//! Binary decision diagrams that share their nodes, count their steps and bound their memory.
//!
//! A variable is known by its level, and levels need not be consecutive. An even level is a value
//! at the present step, and the odd one after it is the same value at the next step.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use super::table::{Edge, FALSE, Level, TRUE, Table};
use crate::budget::{Budget, Result};

/// A Boolean function. Its nodes are kept for as long as a clone of it lives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Bdd(Rc<Cell<Edge>>);

impl Bdd {
    pub(super) fn is_true(&self) -> bool {
        self.0.get() == TRUE
    }

    pub(super) fn is_false(&self) -> bool {
        self.0.get() == FALSE
    }
}

pub(super) struct Diagrams<'a> {
    table: RefCell<Table<'a>>,
    /// Every function that was handed out. Those with no other owner are dropped now and then.
    handles: RefCell<Vec<Bdd>>,
    handles_to_sweep_at: Cell<usize>,
}

impl<'a> Diagrams<'a> {
    pub(super) fn new(budget: &'a Budget) -> Diagrams<'a> {
        Diagrams {
            table: RefCell::new(Table::new(budget)),
            handles: RefCell::default(),
            handles_to_sweep_at: Cell::new(1024),
        }
    }

    /// The steps that all operations have taken so far.
    pub(super) fn spent(&self) -> u64 {
        self.table.borrow().spent
    }

    pub(super) fn steps_left(&self) -> u64 {
        let table = self.table.borrow();
        table.limit.saturating_sub(table.spent)
    }

    /// An error if the steps have run out.
    pub(super) fn check(&self) -> Result<()> {
        self.table.borrow_mut().burn(1)
    }

    /// Runs a task that fails after `steps`, or sooner if the task around it has fewer left.
    pub(super) fn within<T>(&self, steps: u64, task: impl FnOnce() -> Result<T>) -> Result<T> {
        let (outer, inner) = (self.table.borrow().limit, self.spent().saturating_add(steps));
        self.table.borrow_mut().limit_to(outer.min(inner));
        let result = task();
        self.table.borrow_mut().limit_to(outer);
        result
    }

    fn handle(&self, edge: Edge) -> Bdd {
        if self.handles.borrow().len() > self.handles_to_sweep_at.get() {
            self.sweep_handles();
        }
        let handle = Bdd(Rc::new(Cell::new(edge)));
        self.handles.borrow_mut().push(handle.clone());
        handle
    }

    fn sweep_handles(&self) {
        let mut handles = self.handles.borrow_mut();
        handles.retain(|handle| Rc::strong_count(&handle.0) > 1);
        self.handles_to_sweep_at.set(2 * handles.len() + 1024);
    }

    /// Nodes move only here, between operations, so `operation` may hold plain edges.
    fn apply(&self, operation: impl FnOnce(&mut Table) -> Result<Edge>) -> Result<Bdd> {
        let mut table = self.table.borrow_mut();
        if table.wants_collection() {
            self.sweep_handles();
            table.collect(self.handles.borrow().iter().map(|handle| &*handle.0));
        }
        table.burn(2)?;
        Ok(self.handle(operation(&mut table)?))
    }

    pub(super) fn constant(&self, value: bool) -> Bdd {
        self.handle(if value { TRUE } else { FALSE })
    }

    pub(super) fn variable(&self, level: Level) -> Result<Bdd> {
        self.apply(|table| table.node(level, FALSE, TRUE))
    }

    /// The conjunction of literals, which come in the order of their levels.
    pub(super) fn cube(
        &self,
        literals: impl DoubleEndedIterator<Item = (Level, bool)>,
    ) -> Result<Bdd> {
        self.apply(|table| {
            literals.rev().try_fold(TRUE, |rest, (level, value)| {
                table.burn(1)?;
                if value { table.node(level, FALSE, rest) } else { table.node(level, rest, FALSE) }
            })
        })
    }

    pub(super) fn not(&self, a: &Bdd) -> Bdd {
        self.handle(a.0.get() ^ 1)
    }

    pub(super) fn and(&self, a: &Bdd, b: &Bdd) -> Result<Bdd> {
        self.apply(|table| table.and(a.0.get(), b.0.get()))
    }

    pub(super) fn and_not(&self, a: &Bdd, b: &Bdd) -> Result<Bdd> {
        self.apply(|table| table.and(a.0.get(), b.0.get() ^ 1))
    }

    pub(super) fn or(&self, a: &Bdd, b: &Bdd) -> Result<Bdd> {
        self.apply(|table| table.or(a.0.get(), b.0.get()))
    }

    pub(super) fn implies(&self, a: &Bdd, b: &Bdd) -> Result<Bdd> {
        self.apply(|table| table.or(a.0.get() ^ 1, b.0.get()))
    }

    pub(super) fn iff(&self, a: &Bdd, b: &Bdd) -> Result<Bdd> {
        self.and(&self.implies(a, b)?, &self.implies(b, a)?)
    }

    /// Whether the two can hold together.
    pub(super) fn meet(&self, a: &Bdd, b: &Bdd) -> Result<bool> {
        let found = self.apply(|table| table.meet(a.0.get(), b.0.get()))?;
        Ok(found.is_true())
    }

    /// The conjunction, with the variables of a cube of positive literals quantified away.
    pub(super) fn and_exists(&self, a: &Bdd, b: &Bdd, variables: &Bdd) -> Result<Bdd> {
        self.apply(|table| table.and_exists(a.0.get(), b.0.get(), variables.0.get()))
    }

    /// Says of the next step what `a` says of the present one. It must not mention the next.
    pub(super) fn primed(&self, a: &Bdd) -> Result<Bdd> {
        self.apply(|table| table.swap_steps(a.0.get()))
    }

    /// The reverse of [`Diagrams::primed`].
    pub(super) fn unprimed(&self, a: &Bdd) -> Result<Bdd> {
        self.primed(a)
    }

    /// The number of its nodes.
    pub(super) fn size(&self, a: &Bdd) -> Result<usize> {
        let mut size = 0;
        self.table.borrow_mut().visit(a.0.get(), |_| size += 1)?;
        Ok(size)
    }

    /// The levels that it depends on.
    pub(super) fn support(&self, a: &Bdd) -> Result<BTreeSet<Level>> {
        let mut levels = rustc_hash::FxHashSet::default();
        self.table.borrow_mut().visit(a.0.get(), |level| {
            levels.insert(level);
        })?;
        Ok(levels.into_iter().collect())
    }

    /// The true variables, in order, of an assignment that satisfies a function other than false.
    pub(super) fn pick(&self, a: &Bdd) -> Vec<Level> {
        assert!(!a.is_false(), "there is something to pick");
        self.table.borrow().pick(a.0.get())
    }
}
