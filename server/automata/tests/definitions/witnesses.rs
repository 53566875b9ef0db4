//! Checks of the runs that the library gives as evidence.

use num_traits::{One, Pow, ToPrimitive, Zero};
use wfa_automata::{Drift, EdgeId, Model, Run, State, TwoRuns, Word};

use crate::automaton::{Number, Step, Total, integer, number, spelled};
use crate::oracle::Oracle;

impl Oracle<'_> {
    /// The steps of `edges`, which must form a path between these ends. `None` is before the start or after the end.
    pub(crate) fn path(&self, edges: &[EdgeId], from: Option<State>, to: Option<State>) -> Vec<&Step> {
        let steps = Vec::from_iter(edges.iter().map(|&id| &self.automaton.steps[id as usize]));
        let is_joined = steps.windows(2).all(|pair| pair[0].target.is_some() && pair[0].target == pair[1].source);
        assert!(is_joined && steps[0].source == from && steps[steps.len() - 1].target == to, "no path: {edges:?}");
        steps
    }

    /// The total of a path from the start to `state`, which must read `word`.
    pub(crate) fn total_on(&self, word: &str, edges: &[EdgeId], state: Option<State>) -> Total {
        let steps = self.path(edges, None, state);
        assert_eq!(String::from_iter(steps.iter().filter_map(|step| step.letter)), word, "what {edges:?} reads");
        self.total(steps).0
    }

    /// The value of an accepting run, which must read `word`.
    pub(crate) fn value_on(&self, word: &str, edges: &[EdgeId]) -> Total {
        self.value(self.total_on(word, edges, None), &integer(word.len() as i64)).expect("the run has no value")
    }

    /// The number that an accepting run with repeated parts is worth. It must read `word`.
    pub(crate) fn value_of_folded(&self, run: &Run, word: &Word) -> Number {
        let (mut total, mut letters, mut outline) = (Total::default(), Number::zero(), Vec::new());
        for segment in run.segments() {
            let (round, length) = self.total(segment.items.iter().map(|&id| &self.automaton.steps[id as usize]));
            let times = number(&segment.times);
            outline.extend(segment.items.repeat(if times.is_one() { 1 } else { 2 }));
            let factor = match &self.discount {
                Some(discount) if !times.is_one() => {
                    let ratio: Number = Pow::pow(discount, length);
                    (Number::one() - Pow::pow(&ratio, times.to_usize().unwrap())) / (Number::one() - ratio)
                }
                _ => times.clone(),
            };
            let rounds = Total { number: round.number * factor, cost: round.cost * &times, ..round };
            total = self.extended(&total, self.discount.as_ref().map_or(0, |_| letters.to_usize().unwrap()), &rounds);
            letters += times * integer(length as i64);
        }
        self.path(&outline, None, None);
        let read = run.flat_map(|&id| self.automaton.steps[id as usize].letter.map(|it| self.automaton.number_of(it)));
        assert_eq!((&letters, read.unfold(10_000)), (&number(&word.length()), word.unfold(10_000)));
        self.value(total, &letters).expect("the run has no value").number
    }

    /// Returns the word, and the values of the two runs.
    pub(crate) fn confirm_two_runs(&self, witness: &TwoRuns, model: &Model) -> (String, [Total; 2]) {
        let word = spelled(&witness.word, model).unwrap();
        let values = witness.runs.each_ref().map(|run| self.value_on(&word, run));
        assert_eq!(witness.values.each_ref().map(|value| Total::of(value, model)), values);
        assert_ne!(self.path(&witness.runs[0], None, None), self.path(&witness.runs[1], None, None), "one run twice");
        (word, values)
    }

    /// Returns the delays before and after one round.
    pub(crate) fn confirm_drift(&self, drift: &Drift, model: &Model) -> [Total; 2] {
        let [prefix, cycle] = [&drift.prefix, &drift.cycle].map(|word| spelled(word, model).unwrap());
        let is_useful = |&state: &State| self.useful.iter().any(|step| step.source == Some(state));
        assert!(drift.states.iter().all(is_useful) && !cycle.is_empty(), "{drift:?}");
        let delays = [0, 1, 2].map(|rounds| {
            let word = prefix.clone() + &cycle.repeat(rounds);
            let [left, right] = [0, 1].map(|side| {
                let edges = [drift.prefix_runs[side].clone(), drift.cycle_runs[side].repeat(rounds)].concat();
                self.total_on(&word, &edges, Some(drift.states[side]))
            });
            self.delay(&left, &right, word.len())
        });
        assert_eq!(drift.delays.each_ref().map(|delay| Total::of(delay, model)), delays);
        let [before, after, _] = delays;
        assert_ne!(before, after, "the loops leave the delay as it was");
        [before, after]
    }

    /// The first word of at most `length` letters whose runs disagree.
    pub(crate) fn word_with_two_values(&self, length: usize) -> Option<String> {
        let has_two = |values: Vec<Total>| values.iter().any(|value| self.disagree(value, &values[0]));
        self.words(length).into_iter().find(|(_, runs)| has_two(self.run_values(runs).0)).map(|(word, _)| word)
    }

    /// Whether runs on a word of at most two letters, and then loops on one of at most three, change a delay.
    pub(crate) fn has_short_drift(&self) -> bool {
        let states = Vec::from_iter((0..self.automaton.states).map(Some));
        let pairs = |one: &[Total], other: &[Total]| {
            Vec::from_iter(one.iter().flat_map(|left| other.iter().map(|right| [left.clone(), right.clone()])))
        };
        let prefixes = self.words(2);
        self.words(3).iter().skip(1).any(|(cycle, _)| {
            let loops_at =
                |&state: &Option<State>| Some((state, self.read(self.start_at(state), cycle).totals.remove(&state)?));
            let loops = Vec::from_iter(states.iter().filter_map(loops_at));
            let mut twins = loops.iter().flat_map(|one| loops.iter().map(move |other| (one, other)));
            twins.any(|((p, p_loops), (q, q_loops))| {
                prefixes.iter().any(|(prefix, runs)| {
                    let Some((to_p, to_q)) = runs.totals.get(p).zip(runs.totals.get(q)) else { return false };
                    let changes = |before: &[Total; 2], round: &[Total; 2]| {
                        let [left, right] = [0, 1].map(|side| self.extended(&before[side], prefix.len(), &round[side]));
                        self.delay(&before[0], &before[1], prefix.len())
                            != self.delay(&left, &right, prefix.len() + cycle.len())
                    };
                    let rounds = pairs(p_loops, q_loops);
                    pairs(to_p, to_q).iter().any(|before| rounds.iter().any(|round| changes(before, round)))
                })
            })
        })
    }
}
