//! The machines that are determinized, as binary OpenFst files without symbol tables.

use crate::inputs;
use crate::measure::{once, save};
use crate::speech::{self, Entry, Symbols};

pub(crate) struct Workload {
    pub(crate) title: &'static str,
    pub(crate) file: String,
}

/// With `is_large`, each is about ten times its usual size. The last needs the corpus.
pub(crate) fn all(is_large: bool) -> Vec<Workload> {
    let (times, suffix) = if is_large { (10, "_large") } else { (1, "") };
    let acceptor = |name: &str, text: String| {
        save(&format!("{name}{suffix}.txt"), &text);
        once(&format!("fstcompile --acceptor {name}{suffix}.txt {name}{suffix}.fst"));
    };
    acceptor("words", inputs::word_list(100_000 * times));
    acceptor("late", inputs::letter_from_the_end(if is_large { 21 } else { 18 }));
    acceptor("lattices", inputs::lattices(400 * times));
    let entries = if is_large { speech::tenfold_entries(&speech::cmudict()) } else { speech::cmudict() };
    lexicon(&format!("L_disambig{suffix}"), &speech::disambiguated(&entries));
    let mut all = vec![
        ("100,000 weighted words", "words"),
        ("The 18th letter from the end", "late"),
        ("400 lattices", "lattices"),
        ("`L_disambig`", "L_disambig"),
    ];
    if lexicon_and_grammar() {
        once("fstarcsort --sort_type=olabel L_small.fst | fstcompose - G.fst LG.fst");
        if is_large {
            ten_copies("LG.fst", "LG_large.fst");
        }
        all.push(("`L_small` composed with `G`", "LG"));
    }
    all.into_iter().map(|(title, name)| Workload { title, file: format!("{name}{suffix}.fst") }).collect()
}

/// Writes `NAME.fst`, and `NAME.fst.txt` with its tables.
pub(crate) fn lexicon(name: &str, entries: &[Entry]) {
    let mut tables = Default::default();
    let text = speech::lexicon(entries, &mut tables);
    compile(name, &text, tables.each_ref());
}

/// Writes `L_small.fst` and `G.fst`, if there is a corpus.
pub(crate) fn lexicon_and_grammar() -> bool {
    let Some(model) = speech::language_model() else { return false };
    let mut tables = <[Symbols; 2]>::default();
    let (grammar, entries) = speech::grammar(&model, &mut tables[1]);
    compile("G", &grammar, [&tables[1]; 2]);
    let text = speech::lexicon(&entries, &mut tables);
    compile("L_small", &text, tables.each_ref());
    true
}

/// The text has a folder of its own, or its tables would be read with the binary file too.
fn compile(name: &str, text: &str, [inputs, outputs]: [&Symbols; 2]) {
    once("mkdir -p text");
    let stem = format!("text/{name}");
    save(&format!("{stem}.fst.txt"), text);
    save(&format!("{stem}.isyms"), &inputs.table());
    save(&format!("{stem}.osyms"), &outputs.table());
    once(&format!("fstcompile --isymbols={stem}.isyms --osymbols={stem}.osyms {stem}.fst.txt {name}.fst"));
}

/// The union of ten copies, each after a letter of its own.
fn ten_copies(file: &str, result: &str) {
    save("ten.txt", &String::from_iter((0..10).map(|copy| format!("0 1 {0} {0}\n", 1_000_000 + copy))));
    once(&format!(
        "for copy in {{1..10}}; do (sed -n ${{copy}}p ten.txt; echo 1) | fstcompile | fstconcat - {file} copy$copy.fst; done
         for copy in {{2..10}}; do fstunion copy1.fst copy$copy.fst copy1.fst; rm copy$copy.fst; done
         fstrmepsilon copy1.fst {result}"
    ));
}
