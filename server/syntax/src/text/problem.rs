//! What is wrong with a text, and how to mend it.

use super::span::{Edit, Span};

/// How much a problem matters; the worst comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    /// The automaton or assertion gets no verdicts.
    Error,
    /// Probably not what was meant.
    Warning,
    /// Worth knowing.
    Information,
    /// Shown only in passing.
    Hint,
}

/// Something wrong at one place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The kind of problem, such as `unknown-letter`. It is the name of a [`Code`](crate::Code).
    pub code: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// Where it is.
    pub span: Span,
    /// The cause and the likely repair.
    pub message: String,
    /// Repairs, the likeliest first.
    pub fixes: Vec<Fix>,
    /// Other places that are involved, each with its part.
    pub related: Vec<(Span, String)>,
}

/// A repair that can be applied as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What a menu calls it.
    pub title: String,
    /// The change.
    pub edit: Edit,
}

impl Problem {
    /// A problem with no fixes or related places yet.
    pub fn new(severity: Severity, code: impl Into<&'static str>, span: Span, message: impl Into<String>) -> Self {
        Self { code: code.into(), severity, span, message: message.into(), fixes: Vec::new(), related: Vec::new() }
    }

    /// An error.
    pub fn error(code: impl Into<&'static str>, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, span, message)
    }

    /// A warning.
    pub fn warning(code: impl Into<&'static str>, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, span, message)
    }

    /// Adds a repair that replaces `span` by `text`.
    #[must_use]
    pub fn with_fix(mut self, title: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.fixes.push(Fix { title: title.into(), edit: Edit::new(span, text) });
        self
    }

    /// Proposes `text`, if there is one, in place of the problem's own span: in the message and as a repair.
    #[must_use]
    pub fn suggesting(mut self, text: Option<impl AsRef<str>>) -> Self {
        let Some(text) = text else { return self };
        let (text, span) = (text.as_ref(), self.span);
        self.message.push_str(&format!(" Did you mean `{text}`?"));
        self.with_fix(format!("Change to `{text}`"), span, text)
    }

    /// Adds a related place.
    #[must_use]
    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push((span, message.into()));
        self
    }

    /// Whether this is an error.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub(crate) fn shifted(mut self, offset: u32) -> Self {
        let fixes = self.fixes.iter_mut().map(|fix| &mut fix.edit.span);
        for span in fixes.chain(self.related.iter_mut().map(|(span, _)| span)).chain([&mut self.span]) {
            *span = span.shifted(offset);
        }
        self
    }
}

/// The candidate that `name` is most likely a misspelling of, if any is close.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The distance is quadratic, and nobody types longer names.
    const LONGEST: usize = 80;
    if name.len() > LONGEST {
        return None;
    }
    let (lowered, length) = (name.to_lowercase(), name.chars().count());
    candidates
        .into_iter()
        .filter(|&candidate| candidate != name && candidate.len() <= LONGEST)
        .filter_map(|candidate| {
            let other = candidate.chars().count();
            let allowed = (length.max(other) / 3).min(3);
            let distance = (length.abs_diff(other) <= allowed)
                .then(|| strsim::osa_distance(&lowered, &candidate.to_lowercase()))?;
            (distance <= allowed).then_some((distance, candidate))
        })
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// A piece of the user's text for a message: in backticks, short, and harmless to a terminal.
pub(crate) fn cite(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text.chars().take(LONGEST).map(|it| if it.is_control() { '\u{FFFD}' } else { it }).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
