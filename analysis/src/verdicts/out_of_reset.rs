//! Example runs for an assertion with `disable iff`. One that passed by a reset would teach nothing.

use ltl_logic::{Atom, Formula, Lasso, Letter};

use crate::document::Property;
use crate::verdicts::Context;
use crate::verdicts::examples::{Search, step_of};
use crate::verdicts::lower::{Atoms, Lowered, Lowering};

/// A passing and a failing run over the atoms of `Lowered::of`, with the reset never on, and
/// the atoms that only the reset has. `None` if there is no reset, or the runs cannot avoid it.
pub(super) fn contrast(
    property: Property,
    context: &Context,
) -> Option<([Option<Lasso>; 2], Vec<Atom>)> {
    let (bare, reset) = parts(property)?;
    let (prover, atoms) = (context.prover(&bare.alphabet), bare.formula.atoms());
    let quiet = |letter: &Letter| {
        let step = Formula::all([step_of(letter, &atoms), reset.negated()]);
        let model = prover.model(&step).ok()??;
        model.prefix.into_iter().chain(model.cycle).next()
    };
    let all_quiet = |letters: &[Letter]| letters.iter().map(quiet).collect::<Option<_>>();
    let run = |found: Option<Lasso>| match found {
        Some(it) => {
            Some(Some(Lasso { prefix: all_quiet(&it.prefix)?, cycle: all_quiet(&it.cycle)? }))
        }
        None => Some(None),
    };
    let [passing, failing] = Search { alphabet: &bare.alphabet, context }.contrast(&bare.formula);
    let idle = reset.atoms().into_iter().filter(|it| !atoms.contains(it)).collect();
    Some(([run(passing)?, run(failing)?], idle))
}

/// The formula with no reset, and the reset.
fn parts(property: Property<'_>) -> Option<(Lowered<'_>, Formula)> {
    let facts = property.caveats().assertion.as_ref()?;
    let (bare, (reset, _)) = facts.bare.as_ref().zip(facts.reset.as_ref())?;
    let mut lowering = Lowering::new(property, Atoms::default());
    // The whole comes first, so that the atoms are numbered as they are everywhere else.
    lowering.whole(property).ok()?;
    let (bare, reset) = (lowering.lower(bare).ok()?, lowering.lower(reset).ok()?);
    Some((lowering.finish(bare), reset))
}
