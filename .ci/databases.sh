# shellcheck shell=bash
# Source this as root. It starts a throw-away PostgreSQL, MariaDB and MySQL on loopback, installing
# Debian's packages and conda-forge's MySQL if they are missing. It exports NESTGUARD_POSTGRES_URL,
# NESTGUARD_MARIADB_URL and NESTGUARD_MYSQL_URL. `stop_databases` stops them and deletes their data.

mysql_home=${NESTGUARD_MYSQL_HOME:-/tmp/nestguard-mysql-8.4}

install_databases() {
    local missing=()
    compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || missing+=(postgresql)
    [ -x /usr/sbin/mariadbd ] || missing+=(mariadb-server)
    [ -x /usr/bin/pg_config ] && [ -d /usr/include/postgresql ] || missing+=(libpq-dev)
    [ -x "$mysql_home/bin/mysqld" ] ||
        micromamba create -q -y -p "$mysql_home" -c conda-forge mysql-server=8.4 mysql-client=8.4 || return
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
    create_database mariadb "$dir"
}

start_mysql() {
    local dir=$databases_dir/mysql
    local server=("$mysql_home/bin/mysqld" --no-defaults --user=mysql --datadir="$dir")
    install -d -o mysql "$dir" && "${server[@]}" --initialize-insecure || return
    "${server[@]}" --socket="$dir/socket" --bind-address=127.0.0.1 --port=53307 --mysqlx=OFF \
        --skip-log-bin --innodb-flush-log-at-trx-commit=0 </dev/null &
    mysql_pid=$!
    for _ in $(seq 120); do
        "$mysql_home/bin/mysqladmin" --no-defaults --socket="$dir/socket" ping && break
        kill -0 "$mysql_pid" || return
        sleep 0.5
    done
    create_database "$mysql_home/bin/mysql" "$dir"
}

# Takes a client, and the folder of its server.
create_database() {
    "$1" --no-defaults --socket="$2/socket" -e "
        CREATE DATABASE nestguard CHARACTER SET utf8mb4;
        CREATE USER nestguard@'127.0.0.1';
        GRANT ALL ON nestguard.* TO nestguard@'127.0.0.1';"
}

stop_databases() {
    [ -n "${databases_dir:-}" ] || return 0
    if [ -f "$databases_dir/postgres/postmaster.pid" ]; then
        as_postgres pg_ctl -D "$databases_dir/postgres" -m immediate stop >/dev/null || true
    fi
    local pid
    for pid in ${mariadb_pid:-} ${mysql_pid:-}; do
        kill "$pid" 2>/dev/null || true
        wait "$pid" 2>/dev/null || true
    done
    rm -rf "$databases_dir"
    unset databases_dir mariadb_pid mysql_pid NESTGUARD_POSTGRES_URL NESTGUARD_MARIADB_URL NESTGUARD_MYSQL_URL
}

install_databases || return
databases_dir=$(mktemp -d -p /tmp nestguard-databases.XXXXXX) && chmod 755 "$databases_dir" || return
if ! { start_postgres && start_mariadb && start_mysql; } >"$databases_dir/log" 2>&1; then
    cat "$databases_dir/log" "$databases_dir/postgres/log" >&2 || true
    stop_databases
    return 1
fi
export NESTGUARD_POSTGRES_URL=postgres://postgres@127.0.0.1:55432/postgres
export NESTGUARD_MARIADB_URL=mysql://nestguard@127.0.0.1:53306/nestguard
export NESTGUARD_MYSQL_URL=mysql://nestguard@127.0.0.1:53307/nestguard
