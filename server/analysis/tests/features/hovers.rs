use std::collections::BTreeSet;

use wfa_automata::{Budget, Rational};

use crate::Fixture;

pub(crate) fn hover(text: &str) -> String {
    let mut fixture = Fixture::new(text);
    fixture.checked().hover(fixture.cursor, &Budget::unlimited()).unwrap().1
}

fn first_row(text: &str) -> String {
    hover(text).lines().next().unwrap().replace('\\', "")
}

#[test]
fn a_delay_follows_from_the_numbers_beside_it() {
    let cases = [
        ("sum", ["5", "2"], "p 5, q 2, so q is 3 behind"),
        ("sum", ["0.25", "1.5"], "p 0.25, q 1.5, so q is 1.25 ahead"),
        ("sum", ["1/4", "1/4"], "p 1/4, q 1/4, so q is level"),
        ("avg", ["5", "2"], "p 5, q 2, so q is 3 behind"),
        ("dsum(1/2)", ["5", "2"], "p 5/2, q 1, a gap of 3/2 in units of (1/2)^1, so q is 3 behind"),
        ("mod(4)", ["5", "0"], "p 1, q 0, so q is 3 ahead modulo 4"),
        ("ratio", ["(5, 1)", "(2, 3)"], "p (5, 2), q (2, 4), so q is 3 behind in reward and 2 ahead in cost"),
        ("word", ["red", "read"], "p has written `red`, q `read`"),
        ("(word, sum)", ["(x, 1)", "(eps, 3)"], "p has written `x`, q nothing; in weight p 1, q 3, so q is 2 ahead"),
    ];
    for (measure, [own, other], expected) in cases {
        let first = if measure == "ratio" { " | (0, 1)" } else { "" };
        let text = format!(
            "automaton A: {measure} {{; initial s; final p, q; s -> t : a{first}; t -> ‸p : b | {own}; t -> q : b | {other}; }}"
        );
        assert_eq!(first_row(&text), format!("- after `a b`: {expected}"));
        assert_eq!(hover(&text).contains("These are"), ["avg", "dsum(1/2)", "ratio"].contains(&measure));
    }
}

#[test]
fn a_transition_shows_what_it_does_to_the_delay() {
    let text = "automaton A: sum {; initial s; final p, q; s -> p : a | 1; s -> q : a; p -> p : ‸b | 2; q -> q : b; }";
    assert_eq!(first_row(text), "- after `a b`: p 3, q 0, so q is 3 behind. Before this letter the delay was -1");
    let parting = text.replace('‸', "").replace("p : a", "p : ‸a");
    assert_eq!(first_row(&parting), "- after `a`: p 1, q 0, so q is 1 behind. Before this letter the delay was 0");
}

#[test]
fn rows_are_capped() {
    let fan = String::from_iter((0..30).map(|it| format!("; s -> r{it} : a | {it}; final r{it}")));
    let text = hover(&format!("automaton A: sum {{; initial s; final ‸p; s -> p : a{fan}; }}"));
    assert!(text.matches("- after").count() == 8 && text.contains("There are further delays."), "{text}");
}

#[test]
fn keywords_and_measures_explain_themselves() {
    assert!(hover("automaton A: ‸dsum(1/2) {; }").starts_with("**dsum**: The discounted sum"));
    assert!(hover("automaton A: sum {; ‸FINAL p; p -> ; }").starts_with("**final**"));
    let both = hover("automaton A: sum {; initial p; final p; }; assert A is ‸twinned");
    assert!(both.starts_with("**Holds.** A is twinned.") && both.contains("**twinned**: Two runs"), "{both}");
}

#[test]
fn a_strategy_is_a_table() {
    let text = "automaton G: sum {; inputs i; outputs o, p; initial s; final s; s -> t : i; t -> s : o | 1, p | -1; }";
    let table = hover(&format!("{text}; assert realizable ‸G > 0"));
    assert!(table.contains("| In&emsp; | The controller plays") && table.contains("| t&emsp; | `o`"), "{table}");
}

