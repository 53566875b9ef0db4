//! Finds the automata that an assertion is about, and checks that the assertion makes sense for them.

use wfa_automata::Measure;
use wfa_syntax::{Assert, Code, Name, Predicate, Problem, closest, notation};

use super::scope::{Binding, Scope};
use crate::verdicts::{Relation, can_compare, compares_numbers_with_names};
use crate::wording;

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
        Predicate::ShowRange if !measure.is_ordered() => {
            refuse(format!("Values under `{measure}` have no order, so they have no range."))
        }
        Predicate::Realizable(..) if declarations.inputs.is_empty() || declarations.outputs.is_empty() => {
            refuse("A game needs an `inputs` line and an `outputs` line in the automaton.".into())
        }
        Predicate::Value(_, literal) => literal.read(measure).map(drop).map_err(Some),
        _ => Ok(()),
    }?;
    let Some((name, relation)) = assertion.predicate.other().zip(Relation::of(&assertion.predicate)) else {
        return Ok([subject.clone(), subject.clone()]);
    };
    let other = find(name)?;
    let theirs = other.machine().ok_or(None)?;
    if !can_compare([machine, theirs], relation) {
        refuse(format!("The measures differ: `{measure}` and `{}`.", theirs.measure))?;
    }
    Ok([subject.clone(), other.clone()])
}

/// Returns a warning if `assertion` compares an automaton whose labels are bare numbers with an automaton whose labels
/// have names.
pub(crate) fn label_warning(assertion: &Assert, operands: &[Binding; 2]) -> Option<Problem> {
    let bare = compares_numbers_with_names([operands[0].machine()?, operands[1].machine()?])?;
    let message = wording::numbers_against_names([&operands[bare].name, &operands[1 - bare].name]);
    Some(Problem::warning(Code::AmbiguousInput, assertion.body, message))
}

pub(super) fn unknown(scope: &Scope, name: &Name) -> Problem {
    let similar = closest(&name.text, scope.automata.iter().map(|it| it.name.as_str()).take(2000));
    let message = format!("There is no automaton `{}`.", notation::name(&name.text));
    Problem::error(Code::UnknownAutomaton, name.span, message).suggesting(similar.map(notation::automaton_name))
}
