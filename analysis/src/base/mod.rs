//! What every layer uses: findings and their codes, the settings, files and shared words.

pub(crate) mod code;
mod file_list;
pub(crate) mod files;
pub(crate) mod finding;
pub(crate) mod settings;
pub(crate) mod wording;
