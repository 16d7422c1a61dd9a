//! Finds, by meaning, the shapes that TLC checks cheaply and that together say what a conjunct says.
//!
//! Each candidate is a short clause over the author's own state predicates, in one of the shapes.
//! Those that the conjunct implies are kept, and then it is proved that they imply the conjunct.

use ltl_grammar::host::tlc::Site;
use ltl_logic::{Alphabet, Binary, Formula, Lasso, Prover, Unary, Undecided};

use crate::document::Document;
use crate::verdicts::Context;
use crate::verdicts::lower::{Atoms, Lowering};

const LONGEST_CLAUSE: usize = 3;

/// The cheapest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shape {
    /// `P`
    Initial,
    /// `[]P`
    Invariant,
    /// `[][A]_v`
    Step,
    /// `<>[]P`
    Persistent,
    /// `[]<>P`
    Recurrent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Literal {
    /// The index of a predicate.
    pub(super) predicate: usize,
    pub(super) is_positive: bool,
    pub(super) is_primed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) shape: Shape,
    pub(super) literals: Vec<Literal>,
    /// All of the literals must hold. Otherwise one must.
    pub(super) is_conjunction: bool,
}

/// What a liveness property comes to if a run may stop anywhere.
pub(crate) enum Stopped {
    /// No run that stops can violate it.
    Unaffected,
    Means(Vec<Part>),
    /// Some do, and no short formula says which.
    Other,
}

pub(crate) struct Inquiry<'a> {
    pub(crate) formula: Formula,
    predicates: Vec<Formula>,
    is_rigid: Vec<bool>,
    /// The atoms that say that a step changes nothing.
    idle: Vec<Formula>,
    alphabet: Alphabet,
    context: &'a Context<'a>,
}

fn always(formula: Formula) -> Formula {
    Formula::unary(Unary::Always, formula)
}

fn eventually(formula: Formula) -> Formula {
    Formula::unary(Unary::Eventually, formula)
}

fn unchanged(formula: &Formula) -> Formula {
    Formula::binary(Binary::Iff, formula.clone(), Formula::unary(Unary::Next, formula.clone()))
}

