use super::{checks, gathered, name_span};
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::document::Property;
use crate::lints::Description;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "TLC checks liveness under `SYMMETRY`, so its verdict may be wrong.",
    explanation: "\
With `SYMMETRY`, TLC merges states that differ only by a permutation of model values. That keeps every
invariant and every `[][A]_v`, but it can make cycles and break them. So for any other property TLC may
miss a violation, or report one that does not exist.

Check those properties in a second configuration that has no `SYMMETRY`.",
};

pub(super) fn findings(property: Property) -> Vec<Finding> {
    let message = "this goes to TLC's liveness checker, which is unsound with `SYMMETRY`: it may miss \
                   a violation or report a false one; check it in a configuration without `SYMMETRY`";
    let affected =
        checks(property).iter().filter(|it| it.model.has_symmetry && it.needs_liveness_checker());
    gathered(
        property,
        Code::UnsoundSymmetry,
        affected.map(|it| (it, name_span(property), message.to_owned())),
    )
}
