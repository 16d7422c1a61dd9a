//! The tokens of SystemVerilog. A directive or a macro's name is a word that starts with a backtick.

use logos::{Lexer, Logos};

use crate::host::token::{self, Lexed, Lexeme, Token, block_comment, string};

#[derive(Logos)]
#[logos(skip r"[ \t\x0b\x0c]+|\\[ \t]*(\r\n|\r|\n)")]
enum Rule {
    #[regex(r"\r\n|\r|\n", |_| Lexeme::LineEnd)]
    #[token("//", line_comment)]
    #[token("/*", |lexer| block_comment(lexer, "*/"))]
    #[token("\"", string)]
    #[token("`\"", stringified)]
    #[regex(r"[`$]?[A-Za-z_][A-Za-z0-9_$]*|\\[!-~]+", |_| Lexeme::Word)]
    #[regex(r"[0-9][0-9_]*(\.[0-9_]+)?([a-z]?s|step)?", |_| Lexeme::Number)]
    #[regex(r"([0-9][0-9_]*)?'[sS]?[bodhBODH] ?[0-9a-fA-FxXzZ?_]+|'[01xXzZ]", |_| Lexeme::Number)]
    #[regex(r"\|->|\|=>|#-#|#=#|##|<->|->|&&|\|\||[=!]==?|[=!]=\?|<=|>=|<<<?|>>>?", |_| Lexeme::Symbol)]
    #[regex(r"``|::|\*\*|~[&|^]|\^~|[-+]:|[!#-/:-@\[\]^{-~]", |_| Lexeme::Symbol)]
    Token(Lexeme),
}

/// In a macro, a `\` at the end of a comment still continues the line.
fn line_comment(lexer: &mut Lexer<Rule>) -> Lexeme {
    token::line_comment(lexer);
    if lexer.slice().ends_with('\\') {
        let rest = lexer.remainder();
        lexer.bump(if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) });
    }
    Lexeme::Comment
}

/// A string in a macro, which may have parameters in it. No assertion depends on what it says.
fn stringified(lexer: &mut Lexer<Rule>) -> Lexeme {
    let (rest, mut at) = (lexer.remainder().as_bytes(), 0);
    loop {
        at += match rest[at..] {
            [b'`', b'\\', b'`', b'"', ..] => 4,
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', b'\r' | b'\n', ..] => 2,
            [b'`', b'"', ..] => break lexer.bump(at + 2),
            [] | [b'\r' | b'\n', ..] => break,
            _ => 1,
        };
    }
    Lexeme::Quoted
}

pub(super) fn tokenize(text: &str) -> Lexed<'_> {
    token::tokenize(text, |Rule::Token(lexeme)| lexeme)
}

/// By how much a token changes the depth of brackets.
pub(super) fn nesting(token: &Token) -> isize {
    match token.text {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// The index of the bracket that closes the one at `open`.
pub(super) fn closer(tokens: &[Token], open: usize) -> Option<usize> {
    let mut depth = 0;
    let closes = |token: &Token| {
        depth += nesting(token);
        depth <= 0
    };
    Some(open + tokens.get(open..)?.iter().position(closes)?)
}

/// The indices of the tokens that are in no brackets. A bracket counts as inside.
pub(super) fn outermost<'t>(tokens: &'t [Token]) -> impl Iterator<Item = usize> + 't {
    let mut depth = 0;
    (0..tokens.len()).filter(move |&index| {
        let before = depth;
        depth += nesting(&tokens[index]);
        before == 0 && depth == 0
    })
}

/// The parts between the separators that are in no brackets.
pub(super) fn split<'t, 'a>(tokens: &'t [Token<'a>], separator: &str) -> Vec<&'t [Token<'a>]> {
    let ends = outermost(tokens).filter(|&it| tokens[it].text == separator).chain([tokens.len()]);
    let mut start = 0;
    ends.map(|end| &tokens[std::mem::replace(&mut start, end + 1)..end]).collect()
}

/// The tokens inside any round brackets that hold them all.
pub(super) fn unbracketed<'t, 'a>(mut tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    while tokens.len() > 1 && tokens[0].text == "(" && closer(tokens, 0) == Some(tokens.len() - 1) {
        tokens = &tokens[1..tokens.len() - 1];
    }
    tokens
}

pub(super) fn ends_operand(token: &Token) -> bool {
    token.lexeme != Lexeme::Symbol && !matches!(token.text, "inside" | "dist") || nesting(token) < 0
}

/// Whether the token at `index` is an operator with two operands.
pub(super) fn is_binary(tokens: &[Token], index: usize) -> bool {
    let token = &tokens[index];
    let is_operator = !ends_operand(token)
        && nesting(token) == 0
        && !matches!(token.text, "." | "::" | "'" | "," | "$");
    is_operator && index > 0 && (ends_operand(&tokens[index - 1]) || tokens[index - 1].text == "$")
}

/// The tokens in one layout, so that two spellings of a condition are one.
pub(super) fn spelt(tokens: &[Token]) -> String {
    let (mut text, mut indices) = (String::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        indices += isize::from(token.text == "[") - isize::from(token.text == "]");
        let is_spaced = indices == 0 && is_binary(tokens, index);
        let fuses = index > 0 && !text.ends_with(' ') && {
            let (before, is_plain) = (&tokens[index - 1], |it: &Token| it.lexeme == Lexeme::Symbol);
            !is_plain(before) && !is_plain(token)
                || before.text.starts_with('\\')
                || before.text == token.text && "+-&|".contains(token.text)
        };
        text.extend((is_spaced || fuses).then_some(' '));
        text += token.text;
        text.extend((is_spaced || token.text == ",").then_some(' '));
    }
    text
}
