//! From a property to the formula that the logic sees, and the logic's answers back in its names.

pub(crate) mod comparison;
pub(crate) mod english;
pub(crate) mod evaluation;
pub(crate) mod examples;
pub(crate) mod lower;
mod out_of_reset;
pub(crate) mod print;
pub(crate) mod systems;
pub(crate) mod trace;
pub(crate) mod triviality;
pub(crate) mod word;
pub(crate) mod written;

use ltl_grammar::host::Role;
use ltl_grammar::{Dialect, Printer};
use ltl_logic::{Alphabet, Budget, Cache, Prover, Verdict};

use self::lower::Lowered;
use self::print::print;
use crate::base::finding::Finding;
use crate::document::Property;

/// What solving needs besides the question.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub budget: &'a Budget,
    pub cache: &'a Cache,
}

impl<'a> Context<'a> {
    pub(crate) fn prover(&self, alphabet: &'a Alphabet) -> Prover<'a> {
        Prover::new(alphabet, self.budget).with_cache(self.cache)
    }
}

pub(crate) fn classify(property: Property, context: &Context) -> Result<Verdict, Finding> {
    let lowered = Lowered::of(property)?;
    Ok(context.prover(&lowered.alphabet).classify(&lowered.formula))
}

pub(crate) fn formula_text(property: Property) -> Option<String> {
    if property.role() != Role::Specification {
        return Some(property.text()[property.expr().span.range()].to_owned());
    }
    let lowered = Lowered::of(property).ok()?;
    print(&Printer::new(Dialect::Ltl), &lowered.formula, &lowered.atoms)
}

pub(crate) fn atoms(property: Property) -> Vec<String> {
    Lowered::of(property).map_or(Vec::new(), |lowered| lowered.atoms.names())
}
