//! How long a fetched key set may be used before it is fetched again.

use std::time::{Duration, SystemTime};

use actix_web::http::header::HttpDate;
use reqwest::header::{AGE, CACHE_CONTROL, DATE, EXPIRES, HeaderMap};

/// By RFC 9111. "Not at all" would mean a fetch for each request.
pub(super) fn lifetime(headers: &HeaderMap) -> Duration {
    let text = |name| headers.get(name)?.to_str().ok();
    let seconds = |text: &str| text.trim_matches('"').parse().ok().map(Duration::from_secs);
    let date = |name| Some(SystemTime::from(text(name)?.parse::<HttpDate>().ok()?));
    let control = headers
        .get_all(CACHE_CONTROL)
        .iter()
        .filter_map(|it| it.to_str().ok());
    let directives: Vec<_> = control
        .flat_map(|it| it.split(','))
        .map(|it| it.trim().to_ascii_lowercase())
        .collect();

    let forbidden = directives
        .iter()
        .any(|it| it == "no-cache" || it == "no-store")
        .then_some(Duration::ZERO);
    let told = forbidden
        .or_else(|| {
            directives
                .iter()
                .find_map(|it| seconds(it.strip_prefix("max-age=")?))
        })
        .or_else(|| {
            Some(
                date(EXPIRES)?
                    .duration_since(date(DATE)?)
                    .unwrap_or_default(),
            )
        });
    match told.map(|it| it.saturating_sub(text(AGE).and_then(seconds).unwrap_or_default())) {
        None => Duration::from_mins(5),
        Some(Duration::ZERO) => Duration::from_secs(10),
        Some(left) => left.min(Duration::from_hours(24)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cache_headers_set_the_lifetime() {
        let noon = ("date", "Wed, 01 Jan 2025 12:00:00 GMT");
        for (headers, seconds) in [
            (&[][..], 300),
            (
                &[("cache-control", "public, Max-Age=600, must-revalidate")],
                600,
            ),
            (&[("cache-control", "max-age=600"), ("age", "100")], 500),
            (&[("cache-control", "max-age=999999999")], 86_400),
            (&[("cache-control", "max-age=600, no-store")], 10),
            (&[("cache-control", "max-age=soon")], 300),
            (&[noon, ("expires", "Wed, 01 Jan 2025 12:01:00 GMT")], 60),
            (&[noon, ("expires", "Wed, 01 Jan 2025 11:00:00 GMT")], 10),
        ] {
            let pairs = headers
                .iter()
                .filter_map(|(name, value)| Some((name.parse().ok()?, value.parse().ok()?)));
            assert_eq!(lifetime(&pairs.collect()).as_secs(), seconds, "{headers:?}");
        }
    }
}
