//! Changes of meaning: what the author probably meant, and an assumption that is missing.
//! They are read back like any other edit, and are only ever offered.

use ltl_grammar::{Edit, Span, apply_edits, line_ending};
use ltl_logic::Formula;

use super::Renderer;
use crate::base::finding::{Applicability, Fix};
use crate::base::wording::{code, short_code};
use crate::document::Property;
use crate::verdicts::Context;
use crate::verdicts::systems::{Question, Remedy};
use crate::verdicts::written::Written;

impl Written<'_> {
    /// The text of `body`, and the fix that writes it if one can be offered.
    pub(crate) fn guessed(
        &self,
        body: &Formula,
        change: &str,
        context: &Context,
    ) -> (Option<String>, Option<Fix>) {
        let unedited = || Renderer::new(self, false).text(body).map(|it| self.without_comments(it));
        if self.property.caveats().is_branching {
            return (unedited().map(|text| on_all_runs(&text)), None);
        }
        // Bullets are read by their columns, which a new text would move.
        if self.property.language().is_translated
            && self.text_of(&self.outline).contains(['\n', '\r'])
        {
            return (unedited(), None);
        }
        let title = |text: &str| {
            format!("Write {} ({change})", short_code(text).unwrap_or("the likely formula".into()))
        };
        match self.rewritten(body, title, context) {
            Some(new) => {
                (Some(new.text), Some(Fix { applicability: Applicability::Offered, ..new.fix }))
            }
            None => (unedited(), None),
        }
    }
}

/// The operators that were added to a CTL formula, as CTL writes them.
fn on_all_runs(text: &str) -> String {
    let is_gap = |c: char| c.is_whitespace() || "()".contains(c);
    let word = |word: &str| match word.trim_end_matches(is_gap) {
        "G" | "F" => format!("A{word}"),
        _ => word.to_owned(),
    };
    text.split_inclusive(is_gap).map(word).collect()
}

/// Declares the assumption on a line before the property.
pub(crate) fn assuming(property: Property, question: &Question, remedy: &Remedy) -> Option<Fix> {
    let (document, at) = (property.document(), property.offset());
    let name = super::definitions::fresh_name(document, &format!("{}_fairness", property.name()?));
    let text = format!(
        "assume {name} of {}: {}{}{}",
        property.subject()?,
        remedy.text,
        line_ending(document.text()),
        property.indentation()
    );
    let edit = Edit { span: Span::new(at, at), text };
    let edited = document.with_text(apply_edits(document.text(), std::slice::from_ref(&edit)));
    let added = edited.property_at(at).filter(|it| it.is_assumption())?;
    let is_faithful = edited.remarks().len() <= document.remarks().len()
        && edited.properties().len() == document.properties().len() + 1
        && edited.property(added.index() + 1).text() == property.text()
        && question.model.read(added).is_ok_and(|read| read == remedy.formula);
    is_faithful.then(|| Fix {
        title: format!("Assume {} (fewer runs are checked)", code(&remedy.text)),
        edits: vec![Edit { span: Span::default(), ..edit }],
        applicability: Applicability::Offered,
    })
}
