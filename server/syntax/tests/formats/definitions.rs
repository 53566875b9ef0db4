//! Definitions, and patterns against the ways in which they match.

use std::collections::BTreeSet;

use fastrand::Rng;
use wfa_automata::{Budget, EdgeId, Model, Operator, Rational};
use wfa_syntax::{Document, Edit, TermKind};

const LETTERS: usize = 4;

/// A word, what is written, and the total, in which each letter discounts what follows.
type Match = (String, String, Rational);

fn followed_by(left: &BTreeSet<Match>, right: &BTreeSet<Match>, discount: &Rational) -> BTreeSet<Match> {
    let pairs = left.iter().flat_map(|left| right.iter().map(move |right| (left, right)));
    let short = pairs.filter(|(left, right)| left.0.len() + right.0.len() <= LETTERS);
    let joined = |((word, output, total), (rest, more, added)): (&Match, &Match)| {
        (format!("{word}{rest}"), format!("{output}{more}"), total + &(discount.pow(word.len() as u32) * added))
    };
    short.map(joined).collect()
}

/// A pattern's text and its matches. `None` if it repeats something that has a weight and no letter.
fn pattern(random: &mut Rng, depth: u8, writes: bool, discount: &Rational) -> (String, Option<BTreeSet<Match>>) {
    let only = |word: &str, output: &str, total: i64| BTreeSet::from([(word.into(), output.into(), total.into())]);
    let (choice, weight, nothing) = (random.u8(..8), random.i64(1..4), only("", "", 0));
    if depth == 0 || choice == 0 {
        let (letter, output) = (random.choice(["a", "b"]).unwrap(), random.choice(["x", "y"]).unwrap());
        return match random.u8(..6) {
            0 => ("eps".into(), Some(nothing)),
            1 | 2 if writes => (format!("{letter}:{output}<{weight}>"), Some(only(letter, output, weight))),
            3 => (letter.into(), Some(only(letter, "", 0))),
            _ => (format!("{letter}<{weight}>"), Some(only(letter, "", weight))),
        };
    }
    let [(first, left), (second, right)] = [(); 2].map(|()| pattern(random, depth - 1, writes, discount));
    let repeated = |once: BTreeSet<Match>| {
        let longer = |all: BTreeSet<Match>, _| &followed_by(&all, &once, discount) | &all;
        once.iter().all(|it| !it.0.is_empty() || nothing.contains(it)).then(|| (0..LETTERS).fold(once.clone(), longer))
    };
    match choice {
        1 => (format!("({first})*"), left.and_then(repeated).map(|all| &all | &nothing)),
        2 => (format!("({first})+"), left.and_then(repeated)),
        3 => (format!("({first})?"), left.map(|all| &all | &nothing)),
        4 => (format!("({first})<{weight}>"), left.map(|all| followed_by(&only("", "", weight), &all, discount))),
        5 => (format!("({first} | {second})"), left.zip(right).map(|(left, right)| &left | &right)),
        _ => (format!("{first} {second}"), left.zip(right).map(|(left, right)| followed_by(&left, &right, discount))),
    }
}

fn runs(model: &Model) -> BTreeSet<Match> {
    let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(model.initial_edges().iter().map(|&id| vec![id])));
    while let Some(run) = pending.pop() {
        let letter = |id: &EdgeId| model.edge(*id).letter().map(|it| model.letters().name(it));
        let word = String::from_iter(run.iter().filter_map(letter));
        match model.edge(run[run.len() - 1]).target() {
            _ if word.len() > LETTERS => {}
            Some(state) => pending.extend(model.edges_from(state).iter().map(|&id| [&run[..], &[id]].concat())),
            None => {
                let value = model.value_after(&run, &Budget::unlimited()).unwrap().unwrap();
                let symbols = value.output().into_iter().flat_map(|output| output.symbols());
                let output = symbols.map(|(symbol, _)| model.outputs().name(symbol)).collect();
                found.insert((word, output, value.number().unwrap().clone()));
            }
        }
    }
    found
}

#[test]
fn a_pattern_has_a_run_for_each_way_to_match() {
    let mut refused = 0;
    for seed in 0..900 {
        let measure = ["sum", "dsum(1/2)", "(word, sum)"][seed % 3];
        let discount = Rational::new(1, if seed % 3 == 1 { 2 } else { 1 });
        let (text, matches) = pattern(&mut Rng::with_seed(seed as u64), 3, seed % 3 == 2, &discount);
        let document = Document::parse(format!("automaton A: {measure} = pattern {text}\n"));
        assert_eq!(document.format(), [], "{text}");
        let built = document.automata()[0].definition().map(|definition| {
            let TermKind::Pattern(pattern, places) = &definition.terms[0].kind else { panic!("{text}") };
            let (model, pieces) = pattern.build(&Budget::unlimited()).unwrap();
            for (edge, piece) in model.edges().iter().zip(pieces) {
                let letter = edge.letter().map_or("", |it| model.letters().name(it));
                assert!(document.text()[places[piece].range()].starts_with(letter), "{text}");
            }
            runs(&model)
        });
        refused += usize::from(matches.is_none());
        assert_eq!(built, matches, "{measure}: {text}");
    }
    assert!((5..200).contains(&refused), "{refused}");
}

