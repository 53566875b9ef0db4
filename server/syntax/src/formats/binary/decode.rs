//! Decodes the bytes of a binary OpenFst file into states and arcs.
//!
//! Every count in the file is checked against the number of bytes that are left before anything is allocated for it.

use crate::dialect::{ArcType, SymbolTable};

pub(crate) const FST_MAGIC: i32 = 2_125_659_606;
pub(crate) const TABLE_MAGIC: i32 = 2_125_658_996;
/// The magic numbers of the two kinds of `.far` archive: `sttable`, which ends in an index, and `stlist`, which has no
/// index.
pub(super) const INDEXED_ARCHIVE_MAGIC: i32 = 2_125_656_924;
const LISTED_ARCHIVE_MAGIC: i32 = 5_656_924;

/// The bits in the header's flags that announce an input table and an output table.
pub(crate) const HAS_TABLE: [i32; 2] = [1, 2];
const IS_ALIGNED: i32 = 4;
pub(super) const ALIGNMENT: usize = 16;
/// The machine types that wrap a `const` machine and append data to speed up composition.
const LOOKAHEAD_TYPES: [&str; 3] = ["ilabel_lookahead", "olabel_lookahead", "arc_lookahead"];
const WRAPPER_MAGIC: i32 = 446_681_434;
/// The archive key of the dummy machine in which Thrax stores the names of its generated symbols.
const THRAX_TABLE_KEY: &str = "*StringFstSymbolTable";

/// Why a binary OpenFst file cannot be read. Each message is a clause that can follow the file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BinaryError {
    /// The file ends too early, within the part that is named.
    #[error("it is cut short: it ends within {0}")]
    Truncated(&'static str),
    /// A count is negative, or greater than the rest of the file can hold.
    #[error("it is cut short or damaged: byte {offset} promises {count} {what}, and only {left} bytes follow")]
    Count {
        /// What is counted, such as `states` or `arcs`.
        what: &'static str,
        /// The count that the file gives.
        count: i64,
        /// The byte offset at which the counted items should start.
        offset: usize,
        /// The number of bytes from `offset` to the end.
        left: usize,
    },
    /// The bytes at an offset are not what is described: for example, a machine or a table lacks its magic number, or
    /// bytes follow the last machine.
    #[error("it is damaged: byte {0} should be {1}")]
    Unexpected(usize, &'static str),
    /// The machine's type is not `vector`, `const` or, outside an archive, one of the lookahead types.
    #[error(
        "it is an OpenFst file of type `{0}`; `fstprint --save_isymbols=NEW.isyms --save_osymbols=NEW.osyms FILE \
         >NEW.fst.txt` writes it as text, with any tables beside it, if `fstprint` finds OpenFst's `{0}-fst.so`"
    )]
    Type(String),
    /// The file has a format version that OpenFst does not write.
    #[error("it has version {0} of OpenFst's format, which wfa does not know")]
    Version(i32),
    /// The arcs are over a semiring other than those of [`ArcType`].
    #[error("its arcs are of type `{0}`, and wfa reads `standard`, `log` and `log64`{hint}", hint = lattice_hint(.0))]
    Arcs(String),
    /// The start state or an arc's target does not exist.
    #[error("it is damaged: {0} is state {1}, and there are {2} states")]
    State(String, i64, usize),
    /// A weight at the given state is NaN or minus infinity.
    #[error("a weight at state {0} is {1}, which OpenFst takes for the result of an error")]
    Weight(usize, &'static str),
    /// The file, printed as text, would exceed the limit on the size of texts.
    #[error("printed, it is larger than the limit of {} MiB", crate::text::limits::MAX_TEXT_BYTES >> 20)]
    TooLarge,
}

fn lattice_hint(arc_type: &str) -> &'static str {
    if arc_type.contains("lattice") { "; Kaldi's `lattice-copy ark:FILE ark,t:-` prints a lattice as text" } else { "" }
}

