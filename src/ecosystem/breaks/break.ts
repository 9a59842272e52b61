/**
 * How reading tells a break, in code without its comments and strings. It must match only what is sure to break.
 * A match that holds a name of the project's own is dropped, so an override's name goes into a look-behind.
 * `use` captures a variable, and `declared` is tried on its declaration, in which `@` stands for the variable.
 * `passed` captures a function, which breaks only when it is handed to DuckDB.
 * `fits` judges a second capture, so that signs can share a pattern: compiling one takes longer than the search.
 */
export type Sign =
  RegExp | (({ use: RegExp; declared: RegExp } | { passed: RegExp }) & { fits?(text: string): boolean });

/** One way in which a DuckDB release breaks C++ that the release before took. */
export interface Break {
  /** What changed. It follows "In DuckDB <release>, ". */
  change: string;
  /** What to write instead. */
  cure: string;
  /** The code still compiles, and then goes wrong. */
  silent?: true;
  /** `duckext upgrade` rewrites its usual forms. */
  mechanical?: true;
  signs?: readonly Sign[];
  /** Matches what GCC, Clang or DuckDB says of it. Quotes are plain `'`, and names have no `duckdb::`. */
  error?: RegExp;
}

const FIELD_USE = /(?<![\w.>])(\w+)(?:\[\w+\])?(?:\.|->)(\w+)\b(?!\()/g;

/** A use of one of `members` on a variable of one of `types`, or on a pointer to one, or on an item of a list. */
export const memberOf = (types: string, members: string): Sign => ({
  use: FIELD_USE,
  fits: (field) => `|${members}|`.includes(`|${field}|`),
  declared: new RegExp(
    `\\b(?:${types})[\\s>&*]*@|auto[\\s&]*@ = (?:(?:duckdb::)?(?:${types})\\(|.*Cast<(?:duckdb::)?(?:${types})>\\(\\)$)`,
  ),
});

/** What compilers say when one of `types` lacks or hides one of `members`. */
export function lostMember(types: string, members: string): RegExp {
  const [type, member] = [`(?:${types})\\b`, `(?:${members})'`];
  const forms = [
    `${type}.* has no member named '${member}`,
    `${type}::${member} is (?:private|protected)`,
    `no member named '${member} in '${type}`,
    `'${member} is (?:not a|a private|a protected) member of '${type}`,
  ];
  return new RegExp(forms.join("|"));
}

/** The sign and the error of fields that a release took away. */
export const lostFields = (types: string, members: string): Pick<Break, "signs" | "error"> => ({
  signs: [memberOf(types, members)],
  error: lostMember(types, members),
});
