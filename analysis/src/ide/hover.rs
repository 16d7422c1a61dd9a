//! The hover: the property's own, with what the operator or the name under the cursor means.

use ltl_grammar::Span;

use super::names::{self, Meaning};
use super::operators;
use super::symbols::summary;
use super::systems::{describe_state, describe_system};
use crate::base::wording::code;
use crate::document::Document;
use crate::explain::{self, Hover};
use crate::verdicts::Context;

const LONGEST_DECLARATION: usize = 200;

pub fn hover(document: &Document, offset: usize, context: &Context) -> Option<Hover> {
    let own =
        document.property_at(offset).and_then(|property| explain::hover(property, offset, context));
    if document.dialect().language().is_translated {
        return own;
    }
    let own = super::branching::with_twin(document, offset, own);
    let note = operator(document, offset).or_else(|| name(document, offset));
    match (own, note) {
        (Some(Hover { span, markdown }), Some((_, note))) => {
            Some(Hover { span, markdown: format!("{}\n\n{note}", markdown.trim_end()) })
        }
        (None, Some((span, markdown))) => Some(Hover { span, markdown }),
        (own, None) => own,
    }
}

fn operator(document: &Document, offset: usize) -> Option<(Span, String)> {
    let property = document.property_at(offset)?;
    let at = offset - property.offset();
    let (expr, span) = names::written_nodes(property).find_map(|expr| {
        let span = operators::symbol(expr).filter(|span| span.range().contains(&at))?;
        // Inside a macro's text, an operator has the span of the macro's name, as its operands do.
        expr.operands().iter().all(|operand| operand.span != span).then_some((expr, span))
    })?;
    Some((span.shifted(property.offset()), operators::explain(property.text(), expr)?))
}

fn name(document: &Document, offset: usize) -> Option<(Span, String)> {
    if let Some(mention) = names::mention_at(document, offset) {
        let owner =
            |start| names::statement_before(document, start).map(|placed| &placed.statement);
        let note = match mention.meaning {
            Meaning::Parameter(start) => {
                let owner = code(&owner(start)?.name.as_ref()?.text);
                format!("{} is a parameter of {owner}.", code(mention.name))
            }
            Meaning::System => describe_system(&names::system(document, mention.name)?.statement)?,
            Meaning::State(start) => describe_state(owner(start)?, mention.name)?,
            // In a property, its own hover shows the definition.
            Meaning::Definition if document.property_at(offset).is_none() => {
                code(&summary(&document.definition(mention.name)?.statement.text))
            }
            _ => return None,
        };
        return Some((mention.span, note));
    }
    // The model's own text belongs to the host's tools.
    document.property_at(offset)?;
    let (declared, span) = names::declaration_at(document, offset)?;
    let source = &document.text()[declared.span?.range()];
    let shown = &source[..source.floor_char_boundary(LONGEST_DECLARATION)];
    let more = if shown.len() < source.len() { " …" } else { "" };
    Some((span, format!("Declared as {}{more}", code(shown))))
}

#[cfg(test)]
mod tests {
    use super::super::testing::at_cursor;
    use super::*;
    use crate::Dialect::{self, *};
    use crate::{Budget, Cache};

    #[track_caller]
    fn ends_with(dialect: Dialect, text: &str, expected: &str) {
        let (document, offset) = at_cursor(dialect, text);
        let context = Context { budget: &Budget::default(), cache: &Cache::default() };
        let markdown = hover(&document, offset, &context).unwrap().markdown;
        assert_eq!(markdown.lines().last(), Some(expected));
    }

    #[test]
    fn an_operator_is_explained_with_its_operands() {
        let until =
            "`U` is *until*: `b` holds now or later, and `a | c` at every step before that.";
        ends_with(Ltl, "G((a | c) $0U b)", until);
        let bounded = "`F[1:3]` is *eventually*: `a` holds at some step that is 1 to 3 ahead.";
        ends_with(Ltl, "G$0F[1:3] a", bounded);
        ends_with(
            Promela,
            "ltl { $0[] a }",
            "`[]` is *always*: `a` holds now and at every later step.",
        );
    }

    #[test]
    fn a_name_is_traced_to_its_declaration() {
        ends_with(Ltl, "let f(x) = G $0x", "`x` is a parameter of `f`.");
        let model = "#define big (n > 3)\nltl { [] $0big }";
        ends_with(Promela, model, "Declared as `#define big (n > 3)`");
    }

    #[test]
    fn systems_and_states_are_described() {
        let system = "let ok = a\nsystem s { start 0 0 -> 1: ok 0 -> 0: b }\n";
        let size = "`s` is a system of 2 states and 2 transitions.";
        ends_with(Ltl, &format!("{system}property p of $0s: G a"), size);
        ends_with(Ltl, &system.replace("start 0", "start $00"), "`0 -> 0: b`");
        ends_with(
            Ltl,
            &system.replace("> 1", "> $01"),
            "`1` is a state with no transition out of it.",
        );
        ends_with(Ltl, &system.replace(": ok", ": $0ok"), "`let ok = a`");
    }
}
