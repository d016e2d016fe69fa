#!/usr/bin/env bash
# Runs cargo-mutants on the modules that decide, and fails on a mutant that no test notices, unless
# tests/mutants.reviewed lists it. It edits the source while it runs, and takes hours, which is too
# long for CI. Needs `cargo install cargo-mutants`.
#
#   tests/mutants.sh               every group
#   tests/mutants.sh door within   only these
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
        --baseline skip --timeout 60 --exclude-re 'impl (fmt::)?(Display|Debug)' \
        "${files[@]/#/--file=runtime/src/}" || [[ $? == [23] ]]
}

unreviewed=()

# The quick suite goes first. The others see only what it missed.
group() {
    mutate "$1" "${2%% *}" "${@:3}"
    mutate "$@"
    local survivors survivor
    # Without lines and columns, which move.
    survivors=$(sed -E 's/:[0-9]+:[0-9]+:/:/' "target/mutants/$1/mutants.out/missed.txt")
    while read -r survivor; do
        [ -z "$survivor" ] || grep -qxF "$survivor" tests/mutants.reviewed || unreviewed+=("$survivor")
    done <<<"$survivors"
}

for name in ${*:-door strict within tokens sql http gate tenants ability}; do
    case $name in
    door) group door "guards audit" 'http/door/*.rs' ;;
    strict) group strict "slips catalogs policies guards" http/setup/{strict,verify}.rs http/check/unchecked.rs ;;
    within) group within "slips catalogs" containment.rs http/request/load.rs http/check/rule/binding.rs ;;
    tokens) group tokens "integrations providers" 'jwt/*.rs' ;;
    sql) group sql "sql_filter slips catalogs" 'sql/*.rs' ;;
    http)
        group http "guards slips policies catalogs integrations audit" \
            'http/*.rs' http/{check,extract,middleware,plain,refusal,request}'/**/*.rs' http/setup/builder.rs
        ;;
    gate) group gate "policies slips laravel_conformance integrations authzen guards" 'gate/*.rs' ;;
    tenants) group tenants "policies catalogs integrations guards" 'principal/*.rs' 'catalog/*.rs' ;;
    ability)
        group ability "abilities casl_conformance policies" \
            'ability/*.rs' condition/{holds,set,tree}.rs
        ;;
    *) echo "no group is called $name" >&2 && exit 1 ;;
    esac
done

if [ ${#unreviewed[@]} -gt 0 ]; then
    echo "Add a test for each of these, or list it in tests/mutants.reviewed with its reason:" >&2
    printf '%s\n' "${unreviewed[@]}" >&2
    exit 1
fi
