use ltl_grammar::host::tlc::Check;

use super::{checks, gathered, name_span};
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::document::Property;
use crate::lints::Description;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "TLC checks liveness under a `CONSTRAINT` or a `VIEW`, so a pass says less than it seems to.",
    explanation: "\
A constraint cuts off every run that leaves it. If fairness forces all runs to leave it, as when a counter
must grow, no fair run is left and every liveness property passes. A `VIEW` merges states, which can make
cycles and break them. Many sound models do both on purpose, so this is a hint.

To see that some fair run is left, check a property that must fail, such as `<>FALSE`.",
};

pub(super) fn findings(property: Property) -> Vec<Finding> {
    let message = |check: &Check| {
        Some(match check.model.restriction.as_deref().filter(|_| check.needs_liveness_checker())? {
            "VIEW" => "the `VIEW` merges states, which can change the verdict of TLC's liveness checker".to_owned(),
            keyword => format!("TLC judges this only on the runs that stay within the `{keyword}` for ever, and passes it if no fair run does"),
        })
    };
    let said =
        checks(property).iter().filter_map(|it| Some((it, name_span(property), message(it)?)));
    gathered(property, Code::ConstrainedLiveness, said)
}
