//! What the passes over a whole file ask of each statement.

use std::hash::Hash;

use super::statement::{Statement, StatementKind};
use crate::Digest;

/// Those passes run after every edit. Summaries lie side by side in memory, so a pass takes a small
/// part of the time that a visit to each statement would.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    pub digest: Digest,
    /// Of its name and the set of names that it is in. Definitions have one set, properties and
    /// assumptions another, systems and views a third.
    pub name: Option<Digest>,
    pub length: usize,
    pub kind: StatementKind,
    pub is_broken: bool,
    pub has_body: bool,
    pub has_subject: bool,
    pub has_parameters: bool,
    pub has_calls: bool,
    pub(super) has_remarks: bool,
}

impl Summary {
    pub(super) fn of(statement: &Statement) -> Summary {
        let kind = statement.kind;
        let set = (kind == StatementKind::Let, kind.declares_system());
        Summary {
            digest: statement.digest,
            name: statement.name.as_ref().map(|it| Digest::of(|to| (set, &it.text).hash(to))),
            length: statement.text.len(),
            kind,
            is_broken: statement.is_broken(),
            has_body: statement.body.is_some(),
            has_subject: statement.subject.is_some(),
            has_parameters: !statement.parameters.is_empty(),
            has_calls: statement.has_calls(),
            has_remarks: !statement.remarks.is_empty() || statement.operator_calls.is_some(),
        }
    }
}
