//! Runs TLC on a copy of a configuration and its modules.

mod messages;

use std::path::{Path, PathBuf};

use ltl_grammar::host::tlc::{Check, Keyword, Treatment};
use ltl_grammar::{Edit, Span, apply_edits};

use self::messages::{Ending, Said};
use crate::model::Task;
use crate::outcome::{Outcome, Problem};
use crate::process::Stop;
use crate::{Driver, Reading, programs};

pub(crate) const DRIVER: Driver = Driver {
    setting: "tlc",
    programs: &["tla2tools.jar"],
    how_to_install: "Put tla2tools.jar, from https://github.com/tlaplus/tlaplus/releases, in a folder of the PATH or on the CLASSPATH.",
    reading: Reading::InPlace,
    check,
};

/// The module that asks whether a trigger ever happens.
const IDLE: &str = "LtlAnalyzerIdle";

fn check(task: &Task, outcome: &mut Outcome) -> Result<(), Stop> {
    let root = task.model.file().facts.root.as_deref().ok_or_else(|| {
        let remarks = task.model.file().remarks.iter();
        Stop::Failed(remarks.map(|remark| Problem::new(&remark.message)).collect())
    })?;
    let facts = task.property().and_then(|it| it.caveats.tlc.as_ref()?.checks.first());
    let needs_cycles = facts.is_none_or(Check::needs_liveness_checker);
    let how = if needs_cycles { "searches for cycles" } else { "needs no search for cycles" };
    outcome.route = facts.map_or("plain", |_| if needs_cycles { "cycles" } else { "safety" });
    outcome.why = format!(
        "TLC checks it as written, on the module {root}{}.",
        facts.map(|_| format!(", and {how}")).unwrap_or_default()
    );
    prepare(task)?;
    // One search serves all the properties, if they all hold.
    let is_settled = task.companions.len() > 1
        && *task.all_hold.get_or_init(|| {
            search(task, root, task.companions, &mut Vec::new()).is_ok_and(|it| it.is_none())
        });
    let violation = match is_settled {
        true => None,
        false => search(task, root, &[task.statement().span], &mut outcome.problems)?,
    };
    outcome.holds = Some(violation.is_none());
    outcome.counterexample = violation.map(|said| said.counterexample(task, facts));
    outcome
        .problems
        .extend(facts.and_then(|it| doubt(it, outcome.holds == Some(true))).map(Problem::new));
    if let Some(facts) =
        facts.filter(|_| outcome.holds == Some(true) && !task.model.options.is_plain)
    {
        look_for_trigger(task, root, facts, outcome)?;
    }
    Ok(())
}

fn doubt(check: &Check, holds: bool) -> Option<String> {
    match &check.model.restriction {
        _ if holds && check.is_state_predicate && check.keyword == Keyword::Property => {
            Some("it stands under `PROPERTY`, so only the initial states were checked".to_owned())
        }
        _ if !check.needs_liveness_checker() => None,
        _ if check.model.has_symmetry => Some(
            "TLC's liveness checker is unsound with `SYMMETRY`, so this verdict may be wrong"
                .to_owned(),
        ),
        Some(keyword) if holds => {
            Some(format!("the `{keyword}` may have hidden the runs that violate it"))
        }
        _ => None,
    }
}

/// TLC writes beside its modules, so it gets copies.
fn prepare(task: &Task) -> Result<(), Stop> {
    for module in &task.model.file().included {
        task.scratch.write(&module.name, &module.text)?;
    }
    // TLC looks here for the user's choice, and without one may ask the network about statistics.
    std::fs::create_dir(task.scratch.path(".tlaplus"))?;
    Ok(task.scratch.write(".tlaplus/esc.txt", "NO_STATISTICS\n")?)
}

/// The configuration without the properties and invariants that are not `kept`.
fn configuration(task: &Task, kept: &[Span]) -> String {
    let file = task.model.file();
    let mut spans: Vec<Span> =
        file.facts.statements.iter().map(|it| it.span).filter(|it| !kept.contains(it)).collect();
    spans.dedup();
    let edits: Vec<Edit> =
        spans.into_iter().map(|span| Edit { span, text: String::new() }).collect();
    apply_edits(&task.model.source.text, &edits)
}

