//! The settings of `ltl-analyzer.toml`, of the editor and of the flags.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use crate::base::code::Code;
use crate::base::file_list::FileList;
use crate::base::files;
use crate::base::finding::Severity;

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    #[serde(deserialize_with = "seconds")]
    timeout: Option<Duration>,
    levels: BTreeMap<Code, Level>,
    /// Each is `NAME` or `NAME=VALUE`. Of two for one name, the later counts.
    #[serde(deserialize_with = "defines")]
    #[doc(hidden)]
    pub defines: Vec<String>,
    /// In the order in which they are searched.
    #[doc(hidden)]
    pub include_folders: Vec<PathBuf>,
    /// Those that are read before each SystemVerilog file.
    pub(crate) include_files: Vec<PathBuf>,
    /// The `-f` lists that are yet to be read.
    file_lists: Vec<PathBuf>,
    /// The files of the lists that define a package, each with its name.
    #[serde(skip)]
    pub(crate) packages: Vec<(String, PathBuf)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Error,
    Warning,
    Information,
    Hint,
    Off,
}

impl Settings {
    const FILE_NAME: &str = "ltl-analyzer.toml";
    const DEFAULT_TIMEOUT: Duration = Duration::from_secs(2);

    /// Reads the nearest `ltl-analyzer.toml` at or above `path`, if there is one.
    pub fn discover(path: &Path) -> Result<Settings, String> {
        let path = path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_default();
        let mut candidates = path.ancestors().map(|folder| folder.join(Settings::FILE_NAME));
        let Some(file) = candidates.find(|file| file.exists()) else {
            return Ok(Settings::default());
        };
        let parse = |text: String| toml::from_str(&text).map_err(|error| error.to_string());
        files::read_regular(&file)
            .and_then(parse)
            .map(|settings: Settings| settings.relative_to(file.parent().unwrap_or(&file)))
            .and_then(|mut settings| {
                let lists = std::mem::take(&mut settings.file_lists);
                lists.iter().try_fold(settings, |all, list| Ok(all.with_file_list(list)?.0))
            })
            .map_err(|error| format!("{}: {}", file.display(), error.trim_end()))
    }

    /// The same, with the paths that are relative taken to start at `folder`.
    #[must_use]
    pub fn relative_to(mut self, folder: &Path) -> Settings {
        [&mut self.include_folders, &mut self.include_files, &mut self.file_lists]
            .into_iter()
            .flatten()
            .for_each(|relative| *relative = folder.join(&*relative));
        self
    }

    /// These settings, except where `other` sets a key. Its macros and folders are added, and win.
    #[must_use]
    pub fn overlaid(&self, other: &Settings) -> Settings {
        let levels = self.levels.iter().chain(&other.levels).map(|(&code, &level)| (code, level));
        Settings {
            timeout: other.timeout.or(self.timeout),
            levels: levels.collect(),
            defines: [&self.defines[..], &other.defines].concat(),
            include_folders: [&other.include_folders[..], &self.include_folders].concat(),
            include_files: [&self.include_files[..], &other.include_files].concat(),
            file_lists: Vec::new(),
            packages: [&other.packages[..], &self.packages].concat(),
        }
    }

    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Settings {
        Settings { timeout: Some(timeout), ..self }
    }

    /// Adds a macro, given as `NAME` or `NAME=VALUE`. An error if it is neither.
    pub fn with_define(mut self, define: &str) -> Result<Settings, String> {
        self.defines.push(checked_define(define.to_owned())?);
        Ok(self)
    }

    /// Adds a folder in which included files are looked for, after those that it has.
    #[must_use]
    pub fn with_include_folder(mut self, folder: PathBuf) -> Settings {
        self.include_folders.push(folder);
        self
    }

    /// Adds a file that is read before each SystemVerilog file.
    #[doc(hidden)]
    #[must_use]
    pub fn with_include_file(mut self, file: PathBuf) -> Settings {
        self.include_files.push(file);
        self
    }

