//! What a check finds, in the model's own names and places.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Outcome {
    #[serde(flatten)]
    pub place: Place,
    pub name: Option<String>,
    pub formula: String,
    /// `None` unless a search was finished or found a counterexample.
    pub holds: Option<bool>,
    pub route: &'static str,
    /// Why that route was taken, as a sentence.
    pub why: String,
    /// For a property that holds, whether that is only because its trigger never happens.
    pub vacuous: Option<bool>,
    pub trigger: Option<String>,
    pub counterexample: Option<Counterexample>,
    /// Why there is no verdict, or what else the checker has to say.
    pub problems: Vec<Problem>,
    pub ms: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Place {
    pub file: PathBuf,
    /// From 1.
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Problem {
    pub message: String,
    pub place: Option<Place>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Counterexample {
    /// Those that matter, in the order in which to show them.
    pub variables: Vec<String>,
    /// Step 0 is the initial state.
    pub steps: Vec<Step>,
    /// The steps from here on repeat for ever. `None` if the run may go on in any way.
    pub cycle_start: Option<usize>,
    /// In a run without a cycle, the step that violates the property. In one with a cycle, the step
    /// from which the run never does what the property then demands.
    pub lost_at: Option<usize>,
    /// The instance in which a module's property fails.
    pub instance: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Step {
    pub values: BTreeMap<String, String>,
    /// For SPIN: which process did what to get here, and where that is written.
    pub process: Option<String>,
    pub statement: Option<String>,
    pub place: Option<Place>,
}

impl Problem {
    pub(crate) fn new(message: impl Into<String>) -> Problem {
        Problem { message: message.into(), place: None }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.file.display(), self.line)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.place {
            Some(place) => write!(out, "{place}: {}", self.message),
            None => out.write_str(&self.message),
        }
    }
}

impl Counterexample {
    /// More columns than this are not read.
    const MOST_VARIABLES: usize = 12;

    /// Keeps the variables that the property names, and then as many of the `related` as fit. Of
    /// those, one that never changes is left out.
    pub(crate) fn keep(&mut self, named: Vec<String>, related: Vec<String>) {
        let changes = |name: &String| {
            let mut values = self.steps.iter().filter_map(|step| step.values.get(name));
            values.next().is_some_and(|first| values.any(|value| value != first))
        };
        let room = Self::MOST_VARIABLES.saturating_sub(named.len());
        let others = related.into_iter().filter(|name| !named.contains(name) && changes(name));
        let others: Vec<String> = others.take(room).collect();
        self.variables = [named, others].concat();
        for step in &mut self.steps {
            step.values.retain(|name, _| self.variables.contains(name));
        }
    }
}

/// Whether `text` has `name` as a whole word. An index may be any expression, so `a[2]` counts
/// wherever `a[` is followed by something other than a number.
pub(crate) fn mentions(text: &str, name: &str, is_name_character: fn(char) -> bool) -> bool {
    let text: String = text.split(" [").collect::<Vec<_>>().join("[");
    let stem = name.split('[').next().unwrap_or(name);
    text.match_indices(stem).any(|(at, _)| {
        let after = &text[at + stem.len()..];
        let is_word = !text[..at].ends_with(|it| is_name_character(it) || it == '.')
            && !after.starts_with(is_name_character);
        let index = after.strip_prefix('[').and_then(|rest| rest.split(']').next());
        let has_other_index = index.is_some_and(|index| index.parse::<i64>().is_ok())
            && !text[at..].starts_with(name);
        is_word && !has_other_index
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_mentioned_only_as_a_whole() {
        let has = |name| mentions("G (p.x = 2 & a[1] -> b[i] | busy)", name, char::is_alphanumeric);
        assert_eq!(["p.x", "a[1]", "b[0]", "busy"].map(has), [true; 4]);
        assert_eq!(["x", "a[0]", "bus", "q.x"].map(has), [false; 4]);
    }
}
