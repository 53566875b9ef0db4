//! Automata over groups of the caller's own. Three of the four are not commutative.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashSet};
use std::fmt::Debug;

use wfa_automata::{Edge, Group, GroupAutomaton, GroupKind, Letter, Measure, State, Verdict};

use crate::generate::Generator;
use crate::trials::{LENGTH, assert_both_are_common, budget, decided, seeds};

/// The symmetries of a polygon with so many corners, or of the integers for 0. An element is x ↦ sign·x + shift.
#[derive(Clone, Debug)]
struct Dihedral(i64);

impl Group for Dihedral {
    type Element = (i64, i64);

    fn identity(&self) -> (i64, i64) {
        (1, 0)
    }

    fn multiply(&self, first: &(i64, i64), then: &(i64, i64)) -> (i64, i64) {
        let shift = then.0 * first.1 + then.1;
        (first.0 * then.0, shift.checked_rem_euclid(self.0).unwrap_or(shift))
    }

    fn inverse(&self, &(sign, shift): &(i64, i64)) -> (i64, i64) {
        self.multiply(&(1, -shift), &(sign, 0))
    }

    fn kind(&self) -> GroupKind {
        if self.0 == 0 { GroupKind::Mixed } else { GroupKind::Finite }
    }
}

/// Reduced words, in which `-n` is the inverse of `n`.
#[derive(Clone, Debug)]
struct Free;

impl Group for Free {
    type Element = Vec<i8>;

    fn identity(&self) -> Vec<i8> {
        Vec::new()
    }

    fn multiply(&self, left: &Vec<i8>, right: &Vec<i8>) -> Vec<i8> {
        let cancelled = left.iter().rev().zip(right).take_while(|&(left, right)| *left == -right).count();
        [&left[..left.len() - cancelled], &right[cancelled..]].concat()
    }

    fn inverse(&self, element: &Vec<i8>) -> Vec<i8> {
        element.iter().rev().map(|symbol| -symbol).collect()
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }
}

/// The integers, where the greatest of a word's values counts.
#[derive(Clone, Debug)]
struct MaxPlus;

impl Group for MaxPlus {
    type Element = i64;

    fn identity(&self) -> i64 {
        0
    }

    fn multiply(&self, left: &i64, right: &i64) -> i64 {
        left + right
    }

    fn inverse(&self, element: &i64) -> i64 {
        -element
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }

    fn prefer(&self, left: &i64, right: &i64) -> Option<Ordering> {
        Some(left.cmp(right))
    }

    fn enough_delays(&self) -> Option<usize> {
        Some(1)
    }
}

/// A weight is p(source)⁻¹·p(target) for a potential p, now and then with something in between.
fn generate<G: Group + Clone>(group: &G, generators: &[G::Element], seed: u64) -> GroupAutomaton<G> {
    let mut generator = Generator::new(&Measure::Sum, seed);
    let ((states, steps), rarity) = (generator.shape(), generator.random.choice([2, 4, 12]).unwrap());
    let mut element = |rarity| match generator.one_in(rarity) {
        true => generator.random.choice(generators).unwrap().clone(),
        false => group.identity(),
    };
    let potentials = Vec::from_iter((0..states).map(|_| group.multiply(&element(1), &element(2))));
    let potential = |state: Option<State>| state.map_or(group.identity(), |it| potentials[it as usize].clone());
    let (by_letter, mut automaton) = ([element(2), element(2)], GroupAutomaton::new(group.clone()));
    for step in steps {
        let letter = step.letter.map(|letter| Letter::from(letter == 'b'));
        let edge = match (step.source, step.target) {
            (Some(source), Some(target)) => Edge::transition(source, letter, target),
            (Some(state), None) => Edge::accepting(state),
            (None, state) => Edge::initial(state.unwrap()),
        };
        let own = letter.map_or(group.identity(), |letter| by_letter[letter as usize].clone());
        let rarity = if step.source == step.target { 2 } else { rarity };
        let factors = [group.inverse(&potential(step.source)), own, element(rarity), potential(step.target)];
        automaton.add(edge, factors.iter().fold(group.identity(), |product, it| group.multiply(&product, it)));
    }
    automaton
}

