//! The description of a dialect: all that the rest of the program needs to know about it.

use std::path::Path;

use crate::host::{HostFile, Includes};
use crate::print::spelling::Family;
use crate::{BinaryOp, Bounds, UnaryOp};

pub struct Language {
    /// The value of `--dialect`.
    pub name: &'static str,
    /// What messages call the tool that reads these files.
    pub tool: &'static str,
    pub extensions: &'static [&'static str],
    /// What editors and their plugins call it.
    pub editor_names: &'static [&'static str],
    pub usage: Usage,
    /// What stands before and after the text of a comment on one line.
    pub comment: (&'static str, &'static str),
    /// Those that a name may hold besides letters and digits.
    pub name_characters: &'static str,
    /// What stands before and after a formula to make a file of it, if that can be done.
    pub wrapper: Option<(&'static str, &'static str)>,
    pub sections: Sections,
    /// Its files go through the C preprocessor, and so may include others.
    pub has_preprocessor: bool,
    /// Any name may be a macro, whose text would mix with the operators around it.
    pub has_bare_macros: bool,
    /// Its formulas are translated into LTL, and not read operator by operator. So they are not
    /// rewritten as LTL, and colours, completion and navigation are left to the language's own tools.
    pub is_translated: bool,
    /// Its checker skips runs that differ only in how often a step is repeated.
    pub reduces_partial_order: bool,
    /// Its checker accepts `a W b`, but translates it as the costly `G a | (a U b)`.
    pub unfolds_weak_until: bool,
    /// The statement that its checker decides by reachability alone, if others cost more.
    pub invariant_keyword: Option<&'static str>,
    /// What its checker gains from a formula that is written in a lower class. `None` where there
    /// is no one checker to speak of.
    pub gain_of_rewrite: Option<&'static str>,
    /// What its checker makes of a property that needs the general search for cycles. Likewise.
    pub cost_of_general: Option<&'static str>,
    /// Operators that it reads, but that a fix must not bring in.
    pub avoided: &'static [UnaryOp],
    pub(crate) operators: Operators,
    /// `None` for our own format, which is no host.
    pub(crate) read: Option<Reader>,
    /// Whether a text is in this dialect although its file is named `.ltl`.
    pub(crate) claims: fn(&str) -> bool,
    /// Whether a file with one of its extensions belongs to some other program, given its text.
    pub is_foreign: fn(&Path, &str) -> bool,
}

/// Takes the text, the files that it can include and the `-D` flags.
type Reader = fn(&str, &dyn Includes, &[String]) -> HostFile;

/// What becomes of the properties of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// They form one specification, for whichever checker the user has.
    Specification,
    /// A checker runs each by itself on the file's model. One may be there in order to fail.
    SeparateChecks,
    /// They are the clauses of a specification from which a system is synthesised. Nothing checks them.
    Synthesis,
}

/// The keywords that begin each kind of section, separated by spaces.
pub struct Sections {
    pub formulas: &'static str,
    pub invariants: &'static str,
    pub others: &'static str,
    /// A section is in braces. Otherwise it ends at a `;` or at the next keyword.
    pub are_braced: bool,
}

/// Which operators a dialect has, and how it writes them.
pub(crate) struct Operators {
    pub(crate) missing_unary: &'static [UnaryOp],
    pub(crate) missing_binary: &'static [BinaryOp],
    /// Its spellings, where they are not the usual letters and symbols.
    pub(crate) usual: &'static [Family],
    /// Other spellings that it accepts, which are used where the author uses one of them.
    pub(crate) optional: &'static [Family],
    pub(crate) equality: &'static str,
    /// It reads `!!` as one token.
    pub(crate) fuses_negations: bool,
    /// An operator with its bounds, given its letter. `None` if the dialect cannot say that.
    pub(crate) bounded: fn(UnaryOp, &str, Bounds) -> Option<String>,
}

impl Sections {
    /// Which of the three lists has this keyword: 0 for formulas, 1 for invariants, 2 for others.
    pub fn kind_of(&self, word: &str) -> Option<usize> {
        let lists = [self.formulas, self.invariants, self.others];
        lists.iter().position(|list| list.split_whitespace().any(|known| known == word))
    }
}
