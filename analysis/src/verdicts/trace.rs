//! Runs as people read them: examples, and the reasons why a property is in no lower class.

use std::fmt;

use ltl_grammar::{Printed, Shape};
use ltl_logic::{Binary, Class, Formula, Lasso, Letter, Prover, Unary};
use serde::Serialize;

use crate::base::wording::code;
use crate::document::Property;
use crate::verdicts::examples::{Search, step_of};
use crate::verdicts::lower::{Atoms, Lowered};
use crate::verdicts::{Context, out_of_reset};

/// An infinite run: the steps from `cycle_start` on repeat for ever.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Trace {
    pub atoms: Vec<String>,
    /// For each step, the value of each atom.
    pub steps: Vec<Vec<bool>>,
    pub cycle_start: usize,
    /// The verdict is the same whatever follows these steps.
    #[serde(skip)]
    is_settled: bool,
    /// The atoms that words leave out, since they only keep a reset off.
    #[serde(skip)]
    unspoken: Vec<ltl_logic::Atom>,
}

/// Short runs in which the trigger occurs, and which differ in little. `None`
/// where there is none, or none was found in time.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Examples {
    pub satisfying: Option<Trace>,
    pub violating: Option<Trace>,
}

/// Why a property is not in the class `excludes`. Each step is the list of the atoms that hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Witness {
    excludes: &'static str,
    u: Vec<Vec<String>>,
    v: Vec<Vec<String>>,
    w: Vec<Vec<String>>,
    z: Vec<Vec<String>>,
    /// The same in plain words.
    pub text: String,
}

pub(crate) fn examples(property: Property, lowered: &Lowered, context: &Context) -> Examples {
    let prover = context.prover(&lowered.alphabet);
    let ([passing, failing], unspoken) =
        out_of_reset::contrast(property, context).unwrap_or_else(|| {
            (Search { alphabet: &lowered.alphabet, context }.contrast(&lowered.formula), Vec::new())
        });
    let example = |run: Option<Lasso>, formula: &Formula| {
        run.map(|run| Trace {
            is_settled: settles(&run, formula, prover),
            unspoken: unspoken.clone(),
            ..Trace::new(&run, &lowered.atoms)
        })
    };
    Examples {
        satisfying: example(passing, &lowered.formula),
        violating: example(failing, &lowered.formula.negated()),
    }
}

/// Whether every run that starts with one round of `lasso` satisfies the formula.
fn settles(lasso: &Lasso, formula: &Formula, prover: Prover) -> bool {
    let atoms = formula.atoms();
    if atoms.len() * (lasso.prefix.len() + lasso.cycle.len()) > 64 {
        return false;
    }
    let then = |rest, letter| {
        Formula::binary(Binary::And, step_of(letter, &atoms), Formula::unary(Unary::Next, rest))
    };
    let start = lasso.prefix.iter().chain(&lasso.cycle).rev().fold(Formula::constant(true), then);
    prover.model(&Formula::binary(Binary::And, start, formula.negated())) == Ok(None)
}

impl Trace {
    pub(crate) fn new(lasso: &Lasso, atoms: &Atoms) -> Trace {
        Trace::of_steps(&lasso.prefix, &lasso.cycle, atoms)
    }

    fn of_steps(prefix: &[Letter], cycle: &[Letter], atoms: &Atoms) -> Trace {
        let atoms = atoms.names();
        let values = |letter: &Letter| {
            (0..atoms.len() as u32).map(|atom| letter.holds(ltl_logic::Atom(atom))).collect()
        };
        let steps = prefix.iter().chain(cycle).map(values).collect();
        Trace { atoms, steps, cycle_start: prefix.len(), is_settled: false, unspoken: Vec::new() }
    }

    /// Without the other atoms.
    pub(crate) fn restricted(mut self, kept: &[ltl_logic::Atom]) -> Trace {
        self.atoms = kept.iter().map(|atom| self.atoms[atom.0 as usize].clone()).collect();
        for step in &mut self.steps {
            *step = kept.iter().map(|atom| step[atom.0 as usize]).collect();
        }
        self
    }

    /// With other names for its atoms.
    pub(crate) fn named(self, atoms: Vec<String>) -> Trace {
        Trace { atoms, ..self }
    }