fn words(length: usize) -> impl Iterator<Item = Vec<Letter>> {
    (0..=length)
        .flat_map(|length| (0..1 << length).map(move |bits: u32| Vec::from_iter((0..length).map(|at| bits >> at & 1))))
}

struct Paths<'a, G: Group> {
    group: &'a G,
    edges: &'a [(Edge, G::Element)],
}

impl<G: Group> Paths<'_, G> {
    /// The products of the paths that read `word` from one end to the other. `None` takes in an initial or final edge.
    fn products(&self, from: Option<State>, word: &[Letter], to: Option<State>) -> HashSet<G::Element> {
        let entry = |end: Option<State>| end.is_none().then_some(None);
        let letters = entry(from).into_iter().chain(word.iter().copied().map(Some)).chain(entry(to));
        let mut reached = HashSet::from([(from, self.group.identity())]);
        for (index, letter) in letters.enumerate() {
            let mut next = HashSet::new();
            for (state, product) in reached.iter().filter(|(state, _)| index == 0 || state.is_some()) {
                let edges = self.edges.iter().filter(|(edge, _)| edge.source() == *state && edge.letter() == letter);
                next.extend(edges.map(|(edge, weight)| (edge.target(), self.group.multiply(product, weight))));
            }
            reached = next;
        }
        reached.into_iter().filter(|(state, _)| *state == to).map(|(_, product)| product).collect()
    }

    fn values(&self, word: &[Letter]) -> HashSet<G::Element> {
        self.products(None, word, None)
    }

    fn can_accept(&self, state: State) -> bool {
        words(3).any(|word| !self.products(Some(state), &word, None).is_empty())
    }

    /// The delays at `states` after `prefix`, each with what two loops on `cycle` make of it.
    fn delays(&self, states: [State; 2], prefix: &[Letter], cycle: &[Letter]) -> Vec<[G::Element; 2]> {
        let [left, right] = states.map(|state| {
            let rounds = self.products(Some(state), cycle, Some(state));
            let arrivals = if rounds.is_empty() { HashSet::new() } else { self.products(None, prefix, Some(state)) };
            let both =
                arrivals.iter().flat_map(|it| rounds.iter().map(|round| [it.clone(), self.group.multiply(it, round)]));
            Vec::from_iter(both)
        });
        let delay = |left, right| self.group.multiply(&self.group.inverse(left), right);
        left.iter()
            .flat_map(|left| right.iter().map(move |right| [0, 1].map(|at| delay(&left[at], &right[at]))))
            .collect()
    }
}

fn check_functionality<G: Group<Element: Debug> + Clone>(paths: &Paths<G>, automaton: &GroupAutomaton<G>) -> bool {
    let verdict = automaton.functional(&budget());
    for word in words(LENGTH) {
        let (listed, values) = (automaton.values(&word, &budget()).unwrap(), paths.values(&word));
        assert!(listed.len() == values.len() && values.iter().all(|it| listed.contains(it)), "{word:?}: {listed:?}");
        assert!(values.len() < 2 || verdict.holds() == Some(false), "{word:?} has two values");
    }
    if let Verdict::No(witness) = &verdict {
        assert_ne!(witness.values[0], witness.values[1]);
        for (run, value) in witness.runs.iter().zip(&witness.values) {
            let edges = Vec::from_iter(run.iter().map(|&id| paths.edges[id as usize].clone()));
            assert!(edges.windows(2).all(|it| it[0].0.target() == it[1].0.source()), "{run:?}");
            assert!(edges[0].0.source().is_none() && edges[edges.len() - 1].0.target().is_none(), "{run:?}");
            assert_eq!(Vec::from_iter(edges.iter().filter_map(|it| it.0.letter())), witness.word);
            assert_eq!(edges.iter().fold(paths.group.identity(), |all, it| paths.group.multiply(&all, &it.1)), *value);
        }
    }
    decided(&verdict, false) == Some(true)
}

