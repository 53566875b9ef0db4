//! Error replies to messages that cannot be used, whatever state the server is in.

use std::pin::Pin;
use std::task::{Context, Poll};

use tower_lsp::jsonrpc::{Error, ErrorCode, Request, Response};
use tower_lsp::{ExitedError, LspService};
use tower_service::Service;

use super::backend::Backend;
use super::frames::UNUSABLE;

/// Wraps the server's service. It replies with an error to each `UNUSABLE` request, which [`frames`](super::frames)
/// puts in place of an unusable message, and passes all other requests on.
pub(super) struct Refusing(pub(super) LspService<Backend>);

impl Service<Request> for Refusing {
    type Response = Option<Response>;
    type Error = ExitedError;
    type Future = Pin<Box<dyn Future<Output = Result<Self::Response, ExitedError>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), ExitedError>> {
        self.0.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        if request.method() != UNUSABLE {
            return self.0.call(request);
        }
        let (_, id, params) = request.into_parts();
        let error = params.and_then(|params| params["code"].as_i64()).map(|code| Error::new(ErrorCode::from(code)));
        Box::pin(std::future::ready(Ok(id.zip(error).map(|(id, error)| Response::from_error(id, error)))))
    }
}
