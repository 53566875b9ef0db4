//! Chooses the evidence that a picture shows for the text at the cursor, or a note on why there is none.

use wfa_automata::{Budget, Comparison, EdgeId, Extreme, Next, Obstacle, Player, Rational, Strategy, Verdict, Word};
use wfa_syntax::{Assert, Predicate};

use super::Side;
use super::game::Game;
use super::trace::{LONGEST_WORD, Trace};
use crate::analysis::{Analysis, AssertionCheck};
use crate::verdicts::{Evidence, Obstruction};
use crate::wording;

/// When a witness is too long to trace, each of its loops is cut to at most this many rounds.
const FEWER_ROUNDS: i64 = 10;
/// The rounds of the loop that are traced, where ever more of them are the evidence for a number.
const TRACED_ROUNDS: i64 = 3;
const MOST_BLAMED: usize = 40;

/// What the cursor is on.
pub(super) enum Topic<'a> {
    Block,
    Assertion(&'a Assert, &'a AssertionCheck),
    FaultyAssertion,
    Elsewhere,
}

/// The letters of a word to trace, and where they come from.
pub(super) enum Traced {
    Typed(Vec<String>),
    Witness(Vec<String>),
    /// A witness that was too long, with its loops cut to `FEWER_ROUNDS`.
    Shortened(Vec<String>),
}

impl Traced {
    pub(super) fn letters(&self) -> &[String] {
        let (Self::Typed(letters) | Self::Witness(letters) | Self::Shortened(letters)) = self;
        letters
    }
}

impl Topic<'_> {
    /// The word to trace as an assertion's evidence. Evidence that brings its own runs, such as a drift, gives `None`,
    /// and is left to `view_of_evidence`.
    pub(super) fn word(&self) -> Option<Traced> {
        let Self::Assertion(_, check) = self else { return None };
        let outcome = check.outcome()?;
        let spelled = |word: &Word| {
            let letters = word.unfold(LONGEST_WORD)?.into_iter();
            Some(letters.map(|letter| outcome.model.letters().name(letter).to_owned()).collect())
        };
        match &outcome.evidence {
            Evidence::Values(_) => outcome.letters().map(Traced::Witness),
            Evidence::Obstruction(Obstruction::HeldLetter(held)) => {
                spelled(&held.word.clone().into()).map(Traced::Witness)
            }
            Evidence::Example(_) | Evidence::Difference(_) | Evidence::Unaccepted(_) | Evidence::Extrema(_) => {
                let word = &match outcome.extreme() {
                    Some(Extreme::Lasso(lasso)) => lasso.word(&TRACED_ROUNDS.into()),
                    _ => outcome.word()?.clone(),
                };
                spelled(word).map(Traced::Witness).or_else(|| spelled(&with_fewer_rounds(word)).map(Traced::Shortened))
            }
            _ => None,
        }
    }
}

fn with_fewer_rounds(word: &Word) -> Word {
    let mut shorter = Word::default();
    for segment in word.segments() {
        shorter.push(segment.items.clone(), segment.times.clone().min(Rational::from(FEWER_ROUNDS)));
    }
    shorter
}

#[derive(Default)]
pub(super) struct View {
    /// A trace for each side of the picture, or no traces at all.
    pub(super) traces: Vec<Trace>,
    pub(super) note: Option<String>,
    /// Edges that are evidence but form no run, such as an ε-cycle or transitions that clash.
    pub(super) blamed: Vec<EdgeId>,
    pub(super) game: Option<Game>,
}

impl View {
    fn of(trace: Trace) -> Self {
        Self { traces: vec![trace], ..Self::default() }
    }

    fn saying(note: impl Into<String>) -> Self {
        Self { note: Some(note.into()), ..Self::default() }
    }

    fn blaming(edges: &[EdgeId], note: impl Into<String>) -> Self {
        Self { blamed: edges.iter().take(MOST_BLAMED).copied().collect(), ..Self::saying(note) }
    }
}

