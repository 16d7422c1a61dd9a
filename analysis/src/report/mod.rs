//! The one way from a document to all that there is to say about it.

mod doubt;
mod listed;
mod repeats;
mod suggestions;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use ltl_logic::Verdict;

pub use self::listed::Listed;
use crate::base::code::Code;
use crate::base::finding::Finding;
use crate::base::settings::Settings;
use crate::document::{Allowances, Document, Property};
use crate::lints::relations::{self, Relations};
use crate::lints::{self, Subject};
use crate::verdicts::{self, Context};

/// Decides where and when the solving is done. It may answer from earlier work, since equal keys
/// give equal results, and an editor's answers with what is known so far.
pub trait Schedule {
    /// One for each of the document's properties, in order.
    fn examinations(&mut self, document: &Document) -> Vec<Arc<Examination>>;

    /// The result of [`Document::relations`].
    fn relations(&mut self, document: &Document) -> Arc<Relations>;
}

/// Does all the work on the calling thread, within the one budget of its context.
pub struct Inline<'a>(pub &'a Context<'a>);

impl Schedule for Inline<'_> {
    fn examinations(&mut self, document: &Document) -> Vec<Arc<Examination>> {
        document.properties().map(|it| Arc::new(Examination::complete(it, self.0))).collect()
    }

    fn relations(&mut self, document: &Document) -> Arc<Relations> {
        Arc::new(relations::relations(document, self.0))
    }
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// In source order, as the comments and the settings would have them.
    pub findings: Vec<Finding>,
    /// How many properties and assumptions were read.
    pub checked: usize,
    /// How many of those have a question that is not answered, even if that finding is silenced.
    pub unanswered: usize,
    /// How many more were passed over or could not be read.
    pub skipped: usize,
}

impl Report {
    pub fn of(document: &Document, settings: &Settings, schedule: &mut impl Schedule) -> Report {
        let (examinations, relations) =
            (schedule.examinations(document), schedule.relations(document));
        let (relation_findings, is_unrelated) = relations::outcome(document, &relations);
        let mut report = Report { skipped: document.skipped(), ..Report::default() };
        for (property, examination) in document.properties().zip(&examinations) {
            if property.why_unread().is_some() {
                report.skipped += 1;
            } else if !property.is_definition() {
                let is_answered =
                    examination.is_answered(property) && !is_unrelated[property.index()];
                report.checked += 1;
                report.unanswered += usize::from(!is_answered);
            }
        }
        let listed = list(document, settings, &examinations, relation_findings);
        Report { findings: listed.iter().map(Listed::to_finding).collect(), ..report }
    }

    /// The findings that [`Report::of`] makes of these results, without copying them.
    #[doc(hidden)]
    pub fn list<'a>(
        document: &'a Document,
        settings: &Settings,
        examinations: &'a [Arc<Examination>],
        relations: &Relations,
    ) -> Vec<Listed<'a>> {
        list(document, settings, examinations, relations::outcome(document, relations).0)
    }
}

fn list<'a>(
    document: &'a Document,
    settings: &Settings,
    examinations: &'a [Arc<Examination>],
    relation_findings: Vec<Finding>,
) -> Vec<Listed<'a>> {
    let mut findings: Vec<Listed> = document.each_remark().map(|it| Listed::at(0, it)).collect();
    let remarks = findings.len();
    for (property, examination) in document.properties().zip(examinations) {
        suggestions::annotate(&mut findings[..remarks], property, &examination.changes);
        findings.extend(examination.findings.iter().map(|it| Listed::at(property.offset(), it)));
    }
    findings.extend(relation_findings.into_iter().map(Listed::owned));
    finish(document, &mut findings, settings);
    findings
}

pub(crate) fn finished(
    document: &Document,
    findings: Vec<Finding>,
    settings: &Settings,
) -> Vec<Finding> {
    let mut listed = findings.into_iter().map(Listed::owned).collect();
    finish(document, &mut listed, settings);
    listed.iter().map(Listed::to_finding).collect()
}

