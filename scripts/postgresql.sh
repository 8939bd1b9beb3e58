# A throwaway PostgreSQL server for the tests, on a free port of this machine. Source it.

POSTGRESQL_FOLDER= # never an inherited one, since it is removed at the end
POSTGRESQL_URL=    # nor this, which may name a real server

postgresql_programs() {
  local newest
  newest=$(printf '%s\n' /usr/lib/postgresql/*/bin/initdb | sort -V | tail -n 1)
  [ -x "$newest" ] || newest=$(command -v initdb) || return 1
  dirname "$newest"
}

# PostgreSQL refuses to run as root.
as_database_owner() {
  if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi
}

# Sets POSTGRESQL_URL. Call stop_postgresql when done, also after a failure.
start_postgresql() {
  local programs port password
  programs=$(postgresql_programs)
  port=$(.venv/bin/python -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
  password=$(.venv/bin/python -c 'import secrets; print(secrets.token_hex(16))')
  # Made by its owner and not under TMPDIR, which may be closed to that user.
  POSTGRESQL_FOLDER=$(as_database_owner mktemp -d /tmp/chainlab-postgresql-XXXXXX)
  echo "$password" | as_database_owner tee "$POSTGRESQL_FOLDER/password" >/dev/null
  as_database_owner "$programs/initdb" --pgdata "$POSTGRESQL_FOLDER/data" --no-sync --encoding UTF8 --locale C.UTF-8 \
    --username chainlab --auth scram-sha-256 --pwfile "$POSTGRESQL_FOLDER/password" >/dev/null
  as_database_owner "$programs/pg_ctl" start --pgdata "$POSTGRESQL_FOLDER/data" --log "$POSTGRESQL_FOLDER/log" --silent \
    --options "-h 127.0.0.1 -p $port -k '' -c fsync=off -c max_connections=300" || {
    cat "$POSTGRESQL_FOLDER/log" >&2
    return 1
  }
  POSTGRESQL_URL="postgresql://chainlab:$password@127.0.0.1:$port/postgres"
}

stop_postgresql() {
  [ -n "${POSTGRESQL_FOLDER:-}" ] || return 0
  if [ -f "$POSTGRESQL_FOLDER/data/postmaster.pid" ]; then
    as_database_owner "$(postgresql_programs)/pg_ctl" stop --pgdata "$POSTGRESQL_FOLDER/data" --mode immediate --silent || true
  fi
  rm -rf "$POSTGRESQL_FOLDER"
  POSTGRESQL_FOLDER=
}
