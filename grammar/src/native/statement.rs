//! One statement, parsed from its own text alone.

use std::hash::Hash;

use super::lexer::{code_tokens, is_plain_name};
use super::node::Parsed;
use super::notation::{self, OperatorCalls};
use super::system::Structure;
use super::token::{Keyword, Token, TokenKind};
use super::{errors, glued, grammar, surprises};
use crate::{Digest, Expr, ExprKind, Name, Remark, RemarkKind, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StatementKind {
    Formula,
    Let,
    Assume,
    Property,
    System,
    View,
}

impl StatementKind {
    pub fn declares_system(self) -> bool {
        matches!(self, StatementKind::System | StatementKind::View)
    }
}

/// Spans are places in `text`, so a statement stays valid wherever it moves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// From its first token to its last.
    pub text: String,
    pub kind: StatementKind,
    pub name: Option<Name>,
    pub parameters: Vec<Name>,
    /// The system or view named after `of`.
    pub subject: Option<Name>,
    /// `None` if the statement is broken, or declares a system.
    pub body: Option<Expr>,
    /// `None` unless it declares a system and is not broken.
    pub structure: Option<Structure>,
    pub remarks: Vec<Remark>,
    /// Of `text`.
    pub digest: Digest,
    /// Each word such as `Grant` that may be meant as a name, in source order.
    pub(super) doubtful_words: Vec<Span>,
    pub(super) operator_calls: Option<Box<OperatorCalls>>,
    /// The place of each reference and the number of its arguments. Names are resolved after every
    /// edit, and a list is far quicker to go through than the tree.
    references: Box<[(Span, usize)]>,
    has_calls: bool,
}

/// An unquoted name in a formula: a parameter, a `let` or an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference<'a> {
    pub name: &'a str,
    pub span: Span,
    pub arguments: usize,
}

impl Statement {
    pub(super) fn parse(text: &str) -> Statement {
        let tokens: Vec<Token> = code_tokens(text).collect();
        let mut statement = Statement {
            text: text.to_owned(),
            kind: StatementKind::Formula,
            name: None,
            parameters: Vec::new(),
            subject: None,
            body: None,
            structure: None,
            remarks: Vec::new(),
            digest: Digest::of(|hasher| text.hash(hasher)),
            doubtful_words: Vec::new(),
            operator_calls: None,
            references: Box::default(),
            has_calls: false,
        };
        match parse_tokens(text, &tokens) {
            Ok(parsed) => {
                (statement.kind, statement.name) = (parsed.kind, parsed.name);
                (statement.parameters, statement.subject) = (parsed.parameters, parsed.subject);
                if let Some(error) =
                    statement.unusable_name().or_else(|| statement.missing_start(&parsed.structure))
                {
                    statement.remarks.push(error);
                } else {
                    (statement.body, statement.structure) = (parsed.body, parsed.structure);
                    statement.index_references();
                    statement.doubtful_words = glued::doubtful_words(text, &tokens);
                    statement.remarks = surprises::remarks(&statement, &tokens);
                    statement.operator_calls = notation::operator_calls(text, &tokens, None);
                }
            }
            Err(error) => {
                statement.recover_header(&tokens);
                statement.remarks.push(notation::explain(text, &tokens, &error));
                statement.operator_calls = notation::operator_calls(text, &tokens, Some(&error));
            }
        }
        statement
    }

    fn index_references(&mut self) {
        let references = self.expressions().flat_map(Expr::descendants).filter_map(Reference::of);
        self.references = references.map(|it| (it.span, it.arguments)).collect();
        self.has_calls = self.references.iter().any(|&(_, arguments)| arguments > 0);
    }

