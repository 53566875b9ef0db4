//! Describes witnesses in the user's names. The first line of each description makes sense alone, and fills at most a
//! line or two of the screen.

use wfa_automata::{Bound, Bounds, Drift, EdgeId, Measure, Model, Rational, State, TwoRuns, ValueRange, Weight, Word};
use wfa_syntax::{Labels, Notation, Style, notation};

/// The most states that are shown of a run. A longer run is shown by its two ends.
const LONGEST_RUN: usize = 12;
/// The most characters that are shown of a word: in the first line of a message, and in the line that `whole_word`
/// adds. A longer word is shown by its two ends.
const LONGEST_WORD: (usize, usize) = (48, 2000);

/// `text`, with its middle replaced by `…` if it has more than `most` characters.
pub(crate) fn elided(text: &str, most: usize) -> String {
    let characters = Vec::from_iter(text.chars());
    if characters.len() <= most {
        return text.into();
    }
    let (start, end) =
        (String::from_iter(&characters[..most / 2]), String::from_iter(&characters[characters.len() - most / 2..]));
    // Where spaces separate the letters, the cuts move to spaces, so that no letter's name is split.
    let whole = start
        .rsplit_once(' ')
        .zip(end.split_once(' '))
        .filter(|((start, _), (_, end))| start.len().min(end.len()) > most / 4);
    whole.map_or_else(|| format!("{start}…{end}"), |((start, _), (_, end))| format!("{start} … {end}"))
}

/// A word in backticks, short enough for a sentence.
pub(crate) fn word(notation: Notation<'_>, word: &Word) -> String {
    match word.segments() {
        [] => "the empty word".into(),
        _ => format!("`{}`", elided(&notation.word(word), LONGEST_WORD.0)),
    }
}

/// A line to append to a message, with the word at length. It is empty unless the function `word` cuts the word short.
pub(super) fn whole_word(notation: Notation<'_>, word: &Word) -> String {
    let whole = notation.word(word);
    match whole.chars().count() > LONGEST_WORD.0 {
        true => format!("\nThe word is `{}`.", elided(&whole, LONGEST_WORD.1)),
        false => String::new(),
    }
}

pub(crate) fn state(model: &Model, state: State) -> String {
    notation::shown(model.states().name(state)).into_owned()
}

pub(crate) fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).chain(['.']).collect()
}

/// The states of a run, such as `p → q → f`.
pub fn describe_run(model: &Model, run: &[EdgeId]) -> String {
    let mut states = Vec::from_iter(run.iter().filter_map(|&id| model.edge(id).target()).map(|it| state(model, it)));
    if states.len() > LONGEST_RUN {
        states.splice(LONGEST_RUN / 2..states.len() - LONGEST_RUN / 2, ["…".into()]);
    }
    states.join(" → ")
}

/// A run's output in backticks, or "nothing" if the output is empty.
pub(super) fn written(output: &str) -> String {
    if output == "ε" { "nothing".into() } else { format!("`{output}`") }
}

/// Two values, worded for comparison. Outputs are cut down to the part where they differ, and each is followed by its
/// weight unless both weights are 0.
pub(super) fn contrasted(notation: Notation<'_>, values: [&Weight; 2]) -> [String; 2] {
    let [Some(left), Some(right)] = values.map(Weight::output) else {
        return values.map(|value| notation.value(value));
    };
    let (outputs, numbers) = (notation.contrast([left, right]), values.map(Weight::number));
    let is_weighted = numbers.iter().flatten().any(|number| !number.is_zero());
    [0, 1].map(|side| match numbers[side].filter(|_| is_weighted) {
        Some(number) => format!("{} (weight {})", written(&outputs[side]), notation.number(number)),
        None => written(&outputs[side]),
    })
}

pub(super) fn two_runs(notation: Notation<'_>, witness: &TwoRuns) -> String {
    let ([left, right], [first, second]) = (&witness.values, contrasted(notation, witness.values.each_ref()));
    let what = match left.output() {
        _ if left == right => format!("two runs, both giving {first}"),
        output if output == right.output() => format!("two values: {first} and {second}"),
        _ => format!("two outputs: {first} and {second}"),
    };
    sentence(&format!("{} has {what}", word(notation, &witness.word))) + &whole_word(notation, &witness.word)
}

/// Like [`two_runs`], with a further line that lists the states of both runs. It is for messages that have no related
/// places to show the runs.
pub(super) fn two_runs_by_states(notation: Notation<'_>, witness: &TwoRuns) -> String {
    let [first, second] = witness.runs.each_ref().map(|run| describe_run(notation.model(), run));
    let runs =
        if first == second { format!("Both runs go {first}") } else { format!("The runs go {first}, and {second}") };
    format!("{}\n{runs}.", two_runs(notation, witness))
}

