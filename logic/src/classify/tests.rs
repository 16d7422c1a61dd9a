use std::time::Duration;

use super::*;
use crate::Class::*;
use crate::search::bounded::Query;
use crate::testing::{
    assert_certifies, parse, random_formulas, random_lassos, timed_formulas, with_prover,
};
use crate::{Atom, Binary, Budget, Cancel, Kind, Unary};

const QUESTIONS: [Class; 4] = [Safety, Guarantee, Recurrence, Persistence];

fn class_of(formula: &Formula) -> Class {
    with_prover(|prover| prover.classify(formula)).class().expect("there is no time limit")
}

/// By the product of the tableaux that list their states, and no other method.
pub(crate) fn listed_class(formula: &Formula) -> Class {
    let (encoder, root) = Encoder::of(&Alphabet::default(), formula);
    let mut bounds = ClassBounds::below(Reactivity);
    product::decide(&encoder.arena, root, &Budget::default(), u64::MAX, &mut bounds).unwrap();
    bounds.at_most
}

#[test]
fn reductions_to_satisfiability_agree_with_the_product() {
    let (alphabet, budget) = (Alphabet::default(), Budget::default());
    let (mut lowered, mut refuted) = (0, 0);
    for formula in random_formulas(7, 1500, 14).into_iter().chain(timed_formulas(8, 100, 3)) {
        let (Encoder { arena, decoder, .. }, root) = Encoder::of(&alphabet, &formula);
        let (class, mut bounds) = (listed_class(&formula), ClassBounds::below(arena.class(root)));
        reductions::Reductions::new(&arena, root, &budget).advance(2, &mut bounds).unwrap();
        assert!(bounds.at_least.is_within(class) && class.is_within(bounds.at_most), "{formula:?}");
        bounds.refutations.iter().for_each(|it| assert_certifies(&it.decode(&decoder), &formula));
        lowered += usize::from(bounds.at_most != arena.class(root));
        refuted += bounds.refutations.len();
    }
    assert!(lowered > 100 && refuted > 100, "{lowered} {refuted}");
}

#[test]
fn known_formulas_get_their_class_as_written_and_as_meant() {
    for (text, written, meant) in [
        ("a -> X b", Bounded, Bounded),
        ("G !(a & b)", Safety, Safety),
        ("F a", Guarantee, Guarantee),
        ("F a -> F b", Obligation, Obligation),
        ("G(a -> F b)", Recurrence, Recurrence),
        ("F G a", Persistence, Persistence),
        ("G F a -> G F b", Reactivity, Reactivity),
        ("G a | (a U b)", Obligation, Safety),
        ("G(a & F b -> c U b)", Recurrence, Safety),
        ("G(a -> O b)", Safety, Safety),
        ("G F O a", Recurrence, Guarantee),
        ("F H a", Guarantee, Bounded),
        ("G F(a -> X X X a)", Recurrence, Bounded),
        ("G(a | F G a)", Reactivity, Persistence),
        ("G(a -> F b) & G(c -> F d) & G(e -> F f) & F G g", Reactivity, Reactivity),
        (
            "G(a & F b -> c U b) & G(d & F b -> e U b) & G(f & F b -> g U b) & G(h & F b -> i U b)",
            Recurrence,
            Safety,
        ),
    ] {
        let formula = parse(text);
        assert_eq!((formula.syntactic_class(), class_of(&formula)), (written, meant), "{text}");
    }
}

#[test]
fn many_independent_parts_are_classified_one_by_one() {
    let part = |i: usize| format!("G p{i} | (p{i} U p{})", i + 100);
    let parts: Vec<String> = (0..30).map(part).collect();
    assert_eq!(class_of(&parse(&format!("({})", parts.join(") & (")))), Safety);
    assert_eq!(class_of(&parse(&parts.join(" | "))), Safety);
}

#[test]
fn every_no_has_a_witness_that_the_plain_evaluator_accepts() {
    for formula in random_formulas(1, 1500, 16) {
        let verdict = with_prover(|prover| prover.classify(&formula));
        let witnesses = verdict.witnesses();
        witnesses.iter().for_each(|witness| assert_certifies(witness, &formula));
        for class in QUESTIONS {
            let refuted = witnesses.iter().any(|witness| class.is_within(witness.excludes));
            assert_eq!(refuted, !verdict.at_most.is_within(class), "{formula:?}");
        }
    }
}

