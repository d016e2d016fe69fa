#!/usr/bin/env bash
# Checks that stock @casl/ability, given our export of generated rules, answers as we do.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# shellcheck source=.ci/node.sh
source .ci/node.sh
install_packages tests/casl
cargo test --workspace --test abilities -- --ignored stock_casl
