//! What NuSMV refuses in a specification.

use super::lexer::{is_branching, terminals};
use super::model::Model;
use super::parse_as;
use crate::host::lower::{atoms, bounds};
use crate::host::remarks::{error, note, remark, replace, suggest};
use crate::host::spelling::{explain, false_call};
use crate::host::syntax::{Failure, Level, Node, Shape, Terminal, Tree};
use crate::host::token::{Token, span_of, text_at};
use crate::{BinaryOp, Dialect, Edit, Remark, RemarkKind, Span, UnaryOp};

pub(super) fn syntax_error(
    tokens: &[Token],
    failure: &Failure,
    keyword: Span,
    source: &str,
) -> Remark {
    let general = || explain(Dialect::Smv, tokens, failure, keyword);
    let &Failure::Unexpected { at, wants_operand } = failure else { return general() };
    let Some(token) = tokens.get(at) else { return general() };
    let terminal = terminals(&tokens[at..=at])[0];
    let after = text_at(tokens, at + 1);
    let reserved = token.is_word() && token.text.len() == 1 && terminal != Terminal::Name;
    if matches!(token.text, "W" | "M") && !wants_operand {
        suggest(general(), "Write it with NuSMV's operators", unfold(tokens, at, source))
    } else if is_branching(token.text) && (token.text.len() > 1 || after == "[") {
        error(token.span, format!("`{}` is a CTL operator: it belongs in a `CTLSPEC`", token.text))
    } else if reserved && wants_operand && matches!(terminal, Terminal::Prefix(..)) {
        error(
            token.span,
            format!(
                "NuSMV does not accept `{}` as an operand of `{}`",
                token.text,
                text_at(tokens, at.wrapping_sub(1))
            ),
        )
    } else if reserved && wants_operand {
        error(
            token.span,
            format!("expected an operand, found `{}`, which NuSMV reserves", token.text),
        )
    } else {
        general()
    }
}

pub(super) fn branching_error(tokens: &[Token], failure: &Failure, keyword: Span) -> Remark {
    let token = if let Failure::Unexpected { at, .. } = failure { tokens.get(*at) } else { None };
    let is_linear = |token: &&Token| terminals(std::slice::from_ref(token))[0].is_temporal();
    match token.filter(is_linear) {
        Some(token) if token.text == "U" => {
            error(token.span, "CTL writes until as `A [ a U b ]` or `E [ a U b ]`")
        }
        Some(token) => error(
            token.span,
            format!("`{}` is an LTL operator: it belongs in an `LTLSPEC`", token.text),
        ),
        None => explain(Dialect::Smv, tokens, failure, keyword),
    }
}

/// `a W b` is `b V (a | b)`, and `a M b` is `b U (a & b)`.
fn unfold(tokens: &[Token], at: usize, source: &str) -> Option<Vec<Edit>> {
    let mut terminals = terminals(tokens);
    for index in at..tokens.len() {
        if matches!(tokens[index].text, "W" | "M" | "R") && terminals[index - 1].ends_operand() {
            terminals[index] = Terminal::Infix(Level::Until, Some(BinaryOp::WeakUntil));
        }
    }
    let tree = parse_as(tokens, terminals).ok().filter(|_| tokens.iter().all(Token::is_written))?;
    let node =
        tree.nodes().find(|node| node.shape() == Shape::Infix && node.first().end() == at)?;
    let (left, right) = (&source[node.first().span().range()], &source[node.last().span().range()]);
    let text = if tokens[at].text == "W" {
        format!("{right} V ({left} | {right})")
    } else {
        format!("{right} U ({left} & {right})")
    };
    Some(vec![Edit { span: node.span(), text }])
}

/// The errors in a formula that parses.
pub(super) fn rejections(tree: &Tree, model: &Model, invariant: bool) -> Vec<Remark> {
    if let Some(at) = tree.terminals().iter().position(|it| invariant && it.is_temporal()) {
        let token = &tree.tokens[at];
        return vec![error(
            token.span,
            format!("an `INVARSPEC` cannot hold `{}`: use `LTLSPEC G (...)`", token.text),
        )];
    }
    let mut remarks: Vec<_> =
        tree.nodes().filter_map(|node| wrong_bounds(node).or_else(|| call(node, model))).collect();
    for atom in atoms(tree.root()) {
        remarks.extend(temporal_value(atom).or_else(|| lower_case_constant(atom, model)));
    }
    remarks
}

fn wrong_bounds(node: Node) -> Option<Remark> {
    let tokens = node.operator_tokens();
    if tokens.len() <= 1 {
        return None;
    }
    let operator = node.operator();
    let takes_bounds = matches!(
        node.unary(),
        Some(UnaryOp::Eventually | UnaryOp::Always | UnaryOp::Once | UnaryOp::Historically)
    ) || matches!(node.binary(), Some(BinaryOp::Until | BinaryOp::Since));
    let message = match bounds(node) {
        _ if !takes_bounds => format!("`{operator}` takes no bounds in NuSMV"),
        None if node.shape() == Shape::Infix && node.arguments().len() == 2 => {
            let message = "bounds that are not plain numbers are not analysed";
            return Some(note(span_of(tokens), message));
        }
        None => {
            format!("NuSMV's bounds are two whole numbers below 2^64, as in `{operator} [1,3]`")
        }
        Some(bounds) if Some(bounds.low) > bounds.high => {
            "the lower bound is above the upper one".to_owned()
        }
        Some(_) if tokens[3].text == ":" => {
            let remark = error(tokens[3].span, "NuSMV separates bounds with `,`, not `:`");
            return Some(suggest(remark, "Write `,`", replace(&tokens[3], ",")));
        }
        Some(_) => return None,
    };
    Some(error(span_of(tokens), message))
}

fn call(node: Node, model: &Model) -> Option<Remark> {
    let function = node.first().name().filter(|_| node.shape() == Shape::Call)?;
    if model.variables.contains(function) {
        return Some(error(
            node.first().span(),
            format!("expected an operator after the variable `{function}`, found `(`"),
        ));
    }
    false_call(Dialect::Smv, node).filter(|_| !model.is_declared(function))
}

fn temporal_value(atom: Node) -> Option<Remark> {
    let token = &atom.tokens()[atom.terminals().iter().position(|it| it.is_temporal())?];
    let advice = match atom.operator() {
        "=" | "!=" if token.text == "X" => {
            ": the next value of `x` is `next(x)`, and formulas are compared with `<->`"
        }
        "=" | "!=" => ": formulas are compared with `<->` or `xor`",
        _ => "",
    };
    Some(error(
        token.span,
        format!("NuSMV does not accept `{}` inside an expression{advice}", token.text),
    ))
}

fn lower_case_constant(atom: Node, model: &Model) -> Option<Remark> {
    let is_constant = |text| matches!(text, "true" | "false" | "True" | "False");
    let token =
        atom.tokens().iter().find(|it| is_constant(it.text) && !model.is_declared(it.text))?;
    let right = token.text.to_ascii_uppercase();
    let message = format!("`{}` is not declared: NuSMV's constant is `{right}`", token.text);
    Some(suggest(
        remark(RemarkKind::UnknownName, token.span, message),
        format!("Write `{right}`"),
        replace(token, right),
    ))
}
