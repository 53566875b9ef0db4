//! The labels and words that `compose`, `add` and `restrict` lose because their operands do not fit together.

use std::collections::{BTreeSet, VecDeque};

use wfa_automata::{Budget, EdgeId, Letter, Limit, Model, Names, Operator, State};
use wfa_syntax::closest;

/// The limits on the search for misspellings: how many lost labels are tried, and how many labels of the other operand
/// each is compared with.
const MOST_COMPARED: (usize, usize) = (20, 2000);

/// One way in which an operator's operands do not fit together. Operands are identified by their indices.
pub(crate) enum Mismatch {
    /// The operand `owner` uses `labels` and the operand `other` does not, so the paths of `owner` through those labels
    /// are lost.
    Labels {
        owner: usize,
        other: usize,
        /// The lost labels. Disambiguation symbols such as `#1`, or else a likely misspelling, come first.
        labels: Vec<String>,
        /// A label of `other` that the first of `labels` may be a misspelling of.
        similar: Option<String>,
        /// Whether the loss is more likely to be a mistake than the intended effect of the operator.
        is_suspicious: bool,
    },
    /// The result accepts nothing, although its first operand accepts something.
    Empty {
        /// A shortest accepting run of the first operand.
        run: Vec<EdgeId>,
        /// The first operand that rejects the word of `run` (under `compose`, the output of `run`), and where it does
        /// so.
        rejecting: Option<(usize, Rejection)>,
    },
}

/// The point in a rejected word at which all of an automaton's runs stop.
pub(crate) struct Rejection {
    /// The length of the longest prefix of the word that some run reads.
    pub(crate) read: usize,
    /// The letters that the automaton could read after that prefix.
    pub(crate) expected: Vec<Letter>,
}

impl Rejection {
    /// Finds where `model` rejects `word`. Returns `None` if `model` accepts the word.
    pub(crate) fn of(model: &Model, word: &[Letter], budget: &Budget) -> Result<Option<Self>, Limit> {
        let mut entering = model.initial_edges().to_vec();
        for (read, next) in word.iter().copied().map(Some).chain([None]).enumerate() {
            let (mut states, mut leaving) = (BTreeSet::<State>::new(), Vec::new());
            while let Some(id) = entering.pop() {
                let Some(state) = model.edge(id).target().filter(|&state| states.insert(state)) else { continue };
                budget.spend(1 + model.edges_from(state).len() as u64)?;
                for &id in model.edges_from(state) {
                    if model.edge(id).is_epsilon() { entering.push(id) } else { leaving.push(id) }
                }
            }
            entering.extend(leaving.iter().filter(|&&id| model.edge(id).letter() == next));
            if entering.is_empty() {
                let expected = BTreeSet::from_iter(leaving.iter().filter_map(|&id| model.edge(id).letter()));
                return Ok(Some(Self { read, expected: expected.into_iter().collect() }));
            }
        }
        Ok(None)
    }
}

impl Mismatch {
    /// Finds what `operator` lost in building `result` from `operands`. The `stand_ins` for wildcards are ignored,
    /// since they are not real labels.
    pub(super) fn all(
        operator: &Operator,
        (operands, stand_ins): (&[&Model], &[&String]),
        result: &Model,
        budget: &Budget,
    ) -> Result<Vec<Self>, Limit> {
        if !matches!(operator, Operator::Compose | Operator::Add | Operator::Restrict) {
            return Ok(Vec::new());
        }
        let meets_outputs = |place: usize| *operator == Operator::Compose && place == 0;
        let mut labels = Vec::new();
        for (place, operand) in operands.iter().enumerate() {
            budget.spend(operand.edges().len() as u64)?;
            labels.push(used_labels(operand, meets_outputs(place), stand_ins));
        }
        let pairs = (1..operands.len()).flat_map(|place| [[0, place], [place, 0]]);
        let mut all = Vec::from_iter(pairs.filter_map(|places| Self::lost(operator, places, &labels)));
        // Every state of an operator's result is useful, so a result without words has no edges.
        if let Some(run) = result.edges().is_empty().then(|| shortest_accepting_run(operands[0])).flatten() {
            let (word, mut rejecting) = (passed_word(operands[0], &run, meets_outputs(0)), None);
            for (place, operand) in operands.iter().enumerate().skip(1).rev() {
                let letters =
                    Vec::from_iter(word.iter().map(|name| operand.letters().find(name).unwrap_or(Letter::MAX)));
                let rejection = Rejection::of(operand, &letters, budget)?;
                rejecting = rejection.map(|rejection| (place, rejection)).or(rejecting);
            }
            all.push(Self::Empty { run, rejecting });
        }
        Ok(all)
    }

