//! Twinning: carry a few delays to one pair of each component, then label the component from each of them.
//! The loops of a component leave a delay unchanged exactly when its labelling meets no conflict.

use rustc_hash::{FxHashMap, FxHashSet};

use super::labels::{Carrier, Labels};
use super::{PathPair, Stage};
use crate::graph::{Digraph, Graph, Node, StepId, Tree, shortest_path, touch};
use crate::group::{Group, Weights};
use crate::{Budget, Limit};

/// Two paths from the start, then a loop for each that changes their delay.
#[derive(Clone)]
pub(crate) struct Lasso {
    pub(crate) prefix: PathPair,
    pub(crate) cycle: PathPair,
}

/// Keeps the delays that are not implied by those before them.
struct TellingDelays<'a, G: Group> {
    weights: &'a Weights<G>,
    room: usize,
    /// The entries that have room for more.
    unfilled: FxHashSet<Node>,
    some_pair_is_full: bool,
}

impl<G: Group> Carrier for TellingDelays<'_, G> {
    type Label = G::Element;

    fn is_open(&self, _: Node, count: usize) -> bool {
        count < self.room
    }

    #[inline]
    fn carry(&mut self, delay: &G::Element, sides: [StepId; 2], kept: &[&G::Element]) -> Option<G::Element> {
        let next = self.weights.next_delay(delay, sides);
        (kept.is_empty() || !self.weights.group.is_implied(kept, &next)).then_some(next)
    }

    fn extra_work(&self, delay: &G::Element) -> u64 {
        self.weights.group.extra_work(delay)
    }

    fn is_done(&mut self, pair: Node, _: &G::Element, count: usize) -> bool {
        self.some_pair_is_full |= count == self.room;
        count == self.room && self.unfilled.remove(&pair) && self.unfilled.is_empty()
    }
}

pub(super) fn drift<G: Group>(
    stage: Stage<'_>,
    weights: &Weights<G>,
    wanted: &dyn Fn(Node) -> bool,
    budget: &Budget,
) -> Result<Option<(Node, Lasso)>, Limit> {
    let entries: Vec<Node> = stage.shape(budget)?.entries.iter().copied().filter(|&entry| wanted(entry)).collect();
    if entries.is_empty() {
        return Ok(None);
    }
    let enough = weights.group.enough_delays();
    // A group without a bound gets twice the room each time. That ends: either a drift shows up, or there is none,
    // and then the delays are finitely many.
    let mut room = enough.unwrap_or(2).max(1);
    loop {
        let unfilled = entries.iter().copied().collect();
        let mut carrier = TellingDelays { weights, room, unfilled, some_pair_is_full: false };
        let spread = |carrier: &mut _| Labels::spread(stage.pairs, weights.group.identity(), carrier, budget);
        let labels = spread(&mut carrier)?;
        let mut seeds: Vec<_> = entries
            .iter()
            .flat_map(|&entry| labels.at(entry).map(move |number| (number, entry)))
            .map(|(number, entry)| (number, entry, labels.tree.label(number).clone()))
            .collect();
        seeds.sort_unstable_by_key(|&(number, ..)| number);
        // Spreading again for a witness is cheaper than holding every label beside the labelling.
        drop(labels);
        let mut places = vec![0; stage.pairs.node_count()];
        for (number, entry, delay) in seeds {
            if let Some(cycle) = changing_cycle(stage, weights, entry, delay, &mut places, budget)? {
                carrier.unfilled.extend(&entries);
                let prefix = stage.pairs.split(&spread(&mut carrier)?.tree.path(number));
                return Ok(Some((entry, Lasso { prefix, cycle: stage.pairs.split(&cycle) })));
            }
        }
        if enough.is_some() || !carrier.some_pair_is_full {
            return Ok(None);
        }
        room *= 2;
    }
}

/// A cycle through `entry` that changes `delay`. `places` holds each labelled pair's number plus one, and is all 0
/// again when there is no such cycle.
fn changing_cycle<G: Group>(
    stage: Stage<'_>,
    weights: &Weights<G>,
    entry: Node,
    delay: G::Element,
    places: &mut [u32],
    budget: &Budget,
) -> Result<Option<Vec<StepId>>, Limit> {
    let (pairs, component) = (stage.pairs, &stage.shape(budget)?.component);
    let stays = |step: StepId| component[pairs.target(step) as usize] == component[entry as usize];
    let pair_of = |tree: &Tree<_>, number| tree.step(number).map_or(entry, |step| pairs.target(step));
    let (mut tree, mut parent) = (Tree::new(delay), 0);
    places[entry as usize] = 1;
    while parent < tree.len() {
        if let Some(ahead) = tree.batch(parent) {
            touch(ahead.clone().map(|number| pairs.leaving(pair_of(&tree, number)).start));
            let targets =
                || ahead.clone().flat_map(|number| pairs.leaving(pair_of(&tree, number))).map(|it| pairs.target(it));
            touch(targets());
            touch(targets().map(|target| places[target as usize] ^ component[target as usize]));
        }
        let work = 1 + weights.group.extra_work(tree.label(parent));
        for step in pairs.leaving(pair_of(&tree, parent)).filter(|&step| stays(step)) {
            budget.spend(work)?;
            let (delay, target) = (weights.next_delay(tree.label(parent), pairs.sides(step)), pairs.target(step));
            let Some(known) = places[target as usize].checked_sub(1) else {
                places[target as usize] = tree.push(parent, step, delay) + 1;
                continue;
            };
            if *tree.label(known) == delay {
                continue;
            }
            // Two ways to `target` give different delays, so with the same way back one of them changes the delay.
            let back = shortest_path(&pairs, target, entry, stays, budget)?.expect("it is one component");
            let mut returned = tree.label(known).clone();
            for &step in &back {
                budget.spend(1 + weights.group.extra_work(&returned))?;
                returned = weights.next_delay(&returned, pairs.sides(step));
            }
            let way =
                if returned != *tree.label(0) { tree.path(known) } else { [tree.path(parent), vec![step]].concat() };
            return Ok(Some([way, back].concat()));
        }
        parent += 1;
    }
    (0..tree.len()).for_each(|number| places[pair_of(&tree, number) as usize] = 0);
    Ok(None)
}

/// The first place where two paths on one word come back to a pair with another delay. It takes no square.
pub(super) fn drift_along<G: Group>(
    graph: &Graph,
    weights: &Weights<G>,
    paths: [&[StepId]; 2],
    budget: &Budget,
) -> Result<Option<Lasso>, Limit> {
    let (mut delay, mut visits) = (weights.group.identity(), FxHashMap::default());
    for length in 1..=paths[0].len() {
        budget.spend(1 + weights.group.extra_work(&delay))?;
        let sides = paths.map(|path| path[length - 1]);
        delay = weights.next_delay(&delay, sides);
        if let Some((start, before)) = visits.insert(sides.map(|step| graph.target(step)), (length, delay.clone()))
            && before != delay
        {
            let [prefix, cycle] = [0..start, start..length].map(|part| paths.map(|path| path[part.clone()].to_vec()));
            return Ok(Some(Lasso { prefix, cycle }));
        }
    }
    Ok(None)
}
