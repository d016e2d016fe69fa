#!/usr/bin/env bash
# Runs the HTTP tests on the oldest actix-web that Cargo.toml admits, in a copy of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

oldest=$(sed -n 's/^actix-web = { version = "\([0-9.]*\)".*/\1/p' Cargo.toml).0
# Always the same place: cargo reuses the last run's test programs, and they know their folder.
scratch=$PWD/target/oldest-actix
rm -rf "$scratch"
mkdir -p "$scratch"
git ls-files -z | xargs -0 cp -a --parents -t "$scratch"

# Most dependencies stay the same, so their builds are reused.
export CARGO_TARGET_DIR=$PWD/target
cd "$scratch"
sed -i "s/^actix-web = { version = \"[0-9.]*\"/actix-web = { version = \"=$oldest\"/" Cargo.toml
# The newest middleware that the tests use needs a newer actix-web.
cargo update actix-web actix-cors actix-identity actix-session actix-web-httpauth
cargo pkgid "actix-web@$oldest"
cargo test -p nestguard-tests --no-default-features --features testing --test guards --test policies --test audit --test integrations
