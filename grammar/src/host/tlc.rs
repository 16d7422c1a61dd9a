//! What the reader of TLA+ knows about a formula and TLC, beyond its meaning in LTL.

use std::path::PathBuf;

use crate::{Edit, Expr, Span};

/// Spans count from the start of the property.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Facts {
    /// How TLC would take the formula, with no configuration in mind.
    pub conjuncts: Vec<Conjunct>,
    /// The conjuncts that the author could write in another shape here.
    pub sites: Vec<Site>,
    /// The configurations that name it.
    pub checks: Vec<Check>,
    /// It is a specification, or a part of one.
    pub is_specification: bool,
    pub has_quantifier: bool,
    /// Its conditions can vary freely, so its class is the lowest and not only a bound.
    pub is_exact: bool,
    /// The sets that it quantifies over are taken to have two elements.
    pub is_sampled: bool,
    pub rewriting: Rewriting,
    /// Each string that occurs nowhere else, with a similar one that does.
    pub odd_strings: Vec<(Span, String)>,
}

/// How TLC checks one conjunct. Its written shape alone decides that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Treatment {
    Initial,
    Invariant,
    Step,
    /// On the one liveness graph that all such conjuncts share.
    Liveness,
    /// On a liveness graph of its own, built with a tableau.
    Tableau,
    Refused,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Conjunct {
    /// Where it is written, or else the name that leads to it.
    pub span: Span,
    pub text: String,
    pub treatment: Treatment,
    /// For one that is refused, why.
    pub refusal: Option<&'static str>,
    /// The sets of the `\A` around it.
    pub sets: Vec<String>,
    /// How many choices those make, if that is known.
    pub copies: Option<u64>,
    /// How many graphs each copy can take.
    pub graphs: u64,
    /// How many `SF` each copy has, if that is known.
    pub strong: Option<u64>,
}

/// A conjunct with the `\A` around it, as a formula over state predicates.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub span: Span,
    /// `None` unless its text can be replaced, which needs all of its predicates to be writable here.
    pub column: Option<usize>,
    pub text: String,
    /// Each is like `\A i \in S :`.
    pub quantifiers: Vec<String>,
    /// What those quantify.
    pub formula: Expr,
    /// Empty if the formula is not made of state predicates alone.
    pub predicates: Vec<Predicate>,
    /// The dearest among its conjuncts.
    pub treatment: Treatment,
    /// It is `\A i \in S : []P`, which older releases of TLC give to the liveness checker.
    pub is_unrolled: bool,
    /// It assumes fairness of its own, as in `WF_v(A) => <>P`.
    pub assumes_fairness: bool,
    /// The `P` of `P ~> Q`, `[](P => F)` or `P => F`, as the root module would write it.
    pub trigger: Option<String>,
    /// It is the last of those, so only the initial states count.
    pub is_triggered_at_start: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Predicate {
    pub formula: Expr,
    /// It may have several lines.
    pub text: String,
    /// The column of its first character, from 1, which its other lines are aligned with.
    pub column: usize,
    /// It needs no brackets as an operand.
    pub is_closed: bool,
    /// It has one value throughout a behaviour.
    pub is_rigid: bool,
}

/// One configuration's use of a formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Check {
    pub config: PathBuf,
    pub module: PathBuf,
    pub keyword: Keyword,
    /// With the configuration's replacements and the sizes of its sets.
    pub conjuncts: Vec<Conjunct>,
    pub sites: Vec<Site>,
    pub formula: Option<Expr>,
    /// It is a state predicate, and no constant.
    pub is_state_predicate: bool,
    /// The change that has a state predicate checked in every state.
    pub in_every_state: Vec<Edit>,
    /// The specification's fairness conditions, over the same atoms as `formula`.
    pub fairness: Vec<Expr>,
    pub model: Model,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Keyword {
    Specification,
    Property,
    Invariant,
}

/// What a configuration sets for all of its properties.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Model {
    /// `None` with `INIT` and `NEXT`.
    pub specification: Option<String>,
    /// `None` if the specification could not be read.
    pub has_fairness: Option<bool>,
    /// How many `SF` conditions it has, if that is known.
    pub strong: Option<u64>,
    /// Its fairness is only `WF` and `SF` of parts of `Next`, so every finite run can go on fairly.
    pub is_machine_closed: bool,
    pub has_symmetry: bool,
    /// The keyword of a `CONSTRAINT` or a `VIEW`, if it has one.
    pub restriction: Option<String>,
}

/// What bears on giving a definition another shape.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rewriting {
    /// The models that check it as a property, or as a conjunct of one.
    pub models: Vec<Model>,
    /// Some configuration uses this module.
    pub has_configs: bool,
    /// It stands under an operator elsewhere, where TLC may refuse another shape.
    pub is_nested: bool,
    /// A proof looks into it, or a configuration replaces a definition that it uses.
    pub is_relied_on: bool,
    /// The tuple of all variables, as it can be written here.
    pub variables: String,
}

impl Treatment {
    pub fn name(self) -> &'static str {
        ["initial", "invariant", "step", "liveness", "tableau", "refused"][self as usize]
    }

    pub fn needs_liveness_checker(self) -> bool {
        matches!(self, Treatment::Liveness | Treatment::Tableau)
    }
}

impl Facts {
    /// As the first configuration that names it takes it, or else as TLC would.
    pub fn checked_as(&self) -> &[Conjunct] {
        self.checks.first().map_or(&self.conjuncts, |check| &check.conjuncts)
    }
}

impl Check {
    pub fn config_name(&self) -> String {
        self.config.file_name().unwrap_or_default().display().to_string()
    }

    pub fn needs_liveness_checker(&self) -> bool {
        self.keyword == Keyword::Property
            && self.conjuncts.iter().any(|it| it.treatment.needs_liveness_checker())
    }
}
