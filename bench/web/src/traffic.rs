//! The kind of request to send.

use actix_web::http::Method;

/// Written as `GET:admin:100`.
pub struct Traffic {
    pub method: Method,
    pub role: &'static str,
    pub routes: usize,
}

impl Traffic {
    pub fn parse(work: &str) -> Option<Self> {
        let (method, rest) = work.split_once(':')?;
        let (role, routes) = rest.split_once(':')?;
        Some(Self {
            method: method.parse().ok()?,
            role: ["admin", "member"].into_iter().find(|&name| name == role)?,
            routes: routes.parse().ok()?,
        })
    }
}
