//! Remarks and their suggested edits, as all three readers make them.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::syntax::{Node, Shape};
use super::token::{Lexed, Token, is_boundary, within};
use crate::{BinaryOp, Edit, Name, Remark, RemarkKind, Span, Suggestion};

pub(super) fn remark(kind: RemarkKind, span: Span, message: impl Into<String>) -> Remark {
    Remark { kind, span, message: message.into(), suggestion: None }
}

pub(super) fn error(span: Span, message: impl Into<String>) -> Remark {
    remark(RemarkKind::SyntaxError, span, message)
}

pub(super) fn surprise(span: Span, message: impl Into<String>) -> Remark {
    remark(RemarkKind::SurprisingParse, span, message)
}

pub(super) fn note(span: Span, message: impl Into<String>) -> Remark {
    remark(RemarkKind::NotAnalysed, span, message)
}

pub(super) fn suggest(
    remark: Remark,
    title: impl Into<String>,
    edits: Option<Vec<Edit>>,
) -> Remark {
    Remark { suggestion: edits.map(|edits| Suggestion { title: title.into(), edits }), ..remark }
}

pub(super) fn insert(offset: usize, text: impl Into<String>) -> Edit {
    Edit { span: Span::new(offset, offset), text: text.into() }
}

/// The edit that rewrites a token, unless it comes from a macro.
pub(super) fn replace(token: &Token, text: impl Into<String>) -> Option<Vec<Edit>> {
    token.is_written().then(|| vec![Edit { span: token.span, text: text.into() }])
}

/// The edits that bracket each range of tokens, unless one would fall inside a macro.
pub(super) fn brackets(
    tokens: &[Token],
    ranges: impl IntoIterator<Item = Range<usize>>,
) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    for range in ranges {
        if !is_boundary(tokens, range.start) || !is_boundary(tokens, range.end) {
            return None;
        }
        edits.push(insert(tokens[range.start].span.start, "("));
        edits.push(insert(tokens[range.end - 1].span.end, ")"));
    }
    edits.sort_by_key(|edit| edit.span);
    edits.dedup_by(|next, edit| {
        let same_place = next.span == edit.span;
        if same_place {
            edit.text.push_str(&next.text);
        }
        same_place
    });
    Some(edits)
}

/// Withdraws the suggestions, for a formula whose text is not safe to edit.
pub(super) fn withdraw_suggestions(remarks: &mut [Remark]) {
    remarks.iter_mut().for_each(|remark| remark.suggestion = None);
}

/// Errors for the non-breaking spaces and their like inside `span`.
pub(super) fn odd_spaces(lexed: &Lexed, span: Span, host: &str) -> Option<Remark> {
    let spaces = within(&lexed.odd_spaces, span, |(span, _)| span.start);
    let &(first, space) = spaces.first()?;
    let name = match space {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => "a non-breaking space",
        _ if space.is_whitespace() => "a typographic space",
        _ => "an invisible character",
    };
    let message = format!("{host} does not accept {name} (U+{:04X})", u32::from(space));
    let edits = spaces.iter().map(|&(span, _)| Edit { span, text: " ".to_owned() }).collect();
    Some(suggest(error(first, message), "Use plain spaces", Some(edits)))
}

/// Warns at the top of an unbracketed chain that the host groups to the left, where `chains`
/// tells whether an operator and the one on its left make such a chain.
pub(super) fn left_chain(node: Node, host: &str, chains: fn(Node, Node) -> bool) -> Option<Remark> {
    let links = |node: Node| node.shape() == Shape::Infix && chains(node.first(), node);
    let continued = node.parent().is_some_and(|up| up.start() == node.start() && links(up));
    if !links(node) || continued {
        return None;
    }
    let (first, second) = (node.first().operator(), node.operator());
    let message = format!(
        "{host} reads `a {first} b {second} c` as `(a {first} b) {second} c`, \
         where other tools read `a {first} (b {second} c)`"
    );
    let spine = std::iter::successors(Some(node), |node| Some(node.first()));
    let ranges =
        spine.take_while(|&link| links(link)).map(|link| link.first().last().start()..node.end());
    let edits = brackets(node.tree.tokens, ranges);
    Some(suggest(surprise(node.span(), message), "Group to the right", edits))
}

/// `a U b U c`, wherever the host has grouped it to the left.
pub(super) fn until_chain(node: Node, host: &str) -> Option<Remark> {
    left_chain(node, host, |left, node| left.is_temporal_infix() && node.is_temporal_infix())
}

/// `a -> b && c -> d && e -> f`, which looks like several implications. The remark is given once, at
/// the top of the chain, whichever way the host groups it.
pub(super) fn joined_implications(node: Node, host: &str) -> Option<Remark> {
    let implies = |node: Node| node.binary() == Some(BinaryOp::Implies);
    if !implies(node) || node.parent().is_some_and(implies) {
        return None;
    }
    let (mut operands, mut pending) = (Vec::new(), vec![node]);
    while let Some(part) = pending.pop() {
        match implies(part) {
            true => pending.extend([part.last(), part.first()]),
            false => operands.push(part),
        }
    }
    let inner = operands[1..operands.len() - 1].iter();
    let joints: Vec<&Node> = inner.filter(|it| it.binary() == Some(BinaryOp::And)).collect();
    let and = joints.first()?.operator();
    let reading = match implies(node.first()) {
        true => format!("(a -> (b {and} c)) -> d"),
        false => format!("a -> ((b {and} c) -> d)"),
    };
    let message =
        format!("{host} reads `a -> b {and} c -> d` as `{reading}`, not as two implications");
    let starts = std::iter::once(node.start()).chain(joints.iter().map(|it| it.last().start()));
    let ends = joints.iter().map(|it| it.first().end()).chain([node.end()]);
    let edits = brackets(node.tree.tokens, starts.zip(ends).map(|(start, end)| start..end));
    Some(suggest(surprise(node.span(), message), "Bracket each implication", edits))
}

/// The errors for the names that an earlier one of `names` has taken.
pub(super) fn second_names<K: Eq + std::hash::Hash>(
    names: impl Iterator<Item = (K, Name)>,
    host: &str,
) -> Vec<Remark> {
    let mut seen = FxHashSet::default();
    let taken =
        names.filter_map(|(key, name)| (!seen.insert((key, name.text.clone()))).then_some(name));
    let refusal = |Name { span, text }| {
        error(span, format!("another property is already named `{text}`, which {host} refuses"))
    };
    taken.map(refusal).collect()
}
