#!/bin/sh
# start.sh [PORT [GRPC_PORT]]: Cerbos on loopback, with the policies beside this file.
# Run `npm install --ignore-scripts --no-package-lock` here first.
set -eu
cd "$(dirname "$0")"
export CERBOS_NO_TELEMETRY=1
exec "${CERBOS:-node_modules/@cerbos/cerbos-linux-x64/cerbos-linux-x64}" server --config=cerbos.yaml --log-level=error \
    --set=server.httpListenAddr="127.0.0.1:${1:-3592}" --set=server.grpcListenAddr="127.0.0.1:${2:-3593}"
