//! Properties of finite transition systems: checks, relative liveness, certificates and views.

mod certificate;
mod check;
mod explicit;
mod fairness;
mod labelled;
mod projection;
mod relative;
mod symbolic;
#[cfg(test)]
mod tests;
mod translation;
mod verifier;
mod view;

pub use certificate::Certificate;
pub use check::{Algorithm, Outcome};
pub use verifier::Flaw;
pub use view::View;

use crate::{Formula, Lasso, Letter};

/// A finite system with labelled transitions. Its behaviours are the words of its infinite runs that
/// meet the acceptance condition, so a run into a dead end is none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct System {
    /// The states are the numbers below this.
    pub states: usize,
    pub initial: Vec<usize>,
    pub transitions: Vec<Transition>,
    /// At most [`System::MOST_PAIRS`]. With none, every infinite run counts.
    pub acceptance: Vec<StreettPair>,
}

impl System {
    pub const MOST_PAIRS: usize = 32;

    /// For each state, the indices of the transitions that leave it.
    fn outgoing(&self) -> Vec<Vec<usize>> {
        let mut outgoing = vec![Vec::new(); self.states];
        for (index, transition) in self.transitions.iter().enumerate() {
            outgoing[transition.source].push(index);
        }
        outgoing
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub source: usize,
    pub target: usize,
    /// A formula without temporal operators.
    pub label: Formula,
    /// A bit for each acceptance set that it is in.
    pub marks: u64,
}

/// A run that meets a mark of `trigger` again and again must do so with a mark of `response`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StreettPair {
    /// `None` stands for every transition.
    pub trigger: Option<u64>,
    pub response: u64,
}

/// A transition taken, and the letter that it read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub transition: usize,
    pub letter: Letter,
}

/// An infinite run: the prefix, then the cycle for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub prefix: Vec<Step>,
    pub cycle: Vec<Step>,
}

impl Run {
    pub fn lasso(&self) -> Lasso {
        let letters = |steps: &[Step]| steps.iter().map(|step| step.letter.clone()).collect();
        Lasso { prefix: letters(&self.prefix), cycle: letters(&self.cycle) }
    }
}

/// A short start of a run after which a property can no longer hold, and a run that begins with it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DoomedPrefix {
    pub prefix: Vec<Step>,
    pub run: Run,
}

/// The first name of [`DoomedPrefix`].
pub use DoomedPrefix as Doom;
