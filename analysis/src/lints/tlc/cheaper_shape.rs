//! `cheaper-check` for TLC, whose cost goes by the written shape.

use ltl_grammar::host::tlc::{Facts, Model, Site, Treatment};
use ltl_logic::Undecided;

use crate::base::code::Code;
use crate::base::finding::{Applicability, Finding, Fix, Severity};
use crate::base::wording::{code, short_code};
use crate::document::Property;
use crate::lints::{Lint, Subject};
use crate::rewrite::shape_text::{confirmed, written};
use crate::rewrite::shapes::{Inquiry, Part, Shape};
use crate::verdicts::Context;

pub(super) const LINT: Lint = Lint { question: "whether it has a cheaper check", check };

fn parts(
    property: Property,
    site: &Site,
    context: &Context,
) -> Result<Option<Vec<Part>>, Undecided> {
    let is_dear = site.treatment == Treatment::Tableau || site.is_unrolled;
    Inquiry::new(property.document(), site, context)
        .filter(|_| is_dear)
        .map_or(Ok(None), |it| it.cheap_parts())
}

/// For the hover: the cheaper shape of a formula that is one conjunct.
pub(crate) fn cheaper_text(property: Property, context: &Context) -> Option<String> {
    let facts = property.caveats().tlc.as_ref()?;
    let [site] = &facts.sites[..] else { return None };
    let parts = parts(property, site, context).ok()?.filter(|_| facts.checked_as().len() == 1)?;
    Some(written(site, &parts, &facts.rewriting.variables).0)
}

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let property = subject.property;
    let Some(facts) = &property.caveats().tlc else { return Ok(()) };
    if facts.rewriting.is_nested && facts.rewriting.models.is_empty() {
        return Ok(());
    }
    for site in &facts.sites {
        findings.extend(
            parts(property, site, subject.context)?
                .map(|parts| finding(property, facts, site, &parts)),
        );
    }
    Ok(())
}

fn finding(property: Property, facts: &Facts, site: &Site, parts: &[Part]) -> Finding {
    let (rewriting, (text, is_aligned)) =
        (&facts.rewriting, written(site, parts, &facts.rewriting.variables));
    let is_safety = parts.iter().all(|part| part.shape <= Shape::Step);
    let [old, new] = [(&site.text, "this"), (&text, "the form of the quick fix")]
        .map(|(text, otherwise)| short_code(text).unwrap_or(otherwise.to_owned()));
    let old = if property.document().is_configuration() { old } else { "this".to_owned() };
    let mut message = match (site.is_unrolled, is_safety) {
        (true, _) => format!(
            "TLC 1.7.4 and earlier build a liveness graph for each element of {old}; {new} means the same, and is an invariant to them too"
        ),
        (_, true) => format!(
            "{old} is a safety property, but TLC builds a liveness graph for it; {new} means the same, and is checked as the states are found"
        ),
        (_, false) => format!(
            "TLC builds a liveness graph with a tableau for {old}; {new} means the same, and needs no tableau"
        ),
    };
    let has_safety_part = parts.iter().any(|part| part.shape <= Shape::Step);
    let doubt = rewriting.models.iter().find_map(|model| doubt(model, has_safety_part));
    message
        .extend(doubt.as_ref().map(|doubt| format!("; TLC's verdict could change, since {doubt}")));
    let is_checked = !rewriting.models.is_empty() || !rewriting.has_configs;
    let severity = if is_safety && is_checked && !site.is_unrolled {
        Severity::Warning
    } else {
        Severity::Information
    };
    let is_editable = site.column.is_some() && is_aligned && !rewriting.is_nested;
    let fix = is_editable.then(|| confirmed(property, site, &text)).flatten().map(|edit| {
        let place = site.span.shifted(property.offset());
        let comments = property.document().comments().into_iter().filter(|it| place.contains(*it));
        let keeps_comments =
            comments.into_iter().all(|it| text.contains(&property.document().text()[it.range()]));
        let is_safe = !rewriting.models.is_empty()
            && doubt.is_none()
            && !rewriting.is_relied_on
            && keeps_comments;
        Fix {
            title: short_code(&text)
                .map_or("Rewrite in the cheaper shape".to_owned(), |it| format!("Rewrite as {it}")),
            edits: vec![edit],
            applicability: if is_safe { Applicability::Safe } else { Applicability::Offered },
        }
    });
    Finding { severity, fix, ..Finding::new(Code::CheaperCheck, site.span, message) }
}

/// Why two formulas that mean the same may get different verdicts from this model.
fn doubt(model: &Model, has_safety_part: bool) -> Option<String> {
    match &model.restriction {
        Some(keyword) if keyword == "VIEW" => Some("the `VIEW` merges states".to_owned()),
        Some(keyword) if has_safety_part => Some(format!("the new form also counts the runs that the {} cuts off", code(keyword))),
        _ if model.has_symmetry => Some("its liveness checker is unsound with `SYMMETRY`".to_owned()),
        _ if has_safety_part && !model.is_machine_closed => {
            Some("the new form also counts any run that cannot go on fairly, and the fairness is not plainly on parts of `Next`".to_owned())
        }
        _ => None,
    }
}
