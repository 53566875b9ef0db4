//! The second stage: every accepted word has a value.
//!
//! Claim: that is so exactly when no useful ε-cycle improves the number, in the direction of `combine`.
//!
//! Why: such a cycle can be repeated within a run, so the run's word has no best one. Without it, cutting ε-cycles out
//! makes no run worse, and a word has finitely many runs without them. Only `sum` and `(word, sum)` have both ε and a
//! best run.
//!
//! Method: look for a positive cycle among the ε-steps. The paper has no ε-transitions.

use std::ops::Deref;
use std::sync::Arc;

use super::{Encoding, Trim};
use crate::budget::{Budget, Limit};
use crate::graph::Digraph;
use crate::model::{EdgeId, Model};
use crate::paths::{Longest, longest_path};
use crate::weight::{Combine, Measure};

/// A trim graph in which every accepted word has a value. It has all the model's runs, and may have ε-steps.
pub(crate) struct Valued(Arc<Encoding>);

impl Valued {
    /// The same graph, or else an ε-cycle that improves the value with every round.
    pub(super) fn check(trim: &Trim, budget: &Budget) -> Result<Result<Self, Vec<EdgeId>>, Limit> {
        let encoding = &trim.encoding;
        if let Some(combine) = best_run(&encoding.model).filter(|_| encoding.has_epsilon()) {
            let (graph, kept) = trim.epsilon_steps();
            let gains = kept.iter().map(|&step| combine.orient(encoding.number(step))).collect();
            if let Longest::Cycle(cycle) = longest_path(&graph, &gains, graph.nodes(), budget)? {
                return Ok(Err(encoding.edges_along(&kept.along(&cycle))));
            }
        }
        Ok(Ok(Self(encoding.clone())))
    }

    pub(super) fn share(&self) -> Arc<Encoding> {
        self.0.clone()
    }
}

impl Deref for Valued {
    type Target = Encoding;

    fn deref(&self) -> &Encoding {
        &self.0
    }
}

/// Which of several ε-paths is the best, under the measures where one is.
pub(super) fn best_run(model: &Model) -> Option<Combine> {
    matches!(model.measure(), Measure::Sum | Measure::WordSum).then(|| model.combine())
}
