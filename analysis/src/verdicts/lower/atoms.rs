//! The atoms of a property, and what comparisons of one term say about each other.

use std::collections::BTreeMap;

use ltl_grammar::host::Values;
use ltl_grammar::{Comparison, Relation, Value};
use ltl_logic::{Alphabet, Atom, Formula};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Proposition,
    /// Stands for any formula: a parameter of a `let`, or a part that depends on a TLSF parameter.
    Placeholder,
}

#[derive(Clone, Default)]
pub(crate) struct Atoms<'a> {
    entries: Vec<Entry<'a>>,
    /// Empty while a look through `entries` is quicker.
    index: FxHashMap<(&'a str, Sort), usize>,
    pub(super) comparisons: usize,
    /// The values that the declared type of a compared term allows.
    pub(super) domains: BTreeMap<&'a str, &'a Values>,
}

#[derive(Clone)]
struct Entry<'a> {
    name: &'a str,
    sort: Sort,
    comparison: Option<&'a Comparison>,
    formula: Formula,
}

/// Comparisons of one term that constrain each other. Those of different scales are taken to be
/// independent, which can only make a proof fail.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Scale<'a> {
    Integers,
    Symbols,
    /// A relation to one expression, with its complement.
    Opaque(&'a str, u8),
}

impl<'a> Atoms<'a> {
    const FEW: usize = 12;

    pub(super) fn get(
        &mut self,
        name: &'a str,
        sort: Sort,
        comparison: Option<&'a Comparison>,
    ) -> Formula {
        let known = if self.index.is_empty() {
            self.entries.iter().position(|entry| entry.name == name && entry.sort == sort)
        } else {
            self.index.get(&(name, sort)).copied()
        };
        if let Some(index) = known {
            return self.entries[index].formula.clone();
        }
        let formula = Formula::atom(Atom(self.entries.len() as u32));
        self.comparisons += usize::from(comparison.is_some());
        self.entries.push(Entry { name, sort, comparison, formula: formula.clone() });
        if self.entries.len() > Self::FEW {
            let unindexed = self.entries.iter().enumerate().skip(self.index.len());
            self.index.extend(unindexed.map(|(index, entry)| ((entry.name, entry.sort), index)));
        }
        formula
    }

    pub(crate) fn proposition(&mut self, name: &'a str) -> Formula {
        self.get(name, Sort::Proposition, None)
    }

    pub(crate) fn name(&self, atom: Atom) -> &'a str {
        self.entries[atom.0 as usize].name
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.entries.iter().map(|entry| entry.name.to_owned()).collect()
    }

    pub(crate) fn has_placeholder(&self) -> bool {
        self.entries.iter().any(|entry| entry.sort == Sort::Placeholder)
    }

    /// What each atom is about. Atoms about different things are independent.
    pub(crate) fn subjects(&self) -> impl Iterator<Item = &'a str> {
        self.entries.iter().map(|entry| entry.comparison.map_or(entry.name, |about| &about.term))
    }

    /// The term that `atom` compares with a constant, and its declared values, if those are known.
    pub(crate) fn typed(&self, atom: Atom) -> Option<(&'a Comparison, &'a Values)> {
        let comparison = self.entries[atom.0 as usize].comparison?;
        let values = self.domains.get(comparison.term.as_str())?;
        (!matches!(scale(comparison), Scale::Opaque(..))).then_some((comparison, values))
    }

    pub(crate) fn has_types(&self) -> bool {
        !self.domains.is_empty()
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        self.alphabet_ignoring(|_| false)
    }

    /// The alphabet as it would be if the terms that are `untyped` could take any value.
    pub(crate) fn alphabet_ignoring(&self, untyped: impl Fn(&str) -> bool) -> Alphabet {
        let mut terms: BTreeMap<(&str, Scale), Vec<(Atom, &Comparison)>> = BTreeMap::new();
        for (index, entry) in self.entries.iter().enumerate() {
            if let Some(comparison) = entry.comparison {
                let key = (comparison.term.as_str(), scale(comparison));
                terms.entry(key).or_default().push((Atom(index as u32), comparison));
            }
        }
        let mut alphabet = Alphabet::default();
        for ((term, scale), atoms) in terms {
            let values = self.domains.get(term).copied().filter(|_| !untyped(term));
            let rows = match scale {
                _ if atoms.len() == 1 && values.is_none() => continue,
                Scale::Integers => integer_rows(&atoms, values),
                Scale::Symbols => symbol_rows(&atoms, values),
                Scale::Opaque(..) => atoms.iter().map(|(_, c)| opaque_row(c.relation)).collect(),
            };
            if matches!(&rows[..], [only] if only.contains(&true) && only.contains(&false)) {
                continue;
            }
            alphabet
                .add_term(rows[0].len(), atoms.iter().map(|(atom, _)| *atom).zip(rows).collect());
        }
        alphabet
    }
}

