//! One property into several, which together mean the same.

use ltl_grammar::{Span, Usage, line_ending};
use ltl_logic::{Binary, Formula, Kind, Unary};
use rustc_hash::FxHashSet;

use super::{Refactoring, Renderer, smallest_edit};
use crate::base::finding::Fix;
use crate::verdicts::Context;
use crate::verdicts::lower::Outline;
use crate::verdicts::written::Written;

struct Piece {
    /// What is added to the property's name.
    suffix: String,
    formula: Formula,
    text: String,
    /// Those that stood between this piece and the next.
    comments: Vec<Span>,
}

/// The conjuncts of a formula, however they are bracketed. `G(a & b)` counts as `G a` and `G b`,
/// which the flag tells.
pub(crate) fn conjuncts<'a>(outline: &'a Outline<'a>) -> (Vec<&'a Outline<'a>>, bool) {
    let (top, is_under_always) = match (outline.formula.kind(), outline.operands()) {
        (Kind::Unary(Unary::Always, _), [operand]) => (operand, true),
        _ => (outline, false),
    };
    let (mut conjuncts, mut stack) = (Vec::new(), vec![top]);
    while let Some(part) = stack.pop() {
        match (part.formula.kind(), part.operands()) {
            (Kind::Binary(Binary::And, ..), [left, right]) => stack.extend([right, left]),
            _ => conjuncts.push(part),
        }
    }
    (conjuncts, is_under_always)
}

impl Written<'_> {
    pub(super) fn split_conjunction(&self, context: &Context) -> Option<Fix> {
        let (parts, is_under_always) = conjuncts(&self.outline);
        let (renderer, comments) = (Renderer::new(self, false), self.comments());
        let piece = |(index, part): (usize, &&Outline)| {
            let end =
                parts.get(index + 1).map_or(self.outline.outer.end, |next| next.expr.span.start);
            let gap = Span::new(part.expr.span.end, end);
            let (mut formula, mut text) = (part.formula.clone(), self.text_of(part).to_owned());
            if is_under_always {
                formula = Formula::unary(Unary::Always, formula);
                text = renderer.text(&formula)?;
            }
            let comments =
                comments.iter().copied().filter(|&comment| gap.contains(comment)).collect();
            Some(Piece { suffix: (index + 1).to_string(), formula, text, comments })
        };
        let pieces: Vec<Piece> = parts.iter().enumerate().map(piece).collect::<Option<_>>()?;
        self.split(&pieces, Refactoring::SplitConjunction, context)
    }

    pub(super) fn split_safety_liveness(&self, context: &Context) -> Option<Fix> {
        let (goal, target) = self.goal();
        if self.property.is_under_always() && !self.relies_on_always() {
            return None;
        }
        let (safety, liveness) = context.prover(&self.alphabet).split(goal, &target).ok()??;
        let renderer = Renderer::new(self, false);
        let piece = |suffix: &str, part: &Formula| {
            let formula = self.body_of(part).filter(|_| !part.atoms().is_empty())?.clone();
            let text = renderer.text(&formula)?;
            Some(Piece { suffix: suffix.to_owned(), formula, text, comments: Vec::new() })
        };
        let pieces = [piece("safety", &safety)?, piece("liveness", &liveness)?];
        self.split(&pieces, Refactoring::SplitSafetyLiveness, context)
    }

    /// Repeats the declaration for each piece, under a name of its own.
    fn split(&self, pieces: &[Piece], refactoring: Refactoring, context: &Context) -> Option<Fix> {
        let (property, document) = (self.property, self.property.document());
        if pieces.len() < 2 || property.is_definition() {
            return None;
        }
        let (source, formula) = (property.text(), self.outline.outer);
        let (header, trailer) = (&source[..formula.start], &source[formula.end..]);
        let mut taken: FxHashSet<String> =
            document.properties().filter_map(|other| other.name().map(str::to_owned)).collect();
        let mut edited = String::new();
        for (index, piece) in pieces.iter().enumerate() {
            let mut header = header.to_owned();
            if let (Some(name), Some(span)) = (property.name(), property.name_span()) {
                let mut name = format!("{name}_{}", piece.suffix);
                while !taken.insert(name.clone()) {
                    name.push('_');
                }
                let span = span.start - property.offset()..span.end - property.offset();
                header = format!("{}{name}{}", header.get(..span.start)?, header.get(span.end..)?);
            }
            let space = if header.ends_with(char::is_alphanumeric) { " " } else { "" };
            edited += &format!("{header}{space}{}{trailer}", piece.text);
            if index + 1 == pieces.len() {
                break;
            }
            if property.language().usage == Usage::Synthesis && !trailer.contains(';') {
                edited.push(';');
            }
            let new_line = format!("{}{}", line_ending(document.text()), property.indentation());
            for (index, comment) in piece.comments.iter().enumerate() {
                edited += if index == 0 { "  " } else { &new_line };
                edited += &source[comment.range()];
            }
            edited += &new_line;
        }
        let bodies: Vec<Formula> = pieces.iter().map(|piece| piece.formula.clone()).collect();
        self.confirm(&edited, &bodies, context)?;
        Some(Fix {
            title: refactoring.title().to_owned(),
            edits: vec![smallest_edit(source, Span::new(0, source.len()), &edited)],
            applicability: self.grade(&edited),
        })
    }
}
