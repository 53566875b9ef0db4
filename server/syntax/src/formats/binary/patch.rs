//! Inserts disambiguation symbols into a binary file, changing only the bytes that must change.
//!
//! Writing the repaired model afresh would renumber states, drop arcs of infinite weight, and lose the file's type and
//! the other machines of its archive. So each marked arc only gets a new target: a state appended to the machine, whose
//! single arc reads the disambiguation symbol and leads on to the old target.

use rustc_hash::FxHashMap;
use wfa_automata::EdgeId;

use super::decode::{self, ALIGNMENT, BinaryError, INDEXED_ARCHIVE_MAGIC, Layout, Machine};
use crate::dialect::SymbolTable;

/// The property bits of the header that remain true after a patch: those that follow from the machine's type, and those
/// that say whether arcs are sorted by label. The other bits are cleared, and OpenFst recomputes them on demand.
const KEPT_PROPERTIES: i64 = 0xF000_0007;
/// The size of a `standard` arc: two labels, a weight and a target, of four bytes each.
const ARC_BYTES: usize = 16;
const TARGET_OFFSET: usize = 12;

/// A repair of one machine in a binary OpenFst file or archive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BinaryPatch {
    /// The index of the machine among the file's automata. The machine must have `standard` arcs and no lookahead
    /// wrapper.
    pub(crate) automaton: usize,
    /// The marked transitions, each with the label of the disambiguation symbol to insert after it.
    pub(crate) marks: Vec<(EdgeId, i32)>,
    /// Pairs of a duplicate of a marked transition and that marked transition. The duplicate gets the same new target.
    pub(crate) repeats: Vec<(EdgeId, EdgeId)>,
    /// The symbols and numbers to add to the input table inside the file, if the machine has such a table.
    pub(crate) symbols: Vec<(String, i64)>,
}

impl BinaryPatch {
    /// The same repair, with numbers for the new symbols that `table` gives to no other symbol. This matters where the
    /// file has a table inside, and the user keeps a longer one for other machines.
    #[must_use]
    pub fn agreeing_with(&self, table: &SymbolTable) -> Self {
        // The new symbols were numbered from the first number that is beyond the table inside the file.
        let first_free = self.symbols.iter().map(|&(_, number)| number).min().unwrap_or(0);
        let mut last = table.entries().map(|(_, number)| number).fold(first_free - 1, i64::max);
        let mut patch = self.clone();
        let mut labels = FxHashMap::default();
        for (symbol, number) in &mut patch.symbols {
            let new = table.number(symbol).filter(|&it| it >= first_free).unwrap_or_else(|| {
                last = last.saturating_add(1);
                last
            });
            let Ok(label) = i32::try_from(new) else { return self.clone() };
            labels.insert(std::mem::replace(number, new), label);
        }
        patch
            .marks
            .iter_mut()
            .for_each(|(_, label)| *label = labels.get(&i64::from(*label)).copied().unwrap_or(*label));
        patch
    }

    /// Returns the repaired file. `bytes` must be the decompressed contents of the file that the patch was made for.
    pub fn apply(&self, bytes: &[u8]) -> Result<Vec<u8>, BinaryError> {
        let changed = || BinaryError::Unexpected(0, "the start of the file that was checked");
        let machines = decode::machines(bytes)?;
        let mut automata = machines.iter().enumerate().filter(|(_, machine)| !machine.is_thrax_table());
        let (repaired, machine) =
            automata.nth(self.automaton).filter(|(_, it)| it.stride == ARC_BYTES).ok_or_else(changed)?;
        let (mut patched, arcs) = (bytes.to_vec(), arc_offsets(machine));
        let target_of = |id: EdgeId| Some(arcs.get(id as usize).copied()?? + TARGET_OFFSET);
        let (mut added, mut new_states) = (Vec::new(), FxHashMap::default());
        for (&(id, label), state) in self.marks.iter().zip(machine.states.len() as i32..) {
            let target = &bytes[target_of(id).ok_or_else(changed)?..][..4];
            added.push([&label.to_le_bytes(), &[0; 4], &0_f32.to_le_bytes(), target].concat());
            new_states.insert(id, state);
        }
        for (id, first) in self.marks.iter().map(|&(id, _)| (id, id)).chain(self.repeats.iter().copied()) {
            patched[target_of(id).ok_or_else(changed)?..][..4].copy_from_slice(&new_states[&first].to_le_bytes());
        }
        self.amend_header(machine, &mut patched);

        // Alignment counts from the start of the file, so the machines after the one that grew need new padding too.
        let (mut out, mut copied, mut starts) = (Vec::with_capacity(bytes.len()), 0, Vec::new());
        for (index, machine) in machines.iter().enumerate() {
            starts.push(out.len());
            if let Some([_, end]) = machine.layout.input_table.filter(|_| index == repaired) {
                out.extend(&patched[std::mem::replace(&mut copied, end)..end]);
                for (symbol, number) in &self.symbols {
                    out.extend(
                        [&(symbol.len() as i32).to_le_bytes(), symbol.as_bytes(), &number.to_le_bytes()].concat(),
                    );
                }
            }
            out.extend(&patched[std::mem::replace(&mut copied, machine.layout.end)..machine.layout.body]);
            write_body(machine, &patched, if index == repaired { &added } else { &[] }, &mut out);
        }
        let index = out.len();
        out.extend(&patched[copied..]);
        if bytes.starts_with(&INDEXED_ARCHIVE_MAGIC.to_le_bytes()) {
            // Update the offsets in the index, which follow its count of entries. The first entry has not moved.
            for (entry, &start) in starts.iter().enumerate().skip(1) {
                change(&mut out, index + 8 * (entry + 1), |_| start as i64);
            }
        }
        Ok(out)
    }

