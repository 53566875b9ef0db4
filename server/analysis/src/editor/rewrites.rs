//! Putting an automaton into another form or format.

use std::collections::BTreeSet;
use std::sync::Arc;

use wfa_automata::{Budget, Combine, Measure, Model, Verdict};
use wfa_syntax::{Automaton, Edit, Role, Span, line_at, line_ending, notation};

use crate::verdicts::Subject;
use crate::{Analysis, Effect, Export, Form, Offer, files, wording};

/// A result with more transitions goes to a file of its own, where that is possible.
const MOST_INLINE_TRANSITIONS: usize = 10_000;

#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub enum Rewriting {
    /// Put the automaton at this offset into a form, in place or as a copy.
    Construct { offset: u32, form: Form, copy: bool },
    /// Write another tool's file as `.wfa`.
    Convert,
}

/// A rewrite, worked out.
pub enum Rewritten {
    Edit(Edit),
    /// A file beside this one, named `STEM` + `infix` + `extension`.
    NewFile {
        infix: &'static str,
        extension: String,
        text: String,
    },
}

impl Analysis {
    pub(crate) fn constructions(&self, automaton: &Automaton, subject: &Subject, offset: u32) -> Vec<Offer> {
        let (model, verdicts, name) = (subject.study.model(), &subject.verdicts, notation::name(&automaton.name));
        let construct = |form, copy| Effect::Rewrite(Rewriting::Construct { offset, form, copy });
        let plain = |verb, form| Offer::new(format!("{verb} {name}"), construct(form, false));
        if !self.document().is_wfa() && automaton.dialect().is_none() {
            return Vec::new();
        }
        if model.is_deterministic() {
            let may_shrink = verdicts.deterministic_states.get().is_none_or(|&count| count < model.states().len());
            return Vec::from_iter(may_shrink.then(|| plain("Minimize", Form::Minimal)));
        }
        // AT&T text may need further states, for outputs of several symbols.
        let size = match verdicts.deterministic_states.get().filter(|_| automaton.dialect().is_none()) {
            Some(1) => " (1 state)".into(),
            Some(count) => format!(" ({count} states)"),
            None => String::new(),
        };
        let keeping = match (verdicts.functional.get(), model.combine()) {
            (Some(Verdict::No(_)), Combine::Max) if model.measure().is_ordered() => ", keeping the maximum",
            (Some(Verdict::No(_)), Combine::Min) if model.measure().is_ordered() => ", keeping the minimum",
            _ => "",
        };
        let determinize = |title, copy: bool| match verdicts.determinizable.get() {
            Some(Verdict::No(it)) => Offer::new(title, Effect::Disabled(wording::describe_obstacle(model, it))),
            Some(Verdict::Unknown(it)) => Offer::new(title, Effect::Disabled(wording::describe_reason(*it))),
            _ => Offer { title, preferred: !copy, effect: construct(Form::Minimal, copy) },
        };
        let mut actions = vec![determinize(format!("Determinize {name}{size}{keeping}"), false)];
        if self.document().is_wfa() {
            actions.push(determinize(format!("Add a determinized copy of {name}{keeping}"), true));
        }
        if let (Some(Verdict::Yes(())), Some(Verdict::No(_))) = (verdicts.functional.get(), verdicts.unambiguous.get())
        {
            actions.push(plain("Disambiguate", Form::Unambiguous));
        }
        actions
    }

    /// Works out a rewrite, or says why there is none.
    pub fn rewrite(&self, rewrite: Rewriting, can_create: bool, budget: &Budget) -> Result<Rewritten, String> {
        const NO_AUTOMATON: &str = "There is no automaton without errors here.";
        let (document, ending) = (self.document(), line_ending(self.document().text()));
        let export = |automaton: &Automaton| Export::new(&automaton.name, automaton, ending).ok_or(NO_AUTOMATON);
        let Rewriting::Construct { offset, form, copy } = rewrite else {
            can_create.then_some(()).ok_or("No file can be made here. `wfa convert` does the same.")?;
            let blocks: Result<Vec<_>, _> =
                document.automata().iter().map(|it| export(it).map(|it| it.as_wfa())).collect();
            return Ok(Rewritten::NewFile { infix: "", extension: ".wfa".into(), text: blocks?.join(ending) });
        };
        let (automaton, subject) = self.subject_at(offset).ok_or(NO_AUTOMATON)?;
        let mut export = match form.of(&subject.study, budget) {
            Verdict::Yes(form) => export(automaton)?.replaced_by(&form),
            Verdict::No(obstacle) => return Err(wording::describe_obstacle(subject.study.model(), &obstacle)),
            Verdict::Unknown(reason) => return Err(wording::describe_reason(reason)),
        };
        if automaton.dialect().is_some() && !self.reads_back(automaton, &export) {
            return Err(
                "The result lacks the symbols that show this file's dialect, and would be misread. Convert the \
                        file to .wfa first."
                    .into(),
            );
        }
        if can_create && export.model.transition_count() > MOST_INLINE_TRANSITIONS {
            let extension = files::split_name(self.path()).1;
            return Ok(Rewritten::NewFile { infix: ".det", extension, text: export.in_own_format() });
        }
        if copy {
            export.name += "Det";
            while self.scope.find(&export.name).is_some() {
                export.name.push('\'');
            }
        }
        let (text, block, printed) = (document.text(), automaton.block, export.in_own_format());
        let printed = printed.strip_suffix(ending).unwrap_or(&printed);
        if copy {
            let end = Span::at(line_at(text, block.end).end);
            return Ok(Rewritten::Edit(Edit::new(end, format!("{ending}{ending}{printed}"))));
        }
        // The lines that the comments stood on are gone, so they move to the top of the block.
        let comments = document.tokens(block).filter(|it| it.role == Role::Comment && it.span.end <= block.end);
        let comments: String = comments.map(|comment| format!("  {}{ending}", &text[comment.span.range()])).collect();
        Ok(Rewritten::Edit(Edit::new(block, printed.replacen(ending, &format!("{ending}{comments}"), 1))))
    }

    /// Whether the text, with `export` in the place of `automaton`, is taken for the same kind with the same labels.
    fn reads_back(&self, automaton: &Automaton, export: &Export) -> bool {
        fn labels(model: &Model) -> (&Measure, BTreeSet<&str>, BTreeSet<&str>) {
            let letters = model.edges().iter().filter_map(|edge| Some(model.letters().name(edge.letter()?)));
            let symbols = |id| Vec::from_iter(model.weight(id).output().iter().flat_map(|output| output.symbols()));
            let outputs = (0..model.edges().len() as u32).flat_map(symbols).map(|(it, _)| model.outputs().name(it));
            (model.measure(), letters.collect(), outputs.collect())
        }
        let (document, edit) = (self.document(), Edit::new(automaton.block, export.in_own_format()));
        let again = document.update(Edit::apply(&[edit], document.text()));
        let meant = document
            .automata()
            .iter()
            .map(|it| if it.block == automaton.block { Some(&export.model) } else { it.model.as_ref() });
        let is_alike = |(meant, read): (Option<&Arc<Model>>, &Automaton)| {
            meant
                .zip(read.model.as_ref())
                .is_some_and(|(meant, read)| meant.transition_count() == 0 || labels(meant) == labels(read))
        };
        again.automata().len() == document.automata().len() && meant.zip(again.automata()).all(is_alike)
    }
}