impl<'a> Inquiry<'a> {
    /// `None` past a limit.
    pub(crate) fn new(
        document: &Document,
        site: &Site,
        context: &'a Context<'a>,
    ) -> Option<Inquiry<'a>> {
        let mut lowering = Lowering::in_document(document, Atoms::default());
        let formula = lowering.lower(&site.formula).ok()?;
        let predicates = site
            .predicates
            .iter()
            .map(|it| lowering.lower(&it.formula).ok())
            .collect::<Option<_>>()?;
        let atoms = lowering.atoms;
        let idle =
            formula.atoms().into_iter().filter(|&it| atoms.name(it).starts_with("UNCHANGED "));
        Some(Inquiry {
            idle: idle.map(Formula::atom).collect(),
            is_rigid: site.predicates.iter().map(|it| it.is_rigid).collect(),
            alphabet: atoms.alphabet(),
            formula,
            predicates,
            context,
        })
    }

    pub(crate) fn prover(&self) -> Prover<'_> {
        self.context.prover(&self.alphabet)
    }

    /// A constant has the same value in every state.
    fn rigidity(&self) -> Formula {
        let rigid = self.predicates.iter().zip(&self.is_rigid).filter(|(_, is_rigid)| **is_rigid);
        Formula::all(rigid.map(|(it, _)| always(unchanged(it))))
    }

    /// Parts that together mean the same as the conjunct, if it is neither valid nor unsatisfiable.
    pub(crate) fn cheap_parts(&self) -> Result<Option<Vec<Part>>, Undecided> {
        use Shape::*;
        let premise = Formula::all([self.formula.clone(), self.rigidity()]);
        if self.predicates.is_empty() || !self.prover().is_satisfiable(&premise)? {
            return Ok(None);
        }
        let (mut parts, mut runs) = (Vec::new(), Vec::new());
        for shapes in [&[Invariant, Initial][..], &[Step], &[Persistent, Recurrent]] {
            for &shape in shapes {
                self.add_consequences(&premise, shape, &mut parts, &mut runs)?;
            }
            if self.suffice(&parts)? {
                return Ok(Some(self.needed(parts)?).filter(|it| !it.is_empty()));
            }
        }
        Ok(None)
    }

    pub(crate) fn when_stopped(&self) -> Result<Stopped, Undecided> {
        let atoms = self.formula.atoms().into_iter().map(Formula::atom);
        let still =
            always(Formula::all(atoms.map(|it| unchanged(&it)).chain(self.idle.iter().cloned())));
        let stops = Formula::all([eventually(still.clone()), self.rigidity()]);
        if !self.prover().is_satisfiable(&Formula::all([self.formula.negated(), stops.clone()]))? {
            return Ok(Stopped::Unaffected);
        }
        // What must hold where a run stops must hold everywhere, since it may stop anywhere.
        for (runs, found, meant) in
            [(stops, Shape::Persistent, Shape::Invariant), (still, Shape::Initial, Shape::Initial)]
        {
            let (premise, mut parts) = (Formula::all([self.formula.clone(), runs]), Vec::new());
            if self.prover().is_satisfiable(&premise)? {
                self.add_consequences(&premise, found, &mut parts, &mut Vec::new())?;
            }
            parts.iter_mut().for_each(|part| part.shape = meant);
            if self.suffice(&parts)? {
                return Ok(Stopped::Means(self.needed(parts)?));
            }
        }
        Ok(Stopped::Other)
    }

    /// `runs` satisfy the premise. They rule most candidates out without a proof.
    fn add_consequences(
        &self,
        premise: &Formula,
        shape: Shape,
        parts: &mut Vec<Part>,
        runs: &mut Vec<Lasso>,
    ) -> Result<(), Undecided> {
        for part in self.candidates(shape) {
            self.context.budget.check()?;
            let is_stronger = |known: &Part| {
                let is_as_strong = known.shape == shape || known.shape == Shape::Invariant;
                is_as_strong
                    && !known.is_conjunction
                    && !part.is_conjunction
                    && known.literals.iter().all(|it| part.literals.contains(it))
            };
            let formula = self.formula_of(&part, false);
            if parts.iter().any(is_stronger) || runs.iter().any(|run| !run.satisfies(&formula)) {
                continue;
            }
            match self.prover().model(&Formula::all([premise.clone(), formula.negated()]))? {
                Some(run) => runs.push(run),
                None => parts.push(part),
            }
        }
        Ok(())
    }

    /// The shortest first.
    fn candidates(&self, shape: Shape) -> Vec<Part> {
        let plain = (0..self.predicates.len()).map(|it| (it, false));
        let primed =
            (0..self.predicates.len()).filter(|&it| shape == Shape::Step && !self.is_rigid[it]);
        let mut clauses: Vec<Vec<Literal>> = vec![Vec::new()];
        for (predicate, is_primed) in plain.chain(primed.map(|it| (it, true))) {
            let longer = clauses.iter().filter(|it| it.len() < LONGEST_CLAUSE).flat_map(|clause| {
                [true, false].map(|is_positive| {
                    [&clause[..], &[Literal { predicate, is_positive, is_primed }]].concat()
                })
            });
            clauses.extend(longer.collect::<Vec<_>>());
        }
        let has = |clause: &[Literal], is_primed| clause.iter().any(|it| it.is_primed == is_primed);
        clauses.retain(|clause| has(clause, false) && has(clause, true) == (shape == Shape::Step));
        clauses.sort_by_key(Vec::len);
        let part = |is_conjunction| {
            move |literals: &Vec<Literal>| Part {
                shape,
                literals: literals.clone(),
                is_conjunction,
            }
        };
        let cubes = clauses.iter().filter(|it| shape == Shape::Recurrent && it.len() > 1);
        clauses.iter().map(part(false)).chain(cubes.map(part(true))).collect()
    }

    /// `[][A]_v` asks for `A` at least where a predicate changes, which is the `lenient` reading, and
    /// at most on every step.
    fn formula_of(&self, part: &Part, is_lenient: bool) -> Formula {
        let literals = part.literals.iter().map(|literal| {
            let own = &self.predicates[literal.predicate];
            let signed = if literal.is_positive { own.clone() } else { own.negated() };
            if literal.is_primed { Formula::unary(Unary::Next, signed) } else { signed }
        });
        let body =
            if part.is_conjunction { Formula::all(literals) } else { Formula::any(literals) };
        match part.shape {
            Shape::Initial => body,
            Shape::Step if is_lenient => {
                always(Formula::any([body, Formula::all(self.predicates.iter().map(unchanged))]))
            }
            Shape::Invariant | Shape::Step => always(body),
            Shape::Persistent => eventually(always(body)),
            Shape::Recurrent => always(eventually(body)),
        }
    }

    fn suffice(&self, parts: &[Part]) -> Result<bool, Undecided> {
        let parts = parts.iter().map(|part| self.formula_of(part, true));
        let gap = Formula::all(parts.chain([self.rigidity(), self.formula.negated()]));
        Ok(!self.prover().is_satisfiable(&gap)?)
    }

    /// Without each part that the others make needless, the dearest first.
    fn needed(&self, mut parts: Vec<Part>) -> Result<Vec<Part>, Undecided> {
        for index in (0..parts.len()).rev() {
            let part = parts.remove(index);
            if !self.suffice(&parts)? {
                parts.insert(index, part);
            }
        }
        parts.sort_by_key(|part| part.shape);
        Ok(parts)
    }
}
