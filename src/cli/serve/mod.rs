//! `gerth serve`: the playground.
//!
//! The server runs strangers' programs if it is tricked into it, so it trusts little: `guard`
//! decides who may ask, and the work is done in a process of its own, which `child` watches and
//! `confine` shuts in.

mod catalogue;
mod child;
mod confine;
mod guard;
mod keyboard;
mod reading;
mod routes;
mod worker;
mod workshop;

use std::net::Ipv4Addr;

use tokio::net::TcpListener;
pub(super) use worker::work;

use super::language::LanguageChoice;
use super::outcome::{CommandError, CommandResult, print, status};
use crate::source::Diagnostic;
use catalogue::Catalogue;
use guard::RequestGuard;

const EXAMPLES: &str = "\
The playground listens on this machine only, at an address that holds a random token.

Examples:
  gerth serve
  gerth serve --port 8000 -d ./mine     with a dialect of your own
  gerth serve 'LINK'                    open a link that someone has sent";

/// Open the playground, a page on which to try expressions and edit tables
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct ServeArguments {
    /// A link from any playground, to open in this one; nothing is fetched from its address
    link: Option<String>,
    /// The port to listen on [default: any that is free]
    #[arg(long)]
    port: Option<u16>,
    #[command(flatten)]
    languages: LanguageChoice,
}

pub(super) fn run(arguments: &ServeArguments) -> CommandResult {
    let fragment = arguments.link.as_deref().map(fragment_of).transpose()?.unwrap_or_default();
    let own = if arguments.languages.is_empty() {
        Vec::new()
    } else {
        arguments.languages.load_all(None)?
    };
    let catalogue = Catalogue::new(own)?;
    let failed = |error| Diagnostic::new(format!("cannot serve the playground: {error}"));
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failed)?;
    runtime.block_on(async {
        let address = (Ipv4Addr::LOCALHOST, arguments.port.unwrap_or(0));
        let listener = TcpListener::bind(address).await.map_err(failed)?;
        let guard =
            RequestGuard::new(listener.local_addr().map_err(failed)?.port()).map_err(failed)?;
        let address = guard.address();
        print(format_args!("The playground is at {address}{fragment}\nCtrl-C stops it.\n"))?;
        axum::serve(listener, routes::router(guard, catalogue)).await.map_err(failed)?;
        status(true)
    })
}

/// The part of a link that holds the page's state, without the line breaks that mail adds to it.
fn fragment_of(link: &str) -> Result<String, CommandError> {
    let link =
        link.replace(|character: char| character.is_whitespace() || character.is_control(), "");
    let fields = link.split_once('#').map_or("", |(_, fields)| fields);
    let has = |start: &str| fields.split('&').any(|field| field.starts_with(start));
    if has("v=") && has("language=") {
        return Ok(format!("#{fields}"));
    }
    Err(CommandError::Usage(
        Diagnostic::new("this is not a whole link to a playground")
            .note("after its `#`, a link has `v=1&language=…`")
            .help("put it in single quotes, or the shell cuts it at the first `&`"),
    ))
}
