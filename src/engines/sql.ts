export const sqlString = (text: string): string => `'${text.replaceAll("'", "''")}'`;

export const sqlIdentifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** The end of the text ends whatever is still open, so no input makes this backtrack. */
const TOKEN = new RegExp(
  [
    /--.*/,
    /\/\*[\s\S]*?(?:\*\/|$)/,
    /[eE]'[^'\\]*(?:(?:\\[\s\S]|'')[^'\\]*)*'?/,
    /'[^']*(?:''[^']*)*'?/,
    /"[^"]*"?/,
    /\$(?<tag>[A-Za-z_]\w*|)\$[\s\S]*?(?:\$\k<tag>\$|$)/,
    /[\w\u0080-\uffff][\w$\u0080-\uffff]*/,
    /\S/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** The words, literals and signs of some SQL, without its comments. */
export function* tokensOf(sql: string): Generator<RegExpExecArray> {
  for (const token of sql.matchAll(TOKEN)) if (!/^(?:--|\/\*)/.test(token[0])) yield token;
}

/** The statements that a semicolon ends, and the `rest`, which is empty if only comments follow. */
export function splitStatements(sql: string): { ended: string[]; rest: string } {
  const ended: string[] = [];
  let start: number | undefined;
  for (const { 0: text, index } of tokensOf(sql)) {
    if (text !== ";") start ??= index;
    else if (start !== undefined) {
      ended.push(sql.slice(start, index));
      start = undefined;
    }
  }
  return { ended, rest: start === undefined ? "" : sql.slice(start) };
}

export function statementsOf(sql: string): string[] {
  const { ended, rest } = splitStatements(sql);
  return rest ? [...ended, rest] : ended;
}

/** An error without the SQL that DuckDB quotes under it, which would show the cast that a driver puts around a query. */
export const withoutExcerpt = (error: string): string => error.replace(/\n+LINE \d+: [^\n]*\n *\^+\s*$/, "");
