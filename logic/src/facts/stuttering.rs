//! Whether repeating a step can change a formula's verdict.

use crate::automata::Workspace;
use crate::automata::stutter::similar_words;
use crate::budget::{Result, attempt};
use crate::encoding::encoder::Encoder;
use crate::search::bounded::Query;
use crate::search::sampling::Sampler;
use crate::{Atom, Binary, Formula, Kind, Lasso, Letter, Prover, Unary};

/// Up to this many atoms, guessed words find a counterexample well, and the automata are small.
const FEW_ATOMS: usize = 6;
/// A larger formula is not copied for the solver: its shared parts would be written out.
const MOST_SYMBOLS: usize = 20_000;

impl Prover<'_> {
    /// A trace that satisfies the formula and one that violates it, which differ only in how often
    /// steps repeat. `None` if it is stutter-invariant.
    pub fn stutter_counterexample(&self, formula: &Formula) -> Result<Option<(Lasso, Lasso)>> {
        let (encoder, root) = Encoder::of(self.alphabet, formula);
        // Only `X`, `Y` and `Z` can count steps.
        if encoder.arena.lookahead() == 0 {
            return Ok(None);
        }
        let decoded = |words: [_; 2]| words.map(|word| encoder.decoder.lasso(&word)).into();
        let mut sampler = Sampler::new(&encoder.arena, root);
        if let Some(words) = (0..12).find_map(|_| sampler.stutter_counterexample()) {
            return Ok(Some(decoded(words)));
        }
        if formula.atoms().len() > FEW_ATOMS && formula.size() <= MOST_SYMBOLS {
            if let Some(Some(pair)) = attempt(self.solve_for_repetition(formula))? {
                return Ok(Some(pair));
            }
            if self.has_invariant_operands(formula)? {
                return Ok(None);
            }
        }
        let mut space = Workspace::new(self, [formula])?;
        let automata = [space.reduced(formula)?, space.reduced(&formula.negated())?];
        let variables = encoder.arena.variables();
        let words = similar_words(automata.each_ref(), variables, &mut space.guards, &space.fuel)?;
        Ok(words.map(decoded))
    }

    /// A Boolean combination of stutter-invariant formulas is stutter-invariant.
    fn has_invariant_operands(&self, formula: &Formula) -> Result<bool> {
        let operands: Vec<&Formula> = match formula.kind() {
            Kind::Binary(op @ (Binary::And | Binary::Or), ..) => formula.chain_operands(*op),
            Kind::Binary(op, ..) if op.is_boolean() => formula.operands().collect(),
            Kind::Unary(Unary::Not, operand) => vec![operand],
            _ => return Ok(false),
        };
        for operand in operands {
            if attempt(self.stutter_counterexample(operand))? != Some(None) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Asks the SAT solver for a short word in which a new atom marks some steps as repetitions,
    /// and whose verdict changes when the marked steps are left out.
    fn solve_for_repetition(&self, formula: &Formula) -> Result<Option<(Lasso, Lasso)>> {
        use {Binary::*, Unary::*};
        let (atoms, unary, binary) = (formula.atoms(), Formula::unary, Formula::binary);
        let of_terms = self.alphabet.terms().iter().flat_map(|term| &term.atoms).map(|it| &it.0);
        let mark = Atom(atoms.iter().chain(of_terms).map(|atom| atom.0 + 1).max().unwrap_or(0));
        let (is_copy, is_original) = (Formula::atom(mark), Formula::atom(mark).negated());
        let stays =
            |&atom: &Atom| binary(Iff, Formula::atom(atom), unary(Next, Formula::atom(atom)));
        let copies =
            binary(Implies, unary(Next, is_copy.clone()), Formula::all(atoms.iter().map(stays)));
        let question = Formula::all([
            is_original.clone(),
            unary(Always, unary(Eventually, is_original)),
            unary(Always, copies),
            binary(Xor, formula.clone(), skipping(formula, &is_copy)),
        ]);
        let (Encoder { arena, decoder, .. }, root) = Encoder::of(self.alphabet, &question);
        for (prefix, cycle) in [(2, 1), (arena.lookahead() + 4, 4)] {
            let Some(word) = Query::new(&arena, self.budget, 5_000).model(root, prefix, cycle)?
            else {
                continue;
            };
            let marked = decoder.lasso(&word.shrunk(&arena, root));
            let [long, short] = [true, false].map(|keeps_copies| {
                let unmarked = |letters: &[Letter]| {
                    let kept = letters.iter().filter(|letter| keeps_copies || !letter.holds(mark));
                    kept.map(|it| it.atoms().iter().copied().filter(|&it| it != mark).collect())
                        .collect()
                };
                Lasso { prefix: unmarked(&marked.prefix), cycle: unmarked(&marked.cycle) }
            });
            return Ok(Some(if long.satisfies(formula) { (long, short) } else { (short, long) }));
        }
        Ok(None)
    }
}

/// The formula as it reads on a word without the steps where `is_copy` holds. A copy has the same
/// truth values as its original, so only the operators that count steps need to change.
fn skipping(formula: &Formula, is_copy: &Formula) -> Formula {
    let past_copies =
        |op, goal| Formula::binary(op, is_copy.clone(), Formula::all([is_copy.negated(), goal]));
    let changed = formula.map_operands(|operand| skipping(operand, is_copy));
    match changed.kind() {
        Kind::Unary(Unary::Next, operand) => {
            Formula::unary(Unary::Next, past_copies(Binary::Until, operand.clone()))
        }
        Kind::Unary(Unary::Yesterday | Unary::WeakYesterday, _) => {
            past_copies(Binary::Since, changed)
        }
        _ => changed,
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{parse, with_prover};

    #[test]
    fn the_solver_finds_a_repetition_just_where_one_matters() {
        for (text, is_sensitive) in [
            ("G(a -> X b) & G(c -> X d)", true),
            ("G(a -> Y b)", true),
            ("G(a -> Z a)", false),
            ("G(a -> X a)", false),
            ("F(a & X !a)", false),
            ("G F(a & X a)", true),
        ] {
            let formula = parse(text);
            let pair = with_prover(|prover| prover.solve_for_repetition(&formula)).unwrap();
            assert_eq!(pair.is_some(), is_sensitive, "{text}");
            assert!(pair.is_none_or(
                |(holds, fails)| holds.satisfies(&formula) && !fails.satisfies(&formula)
            ));
        }
    }
}
