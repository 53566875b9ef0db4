//! What an explored part of a square shows, whatever the weights: its components, and the pairs that can accept.

use std::cell::OnceCell;

use super::PairId;
use super::pairs::Explored;
use crate::budget::{Budget, Limit};
use crate::graph::{Components, Digraph, Table, distances_to};

pub(crate) struct Structure {
    pub(crate) component: Table<PairId, u32>,
    /// The first pair of each component that has a cycle, in the order of discovery.
    pub(crate) entries: Vec<PairId>,
    pub(crate) can_accept: Table<PairId, bool>,
    /// Whether two different paths accept one word.
    pub(crate) ambiguous: bool,
    distances: OnceCell<Table<PairId, u32>>,
}

impl Structure {
    pub(super) fn of(pairs: Explored<'_>, budget: &Budget) -> Result<Self, Limit> {
        let components = Components::find(&pairs, budget)?;
        budget.ensure_room(pairs.node_count())?;
        let mut can_accept = Table::filled(false, pairs.node_count());
        let mut entries = Vec::new();
        for members in components.sinks_first() {
            for &pair in members {
                if pair == PairId::END || pairs.follow(pair, budget)?.any(|target| can_accept[target]) {
                    members.iter().for_each(|&pair| can_accept[pair] = true);
                    break;
                }
            }
            if members.len() > 1 || pairs.leaving(members[0]).any(|step| pairs.target(step) == members[0]) {
                entries.extend(members.iter().min());
            }
        }
        entries.sort_unstable();
        let (mut ambiguous, mut steps) = (false, pairs.steps());
        while !ambiguous && let Some(step) = steps.next() {
            budget.spend(1)?;
            let [left, right] = pairs.sides(step);
            ambiguous = left != right && can_accept[pairs.target(step)];
        }
        Ok(Self { component: components.of, entries, can_accept, ambiguous, distances: OnceCell::new() })
    }

    /// How far each pair is from the end. Only a witness needs that, so it is worked out when the first witness is
    /// found.
    pub(crate) fn distances(&self, pairs: Explored<'_>, budget: &Budget) -> Result<&Table<PairId, u32>, Limit> {
        if let Some(distances) = self.distances.get() {
            return Ok(distances);
        }
        distances_to(&pairs, PairId::END, budget).map(|distances| self.distances.get_or_init(|| distances))
    }

    pub(super) fn bytes(&self) -> usize {
        5 * self.component.len() + self.distances.get().map_or(0, |distances| size_of_val(&**distances))
    }
}
