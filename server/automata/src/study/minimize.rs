//! Minimizing: push weights to a canonical form, merge the states that then agree, and keep one's own weights.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Study;
use crate::graph::{BEGIN, Digraph, END, Graph, Node, START, Step, StepId, distances_to, equivalent_nodes};
use crate::group::{Group, Outputs};
use crate::skeleton::{edge_of, node_of};
use crate::{
    Budget, Construction, Edge, Limit, Measure, ModelBuilder, Obstacle, Phrase, Rational, Reason, Verdict, Weight,
};

impl Study {
    /// The deterministic form, with the states that give the same weights to all endings, up to a constant, merged.
    pub fn minimize(&self, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        match self.determinize(budget) {
            Verdict::Yes(form) => Verdict::attempt(|| Ok(Verdict::Yes(Arc::new(merged(&form, budget)?)))),
            other => other,
        }
    }
}

/// The steps of each node's first shortest ending, nearest nodes first. Equivalent nodes have the same such word.
fn endings(graph: &Graph, budget: &Budget) -> Result<Vec<StepId>, Limit> {
    let distances = distances_to(graph, END, budget)?;
    let nearer = |node: Node| {
        graph.leaving(node).find(|&step| distances[graph.target(step) as usize] < distances[node as usize])
    };
    let mut steps: Vec<StepId> = (node_of(0)..graph.node_count() as Node).filter_map(nearer).collect();
    steps.sort_by_key(|&step| distances[graph.target(step) as usize]);
    Ok(steps)
}

/// For each node, the output that all its endings begin with.
fn common_outputs(
    graph: &Graph,
    outputs: &[Phrase],
    endings: &[StepId],
    budget: &Budget,
) -> Result<Vec<Phrase>, Limit> {
    let mut common = vec![Phrase::default(); graph.node_count()];
    let through = |common: &[Phrase], step: StepId| {
        let after = &common[graph.target(step) as usize];
        budget.spend(1 + after.len() as u64).map(|()| Outputs.multiply(&outputs[step as usize], after))
    };
    for &step in endings {
        common[graph.step(step).source as usize] = through(&common, step)?;
    }
    let (entering, mut pending) = (graph.entering(), Vec::from_iter(0..outputs.len() as StepId));
    while let Some(step) = pending.pop() {
        let source = graph.step(step).source;
        let shorter = common[source as usize].common_prefix(&through(&common, step)?);
        if shorter != common[source as usize] {
            common[source as usize] = shorter;
            pending.extend(entering.get(source));
        }
    }
    Ok(common)
}