    /// Adds the options of a `-f` list, and gives its files. A tool reads those as one text, so each
    /// sees the macros and the packages of the others.
    #[doc(hidden)]
    pub fn with_file_list(mut self, path: &Path) -> Result<(Settings, Vec<PathBuf>), String> {
        let list = FileList::read(path)?;
        self.include_folders.extend(list.include_folders);
        for file in &list.files {
            let text = files::read_regular(file).unwrap_or_default();
            let starts = |word: &'static str| {
                text.lines().filter_map(move |line| line.trim_start().strip_prefix(word))
            };
            let package = starts("package ")
                .next()
                .and_then(|rest| rest.split([';', ' ']).find(|it| !it.is_empty()));
            match package {
                _ if starts("`define").next().is_some() && !text.contains("endmodule") => {
                    self.include_files.push(file.clone())
                }
                Some(name) => self.packages.push((name.to_owned(), file.clone())),
                None => {}
            }
        }
        let settings =
            list.defines.iter().try_fold(self, |settings, define| settings.with_define(define));
        Ok((settings.map_err(|why| format!("{}: {why}", path.display()))?, list.files))
    }

    /// The time that one property may take.
    pub fn timeout(&self) -> Duration {
        self.timeout.unwrap_or(Settings::DEFAULT_TIMEOUT)
    }

    /// The level of a finding that its lint reported as `reported`. `None` if it is switched off.
    pub(crate) fn level(&self, code: Code, reported: Severity) -> Option<Severity> {
        match self.levels.get(&code) {
            None => Some(reported),
            Some(Level::Error) => Some(Severity::Error),
            Some(Level::Warning) => Some(Severity::Warning),
            Some(Level::Information) => Some(Severity::Information),
            Some(Level::Hint) => Some(Severity::Hint),
            Some(Level::Off) => None,
        }
    }
}

fn seconds<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Duration>, D::Error> {
    let Some(seconds) = Option::<f64>::deserialize(deserializer)? else { return Ok(None) };
    match Duration::try_from_secs_f64(seconds) {
        Ok(timeout) if !timeout.is_zero() => Ok(Some(timeout)),
        _ => Err(D::Error::custom("the timeout must be a positive number of seconds")),
    }
}

/// Takes a list of `NAME=VALUE` texts, or a table of values by name.
fn defines<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    use serde_json::Value;
    let entry = |(name, value): (String, Value)| match value {
        Value::String(text) => Some(format!("{name}={text}")),
        Value::Number(number) => Some(format!("{name}={number}")),
        Value::Bool(true) => Some(name),
        _ => None,
    };
    let texts: Option<Vec<String>> = match Value::deserialize(deserializer)? {
        Value::Array(list) => list.iter().map(|text| Some(text.as_str()?.to_owned())).collect(),
        Value::Object(table) => table.into_iter().map(entry).collect(),
        _ => None,
    };
    let expected = || D::Error::custom("`defines` must be a list such as [\"DEBUG\", \"N=3\"]");
    let checked = texts.ok_or_else(expected)?.into_iter().map(checked_define);
    checked.collect::<Result<_, _>>().map_err(D::Error::custom)
}

fn checked_define(define: String) -> Result<String, String> {
    let name = define.split(['=', '(']).next().unwrap_or_default();
    let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_name && !define.contains(char::is_control) {
        Ok(define)
    } else {
        Err(format!("expected NAME or NAME=VALUE on one line for a macro, found {define:?}"))
    }
}

impl<'de> Deserialize<'de> for Code {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Code, D::Error> {
        let name = String::deserialize(deserializer)?;
        Code::from_name(&name).ok_or_else(|| {
            let names: Vec<&str> = Code::ALL.iter().map(|code| code.name()).collect();
            D::Error::custom(format!("unknown code `{name}`, expected one of {}", names.join(", ")))
        })
    }
}
