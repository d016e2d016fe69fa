#!/usr/bin/env bash
# Runs the HTTP tests on the oldest actix-web that Cargo.toml admits, in a copy of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

oldest=$(sed -n 's/^actix-web = { version = "\([0-9.]*\)".*/\1/p' Cargo.toml).0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git ls-files -z | xargs -0 cp -a --parents -t "$scratch"

# Most dependencies stay the same, so their builds are reused.
export CARGO_TARGET_DIR=$PWD/target
cd "$scratch"
cargo update -p actix-web --precise "$oldest"
cargo test -p nestguard-tests --test guards --test policies --test audit --test integrations
