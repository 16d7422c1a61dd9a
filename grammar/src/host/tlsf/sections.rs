//! The sections of a TLSF file, each cut into its entries.

use crate::host::Role;
use crate::host::remarks::{error, note, replace, suggest};
use crate::host::token::{Token, span_of, text_at};
use crate::{Edit, Remark, Span, nearest};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Parameters,
    Definitions,
    Inputs,
    Outputs,
    Clauses(Part),
}

/// A section of formulas.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Initially,
    Preset,
    Require,
    Assert,
    Assume,
    Guarantee,
}

impl Part {
    pub(super) fn role(self) -> Role {
        match self {
            Part::Initially | Part::Assume => Role::Assumption,
            Part::Preset | Part::Guarantee => Role::Property,
            Part::Require => Role::AssumedInvariant,
            Part::Assert => Role::Invariant,
        }
    }
}

#[derive(Default)]
pub(super) struct Sections<'t> {
    /// Never empty, and without their `;`.
    pub(super) entries: Vec<(Section, &'t [Token<'t>])>,
    pub(super) main: Option<Span>,
    pub(super) strict: bool,
    /// The word `Finite`.
    pub(super) finite: Option<Span>,
    /// Some text in `MAIN` was not understood, so the clauses may not be all.
    pub(super) incomplete: bool,
}

const SECTIONS: [(&str, Section); 14] = [
    ("PARAMETERS", Section::Parameters),
    ("DEFINITIONS", Section::Definitions),
    ("INPUTS", Section::Inputs),
    ("OUTPUTS", Section::Outputs),
    ("INITIALLY", Section::Clauses(Part::Initially)),
    ("PRESET", Section::Clauses(Part::Preset)),
    ("REQUIRE", Section::Clauses(Part::Require)),
    ("REQUIREMENTS", Section::Clauses(Part::Require)),
    ("ASSERT", Section::Clauses(Part::Assert)),
    ("INVARIANTS", Section::Clauses(Part::Assert)),
    ("ASSUME", Section::Clauses(Part::Assume)),
    ("ASSUMPTIONS", Section::Clauses(Part::Assume)),
    ("GUARANTEE", Section::Clauses(Part::Guarantee)),
    ("GUARANTEES", Section::Clauses(Part::Guarantee)),
];
const BLOCKS: [&str; 3] = ["INFO", "GLOBAL", "MAIN"];
const FIELDS: [&str; 5] = ["TITLE", "DESCRIPTION", "SEMANTICS", "TARGET", "TAGS"];
const SEMANTICS: [&str; 4] = ["Mealy", "Moore", "Strict", "Finite"];

/// Where a token outside the sections stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    BeforeMain,
    Info,
    Global,
    Main,
    /// syfco reads no further than the end of `MAIN`.
    AfterMain,
}

fn section(word: &str) -> Option<Section> {
    SECTIONS.iter().find(|(name, _)| *name == word).map(|&(_, section)| section)
}

fn starts_section(tokens: &[Token]) -> bool {
    let word = text_at(tokens, 0);
    text_at(tokens, 1) == "{" && (section(word).is_some() || BLOCKS.contains(&word))
}

/// Adds "did you mean" to a remark on a word that is close to one of `known`.
fn with_guess<'a>(remark: Remark, word: &Token, known: impl Iterator<Item = &'a str>) -> Remark {
    let Some(meant) = nearest(word.text, known) else { return remark };
    let message = format!("{}: did you mean `{meant}`?", remark.message);
    suggest(Remark { message, ..remark }, format!("Write `{meant}`"), replace(word, meant))
}

/// What follows the block whose `{` comes first. A section inside it is still read.
fn after_block<'t>(tokens: &'t [Token<'t>]) -> &'t [Token<'t>] {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        match token.text {
            _ if starts_section(&tokens[at..]) => return &tokens[at..],
            "{" => depth += 1,
            "}" if depth == 1 => return &tokens[at + 1..],
            "}" => depth -= 1,
            _ => {}
        }
    }
    &[]
}

