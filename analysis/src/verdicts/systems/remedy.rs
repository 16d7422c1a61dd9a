//! Looks for an assumption of fairness under which a property holds.

use ltl_grammar::{Dialect, Printer};
use ltl_logic::system::{Run, Step};
use ltl_logic::{Atom, Binary, Formula, Unary, Undecided};

use super::Question;
use crate::verdicts::Context;
use crate::verdicts::print::print;

/// How many conditions are tried against one unfair run.
const MOST_CANDIDATES: usize = 48;
const MOST_RIVALS: usize = 4;
const MOST_CONDITIONS: usize = 8;

/// It is proved that the property holds under it, and that the system can always go on to meet it.
pub(crate) struct Remedy {
    pub(crate) formula: Formula,
    pub(crate) text: String,
}

impl Question<'_> {
    /// `run` violates the property. `None` if no such assumption is found in time.
    pub(crate) fn remedy(&self, run: &Run, context: &Context) -> Option<Remedy> {
        let formula = Formula::all(self.conditions(run.clone(), context).ok()??);
        let text = print(&Printer::new(Dialect::Ltl), &formula, &self.model.atoms)?;
        Some(Remedy { formula, text })
    }

    /// Rules out one unfair run after another, and then drops what the later conditions made needless.
    fn conditions(
        &self,
        mut run: Run,
        context: &Context,
    ) -> Result<Option<Vec<Formula>>, Undecided> {
        let mut chosen: Vec<Formula> = Vec::new();
        while chosen.len() < MOST_CONDITIONS {
            let mut partial = None;
            for candidate in self.candidates(&run) {
                let tried = [&chosen[..], &[candidate]].concat();
                let left = self.violation_under(&tried, context)?;
                if (left.is_some() && partial.is_some()) || !self.can_be_met(&tried, context)? {
                    continue;
                }
                match left {
                    None => return self.pruned(tried, context).map(Some),
                    Some(left) => partial = Some((tried, left)),
                }
            }
            let Some(next) = partial else { break };
            (chosen, run) = next;
        }
        Ok(None)
    }

    fn pruned(&self, mut all: Vec<Formula>, context: &Context) -> Result<Vec<Formula>, Undecided> {
        for index in (0..all.len() - 1).rev() {
            let fewer = [&all[..index], &all[index + 1..]].concat();
            if self.violation_under(&fewer, context)?.is_none() {
                all = fewer;
            }
        }
        Ok(all)
    }

    fn violation_under(
        &self,
        more: &[Formula],
        context: &Context,
    ) -> Result<Option<Run>, Undecided> {
        let assumed = Formula::all([&self.assumptions].into_iter().chain(more).cloned());
        Ok(self.prover(context).check(&self.model.system, &assumed, &self.property)?.counterexample)
    }

    /// An assumption that the system cannot always meet would hide some of its behaviour.
    fn can_be_met(&self, more: &[Formula], context: &Context) -> Result<bool, Undecided> {
        let (system, more) = (&self.model.system, Formula::all(more.iter().cloned()));
        Ok(self.prover(context).doomed_prefix(system, &self.assumptions, &more)?.is_none())
    }

    /// Conditions that the run breaks: what keeps happening in its loop must give way to something
    /// that never happens there. The choices that the loop passes over come first.
    fn candidates(&self, run: &Run) -> Vec<Formula> {
        let transitions = &self.model.system.transitions;
        let is_offered = |atom: Atom, step: &Step| {
            let source = transitions[step.transition].source;
            transitions.iter().any(|it| it.source == source && it.label.atoms().contains(&atom))
        };
        let steps_with = |atom: Atom| run.cycle.iter().filter(move |step| step.letter.holds(atom));
        let often = |it| Formula::unary(Unary::Always, Formula::unary(Unary::Eventually, it));
        let mut atoms = self.model.vocabulary.clone();
        atoms.sort_by_cached_key(|&atom| !run.cycle.iter().any(|step| is_offered(atom, step)));
        let conditions = atoms.iter().flat_map(|&atom| {
            let goal = match steps_with(atom).count() {
                0 => often(Formula::atom(atom)),
                all if all == run.cycle.len() => often(Formula::atom(atom).negated()),
                _ => return Vec::new(),
            };
            let mut rivals = atoms.clone();
            rivals.retain(|&rival| rival != atom && steps_with(rival).next().is_some());
            rivals
                .sort_by_cached_key(|&rival| !steps_with(rival).any(|step| is_offered(atom, step)));
            let yields = |&rival| {
                Formula::binary(Binary::Implies, often(Formula::atom(rival)), goal.clone())
            };
            rivals.iter().take(MOST_RIVALS).map(yields).chain([goal.clone()]).collect()
        });
        conditions.take(MOST_CANDIDATES).collect()
    }
}
