//! Moves a part of a formula into a `let`, and back.

use ltl_grammar::native::{self, Placed, Reference};
use ltl_grammar::{Edit, Expr, ExprKind, Span, apply_edits, line_ending};

use crate::base::finding::{Applicability, Fix};
use crate::base::wording::code;
use crate::document::{Document, Property};
use crate::verdicts::lower::{Trust, lower_together};

/// `stem`, with a number if the file has that word already.
pub(super) fn fresh_name(document: &Document, stem: &str) -> String {
    let mut names = (1..).map(|n| if n == 1 { stem.to_owned() } else { format!("{stem}{n}") });
    // An operator may be glued to the front of a name.
    let is_taken = |name: &str| {
        let is_in_name = |c: char| c.is_alphanumeric() || "_.".contains(c);
        let mut places = document.text().match_indices(name);
        places.any(|(at, _)| !document.text()[at + name.len()..].starts_with(is_in_name))
    };
    names.find(|name| !is_taken(name)).expect("a file has only so many words")
}

/// Gives the selected subformula a name. The parameters that it uses become its own.
pub fn extract_definition(document: &Document, selection: Span) -> Option<Fix> {
    document.native()?;
    let selected = document.text().get(selection.range())?;
    let start = selection.end - selected.trim_start().len();
    let (span, property) =
        (Span::new(start, start + selected.trim().len()), document.property_at(start)?);
    let mut all = property.expr().descendants();
    let part = all.find(|it| it.span.shifted(property.offset()) == span)?.ungrouped();
    if Reference::of(part).is_some_and(|it| it.arguments == 0) {
        return None;
    }
    let is_used =
        |name: &&str| part.descendants().filter_map(Reference::of).any(|it| it.name == *name);
    let used: Vec<&str> =
        property.parameters().iter().map(|it| &*it.text).filter(is_used).collect();
    let name = fresh_name(document, "part");
    let head = if used.is_empty() { name.clone() } else { format!("{name}({})", used.join(", ")) };
    let (body, at) = (&property.text()[part.span.range()], above(property));
    let line =
        format!("{}let {head} = {body}{}", property.indentation(), line_ending(document.text()));
    // Brackets that only set the part off go with it, unless the name would then touch a word.
    let is_glued = |text: &str| text.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let before = document.text()[..span.start].ends_with(char::is_alphanumeric);
    let space = |is_needed| if is_needed { " " } else { "" };
    let text = format!("{}{head}{}", space(before), space(is_glued(&document.text()[span.end..])));
    let edits = vec![Edit { span: Span::new(at, at), text: line }, Edit { span, text }];
    checked(document, format!("Extract into `let {name}`"), edits, &name)
}

/// The start of the property's line, or of the comments that stand directly above it.
fn above(property: Property) -> usize {
    let (text, comments) = (property.document().text(), property.document().comments());
    let line_start = |at: usize| text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let mut start = line_start(property.offset());
    for comment in comments.iter().rev().skip_while(|it| it.start >= property.offset()) {
        let gap = text.get(comment.end..start).unwrap_or_default();
        let is_adjacent = gap.trim().is_empty() && gap.matches('\n').count() <= 1;
        if !is_adjacent || !text[line_start(comment.start)..comment.start].trim().is_empty() {
            break;
        }
        start = line_start(comment.start);
    }
    start
}

/// On a use of a `let`, writes it out there. On its own name, writes out every use and removes it.
pub fn inline_definition(document: &Document, offset: usize) -> Option<Fix> {
    document.native()?;
    let property = document.property_at(offset)?;
    if property.is_definition() && property.name_span()?.touches(offset) {
        return inline_everywhere(property);
    }
    let mut references =
        property.expr().descendants().filter_map(|it| Some((it, Reference::of(it)?)));
    let (expr, used) = references.find(|(_, it)| it.span.touches(offset - property.offset()))?;
    let edit = written_out(property, expr, document.definition(used.name)?)?;
    checked(document, format!("Inline {}", code(used.name)), vec![edit], "")
}

