//! The generated automata. Those for OpenFst are AT&T acceptors with numeric labels.

use std::collections::HashSet;
use std::fmt::Write;

use fastrand::Rng;

/// A union of distinct words of 4 to 12 letters, each with a weight on its first arc.
pub(crate) fn word_list(count: usize) -> String {
    let (mut random, mut seen, mut text, mut states) = (Rng::with_seed(1), HashSet::new(), String::new(), 0);
    while seen.len() < count {
        let word: Vec<u8> = (0..random.u8(4..=12)).map(|_| random.u8(1..=26)).collect();
        if !seen.insert(word.clone()) {
            continue;
        }
        _ = writeln!(text, "0\t{}\t{}\t{}", states + 1, word[0], random.u8(1..100));
        for letter in &word[1..] {
            states += 1;
            _ = writeln!(text, "{states}\t{}\t{letter}", states + 1);
        }
        states += 1;
        _ = writeln!(text, "{states}");
    }
    text
}

/// "The letter at this place from the end is a". After that letter a run pays by position, so delays differ.
pub(crate) fn letter_from_the_end(place: usize) -> String {
    let steps =
        (1..place).map(|state| format!("{state}\t{0}\t1\t{1}\n{state}\t{0}\t2\t{1}\n", state + 1, 1 + state % 3));
    format!("0\t0\t1\t1\n0\t0\t2\t2\n0\t1\t1\t3\n{}{place}\n", String::from_iter(steps))
}

/// Layered lattices in which a word has several runs, joined under one start by a label for each. Weights are
/// multiples of 1/64, which a float holds exactly, so that both tools must find the same states.
pub(crate) fn lattices(count: usize) -> String {
    const LAYERS: usize = 18;
    const WIDTH: usize = 3;
    let (mut random, mut text) = (Rng::with_seed(3), String::new());
    for lattice in 0..count {
        let state = |layer: usize, place: usize| 1 + (lattice * LAYERS + layer) * WIDTH + place;
        for place in 0..WIDTH {
            _ = writeln!(text, "0\t{}\t{}\n{}", state(0, place), 100 + lattice, state(LAYERS - 1, place));
        }
        for (layer, place) in (1..LAYERS).flat_map(|layer| (0..WIDTH).map(move |place| (layer, place))) {
            let mut arcs = HashSet::new();
            for arc in 0..3 + usize::from(place == 0) {
                let (target, label) = (if arc == 0 { place } else { random.usize(..WIDTH) }, random.u8(1..=6));
                if arcs.insert((target, label)) {
                    let weight = f64::from(random.u16(1..640)) / 64.0;
                    _ = writeln!(text, "{}\t{}\t{label}\t{weight}", state(layer - 1, place), state(layer, target));
                }
            }
        }
    }
    text
}

/// Any sequence of words from a list, in which each word may have a first letter of its own. After the last word, two
/// loops on one letter have different weights.
pub(crate) fn hidden_loops(states: usize, own_first_letters: bool) -> String {
    let (mut random, mut seen, mut text, mut last) = (Rng::with_seed(4), HashSet::new(), String::new(), 0);
    while last + 12 < states {
        let mut word = [(); 7].map(|()| random.usize(1..=26));
        word[0] += if own_first_letters { 100 + 26 * last } else { 0 };
        if !seen.insert(word) {
            continue;
        }
        for (index, letter) in word.iter().enumerate() {
            _ = writeln!(text, "{}\t{}\t{letter}\t{}", if index == 0 { 0 } else { last }, last + 1, random.u8(1..9));
            last += 1;
        }
        _ = writeln!(text, "{last}\t0\t27");
    }
    let [left, right] = [last + 1, last + 2];
    text + &format!(
        "{last}\t{left}\t28\n{last}\t{right}\t28\n{left}\t{left}\t1\t1\n{right}\t{right}\t1\t2\n{left}\t0\t29\n{right}\t0\t30\n0\n"
    )
}

/// Each letter permutes the states, and one further transition forks, so that words reach every pair of states and the
/// subsets are too many to help. Weights only shift a potential of each state: it is functional and twinned.
pub(crate) fn tangle(name: &str, measure: &str, states: usize, letters: usize) -> String {
    let mut random = Rng::with_seed(5);
    let potential: Vec<i32> = (0..states).map(|state| if state == 0 { 0 } else { 2 * random.i32(0..2) }).collect();
    let mut text = format!("automaton {name}: {measure} {{\n  initial 0\n  final 0\n");
    let mut add = |source: usize, letter: usize, target: usize| {
        let gain = potential[target] / if measure.starts_with("dsum") { 2 } else { 1 } - potential[source];
        let output = || vec!["x"; (2 + gain / 2) as usize].join(" ");
        let weight = match measure {
            "ratio" => format!("({gain}, 1)"),
            "word" => output(),
            "(word, sum)" => format!("({}, {gain})", output()),
            _ => gain.to_string(),
        };
        _ = writeln!(text, "  {source} -> {target} : l{letter} | {weight}");
    };
    for letter in 0..letters {
        let mut images: Vec<usize> = (1..states).chain([0]).collect();
        if letter > 0 {
            random.shuffle(&mut images);
        }
        images.iter().enumerate().for_each(|(source, &target)| add(source, letter, target));
    }
    add(0, 0, 2);
    text + "}\n"
}

/// A deterministic automaton with four letters and weights from -99 to -1, and a threshold that takes all of it to prove.
pub(crate) fn threshold(name: &str, measure: &str, transitions: usize) -> String {
    let (mut random, states) = (Rng::with_seed(6), transitions / 4);
    let mut text = format!("automaton {name}: {measure} {{\n  initial 0\n  final {}\n", states - 1);
    for (source, letter) in (0..states).flat_map(|source| (0..4).map(move |letter| (source, letter))) {
        let (target, weight) =
            (if letter == 0 { (source + 1) % states } else { random.usize(..states) }, -random.i8(1..100));
        let weight = if measure == "ratio" { format!("({weight}, {})", random.u8(1..9)) } else { weight.to_string() };
        _ = writeln!(text, "  {source} -> {target} : l{letter} | {weight}");
    }
    text + &format!("}}\nassert forall {name} < 0\n")
}
