//! A formula in plain English: by a pattern where one fits, and else built from its parts.

mod sentences;
mod term;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use ltl_grammar::native::parse_formula;
use ltl_grammar::{BinaryOp, Bounds, Expr, UnaryOp};

use self::sentences::{ANYWHERE, AT_THE_START, OPERATORS, OPERATORS_AT_THE_START};
use self::term::Term;
use crate::base::wording::count;
use crate::document::Property;

/// A condition with more parts is read as a list.
const LONGEST_CONDITION: usize = 11;
/// Lists that nest deeper are left out, since their indentation alone would fill the page.
const DEEPEST_LIST: usize = 200;

/// A sentence in Markdown, and the list that completes it.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    text: String,
    items: Vec<Reading>,
}

/// The step at which a formula is judged.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    First,
    /// Any: it is a part, or a definition.
    This,
    /// The one that the sentence has just named.
    That,
}

struct Rule {
    shape: Term,
    sentence: &'static str,
    is_for_the_start: bool,
}

static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let tables = [
        (AT_THE_START, true),
        (ANYWHERE, false),
        (OPERATORS_AT_THE_START, true),
        (OPERATORS, false),
    ];
    let rules = |(table, is_for_the_start): (&'static [(&str, &str)], bool)| {
        table.iter().map(move |&(shape, sentence)| {
            let shape = Term::of_pattern(&parse_formula(shape).expect("the shapes are formulas"));
            Rule { shape, sentence, is_for_the_start }
        })
    };
    tables.into_iter().flat_map(rules).collect()
});

impl Reading {
    /// The whole property, with the `G` that its section implies.
    pub(crate) fn of(property: Property) -> Reading {
        let mut term = Term::of(property, property.expr());
        if property.is_under_always() {
            term = Term::Unary(UnaryOp::Always, None, Box::new(term));
        }
        read(&term, if property.is_definition() { Step::This } else { Step::First }, 0)
    }

    /// A part of the property, at whichever step it is judged.
    pub(crate) fn of_part<'a>(property: Property<'a>, part: &'a Expr) -> Reading {
        read(&Term::of(property, part), Step::This, 0)
    }

    /// A part of the property that is judged at the first step.
    pub(crate) fn at_the_start<'a>(property: Property<'a>, part: &'a Expr) -> Reading {
        read(&Term::of(property, part), Step::First, 0)
    }

    /// As a clause of another sentence, if it needs no list and is short.
    pub(crate) fn clause(&self) -> Option<&str> {
        (self.items.is_empty() && self.text.len() <= 240).then_some(&self.text)
    }

    pub(crate) fn markdown(&self) -> String {
        let mut text = self.text.clone();
        if let Some(first) = text.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        if self.items.is_empty() {
            text.push('.');
        }
        self.write_items(0, &mut text);
        text
    }

    fn write_items(&self, depth: usize, text: &mut String) {
        for item in &self.items {
            *text += &format!("\n{}- {}", "  ".repeat(depth), item.text);
            item.write_items(depth + 1, text);
        }
    }

    fn line(text: String) -> Reading {
        Reading { text, items: Vec::new() }
    }

    fn after(self, words: &str) -> Reading {
        Reading { text: format!("{words}{}", self.text), ..self }
    }
}

impl Step {
    fn words(self) -> &'static str {
        match self {
            Step::First => "the first step",
            Step::This => "this step",
            Step::That => "that step",
        }
    }
}

type Bindings<'t> = Vec<(char, &'t Term)>;

