//! A repair or a writer changes only what it promises to, as the file's own tool sees it.

use std::collections::BTreeMap;

use super::output_of;
use crate::command::{Folder, expect};

/// Each is a phone's bytes: in ASCII, UTF-8 composed and decomposed, or Latin-1 (twice, once as a control in UTF-8).
const PHONES: [[&[u8]; 3]; 3] =
    [[b"a", b"b", b"k"], ["é".as_bytes(), "u\u{308}".as_bytes(), b"k"], [b"\xe9", b"\xfc\x81", b"k"]];

/// A folder with `L.txt`, `phones.txt` and `words.txt`: a lexicon with a pair of homophones, which starts in state 2.
fn lexicon(random: &mut fastrand::Rng, phones: [&[u8]; 3]) -> Folder {
    let (mut text, mut next) = (Vec::new(), 3);
    let mut entries = Vec::from_iter(
        (0..random.usize(1..6)).map(|_| Vec::from_iter((0..random.usize(1..4)).map(|_| random.usize(..3)))),
    );
    entries.extend([entries[0].clone(), vec![0, 1, 2, 2]]);
    for (word, entry) in entries.iter().enumerate() {
        let mut source = 2;
        for (place, &phone) in entry.iter().enumerate() {
            let target = if place + 1 == entry.len() { 2 } else { next };
            let output = if place == 0 { format!("w{word}\t{}.5", random.u8(..9)) } else { "<eps>".into() };
            text.extend(
                [format!("{source}\t{target}\t").as_bytes(), phones[phone], format!("\t{output}\n").as_bytes()]
                    .concat(),
            );
            (source, next) = (target, next + 1);
        }
    }
    // An arc of infinite weight and a dead state mean nothing, and must stay all the same.
    text.extend(b"2\t0\tk\t<eps>\tInfinity\n2\t1\tk\t<eps>\n2\n");
    let words = String::from_iter((0..entries.len()).map(|word| format!("w{word} {}\n", word + 1)));
    let folder = Folder::with(&[("words.txt", &format!("<eps> 0\n{words}"))]);
    folder.save("phones.txt", [b"<eps> 0\n", phones[0], b" 1\n", phones[1], b" 2\nk 3\nunused 9\n"].concat());
    folder.save("L.txt", text);
    folder
}

const TABLES: &str = "--isymbols=phones.txt --osymbols=words.txt";
const KEEP: &str = "--keep_isymbols --keep_osymbols";

/// The lines of `fstprint`, with each arc that reads a new label, and the state before it, taken out again.
fn without_marks(printed: &str) -> Vec<String> {
    let lines = Vec::from_iter(printed.lines().map(|line| Vec::from_iter(line.split('\t'))));
    let is_mark = |fields: &Vec<&str>| fields.len() > 2 && fields[2].parse::<u32>().unwrap() > 9;
    let onward = BTreeMap::from_iter(lines.iter().filter(|it| is_mark(it)).map(|it| (it[0], it[1])));
    assert!(lines.iter().filter(|it| is_mark(it)).all(|it| it[3..] == ["0"]), "{printed}");
    let mut kept = Vec::from_iter(lines.iter().filter(|it| !is_mark(it)).cloned());
    for fields in kept.iter_mut().filter(|fields| fields.len() > 2) {
        fields[1] = onward.get(fields[1]).unwrap_or(&fields[1]);
    }
    kept.iter().map(|fields| fields.join("\t")).collect()
}

