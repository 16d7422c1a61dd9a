//! Reads a `.cfg` file: each name that it has TLC check is a property.

use std::path::Path;

use super::conditions::Atoms;
use super::config::{Config, Entry, Section};
use super::meaning::Level;
use super::project::{ModuleId, Project};
use super::property::Draft;
use super::run::{Run, keyword};
use super::scope::{Binding, Evaluator};
use crate::host::remarks::{error, note, remark, suggest};
use crate::host::tlc::{Facts, Keyword};
use crate::host::{HostFile, IncludedFile, Includes, Logic, Role, Statement};
use crate::{Edit, Name, Remark, RemarkKind, Span, nearest};

pub(super) fn read(text: &str, includes: &dyn Includes) -> HostFile {
    let (config, mut project) = (Config::parse(text.to_owned()), Project::new(includes, None));
    let mut file = HostFile {
        comments: config.comments.clone(),
        remarks: config.errors.clone(),
        ..HostFile::default()
    };
    let path = includes.path().unwrap_or(Path::new(""));
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let first = config.entries.first().map_or(Span::default(), |entry| entry.keyword);
    for (entry, keyword) in config.entries.iter().filter_map(|it| Some((it, keyword(it)?))) {
        file.facts.statements.extend(statement(&config, entry, keyword));
    }
    let Some(root) = project.module_for(&stem, &config) else {
        let message = match config.stated_module() {
            Some(name) => format!("the module `{name}` was not found, so nothing is analysed"),
            None => {
                "no one module in this folder fits this configuration, so nothing is analysed: \
                     name it in a comment, as in `\\* ltl-analyzer: module(Name)`"
                    .to_owned()
            }
        };
        file.remarks.push(note(first, message));
        file.facts.skipped = config.entries.iter().filter_map(keyword).count();
        return file;
    };
    for module in project.closure(root) {
        let (path, source) = &project.files[module.0];
        if file.included.iter().all(|it| it.path != *path) {
            file.included.push(IncludedFile {
                path: path.clone(),
                name: format!("{}.tla", project.name(ModuleId(module.0, 0))),
                text: source.text.clone(),
                site: Span::default(),
            });
        }
    }
    file.facts.root = Some(project.name(root).to_owned());
    file.remarks.extend(project.gap(root, project.name(root)).map(|message| note(first, message)));
    let mut evaluator = Evaluator::new(&project, root, &config.assignments);
    let (mut run, mut atoms) = (Run::new(&mut evaluator, &config, path), Atoms::default());
    file.remarks.extend(
        omission(&config, run.evaluator)
            .map(|it| note(first, format!("TLC will refuse this configuration: {it}"))),
    );
    for entry in &config.entries {
        let name = config.name(entry);
        if run.evaluator.defines(entry, name) == Some(false) {
            file.remarks.push(unknown(&project, root, name, entry.name));
        }
        if let Some(keyword) = keyword(entry) {
            let draft = draft(&mut run, &config, (entry, keyword), &mut atoms, &mut file.remarks);
            file.properties.push(draft.finish(Some("")));
        }
    }
    file
}

/// What TLC needs and is not given. Other tools that read these files can do without it.
fn omission(config: &Config, evaluator: &Evaluator) -> Option<String> {
    let has = |section| config.first(section).is_some();
    let unassigned = evaluator
        .constants()
        .into_iter()
        .filter(|&name| config.assignments.iter().all(|it| it.name != name))
        .min();
    match unassigned {
        Some(name) => Some(format!("it gives the constant `{name}` no value")),
        None if has(Section::Specification) || has(Section::Init) && has(Section::Next) => None,
        None => (has(Section::Property) || has(Section::Invariant))
            .then(|| "it has no `SPECIFICATION`, nor an `INIT` and a `NEXT`".to_owned()),
    }
}

