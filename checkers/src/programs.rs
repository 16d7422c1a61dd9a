//! Finds the programs that a check runs.

use std::path::{Path, PathBuf};

/// The first of these programs that is on the `PATH`. A relative entry is passed over, since it would
/// name a folder of the project.
pub(crate) fn find(names: &[&str]) -> Option<PathBuf> {
    let entries = |variable| {
        let value = std::env::var_os(variable).unwrap_or_default();
        std::env::split_paths(&value).filter(|it| it.is_absolute()).collect::<Vec<_>>()
    };
    names.iter().find_map(|name| {
        let suffix = if is_archive(Path::new(name)) { "" } else { std::env::consts::EXE_SUFFIX };
        let files =
            entries("PATH").into_iter().map(|folder| folder.join(format!("{name}{suffix}")));
        let archives =
            entries("CLASSPATH").into_iter().filter(|it| is_archive(it) && it.ends_with(name));
        files.chain(archives).find(|it| is_program(it))
    })
}

pub(crate) fn java() -> Result<PathBuf, String> {
    let home = std::env::var_os("JAVA_HOME").map(|it| Path::new(&it).join("bin/java"));
    find(&["java"]).or(home.filter(|it| it.is_absolute() && is_program(it))).ok_or_else(|| {
        "this check needs Java, and none is on the PATH: install it, with \
         `apt install default-jre-headless` for example"
            .to_owned()
    })
}

/// Java runs these, so they need not be executable.
fn is_archive(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "jar")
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
    if std::os::unix::fs::PermissionsExt::mode(&file.permissions()) & 0o111 == 0
        && !is_archive(path)
    {
        return false;
    }
    file.is_file()
}
