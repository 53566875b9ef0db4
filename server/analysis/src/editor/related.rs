//! Chooses the few places of a witness that an editor lists under its diagnostic.

use wfa_syntax::Problem;

use crate::analysis::Analysis;
use crate::source::Place;

/// An editor shows every related place in the hover, where more than this would bury the message.
const MOST_RELATED: usize = 8;

struct Step {
    place: Place,
    message: String,
    /// Which of the witness's runs takes the step.
    run: usize,
    /// Whether the step is the run's first in its part.
    is_first: bool,
}

impl Step {
    /// The place, with the values if it is a family's line. Two runs that agree in this take the same transition.
    fn transition(&self) -> (&std::path::Path, wfa_syntax::Span, Option<&str>) {
        (&self.place.path, self.place.span, self.message.split_once(", with ").map(|(_, values)| values))
    }
}

impl Analysis {
    /// The places to list under `problem`, in any file, each with its message. The first are where the runs of its witness
    /// part, and the next are where they go on to differ. A step that both runs take is listed only if all are such.
    pub fn key_places(&self, problem: &Problem) -> Vec<(Place, String)> {
        let steps = self.steps(problem);
        let is_own = |step: &&Step| !steps.iter().any(|it| it.run != step.run && it.transition() == step.transition());
        let stretches = steps.chunk_by(|_, next| !next.is_first);
        let mut ranked = Vec::from_iter(stretches.flat_map(|stretch| stretch.iter().filter(is_own).enumerate()));
        ranked.sort_by_key(|&(rank, _)| rank);
        let chosen = if ranked.is_empty() { steps.iter().enumerate().collect() } else { ranked };
        chosen.into_iter().take(MOST_RELATED).map(|(_, step)| (step.place.clone(), step.message.clone())).collect()
    }

    fn steps(&self, problem: &Problem) -> Vec<Step> {
        let (blamed, mut run) = (self.blamed(problem), 0);
        if let Some(first) = blamed.first() {
            let step = |it: &crate::Blamed| Step {
                place: it.place.clone(),
                message: it.message(),
                run: usize::from(it.path != first.path),
                is_first: it.step == 1,
            };
            return blamed.iter().map(step).collect();
        }
        let steps = problem.related.iter().map(|(span, message)| {
            let is_first = message.starts_with("step 1 ");
            run += usize::from(is_first);
            Step { place: self.file.place(*span), message: message.clone(), run, is_first }
        });
        steps.collect()
    }
}
