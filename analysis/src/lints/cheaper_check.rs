use ltl_grammar::host::Role;
use ltl_grammar::{Edit, Expr, ExprKind, Span, UnaryOp};
use ltl_logic::Undecided;

use super::{Description, Lint, Subject};
use crate::base::code::Code;
use crate::base::finding::{Applicability, Finding, Fix};
use crate::document::Property;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "The checker has a cheaper statement for this property.",
    explanation:
        "\
NuSMV checks an `LTLSPEC` or a `CTLSPEC` by a search for fair cycles, whatever it says. It checks an
`INVARSPEC` by reachability alone. `G p` and `AG p` can be `INVARSPEC p`, and `G(p -> X q)` can be
`INVARSPEC p -> next(q)`.

```smv
MODULE main
VAR open : boolean; moving : boolean;
LTLSPEC G !(open & moving)
```

If the `INVARSPEC` holds, so does the original. But it can fail where the original holds, since it
also counts the states that only an unfair run reaches and those that lead only to a dead end. The
message says whether the model may have such states. The choice is yours, so `--fix` never makes it.
`model-check` takes the cheaper route without a change to the file, and keeps the original verdict.

TLC goes by the shape of each conjunct. `[](P => []P)` and `~<>~P` need a liveness graph, while
`[][P => P']_vars` and `[]P` mean the same and need none. That is a warning, and `--fix` applies it unless
the message says that a `CONSTRAINT` could change the verdict. A shape that only spares a tableau is information.",
};

pub(super) const LINT: Lint = Lint { question: "whether it has a cheaper check", check };

fn check(subject: &Subject, findings: &mut Vec<Finding>) -> Result<(), Undecided> {
    let property = subject.property;
    let Some(keyword) = property.language().invariant_keyword else { return Ok(()) };
    let Some(edits) = as_invariant(property, keyword) else { return Ok(()) };
    if subject.is_degenerate() {
        return Ok(());
    }
    let has_dead_ends = property.document().host().is_some_and(|file| file.facts.may_deadlock);
    let difference = match (property.is_under_fairness(), has_dead_ends) {
        (true, true) => "; it would also count unfair runs, and runs into a dead end",
        (true, false) => "; it would also count unfair runs",
        (false, true) => "; it would also count runs into a dead end, if the model has any",
        (false, false) => "",
    };
    let tool = property.language().tool;
    let message = format!(
        "this can be an `{keyword}`, which {tool} checks by reachability alone{difference}"
    );
    let finding = Finding::new(Code::CheaperCheck, edits[0].span, message);
    let title = format!("Make it an `{keyword}`");
    let fix = Fix { title, edits, applicability: Applicability::Offered };
    findings.push(Finding { fix: Some(fix), ..finding });
    Ok(())
}

/// Replaces the statement's keyword, drops its `G`, and writes each `X` as `next`.
fn as_invariant(property: Property, keyword: &str) -> Option<Vec<Edit>> {
    let (text, caveats) = (property.text(), property.caveats());
    let ExprKind::Unary { operator, operand } = &property.expr().ungrouped().kind else {
        return None;
    };
    let written = text.split(|c: char| !c.is_ascii_uppercase()).next()?;
    let is_plain = operator.op == UnaryOp::Always
        && operator.bounds.is_none()
        && property.role() == Role::Property
        && property.language().sections.kind_of(written).is_some()
        && !caveats.is_fragile;
    let edit = |span, text: &str| Edit { span, text: text.to_owned() };
    let with_space = |span: Span| {
        Span::new(span.start, text.len() - text[span.end..].trim_start_matches([' ', '\t']).len())
    };
    let is_joined = text[..operator.span.start].ends_with(|c: char| c.is_alphanumeric());
    let mut edits = vec![
        edit(Span::new(0, written.len()), keyword),
        edit(with_space(operator.span), if is_joined { " " } else { "" }),
    ];
    let mut pending: Vec<(&Expr, bool)> = vec![(operand, !caveats.needs_successor)];
    while let Some((expr, may_step)) = pending.pop().filter(|_| is_plain) {
        match &expr.kind {
            ExprKind::Unary { operator, operand } if operator.op == UnaryOp::Next && may_step => {
                let span = with_space(operator.span);
                if matches!(operand.kind, ExprKind::Group(_)) && span.end == operand.span.start {
                    edits.push(edit(span, "next"));
                } else {
                    let end = Span::new(operand.span.end, operand.span.end);
                    edits.extend([edit(span, "next("), edit(end, ")")]);
                }
                pending.push((operand, false));
            }
            ExprKind::Expansion(expansion)
                if expansion.body.descendants().any(Expr::is_temporal) =>
            {
                return None;
            }
            _ if expr.is_temporal() => return None,
            _ => pending.extend(expr.operands().into_iter().map(|it| (it, may_step))),
        }
    }
    edits.sort_by_key(|edit| edit.span);
    is_plain.then_some(edits)
}
