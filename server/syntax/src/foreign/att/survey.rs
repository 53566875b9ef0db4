//! A first pass over AT&T text, for what only the whole file tells.

use rustc_hash::FxHashMap;

use super::fields::{Fields, is_weight, numeral};
use crate::foreign::{Kind, Reading};
use crate::report::Report;
use crate::{Problem, Severity, Span, lines, number};

/// The first place of something, and how often it occurs.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) first: Option<Span>,
    count: usize,
}

impl Tally {
    #[inline]
    fn note(&mut self, span: Span) {
        self.first.get_or_insert(span);
        self.count += 1;
    }
}

/// What the third or the fourth column holds.
#[derive(Default)]
pub(super) struct Column {
    /// Anything but numerals.
    pub(super) has_names: bool,
    /// Anything that its table does not have as a symbol.
    pub(super) has_strangers: bool,
}

/// The lines between two `--`.
#[derive(Default)]
pub(super) struct Machine {
    pub(super) block: Span,
    /// Where each state's last final line starts.
    pub(super) finals: FxHashMap<u64, u32>,
    pub(super) has_state_zero: bool,
    pub(super) lines: usize,
}

#[derive(Default)]
pub(super) struct Survey {
    pub(super) machines: Vec<Machine>,
    /// The arcs of three, four and five columns.
    pub(super) arcs: [Tally; 3],
    pub(super) columns: [Column; 2],
    /// What ends the arcs of four columns: a symbol, a number that is no label, or a number with a comma.
    symbols: Tally,
    fractions: Tally,
    commas: Tally,
    /// The first `<eps>`, `@0@` and `ε`.
    pub(super) epsilons: [Option<Span>; 3],
    pub(super) has_greek: bool,
    /// The first wildcard or flag.
    pub(super) special: Option<Span>,
    /// Whether something is written that only foma, HFST or lttoolbox write.
    pub(super) is_xfst: bool,
    /// The first arc that could have a symbol with a space in it.
    pub(super) doubtful: Option<Span>,
    pub(super) has_escapes: bool,
    pub(super) has_infinity: bool,
    pub(super) has_tabs: bool,
    /// Whether every line has its weight, even if that is 0.
    pub(super) has_all_weights: bool,
}

impl Survey {
    pub(super) fn of(text: &str, reading: &Reading) -> Self {
        let mut survey = Self { has_tabs: text.contains('\t'), has_all_weights: true, ..Self::default() };
        let mut machine = Machine::default();
        for line in lines(text) {
            let fields = Fields::of(text, line);
            let (all, state) = (fields.all(), |span: &Span| numeral(&text[span.range()]));
            match all {
                [] => continue,
                [only] if &text[only.range()] == "--" => {
                    survey.is_xfst = true;
                    survey.machines.extend(Some(std::mem::take(&mut machine)).filter(|it| it.lines > 0));
                    continue;
                }
                [source] | [source, _] => {
                    machine.finals.extend(state(source).map(|state| (state, line.start)));
                    survey.has_all_weights &= all.len() == 2;
                    survey.has_infinity |= all.len() == 2 && number::is_infinity(&text[all[1].range()]);
                }
                [source, target, rest @ ..] if rest.len() <= 3 && state(source).and(state(target)).is_some() => {
                    survey.arc(text, rest, fields.extent(), reading);
                    survey.doubtful = survey.doubtful.or(fields.is_doubtful.then_some(line));
                }
                _ => {}
            }
            machine.has_state_zero |= state(&all[0]) == Some(0);
            machine.block = if machine.lines == 0 { line } else { machine.block.cover(line) };
            machine.lines += 1;
        }
        if machine.lines > 0 || survey.machines.is_empty() {
            survey.machines.push(machine);
        }
        survey.has_all_weights &= survey.arcs[0].count + survey.arcs[1].count == 0 && survey.arcs[2].count > 0;
        survey
    }

    #[inline]
    fn arc(&mut self, text: &str, rest: &[Span], line: Span, reading: &Reading) {
        self.arcs[rest.len() - 1].note(line);
        for (side, &span) in rest.iter().take(2).enumerate() {
            let label = &text[span.range()];
            if let Some(Ok(table)) = &reading.tables[side] {
                self.columns[side].has_strangers |= table.number(label).is_none();
            }
            if numeral(label).is_some() {
                continue;
            }
            self.columns[side].has_names = true;
            if matches!(label.as_bytes()[0], b'<' | b'@' | b' ' | 0xCE | 0xCF) {
                self.telling_label(label, span);
            }
            // Once an arc has proved the kind, the last column has nothing more to tell.
            if side == 1 && rest.len() == 2 && self.arcs[0].count + self.arcs[2].count == 0 {
                match () {
                    () if is_weight(label) => self.fractions.note(span),
                    () if number::has_decimal_comma(label) => self.commas.note(span),
                    () => self.symbols.note(span),
                }
            }
        }
    }

    fn telling_label(&mut self, label: &str, span: Span) {
        let is_flag =
            matches!(label.as_bytes(), [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']);
        match super::epsilon_family(label) {
            Some(family) => _ = self.epsilons[family].get_or_insert(span),
            None if is_flag || ["@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"].contains(&label) => {
                self.special.get_or_insert(span);
            }
            None => self.has_greek |= label.chars().count() == 1 && ("α".."ϊ").contains(&label),
        }
        self.has_escapes |= super::ESCAPES.iter().any(|(escape, _)| label.contains(escape));
        self.is_xfst |= label == " " || self.special.is_some() || self.epsilons[1].is_some();
    }

    /// What the columns mean. Where they leave it open, a message says how they were taken.
    pub(super) fn kind(&self, text: &str, reading: &Reading, report: &mut Report) -> Kind {
        let [three, four, five] = self.arcs;
        let say = |report: &mut Report, severity, code, span: Option<Span>, message: &str| {
            report.problems.extend(span.map(|span| Problem::new(severity, code, span, message)));
        };
        if let Some(kind) = reading.kind {
            return kind;
        }
        if three.count + five.count > 0 {
            return if three.count > five.count { Kind::Acceptor } else { Kind::Transducer };
        }
        if self.is_xfst {
            return Kind::Transducer;
        }
        if let Some(symbol) = self.symbols.first {
            let message = format!(
                "Most arcs end in a number, but {} is none, so all were read as outputs. If they are weights, mend this \
                 one. If not, say so with `--transducer`, or the setting `wfa.input.kind`.",
                crate::parse::cite(&text[symbol.range()])
            );
            let is_outnumbered = self.fractions.count > 0 && 2 * self.symbols.count <= four.count;
            say(report, Severity::Warning, "ambiguous-input", is_outnumbered.then_some(symbol), &message);
            return Kind::Transducer;
        }
        if self.fractions.count + self.commas.count > 0 || four.count == 0 {
            return Kind::Acceptor;
        }
        if reading.tables[1].is_some() {
            return Kind::Transducer;
        }
        if self.columns[0].has_names {
            let message = "The fourth column has only numbers, and was read as weights. If they are outputs, use \
                           `--transducer`, or the setting `wfa.input.kind`.";
            say(report, Severity::Information, "read-as", four.first, message);
            return Kind::Acceptor;
        }
        let message = "Every arc has four numbers. The last was read as an output, as `fstcompile` does. If it is a \
                       weight, use `--acceptor`, or the setting `wfa.input.kind`.";
        say(report, Severity::Warning, "ambiguous-input", four.first, message);
        Kind::Transducer
    }
}
