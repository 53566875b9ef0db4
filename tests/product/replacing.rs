//! Writing a file harms no other, and leaves the file what it was in all but its content.

use crate::command::{Folder, expect};

const MODEL: &str = "automaton A: sum {\ninitial p\nfinal p\np->p:a|1\n}\n";

#[test]
fn an_inputs_table_is_never_replaced() {
    let files = [
        ("A.fst.txt", "0 1 1 1 0.5\n1\n"),
        ("A.isyms", "<eps>  0\ncat  1\n"),
        ("A.osyms", "<eps> 0\nchat 1\n"),
        ("B.fst.txt", "0 1 chat gato 1.5\n1\n"),
        ("C.fst.txt", "0 1 gato cat\n1\n"),
        ("AB.wfa", "import \"A.fst.txt\"\nimport \"B.fst.txt\"\nautomaton AB = compose(A, B)\n"),
    ];
    let folder = Folder::with(&files);
    for command in ["compose A.fst.txt B.fst.txt", "convert AB.wfa"] {
        expect(folder.wfa(&format!("{command} --to att -o A.att")), 2, "at A.osyms, but that is where");
    }
    // B has no tables, and would be misread with those of the result.
    expect(folder.wfa("compose B.fst.txt C.fst.txt --to att -o B.att"), 2, "at B.osyms, but that is where B.fst.txt");
    assert_eq!(folder.path("").read_dir().unwrap().count(), files.len());
    expect(folder.wfa("determinize A.fst.txt --to att -o A.att"), 0, "");
    expect(folder.wfa("convert B.fst.txt --to att -o B.att"), 0, "B.osyms");
    files.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
}

#[test]
fn one_machine_never_replaces_the_archive_that_it_comes_from() {
    let archive = "0\t1\ta\tb\n1\n--\n0\t1\tc\td\n1\n";
    let folder = Folder::with(&[("m.att", archive)]);
    expect(folder.wfa("minimize m.att --name m_2 --to hfst -o m.att"), 2, "it is an archive");
    assert_eq!(folder.read("m.att"), archive);
}

#[test]
#[cfg(unix)]
fn a_file_keeps_its_links_its_privacy_its_owner_and_its_packing() {
    let folder = Folder::with(&[("m.wfa", MODEL), ("private.wfa", MODEL)]);
    let script = "gzip <m.wfa >packed.wfa; ln m.wfa hard.wfa; ln -s private.wfa soft.wfa; ln -s new.wfa dangling.wfa
        chmod 600 private.wfa; chown 12:34 private.wfa 2>/dev/null || true; ls -ln private.wfa | awk '{print $1, $3, $4}' >before
        wfa fmt m.wfa soft.wfa packed.wfa; wfa convert m.wfa -o dangling.wfa; wfa convert m.wfa -o new.wfa.gz
        test m.wfa -ef hard.wfa; test -L soft.wfa; test -L dangling.wfa; cmp m.wfa private.wfa
        ls -ln private.wfa | awk '{print $1, $3, $4}' | cmp - before
        gunzip <packed.wfa | cmp - m.wfa; gunzip <new.wfa.gz | cmp - new.wfa; cat hard.wfa; ls -A | wc -l";
    expect(folder.shell(script), 0, "  p -> p : a | 1\n}\n9\n");
}

#[test]
#[cfg(unix)]
fn an_open_file_is_just_written_to() {
    let folder = Folder::with(&[("m.wfa", MODEL)]);
    let script = "echo first >log; wfa convert m.wfa --to att -o /dev/stdout >>log; wfa convert m.wfa --to att -o /dev/fd/3 3>>log; cat log; ls";
    expect(folder.shell(script), 0, "first\n0\t0\ta\t1.0\n0\n0\t0\ta\t1.0\n0\nlog\nm.wfa\n");
}

#[test]
#[cfg(unix)]
fn an_interruption_leaves_no_draft() {
    // The table's place is a pipe that nobody reads, so the command waits there with its first draft written.
    let folder = Folder::with(&[("m.wfa", MODEL), ("out.att", "old")]);
    let script = "mkfifo out.isyms; set -m; wfa convert m.wfa --to att -o out.att &
        for _ in $(seq 600); do ls -A | grep tmp >/dev/null && break; sleep 0.05; done
        ls -A | grep -c tmp; kill -INT $!; wait $! || echo $?; ls -A; cat out.att";
    expect(folder.shell(script), 0, "1\n130\nm.wfa\nout.att\nout.isyms\nold");
}

#[test]
#[cfg(unix)]
fn a_result_replaces_nothing_that_its_input_needs_or_that_holds_more() {
    let two = format!("{MODEL}{}", MODEL.replace(" A:", " B:"));
    let files = [
        ("L.txt", "0 1 1 1 0.5\n1\n"),
        ("words.txt", "<eps> 0\ncat 1\n"),
        ("top.wfa", "import \"L.txt\"\nautomaton LL = compose(L, L)\n"),
        ("two.wfa", &two),
        ("claim.wfa", &format!("{MODEL}assert A is functional\n")),
        ("m.att", "0\t1\ta\tb\n1\n--\n0\t1\tc\td\n1\n"),
    ];
    let folder = Folder::with(&files);
    for (command, why) in [
        ("wfa compose L.txt L.txt --osymbols words.txt --to fst -o words.txt", "it is a symbol table of L.txt"),
        ("wfa convert L.txt --isymbols words.txt --to att -o words.txt", "it is a symbol table of L.txt"),
        ("ln words.txt link; wfa convert L.txt --isymbols words.txt -o link", "it is a symbol table of L.txt"),
        ("wfa convert top.wfa --to fst -o L.txt", "top.wfa imports it"),
        ("wfa determinize two.wfa --name A -o two.wfa", "other automata or assertions"),
        ("wfa determinize claim.wfa -o claim.wfa", "other automata or assertions"),
        ("wfa convert - --name stdin_2 --to hfst -o m.att <m.att", "it is an archive"),
        ("wfa minimize L.txt -o L.txt", "say which format you want with --to"),
    ] {
        expect(folder.shell(command), 2, why);
    }
    files.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
    expect(folder.wfa("minimize L.txt --to att -o L.txt"), 0, "");
    expect(folder.shell("wfa convert - --name A -o claim.wfa <two.wfa; wfa minimize claim.wfa -o claim.wfa"), 0, "");
}

#[test]
fn replacing_a_neighbours_table_gets_a_warning() {
    let folder =
        Folder::with(&[("t.txt", "0 1 1\n1\n"), ("t.isyms", "<eps> 0\ncat 1\n"), ("other.txt", "0 1 dog\n1\n")]);
    expect(folder.wfa("convert other.txt --to att -o t.att"), 0, "t.isyms is replaced, and t.txt is read with");
}
