//! Large squares and graphs, and what ten times the size costs.

use wfa_automata::{Budget, Study};
use wfa_syntax::{Reading, read_plain_binary};

use crate::measure::{Cost, folder, header, in_turns, once, read, save};
use crate::{inputs, peers, workloads};

const MEASURES: [&str; 7] = ["sum", "avg", "dsum(1/2)", "ratio", "word", "mod(5)", "(word, sum)"];
/// Their squares are 1,000,000 and 10,004,569.
const STATES: [usize; 2] = [1000, 3163];
const TRANSITIONS: [usize; 2] = [100_000, 1_000_000];
/// An ending that gives pairs several delays, which rules out the one-pass proof, and makes it non-functional.
const SECOND_START: &str = "  combine min\n  initial 1 | 5\n}";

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
    let several = ("sum", SECOND_START, ", several delays a pair");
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
        let [small, large] = TRANSITIONS.map(|size| check(&inputs::threshold("A", measure, size), 3));
        println!("| Threshold under `{measure}`, 1,000,000 transitions | {large} | {} |", over(large, small));
    }
}

/// Determinizing each workload at ten times its size.
pub(crate) fn tenfold() {
    header(&["Workload", "Arcs read and written", "Counted work", "Time, memory"]);
    for (small, large) in workloads::all(false).into_iter().zip(workloads::all(true)) {
        let [small_figures, large_figures] = [&small.file, &large.file].map(|file| {
            once("rm -f ours.fst");
            let cost = once(&format!("wfa determinize {file} --to fst -o ours.fst --max-memory 8000"));
            let bytes = std::fs::read(folder().join(file)).unwrap();
            let (automaton, budget) =
                (read_plain_binary(&bytes, &Reading::default(), None).unwrap().0, Budget::unlimited());
            assert_eq!(Study::new(automaton.model.unwrap()).determinize(&budget).holds(), Some(true));
            (peers::arcs(file) + peers::arcs("ours.fst"), budget.spent() as f64, cost)
        });
        let ((arcs, work, cost), (more_arcs, more_work, more_cost)) = (small_figures, large_figures);
        println!("| {} | {:.1} | {:.1} | {} |", small.title, more_arcs / arcs, more_work / work, over(more_cost, cost));
    }
}

/// The instructions of `wfa check`, and its misses in a simulated cache of 8 MiB.
fn counted(text: String) -> [f64; 2] {
    save("model.wfa", &text);
    let tool = "valgrind --tool=cachegrind --cache-sim=yes --LL=8388608,16,64 --cachegrind-out-file=/dev/null";
    once(&format!("{tool} --log-file=counts.txt wfa check model.wfa --timeout 6000 --deny warnings"));
    let log = read("counts.txt").replace([',', ' '], "");
    ["Irefs:", "LLdmisses:"].map(|title| {
        let (_, rest) = log.split_once(title).unwrap();
        rest.split(|it: char| !it.is_ascii_digit()).next().unwrap().parse().unwrap()
    })
}

/// Tells more work from slower memory.
pub(crate) fn counts() {
    header(&["At ten times the size", "Instructions", "Cache misses"]);
    let squares = [("A square", "}"), ("With several delays a pair", SECOND_START)].map(|(title, end)| {
        (title.into(), STATES.map(|states| inputs::tangle("A", "sum", states, 2).replace('}', end)))
    });
    let thresholds = MEASURES[..4].iter().map(|measure| {
        (format!("A threshold under `{measure}`"), TRANSITIONS.map(|size| inputs::threshold("A", measure, size)))
    });
    for (title, texts) in squares.into_iter().chain(thresholds) {
        let [small, large] = texts.map(counted);
        println!("| {title} | {:.1} | {:.0} |", large[0] / small[0], large[1] / small[1]);
    }
}
