//! Decides which requests are the user's own.

use std::io;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

/// The page may load and reach nothing but this server. Only the drawings have inline styles.
const CONTENT_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
    connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const RESPONSE_HEADERS: [(HeaderName, &str); 4] = [
    (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY),
    (header::REFERRER_POLICY, "same-origin"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::CACHE_CONTROL, "no-store"),
];

const WRONG_TOKEN: &str = "This address is not the playground's: its token changes each time it starts.\n\
    Open the address that `gerth serve` printed. To open a saved link, paste it into the expression box there.\n";

pub(super) struct RequestGuard {
    port: u16,
    pub token: String,
}

impl RequestGuard {
    pub fn new(port: u16) -> io::Result<RequestGuard> {
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(RequestGuard { port, token: format!("{:032x}", u128::from_le_bytes(secret)) })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    fn refusal(&self, method: &Method, path: &str, headers: &HeaderMap) -> Option<&'static str> {
        let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or_default());
        // Any other name for this address is a site that has pointed its DNS here.
        let is_own = |host: &&str| {
            ["127.0.0.1", "localhost"].iter().any(|name| *host == format!("{name}:{}", self.port))
        };
        let Some(host) = text(header::HOST).filter(is_own) else {
            return Some("Wrong host.\n");
        };
        let origin_fits = match text(header::ORIGIN) {
            Some(origin) => origin.strip_prefix("http://") == Some(host),
            None => method == Method::GET || method == Method::HEAD,
        };
        if !origin_fits {
            return Some("Wrong origin.\n");
        }
        (!self.is_token(path.split('/').nth(1).unwrap_or_default())).then_some(WRONG_TOKEN)
    }

    /// Takes the same time however much of the guess is right.
    fn is_token(&self, guess: &str) -> bool {
        let difference =
            guess.bytes().zip(self.token.bytes()).fold(0, |bits, (a, b)| bits | (a ^ b));
        guess.len() == self.token.len() && difference == 0
    }
}

pub(super) async fn admit(
    State(guard): State<Arc<RequestGuard>>,
    request: Request,
    next: Next,
) -> Response {
    let mut response =
        match guard.refusal(request.method(), request.uri().path(), request.headers()) {
            Some(reason) => (StatusCode::FORBIDDEN, reason).into_response(),
            None => next.run(request).await,
        };
    for (name, value) in RESPONSE_HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
