//! An operator's result, and the way from its paths back to those of the operands.
//!
//! Most edges record where they came from. An edge of a deterministic form stands for all the edges that read its letter
//! after some word, which in a lexicon are thousands. So there a path is continued to an accepted word, and the operand's
//! own run on that word is taken.

use std::sync::Arc;

use crate::budget::Budget;
use crate::construct::from_operands::{Built, Sources};
use crate::model::{EdgeId, Model, Run};
use crate::study::Study;
use crate::verdict::Reason;

/// What an [`Operator`](crate::Operator) has built.
pub struct Derived {
    model: Arc<Model>,
    /// `None` for a deterministic, minimal or unambiguous form, whose edges record no sources.
    sources: Option<Sources>,
    is_backwards: bool,
}

impl Derived {
    pub(super) fn of(Built { model, sources }: Built) -> Self {
        Self { model: Arc::new(model), sources: Some(sources), is_backwards: false }
    }

    pub(super) fn backwards(built: Built) -> Self {
        Self { is_backwards: true, ..Self::of(built) }
    }

    pub(super) fn of_form(model: Arc<Model>) -> Self {
        Self { model, sources: None, is_backwards: false }
    }

    /// The result.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// Traces some `edges` of the result back to the `operands` that it was built from, and returns a list of edges for
    /// each operand. A path of the result gives paths of the operands, in the order in which each operand takes them.
    pub fn trace(&self, edges: &[EdgeId], operands: &[&Study], budget: &Budget) -> Result<Vec<Vec<EdgeId>>, Reason> {
        let mut traced = vec![Vec::new(); operands.len()];
        let Some(sources) = &self.sources else {
            for path in edges.chunk_by(|&first, &second| self.model.is_path(&[first, second])) {
                traced[0].extend(self.by_word(path, operands[0], budget)?);
            }
            return Ok(traced);
        };
        budget.spend(edges.len() as u64)?;
        // An operand with long outputs was split into chains first. The added edges have numbers past the operand's
        // own, and are left out.
        let is_own = |&(part, id): &(usize, EdgeId)| (id as usize) < operands[part].model().edges().len();
        edges.iter().flat_map(|&id| sources.of(id)).filter(is_own).for_each(|(part, id)| traced[part].push(id));
        if self.is_backwards {
            traced[0].reverse();
        }
        Ok(traced)
    }

    /// The stretch of the operand's run that reads the letters of `path`.
    fn by_word(&self, path: &[EdgeId], operand: &Study, budget: &Budget) -> Result<Vec<EdgeId>, Reason> {
        let model = &*self.model;
        let (from, to) = (model.edge(path[0]).source(), model.edge(path[path.len() - 1]).target());
        let before = from.map_or(Ok(Vec::new()), |_| model.shortest_path(None, from, budget))?;
        let after = to.map_or(Ok(Vec::new()), |_| model.shortest_path(to, None, budget))?;
        let letters = |edges: &[EdgeId]| Vec::from_iter(edges.iter().filter_map(|&id| model.edge(id).letter()));
        let (start, whole) = (letters(&before).len(), [&before[..], path, &after].concat());
        let (end, value) = (start + letters(path).len(), model.replay(&Run::from(whole.clone()), budget)?);
        let runs = operand.evaluate(&letters(&whole), budget)?.runs;
        let run = runs.iter().find(|(_, own)| Some(own) == value.as_ref()).or(runs.first());
        let mut read = 0;
        let is_within = |id: &EdgeId| {
            let edge = operand.model().edge(*id);
            read += usize::from(edge.letter().is_some());
            match edge.target() {
                None => to.is_none(),
                Some(_) => read <= end && (read > start || from.is_none()),
            }
        };
        Ok(run.into_iter().flat_map(|(run, _)| run).copied().filter(is_within).collect())
    }
}
