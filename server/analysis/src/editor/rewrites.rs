//! Putting an automaton into another form or format.

use wfa_automata::{Budget, Combine, Verdict};
use wfa_syntax::{Automaton, Edit, Notation, Role, Span, line_at, line_ending, notation};

use super::offer::{Effect, Offer, Rewriting};
use crate::analysis::Analysis;
use crate::export::{Export, Form, Output, Refusal, Target};
use crate::verdicts::AutomatonCheck;
use crate::{files, wording};

/// The most transitions of a result that is written into the open file. A larger result goes to a new file, if the
/// editor can create one.
pub(super) const MOST_INLINE_TRANSITIONS: usize = 10_000;

/// The form that keeps each word's best output is computed while the menu opens. So it is offered only for automata of
/// at most this many edges, and each attempt may spend only `RANKING_WORK`.
const MOST_RANKED_EDGES: usize = 5000;
const RANKING_WORK: u64 = 300_000;
const TOO_LARGE: &str = "No such form was found quickly. `wfa disambiguate --best` tries for longer, and says why.";

#[derive(Debug, thiserror::Error)]
pub(super) enum RewriteError {
    #[error("There is no automaton without errors here.")]
    NoAutomaton,
    #[error("No file can be made here. `wfa convert` does the same.")]
    CannotCreate,
    #[error(transparent)]
    Refused(#[from] Refusal),
}

/// The result of a rewrite: an edit to this file, or a new file.
pub enum Rewritten {
    Edit(Edit),
    /// A new file beside this file. Its name is this file's stem, then `infix`, then `extension`.
    NewFile {
        infix: &'static str,
        extension: String,
        text: String,
    },
}

impl Analysis {
    pub(crate) fn constructions(&self, automaton: &Automaton, check: &AutomatonCheck, offset: u32) -> Vec<Offer> {
        let (name, states) = (notation::name(&automaton.name), check.results.deterministic_states.get());
        let Some(meaning) = check.meaning().filter(|_| self.can_rewrite(automaton, check)) else {
            return Vec::new();
        };
        let (model, has_parameters) = (meaning.model(), self.has_parameters(automaton, check));
        let construct = |form, copy: bool| match automaton.dialect().map(|dialect| dialect.check_rewritable()) {
            Some(Err(why)) => Effect::Disabled(Refusal::from(why).to_string()),
            _ if has_parameters && !copy => self.adding_definition(automaton, form),
            _ => Effect::Rewrite(Rewriting::Construct { offset, form, copy }),
        };
        let is_block = automaton.definition().is_none();
        let name = if has_parameters {
            format!("{name} in a new definition").into()
        } else if is_block {
            name
        } else {
            format!("{name} into a block").into()
        };
        let plain = |verb, form| Offer::new(format!("{verb} {name}"), construct(form, false));
        if model.is_deterministic() {
            let may_shrink = states.is_none_or(|&count| count < model.states().len());
            return Vec::from_iter(may_shrink.then(|| plain("Minimize", Form::Minimal)));
        }
        // The title gives no count for AT&T text, which may need further states to write outputs of several symbols.
        let size = match states.filter(|_| automaton.dialect().is_none()) {
            Some(1) => " (1 state)".into(),
            Some(count) => format!(" ({count} states)"),
            None => String::new(),
        };
        let keeping = match (check.functional(), model.combine()) {
            (Some(Verdict::No(_)), Combine::Max) if model.measure().is_ordered() => ", keeping the maximum",
            (Some(Verdict::No(_)), Combine::Min) if model.measure().is_ordered() => ", keeping the minimum",
            _ => "",
        };
        let determinize = |title, copy: bool| {
            let effect = match check.determinizable() {
                Some(Verdict::No(why)) => Effect::Disabled(wording::describe_obstruction(
                    Notation::new(model, self.style(automaton)),
                    why,
                    meaning.stand_ins(),
                )),
                Some(Verdict::Unknown(reason)) => Effect::Disabled(wording::describe_reason(reason)),
                _ => construct(Form::Minimal, copy),
            };
            Offer { title, preferred: is_block && !copy && !matches!(effect, Effect::Disabled(_)), effect }
        };
        let mut actions = vec![determinize(format!("Determinize {name}{size}{keeping}"), false)];
        if self.document().is_wfa() && is_block {
            actions.push(determinize(
                format!("Add a determinized copy of {}{keeping}", notation::name(&automaton.name)),
                true,
            ));
        }
        if let (Some(Verdict::Yes(())), Some(Verdict::No(_))) = (check.functional(), check.unambiguous()) {
            actions.push(plain("Disambiguate", Form::Unambiguous));
        }
        actions
    }

