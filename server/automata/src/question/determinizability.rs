//! Whether a deterministic automaton gives the same values.
//!
//! The methods, in order:
//!
//! 1. The automaton is deterministic already.
//! 2. The paper's conditions of `decide/determinizability.rs`: functionality, a finite group, twinning.
//! 3. The subset construction, for a little work.
//! 4. For numbers that are neither functional nor twinned, the attempts of [`Turn::METHODS`], in turns of growing work.
//! 5. The subset construction, for all the work of an attempt.

use crate::attempt::divergence::{find_proof, find_refinement};
use crate::attempt::pruned_subsets::{pruned_form, turns};
use crate::budget::Budget;
use crate::decide::Subject;
use crate::decide::determinizability::{Combining, Determinizability, Questions, decide};
use crate::decide::properties::{loops, two_values, weight_drift};
use crate::decide::twinning::{Loops, Purpose};
use crate::evidence::{Drift, Obstacle, TwoRuns};
use crate::explore::ScaledGains;
use crate::method::{Conclusion, Listed, Method, Selection, Settled};
use crate::verdict::{Reason, Verdict};
use crate::weight::{GroupKind, Measure};

const NOT_FUNCTIONAL: Reason = Reason::Open(
    "no practical procedure is known for non-functional automata, and neither a form nor a proof was found",
);
const RATIO: Reason = Reason::Open("for ratios, twinning is not necessary, and the construction did not end");

pub(crate) fn determinizable(subject: &Subject, budget: &Budget) -> Verdict<(), Obstacle> {
    subject.answers.determinizable.or_search(|| find_obstacle(subject, budget))
}

fn find_obstacle(subject: &Subject, budget: &Budget) -> Result<Settled<Option<Obstacle>>, Reason> {
    let graph = subject.forms.normal(budget)?.graph();
    if graph.is_deterministic() {
        return Ok(Settled::by(Method::Determinism, None));
    }
    if subject.is_known_to_have_bounded_lookahead(budget)? {
        return Ok(Settled::by(Method::Twinning, None));
    }
    let (kind, combining) = match subject.model().measure() {
        Measure::Sum | Measure::Avg | Measure::Dsum(_) => (GroupKind::Infinitary, Combining::Always),
        Measure::Ratio => (GroupKind::Mixed, Combining::Sometimes),
        Measure::Word | Measure::WordSum => (GroupKind::Infinitary, Combining::Never),
        Measure::Mod(_) => (GroupKind::Finite, Combining::Never),
    };
    let factors = subject.groups(budget)?.factors.len();
    let is_functional = match decide(&mut ModelQuestions { subject, factors, budget }, kind, combining)? {
        Determinizability::Yes(method) => return Ok(Settled::by(method, None)),
        Determinizability::NotFunctional(runs) => {
            return Ok(Settled::by(Method::Functionality, Some(Obstacle::NotFunctional(Box::new(runs)))));
        }
        Determinizability::NotTwinned(drift) => {
            return Ok(Settled::by(Method::Twinning, Some(Obstacle::NotTwinned(drift))));
        }
        Determinizability::Open { is_functional } => is_functional,
    };
    let size = graph.steps().len();
    // The attempts in turns do not apply to ratios.
    if kind == GroupKind::Infinitary {
        if subsets_end(subject, Budget::in_proportion(size), is_functional, budget)? {
            return Ok(Settled::by(Method::Subsets, None));
        }
        if let Some(settled) = in_turns(subject, Selection::ALL, budget)? {
            return Ok(settled.map(|drift| drift.map(|drift| Obstacle::NotTwinned(Box::new(drift)))));
        }
    }
    match subsets_end(subject, budget.patience(size), is_functional, budget)? {
        true => Ok(Settled::by(Method::Subsets, None)),
        false => Err(if is_functional { RATIO } else { NOT_FUNCTIONAL }),
    }
}

/// Whether the plain subset construction ends within this much work, and gives the right values. In a functional
/// automaton any run will do, so a clash of two runs does no harm there.
fn subsets_end(subject: &Subject, work: u64, is_functional: bool, budget: &Budget) -> Result<bool, Reason> {
    subject.exploring(budget, |_, _, subsets| {
        Ok(subsets.ends_within(work, budget)? && (is_functional || subsets.advance(work, budget)?.clash.is_none()))
    })
}

/// The attempts for numbers that drift and are not functional. Any outputs must be functional and twinned.
pub(super) fn in_turns(
    subject: &Subject,
    selection: Selection,
    budget: &Budget,
) -> Result<Option<Settled<Option<Drift>>>, Reason> {
    let size = subject.forms.normal(budget)?.graph().steps().len();
    let mut turn = Turn { subject, size, work: 0, prepared: None, budget };
    for work in turns(budget.patience(0), size) {
        turn.work = work;
        if let settled @ Some(_) = selection.first_to_settle(&Turn::METHODS, &mut turn)? {
            return Ok(settled);
        }
    }
    Ok(None)
}

