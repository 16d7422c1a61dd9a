//! Formulas to text, in any dialect.
//!
//! The dialects disagree on precedence, so nothing printed relies on it: every binary operand of
//! another operator is bracketed, except in a chain of `&` or of `|`.

pub(crate) mod spelling;

use spelling::{Spelling, Symbol};

use crate::{BinaryOp, Bounds, Dialect, Expr, ExprKind, UnaryOp, native};

/// What is at the top of a piece of text, which decides where it needs brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A name, a call or something in brackets.
    Closed,
    Prefixed,
    /// An expression of the host, such as `x == 1`, which the hosts bind in different ways.
    Expression,
    Binary(BinaryOp),
}

/// The text of a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Printed {
    pub text: String,
    pub shape: Shape,
}

impl Printed {
    /// An atom or a use of a definition, as its author wrote it.
    pub fn operand(text: &str) -> Printed {
        let (mut depth, mut in_quotes, mut is_escaped, mut is_closed) = (0, false, false, true);
        for character in text.chars() {
            match character {
                _ if is_escaped => is_escaped = false,
                '\\' if in_quotes => is_escaped = true,
                '"' => in_quotes = !in_quotes,
                _ if in_quotes => {}
                '(' | '[' => depth += 1,
                ')' | ']' => depth -= 1,
                _ => {
                    is_closed &=
                        depth > 0 || character.is_alphanumeric() || "_.@$#'".contains(character);
                }
            }
        }
        // A Promela character such as `'('` opens nothing, and may have hidden an operator.
        is_closed &= depth == 0 && !in_quotes;
        let shape = if is_closed { Shape::Closed } else { Shape::Expression };
        Printed { text: text.to_owned(), shape }
    }

    #[must_use]
    pub fn bracketed(self) -> Printed {
        Printed { text: format!("({})", self.text), shape: Shape::Closed }
    }
}

/// Prints in one dialect. An operator that the dialect lacks is written out by its definition.
#[derive(Clone, Debug)]
pub struct Printer {
    dialect: Dialect,
    spelling: Spelling,
}

impl Printer {
    pub fn new(dialect: Dialect) -> Printer {
        Printer { dialect, spelling: Spelling::new(dialect) }
    }

    /// Takes on the spellings and spacing of `expr`, whose spans are places in `text`.
    #[must_use]
    pub fn imitating(mut self, text: &str, expr: &Expr) -> Printer {
        self.spelling.learn(text, expr);
        self
    }

    /// Whether the dialect has this operator. SPIN has `W`, but turns it into `[]a || (a U b)`.
    pub fn has_binary(&self, op: BinaryOp) -> bool {
        !self.dialect.language().operators.missing_binary.contains(&op)
    }

    pub fn has_unary(&self, op: UnaryOp) -> bool {
        !self.dialect.language().operators.missing_unary.contains(&op)
    }

    pub fn constant(&self, value: bool) -> Printed {
        Printed::operand(self.spelling.of(Symbol::Constant(value)))
    }

