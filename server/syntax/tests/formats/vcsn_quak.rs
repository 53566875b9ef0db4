use wfa_syntax::Reading;

use crate::{check, check_message, read_with};

#[test]
fn daut() {
    check(
        "context = lal_char(a-d), zmin\n$ -> 0 <1> // start\n0 1 <2>a, [b-c], <oo>d, <-1>\\e\n1 → 1 [^a-c]\n1 -> $\n",
        "sum: ->0=1 0-a>1=2 0-b>1 0-c>1 0->1=-1 1-d>1 1->",
    );
    check(
        "context = \"lat<lan_char, law_char>, nmin\"\n$ 0\n0 \"q r\" <3>a|xy, \\e|'long', '//'|\\e\n",
        "(word, sum): ->0 0-a>q r=(x y, 3) 0->q r=(long, 0) 0-\"//\">q r",
    );
    check("$ -> 0\n0 -> 0 a, b\n0 -> $", "sum: ->0 0-a>0 0-b>0 0->");
    check("context = [ab] → ℤmin\n$ 0 ⟨2⟩", "sum: ->0=2");
}

#[test]
fn daut_that_has_no_meaning_here() {
    check_message("context = lal_char(ab), z\n$ -> 0\n", "multiply");
    check_message("$ -> 0\n0 -> 0 <2>a\n", "whether weights add or multiply");
    check("context = lal_char, b\n$ -> 0 <2>\n", "invalid-weight `2`");
    check(
        "context = law_char, zmin\n0 -> 1 ab\n0 -> 1 <0,5>a\n0 -> $ a\n0 1 <3a",
        "unsupported `ab`; decimal-comma `0,5`; syntax `0 -> $ a`; syntax `<3a`",
    );
}

#[test]
fn every_spelling_of_a_context() {
    let spellings = [
        "context = lal_char(ace), zmin",
        "ctx=lal(eca),nmin // a comment",
        "vcsn_context = \"lan<char(ace)>, rmin\" # a comment",
        "context = nullableset<letterset<char_letters(ace)>>, zmin",
        "context = wordset<string_letters('a''c''e')>, zmin",
        "context = [ace]? → ℤmin",
        "context = [a...ce]* -> Zmin",
        "context = <string>['a'ce]? → ℝmin",
        "context = {ace} → ℕmin",
    ];
    for context in spellings {
        check(&format!("{context}\n0 1 <2>[a-e]"), "sum: 0-a>1=2 0-c>1=2 0-e>1=2");
    }
    check("context = [ab] x [x]\n0 1 a|x", "(word, sum): 0-a>1=(x, 0)");
    check("context = lat<lal(a)>, b\n0 1 a", "sum: 0-a>1");
    check("context = {ε} → ℤmin\n0 -> 1 <93>", "sum: 0->1=93");
    // Signs of the context's own syntax are letters in its alphabet.
    check("context = [ ,x>→]? → 𝔹\n0 1 [^\\ \\,\\>→]", "sum: 0-x>1");
    check("context = \"lal(\\\\)a), b\"\n0 1 [^)]", "sum: 0-a>1");
}

#[test]
fn contexts_that_have_no_meaning_here() {
    check_message("context = [ab]? → 𝔽₂\n", "multiply");
    check_message("context = [ab]? → Log\n", "add up");
    check_message("context = [a]? × [b]? × [c]? → 𝔹\n", "3 tapes");
    check_message("context = [a]? → ℤmin × ℤmin\n", "no meaning here");
    check_message("context = {ε} → RatE[[ab]? → ℤmin]\n", "no meaning here");
    check_message("context = expressionset<lal(ab), b>, b\n", "letters or words");
    check("context = [ab]? → ℚ\n0 1 <<2>a>b\n", "unsupported `context = [ab]? → ℚ`");
    check("$ 0\ncontext = lal, zmin\n", "syntax `context = lal, zmin`");
}

