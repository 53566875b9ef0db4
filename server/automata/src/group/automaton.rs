//! Automata over a group of the caller's own.

use std::sync::Arc;

use super::{Group, GroupKind, Weights};
use crate::graph::{BEGIN, Digraph, END, FINISH, Graph, START, Step, StepId, select};
use crate::skeleton::{node_of, state_of};
use crate::square::{Lasso, PathPair, Square};
use crate::subsets::{SubsetSearch, Subsets};
use crate::turns::{Focus, Loops, Turns};
use crate::{Budget, Edge, EdgeId, Letter, Limit, Reason, State, Verdict};

/// An automaton whose weights come from any [`Group`]. States and letters are plain numbers, counted from 0.
///
/// ```
/// use wfa_automata::{Budget, Edge, Group, GroupAutomaton, GroupKind};
///
/// /// The permutations of three things, each as the list of its images.
/// #[derive(Clone)]
/// struct Permutations;
///
/// impl Group for Permutations {
///     type Element = [usize; 3];
///
///     fn identity(&self) -> [usize; 3] {
///         [0, 1, 2]
///     }
///     fn multiply(&self, first: &[usize; 3], then: &[usize; 3]) -> [usize; 3] {
///         first.map(|image| then[image])
///     }
///     fn inverse(&self, images: &[usize; 3]) -> [usize; 3] {
///         [0, 1, 2].map(|thing| images.iter().position(|&image| image == thing).unwrap())
///     }
///     fn kind(&self) -> GroupKind {
///         GroupKind::Finite
///     }
/// }
///
/// // Each `a` swaps or rotates, and only the last letter says which.
/// let (a, b, c) = (0, 1, 2);
/// let (swapping, rotating, done) = (0, 1, 2);
/// let still = Permutations.identity();
/// let mut automaton = GroupAutomaton::new(Permutations);
/// automaton.add(Edge::initial(swapping), still);
/// automaton.add(Edge::initial(rotating), still);
/// automaton.add(Edge::transition(swapping, Some(a), swapping), [1, 0, 2]);
/// automaton.add(Edge::transition(rotating, Some(a), rotating), [1, 2, 0]);
/// automaton.add(Edge::transition(swapping, Some(b), done), still);
/// automaton.add(Edge::transition(rotating, Some(c), done), still);
/// automaton.add(Edge::accepting(done), still);
///
/// let budget = Budget::unlimited();
/// assert_eq!(automaton.functional(&budget).holds(), Some(true));
/// assert_eq!(automaton.twinned(&budget).holds(), Some(false));
///
/// // The group is finite, so there is a deterministic form all the same.
/// let deterministic = automaton.determinize(&budget).yes().unwrap();
/// assert_eq!(deterministic.values(&[a, a, a, b], &budget), Ok(vec![[1, 0, 2]]));
/// assert_eq!(deterministic.values(&[a, a, a, c], &budget), Ok(vec![still]));
/// ```
#[derive(Clone, Debug)]
pub struct GroupAutomaton<G: Group> {
    group: G,
    edges: Vec<(Edge, G::Element)>,
}

/// Two accepting runs on one word, with different values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GroupRuns<Element> {
    /// What both read.
    pub word: Vec<Letter>,
    /// Each run's edges, from an initial entry to a final one.
    pub runs: [Vec<EdgeId>; 2],
    /// Each run's value.
    pub values: [Element; 2],
}

/// Two loops on one word that change a delay.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GroupDrift<Element> {
    /// The states that the prefix reaches and the loops return to.
    pub states: [State; 2],
    /// The word that leads to both states.
    pub prefix: Vec<Letter>,
    /// The word that both loops read.
    pub cycle: Vec<Letter>,
    /// The delay before and after one round.
    pub delays: [Element; 2],
}

/// The trim graph of an automaton, with each step's edge and weight.
struct Trim<G: Group> {
    graph: Arc<Graph>,
    edges: Vec<EdgeId>,
    weights: Arc<Weights<G>>,
}

impl<G: Group + Clone> GroupAutomaton<G> {
    /// An automaton without edges.
    pub fn new(group: G) -> Self {
        Self { group, edges: Vec::new() }
    }

    /// Adds an edge, and returns its number. Panics on an ε-transition, which only a [`Model`](crate::Model) can have.
    pub fn add(&mut self, edge: Edge, weight: G::Element) -> EdgeId {
        assert!(!edge.is_epsilon(), "a group automaton's transitions must read a letter");
        self.edges.push((edge, weight));
        self.edges.len() as EdgeId - 1
    }

    /// The edges with their weights, indexed by [`EdgeId`].
    pub fn edges(&self) -> &[(Edge, G::Element)] {
        &self.edges
    }

    /// The different values of the runs that accept `word`.
    pub fn values(&self, word: &[Letter], budget: &Budget) -> Result<Vec<G::Element>, Limit> {
        let Trim { graph, weights, .. } = self.trim();
        let mut reached = vec![(START, self.group.identity())];
        for &letter in [BEGIN].iter().chain(word).chain(&[FINISH]) {
            let mut seen = rustc_hash::FxHashSet::default();
            for (node, value) in std::mem::take(&mut reached) {
                for step in graph.reading(node, letter) {
                    budget.spend(1 + self.group.extra_work(&value))?;
                    let next = (graph.target(step), self.group.extend(&value, &weights.of[step as usize]));
                    if seen.insert(next.clone()) {
                        reached.push(next);
                    }
                }
            }
        }
        Ok(reached.into_iter().map(|(_, value)| value).collect())
    }

