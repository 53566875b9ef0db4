//! Other projects' files, from the folder that `WFA_CORPUS` names. Its `EXPECTED.tsv` has the known results.

use crate::command::{Folder, expect, first_file, wfa};

fn corpus() -> String {
    std::env::var("WFA_CORPUS").unwrap()
}

#[test]
#[ignore = "needs the corpus, in WFA_CORPUS"]
fn every_file_loads_with_its_known_results() {
    let corpus = corpus();
    let table = std::fs::read_to_string(format!("{corpus}/EXPECTED.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [name, format, states, arcs, functional, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let (path, kind) = (format!("{corpus}/{name}"), if format.ends_with("acceptor") { " --acceptor" } else { "" });
        let budget = if functional.is_empty() { 2 } else { 100 };
        let file = first_file(wfa(&format!("check {path} --format json --timeout {budget}{kind}"), ""));
        let (automaton, problems) = (&file["automata"][0], file["diagnostics"].as_array().unwrap());
        assert!(problems.iter().all(|it| it["severity"] != "error" && it["code"] != "ambiguous-input"), "{name}");
        let text = std::fs::read_to_string(&path).unwrap_or_default();
        let absent =
            text.lines().filter(|line| line.ends_with("Infinity") && line.split_whitespace().count() > 2).count();
        let repeated = problems.iter().filter(|it| it["code"] == "duplicate-transition").count();
        let read = automaton["transitions"].as_u64().unwrap() as usize + absent + repeated;
        assert_eq!([automaton["states"].to_string(), read.to_string()], [states, arcs], "{name}");
        assert!(functional.is_empty() || automaton["functional"]["verdict"] == functional, "{name}");
    }
}

#[test]
#[ignore = "needs the corpus, in WFA_CORPUS"]
fn the_known_equivalences_hold() {
    let corpus = corpus();
    let check = |flags: &str, [left, right]: [&str; 2], claim: &str| {
        let text =
            format!("import \"{corpus}/{left}.txt\" as A\nimport \"{corpus}/{right}.txt\" as B\nassert {claim}\n");
        expect(wfa(&format!("check -{flags}"), text), 0, "0 errors, 0 warnings");
    };
    check(" --acceptor", ["openfst/determinize_d1", "openfst/determinize_d2"], "A == B");
    check("", ["openfst/determinize_d3", "openfst/determinize_d4"], "A == B");
    check("", ["jopenfst/determinizeWikiExample_A.fst", "jopenfst/determinizeWikiExample_expected.fst"], "A == B");
    let classes = [(1, 1), (2, 1), (5, 5), (6, 5), (11, 11), (12, 11)];
    for ((left, own), (right, other)) in classes.iter().flat_map(|left| classes.iter().map(move |right| (left, right)))
    {
        let [left, right] = [left, right].map(|number| format!("openfst/equivalent_e{number}"));
        check(" --acceptor", [&left, &right], if own == other { "A == B" } else { "not A == B" });
    }
}

#[test]
#[ignore = "needs the corpus, in WFA_CORPUS"]
fn the_lexicon_is_determinized() {
    let corpus = corpus();
    let folder = Folder::with(&[]);
    folder.save("all.wfa", format!("import \"{corpus}/openfst/lexicon_opt.txt\" as Theirs\nimport \"det.wfa\"\nassert lexicon is deterministic\nassert lexicon == Theirs"));
    expect(folder.wfa(&format!("minimize {corpus}/openfst/lexicon.txt -o det.wfa")), 0, "");
    expect(folder.wfa("check all.wfa"), 0, "2 assertions: 0 errors, 0 warnings");
}

#[test]
#[ignore = "needs the corpus, in WFA_CORPUS"]
#[cfg(unix)]
fn fix_changes_nothing_but_what_it_says() {
    let (corpus, folder) = (corpus(), Folder::with(&[]));
    expect(folder.shell(&format!("cp -r {corpus}/. .; chmod -R u+w .")), 0, "");
    let mut repaired = 0;
    for row in folder.read("EXPECTED.tsv").lines().skip(1) {
        let [name, format, ..] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let kind = if format.ends_with("acceptor") { "--acceptor" } else { "" };
        if !folder.shell(&format!("wfa fix {name} --repair 1 --timeout 2 {kind}")).1.starts_with(&format!("{name}: ")) {
            expect(folder.shell(&format!("cmp {name} {corpus}/{name}")), 0, "");
            continue;
        }
        // `fstcompile` takes the result with the tables beside it. Without any, the labels are numbers or get new tables.
        let script = format!(
            "stem={name}; stem=${{stem%%.*}}; tables=
             if [ -e $stem.input.syms ]; then tables=\"--isymbols=$stem.input.syms --osymbols=$stem.output.syms\"
             elif ! fstcompile {kind} {corpus}/{name} >/dev/null 2>&1; then
               wfa convert {name} --to att -o new.att; tables='--isymbols=new.isyms --osymbols=new.osyms'
             fi
             fstcompile {kind} $tables {name} | wfa check - {kind} $tables"
        );
        let (status, output) = folder.shell(&script);
        assert!(status == 0 && !output.contains("not-twinned"), "{name}: {output}");
        repaired += 1;
    }
    assert!(repaired > 0);
}
