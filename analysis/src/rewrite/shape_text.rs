//! Writes cheap shapes in TLA+, out of the author's own predicates.

use ltl_grammar::host::tlc::{Site, Treatment};
use ltl_grammar::{Edit, Span, apply_edits};

use super::shapes::{Literal, Part, Shape};
use crate::document::Property;

/// Each usual spelling, and the one that goes with Unicode.
const UNICODE: [(&str, &str); 7] =
    [("[]", "□"), ("<>", "◇"), (r"/\", "∧"), (r"\/", "∨"), ("=>", "⇒"), ("~", "¬"), (r"\in", "∈")];

struct Writer<'a> {
    site: &'a Site,
    text: String,
    /// A predicate of several lines could not be kept aligned.
    is_misaligned: bool,
}

/// The text of `parts` for the place of `site`, and whether its bullets are still aligned.
pub(crate) fn written(site: &Site, parts: &[Part], variables: &str) -> (String, bool) {
    let mut writer = Writer { site, text: String::new(), is_misaligned: false };
    let groups: Vec<&[Part]> =
        parts.chunk_by(|a, b| a.shape == b.shape && a.shape != Shape::Recurrent).collect();
    let was_open = site.text.starts_with(['\\', '∀']) || site.column.is_none();
    for (index, group) in groups.iter().enumerate() {
        writer.symbols(if index > 0 { r" /\ " } else { "" });
        let is_quantified = !site.quantifiers.is_empty()
            && !matches!(group[0].shape, Shape::Invariant | Shape::Step);
        // A quantifier reaches as far right as it can, and so does an implication.
        let is_open = is_quantified || group[0].shape == Shape::Initial && !writer.is_simple(group);
        writer
            .bracketed(is_open && (groups.len() > 1 || !was_open), |it| it.group(group, variables));
    }
    (writer.text, !writer.is_misaligned)
}

impl Writer<'_> {
    fn symbols(&mut self, text: &str) {
        let is_unicode = self.site.text.contains(['□', '◇', '↝']);
        let spellings = UNICODE.iter().filter(|_| is_unicode);
        self.text +=
            &spellings.fold(text.to_owned(), |text, (usual, other)| text.replace(usual, other));
    }

    fn bracketed(&mut self, is_needed: bool, write: impl FnOnce(&mut Self)) {
        self.text.extend(is_needed.then_some('('));
        write(self);
        self.text.extend(is_needed.then_some(')'));
    }

    fn is_simple(&self, group: &[Part]) -> bool {
        matches!(group, [Part { literals, .. }] if matches!(literals[..], [only] if only.is_positive && self.site.predicates[only.predicate].is_closed))
    }

    /// Older releases of TLC see that `[]P` and `[][A]_v` are cheap only with the quantifiers inside.
    fn group(&mut self, group: &[Part], variables: &str) {
        let quantifiers: String = self.site.quantifiers.iter().map(|it| format!("{it} ")).collect();
        let needs_brackets = !self.is_simple(group);
        let inside = |it: &mut Self| {
            it.text += &quantifiers;
            it.clauses(group);
        };
        match group[0].shape {
            Shape::Initial => inside(self),
            Shape::Invariant => {
                self.symbols("[]");
                self.bracketed(needs_brackets || !quantifiers.is_empty(), inside);
            }
            Shape::Step => {
                self.symbols("[][");
                inside(self);
                self.text += &format!("]_{variables}");
            }
            shape => {
                self.text += &quantifiers;
                self.symbols(if shape == Shape::Recurrent { "[]<>" } else { "<>[]" });
                self.bracketed(needs_brackets, |it| it.clauses(group));
            }
        }
    }

    fn clauses(&mut self, group: &[Part]) {
        for (index, part) in group.iter().enumerate() {
            self.symbols(if index > 0 { r" /\ " } else { "" });
            match part.literals[..] {
                [only] if only.is_positive && group.len() == 1 => self.predicate(only.predicate),
                _ => {
                    self.bracketed(group.len() > 1 && part.literals.len() > 1, |it| it.clause(part))
                }
            }
        }
    }

    fn clause(&mut self, part: &Part) {
        let is_premise =
            |it: &Literal| if part.shape == Shape::Step { !it.is_primed } else { !it.is_positive };
        let (premises, goals): (Vec<Literal>, Vec<Literal>) =
            part.literals.iter().partition(|it| is_premise(it));
        let premises: Vec<Literal> =
            premises.iter().map(|it| Literal { is_positive: !it.is_positive, ..*it }).collect();
        if part.is_conjunction || part.literals.len() == 1 {
            self.literals(&part.literals, r" /\ ");
        } else if goals.is_empty() {
            self.symbols("~");
            self.bracketed(true, |it| it.literals(&premises, r" /\ "));
        } else {
            self.literals(&premises, r" /\ ");
            self.symbols(if premises.is_empty() { "" } else { " => " });
            self.literals(&goals, r" \/ ");
        }
    }

    fn literals(&mut self, literals: &[Literal], joint: &str) {
        for (index, literal) in literals.iter().enumerate() {
            self.symbols(if index > 0 { joint } else { "" });
            self.symbols(if literal.is_positive { "" } else { "~" });
            self.bracketed(!self.site.predicates[literal.predicate].is_closed, |it| {
                it.predicate(literal.predicate)
            });
            self.text.extend(literal.is_primed.then_some('\''));
        }
    }

    /// Moves its later lines as far as its first has moved.
    fn predicate(&mut self, index: usize) {
        let (predicate, start) = (&self.site.predicates[index], self.site.column.unwrap_or(1));
        let column = match self.text.rfind(['\n', '\r']) {
            Some(end) => self.text[end..].chars().count(),
            None => start + self.text.chars().count(),
        };
        for (number, line) in predicate.text.split_inclusive(['\n', '\r']).enumerate() {
            let rest = line.trim_start_matches(' ');
            if number == 0 || rest.trim().is_empty() {
                self.text += line;
                continue;
            }
            let indent = (line.len() - rest.len() + column).checked_sub(predicate.column);
            self.is_misaligned |=
                predicate.text.contains('\t') || indent.is_none_or(|it| it + 1 < start);
            self.text += &(" ".repeat(indent.unwrap_or(0)) + rest);
        }
    }
}

/// The edit that puts `text` in the place of `site`, if the module then reads without a new remark
/// and TLC needs no tableau for the new text.
pub(crate) fn confirmed(property: Property, site: &Site, text: &str) -> Option<Edit> {
    let (document, edit) = (property.document(), Edit { span: site.span, text: text.to_owned() });
    let placed = Edit { span: site.span.shifted(property.offset()), ..edit.clone() };
    let edited = document.with_text(apply_edits(document.text(), &[placed]));
    let new = edited.property_at(property.offset()).filter(|it| it.name() == property.name())?;
    let place = Span::new(0, text.len()).shifted(site.span.start);
    let mut own = new.caveats().tlc.as_ref()?.conjuncts.iter().filter(|it| place.contains(it.span));
    let is_sound = edited.each_remark().count() <= document.each_remark().count()
        && new.text().len() + site.span.range().len() == property.text().len() + text.len()
        && own.all(|it| it.treatment < Treatment::Tableau);
    is_sound.then_some(edit)
}
