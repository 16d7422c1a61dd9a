//! A property as the conjunction of a safety formula and a liveness formula (Alpern and Schneider).

use super::edits::{cuts, toggle_all};
use super::judge::Judge;
use super::normal_forms::{distribute, negation_normal_form};
use super::target::{Hidden, Target};
use super::{HUGE, Rewriter, SEARCH_STEPS, tidy};
use crate::budget::{Fuel, Result, Undecided, attempt};
use crate::syntax::build::{self, Side, replace};
use crate::syntax::sites::sites;
use crate::{Binary, Class, Formula, Prover, Unary};

impl Prover<'_> {
    /// A formula written as safety and a liveness formula, whose conjunction is proved equivalent to
    /// `formula`. `None` if the search finds no formula for the safety part.
    pub fn split(&self, formula: &Formula, target: &Target) -> Result<Option<(Formula, Formula)>> {
        let truth = Formula::constant(true);
        if self.is_liveness(formula)? {
            return Ok(Some((truth, formula.clone())));
        }
        let verdict = self.classify(formula);
        if verdict.at_most.is_within(Class::Safety) {
            let lowest =
                self.cheaper_form(formula, &verdict, target).unwrap_or_else(|| formula.clone());
            return Ok(lowest
                .syntactic_class()
                .is_within(Class::Safety)
                .then_some((lowest, truth)));
        }
        let (hidden, visible) = Hidden::hide(formula, target);
        if visible.size() > HUGE {
            return Err(Undecided::TooLarge);
        }
        let (rewriter, target) =
            (Rewriter { prover: self, hidden: &hidden }, &target.for_any_shape());
        let Some(safety) = rewriter.safety_part(&visible, target)? else { return Ok(None) };
        let liveness = rewriter.liveness_part(&visible, &safety, target)?;
        let own = tidy::parts(&visible);
        let [Some(safety), Some(liveness)] = [safety, liveness]
            .map(|part| target.spell_out(&part, &own).map(|part| hidden.reveal(&part)))
        else {
            return Ok(None);
        };
        let both = Formula::all([safety.clone(), liveness.clone()]);
        Ok((self.difference(formula, &both)?.is_none() && self.is_liveness(&liveness)?)
            .then_some((safety, liveness)))
    }
}

impl Rewriter<'_, '_> {
    /// Weakening every eventuality gives a safety formula that the property implies. It is the
    /// safety part unless it allows a prefix after which some eventuality has become impossible.
    fn safety_part(&self, formula: &Formula, target: &Target) -> Result<Option<Formula>> {
        let fuel = || Fuel::new(self.prover.budget, 5_000);
        let simplified = || {
            let (mut simpler, mut judge) = (
                formula.clone(),
                Judge::new(self.prover, formula, self.hidden, target, SEARCH_STEPS / 16),
            );
            attempt(tidy::simplify(&mut judge, &tidy::parts(formula), &mut simpler))
                .map(|_| simpler)
        };
        let forms: [&dyn Fn() -> Result<Formula>; 4] = [
            &|| Ok(formula.clone()),
            &|| negation_normal_form(formula, &fuel()),
            &|| negation_normal_form(&simplified()?, &fuel()),
            &|| distribute(&simplified()?, Class::Safety, &fuel()),
        ];
        let meaning = self.hidden.reveal(formula);
        for form in forms {
            let Some(form) = attempt(form())? else { continue };
            let mut weakened = toggle_all(&form, Class::Safety);
            if weakened.syntactic_class().is_within(Class::Safety)
                && self.prover.is_relative_liveness(&meaning, &self.hidden.reveal(&weakened))?
            {
                let mut judge =
                    Judge::new(self.prover, &weakened, self.hidden, target, SEARCH_STEPS / 16);
                let own = tidy::parts(formula);
                attempt(super::edits::shrink(&mut judge, &mut weakened, Class::Safety, &|site| {
                    !own.contains(&site.formula)
                }))?;
                return Ok(Some(weakened));
            }
        }
        Ok(None)
    }

    /// `safety -> formula` always serves. It reads better to cut from the formula all that the
    /// safety part already says, where what remains is live.
    fn liveness_part(
        &self,
        formula: &Formula,
        safety: &Formula,
        target: &Target,
    ) -> Result<Formula> {
        let mut judge = Judge::new(self.prover, formula, self.hidden, target, SEARCH_STEPS / 8);
        let is_live = |part: &Formula| self.prover.is_liveness(&self.hidden.reveal(part));
        let mut rest = formula.clone();
        attempt(cut_given(&mut judge, safety, &mut rest, &|_| Ok(true)))?;
        if !is_live(&rest)? {
            rest = build::binary(Binary::Implies, safety, &rest);
            attempt(cut_given(&mut judge, safety, &mut rest, &is_live))?;
        }
        Ok(rest)
    }
}

/// Makes `rest` smaller while `safety & rest` keeps the judge's meaning and `allowed` agrees.
fn cut_given(
    judge: &mut Judge,
    safety: &Formula,
    rest: &mut Formula,
    allowed: &dyn Fn(&Formula) -> Result<bool>,
) -> Result<()> {
    'again: loop {
        let whole = Formula::binary(Binary::And, safety.clone(), rest.clone());
        for site in sites(rest, Class::Reactivity) {
            // Given `a W b`, all that `a U b` adds is `F b`.
            let goals = Side::BOTH.into_iter().filter_map(|side| {
                let goal = side.operands(Binary::Until, &site.formula).map(|(_, goal)| goal);
                Some(side.unary(
                    Unary::Eventually,
                    goal.or(
                        side.operands(Binary::StrongRelease, &site.formula).map(|(goal, _)| goal),
                    )?,
                ))
            });
            let mut candidates: Vec<Formula> =
                cuts(&site.formula).into_iter().chain(goals).collect();
            candidates.sort_by_key(Formula::size);
            judge.fuel.burn(40 * candidates.len())?;
            let mut context = judge.samples.context(&whole, &[&[1], site.path.as_slice()].concat());
            for candidate in candidates {
                let smaller = replace(rest, &site.path, &candidate);
                if smaller.size() < rest.size()
                    && context.fits(&judge.samples.row(&candidate), false)
                    && judge.accepts(&Formula::all([safety.clone(), smaller.clone()]))?
                    && allowed(&smaller)?
                {
                    *rest = smaller;
                    continue 'again;
                }
            }
        }
        return Ok(());
    }
}
