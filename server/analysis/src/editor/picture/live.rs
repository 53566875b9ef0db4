//! The runs that are alive after each letter of a word, whether or not they go on to accept it.

use rustc_hash::FxHashMap;
use wfa_automata::{Budget, EdgeId, Letter, Model, State};

use super::part::is_repeat;

/// The most runs that are followed into one state at one step. Runs that meet in a state can go on in the same ways, so
/// wherever a dropped run would have led, at least this many runs are still listed.
pub(super) const MOST_IN_A_STATE: usize = 8;
const MOST_ARRIVALS: usize = 500_000;

/// A run, stored as its last edge and the index in `Live::arrivals` of the run without that edge.
type Arrival = (EdgeId, Option<usize>);

#[derive(Default)]
pub(super) struct Live {
    arrivals: Vec<Arrival>,
    /// For each step that some run reaches, its range in `arrivals`. The steps are the start, each letter, and the end.
    steps: Vec<std::ops::Range<usize>>,
    /// Whether the search hit the budget or `MOST_ARRIVALS` while runs were still alive.
    pub(super) is_cut: bool,
}

impl Live {
    pub(super) fn on(model: &Model, word: &[Letter], budget: &Budget) -> Self {
        let mut live = Self::default();
        let mut entering: Vec<Arrival> = model.initial_edges().iter().map(|&id| (id, None)).collect();
        for next in word.iter().copied().map(Some).chain([None]) {
            let (start, mut crowds) = (live.arrivals.len(), FxHashMap::<State, usize>::default());
            let mut waiting = std::collections::VecDeque::from(std::mem::take(&mut entering));
            while let Some(arrival @ (id, _)) = waiting.pop_front() {
                let Some(state) = model.edge(id).target().filter(|_| !is_repeat(model, id)) else { continue };
                let crowd = crowds.entry(state).or_default();
                *crowd += 1;
                if *crowd > MOST_IN_A_STATE {
                    continue;
                }
                let (leaving, here) = (model.edges_from(state), Some(live.arrivals.len()));
                if budget.spend(1 + leaving.len() as u64).is_err()
                    || live.arrivals.len() + entering.len() > MOST_ARRIVALS
                {
                    live.is_cut = true;
                    return live;
                }
                live.arrivals.push(arrival);
                for &id in leaving {
                    match model.edge(id) {
                        edge if edge.is_epsilon() => waiting.push_back((id, here)),
                        edge if edge.letter() == next => entering.push((id, here)),
                        _ => {}
                    }
                }
            }
            if live.arrivals.len() == start {
                return live;
            }
            live.steps.push(start..live.arrivals.len());
        }
        let start = live.arrivals.len();
        live.arrivals.extend(entering.into_iter().filter(|&(id, _)| !is_repeat(model, id)));
        live.steps.push(start..live.arrivals.len());
        live
    }

    /// The greatest number of letters that any run reads, of a word that has `letters` letters, and a run that
    /// reads that many.
    pub(super) fn furthest(&self, letters: usize) -> Option<(usize, Vec<EdgeId>)> {
        let read = self.steps.len().checked_sub(1)?.min(letters);
        Some((read, self.run(self.steps[read].start)))
    }

    /// The runs that are alive after `step`, except for those in a state that has only ε-transitions to leave by. The
    /// first run of every state comes before the second run of any state.
    pub(super) fn after(&self, step: usize, model: &Model) -> impl Iterator<Item = Vec<EdgeId>> {
        let state = |at: usize| model.edge(self.arrivals[at].0).target();
        let passes = |state| {
            let leaving = model.edges_from(state);
            !leaving.is_empty() && leaving.iter().all(|&id| model.edge(id).is_epsilon())
        };
        let mut crowds = FxHashMap::<_, usize>::default();
        let standing = self.steps.get(step).cloned().unwrap_or_default().filter(|&at| !state(at).is_some_and(passes));
        let mut ranked =
            Vec::from_iter(standing.map(|at| (*crowds.entry(state(at)).and_modify(|it| *it += 1).or_default(), at)));
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, at)| self.run(at))
    }

    fn run(&self, last: usize) -> Vec<EdgeId> {
        let backwards = std::iter::successors(Some(last), |&at| self.arrivals[at].1);
        let mut run = Vec::from_iter(backwards.map(|at| self.arrivals[at].0));
        run.reverse();
        run
    }
}
