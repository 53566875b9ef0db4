//! Twinning, in polynomial time for the groups of all measures.
//!
//! Claim: the automaton is twinned exactly when, for one pair of each component of the square and each of a few of its
//! delays, labelling the component from that delay meets no conflict.
//!
//! Why: a cycle of the square is two loops on one word. A labelling has no conflict exactly when every cycle through
//! its first pair leaves the first delay unchanged. Steps change delays by bijections, so that covers the cycles
//! through the component's other pairs too. A few delays do for all, since the others are [`Group::is_implied`] by
//! them: one for sums, two under a discount, three for outputs.
//!
//! Method: propagate the delays that are not implied to every pair, then label. The subsets run alongside. If they end
//! without dropping a delay, the delays are finitely many, and in an infinitary group no loop then changes one. While
//! they go on, the runs to a late subset have often gone round such a loop.
//!
//! Needs: a trim, ε-free automaton. The two states of a pair need not accept a common suffix.
//!
//! Paper: Definition 6.3. Lemma 6.6 has coNP, by the pumping of Lemma 6.5. We also take automata that are not
//! functional.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Limit};
use crate::explore::{
    Dovetail, Factor, Findings, Labels, PairId, PairStepId, PathPair, Progress, Propagation, Search, Sought, Square,
    Stage, SubsetSearch, Weights,
};
use crate::graph::{Digraph, Graph, Id, LabelId, PartialMap, StepId, Tree, prefetch, shortest_path};
use crate::method::{Method, Settled};
use crate::normal::NormalGraph;
use crate::weight::{Group, GroupKind};

/// Two paths from the start, then a loop for each that changes their delay.
#[derive(Clone)]
pub(crate) struct Lasso {
    pub(crate) prefix: PathPair,
    pub(crate) cycle: PathPair,
}

/// How a search for a loop that changes a delay came out.
pub(crate) enum Loops<Witness> {
    Twinned,
    Drifting(Box<Witness>),
    /// The subset construction ended first, which leaves twinning open.
    Constructed,
}

impl<Witness> Loops<Witness> {
    pub(crate) fn drift(self) -> Option<Witness> {
        if let Self::Drifting(witness) = self { Some(*witness) } else { None }
    }
}

impl<Witness> From<Option<Witness>> for Loops<Witness> {
    fn from(witness: Option<Witness>) -> Self {
        witness.map_or(Self::Twinned, |witness| Self::Drifting(Box::new(witness)))
    }
}

/// What a search for loops is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Twinning,
    /// A subset construction that ends is as good as twinning, so it may end the search as [`Loops::Constructed`].
    Determinizing,
}

/// Looks for a loop that changes a delay.
pub(crate) fn loops<G: Group>(
    dovetail: &mut Dovetail,
    factor: &Factor<G>,
    purpose: Purpose,
) -> Result<Settled<Loops<Lasso>>, Limit> {
    dovetail.run(&DriftSearch { graph: dovetail.graph, factor, purpose })
}

struct DriftSearch<'a, G: Group> {
    graph: &'a Graph,
    factor: &'a Factor<G>,
    purpose: Purpose,
}

