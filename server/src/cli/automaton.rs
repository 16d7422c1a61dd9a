//! `automaton`: a property or a system as HOA, DOT, SVG, a never claim or a `system` statement.

use ltl_analysis::{Context, Document, NamedSystem, Part, Span};

use super::arguments::{Automaton, AutomatonFormat, PartName};
use super::output::Output;
use super::subject::{self, Choice};
use super::workers::{Workers, guarded};

pub(super) fn run(arguments: &Automaton, output: &mut Output) -> Result<(), String> {
    let argument = arguments.subject.as_ref().or(arguments.formula.as_ref());
    let (source, choice) =
        subject::choose(argument.map_or("", String::as_str), &arguments.common, output)?;
    let built = Workers::new(&arguments.common).within_timeout(&source.settings, |context| {
        guarded(Span::default(), || render(&source.document, choice, arguments, context))
    });
    output.bytes(built.map_err(|failure| failure.message)??.as_bytes());
    Ok(())
}

fn render(
    document: &Document,
    choice: Choice,
    arguments: &Automaton,
    context: &Context,
) -> Result<String, String> {
    let property = match (choice, arguments.part) {
        (Choice::Property(index), _) => document.property(index),
        (Choice::System(index), PartName::Whole | PartName::System) => {
            let system = document.systems().nth(index).expect("it was chosen among these");
            return render_system(&system.export(context)?, arguments.format);
        }
        (Choice::System(_), _) => {
            return Err("a system has no such part: choose one of its properties".into());
        }
    };
    let part = match arguments.part {
        PartName::Whole => Part::Whole,
        PartName::Negation => Part::Negation,
        PartName::Safety => Part::Safety,
        PartName::Liveness => Part::Liveness,
        PartName::System => {
            return render_system(&property.system_with_counterexample(context)?, arguments.format);
        }
        PartName::Fair => {
            return render_system(&property.fair_implementation(context)?, arguments.format);
        }
    };
    let automaton = property.automaton(part, context)?;
    match arguments.format {
        AutomatonFormat::Hoa => Ok(automaton.hoa()),
        AutomatonFormat::Dot => Ok(automaton.dot()),
        AutomatonFormat::Svg => automaton.svg(),
        AutomatonFormat::Never => automaton.never_claim(),
        AutomatonFormat::Ltl => {
            Err("only a system can be written as `ltl`: add `--part system` or `--part fair`"
                .into())
        }
    }
}

fn render_system(system: &NamedSystem, format: AutomatonFormat) -> Result<String, String> {
    match format {
        AutomatonFormat::Hoa => Ok(system.hoa()),
        AutomatonFormat::Dot => Ok(system.dot()),
        AutomatonFormat::Svg => system.svg(),
        AutomatonFormat::Ltl => system.ltl(),
        AutomatonFormat::Never => Err("a never claim is for a property, not for a system".into()),
    }
}
