//! Large squares and graphs, and what ten times the size costs.

use crate::inputs;
use crate::measure::{Cost, header, in_turns, once, read, save};

const MEASURES: [&str; 7] = ["sum", "avg", "dsum(1/2)", "ratio", "word", "mod(5)", "(word, sum)"];
/// Their squares are 1,000,000 and 10,004,569.
const STATES: [usize; 2] = [1000, 3163];

/// `wfa check` on a file in which it must find nothing to warn of, and nothing that is not twinned.
fn check(text: &str, rounds: usize) -> Cost {
    save("model.wfa", text);
    let [cost] = in_turns(rounds, ["wfa check model.wfa --timeout 600 --deny warnings >check.txt"]);
    assert!(!read("check.txt").contains("not-twinned"));
    cost
}

/// How many pairs of states words reach, found by a plain search.
fn reachable_pairs(text: &str, states: usize) -> usize {
    let mut targets = vec![[Vec::new(), Vec::new()]; states];
    for line in text.lines() {
        if let [source, "->", target, ":", letter, ..] = line.split_whitespace().collect::<Vec<_>>()[..] {
            targets[source.parse::<usize>().unwrap()][usize::from(letter == "l1")]
                .push(target.parse::<usize>().unwrap());
        }
    }
    let (mut seen, mut pending) = (vec![false; states * states], vec![(0, 0)]);
    while let Some((left, right)) = pending.pop() {
        if !std::mem::replace(&mut seen[left * states + right], true) {
            for (lefts, rights) in targets[left].iter().zip(&targets[right]) {
                pending.extend(lefts.iter().flat_map(|&left| rights.iter().map(move |&right| (left, right))));
            }
        }
    }
    seen.iter().filter(|&&it| it).count()
}

pub(crate) fn pairs() {
    header(&["Measure", "Pairs", "`wfa check`", "Million pairs a second", "Time, memory over a tenth's"]);
    // A second start gives pairs several delays, which rules out the one-pass proof, and makes it non-functional.
    let several = ("sum", "  combine min\n  initial 1 | 5\n}", ", several delays a pair");
    for (measure, end, note) in MEASURES.map(|measure| (measure, "}", "")).into_iter().chain([several]) {
        let [small, large] = STATES.map(|states| inputs::tangle("A", measure, states, 2).replace('}', end));
        let (pairs, small, large) = (reachable_pairs(&large, STATES[1]), check(&small, 3), check(&large, 1));
        println!(
            "| `{measure}`{note} | {pairs} | {large} | {:.1} | {} |",
            pairs as f64 / large.seconds / 1e6,
            over(large, small)
        );
    }
}

fn over(large: Cost, small: Cost) -> String {
    format!("{:.1}, {:.1}", large.seconds / small.seconds, large.mebibytes / small.mebibytes)
}

pub(crate) fn growth() {
    header(&["Question", "Cost", "Time, memory over a tenth's"]);
    for measure in &MEASURES[..4] {
        let [small, large] = [100_000, 1_000_000].map(|size| check(&inputs::threshold("A", measure, size), 3));
        println!("| Threshold under `{measure}`, 1,000,000 transitions | {large} | {} |", over(large, small));
    }
    let [small, large] = [100_000, 1_000_000].map(|count| {
        save("model.txt", &inputs::word_list(count));
        once("wfa determinize --acceptor model.txt --to att")
    });
    println!("| Determinizing 1,000,000 words | {large} | {} |", over(large, small));
}
