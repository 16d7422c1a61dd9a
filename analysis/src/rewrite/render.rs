//! Writes a new formula out of the old one's text, so that what did not change keeps its spelling,
//! layout and comments.

use ltl_grammar::{BinaryOp, Dialect, ExprKind, Printed, Printer, Shape};
use ltl_logic::{Binary, Formula, Kind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::verdicts::lower::{Form, Outline, binary_syntax, unary_syntax};
use crate::verdicts::print::{MAX_PRINTED_SYMBOLS, print_top};
use crate::verdicts::written::Written;

pub(crate) struct Renderer<'a> {
    written: &'a Written<'a>,
    printer: Printer,
    /// Prints afresh and brackets more, for when the author's layout would be misread.
    is_cautious: bool,
    parts: FxHashMap<&'a Formula, &'a Outline<'a>>,
    /// The first part that has a given operand in a given position.
    parents: FxHashMap<(&'a Formula, usize), &'a Outline<'a>>,
    symbols: std::cell::Cell<usize>,
}

impl<'a> Renderer<'a> {
    pub(crate) fn new(written: &'a Written<'a>, is_cautious: bool) -> Renderer<'a> {
        let (mut parts, mut parents) = (FxHashMap::default(), FxHashMap::default());
        for part in written.outline.parts() {
            if !is_cautious || matches!(part.form, Form::Leaf) {
                parts.entry(&part.formula).or_insert(part);
            }
            for (position, operand) in part.operands().iter().enumerate() {
                parents.entry((&operand.formula, position)).or_insert(part);
            }
        }
        let dialect = written.property.document().dialect();
        let printer = if is_cautious { Printer::new(dialect) } else { written.printer() };
        Renderer { written, printer, is_cautious, parts, parents, symbols: Default::default() }
    }

    /// The text to stand where the whole formula stands.
    pub(super) fn replacement(&self, formula: &Formula) -> Option<String> {
        let printed =
            self.render(formula, Some(&self.written.outline).filter(|_| !self.is_cautious))?;
        Some(if self.is_cautious { printed.bracketed().text } else { printed.text })
    }

    /// A formula made of the property's parts, in its author's spelling.
    pub(crate) fn text(&self, formula: &Formula) -> Option<String> {
        self.render(formula, None).map(|printed| printed.text)
    }

    fn source(&self, start: usize, end: usize) -> &'a str {
        &self.written.property.text()[start..end]
    }

    /// `old` is the part that `new` is likely to have come from.
    fn render(&self, new: &Formula, old: Option<&'a Outline<'a>>) -> Option<Printed> {
        let known = old.filter(|old| old.formula == *new).or(self.parts.get(new).copied());
        self.symbols
            .set(self.symbols.get() + 1 + known.map_or(0, |p| p.expr.span.range().len() / 16));
        if self.symbols.get() > MAX_PRINTED_SYMBOLS {
            return None;
        }
        if let Some(part) = known {
            return Some(self.reuse(part));
        }
        let Some(model) = old.and_then(|old| self.model_for(new, old)) else {
            return print_top(&self.printer, new, &|atom| self.written.atoms.name(atom), |x| {
                self.render(x, old)
            });
        };
        match (new.kind(), &model.form) {
            (Kind::Binary(op @ (Binary::And | Binary::Or), ..), _)
                if has_same_operator(new, model) =>
            {
                self.chain(*op, new, model)
            }
            (Kind::Binary(op, x, y), Form::Operator { symbol, operands }) => {
                let (op, is_same) = (binary_syntax(*op), has_same_operator(new, model));
                let [left, right] = &operands[..] else { return None };
                let between = if is_same {
                    self.source(left.outer.end, right.outer.start).to_owned()
                } else {
                    let before = self.source(left.outer.end, symbol.start);
                    let after = self.source(symbol.end, right.outer.start);
                    format!("{before}{}{after}", self.printer.binary_symbol(op))
                };
                let (x, y) =
                    (self.operand(op, is_same, x, left)?, self.operand(op, is_same, y, right)?);
                Some(Printed { text: x + &self.padded(&between) + &y, shape: Shape::Binary(op) })
            }
            (Kind::Unary(op, x), Form::Operator { operands, .. }) => {
                let old = operands.first()?;
                let operand = self.render(x, Some(old))?;
                if let Some(text) = self.in_old_brackets(&operand, old) {
                    let text =
                        format!("{}{text}", self.source(model.expr.span.start, old.outer.start));
                    return Some(Printed { text, shape: Shape::Prefixed });
                }
                self.printer.unary(unary_syntax(*op), operand)
            }
            _ => None,
        }
    }

    /// The part whose layout `new` takes over.
    fn model_for(&self, new: &Formula, old: &'a Outline<'a>) -> Option<&'a Outline<'a>> {
        let is_alike = |part: &&'a Outline<'a>| has_same_operator(new, part);
        let parent = |(position, x): (usize, &Formula)| self.parents.get(&(x, position)).copied();
        let can_swap = matches!(new.kind(), Kind::Binary(op, ..) if self.printer.has_binary(binary_syntax(*op)))
            && old.operands().len() == 2;
        let shares_operand = new.operands().zip(old.operands()).any(|(x, part)| *x == part.formula);
        Some(old)
            .filter(|old| is_alike(old) || (can_swap && shares_operand))
            .or_else(|| {
                new.operands()
                    .enumerate()
                    .filter(|(_, x)| x.size() > 2)
                    .filter_map(parent)
                    .find(is_alike)
            })
            .or_else(|| old.operands().iter().find(is_alike))
            .or(Some(old).filter(|_| can_swap))
    }

    fn reuse(&self, part: &Outline) -> Printed {
        let text = self.written.text_of(part);
        let shape = match &part.expr.kind {
            ExprKind::Binary { operator, .. } => Shape::Binary(operator.op),
            ExprKind::Unary { .. } => Shape::Prefixed,
            ExprKind::Expansion(_) if self.is_cautious => Shape::Expression,
            // A C macro is text, so its operators would mix with those around it.
            ExprKind::Expansion(expansion) if self.dialect().language().has_bare_macros => {
                match &expansion.body.kind {
                    ExprKind::Group(_) | ExprKind::Constant(_) => Printed::operand(text).shape,
                    // One that expands to itself may be a macro of a file that was not found.
                    ExprKind::Atom(atom)
                        if atom.text != text
                            && Printed::operand(&atom.text).shape == Shape::Closed =>
                    {
                        Printed::operand(text).shape
                    }
                    _ => Shape::Expression,
                }
            }
            _ => Printed::operand(text).shape,
        };
        Printed { text: text.to_owned(), shape }
    }

    fn dialect(&self) -> Dialect {
        self.written.property.document().dialect()
    }

    /// `new` in the brackets that `old` had, unless they were needed only by what is now gone.
    fn in_old_brackets(&self, new: &Printed, old: &Outline) -> Option<String> {
        let open = self.source(old.outer.start, old.expr.span.start);
        let close = self.source(old.expr.span.end, old.outer.end);

        let is_wanted = is_loose(new.shape) || !is_loose(self.reuse(old).shape);
        (open.starts_with('(') && is_wanted).then(|| format!("{open}{}{close}", new.text))
    }

    /// An operand of `op`, in the place of `old`.
    fn operand(
        &self,
        op: BinaryOp,
        is_same_op: bool,
        new: &Formula,
        old: &'a Outline<'a>,
    ) -> Option<String> {
        if is_same_op && *new == old.formula {
            return Some(self.source(old.outer.start, old.outer.end).to_owned());
        }
        let printed = self.render(new, Some(old))?;
        let is_related =
            is_loose(printed.shape) || *new == old.formula || has_same_operator(new, old);
        if let Some(text) = self.in_old_brackets(&printed, old).filter(|_| is_related) {
            return Some(text);
        }
        // The author wrote this operator without brackets here, so none are added.
        let was_bare = is_same_op && has_same_operator(new, old) && old.outer == old.expr.span;
        Some(if was_bare { printed.text } else { self.printer.under_binary(op, printed).text })
    }

    /// Spaces are needed around a word, and in hosts where `a->b` would be misread.
    fn padded(&self, between: &str) -> String {
        if self.dialect() == Dialect::Ltl && !between.contains(char::is_alphabetic) {
            return between.to_owned();
        }
        let space = |is_there: bool| if is_there { "" } else { " " };
        let before = space(between.starts_with(char::is_whitespace));
        format!("{before}{between}{}", space(between.ends_with(char::is_whitespace)))
    }

    /// Operands that stay are matched with their old selves, however the chain is now grouped.
    fn chain(&self, op: Binary, new: &Formula, old: &'a Outline<'a>) -> Option<Printed> {
        let links = links(op, old);
        let mut places: FxHashMap<&Formula, usize> = FxHashMap::default();
        for (index, link) in links.iter().enumerate() {
            places.entry(&link.formula).or_insert(index);
        }
        let (mut operands, mut stack) = (Vec::new(), vec![new]);
        while let Some(formula) = stack.pop() {
            let is_whole = places.contains_key(formula)
                || self.parts.get(formula).is_some_and(|part| matches!(part.form, Form::Leaf));
            match formula.kind() {
                Kind::Binary(inner, x, y) if *inner == op && !is_whole => stack.extend([y, x]),
                _ if operands.len() > MAX_PRINTED_SYMBOLS => return None,
                _ => operands.push(formula),
            }
        }
        let kept: FxHashSet<usize> =
            operands.iter().filter_map(|x| places.get(x).copied()).collect();
        let (syntax, mut text, mut next) = (binary_syntax(op), String::new(), 0);
        for (position, operand) in operands.into_iter().enumerate() {
            let is_next = links.get(next).is_some_and(|link| link.formula == *operand);
            let changed = || (next < links.len() && !kept.contains(&next)).then_some(next);
            let place =
                if is_next { Some(next) } else { places.get(operand).copied().or_else(changed) };
            if position > 0 {
                text += &match place.filter(|&place| place >= next && place > 0) {
                    Some(place) => self
                        .padded(self.source(links[place - 1].outer.end, links[place].outer.start)),
                    None => format!(" {} ", self.printer.binary_symbol(syntax)),
                };
            }
            text += &match place {
                Some(place) => self.operand(syntax, true, operand, links[place])?,
                None => self.printer.under_binary(syntax, self.render(operand, Some(old))?).text,
            };
            next = place.map_or(next, |place| next.max(place + 1));
        }
        Some(Printed { text, shape: Shape::Binary(syntax) })
    }
}

fn is_loose(shape: Shape) -> bool {
    matches!(shape, Shape::Binary(_) | Shape::Expression)
}

fn has_same_operator(new: &Formula, old: &Outline) -> bool {
    match (new.kind(), old.formula.kind(), &old.form) {
        (_, _, Form::Leaf) => false,
        (Kind::Unary(new, _), Kind::Unary(old, _), _) => new == old,
        (Kind::Binary(new, ..), Kind::Binary(old, ..), _) => new == old,
        _ => false,
    }
}

/// The operands of a chain of `op`, as far as the author did not bracket them.
fn links<'a>(op: Binary, chain: &'a Outline<'a>) -> Vec<&'a Outline<'a>> {
    let (mut links, mut stack) = (Vec::new(), vec![chain]);
    while let Some(part) = stack.pop() {
        let is_bare = std::ptr::eq(part, chain) || part.outer == part.expr.span;
        match (part.formula.kind(), part.operands()) {
            (Kind::Binary(inner, ..), [left, right]) if *inner == op && is_bare => {
                stack.extend([right, left]);
            }
            _ => links.push(part),
        }
    }
    links
}
