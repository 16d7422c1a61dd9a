//! Looks for an assumption of fairness under which a property holds.

use ltl_grammar::{Dialect, Printer};
use ltl_logic::system::Run;
use ltl_logic::{Binary, Formula, Unary, Undecided};

use super::Question;
use crate::verdicts::Context;
use crate::verdicts::print::print;

/// How many conditions are tried against one unfair run.
const MOST_CANDIDATES: usize = 48;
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
        let (model, cycle) = (&self.model, run.lasso().cycle);
        let transitions = &model.system.transitions;
        let states: Vec<usize> =
            run.cycle.iter().map(|it| transitions[it.transition].source).collect();
        let exits = transitions.iter().filter(|transition| states.contains(&transition.source));
        let offered: Vec<_> = exits.flat_map(|transition| transition.label.atoms()).collect();
        let mut atoms = model.vocabulary.clone();
        atoms.sort_by_key(|atom| !offered.contains(atom));
        let turns = |atom| cycle.iter().filter(|letter| letter.holds(atom)).count();
        let often =
            |it: Formula| Formula::unary(Unary::Always, Formula::unary(Unary::Eventually, it));
        let missed = atoms.iter().filter(|&&atom| turns(atom) == 0).map(|&it| Formula::atom(it));
        let constant = atoms.iter().filter(|&&atom| turns(atom) == cycle.len());
        let goals = missed.chain(constant.map(|&atom| Formula::atom(atom).negated())).map(often);
        // What the loop chooses says more about its unfairness than what it cannot avoid.
        let mut recurring: Vec<_> = atoms.iter().copied().filter(|&atom| turns(atom) > 0).collect();
        recurring.sort_by_key(|&atom| !self.is_chosen_over_others(run, atom));
        let conditions = goals.flat_map(|goal| {
            let is_own = |atom: &&ltl_logic::Atom| goal.atoms().contains(atom);
            let premises = recurring.iter().filter(|atom| !is_own(atom));
            let strong = premises.map(|&atom| {
                Formula::binary(Binary::Implies, often(Formula::atom(atom)), goal.clone())
            });
            strong.take(4).chain([goal.clone()]).collect::<Vec<_>>()
        });
        conditions.take(MOST_CANDIDATES).collect()
    }

    /// Whether the loop makes `atom` true in a state that has another way out.
    fn is_chosen_over_others(&self, run: &Run, atom: ltl_logic::Atom) -> bool {
        let transitions = &self.model.system.transitions;
        run.cycle.iter().filter(|step| step.letter.holds(atom)).any(|step| {
            let source = transitions[step.transition].source;
            transitions.iter().filter(|other| other.source == source).nth(1).is_some()
        })
    }
}