#[test]
fn a_repair_leaves_all_else_in_every_container() {
    let compile = format!("fstcompile --keep_state_numbering {TABLES}");
    // Each has the commands that make `file`, and those that give its lexicon as binary.
    let containers = [
        ("cp L.txt file".to_owned(), format!("{compile} {KEEP} file")),
        ("gzip <L.txt >file".into(), format!("gunzip <file | {compile} {KEEP}")),
        (format!("{compile} L.txt file"), "cat file".into()),
        (format!("{compile} {KEEP} L.txt | gzip >file"), "gunzip <file".into()),
        (format!("{compile} {KEEP} L.txt | fstconvert --fst_type=const >file"), "cat file".into()),
        (format!("{compile} {KEEP} L.txt >v; fstconvert --fst_type=const --fst_align v file"), "cat file".into()),
        (
            format!("{compile} {KEEP} L.txt b; echo 0 | fstcompile >a; cp a c; farcreate a b c file"),
            "rm a b c; farextract file; echo 0 | fstcompile | fstequal - c; fstequal a c; cat b".into(),
        ),
        (
            format!("{compile} {KEEP} L.txt a; echo 0 | fstcompile >b; farcreate --far_type=stlist a b file"),
            "rm a b; farextract file; echo 0 | fstcompile | fstequal - b; cat a".into(),
        ),
    ];
    for (seed, (make, open)) in (0..24).zip(containers.iter().cycle()) {
        let folder = lexicon(&mut fastrand::Rng::with_seed(seed), PHONES[seed as usize % 3]);
        let look = |name: &str| {
            output_of(
                &folder,
                &format!("({open}) >{name}; fstinfo {name} >info; head -n 1 info; fstprint --numeric {name}"),
            )
        };
        output_of(&folder, &format!("{make}; cp phones.txt phones.old; cp words.txt words.old"));
        let before = look("old");
        expect(folder.wfa(&format!("fix file {TABLES}")), 0, "Add `#1`");
        assert_eq!(without_marks(&look("new")), Vec::from_iter(before.lines()), "{seed}");
        // A table only gains lines, be it inside the file or beside it.
        let tables = "cmp words.txt words.old; grep -av '^#' phones.txt | cmp - phones.old
            if fstinfo old | grep 'input symbol table.*phones' >/dev/null; then
              for it in old new; do fstprint --save_isymbols=$it.i --save_osymbols=$it.o $it >/dev/null; done
              cmp old.o new.o; grep -av '^#' new.i | cmp - old.i; grep -ac '^#1' new.i
            else grep -ac '^#1' phones.txt; fi
            fstconnect new | fstprint --numeric | grep -v Infinity | fstcompile | timeout 20 fstdeterminize >/dev/null";
        assert_eq!(output_of(&folder, tables), "1\n", "{seed}");
    }
}

#[test]
fn writers_keep_the_bytes_of_symbols_and_the_tables() {
    for seed in 0..9 {
        let folder = lexicon(&mut fastrand::Rng::with_seed(seed), PHONES[seed as usize % 3]);
        let arcs = "LC_ALL=C awk 'NF > 3 && !/Infinity/ { print $3, $4 }' | LC_ALL=C sort";
        let script = format!(
            "fstcompile {TABLES} {KEEP} L.txt L.fst; fstprint --save_isymbols=i --save_osymbols=o L.fst | {arcs} >arcs
             for input in L.fst 'L.txt {TABLES}'; do
               wfa convert $input --to fst | fstprint --save_isymbols=i2 --save_osymbols=o2 | {arcs} | cmp - arcs
               cmp i i2; cmp o o2
               wfa convert $input --to att -o out.att; cmp i out.isyms; cmp o out.osyms; cat out.att | {arcs} | cmp - arcs
               wfa convert $input --to hfst | sed 's/@0@/<eps>/' | {arcs} | cmp - arcs
             done
             wfa convert - --to att <L.txt | {arcs} | cmp - arcs
             wfa convert L.txt --to fst | fstprint | {arcs} | cmp - arcs
             wfa convert L.txt --to lttoolbox 2>/dev/null | sed 's/ε/<eps>/' | {arcs} | cmp - arcs"
        );
        output_of(&folder, &script);
    }
}

