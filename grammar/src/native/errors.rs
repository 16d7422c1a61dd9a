//! Says what was expected, in the user's words, and what they probably meant.

use lalrpop_util::ParseError;

use super::node::{MAX_NESTING, TooDeep};
use super::token::{Keyword, LexError, Token, TokenKind};
use crate::{Edit, Remark, RemarkKind, Span, Suggestion};

pub(super) fn error(span: Span, message: String) -> Remark {
    Remark { kind: RemarkKind::SyntaxError, span, message, suggestion: None }
}

pub(super) fn suggesting(remark: Remark, title: impl Into<String>, edits: Vec<Edit>) -> Remark {
    Remark { suggestion: Some(Suggestion { title: title.into(), edits }), ..remark }
}

pub(super) fn insert(offset: usize, text: impl Into<String>) -> Edit {
    Edit { span: Span::new(offset, offset), text: text.into() }
}

pub(super) fn describe(
    text: &str,
    tokens: &[Token],
    failure: ParseError<usize, Token, TooDeep>,
) -> Remark {
    let (found, expected) = match failure {
        ParseError::User { error: TooDeep(span) } => {
            let message = format!("this formula nests more than {MAX_NESTING} levels deep");
            return error(Span::new(span.start, text.ceil_char_boundary(span.start + 1)), message);
        }
        ParseError::UnrecognizedToken { token: (_, token, _), expected } => (Some(token), expected),
        ParseError::ExtraToken { token: (_, token, _) } => (Some(token), Vec::new()),
        ParseError::UnrecognizedEof { expected, .. } => (None, expected),
        ParseError::InvalidToken { .. } => (None, Vec::new()),
    };
    let expects = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    let wanted = if expects("constant") {
        "a formula"
    } else if expects("&") || expected.iter().all(|name| name == "\";\"") {
        match (expects(","), expects(")")) {
            _ if expects("}") => "an operator, the next transition or `}`",
            (true, _) => "an operator, `,` or `)`",
            (false, true) => "an operator or `)`",
            (false, false) => "an operator",
        }
    } else {
        [
            ("}", "`events`, `start`, a transition or `}`"),
            ("{", "`{` or `from`"),
            ("state", "a state"),
            ("->", "`->`"),
            (":", "`:`"),
            ("=", "`=`"),
            (")", "`,` or `)`"),
            (",", "`,`"),
            ("of", "`of`"),
            ("keeps", "`keeps`"),
            ("name", "a name"),
            ("quoted", "a path in quotes"),
        ]
        .into_iter()
        .find_map(|(terminal, words)| expects(terminal).then_some(words))
        .unwrap_or("a name")
    };
    let index = found.map_or(tokens.len(), |found| tokens.partition_point(|t| t.span < found.span));
    let before = &tokens[..index];
    let in_system =
        before.first().is_some_and(|first| first.kind == TokenKind::Keyword(Keyword::System));
    match found {
        // What is missing belongs to the end of the transition before, not to this one.
        Some(Token { kind: TokenKind::State | TokenKind::CloseBrace, .. })
            if in_system && !expects("}") =>
        {
            unfinished(text, before, wanted)
        }
        None if expects("}") => {
            let brace = tokens.iter().find(|token| token.kind == TokenKind::OpenBrace);
            error(
                brace.map_or(Span::default(), |brace| brace.span),
                "expected `}`: this brace is never closed".into(),
            )
        }
        Some(Token { kind: TokenKind::Semicolon, .. }) if index + 1 == tokens.len() => {
            unfinished(text, before, wanted)
        }
        Some(found) => unexpected(text, before, found, wanted),
        None => unfinished(text, before, wanted),
    }
}

fn unfinished(text: &str, tokens: &[Token], wanted: &str) -> Remark {
    let Some(last) = tokens.last() else {
        return error(Span::default(), format!("expected {wanted}"));
    };
    if let Some(remark) = empty_brackets(text, tokens) {
        return remark;
    }
    let mut open = Vec::new();
    for token in tokens {
        match token.kind {
            TokenKind::Open => open.push(token.span),
            TokenKind::Close => drop(open.pop()),
            _ => {}
        }
    }
    match open.last() {
        Some(&span) if last.kind.ends_operand() => {
            error(span, "expected `)`: this bracket is never closed".into())
        }
        _ => error(last.span, format!("expected {wanted} after `{}`", shown(text, last.span))),
    }
}

