//! The record of what `check` reports on the corpus models. `UPDATE_EXPECT=1` rewrites it.

use std::path::{Path, PathBuf};

use crate::manual::{expect, root};
use crate::{BINARY, Folder, Run, shared};

#[test]
fn the_findings_on_the_corpus_are_as_recorded() {
    let Some(corpus) = shared("corpus") else { return };
    let mut models = ["checkers", "pml", "smv", "tla"].map(PathBuf::from).to_vec();
    // These two families have files that take minutes.
    let families = corpus.join("tlsf").read_dir().unwrap().map(|it| it.unwrap().file_name());
    let quick = families
        .filter(|it| !["tsl_paper", "tsl_smart_home_jarvis"].contains(&it.to_str().unwrap()));
    models.extend(quick.map(|it| Path::new("tlsf").join(it)).filter(|it| corpus.join(it).is_dir()));
    models.sort();
    // The timeout is so long that the speed of the machine decides nothing.
    let mut check =
        Folder::with(&[]).command(BINARY, &["check", "--format", "json", "--timeout", "600"]);
    let run = Run::of(check.args(models).current_dir(corpus), "");
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    let record = run.table(&["file", "line", "column", "severity", "code"]).join("\n") + "\n";
    expect(&root().join("tests/cli/corpus_findings.txt"), &record);
}
