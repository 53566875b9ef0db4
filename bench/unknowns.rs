//! How many questions about random automata that are not functional stay unknown.

use std::sync::Arc;
use std::time::Instant;

use fastrand::Rng;
use wfa_automata::{Budget, Combine, Comparison, Edge, Measure, ModelBuilder, Names, Rational, Study, Weight};

/// Stands for the timeout, so that the counts are the same on every machine.
const WORK_LIMIT: u64 = 50_000_000;

const QUESTIONS: [&str; 4] =
    ["Determinizable", "`forall` against `combine`", "`<=` a raised copy", "`==` a reordered copy"];

#[derive(Clone)]
struct Draft {
    measure: Measure,
    combine: Combine,
    states: u32,
    /// Each with its number and its cost.
    edges: Vec<(Edge, i64, i64)>,
}

impl Draft {
    /// Two letters, each of which leads from each state to none, one or two. Half of the states accept.
    fn random(measure: &str, states: u32, random: &mut Rng) -> Self {
        let measure = match measure {
            "sum" => Measure::Sum,
            "avg" => Measure::Avg,
            "dsum" => {
                Measure::Dsum(random.choice([(1, 2), (2, 3), (9, 10)]).map(|(a, b)| Rational::new(a, b)).unwrap())
            }
            _ => Measure::Ratio,
        };
        let mut edges = vec![Edge::initial(0)];
        edges.extend(random.bool().then(|| Edge::initial(random.u32(1..states))));
        for (state, letter) in (0..states).flat_map(|state| [(state, 0), (state, 1)]) {
            edges.extend((0..random.u8(..3)).map(|_| Edge::transition(state, Some(letter), random.u32(..states))));
        }
        edges.extend((0..states).filter(|_| random.bool()).map(Edge::accepting));
        let combine = if random.bool() { Combine::Max } else { Combine::Min };
        let weighted =
            |edge: Edge| (edge, random.i64(-3..=3), if edge.is_transition() { random.i64(1..=3) } else { 0 });
        Self { measure, combine, states, edges: edges.into_iter().map(weighted).collect() }
    }

    fn study(&self) -> Study {
        let mut builder = ModelBuilder::new(self.measure.clone()).unwrap();
        (builder.states, builder.letters, builder.combine) =
            (Names::numbered(self.states), Names::numbered(2), self.combine);
        for &(edge, number, cost) in &self.edges {
            let is_ratio = self.measure == Measure::Ratio;
            let weight =
                if is_ratio { Weight::Ratio(number.into(), cost.into()) } else { Weight::Number(number.into()) };
            builder.add(edge, weight).unwrap();
        }
        Study::new(Arc::new(builder.finish()))
    }

    fn raised(&self, random: &mut Rng) -> Self {
        let mut copy = self.clone();
        copy.edges[random.usize(..self.edges.len())].1 += 1;
        copy
    }

    fn reordered(&self, random: &mut Rng) -> Self {
        let (mut copy, mut numbers) = (self.clone(), Vec::from_iter(0..self.states));
        random.shuffle(&mut numbers);
        random.shuffle(&mut copy.edges);
        for (edge, ..) in &mut copy.edges {
            *edge = match [edge.source(), edge.target()].map(|end| end.map(|state| numbers[state as usize])) {
                [Some(source), Some(target)] => Edge::transition(source, edge.letter(), target),
                [Some(state), None] => Edge::accepting(state),
                [None, state] => Edge::initial(state.unwrap()),
            };
        }
        copy
    }

    /// Whether no word does worse than the worst of those of up to four letters. So no short word refutes it.
    fn forall(&self, budget: &Budget) -> Option<bool> {
        let study = self.study();
        let words = (1_u32..32).map(|code| Vec::from_iter((0..code.ilog2()).map(|place| code >> place & 1)));
        let values = words.filter_map(|word| study.evaluate(&word, budget).unwrap().values.pop()?.number().cloned());
        let (comparison, worst) = match self.combine {
            Combine::Max => (Comparison::AtLeast, values.min()),
            Combine::Min => (Comparison::AtMost, values.max()),
        };
        study.forall(comparison, &worst.unwrap_or_default(), budget).holds()
    }

    fn ask(&self, question: usize, random: &mut Rng) -> Option<bool> {
        let (study, budget) = (self.study(), &Budget::unlimited().with_work_limit(WORK_LIMIT));
        match question {
            0 => study.determinizable(budget).holds(),
            1 => self.forall(budget),
            2 => study.included_in(&self.raised(random).study(), budget).holds(),
            _ => study.equivalent_to(&self.reordered(random).study(), budget).holds(),
        }
    }
}

pub(crate) fn run() {
    table(2..=5, 1000);
    table(20..=20, 100);
}

fn table(states: std::ops::RangeInclusive<u32>, count: usize) {
    println!("{count} automata of {} to {} states for each measure.\n", states.start(), states.end());
    println!("| Question | Measure | Yes | No | Unknown | Median | Slowest |\n|{}", "---|".repeat(7));
    for (question, title) in QUESTIONS.iter().enumerate() {
        for (seed, measure) in (0..).zip(["sum", "avg", "dsum", "ratio"]) {
            let (mut random, mut changes) = (Rng::with_seed(seed), Rng::with_seed(!seed));
            let drafts = std::iter::repeat_with(|| Draft::random(measure, random.u32(states.clone()), &mut random));
            let (mut counts, mut times) = ([0; 3], Vec::new());
            for draft in
                drafts.filter(|it| it.study().functional(&Budget::unlimited()).holds() == Some(false)).take(count)
            {
                let start = Instant::now();
                counts[draft.ask(question, &mut changes).map_or(2, |holds| usize::from(!holds))] += 1;
                times.push(start.elapsed().as_secs_f64() * 1000.0);
            }
            times.sort_by(f64::total_cmp);
            let ([yes, no, unknown], median, slowest) = (counts, times[count / 2], times[count - 1]);
            println!("| {title} | `{measure}` | {yes} | {no} | {unknown} | {median:.2} ms | {slowest:.0} ms |");
        }
    }
    println!();
}