/// Whether a file that begins with `start` is a binary OpenFst machine or archive.
pub fn is_binary_fst(start: &[u8]) -> bool {
    [FST_MAGIC, INDEXED_ARCHIVE_MAGIC, LISTED_ARCHIVE_MAGIC].iter().any(|magic| start.starts_with(&magic.to_le_bytes()))
}

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) labels: [i32; 2],
    pub(super) target: i32,
    pub(super) weight: f64,
}

pub(super) struct State {
    /// The final weight, which is infinite if the state is not final.
    pub(super) weight: f64,
    /// The offset in [`Machine::bytes`] of the state's first arc.
    pub(super) start: u32,
    pub(super) arc_count: u32,
}

/// One machine of a binary file. Its arcs are not copied: [`Machine::arcs`] decodes them from the file's bytes.
pub(super) struct Machine<'a> {
    /// The machine's name, if it is in an archive.
    pub(super) key: Option<String>,
    pub(super) arc_type: ArcType,
    pub(super) tables: [Option<SymbolTable>; 2],
    pub(super) start: Option<usize>,
    pub(super) states: Vec<State>,
    /// The lookahead type that wraps the machine, if any.
    pub(super) wrapper: Option<&'static str>,
    pub(super) layout: Layout,
    bytes: &'a [u8],
    /// The size of one arc in bytes, including padding.
    pub(super) stride: usize,
}

/// The byte offsets of a machine's parts in its file, so that a patch can copy the parts that it does not change.
#[derive(Default)]
pub(super) struct Layout {
    /// The offset of the header's properties. The start state, the number of states and the number of arcs follow them.
    pub(super) properties: usize,
    /// Two offsets in the input table: of its next free number, which its size follows, and of its end.
    pub(super) input_table: Option<[usize; 2]>,
    /// The offset at which the tables end, and the states or the padding before them begin.
    pub(super) body: usize,
    pub(super) end: usize,
    /// For a `const` machine, whether its arrays of states and of arcs are padded to start at a multiple of
    /// [`ALIGNMENT`]. `None` for a `vector` machine.
    pub(super) const_alignment: Option<bool>,
}

pub(super) fn machines(bytes: &[u8]) -> Result<Vec<Machine<'_>>, BinaryError> {
    u32::try_from(bytes.len()).map_err(|_| BinaryError::TooLarge)?;
    let mut cursor = Cursor { bytes, offset: 0, within: "the header" };
    let machines = match cursor.i32()? {
        INDEXED_ARCHIVE_MAGIC => return cursor.indexed_archive(),
        LISTED_ARCHIVE_MAGIC => cursor.listed_archive()?,
        _ => {
            cursor.offset = 0;
            vec![cursor.machine(None)?]
        }
    };
    if cursor.left() == 0 { Ok(machines) } else { Err(BinaryError::Unexpected(cursor.offset, "the end of the file")) }
}

struct Cursor<'a> {
    bytes: &'a [u8],
    offset: usize,
    /// The part of the file that is being read, which [`BinaryError::Truncated`] names if the bytes run out.
    within: &'static str,
}

