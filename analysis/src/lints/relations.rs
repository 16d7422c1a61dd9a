//! The findings across the properties of a specification.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hash;
use std::panic::{AssertUnwindSafe, catch_unwind};

use ltl_grammar::{Digest, Span};
use ltl_logic::{Formula, Prover, Unary, Undecided, connected_groups};
use rustc_hash::FxHashMap;

use crate::base::code::Code;
use crate::base::finding::{Finding, Key, Related};
use crate::base::wording::{code, count, list, short_code};
use crate::document::{Document, Property, moves};
use crate::lints::premises::Standing;
use crate::lints::{self, conflict, ignored_assumption, misspelt_atom, redundant, undecided};
use crate::verdicts::lower::{Lowered, Lowering, Trust, lower_together};
use crate::verdicts::systems::Model;
use crate::verdicts::{self, Context};

/// What was proved of systems and of sets of properties. It names them by key, so it stays true of a later version
/// of the document for as long as they are there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Relations {
    /// Those of the version that it was proved of, in order.
    keys: Vec<Key>,
    /// Indices into `keys`. In each set, the property that gets the finding comes first.
    sets: Vec<(Relation, Vec<usize>)>,
    /// The findings of each system, relative to its declaration.
    systems: Vec<(Key, Vec<Finding>)>,
    /// The atoms that look misspelt, each relative to its property.
    misspelt: Vec<(Key, Finding)>,
    /// A panic ended the work.
    has_failed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Relation {
    Conflict,
    Redundancy,
    /// An assumption that applies to nothing.
    Lost,
    /// The search for the others did not end.
    Unfinished(Undecided),
}

/// Properties that are connected by their atoms.
pub(crate) struct Group<'a> {
    pub(crate) formulas: Vec<Formula>,
    pub(crate) members: Vec<Standing<'a>>,
    pub(crate) context: &'a Context<'a>,
    pub(crate) prover: Prover<'a>,
}

impl Group<'_> {
    pub(crate) fn formulas_of(&self, members: &[usize]) -> Vec<Formula> {
        members.iter().map(|&member| self.formulas[member].clone()).collect()
    }
}

fn members_of(document: &Document) -> impl Iterator<Item = Property<'_>> {
    document.properties().filter(|property| property.specification().is_some())
}

fn keys(document: &Document) -> Vec<Key> {
    document.properties().map(|property| property.key()).collect()
}

pub(crate) fn relations_key(document: &Document) -> Key {
    Key(Digest::of(|hasher| {
        document.systems().for_each(|system| system.key().hash(hasher));
        document.properties().for_each(|property| property.key().hash(hasher));
        // A native statement's key covers its specification, but a host's does not.
        if document.host().is_some() {
            document.properties().for_each(|property| property.specification().hash(hasher));
        }
    }))
}

pub(crate) fn relations(document: &Document, context: &Context) -> Relations {
    catch_unwind(AssertUnwindSafe(|| relate(document, context)))
        .unwrap_or_else(|_| Relations { has_failed: true, ..Relations::default() })
}

fn relate(document: &Document, context: &Context) -> Relations {
    let (mut systems, mut relations, mut has_broken_system) = (Vec::new(), Vec::new(), false);
    // For each property and assumption, the systems that it is used on.
    let mut uses = vec![BTreeSet::new(); document.properties().len()];
    for (index, system) in document.systems().enumerate() {
        let model = Model::of(system, context);
        systems.push((system.key(), lints::run_on_system(system, &model, context)));
        has_broken_system |= model.is_err();
        let Ok(model) = model else { continue };
        let own = document
            .properties()
            .filter(|it| it.system().is_some_and(|it| it.key() == system.key()));
        for property in own.filter(|&it| model.read(it).is_ok()).chain(model.assumptions().1) {
            uses[property.index()].insert(index);
        }
    }
    let is_lost = |property: Property| {
        property.is_assumption()
            && uses[property.index()].is_empty()
            && ignored_assumption::is_lost(property)
    };
    let lost = members_of(document).filter(|&it| !has_broken_system && is_lost(it));
    relations.extend(lost.map(|property| (Relation::Lost, vec![property.index()])));
    let mut specifications: BTreeMap<&str, Vec<Property>> = BTreeMap::new();
    for property in members_of(document) {
        specifications.entry(property.specification().unwrap_or("")).or_default().push(property);
    }
    let mut groups: Vec<_> =
        specifications.into_values().flat_map(|members| connected(members, context)).collect();
    groups.retain(|group| group.len() > 1);
    groups.sort_by_key(Vec::len);
    for group in groups {
        let members =
            group.iter().map(|&property| Standing { property, systems: &uses[property.index()] });
        let mut found = Vec::new();
        let searched =
            context.budget.check().and_then(|()| search(members.collect(), context, &mut found));
        found.extend(
            searched.err().map(|why| (Relation::Unfinished(why), (0..group.len()).collect())),
        );
        let members = |set: Vec<usize>| set.into_iter().map(|index| group[index].index()).collect();
        relations.extend(found.into_iter().map(|(relation, set)| (relation, members(set))));
    }
    Relations {
        keys: keys(document),
        sets: relations,
        systems,
        misspelt: match context.budget.check() {
            Err(Undecided::Cancelled) => Vec::new(),
            _ => misspelt_atom::findings(document),
        },
        has_failed: false,
    }
}

