use fastrand::Rng;

use super::*;
use crate::testing::{parse, random_formulas, random_lassos, with_prover};
use crate::{Alphabet, Atom, Budget, Prover, Strength};

fn system(transitions: &[(usize, &str, usize)]) -> System {
    let transitions: Vec<_> = transitions
        .iter()
        .map(|&(source, label, target)| Transition {
            source,
            target,
            label: parse(label),
            marks: 0,
        })
        .collect();
    let states = transitions.iter().map(|step| step.source.max(step.target) + 1).max().unwrap_or(1);
    System { states, initial: vec![0], transitions, acceptance: Vec::new() }
}

fn random_system(rng: &mut Rng) -> System {
    const LABELS: [&str; 8] =
        ["a & !b", "!a & b & c", "!a & !b & !c", "a & b", "c", "!c & !a", "b", "a & !a"];
    let states = rng.usize(1..6);
    let steps: Vec<_> = (0..rng.usize(states..3 * states + 1))
        .map(|_| (rng.usize(..states), LABELS[rng.usize(..8)], rng.usize(..states)))
        .collect();
    System { states, initial: (0..rng.usize(1..=states.min(2))).collect(), ..system(&steps) }
}

/// A formula whose models are the system's runs, with `p10`, `p11` and so on for its states.
fn as_formula(system: &System) -> Formula {
    let at = |state: usize| {
        format!(
            "({})",
            (0..system.states)
                .map(|s| format!("{}p{}", if s == state { "" } else { "!" }, 10 + s))
                .collect::<Vec<_>>()
                .join(" & ")
        )
    };
    let steps = system
        .transitions
        .iter()
        .map(|step| format!("({} & {:?} & X {})", at(step.source), step.label, at(step.target)));
    let starts = system.initial.iter().map(|&state| at(state));
    parse(&format!(
        "({}) & G({})",
        starts.collect::<Vec<_>>().join(" | "),
        steps.collect::<Vec<_>>().join(" | ")
    ))
}

fn assert_is_path<'a>(system: &System, steps: impl IntoIterator<Item = &'a Step>) {
    let mut at = system.initial.clone();
    for step in steps {
        let transition = &system.transitions[step.transition];
        assert!(at.contains(&transition.source));
        assert!(
            Lasso { prefix: vec![], cycle: vec![step.letter.clone()] }.satisfies(&transition.label)
        );
        at = vec![transition.target];
    }
}

fn cases(seed: u64, count: usize) -> impl Iterator<Item = (System, Formula, Formula)> {
    const ASSUMPTIONS: [&str; 6] = [
        "1",
        "1",
        "G F a",
        "(G F a -> G F b) & (F G !b -> G F c)",
        "G(a -> X !a) & F G !c",
        "!(G F b & F G a)",
    ];
    let mut rng = Rng::with_seed(seed);
    random_formulas(seed, count, 8).into_iter().map(move |property| {
        (random_system(&mut rng), parse(ASSUMPTIONS[rng.usize(..6)]), property)
    })
}

#[test]
fn every_algorithm_agrees_with_satisfiability_and_shows_a_real_run() {
    let symbolic = [Strength::Terminal, Strength::Weak, Strength::General].map(Algorithm::Symbolic);
    let algorithms = [
        [
            Algorithm::Reachability,
            Algorithm::DepthFirst,
            Algorithm::NestedDepthFirst,
            Algorithm::Streett,
        ]
        .as_slice(),
        &symbolic,
    ]
    .concat();
    let mut verdicts = vec![[0, 0]; algorithms.len()];
    for (system, assumptions, property) in cases(1, 400) {
        let violation = Formula::all([assumptions.clone(), property.negated()]);
        let expected = with_prover(|prover| {
            prover.is_satisfiable(&Formula::all([as_formula(&system), violation.clone()]))
        })
        .unwrap();
        for (algorithm, verdicts) in algorithms.iter().zip(&mut verdicts) {
            let outcome = with_prover(|prover| {
                prover.check_with(&system, &assumptions, &property, &[*algorithm])
            })
            .unwrap();
            let Some(Outcome { counterexample, .. }) = outcome else { continue };
            assert_eq!(
                counterexample.is_some(),
                expected,
                "{algorithm:?} {violation:?} {system:?}"
            );
            verdicts[usize::from(expected)] += 1;
            if let Some(run) = counterexample {
                assert_is_path(&system, run.prefix.iter().chain(&run.cycle).chain(&run.cycle));
                assert!(run.lasso().satisfies(&violation));
            }
        }
    }
    assert!(verdicts.iter().flatten().all(|&count| count > 20), "{verdicts:?}");
}

