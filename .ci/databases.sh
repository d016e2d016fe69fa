# shellcheck shell=bash
# Source this as root. It starts a throw-away PostgreSQL and MariaDB on loopback, installing Debian's
# packages if they are missing, and exports NESTGUARD_POSTGRES_URL and NESTGUARD_MYSQL_URL.
# `stop_databases` stops both and deletes their data.

install_databases() {
    local missing=()
    compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || missing+=(postgresql)
    [ -x /usr/sbin/mariadbd ] || missing+=(mariadb-server)
    [ ${#missing[@]} -eq 0 ] && return
    apt-get update -qq &&
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Runs one of PostgreSQL's programs, which refuse to run as root.
as_postgres() {
    local bin
    bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1)
    (cd / && runuser -u postgres -- "$bin/$1" "${@:2}")
}

start_postgres() {
    local dir=$databases_dir/postgres
    install -d -o postgres "$dir" &&
        as_postgres initdb -D "$dir" -A trust -E UTF8 --locale C.UTF-8 --no-sync &&
        as_postgres pg_ctl -D "$dir" -l "$dir/log" -w start \
            -o "-p 55432 -k $dir -c listen_addresses=127.0.0.1 -c fsync=off"
}

start_mariadb() {
    local dir=$databases_dir/mariadb
    install -d -o mysql "$dir" &&
        mariadb-install-db --no-defaults --user=mysql --datadir="$dir" --skip-test-db || return
    /usr/sbin/mariadbd --no-defaults --user=mysql --datadir="$dir" --socket="$dir/socket" \
        --bind-address=127.0.0.1 --port=53306 --innodb-flush-log-at-trx-commit=0 </dev/null &
    mariadb_pid=$!
    for _ in $(seq 120); do
        mariadb-admin --no-defaults --socket="$dir/socket" ping && break
        kill -0 "$mariadb_pid" || return
        sleep 0.5
    done
    mariadb --no-defaults --socket="$dir/socket" -e "
        CREATE DATABASE nestguard CHARACTER SET utf8mb4;
        CREATE USER nestguard@'127.0.0.1';
        GRANT ALL ON nestguard.* TO nestguard@'127.0.0.1';"
}

stop_databases() {
    [ -n "${databases_dir:-}" ] || return 0
    if [ -f "$databases_dir/postgres/postmaster.pid" ]; then
        as_postgres pg_ctl -D "$databases_dir/postgres" -m immediate stop >/dev/null || true
    fi
    if [ -n "${mariadb_pid:-}" ]; then
        kill "$mariadb_pid" 2>/dev/null || true
        wait "$mariadb_pid" 2>/dev/null || true
    fi
    rm -rf "$databases_dir"
    unset databases_dir mariadb_pid NESTGUARD_POSTGRES_URL NESTGUARD_MYSQL_URL
}

install_databases || return
databases_dir=$(mktemp -d -p /tmp nestguard-databases.XXXXXX) && chmod 755 "$databases_dir" || return
if ! { start_postgres && start_mariadb; } >"$databases_dir/log" 2>&1; then
    cat "$databases_dir/log" "$databases_dir/postgres/log" >&2 || true
    stop_databases
    return 1
fi
export NESTGUARD_POSTGRES_URL=postgres://postgres@127.0.0.1:55432/postgres
export NESTGUARD_MYSQL_URL=mysql://nestguard@127.0.0.1:53306/nestguard
