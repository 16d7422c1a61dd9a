//! A TLC configuration: which formulas a run takes, and the values of the constants.

use std::collections::BTreeSet;

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, tokenize};
use super::sets::Value;
use crate::host::limits;
use crate::{Remark, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Specification,
    Init,
    Next,
    Property,
    Invariant,
    Constant,
    Constraint,
    Symmetry,
    View,
    /// One whose names are definitions, and do not bear on a property.
    Other,
    /// One that holds a setting.
    Option,
}

fn section(word: &str) -> Option<Section> {
    Some(match word {
        "SPECIFICATION" => Section::Specification,
        "INIT" => Section::Init,
        "NEXT" => Section::Next,
        "PROPERTY" | "PROPERTIES" => Section::Property,
        "INVARIANT" | "INVARIANTS" => Section::Invariant,
        "CONSTANT" | "CONSTANTS" => Section::Constant,
        "CONSTRAINT" | "CONSTRAINTS" | "ACTION_CONSTRAINT" | "ACTION_CONSTRAINTS" => {
            Section::Constraint
        }
        "SYMMETRY" => Section::Symmetry,
        "VIEW" => Section::View,
        "ALIAS" | "POSTCONDITION" | "POSTCONDITIONS" | "_PERIODIC" | "_RL_REWARD" | "_POSSIBLE" => {
            Section::Other
        }
        // `ACTION` begins the older spelling `ACTION-CONSTRAINT`.
        "CHECK_DEADLOCK" | "TYPE" | "TYPE_CONSTRAINT" | "ACTION" => Section::Option,
        _ => return None,
    })
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) section: Section,
    pub(super) keyword: Span,
    pub(super) name: Span,
}

/// `name = value` or `name <- other`, perhaps for one module alone.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Assignment {
    pub(super) name: String,
    pub(super) module: Option<String>,
    pub(super) replacement: Option<String>,
}

#[derive(Default)]
pub(super) struct Config {
    pub(super) text: String,
    /// The names of definitions, those after a `<-` too.
    pub(super) entries: Vec<Entry>,
    pub(super) assignments: Vec<Assignment>,
    pub(super) values: Vec<(String, Value)>,
    pub(super) comments: Vec<Span>,
    pub(super) errors: Vec<Remark>,
}

/// Many other programs name their files `.cfg` too.
pub(super) fn is_config(text: &str) -> bool {
    let lexed = tokenize(text, false);
    let first = lexed.tokens[0];
    let is_assigned = lexed.tokens.get(1).is_some_and(|it| it.is("=") || it.is(":"));
    // A slip in the first keyword must get its error, so a later line counts too.
    let checks_a_name = |line: &str| {
        let mut words = line.split_whitespace();
        matches!(
            words.next(),
            Some("SPECIFICATION" | "PROPERTY" | "PROPERTIES" | "INVARIANT" | "INVARIANTS")
        ) && words.next().is_none_or(|name| name.starts_with(char::is_alphabetic))
    };
    section(&text[first.span.range()]).is_some() && !is_assigned || text.lines().any(checks_a_name)
}

impl Config {
    pub(super) fn parse(text: String) -> Config {
        let lexed = tokenize(&text, false);
        let (mut parser, mut config) = (Parser::new(&text, &lexed.tokens), Config::default());
        let mut current = (Section::Option, Span::default());
        while parser.peek().kind != Kind::End {
            let span = parser.peek().span;
            if let Some(section) = section(&text[span.range()]) {
                current = (section, parser.bump().span);
                continue;
            }
            let (section, keyword) = current;
            let read = match section {
                Section::Option if keyword == Span::default() => Err(crate::host::remarks::error(
                    span,
                    "expected a keyword of TLC, such as `SPECIFICATION`; a comment starts with `\\*`",
                )),
                Section::Option => {
                    parser.bump();
                    Ok(())
                }
                Section::Constant => config.assignment(&mut parser, keyword),
                _ => {
                    parser.name().map(|name| config.entries.push(Entry { section, keyword, name }))
                }
            };
            if let Err(error) = read {
                config.errors.push(error);
                while parser.peek().kind != Kind::End
                    && (parser.peek().span == span || !parser.peek().starts_line)
                {
                    parser.bump();
                }
            }
        }
        let unclosed = lexed.unclosed_comment;
        config.errors.extend(
            unclosed.map(|it| crate::host::remarks::error(it, "this comment is never closed")),
        );
        Config { comments: lexed.comments, text, ..config }
    }

    fn assignment(&mut self, parser: &mut Parser, keyword: Span) -> Parsed<()> {
        let text = parser.text;
        let name = text[parser.name()?.range()].to_owned();
        if parser.eat("(") {
            parser.separated(|it| value(it, 0))?;
            parser.expect(")")?;
        }
        let is_replaced = parser.eat("<-");
        if !is_replaced && !parser.eat("=") {
            return Err(parser.expected("`=` or `<-`"));
        }
        let mut module = None;
        if parser.eat("[") {
            module = Some(text[parser.name()?.range()].to_owned());
            parser.expect("]")?;
        }
        let mut replacement = None;
        if is_replaced {
            let other = parser.name()?;
            self.entries.push(Entry { section: Section::Constant, keyword, name: other });
            replacement = Some(text[other.range()].to_owned());
        } else {
            self.values.push((name.clone(), value(parser, 0)?));
        }
        self.assignments.push(Assignment { name, module, replacement });
        Ok(())
    }

    pub(super) fn name(&self, entry: &Entry) -> &str {
        &self.text[entry.name.range()]
    }

    pub(super) fn first(&self, section: Section) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.section == section)
    }

    /// The module that a comment `ltl-analyzer: module(NAME)` names.
    pub(super) fn stated_module(&self) -> Option<&str> {
        self.comments.iter().find_map(|comment| {
            let (_, rest) = self.text[comment.range()].split_once("ltl-analyzer:")?;
            Some(rest.trim_start().strip_prefix("module(")?.split_once(')')?.0.trim())
        })
    }
}

fn value(parser: &mut Parser, depth: usize) -> Parsed<Value> {
    if depth < limits::MACRO_NESTING && parser.eat("{") {
        let items = match parser.peek().is("}") {
            true => Vec::new(),
            false => parser.separated(|it| value(it, depth + 1))?,
        };
        parser.expect("}")?;
        return Ok(Value::Set(BTreeSet::from_iter(items)));
    }
    let sign = if parser.eat("-") { "-" } else { "" };
    let (token, text) = (parser.peek(), &parser.text[parser.peek().span.range()]);
    let is_value = matches!(token.kind, Kind::Name | Kind::Number | Kind::Text)
        || matches!(text, "TRUE" | "FALSE");
    if !is_value || section(text).is_some() {
        return Err(parser.expected("a value"));
    }
    parser.bump();
    Ok(Value::of_literal(&format!("{sign}{text}")))
}