fn read(term: &Term, step: Step, depth: usize) -> Reading {
    let omitted = || Reading::line("a part that is too large to read out holds".into());
    if depth > DEEPEST_LIST {
        return omitted();
    }
    if let Some(reading) = with_distance(term, step, depth) {
        return reading;
    }
    if let Term::Gloss(english, rest) = term {
        return rest.as_ref().map_or_else(
            || Reading::line(english.clone()),
            |it| read(it, step, depth + 1).after(english),
        );
    }
    if let Term::Constant(value) = term {
        return Reading::line(
            if *value { "nothing is required" } else { "the impossible is required" }.into(),
        );
    }
    for rule in RULES.iter().filter(|rule| step == Step::First || !rule.is_for_the_start) {
        let mut bindings = Vec::new();
        if fits(&rule.shape, term, &mut bindings) {
            return rule.filled(&bindings, step, depth);
        }
    }
    let Term::Binary(op @ (BinaryOp::And | BinaryOp::Or), ..) = term else { return omitted() };
    let items: Vec<Reading> = term.chain(*op).iter().map(|it| read(it, step, depth + 1)).collect();
    let text = match (op, items.len()) {
        (BinaryOp::And, 2) => "both of these hold:",
        (BinaryOp::And, _) => "all of these hold:",
        _ => "at least one of these holds:",
    };
    Reading { text: text.into(), items }
}

fn fits<'t>(shape: &Term, term: &'t Term, bindings: &mut Bindings<'t>) -> bool {
    match (shape, term) {
        (Term::Name(name), _) => {
            let variable = name.chars().next().unwrap_or_default();
            if let Some((_, known)) = bindings.iter().find(|(known, _)| *known == variable) {
                return *known == term;
            }
            bindings.push((variable, term));
            is_open(variable) || term.size_as_condition(LONGEST_CONDITION).is_some()
        }
        (Term::Unary(op, _, x), Term::Unary(other, None, y)) => op == other && fits(x, y, bindings),
        (Term::Binary(op, _, a, b), Term::Binary(other, None, x, y)) => {
            let (known, may_swap) = (bindings.len(), matches!(op, BinaryOp::And | BinaryOp::Or));
            // The right operand comes first, since that is where a long shape leaves no choice.
            let mut fit = |x, y| {
                bindings.truncate(known);
                fits(b, y, bindings) && fits(a, x, bindings)
            };
            op == other && (fit(x, y) || (may_swap && fit(y, x)))
        }
        _ => false,
    }
}

/// Whether the variable stands for any formula.
fn is_open(variable: char) -> bool {
    matches!(variable, 'a' | 'b')
}

impl Rule {
    fn filled(&self, bindings: &Bindings, step: Step, depth: usize) -> Reading {
        let line = |line: &str| {
            let mut pieces = line.split('{').map(|piece| piece.replace('@', step.words()));
            let mut reading = Reading::line(pieces.next().unwrap_or_default());
            for piece in pieces {
                let (slot, rest) = piece.split_once('}').expect("slots are closed");
                let bound = bindings.iter().find(|(variable, _)| slot.starts_with(*variable));
                let &(variable, term) = bound.expect("slots are variables of the shape");
                if is_open(variable) {
                    let step = if stays(&self.shape, variable) { step } else { Step::That };
                    return read(term, step, depth + 1).after(&reading.text);
                }
                reading.text += &(in_slot(term, &slot[1..]) + rest);
            }
            reading
        };
        let mut lines = self.sentence.lines().map(line);
        let mut reading = lines.next().expect("a sentence has words");
        reading.items.extend(lines);
        // An assumption that is plainly over where "then" starts needs no list. Further in,
        // "that step" might then be taken for one that the assumption names.
        if let (Term::Binary(BinaryOp::Implies, ..), [premise, goal]) =
            (&self.shape, &reading.items[..])
            && self.sentence.contains('\n')
            && step == Step::First
            && let Some(premise) = premise.clause().filter(|it| !has_comma(it))
        {
            return goal.clone().after(&format!("if {premise}, then "));
        }
        reading
    }
}

/// Those in the names of atoms do not count.
fn has_comma(clause: &str) -> bool {
    clause.contains("``") || clause.split('`').step_by(2).any(|words| words.contains(','))
}

/// Whether the variable is judged at the same step as the whole shape.
fn stays(shape: &Term, variable: char) -> bool {
    use BinaryOp::*;
    match shape {
        Term::Name(name) => name.starts_with(variable),
        Term::Unary(UnaryOp::Not, _, x) => stays(x, variable),
        Term::Binary(And | Or | Xor | Implies | Iff, _, x, y) => {
            stays(x, variable) || stays(y, variable)
        }
        _ => false,
    }
}

