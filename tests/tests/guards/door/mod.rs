//! `deny_guests`, `open` and `before_routing`.

mod before_routing;
mod generated;
mod rivals;
mod sockets;
mod table;

use nestguard::GuardsBuilder;

use crate::fixtures::*;

fn denying_guests() -> GuardsBuilder {
    signing_in(module_path!()).deny_guests()
}

async fn plain() -> &'static str {
    handled()
}

/// A guest gets 401, and nothing at all runs.
async fn assert_closed(app: &impl Site, line: &str) -> Reply {
    let reply = send(app, request(line)).await;
    assert!(reply.trail.is_empty(), "{line}: {reply:#?}");
    reply.assert_refused(UNAUTHORIZED);
    reply
}

async fn assert_open(app: &impl Site, line: &str) {
    println!("{line}");
    send(app, request(line)).await.assert_allowed();
}
