//! What the structure of an explored part of a product tells, whatever the weights.

use std::cell::OnceCell;

use super::Explored;
use crate::graph::{Components, Digraph, END, Node, distances_to};
use crate::{Budget, Limit};

pub(crate) struct Shape {
    pub(super) component: Vec<u32>,
    /// The first pair of each component that has a cycle, in the order of discovery.
    pub(super) entries: Vec<Node>,
    pub(super) can_accept: Vec<bool>,
    /// Whether two different paths accept one word.
    pub(super) ambiguous: bool,
    distances: OnceCell<Vec<u32>>,
}

impl Shape {
    pub(super) fn of(pairs: Explored<'_>, budget: &Budget) -> Result<Self, Limit> {
        let components = Components::find(&pairs, budget)?;
        let mut can_accept = vec![false; pairs.node_count()];
        let mut entries = Vec::new();
        for members in components.sinks_first() {
            for &pair in members {
                if pair == END || pairs.follow(pair, budget)?.any(|target| can_accept[target as usize]) {
                    members.iter().for_each(|&pair| can_accept[pair as usize] = true);
                    break;
                }
            }
            if members.len() > 1 || pairs.leaving(members[0]).any(|step| pairs.target(step) == members[0]) {
                entries.extend(members.iter().min());
            }
        }
        entries.sort_unstable();
        let (mut ambiguous, mut steps) = (false, 0..pairs.step_count());
        while !ambiguous && let Some(step) = steps.next() {
            budget.spend(1)?;
            let [left, right] = pairs.sides(step);
            ambiguous = left != right && can_accept[pairs.target(step) as usize];
        }
        Ok(Self { component: components.of, entries, can_accept, ambiguous, distances: OnceCell::new() })
    }

    /// How far each pair is from the end. Only a witness needs that, so it is worked out for the first.
    pub(super) fn distances(&self, pairs: Explored<'_>, budget: &Budget) -> Result<&[u32], Limit> {
        if let Some(distances) = self.distances.get() {
            return Ok(distances);
        }
        distances_to(&pairs, END, budget).map(|distances| &self.distances.get_or_init(|| distances)[..])
    }

    pub(super) fn bytes(&self) -> usize {
        5 * self.component.len() + self.distances.get().map_or(0, |distances| size_of_val(&distances[..]))
    }
}
