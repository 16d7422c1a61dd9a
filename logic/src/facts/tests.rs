use super::*;
use crate::automata::stutter::similar_words;
use crate::testing::{ATOMS, parse, random_formulas, random_lassos, with_prover};
use crate::{Alphabet, Atom, Automaton, Budget, Letter, Part, Strength, Target};

/// Whether some run on the lasso meets an accepting state again and again.
fn accepts(automaton: &Automaton, lasso: &Lasso) -> bool {
    let letters: Vec<&Letter> = lasso.prefix.iter().chain(&lasso.cycle).collect();
    let reach = |start: (usize, usize)| {
        let (mut seen, mut stack) = (Vec::new(), vec![start]);
        while let Some((state, position)) = stack.pop() {
            let step = Lasso { prefix: Vec::new(), cycle: vec![letters[position].clone()] };
            let next = if position + 1 < letters.len() { position + 1 } else { lasso.prefix.len() };
            for edge in
                automaton.states[state].edges.iter().filter(|edge| step.satisfies(&edge.guard))
            {
                if !seen.contains(&(edge.target, next)) {
                    seen.push((edge.target, next));
                    stack.push((edge.target, next));
                }
            }
        }
        seen
    };
    reach((0, 0))
        .into_iter()
        .any(|knot| automaton.states[knot.0].accepting && reach(knot).contains(&knot))
}

#[test]
fn automata_accept_their_part_and_are_as_weak_as_the_class_allows() {
    let lassos = random_lassos(11, 8);
    for formula in random_formulas(11, 300, 11) {
        let class = with_prover(|prover| prover.classify(&formula)).at_most;
        let [whole, negation, safety, liveness] =
            [Part::Whole, Part::Negation, Part::Safety, Part::Liveness]
                .map(|part| with_prover(|prover| prover.automaton(&formula, part)).unwrap());
        assert_eq!(
            (whole.strength, negation.strength),
            (Strength::of(class), Strength::of(class.dual())),
            "{formula:?}"
        );
        assert!(safety.strength <= Strength::Weak && safety.reject_knots().is_empty());
        let deterministic = with_prover(|prover| prover.deterministic_buchi(&formula)).unwrap();
        assert_eq!(
            deterministic.as_ref().is_some_and(|automaton| automaton.deterministic),
            class.is_within(Class::Recurrence)
        );
        for lasso in &lassos {
            let (expected, safe) = (lasso.satisfies(&formula), accepts(&safety, lasso));
            assert_eq!(
                (accepts(&whole, lasso), accepts(&negation, lasso)),
                (expected, !expected),
                "{formula:?}"
            );
            assert!(safe || !expected);
            assert_eq!(accepts(&liveness, lasso), expected || !safe, "{formula:?}");
            assert!(deterministic.iter().all(|automaton| accepts(automaton, lasso) == expected));
        }
    }
}

#[test]
fn a_response_has_two_states_and_one_reject_knot() {
    let automaton =
        with_prover(|prover| prover.deterministic_buchi(&parse("G(a -> F b)"))).unwrap().unwrap();
    assert_eq!((automaton.states.len(), automaton.reject_knots()), (2, vec![vec![1]]));
}

#[test]
fn deadlines_and_delays_have_small_automata_that_are_right() {
    let chain = |op: &str, steps: usize| {
        format!("{}b{}", format!("(b {op} X ").repeat(steps), ")".repeat(steps))
    };
    for op in ["|", "&"] {
        let long = parse(&format!("G(a -> {})", chain(op, 40)));
        assert_eq!(
            with_prover(|prover| prover.automaton(&long, Part::Whole)).unwrap().states.len(),
            41
        );

        let mixed = parse(&format!(
            "G(a -> {}) & (G(c -> X {}) | F !{})",
            chain(op, 5),
            chain(op, 3),
            chain(op, 4)
        ));
        for formula in [mixed.negated(), mixed] {
            let automaton = with_prover(|prover| prover.automaton(&formula, Part::Whole)).unwrap();
            assert!(
                random_lassos(15, 400)
                    .iter()
                    .all(|lasso| accepts(&automaton, lasso) == lasso.satisfies(&formula))
            );
        }
    }
}

