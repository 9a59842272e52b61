"""Runs SQL in Python's duckdb for `duckext test`. The messages are those of protocol.ts."""

import json
import os
import re
import signal
import sys
import threading

# An extension may print. Replies keep the real stdout, and all else goes to stderr.
replies = os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)
replies_lock = threading.Lock()

# Ctrl-C ends the process without a traceback.
signal.signal(signal.SIGINT, signal.SIG_DFL)

sys.path.insert(0, sys.argv[1])
# See share-symbols.ts.
if os.environ.get("DUCKEXT_SHARE_SYMBOLS"):
    sys.setdlopenflags(os.RTLD_NOW | os.RTLD_GLOBAL)
import duckdb  # noqa: E402

databases = {}
connections = {}
home = os.getcwd()


def open_database(request):
    os.chdir(request["cwd"])
    database = duckdb.connect(request["path"], config=request["settings"])
    # Otherwise `FROM request` would find a variable of this script.
    try:
        database.execute("SET GLOBAL python_enable_replacements = false")
    except duckdb.Error:
        pass
    databases[request["database"]] = database


def connection_of(request):
    key = (request["database"], request["connection"])
    if key not in connections:
        connections[key] = databases[request["database"]].cursor()
    return connections[key]


def disconnect(request):
    connection = connections.pop((request["database"], request["connection"]), None)
    if connection is not None:
        connection.close()


def close(_request):
    for handles in (connections, databases):
        for handle in handles.values():
            handle.close()
        handles.clear()
    os.chdir(home)


def execute_to_end(connection, statement):
    # Results are streamed, so an error in a late row shows only once that row is reached.
    connection.execute(statement)
    if hasattr(connection, "complete"):
        connection.complete()
    else:
        connection.fetchall()


def run(request):
    execute_to_end(connection_of(request), request["sql"])


def returns_only_a_count(statement):
    changes_rows = statement.type.name in ("INSERT", "UPDATE", "DELETE", "MERGE_INTO", "COPY")
    return changes_rows and not re.search(r"\breturn(ing|_)", statement.query, re.IGNORECASE)


def result_as_text(connection, statement):
    if statement.type.name == "SELECT" and statement.query:
        literal = statement.query.replace("'", "''")
        connection.execute(f"SELECT COLUMNS(*)::VARCHAR, typeof(COLUMNS(*)) FROM query('{literal}')")
        width = len(connection.description) // 2
        names = [column[0] for column in connection.description[:width]]
        rows = connection.fetchall()
        types = rows[0][width:] if rows else [""] * width
        return {"names": names, "types": types, "rows": [row[:width] for row in rows]}

    # Before DuckDB 2.0, sql() drops the count of changed rows.
    if returns_only_a_count(statement):
        counts = connection.execute(statement).fetchall()
        return {"names": ["Count"], "types": ["BIGINT"], "rows": [[str(row[0])] for row in counts]}

    relation = connection.sql(statement)
    if relation is None:
        return {"names": ["Success"], "types": ["BOOLEAN"], "rows": []}
    types = [str(column_type) for column_type in relation.types]
    return {"names": relation.columns, "types": types, "rows": relation.project("COLUMNS(*)::VARCHAR").fetchall()}


def query(request):
    connection = connection_of(request)
    statements = connection.extract_statements(request["sql"])
    counted = len(statements) - 1
    if request.get("result") == "first":
        kinds = (statement.type.name for statement in statements)
        counted = next((at for at, kind in enumerate(kinds) if kind in ("SELECT", "CALL", "EXPLAIN")), counted)
    table = {"names": [], "types": [], "rows": []}
    for at, statement in enumerate(statements):
        if at == counted:
            table = result_as_text(connection, statement)
        else:
            execute_to_end(connection, statement)
    return table


ACTIONS = {
    "open": open_database,
    "run": run,
    "query": query,
    "disconnect": disconnect,
    "close": close,
}


def answer(request):
    try:
        reply = {"id": request["id"], "table": ACTIONS[request["action"]](request)}
    except Exception as error:
        reply = {"id": request["id"], "error": str(error)}
    with replies_lock:
        replies.write(json.dumps(reply).encode() + b"\n")
        replies.flush()


# Threads get 512 KiB on macOS, too little for DuckDB's recursive binder.
threading.stack_size(16 * 1024 * 1024)
for line in sys.stdin.buffer:
    threading.Thread(target=answer, args=(json.loads(line),)).start()

# With a database still open the parent is gone, and a query that is still running may never return.
if databases:
    os._exit(0)
