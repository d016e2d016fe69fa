//! The kind of request to send.

use actix_web::http::Method;

/// Written as `GET:admin:100`, or `GET:admin:100:/cats/1` for another path than `/cats`.
pub struct Traffic {
    pub method: Method,
    pub role: &'static str,
    pub routes: usize,
    pub path: &'static str,
}

impl Traffic {
    pub fn parse(work: &str) -> Option<Self> {
        let (method, rest) = work.split_once(':')?;
        let (role, routes) = rest.split_once(':')?;
        let (routes, path) = routes.split_once(':').unwrap_or((routes, "/cats"));
        Some(Self {
            path: path.to_owned().leak(),
            method: method.parse().ok()?,
            role: ["admin", "member", "guest"]
                .into_iter()
                .find(|&name| name == role)?,
            routes: routes.parse().ok()?,
        })
    }
}
