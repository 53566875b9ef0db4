//! What the structure of an explored part of a product tells, whatever the weights.

use super::Explored;
use crate::graph::{Components, Digraph, END, Node};
use crate::{Budget, Limit};

pub(crate) struct Shape {
    pub(super) component: Vec<u32>,
    /// The first pair of each component that has a cycle, in the order of discovery.
    pub(super) entries: Vec<Node>,
    pub(super) can_accept: Vec<bool>,
    /// Whether two different paths accept one word.
    pub(super) ambiguous: bool,
}

impl Shape {
    pub(super) fn of(pairs: Explored<'_>, budget: &Budget) -> Result<Self, Limit> {
        let components = Components::find(&pairs, budget)?;
        let mut can_accept = vec![false; pairs.node_count()];
        let mut entries = Vec::new();
        for members in components.sinks_first() {
            budget.spend(members.len() as u64)?;
            let targets = || members.iter().flat_map(|&pair| pairs.leaving(pair)).map(|step| pairs.target(step));
            if members == [END] || targets().any(|target| can_accept[target as usize]) {
                members.iter().for_each(|&pair| can_accept[pair as usize] = true);
            }
            if members.len() > 1 || targets().any(|target| target == members[0]) {
                entries.extend(members.iter().min());
            }
        }
        entries.sort_unstable();
        let ambiguous = (0..pairs.step_count()).any(|step| {
            let [left, right] = pairs.sides(step);
            left != right && can_accept[pairs.target(step) as usize]
        });
        Ok(Self { component: components.of, entries, can_accept, ambiguous })
    }
}
