//! Finds the automata that an assertion is about, and checks that the assertion makes sense for them.

use wfa_automata::{Horizon, Measure};
use wfa_syntax::{Assert, Code, Declarations, Name, Optimum, Predicate, Problem, closest, notation};

use super::scope::{Binding, Scope};
use crate::verdicts::{Machine, Relation, can_compare, compares_numbers_with_names};
use crate::wording;

pub(super) const NO_GAME: &str = "A game needs an `inputs` line and an `outputs` line in the automaton.";

/// Returns the assertion's subject and the automaton that the subject is compared with. If the assertion is not a
/// comparison, both entries are the subject. `Err(None)` means that the error is reported elsewhere.
#[allow(clippy::result_large_err, reason = "called once an assertion")]
pub(crate) fn operands(scope: &Scope, assertion: &Assert) -> Result<[Binding; 2], Option<Problem>> {
    let find = |name: &Name| scope.operand(name).ok_or_else(|| (!scope.is_incomplete).then(|| unknown(scope, name)));
    let subject = find(&assertion.subject)?;
    let (machine, declarations) = (subject.machine().ok_or(None)?, &subject.automaton().declarations);
    let measure = &machine.measure;
    let refuse = |message: String| Err(Some(Problem::error(Code::InvalidAssertion, assertion.body, message)));
    match &assertion.predicate {
        Predicate::AtMost(_) | Predicate::AtLeast(_) if !measure.is_ordered() => {
            refuse(format!("Values under `{measure}` have no order. Only `==` compares them."))
        }
        Predicate::Within(..) if !matches!(measure, Measure::Sum | Measure::Word | Measure::WordSum) => refuse(
            format!("A tolerance is for weights that add up, under `sum` or `(word, sum)`, and not for `{measure}`."),
        ),
        Predicate::Exists(..) | Predicate::Forall(..) | Predicate::Realizable(..) | Predicate::ValueMeets(..)
            if !measure.is_ordered() =>
        {
            refuse(format!("Values under `{measure}` have no order, so they meet no threshold."))
        }
        Predicate::HasNoTies if !measure.has_outputs() => {
            refuse(format!("A tie is between two outputs, and an automaton under `{measure}` has none."))
        }
        asked @ (Predicate::Optimum(_) | Predicate::ShowRange) => {
            asked.optimum().and_then(|optimum| misfit(optimum, measure, declarations)).map_or(Ok(()), refuse)
        }
        Predicate::Realizable(..) if declarations.inputs.is_empty() || declarations.outputs.is_empty() => {
            refuse(NO_GAME.into())
        }
        Predicate::Value(_, literal) => literal.read(measure).map(drop).map_err(Some),
        _ => Ok(()),
    }?;
    let Some(name) = assertion.predicate.other() else {
        return Ok([subject.clone(), subject.clone()]);
    };
    let other = find(name)?;
    let theirs = other.machine().ok_or(None)?;
    match Relation::of(&assertion.predicate) {
        Some(relation) if !can_compare([machine, theirs], relation) => {
            refuse(format!("The measures differ: `{measure}` and `{}`.", theirs.measure))?;
        }
        None if matches!(assertion.predicate, Predicate::Optimum(_))
            && [measure, &theirs.measure] != [&Measure::Sum; 2] =>
        {
            refuse(format!(
                "A quotient needs two automata under `sum`, but these have `{measure}` and `{}`.",
                theirs.measure
            ))?;
        }
        _ => {}
    }
    Ok([subject.clone(), other.clone()])
}

/// Why a subject with this measure and these declarations has no such number. A divisor is not looked at.
fn misfit(
    Optimum { sought, divisor, horizon, .. }: &Optimum,
    measure: &Measure,
    declarations: &Declarations,
) -> Option<String> {
    Some(if divisor.is_some() {
        return None;
    } else if !measure.is_ordered() {
        let lack = if sought.threshold().is_some() { "meet no threshold" } else { "have no range" };
        format!("Values under `{measure}` have no order, so they {lack}.")
    } else if *horizon == Horizon::LongRun && !measure.has_long_run() {
        format!(
            "The long run is for `avg`, `ratio` and a quotient of two `sum` automata, and not for `{measure}`.\nFor the \
             weight per letter, give the automaton the measure `avg`."
        )
    } else if sought.is_game() && (declarations.inputs.is_empty() || declarations.outputs.is_empty()) {
        NO_GAME.into()
    } else {
        return None;
    })
}

/// Returns a warning if `assertion` compares an automaton whose labels are bare numbers with an automaton whose labels
/// have names.
pub(crate) fn label_warning(assertion: &Assert, operands: &[Binding; 2]) -> Option<Problem> {
    let machines = [&**operands[0].machine()?, operands[1].machine()?];
    let bare = match assertion.predicate {
        Predicate::In(_) => Machine::bare_against_named(machines.map(|machine| (machine, 0))),
        _ => compares_numbers_with_names(machines),
    }?;
    let message = wording::numbers_against_names([&operands[bare].name, &operands[1 - bare].name]);
    Some(Problem::warning(Code::AmbiguousInput, assertion.body, message))
}

pub(super) fn unknown(scope: &Scope, name: &Name) -> Problem {
    let similar = closest(&name.text, scope.automata.iter().map(|it| it.name.as_str()).take(2000));
    let is_difference = name.text.contains('-') && name.text.split('-').any(|part| scope.find(part).is_some());
    let advice = if is_difference { " To subtract, put spaces around the `-`." } else { "" };
    let message = format!("There is no automaton `{}`.{advice}", notation::name(&name.text));
    Problem::error(Code::UnknownAutomaton, name.span, message).suggesting(similar.map(notation::automaton_name))
}