#[test]
fn a_label_without_a_symbol_gets_none() {
    let folder = Folder::with(&[("syms", "<eps> 0\na 1\n"), ("m.txt", "0 1 1 1\n1 2 7 7\n2\n")]);
    let script = "fstcompile m.txt | fstsymbols --isymbols=syms --osymbols=syms - m.fst
        wfa convert m.fst --to fst | fstarcsort | fstcompose - m.fst | fstprint --numeric";
    assert_eq!(output_of(&folder, script), "0\t1\t1\t1\n1\t2\t7\t7\n2\n");
}

#[test]
fn bare_numbers_get_no_guessed_label() {
    let folder = Folder::with(&[
        ("L.txt", "0 1 3 1\n1 0 2 0\n0 2 3 2\n2 0 2 0\n0\n"),
        ("phones.txt", "<eps> 0\nd 2\nr 3\nzh 4\n#0 5\n#1 6\n#2 7\n"),
    ]);
    output_of(&folder, "fstcompile L.txt L.fst; cp L.fst old.fst");
    expect(folder.wfa("check L.fst"), 0, "help: Disambiguation symbols would repair this, but only the table");
    expect(folder.wfa("fix L.fst"), 1, "Name it with `--isymbols`");
    output_of(&folder, "cmp L.fst old.fst; wfa fix L.fst --isymbols phones.txt");
    assert!(output_of(&folder, "fstprint L.fst").ends_with("3\t0\t6\t0\n4\t0\t7\t0\n"));
}

#[test]
fn a_morphology_gets_no_disambiguation_symbols() {
    let morphology = "0\t1\tf\tf\n1\t3\t+Pl\t@0@\n1\t2\t+Pl\te\n2\t3\t@0@\ts\n3\n";
    let folder = Folder::with(&[("foma.att", morphology), ("either.att", "0\t1\tf\tx\n0\t1\tf\ty\n1\n")]);
    for tool in ["foma", "hfst", "lttoolbox"] {
        let (status, output) = folder.wfa(&format!("check foma.att --from {tool}"));
        assert!(status == 0 && output.contains("non-functional") && !output.contains("help"), "{output}");
        expect(folder.wfa(&format!("fix foma.att --from {tool}")), 1, "would be letters that every lookup must have");
    }
    assert_eq!(folder.read("foma.att"), morphology);
    expect(folder.wfa("fix either.att"), 1, "say so with `--from openfst`");
    expect(folder.wfa("fix either.att --from openfst"), 0, "Add `#1`");
}

#[test]
fn lookahead_machines_are_read_and_the_advice_for_ngram_works() {
    let folder = lexicon(&mut fastrand::Rng::with_seed(1), PHONES[0]);
    folder.save("G.txt", "0 1 0 0 1\n0 2 1 1 1\n1 0 1 1 2\n1 2 2 2 2\n2 1 0 0 1\n1\n2\n");
    let plugins = "export LD_LIBRARY_PATH=$(dirname $(find /usr/lib /usr/local/lib -name ngram-fst.so | head -n 1))";
    let script = format!(
        "{plugins}; fstcompile G.txt | fstarcsort | fstconvert --fst_type=ngram >Gr.fst
         for type in olabel ilabel arc; do
           fstcompile {TABLES} L.txt | fstconnect | fstconvert --fst_type=${{type}}_lookahead >L.fst
           fstprint L.fst | fstcompile | wfa compare L.fst - 2>$type.notes
        done"
    );
    assert_eq!(output_of(&folder, &script), "equal\n".repeat(3));
    expect(folder.wfa("fix L.fst --isymbols phones.txt"), 1, "because the file's lookahead data would no longer fit");
    assert!(folder.read("olabel.notes").contains("`olabel_lookahead` renumbers a machine's outputs"));
    assert_eq!(folder.read("arc.notes"), "");
    let (_, refusal) = folder.wfa("check Gr.fst");
    let advice = refusal.split('`').nth(3).unwrap().replace("FILE", "Gr.fst");
    assert_eq!(
        output_of(&folder, &format!("{plugins}; {advice}; wfa eval NEW.fst.txt 2 2>/dev/null")).lines().next(),
        Some("(2, 3)")
    );
    let named = "fstcompile G.txt | fstarcsort | fstsymbols --isymbols=words.txt --osymbols=words.txt - - \
        | fstconvert --fst_type=ngram >Gr.fst";
    let output = output_of(&folder, &format!("{plugins}; {named}; {advice}; wfa eval NEW.fst.txt w1"));
    assert_eq!(output.lines().next(), Some("(w1, 3)"));
}

