//! Well-formed text that is read otherwise than its author probably meant.

use rustc_hash::{FxHashMap, FxHashSet};

use super::errors::{insert, suggesting};
use super::glued;
use super::notation::glued_ctl;
use super::statement::Statement;
use super::token::{Token, TokenKind};
use crate::{BinaryOp, Edit, Expr, ExprKind, Remark, RemarkKind, Span};

pub(super) fn remarks(statement: &Statement, tokens: &[Token]) -> Vec<Remark> {
    let text = statement.text.as_str();
    let mut remarks = for_each_word(text, statement.doubtful_words.iter().copied(), glued_name);
    let atoms = statement.references().into_iter().filter(|name| name.arguments == 0);
    let quantified = atoms.filter(|atom| glued_ctl(atom.name).is_some()).map(|atom| atom.span);
    remarks.extend(for_each_word(text, quantified, ctl_atom));
    remarks.extend(cup(text, tokens));
    statement.expressions().for_each(|expr| joined_arrows(text, expr, &mut remarks));
    remarks.sort_by_key(|remark| remark.span.start);
    remarks
}

fn surprise(span: Span, message: String) -> Remark {
    Remark { kind: RemarkKind::SurprisingParse, span, message, suggestion: None }
}

/// One remark for each word, at its first use, with a suggestion that rewrites every use.
/// `describe` gives the message, and what to write instead.
fn for_each_word(
    text: &str,
    spans: impl Iterator<Item = Span>,
    describe: fn(&str) -> (String, Option<String>),
) -> Vec<Remark> {
    let mut uses: FxHashMap<&str, Vec<Span>> = FxHashMap::default();
    spans.for_each(|span| uses.entry(&text[span.range()]).or_default().push(span));
    let remark = |(word, spans): (&str, Vec<Span>)| {
        let (message, meant) = describe(word);
        let remark = surprise(spans[0], message);
        let Some(meant) = meant else { return remark };
        let edits = spans.iter().map(|&span| Edit { span, text: meant.clone() }).collect();
        suggesting(remark, format!("Write `{meant}`"), edits)
    };
    uses.into_iter().map(remark).collect()
}

fn glued_name(word: &str) -> (String, Option<String>) {
    let (operators, name) = glued::split(word);
    let spaced: String = operators.chars().flat_map(|operator| [operator, ' ']).collect();
    let (what, spaces) =
        if operators.len() == 1 { ("an operator", "space") } else { ("operators", "spaces") };
    let message = format!(
        "`{word}` is read as `{spaced}{name}`, {what} and an atom: write `\"{word}\"` for a name, \
         or add the {spaces}"
    );
    (message, Some(format!("\"{word}\"")))
}

fn ctl_atom(word: &str) -> (String, Option<String>) {
    let meant = glued_ctl(word).flatten();
    let advice = match &meant {
        Some(meant) => format!("the nearest in LTL is `{meant}`"),
        None => "LTL cannot speak of some run, as `E` does".to_owned(),
    };
    let message = format!(
        "`{word}` is read as one atom, but looks like CTL: {advice}. Write `\"{word}\"` if it is a name"
    );
    (message, meant)
}

/// Tutorials print `∪` for until. An author who also writes `∩` means the union.
fn cup(text: &str, tokens: &[Token]) -> Option<Remark> {
    let spelt = |spelling: &'static str| {
        let operators = tokens.iter().filter(|token| matches!(token.kind, TokenKind::Binary(_)));
        operators.map(|token| token.span).filter(move |span| &text[span.range()] == spelling)
    };
    let first = spelt("∪").next().filter(|_| spelt("∩").next().is_none())?;
    let until = |span: Span| {
        let before = if text[..span.start].ends_with(char::is_whitespace) { "" } else { " " };
        let after = if text[span.end..].starts_with(char::is_whitespace) { "" } else { " " };
        Edit { span, text: format!("{before}U{after}") }
    };
    let message = "`∪` is read as \"or\", as in Spot: write `U` for until, or `|` for or";
    Some(suggesting(surprise(first, message.into()), "Write `U`", spelt("∪").map(until).collect()))
}

/// The operator's place and the operands, if one of `ops` is at the top and not in brackets.
fn split_at(expr: &Expr, ops: [BinaryOp; 2]) -> Option<(Span, &Expr, &Expr)> {
    match &expr.kind {
        ExprKind::Binary { operator, left, right } if ops.contains(&operator.op) => {
            Some((operator.span, left, right))
        }
        _ => None,
    }
}

/// `a -> b & c -> d`, which looks like two implications. A chain of any length gets one remark.
fn joined_arrows(text: &str, formula: &Expr, remarks: &mut Vec<Remark>) {
    let arrow = |expr| split_at(expr, [BinaryOp::Implies, BinaryOp::Iff]);
    let mut continuations = FxHashSet::default();
    for expr in formula.descendants() {
        let Some((mut before, _, mut rest)) = arrow(expr) else { continue };
        if continuations.remove(&expr.span) {
            continue;
        }
        let (mut edits, mut example) = (vec![insert(expr.span.start, "(")], None);
        while let Some((after, middle, next)) = arrow(rest) {
            continuations.insert(rest.span);
            if let Some((joint, gap)) = joint(text, middle) {
                edits.extend([insert(gap.start, ")"), insert(gap.end, "(")]);
                example.get_or_insert([before, joint, after].map(|span| &text[span.range()]));
            }
            (before, rest) = (after, next);
        }
        let Some([first, and, second]) = example else { continue };
        edits.push(insert(expr.span.end, ")"));
        let message = format!(
            "`a {first} b {and} c {second} d` is read as `a {first} ((b {and} c) {second} d)`, \
             not as `(a {first} b) {and} (c {second} d)`"
        );
        remarks.push(suggesting(surprise(expr.span, message), "Bracket each implication", edits));
    }
}

/// Where one implication would end and the next begin: the operator, and the gap around it.
/// That is the last `&` or `|` next to a line break, or else the last of the loosest.
fn joint(text: &str, middle: &Expr) -> Option<(Span, Span)> {
    let (mut joints, mut pending) = (Vec::new(), vec![middle]);
    while let Some(expr) = pending.pop() {
        if let Some((operator, left, right)) = split_at(expr, [BinaryOp::And, BinaryOp::Or]) {
            joints.push((operator, Span::new(left.span.end, right.span.start)));
            pending.extend([left, right]);
        }
    }
    let at_breaks = joints.iter().filter(|(_, gap)| text[gap.range()].contains(['\n', '\r']));
    at_breaks.max().or(joints.first()).copied()
}
