//! Ranking certificates as JSON.

use ltl_grammar::hoa;
use ltl_logic::system::{Certificate, Flaw};
use ltl_logic::{Atom, Automaton, Edge, Formula, State, Strength};
use serde::{Deserialize, Serialize};

use crate::base::wording::code;
use crate::document::Property;
use crate::export::NamedAutomaton;
use crate::verdicts::Context;
use crate::verdicts::systems::{Obstacle, Question, hoa_labels};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    /// In HOA.
    automaton: String,
    /// The system's states by number, for the reader.
    states: Vec<String>,
    /// The system's state, the automaton's state and their rank.
    ranks: Vec<(usize, usize, u64)>,
}

pub(crate) fn certificate(property: Property, context: &Context) -> Result<String, String> {
    let question = Question::required(property, context)?;
    let system = &question.model.system;
    let found =
        question.prover(context).certificate(system, &question.assumptions, &question.property);
    let Some(Certificate { automaton, ranks }) = found.map_err(Obstacle::from)? else {
        let fails =
            question.answer(context).map_err(Obstacle::from)?.outcome.counterexample.is_some();
        let cause = if fails {
            "fails"
        } else {
            "holds only by the imported acceptance condition, which a certificate cannot use"
        };
        return Err(format!("there is no certificate: the property {cause}"));
    };
    let stored = Stored {
        version: VERSION,
        automaton: NamedAutomaton::new(
            automaton,
            question.model.atoms.names(),
            "violations".into(),
        )
        .hoa(),
        states: question.model.states.iter().map(|name| name.to_string()).collect(),
        ranks: ranks.into_iter().map(|((state, observer), rank)| (state, observer, rank)).collect(),
    };
    serde_json::to_string(&stored).map(|text| text + "\n").map_err(|error| error.to_string())
}

pub(crate) fn verify(
    property: Property,
    certificate: &str,
    context: &Context,
) -> Result<Option<String>, String> {
    let stored: Stored = serde_json::from_str(certificate)
        .map_err(|error| format!("this is not a certificate: {error}"))?;
    if stored.version != VERSION {
        return Err(format!(
            "this certificate has version {}, and only {VERSION} is known",
            stored.version
        ));
    }
    let question = Question::required(property, context)?;
    let Question { model, assumptions, property, .. } = &question;
    let Some(automaton) = read_automaton(&stored.automaton, &model.atoms.names())? else {
        return Ok(Some("its automaton has an atom that this system does not have".to_owned()));
    };
    let is_enough =
        question.prover(context).accepts_every_violation(&automaton, assumptions, property);
    if !is_enough.map_err(Obstacle::from)? {
        return Ok(Some(
            "its automaton misses some of the runs that violate this property".to_owned(),
        ));
    }
    let ranks =
        stored.ranks.into_iter().map(|(state, observer, rank)| ((state, observer), rank)).collect();
    match (Certificate { automaton, ranks }).verify(&model.system, &model.alphabet, context.budget)
    {
        Ok(()) => Ok(None),
        Err(Flaw::UnrankedStart(state)) => {
            Ok(Some(format!("the start state {} has no rank", code(&model.states[state]))))
        }
        Err(Flaw::Step { transition, automaton_state }) => {
            let step = &model.system.transitions[transition];
            let step =
                code(&format!("{} -> {}", model.states[step.source], model.states[step.target]));
            Ok(Some(format!(
                "along {step}, from the automaton's state {automaton_state}, the rank does not fall or stay as it must"
            )))
        }
        Err(Flaw::Undecided(why)) => Err(Obstacle::from(why).into()),
        Err(other) => Ok(Some(format!("{other:?}"))),
    }
}

/// The Büchi automaton of a certificate, over the atoms that have these names. `None` if it has
/// another atom in a label.
fn read_automaton(text: &str, names: &[String]) -> Result<Option<Automaton>, String> {
    let read =
        hoa::parse(text).map_err(|error| format!("its automaton cannot be read: {error}"))?;
    if read.initial != [0] || read.acceptance != [hoa::StreettPair { trigger: None, response: 1 }] {
        return Err("its automaton is not a Büchi automaton that starts in state 0".into());
    }
    let atom = |name: &String| names.iter().position(|known| known == name).unwrap_or(names.len());
    let atoms: Vec<Formula> =
        read.propositions.iter().map(|name| Formula::atom(Atom(atom(name) as u32))).collect();
    let (labels, unknown) = (hoa_labels(&read, &atoms), Atom(names.len() as u32));
    let mut states = vec![State { accepting: true, edges: Vec::new() }; read.states.len()];
    for step in &read.transitions {
        if labels[step.label].atoms().contains(&unknown) {
            return Ok(None);
        }
        states[step.source].accepting &= step.marks & 1 == 1;
        states[step.source]
            .edges
            .push(Edge { guard: labels[step.label].clone(), target: step.target });
    }
    Ok(Some(Automaton { states, strength: Strength::General, deterministic: false }))
}
