//! The tools that share AT&T text, and the one table of what each takes it to mean.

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
    /// What pyfoma prints for a machine. It is only read.
    Pyfoma,
}

/// One row of the table.
pub(crate) struct Rules {
    tool: Tool,
    name: &'static str,
    title: &'static str,
    target: Option<&'static str>,
    /// Whether only tabs separate columns, so that a symbol can hold spaces.
    pub(crate) only_tabs: bool,
    /// Whether labels stand for numbers, of which 0 is ε. Such a tool has symbol tables, and acceptors.
    pub(crate) numbers_labels: bool,
    /// The names of ε where there is no table. The first is the one that is written.
    pub(crate) epsilons: &'static [&'static str],
    /// The spellings of characters that would end a symbol.
    pub(crate) escapes: &'static [(&'static str, &'static str)],
    /// Whether state 0 is initial, and not the state of the first line.
    pub(crate) starts_at_zero: bool,
    pub(crate) weights: Weights,
    pub(crate) machines: Machines,
    /// Whether a state's first final line counts, and not its last.
    pub(crate) keeps_first_final: bool,
    /// Whether a symbol outside `<…>` stands for its letters, one after another.
    pub(crate) splits_symbols: bool,
    /// How flags are taken. A tool that has flags also has wildcards.
    pub(crate) flags: Option<FlagRules>,
    /// Whether `.` is the wildcard: on both sides of an arc it copies an unknown letter, and on one it is any such letter.
    pub(crate) has_dot_wildcard: bool,
    /// Whether its users end the entries of a lexicon with `#1`, `#2`… to tell them apart.
    pub(crate) has_disambiguation_symbols: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weights {
    None,
    /// The least run counts.
    Costs,
    /// Costs, each of which may be written in two parts that add up.
    LatticeCosts,
    /// The greatest run counts. A final weight is the score of an arc labelled -1.
    Scores,
}

/// How a text holds several machines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Machines {
    One,
    /// Each follows a line with its key, and ends at an empty line.
    Keyed,
    /// A line `--` stands between two.
    Dashed,
    /// A line `--` stands between two sections of one machine, which is their union.
    Sections,
}

/// foma and HFST agree on all flags but a few.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FlagRules {
    Foma,
    Hfst,
}

/// `fstcompile` knows no names without a table. These are the ones that tables usually have.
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
    // OpenFst has none, so we write HFST's, and read them back.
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

/// In the order of [`Tool`].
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

    /// What `--from`, the settings and the JSON call it.
    pub fn name(self) -> &'static str {
        self.rules().name
    }

    /// What it calls itself.
    pub fn title(self) -> &'static str {
        self.rules().title
    }

    /// What `--to` calls its text, if that can be written.
    pub fn target(self) -> Option<&'static str> {
        self.rules().target
    }

    /// Whether it has flags and wildcards.
    pub fn has_flags(self) -> bool {
        self.rules().flags.is_some()
    }

    /// Whether its weights are scores, of which the greatest counts, and not costs.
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