pub(super) fn drift(notation: Notation<'_>, drift: &Drift) -> String {
    let [left, right] = drift.states.map(|it| state(notation.model(), it));
    let cycle = word(notation, &drift.cycle);
    let start = if drift.prefix.segments().is_empty() {
        "From the start".into()
    } else {
        format!("After {}", word(notation, &drift.prefix))
    };
    let loops =
        if left == right { format!("state {left} has two loops") } else { format!("{left} and {right} both loop") };
    let [before, once, _] = &drift.delays;
    if let Some(delay) = once.output().filter(|&once| before.output() != Some(once)) {
        // Where labels are bytes or code points, the delay may start inside a character, so each run's output is shown
        // from its beginning.
        let outputs = match notation.style().labels()[1] != Labels::Numbers {
            true => [0, 1].map(|side| {
                let run = drift.prefix_runs[side].iter().chain(&drift.cycle_runs[side]);
                let outputs = run.filter_map(|&id| notation.model().weight(id).output().cloned());
                outputs.flat_map(|output| Vec::from_iter(output.symbols().map(|(symbol, _)| symbol))).collect()
            }),
            false => Notation::residuals(delay),
        };
        let [own, other] = notation.contrast(outputs.each_ref()).map(|output| written(&output));
        return format!(
            "{start}, {loops} on {cycle}, and their outputs drift apart: one run has written {own}, the other {other}."
        );
    }
    let [before, once, twice] = drift.delays.each_ref().map(|delay| numbers(notation, delay));
    format!("{start}, {loops} on {cycle}, and their delay goes {before}, {once}, {twice}, …")
}

/// The text of a weight, without the output if it is a `(word, sum)` pair.
pub(super) fn numbers(notation: Notation<'_>, weight: &Weight) -> String {
    if let Weight::WordSum(_, number) = weight { notation.number(number) } else { notation.value(weight) }
}

/// A sentence on the weight that one round adds on each of the two loops. Returns `None` unless the measure simply adds
/// weights, and it is the weights that drift and not the outputs.
pub(super) fn round_weights(notation: Notation<'_>, drift: &Drift) -> Option<String> {
    let model = notation.model();
    let adds_up = matches!(model.measure(), Measure::Sum | Measure::Avg | Measure::WordSum);
    let [left, right] = drift.cycle_runs.each_ref().map(|run| notation.number(&total(model, run)));
    let places = drift.states.map(|it| format!("at {}", state(model, it)));
    let [here, there] = if places[0] == places[1] { ["on one loop".into(), "on the other".into()] } else { places };
    (adds_up && drift.delays[0].output() == drift.delays[1].output())
        .then(|| format!("A round adds {left} {here}, and {right} {there}."))
}

/// The sum of the numeric weights on `edges`.
pub(super) fn total(model: &Model, edges: &[EdgeId]) -> Rational {
    edges
        .iter()
        .filter_map(|&id| model.weight(id).number().cloned())
        .fold(Rational::ZERO, |total, number| total + number)
}

/// A line to append to `text`, saying which of the letters that it quotes are `stand_ins`: mere examples of what a
/// wildcard matches. The line is empty if `text` quotes none.
pub(crate) fn stand_in_note(text: &str, stand_ins: &[String]) -> String {
    let quoted = || text.split('`').skip(1).step_by(2).flat_map(|part| part.split([' ', '(', ')']));
    let occurs = |letter: &&String| quoted().any(|part| part == *letter);
    match &Vec::from_iter(stand_ins.iter().filter(occurs).map(|letter| format!("`{letter}`")))[..] {
        [] => String::new(),
        [only] => format!("\nHere {only} is any letter that only wildcards match."),
        [others @ .., last] => {
            format!("\nHere {} and {last} are any letters that only wildcards match.", others.join(", "))
        }
    }
}

pub(super) fn clash(notation: Notation<'_>, clash: &[EdgeId]) -> String {
    let edge = notation.model().edge(clash[0]);
    let Some(state) = edge.source().map(|it| state(notation.model(), it)) else {
        return "There are several ways to start.".into();
    };
    match edge.letter().map(|letter| notation.letter(letter)) {
        Some(letter) => format!("State {state} has {} transitions on `{letter}`.", clash.len()),
        None if edge.is_epsilon() => format!("State {state} has an ε-transition."),
        None => format!("State {state} has several final weights."),
    }
}

/// Names an edge, as `p → q on a`, `initial p` or `final q`.
pub(crate) fn edge(notation: Notation<'_>, id: EdgeId) -> String {
    let edge = notation.model().edge(id);
    let letter = edge.letter().map_or("eps".into(), |letter| notation.letter(letter));
    match [edge.source(), edge.target()].map(|end| end.map(|end| state(notation.model(), end))) {
        [Some(source), Some(target)] => format!("{source} → {target} on {letter}"),
        [Some(source), None] => format!("final {source}"),
        [None, target] => format!("initial {}", target.unwrap_or_default()),
    }
}

/// An interval such as `[1, ∞)`.
pub(crate) fn range(style: Style, Bounds { inf, sup }: &Bounds) -> String {
    let end = |bound: &Bound, infinite: &str| bound.value.as_ref().map_or(infinite.into(), |value| style.number(value));
    let (open, close) = (if inf.attained { '[' } else { '(' }, if sup.attained { ']' } else { ')' });
    format!("{open}{}, {}{close}", end(inf, "−∞"), end(sup, "∞"))
}

/// The range of the words' values as an interval, with a remark if an end is only a bound and may not be exact.
pub(crate) fn value_range(style: Style, ValueRange { inf, sup, .. }: &ValueRange) -> String {
    bounded_range(style, &Bounds { inf: inf.bound.clone(), sup: sup.bound.clone() }, [inf.exact, sup.exact])
}

/// An interval, with a remark on each end that is not exact.
pub(super) fn bounded_range(style: Style, bounds: &Bounds, are_exact: [bool; 2]) -> String {
    let interval = range(style, bounds);
    match are_exact.into() {
        (false, false) => format!("{interval}, of which both ends are only bounds"),
        (true, true) => interval,
        (false, true) => format!("{interval}, of which the lower end is only a bound"),
        (true, false) => format!("{interval}, of which the upper end is only a bound"),
    }
}
