//! OpenFst and Graphviz, run beside us. `scripts/test` installs them.
#![cfg(unix)]

use crate::command::{Folder, expect};

/// Six states and three labels. Arcs lead forward, or back with no weight, so that many but not all are twinned.
fn random_acceptor(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let arcs = (0..12).map(|arc| {
        let source = if arc < 2 { 0 } else { random.u8(..5) };
        let (target, weight) =
            if random.u8(..12) == 0 { (source, 0) } else { (random.u8(source + 1..6), random.i8(-3..9)) };
        let label = random.u8(u8::from(target == source || arc % 4 > 0)..4);
        format!("{source} {target} {label} {weight}\n")
    });
    format!("{}5 {}\n3\n", String::from_iter(arcs), seed % 3)
}

#[test]
fn our_determinization_is_equivalent_to_openfst_and_we_read_theirs() {
    let mut compared = 0;
    for seed in 0..40 {
        let folder = Folder::with(&[("in.txt", &random_acceptor(seed))]);
        folder.save("all.wfa", "import \"in.txt\" as A\nimport \"theirs.txt\" as B\nimport \"ours.txt\" as C\nassert A == B\nassert B == C\nassert B is deterministic");
        // Without twinning, OpenFst would never end.
        if folder.wfa("check in.txt --acceptor").1.contains("not-twinned") {
            continue;
        }
        let script = "
            fstcompile --acceptor in.txt | fstrmepsilon | fstdeterminize >theirs.fst
            fstprint --acceptor theirs.fst >theirs.txt
            for command in minimize determinize; do
              wfa $command in.txt --acceptor --to att -o ours.txt
              fstcompile --acceptor ours.txt | fstequivalent - theirs.fst
            done
            wfa check all.wfa --acceptor";
        expect(folder.shell(script), 0, "3 assertions: 0 errors");
        compared += 1;
    }
    assert!(compared >= 25, "{compared}");
}

const AWKWARD: &str = r##"automaton "a \"b\" $": (word, sum) {
  combine min
  initial "p\\N" | (first, 1)
  final "<b>&amp;%" | (x y, 1/2)
  "p\\N" -> "<b>&amp;%" : "$ %" | ("\"" "\\" "a b", 2), "<eps>" | (0, 0), "#0" | (eps, -1)
  "<b>&amp;%" -> "p\\N" : "{_}^~"
}
"##;

#[test]
fn awkward_names_survive_compiling_and_printing() {
    let folder = Folder::with(&[("m.wfa", AWKWARD)]);
    folder.save("all.wfa", "import \"m.wfa\" as A\nimport \"back.att\" as B\nassert A == B\nassert B(\"$ %\") == (first \"\\\"\" \"\\\\\" \"a b\" x y, 3.5)");
    let script = "
        wfa convert m.wfa --to att -o m.fst.txt
        fstcompile --isymbols=m.isyms --osymbols=m.osyms m.fst.txt | fstprint >back.att
        cp m.isyms back.isyms; cp m.osyms back.osyms
        wfa check all.wfa";
    expect(folder.shell(script), 0, "2 assertions: 0 errors, 0 warnings");
}

#[test]
fn labels_keep_their_numbers() {
    let folder =
        Folder::with(&[("m.txt", "3 1 b y\n1\n"), ("in.syms", "- 0\na 7\nb 40\n"), ("out.syms", "- 0\ny 9\n")]);
    let script = "
        wfa determinize m.txt --isymbols in.syms --osymbols out.syms --to att -o det.txt 2>/dev/null
        fstcompile --isymbols=det.isyms --osymbols=det.osyms det.txt | fstprint | tee numeric.txt
        wfa convert numeric.txt --transducer --isymbols in.syms --osymbols out.syms --to att";
    assert_eq!(folder.shell(script), (0, "0\t1\t40\t9\n1\n0\t1\t40\t9\t0\n1\n".into()));
    expect(folder.shell("fstcompile numeric.txt | wfa check -"), 0, "0 errors");
}

#[test]
fn graphviz_draws_our_names_as_text() {
    let folder = Folder::with(&[("m.wfa", AWKWARD), ("long.wfa", &AWKWARD.replace("first", &"é".repeat(9000)))]);
    let (status, svg) =
        folder.shell("wfa convert long.wfa --to dot | nop >/dev/null; wfa convert m.wfa --to dot | dot -Tsvg");
    for text in [
        r">p\N<",
        ">&lt;b&gt;&amp;amp;%<",
        r">$ % | (&quot;\&quot;&quot; \ &quot;a b&quot;, 2)<",
        ">&lt;eps&gt; | (0, 0)<",
    ] {
        assert!(status == 0 && svg.contains(text) && !svg.contains("Warning"), "{text}\n{svg}");
    }
}

#[test]
fn tikz_escapes_what_latex_reads() {
    let (_, picture) = Folder::with(&[("m.wfa", AWKWARD)]).wfa("convert m.wfa --to tikz");
    for text in [
        r"{p\textbackslash{}N}",
        r"{$<$b$>$\&amp;\%}",
        r"\$ \% $|$",
        r"\{\_\}\textasciicircum{}\textasciitilde{}",
        r"\#0",
    ] {
        assert!(picture.contains(text), "{text}\n{picture}");
    }
}
