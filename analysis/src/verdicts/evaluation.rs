//! Judges one run, and gives the value of each part of the formula at each step.

use ltl_grammar::host::Role;
use ltl_logic::{Atom, Formula, Kind, Lasso, Letter};
use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::base::wording::{code, nearest, one_line};
use crate::document::Property;
use crate::verdicts::lower::{Atoms, Lowered, Lowering, in_context};
use crate::verdicts::word::Word;

/// The most values in the table.
const MOST_VALUES: usize = 4_000_000;

/// The verdict on one run. Its steps count from 0, and those from `cycle_start` on repeat for ever.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Evaluation {
    pub holds: bool,
    /// More than the run was given with, where a past operator takes some turns of the loop to settle.
    pub steps: usize,
    pub cycle_start: usize,
    pub atoms: Vec<Row>,
    /// The whole formula first, and each part after the one that it is in.
    pub subformulas: Vec<Row>,
    /// What is doubtful about the run, in sentences.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Row {
    pub formula: String,
    /// How many parts it is inside.
    pub depth: usize,
    pub values: Vec<bool>,
}

pub(crate) fn evaluate(property: Property, word: &Word) -> Result<Evaluation, String> {
    let lowered = Lowered::of(property).map_err(|refusal| refusal.message)?;
    let (names, mut notes) = (spellings(property, &lowered.atoms), Vec::new());
    let parts = parts(property, &lowered);
    let cost = (lowered.formula.size().min(50_000) + parts.len()) * word.steps.len();
    if cost > MOST_VALUES || word.cycle_start >= word.steps.len() {
        return Err("the run needs a loop, and must not be too long for this formula".into());
    }
    let mut prefix = letters(word, &lowered, &names, &mut notes)?;
    let cycle = prefix.split_off(word.cycle_start);
    let atoms = (0..).zip(names).map(|(atom, name)| (name, 0, Formula::atom(Atom(atom))));
    let rows: Vec<_> = atoms.collect();
    let (atom_count, rows) = (rows.len(), [rows, parts].concat());
    let formulas: Vec<Formula> = rows.iter().map(|(.., formula)| formula.clone()).collect();
    let (table, cycle_start) = Lasso { prefix, cycle }.table(&formulas);
    let row = |((formula, depth, _), values)| Row { formula, depth, values };
    let mut atoms: Vec<Row> = rows.into_iter().zip(table).map(row).collect();
    let subformulas = atoms.split_off(atom_count);
    let whole = &subformulas[0].values;
    Ok(Evaluation { holds: whole[0], steps: whole.len(), cycle_start, atoms, subformulas, notes })
}

/// The name of each atom as the property writes it: a macro's name stands for its text.
pub(crate) fn spellings<'a>(property: Property<'a>, atoms: &Atoms<'a>) -> Vec<String> {
    let mut names = atoms.names();
    if property.document().host().is_none()
        || property.role() == Role::Specification
        || property.language().is_translated
    {
        return names;
    }
    let Ok(outline) = Lowering::new(property, atoms.clone()).outline(property.expr()) else {
        return names;
    };
    let mut seen = FxHashSet::default();
    for part in outline.parts() {
        let text = || one_line(&property.text()[part.expr.span.range()]);
        if let Kind::Atom(Atom(index)) = *part.formula.kind()
            && seen.insert(index)
            && !names.contains(&text())
            && let Some(name) = names.get_mut(index as usize)
        {
            *name = text();
        }
    }
    names
}

/// The whole, and each distinct part that is written in it, with its text and its depth.
fn parts<'a>(property: Property<'a>, lowered: &Lowered<'a>) -> Vec<(String, usize, Formula)> {
    let outline = Lowering::new(property, lowered.atoms.clone()).outline(property.expr());
    let Some(outline) = outline.ok().filter(|_| property.role() != Role::Specification) else {
        return vec![("the whole specification".into(), 0, lowered.formula.clone())];
    };
    let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
    if property.is_under_always() {
        parts.push(("from this step on".into(), 0, in_context(property, outline.formula.clone())));
    }
    let mut pending = vec![(&outline, parts.len())];
    while let Some((part, depth)) = pending.pop() {
        if seen.insert(&part.formula) {
            let text = one_line(&property.text()[part.expr.span.range()]);
            parts.push((text, depth, part.formula.clone()));
            pending.extend(part.operands().iter().rev().map(|operand| (operand, depth + 1)));
        }
    }
    parts
}

fn letters(
    word: &Word,
    lowered: &Lowered,
    spellings: &[String],
    notes: &mut Vec<String>,
) -> Result<Vec<Letter>, String> {
    let names = [spellings.to_vec(), lowered.atoms.names()].concat();
    let find = |name: &str| {
        let squeezed = |text: &str| text.replace(char::is_whitespace, "");
        let exact = names.iter().position(|known| known == name);
        let index = exact.or_else(|| names.iter().position(|it| squeezed(it) == squeezed(name)))?;
        Some(Atom((index % spellings.len()) as u32))
    };
    let (mut letters, mut unknown) = (Vec::new(), FxHashSet::default());
    for (step, literals) in word.steps.iter().enumerate() {
        let mut values: Vec<(Atom, bool)> = Vec::new();
        for (name, value) in literals {
            match find(name) {
                Some(atom) if values.contains(&(atom, !value)) => {
                    return Err(format!("step {step} has {} both true and false", code(name)));
                }
                Some(atom) => values.push((atom, *value)),
                None if unknown.insert(name) => {
                    let meant = nearest(name, spellings.iter().map(String::as_str));
                    let hint = meant.map(|meant| format!(" Did you mean {}?", code(meant)));
                    let hint = hint.unwrap_or_default();
                    notes.push(format!("The formula has no atom {}.{hint}", code(name)));
                }
                None => {}
            }
        }
        let letter: Letter = values.into_iter().filter(|it| it.1).map(|(atom, _)| atom).collect();
        if !lowered.alphabet.allows(&letter) {
            notes.push(format!("Step {step} cannot occur: its comparisons contradict each other."));
        }
        letters.push(letter);
    }
    Ok(letters)
}
