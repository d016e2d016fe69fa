#!/usr/bin/env bash
# Clicks through the demo's pages in headless Chromium. The test starts and stops its own server.
set -euo pipefail
cd "$(dirname "$0")/.."

install() { DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"; }
command -v chromium >/dev/null || install chromium fonts-dejavu-core
command -v npm >/dev/null || install nodejs npm

[ -n "${DEMO_IS_BUILT:-}" ] || cargo build --locked -p demo-app
DEMO_APP=$(realpath "${CARGO_TARGET_DIR:-target}/debug/demo-app")
export DEMO_APP

cd demo-app/browser
npm ci --no-audit --no-fund
npm test
