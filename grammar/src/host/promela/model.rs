//! The little that properties need of a Promela model: its names, and where its `ltl` blocks are.

use std::ops::Range;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::host::preprocessor::{Preprocessed, Texts};
use crate::host::token::{Lexeme, Origin, Token, span_of, text_at};
use crate::host::{Declaration, DeclarationKind, Domain, Values};

const TYPES: [&str; 9] =
    ["bit", "bool", "byte", "short", "int", "unsigned", "pid", "chan", "mtype"];

/// Words that cannot be in a formula, and so end a block whose `}` is missing.
fn starts_declaration(token: &Token) -> bool {
    let keywords = ["ltl", "active", "proctype", "never", "inline", "typedef", "trace", "notrace"];
    keywords.contains(&token.text) || TYPES.contains(&token.text)
}

/// Token indices of an `ltl` block.
pub(super) struct Block {
    pub(super) whole: Range<usize>,
    pub(super) name: Option<usize>,
    pub(super) formula: Range<usize>,
    pub(super) closed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    /// A `bit` or `bool`.
    ZeroOrOne,
    /// An array of those. The verifier stores them in bytes, so other values can get in.
    MeantAsBits,
    Any,
}

/// The owner of the global variables. The others belong to a process, a structure or one of these.
pub(super) const GLOBAL: &str = "";
/// The owner of what an `inline` declares, which belongs to whichever process calls it.
pub(super) const INLINE: &str = "inline";

pub(super) struct Variable<'a> {
    /// The name of its type.
    pub(super) kind: &'a str,
    pub(super) is_array: bool,
    /// Of the variable, or of each element.
    pub(super) domain: Option<Domain>,
}

#[derive(Default)]
pub(super) struct Model<'a> {
    texts: Texts<'a>,
    pub(super) blocks: Vec<Block>,
    /// The index of the keyword of each `never`, `trace` and `notrace`.
    pub(super) claims: Vec<usize>,
    /// By owner and name.
    pub(super) owned: FxHashMap<(&'a str, &'a str), Variable<'a>>,
    /// Each word before a `:`, with its owner. Every label is among them.
    pub(super) labels: FxHashSet<(&'a str, &'a str)>,
    pub(super) inlines: FxHashSet<&'a str>,
    pub(super) has_process: bool,
    /// The names that are declared inside an `#if`.
    pub(super) conditional: Vec<&'a str>,
    /// Variables and fields by their last name: the widest of all that share it.
    pub(super) variables: FxHashMap<&'a str, Width>,
    /// Each `mtype` constant with the name of its list. Each list is numbered from 1.
    pub(super) constants: FxHashMap<&'a str, &'a str>,
    pub(super) processes: FxHashSet<&'a str>,
    pub(super) declarations: Vec<Declaration>,
    pub(super) structures: FxHashSet<&'a str>,
}

/// Makes each piece of embedded C a single token, so that nothing in it is read as Promela.
pub(super) fn fold_embedded_c<'a>(tokens: &mut Vec<Token<'a>>, arena: &'a Bump) {
    let (mut read, mut written) = (0, 0);
    while let Some(&token) = tokens.get(read) {
        let length = embedded_c_length(&tokens[read..]);
        let code = &tokens[read..read + length.unwrap_or(1)];
        tokens[written] = match length {
            Some(_) => {
                let spaced = |pair: &[Token<'a>]| {
                    [
                        if pair[0].touches(&pair[1]) && pair[1].is_written() { "" } else { " " },
                        pair[1].text,
                    ]
                };
                let text: String =
                    [token.text].into_iter().chain(code.windows(2).flat_map(spaced)).collect();
                let origin = code.iter().map(|it| it.origin).find(|&it| it != Origin::Document);
                let origin = origin.unwrap_or(Origin::Document);
                Token {
                    lexeme: Lexeme::Quoted,
                    text: arena.alloc_str(&text),
                    span: span_of(code),
                    origin,
                    ..token
                }
            }
            None => token,
        };
        (read, written) = (read + length.unwrap_or(1), written + 1);
    }
    tokens.truncate(written);
}