    /// Whether `automaton` depends on constants or has arguments, which a block in its place would lose.
    fn has_parameters(&self, automaton: &Automaton, check: &AutomatonCheck) -> bool {
        !check.machine.families().is_empty() || !self.document().mentions(automaton.block).is_empty()
    }

    /// The edit that defines a further automaton as `automaton` in `form`. The new one follows every change to the old.
    fn adding_definition(&self, automaton: &Automaton, form: Form) -> Effect {
        let (text, name) = (self.document().text(), self.unused_name(&automaton.name));
        let operator = if form == Form::Unambiguous { "disambiguate" } else { "minimize" };
        let line = format!("automaton {} = {operator}({})", notation::name(&name), notation::name(&automaton.name));
        Effect::Edits(vec![Edit::new(
            Span::at(line_at(text, automaton.block.end).end),
            line_ending(text).repeat(2) + &line,
        )])
    }

    /// A name for a form of the automaton `original` that no automaton has yet.
    fn unused_name(&self, original: &str) -> String {
        let mut name = format!("{original}Det");
        while self.scope.find(&name).is_some() {
            name.push('\'');
        }
        name
    }

    /// Whether a rewritten `automaton` can be written back into this file, which must be `.wfa` or AT&T text. A
    /// definition that only names another tool's machine is left alone, because a block may be unable to express what
    /// that machine means.
    pub(super) fn can_rewrite(&self, automaton: &Automaton, check: &AutomatonCheck) -> bool {
        let is_foreign = check.machine.written().is_some() && check.machine.dialect.is_some();
        if self.document().is_wfa() { !is_foreign } else { automaton.dialect().is_some() }
    }

    /// Offers to rewrite a weighted transducer so that each word has only its best output. The result is deterministic
    /// if that form is found, and otherwise unambiguous.
    pub(super) fn keeping_best_outputs(
        &self,
        automaton: &Automaton,
        check: &AutomatonCheck,
        budget: &Budget,
    ) -> Option<Offer> {
        let can_be_written =
            self.can_rewrite(automaton, check) && automaton.dialect().is_none_or(|it| it.check_rewritable().is_ok());
        let meaning = check.machine.known().filter(|_| can_be_written && check.results.ranking.get().is_some())?;
        let title = format!("Keep each word's best output in {}", notation::name(&automaton.name));
        if meaning.model().edges().len() > MOST_RANKED_EDGES {
            return Some(Offer::new(title, Effect::Disabled(TOO_LARGE.into())));
        }
        let attempt = |form: Form| {
            budget.spend(1).map_err(Refusal::from)?;
            let brief = Budget::unlimited().with_patience(RANKING_WORK / 8).with_work_limit(RANKING_WORK);
            let (export, ties) = self.export(automaton, budget)?.in_best_form_of(meaning, form, &brief)?;
            Ok::<_, RewriteError>((
                self.in_place_of(automaton, export, self.has_parameters(automaton, check), false)?,
                form,
                ties,
            ))
        };
        let Ok((Rewritten::Edit(edit), form, ties)) = attempt(Form::Minimal).or_else(|_| attempt(Form::Unambiguous))
        else {
            return Some(Offer::new(title, Effect::Disabled(TOO_LARGE.into())));
        };
        let ties = match ties {
            Ok(None) => "there are no ties",
            Ok(Some(_)) => "each tie loses all outputs but one",
            Err(_) => "any tie loses all outputs but one",
        };
        Some(Offer::edit(format!("{title} ({}; {ties})", form.adjective()), edit))
    }

