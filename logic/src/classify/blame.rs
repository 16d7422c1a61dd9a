//! Finds the part of a formula that makes its check general.

use crate::syntax::build;
use crate::syntax::sites::{neutral_constant, operand_polarity};
use crate::{Class, Formula, Prover};

impl Prover<'_> {
    /// The path (see [`Formula::at`]) of the innermost subformula that is proved to be outside
    /// recurrence in the polarity that it has. Empty if no operand is to blame by itself.
    pub fn general_part(&self, formula: &Formula) -> Vec<u8> {
        let (mut path, mut at, mut positive) = (Vec::new(), formula, Some(true));
        // Under a temporal operator, a part with past operators has no class of its own.
        while !(at.has_past() && build::is_temporal(at)) {
            let operands = (0..)
                .zip(at.operands())
                .map(|(index, operand)| (index, operand, operand_polarity(at, index, positive)));
            let suspects: Vec<_> = operands
                .filter(|(_, operand, positive)| self.is_general(operand, *positive))
                .collect();
            // The first operand is not to blame if the whole becomes cheap without the second.
            let second_alone = suspects.len() == 2 && formula.size() < 200 && {
                let path = [path.as_slice(), &[1]].concat();
                neutral_constant(formula, &path).is_some_and(|neutral| {
                    self.classify(&build::replace(formula, &path, &neutral))
                        .at_most
                        .is_within(Class::Recurrence)
                })
            };
            let Some(&(index, operand, polarity)) = suspects.get(usize::from(second_alone)) else {
                break;
            };
            path.push(index);
            (at, positive) = (operand, polarity);
        }
        path
    }

    fn is_general(&self, part: &Formula, positive: Option<bool>) -> bool {
        let cheap = match positive {
            Some(true) => Class::Recurrence,
            Some(false) => Class::Persistence,
            None => Class::Obligation,
        };
        !part.syntactic_class().is_within(cheap) && !self.classify(part).at_least.is_within(cheap)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{parse, with_prover};

    #[test]
    fn the_innermost_general_part_is_blamed() {
        for (whole, part) in [
            ("F G a", "F G a"),
            ("G(a -> F b) & F G c & G d", "F G c"),
            ("G F a -> G F b", "G F a"),
            ("G(a -> F G b)", "F G b"),
            ("F G a & G a & F G b", "F G b"),
        ] {
            let formula = parse(whole);
            let path = with_prover(|prover| prover.general_part(&formula));
            assert_eq!(formula.at(&path), Some(&parse(part)), "{whole}");
        }
    }
}
