//! A pattern, which is a regular expression with weights, and the construction of its automaton.
//!
//! Claim: the automaton has a run for each way in which the expression matches a word, with the weights of that match.
//!
//! Why: this is Glushkov's construction. Each occurrence of a letter in the expression is a *position*, and a match is
//! a sequence of positions in which each position can follow the previous position. `expression.rs` makes a tree of the
//! pieces, `follow.rs` builds a graph of linear size that says which positions follow which, and `automaton.rs` turns
//! that graph into states and edges.
//!
//! A weight after a group, as in `(a b)<1>`, counts at the step where the group begins, just as the weight in `a<1>`
//! counts at the step that reads `a`. The step matters only under `dsum`. An output after a group is written where the
//! group ends.
//!
//! Needs: no repeated subexpression may match the empty word with a weight that is not neutral. `Reader::check` in
//! `lower/pattern.rs` refuses such patterns.

mod automaton;
mod expression;
mod follow;
#[cfg(test)]
mod tests;

use wfa_automata::{Budget, Letter, Limit, Measure, Model, Names, Weight};

use automaton::Layout;
use follow::Follow;

/// The expression that follows the keyword `pattern`, without any positions in the text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub(crate) measure: Measure,
    pub(crate) letters: Names,
    pub(crate) outputs: Names,
    /// The expression in postfix order: each piece comes after its operands.
    pub(crate) pieces: Vec<Piece>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Piece {
    /// Reads a letter with a weight. A step without a letter only writes an output.
    Step(Option<Letter>, Weight),
    Nothing,
    Weighted(Weight),
    Sequence,
    Choice,
    /// Repeats its operand once or more, as `+` does. A `*` is `Repeated` followed by `Optional`.
    Repeated,
    Optional,
}

impl Pattern {
    /// The measure of the pattern's weights.
    pub fn measure(&self) -> &Measure {
        &self.measure
    }

    /// Builds the automaton, and returns it with the index of the piece that each edge stands for. The index just past
    /// the last piece stands for the whole pattern.
    ///
    /// The automaton of a small pattern has a state for each occurrence of a letter. The automaton of a large pattern
    /// has linear size if the measure allows ε-transitions, or if the pattern's alternatives all have the same
    /// continuation. Otherwise a large pattern may be refused with [`Limit::Memory`].
    pub fn build(&self, budget: &Budget) -> Result<(Model, Vec<usize>), Limit> {
        let follow = Follow::of(self, budget)?;
        Layout::suiting(self, &follow).build(self, &follow, budget)
    }

    /// The weight of `before` followed by `after`, with no letter between them. Under `mod` the result is reduced, so
    /// that congruent weights compare equal.
    fn product(&self, before: &Weight, after: &Weight, budget: &Budget) -> Result<Weight, Limit> {
        let product = before.clone().followed_by(after);
        budget.spend(1 + product.output().map_or(0, |output| output.len() as u64 / 4))?;
        Ok(match (&self.measure, product) {
            (Measure::Mod(modulus), Weight::Number(sum)) => Weight::Number(&sum - (&sum / modulus).floor() * modulus),
            (_, product) => product,
        })
    }
}
