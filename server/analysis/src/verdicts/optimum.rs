//! Deciding a line that asks for a number, or whose claim such a number settles.

use std::sync::Arc;

use wfa_automata::{Bracket, Budget, Combine, EdgeId, Extremum, Horizon, Rational, Reason, Usefulness};
use wfa_syntax::{Assert, Declarations, Optimum, Predicate, Sought};

use super::machine::Machine;
use super::meaning::{Meaning, NoAnswer};
use super::outcome::{Evidence, Outcome};

/// The work limit for finding how tightly a threshold holds: a fixed amount, and an amount per edge.
const TIGHTNESS_WORK: (u64, u64) = (2_000_000, 200);

const ONLY_BOUNDS: Reason =
    Reason::Undecidable("the number is only known to lie between two bounds, and they do not settle this");

/// `machines` holds the subject and the divisor. Without a divisor, both entries are the subject.
pub(super) fn decide(
    Optimum { sought, divisor, horizon, .. }: &Optimum,
    declarations: &Declarations,
    machines: [&Machine; 2],
    budget: &Budget,
) -> Result<Outcome, NoAnswer> {
    let meanings = Machine::meanings(&machines[..=usize::from(divisor.is_some())], budget)?;
    meanings.iter().try_for_each(|meaning| meaning.require_word_values(budget))?;
    if let Some((divisor, id)) = meanings.get(1).and_then(|it| Some((it, negative_edge(it)?))) {
        return Err(NoAnswer::NegativeDivisor(divisor.model().clone(), id));
    }
    // A claim about all values is the denial that there is one on the other side.
    let is_forall = matches!(sought, Sought::Forall(..));
    let wanted = sought.threshold().map(|(it, bound)| (if is_forall { it.negated() } else { it }, bound));
    let holds = |value: Option<&Bracket>| match (wanted, value) {
        (None, _) => Ok(true),
        (Some(_), None) => Ok(is_forall),
        (Some((comparison, bound)), Some(value)) => Ok(value.meets(comparison, bound).ok_or(ONLY_BOUNDS)? != is_forall),
    };
    let holds: &dyn Fn(Option<&Bracket>) -> Result<bool, Reason> = &holds;
    let directions = match (sought, wanted) {
        (_, Some((comparison, _))) => vec![comparison.direction()],
        (Sought::Min, _) => vec![Combine::Min],
        (Sought::Range, _) => vec![Combine::Min, Combine::Max],
        _ => vec![Combine::Max],
    };
    let study = &meanings[0].study;
    if sought.is_game() {
        let Declarations { inputs, outputs, .. } = declarations.over(study.model());
        let game = study.game_value(&inputs, &outputs, directions[0], *horizon, budget)?;
        let (holds, method) = (holds(Some(&game.value))?, Some(game.method));
        return Ok(Outcome { method, ..Outcome::new(holds, Evidence::Game(Box::new(game)), &meanings[0]) });
    }
    let extremum = |&direction: &Combine| match meanings.get(1) {
        Some(divisor) => study.quotient(&divisor.study, direction, *horizon, budget),
        None => study.extremum(direction, *horizon, budget),
    };
    let ends: Vec<Extremum> = directions.iter().filter_map(|it| extremum(it).transpose()).collect::<Result<_, _>>()?;
    let (holds, method) = (holds(ends.first().map(|it| &it.value))?, ends.first().map(|it| it.method));
    let model = Arc::clone(ends.first().map_or(study.model(), |it| &it.names));
    Ok(Outcome { method, model, ..Outcome::new(holds, Evidence::Extrema(ends), &meanings[0]) })
}

/// An edge with a negative weight between useful states.
fn negative_edge(meaning: &Meaning) -> Option<EdgeId> {
    let (model, usefulness) = (meaning.model(), meaning.study.usefulness());
    let is_useful = |state: Option<u32>| state.is_none_or(|state| usefulness[state as usize] == Usefulness::Useful);
    let useful = (0..).zip(model.edges()).filter(|(_, edge)| is_useful(edge.source()) && is_useful(edge.target()));
    useful.map(|(id, _)| id).find(|&id| model.number(id).is_some_and(Rational::is_negative))
}

impl Outcome {
    /// If no word passes the threshold of `assertion`, adds the words that come closest to it, unless that is much work.
    pub(crate) fn with_tightness(self, assertion: &Assert, subject: &Machine, budget: Budget) -> Self {
        let direction = match (&self.evidence, &assertion.predicate) {
            (Evidence::Proof, Predicate::Exists(comparison, _)) => comparison.direction(),
            (Evidence::Proof, Predicate::Forall(comparison, _)) => comparison.negated().direction(),
            _ => return self,
        };
        let budget = budget.with_work_limit(TIGHTNESS_WORK.0 + TIGHTNESS_WORK.1 * self.model.edges().len() as u64);
        let closest = subject.known().and_then(|it| it.study.extremum(direction, Horizon::Finite, &budget).ok()?);
        match closest.filter(|it| it.value.exact().is_some()) {
            Some(closest) => Self { evidence: Evidence::Extrema(vec![closest]), ..self },
            None => self,
        }
    }
}
