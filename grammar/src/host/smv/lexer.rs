//! NuSMV's tokens, and what each is inside a formula.

use logos::Logos;

use crate::host::syntax::{Level, Terminal};
use crate::host::token::{
    self, Lexed, Lexeme, Token, block_comment, line_comment, string, text_at,
};
use crate::{BinaryOp, UnaryOp};

// C's comments and continued lines are for models that go through the C preprocessor.
#[derive(Logos)]
#[logos(skip r"[ \t\x0b\x0c]+")]
#[logos(skip r"\\[ \t]*(\r\n|\r|\n)")]
enum Rules {
    #[regex(r"[A-Za-z_][A-Za-z0-9_$#-]*", |_| Lexeme::Word)]
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?", |_| Lexeme::Number)]
    #[regex(r"0[us]?[bBoOdDhH][0-9]*_[0-9a-fA-F_]+|0[xX][0-9a-fA-F]+", |_| Lexeme::Number)]
    #[regex(r"[fF]'[0-9]+/[0-9]+", |_| Lexeme::Number)]
    #[token("\"", string)]
    #[regex(r"\r\n|\r|\n", |_| Lexeme::LineEnd)]
    #[regex("--|//", line_comment)]
    #[token("/--", |lexer| block_comment(lexer, "--/"))]
    #[token("/*", |lexer| block_comment(lexer, "*/"))]
    #[regex(r"[-+*/%&|^~!<>=?:;,.@#(){}\[\]\\']", |_| Lexeme::Symbol)]
    #[regex(r"\[\]|<>|<->|->|&&|\|\||/\\|\\/|==|!=|<=|>=|<<|>>|::|:=|\.\.|##|=>|<=>", |_| Lexeme::Symbol)]
    Any(Lexeme),
}

pub(super) fn tokenize(text: &str) -> Lexed<'_> {
    token::tokenize(text, |Rules::Any(lexeme)| lexeme)
}

pub(super) fn is_branching(word: &str) -> bool {
    matches!(
        word,
        "A" | "E" | "AG" | "AF" | "AX" | "EG" | "EF" | "EX" | "ABG" | "ABF" | "EBG" | "EBF"
    )
}

pub(super) fn terminals(tokens: &[Token]) -> Vec<Terminal> {
    let mut terminals: Vec<Terminal> = Vec::with_capacity(tokens.len());
    let mut in_bounds = false;
    for (index, token) in tokens.iter().enumerate() {
        let previous = terminals.last().copied();
        let closes_bounds = in_bounds && previous == Some(Terminal::Mark(']'));
        let after_operand = previous.is_some_and(Terminal::ends_operand) && !closes_bounds;
        in_bounds = in_bounds && !closes_bounds
            || token.text == "[" && previous.is_some_and(Terminal::is_temporal);
        terminals.push(terminal(token, after_operand, text_at(tokens, index + 1)));
    }
    loosen_negations(tokens, &mut terminals);
    terminals
}

/// A `!` before a temporal operator is as loose as that operator.
pub(super) fn loosen_negations(tokens: &[Token], terminals: &mut [Terminal]) {
    for index in (1..terminals.len()).rev() {
        if tokens[index - 1].text == "!"
            && matches!(terminals[index], Terminal::Prefix(Level::Temporal, _))
        {
            terminals[index - 1] = Terminal::Prefix(Level::Temporal, Some(UnaryOp::Not));
        }
    }
}

fn terminal(token: &Token, after_operand: bool, next: &str) -> Terminal {
    use Terminal::{Infix, Prefix};
    match token.text {
        "!" => Prefix(Level::Sign, Some(UnaryOp::Not)),
        "-" if !after_operand => Prefix(Level::Sign, None),
        "+" if !after_operand && next.starts_with(|it: char| it.is_ascii_digit()) => {
            Prefix(Level::Sign, None)
        }
        // nuXmv's types, as in `unsigned word[4](x)` and `CONSTARRAY(array 0..3 of word[8], x)`.
        "signed" | "unsigned" if next == "word" => Prefix(Level::Sign, None),
        "array" => Prefix(Level::Sign, None),
        "::" => Infix(Level::Concatenation, None),
        "*" | "/" | "mod" => Infix(Level::Product, None),
        "+" | "-" => Infix(Level::Sum, None),
        "<<" | ">>" | ".." | "union" => Infix(Level::Shift, None),
        "in" | "of" => Infix(Level::Union, None),
        "=" | "!=" | "<" | "<=" | ">" | ">=" => Infix(Level::Equality, None),
        "X" => Prefix(Level::Temporal, Some(UnaryOp::Next)),
        "G" => Prefix(Level::Temporal, Some(UnaryOp::Always)),
        "F" => Prefix(Level::Temporal, Some(UnaryOp::Eventually)),
        "Y" => Prefix(Level::Temporal, Some(UnaryOp::Yesterday)),
        "Z" => Prefix(Level::Temporal, Some(UnaryOp::WeakYesterday)),
        "H" => Prefix(Level::Temporal, Some(UnaryOp::Historically)),
        "O" => Prefix(Level::Temporal, Some(UnaryOp::Once)),
        "U" => Infix(Level::Until, Some(BinaryOp::Until)),
        "V" => Infix(Level::Until, Some(BinaryOp::Release)),
        "S" => Infix(Level::Until, Some(BinaryOp::Since)),
        "T" => Infix(Level::Until, Some(BinaryOp::Trigger)),
        "&" => Infix(Level::And, Some(BinaryOp::And)),
        "|" => Infix(Level::Or, Some(BinaryOp::Or)),
        "xor" => Infix(Level::Or, Some(BinaryOp::Xor)),
        "xnor" => Infix(Level::Or, Some(BinaryOp::Iff)),
        "<->" => Infix(Level::Equivalence, Some(BinaryOp::Iff)),
        "->" => Infix(Level::Implication, Some(BinaryOp::Implies)),
        "case" => Terminal::Case,
        "esac" => Terminal::Esac,
        "TRUE" | "FALSE" => Terminal::Literal,
        word if is_branching(word) => Terminal::Rejected,
        _ if token.lexeme == Lexeme::Quoted => Terminal::Name,
        _ => Terminal::plain(token),
    }
}