#[test]
fn each_method_alone_agrees_with_the_product() {
    let (alphabet, budget) = (Alphabet::default(), Budget::default());
    let (mut sampled_count, mut solved_count) = (0, 0);
    for formula in random_formulas(2, 1000, 14) {
        let (Encoder { arena, decoder, .. }, root) = Encoder::of(&alphabet, &formula);
        let mut complete = ClassBounds::below(Reactivity);
        product::decide(&arena, root, &budget, u64::MAX, &mut complete).unwrap();
        assert!(complete.is_decided() && complete.at_most.is_within(formula.syntactic_class()));
        assert!(
            complete.at_most.is_within(parts::upper_bound(&arena, root, &budget, 10_000).unwrap())
        );

        let mut sampled = ClassBounds::below(Reactivity);
        sample(&mut Sampler::new(&arena, root), 4, &budget, &mut sampled).unwrap();
        let solve =
            |class| Query::new(&arena, &budget, 1000).refute(root, class, [3, 2, 4, 2]).unwrap();
        let solved: Vec<Refutation> = QUESTIONS.into_iter().filter_map(solve).collect();
        sampled_count += sampled.refutations.len();
        solved_count += solved.len();
        for refutation in complete.refutations.iter().chain(&sampled.refutations).chain(&solved) {
            assert!(!complete.at_most.is_within(refutation.excludes), "{formula:?}");
            assert_certifies(&refutation.decode(&decoder), &formula);
        }
    }
    assert!(sampled_count > 500 && solved_count > 500);
}

#[test]
fn classes_obey_duality_closure_and_renaming() {
    for pair in random_formulas(3, 600, 10).chunks(2) {
        let (future, any) = (&pair[0], &pair[1]);
        let (first, second) = (class_of(future), class_of(any));
        assert_eq!(class_of(&any.negated()), second.dual());
        assert_eq!(class_of(&Formula::unary(Unary::Next, future.clone())), first);
        for op in [Binary::And, Binary::Or] {
            assert!(
                class_of(&Formula::binary(op, future.clone(), any.clone()))
                    .is_within(first.join(second))
            );
        }
        let renamed = any.substitute(|part| match part.kind() {
            Kind::Atom(atom) => Some(Formula::atom(Atom(9 - atom.0)).negated()),
            _ => None,
        });
        assert_eq!(class_of(&renamed), second);
    }
}

#[test]
fn the_cache_changes_no_answer_and_no_witness() {
    let cache = Cache::default();
    for formula in random_formulas(4, 300, 14) {
        let plain = with_prover(|prover| prover.classify(&formula));
        for _ in 0..2 {
            let cached = with_prover(|prover| prover.with_cache(&cache).classify(&formula));
            assert_eq!((cached.class(), cached.witnesses()), (plain.class(), plain.witnesses()));
        }
    }
}

#[test]
fn a_spent_budget_gives_true_bounds() {
    let cancel = Cancel::default();
    cancel.cancel();
    for budget in [Budget::new(Duration::ZERO), Budget::default().with_cancel(&cancel)] {
        let mut undecided = 0;
        for formula in random_formulas(5, 300, 20) {
            let verdict = Prover::new(&Alphabet::default(), &budget).classify(&formula);
            let class = class_of(&formula);
            assert!(verdict.at_least.is_within(class) && class.is_within(verdict.at_most));
            undecided += usize::from(verdict.class().is_none());
        }
        assert!(undecided > 0);
    }
}

#[test]
fn atoms_of_one_term_exclude_each_other() {
    let mut alphabet = Alphabet::default();
    alphabet.add_term(
        3,
        vec![(Atom(0), vec![true, false, false]), (Atom(1), vec![false, true, false])],
    );
    let budget = Budget::default();
    let prover = Prover::new(&alphabet, &budget);
    assert_eq!(prover.classify(&parse("G F(a & b)")).class(), Some(Bounded));
    let model = prover.model(&parse("G F a & G F b")).unwrap().unwrap();
    assert!(model.cycle.iter().all(|letter| letter.atoms().len() < 2));
}

#[test]
fn automata_accept_exactly_the_words_that_satisfy() {
    for (formula, lasso) in random_formulas(6, 1500, 14).iter().zip(random_lassos(6, 1500)) {
        // The formula that this lasso alone satisfies.
        let at = |position: usize, formula: Formula| {
            (0..position).fold(formula, |x, _| Formula::unary(Unary::Next, x))
        };
        let mut pinned = Vec::new();
        for atom in formula.atoms() {
            let value = Formula::atom(atom);
            for (position, letter) in lasso.prefix.iter().chain(&lasso.cycle).enumerate() {
                pinned.push(at(
                    position,
                    if letter.holds(atom) { value.clone() } else { value.negated() },
                ));
            }
            let repeats = Formula::binary(Binary::Iff, value.clone(), at(lasso.cycle.len(), value));
            pinned.push(at(lasso.prefix.len(), Formula::unary(Unary::Always, repeats)));
        }
        let both = Formula::all(pinned.into_iter().chain([formula.clone()]));
        let model = with_prover(|prover| prover.model(&both)).unwrap();
        assert_eq!(model.is_some(), lasso.satisfies(formula), "{formula:?} on {lasso:?}");
        assert!(model.is_none_or(|model| model.satisfies(&both)));
    }
}
