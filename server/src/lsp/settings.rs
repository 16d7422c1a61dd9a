//! The editor's settings, which lie over those of `ltl-analyzer.toml`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use ltl_analysis::Settings;
use serde::Deserialize;
use serde_json::{Map, Value};

pub(super) const SECTION: &str = "ltl-analyzer";
const ANALYSIS_KEYS: [&str; 5] =
    ["timeout", "levels", "defines", "include_folders", "include_files"];

/// Whether a notification has our settings in it. Some editors send every server's to all.
pub(super) fn are_in(json: &Value) -> bool {
    ANALYSIS_KEYS
        .into_iter()
        .chain([SECTION, "inlayHints", "checkers"])
        .any(|key| json.get(key).is_some())
}

#[derive(Clone)]
pub(super) struct EditorSettings {
    pub(super) analysis: Settings,
    pub(super) inlay_hints: bool,
    pub(super) checkers: Checkers,
}

/// Only the editor can set these. `ltl-analyzer.toml` belongs to the project, so it names no program.
#[derive(Clone, Default, Deserialize, PartialEq)]
#[serde(default)]
pub(super) struct Checkers {
    #[serde(rename = "weakFairness")]
    pub(super) is_weakly_fair: bool,
    /// The path of each checker, by the name of its setting. Empty for the one on the `PATH`.
    #[serde(flatten)]
    pub(super) paths: BTreeMap<String, PathBuf>,
}

impl Default for EditorSettings {
    fn default() -> EditorSettings {
        EditorSettings {
            analysis: Settings::default(),
            inlay_hints: true,
            checkers: Checkers::default(),
        }
    }
}

impl EditorSettings {
    /// Reads the initialization options with the live settings over them. Each may come bare or
    /// under our section's name.
    pub(super) fn read(initial: &Value, live: &Value) -> Result<EditorSettings, String> {
        let setting = |key: &str| {
            let mut values = [live, initial].into_iter();
            let value = values.find_map(|json| json.get(SECTION).unwrap_or(json).get(key))?;
            // Lua cannot tell an empty object from an empty list.
            (!value.is_null() && *value != Value::Array(Vec::new())).then(|| value.clone())
        };
        let analysis: Map<String, Value> = ANALYSIS_KEYS
            .into_iter()
            .filter_map(|key| Some((key.to_owned(), setting(key)?)))
            .collect();
        let analysis =
            serde_json::from_value(analysis.into()).map_err(|error| error.to_string())?;
        let inlay_hints = setting("inlayHints")
            .map_or(Some(true), |value| value.as_bool())
            .ok_or("`inlayHints` must be true or false")?;
        let checkers = setting("checkers").map(serde_json::from_value).transpose();
        let checkers =
            checkers.map_err(|error| format!("`checkers`: {error}"))?.unwrap_or_default();
        Ok(EditorSettings { analysis, inlay_hints, checkers })
    }
}
