//! `model-check` and `verify`: one property on its system, and the proof that it holds.

use std::path::Path;

use ltl_analysis::{Dialect, Encoding, ModelCheck};

use super::arguments::{self, ClassifyFormat, Verify};
use super::input::Input;
use super::output::Output;
use super::{Status, outside_check, report, subject};

pub(super) fn run(arguments: &arguments::ModelCheck, output: &mut Output) -> Result<(), String> {
    let (input, place) = subject::split(&arguments.subject);
    if let Input::File(_) = input {
        let source = input.read(&arguments.common)?;
        if ltl_checkers::setting(source.document.dialect()).is_some() {
            return outside_check::run(&source, place, arguments, output);
        } else if source.document.dialect() != Dialect::Ltl {
            let tool = source.document.dialect().language().tool;
            return Err(format!(
                "no checker is run for {tool}: only for NuSMV, SPIN, TLC and the systems of an .ltl file"
            ));
        }
    }
    let arguments::ModelCheck { checker, keep, plain, weak_fairness, .. } = arguments;
    if checker.is_some() || keep.is_some() || *plain || *weak_fairness {
        return Err(
            "--checker, --plain, --weak-fairness and --keep are for the models of NuSMV, SPIN and TLC".into(),
        );
    }
    let (outcome, certificate) =
        subject::ask(&arguments.subject, &arguments.common, output, |property, context| {
            let outcome = property.model_check(arguments.algorithm.as_deref(), context)?;
            let certificate =
                (arguments.certificate && outcome.holds).then(|| property.certificate(context));
            Ok((outcome, certificate.transpose()?))
        })?;
    output.raise(if outcome.holds { Status::Clean } else { Status::Findings });
    let verdict = match arguments.format {
        ClassifyFormat::Text => describe(&outcome),
        ClassifyFormat::Json => report::json_lines(vec![outcome]),
    };
    if arguments.certificate {
        output.note(&verdict);
        output.bytes(certificate.unwrap_or_default().as_bytes());
    } else {
        output.print(&verdict);
    }
    Ok(())
}

pub(super) fn verify(arguments: &Verify, output: &mut Output) -> Result<(), String> {
    let certificate = read(&arguments.certificate)
        .map_err(|why| format!("{}: {why}", arguments.certificate.display()))?;
    let flaw = subject::ask(&arguments.subject, &arguments.common, output, |property, context| {
        property.verify(&certificate, context)
    })?;
    output.raise(if flaw.is_none() { Status::Clean } else { Status::Findings });
    output.print(&match flaw {
        None => "The certificate proves that the property holds.\n".to_owned(),
        Some(flaw) => format!("The certificate proves nothing: {flaw}.\n"),
    });
    Ok(())
}

fn read(path: &Path) -> Result<String, String> {
    let read = if path == Path::new("-") {
        Encoding::read(std::io::stdin())
    } else {
        Encoding::read(std::fs::File::open(path).map_err(|error| error.to_string())?)
    };
    read.map(|(text, _)| text)
}

fn describe(outcome: &ModelCheck) -> String {
    let verdict = if outcome.holds { "holds" } else { "fails" };
    let run = outcome
        .counterexample
        .iter()
        .map(|run| format!("counterexample: {}\n", run.text.replace(char::is_control, " ")));
    format!("{verdict}: {} saw {} states\n", outcome.algorithm, outcome.states)
        + &run.collect::<String>()
}