/// The findings of the relations whose properties are all in this version, and for each property
/// whether the search for its conflicts and redundancies did not end.
pub(crate) fn outcome(document: &Document, relations: &Relations) -> (Vec<Finding>, Vec<bool>) {
    let mut is_unrelated = vec![false; document.properties().len()];
    let mut findings =
        Vec::from_iter(relations.has_failed.then(|| Finding::fault(Span::default())));
    for (key, found) in &relations.systems {
        if let Some(system) = document.systems().find(|system| system.key() == *key) {
            findings
                .extend(found.iter().map(|finding| finding.clone().shifted(system.span().start)));
        }
    }
    if !relations.misspelt.is_empty() {
        let mut misspelt: FxHashMap<Key, Vec<&Finding>> = FxHashMap::default();
        relations.misspelt.iter().for_each(|(key, it)| misspelt.entry(*key).or_default().push(it));
        for property in document.properties() {
            let own = misspelt.remove(&property.key()).into_iter().flatten();
            findings.extend(own.map(|finding| finding.clone().shifted(property.offset())));
        }
    }
    if relations.sets.is_empty() {
        return (findings, is_unrelated);
    }
    let places = moves(&relations.keys, &keys(document));
    let finding = |(relation, members): &(Relation, Vec<usize>)| {
        let found = members.iter().filter_map(|&member| places[member]);
        let found: Vec<Property> = found.map(|index| document.property(index)).collect();
        if let Relation::Unfinished(_) = relation {
            found.iter().for_each(|property| is_unrelated[property.index()] = true);
        }
        let (&subject, others) = found.split_first().filter(|_| found.len() == members.len())?;
        Some(match relation {
            Relation::Conflict => conflict::finding(subject, others),
            Relation::Redundancy => redundant::finding(subject, others),
            Relation::Lost => ignored_assumption::lost(subject),
            Relation::Unfinished(why) => {
                let message = format!(
                    "it was not decided whether this and the {} connected to it conflict or follow from each other: {}",
                    count(others.len(), "formula"),
                    undecided::advice(*why),
                );
                Finding::new(Code::Undecided, subject.formula_span(), message)
            }
        })
    };
    findings.extend(relations.sets.iter().filter_map(finding));
    (findings, is_unrelated)
}

fn search(
    members: Vec<Standing>,
    context: &Context,
    found: &mut Vec<(Relation, Vec<usize>)>,
) -> Result<(), Undecided> {
    let properties: Vec<Property> = members.iter().map(|member| member.property).collect();
    let (mut formulas, mut atoms) = lower_together(&properties, Trust::Everything, context.budget)?;
    // Assumptions that share a reset all hold on the run that never leaves it.
    let assertion = properties[0].caveats().assertion.as_ref();
    if let Some((reset, _)) = assertion.and_then(|it| it.reset.as_ref()) {
        let mut lowering = Lowering::in_document(properties[0].document(), atoms);
        let reset = lowering.lower(reset).map_err(|_| Undecided::TooLarge)?;
        let running = Formula::unary(Unary::Always, reset.negated());
        formulas.iter_mut().for_each(|it| *it = Formula::all([it.clone(), running.clone()]));
        atoms = lowering.atoms;
    }
    let alphabet = atoms.alphabet();
    let group = Group { formulas, members, context, prover: context.prover(&alphabet) };
    let (mut conflicts, mut redundancies) = (Vec::new(), Vec::new());
    let result = conflict::search(&group, &mut conflicts).and_then(|is_consistent| {
        // Everything follows from a contradiction.
        if is_consistent && assertion.is_none() {
            redundant::search(&group, &mut redundancies)
        } else {
            Ok(())
        }
    });
    found.extend(conflicts.into_iter().map(|set| (Relation::Conflict, set)));
    found.extend(redundancies.into_iter().map(|set| (Relation::Redundancy, set)));
    result
}

/// Properties that share no atom can neither contradict nor imply each other.
fn connected<'a>(members: Vec<Property<'a>>, context: &Context) -> Vec<Vec<Property<'a>>> {
    let subjects = |&property: &Property<'a>| {
        // Once an edit has cancelled the work, the rest form one group, which is left undecided.
        if context.budget.check() == Err(Undecided::Cancelled) {
            return vec![""];
        }
        Lowered::of(property).map_or(Vec::new(), |lowered| lowered.atoms.subjects().collect())
    };
    let in_order = |mut group: Vec<usize>| {
        group.sort_unstable();
        group.into_iter().map(|index| members[index]).collect()
    };
    connected_groups(&members.iter().map(subjects).collect::<Vec<_>>())
        .into_iter()
        .map(in_order)
        .collect()
}

/// The properties in words, and as related places.
pub(crate) fn naming(properties: &[Property], label: &str) -> (String, Vec<Related>) {
    let name = |property: &Property| match property.name() {
        Some(name) => Some(code(name)),
        None => short_code(&verdicts::formula_text(*property)?),
    };
    let names =
        properties.iter().map(name).collect::<Option<Vec<_>>>().filter(|all| all.len() <= 4);
    let related = |p: &Property| Related::new(p.formula_span(), label);
    let words =
        names.map_or_else(|| count(properties.len(), "other formula"), |names| list(&names));
    (words, properties.iter().map(related).collect())
}
