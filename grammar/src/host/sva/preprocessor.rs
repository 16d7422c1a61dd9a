//! Carries out the directives of SystemVerilog, and writes macros out.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{closer, split, tokenize};
use super::macros::Macro;
use crate::Span;
use crate::host::preprocessor::Branches;
use crate::host::remarks::{error, note};
use crate::host::token::{Lexeme, Origin, Token, span_of, text_at};
use crate::host::{HostFile, Includes, limits};

/// These take the rest of their line, or nothing, and do not bear on assertions.
const LINE_DIRECTIVES: [&str; 7] = [
    "timescale",
    "default_nettype",
    "line",
    "pragma",
    "begin_keywords",
    "unconnected_drive",
    "default_decay_time",
];
const BARE_DIRECTIVES: [&str; 5] =
    ["resetall", "celldefine", "endcelldefine", "end_keywords", "nounconnected_drive"];

/// After so many brackets that are not closed, the search for a closing one is kept short.
const MOST_UNCLOSED: usize = 100;
const SHORT_REACH: usize = 200;

pub(super) struct Output<'a> {
    /// A macro that is not defined is left as it is.
    pub(super) tokens: Vec<Token<'a>>,
    /// The first included file that could not be read, and why.
    pub(super) missing: Option<(String, String)>,
}

struct Preprocessor<'a, 'r> {
    macros: FxHashMap<&'a str, Rc<Macro<'a>>>,
    branches: Branches<'a>,
    output: Output<'a>,
    file: &'r mut HostFile,
    includes: &'r dyn Includes,
    arena: &'a Bump,
    open_files: Vec<PathBuf>,
    included: (usize, usize),
    depth: usize,
    /// The uses of macros whose bracket was not closed.
    unclosed: usize,
    /// The tokens that may still be handled for the present use of a macro, and for the file.
    fuel: (usize, usize),
    /// The last directive that the document has, and those that have had their note.
    directive: Span,
    noted: FxHashSet<(Span, &'a str)>,
}

/// Why a use of a macro or an include is given up.
type Refusal = String;

pub(super) fn run<'a>(
    tokens: &[Token<'a>],
    includes: &dyn Includes,
    defines: &[String],
    arena: &'a Bump,
    file: &mut HostFile,
) -> Output<'a> {
    let mut it = Preprocessor {
        macros: FxHashMap::default(),
        branches: Branches::default(),
        output: Output { tokens: Vec::with_capacity(tokens.len()), missing: None },
        file,
        includes,
        arena,
        open_files: Vec::new(),
        included: (0, 0),
        depth: 0,
        unclosed: 0,
        fuel: (0, limits::MACRO_TOKENS_IN_FILE),
        directive: Span::default(),
        noted: FxHashSet::default(),
    };
    for define in defines {
        let (name, value) = define.split_once('=').unwrap_or((define, "1"));
        it.define(&tokenize(arena.alloc_str(&format!("{name} {value}"))).tokens);
    }
    let mentions = |name: &str| tokens.iter().any(|token| token.text == name);
    for path in includes.read_first(&mentions) {
        let refusal = it.include(&path.to_string_lossy(), None).err();
        it.file.remarks.extend(refusal.map(|it| error(Span::default(), it)));
    }
    _ = it.scan(tokens, true);
    if it.branches.is_open() {
        it.file.remarks.push(error(it.directive, "an `` `endif `` is missing after this"));
    }
    it.output
}

/// Whether a macro of this name probably stands for a concurrent assertion.
pub(super) fn sounds_concurrent(name: &str) -> bool {
    let name = name.to_ascii_uppercase();
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    has(&["ASSERT", "ASSUME", "COVER", "SVA"])
        && !has(&["STATIC", "INIT", "FINAL", "COMB", "IMM", "ERROR", "_I_"])
        && !name.ends_with("_I")
}