impl<G: Group> Search for DriftSearch<'_, G> {
    const SOUGHT: Sought = Sought::Drift;
    const METHODS: &'static [Method] =
        &[Method::Determinism, Method::LetterWeights, Method::Acyclicity, Method::Square, Method::Subsets];
    type Witness = Lasso;
    type Answer = Loops<Lasso>;

    fn holds_by(&self, method: Method, graph: &NormalGraph) -> bool {
        match method {
            Method::Determinism => graph.is_deterministic(),
            Method::LetterWeights => self.factor.follows_letters(graph),
            Method::Acyclicity => graph.is_acyclic(),
            _ => false,
        }
    }

    fn known_proof(&self, _: &Square) -> Option<Method> {
        self.factor.is_known_to_have_one_delay().then_some(Method::Square)
    }

    fn is_clear(&self, stage: Stage<'_>, budget: &Budget) -> Result<bool, Limit> {
        self.factor.is_consistent_on(stage, budget)
    }

    fn in_square(&self, stage: Stage<'_>, budget: &Budget) -> Result<Option<Lasso>, Limit> {
        Ok(drift(stage, &self.factor.weights, &|_| true, budget)?.map(|(_, lasso)| lasso))
    }

    fn in_subsets(
        &self,
        subsets: &dyn SubsetSearch,
        findings: Findings,
        budget: &Budget,
    ) -> Result<Progress<Self::Answer>, Limit> {
        let weights = &*self.factor.weights;
        // Two runs that clash have often parted and met again on a loop, as the homophones of a lexicon do. They have
        // then gone round a cycle of the square.
        if let Some(clash) = findings.clash {
            let [left, right] = subsets.paths(clash, budget)?;
            if let lasso @ Some(_) = drift_along(self.graph, weights, [&left, &right], budget)? {
                return Ok(Progress::Settled(lasso.into()));
            }
        }
        let can_prove =
            weights.group.kind() == GroupKind::Infinitary && self.factor.conflicts(findings).next().is_none();
        match (findings.ended, can_prove, self.purpose) {
            (true, true, _) => return Ok(Progress::Settled(Loops::Twinned)),
            (true, false, Purpose::Determinizing) => return Ok(Progress::Settled(Loops::Constructed)),
            (true, false, Purpose::Twinning) => return Ok(Progress::Useless),
            // The construction may still end in spite of a drift, and that would show the automaton to be
            // determinizable.
            (false, false, Purpose::Determinizing) => return Ok(Progress::GoOn),
            (false, ..) => {}
        }
        let paths = subsets.paths_with_different_residuals(findings.latest, budget)?;
        for other in paths.iter().skip(1) {
            if let lasso @ Some(_) = drift_along(self.graph, weights, [&paths[0], other], budget)? {
                return Ok(Progress::Settled(lasso.into()));
            }
        }
        Ok(Progress::GoOn)
    }
}

/// Keeps the delays that are not implied by those before them.
struct IndependentDelays<'a, G: Group> {
    weights: &'a Weights<G>,
    room: usize,
    /// The components' first pairs that have room for more.
    unfilled: FxHashSet<PairId>,
    some_pair_is_full: bool,
}

impl<G: Group> Propagation for IndependentDelays<'_, G> {
    type Label = G::Element;

    fn is_open(&self, _: PairId, count: usize) -> bool {
        count < self.room
    }

    #[inline]
    fn next(&mut self, delay: &G::Element, sides: [StepId; 2], kept: &[&G::Element]) -> Option<G::Element> {
        let next = self.weights.next_delay(delay, sides);
        (kept.is_empty() || !self.weights.group.is_implied(kept, &next)).then_some(next)
    }

    fn extra_work(&self, delay: &G::Element) -> u64 {
        self.weights.group.extra_work(delay)
    }

    fn is_done(&mut self, pair: PairId, _: &G::Element, count: usize) -> bool {
        self.some_pair_is_full |= count == self.room;
        count == self.room && self.unfilled.remove(&pair) && self.unfilled.is_empty()
    }
}

