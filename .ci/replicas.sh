#!/usr/bin/env bash
# Two replicas of the demo on one PostgreSQL: shared tokens, revoked roles, and an outage.
# The database is a throw-away cluster of its own, because this stops and restarts it.
set -euo pipefail
cd "$(dirname "$0")/.."

install() { DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"; }
compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || install postgresql
command -v curl >/dev/null || install curl

[ -n "${DEMO_IS_BUILT:-}" ] || cargo build --locked -p demo-app
demo=${CARGO_TARGET_DIR:-target}/debug/demo-app

pg_bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
pg_port=55433
work=$(mktemp -d)
chown postgres "$work"
export DATABASE_URL=postgres://postgres@127.0.0.1:$pg_port/postgres
export JWT_SECRET=a-secret-that-both-replicas-share-in-this-test
replicas=()
passed=0

pg() { (cd "$work" && runuser -u postgres -- "$pg_bin/$1" -D "$work/data" "${@:2}" >/dev/null); }
pg_start() { pg pg_ctl -w -l "$work/pg.log" -o "-h 127.0.0.1 -p $pg_port -k $work" start; }
pg_stop() { pg pg_ctl -w -m immediate stop; }
query() { "$pg_bin/psql" -XqAt -v ON_ERROR_STOP=1 -c "$1" "$DATABASE_URL"; }

clean_up() {
  local status=$?
  ((status == 0)) || tail -n 20 "$work"/*.log >&2 || true
  for pid in "${replicas[@]}"; do kill "$pid" 2>/dev/null || true; done
  wait
  [[ ! -e $work/data/postmaster.pid ]] || pg_stop || true
  rm -rf "$work"
}
trap clean_up EXIT

start_replica() {
  HOST=127.0.0.1 PORT=0 "$demo" >"$work/$1.log" 2>&1 &
  replicas+=($!)
}

address_of() {
  for _ in {1..300}; do
    grep -m 1 'listening on' "$work/$1.log" 2>/dev/null | grep -o 'http://[0-9.:]*' && return
    sleep 0.1
  done
  echo "replica $1 did not start" >&2
  return 1
}

# call TOKEN METHOD URL [JSON]: prints the status, and leaves the body in $work/body.
call() {
  curl -sS --noproxy '*' -m 20 -o "$work/body" -w '%{http_code}' -X "$2" "$3" \
    ${1:+-H "Authorization: Bearer $1"} ${4:+-H 'Content-Type: application/json' -d "$4"}
}
body() { cat "$work/body"; }
ids() { grep -o '"id":[0-9]*' "$work/body" | cut -d: -f2 | xargs; }
login() { call '' POST "$1/api/login" "{\"username\":\"$2\",\"password\":\"demo-password\"}"; }
token() { [[ $(login "$@") == 200 ]] && cut -d'"' -f4 "$work/body"; }

# expect WHAT WANTED GOT
expect() {
  [[ $3 == "$2" ]] || { echo "FAILED $1: wanted $2, got $3" >&2; exit 1; }
  echo "ok $1"
  passed=$((passed + 1))
}

pg initdb -A trust -E UTF8 --no-locale --no-sync
pg_start
start_replica a
start_replica b
a=$(address_of a)
b=$(address_of b)
expect "starting together seeds once" "9|3" \
  "$(query 'SELECT (SELECT COUNT(*) FROM users), (SELECT COUNT(*) FROM articles)')"

admin=$(token "$a" admin)
editor=$(token "$b" editor)
reader=$(token "$a" reader)
manager=$(token "$b" manager)
owner=$(token "$a" owner)
expect "a's token works on b" 200 "$(call "$admin" GET "$b/api/admin/stats")"
expect "b's token works on a" 201 "$(call "$editor" POST "$a/api/articles" '{"title":"T","body":"B"}')"
expect "b filters what a wrote" "200 1 2 4" "$(call "$editor" GET "$b/api/articles?can=update") $(ids)"
expect "an author edits" 200 "$(call "$editor" PATCH "$b/api/articles/4" '{"title":"New"}')"
expect "an admin deletes a draft" 204 "$(call "$admin" DELETE "$a/api/articles/4")"
expect "an admin cannot delete what is published" 403 "$(call "$admin" DELETE "$a/api/articles/1")"
expect "a hidden comment is missing" 404 "$(call "$editor" GET "$a/api/articles/1/comments/2")"
expect "its author edits it" 200 "$(call "$reader" PATCH "$b/api/articles/1/comments/2" '{"body":"B"}')"
expect "the platform lists every tenant" "200 1 2 1 2 1 2" "$(call "$admin" GET "$b/api/platform/tenants") $(ids)"
expect "an owner deletes a tenant" 204 "$(call "$owner" DELETE "$a/api/organizations/1")"
expect "its memberships go with it" 403 "$(call "$manager" GET "$b/api/organizations/1")"

# on_both WHAT WANTED TOKEN METHOD PATH [JSON]
on_both() {
  expect "$1, on a" "$2" "$(call "$3" "$4" "$a$5" "${6:-}")"
  expect "$1, on b" "$2" "$(call "$3" "$4" "$b$5" "${6:-}")"
}

on_both "a role admits" 200 "$admin" GET /api/admin/stats
query "DELETE FROM user_roles WHERE user_id = 1 AND role = 'admin'"
on_both "a revoked role is refused at once" 403 "$admin" GET /api/admin/stats
query "INSERT INTO user_roles VALUES (1, 'admin')"
on_both "a restored role admits" 200 "$admin" GET /api/admin/stats

shopkeeper=$(token "$a" shopkeeper)
clerk=$(token "$b" clerk)
# submit REPLICA PATH FORM
submit() {
  curl -sS --noproxy '*' -m 20 -o /dev/null -w '%{http_code}' -H "Authorization: Bearer $shopkeeper" \
    -d "$3" "$1/stores/2/roles$2"
}
expect "an owner makes a role" 303 "$(submit "$a" '' 'name=painter&permission=tenant.rename')"
expect "and gives it" 303 "$(submit "$b" /give 'role=painter&user=9')"
on_both "a given role admits at once" 200 "$clerk" PATCH /api/stores/2 '{"name":"Painted"}'
expect "the owner takes it back" 303 "$(submit "$a" /take 'role=painter&user=9')"
on_both "a role that was taken back is refused at once" 403 "$clerk" PATCH /api/stores/2 '{"name":"No"}'

on_both "a manager renames" 200 "$manager" PATCH /api/stores/2 '{"name":"Kiosk"}'
query "UPDATE memberships SET role = 'viewer' WHERE user_id = 5"
on_both "a demoted manager is refused at once" 403 "$manager" PATCH /api/stores/2 '{"name":"No"}'

pg_stop
on_both "an outage fails an admin" 500 "$admin" GET /api/admin/stats
on_both "an outage admits no reader" 500 "$reader" GET /api/admin/stats
expect "an outage tells the client nothing" '{"statusCode":500,"message":"Internal server error"}' "$(body)"
expect "an outage signs nobody in" 500 "$(login "$a" admin)"

pg_start
on_both "the service heals by itself" 200 "$admin" GET /api/admin/stats
on_both "and still refuses" 403 "$reader" GET /api/admin/stats

start_replica c
c=$(address_of c)
expect "a later replica does not seed again" '200 "Kiosk"' \
  "$(call "$manager" GET "$c/api/stores/2") $(grep -o '"Kiosk"' "$work/body")"
expect "a deleted tenant stays deleted" 5 "$(query 'SELECT COUNT(*) FROM tenants')"

echo "replicas: $passed passed, 0 failed"
