//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use ltl_analysis::{Dialect, Settings};

/// Tells what each temporal property means, what it costs to check, and how to write it cheaper.
#[derive(Parser)]
#[command(name = "ltl-analyzer", version)]
#[command(after_help = "Exit status: 0 clean, 1 warnings or errors found, 2 could not run.")]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Report findings, and apply or show the proved fixes
    Check(Check),
    /// Print the class of each property
    Classify(Classify),
    /// Tell what a property says and costs, or what a finding means
    Explain(Explain),
    /// Judge one run, and show the value of each subformula at each step
    Evaluate(super::evaluate::Evaluate),
    /// Print a property's Büchi automaton, of the weakest kind that its class allows, or a system
    Automaton(Automaton),
    /// Tell whether two properties mean the same, with runs that tell them apart
    Compare(super::compare::Compare),
    /// Check the properties of a model on NuSMV, SPIN or TLC, or one of an .ltl file on its system
    ModelCheck(ModelCheck),
    /// Check a certificate from model-check
    Verify(Verify),
    /// Format .ltl files
    Fmt(Fmt),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted because editors pass it
        #[arg(long)]
        stdio: bool,
        /// Exit when this process, the editor, has ended
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u32>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(super) struct Check {
    /// Files, folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// Take files, macros and include folders from this list, as hardware tools do
    #[arg(short, long = "file-list", value_name = "FILE")]
    pub(super) file_lists: Vec<PathBuf>,
    /// Apply the proved fixes, then report what is left
    #[arg(long)]
    pub(super) fix: bool,
    /// Print the proved fixes as a unified diff, and change no file
    #[arg(long, conflicts_with = "format")]
    pub(super) diff: bool,
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: CheckFormat,
    #[command(flatten)]
    pub(super) common: Common,
}

#[derive(Args)]
pub(super) struct Classify {
    /// Files, folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// A formula to classify; may be given several times
    #[arg(short, long = "formula", value_name = "FORMULA")]
    pub(super) formulas: Vec<String>,
    /// Take files, macros and include folders from this list, as hardware tools do
    #[arg(long = "file-list", value_name = "FILE")]
    pub(super) file_lists: Vec<PathBuf>,
    /// Add every other fact: satisfiability, liveness, witnesses, the cheaper form and more
    #[arg(long)]
    pub(super) full: bool,
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: ClassifyFormat,
    #[command(flatten)]
    pub(super) common: Common,
}

#[derive(Args)]
pub(super) struct Explain {
    /// A formula, FILE:LINE, FILE:NAME, or the code of a finding
    pub(super) subject: String,
    /// Add the theory: why it is in no lower class, its levels, and how to prove it
    #[arg(long, visible_alias = "proof")]
    pub(super) full: bool,
    #[command(flatten)]
    pub(super) common: Common,
}

#[derive(Args)]
pub(super) struct Automaton {
    /// A formula, FILE:LINE or FILE:NAME
    #[arg(required_unless_present = "formula")]
    pub(super) subject: Option<String>,
    /// The formula, given as for classify
    #[arg(short, long, conflicts_with = "subject")]
    pub(super) formula: Option<String>,
    /// Which runs it accepts. To check a property with SPIN, take the negation
    #[arg(long, value_enum, default_value_t)]
    pub(super) part: PartName,
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: AutomatonFormat,
    #[command(flatten)]
    pub(super) common: Common,
}

#[derive(Args)]
pub(super) struct ModelCheck {
    /// FILE, FILE:LINE or FILE:NAME
    pub(super) subject: String,
    /// The NuSMV, nuXmv, spin or tla2tools.jar to run [default: the one on the PATH]
    #[arg(long, value_name = "PATH")]
    pub(super) checker: Option<PathBuf>,
    /// Give the checker each property as written
    #[arg(long)]
    pub(super) plain: bool,
    /// For SPIN, count only the runs on which no process is enabled for ever without moving
    #[arg(long)]
    pub(super) weak_fairness: bool,
    /// Leave the generated files in this folder, with a script that runs them
    #[arg(long, value_name = "DIR")]
    pub(super) keep: Option<PathBuf>,
    /// For an .ltl file [default: the cheapest explicit one that is sound for the property]
    #[arg(long, value_parser = PossibleValuesParser::new(ltl_analysis::ModelCheck::algorithms()))]
    pub(super) algorithm: Option<String>,
    /// Print a ranking certificate if it holds, and the verdict to standard error
    #[arg(long)]
    pub(super) certificate: bool,
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: ClassifyFormat,
    #[command(flatten)]
    pub(super) common: Common,
}

