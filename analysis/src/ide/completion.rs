//! Offers the file's own names, and the specification patterns in the file's dialect.

use std::collections::BTreeSet;

use ltl_grammar::host::DeclarationKind;
use ltl_grammar::native::{self, Placed, StatementKind};
use ltl_grammar::{Expr, ExprKind, Printer, Span};
use ltl_logic::Class;

use super::cursor::{self, KEYWORDS, Place};
use super::names::{self, Meaning};
use super::patterns::{PATTERNS, Pattern, Scope};
use super::symbols::summary;
use crate::base::wording::class_summary;
use crate::document::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Parameter,
    Definition,
    Atom,
    System,
    State,
    Keyword,
    Pattern,
}

#[non_exhaustive]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub text: String,
    /// `text` with `${1:placeholders}`, if it has places to fill in.
    pub snippet: Option<String>,
    /// What typing is matched against, if not the label.
    pub filter: Option<String>,
    pub detail: Option<String>,
    pub documentation: Option<String>,
    pub class: Option<Class>,
}

impl Completion {
    fn word(text: &str, kind: CompletionKind) -> Completion {
        let (label, text) = (text.to_owned(), text.to_owned());
        let (snippet, filter, detail, documentation, class) = Default::default();
        Completion { label, kind, text, snippet, filter, detail, documentation, class }
    }
}

/// Typed where an operand belongs, it asks for a pattern. No dialect lets an operand begin with it.
pub const PATTERN_SIGN: char = '?';

/// The text to replace and what to replace it by, likeliest first. `None` outside a formula.
///
/// Only what continues that text is offered. Any word may be an atom, even `response`, so a word
/// never leads to a pattern: those come after [`PATTERN_SIGN`], and where nothing is typed yet.
pub fn completions(document: &Document, offset: usize) -> Option<(Span, Vec<Completion>)> {
    let word = cursor::word_start(document, offset);
    let sign = document.text()[..word].strip_suffix(PATTERN_SIGN).map(str::len);
    let start = sign.filter(|&sign| cursor::expects_operand(document, sign)).unwrap_or(word);
    let place = cursor::place(document, start)?;
    let typed = &document.text()[start..offset];

    let mut completions = Vec::new();
    if start == word {
        completions.extend(words(document, offset, place));
    }
    if start < word || (typed.is_empty() && sign.is_none()) {
        completions.extend(patterns(document, offset, place, &document.text()[start..word]));
    }
    completions.retain(|x| x.filter.as_ref().unwrap_or(&x.label).starts_with(typed));
    // An exact match comes first, so that an editor that accepts the first item changes nothing.
    completions.sort_by_key(|x| x.label != typed);
    Some((Span::new(start, offset), completions))
}

fn words(document: &Document, offset: usize, place: Place) -> Vec<Completion> {
    let mut completions = match place {
        Place::Link(word) => vec![Completion::word(word, CompletionKind::Keyword)],
        Place::System => systems(document, offset),
        Place::State | Place::Item => states(document, offset),
        _ if document.native().is_some() => native_names(document, offset, place),
        _ => host_names(document, offset),
    };
    match place {
        Place::StatementStart => completions.extend(KEYWORDS.map(keyword)),
        Place::Item => completions.extend([("events", "$0"), ("start", "$0")].map(keyword)),
        _ => {}
    }
    completions
}

/// `sign` is what was typed to ask for them, if anything.
fn patterns(document: &Document, offset: usize, place: Place, sign: &str) -> Vec<Completion> {
    if !matches!(place, Place::StatementStart | Place::FormulaStart | Place::InsideFormula) {
        return Vec::new();
    }
    let printer = printer(document, offset);
    let all = PATTERNS.iter().flat_map(|x| Scope::ALL.map(|scope| (x, scope)));
    let written = all.filter_map(|(x, scope)| pattern(x, scope, &printer, place));
    written.map(|x| Completion { filter: Some(format!("{sign}{}", x.label)), ..x }).collect()
}

