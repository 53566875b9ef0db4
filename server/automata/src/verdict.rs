//! Yes, no or unknown.

use crate::budget::Limit;

/// The answer to a question, with the evidence for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict<Yes = (), No = ()> {
    /// It holds.
    Yes(Yes),
    /// It does not hold.
    No(No),
    /// It was not settled.
    Unknown(Reason),
}

/// Why a question was not settled. Each text is a clause in plain words, without a capital or a full stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A larger budget may settle it.
    Budget(Limit),
    /// No procedure exists for this class, and the sound attempts did not settle this case.
    Undecidable(&'static str),
    /// Nobody knows a procedure for this class, and the sound attempts did not settle this case.
    Open(&'static str),
    /// The question makes no sense here, such as a threshold on a measure that has no order.
    Invalid(&'static str),
}

impl Reason {
    /// For a computation on automata that are known to have values, which only the budget can stop.
    pub(crate) fn into_limit(self) -> Limit {
        let Self::Budget(limit) = self else { unreachable!("the automata have values") };
        limit
    }
}

impl From<Limit> for Reason {
    fn from(limit: Limit) -> Self {
        Self::Budget(limit)
    }
}

/// Why a search through all words was not settled, and how far it came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unsettled {
    /// Why it ended.
    pub reason: Reason,
    /// No word of up to so many letters is what it looked for.
    pub checked: Option<usize>,
}

impl From<Reason> for Unsettled {
    fn from(reason: Reason) -> Self {
        Self { reason, checked: None }
    }
}

impl From<Limit> for Unsettled {
    fn from(limit: Limit) -> Self {
        Reason::from(limit).into()
    }
}

impl From<Unsettled> for Reason {
    fn from(unsettled: Unsettled) -> Self {
        unsettled.reason
    }
}

impl<Yes, No> Verdict<Yes, No> {
    /// Whether it holds, if that is known.
    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Yes(_) => Some(true),
            Self::No(_) => Some(false),
            Self::Unknown(_) => None,
        }
    }

    /// The evidence for a yes.
    pub fn yes(self) -> Option<Yes> {
        if let Self::Yes(evidence) = self { Some(evidence) } else { None }
    }

    /// The evidence for a no.
    pub fn no(self) -> Option<No> {
        if let Self::No(evidence) = self { Some(evidence) } else { None }
    }

    /// Like [`holds`](Self::holds), for a question that builds on this verdict. An exhausted budget is an error, since
    /// the asking question has run out too.
    pub(crate) fn settled(&self) -> Result<Option<bool>, Limit> {
        match self {
            Self::Unknown(Reason::Budget(limit)) => Err(*limit),
            _ => Ok(self.holds()),
        }
    }

    /// The witness of a no, `None` for a yes, and an error for an unknown verdict.
    pub(crate) fn refutation(self) -> Result<Option<No>, Reason> {
        match self {
            Self::Unknown(reason) => Err(reason),
            known => Ok(known.no()),
        }
    }

    /// Runs a procedure that may stop early with `?`.
    pub(crate) fn attempt(procedure: impl FnOnce() -> Result<Self, Reason>) -> Self {
        procedure().unwrap_or_else(Self::Unknown)
    }
}

impl<No> Verdict<(), No> {
    /// Yes if the search for a counter-example found none, and no if it found one.
    pub(crate) fn unless(search: Result<Option<No>, impl Into<Reason>>) -> Self {
        match search {
            Ok(None) => Self::Yes(()),
            Ok(Some(witness)) => Self::No(witness),
            Err(reason) => Self::Unknown(reason.into()),
        }
    }
}
