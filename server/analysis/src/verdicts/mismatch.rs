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
    /// Whether the automaton accepts that prefix.
    pub(crate) could_end: bool,
}

impl Rejection {
    /// Finds where `model` rejects `word`. Returns `None` if `model` accepts the word.
    pub(crate) fn of(model: &Model, word: &[Letter], budget: &Budget) -> Result<Option<Self>, Limit> {
        Self::within(model, |_| true, word, budget)
    }

    /// Like [`of`](Self::of), but follows only the runs that stay in `allowed` states.
    pub(crate) fn within(
        model: &Model,
        allowed: impl Fn(State) -> bool,
        word: &[Letter],
        budget: &Budget,
    ) -> Result<Option<Self>, Limit> {
        let is_allowed = |id: &&EdgeId| model.edge(**id).target().is_none_or(&allowed);
        let mut entering = Vec::from_iter(model.initial_edges().iter().filter(is_allowed).copied());
        for (read, next) in word.iter().copied().map(Some).chain([None]).enumerate() {
            let (mut states, mut leaving) = (BTreeSet::<State>::new(), Vec::new());
            while let Some(id) = entering.pop() {
                let Some(state) = model.edge(id).target().filter(|&state| states.insert(state)) else { continue };
                budget.spend(1 + model.edges_from(state).len() as u64)?;
                for &id in model.edges_from(state).iter().filter(is_allowed) {
                    if model.edge(id).is_epsilon() { entering.push(id) } else { leaving.push(id) }
                }
            }
            entering.extend(leaving.iter().filter(|&&id| model.edge(id).letter() == next));
            if entering.is_empty() {
                let expected = BTreeSet::from_iter(leaving.iter().filter_map(|&id| model.edge(id).letter()));
                let could_end = leaving.iter().any(|&id| model.edge(id).target().is_none());
                return Ok(Some(Self { read, expected: expected.into_iter().collect(), could_end }));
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
        if !matches!(operator, Operator::Compose | Operator::Add | Operator::Restrict | Operator::Except) {
            return Ok(Vec::new());
        }
        let meets_outputs = |place: usize| *operator == Operator::Compose && place == 0;
        let mut labels = Vec::new();
        for (place, operand) in operands.iter().enumerate() {
            budget.spend(operand.edges().len() as u64)?;
            labels.push(UsedLabels::of(operand, meets_outputs(place), stand_ins));
        }
        if *operator == Operator::Except {
            // Nothing is lost here. But a letter that only the exception has makes it remove less than was meant.
            return Ok(Vec::from_iter(Self::lost(operator, [1, 0], &labels)));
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

    fn lost(operator: &Operator, [owner, other]: [usize; 2], used: &[UsedLabels<'_>]) -> Option<Self> {
        let mut labels = Vec::from_iter(used[owner].iter().filter(|it| !used[other].has(it)).map(String::from));
        let is_disambiguating = |label: &str| label.strip_prefix('#').is_some_and(|rest| rest.parse::<u32>().is_ok());
        labels.sort_by_key(|label| !is_disambiguating(label));
        let has_disambiguation_symbol = is_disambiguating(labels.first()?);
        // Numeric labels are not suggested, because numbers that differ in one digit are not misspellings of each
        // other.
        let is_word = |label: &&str| label.parse::<i64>().is_err();
        let unmatched =
            Vec::from_iter(used[other].iter().filter(|it| !used[owner].has(it)).filter(is_word).take(MOST_COMPARED.1));
        let mut compared = labels.iter().take(MOST_COMPARED.0).enumerate().filter(|_| !has_disambiguation_symbol);
        let near_miss = compared.find_map(|(index, label)| Some((index, closest(label, unmatched.iter().copied())?)));
        labels.swap(0, near_miss.map_or(0, |(index, _)| index));
        // Losing labels is often intended: `restrict` exists to remove letters, and an input need not use all of a
        // rule's letters. So the count is suspicious only under `compose`, when the second operand fails to read at
        // most half of the labels that the first writes.
        let is_exception =
            *operator == Operator::Compose && owner == 0 && 2 * labels.len() <= used[owner].iter().count();
        let is_suspicious = matches!(operator, Operator::Add | Operator::Except)
            || has_disambiguation_symbol
            || near_miss.is_some()
            || is_exception;
        Some(Self::Labels { owner, other, labels, similar: near_miss.map(|(_, it)| it.into()), is_suspicious })
    }
}

/// Returns the names of the labels that `run` reads or, with `takes_outputs`, writes. An acceptor's output is taken to
/// be the word that it reads.
pub(crate) fn passed_word(model: &Model, run: &[EdgeId], takes_outputs: bool) -> Vec<String> {
    let names = names_on_tape(model, takes_outputs);
    run.iter().flat_map(|&id| labels(model, id, takes_outputs)).map(|label| names.name(label).into()).collect()
}

fn names_on_tape(model: &Model, takes_outputs: bool) -> &Names {
    if takes_outputs && model.measure().has_outputs() { model.outputs() } else { model.letters() }
}

/// The labels of the edge `id` on one tape.
fn labels(model: &Model, id: EdgeId, takes_outputs: bool) -> impl Iterator<Item = u32> {
    let output = model.output(id).filter(|_| takes_outputs);
    let symbols = output.into_iter().flat_map(|output| output.symbols().map(|(symbol, _)| symbol));
    symbols.chain(model.edge(id).letter().filter(|_| output.is_none()))
}

/// The labels that some edge has on one tape, apart from the letters that only stand in for wildcards. A lexicon has
/// very many, so their names are not copied.
struct UsedLabels<'a> {
    names: &'a Names,
    is_used: Vec<bool>,
}

impl<'a> UsedLabels<'a> {
    fn of(model: &'a Model, takes_outputs: bool, stand_ins: &[&String]) -> Self {
        let names = names_on_tape(model, takes_outputs);
        let mut is_used = vec![false; names.len()];
        for id in 0..model.edges().len() as EdgeId {
            labels(model, id, takes_outputs).for_each(|label| is_used[label as usize] = true);
        }
        stand_ins.iter().filter_map(|name| names.find(name)).for_each(|label| is_used[label as usize] = false);
        Self { names, is_used }
    }

    fn iter(&self) -> impl Iterator<Item = &'a str> {
        self.names.iter().zip(&self.is_used).filter(|(_, is_used)| **is_used).map(|(name, _)| name)
    }

    fn has(&self, name: &str) -> bool {
        self.names.find(name).is_some_and(|label| self.is_used[label as usize])
    }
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
