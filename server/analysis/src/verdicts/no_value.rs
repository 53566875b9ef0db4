//! Finds out why a word has no value: which part rejects it, and where that part gets stuck.

use std::sync::Arc;

use wfa_automata::{Budget, Letter, Operator, Usefulness};

use super::machine::{Machine, Recipe, Source};
use super::meaning::{Meaning, NoAnswer, PartName};
use super::mismatch::{Rejection, passed_word};

/// The way of a rejected word through an automaton's parts.
pub(crate) struct NoValue<'a> {
    /// The parts of compositions that took the word, in their order.
    pub(crate) passed: Vec<Passed<'a>>,
    /// The part that rejects what it is given.
    pub(crate) culprit: Stage<'a>,
    pub(crate) meaning: Arc<Meaning>,
    /// The word that `culprit` is given.
    pub(crate) word: Vec<String>,
    pub(crate) stop: Rejection,
}

pub(crate) struct Stage<'a> {
    pub(crate) machine: &'a Machine,
    /// The part's name, or `None` for the whole automaton.
    pub(crate) name: Option<PartName>,
}

/// What one part of a composition writes for the next.
pub(crate) struct Passed<'a> {
    pub(crate) stage: Stage<'a>,
    /// The part's best output.
    pub(crate) output: Vec<String>,
    /// Whether the part has other outputs. Those are rejected too.
    pub(crate) has_others: bool,
}

impl<'a> NoValue<'a> {
    /// Explains why `machine` gives `word` no value. Returns `None` if some run accepts the word.
    pub(crate) fn of(machine: &'a Machine, word: &[String], budget: &Budget) -> Result<Option<Self>, NoAnswer> {
        let (mut stage, mut word, mut passed) = (Stage { machine, name: None }, word.to_vec(), Vec::new());
        let Some((mut meaning, mut stop)) = stuck(machine, &word, budget)? else { return Ok(None) };
        // Each round goes down to an operand that rejects its word, if the operator loses words only in that way.
        while let Source::Derived(Recipe::Operation(operator, parts)) = &stage.machine.source
            && passes_on_rejections(operator)
        {
            let (mut given, mut writer, mut found) = (word.clone(), None, None);
            for part in parts {
                let own = Stage { machine: &part.machine, name: Some(part.name()) };
                found = stuck(&part.machine, &given, budget)?.map(|it| (part, it));
                if found.is_some() {
                    break;
                } else if *operator == Operator::Compose && writer.is_none() {
                    let (meaning, evaluation) = part.machine.evaluate(&given, budget)?;
                    let Some((run, _)) = evaluation.runs.first() else { break };
                    given = passed_word(meaning.model(), run, true);
                    writer =
                        Some(Passed { stage: own, output: given.clone(), has_others: evaluation.values.len() > 1 });
                }
            }
            let Some((part, found)) = found else { break };
            // A form such as `minimize(…)` around a pattern is better known by the name that it was given.
            let name = if parts.len() == 1 && part.name.is_none() { stage.name } else { Some(part.name()) };
            (stage, word, (meaning, stop)) = (Stage { machine: &part.machine, name }, given, found);
            passed.extend(writer);
        }
        Ok(Some(Self { passed, culprit: stage, meaning, word, stop }))
    }
}

fn passes_on_rejections(operator: &Operator) -> bool {
    use Operator::{Add, Best, Compose, Determinize, Disambiguate, Minimize, Restrict, Scale, Shift};
    matches!(operator, Compose | Restrict | Add | Determinize | Minimize | Disambiguate | Best | Scale(_) | Shift(_))
}

/// Where `machine` gets stuck on `word`, if it does. Runs that could never accept are not followed, since the letters
/// that they expect would be bad advice.
fn stuck(machine: &Machine, word: &[String], budget: &Budget) -> Result<Option<(Arc<Meaning>, Rejection)>, NoAnswer> {
    let meaning = machine.meaning(budget)?;
    let (model, usefulness) = (meaning.model(), meaning.study.usefulness());
    let alphabet = machine.unexpanded().filter(|_| machine.has_wildcards()).map(|it| it.alphabet());
    let letter = |name: &String| {
        let is_unknown = alphabet.as_ref().is_some_and(|alphabet| !alphabet.contains(name.as_str()));
        let name = meaning.stand_ins().first().filter(|_| is_unknown).unwrap_or(name);
        model.letters().find(name).unwrap_or(Letter::MAX)
    };
    let is_useful = |state| usefulness[state as usize] == Usefulness::Useful;
    let stop = Rejection::within(model, is_useful, &Vec::from_iter(word.iter().map(letter)), budget)?;
    Ok(stop.map(|stop| (meaning.clone(), stop)))
}