    /// A broken statement keeps its name, so that its uses are not taken for atoms.
    fn recover_header(&mut self, tokens: &[Token]) {
        self.kind = match tokens.first().map(|token| token.kind) {
            Some(TokenKind::Keyword(Keyword::Let)) => StatementKind::Let,
            Some(TokenKind::Keyword(Keyword::Assume)) => StatementKind::Assume,
            Some(TokenKind::Keyword(Keyword::Property)) => StatementKind::Property,
            Some(TokenKind::Keyword(Keyword::System)) => StatementKind::System,
            Some(TokenKind::Keyword(Keyword::View)) => StatementKind::View,
            _ => return,
        };
        if let Some(&Token { span, kind: TokenKind::Name }) = tokens.get(1) {
            self.name = Some(Name { span, text: self.text[span.range()].to_owned() });
        }
    }

    /// A `let` or parameter that no formula could refer to.
    fn unusable_name(&self) -> Option<Remark> {
        if self.kind != StatementKind::Let {
            return None;
        }
        if let Some(name) =
            self.name.iter().chain(&self.parameters).find(|name| !is_plain_name(&name.text))
        {
            let message = format!(
                "`{}` cannot be a name here: a formula would read it as an operator or a constant",
                name.text
            );
            return Some(errors::error(name.span, message));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let twice = self.parameters.iter().find(|name| !seen.insert(&name.text))?;
        Some(errors::error(twice.span, format!("there are two parameters named `{}`", twice.text)))
    }

    fn missing_start(&self, structure: &Option<Structure>) -> Option<Remark> {
        let Some(Structure::Written(machine)) = structure else { return None };
        let span = self.name.as_ref().filter(|_| machine.start.is_empty())?.span;
        Some(errors::error(span, "expected `start` and a state in this system".into()))
    }

    pub fn is_broken(&self) -> bool {
        self.body.is_none() && self.structure.is_none()
    }

    /// Its formula, or a system's events and labels, in source order.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.body.iter().chain(self.structure.iter().flat_map(Structure::expressions))
    }

    /// In source order.
    pub fn references(&self) -> Vec<Reference<'_>> {
        self.each_reference().collect()
    }

    #[doc(hidden)]
    pub fn each_reference(&self) -> impl Iterator<Item = Reference<'_>> {
        let reference = |&(span, arguments): &(Span, usize)| Reference {
            name: &self.text[span.range()],
            span,
            arguments,
        };
        self.references.iter().map(reference)
    }

    /// Whether it uses a name with arguments.
    #[doc(hidden)]
    pub fn has_calls(&self) -> bool {
        self.has_calls
    }
}

impl Reference<'_> {
    /// The name at the top of a native expression, unless it is in quotes.
    pub fn of(expr: &Expr) -> Option<Reference<'_>> {
        match &expr.kind {
            ExprKind::Atom(atom) if atom.text.len() == expr.span.range().len() => {
                Some(Reference { name: &atom.text, span: expr.span, arguments: 0 })
            }
            ExprKind::Call { name, arguments } => {
                Some(Reference { name: &name.text, span: name.span, arguments: arguments.len() })
            }
            _ => None,
        }
    }
}

fn parse_tokens(text: &str, tokens: &[Token]) -> Result<Parsed, Remark> {
    let input = tokens.iter().map(|&token| Ok((token.span.start, token, token.span.end)));
    let parsed = grammar::StatementParser::new().parse(text, input);
    parsed.map_err(|failure| errors::describe(text, tokens, failure))
}

/// Whether the grammar accepts `text` as one statement.
pub(super) fn is_well_formed(text: &str) -> bool {
    parse_tokens(text, &code_tokens(text).collect::<Vec<_>>()).is_ok()
}

/// Parses a text that is one formula.
pub fn parse_formula(text: &str) -> Result<Expr, Remark> {
    let statement = Statement::parse(text);
    let error = statement.remarks.into_iter().find(|r| r.kind == RemarkKind::SyntaxError);
    statement.body.filter(|_| statement.kind == StatementKind::Formula).ok_or_else(|| {
        let whole = Span::new(0, text.len());
        error
            .unwrap_or_else(|| errors::error(whole, "expected a formula, found a statement".into()))
    })
}
