//! How the meanings of two properties relate.

use std::collections::BTreeMap;

use ltl_grammar::host::Values;
use ltl_logic::{Atom, Difference, Undecided};
use serde::Serialize;

use crate::document::Property;
use crate::verdicts::Context;
use crate::verdicts::lower::{Lowered, Trust, lower_together};
use crate::verdicts::trace::Trace;

/// Of a first formula to a second. The stronger one allows fewer runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Strength {
    Equivalent,
    Stronger,
    Weaker,
    Incomparable,
}

impl Strength {
    /// Completes "the first is".
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Strength::Equivalent => "equivalent",
            Strength::Stronger => "stronger",
            Strength::Weaker => "weaker",
            Strength::Incomparable => "neither stronger nor weaker",
        }
    }
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    pub relation: Option<Strength>,
    /// `None` also where such a run is too long to write out.
    pub only_first: Option<Trace>,
    pub only_second: Option<Trace>,
    /// Whether some run satisfies only the first, and whether some run satisfies only the second.
    #[serde(skip)]
    pub allows_more: [Result<bool, Undecided>; 2],
}

/// Atoms with the same text are the same. An error if a formula expands past a limit.
pub(crate) fn compare(
    first: Property,
    second: Property,
    context: &Context,
) -> Result<Comparison, String> {
    let (own, others) = (declared_types(first)?, declared_types(second)?);
    let (formulas, atoms) = lower_together(&[first, second], Trust::Everything, context.budget)
        .map_err(|why| match why {
            Undecided::TooLarge => {
                "together, the two formulas have too many different comparisons".into()
            }
            _ => why.to_string(),
        })?;
    // Two models may each give a name a type of their own, and then neither is taken for granted.
    let is_disputed = |term: &str| own.get(term).zip(others.get(term)).is_some_and(|(a, b)| a != b);
    let alphabet = atoms.alphabet_ignoring(is_disputed);
    let differences = context.prover(&alphabet).compare(&formulas[0], &formulas[1]);
    let allows_more = differences.clone().map(|found| Ok(found? != Difference::None));
    let [only_first, only_second] = differences.map(|found| match found {
        Ok(Difference::Some(Some(run))) => Some(Trace::new(&run, &atoms)),
        _ => None,
    });
    let relation = match allows_more {
        [Ok(false), Ok(false)] => Some(Strength::Equivalent),
        [Ok(false), Ok(true)] => Some(Strength::Stronger),
        [Ok(true), Ok(false)] => Some(Strength::Weaker),
        [Ok(true), Ok(true)] => Some(Strength::Incomparable),
        _ => None,
    };
    Ok(Comparison { relation, only_first, only_second, allows_more })
}

fn declared_types(property: Property<'_>) -> Result<BTreeMap<&str, &Values>, String> {
    let Lowered { atoms, .. } = Lowered::of(property).map_err(|refusal| refusal.message)?;
    let typed = (0..atoms.subjects().count() as u32).filter_map(|atom| atoms.typed(Atom(atom)));
    Ok(typed.map(|(comparison, values)| (comparison.term.as_str(), values)).collect())
}
