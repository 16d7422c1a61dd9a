//! The methods by which other programs ask the layers about a property, a system or a document.
//! The layers themselves call each other's functions, so that every dependency is an import.

use ltl_logic::{Part, Verdict};

use crate::base::code::Code;
use crate::base::finding::{Finding, Fix, Key};
use crate::base::settings::Settings;
use crate::document::{Document, Property, System};
use crate::explain::{self, Facts, Hover};
use crate::export::{self, NamedAutomaton, NamedSystem};
use crate::lints;
use crate::lints::relations::{self, Relations};
use crate::report;
use crate::rewrite::{self, Refactoring};
use crate::verdicts::comparison::{self, Comparison};
use crate::verdicts::lower::Lowered;
use crate::verdicts::systems::{self, ModelCheck};
use crate::verdicts::trace::{self, Examples};
use crate::verdicts::{self, Context};

impl Property<'_> {
    /// The names of its atoms, in order of first appearance.
    pub fn atoms(&self) -> Vec<String> {
        verdicts::atoms(*self)
    }

    /// How its meaning relates to that of a property of any document.
    #[doc(hidden)]
    pub fn compare(&self, other: Property, context: &Context) -> Result<Comparison, String> {
        comparison::compare(*self, other, context)
    }

    /// The findings that take a search.
    pub fn lint_findings(&self, verdict: &Verdict, context: &Context) -> Vec<Finding> {
        lints::Subject::new(*self, verdict, context)
            .run(&[&[lints::ON_SYSTEM], lints::slow(*self)].concat())
    }

    /// The findings that follow quickly from the class.
    pub fn class_findings(&self, verdict: &Verdict, context: &Context) -> Vec<Finding> {
        let solved = lints::Subject::new(*self, verdict, context).run(lints::quick(*self));
        [lints::tlc::from_the_text(*self), solved].concat()
    }

    /// The class, or bounds on it. An error if the formula expands past a limit.
    pub fn classify(&self, context: &Context) -> Result<Verdict, Finding> {
        verdicts::classify(*self, context)
    }

    /// The formula as written. A whole TLSF specification has no text, so it is printed in the native
    /// syntax; `None` if it is too large for that.
    pub fn formula_text(&self) -> Option<String> {
        verdicts::formula_text(*self)
    }

    pub fn examples(&self, context: &Context) -> Examples {
        Lowered::of(*self).map(|it| trace::examples(*self, &it, context)).unwrap_or_default()
    }

    /// Checks it on its system by the algorithm of that name, or else by the cheapest that is sound.
    pub fn model_check(
        &self,
        algorithm: Option<&str>,
        context: &Context,
    ) -> Result<ModelCheck, String> {
        systems::model_check(*self, algorithm, context)
    }

    /// The proved change, with spans in the document. `None` if it does not apply, changes nothing,
    /// or is not found in time.
    pub fn refactor(&self, refactoring: Refactoring, context: &Context) -> Option<Fix> {
        rewrite::refactor(*self, refactoring, context)
    }

    /// The quick facts are computed first, so those are what a short budget gives.
    pub fn facts(&self, verdict: &Verdict, context: &Context) -> Facts {
        explain::facts(*self, verdict, context)
    }

    /// What it says and costs, with examples, in Markdown. An error if it expands past a limit.
    pub fn explain(&self, context: &Context) -> Result<String, Finding> {
        explain::explain(*self, explain::Detail::Plain, context)
    }

    /// As [`Property::explain`], with the witnesses, the levels and the proof obligations.
    #[doc(hidden)]
    pub fn explain_in_full(&self, context: &Context) -> Result<String, Finding> {
        explain::explain(*self, explain::Detail::Theory, context)
    }

    /// Judges one run. An error says what is wrong with it.
    #[doc(hidden)]
    pub fn evaluate(
        &self,
        run: &verdicts::word::Word,
    ) -> Result<verdicts::evaluation::Evaluation, String> {
        verdicts::evaluation::evaluate(*self, run)
    }

    /// For a cursor on an inner operator or on the use of a definition, that part and one line for
    /// the whole. Anywhere else, the whole. It says less when the budget runs out.
    pub fn hover(&self, offset: usize, context: &Context) -> Option<Hover> {
        explain::hover(*self, offset, context)
    }

    /// `None` if the certificate proves the property of its system, and else what is wrong with it.
    pub fn verify(&self, certificate: &str, context: &Context) -> Result<Option<String>, String> {
        export::verify(*self, certificate, context)
    }

    /// A proof that it holds of its system, which [`Property::verify`] checks.
    pub fn certificate(&self, context: &Context) -> Result<String, String> {
        export::certificate(*self, context)
    }

    /// Its system with as much memory added as it takes for strong fairness to make the property hold.
    pub fn fair_implementation(&self, context: &Context) -> Result<NamedSystem, String> {
        export::fair_implementation(*self, context)
    }

    /// Its system, with the counterexample marked if there is one.
    pub fn system_with_counterexample(&self, context: &Context) -> Result<NamedSystem, String> {
        export::system_with_counterexample(*self, context)
    }

    /// An error says why there is none.
    pub fn automaton(&self, part: Part, context: &Context) -> Result<NamedAutomaton, String> {
        export::automaton(*self, part, context)
    }
}

impl Document {
    /// Makes findings ready to show: drops the silenced ones, applies the levels of the settings,
    /// resolves their links into systems, and sorts them.
    pub fn report(&self, findings: Vec<Finding>, settings: &Settings) -> Vec<Finding> {
        report::finished(self, findings, settings)
    }

    /// The findings of those relations whose properties are all in this version.
    pub fn relation_findings(&self, relations: &Relations) -> Vec<Finding> {
        relations::outcome(self, relations).0
    }

    /// Checks the systems themselves, then looks for conflicts and redundancies, in the smallest
    /// groups of properties first.
    pub fn relations(&self, context: &Context) -> Relations {
        relations::relations(self, context)
    }

    /// Whether a file for which `is_read` holds gives this finding too, and is where it is mended.
    #[doc(hidden)]
    pub fn leaves_to_another(
        &self,
        finding: &Finding,
        is_read: &dyn Fn(&std::path::Path) -> bool,
    ) -> bool {
        self.property_at(finding.span.start)
            .is_some_and(|it| lints::tlc::is_repeated(it, finding, is_read))
    }

    /// Equal keys give equal [`Document::relations`].
    pub fn relations_key(&self) -> Key {
        relations::relations_key(self)
    }
}

impl System<'_> {
    /// For a view, the abstract system.
    pub fn export(&self, context: &Context) -> Result<NamedSystem, String> {
        export::system(*self, context)
    }
}

impl Code {
    /// One sentence.
    pub fn summary(self) -> &'static str {
        lints::description(self).summary
    }

    /// Why it matters and what to do, in Markdown.
    pub fn explanation(self) -> &'static str {
        lints::description(self).explanation
    }
}