fn native_names(document: &Document, offset: usize, place: Place) -> Vec<Completion> {
    let current =
        names::statement_before(document, offset).filter(|_| place != Place::StatementStart);
    let own = current.map(|placed| names::mentions(document, placed)).unwrap_or_default();
    let parameters =
        own.iter().filter(|x| x.declares && matches!(x.meaning, Meaning::Parameter(_)));
    let mut completions: Vec<_> =
        parameters.map(|x| Completion::word(x.name, CompletionKind::Parameter)).collect();

    let mut atoms = BTreeSet::new();
    for placed in names::statements(document) {
        if placed.statement.kind == StatementKind::Let && Some(placed) != current {
            completions.extend(definition(placed));
        }
        // The word that is being typed is no reason to offer that word.
        let mentions = names::mentions(document, placed).into_iter();
        let others = mentions.filter(|x| x.meaning == Meaning::Atom && !x.span.touches(offset));
        atoms.extend(others.map(|atom| &document.text()[atom.span.range()]));
    }
    completions.extend(atoms.into_iter().map(|atom| Completion {
        filter: atom.strip_prefix('"').map(str::to_owned),
        // Neovim cuts plain text short at its first space.
        snippet: atom.contains(' ').then(|| atom.replace('\\', "\\\\").replace('$', "\\$")),
        ..Completion::word(atom, CompletionKind::Atom)
    }));
    completions
}

fn definition(placed: &Placed) -> Option<Completion> {
    let statement = &placed.statement;
    let name = &statement.name.as_ref()?.text;
    let mut completion = Completion::word(name, CompletionKind::Definition);
    completion.detail = Some(summary(&statement.text));
    if !statement.parameters.is_empty() {
        let holes =
            statement.parameters.iter().zip(1..).map(|(x, n)| format!("${{{n}:{}}}", x.text));
        completion.snippet = Some(format!("{name}({})", holes.collect::<Vec<_>>().join(", ")));
    }
    Some(completion)
}

fn host_names(document: &Document, offset: usize) -> Vec<Completion> {
    // A broken formula has no scope, but the declaration or property before it has the same.
    let declared = names::declarations(document).iter().filter(|x| !x.scope.is_empty());
    let declared = declared.filter_map(|x| Some((x.name_span?.start, x.scope.as_str())));
    let properties = document.properties().map(|x| (x.span().start, names::scope(x)));
    let nearest = declared.chain(properties).filter(|&(start, _)| start <= offset).max();
    let scope = nearest.map_or("", |(_, scope)| scope);

    let mut seen = BTreeSet::new();
    let visible =
        names::declarations(document).iter().filter(|x| x.scope.is_empty() || x.scope == scope);
    let completion = |declared: &ltl_grammar::host::Declaration| {
        let kind = match declared.kind {
            DeclarationKind::Definition => CompletionKind::Definition,
            DeclarationKind::Parameter => CompletionKind::Parameter,
            _ => CompletionKind::Atom,
        };
        let detail = declared.span.map(|span| summary(&document.text()[span.range()]));
        Completion { detail, ..Completion::word(&declared.name, kind) }
    };
    visible.filter(|declared| seen.insert(&declared.name)).map(completion).collect()
}

fn systems(document: &Document, offset: usize) -> Vec<Completion> {
    let current = names::statement_before(document, offset);
    let others = names::statements(document).iter().filter(|&placed| Some(placed) != current);
    let systems = others.filter(|placed| placed.statement.kind.declares_system());
    let names = systems.filter_map(|placed| placed.statement.name.as_ref());
    names.map(|name| Completion::word(&name.text, CompletionKind::System)).collect()
}

fn states(document: &Document, offset: usize) -> Vec<Completion> {
    let system = names::statement_before(document, offset);
    let mentions = system.into_iter().flat_map(|placed| names::mentions(document, placed));
    let states: BTreeSet<&str> = mentions
        .filter(|x| matches!(x.meaning, Meaning::State(_)) && !x.span.touches(offset))
        .map(|state| state.name)
        .collect();
    states.into_iter().map(|state| Completion::word(state, CompletionKind::State)).collect()
}

fn keyword((keyword, rest): (&str, &str)) -> Completion {
    let snippet = Some(format!("{keyword} {rest}"));
    Completion { snippet, ..Completion::word(keyword, CompletionKind::Keyword) }
}

/// Spells operators as the nearest property above does, or else as the next.
fn printer(document: &Document, offset: usize) -> Printer {
    let printer = Printer::new(document.dialect());
    let has_operator = |expr: &Expr| !expr.operands().is_empty();
    let models = document.properties().filter(|x| names::written_nodes(*x).any(has_operator));
    match models.min_by_key(|x| (x.offset() > offset, x.offset().abs_diff(offset))) {
        Some(model) => printer.imitating(model.text(), model.expr()),
        None => printer,
    }
}