#[derive(Args)]
pub(super) struct Verify {
    /// FILE:LINE or FILE:NAME
    pub(super) subject: String,
    /// The certificate's file, or - for standard input
    pub(super) certificate: PathBuf,
    #[command(flatten)]
    pub(super) common: Common,
}

#[derive(Args)]
pub(super) struct Fmt {
    /// Files, folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// Print what would change as a unified diff, and exit with 1 if anything would
    #[arg(long)]
    pub(super) check: bool,
    #[command(flatten)]
    pub(super) common: Common,
}

#[derive(Args, Clone)]
pub(super) struct Common {
    /// Read the input as this dialect, whatever its extension
    #[arg(long, value_parser = dialects())]
    pub(super) dialect: Option<Dialect>,
    /// The time that each property may take [default: 2, and no limit for an outside checker]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(super) timeout: Option<Duration>,
    /// How many properties to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub(super) jobs: Option<NonZeroUsize>,
    /// Define a macro for the preprocessor; may be given several times
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", value_parser = define)]
    defines: Vec<String>,
    /// Look for included files in this folder too; may be given several times
    #[arg(short = 'I', long = "include-folder", value_name = "FOLDER", value_parser = folder)]
    include_folders: Vec<PathBuf>,
    /// Read this file before each SystemVerilog file, for its macros; may be given several times
    #[arg(long = "include", value_name = "FILE", value_parser = file)]
    include_files: Vec<PathBuf>,
    /// What the `-f` lists of the command say
    #[arg(skip)]
    listed: Settings,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum CheckFormat {
    #[default]
    Text,
    Json,
    Sarif,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum ClassifyFormat {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(super) enum AutomatonFormat {
    #[default]
    Hoa,
    Dot,
    Svg,
    Never,
    /// A `system` statement
    Ltl,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(super) enum PartName {
    #[default]
    Whole,
    Negation,
    Safety,
    Liveness,
    /// The property's system, with the counterexample marked
    System,
    /// A fair implementation of the property's system
    Fair,
}

impl Common {
    /// Takes in the options of the `-f` lists, and adds their files of a known dialect to `paths`.
    pub(super) fn read_lists(
        &mut self,
        lists: &[PathBuf],
        paths: &mut Vec<PathBuf>,
    ) -> Result<(), String> {
        for list in lists {
            let (settings, files) = self.listed.clone().with_file_list(list)?;
            self.listed = settings;
            paths.extend(
                files.into_iter().filter(|it| self.dialect.or(Dialect::of_path(it)).is_some()),
            );
        }
        match lists.first().filter(|_| paths.is_empty()) {
            Some(list) => Err(format!("{}: it names no file of a known dialect", list.display())),
            None => Ok(()),
        }
    }

    /// The settings that the flags give.
    pub(super) fn settings(&self) -> Result<Settings, String> {
        let settings = self.timeout.into_iter().fold(self.listed.clone(), Settings::with_timeout);
        let settings =
            self.include_files.iter().cloned().fold(settings, Settings::with_include_file);
        let settings =
            self.include_folders.iter().cloned().fold(settings, Settings::with_include_folder);
        self.defines.iter().try_fold(settings, |settings, define| settings.with_define(define))
    }
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    let named = |name: String| Dialect::ALL.iter().copied().find(|it| it.language().name == name);
    PossibleValuesParser::new(Dialect::ALL.iter().map(|it| it.language().name))
        .try_map(move |name| named(name).ok_or("no such dialect"))
}

fn define(text: &str) -> Result<String, String> {
    Settings::default().with_define(text).map(|_| text.to_owned())
}

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}

fn file(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_file()).ok_or("there is no such file")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}