#[test]
fn guards_speak_of_the_atoms_of_a_term() {
    let mut alphabet = Alphabet::default();
    alphabet.add_term(
        3,
        (0..3).map(|atom| (Atom(atom), (0..3).map(|value| value == atom).collect())).collect(),
    );
    let automaton =
        Prover::new(&alphabet, &Budget::default()).automaton(&parse("a U b"), Part::Whole).unwrap();
    let guards: Vec<_> = automaton.states[0].edges.iter().map(|edge| edge.guard.clone()).collect();
    assert!(
        guards.len() == 2 && guards.contains(&parse("a")) && guards.contains(&parse("b")),
        "{guards:?}"
    );
}

#[test]
fn known_formulas_have_their_facts() {
    for (text, live, invariant, pairs) in [
        ("G a", false, true, 1),
        ("G(a -> F b)", true, true, 1),
        ("a U b", false, true, 1),
        ("G(a -> X b)", false, false, 1),
        ("F(a & X !a)", true, true, 1),
        ("G(a -> Y b) & F c", false, false, 1),
        ("F O a", true, true, 1),
        ("a | !a", true, true, 0),
        ("G F a -> G F b", true, true, 1),
        ("G F a & F G b", true, true, 2),
        ("(G F a -> G F b) & (G F c -> G F d) & (G F e -> G F f)", true, true, 3),
    ] {
        let formula = parse(text);
        with_prover(|prover| {
            assert_eq!(prover.is_liveness(&formula), Ok(live), "{text}");
            assert_eq!(
                prover.stutter_counterexample(&formula).unwrap().is_none(),
                invariant,
                "{text}"
            );
            assert_eq!(
                prover.streett_pairs(&formula, prover.classify(&formula).at_most),
                Ok(pairs),
                "{text}"
            );
        });
    }
}

#[test]
fn the_index_of_pure_fairness_is_that_of_its_deterministic_automaton() {
    const PARTS: [&str; 6] =
        ["G F a", "F G b", "G F(a & !b)", "F G(a | c)", "G F c", "G F(b & !c)"];
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(16), std::collections::BTreeSet::new());
    for _ in 0..150 {
        let join = |text: String, _| {
            format!(
                "({text}) {} {}",
                ["&", "|", "->", "xor"][rng.usize(..4)],
                PARTS[rng.usize(..6)]
            )
        };
        let formula = parse(&(0..3).fold("G F(a | b)".to_owned(), join));
        with_prover(|prover| {
            let index = prover.streett_pairs(&formula, prover.classify(&formula).at_most).unwrap();
            assert_eq!(Ok(index), prover.index_by_determinising(&formula), "{formula:?}");
            seen.insert(index);
        });
    }
    assert!(seen.contains(&1) && seen.contains(&2));
}

#[test]
fn stutter_counterexamples_differ_in_repetition_alone() {
    let blocks = |lasso: &Lasso| {
        let mut letters: Vec<Letter> =
            lasso.prefix.iter().chain(lasso.cycle.iter().cycle().take(400)).cloned().collect();
        letters.dedup();
        letters.truncate(12);
        letters
    };
    let mut found = 0;
    for formula in random_formulas(12, 400, 12) {
        let sampled = with_prover(|prover| prover.stutter_counterexample(&formula)).unwrap();
        let complete = with_prover(|prover| {
            let mut space = Workspace::new(&prover, [&formula]).unwrap();
            let automata = [&formula, &formula.negated()].map(|side| space.reduced(side).unwrap());
            let words = similar_words(
                automata.each_ref(),
                space.encoder.arena.variables(),
                &mut space.guards,
                &space.fuel,
            );
            words.unwrap().map(|words| words.map(|word| space.encoder.decoder.lasso(&word)).into())
        });
        assert_eq!(sampled.is_some(), complete.is_some(), "{formula:?}");
        for (good, bad) in sampled.into_iter().chain(complete) {
            assert!(
                good.satisfies(&formula)
                    && !bad.satisfies(&formula)
                    && blocks(&good) == blocks(&bad),
                "{formula:?}"
            );
            found += 1;
        }
    }
    assert!(found > 100);
}