impl<'t> Sections<'t> {
    pub(super) fn scan(mut tokens: &'t [Token<'t>], remarks: &mut Vec<Remark>) -> Sections<'t> {
        let (mut sections, mut place) = (Sections::default(), Place::BeforeMain);
        let (first, mut is_skipping) = (tokens.first(), false);
        while let Some((token, rest)) = tokens.split_first() {
            let opens = text_at(rest, 0) == "{";
            let was_skipping = std::mem::take(&mut is_skipping);
            tokens = rest;
            match (token.text, section(token.text), place) {
                (_, Some(section), _) if opens => {
                    let is_global = matches!(section, Section::Parameters | Section::Definitions);
                    if !is_global && place != Place::Main && sections.main.is_some() {
                        let words = "syfco ignores this section, since `MAIN` is closed above it";
                        remarks.push(sections.gap(token, words));
                    }
                    tokens = sections.entries(section, rest, remarks);
                }
                ("MAIN", ..) if opens => {
                    if sections.main.replace(token.span).is_some() {
                        remarks.push(sections.gap(token, "syfco reads only the first `MAIN`"));
                    }
                    (place, tokens) = (Place::Main, &rest[1..]);
                }
                ("INFO", ..) if opens => (place, tokens) = (Place::Info, &rest[1..]),
                ("GLOBAL", ..) if opens => (place, tokens) = (Place::Global, &rest[1..]),
                ("SEMANTICS", ..) => tokens = sections.semantics(rest, remarks),
                ("}", ..) if sections.main.is_some() => place = Place::AfterMain,
                ("}", ..) => place = Place::BeforeMain,
                (.., Place::Info) if text_at(rest, 0) == ":" && !FIELDS.contains(&token.text) => {
                    let remark = note(token.span, "this is no entry of `INFO`, so it is skipped");
                    remarks.push(with_guess(remark, token, FIELDS.into_iter()));
                }
                (.., Place::Info) => {}
                _ if opens && token.is_word() => {
                    let words = "this is no section of TLSF";
                    let remark = match place {
                        Place::Main => sections.gap(token, words),
                        _ => note(token.span, format!("{words}, so it is skipped")),
                    };
                    let known = SECTIONS.iter().map(|(name, _)| *name).chain(BLOCKS);
                    remarks.push(with_guess(remark, token, known));
                    tokens = after_block(rest);
                }
                _ if was_skipping => is_skipping = true,
                _ => {
                    is_skipping = true;
                    let words = "this is in no section of TLSF";
                    remarks.push(match place {
                        Place::Main => sections.gap(token, words),
                        _ => note(token.span, format!("{words}, so it is skipped")),
                    });
                }
            }
        }
        if let Some(first) = first.filter(|_| sections.main.is_none()) {
            remarks.push(sections.gap(first, "this file has no `MAIN`"));
        }
        sections
    }

    /// The note on something that leaves it open what the clauses are.
    fn gap(&mut self, token: &Token, reason: &str) -> Remark {
        self.incomplete = true;
        note(token.span, format!("{reason}, so the specification as a whole is not analysed"))
    }

    /// Reads `: Mealy,Strict`, and gives what follows.
    fn semantics(
        &mut self,
        mut tokens: &'t [Token<'t>],
        remarks: &mut Vec<Remark>,
    ) -> &'t [Token<'t>] {
        while let [mark, word, rest @ ..] = tokens
            && matches!(mark.text, ":" | ",")
            && word.is_word()
        {
            match word.text {
                "Strict" => self.strict = true,
                "Finite" => self.finite = Some(word.span),
                "Mealy" | "Moore" => {}
                _ => {
                    let remark = self.gap(word, "this is no semantics of TLSF");
                    remarks.push(with_guess(remark, word, SEMANTICS.into_iter()));
                }
            }
            tokens = rest;
        }
        tokens
    }

    /// Reads from a section's `{`, and gives what follows the section.
    fn entries(
        &mut self,
        section: Section,
        tokens: &'t [Token<'t>],
        remarks: &mut Vec<Remark>,
    ) -> &'t [Token<'t>] {
        let (mut start, mut sets) = (1, 0_usize);
        for at in 1..=tokens.len() {
            let cut_off = at == tokens.len() || starts_section(&tokens[at..]);
            let text = text_at(tokens, at);
            match text {
                _ if cut_off => remarks.push(error(tokens[0].span, "this `{` is never closed")),
                "{" => sets += 1,
                "}" if sets > 0 => {
                    sets -= 1;
                    continue;
                }
                ";" if tokens[at - 1].text == ";" && tokens[at - 1].touches(&tokens[at]) => {
                    let span = span_of(&tokens[at..=at]);
                    let edits = Some(vec![Edit { span, text: String::new() }]);
                    remarks.push(suggest(
                        error(span, "syfco does not accept `;;`"),
                        "Remove the `;`",
                        edits,
                    ));
                }
                _ => {}
            }
            if cut_off || matches!(text, ";" | "}") {
                if start < at {
                    self.entries.push((section, &tokens[start..at]));
                }
                (start, sets) = (at + 1, 0);
            }
            if cut_off || text == "}" {
                return &tokens[at + usize::from(!cut_off)..];
            }
        }
        &[]
    }
}
