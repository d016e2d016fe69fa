#!/usr/bin/env bash
# Checks that stock @casl/ability, given our export of generated rules, answers as we do.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

if ! command -v npm >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends nodejs npm
fi
# package.json pins every version, so there is no lock file.
(cd tests/casl && npm install --no-package-lock --no-audit --no-fund --ignore-scripts)
cargo test -p nestguard-tests --test abilities -- --ignored stock_casl
