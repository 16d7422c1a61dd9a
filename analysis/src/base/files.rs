//! Bytes to text and back, and the only reading of files that a document can cause.

use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use ltl_grammar::host::Includes;

/// In bytes.
pub(crate) const MAX_FILE_SIZE: usize = 16 << 20;

pub(crate) fn too_large() -> String {
    format!("the file is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20)
}

/// How a file was saved, so that it can be saved that way again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    form: Form,
    has_mark: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Form {
    #[default]
    Utf8,
    Utf16Little,
    Utf16Big,
    /// Gives every byte a character, so other code pages survive a round trip too.
    Windows1252,
}

impl Encoding {
    /// Reads a text of at most the size limit, without its byte-order mark.
    pub fn read(source: impl Read) -> Result<(String, Encoding), String> {
        let mut bytes = Vec::new();
        let mut limited = source.take(MAX_FILE_SIZE as u64 + 1);
        limited.read_to_end(&mut bytes).map_err(|error| error.to_string())?;
        if bytes.len() > MAX_FILE_SIZE {
            return Err(too_large());
        }
        let (form, mark) = match bytes[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err("the file is in UTF-32: save it as UTF-8".into());
            }
            [0xef, 0xbb, 0xbf, ..] => (Form::Utf8, 3),
            [0xff, 0xfe, ..] => (Form::Utf16Little, 2),
            [0xfe, 0xff, ..] => (Form::Utf16Big, 2),
            [1..=0x7f, 0, ..] => (Form::Utf16Little, 0),
            [0, 1..=0x7f, ..] => (Form::Utf16Big, 0),
            _ if std::str::from_utf8(&bytes).is_ok() => (Form::Utf8, 0),
            _ => (Form::Windows1252, 0),
        };
        let decoder = match form {
            Form::Utf8 => encoding_rs::UTF_8,
            Form::Utf16Little => UTF_16LE,
            Form::Utf16Big => UTF_16BE,
            Form::Windows1252 => WINDOWS_1252,
        };
        match decoder.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
            None => Err(format!("the file starts as {} but is not valid as that", decoder.name())),
            Some(text) if text.contains('\0') => {
                Err("the file is not text: it has NUL bytes".into())
            }
            Some(text) => Ok((text.into_owned(), Encoding { form, has_mark: mark > 0 })),
        }
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        let text = if self.has_mark { format!("\u{feff}{text}") } else { text.to_owned() };
        match self.form {
            Form::Utf8 => Ok(text.into_bytes()),
            Form::Utf16Little => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Form::Utf16Big => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Form::Windows1252 => match WINDOWS_1252.encode(&text) {
                (bytes, _, false) => Ok(bytes.into_owned()),
                _ => Err("the new text cannot be written in Windows-1252".into()),
            },
        }
    }
}

/// Opening a pipe or a device could block for ever, so anything but a regular file is refused.
pub(crate) fn read_regular(path: &Path) -> Result<String, String> {
    let describe = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => error.to_string(),
    };
    if !path.metadata().map_err(describe)?.is_file() {
        return Err("it is not a regular file".into());
    }
    Encoding::read(std::fs::File::open(path).map_err(describe)?).map(|(text, _)| text)
}

/// Where a document is, and what its preprocessor is told.
#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    pub(crate) path: Option<PathBuf>,
    pub(crate) defines: Vec<String>,
    pub(crate) include_folders: Vec<PathBuf>,
    pub(crate) include_files: Vec<PathBuf>,
    pub(crate) packages: Vec<(String, PathBuf)>,
}

/// An included file is looked for beside the one that includes it, then in the include folders.
impl Includes for Surroundings {
    fn read(&self, from: Option<&Path>, name: &str) -> Result<(PathBuf, String), String> {
        let beside = from.or(self.path.as_deref()).and_then(Path::parent);
        let folders = beside.into_iter().chain(self.include_folders.iter().map(PathBuf::as_path));
        let paths: Vec<PathBuf> = folders.map(|folder| folder.join(name)).collect();
        let path = paths.iter().find(|path| path.exists()).or(paths.first());
        let path = path.ok_or("this text is in no folder")?;
        let text = read_regular(path)?;
        Ok((path.canonicalize().unwrap_or_else(|_| path.clone()), text))
    }

    fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    fn read_first(&self, mentions: &dyn Fn(&str) -> bool) -> Vec<PathBuf> {
        let own = self.path().and_then(|path| path.canonicalize().ok());
        let packages =
            self.packages.iter().filter(|(name, _)| mentions(name)).map(|(_, path)| path);
        let whole = |path: &PathBuf| path.canonicalize().unwrap_or_else(|_| path.clone());
        let all = self.include_files.iter().chain(packages).map(whole);
        all.filter(|path| Some(path) != own.as_ref()).collect()
    }

    fn neighbours(&self, extension: &str) -> Vec<String> {
        let folder = self.path().map(|path| path.with_file_name("."));
        let entries = folder.and_then(|it| it.read_dir().ok()).into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let is_wanted =
            |name: &String| Path::new(name).extension().is_some_and(|it| it == extension);
        let mut names: Vec<String> = names.filter(is_wanted).collect();
        names.sort();
        names
    }
}
