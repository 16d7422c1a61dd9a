//! A property as formulas over the author's own conditions, which the checker evaluates.
//!
//! Each condition is an independent atom here and is handed on as it was written. So a verdict rests
//! on nothing that we infer about the model's types or definitions.

use std::time::Duration;

use ltl_analysis::{Document, Syntax, lower_all};
use ltl_grammar::host::{self, Role};
use ltl_grammar::{Atom, BinaryOp, Expr, ExprKind, Span, UnaryOp};
use ltl_logic::{Alphabet, Automaton, Binary, Budget, Cancel, Class, Formula, Part, Prover, Unary};

/// After this long, the checker's own translation is the better bet.
const TRANSLATION_TIME: Duration = Duration::from_secs(2);

/// A formula, and the same in the checker's syntax.
#[derive(Clone)]
pub(crate) struct Goal {
    pub(crate) formula: Formula,
    pub(crate) text: String,
}

pub(crate) struct Question {
    /// The text of each atom.
    pub(crate) atoms: Vec<String>,
    pub(crate) conjuncts: Vec<Goal>,
    /// If every conjunct is an implication: their left sides, each with whether it is under a `G`.
    triggers: Option<Vec<(Goal, bool)>>,
    cancel: Cancel,
}

impl Question {
    /// `text` is that of the document, with its comments blanked. `None` past a limit.
    pub(crate) fn new(
        document: &Document,
        property: &host::Property,
        text: &str,
        syntax: &Syntax,
        cancel: &Cancel,
    ) -> Option<Question> {
        let is_invariant = property.role == Role::StateInvariant;
        let conjuncts = conjuncts(&property.formula, &property.caveats.fallible);
        let triggers: Option<Vec<_>> =
            conjuncts.iter().map(|conjunct| trigger(conjunct, is_invariant)).collect();
        let triggers = triggers.unwrap_or_default();
        let all: Vec<&Expr> =
            conjuncts.iter().copied().chain(triggers.iter().map(|(expr, _)| *expr)).collect();
        let reader = Verbatim { text, syntax, fallible: &property.caveats.fallible };
        let verbatim: Vec<Expr> = all.iter().map(|expr| reader.tree(expr)).collect();
        let (formulas, atoms) = lower_all(document, &verbatim)?;
        let goal =
            |(expr, formula): (&Expr, Formula)| Goal { formula, text: reader.text(expr.span) };
        let mut goals: Vec<Goal> = all.into_iter().zip(formulas).map(goal).collect();
        let is_under_always = triggers.iter().map(|(_, it)| *it);
        let triggers: Vec<_> =
            goals.split_off(conjuncts.len()).into_iter().zip(is_under_always).collect();
        let triggers = (!triggers.is_empty()).then_some(triggers);
        Some(Question { atoms, conjuncts: goals, triggers, cancel: cancel.clone() })
    }

    /// That no trigger ever happens. Its text is in NuSMV's syntax.
    pub(crate) fn idleness(&self) -> Option<Goal> {
        let never = |(trigger, is_under_always): &(Goal, bool)| {
            let (formula, text) = (trigger.formula.negated(), format!("!({})", trigger.text));
            match is_under_always {
                true => Goal {
                    formula: Formula::unary(Unary::Always, formula),
                    text: format!("G {text}"),
                },
                false => Goal { formula, text },
            }
        };
        Some(Goal::all(&self.triggers.as_ref()?.iter().map(never).collect::<Vec<_>>()))
    }

    pub(crate) fn trigger_text(&self) -> Option<String> {
        let texts = self.triggers.as_ref()?.iter().map(|(trigger, _)| trigger.text.as_str());
        Some(texts.collect::<Vec<_>>().join(", or "))
    }

    pub(crate) fn prove<T>(&self, question: impl FnOnce(Prover) -> T) -> T {
        let budget = Budget::new(TRANSLATION_TIME).with_cancel(&self.cancel);
        question(Prover::new(&Alphabet::default(), &budget))
    }

    /// An upper bound, if the time runs out.
    pub(crate) fn class(&self, formula: &Formula) -> Class {
        self.prove(|prover| prover.classify(formula).at_most)
    }

    /// The automaton of the runs that violate the formula, of the weakest kind that there is.
    pub(crate) fn violations(&self, formula: &Formula) -> Option<Automaton> {
        self.prove(|prover| prover.automaton(formula, Part::Negation).ok())
    }
}

