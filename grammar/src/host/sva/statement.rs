//! Makes the property that the analysis sees of one assertion.

use std::sync::Arc;

use super::conditions::{condition, reset};
use super::design::{Design, Procedure, Scope, Statement, Tokens};
use super::lexer::spelt;
use super::parser::{Failure, Reading};
use super::syntax::{Kind, Node};
use super::translate::{Mode, Translator, shared};
use super::traps::{self, Traps};
use super::{english, named};
use crate::host::assertion::{Directive, Facts, Trigger};
use crate::host::build::{at, binary, constant, gloss, unary};
use crate::host::lower::{expansion, opaque};
use crate::host::token::span_of;
use crate::host::{Caveats, Property, Role, limits};
use crate::{BinaryOp, Expr, Name, Span, Suggestion, UnaryOp, code};

/// The property, and why it has no formula if it has none.
pub(super) fn read<'t>(
    design: &Design<'t>,
    statement: &Statement<'t>,
    number: usize,
) -> (Property, Option<Failure>) {
    let span = statement
        .tokens
        .iter()
        .map(|it| it.span)
        .fold(span_of(&statement.tokens[..1]), Span::cover);
    let mut facts = Facts {
        directive: statement.directive,
        clock: None,
        reset: None,
        bare: None,
        is_implication: false,
        triggers: Vec::new(),
        repetitions: Vec::new(),
        waits: Vec::new(),
        strengthening: None,
        weakening: None,
        parameters: Vec::new(),
        is_self_contained: false,
        doubtful_call: None,
    };
    let (formula, failure) = match formula(design, statement, span, &mut facts) {
        Ok(formula) => (formula, None),
        Err(failure) => (at(span, constant(true).kind), Some(failure)),
    };
    rebase(&mut facts, span.start);
    let is_assumed = matches!(statement.directive, Directive::Assume | Directive::Restrict);
    let place = statement.place;
    // Assumptions meet only where they surely apply together.
    let is_compared = is_assumed
        && failure.is_none()
        && !place.is_guarded
        && facts.clock.is_some()
        && facts.parameters.is_empty();
    let scope = match is_compared {
        true => {
            format!("{} {:?} {:?}", place.scope, facts.clock, facts.reset.as_ref().map(|it| &it.1))
        }
        false => format!("{number} alone"),
    };
    let unread =
        failure.as_ref().map(|(Failure::Error(_, why) | Failure::Beyond(why))| why.clone());
    let property = Property {
        span,
        name: statement.label.map(|it| Name { span: it.span, text: it.text.to_owned() }),
        role: if is_assumed { Role::Assumption } else { Role::Property },
        scope,
        formula,
        caveats: Caveats { unread, assertion: Some(Arc::new(facts)), ..Caveats::default() },
    };
    (property, failure)
}