impl Analysis {
    pub(super) fn view_of_word(&self, topic: &Topic<'_>, sides: &[Side<'_>], word: &Traced, budget: &Budget) -> View {
        let mut traces = Vec::from_iter(sides.iter().map(|side| Trace::of_word(side, word.letters(), budget)));
        let verdict = self.verdict_on(topic);
        if let [left, right] = &traces[..] {
            let [first, second] = [0, 1].map(|side| sides[side].binding.label());
            let both = format!("{first}: {} {second}: {}", left.title, right.title);
            traces[0].title = verdict.clone().filter(|_| matches!(word, Traced::Witness(_))).unwrap_or(both);
            traces.iter_mut().for_each(|trace| trace.runs.truncate(1));
        }
        // The title of a single trace gives only the word's value, which does not say what these two show.
        let needs_verdict = |check: &AssertionCheck| match check.outcome().map(|it| &it.evidence) {
            Some(Evidence::Extrema(_)) => sides.len() == 1,
            other => matches!(other, Some(Evidence::Obstruction(_))),
        };
        let note = match (word, topic) {
            (Traced::Typed(_), Topic::Assertion(..)) => Some("Clear the box to see the evidence for this line.".into()),
            (Traced::Shortened(_), _) => verdict.map(|verdict| {
                format!(
                    "{verdict} That word is too long to trace, so here each loop has at most {FEWER_ROUNDS} rounds."
                )
            }),
            (_, Topic::Assertion(_, check)) if needs_verdict(check) => verdict,
            _ => None,
        };
        View { traces, note, ..View::default() }
    }

    /// The view when there is no word to trace. `cursor` holds the edges at the cursor, and `moves` the user's
    /// moves in a game.
    pub(super) fn view_of_evidence(
        &self,
        topic: &Topic<'_>,
        side: &Side<'_>,
        (cursor, moves): (&[EdgeId], &[usize]),
        budget: &Budget,
    ) -> View {
        let (assertion, check) = match topic {
            Topic::Assertion(assertion, check) => (assertion, check),
            Topic::FaultyAssertion => return View::saying("This line has an error, so it has no evidence."),
            Topic::Block | Topic::Elsewhere => return witness(side, cursor),
        };
        let Some(verdict) = self.verdict_on(topic) else { return View::saying("This line is still being checked.") };
        let Some(outcome) = check.outcome() else { return View::saying(verdict) };
        if let Some(drift) = outcome.drift() {
            return View::of(Trace::of_drift(side.notation(), drift));
        }
        let numbers = wording::Numbers::new(assertion, outcome, side.style);
        if let Some(shown) = numbers.achievements().into_iter().find(|it| !it.strategy.positions.is_empty()) {
            return game(side, (shown.strategy, shown.player), (numbers.as_good(), shown.claim), moves, budget);
        }
        let stop =
            |comparison: Comparison, bound| format!("a stop on a value {comparison} {}", side.style.number(bound));
        match (&outcome.evidence, &assertion.predicate) {
            (Evidence::Extrema(_) | Evidence::Game(_), _) if outcome.extreme().is_none() => View::saying(verdict),
            (Evidence::TwoRuns(runs), _) => View::of(Trace::of_two_runs(side.notation(), runs)),
            (Evidence::Obstruction(Obstruction::Obstacle(Obstacle::NotFunctional(runs))), _) => {
                View::of(Trace::of_two_runs(side.notation(), runs))
            }
            (Evidence::Clash(edges), _) => View::blaming(edges, verdict),
            (Evidence::Strategy(strategy), Predicate::Realizable(comparison, bound)) => {
                let title = format!("The controller wins: it can force {}.", stop(*comparison, bound));
                game(side, (strategy, Player::Controller), (*comparison, title), moves, budget)
            }
            (Evidence::Spoiler(spoiler), Predicate::Realizable(comparison, bound))
                if !spoiler.strategy.positions.is_empty() =>
            {
                let title = format!("The environment wins: the controller cannot force {}.", stop(*comparison, bound));
                game(side, (&spoiler.strategy, Player::Environment), (*comparison, title), moves, budget)
            }
            (Evidence::Spoiler(_), _) => View::saying(format!("{verdict} Any moves will do, so no strategy is drawn.")),
            (Evidence::Example(_) | Evidence::Difference(_) | Evidence::Unaccepted(_) | Evidence::Extrema(_), _) => {
                View::saying(format!("{verdict} That word is too long to trace."))
            }
            _ => View::saying(format!("{verdict} That is about all words, so there is no one word to trace.")),
        }
    }

    /// The first line of the explanation of the assertion at the cursor, as plain text, once the
    /// assertion has a result.
    fn verdict_on(&self, topic: &Topic<'_>) -> Option<String> {
        let Topic::Assertion(assertion, check) = topic else { return None };
        let explanation = self.explanation(assertion, check, check.task.result()?);
        let mut line = explanation.lines().next()?.to_owned();
        if let Some(outcome) = check.outcome() {
            if assertion.predicate.is_shown() {
                line = format!("It is {line}.");
            }
            let evidence =
                wording::Numbers::new(assertion, outcome, self.style_of(&check.operands[0])).witness_of_last();
            line.extend(evidence.iter().filter_map(|text| Some(format!(" {}", text.lines().next()?))));
        }
        let parts = line.split('`').enumerate();
        Some(parts.map(|(index, part)| if index % 2 == 0 { part.into() } else { format!("“{part}”") }).collect())
    }
}

