//! Builds an expansion, by a search through the reachable pairs of a written state and the settings of its features.

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_automata::{Budget, Edge, EdgeId, Letter, Limit, Model, ModelBuilder, Phrase, State, Weight};

use super::features::{Features, Setting};
use crate::dialect::flag::{Flag, IDENTITY, UNKNOWN};
use crate::dialect::tool::FlagRules;

/// The most features that the name of an expanded state lists. A state with more is named with a number instead.
const NAMED_FEATURES: usize = 2;

/// The machine that [`explore`] is to expand, and how to expand it.
pub(super) struct Request<'a> {
    pub(super) written: &'a Model,
    pub(super) rules: FlagRules,
    /// The letters outside the alphabet that each wildcard is replaced by. `None` leaves wildcards as they are.
    pub(super) outside: Option<&'a [String]>,
    /// If this is given, only the runs on this word are built.
    pub(super) word: Option<&'a [String]>,
}

/// The expanded model. For each of the model's edges and states, `edges` and `states` give its origin in the written
/// machine.
pub(super) struct Explored {
    pub(super) model: Model,
    pub(super) edges: Vec<EdgeId>,
    pub(super) states: Vec<State>,
}

/// What one side of a written arc stands for.
#[derive(Clone, Copy, PartialEq)]
enum Label {
    Epsilon,
    Symbol(u32),
    Identity,
    Unknown,
}

/// What a state of the expanded model stands for: a written state, with the settings of the features there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    state: State,
    /// An index into [`Search::settings`].
    settings: u32,
    /// How many letters of [`Request::word`] have been read. Always 0 if the request has no word.
    position: u32,
}

struct Search<'a> {
    written: &'a Model,
    features: Features,
    /// For the input side and the output side, what each written symbol stands for. `outside` holds, for each side, the
    /// expanded model's numbers for the letters of [`Request::outside`].
    labels: [Vec<Label>; 2],
    outside: [Vec<u32>; 2],
    word: Option<Vec<Option<Letter>>>,
    settings: Vec<Box<[Setting]>>,
    setting_numbers: FxHashMap<Box<[Setting]>, u32>,
    /// The configuration of each state of the expanded model. `None` marks an intermediate state, which exists only to
    /// keep two otherwise equal arcs apart.
    configurations: Vec<Option<Configuration>>,
    numbers: FxHashMap<Configuration, State>,
    builder: ModelBuilder,
    edges: Vec<EdgeId>,
    states: Vec<State>,
}

pub(super) fn explore(request: &Request<'_>, budget: &Budget) -> Result<Explored, Limit> {
    let mut search = Search::new(request, budget)?;
    let unset = vec![0; search.features.count()];
    for &id in request.written.initial_edges() {
        let state = request.written.edge(id).target().expect("an initial entry has a target");
        let start = search.number(state, unset.clone(), 0);
        search.add(id, Edge::initial(start), request.written.weight(id));
    }
    let mut next = 0;
    while let Some(&configuration) = search.configurations.get(next) {
        configuration.map_or(Ok(()), |configuration| search.follow_edges(next as State, configuration, budget))?;
        next += 1;
    }
    Ok(Explored { model: search.builder.finish(), edges: search.edges, states: search.states })
}

impl<'a> Search<'a> {
    fn new(&Request { written, rules, outside, word }: &Request<'a>, budget: &Budget) -> Result<Self, Limit> {
        let mut builder = ModelBuilder::new(written.measure().clone()).expect("the machine has this measure");
        builder.combine = written.combine();
        let sides = [(written.letters(), &mut builder.letters), (written.outputs(), &mut builder.outputs)];
        let [(inputs, outside_inputs), (outputs, outside_outputs)] = sides.map(|(symbols, names)| {
            let label = |symbol| match symbol {
                IDENTITY if outside.is_some() => Label::Identity,
                UNKNOWN if outside.is_some() => Label::Unknown,
                _ if Flag::parse(symbol, rules).is_some() => Label::Epsilon,
                _ => Label::Symbol(names.intern(symbol)),
            };
            let labels = Vec::from_iter(symbols.iter().map(label));
            (labels, Vec::from_iter(outside.unwrap_or_default().iter().map(|letter| names.intern(letter))))
        });
        Ok(Self {
            written,
            features: Features::of(written, rules, budget)?,
            labels: [inputs, outputs],
            outside: [outside_inputs, outside_outputs],
            word: word.map(|word| word.iter().map(|letter| builder.letters.find(letter)).collect()),
            settings: Vec::new(),
            setting_numbers: FxHashMap::default(),
            configurations: Vec::new(),
            numbers: FxHashMap::default(),
            builder,
            edges: Vec::new(),
            states: Vec::new(),
        })
    }

