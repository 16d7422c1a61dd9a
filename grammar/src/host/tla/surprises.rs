//! What SANY accepts, but the author is unlikely to have meant.

use super::meaning::Level;
use super::project::Project;
use super::scope::{Evaluator, Term};
use super::syntax::{Node, NodeKind};
use crate::host::remarks::surprise;
use crate::{Remark, Span, nearest};

/// A list of state predicates whose last item goes on with `~>`, which then takes only that item.
pub(super) fn lone_leads_to<'a>(evaluator: &mut Evaluator<'a>, term: Term<'a>) -> Option<Remark> {
    let (mut term, mut form) = (term, evaluator.form(term));
    while !term.node.is_list() && !matches!(term.node.kind, NodeKind::Name(_)) {
        let [inner] = evaluator.operands(term, form)[..] else { return None };
        (term, form) = (inner, evaluator.form(inner));
    }
    let (last, others) = term.node.operation()?.operands.split_last()?;
    let arrow = last.operation().filter(|it| it.symbol == "~>")?.at;
    let is_condition = |it| evaluator.level(term.at(it)) == Level::State;
    (!others.is_empty() && others.iter().all(is_condition)).then(|| {
        let message = "this `~>` is inside the last item of the list, so the other items are about the \
                       initial state only: to have the whole list on its left, start a line with it, \
                       no further right than the bullets";
        surprise(arrow, message)
    })
}

/// The strings of a formula that occur nowhere else, each with a similar one that does.
pub(super) fn odd_strings(project: &Project, formula: &Node) -> Vec<(Span, String)> {
    /// Each search reads all the strings of all modules.
    const MOST: usize = 16;
    let all = || {
        project
            .files
            .iter()
            .flat_map(|(_, file)| file.strings.iter().map(|it| &file.text[it.range()]))
    };
    let odd = |span: Span| {
        let text = &project.files[0].1.text[span.range()];
        let is_tagged = |other: &&str| other.contains(|it: char| it.is_ascii_digit());
        (text.len() > 5 && !is_tagged(&text) && all().filter(|it| *it == text).nth(1).is_none())
            .then_some(())?;
        let inner = nearest(text.trim_matches('"'), all().map(|it| it.trim_matches('"')))?;
        Some((span, format!("\"{inner}\"")))
    };
    let strings =
        crate::host::token::within(&project.files[0].1.strings, formula.span, |it| it.start);
    strings.iter().take(MOST).copied().filter_map(odd).collect()
}
