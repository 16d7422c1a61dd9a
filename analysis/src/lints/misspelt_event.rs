//! An `unknown-name` of its own: a label whose atom is nearly an event lets every event happen.

use ltl_grammar::{Dialect, ExprKind, Printer};
use ltl_logic::Undecided;

use crate::base::code::Code;
use crate::base::finding::{Finding, Severity};
use crate::base::wording::{code, nearest};
use crate::verdicts::Context;
use crate::verdicts::systems::Model;

pub(crate) fn check(model: &Model, _: &Context) -> Result<Vec<Finding>, Undecided> {
    const MOST: usize = 20;
    let events: Vec<&str> = model.events.iter().map(|&event| model.atoms.name(event)).collect();
    let steps = model
        .machine
        .iter()
        .flat_map(|machine| &machine.transitions)
        .zip(&model.system.transitions);
    let eventless = steps
        .filter(|(_, step)| !step.label.atoms().iter().any(|atom| model.events.contains(atom)));
    let finding = |expr: &ltl_grammar::Expr| {
        let ExprKind::Atom(atom) = &expr.kind else { return None };
        let meant = nearest(&atom.text, events.iter().copied())?;
        let meant = Printer::new(Dialect::Ltl).atom(meant).text;
        let message = format!(
            "{} is not one of the events, so any of them may happen here",
            code(&atom.text)
        );
        let finding = Finding::new(Code::UnknownName, expr.span, message).suggesting(Some(&meant));
        Some(Finding { severity: Severity::Warning, ..finding })
    };
    Ok(eventless
        .take(MOST)
        .flat_map(|(written, _)| written.label.descendants())
        .filter_map(finding)
        .collect())
}
