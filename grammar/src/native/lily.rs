//! The files of Lily and Acacia: `assume FORMULA;` and `FORMULA;`, under `[spec_unit NAME]` lines.
//!
//! There the assumptions apply to the bare formulas of their unit. Here they apply only to named
//! properties, so the file is rewritten as a whole or its meaning would change.

use rustc_hash::FxHashSet;

use super::errors::{error, insert, suggesting};
use super::file::Placed;
use super::lexer::code_tokens;
use super::statement::{StatementKind, is_well_formed};
use super::token::{Keyword, TokenKind};
use crate::{Edit, Remark, Span};

const ASSUME: &str = "assume";

/// Each property of a unit repeats the names of its assumptions, so the rewrite grows with the
/// square of this many statements.
const LONGEST_UNIT: usize = 200;

#[derive(Default)]
pub(super) struct Explained {
    pub(super) remarks: Vec<Remark>,
    /// The indices of the statements whose own errors these remarks replace.
    pub(super) statements: FxHashSet<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    /// `[spec_unit NAME]`
    Unit,
    /// `group_order = ...;`, which only guides Acacia's search.
    Order,
    /// `assume` without a name.
    Assumption,
    Other,
}

fn line(Placed { statement, .. }: &Placed) -> Line {
    let text = &statement.text;
    let is_header = |kind| matches!(kind, TokenKind::Colon | TokenKind::Keyword(Keyword::Of));
    let is_order = |rest: &str| rest.trim_start().starts_with('=');
    if !statement.is_broken() {
        Line::Other
    } else if text.starts_with("[spec_unit") {
        Line::Unit
    } else if text.strip_prefix("group_order").is_some_and(is_order) {
        Line::Order
    } else if statement.kind == StatementKind::Assume
        && !code_tokens(text).any(|token| is_header(token.kind))
    {
        Line::Assumption
    } else {
        Line::Other
    }
}

pub(super) fn explain(statements: &[Placed]) -> Explained {
    let lines: Vec<(Line, &Placed)> = statements.iter().map(|it| (line(it), it)).collect();
    let is_closed = |placed: &Placed| placed.statement.text.ends_with(';');
    let is_lily = |&(line, placed): &(Line, &Placed)| match line {
        Line::Unit | Line::Order => true,
        Line::Assumption => is_closed(placed),
        Line::Other => {
            placed.statement.text.ends_with(['*', '+']) && statements.last().is_some_and(is_closed)
        }
    };
    let is_ours = |&(line, placed): &(Line, &Placed)| {
        line == Line::Other && placed.statement.kind != StatementKind::Formula
    };
    if lines.iter().any(is_lily) && !lines.iter().any(is_ours) {
        whole_file(&lines)
    } else {
        missing_names(&lines)
    }
}

fn keyword(placed: &Placed) -> Span {
    Span::new(0, ASSUME.len()).shifted(placed.offset)
}

/// Among statements of our own, an assumption that lacks its name is only a slip.
fn missing_names(lines: &[(Line, &Placed)]) -> Explained {
    let names = lines.iter().filter_map(|(_, placed)| placed.statement.name.as_ref());
    let taken: FxHashSet<&str> = names.map(|name| name.text.as_str()).collect();
    let mut fresh = (1..).map(|n| format!("assumption{n}")).filter(|it| !taken.contains(&**it));
    let mut explained = Explained::default();
    for (index, &(line, placed)) in lines.iter().enumerate() {
        let text = &placed.statement.text;
        // A single word after `assume` is likelier a name whose formula is yet to be typed.
        if line == Line::Assumption
            && code_tokens(text).count() > 2
            && is_well_formed(&text[ASSUME.len()..])
            && let Some(name) = fresh.next()
        {
            let message = format!("an assumption needs a name, as in `assume {name}: ...`");
            let edits = vec![insert(keyword(placed).end, format!(" {name}:"))];
            let remark = error(keyword(placed), message);
            explained.remarks.push(suggesting(remark, "Name the assumption", edits));
            explained.statements.insert(index);
        }
    }
    explained
}

