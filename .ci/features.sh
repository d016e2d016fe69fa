#!/usr/bin/env bash
# Each feature builds alone, and none; and the default ones stay light.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

features=$(sed -n '/^\[features\]/,/^$/s/^\([a-z0-9-]*\) = .*/\1/p' runtime/Cargo.toml)
[ -n "$features" ]
for feature in "" $features; do
    echo "features: [$feature]"
    cargo clippy --locked -q -p nestguard --features "$feature" -- -D warnings
done

# What actix-web itself brings is not ours.
ours=$(cargo tree --locked -p nestguard -e normal --prune actix-web --prefix none)
if grep -E '^(sqlx|sea-|diesel|minijinja|utoipa|jsonwebtoken|ring|aws-lc|openssl|rsa|hmac|sha[0-9]|p256|chrono|uuid|reqwest|hyper|rustls)' <<<"$ours"; then
    echo "the default features bring an HTTP client, or a database, template or crypto crate" >&2
    exit 1
fi

if cargo tree --locked -p nestguard --features oidc -e normal --prune actix-web --prefix none |
    grep -E '^(rsa|hmac|sha2|p256|p384|ed25519-dalek) '; then
    echo "the feature oidc brings RustCrypto" >&2
    exit 1
fi
