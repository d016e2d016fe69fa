#!/usr/bin/env bash
# Runs the tests that need a real OpenID provider. Each starts its own on loopback.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# shellcheck source=.ci/node.sh
source .ci/node.sh
install_packages tests/oidc
cargo test --workspace --test providers -- --ignored