fn finish(document: &Document, findings: &mut Vec<Listed>, settings: &Settings) {
    let allowances = Allowances::of(document);
    findings.extend(allowances.mistakes.iter().cloned().map(Listed::owned));
    findings.retain(|finding| !allowances.silence(finding.code, finding.span));
    doubt::withhold_fixes(document, findings);
    findings.retain_mut(|finding| {
        if finding.has_anchor() {
            finding.to_mut().related.retain_mut(|related| {
                let Some(key) = related.anchor.take() else { return true };
                let system = document.systems().find(|system| system.key() == key);
                system.map(|it| related.span = related.span.shifted(it.span().start)).is_some()
            });
        }
        let level = settings.level(finding.code, finding.severity);
        finding.severity = level.unwrap_or(finding.severity);
        level.is_some()
    });
    findings.sort_by_cached_key(|finding| (finding.span.start, finding.code));
    repeats::fold(document, findings);
}

/// What is known of one property so far. It holds for every property with the same key.
#[derive(Clone, Debug, Default)]
pub struct Examination {
    verdict: Option<Verdict>,
    holds: Option<bool>,
    /// Their spans count from the start of the property.
    findings: Vec<Finding>,
    changes: Vec<suggestions::Change>,
    is_complete: bool,
}

impl Examination {
    /// Takes all the stages, within the one budget of `context`.
    pub fn complete(property: Property, context: &Context) -> Examination {
        let mut examination = Examination::default();
        while !examination.is_complete {
            examination = examination.advanced(property, context);
        }
        examination
    }

    /// Takes the next stage: first the class and what follows quickly from it, then the searches.
    /// A panic costs this property alone, and becomes an error.
    #[must_use]
    pub fn advanced(&self, property: Property, context: &Context) -> Examination {
        self.guarded(property, || self.next_stage(property, context))
    }

    fn guarded(&self, property: Property, stage: impl FnOnce() -> Examination) -> Examination {
        catch_unwind(AssertUnwindSafe(stage))
            .unwrap_or_else(|_| self.ended_by(vec![Finding::fault(property.expr().span)]))
    }

    fn next_stage(&self, property: Property, context: &Context) -> Examination {
        if let Some(verdict) = &self.verdict {
            let changes = suggestions::changes(property, context);
            let findings = Subject::new(property, verdict, context).run(lints::slow(property));
            return Examination { changes, ..self.ended_by(findings) };
        }
        let mut findings = lints::tlc::from_the_text(property);
        if property.why_unread().is_some() {
            return self.ended_by(findings);
        }
        let verdict = match verdicts::classify(property, context) {
            Ok(verdict) => verdict,
            Err(refusal) => return self.ended_by(vec![refusal]),
        };
        let subject = Subject::new(property, &verdict, context);
        findings.extend(subject.run(&[lints::quick(property), &[lints::ON_SYSTEM]].concat()));
        let holds = subject.holds.get();
        Examination { verdict: Some(verdict), holds, findings, ..Examination::default() }
    }

    fn ended_by(&self, findings: Vec<Finding>) -> Examination {
        Examination {
            findings: [self.findings.clone(), findings].concat(),
            is_complete: true,
            ..self.clone()
        }
    }

    pub fn verdict(&self) -> Option<&Verdict> {
        self.verdict.as_ref()
    }

    /// Whether the property holds on its system, if it has one and that is known.
    pub fn holds(&self) -> Option<bool> {
        self.holds
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    fn is_answered(&self, property: Property) -> bool {
        let is_checked =
            !property.names_system() || property.is_assumption() || self.holds.is_some();
        let is_open =
            |finding: &Finding| matches!(finding.code, Code::Undecided | Code::NotAnalysed);
        self.is_complete
            && self.verdict.is_some()
            && is_checked
            && !self.findings.iter().any(is_open)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Dialect, Span};

    #[test]
    fn a_panic_ends_the_examination_with_an_error() {
        let document = Document::new(Dialect::Ltl, "G a".into(), None);
        let property = document.property(0);
        let ended = Examination::default().guarded(property, || panic!("a planted fault"));
        assert!(ended.is_complete() && !ended.is_answered(property));
        assert_eq!(ended.findings, [Finding::fault(Span::new(0, 3))]);
    }
}
