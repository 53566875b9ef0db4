//! Deciding one assertion.

use std::sync::Arc;

use wfa_automata::{
    Budget, Difference, Drift, EdgeId, Example, Model, Obstacle, Spoiler, Strategy, TwoRuns, ValueRange, Verdict,
    Weight, Word,
};
use wfa_syntax::{Assert, Declarations, Name, Predicate, Property, Style};

use super::comparison::{Relation, compare};
use super::machine::Machine;
use super::meaning::{Meaning, NoAnswer, Obstruction};

/// A longer witness is neither traced nor turned into an assertion.
const LONGEST_KEPT_WORD: usize = 1000;

/// A yes or a no, and what shows it.
pub(crate) struct Outcome {
    /// With `not` applied.
    pub(crate) holds: bool,
    pub(crate) evidence: Evidence,
    /// What the numbers in the evidence refer to.
    pub(crate) model: Arc<Model>,
    pub(crate) stand_ins: Vec<String>,
}

pub(crate) enum Evidence {
    /// The predicate is about all words, or none, and no single one shows it.
    Proof,
    TwoRuns(TwoRuns),
    Drift(Drift),
    Obstruction(Obstruction),
    Clash(Vec<EdgeId>),
    Example(Example),
    /// The values of the word that the assertion names.
    Values(Vec<Weight>),
    /// The range of the words' values, unless no word has one.
    Range(Option<ValueRange>),
    Difference(Difference),
    Strategy(Strategy),
    Spoiler(Spoiler),
}

impl Outcome {
    fn new(holds: bool, evidence: Evidence, meaning: &Meaning) -> Self {
        let model = if let Evidence::Difference(difference) = &evidence { &difference.names } else { meaning.model() };
        Self { holds, model: model.clone(), evidence, stand_ins: meaning.stand_ins().to_vec() }
    }

    /// The loops in the evidence, if it has any.
    pub(crate) fn drift(&self) -> Option<&Drift> {
        match &self.evidence {
            Evidence::Drift(drift) => Some(drift),
            Evidence::Obstruction(Obstruction::Obstacle(Obstacle::NotTwinned(drift))) => Some(drift),
            _ => None,
        }
    }

    /// The word in the evidence, if there is just one.
    pub(crate) fn word(&self) -> Option<&Word> {
        match &self.evidence {
            Evidence::TwoRuns(runs) => Some(&runs.word),
            Evidence::Obstruction(Obstruction::Obstacle(Obstacle::NotFunctional(runs))) => Some(&runs.word),
            Evidence::Example(example) => Some(&example.word),
            Evidence::Difference(difference) => Some(&difference.word),
            _ => None,
        }
    }

    /// The letters of the word that the outcome of `assertion` is about, unless there is none or they are many.
    pub(crate) fn letters(&self, assertion: &Assert, style: Style) -> Option<Vec<String>> {
        if let Some(word) = assertion.predicate.word() {
            return Some(spelt(word, style));
        }
        let letters = self.word()?.unfold(LONGEST_KEPT_WORD)?;
        Some(letters.into_iter().map(|letter| self.model.letters().name(letter).into()).collect())
    }
}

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

/// `machines` are the subject, and what it is compared with or else the subject again.
pub(crate) fn decide(
    assertion: &Assert,
    declarations: &Declarations,
    machines: [&Machine; 2],
    style: Style,
    budget: &Budget,
) -> Result<Outcome, NoAnswer> {
    let outcome = match (&assertion.predicate, Relation::of(&assertion.predicate)) {
        (_, Some(relation)) => {
            let (meaning, difference) = compare(machines, relation, budget)?;
            Outcome::new(difference.is_none(), difference.map_or(Evidence::Proof, Evidence::Difference), &meaning)
        }
        (Predicate::Value(word, literal), _) => {
            let (meaning, evaluation) = machines[0].evaluate(&spelt(word, style), budget)?;
            let (model, values) = (meaning.model(), evaluation.values);
            let holds = values.len() < 2
                && literal.read_in(model.measure(), style).is_ok_and(|it| it.matches(model, values.first()));
            Outcome::new(holds, Evidence::Values(values), &meaning)
        }
        (Predicate::ShowValue(word), _) => {
            let (meaning, evaluation) = machines[0].evaluate(&spelt(word, style), budget)?;
            Outcome::new(true, Evidence::Values(evaluation.values), &meaning)
        }
        (predicate, _) => {
            let meaning = machines[0].meaning(budget)?;
            let (holds, evidence) = of_all_words(predicate, declarations, &meaning, budget)?;
            Outcome::new(holds, evidence, &meaning)
        }
    };
    Ok(Outcome { holds: outcome.holds != assertion.negated, ..outcome })
}

/// The letters of a word in an assertion, which may be typed as text.
fn spelt(word: &[Name], style: Style) -> Vec<String> {
    word.iter().flat_map(|name| style.spell(0, &name.text, name.is_quoted())).collect()
}

fn of_all_words(
    predicate: &Predicate,
    declarations: &Declarations,
    meaning: &Meaning,
    budget: &Budget,
) -> Result<(bool, Evidence), NoAnswer> {
    let (study, proof) = (&meaning.study, |()| Evidence::Proof);
    match predicate {
        Predicate::Is(_) => meaning.require_values(budget)?,
        _ => meaning.require_word_values(budget)?,
    }
    match predicate {
        Predicate::Is(Property::Functional) => settled(study.functional(budget), proof, Evidence::TwoRuns),
        Predicate::Is(Property::Unambiguous) => settled(study.unambiguous(budget), proof, Evidence::TwoRuns),
        Predicate::Is(Property::Twinned) => settled(study.twinned(budget), proof, Evidence::Drift),
        Predicate::Is(Property::Determinizable) => {
            settled(meaning.determinizable(budget), proof, Evidence::Obstruction)
        }
        Predicate::Is(Property::Deterministic) => Ok(study
            .model()
            .clashes()
            .next()
            .map_or((true, Evidence::Proof), |clash| (false, Evidence::Clash(clash.into())))),
        Predicate::Exists(comparison, bound) => {
            let example = study.find_example(*comparison, bound, budget)?;
            Ok((example.is_some(), example.map_or(Evidence::Proof, Evidence::Example)))
        }
        Predicate::Forall(comparison, bound) => {
            let example = study.find_example(comparison.negated(), bound, budget)?;
            Ok((example.is_none(), example.map_or(Evidence::Proof, Evidence::Example)))
        }
        Predicate::HasNoTies => {
            let tie = study.find_tie(budget)?;
            Ok((tie.is_none(), tie.map_or(Evidence::Proof, Evidence::TwoRuns)))
        }
        Predicate::Realizable(comparison, bound) => {
            let verdict = study.realizable(&declarations.inputs, &declarations.outputs, *comparison, bound, budget);
            settled(verdict, Evidence::Strategy, Evidence::Spoiler)
        }
        Predicate::ShowRange => Ok((true, Evidence::Range(study.range(budget)?))),
        _ => unreachable!("comparisons and values of one word are decided by the caller"),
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
