//! On generated models, `model-check` gives the verdict that the plain tool gives.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use fastrand::Rng;

use crate::models::wanted_properties;
use crate::systems::Systems;
use crate::tools::{Tool, json, run};

/// Counts the pairs by route and verdict, and then demands that each of `routes` has had both.
fn compare(tool: Tool, models: usize, count: usize, flags: &[&str], routes: &[&str]) {
    if !tool.is_there() {
        return;
    }
    let mut tally: BTreeMap<(String, bool), usize> = BTreeMap::new();
    for seed in 0..models {
        let (scratch, mut systems) =
            (tempfile::tempdir().unwrap(), Systems(Rng::with_seed(seed as u64)));
        let folder = scratch.path();
        let text = if tool == Tool::Spin { systems.promela(count) } else { systems.smv(count) };
        fs::write(folder.join(tool.file()), &text).unwrap();
        let expected =
            tool.verdicts(folder, &[], count).unwrap_or_else(|said| panic!("{text}{said}"));
        write_slow_nusmv(folder);
        let found =
            json(folder, &[&["model-check", "--timeout", "60", tool.file()], flags].concat());
        assert_eq!(found.len(), count, "{text}");
        for (outcome, holds) in found.iter().zip(expected) {
            assert_eq!(outcome["holds"], holds, "{text}{outcome:#}");
            // NuSMV itself can crash or hang in making a counterexample under `COMPASSION`.
            let is_excused = outcome["problems"].to_string().contains("no counterexample")
                && text.contains("COMPASSION");
            let has_run = !outcome["counterexample"].is_null();
            assert_eq!(has_run || is_excused, !holds, "{text}{outcome:#}");
            assert!(!outcome["why"].as_str().unwrap().contains("failed"), "{text}{outcome:#}");
            *tally.entry((outcome["route"].as_str().unwrap().into(), holds)).or_default() += 1;
        }
    }
    println!("{tool:?} {flags:?}: {tally:?}");
    for (route, holds) in routes.iter().flat_map(|route| [(route, true), (route, false)]) {
        assert!(tally.contains_key(&(route.to_string(), holds)), "{tally:?}");
    }
}

/// A NuSMV whose complete search for a cycle is late, so that the bounded one gets its turn.
fn write_slow_nusmv(folder: &Path) {
    let script = "#!/bin/sh\nfor model; do :; done\n\
                  if grep -q 'CTLSPEC AG AF !(ltl' \"$model\"; then sleep 0.5; fi\nexec NuSMV \"$@\"\n";
    fs::write(folder.join("slow"), script).unwrap();
    run(folder, "chmod", &["+x", "slow"]);
}

#[test]
fn nusmv_agrees() {
    compare(Tool::NuSmv, wanted_properties() / 10, 10, &[], &["invariant", "ctl", "ltl"]);
}

#[test]
fn nusmv_agrees_when_the_bounded_search_comes_first() {
    let flags = ["--checker", "./slow", "--jobs", "10"];
    compare(Tool::NuSmv, wanted_properties() / 20, 10, &flags, &["ctl"]);
}

#[test]
fn spin_agrees() {
    // Each pair takes a run of the C compiler, so there are fewer of them.
    compare(Tool::Spin, wanted_properties() / 40, 20, &[], &["safety", "cycles"]);
}
