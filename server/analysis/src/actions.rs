//! Repairs and rewrites.

use std::sync::Arc;

use wfa_automata::{Budget, Combine, Construction, Model, Obstacle, Study, Verdict};
use wfa_syntax::{Automaton, Edit, Printer, Role, Span, line_at, line_ending, notation};

use crate::{Analysis, wording};

/// Something that can be done at a place.
pub struct Action {
    pub title: String,
    /// Whether it is the quick fix to offer first.
    pub preferred: bool,
    /// What it does, or why it cannot be done.
    pub rewrite: Result<Rewrite, String>,
}

/// A change to the text, which may take work to find.
pub enum Rewrite {
    Ready(Edit),
    /// Put the automaton at this offset into a form, in place or as a copy.
    Construct {
        offset: u32,
        form: Form,
        copy: bool,
    },
}

/// The forms that an automaton can be put into.
#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Form {
    Deterministic,
    Minimal,
    Unambiguous,
}

impl Form {
    /// Builds this form of a study's model.
    pub fn of(self, study: &Study, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        match self {
            Self::Deterministic => study.determinize(budget),
            Self::Minimal => study.minimize(budget),
            Self::Unambiguous => study.disambiguate(budget),
        }
    }
}

/// A rewrite, worked out.
pub enum Change {
    Edit(Edit),
    /// A result too large to put among the user's lines.
    NewFile(String),
}

/// A result with more transitions goes to a file of its own, where that is possible.
const MOST_INLINE_TRANSITIONS: usize = 10_000;

impl Analysis {
    /// The actions for a selection.
    pub fn actions(&self, span: Span) -> Vec<Action> {
        let fixes = self.diagnostics().into_iter().filter(|it| it.span.meets(span)).flat_map(|it| it.fixes);
        let mut actions: Vec<_> = fixes
            .map(|fix| Action { title: fix.title, preferred: false, rewrite: Ok(Rewrite::Ready(fix.edit)) })
            .collect();
        let Some((automaton, subject)) = self.subject_at(span.start) else { return actions };
        let (model, verdicts, name) = (subject.study.model(), &subject.verdicts, notation::name(&automaton.name));
        let construct = |form, copy| Ok(Rewrite::Construct { offset: span.start, form, copy });
        let plain =
            |verb, form| Action { title: format!("{verb} {name}"), preferred: false, rewrite: construct(form, false) };
        if model.is_deterministic() {
            if verdicts.deterministic_states.get().is_none_or(|&count| count < model.states().len()) {
                actions.push(plain("Minimize", Form::Minimal));
            }
            return actions;
        }
        let size = match verdicts.deterministic_states.get() {
            Some(1) => " (1 state)".into(),
            Some(count) => format!(" ({count} states)"),
            None => String::new(),
        };
        let keeping = match (verdicts.functional.get(), model.combine()) {
            (Some(Verdict::No(_)), Combine::Max) if model.measure().is_ordered() => ", keeping the maximum",
            (Some(Verdict::No(_)), Combine::Min) if model.measure().is_ordered() => ", keeping the minimum",
            _ => "",
        };
        let titles =
            [format!("Determinize {name}{size}{keeping}"), format!("Add a determinized copy of {name}{keeping}")];
        for (title, copy) in titles.into_iter().zip([false, true]) {
            let rewrite = match verdicts.determinizable.get() {
                Some(Verdict::No(obstacle)) => Err(wording::describe_obstacle(model, obstacle)),
                Some(Verdict::Unknown(reason)) => Err(wording::describe_reason(*reason)),
                _ => construct(Form::Minimal, copy),
            };
            actions.push(Action { title, preferred: !copy && rewrite.is_ok(), rewrite });
        }
        if let (Some(Verdict::Yes(())), Some(Verdict::No(_))) = (verdicts.functional.get(), verdicts.unambiguous.get())
        {
            actions.push(plain("Disambiguate", Form::Unambiguous));
        }
        actions
    }

    /// Works out a rewrite, or says why there is none.
    pub fn edit(&self, rewrite: Rewrite, can_create: bool, budget: &Budget) -> Result<Change, String> {
        let (offset, form, copy) = match rewrite {
            Rewrite::Ready(edit) => return Ok(Change::Edit(edit)),
            Rewrite::Construct { offset, form, copy } => (offset, form, copy),
        };
        let (automaton, subject) = self.subject_at(offset).ok_or("There is no automaton without errors here.")?;
        let model = subject.study.model();
        let form = match form.of(&subject.study, budget) {
            Verdict::Yes(form) => form,
            Verdict::No(obstacle) => return Err(wording::describe_obstacle(model, &obstacle)),
            Verdict::Unknown(reason) => return Err(wording::describe_reason(reason)),
        };
        if can_create && form.model.transition_count() > MOST_INLINE_TRANSITIONS {
            return Ok(Change::NewFile(self.print(&automaton.name, automaton, model, &form)));
        }
        let (text, block) = (self.document.text(), automaton.block);
        let ending = line_ending(text);
        if copy {
            let mut name = format!("{}Det", automaton.name);
            while self.document.automata().iter().any(|other| other.name == name) {
                name.push('\'');
            }
            let printed = self.print(&name, automaton, model, &form);
            return Ok(Change::Edit(Edit::new(
                Span::at(line_at(text, block.end).end),
                format!("{ending}{ending}{}", printed.trim_end()),
            )));
        }
        // The lines that the comments stood on are gone, so they move to the top of the block.
        let comments = self.document.tokens(block).filter(|it| it.role == Role::Comment && it.span.end <= block.end);
        let comments: String = comments.map(|comment| format!("  {}{ending}", &text[comment.span.range()])).collect();
        let printed = self.print(&automaton.name, automaton, model, &form);
        Ok(Change::Edit(Edit::new(block, printed.trim_end().replacen(ending, &format!("{ending}{comments}"), 1))))
    }

    /// A construction as a block of this text, saying what each new state stands for.
    pub fn print(&self, name: &str, automaton: &Automaton, original: &Model, form: &Construction) -> String {
        let legend = |state: u32| {
            let member = |(state, owed): &_| {
                format!("{} owing {}", wording::state(original, *state), notation::weight(original, owed))
            };
            let members = form.members.get(state as usize).filter(|members| members.len() > 1)?;
            Some(members.iter().map(member).collect::<Vec<_>>().join(", "))
        };
        let (declarations, line_ending) = (Some(&*automaton.declarations), line_ending(self.document.text()));
        Printer { name, model: &form.model, declarations, comments: Some(&legend), line_ending }.to_text()
    }
}
