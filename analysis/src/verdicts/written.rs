//! A property as its author wrote it: what lints point into, and what fixes change.

use ltl_grammar::Expr;
use ltl_grammar::host::Role;

use crate::document::Property;
use crate::verdicts::lower::{Atoms, Lowered, Lowering, Outline, in_context};

/// Each part that depends on a TLSF parameter is an atom here, so what is proved of `formula` holds
/// whatever the parameters are.
pub(crate) struct Written<'a> {
    pub(crate) property: Property<'a>,
    pub(crate) outline: Outline<'a>,
    lowered: Lowered<'a>,
}

impl<'a> std::ops::Deref for Written<'a> {
    type Target = Lowered<'a>;

    fn deref(&self) -> &Lowered<'a> {
        &self.lowered
    }
}

impl<'a> Written<'a> {
    /// `None` for a whole TLSF specification, which has no text, and past a limit.
    pub(crate) fn with_text(property: Property<'a>) -> Option<Written<'a>> {
        (property.role() != Role::Specification).then(|| Written::of(property))?
    }

    /// `None` past a limit.
    pub(crate) fn of(property: Property<'a>) -> Option<Written<'a>> {
        let mut written = Written::of_part(property, property.expr())
            .filter(|_| property.why_unread().is_none())?;
        written.lowered.formula = in_context(property, written.formula.clone());
        Some(written)
    }

    /// One expression in the property's text, by itself.
    pub(crate) fn of_part(property: Property<'a>, expr: &'a Expr) -> Option<Written<'a>> {
        let mut lowering = Lowering::new(property, Atoms::default()).abstracting(property.text());
        let outline = lowering.outline(expr).ok()?;
        Some(Written { property, lowered: lowering.finish(outline.formula.clone()), outline })
    }

    /// The part at a path into `formula`, or as an error the leaf that the path goes into.
    pub(crate) fn at(&self, path: &[u8]) -> Result<&Outline<'a>, &Outline<'a>> {
        let implied = usize::from(self.property.is_under_always()).min(path.len());
        self.outline.at(&path[implied..])
    }

    pub(crate) fn text_of(&self, part: &Outline) -> &'a str {
        &self.property.text()[part.expr.span.range()]
    }
}