    /// ``nothing, then `a` and `b`, then nothing for ever``
    pub(crate) fn in_words(&self) -> String {
        let step = |step| self.step_in_words(step, " and ", &code);
        let cycle: Vec<String> = (self.cycle_start..self.steps.len()).map(step).collect();
        let end = match &cycle[..] {
            [only] => format!("{only} for ever"),
            _ => format!("({}) again and again", cycle.join(", then ")),
        };
        (0..self.cycle_start).map(step).chain([end]).collect::<Vec<_>>().join(", then ")
    }

    /// The atoms that hold at a step, each written by `name`.
    pub(crate) fn step_in_words(
        &self,
        step: usize,
        and: &str,
        name: &dyn Fn(&str) -> String,
    ) -> String {
        let is_named = |&atom: &usize| {
            self.steps[step][atom] && !self.unspoken.contains(&ltl_logic::Atom(atom as u32))
        };
        let names: Vec<String> =
            (0..self.atoms.len()).filter(is_named).map(|it| name(&self.atoms[it])).collect();
        match &self.atoms[..] {
            _ if !names.is_empty() => names.join(and),
            // That a comparison is false is an event too.
            [only] if Printed::operand(only).shape != Shape::Closed => {
                format!("not {}", name(only))
            }
            _ => "nothing".to_owned(),
        }
    }

    /// Whether a step names only the atoms that hold.
    fn is_abridged(&self) -> bool {
        self.atoms.len() > 3
    }

    fn words(&self, steps: &[Vec<bool>]) -> String {
        let literal = |(name, &holds): (&String, &bool)| {
            let name = Printed::operand(name);
            let is_alone = holds && self.atoms.len() == 1;
            let name =
                if name.shape == Shape::Closed || is_alone { name } else { name.bracketed() };
            if holds {
                Some(name.text)
            } else {
                (!self.is_abridged()).then(|| format!("¬{}", name.text))
            }
        };
        let step = |values: &Vec<bool>| {
            let literals: Vec<String> = self.atoms.iter().zip(values).filter_map(literal).collect();
            if literals.is_empty() { "∅".to_owned() } else { literals.join(" ∧ ") }
        };
        steps.iter().map(step).collect::<Vec<_>>().join(", ")
    }
}

/// `a, b, …` where anything may follow, else `a, then (b, c) for ever`.
impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, cycle) = self.steps.split_at(self.cycle_start);
        if self.is_settled || cycle.is_empty() {
            return write!(
                f,
                "{}{}",
                self.words(&self.steps),
                if self.is_settled { ", …" } else { "" }
            );
        }
        if !prefix.is_empty() {
            write!(f, "{}, then ", self.words(prefix))?;
        }
        match cycle {
            [_] => write!(f, "{} for ever", self.words(cycle)),
            _ => write!(f, "({}) for ever", self.words(cycle)),
        }
    }
}

impl Witness {
    pub(crate) fn new(witness: &ltl_logic::Witness, atoms: &Atoms) -> Witness {
        let ltl_logic::Witness { excludes, u, v, w, z } = witness;
        let run = |prefix: &[Letter], cycle: &[Letter]| {
            code(&Trace::of_steps(prefix, cycle, atoms).to_string())
        };
        let after = if u.is_empty() { String::new() } else { format!("after {}, ", run(u, &[])) };
        let text = match excludes {
            Class::Safety => format!(
                "Not safety: {} fails, but is never past saving: however late, it could go on with {} and hold.",
                run(u, v),
                run(w, z),
            ),
            Class::Guarantee => format!(
                "Not guarantee: {} holds, but is never past spoiling: however late, it could go on with {} and fail.",
                run(u, v),
                run(w, z),
            ),
            _ => {
                let [stop, go_on] = if *excludes == Class::Recurrence {
                    ["holds", "fails"]
                } else {
                    ["fails", "holds"]
                };
                format!(
                    "Not {excludes}: {after}let long stretches of {} be interrupted by {}. It {stop} if the interruptions stop, however late, and {go_on} if they never do.",
                    run(v, &[]),
                    run(w, &[]),
                )
            }
        };
        let names = |steps: &[Letter]| {
            let name = |&atom| atoms.name(atom).to_owned();
            steps.iter().map(|letter| letter.atoms().iter().map(name).collect()).collect()
        };
        Witness {
            excludes: excludes.name(),
            u: names(u),
            v: names(v),
            w: names(w),
            z: names(z),
            text,
        }
    }
}
