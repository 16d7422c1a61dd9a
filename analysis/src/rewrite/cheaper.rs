//! The cheaper form of a property, as text.

use ltl_logic::{Binary, Formula, Kind, Target, Verdict};
use rustc_hash::FxHashSet;

use super::{Rewritten, big_operators};
use crate::base::finding::{Applicability, Fix};
use crate::base::wording::short_code;
use crate::verdicts::lower::Lowered;
use crate::verdicts::print::MAX_PRINTED_SYMBOLS;
use crate::verdicts::written::Written;
use crate::verdicts::{self, Context};

/// A proved form that is written in a lower class than the property is.
pub(crate) fn cheaper_form(
    written: &Written,
    verdict: &Verdict,
    context: &Context,
) -> Option<Rewritten> {
    if verdict.at_most == verdict.syntactic || written.property.language().is_translated {
        return None;
    }
    let (goal, target) = written.goal();
    let prover = context.prover(&written.alphabet);
    let is_as_classified = !written.atoms.has_placeholder() && *goal == written.formula;
    let own = (!is_as_classified).then(|| prover.classify(goal));
    let is_lower = |rewritten: &Rewritten| {
        rewritten.class != verdict.syntactic && rewritten.class.is_within(verdict.syntactic)
    };
    let search = |target: &Target| {
        let form = prover.cheaper_form(goal, own.as_ref().unwrap_or(verdict), target)?;
        let rewritten = edit(written, &without_weak_until(written, form), context)?;
        (is_lower(&rewritten) && !written.raises_a_use(&rewritten.fix)).then_some(rewritten)
    };
    let found =
        search(&target).or_else(|| big_operators::rewrite(written, context).filter(is_lower));
    // A `let` or a bounded operator can be written out at this use. A host's macros cannot.
    let can_write_out = written.property.document().native().is_some()
        && written.abbreviations().next().is_some()
        && !written.uses_costly_definition(context);
    if found.is_some() || !can_write_out {
        return found;
    }
    let mut rewritten = search(&written.operators())?;
    rewritten.fix.applicability = Applicability::Offered;
    Some(rewritten)
}

/// SPIN unfolds `a W b` to `[]a || (a U b)`, the very form that the fix removes. So the author's own
/// uses become `b V (a || b)` too, outside macros and where that keeps the class. Each doubles
/// its `b`, so a nest of them stays as it is.
fn without_weak_until(written: &Written, form: Formula) -> Formula {
    fn release(formula: &Formula, macros: &FxHashSet<&Formula>) -> Formula {
        if macros.contains(formula) {
            return formula.clone();
        }
        let formula = formula.map_operands(|operand| release(operand, macros));
        let Kind::Binary(Binary::WeakUntil, a, b) = formula.kind() else { return formula };
        Formula::binary(Binary::Release, b.clone(), Formula::any([a.clone(), b.clone()]))
    }
    if !written.property.language().unfolds_weak_until || form.size() > MAX_PRINTED_SYMBOLS {
        return form;
    }
    let released = release(&form, &written.abbreviations().map(|part| &part.formula).collect());
    let is_readable = released.size() <= 2 * form.size() + 10;
    if is_readable && released.syntactic_class() == form.syntactic_class() {
        released
    } else {
        form
    }
}

fn edit(written: &Written, goal: &Formula, context: &Context) -> Option<Rewritten> {
    let body = written.body_of(goal)?;
    if !written.relies_on_always() && !written.can_stand_in(body, context) {
        return None;
    }
    let title = |text: &str| match short_code(text) {
        Some(code) => format!("Rewrite as {code}"),
        None => "Rewrite in the cheaper form".to_owned(),
    };
    written.rewritten(body, title, context)
}

impl Written<'_> {
    /// A `let`'s parameters are judged as conditions, but an argument may be in any class, and then
    /// the new form can be the higher one.
    fn raises_a_use(&self, fix: &Fix) -> bool {
        if self.property.parameters().is_empty() {
            return false;
        }
        let (before, fix) = (self.property.document(), fix.clone().shifted(self.property.offset()));
        let after = before.edited(&fix.edits);
        let class =
            |property| Lowered::of(property).ok().map(|lowered| lowered.formula.syntactic_class());
        let mut changed =
            before.properties().zip(after.properties()).filter(|(old, new)| old.key() != new.key());
        changed.any(|(old, new)| {
            class(old).is_some_and(|old| !class(new).is_some_and(|new| new.is_within(old)))
        })
    }

    /// Whether it uses a `let` that is itself written too high, and so has the finding.
    pub(crate) fn uses_costly_definition(&self, context: &Context) -> bool {
        let document = self.property.document();
        let references =
            self.property.expr().descendants().filter_map(ltl_grammar::native::Reference::of);
        let mut definitions = references
            .filter_map(|used| document.property_at(document.definition(used.name)?.offset));
        definitions.any(|definition| {
            verdicts::classify(definition, context)
                .is_ok_and(|verdict| verdict.at_most != verdict.syntactic)
        })
    }
}