/// The first pair of a component, if it is `wanted`, and a loop from there that changes a delay.
pub(super) fn drift<G: Group>(
    stage: Stage<'_>,
    weights: &Weights<G>,
    wanted: &dyn Fn(PairId) -> bool,
    budget: &Budget,
) -> Result<Option<(PairId, Lasso)>, Limit> {
    let entries: Vec<PairId> =
        stage.structure(budget)?.entries.iter().copied().filter(|&entry| wanted(entry)).collect();
    if entries.is_empty() {
        return Ok(None);
    }
    let enough = weights.group.enough_delays();
    // If the group does not say how many delays are enough, each round keeps twice as many at a pair. That ends: either
    // a drift shows up, or there is none, and then the delays are finitely many.
    let mut room = enough.unwrap_or(2).max(1);
    loop {
        let unfilled = entries.iter().copied().collect();
        let mut propagation = IndependentDelays { weights, room, unfilled, some_pair_is_full: false };
        let propagate =
            |propagation: &mut _| Labels::propagate(stage.pairs, weights.group.identity(), propagation, budget);
        let labels = propagate(&mut propagation)?;
        let mut seeds: Vec<_> = entries
            .iter()
            .flat_map(|&entry| labels.at(entry).map(move |id| (id, entry)))
            .map(|(id, entry)| (id, entry, labels.tree.label(id).clone()))
            .collect();
        seeds.sort_unstable_by_key(|&(id, ..)| id);
        // The labels are freed before the components are labelled, to save memory. If a witness needs its prefix, they
        // are propagated again.
        drop(labels);
        budget.ensure_room_for(stage.pairs.node_count(), size_of::<LabelId>())?;
        let mut labelled = PartialMap::new(stage.pairs.node_count());
        for (id, entry, delay) in seeds {
            if let Some(cycle) = changing_cycle(stage, weights, entry, delay, &mut labelled, budget)? {
                propagation.unfilled.extend(&entries);
                let prefix = stage.pairs.split(&propagate(&mut propagation)?.tree.path(id));
                return Ok(Some((entry, Lasso { prefix, cycle: stage.pairs.split(&cycle) })));
            }
        }
        if enough.is_some() || !propagation.some_pair_is_full {
            return Ok(None);
        }
        room *= 2;
    }
}

/// A cycle through `entry` that changes `delay`. `labelled` is an empty table for the pairs' labels, which is left
/// empty again if there is no such cycle.
fn changing_cycle<G: Group>(
    stage: Stage<'_>,
    weights: &Weights<G>,
    entry: PairId,
    delay: G::Element,
    labelled: &mut PartialMap<PairId, LabelId>,
    budget: &Budget,
) -> Result<Option<Vec<PairStepId>>, Limit> {
    let (pairs, component) = (stage.pairs, &stage.structure(budget)?.component);
    let stays = |step: PairStepId| component[pairs.target(step)] == component[entry];
    let pair_of = |tree: &Tree<_, _>, id| tree.step(id).map_or(entry, |step| pairs.target(step));
    let (mut tree, mut parent) = (Tree::new(delay), LabelId::ROOT);
    labelled.insert(entry, LabelId::ROOT);
    while parent < tree.next_id() {
        if let Some(ahead) = tree.batch(parent) {
            prefetch(ahead.clone().map(|id| pairs.leaving(pair_of(&tree, id)).start.index()));
            let targets = || ahead.clone().flat_map(|id| pairs.leaving(pair_of(&tree, id))).map(|it| pairs.target(it));
            prefetch(targets().map(Id::index));
            prefetch(targets().map(|target| labelled.raw(target) ^ component[target] as usize));
        }
        let work = 1 + weights.group.extra_work(tree.label(parent));
        for step in pairs.leaving(pair_of(&tree, parent)).filter(|&step| stays(step)) {
            budget.spend(work)?;
            let (delay, target) = (weights.next_delay(tree.label(parent), pairs.sides(step)), pairs.target(step));
            let Some(known) = labelled.get(target) else {
                labelled.insert(target, tree.push(parent, step, delay));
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
            let way = if returned != *tree.label(LabelId::ROOT) {
                tree.path(known)
            } else {
                [tree.path(parent), vec![step]].concat()
            };
            return Ok(Some([way, back].concat()));
        }
        parent = parent.next();
    }
    tree.ids().for_each(|id| labelled.remove(pair_of(&tree, id)));
    Ok(None)
}

/// The first place where two paths on one word come back to a pair with another delay. It needs no square.
fn drift_along<G: Group>(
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