fn embedded_c_length(tokens: &[Token]) -> Option<usize> {
    let is_keyword = |text| matches!(text, "c_expr" | "c_code" | "c_decl");
    if !is_keyword(tokens[0].text) || !matches!(text_at(tokens, 1), "{" | "[") {
        return None;
    }
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate().skip(1) {
        match token.text {
            "{" => depth += 1,
            "}" if depth <= 1 => return Some(index + 1),
            "}" => depth -= 1,
            text if is_keyword(text) || text == "ltl" && token.starts_line => break,
            _ => {}
        }
    }
    None
}

impl<'a> Model<'a> {
    pub(super) fn scan(source: &'a Preprocessed<'a>) -> Model<'a> {
        let (tokens, mut model) =
            (&source.tokens[..], Model { texts: Texts(&source.included), ..Model::default() });
        let (mut at, mut depth, mut owner) = (0, 0_usize, GLOBAL);
        while let Some(token) = tokens.get(at) {
            let named = tokens.get(at + 1).filter(|next| next.is_word());
            match token.text {
                "ltl" => {
                    if let Some(block) = block(tokens, at) {
                        at = block.whole.end;
                        model.blocks.push(block);
                        continue;
                    }
                }
                "{" | "(" => depth += 1,
                "}" | ")" => {
                    depth = depth.saturating_sub(1);
                    if depth == 0 && token.text == "}" {
                        owner = GLOBAL;
                    }
                }
                "proctype" | "D_proctype" => {
                    owner = named.map_or(token.text, |name| name.text);
                    model.processes.extend(named.map(|name| name.text));
                    (model.has_process, depth) = (true, 0);
                }
                "init" if depth == 0 => (model.has_process, owner) = (true, token.text),
                "never" | "trace" | "notrace" if depth == 0 => {
                    model.claims.push(at);
                    owner = token.text;
                }
                "inline" | "typedef" if named.is_some() => {
                    let name = tokens[at + 1].text;
                    let (names, new_owner) = match token.text {
                        "inline" => (&mut model.inlines, INLINE),
                        _ => (&mut model.structures, name),
                    };
                    names.insert(name);
                    (owner, at) = (new_owner, at + 1);
                }
                text if TYPES.contains(&text) || model.structures.contains(text) => {
                    at = model.declaration(tokens, at, if depth == 0 { GLOBAL } else { owner });
                    continue;
                }
                label if token.is_word() && text_at(tokens, at + 1) == ":" => {
                    let before = text_at(tokens, at.wrapping_sub(1));
                    let starts_statement =
                        token.starts_line && before != "(" || matches!(before, ";" | "{" | "::");
                    model.labels.insert((owner, label));
                    if starts_statement && model.processes.contains(owner) {
                        let name = format!("{owner}@{label}");
                        model.declare(name, DeclarationKind::Label, token, &tokens[at..at + 2]);
                    }
                }
                _ => {}
            }
            at += 1;
        }
        model
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.variables.contains_key(name)
            || self.constants.contains_key(name)
            || self.processes.contains(name)
    }

    /// Reads the declaration whose type is at `start`, and gives the index after it.
    fn declaration(&mut self, tokens: &[Token<'a>], start: usize, owner: &'a str) -> usize {
        let kind = tokens[start].text;
        let (mut at, mut list) = (start + 1, "mtype");
        if kind == "mtype" && text_at(tokens, at) == ":" {
            list = text_at(tokens, at + 1);
            at += 2;
        }
        let open = at + usize::from(text_at(tokens, at) == "=");
        if kind == "mtype" && text_at(tokens, open) == "{" {
            let length = tokens[open + 1..]
                .iter()
                .take_while(|it| it.text == "," || it.is_word() && it.text != "ltl")
                .count();
            let end = open + 1 + length;
            let end = end + usize::from(text_at(tokens, end) == "}");
            for name in tokens[open..end].iter().filter(|token| token.is_word()) {
                self.constants.insert(name.text, list);
                self.conditional.extend((name.branch != 0).then_some(name.text));
                self.declare(
                    name.text.to_owned(),
                    DeclarationKind::Constant,
                    name,
                    &tokens[start..end],
                );
            }
            return end;
        }
        let is_hidden = text_at(tokens, start.wrapping_sub(1)) == "hidden";
        while let Some(name) = tokens.get(at).filter(|it| it.is_word() && !starts_declaration(it)) {
            let values = match (kind, text_at(tokens, at + 1)) {
                ("bit" | "bool", "[") => Width::MeantAsBits,
                // A hidden variable is stored in a byte too.
                ("bit" | "bool", _) if is_hidden => Width::MeantAsBits,
                ("bit" | "bool", _) => Width::ZeroOrOne,
                _ => Width::Any,
            };
            let known = self.variables.entry(name.text).or_insert(values);
            if *known != values {
                *known = Width::Any;
            }
            let is_array = text_at(tokens, at + 1) == "[";
            let domain = domain(&tokens[start], &tokens[at..]).filter(|_| !is_hidden);
            self.owned.insert((owner, name.text), Variable { kind, is_array, domain });
            self.conditional.extend((name.branch != 0).then_some(name.text));
            at = declarator_end(tokens, at + 1);
            if owner == GLOBAL {
                self.declare(
                    name.text.to_owned(),
                    DeclarationKind::Variable,
                    name,
                    &tokens[start..at],
                );
            }
            if text_at(tokens, at) != "," {
                break;
            }
            at += 1;
        }
        at
    }

    fn declare(&mut self, name: String, kind: DeclarationKind, token: &Token, whole: &[Token]) {
        self.declarations.push(self.texts.declaration(
            name,
            kind,
            std::slice::from_ref(token),
            whole,
        ));
    }
}