struct Turn<'a> {
    subject: &'a Subject,
    /// The number of steps of the ε-free graph.
    size: usize,
    /// The work that each method gets in this turn.
    work: u64,
    /// The gains, and two loops on which they drift. The plain subsets need neither.
    prepared: Option<(ScaledGains, Drift)>,
    budget: &'a Budget,
}

impl Turn<'_> {
    const METHODS: [Listed<Self, Drift, Reason>; 4] = [
        (Method::Subsets, Self::plain_subsets),
        (Method::DivergingLoop, Self::diverging_loop),
        (Method::PrunedSubsets, Self::pruned_subsets),
        (Method::GrowingDenominators, Self::growing_denominators),
    ];

    fn prepared(&mut self) -> Result<&(ScaledGains, Drift), Reason> {
        let Self { subject, budget, .. } = *self;
        Ok(match &mut self.prepared {
            Some(prepared) => prepared,
            empty => {
                let drift = weight_drift(subject, budget)?.expect("the numbers are not twinned");
                empty.insert((ScaledGains::of(subject.forms.normal(budget)?), drift))
            }
        })
    }

    /// Only the plain subsets are likely to get anywhere on a large automaton, so only they get work in proportion.
    fn plain_subsets(&mut self) -> Result<Conclusion<Drift>, Reason> {
        subsets_end(self.subject, self.work + Budget::in_proportion(self.size), false, self.budget)
            .map(Conclusion::proved_if)
    }

    fn diverging_loop(&mut self) -> Result<Conclusion<Drift>, Reason> {
        let Self { work, budget, .. } = *self;
        let (ScaledGains { gains, factor }, drift) = self.prepared()?;
        let seed = [&drift.prefix, &drift.cycle].map(|word| word.unfold(usize::MAX).expect("a drift is spelled out"));
        let Some(proof) = budget.within(work, || find_proof(gains, [&seed[0], &seed[1]], budget))? else {
            return Ok(Conclusion::Inconclusive);
        };
        let replayed = budget
            .within(work.saturating_mul(16), || proof.replay(gains, |gain| gains.later(gain) / factor, budget))?;
        Ok(Conclusion::if_found(replayed.map(|it| Drift { divergence: Some(Box::new(it)), ..drift.clone() })))
    }

    fn pruned_subsets(&mut self) -> Result<Conclusion<Drift>, Reason> {
        let Self { subject, work, budget, .. } = *self;
        let Some(form) = pruned_form(&self.prepared()?.0, work, budget)? else { return Ok(Conclusion::Inconclusive) };
        subject.answers.pruned_form.get_or_init(|| form);
        Ok(Conclusion::Proved)
    }

    fn growing_denominators(&mut self) -> Result<Conclusion<Drift>, Reason> {
        let Self { work, budget, .. } = *self;
        let (ScaledGains { gains, factor }, drift) = self.prepared()?;
        Ok(Conclusion::if_found(budget.within(work, || find_refinement(gains, budget))?.flatten().map(|mut found| {
            found.differences.iter_mut().chain([&mut found.difference]).for_each(|it| *it = &*it / factor);
            Drift { refinement: Some(Box::new(found)), ..drift.clone() }
        })))
    }
}

/// The questions that the paper's conditions ask, with the answers that the subject remembers.
struct ModelQuestions<'a> {
    subject: &'a Subject,
    factors: usize,
    budget: &'a Budget,
}

impl Questions for ModelQuestions<'_> {
    type TwoValues = TwoRuns;
    type Drift = Drift;

    fn factor_count(&self) -> usize {
        self.factors
    }

    fn two_values(&mut self, factor: usize) -> Result<Option<TwoRuns>, Reason> {
        two_values(self.subject, factor, self.budget)
    }

    fn loops(&mut self, factor: usize) -> Result<Loops<Drift>, Reason> {
        // With one functional factor, no construction ends in spite of a drift, except under `ratio`. A new search would
        // then only find the known drift again.
        let drift_decides = self.factors == 1 && *self.subject.model().measure() != Measure::Ratio;
        let answers = &self.subject.answers;
        match (answers.twinned.get(), answers.functional.get()) {
            (Some(Verdict::Yes(())), _) => Ok(Loops::Twinned),
            (Some(Verdict::No(drift)), Some(Verdict::Yes(()))) if drift_decides => Ok(Some(drift.clone()).into()),
            _ => Ok(loops(self.subject, factor, Purpose::Determinizing, Selection::ALL, self.budget)?.answer),
        }
    }
}