#[test]
fn classes_run_over_the_alphabet() {
    check("context = lal(0159Aaf), b\n0 1 [1-a]\n1 2 [^1-A]", "sum: 0-1>1 0-5>1 0-9>1 0-A>1 0-a>1 1-0>2 1-a>2 1-f>2");
    check("context = lal<string('ab''cd''e''gh')>, b\n0 1 ['cd'-'gh'e]", "sum: 0-cd>1 0-e>1 0-gh>1");
    check("context = lal(ab), b\n0 1 [^]\n1 2 []\n2 3 [b-a]", "syntax `[b-a]`");
    // Over an open alphabet a range is read only if no letter can be missing from it.
    check("context = lal, b\n0 1 b\n1 2 [a-cx]", "sum: 0-b>1 1-a>2 1-b>2 1-c>2 1-x>2");
    check("context = lal, b\n0 1 [a-c]\n1 2 [^a]", "ambiguous-input `[a-c]`; ambiguous-input `[^a]`");
    check("context = [ac...] -> b\n0 1 [a-c]\n0 1 x\n1 2 [a-c]", "ambiguous-input `[a-c]`");
    check("context = lal(a), b\n0 1 b, a", "sum: 0-b>1 0-a>1; unknown-letter `b`");
}

#[test]
fn classes_of_pairs() {
    let with_epsilon = "(word, sum): 0-a>1=(y, 0) 0-b>1 0-b>1=(x, 0)";
    check("context = [ab]? × [xy]? → 𝔹\n0 1 [a|y-b|x]", with_epsilon);
    check("context = lat<lan(ab), lan(xy)>, b\n0 1 [^\\e|x-a|xb|y]", with_epsilon);
    check("context = [a]? × [x]? → 𝔹\n0 1 [^]", "(word, sum): 0->1=(x, 0) 0-a>1 0-a>1=(x, 0)");
    // Whether `lal` has ε depends on Vcsn's version, which an `\e` gives away.
    let letters = "context = lat<lal(ab), lal(xy)>, b\n";
    check(&format!("{letters}0 1 [a|x-a|y]"), "(word, sum): 0-a>1=(x, 0) 0-a>1=(y, 0)");
    check(&format!("{letters}0 1 [a|y-b|x]"), "(word, sum): 0-a>1=(y, 0) 0-b>1=(x, 0); ambiguous-input `[a|y-b|x]`");
    check(&format!("{letters}0 1 [a|y-b|x]\n1 2 a|\\e"), &format!("{with_epsilon} 1-a>2"));
    check_message(&format!("{letters}0 1 [ab]|x"), "lists pairs");
    check_message(&format!("{letters}0 1 a|[xy]"), "whole label");
}

#[test]
fn classes_have_limits() {
    check_message("context = [一-龥] x [一-龥]\n0 1 [^]", "more than 1000000 labels");
    check_message("context = [a-\u{10FFFF}]\n0 1 a", "at most 70000 letters");
}

