//! A document's outline.

use ltl_grammar::Span;
use ltl_grammar::host::Role;
use ltl_grammar::native::{Placed, StatementKind};

use super::names;
use crate::document::{Document, Property};

const LONGEST_SUMMARY: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Definition,
    Assumption,
    Property,
    /// Or a view.
    System,
}

#[non_exhaustive]
pub struct Symbol {
    /// A formula without a name goes by its text.
    pub name: String,
    pub detail: Option<String>,
    pub kind: SymbolKind,
    pub span: Span,
    /// The part of `span` to show the user.
    pub focus: Span,
}

/// A broken statement that has a name stays, so that the outline keeps still while one types.
pub fn symbols(document: &Document) -> Vec<Symbol> {
    if document.native().is_some() {
        names::statements(document).iter().filter_map(of_statement).collect()
    } else {
        let written = document
            .properties()
            .filter(|it| it.role() != Role::Specification && !it.language().is_translated);
        written.filter_map(|property| of_host_property(document, property)).collect()
    }
}

fn of_statement(placed: &Placed) -> Option<Symbol> {
    let statement = &placed.statement;
    let kind = match statement.kind {
        StatementKind::Let => SymbolKind::Definition,
        StatementKind::Assume => SymbolKind::Assumption,
        kind if kind.declares_system() => SymbolKind::System,
        _ => SymbolKind::Property,
    };
    let name = statement.name.as_ref().map(|name| (&*name.text, name.span.shifted(placed.offset)));
    let formula = statement.body.as_ref().map(|body| &statement.text[body.span.range()]);
    symbol(kind, placed.span(), name, formula)
}

fn of_host_property(document: &Document, property: Property) -> Option<Symbol> {
    let kind = match property.role() {
        Role::Assumption | Role::AssumedInvariant => SymbolKind::Assumption,
        _ => SymbolKind::Property,
    };
    let formula = &document.text()[property.formula_span().range()];
    symbol(kind, property.span(), property.name().zip(property.name_span()), Some(formula))
}

fn symbol(
    kind: SymbolKind,
    span: Span,
    name: Option<(&str, Span)>,
    formula: Option<&str>,
) -> Option<Symbol> {
    let summary = formula.map(summary).filter(|summary| !summary.is_empty());
    Some(match name.filter(|(name, focus)| !name.is_empty() && span.contains(*focus)) {
        Some((name, focus)) => Symbol { name: name.into(), detail: summary, kind, span, focus },
        None => Symbol { name: summary?, detail: None, kind, span, focus: span },
    })
}

/// The start of a formula, on one line.
pub(super) fn summary(formula: &str) -> String {
    let spaced = formula.split_whitespace().flat_map(|word| " ".chars().chain(word.chars()));
    let mut characters = spaced.skip(1);
    let mut summary: String = characters.by_ref().take(LONGEST_SUMMARY).collect();
    summary.extend(characters.next().map(|_| '…'));
    summary
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;

    fn outline(dialect: Dialect, text: &str) -> Vec<String> {
        let symbols = symbols(&Document::new(dialect, text.into(), None));
        let line = |s: Symbol| format!("{:?} {} {}", s.kind, s.name, s.detail.unwrap_or_default());
        symbols.into_iter().map(line).collect()
    }

    #[test]
    fn lists_named_bare_and_half_typed_statements() {
        let text = "let f(x) = F x\nassume fair: G F t\nG a\n  & b\nproperty half: G(\n) oops";
        let expected =
            ["Definition f F x", "Assumption fair G F t", "Property G a & b ", "Property half "];
        assert_eq!(outline(Dialect::Ltl, text), expected);
    }

    #[test]
    fn lists_a_hosts_properties() {
        let text = "MODULE main VAR a : boolean;\nLTLSPEC NAME up := G a\nLTLSPEC F a";
        assert_eq!(outline(Dialect::Smv, text), ["Property up G a", "Property F a "]);
    }

    #[test]
    fn lists_systems_and_views() {
        let text = "system s { start 0 0 -> 0: a }\nview v of s keeps a";
        assert_eq!(outline(Dialect::Ltl, text), ["System s ", "System v "]);
    }
}