#[test]
fn a_property_holds_iff_it_is_relatively_safe_and_relatively_live() {
    let mut needing_fairness = 0;
    for (system, assumptions, property) in cases(2, 400) {
        with_prover(|prover| {
            let holds =
                prover.check(&system, &assumptions, &property).unwrap().counterexample.is_none();
            let doomed = prover.doomed_prefix(&system, &assumptions, &property).unwrap();
            let safe = prover.is_relative_safety_of(&system, &assumptions, &property).unwrap();
            assert_eq!(holds, safe && doomed.is_none(), "{assumptions:?} {property:?} {system:?}");
            if let Some(DoomedPrefix { prefix, run }) = &doomed {
                let steps = || run.prefix.iter().chain(run.cycle.iter().cycle());
                assert_is_path(&system, steps().take(40));
                assert!(steps().take(prefix.len()).eq(prefix));
                assert!(run.lasso().satisfies(&assumptions) && !run.lasso().satisfies(&property));
            }

            let implementation =
                prover.fair_implementation(&system, &assumptions, &property).unwrap();
            assert_eq!(implementation.is_some(), doomed.is_none());
            let Some((mut fair, _)) =
                implementation.filter(|(fair, _)| !holds && fair.transitions.len() <= 30)
            else {
                return;
            };
            // Strong fairness: a transition whose source recurs is taken again and again.
            (0..)
                .zip(&mut fair.transitions)
                .for_each(|(index, transition)| transition.marks = 1 << index);
            let from = |source: usize| {
                fair.transitions
                    .iter()
                    .filter(|other| other.source == source)
                    .map(|other| other.marks)
                    .sum()
            };
            fair.acceptance = fair
                .transitions
                .iter()
                .map(|own| StreettPair { trigger: Some(from(own.source)), response: own.marks })
                .collect();
            assert_eq!(
                prover.check(&fair, &parse("1"), &property).unwrap().counterexample,
                None,
                "{property:?} {fair:?}"
            );
            needing_fairness += 1;
        });
    }
    assert!(needing_fairness > 10);
}

#[test]
fn a_success_has_a_certificate_and_a_changed_rank_is_caught() {
    let (alphabet, budget, mut caught) = (Alphabet::default(), Budget::default(), 0);
    for (system, assumptions, property) in cases(3, 300) {
        let holds = with_prover(|prover| prover.check(&system, &assumptions, &property))
            .unwrap()
            .counterexample
            .is_none();
        let certificate =
            with_prover(|prover| prover.certificate(&system, &assumptions, &property)).unwrap();
        assert_eq!(certificate.is_some(), holds);
        let Some(certificate) = certificate else {
            let automaton =
                with_prover(|prover| prover.violation_automaton(&assumptions, &property)).unwrap();
            let ranks = (0..system.states)
                .flat_map(|s| {
                    (0..automaton.states.len()).map(move |q| ((s, q), (9 * s + q) as u64))
                })
                .collect();
            assert!(Certificate { automaton, ranks }.verify(&system, &alphabet, &budget).is_err());
            continue;
        };
        assert_eq!(certificate.verify(&system, &alphabet, &budget), Ok(()));
        // Ranks are as low as can be, and every ranked pair is reachable.
        for (&pair, &rank) in &certificate.ranks {
            let mut forged = certificate.clone();
            match rank.checked_sub(1) {
                Some(lower) => forged.ranks.insert(pair, lower),
                None => forged.ranks.remove(&pair),
            };
            assert!(forged.verify(&system, &alphabet, &budget).is_err());
            caught += 1;
        }
    }
    assert!(caught > 100);
}

#[test]
fn dead_ends_are_reachable_states_that_nothing_can_leave() {
    let system = system(&[(0, "a", 1), (0, "b", 2), (1, "a & !a", 0), (2, "b", 2), (3, "a", 4)]);
    assert_eq!(with_prover(|prover| prover.dead_ends(&system)), Ok(vec![1]));
}

