//! Code actions: the findings' fixes, the refactorings and `source.fixAll`.

use std::time::Duration;

use lsp_types::*;
use ltl_analysis::{
    Applicability, Code, Context, Finding, Fix, Refactoring, Span, ide, safe_edits,
};
use rustc_hash::FxHashSet;
use tower_lsp::jsonrpc::Result;

use super::diagnostics::diagnostic;
use super::query::Query;
use super::snapshot::Snapshot;

const QUICK_FIX: CodeActionKind = CodeActionKind::QUICKFIX;
const REWRITE: CodeActionKind = CodeActionKind::REFACTOR_REWRITE;
const EXTRACT: CodeActionKind = CodeActionKind::REFACTOR_EXTRACT;
const INLINE: CodeActionKind = CodeActionKind::REFACTOR_INLINE;
const FIX_ALL: CodeActionKind = CodeActionKind::SOURCE_FIX_ALL;
pub(super) const KINDS: [CodeActionKind; 5] = [QUICK_FIX, REWRITE, EXTRACT, INLINE, FIX_ALL];

/// Applies its argument, for editors whose actions can only be commands.
pub(super) const APPLY_EDIT: &str = "ltl-analyzer.applyEdit";

struct Wish {
    span: Span,
    only: Option<Vec<CodeActionKind>>,
    /// The editor asks by itself at each move of the cursor, to light its bulb.
    is_automatic: bool,
}

impl Wish {
    fn names(&self, kind: &CodeActionKind) -> bool {
        self.only.iter().flatten().any(|wanted| {
            let rest = kind.as_str().strip_prefix(wanted.as_str());
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        })
    }

    fn allows(&self, kind: &CodeActionKind) -> bool {
        self.only.is_none() || self.names(kind)
    }

    /// Only a user who asked for refactorings by name wants to wait for hard ones.
    fn time_for_a_refactoring(&self) -> Duration {
        match (self.is_automatic, self.names(&REWRITE)) {
            (true, _) => Duration::from_millis(20),
            (false, false) => Duration::from_millis(150),
            (false, true) => Duration::MAX,
        }
    }
}

pub(super) async fn actions(query: Query, params: CodeActionParams) -> Result<CodeActionResponse> {
    let span = query.revision.text.span(params.range);
    let wish = Wish {
        span,
        only: params.context.only.filter(|kinds| !kinds.is_empty()),
        is_automatic: params.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC),
    };
    let indices = query.run(move |query| ide::properties_in(query.document(), span)).await?;
    let report = if wish.names(&FIX_ALL) {
        // A conflict that is yet to be found would make a fix unsafe.
        query.report(Duration::MAX, |report| report.pending == 0 && !report.is_relating).await
    } else {
        let is_ready = |report: &Snapshot| {
            let mut examinations =
                indices.iter().filter_map(|&index| report.examinations.get(index));
            examinations.all(|examination| examination.is_complete())
        };
        query.report(Duration::from_secs(1), is_ready).await
    };
    let collect = move |query: &Query| {
        let mut actions = Vec::new();
        if wish.allows(&QUICK_FIX) {
            actions.extend(quick_fixes(query, &report, &wish));
        }
        if wish.allows(&REWRITE) {
            actions.extend(refactorings(query, &wish));
        }
        if wish.allows(&EXTRACT) {
            let fix = ide::extract_definition(query.document(), span);
            actions.extend(fix.map(|fix| action(query, EXTRACT, &fix)));
        }
        if wish.allows(&INLINE) {
            let fix = ide::inline_definition(query.document(), span.start);
            actions.extend(fix.map(|fix| action(query, INLINE, &fix)));
        }
        if wish.allows(&FIX_ALL) {
            actions.extend(fix_all(query, &report, &wish));
        }
        // Several actions may make the same edit. The first has the most telling title, so it is kept.
        let mut seen = FxHashSet::default();
        actions.retain(|action| seen.insert(serde_json::json!(action.edit).to_string()));
        actions.into_iter().map(|action| for_client(query, action)).collect()
    };
    let actions = query.run(collect).await?;
    // An edit without a version would be applied to the newer text, in the wrong place.
    let is_safe = query.session.support.versioned_edits || !query.is_superseded();
    Ok(if is_safe { actions } else { Vec::new() })
}

