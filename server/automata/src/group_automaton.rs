//! Automata over a group of the caller's own: the paper's group automata, of section 2.

use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::decide::determinizability::{self, Combining, Determinizability, Questions};
use crate::decide::functionality::two_values;
use crate::decide::twinning::{Lasso, Loops, Purpose, loops};
use crate::explore::{Dovetail, Factor, PathPair, Square, SubsetSearch, Subsets, Weights};
use crate::graph::{BEGIN, Digraph, END, FINISH, Graph, Id, Letter, START, Step, StepId, Table};
use crate::method::{Selection, Settled};
use crate::model::{Edge, EdgeId, State};
use crate::normal::{NormalGraph, edge_of, state_of, step_of};
use crate::verdict::{Reason, Verdict};
use crate::weight::Group;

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
struct GroupGraph<G: Group> {
    graph: NormalGraph,
    edges: Table<StepId, EdgeId>,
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
        let GroupGraph { graph, weights, .. } = self.trim();
        let mut reached = vec![(START, self.group.identity())];
        for &letter in [BEGIN].iter().chain(word).chain(&[FINISH]) {
            let mut seen = rustc_hash::FxHashSet::default();
            for (node, value) in std::mem::take(&mut reached) {
                for step in graph.reading(node, letter) {
                    budget.spend(1 + self.group.extra_work(&value))?;
                    let next = (graph.target(step), self.group.extend(&value, &weights.of[step]));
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
        Verdict::unless(trim.explorations(budget).two_values(0))
    }

    /// Whether no two loops on one word change a delay.
    pub fn twinned(&self, budget: &Budget) -> Verdict<(), GroupDrift<G::Element>> {
        let trim = self.trim();
        let loops =
            trim.explorations(budget).dovetailing(|dovetail, factor| loops(dovetail, factor, Purpose::Twinning));
        Verdict::unless(loops.map(|loops| loops.drift().map(|lasso| trim.drift(&lasso))))
    }

    /// A deterministic automaton with the same values, starting in state 0. If there is none,
    /// [`functional`](Self::functional) or [`twinned`](Self::twinned) shows why.
    pub fn determinize(&self, budget: &Budget) -> Verdict<Self> {
        let trim = self.trim();
        let mut explorations = trim.explorations(budget);
        Verdict::attempt(|| {
            match determinizability::decide(&mut explorations, self.group.kind(), Combining::Sometimes)? {
                Determinizability::Yes(_) => _ = explorations.subsets.advance(u64::MAX, budget)?,
                Determinizability::NotFunctional(_) | Determinizability::NotTwinned(_) => return Ok(Verdict::No(())),
                Determinizability::Open { is_functional } => {
                    let findings = explorations.subsets.advance(budget.patience(trim.graph.steps().len()), budget)?;
                    if findings.clash.is_some() && !is_functional {
                        return Ok(Verdict::No(()));
                    }
                    if !findings.ended {
                        return Err(Reason::Open("the construction had not ended when the attempt was given up"));
                    }
                }
            }
            let Subsets { steps, divisors, .. } = explorations.subsets;
            let edges = steps.into_iter().map(edge_of).zip(divisors).collect();
            Ok(Verdict::Yes(Self { group: self.group.clone(), edges }))
        })
    }

    fn trim(&self) -> GroupGraph<G> {
        let steps: Table<EdgeId, Step> = self.edges.iter().map(|&(edge, _)| step_of(edge)).collect();
        let last = steps.iter().map(|step| step.source.max(step.target)).fold(END, Ord::max);
        let (graph, order) = Graph::sorted(last.index() + 1, &steps);
        let (graph, kept) = NormalGraph::trim(&graph);
        let edges = order.select(&kept);
        let of = edges.iter().map(|&edge| self.edges[edge as usize].1.clone()).collect();
        GroupGraph { graph, edges, weights: Arc::new(Weights { group: self.group.clone(), of }) }
    }
}

impl<G: Group> GroupGraph<G> {
    fn explorations<'a>(&'a self, budget: &'a Budget) -> Explorations<'a, G> {
        let subsets = Subsets::new(self.graph.clone(), self.weights.clone());
        Explorations {
            trim: self,
            factor: Factor::new(self.weights.clone()),
            square: Square::new(&self.graph),
            subsets,
            budget,
        }
    }

    fn value<'a>(&self, path: impl IntoIterator<Item = &'a StepId>) -> G::Element {
        let Weights { group, of } = &*self.weights;
        path.into_iter().fold(group.identity(), |value, &step| group.extend(&value, &of[step]))
    }

    fn runs(&self, paths: &PathPair) -> GroupRuns<G::Element> {
        let values = paths.each_ref().map(|path| self.value(path));
        assert!(values[0] != values[1], "the witness does not replay: the group's laws may not hold");
        let runs = paths.each_ref().map(|path| self.edges.along(path));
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

/// The square and the subsets, for the length of one question.
struct Explorations<'a, G: Group> {
    trim: &'a GroupGraph<G>,
    factor: Factor<G>,
    square: Square,
    subsets: Subsets<G>,
    budget: &'a Budget,
}

impl<G: Group + Clone> Explorations<'_, G> {
    fn dovetailing<T>(
        &mut self,
        question: impl FnOnce(&mut Dovetail, &Factor<G>) -> Result<Settled<T>, Limit>,
    ) -> Result<T, Reason> {
        let Self { trim, factor, square, subsets, budget } = self;
        Ok(question(&mut Dovetail { graph: &trim.graph, square, subsets, selection: Selection::ALL, budget }, factor)?
            .answer)
    }
}

impl<G: Group + Clone> Questions for Explorations<'_, G> {
    type TwoValues = GroupRuns<G::Element>;
    type Drift = Lasso;

    fn factor_count(&self) -> usize {
        1
    }

    fn two_values(&mut self, _: usize) -> Result<Option<Self::TwoValues>, Reason> {
        Ok(self.dovetailing(two_values)?.map(|paths| self.trim.runs(&paths)))
    }

    fn loops(&mut self, _: usize) -> Result<Loops<Lasso>, Reason> {
        self.dovetailing(|dovetail, factor| loops(dovetail, factor, Purpose::Determinizing))
    }
}