    /// Updates the header's properties and its counts of states and arcs, and the input table's size and next free
    /// number.
    fn amend_header(&self, machine: &Machine<'_>, bytes: &mut [u8]) {
        let (Layout { properties, input_table, const_alignment, .. }, added) =
            (&machine.layout, self.marks.len() as i64);
        change(bytes, *properties, |bits| bits & KEPT_PROPERTIES);
        change(bytes, properties + 16, |states| if states == -1 { states } else { states + added });
        change(bytes, properties + 24, |arcs| {
            if const_alignment.is_some() || arcs > 0 { arcs.saturating_add(added) } else { arcs }
        });
        if let Some(&[counts, _]) = input_table.as_ref() {
            change(bytes, counts, |next| self.symbols.iter().map(|(_, number)| number + 1).fold(next, i64::max));
            change(bytes, counts + 8, |size| size + self.symbols.len() as i64);
        }
    }
}

fn change(bytes: &mut [u8], offset: usize, change: impl FnOnce(i64) -> i64) {
    let field = bytes[offset..].first_chunk_mut().expect("the field has been read");
    *field = change(i64::from_le_bytes(*field)).to_le_bytes();
}

/// For each edge of the machine's model, the byte offset of its arc, or `None` for an initial or final entry. The order
/// must match the order in which `build` adds the edges.
fn arc_offsets(machine: &Machine<'_>) -> Vec<Option<usize>> {
    let mut offsets = vec![None];
    for state in machine.printing_order().map(|number| &machine.states[number]) {
        let present = machine.arcs(state).enumerate().filter(|(_, arc)| arc.weight.is_finite());
        offsets.extend(present.map(|(index, _)| Some(state.start as usize + index * machine.stride)));
        offsets.extend(state.weight.is_finite().then_some(None));
    }
    offsets
}

/// Copies a machine's states and arcs from `bytes` to `out`. For each of the `added` arcs, appends a non-final state
/// that has only that arc.
fn write_body(machine: &Machine<'_>, bytes: &[u8], added: &[Vec<u8>], out: &mut Vec<u8>) {
    let (Layout { body, end, const_alignment, .. }, not_final) = (&machine.layout, f32::INFINITY.to_le_bytes());
    let Some(is_aligned) = *const_alignment else {
        out.extend(&bytes[*body..*end]);
        return added.iter().for_each(|arc| out.extend([&not_final[..], &1_i64.to_le_bytes(), arc].concat()));
    };
    let aligned = |offset: usize| if is_aligned { offset.next_multiple_of(ALIGNMENT) } else { offset };
    let arc_count: usize = machine.states.iter().map(|state| state.arc_count as usize).sum();
    out.resize(aligned(out.len()), 0);
    out.extend(
        &bytes[aligned(*body).min(*end)..][..machine.states.len() * (decode::weight_bytes(machine.arc_type) + 16)],
    );
    for first in arc_count as u32..(arc_count + added.len()) as u32 {
        // A `const` state holds its final weight, the index of its first arc, and its numbers of arcs, of arcs with ε
        // as input and of arcs with ε as output.
        out.extend([&not_final, [first, 1, 0, 1].map(u32::to_le_bytes).as_flattened()].concat());
    }
    out.resize(aligned(out.len()), 0);
    out.extend(&bytes[end - arc_count * machine.stride..*end]);
    out.extend(added.concat());
}