fn pattern(pattern: &Pattern, scope: Scope, printer: &Printer, place: Place) -> Option<Completion> {
    let expr = native::parse_formula(&pattern.formula(scope)).ok()?;
    let mut text = printer.print(&expr)?;
    if place == Place::InsideFormula && matches!(expr.kind, ExprKind::Binary { .. }) {
        text = format!("({text})");
    }
    let class = pattern.class(scope);
    let sentence = format!("{}: {}.", scope.introduction(), pattern.meaning);
    let label = format!("{}{}", pattern.name, scope.suffix());
    Some(Completion {
        snippet: Some(with_placeholders(&text, &expr)),
        label,
        detail: Some(format!("{class}: {text}")),
        documentation: Some(format!("{sentence}\n\n{}", class_summary(class))),
        class: Some(class),
        ..Completion::word(&text, CompletionKind::Pattern)
    })
}

/// Each atom is filled in once, and all its occurrences follow.
fn with_placeholders(text: &str, expr: &Expr) -> String {
    let atoms: Vec<&str> =
        expr.descendants().filter_map(native::Reference::of).map(|x| x.name).collect();
    let mut numbered = Vec::new();
    let mut snippet = String::new();
    for piece in text.as_bytes().chunk_by(|a, b| a.is_ascii_lowercase() == b.is_ascii_lowercase()) {
        let piece = String::from_utf8_lossy(piece);
        let Some(atom) = atoms.iter().find(|atom| **atom == piece) else {
            snippet.push_str(&piece.replace('\\', "\\\\"));
            continue;
        };
        if !numbered.contains(atom) {
            numbered.push(atom);
        }
        let number = numbered.iter().take_while(|other| *other != atom).count() + 1;
        snippet.push_str(&format!("${{{number}:{atom}}}"));
    }
    snippet
}

#[cfg(test)]
mod tests {
    use super::super::testing::at_cursor;
    use super::*;
    use crate::Dialect::{self, *};
    use crate::{Budget, Cache, Context};

    fn offered(dialect: Dialect, text: &str) -> Vec<Completion> {
        let (document, offset) = at_cursor(dialect, text);
        completions(&document, offset).unwrap().1
    }

    fn names(dialect: Dialect, text: &str) -> Vec<String> {
        let names =
            offered(dialect, text).into_iter().filter(|x| x.kind != CompletionKind::Pattern);
        names.map(|x| x.snippet.unwrap_or(x.text)).collect()
    }

    fn snippet(dialect: Dialect, text: &str, label: &str) -> String {
        offered(dialect, text).into_iter().find(|x| x.label == label).unwrap().snippet.unwrap()
    }

    #[test]
    fn offers_the_names_in_reach() {
        let text = "let f(x, y) = x U y\nG(req & \"n < 3\")\nlet g(z) = ack & $0";
        assert_eq!(names(Ltl, text), ["z", "f(${1:x}, ${2:y})", "\"n < 3\"", "ack", "req"]);
        assert_eq!(names(Ltl, "G(request | grant | req)\nF req$0"), ["req", "request"]);
        let text = "MODULE m VAR far : boolean;\nMODULE main VAR near : boolean;\nLTLSPEC G($0";
        assert_eq!(names(Smv, text), ["near"]);
    }

    /// Each has its cursor where a formula begins.
    const FILES: [(Dialect, &str); 5] = [
        (Ltl, "G(ready | r | response)\n$0"),
        (Ltl, "let exists(x) = F x\nproperty live: $0\nG prec"),
        (Smv, "MODULE main VAR ready : boolean; r : boolean;\nLTLSPEC $0"),
        (Promela, "bool ready, r;\nltl live { $0 }"),
        (Tlsf, "MAIN { INPUTS { ready; r; } GUARANTEE { $0 } }"),
    ];
    const LEADS: [&str; 7] = ["", "!", "X ", "(r -> ", "r U ", "(r) && ", "r &&\n  "];

    #[test]
    fn a_word_is_only_ever_continued_and_never_by_a_pattern() {
        let mut rng = fastrand::Rng::with_seed(1);
        let known = PATTERNS.iter().map(|x| x.name.split(' ').next().unwrap());
        let known: Vec<_> = known.chain(["ready", "property", "system", "exists"]).collect();
        let mut continued = 0;
        for _ in 0..3000 {
            let word: String = match rng.choice(&known).filter(|_| rng.bool()) {
                Some(name) => name[..rng.usize(1..=name.len())].into(),
                None => (0..rng.usize(1..5)).map(|_| rng.alphanumeric()).collect(),
            };
            let (dialect, file) = rng.choice(FILES).unwrap();
            let text = file.replace("$0", &format!("{}{word}$0", rng.choice(LEADS).unwrap()));
            let (document, offset) = at_cursor(dialect, &text);
            let (span, completions) = completions(&document, offset).unwrap_or_default();
            for completion in completions {
                assert_ne!(completion.kind, CompletionKind::Pattern, "{text}");
                assert!(completion.text.starts_with(&document.text()[span.range()]), "{text}");
                continued += 1;
            }
        }
        assert!(continued > 100);
    }