fn inline_everywhere(own: Property) -> Option<Fix> {
    let (document, name) = (own.document(), own.name()?);
    let (text, definition) = (document.text(), document.definition(name)?);
    let mut edits: Vec<Edit> = Vec::new();
    for property in document.properties().filter(|it| !has_parameter(*it, name)) {
        let is_use = |expr: &&Expr| Reference::of(expr).is_some_and(|it| it.name == name);
        for expr in property.expr().descendants().filter(is_use) {
            edits.push(written_out(property, expr, definition)?);
        }
    }
    let is_nested = edits.windows(2).any(|pair| pair[1].span.start < pair[0].span.end);
    let names_it = |placed: &Placed| {
        let source = &placed.statement.text;
        placed.statement.body.is_none()
            && native::tokens(source).iter().any(|it| &source[it.span.range()] == name)
    };
    // A system's labels, or a statement that is broken, may use it too.
    if edits.is_empty() || is_nested || document.native()?.statements().iter().any(names_it) {
        return None;
    }
    let rest = text[own.span().end..].trim_start_matches([' ', '\t', ';']);
    let next_line = rest.strip_prefix(line_ending(text));
    let indentation = own.indentation().len();
    let is_alone = next_line.is_some()
        && text[..own.offset() - indentation].chars().last().is_none_or(|c| "\n\r".contains(c));
    let span = match next_line.filter(|_| is_alone) {
        Some(next) => Span::new(own.offset() - indentation, text.len() - next.len()),
        None => Span::new(own.offset(), text.len() - rest.len()),
    };
    edits.push(Edit { span, text: String::new() });
    edits.sort_by_key(|edit| edit.span);
    checked(document, format!("Inline {} everywhere and remove it", code(name)), edits, name)
}

fn has_parameter(property: Property, name: &str) -> bool {
    property.parameters().iter().any(|parameter| parameter.text == name)
}

fn written_out(property: Property, used: &Expr, definition: &Placed) -> Option<Edit> {
    let (statement, arguments) = (&definition.statement, used.operands());
    let body = statement.body.as_ref()?;
    let argument = |expr: &Expr| {
        let name = Reference::of(expr)?.name;
        let value = arguments.get(statement.parameters.iter().position(|it| it.text == name)?)?;
        let text = fitted(&property.text()[value.span.range()], value, expr, body, &statement.text);
        Some(Edit {
            span: Span::new(expr.span.start - body.span.start, expr.span.end - body.span.start),
            text,
        })
    };
    let edits: Vec<Edit> = body.descendants().filter_map(argument).collect();
    let text = apply_edits(&statement.text[body.span.range()], &edits);
    let top = if Reference::of(body).is_some() && !edits.is_empty() { arguments[0] } else { body };
    let text = fitted(&text, top, used, property.expr(), property.text());
    Some(Edit { span: used.span.shifted(property.offset()), text })
}

/// The text of `value`, to stand in the place of `old`, which is a part of `whole` in `source`.
fn fitted(text: &str, value: &Expr, old: &Expr, whole: &Expr, source: &str) -> String {
    let is_set_off = |outer: &Expr| {
        matches!(outer.kind, ExprKind::Group(_) | ExprKind::Call { .. })
            && outer.operands().iter().any(|inner| inner.span == old.span)
    };
    let is_free = whole.span == old.span || whole.descendants().any(is_set_off);
    let is_glued = source[..old.span.start].ends_with(char::is_alphanumeric);
    if is_glued || (!is_free && matches!(value.kind, ExprKind::Binary { .. })) {
        return format!("({text})");
    }
    text.to_owned()
}

/// The fix, if it loses no comment and every statement but the `let` named `moved` reads as before.
fn checked(document: &Document, title: String, edits: Vec<Edit>, moved: &str) -> Option<Fix> {
    fn others<'a>(document: &'a Document, moved: &str) -> Vec<Property<'a>> {
        document.properties().filter(|it| !it.is_definition() || it.name() != Some(moved)).collect()
    }
    let edited = document.with_text(apply_edits(document.text(), &edits));
    let (old, new) = (others(document, moved), others(&edited, moved));
    let is_same = |(old, new): (&Property, &Property)| {
        old.key() == new.key()
            || (old.name(), old.role(), old.subject()) == (new.name(), new.role(), new.subject())
                && lower_together(&[*old, *new], Trust::Everything, &ltl_logic::Budget::default())
                    .is_ok_and(|(it, _)| it[0] == it[1])
    };
    let is_faithful = old.len() == new.len()
        && edited.systems().count() == document.systems().count()
        && edited.remarks().len() <= document.remarks().len()
        && edited.comments().len() >= document.comments().len()
        && old.iter().zip(&new).all(is_same);
    is_faithful.then_some(Fix { title, edits, applicability: Applicability::Offered })
}
