//! The properties inside other tools' files.

#[doc(hidden)]
pub mod assertion;
mod build;
mod caveats;
mod comparison;
mod layout;
mod limits;
mod lower;
mod preprocessor;
pub(crate) mod promela;
mod remarks;
pub(crate) mod smv;
mod spelling;
mod statement;
pub(crate) mod sva;
mod syntax;
pub(crate) mod tla;
#[doc(hidden)]
pub mod tlc;
pub(crate) mod tlsf;
mod token;
mod undeclared;

use std::path::{Path, PathBuf};

#[doc(hidden)]
pub use self::caveats::{Caveats, Domain, ModelFacts, Values};
#[doc(hidden)]
pub use self::statement::{Logic, Statement};
use crate::{Dialect, Expr, Name, Remark, Span};

/// All that the analysis needs of a host file. Spans are places in that file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HostFile {
    /// In source order.
    pub properties: Vec<Property>,
    pub fairness: Vec<Fairness>,
    /// The temporal operands of TLSF's big `&&` and `||`, in source order. Whatever in them is not a
    /// plain operator is a parametric [`crate::Expansion`] with no meaning of its own.
    pub big_operands: Vec<Expr>,
    pub remarks: Vec<Remark>,
    pub comments: Vec<Span>,
    /// What a formula can name, for completion and for going to a definition.
    pub declarations: Vec<Declaration>,
    /// TLSF's `Strict` semantics: the invariants stand under a `W`, not a `G`.
    pub strict: bool,
    #[doc(hidden)]
    pub facts: ModelFacts,
    #[doc(hidden)]
    pub included: Vec<IncludedFile>,
}

/// A name that the model declares.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    pub name: String,
    pub kind: DeclarationKind,
    /// The [`Property::scope`] that sees it. Empty where every scope does.
    pub scope: String,
    /// The name where it is declared. `None` in an included file.
    pub name_span: Option<Span>,
    /// The whole declaration. `None` in an included file.
    pub span: Option<Span>,
    /// For one in an included file, the index of that among [`HostFile::included`], and its name there.
    #[doc(hidden)]
    pub elsewhere: Option<(usize, Span)>,
}

/// A file that the document includes, directly or through others.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IncludedFile {
    pub path: PathBuf,
    /// The name by which it is asked for.
    pub name: String,
    pub text: String,
    /// The document's `#include` line that leads to it.
    pub site: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DeclarationKind {
    /// A variable, a channel, a module instance or a TLSF signal.
    Variable,
    /// A value of an enumeration.
    Constant,
    /// A parameter of a module or of a TLSF specification.
    Parameter,
    /// A `DEFINE`, a `#define` or a TLSF definition.
    Definition,
    /// A Promela label, named as a formula refers to it: `process@label`.
    Label,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Property {
    /// The whole declaration, keyword included.
    pub span: Span,
    pub name: Option<Name>,
    pub role: Role,
    /// Names mean the same in properties of one scope, such as a NuSMV module.
    pub scope: String,
    pub formula: Expr,
    #[doc(hidden)]
    pub caveats: Caveats,
}

/// How the host uses a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// Checked as written: `LTLSPEC`, `ltl`, and TLSF's `GUARANTEE` and `PRESET`.
    Property,
    /// Checked under an implicit `G`, and may hold no temporal operator: `INVARSPEC`.
    StateInvariant,
    /// Under an implicit `G`: TLSF's `ASSERT`.
    Invariant,
    /// TLSF's `ASSUME` and `INITIALLY`.
    Assumption,
    /// Assumed under an implicit `G`: TLSF's `REQUIRE`.
    AssumedInvariant,
    /// A whole TLSF specification, put together from its clauses. It has no text of its own.
    Specification,
}

/// A fairness declaration of a NuSMV model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fairness {
    pub span: Span,
    /// `COMPASSION`, as opposed to `FAIRNESS` and `JUSTICE`.
    pub strong: bool,
}

/// Gives a reader the files that a model includes, so that this crate does no I/O.
pub trait Includes {
    /// The path and text of `name` as included from `from` (`None`: the document), or why not.
    fn read(&self, from: Option<&Path>, name: &str) -> Result<(PathBuf, String), String>;

    /// Where the document is.
    #[doc(hidden)]
    fn path(&self) -> Option<&Path> {
        None
    }

    /// The files to read before the document, given whether it mentions a name.
    #[doc(hidden)]
    fn read_first(&self, _mentions: &dyn Fn(&str) -> bool) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The names of the files beside the document that have this extension, sorted.
    #[doc(hidden)]
    fn neighbours(&self, _extension: &str) -> Vec<String> {
        Vec::new()
    }
}

/// Reads a host file. `None` for a dialect that is no host.
pub fn read(dialect: Dialect, text: &str, includes: &dyn Includes) -> Option<HostFile> {
    read_with_defines(dialect, text, includes, &[])
}

/// As [`read`], with the macros that `-D NAME` or `-D NAME=VALUE` would give the preprocessor.
pub fn read_with_defines(
    dialect: Dialect,
    text: &str,
    includes: &dyn Includes,
    defines: &[String],
) -> Option<HostFile> {
    let read = dialect.language().read?;
    let mut file = stacker::maybe_grow(limits::STACK_BYTES, limits::STACK_BYTES, || {
        read(text, includes, defines)
    });
    // A fault in a macro or a definition is met once for each time that it is used.
    file.remarks
        .sort_by(|left, right| (left.span, &left.message).cmp(&(right.span, &right.message)));
    file.remarks.dedup();
    Some(file)
}
