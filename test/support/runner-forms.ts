import { query } from "./sqllogic.js";

const ok = (sql) => `statement ok\n${sql}\n\n`;
const fails = (sql, message) => query(sql, message, "statement error");
const each = (header, body) => `${header}\n\n${body}endloop\n\n`;
const count = (list, rows) =>
  ok("CREATE TABLE seen (name TEXT)") +
  each(`foreach kind ${list}`, ok("INSERT INTO seen VALUES ('${kind}')")) +
  query("SELECT count(*) FROM seen", rows);
const temporary = ok("CREATE TEMP TABLE mine AS SELECT 5");
const noAccess = ok("SET enable_external_access = false");
const attach = ok("ATTACH '__TEST_DIR__/again.db' AS again");

/** What the registry's runner for Rust and C fails: the form, a part of the advice, and the form that follows it. */
export const RUNNER_FORMS = {
  "a variable in a row": [
    each("foreach word ab cd", query("SELECT '${word}'", "${word}")),
    "`SELECT … = '${word}'`",
    each("foreach word ab cd", query("SELECT 'ab' = '${word}' OR 'cd' = '${word}'", "true")),
  ],
  "a bare variable in a row": [
    each("foreach word ab", query("SELECT '${word}'", "{word}")),
    "`{word}` in expected rows; compare in the SQL",
  ],
  "a variable for a number": [each("loop n 0 2", query("SELECT ${n}", "${n}")), "`${n}` in expected rows"],
  "a folder in a row": [query("SELECT '__TEST_DIR__'", "__TEST_DIR__"), "`__TEST_DIR__` in expected rows"],
  "a variable in an error": [
    each("foreach word ab", fails("SELECT error('no ${word}')", "no ${word}")),
    "the part of the message that never changes",
    each("foreach word ab", fails("SELECT error('no ${word}')", "no ")),
  ],
  "a variable in a list": [
    each("foreach a 1", each("foreach b ${a}", ok("SELECT ${b}"))),
    "put `${a}` in the SQL",
    each("foreach a 1", each("foreach b 2", ok("SELECT ${a} + ${b}"))),
  ],
  "a folder in braces": [
    ok("COPY (SELECT 1) TO '${TEMP_DIR}/out.csv'"),
    "write `__TEST_DIR__`",
    ok("COPY (SELECT 1) TO '__TEST_DIR__/out.csv'"),
  ],
  "a bare folder": [
    query("SELECT count(*) > 0 FROM glob('{WORKING_DIRECTORY}/test/sql/*')", "true"),
    "write `__WORKING_DIRECTORY__`",
    query("SELECT count(*) > 0 FROM glob('__WORKING_DIRECTORY__/test/sql/*')", "true"),
  ],
  restart: [
    `load __TEST_DIR__/again.db\n\nrestart\n\n${ok("SELECT 1")}`,
    "ATTACH, DETACH and ATTACH",
    attach + ok("DETACH again") + attach,
  ],
  "a flag in a regex": [query("SELECT 'AB'", "<REGEX>:(?i)ab"), "`(?i:…)`", query("SELECT 'AB'", "<REGEX>:(?i:ab)")],
  "a POSIX class": [query("SELECT 'ab'", "<REGEX>:[[:alpha:]]+"), "`[0-9]`", query("SELECT 'ab'", "<REGEX>:[a-z]+")],
  "a Unicode class": [query("SELECT 'ab'", "<REGEX>:\\pL"), "lack `\\p`", query("SELECT '\\p'", "<REGEX>:\\\\p")],
  alternatives: [query("SELECT 'abc'", "<REGEX>:b|x"), "write `(b|x)`", query("SELECT 'abc'", "<REGEX>:(b|x)")],
  "a query without access": [
    noAccess + query("SELECT 1", "1"),
    "move the SET",
    query("SELECT 1", "1") + noAccess + ok("SELECT 1"),
  ],
  "a list of types": [count("<integral>", 10), "write them out: tinyint", count("<signed> <unsigned>", 10)],
  "a value taken out": [count("<signed> !hugeint", 4), "as 6 values, not 4"],
  none: [
    temporary + query("FROM mine", "5", "query I none"),
    "write `nosort`",
    temporary + query("FROM mine", "5", "query I nosort"),
  ],
  "a variable used twice": [
    each("foreach n 1", each("loop n 0 1", ok("SELECT 1"))),
    "use another name",
    each("foreach n 1", ok("SELECT 1")) + each("loop n 0 1", ok("SELECT 1")),
  ],
  "an ignored error": [`set ignore_error_messages offline\n\n${ok("SELECT error('offline')")}`, "`require-env`"],
};

/** Forms that are warned of, though the registry's run stays green. */
export const HARMLESS_FORMS = {
  "a failure inside `loop`": each("loop n 0 2", query("SELECT 'n${n}'", "n${n}")),
  "a file that it skips": `require notwindows\n\nrestart\n\n${ok("SELECT 1")}`,
  "`none` where the connection does not matter": query("SELECT 5", "5", "query I none"),
  "a list whose length does not matter": each("foreach kind <numeric>", ok("SELECT 1::${kind}")),
};
