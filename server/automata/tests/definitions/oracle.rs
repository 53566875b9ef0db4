//! What runs and words are worth, from the definitions of the measures.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use num_traits::{One, Pow, Zero};
use wfa_automata::{Combine, Measure, State};

use crate::automaton::{Automaton, Number, Step, Total, integer, number};

/// An ε-cycle gives a word infinitely many runs. So this many totals are kept for a state, and past that only those
/// that matter: a better number, or a second output. Each stays better, or different, whatever follows it.
const KEPT_TOTALS: usize = 10;

/// Runs are counted up to this.
pub(crate) const MANY: usize = 20;

/// The totals of the runs on one word, by the state in which they end.
#[derive(Clone, Default)]
pub(crate) struct Runs {
    pub(crate) totals: BTreeMap<Option<State>, Vec<Total>>,
    letters: usize,
    /// Whether some total was left out.
    pub(crate) is_partial: bool,
}

/// What an automaton makes of a word.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Meaning {
    /// None for a rejected word, and the best value under a measure with an order. Otherwise each residue, or each
    /// output with its best number.
    pub(crate) values: BTreeSet<Total>,
    /// Whether there may be further values. If so, there are at least two.
    pub(crate) is_partial: bool,
}

impl Meaning {
    pub(crate) fn number(&self) -> Option<&Number> {
        self.values.first().map(|value| &value.number)
    }

    /// Whether the two differ for certain.
    pub(crate) fn differs_from(&self, other: &Self) -> bool {
        let outputs = |it: &Self| BTreeSet::from_iter(it.values.iter().map(|value| value.output.clone()));
        match (self.is_partial, other.is_partial) {
            (false, false) => self.values != other.values,
            (true, false) => other.values.len() < 2 || !outputs(self).is_subset(&outputs(other)),
            (false, true) => other.differs_from(self),
            (true, true) => false,
        }
    }
}

