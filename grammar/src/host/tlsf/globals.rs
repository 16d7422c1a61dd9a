//! The names that a TLSF file declares: parameters, definitions, enumerations and signals.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::refusals::SEARCHES;
use super::sections::Section;
use super::value::Patterns;
use super::{lexer, parse};
use crate::host::remarks::{error, remark, replace, suggest};
use crate::host::syntax::Tree;
use crate::host::token::{Lexeme, Token, span_of, text_at};
use crate::host::{Declaration, DeclarationKind};
use crate::{Remark, RemarkKind, nearest};

pub(super) enum Global<'t> {
    Parameter(Tree<'t>),
    /// Each case is an expression, or `guard : expression`.
    Definition {
        parameters: Vec<&'t str>,
        cases: Vec<Tree<'t>>,
    },
    /// An enumeration, with the patterns of all its values.
    Enumeration(Patterns),
    /// With the name of its enumeration.
    EnumerationValue(&'t str, Patterns),
    Signal,
    Bus(Tree<'t>),
    /// A bus whose type is the named enumeration.
    TypedBus(&'t Token<'t>),
    /// Its error has been reported.
    Broken,
}

#[derive(Default)]
pub(super) struct Globals<'t> {
    pub(super) names: FxHashMap<&'t str, Global<'t>>,
    /// The declared names in source order, each once.
    pub(super) order: Vec<&'t str>,
    declared: FxHashSet<&'t str>,
    /// The enumeration and name of each typed bus, and whether it is an input.
    pub(super) typed_buses: Vec<(&'t Token<'t>, &'t Token<'t>, bool)>,
    pub(super) declarations: Vec<Declaration>,
    pub(super) remarks: Vec<Remark>,
}

impl<'t> Globals<'t> {
    pub(super) fn add(&mut self, section: Section, entry: &'t [Token<'t>]) {
        match section {
            Section::Definitions if entry[0].text == "enum" && entry.len() > 1 => {
                self.enumeration(entry)
            }
            Section::Parameters | Section::Definitions => {
                self.definition(entry, section == Section::Parameters)
            }
            Section::Inputs | Section::Outputs => self.signal(entry, section == Section::Inputs),
            Section::Clauses(_) => {}
        }
    }

    fn declare(
        &mut self,
        name: &'t Token<'t>,
        kind: DeclarationKind,
        entry: &[Token],
        global: Global<'t>,
    ) {
        if !name.is_word() {
            return;
        }
        // The name of an enumeration is free again for a bus.
        let is_bus = matches!(global, Global::Bus(_) | Global::TypedBus(_));
        let is_type = matches!(self.names.insert(name.text, global), Some(Global::Enumeration(_)));
        let is_new = self.declared.insert(name.text);
        if is_new {
            self.order.push(name.text);
        }
        if !is_new || (is_type && !is_bus) {
            self.remarks.push(declared_twice(name));
        }
        self.declarations.push(Declaration {
            name: name.text.to_owned(),
            kind,
            scope: String::new(),
            elsewhere: None,
            name_span: Some(name.span),
            span: Some(span_of(entry)),
        });
    }

    fn signal(&mut self, entry: &'t [Token<'t>], input: bool) {
        let (name, global) = match entry {
            [name] if name.is_word() => (name, Global::Signal),
            [kind, name]
                if name.is_word()
                    && matches!(self.names.get(kind.text), Some(Global::Enumeration(_))) =>
            {
                self.typed_buses.push((kind, name, input));
                (name, Global::TypedBus(kind))
            }
            [name, open, width @ .., close] if (open.text, close.text) == ("[", "]") => (
                name,
                parse(width, open.span, &mut self.remarks).map_or(Global::Broken, Global::Bus),
            ),
            _ => {
                let message = "expected `signal;`, `bus[width];` or `enumeration signal;`";
                let slip = if entry.len() == 2 { self.unknown_type(&entry[0]) } else { None };
                self.remarks.push(slip.unwrap_or_else(|| error(span_of(entry), message)));
                for name in entry.iter().filter(|token| token.is_word()) {
                    self.names.entry(name.text).or_insert(Global::Broken);
                }
                return;
            }
        };
        self.declare(name, DeclarationKind::Variable, entry, global);
    }

    fn definition(&mut self, entry: &'t [Token<'t>], is_parameter: bool) {
        let global = self.binding(entry, is_parameter).unwrap_or(Global::Broken);
        let kind =
            if is_parameter { DeclarationKind::Parameter } else { DeclarationKind::Definition };
        self.declare(&entry[0], kind, entry, global);
    }

    fn binding(&mut self, entry: &'t [Token<'t>], is_parameter: bool) -> Option<Global<'t>> {
        let equals = entry.iter().position(|token| token.text == "=").unwrap_or(0);
        let list = match &entry[..equals] {
            [name] if name.is_word() => Some(&entry[..0]),
            [name, open, list @ .., close]
                if name.is_word() && (open.text, close.text) == ("(", ")") =>
            {
                Some(list)
            }
            _ => None,
        };
        let is_list = |list: &&[Token]| {
            list.iter()
                .enumerate()
                .all(|(at, it)| if at % 2 == 0 { it.is_word() } else { it.text == "," })
        };
        let Some(list) = list.filter(is_list) else {
            self.remarks.push(error(
                entry[0].span,
                "expected `name = expression` or `name(a, b) = expression`",
            ));
            return None;
        };
        let body = &entry[equals + 1..];
        // Only guarded cases can follow one another. Elsewhere an operator or a `;` is missing.
        let mut starts = lexer::terminals(body).1;
        if !body[..starts.first().copied().unwrap_or(0)].iter().any(|token| token.text == ":") {
            starts.clear();
        }
        let (mut cases, mut start) = (Vec::new(), 0);
        for end in starts.into_iter().chain([body.len()]) {
            cases.push(parse(&body[start..end], entry[equals].span, &mut self.remarks)?);
            start = end;
        }
        if is_parameter && list.is_empty() && cases.len() == 1 {
            return cases.pop().map(Global::Parameter);
        }
        Some(Global::Definition {
            parameters: list.iter().step_by(2).map(|it| it.text).collect(),
            cases,
        })
    }

    /// `enum name = A: 00 B: 01, 1*`
    fn enumeration(&mut self, entry: &'t [Token<'t>]) {
        let body = entry.get(3..).unwrap_or_default();
        let values: Vec<_> = body
            .chunk_by(|_, next| !next.is_word())
            .map(|value| (&value[0], patterns(value)))
            .collect();
        let all: Vec<String> =
            values.iter().flat_map(|(_, patterns)| patterns.iter().flatten().cloned()).collect();
        let well_formed = text_at(entry, 2) == "="
            && values.iter().all(|(name, patterns)| name.is_word() && patterns.is_some())
            && all
                .first()
                .is_some_and(|first| all.iter().all(|pattern| pattern.len() == first.len()));
        if !well_formed {
            let message = "expected `enum name = A: 00 B: 01, 1*`, with patterns of one length";
            self.remarks.push(error(span_of(entry), message));
        } else if let Some((first, second)) = overlap(&all) {
            let message =
                format!("the patterns `{first}` and `{second}` overlap, which syfco refuses");
            self.remarks.push(error(entry[1].span, message));
        }
        for (name, patterns) in values {
            let value = patterns
                .filter(|_| well_formed)
                .map(|it| Global::EnumerationValue(entry[1].text, Rc::from(it)));
            self.declare(name, DeclarationKind::Constant, entry, value.unwrap_or(Global::Broken));
        }
        let global = if well_formed { Global::Enumeration(Rc::from(all)) } else { Global::Broken };
        if self.names.insert(entry[1].text, global).is_some() {
            self.remarks.push(declared_twice(&entry[1]));
        }
    }

    /// The error for `kind name;`, where `kind` is no enumeration.
    fn unknown_type(&self, kind: &Token) -> Option<Remark> {
        let is_type = |(_, global): &(_, &Global)| matches!(global, Global::Enumeration(_));
        let types = self.names.iter().filter(is_type).map(|(name, _)| *name);
        let meant = (self.remarks.len() < SEARCHES).then(|| nearest(kind.text, types))??;
        let message = format!("`{}` is no enumeration: did you mean `{meant}`?", kind.text);
        let remark = remark(RemarkKind::UnknownName, kind.span, message);
        Some(suggest(remark, format!("Write `{meant}`"), replace(kind, meant)))
    }
}

