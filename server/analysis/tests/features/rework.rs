//! An edit costs only what it changed.

use wfa_analysis::Rework;

use crate::{DRIFTING, Fixture};

#[test]
fn counters() {
    let text = format!("{DRIFTING}; assert exists A > 3; {}; assert B <= A", DRIFTING.replace('A', "B"));
    let cases = [
        (format!("# note; {text}"), [1, 0, 0]),
        (text.replacen("a | 1", "a|1   # note", 1), [1, 0, 0]),
        (text.replace("exists A > 3", "exists  A>3 # note"), [1, 0, 0]),
        (text.replace("> 3", "> 4"), [1, 0, 1]),
        (text.replacen("a | 1", "a | 2", 1), [1, 1, 2]),
        (text.replace("B: sum {; initial p, q", "B: sum {; initial p"), [1, 1, 1]),
    ];
    for (edited, [lines, automata, assertions]) in cases {
        let mut fixture = Fixture::new(&text);
        assert_eq!(fixture.checked().rework(), Rework { lines: 18, automata: 2, assertions: 2 });
        let analysis = fixture.edit(&edited);
        assert_eq!(analysis.rework(), Rework { lines, automata, assertions }, "{edited}");
        assert_eq!(analysis.pending(), automata + assertions);
    }
}
