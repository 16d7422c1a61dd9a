//! Whether repeating a step can change a formula's verdict.

use crate::automata::Workspace;
use crate::automata::stutter::similar_words;
use crate::budget::{Budget, Result, attempt};
use crate::encoding::arena::Id;
use crate::encoding::encoder::Encoder;
use crate::encoding::word::Word;
use crate::models::{Effort, find_model};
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
        let question = || Repetition::of(self, formula);
        let is_copied = formula.size() <= MOST_SYMBOLS;
        if formula.atoms().len() > FEW_ATOMS && is_copied {
            if let Some(Some(pair)) = attempt(question().in_short_words(self.budget))? {
                return Ok(Some(pair));
            }
            if self.has_invariant_operands(formula)? {
                return Ok(None);
            }
        }
        let by_automata = |steps: u64| {
            let mut space = Workspace::new(self, [formula])?;
            space.fuel = space.fuel.fork(steps);
            let automata = [space.reduced(formula)?, space.reduced(&formula.negated())?];
            let variables = encoder.arena.variables();
            similar_words(automata.each_ref(), variables, &mut space.guards, &space.fuel)
        };
        for (steps, effort) in [(500_000, Effort::Rounds(3)), (10_000_000, Effort::Full)] {
            if let Some(words) = attempt(by_automata(steps))? {
                return Ok(words.map(decoded));
            }
            if is_copied && let Some(pair) = attempt(question().in_all_words(self.budget, effort))?
            {
                return Ok(pair);
            }
        }
        Ok(by_automata(Workspace::STEPS)?.map(decoded))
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
}

/// A formula whose models have a new atom that marks some steps as repetitions, and get another
/// verdict when the marked steps are left out.
struct Repetition<'f> {
    formula: &'f Formula,
    mark: Atom,
    encoder: Encoder,
    root: Id,
}

impl<'f> Repetition<'f> {
    fn of(prover: &Prover, formula: &'f Formula) -> Repetition<'f> {
        use {Binary::*, Unary::*};
        let (atoms, unary, binary) = (formula.atoms(), Formula::unary, Formula::binary);
        let of_terms = prover.alphabet.terms().iter().flat_map(|term| &term.atoms).map(|it| &it.0);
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
        let (encoder, root) = Encoder::of(prover.alphabet, &question);
        Repetition { formula, mark, encoder, root }
    }

    fn in_short_words(&self, budget: &Budget) -> Result<Option<(Lasso, Lasso)>> {
        let arena = &self.encoder.arena;
        for (prefix, cycle) in [(2, 1), (arena.lookahead() + 4, 4)] {
            if let Some(word) = Query::new(arena, budget, 5_000).model(self.root, prefix, cycle)? {
                return Ok(Some(self.pair(word)));
            }
        }
        Ok(None)
    }

    fn in_all_words(&self, budget: &Budget, effort: Effort) -> Result<Option<(Lasso, Lasso)>> {
        Ok(find_model(&self.encoder.arena, self.root, budget, effort)?.map(|word| self.pair(word)))
    }

    /// The word with and without its repetitions, the one that satisfies the formula first.
    fn pair(&self, word: Word) -> (Lasso, Lasso) {
        let Repetition { formula, mark, ref encoder, root } = *self;
        let marked = encoder.decoder.lasso(&word.shrunk(&encoder.arena, root));
        let [long, short] = [true, false].map(|keeps_copies| {
            let unmarked = |letters: &[Letter]| {
                let kept = letters.iter().filter(|letter| keeps_copies || !letter.holds(mark));
                kept.map(|it| it.atoms().iter().copied().filter(|&it| it != mark).collect())
                    .collect()
            };
            Lasso { prefix: unmarked(&marked.prefix), cycle: unmarked(&marked.cycle) }
        });
        if long.satisfies(formula) { (long, short) } else { (short, long) }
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
    use super::*;
    use crate::testing::{parse, random_formulas, with_prover};

    #[test]
    fn a_marked_word_exists_just_where_the_automata_find_a_repetition() {
        let mut invariant = 0;
        for formula in random_formulas(21, 500, 9) {
            with_prover(|prover| {
                let question = Repetition::of(&prover, &formula);
                let pair = question.in_all_words(prover.budget, Effort::Full).unwrap();
                let expected = prover.stutter_counterexample(&formula).unwrap();
                assert_eq!(pair.is_some(), expected.is_some(), "{formula:?}");
                invariant += usize::from(pair.is_none());
            });
        }
        assert!((100..450).contains(&invariant), "{invariant}");
    }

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
            let pair = with_prover(|prover| {
                Repetition::of(&prover, &formula).in_short_words(prover.budget)
            })
            .unwrap();
            assert_eq!(pair.is_some(), is_sensitive, "{text}");
            assert!(pair.is_none_or(
                |(holds, fails)| holds.satisfies(&formula) && !fails.satisfies(&formula)
            ));
        }
    }
}
