//! How each operator is spelt: the author's way, else the way that goes with it, else the usual one.

use crate::language::Operators;
use crate::{BinaryOp, Dialect, Expr, ExprKind, UnaryOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Constant(bool),
    Unary(UnaryOp),
    Binary(BinaryOp),
}

/// Spellings that are used together.
pub(crate) type Family = &'static [(Symbol, &'static str)];

use {BinaryOp::*, Symbol::*, UnaryOp::*};

const LETTERS: Family = &[
    (Constant(true), "true"),
    (Constant(false), "false"),
    (Unary(Not), "!"),
    (Unary(Next), "X"),
    (Unary(Eventually), "F"),
    (Unary(Always), "G"),
    (Unary(Yesterday), "Y"),
    (Unary(WeakYesterday), "Z"),
    (Unary(Once), "O"),
    (Unary(Historically), "H"),
    (Binary(And), "&"),
    (Binary(Or), "|"),
    (Binary(Xor), "xor"),
    (Binary(Implies), "->"),
    (Binary(Iff), "<->"),
    (Binary(Until), "U"),
    (Binary(WeakUntil), "W"),
    (Binary(Release), "R"),
    (Binary(StrongRelease), "M"),
    (Binary(Since), "S"),
    (Binary(Trigger), "T"),
];
pub(crate) const DOUBLED: Family = &[(Binary(And), "&&"), (Binary(Or), "||")];
pub(crate) const BOXES: Family = &[(Unary(Always), "[]"), (Unary(Eventually), "<>")];
pub(crate) const RELEASE_AS_V: Family = &[(Binary(Release), "V")];
pub(crate) const SLASHES: Family = &[(Binary(And), "/\\"), (Binary(Or), "\\/")];
pub(crate) const ARITHMETIC: Family = &[(Binary(And), "*"), (Binary(Or), "+")];
pub(crate) const DOUBLE_ARROWS: Family = &[(Binary(Implies), "=>"), (Binary(Iff), "<=>")];
pub(crate) const DIGITS: Family = &[(Constant(true), "1"), (Constant(false), "0")];
pub(crate) const CAPITALS: Family = &[(Constant(true), "TRUE"), (Constant(false), "FALSE")];
pub(crate) const UNICODE_MODAL: Family =
    &[(Unary(Always), "□"), (Unary(Eventually), "◇"), (Unary(Next), "○")];
pub(crate) const UNICODE_BOOLEAN: Family = &[
    (Unary(Not), "¬"),
    (Binary(And), "∧"),
    (Binary(Or), "∨"),
    (Binary(Xor), "⊕"),
    (Binary(Implies), "→"),
    (Binary(Iff), "↔"),
];

#[derive(Clone, Debug)]
pub(crate) struct Spelling {
    dialect: Dialect,
    seen: Vec<(Symbol, String)>,
    /// `Fp` rather than `F p`.
    pub(super) glues_letters: bool,
    /// `G (p)` rather than `G(p)`.
    pub(super) spaces_brackets: bool,
    /// `[] p` rather than `[]p`.
    pub(super) spaces_symbols: bool,
}

impl Spelling {
    pub(crate) fn new(dialect: Dialect) -> Spelling {
        let is_host = dialect != Dialect::Ltl && !dialect.language().is_translated;
        Spelling {
            dialect,
            seen: Vec::new(),
            glues_letters: false,
            spaces_brackets: is_host,
            spaces_symbols: is_host,
        }
    }

    pub(super) fn learn(&mut self, text: &str, expr: &Expr) {
        for expr in expr.descendants() {
            let (symbol, span) = match &expr.kind {
                ExprKind::Constant(value) => (Constant(*value), expr.span),
                ExprKind::Binary { operator, .. } if operator.bounds.is_none() => {
                    (Binary(operator.op), operator.span)
                }
                ExprKind::Unary { operator, operand }
                    if operator.bounds.is_none() && operator.span.end <= operand.span.start =>
                {
                    if operator.op != Not {
                        let spelling = text.get(operator.span.range()).unwrap_or_default();
                        self.learn_spacing(
                            spelling,
                            operator.span.end < operand.span.start,
                            operand,
                        );
                    }
                    (Unary(operator.op), operator.span)
                }
                _ => continue,
            };
            let spelling = text.get(span.range()).unwrap_or_default();
            if !spelling.is_empty() && self.seen.iter().all(|(known, _)| *known != symbol) {
                self.seen.push((symbol, spelling.to_owned()));
            }
        }
    }

    fn learn_spacing(&mut self, operator: &str, is_spaced: bool, operand: &Expr) {
        if matches!(operand.kind, ExprKind::Group(_)) {
            self.spaces_brackets = is_spaced;
        } else if operator.starts_with(|c: char| c.is_ascii_alphabetic()) {
            self.glues_letters = !is_spaced && self.dialect == Dialect::Ltl;
        } else {
            self.spaces_symbols = is_spaced;
        }
    }

    pub(crate) fn of(&self, symbol: Symbol) -> &str {
        if let Some((_, spelling)) = self.seen.iter().find(|(known, _)| *known == symbol) {
            return spelling;
        }
        let Operators { optional, usual, .. } = self.dialect.language().operators;
        // In our own format, the temporal operators set the style of the Boolean ones.
        let usual: &[Family] = match self.dialect {
            Dialect::Ltl if self.uses(UNICODE_MODAL) => &[UNICODE_BOOLEAN],
            Dialect::Ltl
                if self.uses(BOXES) && !self.uses(&[(Binary(And), "&"), (Binary(Or), "|")]) =>
            {
                &[DOUBLED]
            }
            _ => usual,
        };
        let families = optional.iter().filter(|family| self.uses(family)).chain(usual);
        let mut spellings = families.chain([&LETTERS]).flat_map(|family| family.iter());
        spellings.find(|(known, _)| *known == symbol).map_or("", |(_, spelling)| spelling)
    }

    fn uses(&self, family: &[(Symbol, &str)]) -> bool {
        self.seen.iter().any(|(symbol, spelling)| family.contains(&(*symbol, spelling.as_str())))
    }
}
