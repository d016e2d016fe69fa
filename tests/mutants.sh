#!/usr/bin/env bash
# Runs cargo-mutants on the modules that decide, and lists the mutants that no test notices. It edits
# the source while it runs, and takes too long for CI. Needs `cargo install cargo-mutants`.
#
#   tests/mutants.sh              every group
#   tests/mutants.sh gate http    only these
#
# Results are kept in target/mutants, and a later run tries only the survivors and new mutants.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
# A mutant can fail a hundred tests, and their backtraces take longer than they do.
export RUST_BACKTRACE=0

# Takes the group, the suites to run, and the files to mutate.
mutate() {
    local suites files=("${@:3}")
    read -ra suites <<<"$2"
    mkdir -p "target/mutants/$1"
    # In place, since a copy would rebuild every dependency. Statuses 2 and 3 report survivors and
    # time-outs.
    cargo mutants --in-place --iterate --no-shuffle --output "target/mutants/$1" \
        --package nestguard --test-package nestguard-tests "${suites[@]/#/--cargo-arg=--test=}" \
        --baseline skip --timeout 30 --exclude-re 'impl (fmt::)?(Display|Debug)' \
        "${files[@]/#/--file=runtime/src/}" || [[ $? == [23] ]]
}

# The quick suite goes first. The others see only what it missed.
group() {
    mutate "$1" "${2%% *}" "${@:3}"
    mutate "$@"
}

for name in ${*:-http gate tenants ability}; do
    case $name in
    http)
        group http "guards policies" \
            'http/**/*.rs'
        ;;
    gate) group gate "policies laravel_conformance integrations guards" 'gate/*.rs' ;;
    tenants) group tenants "policies guards" 'principal/*.rs' ;;
    ability)
        group ability "abilities casl_conformance policies" \
            'ability/*.rs' condition/{holds,set,tree}.rs
        ;;
    *) echo "no group is called $name" >&2 && exit 1 ;;
    esac
done