#[test]
fn letters_and_escapes() {
    let letters = |entry: &str| {
        let document = read_with(&format!("context = lal, b\n0 1 {entry}"), Reading::default());
        let model = document.automata()[0].model.clone().unwrap_or_else(|| panic!("{:?}", document.problems()));
        Vec::from_iter(model.edges().iter().map(|edge| model.letters().name(edge.letter().unwrap()).to_owned()))
    };
    assert_eq!(
        letters(r#"+, \-, (, ", \', \,, \|, \<, \[, \\, \ "#),
        "+-(\"',|<[\\ ".chars().map(String::from).collect::<Vec<_>>()
    );
    assert_eq!(letters(r"\n, n, \t, \x41, '\'a', \xc3"), ["\n", "n", "\t", "A", "'a", "\\xc3"]);
    assert_eq!(letters("e\u{301}, \\z, 'a, #b', '\\xc3\\xa9x'"), ["é", "a, #b", "éx"]);
    check(
        "context = lal, b\n0 1 \\q\n0 1 \\x4\n0 1 a + b\n0 1 'a",
        "syntax `\\q`; syntax `\\x4`; syntax `+ b`; syntax `'a`",
    );
    check("context = lal, b\n0 1 é\n0 1 \\xc3", "ambiguous-input `\\xc3`");
}

#[test]
fn names_that_only_look_alike_stay_apart() {
    let sizes = |text: &str| {
        let document = read_with(text, Reading::default());
        let doubts = document.problems().iter().filter(|it| it.code == "ambiguous-input");
        let model = document.automata()[0].model.clone().unwrap();
        let doubts = Vec::from_iter(doubts.map(|it| text[it.span.range()].to_owned()));
        ([model.states().len(), model.letters().len(), model.outputs().len()], doubts)
    };
    let efsm = "arc_type=standard\ncat >symbols.txt <<EOFSM\nA 1\nB 2\nEOFSM\n\
                cat >transitions.fsm <<EOFSM\n0 0 A\n0 0 B\nEOFSM\n";
    for (text, expected) in [
        ("context = lal, b\n0 0 A, B", [1, 2, 0]),
        ("context = lal<string>, b\n0 0 'xA', 'xB'", [1, 2, 0]),
        ("context = lat<lal, law>, b\n0 0 a|AB", [1, 1, 2]),
        ("context = lal, b\nA B a", [2, 1, 0]),
        ("A : 1, q -> q\nB : 1, q -> q", [1, 2, 0]),
        ("a : 1, A -> B", [2, 1, 0]),
        (efsm, [1, 2, 0]),
    ] {
        for [first, second] in [["é", "e\u{301}"], ["e\u{301}", "é"]] {
            let (found, doubts) = sizes(&text.replace('A', first).replace('B', second));
            assert_eq!(found, expected, "{text}");
            assert!(matches!(&doubts[..], [name] if name.ends_with("e\u{301}")), "{text}: {doubts:?}");
        }
    }
    // U+212A, the kelvin sign, is a look-alike of K that only the range names.
    let (found, doubts) = sizes("context = [K\u{2129}-\u{212B}], b\n0 0 [^]");
    assert_eq!((found, doubts.len()), ([1, 4, 0], 1));
}

#[test]
fn words_and_pairs() {
    check(
        "context = lat<lal<string>, law<string>>, b\n0 1 'ab'|xy'zz', (b,x), (c|\\e), (|), \\e",
        "(word, sum): 0-ab>1=(x y zz, 0) 0-b>1=(x, 0) 0-c>1 0-\"(\">1=(\")\", 0) 0->1",
    );
    check("context = lat<lal<string>, lal<string>>, b\n0 1 ab|x\n0 1 a|xy", "unsupported `ab`; unsupported `xy`");
    check("$ 0\n0 1 \\| // a|x", "sum: ->0 0-\"|\">1");
}

#[test]
fn comments_and_states() {
    check(
        "# a note\nctx = lal, zmin\nlone # a state\n$->0-0\n0-0->1.a<2>a# a note\n1.a \"p \\\"q\\\"\" b//c\n1.a->$<5>\n",
        "sum: ->0-0 0-0-a>1.a=2 1.a-b>p \"q\" 1.a->=5",
    );
    check("$->0 // note: no context\n0->$", "sum: ->0 0->");
    check_message("$ -> 0\nq' -> 0 a", "needs double quotes");
    // Vcsn prints the letter `#` bare.
    check("context = [#a]? → 𝔹\n$ 0 # start\n0 1 #, a # two", "sum: ->0 0-\"#\">1 0-a>1");
    check("context = [a]? × [#x]* → 𝔹\n0 1 a|x#x", "ambiguous-input `#`");
}

#[test]
fn parallel_transitions_are_one() {
    check(
        "context = lal(ab), zmin\n$ 0 <3>\n$ 0 <1>\n0 1 <2>[ab], <1>b\n0 1 <5>a\n0 2 <5>a\n1 $ <-1>\n1 $",
        "sum: ->0=1 0-a>1=2 0-b>1=1 0-a>2=5 1->=-1",
    );
    check("context = [a] x [xy] -> zmin\n0 1 <2>a|x, <3>a|y, <1>a|x", "(word, sum): 0-a>1=(y, 3) 0-a>1=(x, 1)");
    check("context = lal, b\n0 1 a\n0 -> 1 a", "sum: 0-a>1 0-a>1; duplicate-transition `0 -> 1 a`");
}

/// An efsm script with these here-documents.
fn efsm(arc_type: &str, documents: &[(&str, &str)]) -> String {
    let documents = documents.iter().map(|(name, body)| format!("cat >$medir/{name} <<\\EOFSM\n{body}\nEOFSM\n\n"));
    format!("#! /bin/sh\n\n{arc_type}\n\n{}fstcompile $medir/transitions.fsm\n", String::from_iter(documents))
}

fn acceptor(arc_type: &str, symbols: &str, arcs: &str) -> String {
    efsm(arc_type, &[("symbols.txt", symbols), ("transitions.fsm", arcs)])
}

const STANDARD: &str = "arc_type=standard";

#[test]
fn efsm_acceptors_and_transducers() {
    check(
        &acceptor(
            STANDARD,
            "\\e\t0\n0\t1\nword\t2",
            "7\t1\t0\t4\n7\t1\t0\t3\n1\t2\tword\n2\t1\t\\e\t0.5\n1\t2\n2\tInfinity",
        ),
        "sum: ->7 7-0>1=3 1-word>2 2->1=1/2 1->=2",
    );
    let tables = [("isymbols.txt", "<eps> 0\na 1\n- 2"), ("osymbols.txt", "- 0\n5 1")];
    check(
        &efsm(STANDARD, &[tables[0], tables[1], ("transitions.fsm", "0 1 a 5\n1 1 - - 2\n1 0 <eps> 5 oo\n1")]),
        "(word, sum): ->0 0-a>1=(5, 0) 1-->1=(eps, 2) 1->",
    );
    check(&acceptor("", "\\e 0", "0"), "sum: ->0 0->");
}

#[test]
fn efsm_that_has_no_meaning_here() {
    check_message(&acceptor("arc_type=log64", "a 1", "0 1 a"), "add up");
    check_message(&acceptor("", "a 1", "0 1 a 2"), "whether weights add or multiply");
    check_message(&acceptor(STANDARD, "a 1", "0 1 a").replace("a\nEOFSM", "a"), "no closing `EOFSM`");
    check_message(&efsm(STANDARD, &[("isymbols.txt", "a 1"), ("transitions.fsm", "0")]), "`osymbols`");
    check(&acceptor(STANDARD, "\\e\t0\n \t1", "0\t1\t "), "symbol-table `1`");
    check(
        &acceptor(STANDARD, "a 1\nb 1", "0 1 b\n0 1 c\n0 1 a 1 2\n1 7df"),
        "ambiguous-input `b`; unknown-letter `c`; syntax `0 1 a 1 2`; invalid-number `7df`",
    );
}

#[test]
fn quak() {
    check(
        "# range\n-2 -- 5\nhi : −1.5, (p) -> q # note\nlo:0x3dcccccd,q→(p)",
        "avg: ->(p) (p)-> q-> (p)-hi>q=-1.5 q-lo>(p)=13421773/134217728; read-as `# range`",
    );
    check_message("a : 1, p -> q", "every state is final, and the measure is `avg`");
    check_message("a : 0,5, p -> q", "decimal comma");
    check_message("a : 0x7f800000, p -> q", "finite 32-bit float");
    check_message("a : 1, p -> q\nb : p -> q", "Expected a transition");
}