impl<'a> Cursor<'a> {
    /// Reads an `sttable` archive. It holds the keys and machines, and then an index: the number of entries, the offset
    /// of each entry, and the number of entries again.
    fn indexed_archive(&mut self) -> Result<Vec<Machine<'a>>, BinaryError> {
        self.archive_version()?;
        let no_index = BinaryError::Truncated("the archive, before its index");
        let mut index = Cursor { offset: self.bytes.len().max(self.offset + 8) - 8, ..*self };
        let count = usize::try_from(index.i64()?).ok().filter(|&count| count <= self.left() / 8);
        let start = count.and_then(|count| self.bytes.len().checked_sub(8 * count + 16));
        index.offset = start.filter(|&start| start >= self.offset).ok_or(no_index.clone())?;
        self.bytes = &self.bytes[..index.offset];
        if usize::try_from(index.i64()?).ok() != count {
            return Err(no_index);
        }
        let mut machines = Vec::new();
        while index.left() > 8 {
            if index.i64()? != self.offset as i64 {
                return Err(BinaryError::Unexpected(index.offset - 8, "the offset of the next machine"));
            }
            let key = self.key()?;
            machines.push(self.machine(Some(key))?);
        }
        if self.left() == 0 { Ok(machines) } else { Err(no_index) }
    }

    /// Reads an `stlist` archive. It holds the keys and machines, and ends in an empty key.
    fn listed_archive(&mut self) -> Result<Vec<Machine<'a>>, BinaryError> {
        self.archive_version()?;
        let mut machines = Vec::new();
        loop {
            match self.key()? {
                key if key.is_empty() => return Ok(machines),
                key => machines.push(self.machine(Some(key))?),
            }
        }
    }

    fn archive_version(&mut self) -> Result<(), BinaryError> {
        match self.i32()? {
            1 => Ok(()),
            version => Err(BinaryError::Version(version)),
        }
    }

    fn key(&mut self) -> Result<String, BinaryError> {
        self.within = "the archive's list of machines";
        self.string()
    }

    fn machine(&mut self, key: Option<String>) -> Result<Machine<'a>, BinaryError> {
        self.within = "the header";
        let is_outermost = self.offset == 0;
        self.magic(FST_MAGIC, "the start of a machine")?;
        let (fst_type, arc_name) = (self.string()?, self.string()?);
        let (version, flags, _properties) = (self.i32()?, self.i32()?, self.i64()?);
        let layout = Layout { properties: self.offset - 8, ..Layout::default() };
        let (start, state_count, arc_count) = (self.i64()?, self.i64()?, self.i64()?);
        if let Some(wrapper) = LOOKAHEAD_TYPES.into_iter().find(|&it| it == fst_type && key.is_none() && is_outermost) {
            self.magic(WRAPPER_MAGIC, "the start of the wrapped machine")?;
            let machine = Machine { wrapper: Some(wrapper), ..self.machine(None)? };
            // Skip the lookahead data: it is computed from the machine, and adds nothing to the machine's meaning.
            self.offset = self.bytes.len();
            return Ok(machine);
        }
        let arc_type = ArcType::ALL.into_iter().find(|it| it.name() == arc_name);
        let arc_type = arc_type.ok_or_else(|| BinaryError::Arcs(shown(&arc_name)))?;
        let (bytes, stride) = (self.bytes, weight_bytes(arc_type) + 12);
        let mut machine = Machine {
            key,
            arc_type,
            tables: [None, None],
            start: None,
            states: Vec::new(),
            wrapper: None,
            layout,
            bytes,
            stride,
        };
        for side in (0..2).filter(|&side| flags & HAS_TABLE[side] != 0) {
            let (table, counts) = self.table()?;
            machine.tables[side] = Some(table);
            if side == 0 {
                machine.layout.input_table = Some([counts, self.offset]);
            }
        }
        (self.within, machine.layout.body) = ("the states and arcs", self.offset);
        match (fst_type.as_str(), version) {
            ("vector", 2) => self.vector(&mut machine, state_count)?,
            ("const", 1 | 2) => {
                self.constant(&mut machine, [state_count, arc_count], version == 1 || flags & IS_ALIGNED != 0)?;
            }
            ("vector" | "const", _) => return Err(BinaryError::Version(version)),
            _ => return Err(BinaryError::Type(shown(&fst_type))),
        }
        machine.layout.end = self.offset;
        machine.start = (start != -1).then(|| machine.state(start, || "the start state".into())).transpose()?;
        machine.check().map(|()| machine)
    }

    /// Reads a symbol table. Also returns the offset of the field that holds the table's next free number.
    fn table(&mut self) -> Result<(SymbolTable, usize), BinaryError> {
        self.within = "a symbol table";
        self.magic(TABLE_MAGIC, "the start of a symbol table")?;
        let (name, counts) = (self.name()?, self.offset);
        let (mut table, next_number, size) = (SymbolTable::new(&shown(&text_of(name))), self.i64()?, self.i64()?);
        table.binary_header = Some((name.into(), next_number));
        for _ in 0..self.count("symbols", size, 12)? {
            let symbol = self.name()?;
            table.add_bytes(symbol, self.i64()?);
        }
        Ok((table, counts))
    }

    /// Reads the body of a `vector` machine: for each state, its final weight, its number of arcs, and those arcs.
    fn vector(&mut self, machine: &mut Machine<'a>, state_count: i64) -> Result<(), BinaryError> {
        let width = weight_bytes(machine.arc_type);
        // A writer that cannot seek leaves the count at -1, and the states then run to the end of the file.
        let state_count = (state_count != -1).then(|| self.count("states", state_count, width + 8)).transpose()?;
        machine.states.reserve_exact(state_count.unwrap_or(0));
        while state_count.map_or(self.left() > 0, |count| machine.states.len() < count) {
            let (weight, arc_count) = (self.weight(width)?, self.i64()?);
            let arc_count = self.count("arcs", arc_count, machine.stride)?;
            machine.states.push(State { weight, start: self.offset as u32, arc_count: arc_count as u32 });
            self.offset += arc_count * machine.stride;
        }
        Ok(())
    }

    /// Reads the body of a `const` machine: an array of states and an array of arcs, laid out as C structures.
    fn constant(
        &mut self,
        machine: &mut Machine<'a>,
        [states, arcs]: [i64; 2],
        is_aligned: bool,
    ) -> Result<(), BinaryError> {
        let width = weight_bytes(machine.arc_type);
        // An arc is padded to a multiple of its weight's size.
        machine.stride = machine.stride.next_multiple_of(width);
        machine.layout.const_alignment = Some(is_aligned);
        let mut arcs_so_far = 0;
        self.align(is_aligned);
        for _ in 0..self.count("states", states, width + 16)? {
            let (weight, offset) = (self.weight(width)?, self.offset);
            let [first, count, _input_epsilons, _output_epsilons] =
                [self.u32()?, self.u32()?, self.u32()?, self.u32()?];
            if first != arcs_so_far {
                return Err(BinaryError::Unexpected(offset, "the number of arcs that the earlier states have"));
            }
            arcs_so_far += count;
            machine.states.push(State { weight, start: 0, arc_count: count as u32 });
        }
        self.align(is_aligned);
        let arc_count = self.count("arcs", arcs, machine.stride)?;
        if arc_count != arcs_so_far {
            return Err(BinaryError::Unexpected(self.offset, "the start of as many arcs as the states have"));
        }
        for state in &mut machine.states {
            state.start = self.offset as u32;
            self.offset += state.arc_count as usize * machine.stride;
        }
        Ok(())
    }

    fn align(&mut self, is_aligned: bool) {
        if is_aligned {
            self.offset = self.offset.next_multiple_of(ALIGNMENT).min(self.bytes.len());
        }
    }

    fn magic(&mut self, magic: i32, what: &'static str) -> Result<(), BinaryError> {
        if self.i32()? == magic { Ok(()) } else { Err(BinaryError::Unexpected(self.offset - 4, what)) }
    }

    /// Returns `count` as a `usize`, after checking that the remaining bytes can hold `count` items of at least `size`
    /// bytes each.
    #[inline]
    fn count(&self, what: &'static str, count: i64, size: usize) -> Result<usize, BinaryError> {
        let (offset, left) = (self.offset, self.left());
        match usize::try_from(count) {
            Ok(count) if count.saturating_mul(size) <= left => Ok(count),
            _ => Err(BinaryError::Count { what, count, offset, left }),
        }
    }

    fn string(&mut self) -> Result<String, BinaryError> {
        self.name().map(text_of)
    }

    fn name(&mut self) -> Result<&'a [u8], BinaryError> {
        let length = self.i32()?;
        let length = self.count("bytes of a name", length.into(), 1)?;
        let bytes = &self.bytes[self.offset..self.offset + length];
        self.offset += length;
        Ok(bytes)
    }

    #[inline]
    fn weight(&mut self, width: usize) -> Result<f64, BinaryError> {
        if width == 4 {
            self.take().map(|it| f32::from_le_bytes(it).into())
        } else {
            self.take().map(f64::from_le_bytes)
        }
    }

    #[inline]
    fn i32(&mut self) -> Result<i32, BinaryError> {
        self.take().map(i32::from_le_bytes)
    }

    #[inline]
    fn u32(&mut self) -> Result<usize, BinaryError> {
        self.take().map(|bytes| u32::from_le_bytes(bytes) as usize)
    }

    #[inline]
    fn i64(&mut self) -> Result<i64, BinaryError> {
        self.take().map(i64::from_le_bytes)
    }

    #[inline]
    fn take<const N: usize>(&mut self) -> Result<[u8; N], BinaryError> {
        let Some(bytes) = self.bytes[self.offset..].first_chunk() else {
            return Err(BinaryError::Truncated(self.within));
        };
        self.offset += N;
        Ok(*bytes)
    }

    fn left(&self) -> usize {
        self.bytes.len() - self.offset
    }
}