#[test]
fn no_lasso_is_shorter_than_the_shortest_model() {
    let letter =
        |code: u32| (0..ATOMS).filter(|atom| code >> atom & 1 == 1).map(Atom).collect::<Letter>();
    let singles = (0..8).map(|a| Lasso { prefix: vec![], cycle: vec![letter(a)] });
    let pairs = (0..64).flat_map(|code| {
        let (a, b) = (letter(code / 8), letter(code % 8));
        [
            Lasso { prefix: vec![a.clone()], cycle: vec![b.clone()] },
            Lasso { prefix: vec![], cycle: vec![a, b] },
        ]
    });
    let short: Vec<Lasso> = singles.chain(pairs).collect();
    let length = |lasso: &Lasso| lasso.prefix.len() + lasso.cycle.len();
    for formula in random_formulas(13, 400, 14) {
        let model = with_prover(|prover| prover.shortest_model(&formula)).unwrap();
        assert!(model.iter().all(|model| model.satisfies(&formula)));
        assert_eq!(
            model.as_ref().map(length).filter(|&n| n <= 2),
            short.iter().find(|lasso| lasso.satisfies(&formula)).map(length)
        );
    }
}

#[test]
fn a_property_follows_from_assumptions_iff_it_is_relatively_safe_and_live() {
    for pair in random_formulas(14, 600, 8).chunks(2) {
        let (assumptions, property) = (&pair[0], &pair[1]);
        with_prover(|prover| {
            let follows = !prover
                .is_satisfiable(&Formula::all([assumptions.clone(), property.negated()]))
                .unwrap();
            let (safe, live) = (
                prover.is_relative_safety(property, assumptions),
                prover.is_relative_liveness(property, assumptions),
            );
            assert_eq!(follows, safe.unwrap() && live.unwrap(), "{pair:?}");
        });
    }
}

#[test]
fn until_release_levels_as_written_and_as_meant() {
    for (text, written, meant) in [
        ("X a", "Σ0∩Π0", "Σ0∩Π0"),
        ("G F a", "Π2", "Π2"),
        ("G a | (a U b)", "Σ2∩Π2", "Π1"),
        ("!G(a U G F b)", "Σ4", "Σ2"),
    ] {
        let formula = parse(text);
        let class = with_prover(|prover| prover.classify(&formula)).at_most;
        assert_eq!(
            [UntilRelease::of_formula(&formula), UntilRelease::of_class(class)]
                .map(|level| level.to_string()),
            [written, meant]
        );
    }
}

#[test]
fn conflicts_and_premises_are_minimal() {
    let formulas = ["G(a -> F b)", "G c", "G F a", "G(b -> X d)", "F G !b", "F e"].map(parse);
    with_prover(|prover| {
        assert_eq!(prover.conflict(&formulas), Ok(Some(vec![0, 2, 4])));
        assert_eq!(prover.conflict(&formulas[..4]), Ok(None));
        assert_eq!(prover.implied_by(&parse("F d"), &formulas[..4]), Ok(Some(vec![0, 2, 3])));
        assert_eq!(prover.implied_by(&parse("G d"), &formulas[..4]), Ok(None));
    });
}

#[test]
fn vacuous_parts_are_the_largest_without_effect() {
    for (text, parts) in [
        ("G(a | (a & b))", &["b"][..]),
        ("G a & F a", &["F a"]),
        ("G(a -> F b) & G(a -> F b)", &["G(a -> F b)"]),
        ("G a & G(!a -> F b)", &["G(!a -> F b)"]),
        ("F(a U b)", &["a"]),
        ("G p | (p U q)", &[]),
        ("G(q & !r & F r -> (!p U r))", &[]),
        ("G a | F !a", &[]),
    ] {
        let formula = parse(text);
        let paths =
            with_prover(|prover| prover.vacuous_parts(&formula, &Target::default())).unwrap();
        let found: Vec<Formula> =
            paths.iter().map(|path| formula.at(path).unwrap().clone()).collect();
        assert_eq!(found, parts.iter().map(|part| parse(part)).collect::<Vec<_>>(), "{text}");
    }
}

