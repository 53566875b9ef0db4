//! Building a family, beside Storm building the same model from the PRISM language.

use std::sync::Arc;
use std::time::Instant;

use wfa_automata::Budget;
use wfa_syntax::Document;

use crate::measure::{Cost, header, in_turns, medians, once, read, save};
use crate::speech;

pub(crate) const COUNTERS: &str = "const N = 500
automaton Counters: sum {
  initial at(0, 0)
  final at(_, _)
  at(x, y) -> at(x + 1, y) : right | x  if x < N
  at(x, y) -> at(x, y + 1) : up    | 2  if y < N
  at(x, y) -> at(0, y)     : back  | y  if x > 0
}
";

pub(crate) const IN_PRISM: &str = "mdp
const int N = 500;
module counters
  x : [0..N] init 0;
  y : [0..N] init 0;
  [right] x < N -> (x' = x + 1);
  [up]    y < N -> (y' = y + 1);
  [back]  x > 0 -> (x' = 0);
endmodule
rewards \"cost\"
  [right] true : x;
  [up]    true : 2;
  [back]  true : y;
endrewards
";

/// Both tools are timed inside their process, from the text to the built model.
pub(crate) fn run() {
    save("counters.prism", IN_PRISM);
    save("storm_build.py", include_str!("storm_build.py"));
    let ours = || {
        let start = Instant::now();
        let family = Arc::clone(Document::parse(COUNTERS).automata()[0].family().unwrap());
        let instances = family.build(&Budget::unlimited()).unwrap();
        let seconds = start.elapsed().as_secs_f64();
        (seconds, format!("{} {}", instances.model().states().len(), instances.model().transition_count()))
    };
    let [exact, floats, own] = medians(5, || {
        let (seconds, size) = ours();
        let storm = |numbers| {
            let cost = once(&format!(
                "PYTHONPATH='{}' python3 storm_build.py counters.prism {numbers} >built",
                speech::packages()
            ));
            let built = read("built");
            let (seconds, own_size) = built.trim().split_once(' ').unwrap();
            assert_eq!(own_size, size);
            Cost { seconds: seconds.parse().unwrap(), ..cost }
        };
        [storm("exact"), storm("floats"), Cost { seconds, mebibytes: 0.0 }]
    });
    header(&["States, transitions", "Storm, exact", "Storm, floats", "wfa", "Over exact", "Over floats"]);
    let [exact, floats, own] = [exact, floats, own].map(|cost| cost.seconds);
    println!(
        "| {} | {exact:.2} s | {floats:.2} s | {own:.2} s | {:.1} | {:.1} |\n",
        ours().1,
        exact / own,
        floats / own
    );

    save("paging.wfa", include_str!("../examples/paging.wfa"));
    header(&["Paging", "`wfa check`, with the editor's budget"]);
    for size in [3, 4, 5] {
        let [cost] =
            in_turns(3, [&format!("wfa check paging.wfa --const K={size} --timeout 5 --max-memory 1024 >check.txt")]);
        assert!(!read("check.txt").contains("undecided"));
        println!("| K = {size} | {cost} |");
    }
}
