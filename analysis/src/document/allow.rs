//! `ltl-analyzer: allow(CODE)` comments.

use ltl_grammar::{Edit, Span, line_ending};

use crate::base::code::Code;
use crate::base::finding::{Applicability, Finding, Fix, Severity};
use crate::base::wording::nearest;
use crate::document::{Document, Property};

const MARKER: &str = "ltl-analyzer:";

#[derive(Default)]
pub(crate) struct Allowances {
    /// Each code with the text in which it is silenced, sorted.
    allowed: Vec<(Code, Span)>,
    pub(crate) mistakes: Vec<Finding>,
}

impl Allowances {
    pub(crate) fn of(document: &Document) -> Allowances {
        let (text, mut allowances) = (document.text(), Allowances::default());
        if !text.contains(MARKER) {
            return allowances;
        }
        let comments = document.comments();
        for (index, comment) in comments.iter().enumerate() {
            for name in allowed_names(&text[comment.range()]) {
                match Code::from_name(name) {
                    Some(code) => {
                        allowances.allowed.push((code, scope(document, &comments[index..])))
                    }
                    None => {
                        let start = name.as_ptr().addr() - text.as_ptr().addr();
                        let meant = nearest(name, Code::ALL.iter().map(|code| code.name()));
                        let message = format!("`{name}` is not the code of a finding");
                        let mistake = Finding::new(
                            Code::UnknownName,
                            Span::new(start, start + name.len()),
                            message,
                        );
                        let mistake = Finding { span: *comment, ..mistake.suggesting(meant) };
                        allowances
                            .mistakes
                            .push(Finding { severity: Severity::Warning, ..mistake });
                    }
                }
            }
        }
        allowances.allowed.sort();
        allowances
    }

    pub(crate) fn silence(&self, code: Code, span: Span) -> bool {
        let after = self.allowed.partition_point(|&(own, s)| (own, s.start) <= (code, span.start));
        self.allowed[..after].last().is_some_and(|&(own, s)| own == code && s.touches(span.start))
    }
}

fn allowed_names(comment: &str) -> impl Iterator<Item = &str> {
    let list = comment.split_once(MARKER).and_then(|(_, rest)| {
        let rest = rest.trim_start().strip_prefix("allow")?.trim_start().strip_prefix('(')?;
        Some(rest.split_once(')')?.0)
    });
    list.into_iter().flat_map(|list| list.split(',')).map(str::trim)
}

/// What an `allow` comment covers: the declarations on its line, or else on the next line of code.
fn scope(document: &Document, comments: &[Span]) -> Span {
    let (text, comment) = (document.text(), comments[0]);
    if let Some(property) = document.property_at(comment.start) {
        return property.span();
    }
    let mut line = line_around(text, comment.start);
    if text[line.start..comment.start].trim().is_empty() {
        let mut code = comment.start;
        for comment in comments {
            if comment.start != code {
                break;
            }
            code = text.len() - text[comment.end..].trim_start().len();
        }
        line = line_around(text, code);
    }
    let ends = [line.start, line.end].into_iter().filter_map(|at| document.property_at(at));
    let systems =
        document.systems().map(|system| system.span()).filter(|span| line.touches(span.start));
    ends.map(|property| property.span()).chain(systems).fold(line, Span::cover)
}

fn line_around(text: &str, at: usize) -> Span {
    let start = text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    Span::new(start, text[at..].find(['\n', '\r']).map_or(text.len(), |length| at + length))
}

impl Property<'_> {
    /// The white space that the property's first line starts with.
    pub(crate) fn indentation(&self) -> &str {
        indentation(self.document().text(), self.offset())
    }

    /// Adds the comment that silences `code` for this property.
    pub fn allow(&self, code: Code) -> Fix {
        self.document().allow(self.offset(), code, "this property")
    }
}

fn indentation(text: &str, at: usize) -> &str {
    let before = &text[line_around(text, at).start..at];
    &before[..before.len() - before.trim_start_matches([' ', '\t']).len()]
}

impl Document {
    /// Adds the comment that silences `code` for the declaration at `offset`, which is `what`.
    pub(crate) fn allow(&self, offset: usize, code: Code, what: &str) -> Fix {
        let (text, allow) = (self.text(), format!("{MARKER} allow({})", code.name()));
        let (open, close) = self.dialect().language().comment;
        let start = line_around(text, offset).start;
        let text =
            format!("{}{open}{allow}{close}{}", indentation(text, offset), line_ending(text));
        Fix {
            title: format!("Allow `{}` for {what}", code.name()),
            edits: vec![Edit { span: Span::new(start, start), text }],
            applicability: Applicability::Offered,
        }
    }
}