    #[test]
    fn the_sign_asks_for_patterns_wherever_an_operand_belongs() {
        for ((dialect, file), lead) in FILES.into_iter().flat_map(|x| LEADS.map(|lead| (x, lead))) {
            let text = file.replace("$0", &format!("{lead}?abs$0"));
            let (document, offset) = at_cursor(dialect, &text);
            let (span, completions) = completions(&document, offset).unwrap();
            assert_eq!(&document.text()[span.range()], "?abs", "{text}");
            assert_eq!((completions.len(), &*completions[0].label), (5, "absence"), "{text}");
        }
        assert_eq!(offered(Promela, "ltl { [] ?$0 }").len(), 55);
    }

    #[test]
    fn a_hosts_own_question_mark_asks_for_nothing() {
        for (dialect, text) in [
            (Smv, "MODULE main VAR a : boolean;\nLTLSPEC G(a ?$0"),
            (Smv, "MODULE main VAR a : boolean;\nLTLSPEC G((a) ?$0"),
            (Promela, "chan S = [1] of { bit };\nltl { [] S ?$0 }"),
            (Promela, "chan c[2] = [1] of { bit };\nltl { [] c[0]??$0 }"),
        ] {
            assert!(offered(dialect, text).iter().all(|x| x.class.is_none()), "{text}");
        }
    }

    #[test]
    fn patterns_come_in_the_dialect_and_spelling_of_the_file() {
        assert_eq!(snippet(Ltl, "$0", "response"), "G(${1:cause} -> F ${2:effect})");
        assert_eq!(snippet(Ltl, "□(a → ◇b)\n$0", "response"), "□(${1:cause} → ◇${2:effect})");
        assert_eq!(snippet(Ltl, "a & $0", "precedence"), "(!${1:effect} W ${2:cause})");
        let released = "${1:cause} V (!${2:effect} || ${1:cause})";
        assert_eq!(snippet(Promela, "ltl { $0 }", "precedence"), released);
    }

    #[test]
    fn every_pattern_is_written_in_its_own_class_in_every_dialect() {
        let atoms =
            ["bad", "good", "goal", "on", "cause", "effect", "first", "second", "start", "end"];
        let declare =
            |before: &str, after: &str| atoms.map(|x| format!("{before}{x}{after}")).concat();
        let info = "INFO { TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy TARGET: Mealy }";
        let files = [
            (Ltl, "$0".to_owned()),
            (Smv, format!("MODULE main VAR {}\nLTLSPEC $0", declare("", " : boolean; "))),
            (Promela, format!("{}\nltl p {{ $0 }}", declare("bool ", "; "))),
            (
                Tlsf,
                format!("{info} MAIN {{ INPUTS {{ {} }} GUARANTEE {{ $0 }} }}", declare("", "; ")),
            ),
        ];
        let context = Context { budget: &Budget::default(), cache: &Cache::default() };
        for (dialect, file) in files {
            let patterns: Vec<_> =
                offered(dialect, &file).into_iter().filter(|x| x.class.is_some()).collect();
            assert_eq!(patterns.len(), 55);
            for Completion { text, class, .. } in patterns {
                let document = Document::new(dialect, file.replace("$0", &text), None);
                assert_eq!(document.remarks(), [], "{text}");
                let property = document.property_at(file.find("$0").unwrap()).unwrap();
                let verdict = property.classify(&context).unwrap();
                assert_eq!((verdict.class(), Some(verdict.syntactic)), (class, class), "{text}");
            }
        }
    }

    #[test]
    fn offers_systems_after_of_and_states_inside_their_system() {
        let system = "system s {\n  start idle\n  idle -> busy: go\n}\n";
        assert_eq!(
            names(Ltl, &format!("{system}view v of s keeps go\nproperty p of $0")),
            ["s", "v"]
        );
        assert_eq!(names(Ltl, &system.replace('}', "  busy -> i$0\n}")), ["idle"]);
        assert_eq!(names(Ltl, &system.replace('}', "  busy -> idle: $0\n}")), ["go"]);
        assert_eq!(names(Ltl, &format!("{system}system t {{ $0 }}")), ["events $0", "start $0"]);
    }
}
