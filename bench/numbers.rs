//! Bounds beside a threshold and beside Storm's long-run average, and the values of large games.

use std::time::Instant;

use wfa_automata::{Budget, Combine, Comparison, Extended, Horizon, Rational, Study};
use wfa_syntax::Document;

use crate::families::{COUNTERS, IN_PRISM};
use crate::measure::{header, median, once, read, save};
use crate::speech;

/// Storm is stopped after so many seconds.
const PATIENCE: u32 = 120;

const QUEUE: &str = "const N = 49999
automaton Server: avg {
  initial ready(0)
  final ready(_)
  ready(n)  -> choose(min(n + 1, N)) : a
  ready(n)  -> choose(n)             : b
  choose(n) -> ready(n - 1)          : x | -1 - n  if n > 0
  choose(n) -> ready(n)              : y | -n
}
";

/// The targets and weights are scattered by squaring, and then taking remainders.
const SCATTERED: &str = "const N = 50000
automaton Scattered: avg {
  initial ask(0)
  final ask(_)
  ask(n)    -> answer((n + 1) % N)                 : a | n * n % 199 - 99
  ask(n)    -> answer((n * n + 7) % 1000003 % N)   : b | n * n % 197 - 98
  answer(n) -> ask(n)                              : x | n * n % 193 - 96
  answer(n) -> ask((n * n + 11) % 1000033 % N)     : y | n * n % 191 - 95
}
";

fn study(text: &str) -> Study {
    let instances = Document::parse(text).automata()[0].family().unwrap().build(&Budget::unlimited()).unwrap();
    let study = Study::new(instances.model().clone());
    study.usefulness();
    study
}

/// The median time of five rounds, and the answer. None of these questions is remembered by a study.
fn timed<Answer>(question: impl Fn(&Budget) -> Answer) -> (f64, Answer) {
    let mut rounds = Vec::from_iter((0..5).map(|_| {
        let (start, answer) = (Instant::now(), question(&Budget::unlimited()));
        (start.elapsed().as_secs_f64(), answer)
    }));
    (median(rounds.iter().map(|round| round.0)), rounds.remove(0).1)
}

fn counters(size: u32, measure: &str) -> Study {
    study(&COUNTERS.replace("500", &size.to_string()).replace("sum", measure))
}

fn bound(study: &Study, direction: Combine, horizon: Horizon) -> (f64, Extended) {
    timed(|budget| study.extremum(direction, horizon, budget).unwrap().unwrap().value.bound)
}

pub(crate) fn run() {
    bounds();
    beside_storm();
    games();
}

fn bounds() {
    let study = counters(500, "avg");
    header(&["Question", "Answer", "Its threshold", "The number", "Times the threshold"]);
    for (title, comparison, horizon) in [
        ("`max`", Comparison::Greater, Horizon::Finite),
        ("`min`", Comparison::Less, Horizon::Finite),
        ("`max` in the long run", Comparison::Greater, Horizon::LongRun),
    ] {
        let (seconds, value) = bound(&study, comparison.direction(), horizon);
        let (threshold, _) = timed(|budget| study.exists(comparison, value.finite().unwrap(), budget));
        println!("| {title} | {value} | {threshold:.2} s | {seconds:.2} s | {:.1} |", seconds / threshold);
    }
    println!();
}

/// Storm works with floats here. Neither tool's time includes building the model.
fn beside_storm() {
    save("storm_average.py", include_str!("storm_average.py"));
    header(&["Counters up to", "States", "Storm, `Rmax=? [LRA]`", "wfa, `max` in the long run"]);
    for size in [100, 500] {
        let study = counters(size, "avg");
        let (seconds, value) = bound(&study, Combine::Max, Horizon::LongRun);
        save("average.prism", &IN_PRISM.replace("500", &size.to_string()));
        let python = format!("PYTHONPATH='{}' timeout {PATIENCE} python3", speech::packages());
        once(&format!("{python} storm_average.py average.prism >average || [ $? = 124 ]"));
        let storm = read("average").trim().split_once(' ').map_or(format!("over {PATIENCE} s"), |(seconds, theirs)| {
            let gap = value.finite().unwrap() - theirs.parse::<Rational>().unwrap();
            assert!(gap.abs() < Rational::new(1, 100), "Storm says {theirs}, and we say {value}");
            format!("{:.2} s", seconds.parse::<f64>().unwrap())
        });
        println!("| {size} | {} | {storm} | {seconds:.3} s |", study.model().states().len());
    }
    println!();
}

fn games() {
    let [inputs, outputs] = [["a", "b"], ["x", "y"]].map(|letters| letters.map(String::from));
    header(&["Game", "States", "Value in the long run", "With both strategies, checked"]);
    for (title, text) in [("A queue", QUEUE), ("Scattered moves", SCATTERED)] {
        let study = study(text);
        let (seconds, game) =
            timed(|budget| study.game_value(&inputs, &outputs, Combine::Max, Horizon::LongRun, budget));
        println!("| {title} | {} | {} | {seconds:.2} s |", study.model().states().len(), game.unwrap().value.bound);
    }
}