fn merged(form: &Construction, budget: &Budget) -> Result<Construction, Reason> {
    let (study, model) = (Study::new(form.model.clone()), &*form.model);
    let (skeleton, measure) = (study.skeleton(budget)?, model.measure());
    let (graph, discount) =
        (&*skeleton.graph, if let Measure::Dsum(it) = measure { it.clone() } else { Rational::ONE });
    let (endings, numbers, outputs) = (endings(graph, budget)?, skeleton.numbers(model), skeleton.outputs(model));
    let costs = if *measure == Measure::Ratio { skeleton.costs(model) } else { vec![Rational::ZERO; numbers.len()] };
    let reduced = |number: Rational| if let Measure::Mod(modulus) = measure { number.modulo(modulus) } else { number };
    // What each node's first ending adds up to, in units of the step into the node.
    let (mut number_ahead, mut cost_ahead) =
        (vec![Rational::ZERO; graph.node_count()], vec![Rational::ZERO; graph.node_count()]);
    for &id in &endings {
        let (source, target) = (graph.step(id).source as usize, graph.target(id) as usize);
        budget.spend(1 + number_ahead[target].extra_work())?;
        number_ahead[source] = &discount * (&numbers[id as usize] + &number_ahead[target]);
        cost_ahead[source] = &costs[id as usize] + &cost_ahead[target];
    }
    let output_ahead = common_outputs(graph, &outputs, &endings, budget)?;
    let pushed_output = |id: usize, Step { source, target, .. }: Step| {
        Outputs.divide(&output_ahead[source as usize], &Outputs.multiply(&outputs[id], &output_ahead[target as usize]))
    };
    let (mut known, mut labels) = (FxHashMap::default(), Vec::new());
    for (id, &step) in graph.steps().iter().enumerate() {
        let (source, target) = (step.source as usize, step.target as usize);
        budget.spend(1 + number_ahead[target].extra_work())?;
        let number = reduced(&numbers[id] + &number_ahead[target] - &number_ahead[source] / &discount);
        let label =
            (step.letter, number, &costs[id] + &cost_ahead[target] - &cost_ahead[source], pushed_output(id, step));
        let next = known.len() as u32;
        labels.push(*known.entry(label).or_insert(next));
    }
    let class = equivalent_nodes(graph, &labels, budget)?;
    // The member with the least cost ahead stands for its class, so that no cost gets smaller.
    let mut leaders = FxHashMap::<u32, Node>::default();
    for node in [START, END].into_iter().chain(graph.steps().iter().map(|step| step.target)) {
        let leader = leaders.entry(class[node as usize]).or_insert(node);
        if cost_ahead[node as usize] < cost_ahead[*leader as usize] {
            *leader = node;
        }
    }
    let leader = |node: Node| leaders[&class[node as usize]];
    let own_output = |id: usize, step: Step| {
        let [target, new] = [step.target, leader(step.target)].map(|node| &output_ahead[node as usize]);
        Outputs.multiply(&Outputs.multiply(&outputs[id], target), &new.inverse())
    };
    let kept = || graph.steps().iter().copied().enumerate().filter(|(_, step)| leader(step.source) == step.source);
    let keeps_outputs = kept().all(|(id, step)| !own_output(id, step).has_inverse());
    let (mut builder, mut members) = (ModelBuilder::like(model), Vec::new());
    let mut nodes = FxHashMap::from_iter([(START, START), (END, END)]);
    for (id, step) in kept() {
        budget.spend(1)?;
        let (old, new) = (step.target as usize, leader(step.target) as usize);
        let [source, target] = [step.source, new as Node].map(|node| {
            *nodes.entry(node).or_insert_with(|| {
                let state = skeleton.state(node);
                members.extend(form.members.get(state as usize).filter(|_| keeps_outputs).cloned());
                let mut name = model.states().name(state).to_owned();
                while builder.states.find(&name).is_some() {
                    name.push('\'');
                }
                node_of(builder.states.push_new(&name))
            })
        });
        let number = &numbers[id] + &number_ahead[old] - &number_ahead[new];
        let number = if step.letter == BEGIN { number / &discount } else { number };
        let output = if keeps_outputs { own_output(id, step) } else { pushed_output(id, step) };
        let weight = match measure {
            Measure::Ratio => Weight::Ratio(number, &costs[id] + &cost_ahead[old] - &cost_ahead[new]),
            Measure::Word => Weight::Word(output),
            Measure::WordSum => Weight::WordSum(output, number),
            _ => Weight::Number(number),
        };
        builder.add(edge_of(Step { source, target, ..step }), weight).expect("merging keeps weights allowed");
    }
    let minimal = Construction { model: Arc::new(builder.finish()), members, combined: form.combined };
    Ok(without_opening(&minimal).unwrap_or(minimal))
}

/// Where the empty word has no value, it does not matter whether the initial state accepts. So an initial state that
/// nothing returns to can give way to one with the same transitions, up to a constant.
fn without_opening(form: &Construction) -> Option<Construction> {
    let model = &*form.model;
    let returned_to = model.edges().iter().any(|edge| edge.is_transition() && edge.target() == Some(0));
    if model.measure().values_the_empty_word() || returned_to {
        return None;
    }
    let parts = |id| match model.weight(id) {
        Weight::Ratio(reward, cost) => [reward, cost],
        other => [other.number().cloned().unwrap_or_default(), Rational::ZERO],
    };
    let transitions = |state| model.edges_from(state).iter().copied().filter(|&id| model.edge(id).is_transition());
    let way = |id| (model.edge(id).letter(), model.edge(id).target());
    let opening = parts(*model.initial_edges().first()?);
    let (heir, [number, cost]) = (1..model.states().len() as u32).find_map(|state| {
        let mut weights = transitions(0).zip(transitions(state)).map(|(own, other)| {
            let (own, other) = (parts(own), parts(other));
            [0, 1].map(|part| &opening[part] + &own[part] - &other[part])
        });
        let weight = weights.next().filter(|_| transitions(0).map(way).eq(transitions(state).map(way)))?;
        (weights.all(|next| next == weight) && !weight[1].is_negative()).then_some((state, weight))
    })?;
    let (mut builder, first) = (ModelBuilder::like(model), model.states().name(0));
    for name in model.states().iter().skip(1) {
        builder.states.push_new(if name.strip_suffix('\'') == Some(first) { first } else { name });
    }
    let weight = if *model.measure() == Measure::Ratio { Weight::Ratio(number, cost) } else { Weight::Number(number) };
    builder.add(Edge::initial(heir - 1), weight).ok()?;
    for (id, edge) in (0..).zip(model.edges()) {
        if edge.source().is_some_and(|source| source != 0) {
            builder.add(edge.renumbered(|state| state - 1, |letter| letter), model.weight(id)).ok()?;
        }
    }
    let members = form.members.iter().skip(1).cloned().collect();
    Some(Construction { model: Arc::new(builder.finish()), members, combined: form.combined })
}
