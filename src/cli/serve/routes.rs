//! The page's files, and the two requests that it makes.

use std::sync::Arc;

use axum::extract::{DefaultBodyLimit, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use serde::Deserialize;
use tokio::sync::Semaphore;

use super::catalogue::Catalogue;
use super::child;
use super::guard::{self, RequestGuard};
use super::worker::{Job, JobKind, JobLanguage, Particulars};

const MAX_REQUEST_BYTES: usize = 256 << 10;
const MAX_CHILDREN: usize = 4;

macro_rules! files {
    ($($type:literal: $($name:literal)*;)*) => {
        &[$($(($name, $type, include_str!(concat!("../../../playground/", $name))),)*)*]
    };
}

const FILES: &[(&str, &str, &str)] = files! {
    "text/html": "index.html";
    "text/css": "style.css";
    "application/json": "examples.json";
    "text/javascript": "main.js" "api.js" "bond.js" "code.js" "colours.js" "dom.js" "draft.js"
        "files.js" "findings.js" "glyphs.js" "grammar.js" "link.js" "matrix.js" "side.js" "steps.js"
        "text.js" "tree.js" "wishes.js" "zip.js";
};

struct ServerState {
    catalogue: Catalogue,
    children: Semaphore,
}

pub(super) fn router(guard: RequestGuard, catalogue: Catalogue) -> Router {
    let root = format!("/{}/", guard.token);
    let mut router = Router::new();
    for &(name, media_type, text) in FILES {
        let headers = [(header::CONTENT_TYPE, format!("{media_type}; charset=utf-8"))];
        let path = format!("{root}{}", if name == "index.html" { "" } else { name });
        router = router.route(&path, get((headers, text)));
    }
    router
        .route(root.trim_end_matches('/'), get(Redirect::temporary(&root)))
        .route(&format!("{root}languages"), get(languages))
        .route(&format!("{root}work"), post(work))
        .with_state(Arc::new(ServerState { catalogue, children: Semaphore::new(MAX_CHILDREN) }))
        .layer(DefaultBodyLimit::max(MAX_REQUEST_BYTES))
        .layer(middleware::from_fn_with_state(Arc::new(guard), guard::admit))
}

async fn languages(State(shared): State<Arc<ServerState>>) -> Response {
    Json(&shared.catalogue.entries).into_response()
}

#[derive(Deserialize)]
struct Request {
    task: JobKind,
    subjects: Vec<RequestedSubject>,
}

/// The page names a language, and never a file. The catalogue supplies the texts that it leaves out.
#[derive(Deserialize)]
struct RequestedSubject {
    language: String,
    table: String,
    #[serde(default)]
    expression: String,
    manifest: Option<String>,
    prelude: Option<String>,
    #[serde(flatten)]
    particulars: Particulars,
}

async fn work(State(shared): State<Arc<ServerState>>, Json(request): Json<Request>) -> Response {
    let subject = |requested| {
        let RequestedSubject { language, table, expression, manifest, prelude, particulars } =
            requested;
        let known = shared.catalogue.find(&language);
        let manifest = manifest.or_else(|| Some(known?.manifest.clone()))?;
        let prelude = prelude.or_else(|| Some(known?.prelude.clone())).unwrap_or_default();
        Some(JobLanguage { name: language, manifest, prelude, table, expression, particulars })
    };
    let Some(subjects) = request.subjects.into_iter().map(subject).collect() else {
        return (StatusCode::BAD_REQUEST, "This server has no such language.").into_response();
    };
    let _permit = shared.children.acquire().await;
    match child::perform(&Job { task: request.task, subjects }).await {
        Ok(report) => Json(report).into_response(),
        Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
    }
}
