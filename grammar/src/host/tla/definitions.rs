//! Reads a `.tla` file: each temporal definition is a property.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::conditions::Atoms;
use super::conjuncts::Cut;
use super::meaning::{Level, Traits};
use super::module::File;
use super::project::{ModuleId, Project};
use super::property::Draft;
use super::scope::{Evaluator, Term};
use super::surprises;
use super::syntax::{Definition, Node};
use super::uses::{self, Neighbour, Uses};
use super::wording::is_closed;
use crate::host::remarks::{error, insert, note};
use crate::host::tlc::{Facts, Keyword, Rewriting, Site, Treatment};
use crate::host::{HostFile, Includes, Role};
use crate::{Name, Remark, Span};

const DOCUMENT: ModuleId = ModuleId(0, 0);

pub(super) fn read(text: &str, includes: &dyn Includes) -> HostFile {
    let source = Arc::new(File::parse(text.to_owned()));
    let mut file = HostFile { comments: source.comments.clone(), ..HostFile::default() };
    file.remarks
        .extend(source.unclosed_comment.map(|span| error(span, "this comment is never closed")));
    let Some(module) = source.modules.first() else {
        let message = "there is no line `---- MODULE Name ----`, so nothing is analysed";
        file.remarks.extend((!text.trim().is_empty()).then(|| note(Span::default(), message)));
        return file;
    };
    let mut project = Project::new(includes, Some(source.clone()));
    let gap = |span: Span| Some(note(span, project.gap(DOCUMENT, &text[span.range()])?));
    file.remarks.extend(module.used().filter_map(gap));
    let neighbours = uses::neighbours(&mut project, includes, DOCUMENT);
    let uses = Uses::of(&project, &neighbours, DOCUMENT);
    let mut reader = Reader {
        evaluator: Evaluator::new(&project, DOCUMENT, &[]),
        source: &source,
        neighbours: &neighbours,
        uses,
        declared: OnceCell::new(),
        tuples: FxHashMap::default(),
    };
    let chosen: Vec<Chosen> =
        module.definitions.iter().filter_map(|it| reader.choose(it, &mut file)).collect();
    for chosen in chosen {
        let draft = reader.draft(chosen, &mut file.remarks);
        file.properties.push(draft.finish(None));
    }
    file
}

struct Reader<'a> {
    evaluator: Evaluator<'a>,
    source: &'a File,
    neighbours: &'a [Neighbour],
    uses: Uses,
    /// The variables, in the order of their declarations.
    declared: OnceCell<Vec<(ModuleId, Span, &'a str)>>,
    /// The definition that holds all the variables, by how many are declared so far.
    tuples: FxHashMap<usize, Option<(ModuleId, &'a Definition)>>,
}

struct Chosen<'a> {
    definition: &'a Definition,
    term: Term<'a>,
    cut: Cut<'a>,
}

/// Whether it has the shape `Init /\ [][Next]_v /\ ...`.
fn is_specification(cut: &Cut) -> bool {
    [Treatment::Initial, Treatment::Step]
        .iter()
        .all(|&it| cut.pieces.iter().any(|piece| piece.conjunct.treatment == it))
}

