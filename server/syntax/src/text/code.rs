//! The codes of diagnostics. Each code has a section in docs/diagnostics.md.

macro_rules! codes {
    ($($code:ident = $name:literal,)*) => {
        /// A kind of problem. A `Code` converts to its name, and compares with the name in
        /// [`Problem::code`](crate::Problem::code).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $code,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$code,)*];

            /// The name that users see in a diagnostic, such as `unknown-letter`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$code => $name,)*
                }
            }
        }
    };
}

codes! {
    NonFunctional = "non-functional",
    TiedOutputs = "tied-outputs",
    NotTwinned = "not-twinned",
    Nondeterministic = "nondeterministic",
    UselessState = "useless-state",
UnusedLine = "unused-line",
    AcceptsNothing = "accepts-nothing",
    UnmatchedLetter = "unmatched-letter",
    EpsilonCycle = "epsilon-cycle",
    UnboundedEpsilonCycle = "unbounded-epsilon-cycle",
    AssertionFailed = "assertion-failed",
    Undecided = "undecided",
    Syntax = "syntax",
    UnknownKeyword = "unknown-keyword",
    UnknownMeasure = "unknown-measure",
    InvalidNumber = "invalid-number",
    DecimalComma = "decimal-comma",
    InvalidWeight = "invalid-weight",
    MissingWeight = "missing-weight",
    InvalidEpsilon = "invalid-epsilon",
    UnknownLetter = "unknown-letter",
UnknownName = "unknown-name",
WrongArguments = "wrong-arguments",
InvalidExpression = "invalid-expression",

    UnclosedBlock = "unclosed-block",
    MisplacedStatement = "misplaced-statement",
    DuplicateName = "duplicate-name",
    DuplicateTransition = "duplicate-transition",
    ConflictingCombine = "conflicting-combine",
    UnknownAutomaton = "unknown-automaton",
    InvalidAssertion = "invalid-assertion",
    InvalidDefinition = "invalid-definition",
    DefinitionCycle = "definition-cycle",
    Limit = "limit",
    ImportFailed = "import-failed",
    ImportCycle = "import-cycle",
    SymbolTable = "symbol-table",
    AmbiguousInput = "ambiguous-input",
    ReadAs = "read-as",
    Unsupported = "unsupported",
    InternalError = "internal-error",
}

impl From<Code> for &'static str {
    fn from(code: Code) -> Self {
        code.name()
    }
}

impl PartialEq<Code> for &str {
    fn eq(&self, code: &Code) -> bool {
        *self == code.name()
    }
}
