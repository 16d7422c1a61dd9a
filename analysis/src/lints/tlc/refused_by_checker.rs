use super::{checks, gathered};
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::code;
use crate::document::Property;
use crate::lints::Description;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "TLC cannot handle a formula of this shape.",
    explanation: "\
The formula is TLA+, but TLC would stop with an error before it checks anything. A definition gets this
finding only if a configuration gives it to TLC.

| Under | TLC refuses |
|---|---|
| `PROPERTY` | An action, except in a conjunct `[][A]_v`, or in `[]<><<A>>_v`, `<>[][A]_v`, `WF` and `SF` under no other temporal operator. So `[](P => <><<A>>_v)` and `P => [][A]_v` are refused |
| `PROPERTY` | Temporal formulas under `<=>`, `CASE`, `-+->` or `\\EE`, or under a quantifier whose set is missing, infinite or depends on the state |
| `INVARIANT` | Primes and temporal operators |
| `SPECIFICATION` | The same as for a property; a conjunct `[]P`; anything but exactly one `[][Next]_v` |",
};

pub(super) fn findings(property: Property) -> Vec<Finding> {
    let said = checks(property).iter().flat_map(|check| {
        check.conjuncts.iter().filter_map(move |it| {
            Some((check, it.span, format!("TLC refuses {}: {}", code(&it.text), it.refusal?)))
        })
    });
    gathered(property, Code::RefusedByChecker, said)
}
