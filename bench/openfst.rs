//! Beside Debian's libfst-tools, from text to text.

use crate::inputs;
use crate::measure::{header, in_turns, once, read, save};

const ROUNDS: usize = 7;

pub(crate) fn side_by_side() {
    header(&[
        "Workload",
        "Arcs before, after",
        "OpenFst",
        "`wfa determinize`",
        "Times as fast",
        "Memory",
        "`wfa check`",
    ]);
    let generated = [
        ("100,000 words", "words.txt", inputs::word_list(100_000)),
        ("18th letter from the end", "late.txt", inputs::letter_from_the_end(18)),
        ("400 lattices", "lattices.txt", inputs::lattices(400)),
    ];
    for (title, file, text) in generated {
        save(file, &text);
        let theirs = format!("fstcompile --acceptor {file} | fstdeterminize | fstprint --acceptor >theirs.txt");
        compare(title, file, "--acceptor", &theirs);
        once("fstequivalent <(fstcompile --acceptor ours.txt) <(fstcompile --acceptor theirs.txt)");
    }
    let Ok(corpus) = std::env::var("WFA_CORPUS") else { return println!("\nWFA_CORPUS is not set, so no lexicon.") };
    once(&format!("cp -f '{corpus}'/openfst/{{lexicon.txt,ascii.syms,wotw.syms}} ."));
    let tables = "--isymbols=ascii.syms --osymbols=wotw.syms";
    let theirs =
        format!("fstcompile {tables} lexicon.txt | fstrmepsilon | fstdeterminize | fstprint {tables} >theirs.txt");
    compare("lexicon.txt", "lexicon.txt", tables, &theirs);
    // `fstequivalent` takes no transducers.
    save("same.wfa", "import \"ours.txt\" as Ours\nimport \"theirs.txt\" as Theirs\nassert Ours == Theirs\n");
    once("wfa check same.wfa");
}

fn compare(title: &str, file: &str, flags: &str, theirs: &str) {
    let ours = format!("wfa determinize {flags} {file} --to att >ours.txt");
    let [theirs, ours, check] = in_turns(ROUNDS, [theirs, &ours, &format!("wfa check {flags} {file} >check.txt")]);
    assert!(!read("check.txt").contains("undecided"));
    let [before, after] = [file, "ours.txt"].map(|it| read(it).lines().filter(|it| it.split('\t').count() > 2).count());
    println!(
        "| {title} | {before}, {after} | {theirs} | {ours} | {:.1} | {:.0}% | {:.0}% of the time |",
        theirs.seconds / ours.seconds,
        100.0 * ours.mebibytes / theirs.mebibytes,
        100.0 * check.seconds / theirs.seconds,
    );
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
