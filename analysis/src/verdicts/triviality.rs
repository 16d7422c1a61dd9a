//! Why every run satisfies a formula. Each reason is proved before it is given.

use ltl_logic::{Alphabet, Binary, Formula, Kind, Unary};

use crate::base::wording::short_code;
use crate::verdicts::Context;
use crate::verdicts::lower::Outline;
use crate::verdicts::written::Written;

/// A clause that can follow "because". The formula is known to be valid.
pub(crate) fn reason(written: &Written, context: &Context) -> Option<String> {
    let inquiry = Inquiry { written, context };
    if written.outline.formula.has_past() && !inquiry.always(&written.outline.formula) {
        return Some("it is judged at the first step, which has no past".into());
    }
    let reason = inquiry.reason(&written.outline)?;
    let needs_values = context.prover(&Alphabet::default()).model(&written.formula.negated());
    Some(match needs_values {
        Ok(Some(_)) => format!("{reason}, given the values that are compared"),
        _ => reason,
    })
}

struct Inquiry<'a> {
    written: &'a Written<'a>,
    context: &'a Context<'a>,
}

impl Inquiry<'_> {
    /// Whether it is proved to hold at every step of every run.
    fn always(&self, formula: &Formula) -> bool {
        let broken = Formula::unary(Unary::Eventually, formula.negated());
        self.context.prover(&self.written.alphabet).model(&broken) == Ok(None)
    }

    fn name(&self, part: &Outline, otherwise: &str) -> String {
        short_code(self.written.text_of(part)).unwrap_or_else(|| otherwise.into())
    }

    /// `part` holds at every step of every run.
    fn reason(&self, part: &Outline) -> Option<String> {
        let is_culprit = |operand: &&Outline| self.always(&operand.formula);
        let culprit = match (part.formula.kind(), part.operands()) {
            (Kind::Binary(Binary::Or | Binary::WeakUntil | Binary::And, ..), operands) => {
                operands.iter().find(is_culprit)
            }
            (Kind::Binary(Binary::Iff | Binary::Xor, ..), _) => None,
            (_, operands) => operands.last().filter(is_culprit),
        };
        if let Some(culprit) = culprit {
            let name = self.name(culprit, "a part of it");
            return self.reason(culprit).or(Some(format!("{name} holds at every step")));
        }
        Some(match (part.formula.kind(), part.operands()) {
            (Kind::Binary(op, ..), [x, y]) => {
                let (left, right) = (self.name(x, "the left side"), self.name(y, "the right side"));
                match op {
                    Binary::Implies if self.always(&x.formula.negated()) => {
                        format!("{left} can never hold, so nothing is ever required")
                    }
                    Binary::Implies if self.is_met_at_once(x, y) => {
                        format!("{right} counts the present step, so {left} itself satisfies it")
                    }
                    Binary::Implies => format!("{left} already implies {right}"),
                    Binary::Iff => format!("{left} and {right} mean the same"),
                    Binary::Xor => format!("{left} is the opposite of {right}"),
                    Binary::Or => format!("{right} holds wherever {left} does not"),
                    Binary::WeakUntil => {
                        format!(
                            "{left} cannot stop holding before {right} holds, which need not come"
                        )
                    }
                    _ => format!("no run can keep {right} from holding in time"),
                }
            }
            (Kind::Unary(Unary::Not, _), [x]) => {
                format!("{} can never hold", self.name(x, "what it denies"))
            }
            (Kind::Unary(Unary::Eventually, _), [x]) => {
                format!("no run can make {} fail at every step", self.name(x, "its goal"))
            }
            _ => return None,
        })
    }

    /// Whether `goal` waits for something that `trigger` makes true at the same step.
    fn is_met_at_once(&self, trigger: &Outline, goal: &Outline) -> bool {
        let awaited = match goal.formula.kind() {
            Kind::Unary(Unary::Eventually | Unary::Once, x) => x,
            Kind::Binary(Binary::Until | Binary::WeakUntil | Binary::Since, _, y) => y,
            _ => return false,
        };
        self.always(&Formula::binary(Binary::Implies, trigger.formula.clone(), awaited.clone()))
    }
}
