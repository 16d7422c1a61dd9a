//! Findings as text, JSON or SARIF.

mod json;
mod sarif;
mod text;

use annotate_snippets::Renderer;
use ltl_analysis::{Applicability, Document, Finding, Report, Severity};
use serde::Serialize;

use super::Status;
use super::arguments::CheckFormat;
use super::input::Source;
use super::lines::Lines;
use super::output::Output;

/// The findings of one run of `check`.
pub(super) struct Printer {
    format: CheckFormat,
    to_stderr: bool,
    renderer: Renderer,
    sarif_results: Vec<serde_json::Value>,
    files: usize,
    properties: usize,
    unanswered: usize,
    skipped: usize,
    /// By severity.
    findings: [usize; 4],
    fixable: usize,
    fixed: usize,
}

impl Printer {
    pub(super) fn new(format: CheckFormat, to_stderr: bool) -> Printer {
        Printer {
            format,
            to_stderr,
            renderer: if Output::has_colour(to_stderr) {
                Renderer::styled()
            } else {
                Renderer::plain()
            },
            sarif_results: Vec::new(),
            files: 0,
            properties: 0,
            unanswered: 0,
            skipped: 0,
            findings: [0; 4],
            fixable: 0,
            fixed: 0,
        }
    }

    fn print(&self, text: &str, output: &mut Output) {
        if self.to_stderr { output.note(text) } else { output.print(text) }
    }

    /// `document` is the source after any fixes.
    pub(super) fn add(
        &mut self,
        source: &Source,
        document: &Document,
        findings: &[Finding],
        output: &mut Output,
    ) {
        let (name, lines) = (&source.name, Lines::new(document.text()));
        let findings = findings.iter();
        match self.format {
            _ if output.is_closed() => {}
            CheckFormat::Text => {
                let render = |f| text::render(name, document.text(), &lines, f, &self.renderer);
                self.print(&findings.map(render).collect::<String>(), output);
            }
            CheckFormat::Json => {
                self.print(&json_lines(findings.map(|f| json::record(name, &lines, f))), output);
            }
            CheckFormat::Sarif => {
                self.sarif_results.extend(findings.map(|f| sarif::result(name, &lines, f)));
            }
        }
    }

    /// Adds to the summary and to the exit status.
    pub(super) fn count(&mut self, report: &Report, fixed: usize, output: &mut Output) {
        self.files += 1;
        self.properties += report.checked;
        self.unanswered += report.unanswered;
        self.skipped += report.skipped;
        self.fixed += fixed;
        for finding in &report.findings {
            self.findings[finding.severity as usize] += 1;
            let grade = finding.fix.as_ref().map(|fix| fix.applicability);
            self.fixable += usize::from(grade == Some(Applicability::Safe));
            if finding.severity <= Severity::Warning {
                output.raise(Status::Findings);
            }
        }
    }

    pub(super) fn finish(mut self, inputs: usize, is_diff: bool, output: &mut Output) {
        match self.format {
            CheckFormat::Text if is_diff => output.note(&self.summary(inputs, "proposed")),
            CheckFormat::Text => self.print(&self.summary(inputs, "applied"), output),
            CheckFormat::Json => {}
            CheckFormat::Sarif => {
                let log = sarif::log(std::mem::take(&mut self.sarif_results), &output.failures);
                self.print(&format!("{log:#}\n"), output);
            }
        }
    }

    fn summary(&self, inputs: usize, what_was_done: &str) -> String {
        let count = |number: usize, one: &str, many: &str| {
            format!("{number} {}", if number == 1 { one } else { many })
        };
        let mut parts = Vec::new();
        if self.fixed > 0 {
            parts.push(format!("{} {what_was_done}", count(self.fixed, "fix", "fixes")));
        }
        for (number, noun) in self.findings.into_iter().zip(["error", "warning", "note", "hint"]) {
            parts.extend((number > 0).then(|| count(number, noun, &format!("{noun}s"))));
        }
        let gaps = [
            (self.unanswered > 0).then(|| format!(" ({} only in part)", self.unanswered)),
            (self.skipped > 0).then(|| format!(", {} skipped", self.skipped)),
            (inputs > self.files)
                .then(|| format!(", {} failed", count(inputs - self.files, "file", "files"))),
        ];
        let gaps: String = gaps.into_iter().flatten().collect();
        // "No findings" is approval, so it is said only where every question was answered.
        let found = match (parts.is_empty(), gaps.is_empty()) {
            (true, true) => "no findings".to_owned(),
            (true, false) => "nothing to report of the rest".to_owned(),
            (false, _) => parts.join(", "),
        };
        let advice = match self.fixable {
            0 => String::new(),
            fixable => {
                format!(" `--fix` applies {}.", count(fixable, "proved fix", "proved fixes"))
            }
        };
        format!(
            "{} checked{gaps}: {found}.{advice}\n",
            count(self.properties, "property", "properties")
        )
    }
}

/// For the commands whose output is something else. Only an error changes their exit status.
pub(super) fn to_stderr(source: &Source, findings: Vec<Finding>, output: &mut Output) {
    if findings.is_empty() {
        return;
    }
    let findings = source.document.report(findings, &source.settings);
    Printer::new(CheckFormat::Text, true).add(source, &source.document, &findings, output);
    if findings.iter().any(|finding| finding.severity == Severity::Error) {
        output.raise(Status::Findings);
    }
}

pub(super) fn json_lines(records: impl IntoIterator<Item = impl Serialize>) -> String {
    let line = |record| serde_json::to_string(&record).expect("keys are strings") + "\n";
    records.into_iter().map(line).collect()
}
