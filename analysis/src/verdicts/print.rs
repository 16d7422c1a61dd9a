//! Formulas to text, with no source to draw on.

use ltl_grammar::{Printed, Printer};
use ltl_logic::{Atom, Formula, Kind};

use crate::verdicts::lower::{Atoms, binary_syntax, unary_syntax};

/// Subformulas are shared, so a formula that is small in memory can be endless on paper.
pub(crate) const MAX_PRINTED_SYMBOLS: usize = 200_000;

type Names<'a> = dyn Fn(Atom) -> &'a str + 'a;

/// `None` if it is too large, or the printer's dialect cannot say it.
pub(crate) fn print(printer: &Printer, formula: &Formula, atoms: &Atoms) -> Option<String> {
    print_with(printer, formula, &|atom| atoms.name(atom))
}

pub(crate) fn print_with(printer: &Printer, formula: &Formula, names: &Names) -> Option<String> {
    fn whole(printer: &Printer, formula: &Formula, names: &Names) -> Option<Printed> {
        print_top(printer, formula, names, |operand| whole(printer, operand, names))
    }
    (formula.size() <= MAX_PRINTED_SYMBOLS).then(|| whole(printer, formula, names))?.map(|p| p.text)
}

/// Prints the top of a formula, and leaves its operands to `operand`.
pub(crate) fn print_top(
    printer: &Printer,
    formula: &Formula,
    names: &Names,
    mut operand: impl FnMut(&Formula) -> Option<Printed>,
) -> Option<Printed> {
    match formula.kind() {
        Kind::Constant(value) => Some(printer.constant(*value)),
        Kind::Atom(atom) => Some(printer.atom(names(*atom))),
        Kind::Unary(op, x) => printer.unary(unary_syntax(*op), operand(x)?),
        Kind::Binary(op, x, y) => printer.binary(binary_syntax(*op), operand(x)?, operand(y)?),
    }
}
