//! The types that syfco gives to expressions before it evaluates any.

/// What is known of a set's members.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Members {
    Unknown,
    Numbers,
    Formulas,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type<'t> {
    /// It depends on an argument, or on something that has an error. It fits everywhere.
    Unknown,
    Number,
    Formula,
    Set(Members),
    Bus,
    /// A bus whose type is the named enumeration.
    TypedBus(&'t str),
    /// A value of the named enumeration.
    Value(&'t str),
}

impl<'t> Type<'t> {
    pub(super) fn set_of(member: Type) -> Type<'t> {
        Type::Set(match member {
            Type::Number => Members::Numbers,
            Type::Formula => Members::Formulas,
            _ => Members::Unknown,
        })
    }

    pub(super) fn member(self) -> Type<'t> {
        match self {
            Type::Set(Members::Numbers) => Type::Number,
            Type::Set(Members::Formulas) => Type::Formula,
            _ => Type::Unknown,
        }
    }

    /// Whether it may stand where `wanted` is needed.
    pub(super) fn fits(self, wanted: Type) -> bool {
        use Type::*;
        match (self, wanted) {
            (Unknown, _) | (_, Unknown) => true,
            (Set(Members::Unknown), Set(_)) | (Set(_), Set(Members::Unknown)) => true,
            (TypedBus(own) | Value(own), TypedBus(other) | Value(other)) => own == other,
            _ => self == wanted,
        }
    }

    /// What `==` can compare it with, if anything.
    pub(super) fn counterpart(self) -> Option<Type<'t>> {
        match self {
            Type::Unknown | Type::Number => Some(self),
            Type::TypedBus(kind) => Some(Type::Value(kind)),
            Type::Value(kind) => Some(Type::TypedBus(kind)),
            Type::Formula | Type::Set(_) | Type::Bus => None,
        }
    }

    pub(super) fn description(self) -> String {
        match self {
            Type::Unknown => "an argument".into(),
            Type::Number => "a number".into(),
            Type::Formula => "a formula".into(),
            Type::Set(Members::Unknown) => "a set".into(),
            Type::Set(Members::Numbers) => "a set of numbers".into(),
            Type::Set(Members::Formulas) => "a set of formulas".into(),
            Type::Bus => "a plain bus".into(),
            Type::TypedBus(kind) => format!("a bus of type `{kind}`"),
            Type::Value(kind) => format!("a value of `{kind}`"),
        }
    }
}