#[test]
fn names_stay_text() {
    let name = "\"[x](http://www.y)|<b>*\"";
    let text = hover(&format!("automaton A: sum {{; initial ‸p, {name}; final p, {name}; }}"));
    assert!(text.contains(r#"p 0, "\[x\](http\://www\.y)\|\<b\>\*" 0"#), "{text}");
    let ticked = hover("automaton A: sum {; initial s; final ‸p, q; s -> p : `*a*; s -> q : `*a*; }");
    assert!(ticked.contains(r"after \`\`\*a\*\`"), "{ticked}");
}

#[test]
fn other_tools_files_say_how_they_were_read() {
    assert_eq!(
        first_row("//- m.att; 0 1 4 1.5; 0 2 4; ‸1; 2; //- m.isyms; <eps> 0; cat 4"),
        "- after `cat`: state 1 has 1.5, state 2 has 0, so state 2 is 1.5 behind"
    );
    let header = hover("//- m.att; ‸0\t1\t@P.A.B@\t@0@; 1");
    assert!(header.contains("foma transducer with flags") && header.contains(r"names; ε is \@0\@"), "{header}");
}

/// A source, a letter or ε, a target and a weight.
type Arc = (usize, Option<char>, usize, i64);

/// The totals of the runs from state 0 to `state` on `word`. ε-arcs lead only to higher states.
fn totals(arcs: &[Arc], word: &[char], state: usize) -> BTreeSet<i64> {
    let (mut pending, mut seen) = (vec![(0, 0, 0)], BTreeSet::new());
    while let Some((at, read, total)) = pending.pop() {
        if seen.insert((at, read, total)) {
            let taken =
                arcs.iter().filter(|arc| arc.0 == at && arc.1.is_none_or(|letter| word.get(read) == Some(&letter)));
            pending.extend(taken.map(|arc| (arc.2, read + usize::from(arc.1.is_some()), total + arc.3)));
        }
    }
    seen.into_iter().filter(|&(at, read, _)| at == state && read == word.len()).map(|(.., total)| total).collect()
}

/// The letters of `a (b c)^n (d)^6`. One repeat may stand inside another.
fn letters(shown: &str, rounds: usize) -> Vec<char> {
    let mut text = shown.replace("^n", &format!("^{rounds}"));
    while let Some(close) = text.find(")^") {
        let (open, digits) =
            (text[..close].rfind('(').unwrap(), text[close + 2..].chars().take_while(char::is_ascii_digit).count());
        let repeated = text[open + 1..close].repeat(text[close + 2..][..digits].parse().unwrap());
        text.replace_range(open..close + 2 + digits, &repeated);
    }
    text.chars().filter(char::is_ascii_alphabetic).collect()
}

/// Checks one row of the hover on state `own`, and says whether it is about an unbounded delay.
fn replay(arcs: &[Arc], own: usize, row: &str) -> bool {
    let (when, claim) = row.split_once(": ").unwrap();
    let word = when.split('`').nth(1).unwrap_or_default();
    let state = |name: &str| name.strip_prefix('s').map_or(own, |number| number.parse().unwrap());
    let number = |text: &str| text.parse::<Rational>().unwrap().to_i64().unwrap();
    if let Some(claim) = claim.strip_prefix("unbounded, since for n = 0, 1, 2 the delay of ") {
        let (rival, delays) = claim.split_once(" is ").unwrap();
        let delays = Vec::from_iter(delays.split(", ").map(number));
        for (rounds, delay) in delays.iter().enumerate() {
            let [here, there] = [own, state(rival)].map(|state| totals(arcs, &letters(word, rounds), state));
            assert!(here.iter().any(|total| there.contains(&(total + delay))), "{row}");
        }
        assert_ne!(delays[0], delays[1]);
        return true;
    }
    let [first, second, conclusion] = claim.split(", ").collect::<Vec<_>>()[..] else { panic!("{row}") };
    let [here, there] = [first, second].map(|side| {
        let (name, total) = side.rsplit_once(' ').unwrap();
        assert!(totals(arcs, &letters(word, 0), state(name)).contains(&number(total)), "{row}");
        number(total)
    });
    assert_eq!(state(first.rsplit_once(' ').unwrap().0), own);
    let lead = match there - here {
        0 => "level".into(),
        delay => format!("{} {}", delay.abs(), if delay < 0 { "behind" } else { "ahead" }),
    };
    assert!(conclusion.ends_with(&format!(" is {lead}")), "{row}");
    false
}

#[test]
fn whatever_a_hover_shows_can_be_replayed() {
    let mut rows = [0; 2];
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let arc = |_| {
            let (source, target) = (random.usize(..5), random.usize(..5));
            (
                source,
                random.choice(['a', 'b']).filter(|_| source >= target || random.u8(..5) > 0),
                target,
                random.i64(-2..4),
            )
        };
        let arcs = Vec::from_iter((0..9).map(arc));
        let line = |&(source, letter, target, weight): &Arc| {
            format!("; s{source} -> s{target} : {} | {weight}", letter.unwrap_or('ε'))
        };
        let text = format!(
            "automaton A: sum {{; initial s0; final s0, s1, s2, s3, s4{}; }}",
            String::from_iter(arcs.iter().map(line))
        );
        for own in 0..5 {
            let (header, rest) = text.split_once("final").unwrap();
            let mut fixture =
                Fixture::new(&format!("{header}final{}", rest.replacen(&format!("s{own}"), &format!("‸s{own}"), 1)));
            let analysis = fixture.workspace.analysis(&fixture.path).unwrap();
            let (_, shown) = analysis.hover(fixture.cursor, &Budget::unlimited()).unwrap();
            for row in shown.lines().filter_map(|line| line.strip_prefix("- ")) {
                rows[usize::from(replay(&arcs, own, row))] += 1;
            }
        }
    }
    assert!(rows[0] > 300 && rows[1] > 100, "{rows:?}");
}

#[test]
fn an_automaton_shows_how_ambiguous_it_is() {
    let text = hover("automaton ‸A: sum {; initial p; final q; p -> p : a; p -> q : a; q -> q : a, b; }");
    assert!(text.contains("polynomial: `aⁿ` has n runs or more"), "{text}");
}
