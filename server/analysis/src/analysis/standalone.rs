//! The analysis of a single `.wfa` text, for programs that have no [`Workspace`](crate::Workspace).

use std::path::Path;
use std::sync::Arc;

use wfa_syntax::Document;

use super::Analysis;
use crate::files::FileError;
use crate::host::SystemHost;
use crate::source::{Scope, SourceFile, Succession};
use crate::verdicts::{Audience, Limits, Terms};

impl Analysis {
    /// Parses `text`. Any import in it is an error, since there is no workspace. To get verdicts, run the
    /// [`jobs`](Self::jobs).
    pub fn new(text: impl Into<Arc<str>>, limits: Limits) -> Self {
        Self::standalone(
            Document::parse(text),
            Terms {
                limits,
                audience: Audience::Editor,
                host: Arc::new(SystemHost),
                labels: None,
                further_witnesses: 0,
            },
            None,
        )
    }

    /// Returns the analysis of `text`, the next version of this text. Results are kept for each automaton whose meaning
    /// has not changed.
    #[must_use]
    pub fn update(&self, text: impl Into<Arc<str>>) -> Self {
        Self::standalone(
            self.document().update(text),
            Terms { audience: Audience::Editor, ..self.terms.clone() },
            Some(self),
        )
    }

    fn standalone(document: Document, terms: Terms, earlier: Option<&Self>) -> Self {
        let (old, scope) =
            (earlier.map(|it| &*it.file), |file| Scope::of(file, &*terms.host, |_, _, _| Err(FileError::NoWorkspace)));
        let read = Arc::new(SourceFile::new(Path::new("untitled.wfa"), document, old, Succession::Fork));
        let file = Arc::new(read.linked(&scope(&read), None, (old, Succession::Fork)));
        let scope = scope(&file);
        Self::of(file, scope, terms, earlier, Succession::Fork)
    }
}
