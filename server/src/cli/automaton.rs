//! `automaton`: a property or a system as HOA, DOT, SVG, a never claim or a `system` statement.

use clap::ValueEnum;
use ltl_analysis::{Context, Document, NamedSystem, Part, Span, ide};

use super::arguments::{Automaton, AutomatonFormat, PartName};
use super::output::Output;
use super::subject::{self, Choice};
use super::workers::{Workers, guarded};

pub(super) fn run(arguments: &Automaton, output: &mut Output) -> Result<(), String> {
    let argument = arguments.subject.as_ref().or(arguments.formula.as_ref());
    let (source, choice) =
        subject::choose(argument.map_or("", String::as_str), &arguments.common, output)?;
    let built = Workers::new(&arguments.common).within_timeout(&source.settings, |context| {
        guarded(Span::default(), || {
            render(&source.document, choice, arguments.part, arguments.format, context)
        })
    });
    output.bytes(built.map_err(|failure| failure.message)??.as_bytes());
    Ok(())
}

/// The same for an editor: what is at `offset`, with the part and the format named as the flags name them.
pub(crate) fn exported(
    document: &Document,
    offset: usize,
    [part, format]: [&str; 2],
    context: &Context,
) -> Result<String, String> {
    let property = ide::property_near(document, offset).map(|it| Choice::Property(it.index()));
    let system = || document.systems().position(|it| it.span().touches(offset)).map(Choice::System);
    let choice =
        property.or_else(system).ok_or("there is no well-formed property or system here")?;
    let part = PartName::from_str(part, false).map_err(|_| format!("there is no part `{part}`"))?;
    let format = AutomatonFormat::from_str(format, false)
        .map_err(|_| format!("there is no format `{format}`"))?;
    render(document, choice, part, format, context)
}

fn render(
    document: &Document,
    choice: Choice,
    part: PartName,
    format: AutomatonFormat,
    context: &Context,
) -> Result<String, String> {
    let property = match (choice, part) {
        (Choice::Property(index), _) => document.property(index),
        (Choice::System(index), PartName::Whole | PartName::System) => {
            let system = document.systems().nth(index).expect("it was chosen among these");
            return render_system(&system.export(context)?, format);
        }
        (Choice::System(_), _) => {
            return Err("a system has no such part: choose one of its properties".into());
        }
    };
    let part = match part {
        PartName::Whole => Part::Whole,
        PartName::Negation => Part::Negation,
        PartName::Safety => Part::Safety,
        PartName::Liveness => Part::Liveness,
        PartName::System => {
            return render_system(&property.system_with_counterexample(context)?, format);
        }
        PartName::Fair => {
            return render_system(&property.fair_implementation(context)?, format);
        }
    };
    let automaton = property.automaton(part, context)?;
    match format {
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