    /// Whether every word has at most one value.
    pub fn functional(&self, budget: &Budget) -> Verdict<(), GroupRuns<G::Element>> {
        let trim = self.trim();
        let (paths, _) = trim.in_turns(budget, |turns, focus| turns.two_values(focus));
        Verdict::unless(paths.map(|paths| paths.map(|paths| trim.runs(&paths))))
    }

    /// Whether no two loops on one word change a delay.
    pub fn twinned(&self, budget: &Budget) -> Verdict<(), GroupDrift<G::Element>> {
        let trim = self.trim();
        let (loops, _) = trim.in_turns(budget, |turns, focus| turns.loops(focus, false));
        Verdict::unless(
            loops.map(|loops| if let Loops::Drifting(lasso) = loops { Some(trim.drift(&lasso)) } else { None }),
        )
    }

    /// A deterministic automaton with the same values, starting in state 0. If there is none,
    /// [`functional`](Self::functional) or [`twinned`](Self::twinned) shows why.
    pub fn determinize(&self, budget: &Budget) -> Verdict<Self> {
        let trim = self.trim();
        let (verdict, subsets) = trim.in_turns(budget, |turns, focus| {
            let functional = turns.two_values(focus)?.is_none();
            let kind = self.group.kind();
            let drifts = matches!(turns.loops(focus, true)?, Loops::Drifting(_));
            if functional && drifts && kind == GroupKind::Infinitary {
                return Ok(Verdict::No(()));
            }
            let findings = if functional && (kind == GroupKind::Finite || !drifts) {
                turns.subsets.advance(u64::MAX, budget)?
            } else {
                turns.attempt_construction()?
            };
            Ok(match findings.clash {
                Some(_) => Verdict::No(()),
                None if findings.ended => Verdict::Yes(()),
                None => Verdict::Unknown(Reason::Open("the construction had not ended when the attempt was given up")),
            })
        });
        match verdict {
            Ok(Verdict::Yes(())) => {
                let edges = subsets.steps.iter().map(|&step| crate::skeleton::edge_of(step)).zip(subsets.outputs);
                Verdict::Yes(Self { group: self.group.clone(), edges: edges.collect() })
            }
            Ok(Verdict::No(())) => Verdict::No(()),
            Ok(Verdict::Unknown(reason)) => Verdict::Unknown(reason),
            Err(limit) => Verdict::Unknown(limit.into()),
        }
    }

    fn trim(&self) -> Trim<G> {
        let steps: Vec<Step> = self.edges.iter().map(|&(edge, _)| crate::skeleton::step_of(edge)).collect();
        let nodes = steps.iter().map(|step| step.source.max(step.target)).max().unwrap_or(END).max(node_of(0));
        let (graph, order) = Graph::sorted(nodes as usize + 1, &steps);
        let (graph, kept) = graph.trimmed();
        let edges = select(&order, &kept);
        let of = edges.iter().map(|&edge| self.edges[edge as usize].1.clone()).collect();
        Trim { graph: Arc::new(graph), edges, weights: Arc::new(Weights { group: self.group.clone(), of }) }
    }
}

impl<G: Group> Trim<G> {
    fn in_turns<T>(
        &self,
        budget: &Budget,
        question: impl FnOnce(&mut Turns<'_>, Focus<'_>) -> Result<T, Limit>,
    ) -> (Result<T, Limit>, Subsets<G>) {
        let mut subsets = Subsets::new(self.graph.clone(), self.weights.clone());
        let (square, search) = (&mut Square::new(&self.graph), &mut subsets as &mut dyn SubsetSearch);
        let focus = Focus { aspect: &*self.weights, ignores_differences: false, has_one_delay: &Default::default() };
        (question(&mut Turns { graph: &self.graph, square, subsets: search, budget }, focus), subsets)
    }

    fn value<'a>(&self, path: impl IntoIterator<Item = &'a StepId>) -> G::Element {
        let Weights { group, of } = &*self.weights;
        path.into_iter().fold(group.identity(), |value, &step| group.extend(&value, &of[step as usize]))
    }

    fn runs(&self, paths: &PathPair) -> GroupRuns<G::Element> {
        let values = paths.each_ref().map(|path| self.value(path));
        assert!(values[0] != values[1], "the witness does not replay: the group's laws may not hold");
        let runs = paths.each_ref().map(|path| select(&self.edges, path));
        GroupRuns { word: self.graph.letters(&paths[0]), runs, values }
    }

    fn drift(&self, Lasso { prefix, cycle, .. }: &Lasso) -> GroupDrift<G::Element> {
        let delays = [0, 1].map(|rounds| {
            let [left, right] =
                [0, 1].map(|side| self.value(prefix[side].iter().chain(cycle[side].iter().filter(|_| rounds == 1))));
            self.weights.group.divide(&left, &right)
        });
        assert!(delays[0] != delays[1], "the witness does not replay: the group's laws may not hold");
        GroupDrift {
            states: cycle.each_ref().map(|cycle| state_of(self.graph.step(cycle[0]).source)),
            prefix: self.graph.letters(&prefix[0]),
            cycle: self.graph.letters(&cycle[0]),
            delays,
        }
    }
}