fn formula<'t>(
    design: &Design<'t>,
    statement: &Statement<'t>,
    span: Span,
    facts: &mut Facts,
) -> Result<Expr, Failure> {
    let Statement { place, keyword, directive, .. } = *statement;
    let body = statement.body.ok_or_else(|| {
        Failure::Error(None, "expected a property in brackets that are closed".to_owned())
    })?;
    let attempt = |ignores_defaults| {
        let mut reading = Reading {
            design,
            statement: span,
            site: Some(keyword.span).filter(|_| !keyword.is_written()),
            clocks: Vec::new(),
            resets: Vec::new(),
            parameters: Vec::new(),
            doubtful_call: None,
            ignores_defaults,
            depth: 0,
            tokens_read: 0,
        };
        let node = reading.parse(body, place.scope).and_then(without_empty_property);
        (reading, node)
    };
    // A branch that a parameter switches off need not make sense for its default.
    let (mut reading, node) = match attempt(false) {
        (reading, Err(_)) if !reading.parameters.is_empty() => attempt(true),
        read => read,
    };
    let node = node?;
    if let (Kind::Condition(_, name), [.., last]) = (&node.kind, body)
        && last.text == name
        && let Some(meant) = design.meant_formula(place.scope, name)
    {
        return Err(Failure::Beyond(format!(
            "{} occurs only here: did you mean {}?",
            code(name),
            code(meant)
        )));
    }
    let default = |of: fn(&Scope<'t>) -> Option<Tokens<'t>>| {
        design.around(place.scope).find_map(|(_, it)| of(it))
    };
    let inherited =
        place.clock.or(default(|it| it.clock)).map(|it| named::clock(design, place.scope, it));
    // A clock that comes only after the start leaves the start to the inherited one.
    let starts_clocked =
        body[0].text == "@" || reading.clocks.is_empty() || body.iter().all(|it| it.text != "@");
    reading
        .clocks
        .extend(inherited.clone().filter(|_| !starts_clocked && body[0].text != "disable"));
    reading.clocks.dedup();
    if reading.clocks.len() > 1 || reading.resets.len() > 1 {
        let what = if reading.clocks.len() > 1 {
            "several clocks, which do not fit LTL"
        } else {
            "several `disable iff`"
        };
        return Err(Failure::Beyond(format!("it has {what}")));
    }
    if let Some(tokens) =
        reading.resets.first().map(Vec::as_slice).or(default(|it| it.reset)).map(reset)
    {
        let expr = condition(tokens).ok_or_else(|| {
            Failure::Error(None, "expected an expression after `disable iff`".to_owned())
        })?;
        facts.reset = (expr != constant(false)).then(|| (shared(expr), spelt(tokens)));
    }
    let (whole, is_cover) = (node.span.unwrap_or(span), directive == Directive::Cover);
    let mode = Mode { reset: None, accepts: !is_cover, is_strong: is_cover };
    let attempts = |mode| {
        let mut attempt = Translator::default().property(&node, mode).map_err(Failure::Beyond)?;
        if place.is_guarded {
            attempt = binary(
                if is_cover { BinaryOp::And } else { BinaryOp::Implies },
                at(Span::default(), opaque("the statement is reached".to_owned())),
                attempt,
            );
        }
        Ok(shared(match place.procedure {
            Some(Procedure::Initial) if !place.is_guarded => attempt,
            _ => unary(if is_cover { UnaryOp::Eventually } else { UnaryOp::Always }, attempt),
        }))
    };
    if reach(&node) > limits::SVA_REACH {
        return Err(Failure::Beyond(format!(
            "its bounds add up to over {} cycles, which is the limit",
            limits::SVA_REACH
        )));
    }
    let bare = attempts(mode)?;
    let formula = facts
        .reset
        .as_ref()
        .map_or(Ok(bare.clone()), |(reset, _)| attempts(Mode { reset: Some(reset), ..mode }))?;
    let traps = Traps::of(&node, whole, is_cover);
    for trigger in &traps.triggers {
        let formula = Translator::default()
            .matches(trigger, Mode { is_strong: true, ..mode })
            .map_err(Failure::Beyond)?;
        facts.triggers.extend(
            (!trigger.can_be_empty())
                .then(|| Trigger { span: trigger.span.unwrap_or(whole), formula }),
        );
    }
    (facts.strengthening, facts.weakening) = (traps.strengthening(), traps::weakening(&node));
    (facts.repetitions, facts.waits, facts.bare) = (traps.repetitions, traps.waits, Some(bare));
    facts.is_implication = matches!(node.kind, Kind::Trigger { is_existential: false, .. });
    facts.is_self_contained = is_self_contained(&node);
    (facts.clock, facts.parameters, facts.doubtful_call) =
        (reading.clocks.pop().or(inherited), reading.parameters, reading.doubtful_call);
    Ok(expansion(
        whole,
        gloss(Span::default(), sentence(&node, statement, facts), vec![formula]),
        false,
    ))
}

fn sentence(node: &Node, statement: &Statement, facts: &Facts) -> String {
    let place = statement.place;
    let mut text = match (statement.directive, place.procedure) {
        (Directive::Cover, _) => {
            format!("it looks for a cycle in which {}", english::property(node, true))
        }
        _ if place.is_guarded => format!(
            "in each cycle in which its procedure reaches it, {}",
            english::property(node, false)
        ),
        (_, Some(Procedure::Initial)) => {
            format!("in the first cycle, {}", english::property(node, false))
        }
        _ => english::always(node),
    };
    text.extend(
        facts.reset.as_ref().map(|(_, reset)| {
            format!("; an attempt is dropped if {} holds meanwhile", code(reset))
        }),
    );
    text
}

fn is_self_contained(node: &Node) -> bool {
    node.is_written && node.children().into_iter().all(is_self_contained)
}

/// At least as many cycles as its bounded operators look ahead.
fn reach(node: &Node) -> u64 {
    let deepest = node.children().into_iter().map(reach);
    match &node.kind {
        Kind::Repeat(_, x, range) => (reach(x) + 1 + u64::from(!x.is_condition()))
            .saturating_mul(range.high.unwrap_or(range.low)),
        Kind::Delay(_, range, _) | Kind::Always(range, _) | Kind::Eventually(range, _) => {
            deepest.fold(range.high.unwrap_or(range.low), u64::saturating_add)
        }
        Kind::Trigger { .. } => deepest.fold(1, u64::saturating_add),
        _ => deepest.max().unwrap_or(0),
    }
}

fn without_empty_property(node: Node) -> Result<Node, Failure> {
    let message = "a sequence that can match no cycle at all cannot be a property";
    match empty_property(&node) {
        Some(empty) => Err(Failure::Error(empty.span, message.to_owned())),
        None => Ok(node),
    }
}

/// A sequence that is used as a property, and can match no cycle.
fn empty_property(node: &Node) -> Option<&Node> {
    match &node.kind {
        _ if node.is_sequence() => node.can_be_empty().then_some(node),
        Kind::Trigger { then, .. } => empty_property(then),
        _ => node.children().into_iter().find_map(empty_property),
    }
}

fn rebase(facts: &mut Facts, start: usize) {
    let back = |span: &mut Span| *span = Span::new(span.start - start, span.end - start);
    let edits = |suggestion: &mut Option<Suggestion>| {
        suggestion.iter_mut().flat_map(|it| &mut it.edits).for_each(|it| back(&mut it.span))
    };
    facts.triggers.iter_mut().for_each(|it| back(&mut it.span));
    facts.waits.iter_mut().for_each(|it| back(&mut it.span));
    for repetition in &mut facts.repetitions {
        back(&mut repetition.span);
        edits(&mut repetition.suggestion);
    }
    edits(&mut facts.strengthening);
    edits(&mut facts.weakening);
}
