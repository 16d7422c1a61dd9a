//! The pages that findings and hovers link to. They are written to the user's cache folder, so that
//! the links work offline, in any editor, and tell of the version that is running.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use lsp_types::{CodeDescription, Url};
use ltl_analysis::Code;

const CLASSES: &str = include_str!("../../../docs/classes.md");

/// In the order of [`Code::ALL`]. A page that cannot be written gets no link.
static CODES: LazyLock<Vec<Option<Url>>> = LazyLock::new(|| {
    let page = |code: &Code| {
        let text = format!("# {}\n\n{}\n\n{}\n", code.name(), code.summary(), code.explanation());
        published(code.name(), &text)
    };
    Code::ALL.iter().map(page).collect()
});

static THEORY: LazyLock<Option<Url>> = LazyLock::new(|| published("classes", CLASSES));

pub(super) fn of_code(code: Code) -> Option<CodeDescription> {
    let index = Code::ALL.iter().position(|known| *known == code)?;
    Some(CodeDescription { href: CODES[index].clone()? })
}

/// A hover that names a class ends with a link to what the classes are. Only those have strong text.
pub(super) fn with_theory_link(markdown: String) -> String {
    match markdown.contains("**").then(|| THEORY.as_ref()).flatten() {
        Some(page) => format!("{markdown}\n\n[About the classes](<{page}>)"),
        None => markdown,
    }
}

fn published(name: &str, text: &str) -> Option<Url> {
    let folder =
        cache_folder()?.join("ltl-analyzer").join(concat!("pages-", env!("CARGO_PKG_VERSION")));
    let path = folder.join(format!("{name}.md"));
    if !std::fs::read_to_string(&path).is_ok_and(|present| present == text) {
        write(&folder, &path, text).ok()?;
    }
    Url::from_file_path(path).ok()
}

/// Another server may be writing the same page, so it appears whole or not at all.
fn write(folder: &Path, path: &Path, text: &str) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(text.as_bytes())?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

fn cache_folder() -> Option<PathBuf> {
    let folder = |name| std::env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let in_home = || Some(folder("HOME")?.join(".cache"));
    folder("XDG_CACHE_HOME").or_else(|| folder("LOCALAPPDATA")).or_else(in_home)
}
