//! `wfa compose` against `fstcompose`.

use super::{acyclic, assert_balanced, output_of};
use crate::command::{Folder, expect};

/// Each path's labels without ε, and its weight, from what `fstprint` shows of an acyclic transducer.
fn paths(printed: &str) -> Vec<(String, String, u32)> {
    let lines = Vec::from_iter(printed.lines().map(|line| Vec::from_iter(line.split('\t'))));
    let (mut found, mut pending) =
        (Vec::new(), Vec::from_iter(lines.first().map(|it| (it[0], (String::new(), String::new(), 0)))));
    while let Some((state, (input, output, total))) = pending.pop() {
        for line in lines.iter().filter(|line| line[0] == state) {
            let (labels, weight) =
                if line.len() > 2 { (&line[2..4], line.get(4)) } else { (&["0"; 2][..], line.get(1)) };
            let longer = |word: &String, label: &str| word.clone() + label.trim_start_matches('0');
            let weight: u32 = weight.map_or(0, |it| it.parse().unwrap());
            let path = (longer(&input, labels[0]), longer(&output, labels[1]), total + weight);
            if line.len() > 2 { pending.push((line[1], path)) } else { found.push(path) }
        }
    }
    found.sort();
    found
}

#[test]
fn it_has_each_of_fstcomposes_paths_once() {
    let mut accepting = [0; 2];
    for seed in 0..40 {
        // Every arc has a bit of its own, so that a weight tells the path.
        let (random, mut weight) = (&mut fastrand::Rng::with_seed(seed), 1);
        let mut machine = |is_acceptor: bool| {
            let arcs = acyclic(random, 8, |random, _| {
                let [input, output] = [(); 2].map(|()| random.choice([0, 0, 1, 2]).unwrap());
                weight *= 2;
                format!("{input}\t{}\t{weight}", if is_acceptor { input } else { output })
            });
            arcs + "5\n4\t1\n"
        };
        let folder = Folder::with(&[("a.txt", &machine(seed % 8 == 1)), ("b.txt", &machine(seed % 4 == 1))]);
        output_of(&folder, "fstcompile a.txt a.fst; fstcompile b.txt b.fst");
        let theirs = paths(&output_of(&folder, "fstarcsort --sort_type=olabel a.fst | fstcompose - b.fst | fstprint"));
        assert_eq!(
            paths(&output_of(&folder, "wfa compose a.fst b.fst --to fst 2>/dev/null | fstprint")),
            theirs,
            "{seed}"
        );
        accepting[usize::from(theirs.len() > 2)] += 1;
    }
    assert_balanced(accepting);
}

#[test]
fn tables_are_kept_and_numbers_never_meet_names_silently() {
    let folder = Folder::with(&[
        ("phones", "<eps> 0\ns 7\n"),
        ("words", "<eps> 0\nsea 3\nsee 9\n"),
        ("l.txt", "0 0 s see\n0\n"),
        ("g.txt", "0 1 see sea 2\n1\n"),
    ]);
    let compile = "fstcompile --keep_isymbols --keep_osymbols --osymbols=words";
    output_of(&folder, &format!("{compile} --isymbols=phones l.txt l.fst; {compile} --isymbols=words g.txt g.fst"));
    let (composed, numbers) = ("wfa compose l.fst g.fst --to fst", "fstsymbols --clear_isymbols --clear_osymbols");
    assert_eq!(output_of(&folder, &format!("{composed} | fstprint")), "0\t1\ts\tsea\t2\n1\n");
    assert_eq!(output_of(&folder, &format!("{composed} | {numbers} | fstprint")), "0\t1\t7\t3\t2\n1\n");
    output_of(&folder, &format!("{numbers} g.fst bare.fst; fstmap --map_type=to_log g.fst log.fst"));
    expect(folder.wfa("compose l.fst bare.fst"), 1, "The labels of bare are numbers, and those of l have names");
    expect(folder.wfa("compose l.fst log.fst"), 1, "The runs of log add up in the log semiring");
}
