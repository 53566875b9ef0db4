//! What the printer writes, the parser reads.

use wfa_automata::{Edge, Measure, ModelBuilder, Rational, Weight};

const NAMES: [&str; 16] =
    ["p", "0", "5", "eps", "ε", "a b", "#1", "\"", "\\", "->", "final", "}", "x,y", "🙂", "//", "new\nline"];

#[test]
fn awkward_names_and_weights_read_back() {
    let mut random = fastrand::Rng::with_seed(3);
    let measures = [
        Measure::Sum,
        Measure::Avg,
        Measure::Dsum(Rational::new(2, 3)),
        Measure::Ratio,
        Measure::Word,
        Measure::WordSum,
    ];
    for measure in measures.iter().cycle().take(600) {
        let mut builder = ModelBuilder::new(measure.clone()).unwrap();
        for _ in 0..8 {
            let [from, letter, to, output] = [(); 4].map(|()| random.choice(NAMES).unwrap());
            let (from, to) = (builder.states.intern(from), builder.states.intern(to));
            let edge = match random.u8(..6) {
                0 => Edge::initial(from),
                1 => Edge::accepting(from),
                2 if measure.allows_epsilon() => Edge::transition(from, None, to),
                _ => Edge::transition(from, Some(builder.letters.intern(letter)), to),
            };
            let number = Rational::new(random.i64(-9..9), random.i64(1..30));
            let output = (0..random.u8(..3)).map(|_| builder.outputs.intern(output)).collect();
            let weight = match measure {
                Measure::Ratio => Weight::Ratio(number, Rational::ONE),
                Measure::Word => Weight::Word(output),
                Measure::WordSum => Weight::WordSum(output, number),
                _ => Weight::Number(number),
            };
            builder.add(edge, weight).unwrap();
        }
        wfa_fuzz::reads_back(random.choice(NAMES).unwrap(), &builder.finish());
    }
}