    fn follow_edges(&mut self, source: State, from: Configuration, budget: &Budget) -> Result<(), Limit> {
        let mut added = FxHashSet::default();
        for &id in self.written.edges_from(from.state) {
            budget.spend(1 + self.features.count() as u64)?;
            let (edge, weight) = (self.written.edge(id), self.written.weight(id));
            let Some(target) = edge.target() else {
                if self.word.as_ref().is_none_or(|word| word.len() == from.position as usize) {
                    self.add(id, Edge::accepting(source), weight);
                }
                continue;
            };
            let mut settings = self.settings[from.settings as usize].to_vec();
            let operation = edge.letter().and_then(|letter| self.features.operations[letter as usize]);
            if operation.is_some_and(|operation| !self.features.apply(operation, &mut settings)) {
                continue;
            }
            let output = weight.output().and_then(|output| output.symbols().next()).map(|(symbol, _)| symbol);
            for [letter, output] in self.instances([edge.letter(), output], budget)? {
                let position = match &self.word {
                    Some(word) if letter.is_some() && word.get(from.position as usize) != Some(&letter) => continue,
                    Some(_) => from.position + u32::from(letter.is_some()),
                    None => 0,
                };
                let (target, weight) = (self.number(target, settings.clone(), position), with_output(&weight, output));
                if added.insert((letter, target, weight.clone())) {
                    self.add(id, Edge::transition(source, letter, target), weight);
                } else {
                    // Two arcs that differ only in their flags give two runs, but a model counts equal edges once. An
                    // intermediate state keeps the second arc distinct.
                    let between = self.new_state(from.state, None);
                    self.add(id, Edge::transition(source, letter, between), weight);
                    self.add(id, Edge::transition(between, None, target), self.written.measure().neutral());
                }
            }
        }
        Ok(())
    }

    /// The pairs of a letter and an output that an arc with the `written` labels stands for. An arc with a wildcard can
    /// stand for several pairs. `None` is ε.
    fn instances(&self, written: [Option<u32>; 2], budget: &Budget) -> Result<Vec<[Option<u32>; 2]>, Limit> {
        let labels = [0, 1].map(|side| written[side].map_or(Label::Epsilon, |it| self.labels[side][it as usize]));
        let [inputs, outputs] = [0, 1].map(|side| match labels[side] {
            Label::Epsilon => vec![None],
            Label::Symbol(symbol) => vec![Some(symbol)],
            Label::Identity | Label::Unknown => self.outside[side].iter().copied().map(Some).collect(),
        });
        if labels == [Label::Identity; 2] {
            budget.spend(inputs.len() as u64)?;
            return Ok(inputs.into_iter().zip(outputs).map(Into::into).collect());
        }
        let mut pairs = Vec::new();
        for (index, &input) in inputs.iter().enumerate() {
            budget.spend(outputs.len() as u64)?;
            let allowed = (0..outputs.len()).filter(|&other| labels != [Label::Unknown; 2] || other != index);
            pairs.extend(allowed.map(|other| [input, outputs[other]]));
        }
        Ok(pairs)
    }

    fn number(&mut self, state: State, mut settings: Vec<Setting>, position: u32) -> State {
        self.features.forget_dead(&mut settings, state);
        let settings = *self.setting_numbers.entry(settings.into()).or_insert_with_key(|settings| {
            self.settings.push(settings.clone());
            self.settings.len() as u32 - 1
        });
        let configuration = Configuration { state, settings, position };
        if let Some(&known) = self.numbers.get(&configuration) {
            return known;
        }
        let number = self.new_state(state, Some(configuration));
        self.numbers.insert(configuration, number);
        number
    }

    /// Adds a copy of the written `state` to the expanded model. The copy is named after `state` and the features that
    /// are set: `7` or `7[CASE.GEN]`. With too many features, part-way through the requested word, or as an
    /// intermediate state, the copy is named with its own number instead, as in `7[52]`.
    fn new_state(&mut self, state: State, configuration: Option<Configuration>) -> State {
        let written = self.written.states().name(state);
        let settings = configuration.filter(|it| it.position == 0).map(|it| &self.settings[it.settings as usize]);
        let features = settings.map(|it| Vec::from_iter(self.features.describe(it).take(NAMED_FEATURES + 1)));
        let name = match features {
            Some(features) if features.is_empty() => written.into(),
            Some(features) if features.len() <= NAMED_FEATURES => format!("{written}[{}]", features.join(";")),
            _ => format!("{written}[{}]", self.states.len()),
        };
        self.configurations.push(configuration);
        self.states.push(state);
        self.builder.states.push_new(&name)
    }

    fn add(&mut self, origin: EdgeId, edge: Edge, weight: Weight) {
        self.builder.add(edge, weight).expect("a machine with flags is read only under a measure that allows ε");
        self.edges.push(origin);
    }
}

/// A copy of `weight` whose output is replaced by `output`. A weight of a measure without outputs is unchanged.
pub(super) fn with_output(weight: &Weight, output: impl IntoIterator<Item = u32>) -> Weight {
    match weight {
        Weight::Word(_) => Weight::Word(Phrase::from_iter(output)),
        Weight::WordSum(_, number) => Weight::WordSum(Phrase::from_iter(output), number.clone()),
        _ => weight.clone(),
    }
}
