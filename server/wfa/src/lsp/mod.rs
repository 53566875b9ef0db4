//! The language server.

mod abilities;
mod actions;
mod annotations;
mod backend;
mod buffer;
mod configuration;
mod editing;
mod frames;
mod lines;
mod navigation;
mod plain;
mod printout;
mod progress;
mod publish;
mod semantic;
mod settings;
mod state;
mod unusable;
mod watch;
mod workers;

use std::process::ExitCode;
use std::time::Duration;

use tokio::io::AsyncWriteExt;
use tower_lsp::{LspService, Server};

use backend::Backend;
pub(crate) use settings::Defaults;
use unusable::Refusing;

pub(crate) fn serve(defaults: Defaults) -> ExitCode {
    let Ok(runtime) = tokio::runtime::Builder::new_current_thread().enable_time().build() else {
        return ExitCode::FAILURE;
    };
    let (mut sender, receiver) = tokio::io::duplex(1 << 20);
    let handle = runtime.handle().clone();
    std::thread::spawn(move || {
        let status =
            frames::relay(std::io::stdin().lock(), |frame| _ = handle.block_on(sender.write_all(frame.as_bytes())));
        // The pause lets the replies that are under way reach the client before the process exits.
        std::thread::sleep(Duration::from_millis(100));
        std::process::exit(status.into());
    });
    runtime.block_on(async {
        let (service, socket) = LspService::build(|client| Backend::start(client, defaults))
            .custom_method("wfa/picture", Backend::picture)
            .custom_method("wfa/printout", Backend::printout)
            .custom_method("wfa/explain", Backend::explain)
            .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
            .finish();
        Server::new(receiver, tokio::io::stdout(), socket).concurrency_level(256).serve(Refusing(service)).await;
    });
    runtime.shutdown_background();
    ExitCode::FAILURE
}
