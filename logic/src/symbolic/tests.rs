use fastrand::Rng;

use super::*;
use crate::Class::*;
use crate::encoding::encoder::Encoder;
use crate::testing::{
    assert_certifies, listed_class, listed_has_model, parse, random_formulas, timed_formulas,
    with_prover,
};
use crate::{Alphabet, Atom, Binary, Cancel, Formula, Unary};

const ORDERS: [Order; 2] = [Order::ByAtom, Order::ByTime];

/// Conjunctions and implications of fairness clauses and small formulas, as specifications are.
fn specifications(seed: u64, count: usize) -> Vec<Formula> {
    let (mut rng, parts) = (Rng::with_seed(seed), random_formulas(seed, 200, 6));
    let mut clause = || {
        let limit = |rng: &mut Rng| {
            let body = ["a", "!b", "c", "a & X b", "b | !c", "Y a", "!a", "X X c"][rng.usize(..8)];
            parse(&format!("{}({body})", ["G F", "F G"][rng.usize(..2)]))
        };
        match rng.usize(..5) {
            0 => parts[rng.usize(..parts.len())].clone(),
            1 => Formula::unary(Unary::Always, parts[rng.usize(..parts.len())].clone()),
            width => Formula::any((1..width).map(|_| limit(&mut rng)).collect::<Vec<_>>()),
        }
    };
    let specification = |index: usize| {
        let assumed = Formula::all([clause(), clause()]);
        Formula::binary([Binary::Implies, Binary::And][index % 2], assumed, clause())
    };
    (0..count).map(specification).collect()
}

#[test]
fn models_agree_with_the_listed_automata_and_satisfy_the_formula() {
    let (alphabet, budget, mut empty) = (Alphabet::default(), Budget::default(), 0);
    let drawn = random_formulas(31, 3000, 9);
    let conjunctions = drawn.chunks(3).map(|parts| Formula::all(parts.to_vec()));
    let all = conjunctions.chain(specifications(32, 300)).chain(timed_formulas(33, 200, 4));
    for (index, formula) in all.enumerate() {
        let (Encoder { arena, decoder, .. }, root) = Encoder::of(&alphabet, &formula);
        let mut attempt = Attempt::new(&arena, root, ORDERS[index % 2], &budget);
        // Short turns make it stop and go on at every point, with or without the reachable states.
        let mut turns = (0..).map(|turn| attempt.model(40 * turn * turn));
        match turns.find_map(Result::ok).expect("there is no last turn") {
            Models::Found(word) => assert!(decoder.lasso(&word).satisfies(&formula), "{formula:?}"),
            Models::TooLong => panic!("{formula:?} is small"),
            Models::None => {
                assert!(!listed_has_model(&formula), "{formula:?}");
                empty += 1;
            }
        }
    }
    assert!(empty > 250, "{empty}");
}

#[test]
fn the_four_questions_agree_with_the_listed_product() {
    let (alphabet, budget, mut answers) = (Alphabet::default(), Budget::default(), [[0; 2]; 4]);
    // Temporal operators under nested `<->` need promises of both signs, and are slow here.
    let mut too_large = 0;
    let all = random_formulas(34, 1200, 14).into_iter().chain(specifications(35, 150));
    for (index, formula) in all.enumerate() {
        let expected = listed_class(&formula);
        let (Encoder { arena, decoder, .. }, root) = Encoder::of(&alphabet, &formula);
        let mut attempt = Attempt::new(&arena, root, ORDERS[index / 2 % 2], &budget);
        for (class, count) in [Safety, Guarantee, Recurrence, Persistence].iter().zip(&mut answers)
        {
            let Ok(witness) = attempt.refute(*class, 2_000_000) else {
                too_large += 1;
                break;
            };
            assert_eq!(witness.is_none(), expected.is_within(*class), "{class} {formula:?}");
            if !arena.class(root).is_within(*class) {
                count[usize::from(witness.is_none())] += 1;
            }
            witness.inspect(|found| assert_certifies(&found.decode(&decoder), &formula));
        }
    }
    assert!(answers.as_flattened().iter().all(|&count| count > 30), "{answers:?}");
    assert!(too_large < 20, "{too_large}");
}

/// It counts from zero in binary, for ever.
fn counter(bits: u32) -> Formula {
    let bit = |index| Formula::atom(Atom(index));
    let step = |index| {
        let flipped = Formula::binary(Binary::Xor, bit(index), Formula::all((0..index).map(bit)));
        Formula::binary(Binary::Iff, Formula::unary(Unary::Next, bit(index)), flipped)
    };
    let zero = Formula::all((0..bits).map(|index| bit(index).negated()));
    Formula::all([zero, Formula::unary(Unary::Always, Formula::all((0..bits).map(step)))])
}

#[test]
fn a_model_that_is_too_long_to_write_still_decides() {
    with_prover(|prover| {
        assert_eq!(prover.model(&counter(6)).unwrap().unwrap().cycle.len(), 64);
        assert_eq!(prover.is_satisfiable(&counter(30)), Ok(true));
        let verdict = prover.classify(&counter(30));
        assert_eq!((verdict.class(), verdict.witnesses()), (Some(Safety), Vec::new()));
    });
}

#[test]
fn a_turn_ends_with_its_steps_or_with_the_flag() {
    let (encoder, root) = Encoder::of(&Alphabet::default(), &counter(30));
    let cancel = Cancel::default();
    let budget = Budget::default().with_cancel(&cancel);
    let mut symbolic = Symbolic::new(&encoder.arena, root, &budget);
    assert_eq!(symbolic.refute(Guarantee, 50_000), Err(Undecided::TooLarge));
    assert!((30_000..51_000).contains(&symbolic.spent()), "{}", symbolic.spent());
    cancel.cancel();
    assert_eq!(symbolic.refute(Guarantee, u64::MAX), Err(Undecided::Cancelled));
}

#[test]
fn diagrams_compute_what_truth_tables_do() {
    const COLUMNS: [u16; 4] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];
    let (budget, mut rng) = (Budget::default(), Rng::with_seed(36));
    let bdds = Diagrams::new(&budget);
    let variable = |index: usize| bdds.variable(10 * index as u32).unwrap();
    let mut known: Vec<_> = (0..4).map(|index| (variable(index), COLUMNS[index])).collect();
    for _ in 0..20_000 {
        let [(a, x), (b, y)] = [(); 2].map(|()| known[rng.usize(..known.len())].clone());
        assert_eq!((a == b, bdds.meet(&a, &b).unwrap()), (x == y, x & y != 0));
        let index = rng.usize(..4);
        let (high, low) = (x & y & COLUMNS[index], x & y & !COLUMNS[index]);
        let new = match rng.usize(..5) {
            0 => (bdds.and_not(&a, &b), x & !y),
            1 => (bdds.or(&a, &b), x | y),
            2 => {
                let either = high | high >> (1 << index) | low | low << (1 << index);
                (bdds.and_exists(&a, &b, &variable(index)), either)
            }
            _ => (bdds.iff(&bdds.unprimed(&bdds.primed(&a).unwrap()).unwrap(), &b), !(x ^ y)),
        };
        known.push((new.0.unwrap(), new.1));
        if known.len() > 60 {
            known.swap_remove(rng.usize(4..60));
        }
    }
}