fn scale(comparison: &Comparison) -> Scale<'_> {
    let pair = match comparison.relation {
        Relation::Equal | Relation::NotEqual => 0,
        Relation::Less | Relation::GreaterOrEqual => 1,
        Relation::Greater | Relation::LessOrEqual => 2,
    };
    match &comparison.value {
        Value::Integer(_) => Scale::Integers,
        Value::Symbol(_) if pair == 0 => Scale::Symbols,
        Value::Symbol(text) | Value::Opaque(text) => Scale::Opaque(text, pair),
    }
}

/// One value for each constant, and one from each stretch below, between and above them, as far as
/// the type has such values.
fn integer_rows(atoms: &[(Atom, &Comparison)], declared: Option<&Values>) -> Vec<Vec<bool>> {
    let constant = |comparison: &Comparison| match comparison.value {
        Value::Integer(value) => i128::from(value),
        _ => 0,
    };
    let mut values: Vec<i128> =
        atoms.iter().flat_map(|(_, c)| [constant(c), constant(c) + 1]).collect();
    values.extend(values.iter().min().map(|least| least - 1));
    match declared {
        Some(&Values::Range(low, high)) => {
            values.iter_mut().for_each(|value| *value = (*value).clamp(low.into(), high.into()));
        }
        Some(Values::Numbers(numbers)) => {
            let mut numbers: Vec<i128> = numbers.iter().map(|&number| number.into()).collect();
            numbers.sort_unstable();
            // Each stretch starts at one of the values, so the next number is in it if any is.
            let next = |value: &i128| numbers.get(numbers.partition_point(|number| number < value));
            values = values.iter().filter_map(next).chain(numbers.first()).copied().collect();
        }
        _ => {}
    }
    values.sort_unstable();
    values.dedup();
    let row = |(_, comparison): &(Atom, &Comparison)| {
        let holds = |value: &i128| {
            let order = value.cmp(&constant(comparison));
            match comparison.relation {
                Relation::Equal => order.is_eq(),
                Relation::NotEqual => order.is_ne(),
                Relation::Less => order.is_lt(),
                Relation::LessOrEqual => order.is_le(),
                Relation::Greater => order.is_gt(),
                Relation::GreaterOrEqual => order.is_ge(),
            }
        };
        values.iter().map(holds).collect()
    };
    atoms.iter().map(row).collect()
}

/// One value for each constant that is named, and one for any other, as far as the type has them.
fn symbol_rows(atoms: &[(Atom, &Comparison)], declared: Option<&Values>) -> Vec<Vec<bool>> {
    let mut values = vec![None];
    for (_, comparison) in atoms {
        if !values.contains(&Some(&comparison.value)) {
            values.push(Some(&comparison.value));
        }
    }
    if let Some(Values::Symbols(symbols)) = declared {
        let is = |value: &Option<&Value>, symbol| matches!(value, Some(Value::Symbol(it)) if it == symbol);
        let has_other = symbols.iter().any(|symbol| !values.iter().any(|value| is(value, symbol)));
        values
            .retain(|value| value.is_none() && has_other || symbols.iter().any(|it| is(value, it)));
    }
    let row = |(_, comparison): &(Atom, &Comparison)| {
        let is_equality = comparison.relation == Relation::Equal;
        values.iter().map(|value| (*value == Some(&comparison.value)) == is_equality).collect()
    };
    atoms.iter().map(row).collect()
}

fn opaque_row(relation: Relation) -> Vec<bool> {
    let is_positive = matches!(relation, Relation::Equal | Relation::Less | Relation::Greater);
    vec![!is_positive, is_positive]
}