impl<'a> Preprocessor<'a, '_> {
    /// At the top of the document, a refusal costs only the macro or the include that it is for.
    fn scan(&mut self, tokens: &[Token<'a>], is_top: bool) -> Result<(), Refusal> {
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let name = token.text.strip_prefix('`').filter(|_| token.is_word());
            let (rest, mark, open) =
                (&tokens[at..], self.output.tokens.len(), self.branches.depth());
            at += name.map_or(1, |name| self.extent(name, rest));
            let whole = &rest[..rest.len() - (tokens.len() - at)];
            if is_top && name.is_some() {
                self.fuel.0 = limits::MACRO_TOKENS;
            }
            let done = match name {
                Some(name @ ("ifdef" | "ifndef" | "elsif" | "else" | "endif")) => {
                    self.branch(name, rest)
                }
                _ if !self.branches.is_reading() => {
                    self.pass_over(rest);
                    Ok(())
                }
                Some(name) => self.directive(name, whole),
                None => {
                    self.output.tokens.push(*token);
                    Ok(())
                }
            };
            match done {
                Err(refusal) if is_top => {
                    self.output.tokens.truncate(mark);
                    self.output.tokens.push(Token {
                        lexeme: Lexeme::Refused,
                        text: "",
                        span: span_of(whole),
                        ..*token
                    });
                    (open..self.branches.depth()).for_each(|_| self.branches.end());
                    self.file.remarks.push(error(token.span, refusal));
                    self.file.facts.skipped += usize::from(name.is_some_and(sounds_concurrent));
                }
                done => done?,
            }
        }
        Ok(())
    }

    /// How many tokens the directive or the use of a macro takes.
    fn extent(&mut self, name: &str, rest: &[Token]) -> usize {
        let takes_arguments = self.macros.get(name).is_some_and(|it| it.parameters.is_some());
        match name {
            "ifdef" | "ifndef" | "elsif" | "undef" | "include" => rest.len().min(2),
            _ if name == "define" || LINE_DIRECTIVES.contains(&name) => {
                1 + rest[1..].iter().take_while(|it| !it.starts_line).count()
            }
            _ if takes_arguments && text_at(rest, 1) == "(" && self.branches.is_reading() => {
                let reach =
                    if self.unclosed < MOST_UNCLOSED { limits::MACRO_TOKENS } else { SHORT_REACH };
                let close = closer(&rest[..rest.len().min(reach)], 1);
                self.unclosed += usize::from(close.is_none());
                close.map_or(1, |close| close + 1)
            }
            _ => 1,
        }
    }

    fn branch(&mut self, name: &'a str, rest: &[Token<'a>]) -> Result<(), Refusal> {
        let is_defined = self.macros.contains_key(text_at(rest, 1));
        let operand = rest.get(1).filter(|_| !matches!(name, "else" | "endif"));
        let directive: Vec<Token> =
            [Token { text: name, ..rest[0] }].into_iter().chain(operand.copied()).collect();
        if rest[0].is_written() {
            self.directive = span_of(&directive);
        }
        match name {
            "ifdef" | "ifndef" => {
                self.branches.open(&directive, is_defined == (name == "ifdef"), false, 0)
            }
            _ if !self.branches.is_open() => {
                return Err(format!("this `` `{name} `` has no `` `ifdef `` before it"));
            }
            "endif" => self.branches.end(),
            _ => self.branches.advance(
                &directive,
                self.branches.is_undecided() && (name == "else" || is_defined),
                0,
            ),
        }
        Ok(())
    }

    /// Says once for each branch that it has assertions, and which flag would have them read.
    fn pass_over(&mut self, rest: &[Token<'a>]) {
        let first = &rest[0];
        let is_statement = matches!(first.text, "assert" | "assume" | "cover" | "restrict")
            && matches!(text_at(rest, 1), "property" | "sequence");
        let is_macro =
            first.text.starts_with('`') && text_at(rest, 1) == "(" && sounds_concurrent(first.text);
        if (is_statement || is_macro) && first.is_written() {
            self.file.facts.skipped += 1;
            if self.noted.insert((self.directive, "")) {
                let reason = self.branches.reason('`', |name| self.macros.contains_key(name));
                self.file.remarks.push(note(
                    self.directive,
                    format!("the assertions in this branch are not analysed, since {reason}"),
                ));
            }
        }
    }

    fn directive(&mut self, name: &'a str, tokens: &[Token<'a>]) -> Result<(), Refusal> {
        match name {
            "define" => self.define(&tokens[1..]),
            "undef" => drop(self.macros.remove(text_at(tokens, 1))),
            "undefineall" => self.macros.clear(),
            "include" => {
                let named = self
                    .macros
                    .get(text_at(tokens, 1).trim_start_matches('`'))
                    .map(|it| text_at(&it.body, 0));
                return self.include(
                    named.unwrap_or(text_at(tokens, 1)).trim_matches(['`', '"']),
                    Some(span_of(tokens)),
                );
            }
            "__FILE__" | "__LINE__" => {
                self.output.tokens.push(Token { lexeme: Lexeme::Quoted, ..tokens[0] })
            }
            _ if LINE_DIRECTIVES.contains(&name) || BARE_DIRECTIVES.contains(&name) => {}
            _ => return self.expand(name, tokens),
        }
        Ok(())
    }

    fn define(&mut self, line: &[Token<'a>]) {
        if let Some(name) = line.first() {
            self.macros.insert(name.text, Rc::new(Macro::read(line)));
        }
    }

    fn expand(&mut self, name: &'a str, tokens: &[Token<'a>]) -> Result<(), Refusal> {
        let Some(definition) = self.macros.get(name).cloned() else {
            self.output.tokens.push(tokens[0]);
            return Ok(());
        };
        let arguments = match tokens {
            [_, _, inside @ .., _] => split(inside, ","),
            _ if definition.parameters.is_some() => {
                return Err(format!("the macro `{name}` needs its arguments, in closed brackets"));
            }
            _ => Vec::new(),
        };
        let origin =
            if tokens[0].origin == Origin::Included { Origin::Included } else { Origin::Macro };
        let site = if tokens[0].is_written() { span_of(tokens) } else { tokens[0].span };
        let text = definition
            .applied(&arguments, (site, origin), self.arena)
            .map_err(|why| format!("the macro `{name}` {why}"))?;
        let cost = 1 + text.len() + definition.body.len();
        let too_much = |limit: usize, what: &str| {
            format!("writing out `{name}` takes over {limit} tokens {what}, which is the limit")
        };
        self.fuel.1 = self
            .fuel
            .1
            .checked_sub(cost)
            .ok_or_else(|| too_much(limits::MACRO_TOKENS_IN_FILE, "in this file"))?;
        if origin == Origin::Macro {
            self.fuel.0 = self
                .fuel
                .0
                .checked_sub(cost)
                .ok_or_else(|| too_much(limits::MACRO_TOKENS, "for one use"))?;
        }
        if self.depth >= limits::MACRO_NESTING {
            return Err(format!(
                "the macro `{name}` nests over {} levels deep, which is the limit",
                limits::MACRO_NESTING
            ));
        }
        let mark = self.output.tokens.len();
        self.depth += 1;
        let scanned = self.scan(&text, false);
        self.depth -= 1;
        if self.depth == 0
            && tokens[0].is_written()
            && tokens.len() > 1
            && self.output.tokens.len() == mark
            && sounds_concurrent(name)
            && scanned.is_ok()
        {
            self.file.facts.skipped += 1;
            let message = format!(
                "`{name}` stands for nothing under the present macros, so its uses are not analysed: switch it on with `-D`, or set `defines`"
            );
            self.file.remarks.extend(
                self.noted.insert((Span::default(), name)).then(|| note(tokens[0].span, message)),
            );
        }
        scanned
    }

    /// A file with no `site` was asked for by the user, so it must be there.
    fn include(&mut self, name: &str, site: Option<Span>) -> Result<(), Refusal> {
        self.included.0 += 1;
        if self.open_files.len() >= limits::INCLUDE_DEPTH || self.included.0 > limits::SVA_INCLUDES
        {
            let (depth, count) = (limits::INCLUDE_DEPTH, limits::SVA_INCLUDES);
            return Err(format!(
                "with `{name}`, includes nest over {depth} deep or number over {count}, which are the limits"
            ));
        }
        let (path, text) =
            match self.includes.read(self.open_files.last().map(PathBuf::as_path), name) {
                Ok(found) => found,
                Err(why) if site.is_none() => {
                    return Err(format!(
                        "{} is to be read first, and cannot be: {why}",
                        crate::code(name)
                    ));
                }
                Err(why) => {
                    self.output.missing.get_or_insert((name.to_owned(), why));
                    return Ok(());
                }
            };
        self.included.1 += text.len();
        if self.included.1 > limits::INCLUDED_BYTES {
            return Err(format!(
                "with `{name}`, the included files have over {} MiB, which is the limit",
                limits::INCLUDED_BYTES >> 20
            ));
        }
        let mut tokens = tokenize(self.arena.alloc_str(&text)).tokens;
        // Their own places are kept, since they tell a macro's parameters from its text.
        tokens.iter_mut().for_each(|token| token.origin = Origin::Included);
        let mark = self.output.tokens.len();
        self.open_files.push(Path::to_owned(&path));
        let scanned = self.scan(&tokens, false);
        self.open_files.pop();
        self.output.tokens[mark..]
            .iter_mut()
            .for_each(|token| token.span = site.unwrap_or_default());
        scanned
    }
}