/// Each term's text, or else each problem's code and text.
#[track_caller]
fn check(definition: &str, expected: &str) {
    let document = Document::parse(format!("# first\nautomaton {definition}\nassert A is functional"));
    let terms = document.automata()[0].definition().into_iter().flat_map(|it| &it.terms);
    let problems = document.problems().iter().map(|it| format!("{} `{}`", it.code, &document.text()[it.span.range()]));
    let parts = Vec::from_iter(terms.map(|term| document.text()[term.span.range()].into()).chain(problems));
    assert_eq!((parts.join("; ").as_str(), document.asserts().len()), (expected, 1));
}

#[test]
fn expressions_nest_and_keywords_stay_names() {
    check("A = add(B, scale(C, -1)) # note", "B; C; scale(C, -1); add(B, scale(C, -1))");
    check("A=MAX(max,pattern)", "max; pattern; MAX(max,pattern)");
    check("A: ratio = star(pattern (a|b)<(1, 2)>)", "pattern (a|b)<(1, 2)>; star(pattern (a|b)<(1, 2)>)");
    check(
        "A = union(pattern a<1e+2><+1>, pattern \"b*\"+)",
        "pattern a<1e+2><+1>; pattern \"b*\"+; union(pattern a<1e+2><+1>, pattern \"b*\"+)",
    );
    check("A = pattern", "pattern");
    for operator in Operator::all() {
        let operands = if operator.keyword() == "scale" { "B, 1" } else { ["B", "B, B"][operator.arity().start() - 1] };
        let document = Document::parse(format!("automaton A = {}({operands})", operator.keyword()));
        let whole = &document.automata()[0].definition().unwrap().terms.last().unwrap().kind;
        assert!(matches!(whole, TermKind::Operation(read, _) if *read == operator));
    }
}

#[test]
fn errors_name_their_place() {
    check("A = unoin(B, C)", "unknown-keyword `unoin`");
    check("A = union(B C)", "syntax `C`");
    check("A = union(B, C", "syntax `C`");
    check("A = star(B, C)", "invalid-definition `star(B, C)`");
    check("A = scale(B)", "invalid-definition `scale(B)`");
    check("A = scale(B, 0,5)", "invalid-definition `scale(B, 0,5)`");
    check("A = scale(B, C)", "invalid-number `C`");
    check("A = B + C", "syntax `+`");
    check("A =", "syntax `=`");
    check("A = pattern a | * b", "syntax `*`");
    check("A = pattern (a b)^3", "syntax `^3`");
    check("A = pattern (a, b)", "syntax `,`");
    check("A = pattern a<1 b", "syntax `b`");
    check("A = pattern a<0,5>", "decimal-comma `0,5`");
    check("A: sum = pattern a:x", "invalid-weight `a:x`");
    check("A: mod(3) = pattern a<1/2>", "invalid-weight `<1/2>`");
    check("A: ratio = pattern (a b)<(1, 1)>", "missing-weight `b`");
    check("A: ratio = pattern a<(1, 1)> | b", "missing-weight `b`");
    check("A = pattern (a?<1>)*", "invalid-weight `*`");
}

#[test]
fn the_formatter_spaces_definitions_and_keeps_the_lines_between_them() {
    let before =
        "automaton  A:(word,sum)=Union( B ,pattern(a :x <1> |<2>b) * c?)#one\n\n\n automaton B=scale( C,-1 )\n";
    let after =
        "automaton A: (word, sum) = union(B, pattern (a:x<1> | <2> b)* c?)  #one\n\nautomaton B = scale(C, -1)\n";
    assert_eq!(Edit::apply(&Document::parse(before).format(), before), after);
    assert_eq!(Document::parse(after).format(), []);
}

#[test]
fn deep_nesting_overflows_no_stack() {
    let [open, close] = ["(", ")"].map(|sign| sign.repeat(100_000));
    let text = format!("automaton A = {}pattern {open}a{close}{close}", "star(".repeat(100_000));
    assert_eq!(Document::parse(text).automata()[0].definition().unwrap().terms.len(), 100_001);
}
