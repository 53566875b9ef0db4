//! Which automata an assertion is about, and whether it makes sense for them.

use wfa_syntax::{Assertion, Automaton, Claim, Name, Problem, closest, notation};

use crate::workspace::{Scope, Visible};

/// The subject, and what it is compared with or else the subject again. An error is `None` if it is reported elsewhere.
#[allow(clippy::result_large_err, reason = "called once an assertion")]
pub(crate) fn operands(scope: &Scope, assertion: &Assertion) -> Result<[Visible; 2], Option<Problem>> {
    let find = |name: &Name| scope.find(&name.text).ok_or_else(|| (!scope.is_incomplete).then(|| unknown(scope, name)));
    let subject = find(&assertion.subject)?;
    let Automaton { model, declarations, .. } = subject.automaton();
    let measure = model.as_ref().ok_or(None)?.measure();
    let refuse = |message: String| Err(Some(Problem::error("invalid-assertion", assertion.body, message)));
    let other = match &assertion.claim {
        Claim::AtMost(_) | Claim::AtLeast(_) if !measure.is_ordered() => {
            refuse(format!("Values under `{measure}` have no order. Only `==` compares them."))
        }
        Claim::AtMost(name) | Claim::AtLeast(name) | Claim::Equals(name) => {
            let other = find(name)?;
            match other.automaton().model.as_ref().ok_or(None)?.measure() {
                theirs if theirs == measure => Ok(other),
                theirs => refuse(format!("The measures differ: `{measure}` and `{theirs}`.")),
            }
        }
        Claim::Exists(..) | Claim::Forall(..) | Claim::Realizable(..) if !measure.is_ordered() => {
            refuse(format!("Values under `{measure}` have no order, so they meet no threshold."))
        }
        Claim::Realizable(..) if declarations.inputs.is_empty() || declarations.outputs.is_empty() => {
            refuse("A game needs an `inputs` line and an `outputs` line in the automaton.".into())
        }
        Claim::Value(_, literal) => literal.read(measure).map(|_| subject).map_err(Some),
        _ => Ok(subject),
    }?;
    Ok([subject.clone(), other.clone()])
}

fn unknown(scope: &Scope, name: &Name) -> Problem {
    let similar = closest(&name.text, scope.automata.iter().map(|it| it.name.as_str()).take(2000));
    let message = format!("There is no automaton `{}`.", notation::name(&name.text));
    Problem::error("unknown-automaton", name.span, message).suggesting(similar.map(notation::automaton_name))
}