#[test]
fn a_property_splits_into_safety_and_liveness() {
    for (text, safety, liveness) in [
        ("p U q", "p W q", "F q"),
        ("G a & G(b -> F c)", "G a", "G(b -> F c)"),
        ("G F a", "1", "G F a"),
        // Total correctness is partial correctness and termination.
        ("p -> (!d U G(d & q))", "p -> (!d W G(d & q))", "p -> F d"),
        ("p -> (!d U (d & q))", "p -> (!d W (d & q))", "p -> F d"),
    ] {
        let parts = with_prover(|prover| prover.split(&parse(text), &Target::default())).unwrap();
        assert_eq!(parts, Some((parse(safety), parse(liveness))), "{text}");
    }
}

#[test]
fn a_specification_gives_minimal_conflicts_and_premises() {
    use crate::testing::listed_has_model;
    let all = |formulas: &[Formula], set: &[usize], base: &Formula| {
        Formula::all(set.iter().map(|&it| formulas[it].clone()).chain([base.clone()]))
    };
    let (mut conflicts, mut implied) = (0, 0);
    for formulas in random_formulas(61, 1500, 6).chunks(5) {
        let assert_minimal = |found: Option<Vec<usize>>, among: &[usize], base: &Formula| {
            let Some(set) = found else {
                assert!(listed_has_model(&all(formulas, among, base)), "{formulas:?}");
                return 0;
            };
            assert!(set.iter().all(|it| among.contains(it)));
            assert!(!listed_has_model(&all(formulas, &set, base)), "{formulas:?}");
            for index in 0..set.len() {
                let smaller = [&set[..index], &set[index + 1..]].concat();
                assert!(listed_has_model(&all(formulas, &smaller, base)), "{formulas:?}");
            }
            1
        };
        with_prover(|prover| {
            prover.with_specification(formulas, |specification| {
                let members = [0, 1, 2, 3, 4];
                let found = specification.conflict(&members).unwrap();
                conflicts += assert_minimal(found, &members, &Formula::constant(true));
                for goal in (0..5).rev() {
                    let premises = [1, 2, 3].map(|offset| (goal + offset) % 5);
                    let found = specification.implied_by(goal, |it| premises.contains(&it));
                    implied += assert_minimal(found.unwrap(), &premises, &formulas[goal].negated());
                }
            });
        });
    }
    assert!((30..270).contains(&conflicts) && (200..1300).contains(&implied));
}

#[test]
fn a_long_chain_is_searched_to_its_end() {
    let link = |from: usize, to: usize| parse(&format!("G(p{from} -> F p{to})"));
    let mut formulas: Vec<Formula> = (0..400).map(|index| link(index, index + 1)).collect();
    formulas.insert(350, link(300, 304));
    let redundant: Vec<_> = with_prover(|prover| {
        prover.with_specification(&formulas, |specification| {
            let premises = |goal| Some((goal, specification.implied_by(goal, |_| true).unwrap()?));
            (0..formulas.len()).rev().filter_map(premises).collect()
        })
    });
    assert_eq!(redundant, [(350, vec![300, 301, 302, 303])]);
}

#[test]
fn a_comparison_has_a_run_for_each_side_that_allows_more() {
    for pair in random_formulas(62, 600, 7).chunks(2) {
        let answers = with_prover(|prover| prover.compare(&pair[0], &pair[1]));
        for (answer, [holds, fails]) in answers.into_iter().zip([[0, 1], [1, 0]]) {
            let only = Formula::all([pair[holds].clone(), pair[fails].negated()]);
            match answer.unwrap() {
                super::Difference::None => assert!(!crate::testing::listed_has_model(&only)),
                super::Difference::Some(run) => assert!(run.unwrap().satisfies(&only)),
            }
        }
    }
}