/// `()` is a spelling of `X`, but with nothing after it, it is brackets that are yet to be filled.
fn empty_brackets(text: &str, before: &[Token]) -> Option<Remark> {
    let last = before.last().filter(|token| &text[token.span.range()] == "()")?;
    Some(error(last.span, "expected a formula between these brackets".into()))
}

fn unexpected(text: &str, before: &[Token], found: Token, wanted: &str) -> Remark {
    let spelling = shown(text, found.span);
    let plain = format!("expected {wanted}, found `{spelling}`");
    let previous = before.last().map(|token| token.kind);
    let is_operand_missing = wanted == "a formula" && !matches!(found.kind, TokenKind::Error(_));
    if let Some(remark) = empty_brackets(text, before).filter(|_| is_operand_missing) {
        return remark;
    }
    let first = before.first().map(|token| &text[token.span.range()]);
    let message = match found.kind {
        TokenKind::Error(LexError::UnclosedComment) => {
            let opening = Span::new(found.span.start, found.span.start + 2);
            return error(opening, "expected `*/`: this comment is never closed".into());
        }
        TokenKind::Error(LexError::UnclosedQuote) => {
            "expected `\"`: this quote is not closed on its line".into()
        }
        TokenKind::Error(LexError::Bounds) if spelling.starts_with(['X', 'Y', 'Z']) => {
            format!("expected a number of steps, as in `{}[3]`", &spelling[..1])
        }
        TokenKind::Error(LexError::Bounds) => {
            format!("expected a range of steps, as in `{0}[1:3]` or `{0}[2:]`", &spelling[..1])
        }
        _ if previous == Some(TokenKind::Semicolon) => {
            format!("found `{spelling}` after `;`: each statement needs a line of its own")
        }
        _ if first == Some("LTLSPEC") => {
            format!("{plain}: `LTLSPEC` is NuSMV, which is read from files that end in `.smv`")
        }
        _ if first == Some("ltl") && before.len() == 1 && text.contains('{') => {
            format!(
                "{plain}: an `ltl` block is Promela, which is read from files that end in `.pml`"
            )
        }
        _ if spelling == "()" && previous == Some(TokenKind::Name) => {
            format!("{plain}: a name without arguments needs no brackets")
        }
        _ if spelling == "[" && matches!(previous, Some(TokenKind::Binary(_))) => {
            format!("{plain}: only prefix operators such as `F` and `O` take bounds")
        }
        TokenKind::Equals if before.len() == 1 => {
            format!("{plain}: a definition starts with `let`")
        }
        TokenKind::Error(LexError::Number) => format!("{plain}: the only numbers are 0 and 1"),
        TokenKind::Error(LexError::Character) => stray(&text[found.span.range()], &plain, wanted),
        TokenKind::OpenBrace | TokenKind::CloseBrace if wanted == "a formula" => {
            format!("{plain}: PSL's regular expressions are not supported")
        }
        TokenKind::Close if wanted == "an operator" => format!("{plain}, which closes no bracket"),
        TokenKind::Binary(_) if before.is_empty() => {
            format!("{plain}: indent this line if it continues the statement above")
        }
        TokenKind::Colon if before.len() == 1 => {
            format!("{plain}: a named property starts with `property`")
        }
        _ => plain,
    };
    error(found.span, message)
}

fn stray(spelling: &str, plain: &str, wanted: &str) -> String {
    let character = spelling.chars().next().unwrap_or_default();
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
            format!("{plain}, a typographic quote: write `\"`")
        }
        '‐'..='―' | '−' => format!("{plain}, a typographic dash: an arrow is written `->`"),
        '[' | ']' | '-' | '\'' | '@' if wanted.starts_with("an operator") => {
            format!("{plain}: a name with this character goes in quotes")
        }
        _ if character.is_control() => format!("expected {wanted}, found the character {code}"),
        _ if character.is_ascii() => plain.into(),
        _ => format!("{plain} ({code})"),
    }
}

pub(super) fn shown(text: &str, span: Span) -> String {
    let spelling = &text[span.range()];
    match spelling.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &spelling[..end]),
        None => spelling.to_owned(),
    }
}
