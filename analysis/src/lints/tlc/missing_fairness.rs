use ltl_grammar::host::tlc::Site;
use ltl_logic::{Class, Undecided};

use super::{checks, gathered, name_span};
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::wording::{code, short_code};
use crate::lints::{Description, Lint, Subject};
use crate::rewrite::shape_text::written;
use crate::rewrite::shapes::{Inquiry, Shape, Stopped};

pub(crate) const DESCRIPTION: Description = Description {
    summary: "TLC checks liveness on a specification that has no fairness.",
    explanation: "\
`[][Next]_v` lets a run stop anywhere and stutter for ever, and so do `INIT` and `NEXT`. Nothing is then
bound to happen, and a liveness property means something else:

| Written | Without fairness it means |
|---|---|
| `<>P` | `P` in every initial state |
| `[]<>P` or `<>[]P` | `[]P` |
| `P ~> Q` | `[](P => Q)` |

Add `WF_v(Next)`, or fairness for single actions, to the formula that `SPECIFICATION` names. In PlusCal,
write `fair process` or `--fair algorithm`. A safety property gets no warning, nor does one that assumes its
own fairness, as `WF_v(A) => <>P` does.",
};

pub(super) const LINT: Lint = Lint { question: "whether it needs fairness", check };

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let (property, mut said) = (subject.property, Vec::new());
    for check in checks(property).iter().filter(|it| it.model.has_fairness == Some(false)) {
        let cause = match &check.model.specification {
            Some(name) => format!("{} has no fairness", code(name)),
            None => "`INIT` and `NEXT` give no fairness".to_owned(),
        };
        let sites = check
            .sites
            .iter()
            .filter(|it| it.treatment.needs_liveness_checker() && !it.assumes_fairness);
        for site in sites {
            if let Some(effect) = effect(subject, site)? {
                let remedy = match check.model.specification {
                    Some(_) => "add fairness to it, such as `WF_v(A)` for its `[][A]_v`",
                    None => "name a `SPECIFICATION` that has fairness",
                };
                said.push((
                    check,
                    name_span(property),
                    format!("{cause}, so a run may stop anywhere, and {effect}; {remedy}"),
                ));
                break;
            }
        }
    }
    findings.extend(gathered(property, Code::MissingFairness, said));
    Ok(())
}

/// What becomes of the conjunct, if anything does.
fn effect(subject: &Subject, site: &Site) -> Result<Option<String>, Undecided> {
    let Some(inquiry) = Inquiry::new(subject.property.document(), site, subject.context) else {
        return Ok(None);
    };
    if inquiry.prover().classify(&inquiry.formula).at_least.is_within(Class::Safety) {
        return Ok(None);
    }
    let name = if site.text.ends_with('…') { "this".to_owned() } else { code(&site.text) };
    let quoted = Site { column: None, ..site.clone() };
    let meaning = match inquiry.when_stopped()? {
        Stopped::Unaffected => return Ok(None),
        Stopped::Means(parts) if !parts.is_empty() => short_code(&written(&quoted, &parts, "").0)
            .map(|text| match parts[0].shape {
                Shape::Initial => {
                    format!("{name} holds only if {text} does in every initial state")
                }
                _ => format!("{name} means just {text}"),
            }),
        _ => None,
    };
    Ok(meaning.or(Some(format!("{name} fails unless it holds wherever a run stops"))))
}