impl Machine<'_> {
    pub(super) fn is_thrax_table(&self) -> bool {
        self.key.as_deref() == Some(THRAX_TABLE_KEY)
    }

    #[inline]
    pub(super) fn arcs(&self, state: &State) -> impl Iterator<Item = Arc> {
        #[inline(always)]
        fn field<const N: usize>(arc: &[u8], offset: usize) -> [u8; N] {
            *arc[offset..].first_chunk().expect("the arcs were counted")
        }
        (0..state.arc_count as usize).map(
            #[inline(always)]
            move |index| {
                let arc = &self.bytes[state.start as usize + index * self.stride..];
                let (weight, target) = match self.arc_type {
                    ArcType::Log64 => (f64::from_le_bytes(field(arc, 8)), field(arc, 16)),
                    ArcType::Standard | ArcType::Log => (f32::from_le_bytes(field(arc, 8)).into(), field(arc, 12)),
                };
                let labels = [i32::from_le_bytes(field(arc, 0)), i32::from_le_bytes(field(arc, 4))];
                Arc { labels, weight, target: i32::from_le_bytes(target) }
            },
        )
    }

    pub(super) fn all_arcs(&self) -> impl Iterator<Item = Arc> {
        self.states.iter().flat_map(|state| self.arcs(state))
    }

    #[inline]
    fn state(&self, number: i64, role: impl FnOnce() -> String) -> Result<usize, BinaryError> {
        let state = usize::try_from(number).ok().filter(|&state| state < self.states.len());
        state.ok_or_else(|| BinaryError::State(role(), number, self.states.len()))
    }

    fn check(&self) -> Result<(), BinaryError> {
        let is_faulty = |weight: &f64| weight.is_nan() || *weight == f64::NEG_INFINITY;
        for (number, state) in self.states.iter().enumerate() {
            let mut faulty = None;
            for (index, arc) in self.arcs(state).enumerate() {
                self.state(arc.target.into(), || format!("the target of arc {index} of state {number}"))?;
                if is_faulty(&arc.weight) {
                    faulty.get_or_insert(arc.weight);
                }
            }
            if let Some(weight) = faulty.or(Some(state.weight).filter(is_faulty)) {
                return Err(BinaryError::Weight(number, if weight.is_nan() { "not a number" } else { "-Infinity" }));
            }
        }
        Ok(())
    }

    /// The states in the order that `fstprint` prints them: the start state, and then the others by number. A machine
    /// without a start state yields no states.
    pub(super) fn printing_order(&self) -> impl Iterator<Item = usize> + use<> {
        let count = self.states.len();
        self.start
            .into_iter()
            .flat_map(move |start| [start].into_iter().chain((0..count).filter(move |&it| it != start)))
    }
}

/// Decodes a name from the file. Bytes that are not UTF-8 become escapes, so that different names stay different.
fn text_of(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| bytes.escape_ascii().to_string(), String::from)
}

pub(super) fn weight_bytes(arc_type: ArcType) -> usize {
    if arc_type == ArcType::Log64 { 8 } else { 4 }
}

/// Makes a name from the file safe to show in a line or a message, by escaping control characters and cutting a long
/// name short.
pub(super) fn shown(name: &str) -> String {
    const LONGEST: usize = 200;
    let escaped = name.chars().take(LONGEST).flat_map(|it| match it.is_control() {
        true => it.escape_default().collect(),
        false => vec![it],
    });
    escaped.chain(name.chars().nth(LONGEST).map(|_| '…')).collect()
}
