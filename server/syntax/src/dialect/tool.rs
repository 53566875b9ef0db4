//! The tools that use AT&T text, and the table of the rules by which each tool reads it.

/// A tool with a dialect of AT&T text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tool {
    /// `fstcompile` and `fstprint`, and pynini.
    OpenFst,
    /// Kaldi's archives and lattices.
    Kaldi,
    /// k2's `Fsa.from_str`.
    K2,
    /// foma's `read att` and `write att`.
    Foma,
    /// `hfst-txt2fst` and `hfst-fst2txt`.
    Hfst,
    /// `lt-comp` and `lt-print`.
    Lttoolbox,
    /// The text that pyfoma prints for a machine. This dialect can be read, but not written.
    Pyfoma,
}

/// How one tool reads and writes AT&T text: one row of [`TABLE`].
pub(crate) struct Rules {
    tool: Tool,
    name: &'static str,
    title: &'static str,
    target: Option<&'static str>,
    /// Whether only tabs separate columns, so that a symbol can hold spaces.
    pub(crate) only_tabs: bool,
    /// Whether labels stand for numbers, of which 0 is ε. Only the tools that number their labels have symbol tables
    /// and acceptors.
    pub(crate) numbers_labels: bool,
    /// The spellings of ε in a text without a symbol table. Writers use the first.
    pub(crate) epsilons: &'static [&'static str],
    /// Pairs of an escape and the character that it stands for. Written plainly, the character would end a symbol.
    pub(crate) escapes: &'static [(&'static str, &'static str)],
    /// Whether the initial state is state 0. Otherwise it is the state on the first line.
    pub(crate) starts_at_zero: bool,
    pub(crate) weights: Weights,
    pub(crate) machines: Machines,
    /// Which line counts when a state has several final lines: the first if this is true, and otherwise the last.
    pub(crate) keeps_first_final: bool,
    /// Whether a symbol that is not enclosed in `<…>` stands for the sequence of its characters: `ab` is two letters,
    /// and `<n>` is one.
    pub(crate) splits_symbols: bool,
    /// How the tool interprets flags, or `None` if it has no flags. A tool that has flags also has wildcards.
    pub(crate) flags: Option<FlagRules>,
    /// Whether `.` is the wildcard. On both sides of an arc, `.` copies a letter outside the alphabet. On one side
    /// only, it stands for any letter outside the alphabet.
    pub(crate) has_dot_wildcard: bool,
    /// Whether the tool's users end the entries of a lexicon with `#1`, `#2`… to tell the entries apart.
    pub(crate) has_disambiguation_symbols: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weights {
    None,
    /// Weights are costs: a word's value is the least weight of its runs.
    Costs,
    /// Weights are costs, and each may be written as a graph cost and an acoustic cost, which are added.
    LatticeCosts,
    /// Weights are scores: a word's value is the greatest weight of its runs. A final weight is written as the score of
    /// an arc labelled -1.
    Scores,
}

/// Whether a text can hold several machines, and how they are separated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Machines {
    One,
    /// Each machine follows a line with its key, and ends at an empty line.
    Keyed,
    /// A line `--` separates two machines.
    Dashed,
    /// A line `--` separates two sections of a single machine. The machine is the union of its sections.
    Sections,
}

/// Whose interpretation of flags applies. foma and HFST agree on most flags, but differ on `@E.F.G@`, on which flags
/// are well formed, and on `@D.F.V@` after `@N.F.W@`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FlagRules {
    Foma,
    Hfst,
}