/// The values that the verifier can store in the variable that `declarator` starts with.
fn domain(kind: &Token, declarator: &[Token]) -> Option<Domain> {
    let (low, high, length) = match (kind.text, text_at(declarator, 1)) {
        ("bit" | "bool", "[") => return None,
        ("bit" | "bool", _) => (0, 1, 1),
        ("byte" | "pid", _) => (0, 255, 1),
        ("short", _) => (-32_768, 32_767, 1),
        ("unsigned", ":") => {
            let width: u32 = text_at(declarator, 2).parse().ok().filter(|&width| width < 31)?;
            (0, (1 << width) - 1, 3)
        }
        _ => return None,
    };
    let is_settled = kind.is_settled() && declarator[..length].iter().all(Token::is_settled);
    Some(Domain { values: Values::Range(low, high), is_settled })
}

/// The index after a declared name's size and initial value. A line end can stand for a `;`.
fn declarator_end(tokens: &[Token], mut at: usize) -> usize {
    let mut depth = 0_usize;
    while let Some(token) = tokens.get(at) {
        let continues = matches!(tokens[at - 1].text, "=" | "of") || depth > 0;
        match token.text {
            "ltl" | "proctype" | ";" => break,
            "(" | "[" => depth += 1,
            "{" if continues => depth += 1,
            ")" | "]" | "}" if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            "," | "{" | ")" | "]" | "}" | "::" | "->" => break,
            _ if starts_declaration(token) || token.starts_line && !continues => break,
            _ => {}
        }
        at += 1;
    }
    at
}

pub(super) fn block(tokens: &[Token], keyword: usize) -> Option<Block> {
    let open = (keyword + 1..=keyword + 2).find(|&index| text_at(tokens, index) == "{")?;
    let ends = |&at: &usize| {
        tokens[at].text == "}"
            || starts_declaration(&tokens[at])
            || (tokens[at].text, text_at(tokens, at + 1)) == ("init", "{")
    };
    let end = (open + 1..tokens.len()).find(ends).unwrap_or(tokens.len());
    let closed = text_at(tokens, end) == "}";
    let semicolons = tokens[open + 1..end].iter().rev().take_while(|it| it.text == ";").count();
    Some(Block {
        whole: keyword..end + usize::from(closed),
        name: (open == keyword + 2).then_some(keyword + 1),
        formula: open + 1..end - semicolons,
        closed,
    })
}
