//! The lists of files and options that hardware tools take with `-f`.

use std::path::{Path, PathBuf};

use crate::base::files::read_regular;

/// Lists may name lists.
const DEEPEST: usize = 32;
const MOST_LISTS: usize = 1_000;

#[derive(Default)]
pub(crate) struct FileList {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) defines: Vec<String>,
    pub(crate) include_folders: Vec<PathBuf>,
    lists: usize,
}

impl FileList {
    pub(crate) fn read(path: &Path) -> Result<FileList, String> {
        let mut list = FileList::default();
        list.add(path, 0)?;
        Ok(list)
    }

    fn add(&mut self, path: &Path, depth: usize) -> Result<(), String> {
        self.lists += 1;
        if depth > DEEPEST || self.lists > MOST_LISTS {
            return Err(format!(
                "{}: lists nest over {DEEPEST} deep or number over {MOST_LISTS}, which are the limits",
                path.display()
            ));
        }
        let text = without_comments(
            &read_regular(path).map_err(|why| format!("{}: {why}", path.display()))?,
        );
        // Tools differ on where a relative path starts, so both places are tried.
        let located = |name: &str| {
            Some(path.with_file_name(name)).filter(|it| it.exists()).unwrap_or_else(|| name.into())
        };
        for (index, line) in text.lines().enumerate() {
            let line = with_variables(line)
                .map_err(|why| format!("{}:{}: {why}", path.display(), index + 1))?;
            let mut words = words(&line).into_iter();
            while let Some(word) = words.next() {
                let mut operand = |flag: &str| {
                    Some(word.strip_prefix(flag)?.to_owned())
                        .filter(|it| !it.is_empty())
                        .or_else(|| words.next())
                };
                if let Some(folders) = word.strip_prefix("+incdir+") {
                    self.include_folders
                        .extend(folders.split('+').filter(|it| !it.is_empty()).map(located));
                } else if let Some(defines) = word.strip_prefix("+define+") {
                    self.defines
                        .extend(defines.split('+').filter(|it| !it.is_empty()).map(str::to_owned));
                } else if word.starts_with("-I") {
                    self.include_folders.extend(operand("-I").map(|it| located(&it)));
                } else if word.starts_with("-D") {
                    self.defines.extend(operand("-D"));
                } else if matches!(&*word, "-f" | "-F") {
                    words.next().map_or(Ok(()), |it| self.add(&located(&it), depth + 1))?;
                } else if !word.starts_with(['-', '+']) && Path::new(&word).extension().is_some() {
                    self.files.push(located(&word));
                }
            }
        }
        Ok(())
    }
}

/// Keeps the lines where they are. A `//` inside a path begins no comment.
fn without_comments(text: &str) -> String {
    let (mut kept, mut is_in_block) = (String::new(), false);
    for line in text.replace("\r\n", "\n").split(['\n', '\r']) {
        let (mut rest, mut is_after_gap) = (line, true);
        while let Some(character) = rest.chars().next() {
            if is_after_gap && !is_in_block && (rest.starts_with("//") || character == '#') {
                break;
            }
            let is_mark = if is_in_block {
                rest.starts_with("*/")
            } else {
                is_after_gap && rest.starts_with("/*")
            };
            kept.extend((!is_in_block && !is_mark).then_some(character));
            (is_in_block, is_after_gap) =
                (is_in_block != is_mark, is_mark || character.is_whitespace());
            rest = &rest[if is_mark { 2 } else { character.len_utf8() }..];
        }
        kept.push('\n');
    }
    kept
}

/// Fills in `$NAME`, `${NAME}` and `$(NAME)` from the environment.
fn with_variables(line: &str) -> Result<String, String> {
    let mut pieces = line.split('$');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let inner = piece.strip_prefix(['{', '(']);
        let rest = inner
            .unwrap_or(piece)
            .trim_start_matches(|it: char| it.is_ascii_alphanumeric() || it == '_');
        let name = inner.unwrap_or(piece).strip_suffix(rest).unwrap_or_default();
        filled += &std::env::var(name)
            .map_err(|_| format!("the environment has no variable `{name}`"))?;
        filled += rest.strip_prefix(['}', ')']).filter(|_| inner.is_some()).unwrap_or(rest);
    }
    Ok(filled)
}

/// Quotes keep a word with spaces together.
fn words(line: &str) -> Vec<String> {
    let (mut words, mut is_quoted) = (vec![String::new()], false);
    for character in line.chars() {
        match character {
            '"' => is_quoted = !is_quoted,
            _ if character.is_whitespace() && !is_quoted => words.push(String::new()),
            _ => words.last_mut().expect("there is a word").push(character),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}