fn whole_file(lines: &[(Line, &Placed)]) -> Explained {
    let units: Vec<_> = lines.chunk_by(|_, (next, _)| *next != Line::Unit).collect();
    let mut rewriter = Rewriter { has_units: units.len() > 1, ..Rewriter::default() };
    let is_small = !rewriter.has_units || units.iter().all(|unit| unit.len() <= LONGEST_UNIT);
    units.iter().filter(|_| is_small).for_each(|unit| rewriter.unit(unit));
    // An error in a formula that runs over several statements shows once they are joined.
    let is_closed =
        |index: usize| lines[index].0 == Line::Unit || lines[index].1.statement.text.ends_with(';');
    let is_foreign = |&index: &usize| {
        let is_part = !is_closed(index) || (index > 0 && !is_closed(index - 1));
        lines[index].0 != Line::Other || (is_part && lines[index].1.statement.is_broken())
    };
    let foreign = || (0..lines.len()).filter(is_foreign);
    let span = foreign().next().map_or(Span::default(), |index| match lines[index] {
        (Line::Assumption, placed) => keyword(placed),
        (_, placed) => placed.span(),
    });
    let message = "this file is in the notation of Lily and Acacia: here its statements are written \
                   `assume NAME: ...` and `property NAME: ...`, and are indented where they go on";
    let (remark, title) = (error(span, message.into()), "Name the assumptions and properties");
    Explained {
        remarks: vec![if is_small { suggesting(remark, title, rewriter.edits) } else { remark }],
        statements: foreign().collect(),
    }
}

#[derive(Default)]
struct Rewriter {
    /// Each unit then has assumptions of its own, which become premises of its properties.
    has_units: bool,
    assumptions: usize,
    guarantees: usize,
    edits: Vec<Edit>,
}

impl Rewriter {
    fn unit(&mut self, lines: &[(Line, &Placed)]) {
        let count = lines.iter().filter(|(line, _)| *line == Line::Assumption).count();
        let names = (1..=count).map(|n| format!("assumption{}", self.assumptions + n));
        let premise = (self.has_units && count > 0).then(|| names.collect::<Vec<_>>().join(" & "));
        // A formula runs on to its `;`, whatever the indentation.
        let entries = lines.chunk_by(|(line, placed), (next, _)| {
            *line != Line::Unit && *next == Line::Other && !placed.statement.text.ends_with(';')
        });
        for entry in entries {
            let ((line, first), (_, last)) = (entry[0], entry[entry.len() - 1]);
            match line {
                Line::Unit | Line::Order => {
                    entry.iter().for_each(|(_, placed)| self.comment_out(placed));
                    continue;
                }
                Line::Assumption => self.assumption(first),
                Line::Other => {
                    self.guarantees += 1;
                    let given = premise.as_ref().map_or(String::new(), |it| format!("{it} -> ("));
                    let header = format!("property guarantee{}: {given}", self.guarantees);
                    self.edits.push(insert(first.offset, header));
                }
            }
            self.edits.extend(entry[1..].iter().map(|(_, placed)| insert(placed.offset, "    ")));
            if line == Line::Other && premise.is_some() {
                let end = last.offset + last.statement.text.trim_end_matches(';').len();
                self.edits.push(insert(end, ")"));
            }
        }
    }

    fn assumption(&mut self, placed: &Placed) {
        self.assumptions += 1;
        let name = format!("assumption{}", self.assumptions);
        let text = if self.has_units { format!("let {name} =") } else { format!("assume {name}:") };
        self.edits.push(Edit { span: keyword(placed), text });
    }

    fn comment_out(&mut self, placed: &Placed) {
        let breaks = placed.statement.text.match_indices('\n').map(|(at, _)| at + 1);
        let starts = std::iter::once(0).chain(breaks);
        self.edits.extend(starts.map(|start| insert(placed.offset + start, "# ")));
    }
}
