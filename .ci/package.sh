#!/usr/bin/env bash
# Packages the crates, then runs the README's example in a new project outside the checkout: from the
# packages and from a git URL, each under the crate's own name and under another. Git gives the last
# commit.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
repo=$PWD
port=58080
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$scratch"' EXIT

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
crates=(nestguard-macros nestguard cargo-nestguard)
# The builds below verify the libraries.
cargo package --locked --allow-dirty --no-verify "${crates[@]/#/--package=}"
for crate in "${crates[@]}"; do
    tar -xzf "target/package/$crate-$version.crate" -C "$scratch"
    for file in README.md LICENSE-MIT LICENSE-APACHE; do
        [ -s "$scratch/$crate-$version/$file" ] || { echo "$crate lacks $file" >&2; exit 1; }
    done
done

expect() {
    local answer
    answer=$(curl -s --noproxy '*' --max-time 10 -w ' %{http_code}' -X POST -H "x-api-key: $1" "http://127.0.0.1:$port/cats")
    [ "$answer" = "$2" ] || { echo "with the key $1: expected $2, got $answer" >&2; exit 1; }
}

# Takes the dependency's name and its source.
run_example() {
    echo "README example: $1 = { $2 }"
    mkdir -p "$scratch/app/src"
    cat >"$scratch/app/Cargo.toml" <<TOML
[package]
name = "app"
edition = "2024"

[dependencies]
actix-web = { version = "4", default-features = false, features = ["macros"] }
$1 = { package = "nestguard", $2 }
# nestguard must not hold back a crate that its users may want.
inventory = "0.3.26"

[patch.crates-io]
nestguard-macros.path = "../nestguard-macros-$version"

[lints.rust]
warnings = "deny"

[profile.dev]
debug = false
TOML
    awk '/^```rust/ { on = 1; next } on && /^```/ { exit } on' "$repo/README.md" |
        sed "s/nestguard::/$1::/; s/8080/$port/" >"$scratch/app/src/main.rs"
    (cd "$scratch/app" && CARGO_TARGET_DIR="$scratch/target" cargo build -q)

    "$scratch/target/debug/app" &
    server=$!
    curl -sf --noproxy '*' --retry 20 --retry-delay 1 --retry-connrefused "http://127.0.0.1:$port/health" >/dev/null
    expect none '{"statusCode":401,"message":"Unauthorized"} 401'
    expect member-key '{"statusCode":403,"message":"Forbidden resource","error":"Forbidden"} 403'
    expect admin-key 'created by admin 200'
    kill "$server"
    wait "$server" || true
    server=
}

# Follows the tutorial in a new crate: its program and its test, which is no doctest.
follow_tutorial() {
    echo "Tutorial"
    awk '/^```rust/ { on = 1; next } /^```/ { on = 0 } on' "$repo/docs/tutorial.md" >"$scratch/app/src/main.rs"
    printf '[dev-dependencies]\nnestguard = { path = "../nestguard-%s", features = ["testing"] }\n' "$version" \
        >>"$scratch/app/Cargo.toml"
    (cd "$scratch/app" && CARGO_TARGET_DIR="$scratch/target" cargo test -q) | grep '^test result: ok. 1 passed'
}

for name in nestguard authz; do
    run_example "$name" "path = \"../nestguard-$version\""
    [ "$name" != nestguard ] || follow_tutorial
    run_example "$name" "git = \"file://$repo\""
done
