//! From arguments to documents.

use std::path::{Path, PathBuf};

use ltl_analysis::{Dialect, Document, Encoding, Settings};
use rustc_hash::FxHashSet;

use super::arguments::Common;
use super::output::Output;

pub(super) enum Input {
    File(PathBuf),
    Stdin,
    Formula(String),
}

/// An input that has been read.
pub(super) struct Source {
    /// As it is shown.
    pub(super) name: String,
    pub(super) path: Option<PathBuf>,
    pub(super) encoding: Encoding,
    pub(super) document: Document,
    pub(super) settings: Settings,
}

/// The files that `paths` name, each once. In a folder, only files of `dialect` count, if given.
pub(super) fn find(paths: &[PathBuf], dialect: Option<Dialect>, output: &mut Output) -> Vec<Input> {
    let (mut inputs, here) = (Vec::new(), [PathBuf::from(".")]);
    for path in if paths.is_empty() { &here } else { paths } {
        if path.as_os_str() == "-" {
            inputs.push(Input::Stdin);
        } else if path.is_dir() {
            let files = walk(path, dialect, output);
            if files.is_empty() {
                output.note(&format!("note: found no specification in {}\n", path.display()));
            }
            inputs.extend(files.into_iter().map(Input::File));
        } else {
            inputs.push(Input::File(path.clone()));
        }
    }
    let mut seen = FxHashSet::default();
    inputs.retain(|input| match input {
        Input::File(path) => {
            seen.insert(Some(path.canonicalize().unwrap_or_else(|_| path.clone())))
        }
        _ => seen.insert(None),
    });
    inputs
}

fn walk(folder: &Path, dialect: Option<Dialect>, output: &mut Output) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in
        ignore::WalkBuilder::new(folder).require_git(false).sort_by_file_path(Ord::cmp).build()
    {
        match entry {
            Ok(entry) => {
                let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
                let found = Dialect::of_path(path);
                // A broken link is kept, so that reading it says what is wrong.
                let is_file = path.metadata().map_or(true, |metadata| metadata.is_file());
                if found.is_some()
                    && (dialect.is_none() || dialect == found)
                    && is_file
                    && !is_foreign(path)
                {
                    files.push(path.to_owned());
                }
            }
            Err(error) => output.fail(&error.to_string()),
        }
    }
    files
}

/// Whether a file with a dialect's extension belongs to another program, as most `.cfg` files do.
fn is_foreign(path: &Path) -> bool {
    let is_foreign = |text: &str| {
        Dialect::of_path(path).is_some_and(|it| (it.language().is_foreign)(path, text))
    };
    let read = || Encoding::read(std::fs::File::open(path).ok()?).ok();
    // Only an extension that other programs use makes an empty file foreign, so no other is read here.
    is_foreign("") && read().is_none_or(|(text, _)| is_foreign(&text))
}

impl Input {
    pub(super) fn read(&self, common: &Common) -> Result<Source, String> {
        let (name, path) = match self {
            Input::File(path) => (path.display().to_string(), Some(path.clone())),
            Input::Stdin => ("<stdin>".to_owned(), None),
            Input::Formula(_) => ("<formula>".to_owned(), None),
        };
        let named = |error: String| format!("{name}: {error}");
        let dialect =
            common.dialect.or(path.as_deref().map_or(Some(Dialect::Ltl), Dialect::of_path));
        let (text, encoding) = match self {
            Input::File(path) => std::fs::File::open(path)
                .map_err(|error| format!("cannot be read: {error}"))
                .and_then(Encoding::read),
            Input::Stdin => Encoding::read(std::io::stdin().lock()),
            Input::Formula(formula) => declared(formula, dialect).map(|t| (t, Encoding::default())),
        }
        .map_err(named)?;
        let dialect = dialect.ok_or_else(|| {
            let known: Vec<&str> =
                Dialect::ALL.iter().map(|it| it.language().extensions[0]).collect();
            named(format!(
                "the extension is not one of .{}: choose one with --dialect",
                known.join(", .")
            ))
        })?;
        let dialect = if common.dialect.is_none() && path.is_some() {
            dialect.for_text(&text)
        } else {
            dialect
        };
        if path.as_deref().is_some_and(|path| (dialect.language().is_foreign)(path, &text)) {
            return Err(named(format!(
                "it does not begin as a file for {} does",
                dialect.language().tool
            )));
        }
        let place = path.as_deref().unwrap_or(Path::new("./-"));
        let settings = Settings::discover(place)?.overlaid(&common.settings()?);
        let document = Document::with_settings(dialect, text, Some(place), &settings);
        Ok(Source { name, path, encoding, document, settings })
    }
}

/// A file of one line that holds the formula.
fn declared(formula: &str, dialect: Option<Dialect>) -> Result<String, String> {
    let language = dialect.unwrap_or(Dialect::Ltl).language();
    match language.wrapper {
        _ if formula.trim().is_empty() => Err("the formula is empty".into()),
        Some((before, after)) => Ok(format!("{before}{formula}{after}")),
        None => Err(format!("a {} formula needs its declarations: give a file", language.tool)),
    }
}