/// The names that OpenFst's symbol tables usually give ε. `fstcompile` itself knows no names without a table.
const USUAL_EPSILONS: &[&str] = &["<eps>", "<epsilon>", "<EPS>", "<EPSILON>", "<Eps>", "<Epsilon>"];
const XEROX_EPSILONS: &[&str] = &["@0@", "@_EPSILON_SYMBOL_@"];
pub(crate) const GREEK_EPSILON: &str = "ε";
pub(crate) const ESCAPES: &[(&str, &str)] = &[("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];

const OPENFST: Rules = Rules {
    tool: Tool::OpenFst,
    name: "openfst",
    title: "OpenFst",
    target: Some("att"),
    only_tabs: false,
    numbers_labels: true,
    epsilons: USUAL_EPSILONS,
    // OpenFst has no escapes of its own, so HFST's escapes are written, and decoded again on reading.
    escapes: ESCAPES,
    starts_at_zero: false,
    weights: Weights::Costs,
    machines: Machines::One,
    keeps_first_final: false,
    splits_symbols: false,
    flags: None,
    has_dot_wildcard: false,
    has_disambiguation_symbols: true,
};

/// The rules of every tool, in the order of the variants of [`Tool`], which [`Tool::rules`] uses as indices.
static TABLE: [Rules; 7] = [
    OPENFST,
    Rules {
        tool: Tool::Kaldi,
        name: "kaldi",
        title: "Kaldi",
        target: None,
        weights: Weights::LatticeCosts,
        machines: Machines::Keyed,
        ..OPENFST
    },
    Rules {
        tool: Tool::K2,
        name: "k2",
        title: "k2",
        target: Some("k2"),
        starts_at_zero: true,
        has_disambiguation_symbols: false,
        weights: Weights::Scores,
        ..OPENFST
    },
    Rules {
        tool: Tool::Foma,
        name: "foma",
        title: "foma",
        target: Some("foma"),
        only_tabs: true,
        numbers_labels: false,
        epsilons: XEROX_EPSILONS,
        escapes: &[],
        starts_at_zero: true,
        has_disambiguation_symbols: false,
        weights: Weights::None,
        flags: Some(FlagRules::Foma),
        ..OPENFST
    },
    Rules {
        tool: Tool::Hfst,
        name: "hfst",
        title: "HFST",
        target: Some("hfst"),
        numbers_labels: false,
        epsilons: XEROX_EPSILONS,
        starts_at_zero: true,
        has_disambiguation_symbols: false,
        machines: Machines::Dashed,
        flags: Some(FlagRules::Hfst),
        ..OPENFST
    },
    Rules {
        tool: Tool::Lttoolbox,
        name: "lttoolbox",
        title: "lttoolbox",
        target: Some("lttoolbox"),
        only_tabs: true,
        numbers_labels: false,
        epsilons: &[GREEK_EPSILON, "@0@", "@_EPSILON_SYMBOL_@", ""],
        escapes: ESCAPES.split_at(2).0,
        starts_at_zero: true,
        has_disambiguation_symbols: false,
        machines: Machines::Sections,
        keeps_first_final: true,
        splits_symbols: true,
        ..OPENFST
    },
    Rules {
        tool: Tool::Pyfoma,
        name: "pyfoma",
        title: "pyfoma",
        target: None,
        only_tabs: true,
        numbers_labels: false,
        epsilons: XEROX_EPSILONS,
        escapes: &[],
        starts_at_zero: true,
        has_disambiguation_symbols: false,
        flags: Some(FlagRules::Hfst),
        has_dot_wildcard: true,
        ..OPENFST
    },
];

impl Tool {
    /// Every tool.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|rules| rules.tool)
    }

    /// The tool with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|tool| tool.name() == name)
    }

    /// The tool's name in `--from`, in the settings and in JSON output.
    pub fn name(self) -> &'static str {
        self.rules().name
    }

    /// The tool's name as its authors spell it, for use in messages.
    pub fn title(self) -> &'static str {
        self.rules().title
    }

    /// The value of `--to` that writes this tool's text, or `None` if there is no such value.
    pub fn target(self) -> Option<&'static str> {
        self.rules().target
    }

    /// Whether the tool has flags and wildcards.
    pub fn has_flags(self) -> bool {
        self.rules().flags.is_some()
    }

    /// Whether the tool's weights are scores, where the greatest run counts, instead of costs, where the least does.
    pub fn has_scores(self) -> bool {
        self.rules().weights == Weights::Scores
    }

    pub(crate) fn rules(self) -> &'static Rules {
        &TABLE[self as usize]
    }
}

impl Rules {
    /// Whether this tool takes `symbol` for several letters.
    pub(crate) fn splits(&self, symbol: &str) -> bool {
        self.splits_symbols && symbol.chars().nth(1).is_some() && !(symbol.starts_with('<') && symbol.ends_with('>'))
    }
}