    fn lost(operator: &Operator, [owner, other]: [usize; 2], used: &[Names]) -> Option<Self> {
        let mut labels =
            Vec::from_iter(used[owner].iter().filter(|it| used[other].find(it).is_none()).map(String::from));
        let is_disambiguating = |label: &str| label.strip_prefix('#').is_some_and(|rest| rest.parse::<u32>().is_ok());
        labels.sort_by_key(|label| !is_disambiguating(label));
        let has_disambiguation_symbol = is_disambiguating(labels.first()?);
        // Numeric labels are not suggested, because numbers that differ in one digit are not misspellings of each
        // other.
        let is_word = |label: &&str| label.parse::<i64>().is_err();
        let unmatched = Vec::from_iter(
            used[other].iter().filter(|it| used[owner].find(it).is_none()).filter(is_word).take(MOST_COMPARED.1),
        );
        let mut compared = labels.iter().take(MOST_COMPARED.0).enumerate().filter(|_| !has_disambiguation_symbol);
        let near_miss = compared.find_map(|(index, label)| Some((index, closest(label, unmatched.iter().copied())?)));
        labels.swap(0, near_miss.map_or(0, |(index, _)| index));
        // Losing labels is often intended: `restrict` exists to remove letters, and an input need not use all of a
        // rule's letters. So the count is suspicious only under `compose`, when the second operand fails to read at
        // most half of the labels that the first writes.
        let is_exception = *operator == Operator::Compose && owner == 0 && 2 * labels.len() <= used[owner].len();
        let is_suspicious =
            *operator == Operator::Add || has_disambiguation_symbol || near_miss.is_some() || is_exception;
        Some(Self::Labels { owner, other, labels, similar: near_miss.map(|(_, it)| it.into()), is_suspicious })
    }
}

/// Returns the names of the labels that `run` reads or, with `takes_outputs`, writes. An acceptor's output is taken to
/// be the word that it reads.
pub(crate) fn passed_word(model: &Model, run: &[EdgeId], takes_outputs: bool) -> Vec<String> {
    let (names, labels) = tape(model, takes_outputs);
    run.iter().flat_map(|&id| labels(id)).map(|label| names.name(label).into()).collect()
}

/// The names on one tape, and a function that gives an edge's labels on that tape.
fn tape(model: &Model, takes_outputs: bool) -> (&Names, impl Fn(EdgeId) -> Vec<u32>) {
    let takes_outputs = takes_outputs && model.measure().has_outputs();
    let labels = move |id| match model.output(id).filter(|_| takes_outputs) {
        Some(output) => output.symbols().map(|(symbol, _)| symbol).collect(),
        None => model.edge(id).letter().into_iter().collect(),
    };
    (if takes_outputs { model.outputs() } else { model.letters() }, labels)
}

/// The labels that some edge has on one tape, apart from the letters that only stand in for wildcards.
fn used_labels(model: &Model, takes_outputs: bool, stand_ins: &[&String]) -> Names {
    let (names, labels) = tape(model, takes_outputs);
    let (mut is_used, mut used) = (vec![false; names.len()], Names::new());
    (0..model.edges().len() as EdgeId).flat_map(labels).for_each(|label| is_used[label as usize] = true);
    for (name, _) in
        names.iter().zip(is_used).filter(|&(name, is_used)| is_used && stand_ins.iter().all(|it| *it != name))
    {
        used.push_new(name);
    }
    used
}

fn shortest_accepting_run(model: &Model) -> Option<Vec<EdgeId>> {
    let mut entered_by: Vec<Option<EdgeId>> = vec![None; model.states().len()];
    let mut pending = VecDeque::from_iter(model.initial_edges().iter().copied());
    loop {
        let id = pending.pop_front()?;
        let Some(target) = model.edge(id).target() else {
            let mut run =
                Vec::from_iter(std::iter::successors(Some(id), |&id| entered_by[model.edge(id).source()? as usize]));
            run.reverse();
            return Some(run);
        };
        if entered_by[target as usize].is_none() {
            entered_by[target as usize] = Some(id);
            pending.extend(model.edges_from(target));
        }
    }
}
