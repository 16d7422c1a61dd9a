//! The command line.

mod arguments;
mod automaton;
mod check;
mod classify;
mod compare;
mod evaluate;
mod explain;
mod fmt;
mod input;
mod lines;
mod model_check;
mod output;
mod outside_check;
mod report;
mod save;
mod subject;
mod verdict;
mod workers;

use std::process::ExitCode;

use arguments::{Arguments, Command};
pub(crate) use automaton::exported;
use clap::{CommandFactory, Parser};
use output::Output;

/// The exit status. The worst one of a run counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Clean = 0,
    Findings = 1,
    Failed = 2,
}

pub(crate) fn run() -> ExitCode {
    let command = Arguments::parse().command;
    if let Command::Lsp { client_process_id, .. } = command {
        return crate::lsp::run(client_process_id);
    }
    let worker = std::thread::Builder::new().stack_size(ltl_analysis::STACK_SIZE).spawn(|| {
        let mut output = Output::new();
        if let Err(message) = execute(command, &mut output) {
            output.fail(&message);
        }
        output.finish()
    });
    let status = worker.map(|worker| worker.join().unwrap_or(Status::Failed));
    ExitCode::from(status.unwrap_or_else(|error| {
        let mut output = Output::new();
        output.fail(&format!("cannot start a thread: {error}"));
        output.finish()
    }) as u8)
}

fn execute(command: Command, output: &mut Output) -> Result<(), String> {
    match command {
        Command::Check(mut arguments) => {
            arguments.common.read_lists(&arguments.file_lists, &mut arguments.paths)?;
            check::run(&arguments, output)
        }
        Command::Classify(mut arguments) => {
            arguments.common.read_lists(&arguments.file_lists, &mut arguments.paths)?;
            classify::run(&arguments, output)
        }
        Command::Explain(arguments) => explain::run(&arguments, output),
        Command::Compare(arguments) => compare::run(&arguments, output),
        Command::Evaluate(arguments) => evaluate::run(&arguments, output),
        Command::Automaton(arguments) => automaton::run(&arguments, output),
        Command::ModelCheck(arguments) => model_check::run(&arguments, output),
        Command::Verify(arguments) => model_check::verify(&arguments, output),
        Command::Fmt(arguments) => fmt::run(&arguments, output),
        Command::Lsp { .. } => unreachable!("the server has its own output"),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ltl-analyzer", &mut script);
            output.bytes(&script);
            Ok(())
        }
    }
}
