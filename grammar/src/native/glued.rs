//! Spot's syntax reads `Grant` as `G rant`, and Spot itself prints `G ready` as `Gready`. This
//! tells the two apart as well as spelling can, and keeps quiet where it cannot.

use rustc_hash::FxHashSet;

use super::lexer::code_tokens;
use super::token::{Token, TokenKind};
use crate::Span;

/// Signal names that look like a word when `F` or `G` is put before them.
const SIGNALS: [&str; 36] = [
    "abort", "access", "ack", "active", "alarm", "alive", "empty", "enable", "end", "enter", "err",
    "event", "exit", "idle", "init", "input", "inv", "leader", "left", "light", "load", "lock",
    "off", "ok", "open", "out", "read", "receive", "recv", "release", "req", "reset", "resp",
    "result", "right", "run",
];

/// Names in capitals that are far likelier than an operator on the rest of their letters.
const ACRONYMS: [&str; 22] = [
    "FIFO", "FPGA", "FPU", "FSM", "FTP", "GFX", "GND", "GNSS", "GNT", "GO", "GPIO", "GPRS", "GPS",
    "GPU", "GSM", "GUI", "XFER", "XMIT", "XML", "XOFF", "XON", "XTAL",
];

/// A word that is read as one or more operators and a name.
struct Glued<'a> {
    span: Span,
    operators: &'a str,
    name: &'a str,
    word: &'a str,
    /// It follows a letter operator and a space, so its author does not glue operators on.
    follows_spaced_operator: bool,
    /// Spot glues operators on to names in capitals, but did not print this statement.
    is_hand_written: bool,
}

/// The words that were probably meant as names, in source order.
pub(super) fn doubtful_words(text: &str, tokens: &[Token]) -> Vec<Span> {
    let is_letter_operator = |token: &Token| {
        matches!(token.kind, TokenKind::Unary(_))
            && matches!(&text[token.span.range()], "F" | "G" | "X")
    };
    let touches = |left: &Token, right: &Token| left.span.end == right.span.start;
    let is_hand_written = tokens.windows(2).any(|pair| {
        matches!(pair[0].kind, TokenKind::Keyword(_))
            || (is_letter_operator(&pair[0]) && !touches(&pair[0], &pair[1]))
    });
    let (mut words, mut previous) = (Vec::new(), None);
    for run in tokens.chunk_by(|left, right| is_letter_operator(left) && touches(left, right)) {
        if let [first, .., last] = run
            && last.kind == TokenKind::Name
        {
            let span = first.span.cover(last.span);
            let word = &text[span.range()];
            let (operators, name) = word.split_at(run.len() - 1);
            let follows_spaced_operator = previous.is_some_and(is_letter_operator);
            words.push(Glued {
                span,
                operators,
                name,
                word,
                follows_spaced_operator,
                is_hand_written,
            });
        }
        previous = run.last();
    }
    let is_compact = words.iter().any(|word| !word.is_acronym() && !word.looks_like_name());
    // A word is read the same way wherever it stands, so one doubt covers all its uses.
    let doubtful: FxHashSet<&str> =
        words.iter().filter(|word| !is_compact || word.is_acronym()).map(|it| it.word).collect();
    words.iter().filter(|it| doubtful.contains(it.word)).map(|it| it.span).collect()
}

/// The operators at the start of a doubtful word, and the name after them.
pub(super) fn split(word: &str) -> (&str, &str) {
    word.split_at(code_tokens(word).last().map_or(0, |name| name.span.start))
}

impl Glued<'_> {
    /// Whether it is a name even in a formula that glues other operators on.
    fn is_acronym(&self) -> bool {
        let head = self.word.split(|c: char| !c.is_ascii_uppercase()).next().unwrap_or_default();
        let ends_there = !self.word[head.len()..].starts_with(char::is_lowercase);
        (ends_there && ACRONYMS.contains(&head))
            || (self.is_hand_written && self.has_capital_name())
    }

    fn has_capital_name(&self) -> bool {
        let mut letters = self.name.chars();
        // `FReady` is `F Ready`, and `GP0` is `G P0`.
        letters.next().is_some_and(char::is_uppercase)
            && letters.next().is_some_and(|next| next.is_uppercase() || next == '_')
    }

    fn looks_like_name(&self) -> bool {
        if self.operators.len() > 1 {
            return false;
        }
        let rest = self.name.to_lowercase();
        let letters = rest.chars().take_while(|c| c.is_alphabetic() || *c == '_').count();
        if letters < 2 {
            return self.word == "Go";
        }
        if rest.starts_with('_') {
            return true;
        }
        let is_word = match self.operators {
            "X" => rest.starts_with("mit") || rest.starts_with("fer"),
            _ => {
                let vowels = rest.strip_prefix(['l', 'r']).unwrap_or(&rest);
                vowels.starts_with(['a', 'e', 'i', 'o', 'u', 'y'])
            }
        };
        let is_signal = SIGNALS.iter().any(|signal| rest.starts_with(signal));
        (is_word || self.starts_with_abbreviation()) && (self.follows_spaced_operator || !is_signal)
    }

    /// `GTX_lock`, `FCS_ok`: a few capitals, then small letters.
    fn starts_with_abbreviation(&self) -> bool {
        self.name.split_once('_').is_some_and(|(head, tail)| {
            head.len() <= 3
                && head.bytes().all(|letter| letter.is_ascii_uppercase())
                && tail.starts_with(char::is_lowercase)
        })
    }
}
