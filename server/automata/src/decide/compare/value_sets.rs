//! All values of one word, under the measures that cannot combine them into one.

use std::collections::{BTreeMap, VecDeque};

use super::counterexample::Counterexample;
use super::tolerance::{Tolerance, is_close};
use crate::budget::{Budget, Limit};
use crate::graph::{BEGIN, Digraph, EPSILON, FINISH, Letter, START};
use crate::normal::Valued;
use crate::weight::{Group, Measure, Outputs, Phrase, Rational, Weight};

/// `word` as a counter-example, if its sets of values differ. Only the budget ends this if one of them is infinite.
pub(crate) fn different_sets_on(
    [left, right]: [&Valued; 2],
    word: &[Letter],
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<Option<Counterexample>, Limit> {
    let (values, allowed) =
        ([all_values(left, word, budget)?, all_values(right, word, budget)?], tolerance.of_word(word));
    let agree = values[0].len() == values[1].len()
        && values[0].iter().zip(&values[1]).all(|(own, other)| is_close(own, other, &allowed));
    Ok((!agree).then(|| Counterexample { word: word.to_vec().into(), values }))
}

/// Every residue of a word, or every output with its best weight, in order. It does not end if they are infinitely
/// many.
fn all_values(valued: &Valued, word: &[Letter], budget: &Budget) -> Result<Vec<Weight>, Limit> {
    let (graph, model) = (valued.graph(), &valued.model);
    let mut reached = BTreeMap::from([((START, Phrase::default(), Rational::ZERO), Rational::ZERO)]);
    for &letter in [BEGIN].iter().chain(word).chain(&[FINISH]) {
        let mut pending: VecDeque<_> = std::mem::take(&mut reached).into_iter().map(|run| (run, letter)).collect();
        while let Some((((node, output, _), total), letter)) = pending.pop_front() {
            for step in graph.reading(node, letter) {
                budget.spend(1 + output.len() as u64 + total.extra_work())?;
                let total = &total + valued.number(step);
                let output = Outputs.multiply(&output, &valued.output(step));
                let (residue, total) = match model.measure() {
                    Measure::Mod(modulus) => (total.modulo(modulus), total.modulo(modulus)),
                    _ => (Rational::ZERO, total),
                };
                let key = (graph.target(step), output, residue);
                if reached.get(&key).is_none_or(|best| model.combine().rank(&total, best).is_gt()) {
                    reached.insert(key.clone(), total.clone());
                    pending.push_back(((key, total), EPSILON));
                }
            }
        }
    }
    let value = |((_, output, residue), total)| match model.measure() {
        Measure::Word => Weight::Word(output),
        Measure::WordSum => Weight::WordSum(output, total),
        _ => Weight::Number(residue),
    };
    Ok(reached.into_iter().map(value).collect())
}