pub(crate) struct Oracle<'a> {
    pub(crate) automaton: &'a Automaton,
    /// The steps that lie on an accepting run. One that is written twice counts once.
    pub(crate) useful: Vec<Step>,
    pub(crate) discount: Option<Number>,
    modulus: Option<Number>,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        let (discount, modulus) = match &automaton.measure {
            Measure::Dsum(discount) => (Some(number(discount)), None),
            Measure::Mod(modulus) => (None, Some(number(modulus))),
            _ => (None, None),
        };
        let mut oracle = Self { automaton, useful: Vec::new(), discount, modulus };
        let [accessible, coaccessible] = automaton.accessible_and_coaccessible();
        let useful =
            automaton.steps.iter().filter(|it| accessible.contains(&it.source) && coaccessible.contains(&it.target));
        let reduced = |step: &Step| Step { weight: oracle.reduced(step.weight.clone()), ..step.clone() };
        oracle.useful = BTreeSet::from_iter(useful.map(reduced)).into_iter().collect();
        oracle
    }

    fn reduced(&self, mut total: Total) -> Total {
        if let Some(modulus) = &self.modulus {
            total.number -= (&total.number / modulus).floor() * modulus;
        }
        total
    }

    /// The total of a run that has read so many `letters`, and goes on with `weight`.
    pub(crate) fn extended(&self, total: &Total, letters: usize, weight: &Total) -> Total {
        let mut total = total.clone();
        total.output += &weight.output;
        if !weight.cost.is_zero() {
            total.cost += &weight.cost;
        }
        match &self.discount {
            _ if weight.number.is_zero() => return total,
            Some(discount) => total.number += Pow::pow(discount, letters) * &weight.number,
            None => total.number += &weight.number,
        }
        self.reduced(total)
    }

    /// The total of these steps, and how many letters they read.
    pub(crate) fn total<'s>(&self, steps: impl IntoIterator<Item = &'s Step>) -> (Total, usize) {
        steps.into_iter().fold((Total::default(), 0), |(total, letters), step| {
            (self.extended(&total, letters, &step.weight), letters + usize::from(step.letter.is_some()))
        })
    }

    /// The value of an accepting run with this total.
    pub(crate) fn value(&self, total: Total, letters: &Number) -> Option<Total> {
        let number = match self.automaton.measure {
            Measure::Avg | Measure::Ratio if letters.is_zero() => return None,
            Measure::Avg => total.number / letters,
            Measure::Ratio => total.number / total.cost,
            _ => total.number,
        };
        Some(Total { output: total.output, number, cost: Number::zero() })
    }

    /// left⁻¹·right, for two runs that have read so many `letters`. Under `dsum`, in units of the last letter's weight.
    pub(crate) fn delay(&self, left: &Total, right: &Total, letters: usize) -> Total {
        let shared = left.output.chars().zip(right.output.chars()).take_while(|(left, right)| left == right).count();
        let output = String::from_iter(left.output[shared..].to_uppercase().chars().rev()) + &right.output[shared..];
        let unit = self.discount.as_ref().map_or(Number::one(), |discount| Pow::pow(discount, letters) / discount);
        self.reduced(Total { output, number: (&right.number - &left.number) / unit, cost: &right.cost - &left.cost })
    }

    pub(crate) fn is_better(&self, left: &Number, right: &Number) -> bool {
        if self.automaton.combine == Combine::Max { left > right } else { left < right }
    }

    /// Whether two values count as two for functionality. Under `(word, sum)` only outputs do.
    pub(crate) fn disagree(&self, left: &Total, right: &Total) -> bool {
        if self.automaton.measure == Measure::WordSum { left.output != right.output } else { left != right }
    }

    /// Adds a run, and says whether it was kept.
    fn keep(&self, runs: &mut Runs, state: Option<State>, total: &Total) -> bool {
        let kept = runs.totals.entry(state).or_default();
        if kept.contains(total) {
            return false;
        }
        if kept.len() >= KEPT_TOTALS {
            runs.is_partial = true;
            let is_outdone = |other: &Total| other.cost == total.cost && !self.is_better(&total.number, &other.number);
            let is_best = self.modulus.is_none() && !kept.iter().any(is_outdone);
            let is_second_output =
                kept.iter().all(|other| other.output == kept[0].output) && total.output != kept[0].output;
            if !is_best && !is_second_output {
                return false;
            }
        }
        kept.push(total.clone());
        true
    }

    /// Each run takes one of the `wanted` steps, and then any number of ε-transitions.
    fn follow(&self, runs: &Runs, letters: usize, wanted: impl Fn(&Step) -> bool) -> Runs {
        let mut pending = VecDeque::new();
        for step in self.useful.iter().filter(|step| wanted(step)) {
            let totals = runs.totals.get(&step.source).into_iter().flatten();
            pending.extend(totals.map(|total| (step.target, self.extended(total, runs.letters, &step.weight))));
        }
        self.closure(Runs { letters, is_partial: runs.is_partial, ..Runs::default() }, pending)
    }

    fn closure(&self, mut runs: Runs, mut pending: VecDeque<(Option<State>, Total)>) -> Runs {
        while let Some((state, total)) = pending.pop_front() {
            if self.keep(&mut runs, state, &total) {
                let steps = self.useful.iter().filter(|step| step.source == state && step.is_epsilon());
                pending.extend(steps.map(|step| (step.target, self.extended(&total, runs.letters, &step.weight))));
            }
        }
        runs
    }

    /// The runs on the empty word. The automaton must have values, or this never ends.
    pub(crate) fn start(&self) -> Runs {
        let initial = self.useful.iter().filter(|step| step.source.is_none());
        self.closure(Runs::default(), initial.map(|step| (step.target, step.weight.clone())).collect())
    }

    /// The paths from `state` that read nothing.
    pub(crate) fn start_at(&self, state: Option<State>) -> Runs {
        self.closure(Runs::default(), [(state, Total::default())].into())
    }

    pub(crate) fn read(&self, runs: Runs, word: &str) -> Runs {
        word.chars().fold(runs, |runs, letter| self.follow(&runs, runs.letters + 1, |it| it.letter == Some(letter)))
    }

    /// The values of those `runs` that accept, and whether there may be more.
    pub(crate) fn run_values(&self, runs: &Runs) -> (Vec<Total>, bool) {
        let mut ended = self.follow(runs, runs.letters, |step| step.target.is_none());
        let totals = ended.totals.remove(&None).unwrap_or_default();
        let letters = integer(runs.letters as i64);
        (totals.into_iter().filter_map(|total| self.value(total, &letters)).collect(), ended.is_partial)
    }

    pub(crate) fn meaning_after(&self, runs: &Runs) -> Meaning {
        let (all, is_partial) = self.run_values(runs);
        let is_outdone = |value: &Total| {
            self.modulus.is_none()
                && all.iter().any(|it| it.output == value.output && self.is_better(&it.number, &value.number))
        };
        let values = BTreeSet::from_iter(all.iter().filter(|value| !is_outdone(value)).cloned());
        Meaning { is_partial: is_partial && values.len() > 1, values }
    }

    pub(crate) fn meaning(&self, word: &str) -> Meaning {
        self.meaning_after(&self.read(self.start(), word))
    }

    /// Every word of at most `length` letters over `a` and `b`, shortest first, with its runs.
    pub(crate) fn words(&self, length: usize) -> Vec<(String, Runs)> {
        let mut all = vec![(String::new(), self.start())];
        for index in 0..(1 << length) - 1 {
            for letter in ["a", "b"] {
                all.push((all[index].0.clone() + letter, self.read(all[index].1.clone(), letter)));
            }
        }
        all
    }

    pub(crate) fn meanings(&self, length: usize) -> Vec<(String, Meaning)> {
        self.words(length).into_iter().map(|(word, runs)| (word, self.meaning_after(&runs))).collect()
    }

    /// Whether some run accepts `word` and writes `output`.
    pub(crate) fn writes(&self, word: &str, output: &str) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![(None, word, output)]);
        while let Some((state, word, output)) = pending.pop() {
            for step in self.useful.iter().filter(|step| step.source == state) {
                let word = step.letter.map_or(Some(word), |letter| word.strip_prefix(letter));
                match (step.target, word, output.strip_prefix(&step.weight.output)) {
                    (None, Some(""), Some("")) => return true,
                    (Some(_), Some(word), Some(output)) if seen.insert((step.target, word, output)) => {
                        pending.push((step.target, word, output));
                    }
                    _ => {}
                }
            }
        }
        false
    }

    /// How many accepting runs give `word` a value, up to [`MANY`].
    pub(crate) fn run_count(&self, word: &str) -> usize {
        if word.is_empty() && matches!(self.automaton.measure, Measure::Avg | Measure::Ratio) {
            return 0;
        }
        type Counts = BTreeMap<Option<State>, usize>;
        let moved = |counts: &Counts, onto: &Counts, wanted: &dyn Fn(&Step) -> bool| {
            let mut next = onto.clone();
            for step in self.useful.iter().filter(|step| wanted(step)) {
                let count = next.entry(step.target).or_default();
                *count = MANY.min(*count + counts.get(&step.source).unwrap_or(&0));
            }
            next
        };
        // The least solution of: closed = arrived + closed·ε.
        let follow = |counts: &Counts, wanted: &dyn Fn(&Step) -> bool| {
            let (arrived, mut closed) = (moved(counts, &Counts::new(), wanted), Counts::new());
            loop {
                let next = moved(&closed, &arrived, &Step::is_epsilon);
                if std::mem::replace(&mut closed, next) == closed {
                    return closed;
                }
            }
        };
        let start = follow(&[(None, 1)].into(), &|step| step.source.is_none());
        let read = word.chars().fold(start, |counts, letter| follow(&counts, &|step| step.letter == Some(letter)));
        follow(&read, &|step| step.target.is_none()).get(&None).copied().unwrap_or(0)
    }

    /// Every run that stops when it accepts or first comes back to a state. The number is where its cycle starts.
    pub(crate) fn simple_runs_and_lassos(&self) -> Vec<(Vec<&Step>, Option<usize>)> {
        let (mut found, mut pending) = (Vec::new(), vec![Vec::<&Step>::new()]);
        while let Some(path) = pending.pop() {
            let state = path.last().and_then(|step| step.target);
            for step in self.useful.iter().filter(|step| step.source == state) {
                let cycle = path.iter().position(|earlier| earlier.target == step.target).map(|index| index + 1);
                let longer = [&path[..], &[step]].concat();
                if cycle.is_some() || step.target.is_none() {
                    found.push((longer, cycle))
                } else {
                    pending.push(longer)
                }
            }
        }
        found
    }

    /// False if a useful ε-cycle improves the value with every round.
    pub(crate) fn has_values(&self) -> bool {
        let improves = |cycle: &[&Step]| {
            cycle.iter().all(|it| it.is_epsilon())
                && self.is_better(&self.total(cycle.to_vec()).0.number, &Number::zero())
        };
        self.modulus.is_some()
            || !self.useful.iter().any(Step::is_epsilon)
            || !self.simple_runs_and_lassos().iter().any(|(path, cycle)| cycle.is_some_and(|at| improves(&path[at..])))
    }
}
