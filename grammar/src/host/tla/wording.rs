//! The text of a term on one line, with each parameter replaced by its argument.

use super::scope::{Binding, Evaluator, Term};
use super::syntax::{Bound, Node, NodeKind};
use crate::Span;

/// In characters.
const LONGEST_NAME: usize = 60;
const LONGEST_TEXT: usize = 2_000;

pub(super) struct Wording {
    pub(super) text: String,
    /// The text would mean the same in the root module.
    pub(super) is_faithful: bool,
}

/// Whether it needs no brackets as an operand, or before a prime.
pub(super) fn is_closed(node: &Node) -> bool {
    match &node.kind {
        NodeKind::Literal | NodeKind::Name(_) => true,
        NodeKind::Group(inner) => inner.span.end < node.span.end,
        NodeKind::Operator(it) => {
            matches!(it.symbol, "[" | "." | "{" | "<<" | "|->" | ":" | "->" | "EXCEPT")
        }
        NodeKind::Binder { symbol, .. } => matches!(*symbol, "{:" | ":}" | "|->"),
        NodeKind::Let(..) => false,
    }
}

impl<'a> Evaluator<'a> {
    /// Short enough to stand in a sentence or a table.
    pub(super) fn short_text(&mut self, term: Term<'a>) -> String {
        let text = self.wording(term).text;
        match text.char_indices().nth(LONGEST_NAME) {
            Some((end, _)) => format!("{}…", text[..end].trim_end()),
            None => text,
        }
    }

    pub(super) fn wording(&mut self, term: Term<'a>) -> Wording {
        let cut = || Wording { text: "…".to_owned(), is_faithful: false };
        self.guarded(term, |it| it.fresh_wording(term)).unwrap_or_else(|_| cut())
    }

    fn fresh_wording(&mut self, term: Term<'a>) -> Wording {
        let Term { node, scope } = term;
        let (mut text, mut at) = (String::new(), node.span.start);
        let mut is_faithful = self.frame(scope).context == 0;
        for inner in node.descendants() {
            // Bullets need their lines, and a binder could capture a name of an argument.
            let binds = matches!(inner.kind, NodeKind::Binder { .. } | NodeKind::Let(..));
            is_faithful &= !(inner.is_list() || binds && self.has_arguments(scope));
            let NodeKind::Name(path) = &inner.kind else { continue };
            let name = path[0].name;
            if name.start < at || text.len() > LONGEST_TEXT {
                continue;
            }
            let replacement = match self.lookup(scope, self.source(scope, name)) {
                Binding::Value(_, suffix) => format!("{}{suffix}", self.source(scope, name)),
                // What `WITH` puts in may be long, and the module's own name for it says more.
                Binding::Argument(argument) if self.has_arguments(scope) => {
                    let own = self.wording(argument);
                    is_faithful &= own.is_faithful && path[0].arguments.is_empty();
                    let is_bare = is_closed(argument.node) || inner.span == node.span;
                    if is_bare { own.text } else { format!("({})", own.text) }
                }
                _ => continue,
            };
            self.copy(term, Span::new(at, name.start), &mut text);
            text += &replacement;
            at = name.end;
        }
        self.copy(term, Span::new(at, node.span.end), &mut text);
        is_faithful &= text.len() <= LONGEST_TEXT;
        text.truncate(text.floor_char_boundary(LONGEST_TEXT));
        Wording { text, is_faithful }
    }

    /// Adds the text of `span`, with one space for each comment and line break.
    fn copy(&self, term: Term<'a>, span: Span, text: &mut String) {
        let file = self.project.file(self.frame(term.scope).module);
        let comments = crate::host::token::within(&file.comments, span, |it| it.start);
        let starts = std::iter::once(span.start).chain(comments.iter().map(|it| it.end));
        let ends = comments.iter().map(|it| it.start).chain([span.end]);
        let lines =
            starts.zip(ends).flat_map(|(start, end)| file.text[start..end].split(['\n', '\r']));
        for (index, line) in lines.enumerate().take(LONGEST_TEXT) {
            if index > 0 {
                text.truncate(text.trim_end().len());
                text.push(' ');
            }
            *text += if index > 0 { line.trim_start() } else { line };
        }
    }

    /// For each bound, its names and its set.
    pub(super) fn bound_texts(
        &mut self,
        term: Term<'a>,
        bounds: &'a [Bound],
    ) -> Vec<(String, Option<Wording>)> {
        let text = |bound: &'a Bound| {
            let names: Vec<&str> =
                bound.names.iter().map(|&it| self.source(term.scope, it)).collect();
            let names =
                if bound.is_tuple { format!("<<{}>>", names.join(", ")) } else { names.join(", ") };
            (names, bound.set.as_ref().map(|set| self.wording(term.at(set))))
        };
        bounds.iter().map(text).collect()
    }
}
