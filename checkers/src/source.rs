//! A model as one text, in which each line knows where it came from.

use std::fs::File;
use std::path::{Path, PathBuf};

use ltl_analysis::Settings;
use ltl_grammar::Span;
use ltl_logic::Cancel;

use crate::outcome::{Place, Problem};
use crate::process::{Scratch, Stop};
use crate::programs;

#[derive(Clone, Default)]
pub(crate) struct Source {
    /// Every line ends with a line feed.
    pub(crate) text: String,
    /// For each line. `None` for one that we have generated.
    origins: Vec<Option<Place>>,
}

impl Source {
    pub(crate) fn plain(text: &str, file: &Path) -> Source {
        let mut source = Source::default();
        for (index, line) in with_line_feeds(text).lines().enumerate() {
            source.push(line, Some(Place { file: file.to_owned(), line: index + 1 }));
        }
        source
    }

    /// Runs the real C preprocessor, as the checkers do, so that no verdict rests on ours.
    pub(crate) fn preprocessed(
        text: &str,
        file: &Path,
        settings: &Settings,
        cancel: &Cancel,
    ) -> Result<Source, Stop> {
        let scratch = Scratch::new(None, cancel, None)?;
        scratch.write("source", &with_line_feeds(text))?;
        let compiler = programs::compiler().map_err(Stop::because)?;
        let mut command = scratch.command(&compiler, &["-std=gnu99", "-E", "-x", "c"]);
        command.args(settings.defines.iter().map(|define| format!("-D{define}")));
        for folder in &settings.include_folders {
            command.arg("-I").arg(std::path::absolute(folder)?);
        }
        // It looks for the includes of its standard input in its working folder.
        let folder = file.parent().unwrap_or(Path::new(""));
        if folder.join(".").is_dir() {
            command.current_dir(folder.join("."));
        }
        command.arg("-").stdin(File::open(scratch.path("source"))?);
        let ran = scratch.run(command)?;
        let located = |name: &str| match name {
            "<stdin>" => file.to_owned(),
            _ => folder.join(name.trim_start_matches("./")),
        };
        if !ran.is_success {
            return Err(Stop::Failed(compiler_errors(&ran.errors, located)));
        }
        let (mut source, mut place) = (Source::default(), Place::default());
        for line in ran.output.lines() {
            if let Some((number, name)) = line_marker(line) {
                place = Place { file: located(&name), line: number };
            } else {
                source.push(line, Some(place.clone()));
                place.line += 1;
            }
        }
        Ok(source)
    }

    fn push(&mut self, line: &str, origin: Option<Place>) {
        self.text += line;
        self.text.push('\n');
        self.origins.push(origin);
    }

    /// Where a line of this text, counted from 1, came from.
    pub(crate) fn origin(&self, line: usize) -> Option<&Place> {
        self.origins.get(line.checked_sub(1)?)?.as_ref()
    }

    pub(crate) fn is_generated(&self, line: usize) -> bool {
        self.origins.get(line.wrapping_sub(1)).is_some_and(Option::is_none)
    }

    /// From 1.
    pub(crate) fn line_at(&self, offset: usize) -> usize {
        1 + self.text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
    }

    pub(crate) fn place_at(&self, offset: usize) -> Place {
        self.origin(self.line_at(offset)).cloned().unwrap_or_default()
    }

    /// The same text with spaces in these spans, so that every offset stays.
    pub(crate) fn blanked(&self, spans: impl IntoIterator<Item = Span>) -> Source {
        let mut text = self.text.clone().into_bytes();
        for span in spans {
            text[span.range()].iter_mut().filter(|it| **it != b'\n').for_each(|it| *it = b' ');
        }
        let text = String::from_utf8(text).expect("spans hold whole characters");
        Source { text, origins: self.origins.clone() }
    }

    /// The same text with the lines of `generated` put in at `offset`.
    pub(crate) fn with(&self, offset: usize, generated: &str) -> Source {
        let (before, after) = self.text.split_at(offset);
        let line = self.line_at(offset).min(self.origins.len());
        let new = generated.trim_end().split('\n').map(|_| None);
        let origins = self.origins[..line].iter().cloned().chain(new);
        Source {
            text: format!("{before}\n{}\n{after}", generated.trim_end()),
            origins: origins.chain(self.origins[line - 1..].iter().cloned()).collect(),
        }
    }
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// `# 12 "name" 1`
fn line_marker(line: &str) -> Option<(usize, String)> {
    let (number, rest) = line.strip_prefix("# ")?.split_once(" \"")?;
    let name = rest.rsplit_once('"')?.0.replace("\\\"", "\"").replace("\\\\", "\\");
    Some((number.parse().ok()?, name))
}

/// Reads lines such as `name:3:10: fatal error: cause`.
pub(crate) fn compiler_errors(errors: &str, located: impl Fn(&str) -> PathBuf) -> Vec<Problem> {
    let problem = |line: &str| {
        let (place, message) = line.split_once("error: ")?;
        let mut parts = place.rsplitn(4, ':').skip(2);
        let (line, name) = (parts.next().and_then(|it| it.parse().ok()), parts.next());
        let place = name.zip(line).map(|(name, line)| Place { file: located(name), line });
        Some(Problem { message: format!("the C compiler says: {message}"), place })
    };
    let problems: Vec<Problem> = errors.lines().filter_map(problem).take(5).collect();
    if problems.is_empty() {
        return vec![Problem::new(format!("the C compiler failed: {}", last_words(errors)))];
    }
    problems
}

/// The end of what a program has printed, on one line.
pub(crate) fn last_words(printed: &str) -> String {
    let is_news =
        |line: &&str| !line.is_empty() && !line.contains("***") && !line.starts_with("aborting");
    let lines: Vec<&str> = printed.lines().map(str::trim).filter(is_news).collect();
    match &lines[lines.len().saturating_sub(4)..] {
        [] => "it printed nothing".to_owned(),
        last => last.join(" ").chars().take(400).collect(),
    }
}