fn statement(config: &Config, entry: &Entry, keyword: Keyword) -> Option<Statement> {
    let logic = match keyword {
        Keyword::Property => Logic::Ltl,
        Keyword::Invariant => Logic::Invariant,
        Keyword::Specification => return None,
    };
    let (span, name) = (entry.name, Some(config.name(entry).to_owned()));
    Some(Statement {
        span,
        formula: span,
        name,
        logic,
        is_in_module: false,
        has_context: false,
        why_unread: None,
    })
}

fn unknown(project: &Project, root: ModuleId, name: &str, span: Span) -> Remark {
    let modules = project.closure(root).into_iter();
    let known = modules.flat_map(|it| &project.module(it).definitions).map(|it| it.name.as_str());
    let meant = nearest(
        name,
        known.chain([
            "SPECIFICATION",
            "PROPERTY",
            "INVARIANT",
            "CONSTANT",
            "CONSTRAINT",
            "SYMMETRY",
        ]),
    );
    let advice = meant.map(|meant| format!(": did you mean `{meant}`?")).unwrap_or_default();
    let message = format!("the module `{}` does not define `{name}`{advice}", project.name(root));
    let edits = meant.map(|meant| vec![Edit { span, text: meant.to_owned() }]);
    suggest(
        remark(RemarkKind::UnknownName, span, message),
        format!("Write `{}`", meant.unwrap_or(name)),
        edits,
    )
}

fn draft<'a>(
    run: &mut Run<'_, 'a>,
    config: &'a Config,
    (entry, keyword): (&Entry, Keyword),
    atoms: &mut Atoms,
    remarks: &mut Vec<Remark>,
) -> Draft {
    let (span, name) = (entry.name, config.name(entry));
    let mut draft = Draft {
        span,
        name: Name { span, text: name.to_owned() },
        role: match keyword {
            Keyword::Specification => Role::Assumption,
            Keyword::Property => Role::Property,
            Keyword::Invariant => Role::StateInvariant,
        },
        formula: Err(format!("nothing defines `{name}`")),
        is_opaque: false,
        facts: Facts { is_specification: keyword == Keyword::Specification, ..Facts::default() },
    };
    let top = run.evaluator.top();
    let fault = match run.evaluator.lookup(top, name) {
        Binding::Undefined | Binding::Builtin(..) => return draft,
        Binding::Definition(definition, _) if !definition.parameters.is_empty() => {
            remarks.push(error(
                span,
                format!("`{name}` takes arguments, and a configuration can give none"),
            ));
            return Draft { formula: Err("it takes arguments".to_owned()), ..draft };
        }
        Binding::Definition(definition, home) => {
            run.evaluator.call(definition, home, &[]).traits.fault
        }
        _ => None,
    };
    if let Some(fault) = fault {
        let (_, cause, why) = run.evaluator.describe(fault);
        remarks.push(remark(cause.kind, span, format!("`{name}` cannot be read: {why}")));
        return Draft { formula: Err(why), ..draft };
    }
    draft.formula = Err("its definition is in no module that was read".to_owned());
    if let Some((_, term)) = run.definition(entry) {
        let (check, _) = run.check(term, keyword, Err(span));
        draft.facts.rewriting.variables = format!(
            "<<{}>>",
            run.evaluator.variables().iter().map(|it| it.2).collect::<Vec<_>>().join(", ")
        );
        draft.facts.sites = check.sites.clone();
        draft.facts.rewriting.models.push(run.model.clone());
        draft.facts.checks.push(check);
        match (keyword, run.evaluator.level(term)) {
            (Keyword::Invariant, Level::Action | Level::Temporal) | (_, Level::Action) => {
                return Draft { formula: Err("TLC refuses it".to_owned()), ..draft };
            }
            _ => draft.read(run.evaluator, atoms, term, Err(span)),
        }
    }
    remarks.extend(
        draft
            .formula
            .as_ref()
            .err()
            .map(|why| note(span, format!("`{name}` gets no class: {why}"))),
    );
    draft
}
