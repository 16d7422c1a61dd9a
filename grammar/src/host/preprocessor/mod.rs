//! The C preprocessor, on tokens. Every token that comes out has a span in the document: its own,
//! or that of the macro use or `#include` that produced it.

mod alternatives;
mod branches;
mod condition;
mod macros;
pub(super) mod surprises;

use std::path::{Path, PathBuf};

use bumpalo::Bump;

pub(super) use self::alternatives::Alternatives;
use self::alternatives::Unread;
pub(super) use self::branches::Branches;
use self::macros::Macros;
use super::remarks::note;
use super::token::{Lexed, Lexeme, Origin, Token, span_of, text_at, within};
use super::{Declaration, DeclarationKind, HostFile, IncludedFile, Includes, limits};
use crate::Span;

pub(super) type Lexer = for<'a> fn(&'a str) -> Lexed<'a>;

#[derive(Default)]
pub(super) struct Preprocessed<'a> {
    pub(super) tokens: Vec<Token<'a>>,
    /// The document's directive lines, in order.
    pub(super) directives: Vec<Span>,
    pub(super) alternatives: Alternatives<'a>,
    /// The texts of [`HostFile::included`], which the tokens from those files point into.
    pub(super) included: Vec<&'a str>,
}

/// Tells which file a token was written in, by the text that it points into.
#[derive(Clone, Copy, Default)]
pub(super) struct Texts<'a>(pub(super) &'a [&'a str]);

impl Texts<'_> {
    /// The declaration of `name`, which is written as `tokens` somewhere in `whole`.
    pub(super) fn declaration(
        &self,
        name: String,
        kind: DeclarationKind,
        tokens: &[Token],
        whole: &[Token],
    ) -> Declaration {
        let is_here = tokens[0].origin != Origin::Included;
        let place_in = |(index, text): (usize, &&str)| {
            let start = tokens[0].text.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
            (start < text.len()).then(|| (index, Span::new(start, start + tokens[0].text.len())))
        };
        Declaration {
            name,
            kind,
            scope: String::new(),
            name_span: is_here.then(|| span_of(tokens)),
            span: is_here.then(|| span_of(whole)),
            elsewhere: self.0.iter().enumerate().filter(|_| !is_here).find_map(place_in),
        }
    }
}

impl Preprocessed<'_> {
    /// Whether flags could add to a declaration, change it or take it away.
    pub(super) fn is_conditional(&self, declaration: &[Token]) -> bool {
        let span = span_of(declaration);
        let inner = within(&self.directives, span, |directive| directive.start);
        declaration.iter().any(|token| token.branch != 0) || inner.iter().any(|&it| it != span)
    }
}

/// Adds a note at each `#include` that brings in some of `keywords`, each of which starts a property.
pub(super) fn note_included_properties<'t>(
    keywords: impl Iterator<Item = &'t Token<'t>>,
    file: &mut HostFile,
) {
    let included = keywords.filter(|keyword| keyword.origin == Origin::Included);
    let sites: Vec<Span> = included.map(|keyword| keyword.span).collect();
    file.facts.skipped += sites.len();
    for same in sites.chunk_by(|left, right| left == right) {
        let message = match same.len() {
            1 => "a property in this included file is not checked here".to_owned(),
            count => format!("{count} properties in this included file are not checked here"),
        };
        file.remarks.push(note(same[0], message + ": check that file too"));
    }
}

/// Adds the notes and the macros' declarations to `file`. `arena` keeps the included texts.
pub(super) fn preprocess<'a>(
    tokens: &[Token<'a>],
    lexer: Lexer,
    includes: &dyn Includes,
    defines: &[String],
    arena: &'a Bump,
    file: &mut HostFile,
) -> Preprocessed<'a> {
    let mut preprocessor = Preprocessor {
        macros: Macros::new(arena, lexer),
        output: Preprocessed { tokens: Vec::with_capacity(tokens.len()), ..Default::default() },
        open_files: Vec::new(),
        read_once: Vec::new(),
        included_files: 0,
        included_bytes: 0,
        branch_count: 0,
        lexer,
        includes,
        arena,
        file,
    };
    for flag in defines {
        let (name, value) = flag.split_once('=').unwrap_or((flag, "1"));
        preprocessor.define(&lexer(arena.alloc_str(&format!("{name} {value}"))).tokens, None, true);
    }
    preprocessor.run(tokens, None, 0);
    preprocessor.output
}

