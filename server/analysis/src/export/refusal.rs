//! Why an automaton cannot be put into a form, evaluated, compared or written.

use std::fmt;
use std::sync::Arc;

use wfa_automata::{Limit, Measure, Obstacle, Reason};
use wfa_syntax::{Notation, Style, Unwritable, notation};

use crate::source::Place;
use crate::verdicts::{Meaning, NoAnswer, Obstruction};
use crate::wording;

/// Why an [`Export`](crate::Export) could not do what was asked. It displays as one or more sentences.
pub struct Refusal {
    cause: Box<Cause>,
    style: Style,
    /// The expression of a family that is to blame, and what to say about it before the cause.
    blame: Option<Box<(Place, String)>>,
}

pub(super) enum Cause {
    /// The automaton `name` has no form of this `kind`, which is "deterministic" or "unambiguous".
    NoForm {
        name: String,
        kind: &'static str,
        meaning: Arc<Meaning>,
        obstruction: Obstruction,
    },
    /// The construction was abandoned without showing that no form exists. `obstacles` lists what stood in its way.
    GivenUp {
        reason: Reason,
        meaning: Arc<Meaning>,
        obstacles: Vec<Obstacle>,
    },
    NoAnswer(NoAnswer),
    Measures([Measure; 2]),
    Wildcards,
    CombineMax,
    Unwritable(Unwritable),
}

impl Refusal {
    pub(super) fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }

    pub(super) fn blaming(self, blame: Option<(Place, String)>) -> Self {
        Self { blame: blame.map(Box::new), ..self }
    }

    /// The expression that is to blame, if a family could not be built.
    pub fn place(&self) -> Option<&Place> {
        self.blame.as_deref().map(|(place, _)| place)
    }

    /// Whether the answer would need the runs of a word added up, as in the log semiring.
    pub fn needs_log_semiring(&self) -> bool {
        matches!(*self.cause, Cause::NoAnswer(NoAnswer::RunsAddUp(..)))
    }

    /// Whether the question was left undecided, so that what was asked for may still be possible.
    pub fn is_undecided(&self) -> bool {
        match &*self.cause {
            Cause::NoAnswer(NoAnswer::Unknown(unsettled)) => !matches!(unsettled.reason, Reason::Invalid(_)),
            cause => matches!(cause, Cause::GivenUp { .. }),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.blame.iter().try_for_each(|blame| out.write_str(&blame.1))?;
        match &*self.cause { Cause::NoForm { name, kind, meaning, obstruction } => {
                let why = wording::describe_obstruction(Notation::new(meaning.model(), self.style), obstruction, meaning.stand_ins());
                write!(out, "{} has no {kind} form. {why}", notation::name(name))
            }
            Cause::GivenUp { reason, meaning, obstacles } => {
                out.write_str(&wording::describe_reason(*reason))?;
                obstacles.iter().try_for_each(|it| write!(out, "\n{}", wording::obstacle(Notation::new(meaning.model(), self.style), it)))
            }
            Cause::NoAnswer(no_answer) => out.write_str(&wording::describe_no_answer(no_answer, self.style)),
            Cause::Measures([left, right]) => write!(out, "The measures differ: `{left}` and `{right}`."),
            Cause::Wildcards => out.write_str(
                "This machine has wildcards, which stand for every letter that it does not name. Only foma's and HFST's \
                 text can hold them: use `--to foma` or `--to hfst`.",
            ),
            Cause::CombineMax => out.write_str(
                "AT&T text cannot hold `combine max`: it gives a word the least of its runs' weights. Determinize the \
                 automaton, or give it `combine min`.",
            ),
            // `why` cannot start the sentence, because it may begin with "foma", which is never capitalised.
            Cause::Unwritable(why) => write!(out, "It cannot be written so: {why}."),
        }
    }
}

impl fmt::Debug for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Refusal {}

impl From<Cause> for Refusal {
    fn from(cause: Cause) -> Self {
        Self { cause: Box::new(cause), style: Style::default(), blame: None }
    }
}

impl From<NoAnswer> for Refusal {
    fn from(no_answer: NoAnswer) -> Self {
        Cause::NoAnswer(no_answer).into()
    }
}

impl From<Limit> for Refusal {
    fn from(limit: Limit) -> Self {
        NoAnswer::from(limit).into()
    }
}

impl From<Unwritable> for Refusal {
    fn from(why: Unwritable) -> Self {
        Cause::Unwritable(why).into()
    }
}