#[test]
fn kaldis_tables_given_once_compose_as_fstcompose_does() {
    let folder = lexicon(&mut fastrand::Rng::with_seed(2), PHONES[0]);
    folder.save("G.txt", "0 1 w1 w1 2\n1 2 w0 w0 3\n2\n");
    let script = format!(
        "fstcompile {TABLES} L.txt | fstarcsort --sort_type=olabel >L.fst
         fstcompile --isymbols=words.txt --osymbols=words.txt G.txt G.fst; fstcompose L.fst G.fst >LG.fst
         for flags in '{TABLES}' '--osymbols words.txt' '--isymbols phones.txt' \
             '--isymbols phones.txt --isymbols words.txt --osymbols words.txt'; do
           wfa compose L.fst G.fst $flags --to fst 2>/dev/null | wfa compare - LG.fst
         done
         wfa compose L.txt G.txt {TABLES} --to fst 2>/dev/null | wfa compare - LG.fst {TABLES}"
    );
    assert_eq!(output_of(&folder, &script), "equal\n".repeat(5));
}

#[test]
fn thraxs_table_of_symbols_is_no_machine() {
    let folder = Folder::with(&[]);
    output_of(
        &folder,
        "fstcompile </dev/null >'*StringFstSymbolTable'; printf '0 1 1 2\n1\n' | fstcompile >RULE; farcreate '*StringFstSymbolTable' RULE t.far",
    );
    expect(folder.wfa("check t.far --deny warnings"), 0, "0 errors, 0 warnings");
    expect(folder.wfa("eval t.far 1"), 0, "(2, 0)");
}

#[test]
fn a_comparison_that_needs_the_log_semiring_is_undecided() {
    let folder = Folder::with(&[("m.txt", "0 1 1 1 1\n0 2 1 1 2\n1\n2\n")]);
    output_of(&folder, "fstcompile --arc_type=log m.txt a.fst; cp a.fst b.fst");
    expect(folder.wfa("compare a.fst b.fst"), 3, "add up in the log semiring");
}

#[test]
fn new_symbols_get_numbers_that_are_free_in_the_inner_table_and_in_the_given_one() {
    let folder = lexicon(&mut fastrand::Rng::with_seed(3), PHONES[0]);
    let script = format!(
        "fstcompile {TABLES} {KEEP} L.txt L.fst; (cat phones.txt; echo '#0 10'; echo '#2 12') >more.txt
        wfa fix L.fst --isymbols more.txt; fstprint --save_isymbols=inner L.fst >/dev/null; grep '^#[12]' inner"
    );
    let output = output_of(&folder, &script);
    assert!(output.contains("#1\t13\n#2\t12\n"), "{output}");
    assert!(output.contains("named by the table inside the file, and not by more.txt"), "{output}");
    expect(folder.wfa("check L.fst --deny warnings"), 0, "0 warnings");
}

#[test]
fn an_analyser_with_pyfomas_tables_gets_no_disambiguation_symbols() {
    let folder = Folder::with(&[
        ("py.att", "0\t1\tf\tx\t0.0\n0\t1\tf\ty\t0.0\n1\t0.0\n"),
        ("py.isyms", "@0@\t0\nf\t1\n"),
        ("py.osyms", "@0@\t0\nx\t1\ny\t2\n"),
    ]);
    expect(folder.wfa("fix py.att"), 1, "say so with `--from openfst`");
}

