//! Running commands, in the checkout or in a folder of their own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::{ROOT, WFA};

/// The exit status, and the standard output followed by the standard error.
pub(crate) type Outcome = (i32, String);

fn run(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

pub(crate) fn wfa(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    run(Command::new(WFA).args(arguments.split(' ')).current_dir(ROOT), input.as_ref())
}

pub(crate) fn report(text: impl AsRef<[u8]>) -> Value {
    first_file(wfa("check - --format json", text))
}

pub(crate) fn first_file((_, output): Outcome) -> Value {
    serde_json::from_str::<Value>(&output).unwrap_or_else(|_| panic!("{output}"))["files"][0].take()
}

#[track_caller]
pub(crate) fn expect((status, output): Outcome, expected_status: i32, part: &str) {
    assert!(status == expected_status && output.contains(part), "status {status}:\n{output}");
}

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    /// Its name has what URIs must escape.
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        // The usual path leads through a link on macOS, and may be abbreviated on Windows.
        let parent = wfa_analysis::files::identity(&std::env::temp_dir());
        let folder = Self(tempfile::Builder::new().prefix("my modèls [1] ").tempdir_in(parent).unwrap());
        files.iter().for_each(|(name, text)| folder.save(name, text));
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        lsp_types::Url::from_file_path(self.path(name)).unwrap().into()
    }

    /// In one step, as editors do.
    pub(crate) fn save(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(".saving"), content).unwrap();
        std::fs::rename(self.path(".saving"), self.path(name)).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn wfa(&self, arguments: &str) -> Outcome {
        self.wfa_with(&Vec::from_iter(arguments.split(' ')))
    }

    pub(crate) fn wfa_with(&self, arguments: &[&str]) -> Outcome {
        run(Command::new(WFA).args(arguments).current_dir(&self.0), b"")
    }

    /// A bash script that stops at the first failure, with our `wfa` on its path.
    pub(crate) fn shell(&self, script: &str) -> Outcome {
        let path = format!("{}:{}", Path::new(WFA).parent().unwrap().display(), std::env::var("PATH").unwrap());
        run(Command::new("bash").args(["-eo", "pipefail", "-c", script]).env("PATH", path).current_dir(&self.0), b"")
    }
}
