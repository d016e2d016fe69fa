#!/usr/bin/env bash
# A real OpenAPI 3.1 validator accepts what we write.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

venv=$PWD/target/openapi-validator
if [ ! -x "$venv/bin/openapi-spec-validator" ]; then
    python3 -c 'import ensurepip' 2>/dev/null ||
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends python3-venv
    python3 -m venv "$venv"
    "$venv/bin/pip" install -q 'openapi-spec-validator>=0.7,<1'
fi
PATH=$venv/bin:$PATH cargo test --workspace --test audit -- --ignored a_validator_accepts