    /// Computes a rewrite, or says why it cannot be made. `can_create` tells whether the editor can create files.
    pub fn rewrite(&self, rewrite: Rewriting, can_create: bool, budget: &Budget) -> Result<Rewritten, String> {
        let rewritten = match rewrite {
            Rewriting::Convert if !can_create => Err(RewriteError::CannotCreate),
            Rewriting::Convert => self.converted(budget),
            Rewriting::Construct { offset, form, copy } => self.constructed(offset, (form, copy), can_create, budget),
        };
        rewritten.map_err(|error| error.to_string())
    }

    fn export(&self, automaton: &Automaton, budget: &Budget) -> Result<Export, RewriteError> {
        let written = Export::new(&automaton.name, automaton, line_ending(self.document().text()));
        let export = written.map(|it| Ok(it.styled(self.style(automaton))));
        Ok(export.or_else(|| self.exported(&automaton.name, budget)).ok_or(RewriteError::NoAutomaton)??)
    }

    fn converted(&self, budget: &Budget) -> Result<Rewritten, RewriteError> {
        let block =
            |automaton| Ok(self.export(automaton, budget)?.prepared(Output::Own(Target::Wfa), budget)?.as_wfa());
        let blocks: Result<Vec<_>, RewriteError> = self.document().automata().iter().map(block).collect();
        let text = blocks?.join(line_ending(self.document().text()));
        Ok(Rewritten::NewFile { infix: "", extension: ".wfa".into(), text })
    }

    fn constructed(
        &self,
        offset: u32,
        (form, copy): (Form, bool),
        can_create: bool,
        budget: &Budget,
    ) -> Result<Rewritten, RewriteError> {
        let (automaton, check) = self.checked_at(offset).ok_or(RewriteError::NoAutomaton)?;
        let meaning = check.machine.meaning(budget).map_err(Refusal::from)?;
        self.in_place_of(
            automaton,
            self.export(automaton, budget)?.in_form_of(&meaning, form, budget)?,
            copy || self.has_parameters(automaton, check),
            can_create,
        )
    }

    /// Writes `export` in place of `automaton`, or after it if `copy` is set. With `can_create`, a large result goes to
    /// a new file instead.
    pub(super) fn in_place_of(
        &self,
        automaton: &Automaton,
        mut export: Export,
        copy: bool,
        can_create: bool,
    ) -> Result<Rewritten, RewriteError> {
        let (document, text) = (self.document(), self.document().text());
        let is_large = can_create && export.model.transition_count() > MOST_INLINE_TRANSITIONS;
        if copy && !is_large {
            export.name = self.unused_name(&export.name);
        }
        let printed = document.in_dialect_of(automaton, &export.model).transpose().map_err(Refusal::from)?;
        let (printed, ending, block) = (printed.unwrap_or_else(|| export.as_wfa()), line_ending(text), automaton.block);
        if is_large {
            return Ok(Rewritten::NewFile {
                infix: ".det",
                extension: files::split_name(self.path()).1,
                text: printed,
            });
        }
        let printed = printed.strip_suffix(ending).unwrap_or(&printed);
        if copy {
            let end = Span::at(line_at(text, block.end).end);
            return Ok(Rewritten::Edit(Edit::new(end, format!("{ending}{ending}{printed}"))));
        }
        // The rewrite replaces the lines that had comments, so the comments move to the top of the new block.
        let comments = document.tokens(block).filter(|it| it.role == Role::Comment && it.span.end <= block.end);
        let comments: String = comments.map(|comment| format!("  {}{ending}", &text[comment.span.range()])).collect();
        Ok(Rewritten::Edit(Edit::new(block, printed.replacen(ending, &format!("{ending}{comments}"), 1))))
    }
}
