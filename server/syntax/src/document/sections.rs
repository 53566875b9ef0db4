//! Lowers the sections of a `.wfa` text, and gathers what they hold into the document.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::reader::{Found, Reader};
use super::{Document, Lowered};
use crate::language::automaton::Automaton;
use crate::language::constants::Declared;
use crate::language::lower::lower;
use crate::language::surroundings::Environment;
use crate::text::code::Code;
use crate::text::problem::{Problem, cite};
use crate::text::token::Role;

impl Document {
    /// Reads the text's sections. A section of `old` is lowered again only if it uses names whose meaning has changed.
    pub(super) fn read_sections(&mut self, old: &Self) {
        let (found, work) = Reader::new(&self.text, old).sections();
        self.work = work;
        self.read_environment(&found);
        let by_name: FxHashMap<_, _> = old.automata.iter().map(|it| (it.name.as_str(), it)).collect();
        for Found { start, section, lowered } in found {
            let is_current =
                |it: &Arc<Lowered>| it.contents.environment.as_ref().is_none_or(|it| *it == self.environment);
            let lowered = lowered.filter(is_current).unwrap_or_else(|| {
                let text = &self.text[start as usize..][..section.length as usize];
                let mut contents = lower(&section, text, &self.environment);
                if let Some(automaton) = &mut contents.automaton {
                    self.work.blocks_lowered += 1;
                    if let Some(old) = by_name.get(automaton.name.as_str()).filter(|old| old.model == automaton.model) {
                        automaton.model.clone_from(&old.model);
                    }
                }
                let reparsed = |start| contents.reparsed.get(&start).map(|it| (&it.tokens[..], it.faulty));
                let in_context = if contents.reparsed.is_empty() {
                    section.clone()
                } else {
                    Arc::new(section.with_tokens(text, reparsed))
                };
                Arc::new(Lowered { parsed: section, section: in_context, contents, numbers: Default::default() })
            });
            self.gather(start, lowered);
        }
        self.mentions.sort_by_key(|mention| mention.span);
        self.mentions.dedup();
        self.refuse_repeated_names();
    }

    /// Computes the constants, and collects the automata's names.
    fn read_environment(&mut self, sections: &[Found]) {
        let (text, surroundings) = (&self.text, &self.surroundings);
        let lines = || sections.iter().flat_map(|it| it.section.naming_lines(text, it.start));
        let constants = lines().filter(|line| line.is_constant() && !line.faulty).map(|line| (line.start, line.text));
        let Declared { visible, lines: declared, mentions, problems } =
            Declared::of(constants, &surroundings.imported, &surroundings.overrides);
        let headers = sections.iter().filter(|it| it.section.is_block()).map(|it| it.section.line(0, text, it.start));
        let own = headers.filter_map(|line| Some(line.name_of(line.with_role(Role::Definition).next()?).into_owned()));
        let automata = BTreeSet::from_iter(own.chain(surroundings.automata.iter().flatten().cloned()));
        let is_open = surroundings.automata.is_none() && lines().any(|line| !line.is_constant());
        self.environment = Environment { constants: visible, automata: Arc::new(automata), is_open };
        (self.constants, self.mentions, self.problems) = (declared, mentions, problems);
    }

    fn gather(&mut self, start: u32, lowered: Arc<Lowered>) {
        let contents = &lowered.contents;
        self.automata.extend(contents.automaton.iter().map(|it| it.clone().shifted(start)));
        self.assertions.extend(contents.assertions.iter().map(|it| it.clone().shifted(start)));
        self.expressions.extend(contents.expressions.iter().map(|it| it.clone().shifted(start)));
        self.imports.extend(contents.imports.iter().map(|(import, _)| import.clone().shifted(start)));
        self.import_options.extend(contents.imports.iter().map(|(_, options)| options.clone().shifted(start)));
        self.mentions.extend(contents.mentions.iter().map(|it| it.shifted(start)));
        self.problems.extend(contents.problems.iter().map(|it| it.clone().shifted(start)));
        self.sections.push((start, lowered));
    }

    fn refuse_repeated_names(&mut self) {
        let mut first = FxHashMap::default();
        for Automaton { name, name_span, model, map, .. } in self.automata.iter_mut().filter(|it| !it.name.is_empty()) {
            let earlier = *first.entry(name.as_str()).or_insert(*name_span);
            if earlier != *name_span {
                let message = format!("There is already an automaton named {}. Rename one of them.", cite(name));
                let problem = Problem::error(Code::DuplicateName, *name_span, message);
                self.problems.push(problem.with_related(earlier, "The first one with this name"));
                (*model, *map) = Default::default();
            }
        }
    }
}
