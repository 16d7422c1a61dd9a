//! The list of dialects. A new one is registered here.

use std::path::Path;

use crate::{Language, host, native};

/// A file format that holds temporal properties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    Ltl,
    Smv,
    Promela,
    Tlsf,
    /// A TLA+ module, or a configuration of TLC.
    Tla,
    /// SystemVerilog, for its assertions.
    Sva,
}

impl Dialect {
    #[doc(hidden)]
    pub const ALL: &[Dialect] =
        &[Dialect::Ltl, Dialect::Smv, Dialect::Promela, Dialect::Tlsf, Dialect::Tla, Dialect::Sva];

    #[doc(hidden)]
    pub fn language(self) -> &'static Language {
        match self {
            Dialect::Ltl => &native::LANGUAGE,
            Dialect::Smv => &host::smv::LANGUAGE,
            Dialect::Promela => &host::promela::LANGUAGE,
            Dialect::Tlsf => &host::tlsf::LANGUAGE,
            Dialect::Tla => &host::tla::LANGUAGE,
            Dialect::Sva => &host::sva::LANGUAGE,
        }
    }

    /// The dialect that a file's extension names, in any letter case.
    pub fn of_path(path: &Path) -> Option<Dialect> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        Dialect::ALL
            .iter()
            .copied()
            .find(|it| it.language().extensions.contains(&extension.as_str()))
    }

    /// This dialect, unless it is ours and the text is plainly a host's. A model often keeps its
    /// properties in an included file that is named `.ltl`.
    #[doc(hidden)]
    #[must_use]
    pub fn for_text(self, text: &str) -> Dialect {
        let claims = |host: &Dialect| self == Dialect::Ltl && (host.language().claims)(text);
        let is_sound = || native::File::parse(text).remarks().is_empty();
        Dialect::ALL.iter().copied().find(claims).filter(|_| !is_sound()).unwrap_or(self)
    }
}
