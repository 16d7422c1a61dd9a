//! The formatter. It changes white space only, and keeps the author's line breaks.

use rustc_hash::FxHashSet;

use super::file::{File, Placed};
use super::layout::tokens_in;
use super::statement::Statement;
use super::system::Structure;
use super::token::{Token, TokenKind};
use crate::{Span, UnaryOp, line_ending};

const INDENT: &str = "    ";

/// Formats a file. A broken statement stays as it is, and so does a file in another language.
pub fn format(text: &str) -> String {
    let file = File::parse(text);
    if file.is_foreign() {
        return text.to_owned();
    }
    let formatted = Formatter::new(text).file(&file);
    // Indentation decides where a statement ends, so next to a broken one it may carry meaning.
    if words(text, &file) == words(&formatted, &File::parse(&formatted)) {
        formatted
    } else {
        text.to_owned()
    }
}

/// The tokens of each statement.
fn words<'a>(text: &'a str, file: &File) -> Vec<Vec<(TokenKind, &'a str)>> {
    let word = |token: Token| (token.kind, text[token.span.range()].trim_end());
    file.statements()
        .iter()
        .map(|placed| tokens_in(text, placed.span()).map(word).collect())
        .collect()
}

struct Formatter<'a> {
    text: &'a str,
    newline: &'static str,
    output: String,
    /// The end of the last token written.
    at: usize,
}

impl<'a> Formatter<'a> {
    fn new(text: &'a str) -> Formatter<'a> {
        Formatter { text, newline: line_ending(text.trim_start()), output: String::new(), at: 0 }
    }

    fn file(mut self, file: &File) -> String {
        for placed in file.statements() {
            self.comments_until(placed.offset);
            self.statement(placed);
        }
        self.comments_until(self.text.len());
        if !self.output.is_empty() && !self.output.ends_with(['\n', '\r']) {
            self.output += self.newline;
        }
        if self.text.starts_with('\u{feff}') {
            format!("\u{feff}{}", self.output)
        } else {
            self.output
        }
    }

    fn comments_until(&mut self, end: usize) {
        for comment in tokens_in(self.text, Span::new(self.at, end)) {
            self.write(comment, 0, true);
        }
    }

    fn statement(&mut self, placed: &Placed) {
        let statement = &placed.statement;
        if statement.is_broken() {
            self.separate(placed.offset, 0, " ");
            self.output += &statement.text;
            self.at = placed.span().end;
            return;
        }
        // Brackets opened on one line indent the next lines by one level together.
        let (mut open, mut level, mut previous) = (Vec::new(), 0, None);
        let items = item_starts(statement);
        for token in tokens_in(self.text, placed.span()) {
            if previous.is_some() && self.line_breaks(token.span.start) > 0 {
                let goes_on = token.kind != TokenKind::Comment
                    && items
                        .as_ref()
                        .is_some_and(|items| !items.contains(&(token.span.start - placed.offset)));
                level = match (open.last(), token.kind) {
                    (Some(&opened), TokenKind::Close) => opened,
                    (Some(&opened), _) => opened + 1,
                    (None, TokenKind::OpenBrace | TokenKind::CloseBrace) => 0,
                    (None, TokenKind::Keyword(_)) => 1,
                    (None, _) => 1 + usize::from(goes_on),
                };
            }
            let is_spaced = previous.is_none_or(|previous| self.is_spaced(previous, token))
                && !is_in_doubtful_word(statement, token.span.start - placed.offset);
            self.write(token, level, is_spaced);
            match token.kind {
                TokenKind::Open => open.push(level),
                TokenKind::Close => drop(open.pop()),
                _ => {}
            }
            previous = Some(token);
        }
    }

    fn is_spaced(&self, left: Token, right: Token) -> bool {
        use TokenKind::*;
        match (left.kind, right.kind) {
            (Comment, _) | (_, Comment) => true,
            (Open | Unary(UnaryOp::Not), _) => false,
            (_, Close | Comma | Colon | Semicolon | Postfix { .. }) => false,
            (Name | Unary(_), Open) => false,
            (Unary(_), _) => self.text[left.span.range()].starts_with(char::is_alphabetic),
            _ => true,
        }
    }

    fn write(&mut self, token: Token, level: usize, is_spaced: bool) {
        let gap = &self.text[self.at..token.span.start];
        // Comments after code are often lined up by hand.
        let is_aligned = token.kind == TokenKind::Comment && gap.starts_with([' ', '\t']);
        let space = if is_aligned { gap } else { &" "[..usize::from(is_spaced)] };
        self.separate(token.span.start, level, space);
        self.output += self.text[token.span.range()].trim_end();
        self.at = token.span.end;
    }

    fn separate(&mut self, next: usize, level: usize, space: &str) {
        match self.line_breaks(next) {
            _ if self.output.is_empty() => {}
            0 => self.output += space,
            breaks => self.output += &(self.newline.repeat(breaks.min(2)) + &INDENT.repeat(level)),
        }
    }

    fn line_breaks(&self, next: usize) -> usize {
        let gap = &self.text[self.at..next];
        gap.matches(['\n', '\r']).count() - gap.matches("\r\n").count()
    }
}

/// In a system that is written out, where its transitions begin.
fn item_starts(statement: &Statement) -> Option<FxHashSet<usize>> {
    let Some(Structure::Written(machine)) = &statement.structure else { return None };
    Some(machine.transitions.iter().map(|step| step.source.span.start).collect())
}

/// Splitting `Grant` would settle, the wrong way, a question that the author has yet to answer.
fn is_in_doubtful_word(statement: &Statement, at: usize) -> bool {
    let words = &statement.doubtful_words;
    words.get(words.partition_point(|word| word.end <= at)).is_some_and(|word| word.start < at)
}