#[test]
fn one_machine_of_an_archive_is_repaired_by_name() {
    let folder = lexicon(&mut fastrand::Rng::with_seed(4), PHONES[0]);
    output_of(&folder, &format!("fstcompile {TABLES} {KEEP} L.txt a; cp a b; cp a old; farcreate a b L.far"));
    expect(folder.wfa("fix L.far --name c"), 2, "pick one of a, b");
    output_of(&folder, "wfa fix L.far --name b; rm a b; farextract L.far; fstequal a old; fstprint b | grep -c '#1'");
    expect(folder.wfa("fix L.far --name b"), 0, "nothing to repair");
}

#[test]
fn symbols_in_any_code_page_and_with_control_characters_keep_their_bytes() {
    let every_byte = (1..=255).filter(|byte| !matches!(byte, 9..=13 | b' '));
    let in_every_place = Vec::from_iter(every_byte.flat_map(|it| [vec![it, b'q'], vec![b'z', it]]));
    // These are `да` and `там` in cp866, and `猫`, `你好` and `中` in GBK. `там` and `猫` happen to be valid UTF-8.
    let cyrillic = vec![b"\xa4\xa0".to_vec(), b"\xe2\xa0\xac".to_vec(), b"\xa0".to_vec()];
    let chinese = vec![b"\xc3\xa8".to_vec(), b"\xc4\xe3\xba\xc3".to_vec(), b"\xd6\xd0".to_vec()];
    for symbols in [in_every_place, cyrillic, chinese] {
        let folder = Folder::with(&[]);
        let line = |symbol: &Vec<u8>| [b"0\t1\t", &symbol[..], b"\t", symbol, b"\n"].concat();
        folder.save("m.txt", [symbols.iter().flat_map(line).collect(), b"1\n".to_vec()].concat());
        let script = "export LC_ALL=C; wfa convert m.txt --from openfst --to att -o out.att
            fstcompile --isymbols=out.isyms --osymbols=out.osyms --keep_isymbols --keep_osymbols out.att \
            | fstprint | sort -u | cmp - <(sort -u m.txt); wfa compare m.txt out.att --from openfst";
        assert!(output_of(&folder, script).starts_with("equal\n"));
    }
}

#[test]
fn an_acceptor_of_phones_composes_with_a_lexicon() {
    let folder = Folder::with(&[
        ("phones.txt", "<eps> 0\nr 1\neh 2\nd 3\nn 4\n"),
        ("words.txt", "<eps> 0\nred 1\nread 2\nwren 3\n"),
        ("L.txt", "0 1 r red\n1 2 eh <eps>\n2 0 d <eps>\n0 3 r wren\n3 4 eh <eps>\n4 0 n <eps>\n0\n"),
        ("G.txt", "0 1 red red\n1\n"),
        ("LG.wfa", "import \"L.fst\"\nimport \"G.fst\"\nautomaton LG = compose(L, G)\n"),
    ]);
    output_of(&folder, &format!("fstcompile {TABLES} L.txt L.fst; fstcompile {TABLES} {KEEP} L.txt inner.fst"));
    for (last, phone, word) in [(3, "d", "red"), (4, "n", "wren")] {
        for lexicon in ["L.fst", "L.txt", "inner.fst"] {
            let script = format!(
                "printf '0 1 1 1\n1 2 2 2\n2 3 {last} {last}\n3\n' | fstcompile >in.fst
                wfa compose in.fst {lexicon} {TABLES} 2>/dev/null | wfa eval - r eh {phone}"
            );
            assert!(output_of(&folder, &script).starts_with(&format!("({word}, 0)\n")), "{script}");
        }
    }
    output_of(&folder, "fstcompile --isymbols=words.txt --osymbols=words.txt G.txt G.fst");
    expect(folder.wfa(&format!("check LG.wfa {TABLES}")), 0, "as in `with isymbols \"words.txt\"`");
}