fn in_slot(condition: &Term, form: &str) -> String {
    match (condition, form) {
        (Term::Unary(_, _, x), "") => format!("(not {})", in_slot(x, "")),
        (Term::Unary(_, _, x), _) => format!("{} is false", in_slot(x, "")),
        (_, "+") => format!("{} holds", in_slot(condition, "")),
        (Term::Binary(BinaryOp::And | BinaryOp::Or, ..), ",") => joined(condition),
        (Term::Binary(..), _) => format!("({})", joined(condition)),
        _ => joined(condition),
    }
}

/// A condition, with no brackets around the whole.
fn joined(condition: &Term) -> String {
    let operand = |term: &Term| match term {
        Term::Unary(..) => joined(term),
        _ => in_slot(term, ""),
    };
    match condition {
        Term::Name(name) => name.clone(),
        Term::Constant(value) => value.to_string(),
        Term::Unary(_, _, x) => format!("not {}", in_slot(x, "")),
        Term::Binary(BinaryOp::Implies, _, x, y) => {
            format!("if {} then {}", operand(x), operand(y))
        }
        Term::Binary(BinaryOp::Iff, _, x, y) => {
            format!("{} if and only if {}", operand(x), operand(y))
        }
        Term::Binary(BinaryOp::Xor, _, x, y) => {
            format!("exactly one of {} and {}", operand(x), operand(y))
        }
        Term::Binary(op, ..) => {
            let mut links = condition.chain(*op);
            // A "not" at the front might be taken for the whole chain's.
            links.sort_by_key(|link| matches!(link, Term::Unary(..)));
            let operands: Vec<String> = links.into_iter().map(operand).collect();
            operands.join(if *op == BinaryOp::And { " and " } else { " or " })
        }
        Term::Gloss(..) | Term::Omitted => unreachable!("these are no conditions"),
    }
}

/// A bounded operator, or several `X` in a row.
fn with_distance(term: &Term, step: Step, depth: usize) -> Option<Reading> {
    use UnaryOp::*;
    let (op, bounds, operand) = match term {
        Term::Unary(op, Some(bounds), x) => (*op, *bounds, &**x),
        Term::Unary(Next, None, _) => {
            let (mut operand, mut low) = (term, 0);
            while let Term::Unary(Next, None, x) = operand {
                (operand, low) = (x, low + 1);
            }
            (low > 1).then_some((Next, Bounds { low, high: Some(low) }, operand))?
        }
        Term::Binary(op, Some(bounds), x, y) => {
            let (end, side) =
                if *op == BinaryOp::Since { ("start", "after") } else { ("end", "before") };
            let text = match op {
                BinaryOp::Since => format!(
                    "a stretch ends with {}, and starts {} earlier:",
                    step.words(),
                    distance(*bounds)
                ),
                _ => format!(
                    "a wait starts at {}, and must end {} later:",
                    step.words(),
                    distance(*bounds)
                ),
            };
            let item = |term, words: String| read(term, Step::That, depth + 1).after(&words);
            let during = item(x, format!("at each of its steps {side} its {end}, "));
            return Some(Reading { text, items: vec![during, item(y, format!("at its {end}, "))] });
        }
        _ => return None,
    };
    let (far, now) = (distance(bounds), step.words());
    let words = match op {
        Next => format!("exactly {far} after {now}, "),
        Eventually => format!("at some step that is {far} after {now}, "),
        Always => format!("at every step that is {far} after {now}, "),
        Yesterday => format!("there is a step exactly {far} before {now}, and there "),
        WeakYesterday => format!("exactly {far} before {now}, if there is such a step, "),
        Once => format!("at some step that is {far} before {now}, "),
        Historically => format!("at every step that is {far} before {now}, "),
        Not => return None,
    };
    Some(read(operand, Step::That, depth + 1).after(&words))
}

fn distance(Bounds { low, high }: Bounds) -> String {
    match high {
        Some(high) if high <= low => count(low as usize, "step"),
        Some(high) => format!("{low} to {high} steps"),
        None => format!("{low} or more steps"),
    }
}
