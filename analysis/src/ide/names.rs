//! What each name stands for. Native names come from tokens, so broken statements have them too.

use ltl_grammar::host::{Declaration, Role};
use ltl_grammar::native::{self, Keyword, Placed, StatementKind, Token, TokenKind};
use ltl_grammar::{BinaryOp, Dialect, Expr, ExprKind, Span};

use crate::document::{Document, Property};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Atom,
    Definition,
    /// Of the `let` that starts at this offset.
    Parameter(usize),
    PropertyName,
    /// Or a view.
    System,
    /// Of the system that starts at this offset.
    State(usize),
}

impl Meaning {
    /// These share one namespace. Each of the others has its own.
    pub(super) fn stands_in_formulas(self) -> bool {
        matches!(self, Meaning::Atom | Meaning::Definition | Meaning::Parameter(_))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mention<'a> {
    pub(super) name: &'a str,
    pub(super) span: Span,
    pub(super) meaning: Meaning,
    /// An atom is declared in a list of events, and a state by each transition that leaves it.
    pub(super) declares: bool,
}

impl Mention<'_> {
    pub(super) fn is_of(&self, other: &Mention) -> bool {
        (self.name, self.meaning) == (other.name, other.meaning)
    }
}

pub(super) fn statements(document: &Document) -> &[Placed] {
    document.native().map_or(&[], |file| file.statements())
}

/// The statement that starts last at or before `offset`.
pub(super) fn statement_before(document: &Document, offset: usize) -> Option<&Placed> {
    let statements = statements(document);
    statements[..statements.partition_point(|placed| placed.offset <= offset)].last()
}

/// The part of a statement that a token is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Header,
    /// After `of`.
    Subject,
    /// After `from`.
    Path,
    /// After `events`.
    Events,
    /// Between a system's braces, but for events and labels.
    States,
    /// A formula, a label, or what a view keeps.
    Body,
}

impl Section {
    pub(super) fn after(self, token: TokenKind) -> Section {
        match token {
            TokenKind::Keyword(Keyword::Of) => Section::Subject,
            TokenKind::Keyword(Keyword::From) => Section::Path,
            TokenKind::Keyword(Keyword::Events) => Section::Events,
            TokenKind::Keyword(Keyword::Start) | TokenKind::OpenBrace | TokenKind::State => {
                Section::States
            }
            TokenKind::Keyword(Keyword::Keeps) | TokenKind::Colon | TokenKind::Equals => {
                Section::Body
            }
            TokenKind::Keyword(_) => Section::Header,
            _ => self,
        }
    }
}

pub(super) fn tokens(text: &str) -> Vec<Token> {
    let mut tokens = native::tokens(text);
    tokens.retain(|token| token.kind != TokenKind::Comment);
    tokens
}

/// The names of a native statement in order. A quoted atom is the atom of the name inside.
pub(super) fn mentions<'a>(document: &Document, placed: &'a Placed) -> Vec<Mention<'a>> {
    let statement = &placed.statement;
    let tokens = tokens(&statement.text);
    let (mut section, mut mentions, mut parameters) = (Section::Body, Vec::new(), Vec::new());
    for (index, &Token { span, kind }) in tokens.iter().enumerate() {
        section = section.after(kind);
        let mut name = &statement.text[span.range()];
        let meaning = match (kind, section) {
            (TokenKind::State, _) => Meaning::State(placed.offset),
            (TokenKind::Quoted, Section::Body | Section::Events) => {
                name = &name[1..name.len() - 1];
                Meaning::Atom
            }
            (TokenKind::Name, Section::Subject) => Meaning::System,
            (TokenKind::Name, Section::Header) => match statement.kind {
                StatementKind::Let if mentions.is_empty() => Meaning::Definition,
                StatementKind::Let => {
                    parameters.push(name);
                    Meaning::Parameter(placed.offset)
                }
                kind if kind.declares_system() => Meaning::System,
                _ => Meaning::PropertyName,
            },
            (TokenKind::Name, _) if parameters.contains(&name) => Meaning::Parameter(placed.offset),
            (TokenKind::Name, _) if document.definition(name).is_some() => Meaning::Definition,
            (TokenKind::Name, _) => Meaning::Atom,
            _ => continue,
        };
        let is_arrow = |next: &Token| next.kind == TokenKind::Binary(BinaryOp::Implies);
        let declares = match meaning {
            Meaning::State(_) => tokens.get(index + 1).is_some_and(is_arrow),
            Meaning::Atom => section == Section::Events,
            _ => section == Section::Header,
        };
        mentions.push(Mention { name, span: span.shifted(placed.offset), meaning, declares });
    }
    mentions
}

