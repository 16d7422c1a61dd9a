//! The one property or system that a command is about.

use std::path::Path;

use ltl_analysis::{Context, Dialect, Property, Severity, Span, System};

use super::arguments::Common;
use super::input::{Input, Source};
use super::lines::Lines;
use super::output::Output;
use super::report;
use super::workers::{Workers, guarded};

/// An index among the document's properties, or among its systems.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    Property(usize),
    System(usize),
}

/// Puts `question` to the property that `argument` names.
pub(super) fn ask<T>(
    argument: &str,
    common: &Common,
    output: &mut Output,
    question: impl FnOnce(Property, &Context) -> Result<T, String>,
) -> Result<T, String> {
    let (source, Choice::Property(index)) = choose(argument, common, output)? else {
        return Err(format!("{argument} is a system: choose one of its properties"));
    };
    let answer = Workers::new(common).within_timeout(&source.settings, |context| {
        guarded(Span::default(), || question(source.document.property(index), context))
    });
    answer.map_err(|failure| failure.message)?
}

/// Reads `FORMULA`, `FILE:LINE` or `FILE:NAME`.
pub(super) fn choose(
    argument: &str,
    common: &Common,
    output: &mut Output,
) -> Result<(Source, Choice), String> {
    let (input, place) = split(argument);
    let source = input.read(common)?;
    let (document, lines) = (&source.document, Lines::new(source.document.text()));
    let line = place.and_then(|place| place.parse::<usize>().ok());
    let is_on_line = |span: Span| {
        line.is_none_or(|line| (lines.line(span.start)..=lines.line(span.end)).contains(&line))
    };
    let chosen: Vec<_> = document
        .properties()
        .filter(|property| match place {
            None => !property.is_definition(),
            Some(_) if line.is_some() => is_on_line(property.span()),
            Some(name) => property.name() == Some(name),
        })
        .collect();
    let is_meant = |system: System| {
        place.is_some_and(|name| {
            if line.is_some() { is_on_line(system.span()) } else { system.name() == name }
        })
    };
    let system = document.systems().position(is_meant).filter(|_| chosen.is_empty());
    if let Some(index) = system {
        return Ok((source, Choice::System(index)));
    }
    let mut remarks = document.remarks();
    remarks.retain(|remark| match chosen.first() {
        // What keeps a property from being checked may be in its system or in an assumption.
        Some(property) if property.names_system() => remark.severity == Severity::Error,
        Some(property) => property.span().touches(remark.span.start),
        None => is_on_line(remark.span) && remark.severity == Severity::Error,
    });
    report::to_stderr(&source, remarks, output);
    let index = match (&chosen[..], place) {
        ([property], _) | ([property, ..], Some(_)) => property.index(),
        ([], Some(place)) => {
            return Err(format!("{}:{place}: there is no well-formed property there", source.name));
        }
        ([], None) => return Err(format!("{}: there is no well-formed property", source.name)),
        _ => {
            return Err(format!(
                "{} has {} properties: choose one as FILE:LINE or FILE:NAME",
                source.name,
                chosen.len()
            ));
        }
    };
    Ok((source, Choice::Property(index)))
}

/// The input that an argument names, and the line or the name after its `:`.
pub(super) fn split(argument: &str) -> (Input, Option<&str>) {
    let is_file =
        |path: &str| Dialect::of_path(Path::new(path)).is_some() || Path::new(path).is_file();
    match argument.rsplit_once(':') {
        Some((path, place)) if is_file(path) => (Input::File(path.into()), Some(place)),
        _ if argument.contains(['.', '/']) && Path::new(argument).is_file() => {
            (Input::File(argument.into()), None)
        }
        _ => (Input::Formula(argument.to_owned()), None),
    }
}