/// What TLC said, if one of `kept` is violated. A deadlock is noted and then passed over.
fn search(
    task: &Task,
    root: &str,
    kept: &[Span],
    notes: &mut Vec<Problem>,
) -> Result<Option<Said>, Stop> {
    let config = configuration(task, kept);
    let mut said = run(task, root, &config, &[])?;
    if said.ending() == Ending::Deadlock {
        // The note belongs to each property, so each gets a search of its own.
        (kept.len() == 1).then_some(()).ok_or(Stop::Failed(Vec::new()))?;
        notes.push(Problem::new("the model can reach a state with no step out of it, which TLC calls a deadlock; the verdict ignores that"));
        said = run(task, root, &config.replace("CHECK_DEADLOCK TRUE", ""), &["-deadlock"])?;
    }
    match said.ending() {
        Ending::Complete if said.has_no_state() => {
            (kept.len() == 1).then_some(()).ok_or(Stop::Failed(Vec::new()))?;
            notes.push(Problem::new("the model has no initial state, so every property holds"));
            Ok(None)
        }
        Ending::Complete => Ok(None),
        Ending::Violation => Ok(Some(said)),
        _ => Err(Stop::Failed(said.problems(task))),
    }
}

/// The trigger never happens if its negation holds wherever the property looks for it.
fn look_for_trigger(
    task: &Task,
    root: &str,
    facts: &Check,
    outcome: &mut Outcome,
) -> Result<(), Stop> {
    let is_all = facts.conjuncts.iter().all(|it| it.treatment != Treatment::Initial);
    let never = facts.sites.iter().map(|site| {
        let always = if site.is_triggered_at_start { "" } else { "[]" };
        Some(format!("{always}({} ~({}))", site.quantifiers.join(" "), site.trigger.as_ref()?))
    });
    let Some(never) = never.collect::<Option<Vec<_>>>().filter(|it| is_all && !it.is_empty())
    else {
        return Ok(());
    };
    let module = format!(
        "---- MODULE {IDLE} ----\nEXTENDS {root}\n{IDLE}Claim == {}\n====\n",
        never.join(" /\\ ")
    );
    task.scratch.write(&format!("{IDLE}.tla"), &module)?;
    let config = format!(
        "{}\nPROPERTY {IDLE}Claim\n",
        configuration(task, &[]).replace("CHECK_DEADLOCK TRUE", "")
    );
    outcome.trigger = Some(
        facts.sites.iter().filter_map(|it| it.trigger.as_deref()).collect::<Vec<_>>().join(", or "),
    );
    outcome.vacuous = match run(task, IDLE, &config, &["-deadlock"])?.ending() {
        Ending::Complete => Some(true),
        Ending::Violation => Some(false),
        _ => None,
    };
    Ok(())
}

fn run(task: &Task, module: &str, config: &str, flags: &[&str]) -> Result<Said, Stop> {
    let java = programs::java().map_err(Stop::because)?;
    let scratch = &task.scratch;
    let cores = std::thread::available_parallelism().map_or(1, usize::from).to_string();
    let name = (1..)
        .map(|number| format!("run{number}"))
        .find(|it| !scratch.path(&format!("{it}.cfg")).exists())
        .unwrap_or_default();
    scratch.write(&format!("{name}.cfg"), config)?;
    let mut command = scratch.command(
        &java,
        &[
            "-XX:+UseParallelGC",
            "-XX:-UsePerfData",
            "-Dfile.encoding=UTF-8",
            "-Duser.home=.",
            "-Djava.io.tmpdir=.",
            "-cp",
        ],
    );
    command.arg(
        std::env::join_paths(class_path(&task.model.checker))
            .map_err(|error| Stop::because(error.to_string()))?,
    );
    command.args([
        "tlc2.TLC",
        "-tool",
        "-workers",
        &cores,
        "-metadir",
        &name,
        "-config",
        &format!("{name}.cfg"),
    ]);
    command.args(flags).arg(format!("{module}.tla"));
    let ran = scratch.run(command)?;
    Ok(Said::read(&ran.output, &ran.errors))
}

/// The tools, and the community modules if they lie beside them.
fn class_path(tools: &Path) -> Vec<PathBuf> {
    let beside = ["CommunityModules-deps.jar", "CommunityModules.jar"]
        .map(|name| tools.with_file_name(name));
    std::iter::once(tools.to_owned()).chain(beside.into_iter().find(|it| it.is_file())).collect()
}
