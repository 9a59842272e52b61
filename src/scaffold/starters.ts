import { PLACEHOLDER_DESCRIPTION } from "../ecosystem/placeholders.js";
import { BUILT_IN_FUNCTIONS } from "../ecosystem/sql-names.js";

export const STARTER_KINDS = ["scalar", "table", "aggregate", "cast", "macro", "collation"] as const;
export type StarterKind = (typeof STARTER_KINDS)[number];

/** What a kind of function does in SQL, which is the same in every language. */
interface Starter {
  /** Its line at the prompt. */
  summary: string;
  /** A new project calls it `<extension>_<suffix>`. */
  suffix: string;
  /** Its text in `docs/function_descriptions.csv`. */
  description: string;
  /** A query with one value as its answer, for the README, the descriptor and the project's first test. */
  example(name: string): string;
  answer: string;
}

export const STARTERS: Record<StarterKind, Starter> = {
  scalar: {
    summary: "one value for each row",
    suffix: "greet",
    description: "Greets a name.",
    example: (name) => `SELECT ${name}('world');`,
    answer: "Hello, world!",
  },
  table: {
    summary: "rows for a FROM clause",
    suffix: "rows",
    description: "Gives count numbered rows, from start on.",
    example: (name) => `SELECT max(label) FROM ${name}(3, start := 10);`,
    answer: "row 12",
  },
  aggregate: {
    summary: "one value for each group",
    suffix: "mean",
    description: "The mean of the values that are not NULL.",
    example: (name) => `SELECT ${name}(i) FROM range(4) AS numbers(i);`,
    answer: "1.5",
  },
  cast: {
    summary: "a type of your own, with CAST and TRY_CAST",
    suffix: "color",
    description: "A color type, cast from and to text of the form #rrggbb.",
    example: (name) => `SELECT CAST('#0000ff' AS ${name})::UINTEGER;`,
    answer: "255",
  },
  macro: {
    summary: "a function written in SQL",
    suffix: "clamp",
    description: "Keeps a value between a low and a high bound.",
    example: (name) => `SELECT ${name}(15, 0, 10);`,
    answer: "10",
  },
  collation: {
    summary: "a way to compare and sort text",
    suffix: "natural",
    description: "A collation that orders runs of digits by their value.",
    example: (name) => `SELECT f FROM (VALUES ('v10'), ('v9')) AS files(f) ORDER BY f COLLATE ${name} LIMIT 1;`,
    answer: "v9",
  },
};

export interface StarterFunction {
  kind: StarterKind;
  /** Its name in SQL. */
  name: string;
  /** Names its files and its identifiers in code, such as `scalar_greet`. */
  stem: string;
  /** Its text on the website, and in `duckdb_functions()`. */
  description: string;
}

const MAX_STEM_LENGTH = 48;

/** An extension called `geometric` cannot have `geometric_mean`, which is DuckDB's. */
function defaultName(extension: string, kind: StarterKind): string {
  const name = `${extension}_${STARTERS[kind].suffix}`;
  return BUILT_IN_FUNCTIONS.has(name) ? `${extension}_${kind}` : name;
}

/** The kind leads the stem, so that it is never a keyword or a file such as `lib.rs`. */
export function starterFunction(extension: string, kind: StarterKind, name?: string): StarterFunction {
  const sqlName = name ?? defaultName(extension, kind);
  const ownPart = sqlName.startsWith(`${extension}_`) ? sqlName.slice(extension.length) : sqlName;
  const stem = `${kind}_${ownPart}`.toLowerCase().replace(/_+/g, "_").slice(0, MAX_STEM_LENGTH).replace(/_$/, "");
  // `test/sql/<extension>.test` is taken.
  // A function that the author has named is going to do something else than the starter does.
  const description = name === undefined ? STARTERS[kind].description : PLACEHOLDER_DESCRIPTION;
  return { kind, name: sqlName, stem: stem === extension ? `${stem}_fn` : stem, description };
}
