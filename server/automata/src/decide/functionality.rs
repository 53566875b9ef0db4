//! Functionality over a group, in time linear in the square.
//!
//! Claim: the automaton is functional exactly when each pair of the square that can accept has one delay, and the end
//! has the neutral one.
//!
//! Why: the delays of the end compare all pairs of accepting runs. A step changes delays by a bijection, so two delays
//! of one pair stay different on any way to the end, and one of them is not neutral there.
//!
//! Method: each pair keeps the delay of the first path to it, and the end the neutral one. A step that brings another
//! is a conflict. Every witness has a conflict, and every conflict gives a witness, so the conflict on the shortest
//! accepting path gives a shortest one. The subsets run alongside. Two runs that meet there with different residuals
//! differ after any common suffix, and a construction that ends without such a meeting has seen every word. If only the
//! subsets without weights end, the search starts again on the graph of `explore/ambiguous_steps.rs`.
//!
//! Needs: a trim, ε-free automaton.
//!
//! Paper: Lemma 3.2, Theorem 3.5 and Corollary 3.7. Shortest witnesses and the subsets are our additions.

use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::explore::{
    Dovetail, Factor, Findings, PairId, PairStepId, PathPair, Progress, Search, Sought, Square, Stage, SubsetSearch,
    Subsets, Weights, only_ambiguous_steps,
};
use crate::graph::{Digraph, Id, LabelId, PartialMap, StepId, Table, Tree, prefetch};
use crate::method::{Method, Selection, Settled};
use crate::normal::NormalGraph;
use crate::weight::{Group, Trivial};

/// Two accepting paths on one word, with different values.
pub(crate) fn two_values<G: Group + Clone>(
    dovetail: &mut Dovetail,
    factor: &Factor<G>,
) -> Result<Settled<Option<PathPair>>, Limit> {
    dovetail.run(&TwoValues { factor, in_stage: two_products, differ: |_, _| true, may_narrow: true })
}

/// The search for two runs with different values, where a value is some function of the product of the run's weights.
pub(super) struct TwoValues<'a, G: Group> {
    pub(super) factor: &'a Factor<G>,
    pub(super) in_stage: StageSearch<G>,
    /// Whether two accepting paths whose products differ also have different values.
    pub(super) differ: fn(&Weights<G>, &PathPair) -> bool,
    /// Whether the search may start again on the graph of `explore/ambiguous_steps.rs`. It is false on that graph
    /// itself.
    pub(super) may_narrow: bool,
}

/// Finds two accepting paths with different values within a stage.
type StageSearch<G> = fn(Stage<'_>, &Weights<G>, &Budget) -> Result<Option<PathPair>, Limit>;

impl<G: Group + Clone> Search for TwoValues<'_, G> {
    const SOUGHT: Sought = Sought::TwoValues;
    const METHODS: &'static [Method] = &[Method::Determinism, Method::LetterWeights, Method::Square, Method::Subsets];
    type Witness = PathPair;
    type Answer = Option<PathPair>;

    fn holds_by(&self, method: Method, graph: &NormalGraph) -> bool {
        match method {
            Method::Determinism => graph.is_deterministic(),
            Method::LetterWeights => self.factor.follows_letters(graph),
            _ => false,
        }
    }

    fn known_proof(&self, square: &Square) -> Option<Method> {
        let unambiguous = square.ambiguity.as_ref().filter(|known| known.answer.is_none()).map(|known| known.method);
        unambiguous.or(self.factor.is_known_to_have_one_delay().then_some(Method::Square))
    }

    fn is_clear(&self, stage: Stage<'_>, budget: &Budget) -> Result<bool, Limit> {
        self.factor.is_consistent_on(stage, budget)
    }

    fn in_square(&self, stage: Stage<'_>, budget: &Budget) -> Result<Option<PathPair>, Limit> {
        (self.in_stage)(stage, &self.factor.weights, budget)
    }

    fn in_subsets(
        &self,
        subsets: &dyn SubsetSearch,
        findings: Findings,
        budget: &Budget,
    ) -> Result<Progress<Self::Answer>, Limit> {
        let mut progress = if findings.ended { Progress::Settled(None) } else { Progress::GoOn };
        for meeting in self.factor.conflicts(findings) {
            let paths = subsets.paths(meeting, budget)?;
            if (self.differ)(&self.factor.weights, &paths) {
                return Ok(Progress::Settled(Some(paths)));
            }
            // The two runs have different totals but the same value. The subsets have dropped one of them, which might
            // have shown a difference on a longer word.
            progress = Progress::Useless;
        }
        Ok(progress)
    }

    fn uses_unweighted(&self) -> bool {
        self.may_narrow
    }

    fn in_unweighted(
        &self,
        graph: &NormalGraph,
        unweighted: &Subsets<Trivial>,
        quota: u64,
        budget: &Budget,
    ) -> Result<Option<Self::Answer>, Limit> {
        let narrowed =
            self.may_narrow.then(|| budget.within(2 * quota, || only_ambiguous_steps(graph, unweighted, budget)));
        let Some((graph, former)) = narrowed.transpose()?.flatten() else { return Ok(None) };
        let Weights { group, of } = &*self.factor.weights;
        let weights = Arc::new(Weights { group: group.clone(), of: of.select(&former) });
        let (square, subsets) = (&mut Square::new(&graph), &mut Subsets::new(graph.clone(), weights.clone()));
        let search = TwoValues { factor: &Factor::new(weights), may_narrow: false, ..*self };
        let paths = Dovetail { graph: &graph, square, subsets, selection: Selection::ALL, budget }.run(&search)?.answer;
        Ok(Some(paths.map(|paths| paths.map(|path| former.along(&path)))))
    }
}