impl Goal {
    pub(crate) fn all(goals: &[Goal]) -> Goal {
        let texts: Vec<String> = goals.iter().map(|goal| format!("({})", goal.text)).collect();
        let formulas = goals.iter().map(|goal| goal.formula.clone());
        let formula = formulas.reduce(|left, right| Formula::binary(Binary::And, left, right));
        Goal {
            formula: formula.unwrap_or_else(|| Formula::constant(true)),
            text: texts.join(" & "),
        }
    }
}

fn conjuncts<'a>(expr: &'a Expr, fallible: &[Span]) -> Vec<&'a Expr> {
    match &expr.ungrouped().kind {
        ExprKind::Binary { operator, left, right }
            if operator.op == BinaryOp::And && !is_guarded(expr, fallible) =>
        {
            [conjuncts(left, fallible), conjuncts(right, fallible)].concat()
        }
        _ => vec![expr],
    }
}

/// The `a` of `a -> b` and of `!a | b`, and whether that stands under a `G`.
fn trigger(expr: &Expr, is_under_always: bool) -> Option<(&Expr, bool)> {
    match &expr.ungrouped().kind {
        ExprKind::Unary { operator, operand }
            if operator.op == UnaryOp::Always && operator.bounds.is_none() =>
        {
            trigger(operand, true)
        }
        ExprKind::Binary { operator, left, .. } if operator.op == BinaryOp::Implies => {
            Some((left, is_under_always))
        }
        // `!a | !b` is mutual exclusion, which has no trigger.
        ExprKind::Binary { operator, left, right }
            if operator.op == BinaryOp::Or && !is_condition(right) =>
        {
            match &left.ungrouped().kind {
                ExprKind::Unary { operator, operand } if operator.op == UnaryOp::Not => {
                    Some((operand, is_under_always))
                }
                _ => None,
            }
        }
        _ => None,
    }
}

fn is_condition(expr: &Expr) -> bool {
    !expr.descendants().any(Expr::is_temporal)
}

/// A condition such as `i < 2 && a[i] == 0` must be evaluated whole, and from left to right.
fn is_guarded(expr: &Expr, fallible: &[Span]) -> bool {
    fallible.iter().any(|&atom| expr.span.contains(atom)) && is_condition(expr)
}

struct Verbatim<'a> {
    text: &'a str,
    syntax: &'a Syntax,
    fallible: &'a [Span],
}

impl Verbatim<'_> {
    fn text(&self, span: Span) -> String {
        let lines = self.text[span.range()].lines().map(str::trim).filter(|it| !it.is_empty());
        lines.collect::<Vec<_>>().join(" ")
    }

    /// The same tree, with the author's text for each condition.
    fn tree(&self, expr: &Expr) -> Expr {
        let part = |operand: &Expr| Box::new(self.tree(operand));
        let atom = |text| ExprKind::Atom(Atom { text, comparison: None });
        let kind = match &expr.kind {
            _ if is_guarded(expr, self.fallible) => atom(self.condition(expr)),
            ExprKind::Constant(value) => ExprKind::Constant(*value),
            ExprKind::Group(inner) => ExprKind::Group(part(inner)),
            ExprKind::Unary { operator, operand } => {
                ExprKind::Unary { operator: *operator, operand: part(operand) }
            }
            ExprKind::Binary { operator, left, right } => {
                ExprKind::Binary { operator: *operator, left: part(left), right: part(right) }
            }
            _ => atom(self.text(expr.span)),
        };
        Expr { span: expr.span, kind }
    }

    /// A condition as an expression of the model, in the author's order.
    fn condition(&self, expr: &Expr) -> String {
        let [_, _, not, and, or] = self.syntax;
        match &expr.kind {
            ExprKind::Group(inner) => self.condition(inner),
            ExprKind::Unary { operand, .. } => format!("{not}({})", self.condition(operand)),
            ExprKind::Binary { operator, left, right } => {
                let (a, b) = (self.condition(left), self.condition(right));
                match operator.op {
                    BinaryOp::And => format!("({a}){and}({b})"),
                    BinaryOp::Or => format!("({a}){or}({b})"),
                    BinaryOp::Implies => format!("{not}({a}){or}({b})"),
                    BinaryOp::Xor => format!("({not}({a})) != ({not}({b}))"),
                    _ => format!("{not}(({not}({a})) != ({not}({b})))"),
                }
            }
            _ => self.text(expr.span),
        }
    }
}