/// The view of an automaton's own witness. A word with two values is preferred to a drift, unless the cursor is on the
/// loops that drift and not where the word's two runs part.
fn witness(side: &Side<'_>, cursor: &[EdgeId]) -> View {
    let Some(check) = side.binding.check() else { return View::default() };
    if let Some(cycle) = check.results.unbounded_cycle.get() {
        return View::blaming(cycle, "This ε-cycle improves the value without bound, so the automaton has no values.");
    }
    if let Some(cycle) = check.results.epsilon_cycle.get().filter(|it| it.iter().any(|id| cursor.contains(id))) {
        return View::blaming(cycle, "A run can go round this ε-cycle without reading a letter.");
    }
    let drifts =
        Vec::from_iter(check.twinned().and_then(Verdict::no).into_iter().chain(check.results.weight_drift.get()));
    let at_cursor = drifts.iter().find(|drift| drift.cycle_runs.iter().flatten().any(|id| cursor.contains(id)));
    match (check.functional(), at_cursor.or(drifts.first()), check.twinned()) {
        (Some(Verdict::No(runs)), ..) if at_cursor.is_none() || runs.parting().iter().any(|id| cursor.contains(id)) => {
            View::of(Trace::of_two_runs(side.notation(), runs))
        }
        (_, Some(drift), _) => View::of(Trace::of_drift(side.notation(), drift)),
        (Some(Verdict::Unknown(reason)), ..) | (.., Some(Verdict::Unknown(reason))) => {
            View::saying(format!("No witness has been found. {}", wording::describe_reason(reason)))
        }
        (Some(_), _, Some(_)) => View::saying("It is functional and twinned, so there is no witness to show."),
        _ if !check.task.has_started() => View::saying("Open its own file to see its witnesses."),
        _ => View::saying("It is still being checked."),
    }
}

fn game(
    side: &Side<'_>,
    (strategy, winner): (&Strategy, Player),
    (comparison, title): (Comparison, String),
    moves: &[usize],
    budget: &Budget,
) -> View {
    let game = Game::play(side.meaning.model(), strategy, winner, comparison, moves);
    let trace = match game.next {
        Next::Stop => Trace::of_word(side, &game.word, budget),
        _ => Trace::of_rejected(side, &game.word, budget),
    };
    let note = match game.next {
        Next::Position(_) => None,
        Next::Stop => Some(format!("The controller stops. {}", trace.title)),
        Next::DeadEnd => Some("No accepted word goes on from here, so the controller has lost.".into()),
    };
    View { traces: vec![Trace { title, ..trace }], note, game: Some(game), ..View::default() }
}