/// The statement that declares this system or view, even a broken one.
pub(super) fn system<'a>(document: &'a Document, name: &str) -> Option<&'a Placed> {
    statements(document).iter().find(|Placed { statement, .. }| {
        statement.kind.declares_system()
            && statement.name.as_ref().is_some_and(|own| own.text == name)
    })
}

pub(super) fn mention_at(document: &Document, offset: usize) -> Option<Mention<'_>> {
    let mentions = mentions(document, statement_before(document, offset)?);
    mentions.into_iter().rfind(|mention| mention.span.touches(offset))
}

/// Every mention of this name in a native file, whatever it stands for.
pub(super) fn mentions_of<'a>(
    document: &'a Document,
    name: &'a str,
) -> impl Iterator<Item = Mention<'a>> {
    let likely =
        statements(document).iter().filter(move |placed| placed.statement.text.contains(name));
    likely.flat_map(|placed| mentions(document, placed)).filter(move |mention| mention.name == name)
}

/// The nodes of a property that stand in the document, with spans relative to its offset.
pub(super) fn written_nodes<'a>(property: Property<'a>) -> impl Iterator<Item = &'a Expr> {
    let has_text = property.role() != Role::Specification && !property.language().is_translated;
    has_text.then(|| property.expr().descendants()).into_iter().flatten()
}

pub(super) fn is_word_character(dialect: Dialect, character: char) -> bool {
    character.is_alphanumeric() || dialect.language().name_characters.contains(character)
}

/// The runs of word characters in `span`, numbers included.
pub(super) fn words(
    document: &Document,
    span: Span,
) -> impl DoubleEndedIterator<Item = (&str, Span)> {
    let (text, dialect) = (document.text(), document.dialect());
    let pieces = text[span.range()].split(move |c| !is_word_character(dialect, c));
    pieces.filter(|word| !word.is_empty()).map(move |word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        (word, Span::new(start, start + word.len()))
    })
}

/// The words in a host property's atoms and in its uses of definitions.
pub(super) fn host_words<'a>(
    document: &'a Document,
    property: Property<'a>,
) -> impl Iterator<Item = (&'a str, Span)> {
    let leaves = written_nodes(property)
        .filter(|expr| matches!(expr.kind, ExprKind::Atom(_) | ExprKind::Expansion(_)));
    leaves.flat_map(move |leaf| words(document, leaf.span.shifted(property.offset())))
}

pub(super) fn declarations(document: &Document) -> &[Declaration] {
    document.host().map_or(&[], |file| &file.declarations)
}

/// Where the names of a host's property are looked up.
pub(super) fn scope(property: Property<'_>) -> &str {
    property.specification().unwrap_or_default()
}

/// What a host's model declares under `name`, as seen from `scope`.
pub(super) fn declaration<'a>(
    document: &'a Document,
    scope: &str,
    name: &str,
) -> Option<&'a Declaration> {
    let named = declarations(document).iter().filter(|declared| declared.name == name);
    let visible = named.filter(|declared| declared.scope.is_empty() || declared.scope == scope);
    visible.max_by_key(|declared| declared.scope.len())
}

/// The declaration that the word at `offset` of a host file refers to or makes, and that word.
pub(super) fn declaration_at(document: &Document, offset: usize) -> Option<(&Declaration, Span)> {
    let used = document.property_at(offset).and_then(|property| {
        let (name, span) = host_words(document, property).find(|(_, span)| span.touches(offset))?;
        Some((declaration(document, scope(property), name)?, span))
    });
    used.or_else(|| {
        declarations(document).iter().find_map(|declared| {
            Some((declared, declared.name_span.filter(|span| span.touches(offset))?))
        })
    })
}
