//! Reads the numbered messages that TLC prints with `-tool`.

use ltl_grammar::host::tlc::Check;

use crate::model::Task;
use crate::outcome::{Counterexample, Place, Problem, Step, mentions};
use crate::source::last_words;

const SUCCESS: u32 = 2193;
const STATISTICS: u32 = 2199;
const DEADLOCK: u32 = 2114;
/// An invariant or a property fails in an initial state. The message holds that state.
const INITIAL_VIOLATIONS: [u32; 2] = [2107, 2108];
/// An invariant, an action property or a temporal property fails.
const VIOLATIONS: [u32; 3] = [2110, 2112, 2116];
/// The headings of a counterexample, which TLC marks as errors.
const HEADINGS: [u32; 2] = [2121, 2264];
const STATE: u32 = 2217;
const STUTTERING: u32 = 2218;
const BACK_TO_STATE: u32 = 2122;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Complete,
    Violation,
    Deadlock,
    Error,
}

struct Message {
    code: u32,
    is_error: bool,
    text: String,
}

pub(super) struct Said {
    messages: Vec<Message>,
    /// What stands outside the messages, such as the errors of the parser.
    rest: String,
}

impl Said {
    pub(super) fn read(output: &str, errors: &str) -> Said {
        let (mut said, mut is_inside) = (Said { messages: Vec::new(), rest: String::new() }, false);
        for line in output.lines().chain(errors.lines()) {
            let head = line.strip_prefix("@!@!@STARTMSG ").and_then(|it| it.split_once(':'));
            match (head, said.messages.last_mut()) {
                (Some((code, class)), _) => {
                    let (code, is_error) =
                        (code.parse().unwrap_or(0), class.starts_with(['1', '2']));
                    said.messages.push(Message { code, is_error, text: String::new() });
                    is_inside = true;
                }
                _ if line.starts_with("@!@!@ENDMSG") => is_inside = false,
                (_, Some(message)) if is_inside => message.text += &format!("{line}\n"),
                _ => said.rest += &format!("{line}\n"),
            }
        }
        said
    }

    /// The first error decides. Success needs TLC's own word for it.
    pub(super) fn ending(&self) -> Ending {
        match self.messages.iter().find(|it| it.is_error).map(|it| it.code) {
            Some(DEADLOCK) => Ending::Deadlock,
            Some(code) if VIOLATIONS.contains(&code) || INITIAL_VIOLATIONS.contains(&code) => {
                Ending::Violation
            }
            None if self.messages.iter().any(|it| it.code == SUCCESS) => Ending::Complete,
            _ => Ending::Error,
        }
    }

    pub(super) fn has_no_state(&self) -> bool {
        self.messages.iter().any(|it| it.code == STATISTICS && it.text.starts_with("0 states"))
    }

    pub(super) fn problems(&self, task: &Task) -> Vec<Problem> {
        let from_parser = ["***Parse Error***", "*** Errors:", "Cannot find source file"]
            .iter()
            .find_map(|it| self.rest.find(it));
        let errors = self.messages.iter().filter(|it| it.is_error && !HEADINGS.contains(&it.code));
        let text =
            from_parser.map(|at| &self.rest[at..]).or(errors.map(|it| it.text.as_str()).next());
        let Some(text) = text else {
            return vec![Problem::new(format!(
                "TLC stopped before the end of its search: {}",
                last_words(&self.rest)
            ))];
        };
        let text = text.split("Residual stack trace").next().unwrap_or(text);
        let words: String =
            text.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(400).collect();
        vec![Problem { place: place(task, &words), message: format!("TLC says: {words}") }]
    }

    pub(super) fn counterexample(&self, task: &Task, check: Option<&Check>) -> Counterexample {
        let mut run = Counterexample::default();
        for Message { code, text, .. } in &self.messages {
            let (head, state) = text.split_once('\n').unwrap_or((text, ""));
            match *code {
                STUTTERING => run.cycle_start = run.steps.len().checked_sub(1),
                BACK_TO_STATE => {
                    run.cycle_start = head
                        .split(':')
                        .next()
                        .and_then(|it| it.parse::<usize>().ok()?.checked_sub(1))
                }
                code if code == STATE || INITIAL_VIOLATIONS.contains(&code) => {
                    let action = head.split_once('<').and_then(|(_, it)| it.split_once(" line "));
                    let statement = action.map(|(name, _)| name.to_owned());
                    run.steps.push(Step {
                        values: values(state).collect(),
                        process: None,
                        statement,
                        place: place(task, head),
                    });
                }
                _ => {}
            }
        }
        run.lost_at = run.steps.len().checked_sub(1).filter(|_| run.cycle_start.is_none());
        let all: Vec<String> =
            run.steps.first().into_iter().flat_map(|it| it.values.keys().cloned()).collect();
        let is_named = |name: &&String| {
            check
                .into_iter()
                .flat_map(|it| &it.conjuncts)
                .any(|it| mentions(&it.text, name, |c| c.is_alphanumeric() || c == '_'))
        };
        // Most properties name their variables only through definitions.
        let named: Vec<String> = all.iter().filter(is_named).cloned().collect();
        run.keep(if run.steps.len() == 1 { all.clone() } else { named }, all);
        run
    }
}

/// Reads `/\ name = value`, where a value may take several lines, and a lone variable has no bullet.
fn values(state: &str) -> impl Iterator<Item = (String, String)> {
    state.split("\n/\\ ").filter_map(|entry| {
        let (name, value) = entry.trim_start_matches("/\\ ").split_once(" = ")?;
        Some((name.trim().to_owned(), value.split_whitespace().collect::<Vec<_>>().join(" ")))
    })
}

/// The first place such as `line 3, col 1 to line 4, col 9 of module M`.
fn place(task: &Task, text: &str) -> Option<Place> {
    let (_, rest) = text.split_once("line ")?;
    let line = rest.split(',').next()?.parse().ok()?;
    let name = rest
        .split_once("module ")?
        .1
        .split(|it: char| !it.is_alphanumeric() && it != '_')
        .next()?;
    let module =
        task.model.file().included.iter().find(|it| it.name.strip_suffix(".tla") == Some(name))?;
    let beside = task.model.path.with_file_name(&module.name);
    Some(Place { file: if beside.is_file() { beside } else { module.path.clone() }, line })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ending(messages: &[(u32, u8)]) -> Ending {
        let message = |(code, class): &(u32, u8)| {
            format!("@!@!@STARTMSG {code}:{class} @!@!@\ntext\n@!@!@ENDMSG {code} @!@!@\n")
        };
        Said::read(&messages.iter().map(message).collect::<String>(), "").ending()
    }

    #[test]
    fn only_a_finished_search_with_no_error_is_a_pass() {
        assert_eq!(ending(&[(2185, 0), (SUCCESS, 0)]), Ending::Complete);
        assert_eq!(ending(&[(2185, 0), (2186, 0)]), Ending::Error);
        assert_eq!(ending(&[(1000, 1), (SUCCESS, 0)]), Ending::Error);
        assert_eq!(ending(&[(2111, 1), (2110, 1)]), Ending::Error);
        assert_eq!(ending(&[(2110, 1), (2121, 1)]), Ending::Violation);
    }
}
