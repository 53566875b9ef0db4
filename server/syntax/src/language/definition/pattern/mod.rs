//! A regular expression with weights, and its automaton.
//!
//! Claim: the automaton has a run for each way in which the expression matches a word, with that way's weights.
//!
//! Why: each letter that is written is a *position*. A match is a sequence of positions, of which each can follow the
//! one before it. This is Glushkov's construction. `expression.rs` makes a tree of the pieces, `follow.rs` says in linear
//! size which positions follow which, and `automaton.rs` turns that into states and edges.
//!
//! A weight after a group counts where the group begins, as one after a letter does. Only `dsum` can tell. An output
//! after a group is written where the group ends.
//!
//! Needs: that nothing is repeated which can match no letter and still weigh something. The reader sees to that.

mod automaton;
mod expression;
mod follow;
#[cfg(test)]
mod tests;

use wfa_automata::{Budget, Letter, Limit, Measure, Model, Names, Weight};

use automaton::Layout;
use follow::Follow;

/// What follows the keyword `pattern`, apart from where it is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub(crate) measure: Measure,
    pub(crate) letters: Names,
    pub(crate) outputs: Names,
    /// Each comes after its operands.
    pub(crate) pieces: Vec<Piece>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Piece {
    /// Without a letter, it only writes.
    Step(Option<Letter>, Weight),
    Nothing,
    Weighted(Weight),
    Sequence,
    Choice,
    /// Once or more.
    Repeated,
    Optional,
}

impl Pattern {
    /// The measure of its weights.
    pub fn measure(&self) -> &Measure {
        &self.measure
    }

    /// The automaton, and for each edge the piece that it stands for. The piece after the last is the whole pattern.
    ///
    /// A small pattern has a state for each letter that is written. A large one has linear size if its measure allows
    /// ε-transitions, or if its alternatives all go on alike. Otherwise it may be refused with [`Limit::Memory`].
    pub fn build(&self, budget: &Budget) -> Result<(Model, Vec<usize>), Limit> {
        let follow = Follow::of(self, budget)?;
        Layout::suiting(self, &follow).build(self, &follow, budget)
    }

    /// One weight after another, with no letter between them. Under `mod` it is reduced, so that equal weights look equal.
    fn product(&self, before: &Weight, after: &Weight, budget: &Budget) -> Result<Weight, Limit> {
        let product = before.clone().followed_by(after);
        budget.spend(1 + product.output().map_or(0, |output| output.len() as u64 / 4))?;
        Ok(match (&self.measure, product) {
            (Measure::Mod(modulus), Weight::Number(sum)) => Weight::Number(&sum - (&sum / modulus).floor() * modulus),
            (_, product) => product,
        })
    }
}