fn check_twinning<G: Group<Element: Debug> + Clone>(paths: &Paths<G>, automaton: &GroupAutomaton<G>) -> bool {
    let verdict = automaton.twinned(&budget());
    if let Verdict::No(drift) = &verdict {
        assert!(drift.states.iter().all(|&state| paths.can_accept(state)) && drift.delays[0] != drift.delays[1]);
        assert!(paths.delays(drift.states, &drift.prefix, &drift.cycle).contains(&drift.delays), "{drift:?}");
    } else {
        let states = Vec::from_iter((0..4).filter(|&state| paths.can_accept(state)));
        for pair in states.iter().flat_map(|&p| states.iter().filter(move |&&q| p <= q).map(move |&q| [p, q])) {
            for (prefix, cycle) in words(2).flat_map(|prefix| words(2).skip(1).map(move |it| (prefix.clone(), it))) {
                assert!(paths.delays(pair, &prefix, &cycle).iter().all(|it| it[0] == it[1]), "{prefix:?}, {cycle:?}");
            }
        }
    }
    decided(&verdict, false) == Some(true)
}

fn check<G: Group<Element: Debug> + Clone + Debug>(group: &G, generators: &[G::Element]) {
    let has_order = group.prefer(&generators[0], &generators[1]).is_some();
    let trial = |seed| {
        eprintln!("{group:?}, seed {seed}");
        let automaton = generate(group, generators, seed);
        let paths = Paths { group, edges: automaton.edges() };
        let (is_functional, is_twinned) = (check_functionality(&paths, &automaton), check_twinning(&paths, &automaton));
        let expected = match group.kind() {
            _ if !is_functional && !has_order => Some(false),
            _ if is_twinned => Some(true),
            GroupKind::Finite => Some(true),
            GroupKind::Infinitary if is_functional => Some(false),
            _ => None,
        };
        let verdict = automaton.determinize(&budget());
        let holds = decided(&verdict, expected.is_none());
        assert!(if expected.is_some() { holds == expected } else { holds != Some(false) }, "{holds:?}: {automaton:?}");
        if let Verdict::Yes(form) = &verdict {
            let choices = BTreeSet::from_iter(form.edges().iter().map(|(edge, _)| (edge.source(), edge.letter())));
            assert_eq!(choices.len(), form.edges().len(), "not deterministic");
            for word in words(LENGTH + 1) {
                let best = paths.values(&word).into_iter().max_by(|left, right| group.prefer(left, right).unwrap());
                assert_eq!(Paths { group, edges: form.edges() }.values(&word), HashSet::from_iter(best), "{word:?}");
            }
        }
        [is_functional, is_twinned, holds == Some(true)]
    };
    let verdicts = Vec::from_iter((0..seeds()).map(trial));
    for (index, question) in ["functional", "twinned", "determinizable"].into_iter().enumerate() {
        assert_both_are_common(&Vec::from_iter(verdicts.iter().map(|it| Some(it[index]))), question);
    }
}

#[test]
fn a_finite_group() {
    check(&Dihedral(3), &[(-1, 0), (1, 1), (-1, 2)]);
}

#[test]
fn a_group_with_elements_of_finite_and_of_infinite_order() {
    check(&Dihedral(0), &[(-1, 0), (1, 1), (-1, 2)]);
}

#[test]
fn a_free_group() {
    check(&Free, &[vec![1], vec![2], vec![-1], vec![1, 2]]);
}

#[test]
fn an_ordered_group() {
    check(&MaxPlus, &[1, -1, 3]);
}