impl<'a> Reader<'a> {
    /// The definition if it is temporal or is checked, and can be read.
    fn choose(&mut self, definition: &'a Definition, file: &mut HostFile) -> Option<Chosen<'a>> {
        let (top, unknown) = (self.evaluator.top(), Traits { may_vary: true, ..Traits::default() });
        let arguments = vec![unknown; definition.parameters.len()];
        let traits = self.evaluator.body_traits(definition, top, &arguments)?;
        if traits.level < Level::Temporal && !self.uses.is_checked(definition) {
            return None;
        }
        if let Some(fault) = traits.fault {
            let (module, cause, why) = self.evaluator.describe(fault);
            file.remarks.extend((module.0 == DOCUMENT.0).then(|| cause.clone()));
            if module.0 != DOCUMENT.0 || !definition.span.contains(cause.span) {
                file.remarks.push(note(
                    definition.name_span,
                    format!("`{}` is not analysed: {why}", definition.name),
                ));
            }
            file.facts.skipped += 1;
            return None;
        }
        let term = Term {
            node: definition.expression()?,
            scope: self.evaluator.with_parameters(definition, top, &arguments),
        };
        let cut = self.evaluator.cut(term, Keyword::Property, Ok(term.node.span), &[]);
        self.uses.add_nested(&cut);
        if is_specification(&cut) {
            self.uses.add_specification(&cut);
        }
        Some(Chosen { definition, term, cut })
    }

    fn draft(
        &mut self,
        Chosen { definition, term, cut }: Chosen<'a>,
        remarks: &mut Vec<Remark>,
    ) -> Draft {
        let (used, body, meaning) =
            (self.uses.take(definition), term.node, self.evaluator.meaning(term));
        let is_editable = !self.source.is_translated(definition.span.start);
        let is_property = !used.models.is_empty();
        let is_specification = used.is_specification || is_specification(&cut) && !is_property;
        let rewriting = Rewriting {
            has_configs: !self.neighbours.is_empty(),
            is_nested: used.is_nested,
            is_relied_on: self.source.modules[0].unfolded.contains(&definition.name)
                || used.checks.iter().any(|(_, digest)| *digest != meaning.digest)
                || used.checks.is_empty()
                    && self
                        .neighbours
                        .iter()
                        .any(|it| it.config.assignments.iter().any(|it| it.replacement.is_some())),
            models: used.models,
            variables: self.variables(definition.span.start),
        };
        let mut facts = Facts {
            conjuncts: cut.pieces.into_iter().map(|it| it.conjunct).collect(),
            checks: used.checks.into_iter().map(|(check, _)| check).collect(),
            is_specification: is_specification && !is_property,
            odd_strings: if is_editable {
                surprises::odd_strings(self.evaluator.project, body)
            } else {
                Vec::new()
            },
            rewriting,
            ..Facts::default()
        };
        // One with parameters is rewritten where it is used, since its arguments may be temporal.
        if definition.parameters.is_empty() && !is_specification {
            facts.sites = self.evaluator.sites(term, Ok(body.span), false);
            facts.sites.iter_mut().for_each(|it| {
                it.column = it.column.filter(|_| is_editable && !self.would_misalign(body, it))
            });
        }
        let is_one_line = !self.source.text[body.span.range()].contains(['\n', '\r']);
        for check in facts.checks.iter_mut().filter(|it| {
            it.is_state_predicate
                && is_editable
                && is_one_line
                && !self.is_named_elsewhere(definition)
        }) {
            check.in_every_state = match is_closed(body) {
                true => vec![insert(body.span.start, "[]")],
                false => vec![insert(body.span.start, "[]("), insert(body.span.end, ")")],
            };
        }
        let mut draft = Draft {
            span: definition.span,
            name: Name { span: definition.name_span, text: definition.name.clone() },
            role: if facts.is_specification { Role::Assumption } else { Role::Property },
            formula: Err("it is an action, and no temporal formula".to_owned()),
            is_opaque: false,
            facts,
        };
        if meaning.traits.level != Level::Action {
            draft.read(&mut self.evaluator, &mut Atoms::default(), term, Ok(body.span));
            let unread = draft.formula.as_ref().err();
            remarks.extend(unread.map(|why| {
                note(definition.name_span, format!("`{}` gets no class: {why}", definition.name))
            }));
        }
        remarks.extend(surprises::lone_leads_to(&mut self.evaluator, term));
        draft
    }

    fn is_named_elsewhere(&self, definition: &Definition) -> bool {
        let words = self.source.text.split(|it: char| !it.is_alphanumeric() && it != '_');
        words.filter(|word| *word == definition.name).nth(1).is_some()
    }

    /// Whether a list of several lines begins after the site on its last line, so that a text of
    /// another length would move its first bullet.
    fn would_misalign(&self, body: &Node, site: &Site) -> bool {
        let has_break = |span: Span| self.source.text[span.range()].contains(['\n', '\r']);
        let mut lists =
            body.descendants().filter(|it| it.is_list() && it.span.start >= site.span.end);
        lists.any(|list| {
            !has_break(Span::new(site.span.end, list.span.start)) && has_break(list.span)
        })
    }

    /// All the variables that are declared before `offset`, by the module's own name for their tuple
    /// if it has one.
    fn variables(&mut self, offset: usize) -> String {
        let (project, top) = (self.evaluator.project, self.evaluator.top());
        let is_visible = |module: ModuleId, span: Span| module != DOCUMENT || span.end < offset;
        let modules = self.evaluator.extended();
        let declared = self.declared.get_or_init(|| self.evaluator.variables());
        let names: Vec<&str> =
            declared.iter().filter(|it| is_visible(it.0, it.1)).map(|it| it.2).collect();
        let all = modules
            .iter()
            .flat_map(|&it| project.module(it).definitions.iter().map(move |own| (it, own)));
        let mut usable = all.filter(|(module, it)| {
            it.parameters.is_empty() && (!it.is_local || *module == DOCUMENT)
        });
        let tuple = self.tuples.entry(names.len()).or_insert_with(|| {
            usable.find(|(_, it)| names.len() > 1 && self.evaluator.covers(top, &it.name, &names))
        });
        let tuple = tuple.filter(|(module, it)| is_visible(*module, it.span));
        match (tuple, &names[..]) {
            (Some((_, tuple)), _) => tuple.name.clone(),
            (None, [only]) => (*only).to_owned(),
            (None, _) => format!("<<{}>>", names.join(", ")),
        }
    }
}
