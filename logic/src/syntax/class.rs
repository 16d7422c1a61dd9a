//! The Manna-Pnueli hierarchy, and the class that syntax alone proves.

use crate::{Binary, Unary};

/// A class of the hierarchy. Each includes those below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Bounded,
    Safety,
    Guarantee,
    Obligation,
    Recurrence,
    Persistence,
    Reactivity,
}

/// What a model checker must do to find a run of a property's negation, cheapest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Check {
    Reachability,
    Weak,
    General,
}

use Class::*;

impl Class {
    /// Every class, each after those that it includes.
    pub const ALL: [Class; 7] =
        [Bounded, Safety, Guarantee, Obligation, Recurrence, Persistence, Reactivity];

    pub fn name(self) -> &'static str {
        match self {
            Bounded => "bounded",
            Safety => "safety",
            Guarantee => "guarantee",
            Obligation => "obligation",
            Recurrence => "recurrence",
            Persistence => "persistence",
            Reactivity => "reactivity",
        }
    }

    pub fn check(self) -> Check {
        match self {
            Bounded | Safety => Check::Reachability,
            Guarantee | Obligation | Recurrence => Check::Weak,
            Persistence | Reactivity => Check::General,
        }
    }

    /// The class of the negation.
    #[must_use]
    pub fn dual(self) -> Class {
        match self {
            Safety => Guarantee,
            Guarantee => Safety,
            Recurrence => Persistence,
            Persistence => Recurrence,
            other => other,
        }
    }

    /// Whether every property of this class is also in `other`.
    pub fn is_within(self, other: Class) -> bool {
        self.memberships() & other.memberships() == other.memberships()
    }

    /// The lowest class that includes both.
    #[must_use]
    pub fn join(self, other: Class) -> Class {
        Class::of_memberships(self.memberships() & other.memberships())
    }

    /// The intersection of the two.
    #[must_use]
    pub fn meet(self, other: Class) -> Class {
        Class::of_memberships(self.memberships() | other.memberships())
    }

    /// A bit for each of safety, guarantee, recurrence and persistence that includes this class.
    fn memberships(self) -> u8 {
        [0b1111, 0b1101, 0b1110, 0b1100, 0b0100, 0b1000, 0b0000][self as usize]
    }

    fn of_memberships(bits: u8) -> Class {
        match bits {
            0b1111 => Bounded,
            0b1101 => Safety,
            0b1110 => Guarantee,
            0b1100 => Obligation,
            0b0100 => Recurrence,
            0b1000 => Persistence,
            _ => Reactivity,
        }
    }

    /// The class that holds `op x` for every `x` of class `operand`.
    pub(crate) fn of_unary(op: Unary, operand: Class) -> Class {
        match op {
            Unary::Not => operand.dual(),
            Unary::Eventually => Class::of_until(Bounded, operand),
            Unary::Always => Class::of_until(Bounded, operand.dual()).dual(),
            _ => operand,
        }
    }

    /// The class that holds `x op y` for every `x` of class `left` and `y` of class `right`.
    pub(crate) fn of_binary(op: Binary, left: Class, right: Class) -> Class {
        match op {
            Binary::And | Binary::Or | Binary::Since | Binary::Trigger => left.join(right),
            Binary::Implies => left.dual().join(right),
            Binary::Iff | Binary::Xor => left.join(right).join(left.join(right).dual()),
            Binary::Until => Class::of_until(left, right),
            Binary::Release => Class::of_until(left.dual(), right.dual()).dual(),
            // In x M y the goal is x, and y is what holds meanwhile.
            Binary::StrongRelease => Class::of_until(right, left),
            Binary::WeakUntil => Class::of_until(right.dual(), left.dual()).dual(),
        }
    }

    /// Chang, Manna and Pnueli: a guarantee goal keeps the class of the left side, from guarantee up.
    fn of_until(left: Class, goal: Class) -> Class {
        if goal.is_within(Guarantee) {
            left.join(Guarantee)
        } else {
            left.join(goal).join(Persistence)
        }
    }
}

impl std::fmt::Display for Class {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}

impl Check {
    pub fn name(self) -> &'static str {
        match self {
            Check::Reachability => "reachability",
            Check::Weak => "weak",
            Check::General => "general",
        }
    }
}
