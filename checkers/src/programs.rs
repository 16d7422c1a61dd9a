//! Finds the programs that a check runs.

use std::path::{Path, PathBuf};

/// The first of these programs that is on the `PATH`. A relative entry is passed over, since it would
/// name a folder of the project.
pub(crate) fn find(names: &[&str]) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let folders: Vec<PathBuf> =
        std::env::split_paths(&path).filter(|it| it.is_absolute()).collect();
    let files = names.iter().map(|name| format!("{name}{}", std::env::consts::EXE_SUFFIX));
    files.flat_map(|file| folders.iter().map(move |it| it.join(&file))).find(|it| is_program(it))
}

/// A program that the user has named, by a path or by a bare name.
pub(crate) fn named(path: &Path) -> Result<PathBuf, String> {
    let is_bare = path.components().count() == 1;
    let found = path.to_str().filter(|_| is_bare).and_then(|name| find(&[name]));
    let found = found.or_else(|| std::path::absolute(path).ok().filter(|it| is_program(it)));
    found.ok_or_else(|| format!("{} is not a program that can be run", path.display()))
}

pub(crate) fn compiler() -> Result<PathBuf, String> {
    find(&["gcc", "cc", "clang"]).ok_or_else(|| {
        "this check needs a C compiler, and none is on the PATH: install gcc, with \
         `apt install gcc` or `xcode-select --install` for example"
            .to_owned()
    })
}

fn is_program(path: &Path) -> bool {
    let Ok(file) = path.metadata() else { return false };
    #[cfg(unix)]
    if std::os::unix::fs::PermissionsExt::mode(&file.permissions()) & 0o111 == 0 {
        return false;
    }
    file.is_file()
}
