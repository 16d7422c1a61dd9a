use super::Description;

pub(crate) const DESCRIPTION: Description = Description {
    summary: "The property fails on the system, but only on unfair runs.",
    explanation: "\
Whatever the system has done so far, it can still go on so that the property holds: it is a relative
liveness property. Add an assumption that rules out the counterexample, or see what a fair scheduler
needs to remember with `automaton --part fair`.

```ltl
system coin {
    events heads, tails
    start tossing
    tossing -> tossing: heads | tails
}
property lucky of coin: G F heads
```",
};

pub(super) fn message(setting: &str, counterexample: &str) -> String {
    format!("this holds {setting} only given some fairness; an unfair run is {counterexample}")
}
