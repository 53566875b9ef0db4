//! Writes a model as a binary OpenFst file of type `vector`.

use std::io::{self, Write};

use wfa_automata::{Measure, Model, Rational, State};

use super::decode::{FST_MAGIC, HAS_TABLE, TABLE_MAGIC};
use crate::dialect::{ArcType, Dialect, SymbolTable};
use crate::formats::arcs::{Arc, Sink, flatten};
use crate::formats::losses::{Rounding, Unwritable, check_measure};
use crate::formats::spelling::{Numbering, are_numbers};

/// The property bits that every `vector` machine has: expanded and mutable. OpenFst computes the other properties on
/// demand.
const PROPERTIES: i64 = 3;
const VERSION: i32 = 2;

/// Writes a model as a binary OpenFst file. Symbol tables are embedded for the labels that have names of their own.
///
/// The caveat about `combine max` at [`AttWriter`](crate::AttWriter) applies to this writer too.
pub struct FstWriter<'a> {
    model: &'a Model,
    tapes: [Numbering; 2],
    arc_type: ArcType,
    has_scores: bool,
}

impl<'a> FstWriter<'a> {
    /// Makes a writer, or says why the format cannot hold `model`. `source` is the dialect that the model was read
    /// from, if any. The source's label numbers and arc type are kept.
    pub fn new(model: &'a Model, source: Option<&Dialect>) -> Result<Self, Unwritable> {
        check_measure(model.measure())?;
        let number = |side: usize| {
            let tape = source.map(|it| &it.tapes[side]);
            let mut numbering = Numbering::of([model.letters(), model.outputs()][side], tape, are_numbers(model))?;
            numbering.table.take_if(|_| tape.is_some_and(|tape| tape.lacks_symbols));
            Ok(numbering)
        };
        let mut tapes = [number(0)?, number(usize::from(*model.measure() != Measure::Sum))?];
        // An acceptor that was read from a binary file keeps its output table, or stays without one if it had none.
        if let Some(outputs) =
            source.filter(|it| it.arc_type.is_some() && *model.measure() == Measure::Sum).map(|it| &it.tapes[1])
        {
            tapes[1].table = outputs.table.clone().filter(|_| !outputs.lacks_symbols);
        }
        let arc_type = source.and_then(|it| it.arc_type).unwrap_or(ArcType::Standard);
        Ok(Self { model, tapes, arc_type, has_scores: source.is_some_and(|it| it.tool.has_scores()) })
    }

    /// Whether the model's weights are scores, which are negated to be written as costs.
    pub fn negates(&self) -> bool {
        self.has_scores
    }

    /// Writes the file to `out`, which should be buffered, and reports the weights that were rounded to floats.
    pub fn write(&self, out: &mut impl Write) -> io::Result<Rounding> {
        self.write_to(out)
    }

    fn write_to(&self, mut out: &mut dyn Write) -> io::Result<Rounding> {
        const CHUNK: usize = 1 << 17;
        let arcs = [Vec::with_capacity(self.model.edges().len()), Vec::new()];
        let mut records = Records { writer: self, arcs, finals: Vec::new(), rounding: Rounding::default() };
        let count = flatten(self.model, self.has_scores, &mut records)?;
        let Records { arcs: mut lists, mut finals, rounding, .. } = records;
        lists.iter_mut().for_each(|arcs| arcs.sort_by_key(|arc| arc.source));
        finals.sort_unstable_by_key(|&(state, _)| state);
        self.header(count, &mut out)?;
        let (mut lists, mut finals) = (lists.each_ref().map(Vec::as_slice), finals.into_iter().peekable());
        let mut bytes = Vec::with_capacity(2 * CHUNK);
        for state in 0..count {
            let weight = finals.next_if(|&(accepting, _)| accepting == state).map_or(f64::INFINITY, |(_, it)| it);
            let arcs = &mut lists[self.list_of(state)];
            let own = arcs.split_off(..arcs.iter().take_while(|arc| arc.source == state).count()).unwrap_or_default();
            self.weight(weight, &mut bytes);
            bytes.extend_from_slice(&(own.len() as i64).to_le_bytes());
            for arc in own {
                bytes.extend_from_slice(arc.labels.map(i32::to_le_bytes).as_flattened());
                self.weight(arc.weight, &mut bytes);
                bytes.extend_from_slice(&arc.target.to_le_bytes());
            }
            if bytes.len() >= CHUNK {
                out.write_all(&bytes)?;
                bytes.clear();
            }
        }
        out.write_all(&bytes).map(|()| rounding)
    }

