//! Deciding one assertion.

use wfa_automata::{Budget, Verdict, Weight};
use wfa_syntax::{Assert, Declarations, Name, Predicate, Property, Style};

use super::comparison::{Relation, compare};
use super::languages::unaccepted;
use super::machine::Machine;
use super::meaning::{Meaning, NoAnswer};
use super::optimum;
use super::outcome::{Evidence, Outcome};

impl<'a> Relation<'a> {
    pub(crate) fn of(predicate: &'a Predicate) -> Option<Self> {
        match predicate {
            Predicate::AtMost(_) => Some(Self::AtMost),
            Predicate::AtLeast(_) => Some(Self::AtLeast),
            Predicate::Equals(_) => Some(Self::Equals),
            Predicate::Within(_, tolerance) => Some(Self::Within(tolerance)),
            _ => None,
        }
    }
}

/// Decides `assertion`. `machines` holds the subject and the automaton that the subject is compared with. If the
/// assertion is not a comparison, both entries are the subject.
pub(crate) fn decide(
    assertion: &Assert,
    declarations: &Declarations,
    machines: [&Machine; 2],
    style: Style,
    budget: &Budget,
) -> Result<Outcome, NoAnswer> {
    let mut asked = None;
    let mut evaluate = |word: &[Name]| {
        // The letters of a derived automaton, by which text is split, are known only once it is built.
        if machines[0].written().is_none() {
            machines[0].meaning(budget)?;
        }
        machines[0].evaluate(asked.insert(word.iter().flat_map(machines[0].speller(style)).collect::<Vec<_>>()), budget)
    };
    let outcome = match (&assertion.predicate, Relation::of(&assertion.predicate)) {
        (_, Some(relation)) => {
            let (meaning, settled) = compare(machines, relation, budget)?;
            let (holds, evidence) =
                (settled.answer.is_none(), settled.answer.map_or(Evidence::Proof, Evidence::Difference));
            Outcome { method: Some(settled.method), ..Outcome::new(holds, evidence, &meaning) }
        }
        (Predicate::In(_), _) => {
            let (meaning, found, method) = unaccepted(machines, budget)?;
            let (holds, evidence) =
                (found.is_none(), found.map_or(Evidence::Proof, |it| Evidence::Unaccepted(it.into())));
            Outcome { method: Some(method), ..Outcome::new(holds, evidence, &meaning) }
        }
        (Predicate::Value(word, literal), _) => {
            let (meaning, evaluation) = evaluate(word)?;
            let (model, values) = (meaning.model(), evaluation.values);
            let holds = values.len() < 2
                && literal.read_in(model.measure(), style).is_ok_and(|it| it.matches(model, values.first()));
            Outcome::new(holds, Evidence::Values(values), &meaning)
        }
        (Predicate::ValueMeets(word, comparison, bound), _) => {
            let (meaning, evaluation) = evaluate(word)?;
            let holds =
                evaluation.values.first().and_then(Weight::number).is_some_and(|value| comparison.holds(value, bound));
            Outcome::new(holds, Evidence::Values(evaluation.values), &meaning)
        }
        (Predicate::ShowValue(word), _) => {
            let (meaning, evaluation) = evaluate(word)?;
            Outcome::new(true, Evidence::Values(evaluation.values), &meaning)
        }
        (predicate, _) => match predicate.optimum() {
            Some(asked) => optimum::decide(asked, declarations, machines, budget)?,
            None => of_all_words(predicate, declarations, &*machines[0].meaning(budget)?, budget)?,
        },
    };
    Ok(Outcome { holds: outcome.holds != assertion.negated, asked, ..outcome })
}

fn of_all_words(
    predicate: &Predicate,
    declarations: &Declarations,
    meaning: &Meaning,
    budget: &Budget,
) -> Result<Outcome, NoAnswer> {
    let study = &meaning.study;
    match predicate {
        Predicate::Is(_) => meaning.require_values(budget)?,
        _ => meaning.require_word_values(budget)?,
    }
    let ((holds, evidence), method) = match predicate {
        Predicate::Is(property) => (has_property(*property, meaning, budget)?, meaning.method(*property)),
        Predicate::Exists(comparison, bound) | Predicate::Forall(comparison, bound) => {
            let is_forall = matches!(predicate, Predicate::Forall(..));
            let found =
                study.settle_threshold(if is_forall { comparison.negated() } else { *comparison }, bound, budget)?;
            (
                (found.answer.is_some() != is_forall, found.answer.map_or(Evidence::Proof, Evidence::Example)),
                Some(found.method),
            )
        }
        Predicate::HasNoTies => {
            let tie = study.find_tie(budget)?;
            (
                (tie.is_none(), tie.map_or(Evidence::Proof, Evidence::TwoRuns)),
                study.method(wfa_automata::Property::NoTies),
            )
        }
        Predicate::Realizable(comparison, bound) => {
            let Declarations { inputs, outputs, .. } = declarations.over(study.model());
            let game = study.settle_game(&inputs, &outputs, *comparison, bound, budget)?;
            (settled(game.answer, Evidence::Strategy, Evidence::Spoiler)?, Some(game.method))
        }
        _ => unreachable!("comparisons, numbers and values of one word are decided by the caller"),
    };
    Ok(Outcome { method, ..Outcome::new(holds, evidence, meaning) })
}

fn has_property(property: Property, meaning: &Meaning, budget: &Budget) -> Result<(bool, Evidence), NoAnswer> {
    let (study, proof) = (&meaning.study, |()| Evidence::Proof);
    match property {
        Property::Functional => settled(study.functional(budget), proof, Evidence::TwoRuns),
        Property::Unambiguous => settled(study.unambiguous(budget), proof, Evidence::TwoRuns),
        Property::Twinned => settled(study.twinned(budget), proof, Evidence::Drift),
        Property::Determinizable => settled(meaning.determinizable(budget), proof, Evidence::Obstruction),
        Property::Deterministic => Ok(study
            .model()
            .clashes()
            .next()
            .map_or((true, Evidence::Proof), |clash| (false, Evidence::Clash(clash.into())))),
    }
}

fn settled<Yes, No>(
    verdict: Verdict<Yes, No>,
    yes: impl FnOnce(Yes) -> Evidence,
    no: impl FnOnce(No) -> Evidence,
) -> Result<(bool, Evidence), NoAnswer> {
    match verdict {
        Verdict::Yes(evidence) => Ok((true, yes(evidence))),
        Verdict::No(evidence) => Ok((false, no(evidence))),
        Verdict::Unknown(reason) => Err(reason.into()),
    }
}