fn overlaps(one: Span, other: Span) -> bool {
    one.start <= other.end && other.start <= one.end
}

fn action(query: &Query, kind: CodeActionKind, fix: &Fix) -> CodeAction {
    CodeAction {
        title: fix.title.clone(),
        kind: Some(kind),
        edit: Some(query.workspace_edit(&fix.edits)),
        ..Default::default()
    }
}

/// A finding may mark a small part, but its fixes are offered anywhere on its property.
fn findings_near<'a>(query: &Query, report: &'a Snapshot, span: Span) -> Vec<&'a Finding> {
    let property = query.document().property_at(span.start);
    let span = property.map_or(span, |property| property.span().cover(span));
    report.findings().iter().filter(|finding| overlaps(finding.span, span)).collect()
}

fn quick_fixes(query: &Query, report: &Snapshot, wish: &Wish) -> Vec<CodeAction> {
    let document = query.document();
    let (mut proposals, mut allowances) = (Vec::new(), Vec::new());
    for finding in findings_near(query, report, wish.span) {
        let resolving = |fix: &Fix| CodeAction {
            diagnostics: Some(vec![diagnostic(finding, &query.revision, &query.session.support)]),
            ..action(query, QUICK_FIX, fix)
        };
        if let Some(fix) = &finding.fix {
            let is_preferred = Some(fix.applicability == Applicability::Safe);
            proposals.push(CodeAction { is_preferred, ..resolving(fix) });
        }
        // The other actions each concern one statement, so they are not offered for a wide selection.
        let is_here =
            |span: Span| span.touches(wish.span.start) && span.touches(finding.span.start);
        let property =
            document.property_at(finding.span.start).filter(|found| is_here(found.span()));
        if let Some(property) = property.filter(|_| finding.code == Code::GeneralEmptiness) {
            let split =
                |context: &Context| property.refactor(Refactoring::SplitConjunction, context);
            proposals
                .extend(query.within(wish.time_for_a_refactoring(), split).as_ref().map(resolving));
        }
        if !matches!(finding.code, Code::SyntaxError | Code::UnknownName) {
            let allowance = property.map(|property| property.allow(finding.code)).or_else(|| {
                let system = document.systems().find(|system| is_here(system.span()))?;
                Some(system.allow(finding.code))
            });
            allowances.extend(allowance.as_ref().map(resolving));
        }
    }
    proposals.sort_by_key(|action| action.is_preferred != Some(true));
    proposals.into_iter().chain(allowances).collect()
}

fn refactorings(query: &Query, wish: &Wish) -> Vec<CodeAction> {
    let Some(property) = query.document().property_at(wish.span.start) else { return Vec::new() };
    let time = wish.time_for_a_refactoring();
    Refactoring::ALL
        .into_iter()
        .filter_map(|kind| query.within(time, |context| property.refactor(kind, context)))
        .map(|fix| action(query, REWRITE, &fix))
        .collect()
}

/// Unless the editor asks for it, "fix all" is offered only beside one of several safe fixes.
fn fix_all(query: &Query, report: &Snapshot, wish: &Wish) -> Option<CodeAction> {
    let is_safe = |finding: &&Finding| {
        finding.fix.as_ref().is_some_and(|fix| fix.applicability == Applicability::Safe)
    };
    let is_apt = || {
        findings_near(query, report, wish.span).iter().any(is_safe)
            && report.findings().iter().filter(is_safe).nth(1).is_some()
    };
    if !wish.names(&FIX_ALL) && (wish.is_automatic || !is_apt()) {
        return None;
    }
    let edits = safe_edits(report.findings());
    let title = "Apply every proved fix in this file".into();
    let fix = Fix { title, edits, applicability: Applicability::Safe };
    (!fix.edits.is_empty()).then(|| action(query, FIX_ALL, &fix))
}

fn for_client(query: &Query, action: CodeAction) -> CodeActionOrCommand {
    if !query.session.support.actions_as_commands {
        return action.into();
    }
    let arguments = vec![serde_json::json!(action.edit)];
    Command::new(action.title, APPLY_EDIT.into(), Some(arguments)).into()
}
