use super::bounded::Query;
use super::suffixes::is_refuted;
use super::windows::cut;
use crate::encoding::encoder::Encoder;
use crate::testing::{listed_has_model, parse, random_formulas, timed_formulas, with_prover};
use crate::{Alphabet, Budget, Class, Formula, Lasso};

fn is_refuted_within(formula: &Formula, length: usize) -> bool {
    let (encoder, root) = Encoder::of(&Alphabet::default(), formula);
    is_refuted(&encoder.arena, root, length, (10_000, 100), &Budget::default()).unwrap()
}

#[test]
fn stretches_refute_only_what_has_no_model_and_most_of_that() {
    let drawn = random_formulas(41, 3600, 9);
    let conjunctions = drawn.chunks(3).map(|parts| Formula::all(parts.to_vec()));
    let (mut empty, mut refuted) = (0, 0);
    for (index, formula) in conjunctions.chain(timed_formulas(42, 200, 7)).enumerate() {
        let is_empty = !listed_has_model(&formula);
        for length in [1 + index % 5, 24] {
            assert!(is_empty || !is_refuted_within(&formula, length), "{formula:?}");
        }
        empty += usize::from(is_empty);
        refuted += usize::from(is_refuted_within(&formula, 24));
    }
    assert!(empty > 200 && refuted * 10 > empty * 9, "{refuted} of {empty}");
}

#[test]
fn a_lasso_with_long_windows_is_found_just_where_one_exists() {
    let (alphabet, budget, mut found) = (Alphabet::default(), Budget::default(), 0);
    for (index, formula) in timed_formulas(43, 150, 12).into_iter().enumerate() {
        let (prefix, cycle) = [(0, 3), (2, 1), (1, 2)][index % 3];
        let (Encoder { arena, decoder, .. }, root) = Encoder::of(&alphabet, &formula);
        for (prefix, cycle) in [(prefix, cycle), (9, 11)] {
            let word = Query::new(&arena, &budget, 100_000).model(root, prefix, cycle).unwrap();
            found += usize::from(word.is_some());
            match word {
                Some(word) => assert!(decoder.lasso(&word).satisfies(&formula), "{formula:?}"),
                None if prefix + cycle == 3 => {
                    assert!(!all_lassos(prefix, cycle).any(|it| it.satisfies(&formula)));
                }
                None => {}
            }
        }
    }
    assert!((60..280).contains(&found), "{found}");
}

fn all_lassos(prefix: usize, cycle: usize) -> impl Iterator<Item = Lasso> {
    (0..1u32 << (3 * (prefix + cycle))).map(move |bits| {
        let holds = |step: usize, atom: &u32| bits >> (3 * step as u32 + atom) & 1 == 1;
        let letter = |step| (0..3).filter(|atom| holds(step, atom)).map(crate::Atom).collect();
        let [prefix, cycle] =
            [0..prefix, prefix..prefix + cycle].map(|it| it.map(letter).collect());
        Lasso { prefix, cycle }
    })
}

#[test]
fn windows_along_a_path_share_their_parts() {
    let (length, end) = (300, 2000);
    let mut parts = rustc_hash::FxHashSet::default();
    let mut unseen: Vec<_> = (0..end).map(|start| (start, length)).collect();
    while let Some((start, length)) = unseen.pop() {
        if length > 1 && start < end && parts.insert((start, length)) {
            let first = cut(start, length, None, end);
            assert!((1..length).contains(&first));
            unseen.extend([(start, first), (start + first, length - first)]);
        }
    }
    assert!(parts.len() < 5 * end, "{}", parts.len());
}

#[test]
fn long_deadlines_are_decided() {
    with_prover(|prover| {
        for (text, has_model) in [
            ("G(a -> X[60] b) & G(c -> X[60] !b) & F(a & c)", false),
            ("G(a -> X[60] b) & G(c -> X[61] !b) & F(a & c)", true),
            ("G(a -> F[40] b) & G(b -> F[50] c) & !G(a -> F[90] c)", false),
            ("G(a -> F[40] b) & G(b -> F[50] c) & !G(a -> F[89] c)", true),
            ("G F[50] a & G(a -> X[30] b) & F G !b", false),
            ("G(a -> F b) & G(b -> G[40] c) & G F[39] !c & F a", false),
        ] {
            assert_eq!(prover.is_satisfiable(&parse(text)), Ok(has_model), "{text}");
        }
        for (text, class) in [
            ("G(a -> X[60] b) & G(c -> X[60] !b) & F(a & c)", Class::Bounded),
            ("G(a -> X[40] b) & G(c -> X[50] a) & G(c -> F b)", Class::Safety),
            ("!(G(a -> X[40] b) & G(c -> X[50] a) & G(c -> F b))", Class::Guarantee),
        ] {
            assert_eq!(prover.classify(&parse(text)).class(), Some(class), "{text}");
        }
    });
}

#[test]
fn an_unbroken_run_of_conflicts_ends_at_the_limit() {
    let formula = parse("G(a -> X G[150] b) & G(c -> X F[150] a) & F(c & X G[300] !b)");
    let ((encoder, root), budget) =
        (Encoder::of(&Alphabet::default(), &formula), Budget::default());
    let mut query = Query::new(&encoder.arena, &budget, 1).lasso(300, 2, 0);
    for _ in 0..2 {
        assert!(matches!(query.assuming(&[root], true), Err(crate::Undecided::TooLarge)));
    }
}
