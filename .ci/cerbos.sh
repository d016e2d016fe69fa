#!/usr/bin/env bash
# Runs the tests that need a real decision service. Each starts its own on loopback.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# shellcheck source=.ci/node.sh
source .ci/node.sh
install_packages tests/cerbos
cargo test --workspace --test authzen -- --ignored
