//! Writes a long list of diagnostics quickly.
//!
//! The protocol wants the whole list after every edit. Most of its entries differ from an earlier
//! one only in their range, so the rest of each is serialised once.

use lsp_types::{Diagnostic, Position, Range};
use ltl_analysis::{Finding, Listed, Span};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::revision::Revision;

/// The notification that publishes these findings, each as `convert` has it.
pub(super) fn notification(
    revision: &Revision,
    findings: &[Listed],
    convert: impl Fn(&Finding) -> Diagnostic,
) -> Vec<u8> {
    const OPENING: &[u8] = br#"{"range":"#;
    let (mut lines, mut tails) = (Lines::new(revision), FxHashMap::default());
    let mut body = Vec::with_capacity(300 * (findings.len() + 1));
    body.extend(br#"{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics","params":{"uri":"#);
    write(&mut body, &revision.uri);
    body.extend(br#","diagnostics":["#);
    for (index, finding) in findings.iter().enumerate() {
        body.extend((index > 0).then_some(b','));
        if finding.has_related() {
            write(&mut body, &convert(&finding.to_finding()));
            continue;
        }
        let tail = tails.entry((finding.code, finding.severity, finding.message()));
        let tail: &Vec<u8> = tail.or_insert_with(|| {
            let (diagnostic, mut whole, mut head) =
                (convert(&finding.to_finding()), Vec::new(), OPENING.to_vec());
            write(&mut whole, &diagnostic);
            write(&mut head, &diagnostic.range);
            whole.strip_prefix(&head[..]).expect("the range comes first").to_vec()
        });
        body.extend(OPENING);
        write(&mut body, &lines.range(finding.span));
        body.extend(tail);
    }
    body.extend(format!(r#"],"version":{}}}}}"#, revision.version).as_bytes());
    body
}

fn write(body: &mut Vec<u8>, value: &impl Serialize) {
    serde_json::to_writer(body, value).expect("protocol types have string keys only");
}

/// Finds the positions of spans that come in source order by counting on from the last one.
struct Lines<'a> {
    revision: &'a Revision,
    text: &'a [u8],
    /// An offset, and its position.
    last: (usize, Position),
}

impl<'a> Lines<'a> {
    /// Farther than this, a look-up in the rope is quicker than counting.
    const NEAR: usize = 1024;

    fn new(revision: &'a Revision) -> Lines<'a> {
        Lines { revision, text: revision.document().text().as_bytes(), last: Default::default() }
    }

    fn range(&mut self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    fn position(&mut self, offset: usize) -> Position {
        let (from, Position { line, character }) = self.last;
        // Wide characters and line ends of a lone `\r` are left to the rope.
        let is_plain = |it: &&[u8]| it.len() < Self::NEAR && it.is_ascii();
        let counted = self.text.get(from..offset).filter(is_plain).and_then(|between| {
            let mut position = Position::new(line, character + between.len() as u32);
            for end in memchr::memchr2_iter(b'\n', b'\r', between) {
                match between[end..] {
                    [b'\r', b'\n', ..] => {}
                    [b'\r', ..] => return None,
                    _ => {
                        position =
                            Position::new(position.line + 1, (between.len() - end - 1) as u32)
                    }
                }
            }
            Some(position)
        });
        let position = counted.unwrap_or_else(|| self.revision.text.position(offset));
        self.last = (offset, position);
        position
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::{PublishDiagnosticsParams, Url};
    use ltl_analysis::{Code, Dialect};

    use super::*;
    use crate::lsp::text::{Encoding, Text};

    #[test]
    fn the_list_is_the_one_that_plain_serialising_gives() {
        let text = "G a\nG \"é😀\" & b\r\n\nF c\rF d\n".repeat(3);
        let uri = Url::parse("untitled:a.ltl").unwrap();
        let rope = Text::new(&text, Encoding::Utf16);
        let revision = Revision::first(uri.clone(), 7, Dialect::Ltl, rope, Default::default());
        let places: Vec<usize> = text.char_indices().map(|(offset, _)| offset).collect();
        let convert = |finding: &Finding| {
            Diagnostic::new_simple(revision.text.range(finding.span), finding.message.clone())
        };
        for (stride, length) in [(1, 0), (2, 1), (3, 1), (7, 5), (2, 9)] {
            let finding = |(index, window): (usize, &[usize])| {
                let span = Span::new(window[0], window[length]);
                Finding::new(Code::Tautology, span, format!("\"{}\"", index % 3))
            };
            let windows = places.windows(length + 1).step_by(stride);
            let findings: Vec<Finding> = windows.enumerate().map(finding).collect();
            let body = notification(
                &revision,
                &findings.iter().map(|it| Listed::at(0, it)).collect::<Vec<_>>(),
                convert,
            );
            let message: serde_json::Value = serde_json::from_slice(&body).unwrap();
            let diagnostics = findings.iter().map(convert).collect();
            let expected = PublishDiagnosticsParams::new(uri.clone(), diagnostics, Some(7));
            assert_eq!(message["params"], serde_json::to_value(expected).unwrap());
        }
    }
}
