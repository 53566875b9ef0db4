//! Beside Debian's OpenFst, pynini's newer one and Kaldi's determinizer, from binary file to binary file.

use crate::measure::{Cost, header, in_turns, medians, once, read, save};
use crate::workloads::{self, Workload};
use crate::{inputs, speech};

const ROUNDS: usize = 5;

/// Each script writes a new file, since replacing one has a cost of its own.
fn writing(result: &str, script: &str) -> Cost {
    once(&format!("rm -f {result}"));
    once(script)
}

fn in_python(peer: &str, file: &str) -> Cost {
    let script = format!("PYTHONPATH='{}' python3 peer.py {peer} {file} {peer}.fst >seconds", speech::packages());
    let cost = writing(&format!("{peer}.fst"), &script);
    Cost { seconds: read("seconds").trim().parse().unwrap(), ..cost }
}

pub(crate) fn arcs(file: &str) -> f64 {
    once(&format!("fstinfo --test_properties=false {file} | awk '/^# of arcs/ {{ print $4 }}' >arcs"));
    read("arcs").trim().parse().unwrap()
}

/// `fstequivalent` decides only deterministic acceptors. Transducers are compared on random paths.
fn assert_equivalent(ours: &str, theirs: &str) {
    once(&format!("fstinfo {ours} >info"));
    if read("info").lines().any(|line| line.split_whitespace().eq(["acceptor", "y"])) {
        once(&format!("fstequivalent {ours} {theirs}"));
    } else {
        assert_alike_on_random_paths(ours, theirs);
    }
}

/// The peers round their weights at each step, which adds up along a path.
fn assert_alike_on_random_paths(ours: &str, theirs: &str) {
    once(&format!("fstequivalent --random --seed=1 --npath=1000 --delta=0.1 {ours} {theirs}"));
}

pub(crate) fn determinize() {
    save("peer.py", include_str!("peer.py"));
    header(&[
        "Workload",
        "Arcs before, after",
        "OpenFst 1.7",
        "OpenFst 1.8",
        "Kaldi",
        "wfa",
        "Over the best",
        "Memory",
    ]);
    for Workload { title, file } in workloads::all(false) {
        let [old, new, kaldi, ours] = medians(ROUNDS, || {
            let old = writing("openfst.fst", &format!("fstdeterminize {file} openfst.fst"));
            let ours = writing("ours.fst", &format!("wfa determinize {file} --to fst -o ours.fst"));
            [old, in_python("pynini", &file), in_python("kaldifst", &file), ours]
        });
        ["openfst.fst", "pynini.fst", "kaldifst.fst"].iter().for_each(|theirs| assert_equivalent("ours.fst", theirs));
        println!(
            "| {title} | {}; {} | {old} | {:.2} s | {:.2} s | {ours} | {:.1} | {:.0}% |",
            arcs(&file),
            arcs("ours.fst"),
            new.seconds,
            kaldi.seconds,
            old.seconds.min(new.seconds).min(kaldi.seconds) / ours.seconds,
            100.0 * ours.mebibytes / old.mebibytes,
        );
    }
}

fn against_pipeline(title: &str, theirs: &str, ours: &str) {
    let [theirs, ours] = medians(ROUNDS, || {
        [
            writing("theirs.fst", &format!("{theirs} >theirs.fst")),
            writing("ours.fst", &format!("{ours} --to fst -o ours.fst")),
        ]
    });
    // `fstminimize` may put an initial weight on an ε-arc, which the exact test refuses.
    assert_alike_on_random_paths("ours.fst", "theirs.fst");
    let (own, other) = (arcs("ours.fst"), arcs("theirs.fst"));
    println!("| {title} | {other}; {own} | {theirs} | {ours} | {:.1} |", theirs.seconds / ours.seconds);
}

pub(crate) fn minimize() {
    header(&["Workload", "Their arcs, ours", "`fstdeterminize \\| fstminimize`", "`wfa minimize`", "Times as fast"]);
    for Workload { title, file } in workloads::all(false) {
        against_pipeline(title, &format!("fstdeterminize {file} | fstminimize"), &format!("wfa minimize {file}"));
    }
}

pub(crate) fn compose() {
    if workloads::lexicon_and_grammar() {
        header(&["Workload", "Their arcs, ours", "`fstarcsort \\| fstcompose`", "`wfa compose`", "Times as fast"]);
        let theirs = "fstarcsort --sort_type=olabel L_small.fst | fstcompose - G.fst";
        against_pipeline("`L_small` and `G`", theirs, "wfa compose L_small.fst G.fst");
    }
}

/// `wfa check` on real graphs, as text.
pub(crate) fn check() {
    let entries = speech::cmudict();
    workloads::lexicon("L", &entries);
    workloads::lexicon("L_disambig", &speech::disambiguated(&entries));
    let mut files = vec![("text/L_disambig.fst.txt", "nondeterministic"), ("text/L.fst.txt", "not-twinned")];
    if let Some(model) = speech::language_model() {
        save("wotw.lm", &model);
        files.push(("wotw.lm", "not-twinned"));
    }
    header(&["File", "`wfa check`"]);
    for (file, code) in files {
        let [cost] = in_turns(ROUNDS, [&format!("wfa check {file} >check.txt")]);
        assert!(read("check.txt").contains(code) && !read("check.txt").contains("undecided"));
        println!("| {file} | {cost} |");
    }
}

pub(crate) fn where_it_never_ends() {
    header(&["Around the loops", "`fstdeterminize`, stopped", "`wfa convert`", "`wfa determinize`", "Over `convert`"]);
    let cases = [("Deterministic", 10_000, true), ("A word list", 10_000, false), ("100,000 words", 700_000, false)];
    for (title, states, own_first_letters) in cases {
        save("loops.txt", &inputs::hidden_loops(states, own_first_letters));
        let peer = once("fstcompile --acceptor loops.txt >loops.fst; ! timeout 3 fstdeterminize loops.fst");
        let scripts =
            ["wfa convert --acceptor loops.txt --to att", "! wfa determinize --acceptor loops.txt 2>witness.txt"];
        let [copy, witness] = in_turns(if states > 10_000 { ROUNDS } else { 3 * ROUNDS }, scripts);
        assert!(read("witness.txt").contains("both loop on `1`") && peer.seconds > 3.0);
        println!("| {title} | {peer} | {copy} | {witness} | {:.1} |", witness.seconds / copy.seconds);
    }
}
