//! Problems found in a text, and the fixes that repair them.

use super::span::{Edit, Span};

/// How much a problem matters. The most severe level sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    /// The automaton or assertion that has the problem gets no verdicts.
    Error,
    /// The text is valid, but is probably not what its author meant.
    Warning,
    /// Nothing needs to change, but the fact is worth knowing.
    Information,
    /// A minor remark, which an editor shows unobtrusively.
    Hint,
}

/// Something that is wrong, or worth a remark, at one place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The name of the problem's [`Code`](crate::Code), such as `unknown-letter`.
    pub code: &'static str,
    /// How much the problem matters.
    pub severity: Severity,
    /// Where the problem is in the text.
    pub span: Span,
    /// The message for the user, which gives the cause and the likely repair.
    pub message: String,
    /// The possible repairs, with the likeliest first.
    pub fixes: Vec<Fix>,
    /// Other places that are involved, each with a message that says how.
    pub related: Vec<(Span, String)>,
}

/// A repair that can be applied without further input from the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// The title of the fix in an editor's menu.
    pub title: String,
    /// The change to the text.
    pub edit: Edit,
}

impl Problem {
    /// Creates a problem that has no fixes or related places yet.
    pub fn new(severity: Severity, code: impl Into<&'static str>, span: Span, message: impl Into<String>) -> Self {
        Self { code: code.into(), severity, span, message: message.into(), fixes: Vec::new(), related: Vec::new() }
    }

    /// Creates a problem with [`Severity::Error`].
    pub fn error(code: impl Into<&'static str>, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, span, message)
    }

    /// Creates a problem with [`Severity::Warning`].
    pub fn warning(code: impl Into<&'static str>, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, span, message)
    }

    /// Adds a repair that replaces `span` by `text`.
    #[must_use]
    pub fn with_fix(mut self, title: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.fixes.push(Fix { title: title.into(), edit: Edit::new(span, text) });
        self
    }

    /// Suggests `text` as a replacement for the problem's span, both by a "Did you mean" in the message and by a fix.
    /// Does nothing if `text` is `None`.
    #[must_use]
    pub fn suggesting(mut self, text: Option<impl AsRef<str>>) -> Self {
        let Some(text) = text else { return self };
        let (text, span) = (text.as_ref(), self.span);
        self.message.push_str(&format!(" Did you mean `{text}`?"));
        self.with_fix(format!("Change to `{text}`"), span, text)
    }

    /// Adds another place that is involved in the problem, with a `message` that says how.
    #[must_use]
    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push((span, message.into()));
        self
    }

    /// Whether the severity is [`Severity::Error`].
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
    // The edit distance takes quadratic time, and nobody types a name longer than this.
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

/// Quotes a piece of the user's text for a message. The piece is put in backticks and cut short if it is long, and its
/// control characters are replaced so that they cannot affect a terminal.
pub(crate) fn cite(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text.chars().take(LONGEST).map(|it| if it.is_control() { '\u{FFFD}' } else { it }).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