struct Preprocessor<'a, 'p> {
    macros: Macros<'a>,
    output: Preprocessed<'a>,
    open_files: Vec<PathBuf>,
    /// Files with `#pragma once`.
    read_once: Vec<PathBuf>,
    included_files: usize,
    included_bytes: usize,
    branch_count: u32,
    lexer: Lexer,
    includes: &'p dyn Includes,
    arena: &'a Bump,
    file: &'p mut HostFile,
}

fn starts_directive(token: &Token) -> bool {
    token.starts_line && token.text == "#"
}

/// The length of the directive that `tokens` start with.
fn directive_length(tokens: &[Token]) -> usize {
    1 + tokens[1..].iter().take_while(|token| !token.starts_line).count()
}

/// Whether a file starts with `#ifndef NAME` and `#define NAME`, and ends with `#endif`.
fn is_guarded(file: &[Token]) -> bool {
    let text = |index| text_at(file, index);
    (text(1), text(4)) == ("ifndef", "define")
        && text(2) == text(5)
        && file.last().is_some_and(|last| last.text == "endif")
        && file.get(6).is_some_and(|next| next.starts_line)
}

impl<'a> Preprocessor<'a, '_> {
    /// For the tokens of another file, `site` is the document's `#include` line, and `outer` is the
    /// number of the branch that includes them.
    fn run(&mut self, file: &[Token<'a>], site: Option<Span>, outer: u32) {
        let (mut tokens, mut branches) = (file, Branches::default());
        while let Some(token) = tokens.first() {
            let branch = branches.number().max(outer);
            let used = if starts_directive(token) {
                let line = &tokens[..directive_length(tokens)];
                let is_guard = tokens.len() == file.len() && is_guarded(file);
                self.directive(line, &mut branches, is_guard, site, branch);
                line.len()
            } else if branches.is_reading() {
                let start = self.output.tokens.len();
                let used = self.macros.expand_first(tokens, &mut self.output.tokens);
                place(&mut self.output.tokens[start..], site, branch);
                used
            } else {
                let length = tokens.iter().take_while(|token| !starts_directive(token)).count();
                self.pass_over(&tokens[..length], &branches, site);
                length
            };
            tokens = &tokens[used..];
        }
    }

    fn reason(&self, branches: &Branches) -> Option<String> {
        branches.is_readable().then(|| branches.reason('#', |name| self.macros.is_defined(name)))
    }

    fn pass_over(&mut self, tokens: &[Token<'a>], branches: &Branches, site: Option<Span>) {
        if let Some(reason) = self.reason(branches) {
            let mut tokens = tokens.to_vec();
            place(&mut tokens, site, branches.number());
            self.output.alternatives.unread.push(Unread { tokens, reason });
        }
    }

    fn directive(
        &mut self,
        line: &[Token<'a>],
        branches: &mut Branches<'a>,
        is_guard: bool,
        site: Option<Span>,
        branch: u32,
    ) {
        let span = site.unwrap_or_else(|| span_of(line));
        if site.is_none() {
            self.output.directives.push(span);
        }
        let (keyword, rest) = (text_at(line, 1), line.get(2..).unwrap_or_default());
        self.branch_count = self.branch_count.saturating_add(1);
        match keyword {
            "if" | "ifdef" | "ifndef" => {
                let holds = self.test(keyword, rest, branches.is_reading().then_some(span));
                branches.open(&line[1..], holds, is_guard, self.branch_count);
            }
            "elif" | "elifdef" | "elifndef" | "else" => {
                let holds = branches.is_undecided() && self.test(keyword, rest, Some(span));
                branches.advance(&line[1..], holds, self.branch_count);
            }
            "endif" => branches.end(),
            "define" | "undef" if !branches.is_reading() && branches.is_readable() => {
                self.output.alternatives.define(rest, true);
                self.pass_over(&rest[..rest.len().min(1)], branches, site);
            }
            "include" if !branches.is_reading() => {
                let reason = self.reason(branches);
                let untaken = &mut self.output.alternatives.untaken_include;
                *untaken = untaken.take().or(reason);
            }
            _ if !branches.is_reading() => {}
            "define" => self.define(rest, site.is_none().then_some(span), branch != 0),
            "undef" => {
                self.output.alternatives.define(rest, branch != 0);
                self.macros.undefine(text_at(rest, 0));
            }
            "pragma" if text_at(rest, 0) == "once" => {
                let path = self.open_files.last().filter(|path| !self.read_once.contains(path));
                self.read_once.extend(path.cloned());
            }
            "include" => {
                if let Err(message) = self.include(rest, span, branch) {
                    self.output.alternatives.has_missing_include = true;
                    self.note_once(span, message);
                }
            }
            _ => {}
        }
    }

    /// Takes what follows `#define`. `span` is its line, if that is in the document.
    fn define(&mut self, line: &[Token<'a>], span: Option<Span>, is_conditional: bool) {
        let Some(name) = self.macros.define(line) else { return };
        self.output.alternatives.define(line, is_conditional);
        let name =
            Token { origin: if span.is_some() { name.origin } else { Origin::Included }, ..name };
        let declaration = Texts(&self.output.included).declaration(
            name.text.to_owned(),
            DeclarationKind::Definition,
            &[name],
            line,
        );
        self.file.declarations.push(Declaration { span, ..declaration });
    }

    /// A condition that cannot be evaluated is false, and gets a note at `span`.
    fn test(&mut self, keyword: &str, rest: &[Token<'a>], span: Option<Span>) -> bool {
        let holds = match keyword {
            "else" => Some(true),
            "ifdef" | "elifdef" => Some(self.macros.is_defined(text_at(rest, 0))),
            "ifndef" | "elifndef" => Some(!self.macros.is_defined(text_at(rest, 0))),
            _ => condition::evaluate(rest, &mut self.macros),
        };
        if let Some(span) = span.filter(|_| holds.is_none()) {
            let message = "a condition could not be evaluated, and was taken as false";
            self.note_once(span, message.into());
        }
        holds == Some(true)
    }

    fn note_once(&mut self, span: Span, message: String) {
        if self.file.remarks.last().is_none_or(|last| last.span != span) {
            self.file.remarks.push(note(span, message));
        }
    }

    fn include(&mut self, rest: &[Token<'a>], site: Span, branch: u32) -> Result<(), String> {
        let bracketed = text_at(rest, 0) == "<";
        let rest = if bracketed { rest.to_vec() } else { self.macros.expand_all(rest) };
        let name: String = match rest.first() {
            Some(first) if first.lexeme == Lexeme::Quoted => {
                first.text.trim_matches('"').to_owned()
            }
            _ if bracketed => {
                rest[1..].iter().map(|it| it.text).take_while(|&it| it != ">").collect()
            }
            _ => return Err("this `#include` names no file".to_owned()),
        };
        let not_read = |why: &str| {
            format!("`{name}` was not read ({why}), so its names and macros are unknown")
        };
        self.included_files += 1;
        if self.open_files.len() >= limits::INCLUDE_DEPTH {
            return Err(not_read(&format!(
                "includes nest more than {} deep",
                limits::INCLUDE_DEPTH
            )));
        } else if self.included_files > limits::INCLUDED_FILES {
            return Err(not_read(&format!("more than {} includes", limits::INCLUDED_FILES)));
        }
        let too_large =
            || not_read(&format!("more than {} MiB of includes", limits::INCLUDED_BYTES >> 20));
        if self.included_bytes > limits::INCLUDED_BYTES {
            return Err(too_large());
        }
        let from: Option<&Path> = self.open_files.last().map(PathBuf::as_path);
        let (path, text) = self.includes.read(from, &name).map_err(|why| not_read(&why))?;
        if self.read_once.contains(&path) {
            return Ok(());
        }
        // A guarded file may include itself once: the guard ends it there.
        if self.open_files.iter().filter(|&open| *open == path).count() >= 2 {
            return Err(format!("`{name}` includes itself without end"));
        }
        self.included_bytes += text.len();
        if self.included_bytes > limits::INCLUDED_BYTES {
            return Err(too_large());
        }
        let kept = &*self.arena.alloc_str(&text);
        self.output.included.push(kept);
        self.file.included.push(IncludedFile {
            path: path.clone(),
            name: name.to_owned(),
            text,
            site,
        });
        let lexed = (self.lexer)(kept);
        self.open_files.push(path);
        self.run(&lexed.tokens, Some(site), branch);
        self.open_files.pop();
        Ok(())
    }
}

fn place(tokens: &mut [Token], site: Option<Span>, branch: u32) {
    for token in tokens {
        token.branch = branch;
        if let Some(span) = site {
            (token.span, token.origin) = (span, Origin::Included);
        }
    }
}
