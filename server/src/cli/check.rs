//! `check`: findings, and with `--fix` or `--diff` the proved fixes.

use std::sync::{Arc, LazyLock};

use ltl_analysis::grammar::apply_edits;
use ltl_analysis::{
    Applicability, Document, Examination, Key, Property, Relations, Report, Schedule, Settings,
    safe_edits,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::Check;
use super::input::{self, Source};
use super::output::Output;
use super::report::Printer;
use super::workers::Workers;
use super::{Status, save};

/// Each fix lowers a class, and no chain of classes is longer than this.
const MOST_ROUNDS: usize = 6;

struct Checked {
    /// After the fixes, if they were asked for.
    document: Document,
    report: Report,
    fixed: usize,
}

pub(super) fn run(arguments: &Check, output: &mut Output) -> Result<(), String> {
    let workers = Workers::new(&arguments.common);
    let inputs = input::find(&arguments.paths, arguments.common.dialect, output);
    // With `--fix -`, standard output carries the fixed text.
    let is_filter =
        arguments.fix && inputs.iter().any(|input| matches!(input, input::Input::Stdin));
    let mut printer = Printer::new(arguments.format, is_filter);
    let paths = LazyLock::new(|| {
        let files = inputs.iter().filter_map(|it| {
            if let input::Input::File(path) = it { path.canonicalize().ok() } else { None }
        });
        files.collect::<FxHashSet<_>>()
    });
    let work = |source: &Source| {
        let mut checked = check(source, arguments.fix || arguments.diff, &workers);
        let Checked { document, report, .. } = &mut checked;
        report.findings.retain(|it| !document.leaves_to_another(it, &|path| paths.contains(path)));
        checked
    };
    workers.each_source(&inputs, output, work, |source, checked, output| {
        let text = checked.document.text();
        if arguments.diff {
            output.bytes(save::diff(source, text).as_bytes());
            output.raise(if checked.fixed > 0 { Status::Findings } else { Status::Clean });
            printer.count(&checked.report, checked.fixed, output);
            return Ok(());
        }
        if arguments.fix {
            save::save(source, text, output)?;
        }
        printer.add(source, &checked.document, &checked.report.findings, output);
        printer.count(&checked.report, checked.fixed, output);
        Ok(())
    });
    printer.finish(inputs.len(), arguments.diff, output);
    Ok(())
}

/// Fixing goes on until nothing changes, so that a second run finds nothing to do.
fn check(source: &Source, is_fixing: bool, workers: &Workers) -> Checked {
    let (mut document, settings) = (source.document.clone(), &source.settings);
    let mut schedule = OnWorkers { workers, settings, known: FxHashMap::default() };
    let (mut report, mut fixed) = (Report::of(&document, settings, &mut schedule), 0);
    for _ in 0..if is_fixing { MOST_ROUNDS } else { 0 } {
        let edits = safe_edits(&report.findings);
        if edits.is_empty() {
            break;
        }
        let fixes = report.findings.iter().filter_map(|finding| finding.fix.as_ref());
        fixed += fixes.filter(|fix| fix.applicability == Applicability::Safe).count();
        document = document.with_text(apply_edits(document.text(), &edits));
        report = Report::of(&document, settings, &mut schedule);
    }
    Checked { document, report, fixed }
}

/// Examines the properties side by side, and each one once however many rounds of fixes there are.
struct OnWorkers<'a> {
    workers: &'a Workers<'a>,
    settings: &'a Settings,
    known: FxHashMap<Key, Arc<Examination>>,
}

impl Schedule for OnWorkers<'_> {
    fn examinations(&mut self, document: &Document) -> Vec<Arc<Examination>> {
        let new: Vec<Property> =
            document.properties().filter(|it| !self.known.contains_key(&it.key())).collect();
        let results = self.workers.each_property(&new, self.settings, Examination::complete);
        self.known.extend(new.iter().map(Property::key).zip(results.into_iter().map(Arc::new)));
        document.properties().map(|property| self.known[&property.key()].clone()).collect()
    }

    fn relations(&mut self, document: &Document) -> Arc<Relations> {
        Arc::new(self.workers.within_timeout(self.settings, |context| document.relations(context)))
    }
}
