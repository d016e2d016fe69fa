#!/usr/bin/env bash
# Runs cargo-mutants on the modules that decide, and fails on a mutant that no test notices, unless
# tests/mutants.reviewed lists it. It edits the source while it runs, and takes hours, which is too
# long for CI, so run it in a clone. Needs `cargo install cargo-mutants`. The group `providers` needs
# what .ci/oidc.sh installs, and `sql` the servers that `source .ci/databases.sh` starts.
#
#   tests/mutants.sh               every group
#   tests/mutants.sh door within   only these
#
# Results are kept in target/mutants, and a later run tries only the survivors and new mutants.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
# A mutant can fail a hundred tests, and their backtraces take longer than they do.
export RUST_BACKTRACE=0

# Each as a regular expression. The list leaves out line numbers, which move.
mapfile -t reviewed < <(sed -E '/^(#|$)/d; s/[][\\.*+?(){}|^$]/\\&/g; s/:/:[0-9]+:/; s/$/$/' tests/mutants.reviewed)

# Runs `cargo test $1 -- $2` on each mutant of $files, but for $except, that no earlier call caught.
try() {
    local cargo_arguments test_arguments
    read -ra cargo_arguments <<<"$1"
    read -ra test_arguments <<<"${2:-}"
    # A test that fails already would seem to catch every mutant.
    cargo test --quiet --package nestguard-tests "${cargo_arguments[@]}" -- "${test_arguments[@]}"
    # In place, since a copy would rebuild every dependency. Statuses 2 and 3 report survivors and
    # time-outs.
    cargo mutants --in-place --iterate --no-shuffle --output "target/mutants/$group" \
        --package nestguard "${files[@]/#/--file=runtime/src/}" "${except[@]/#/--exclude=runtime/src/}" \
        --exclude-re 'impl (fmt::)?(Display|Debug)' "${reviewed[@]/#/--exclude-re=}" \
        --baseline skip --timeout "${patience:-60}" \
        --test-package nestguard-tests "${cargo_arguments[@]/#/--cargo-arg=}" \
        -- -- "${test_arguments[@]}" || [[ $? == [23] ]]
    # A test that never ends has noticed, and need not be waited for again.
    cat "target/mutants/$group/mutants.out/timeout.txt" >>"target/mutants/$group/mutants.out/caught.txt"
}

provider_files=(jwt/{fetched,freshness,introspection,recent}.rs)
unreviewed=()

for group in ${*:-door strict within tokens providers sql http gate tenants ability}; do
    mkdir -p "target/mutants/$group"
    except=()
    # Quick tests go first, so that the slow ones see only what those missed.
    case $group in
    door)
        files=('http/door/*.rs')
        try --test=guards "--skip generated --skip model::"
        try "--test=audit --test=guards"
        ;;
    strict)
        files=(http/setup/{strict,verify}.rs http/check/unchecked.rs)
        try --test=slips
        try "--test=catalogs --test=policies --test=guards"
        ;;
    within)
        files=(containment.rs http/request/load.rs http/check/rule/binding.rs)
        try --test=slips
        try "--test=catalogs --test=policies"
        ;;
    tokens)
        files=('jwt/*.rs') except=("${provider_files[@]}")
        try --test=integrations
        try "--package=nestguard --lib --test=providers" --test-threads=20
        # On RustCrypto.
        try "--no-default-features --test=integrations"
        ;;
    providers)
        files=("${provider_files[@]}")
        # These tests spend their time waiting.
        try --test=providers --test-threads=20
        try "--package=nestguard --lib --test=providers" "--include-ignored --test-threads=20"
        ;;
    sql)
        # diesel's adapter is tested outside the workspace, where cargo-mutants does not reach.
        files=('sql/*.rs') except=(sql/for_diesel.rs)
        (unset "${!NESTGUARD_@}" && try --test=sql_filter "--skip scale::")
        try "--test=slips --test=sql_filter" "--skip scale:: --skip about_relations"
        patience=300 try "--test=catalogs --test=sql_filter"
        ;;
    http)
        files=('http/*.rs' http/{check,extract,middleware,plain,refusal,request}'/**/*.rs' http/setup/builder.rs)
        try --test=guards "--skip generated --skip model::"
        try "--test=slips --test=policies --test=catalogs --test=integrations --test=audit --test=guards"
        ;;
    gate)
        files=('gate/*.rs')
        try --test=policies
        try "--test=slips --test=laravel_conformance --test=integrations --test=authzen --test=guards"
        ;;
    tenants)
        files=('principal/*.rs' 'catalog/*.rs')
        try --test=policies
        try "--test=catalogs --test=integrations --test=guards"
        ;;
    ability)
        files=('ability/*.rs' condition/{holds,set,tree}.rs)
        try --test=abilities
        try "--test=casl_conformance --test=policies"
        ;;
    *) echo "no group is called $group" >&2 && exit 1 ;;
    esac
    mapfile -t -O ${#unreviewed[@]} unreviewed <"target/mutants/$group/mutants.out/missed.txt"
done

if [ ${#unreviewed[@]} -gt 0 ]; then
    echo "Add a test for each of these, or list it in tests/mutants.reviewed with its reason:" >&2
    printf '%s\n' "${unreviewed[@]}" | sed -E 's/:[0-9]+:/:/' >&2
    exit 1
fi