    /// An atom by its name, which the native format may need in quotes.
    pub fn atom(&self, name: &str) -> Printed {
        if self.dialect != Dialect::Ltl || native::is_plain_name(name) {
            return Printed::operand(name);
        }
        Printed::operand(&format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")))
    }

    pub fn binary_symbol(&self, op: BinaryOp) -> &str {
        self.spelling.of(Symbol::Binary(op))
    }

    /// `operand`, in brackets if it needs them under `op`.
    pub fn under_binary(&self, op: BinaryOp, operand: Printed) -> Printed {
        let needs_brackets = match operand.shape {
            Shape::Closed | Shape::Prefixed => false,
            Shape::Expression => true,
            Shape::Binary(inner) => inner != op || !matches!(op, BinaryOp::And | BinaryOp::Or),
        };
        if needs_brackets { operand.bracketed() } else { operand }
    }

    /// `None` for a past operator in Promela.
    pub fn unary(&self, op: UnaryOp, operand: Printed) -> Option<Printed> {
        if self.has_unary(op) {
            return Some(self.prefixed(self.spelling.of(Symbol::Unary(op)), op, operand));
        }
        if op != UnaryOp::WeakYesterday {
            return None;
        }
        let negated = self.unary(UnaryOp::Yesterday, self.unary(UnaryOp::Not, operand)?)?;
        self.unary(UnaryOp::Not, negated)
    }

    fn prefixed(&self, symbol: &str, op: UnaryOp, operand: Printed) -> Printed {
        let text = match operand.shape {
            Shape::Closed | Shape::Prefixed => operand.text,
            Shape::Expression | Shape::Binary(_) => operand.bracketed().text,
        };
        let is_word = symbol.starts_with(|c: char| c.is_ascii_alphabetic());
        let is_spaced = if op == UnaryOp::Not && !is_word {
            self.dialect.language().operators.fuses_negations && text.starts_with('!')
        } else if text.starts_with('(') {
            self.spelling.spaces_brackets
        } else if is_word {
            !(self.spelling.glues_letters && matches!(symbol, "F" | "G" | "X") && can_glue(&text))
        } else {
            self.spelling.spaces_symbols
        };
        let space = if is_spaced { " " } else { "" };
        Printed { text: format!("{symbol}{space}{text}"), shape: Shape::Prefixed }
    }

    /// `None` for a past operator in Promela.
    pub fn binary(&self, op: BinaryOp, left: Printed, right: Printed) -> Option<Printed> {
        use BinaryOp::*;
        if self.has_binary(op) {
            let (left, right) = (self.under_binary(op, left), self.under_binary(op, right));
            let text = format!("{} {} {}", left.text, self.binary_symbol(op), right.text);
            return Some(Printed { text, shape: Shape::Binary(op) });
        }
        match op {
            // a W b = b R (a | b)
            WeakUntil => self.binary(Release, right.clone(), self.binary(Or, left, right)?),
            // a M b = b U (a & b)
            StrongRelease => self.binary(Until, right.clone(), self.binary(And, left, right)?),
            Xor => self.unary(UnaryOp::Not, self.binary(Iff, left, right)?),
            _ => None,
        }
    }

    /// A tree of any dialect as text. `None` if this dialect cannot say it.
    pub fn print(&self, expr: &Expr) -> Option<String> {
        self.expression(expr).map(|printed| printed.text)
    }

    fn expression(&self, expr: &Expr) -> Option<Printed> {
        match &expr.kind {
            ExprKind::Constant(value) => Some(self.constant(*value)),
            ExprKind::Atom(atom) => Some(self.atom(&atom.text)),
            ExprKind::Group(inner) => self.expression(inner),
            ExprKind::Expansion(expansion) => self.expression(&expansion.body),
            ExprKind::Call { name, arguments } => {
                let arguments: Option<Vec<_>> = arguments.iter().map(|x| self.print(x)).collect();
                Some(Printed::operand(&format!("{}({})", name.text, arguments?.join(", "))))
            }
            ExprKind::Unary { operator, operand } => {
                let operand = self.expression(operand)?;
                match operator.bounds {
                    Some(bounds) => self.bounded(operator.op, bounds, operand),
                    None => self.unary(operator.op, operand),
                }
            }
            ExprKind::Binary { operator, left, right } if operator.bounds.is_none() => {
                self.binary(operator.op, self.expression(left)?, self.expression(right)?)
            }
            ExprKind::Binary { .. } => None,
        }
    }

    fn bounded(&self, op: UnaryOp, bounds: Bounds, operand: Printed) -> Option<Printed> {
        let letters = Spelling::new(Dialect::Ltl);
        let symbol =
            (self.dialect.language().operators.bounded)(op, letters.of(Symbol::Unary(op)), bounds)?;
        Some(self.prefixed(&symbol, op, operand))
    }
}

/// Whether a letter operator may touch this text and still be read, by Spot and by people, as
/// meant: not `F1`, `FO a` or `Fail`.
fn can_glue(text: &str) -> bool {
    match text.as_bytes() {
        [b'F' | b'G' | b'X', b'0'..=b'9', ..] => false,
        [b'!' | b'"' | b'F' | b'G' | b'X', ..] => true,
        [b'a'..=b'z', rest @ ..] => text != "o" && rest.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bracket_or_quote_as_a_character_hides_no_operator() {
        assert_eq!(Printed::operand("'(' == c").shape, Shape::Expression);
        assert_eq!(Printed::operand("'\"' == c").shape, Shape::Expression);
        assert_eq!(Printed::operand("f(\"(\", x == 1)").shape, Shape::Closed);
    }
}