/// Two accepting paths whose weights have different products, on a shortest word.
pub(super) fn two_products<G: Group>(
    stage: Stage<'_>,
    weights: &Weights<G>,
    budget: &Budget,
) -> Result<Option<PathPair>, Limit> {
    let next = |delay: &G::Element, sides| {
        budget.spend(weights.group.extra_work(delay)).map(|()| weights.next_delay(delay, sides))
    };
    shortest_witness(stage, weights.group.identity(), next, budget)
}

#[derive(Clone, Copy)]
struct Conflict {
    /// The label at the source of `step`. Carried over the step, it differs from the label `known` at the target.
    parent: LabelId,
    known: LabelId,
    step: PairStepId,
    /// The length of the shortest accepting path that takes `step` in this way.
    length: u32,
}

/// A shortest accepting path of the square whose label is not neutral. No way to the end may turn two different labels
/// both into the neutral one.
pub(super) fn shortest_witness<Label: Clone + Eq>(
    stage: Stage<'_>,
    neutral: Label,
    next: impl Fn(&Label, [StepId; 2]) -> Result<Label, Limit>,
    budget: &Budget,
) -> Result<Option<PathPair>, Limit> {
    let (pairs, structure) = (stage.pairs, stage.structure(budget)?);
    let mut tree = Tree::new(neutral);
    if !structure.ambiguous {
        return Ok(None);
    }
    let Some(Conflict { parent, known, step, .. }) = best_conflict(stage, &mut tree, &next, budget)? else {
        return Ok(None);
    };
    let (distances, mut rest) = (structure.distances(pairs, budget)?, Vec::new());
    let (mut pair, mut label) = (pairs.target(step), tree.label(known).clone());
    while pair != PairId::END {
        budget.spend(pairs.leaving(pair).len() as u64)?;
        let nearest = pairs.leaving(pair).min_by_key(|&step| distances[pairs.target(step)]);
        let step = nearest.expect("the pair can accept");
        (pair, label) = (pairs.target(step), next(&label, pairs.sides(step))?);
        rest.push(step);
    }
    let way =
        if label != *tree.label(LabelId::ROOT) { tree.path(known) } else { [tree.path(parent), vec![step]].concat() };
    Ok(Some(pairs.split(&[way, rest].concat())))
}

/// The conflict that lies on the shortest accepting path. Once a conflict is known, the search follows only the steps
/// that could lie on a shorter path.
fn best_conflict<Label: Eq>(
    stage: Stage<'_>,
    tree: &mut Tree<PairStepId, Label>,
    next: impl Fn(&Label, [StepId; 2]) -> Result<Label, Limit>,
    budget: &Budget,
) -> Result<Option<Conflict>, Limit> {
    let (pairs, structure) = (stage.pairs, stage.structure(budget)?);
    let pair_of = |tree: &Tree<_, _>, id| tree.step(id).map_or(PairId::START, |step| pairs.target(step));
    budget.ensure_room_for(pairs.node_count(), size_of::<LabelId>())?;
    // The end must have the neutral label, which is the root's.
    let mut first_label = PartialMap::new(pairs.node_count());
    first_label.insert(PairId::END, LabelId::ROOT);
    let (mut best, mut distances) = (None::<Conflict>, &Table::default());
    let (mut parent, mut depth, mut next_level) = (LabelId::ROOT, 0, LabelId::ROOT);
    while parent < tree.next_id() {
        if parent == next_level {
            (depth, next_level) = (depth + 1, tree.next_id());
        }
        if let Some(ahead) = tree.batch(parent) {
            let steps = ahead.flat_map(|id| pairs.leaving(pair_of(tree, id)));
            prefetch(steps.map(|step| {
                tree.step(LabelId::new(first_label.raw(pairs.target(step)).saturating_sub(1))).map_or(0, Id::index)
            }));
        }
        for step in pairs.leaving(pair_of(tree, parent)) {
            budget.spend(1)?;
            let target = pairs.target(step);
            if !structure.can_accept[target] || best.is_some_and(|best| depth + distances[target] >= best.length) {
                continue;
            }
            let label = next(tree.label(parent), pairs.sides(step))?;
            match first_label.get(target) {
                None => first_label.insert(target, tree.push(parent, step, label)),
                Some(known) if *tree.label(known) == label => {}
                Some(known) => {
                    distances = structure.distances(pairs, budget)?;
                    best = Some(Conflict { parent, known, step, length: depth + distances[target] });
                }
            }
        }
        parent = parent.next();
    }
    Ok(best)
}
