//! What the hover says of a CTL formula.

use ltl_grammar::host::Logic;

use crate::document::Document;
use crate::explain::Hover;

const TWIN: &str = "This CTL formula means the same as the LTL formula that is left when its `A`s \
                    and `E`s are dropped, and is analysed as that.";

/// `hover` with a last line on the twin, or the reason why there is none.
pub(super) fn with_twin(document: &Document, offset: usize, hover: Option<Hover>) -> Option<Hover> {
    let mut statements = document.host().into_iter().flat_map(|file| &file.facts.statements);
    let Some(statement) = statements.find(|it| it.logic == Logic::Ctl && it.span.touches(offset))
    else {
        return hover;
    };
    match (hover, &statement.why_unread) {
        (Some(Hover { span, markdown }), _) => {
            Some(Hover { span, markdown: format!("{}\n\n{TWIN}", markdown.trim_end()) })
        }
        (None, why) => why.as_ref().map(|why| Hover {
            span: statement.formula,
            markdown: format!(
                "No LTL twin of this CTL formula was found, so it gets no class and no findings: \
                 {why}.\n\nThe Check lens and `ltl-analyzer model-check` run it as written."
            ),
        }),
    }
}
