//! Automata, systems and certificates, in the formats that other tools and people read.

mod certificate;
mod dot;
mod hoa;
mod layout;
mod legend;
mod never;
mod picture;
mod svg;
mod system;

use ltl_grammar::{Printed, Shape};
use ltl_logic::{Automaton, Binary, Formula, Kind, Part, Strength, Unary};

use crate::base::wording::one_line;
use crate::document::Property;
use crate::verdicts::Context;
use crate::verdicts::lower::Lowered;
pub(crate) use certificate::{certificate, verify};
use legend::Legend;
use picture::{Arrow, Circle, Picture};
pub use system::NamedSystem;
pub(crate) use system::{fair_implementation, marked, system, system_with_counterexample};

/// A state-based Büchi automaton of the weakest kind that the class allows, with its atoms' names.
pub struct NamedAutomaton {
    automaton: Automaton,
    atoms: Vec<String>,
    title: String,
}

/// The spellings of `true`, `false`, not, and, or.
pub type Syntax = [&'static str; 5];

pub(crate) fn automaton(
    property: Property,
    part: Part,
    context: &Context,
) -> Result<NamedAutomaton, String> {
    let lowered = Lowered::of(property).map_err(|refusal| refusal.message)?;
    let automaton = context.prover(&lowered.alphabet).automaton(&lowered.formula, part);
    let automaton = automaton.map_err(|reason| format!("the automaton was not built: {reason}"))?;
    let name = one_line(property.name().unwrap_or(&property.text()[property.expr().span.range()]));
    let title = match part {
        Part::Whole => name,
        Part::Negation => format!("negation of {name}"),
        Part::Safety => format!("safety part of {name}"),
        Part::Liveness => format!("liveness part of {name}"),
    };
    Ok(NamedAutomaton::new(automaton, lowered.atoms.names(), title))
}

impl NamedAutomaton {
    #[doc(hidden)]
    pub fn new(automaton: Automaton, atoms: Vec<String>, title: String) -> NamedAutomaton {
        NamedAutomaton { automaton, atoms, title }
    }

    pub fn states(&self) -> usize {
        self.automaton.states.len()
    }

    /// `terminal`, `weak` or `general`.
    pub fn kind(&self) -> &'static str {
        match self.automaton.strength {
            Strength::Terminal => "terminal",
            Strength::Weak => "weak",
            Strength::General => "general",
        }
    }

    /// For Graphviz.
    pub fn dot(&self) -> String {
        self.picture(&self.atoms).dot()
    }

    /// An error if it is too large to be worth drawing.
    pub fn svg(&self) -> Result<String, String> {
        let legend = Legend::of(&self.atoms);
        self.picture(&legend.names).svg(&legend.lines)
    }

    fn picture(&self, atoms: &[String]) -> Picture {
        let mut picture =
            Picture { title: self.title.clone(), circles: Vec::new(), arrows: Vec::new() };
        for (source, state) in self.automaton.states.iter().enumerate() {
            picture.circles.push(Circle {
                name: None,
                is_initial: source == 0,
                is_accepting: state.accepting,
            });
            for edge in &state.edges {
                picture.arrows.push(Arrow {
                    source,
                    target: edge.target,
                    label: label(&edge.guard, atoms),
                    is_marked: false,
                });
            }
        }
        picture
    }
}

/// A condition on one step, for people to read.
pub(crate) fn label(guard: &Formula, atoms: &[String]) -> String {
    spell(guard, &["true", "false", "¬", " ∧ ", " ∨ "], &|atom| {
        let name = Printed::operand(&one_line(&atoms[atom]));
        if name.shape == Shape::Closed { name.text } else { name.bracketed().text }
    })
}

/// A condition on one step, in the given spellings.
pub fn spell(guard: &Formula, syntax: &Syntax, atom: &dyn Fn(usize) -> String) -> String {
    let [yes, no, not, and, or] = syntax;
    let both = |x: &Formula, y: &Formula| Formula::all([x.clone(), y.clone()]);
    let either = |x: Formula, y: Formula| spell(&Formula::any([x, y]), syntax, atom);
    let operand = |formula: &Formula| match formula.kind() {
        Kind::Binary(..) => format!("({})", spell(formula, syntax, atom)),
        _ => spell(formula, syntax, atom),
    };
    match guard.kind() {
        Kind::Constant(value) => if *value { yes } else { no }.to_string(),
        Kind::Atom(name) => atom(name.0 as usize),
        Kind::Unary(Unary::Not, x) => format!("{not}{}", operand(x)),
        Kind::Binary(op @ (Binary::And | Binary::Or), ..) => {
            let operands: Vec<String> =
                guard.chain_operands(*op).into_iter().map(operand).collect();
            operands.join(if *op == Binary::And { and } else { or })
        }
        Kind::Binary(Binary::Implies, x, y) => either(x.negated(), y.clone()),
        Kind::Binary(Binary::Iff, x, y) => either(both(x, y), both(&x.negated(), &y.negated())),
        Kind::Binary(Binary::Xor, x, y) => either(both(x, &y.negated()), both(&x.negated(), y)),
        _ => unreachable!("a guard has no temporal operator"),
    }
}

/// A string in double quotes, as HOA and DOT both write it.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