#[test]
fn a_translated_property_reads_a_word_as_the_view_does() {
    let kept = vec![Atom(0), Atom(1)];
    let seen = |letters: &[Letter]| {
        letters
            .iter()
            .filter(|letter| kept.iter().any(|&atom| letter.holds(atom)))
            .cloned()
            .collect::<Vec<_>>()
    };
    for (property, concrete) in random_formulas(4, 2000, 10).iter().zip(random_lassos(4, 2000)) {
        let property = property.substitute(|part| (*part == parse("c")).then(|| parse("a")));
        let mut image = Lasso { prefix: seen(&concrete.prefix), cycle: seen(&concrete.cycle) };
        let ends = image.cycle.is_empty();
        image.cycle.extend(ends.then(Letter::default));
        for diverges in [true, ends] {
            let view = View { system: System::default(), diverges, kept: kept.clone() };
            assert_eq!(
                concrete.satisfies(&view.translate(&property)),
                image.satisfies(&property),
                "{property:?} {concrete:?}"
            );
        }
    }
}

fn with_events<T>(count: usize, ask: impl FnOnce(Prover) -> T) -> T {
    let mut alphabet = Alphabet::default();
    alphabet.add_term(
        count,
        (0..count)
            .map(|event| (Atom(event as u32), (0..count).map(|value| value == event).collect()))
            .collect(),
    );
    ask(Prover::new(&alphabet, &Budget::default()))
}

#[test]
fn a_simple_view_preserves_relative_liveness() {
    let (mut rng, kept, truth) = (Rng::with_seed(5), [Atom(0), Atom(1)], parse("1"));
    let (mut preserved, mut not_simple) = (0, 0);
    for property in random_formulas(5, 500, 6) {
        let property = property.substitute(|part| (*part == parse("c")).then(|| parse("b")));
        let steps: Vec<_> = (0..rng.usize(4..9))
            .map(|_| (rng.usize(..4), ["a", "b", "c"][rng.usize(..3)], rng.usize(..4)))
            .collect();
        let concrete = system(&steps);
        with_events(3, |prover| {
            let view = prover.view(&concrete, &kept).unwrap();
            if let Some(prefix) = prover.misleading_prefix(&concrete, &kept).unwrap() {
                assert_is_path(&concrete, &prefix);
                not_simple += 1;
            } else if prover.doomed_prefix(&view.system, &truth, &property).unwrap().is_none() {
                assert_eq!(
                    prover.doomed_prefix(&concrete, &truth, &view.translate(&property)),
                    Ok(None),
                    "{property:?} {steps:?}"
                );
                preserved += 1;
            }
        });
    }
    assert!(preserved > 50 && not_simple > 10, "{preserved} {not_simple}");
}

/// The events are request, result, reject, lock and free.
#[test]
fn two_servers_with_one_view_differ_in_relative_liveness_and_simplicity() {
    let common = [(0, "a", 1), (1, "b", 0), (0, "d", 2), (2, "a", 3), (3, "c", 2)];
    let sound = system(&[common.as_slice(), &[(2, "e", 0), (3, "e", 1)]].concat());
    let faulty = system(&[common.as_slice(), &[(1, "c", 0)]].concat());
    let (kept, truth, property) = ([Atom(0), Atom(1), Atom(2)], parse("1"), parse("G F b"));
    with_events(5, |prover| {
        assert_eq!(
            prover.view(&sound, &kept).unwrap().system,
            prover.view(&faulty, &kept).unwrap().system
        );
        assert!(prover.check(&sound, &truth, &property).unwrap().counterexample.is_some());
        assert_eq!(
            (
                prover.doomed_prefix(&sound, &truth, &property),
                prover.misleading_prefix(&sound, &kept)
            ),
            (Ok(None), Ok(None))
        );
        for prefix in [
            prover.doomed_prefix(&faulty, &truth, &property).map(|doom| Some(doom?.prefix)),
            prover.misleading_prefix(&faulty, &kept),
        ] {
            assert_eq!(
                prefix.unwrap().unwrap().iter().map(|step| step.transition).collect::<Vec<_>>(),
                [2]
            );
        }
    });
}
