//! The places in a formula, and what the class of the whole asks of each.

use std::sync::OnceLock;

use crate::{Binary, Class, Formula, Kind, Unary};

/// One occurrence of a subformula.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) path: Vec<u8>,
    pub(crate) formula: Formula,
    /// Its polarity: whether making it true can only help the whole. `None` under `<->` and `xor`.
    pub(crate) positive: Option<bool>,
    /// The class it needs for the whole to be in the target class with the operators above it
    /// unchanged. `None` where no class will do.
    pub(crate) required: Option<Class>,
}

impl Site {
    pub(crate) fn is_too_high(&self) -> bool {
        self.required.is_some_and(|class| !self.formula.syntactic_class().is_within(class))
    }
}

/// Every occurrence, each before its operands.
pub(crate) fn sites(formula: &Formula, target: Class) -> Vec<Site> {
    let root = Site {
        path: Vec::new(),
        formula: formula.clone(),
        positive: Some(true),
        required: Some(target),
    };
    let (mut found, mut stack) = (Vec::new(), vec![root]);
    while let Some(site) = stack.pop() {
        let (top, required) =
            (stack.len(), site.required.and_then(|class| operand_classes(&site.formula, class)));
        for (index, operand) in (0..).zip(site.formula.operands()) {
            stack.push(Site {
                path: [site.path.as_slice(), &[index]].concat(),
                formula: operand.clone(),
                positive: operand_polarity(&site.formula, index, site.positive),
                required: required.map(|classes| classes[usize::from(index)]),
            });
        }
        stack[top..].reverse();
        found.push(site);
    }
    found
}

pub(crate) fn operand_polarity(
    formula: &Formula,
    index: u8,
    positive: Option<bool>,
) -> Option<bool> {
    match (formula.kind(), index) {
        (Kind::Unary(Unary::Not, _), _) | (Kind::Binary(Binary::Implies, ..), 0) => {
            positive.map(|p| !p)
        }
        (Kind::Binary(Binary::Iff | Binary::Xor, ..), _) => None,
        _ => positive,
    }
}

/// For an operand of `&`, `|` or `->`: the constant that has the same effect as deleting it.
pub(crate) fn neutral_constant(formula: &Formula, path: &[u8]) -> Option<Formula> {
    let (index, parent) = path.split_last()?;
    match (formula.at(parent)?.kind(), index) {
        (Kind::Binary(Binary::And, ..), _) | (Kind::Binary(Binary::Implies, ..), 0) => {
            Some(Formula::constant(true))
        }
        (Kind::Binary(Binary::Or, ..), _) => Some(Formula::constant(false)),
        _ => None,
    }
}

/// The highest classes of operands that keep the top operator of `formula` within `class`.
pub(crate) fn operand_classes(formula: &Formula, class: Class) -> Option<[Class; 2]> {
    type ByClass = [Option<[Class; 2]>; 7];
    fn tabulate(result: impl Fn(Class, Class) -> Class) -> ByClass {
        Class::ALL.map(|class| {
            let highest = |fits: &dyn Fn(Class) -> Class| {
                Class::ALL.into_iter().rev().find(|&x| fits(x).is_within(class))
            };
            Some([
                highest(&|x| result(x, Class::Bounded))?,
                highest(&|y| result(Class::Bounded, y))?,
            ])
        })
    }
    static UNARY: [OnceLock<ByClass>; 8] = [const { OnceLock::new() }; 8];
    static BINARY: [OnceLock<ByClass>; 11] = [const { OnceLock::new() }; 11];
    let table = match *formula.kind() {
        Kind::Constant(_) | Kind::Atom(_) => return None,
        Kind::Unary(op, _) => {
            UNARY[op as usize].get_or_init(|| tabulate(|x, _| Class::of_unary(op, x)))
        }
        Kind::Binary(op, ..) => {
            BINARY[op as usize].get_or_init(|| tabulate(|x, y| Class::of_binary(op, x, y)))
        }
    };
    table[class as usize]
}

/// How many operators at least must go before the formula is written in `class`.
pub(crate) fn excess(formula: &Formula, class: Class) -> usize {
    fn by_class(formula: &Formula) -> [usize; 7] {
        if formula.syntactic_class() == Class::Bounded {
            return [0; 7];
        }
        let operands: smallvec::SmallVec<[_; 2]> = formula.operands().map(by_class).collect();
        let under = |classes: [Class; 2]| {
            operands.iter().zip(classes).map(|(x, class)| x[class as usize]).sum()
        };
        Class::ALL.map(|class| {
            if formula.syntactic_class().is_within(class) {
                return 0;
            }
            let kept = operand_classes(formula, class).map(under);
            let boolean = crate::syntax::build::is_strong(formula).is_none();
            kept.filter(|_| boolean)
                .unwrap_or_else(|| kept.unwrap_or(usize::MAX).min(1 + under([class; 2])))
        })
    }
    by_class(formula)[class as usize]
}
