//! SARIF 2.1.0, which code-scanning services read.

use std::path::Path;

use lsp_types::Url;
use ltl_analysis::{Code, Finding, Severity, Span};
use serde_json::{Value, json};

use crate::cli::lines::Lines;

/// `failures` say what could not be checked, so that a log without results does not pass for clean.
pub(super) fn log(results: Vec<Value>, failures: &[String]) -> Value {
    let rule = |code: &Code| {
        let help = escaped(code.explanation());
        json!({
            "id": code.name(),
            "shortDescription": message(code.summary()),
            "fullDescription": message(&full_description(*code)),
            "help": { "text": help, "markdown": help },
            "defaultConfiguration": { "level": level(code.severity()) },
        })
    };
    let notification = |failure: &String| json!({ "level": "error", "message": message(failure) });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "ltl-analyzer",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": Code::ALL.iter().map(rule).collect::<Value>(),
            } },
            "invocations": [{
                "executionSuccessful": failures.is_empty(),
                "toolExecutionNotifications": failures.iter().map(notification).collect::<Value>(),
            }],
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

pub(super) fn result(file: &str, lines: &Lines, finding: &Finding) -> Value {
    let artifact = json!({ "uri": uri(file) });
    let region = |span: Span| {
        let (start, end) = (lines.position(span.start), lines.position(span.end));
        json!({ "startLine": start.0, "startColumn": start.1, "endLine": end.0, "endColumn": end.1 })
    };
    let place = |span: Span| json!({ "artifactLocation": artifact, "region": region(span) });
    let related = finding.related.iter().enumerate().map(|(id, related)| {
        json!({ "id": id, "physicalLocation": place(related.span), "message": message(&related.message) })
    });
    let fixes = finding.fix.iter().map(|fix| {
        let replacements = fix.edits.iter().map(|edit| {
            json!({ "deletedRegion": region(edit.span), "insertedContent": { "text": edit.text } })
        });
        json!({
            "description": message(&fix.title),
            "artifactChanges": [
                { "artifactLocation": artifact, "replacements": replacements.collect::<Value>() },
            ],
        })
    });
    json!({
        "ruleId": finding.code.name(),
        "level": level(finding.severity),
        "message": message(&finding.message),
        "locations": [{ "physicalLocation": place(finding.span) }],
        "relatedLocations": related.collect::<Value>(),
        "fixes": fixes.collect::<Value>(),
    })
}

/// The summary and the first paragraph. GitHub takes 1,024 characters at most.
fn full_description(code: Code) -> String {
    let paragraph = code.explanation().split("\n\n").next().unwrap_or_default();
    format!("{} {}", code.summary(), paragraph.replace('\n', " "))
}

/// A single brace would mark a placeholder (section 3.11.5).
fn escaped(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// In a SARIF message, `[text](target)` would be a link.
fn message(text: &str) -> Value {
    json!({ "text": escaped(text).replace("](", "] (") })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "note",
    }
}

/// A relative path stays relative, which is what services match against the repository.
fn uri(file: &str) -> String {
    if let Ok(url) = Url::from_file_path(Path::new(file)) {
        return url.into();
    }
    let encode = |byte: u8| match char::from(byte) {
        std::path::MAIN_SEPARATOR => "/".to_owned(),
        c if c.is_ascii_alphanumeric() || "/-._~".contains(c) => c.to_string(),
        _ => format!("%{byte:02X}"),
    };
    file.strip_prefix("./").unwrap_or(file).bytes().map(encode).collect()
}