    /// The index of the list in [`Records::arcs`] that holds the arcs of `state`.
    #[inline]
    fn list_of(&self, state: State) -> usize {
        usize::from(state as usize >= self.model.states().len())
    }

    fn header(&self, states: State, out: &mut impl Write) -> io::Result<()> {
        let flags: i32 =
            self.tapes.iter().zip(HAS_TABLE).filter(|(tape, _)| tape.table.is_some()).map(|(_, bit)| bit).sum();
        out.write_all(&FST_MAGIC.to_le_bytes())?;
        ["vector", self.arc_type.name()].into_iter().try_for_each(|name| string(name.as_bytes(), out))?;
        [VERSION, flags].into_iter().try_for_each(|number| out.write_all(&number.to_le_bytes()))?;
        // A `vector` header leaves the number of arcs at 0.
        let start = if states == 0 { -1 } else { 0 };
        [PROPERTIES, start, states.into(), 0]
            .into_iter()
            .try_for_each(|number| out.write_all(&number.to_le_bytes()))?;
        self.tapes.iter().filter_map(|tape| tape.table.as_deref()).try_for_each(|it| table(it, out))
    }

    #[inline]
    fn weight(&self, weight: f64, bytes: &mut Vec<u8>) {
        match self.arc_type {
            ArcType::Log64 => bytes.extend_from_slice(&weight.to_le_bytes()),
            ArcType::Standard | ArcType::Log => bytes.extend_from_slice(&(weight as f32).to_le_bytes()),
        }
    }
}

fn string(bytes: &[u8], out: &mut impl Write) -> io::Result<()> {
    out.write_all(&(bytes.len() as i32).to_le_bytes())?;
    out.write_all(bytes)
}

fn table(table: &SymbolTable, out: &mut impl Write) -> io::Result<()> {
    let (name, next_number) =
        table.binary_header.as_ref().map_or((table.file.as_bytes(), 0), |(name, next)| (name, *next));
    let mut entries = table.stored_entries();
    let next_number = entries.clone().map(|(_, number)| number.saturating_add(1)).fold(next_number, i64::max);
    out.write_all(&TABLE_MAGIC.to_le_bytes())?;
    string(name, out)?;
    [next_number, entries.clone().count() as i64]
        .into_iter()
        .try_for_each(|number| out.write_all(&number.to_le_bytes()))?;
    entries.try_for_each(|(symbol, number)| string(symbol, out).and_then(|()| out.write_all(&number.to_le_bytes())))
}

struct Record {
    source: State,
    labels: [i32; 2],
    target: State,
    weight: f64,
}

/// A sink that collects all arcs and final weights before any are written, because the file groups arcs by state.
struct Records<'a> {
    writer: &'a FstWriter<'a>,
    /// The arcs that leave the model's own states, and the arcs that leave the states added by [`flatten`]. Kept apart,
    /// each list arrives nearly sorted by source.
    arcs: [Vec<Record>; 2],
    finals: Vec<(State, f64)>,
    rounding: Rounding,
}

impl Sink for Records<'_> {
    #[inline]
    fn arc(&mut self, Arc { source, target, labels: [input, output] }: Arc, cost: &Rational) -> io::Result<()> {
        let FstWriter { model, tapes, arc_type, .. } = self.writer;
        let labels = [
            tapes[0].label(input),
            tapes[1].label(if matches!(model.measure(), Measure::Sum) { input } else { output }),
        ];
        let record = Record { source, labels, target, weight: self.rounding.float(cost, *arc_type) };
        self.arcs[self.writer.list_of(source)].push(record);
        Ok(())
    }

    fn accept(&mut self, state: State, cost: Rational) -> io::Result<()> {
        self.finals.push((state, self.rounding.float(&cost, self.writer.arc_type)));
        Ok(())
    }
}
