//! A file as a list of statements, kept up to date under edits.

use std::cell::LazyCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::layout::{Statements, line_start};
use super::statement::{Statement, StatementKind};
use super::summary::Summary;
use super::{foreign, glued, lily};
use crate::{Remark, Span};

/// A statement and where it stands in its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Placed {
    pub offset: usize,
    pub statement: Arc<Statement>,
}

impl Placed {
    pub fn span(&self) -> Span {
        Span::new(self.offset, self.offset + self.statement.text.len())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct File {
    statements: Vec<Placed>,
    /// One for each statement.
    summaries: Vec<Summary>,
    /// The note on a file that is in another language altogether.
    foreign: Option<Remark>,
}

impl File {
    pub fn parse(text: &str) -> File {
        let place = |span: Span| Placed {
            offset: span.start,
            statement: Arc::new(Statement::parse(&text[span.range()])),
        };
        let statements: Vec<Placed> = Statements::new(text, 0).map(place).collect();
        let summaries = statements.iter().map(|placed| Summary::of(&placed.statement)).collect();
        File { foreign: foreign::note(text, &statements), statements, summaries }
    }

    /// A file in another language has none, even where a line of it happens to be a formula.
    pub fn statements(&self) -> &[Placed] {
        if self.is_foreign() { &[] } else { &self.statements }
    }

    /// One for each of [`File::statements`].
    #[doc(hidden)]
    pub fn summaries(&self) -> &[Summary] {
        if self.is_foreign() { &[] } else { &self.summaries }
    }

    /// The statements whose summaries pass the test, with their indices.
    #[doc(hidden)]
    pub fn those(&self, test: impl Fn(&Summary) -> bool) -> impl Iterator<Item = (usize, &Placed)> {
        let all = self.summaries().iter().zip(self.statements()).enumerate();
        all.filter(move |(_, (it, _))| test(it)).map(|(index, (_, placed))| (index, placed))
    }

    pub(super) fn is_foreign(&self) -> bool {
        self.foreign.is_some()
    }

    /// Brings the file up to date with `text`, in which `inserted` bytes now stand where `removed`
    /// was. Only statements whose text changed are parsed.
    pub fn edit(&mut self, text: &str, removed: Span, inserted: usize) {
        let old = &self.statements;
        // A line decides whether the statement above it goes on, so start one statement early.
        let first = old.partition_point(|placed| placed.offset <= removed.start).saturating_sub(2);
        let restart = if first == 0 { 0 } else { old[first].offset };
        let end_of_edit = removed.start + inserted;
        let mut spans = Vec::new();
        let mut kept = old.len();
        for span in Statements::new(text, restart) {
            // From an old boundary on an untouched line, the rest reads as before.
            if line_start(text, span.start) > end_of_edit {
                let was_at = span.start - end_of_edit + removed.end;
                if let Ok(index) = old.binary_search_by_key(&was_at, |placed| placed.offset) {
                    kept = index;
                    break;
                }
            }
            spans.push(span);
        }
        let reusable: rustc_hash::FxHashMap<&str, &Arc<Statement>> = old[first..kept]
            .iter()
            .map(|placed| (placed.statement.text.as_str(), &placed.statement))
            .collect();
        let place = |span: Span| {
            let source = &text[span.range()];
            let known = reusable.get(source).map(|&statement| Arc::clone(statement));
            let statement = known.unwrap_or_else(|| Arc::new(Statement::parse(source)));
            Placed { offset: span.start, statement }
        };
        let fresh: Vec<Placed> = spans.into_iter().map(place).collect();
        for placed in &mut self.statements[kept..] {
            placed.offset = placed.offset - removed.end + end_of_edit;
        }
        self.summaries.splice(first..kept, fresh.iter().map(|it| Summary::of(&it.statement)));
        self.statements.splice(first..kept, fresh);
        self.foreign = foreign::note(text, &self.statements);
    }

    /// The remarks of every statement, at their places in the file.
    pub fn remarks(&self) -> Vec<Remark> {
        if let Some(note) = &self.foreign {
            return vec![note.clone()];
        }
        let standalone = LazyCell::new(|| self.standalone_names());
        let defined = LazyCell::new(|| self.defined_names());
        let lily::Explained { mut remarks, statements: explained } =
            match self.summaries.iter().any(|it| it.is_broken) {
                true => lily::explain(&self.statements),
                false => lily::Explained::default(),
            };
        for (index, Placed { offset, statement }) in self.those(|it| it.has_remarks) {
            if explained.contains(&index) {
                continue;
            }
            if let Some(calls) = &statement.operator_calls
                && !calls.names.iter().any(|name| defined.contains(name.as_str()))
            {
                remarks.push(calls.remark.clone().shifted(*offset));
                continue;
            }
            for remark in &statement.remarks {
                // `Falert` is no surprise in a file that has an atom `alert`.
                let is_known = statement.doubtful_words.binary_search(&remark.span).is_ok()
                    && standalone.contains(glued::split(&statement.text[remark.span.range()]).1);
                if !is_known {
                    remarks.push(remark.clone().shifted(*offset));
                }
            }
        }
        remarks.sort_by_key(|remark| remark.span.start);
        remarks
    }

    fn defined_names(&self) -> FxHashSet<&str> {
        let statements = self.statements.iter().map(|placed| &placed.statement);
        let definitions = statements.filter(|statement| statement.kind == StatementKind::Let);
        definitions.filter_map(|statement| Some(statement.name.as_ref()?.text.as_str())).collect()
    }

    /// The names that are somewhere written with no doubt about where they begin.
    fn standalone_names(&self) -> FxHashSet<&str> {
        let mut names = FxHashSet::default();
        for Placed { statement, .. } in &self.statements {
            let words = &statement.doubtful_words;
            let is_sure = |span: Span| words.binary_search_by_key(&span.end, |w| w.end).is_err();
            let references = statement.each_reference();
            names.extend(references.filter(|r| is_sure(r.span)).map(|r| r.name));
        }
        names
    }
}