fn declared_twice(name: &Token) -> Remark {
    error(name.span, format!("`{}` is declared twice, which syfco refuses", name.text))
}

/// Two patterns that match the same bits. All pairs are tried, so only those of the first patterns.
fn overlap(patterns: &[String]) -> Option<(&str, &str)> {
    let patterns = &patterns[..patterns.len().min(256)];
    let agree = |(left, right): (u8, u8)| left == right || left == b'*' || right == b'*';
    let mut pairs = patterns.iter().enumerate().flat_map(|(at, later)| {
        patterns[..at].iter().map(move |earlier| (earlier.as_str(), later.as_str()))
    });
    pairs.find(|(earlier, later)| earlier.bytes().zip(later.bytes()).all(agree))
}

/// The patterns of `A: 01, 1*`.
fn patterns(value: &[Token]) -> Option<Vec<String>> {
    let list = value.get(2..).filter(|_| value[1].text == ":")?;
    let is_bits = |token: &Token| {
        token.text == "*"
            || token.lexeme == Lexeme::Number && token.text.bytes().all(|it| it <= b'1')
    };
    let pattern = |bits: &[Token]| {
        (!bits.is_empty() && bits.iter().all(is_bits))
            .then(|| bits.iter().map(|it| it.text).collect())
    };
    list.split(|token| token.text == ",").map(pattern).collect()
}
