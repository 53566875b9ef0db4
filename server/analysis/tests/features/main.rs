//! Each feature on tiny texts. `‸` marks the cursor, `; ` ends a line, and `//- NAME` starts a further file.

mod completion;
mod families;
mod glance;
mod hovers;
mod imports;
mod library;
mod memory;
mod navigation;
mod numbers;
mod parts;
mod picture;
mod repairs;
mod rework;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use memory::Memory;
use wfa_analysis::{Analysis, Audience, Input, Limits, Settings, Workspace};

/// `a b` has the values 3 and 4.
const TWO_VALUES: &str =
    "automaton A: sum {; initial s; final f; s -> p : a | 1; s -> q : a | 2; p -> f : b | 2; q -> f : b | 2; }";
const DRIFTING: &str =
    "automaton A: sum {; initial p, q; final f; p -> p : a | 1; q -> q : a | 3; p -> f : b; q -> f : c; }";

struct Fixture {
    workspace: Workspace,
    host: Arc<Memory>,
    /// Of the file with the cursor, or else the first.
    path: PathBuf,
    cursor: u32,
}

impl Fixture {
    fn new(text: &str) -> Self {
        Self::within(text, Duration::from_secs(60))
    }

    fn within(text: &str, timeout: Duration) -> Self {
        let limits = Limits { timeout, max_memory_mib: 1024 };
        let (settings, host) =
            (Settings { limits, input: Input::default(), audience: Audience::Editor }, Arc::<Memory>::default());
        let mut fixture =
            Self { workspace: Workspace::with_host(settings, host.clone()), host, path: PathBuf::new(), cursor: 0 };
        let text = text.replace("; ", "\n");
        let text = text.strip_prefix("//- ").map_or(format!("main.wfa\n{text}"), String::from);
        for (name, text) in text.split("\n//- ").map(|file| file.split_once('\n').unwrap_or((file, ""))) {
            fixture.save(name, &text.replace('‸', ""));
            if text.contains('‸') || fixture.path.as_os_str().is_empty() {
                (fixture.path, fixture.cursor) = (fixture.file(name), text.find('‸').unwrap_or(0) as u32);
            }
        }
        fixture
    }

    fn file(&self, name: &str) -> PathBuf {
        PathBuf::from("/models").join(name)
    }

    fn save(&self, name: &str, text: &str) {
        self.host.save(self.file(name), text);
    }

    /// With no job run.
    fn edit(&mut self, text: &str) -> Arc<Analysis> {
        self.workspace.set_buffer(&self.path, text.replace("; ", "\n").into(), None);
        self.workspace.analysis(&self.path).unwrap()
    }

    fn checked(&mut self) -> Arc<Analysis> {
        finish(self.workspace.analysis(&self.path).unwrap())
    }

    /// The errors and warnings, each as its code and message.
    fn complaints(&mut self) -> Vec<String> {
        let problems =
            self.checked().diagnostics().into_iter().filter(|it| it.severity <= wfa_syntax::Severity::Warning);
        problems.map(|problem| format!("{}: {}", problem.code, problem.message)).collect()
    }
}

fn finish(analysis: Arc<Analysis>) -> Arc<Analysis> {
    analysis.jobs(&(Arc::new(|| {}) as _)).into_iter().for_each(|job| job());
    analysis
}

fn one_line(text: &str) -> String {
    text.replace('\n', "; ")
}
