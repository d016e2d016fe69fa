//! Prefixes under which plain routes skip the global guards.

/// Without a trailing slash, so the root is `""`.
pub(crate) struct PublicPath(pub String);

impl PublicPath {
    pub fn parse(prefix: &str) -> Result<Self, String> {
        if !prefix.starts_with('/') || prefix.contains(['{', '}', '*', '?', '#']) {
            return Err(format!(
                "`.public_path({prefix:?})` is not a prefix; write plain segments from the root, \
                 such as \"/assets\""
            ));
        }
        Ok(Self(prefix.trim_end_matches('/').to_owned()))
    }

    pub fn covers(&self, path: &str) -> bool {
        // A service that resolves `..` could be led out of the prefix. The router leaves an
        // encoded slash as it is, but that service may not.
        let climbs = |rest: &str| {
            let rest = rest.to_ascii_lowercase().replace("%2f", "/");
            rest.split(['/', '\\']).any(|segment| segment == "..")
        };
        path.strip_prefix(&self.0).is_some_and(|rest| {
            (rest.is_empty() || rest.starts_with('/')) && !(rest.contains("..") && climbs(rest))
        })
    }
}
