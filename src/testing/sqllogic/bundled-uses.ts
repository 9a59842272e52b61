// Every DuckDB that we can install has JSON, Parquet and ICU built in, and cannot unload them. So their use is read
// from the SQL.
import { tokensOf } from "../../engines/sql.js";

export interface BundledUse {
  extension: string;
  /** The words that need it. */
  text: string;
  /** Set for a call, as the extension under test may have a function of that name. */
  function?: string;
}

const FUNCTIONS: Record<string, RegExp> = {
  json: /^(?:json(?:_\w+)?|(?:array_|row_)?to_json|from_json(?:_strict)?|read_(?:nd)?json\w*)$/,
  parquet: /^(?:read_parquet|parquet_\w+)$/,
  icu: /^(?:icu_\w+|pg_timezone_names|make_timestamptz|current_local\w+|today)$/,
};

/** They are matched against the tokens in lower case, each with a space on both sides. */
const FORMS: readonly [extension: string, form: RegExp][] = [
  ["json", / : : json /],
  ["json", / cast \( [^()]* as json \) /],
  ["json", / (?:from|join) '[^']*\.(?:json|jsonl|ndjson)(?:\.gz|\.zst)?' /],
  ["json", /^ copy .* \( (?:[^()]* , )?format '?json'? /],
  ["parquet", / (?:from|join) '[^']*\.parquet' /],
  ["parquet", /^ copy .* (?:to '[^']*\.parquet' (?!.* format )|\( (?:[^()]* , )?format '?parquet'? )/],
  ["icu", /^ set (?:global |session )?(?:timezone|time zone|calendar) /],
  ["icu", / select current_date /],
];
/** Keeps the search linear. A longer statement is mostly data. */
const MAX_TOKENS = 2000;

/** What one statement takes from those three extensions, as far as its words tell. */
export function bundledUses(statement: string): BundledUse[] {
  const tokens: string[] = [];
  for (const [token] of tokensOf(statement)) if (tokens.push(token.toLowerCase()) === MAX_TOKENS) break;
  const calls = tokens.flatMap((name, at) =>
    tokens[at + 1] === "(" && !/^(?:table|view|into|as|with|macro|function)$/.test(tokens[at - 1] ?? "")
      ? Object.entries(FUNCTIONS).flatMap(([extension, names]) =>
          names.test(name) ? [{ extension, text: `${name}()`, function: name }] : [],
        )
      : [],
  );
  // No form may match inside a literal.
  const text = ` ${tokens.map((token) => token.replaceAll(" ", "\0")).join(" ")} `;
  const forms = FORMS.flatMap(([extension, form]) => {
    const found = form.exec(text)?.[0].trim();
    return found ? [{ extension, text: found.startsWith("copy ") ? "this COPY" : readable(found) }] : [];
  });
  const arrows = text.includes(" - > > ") ? [{ extension: "json", text: "->>", function: "->>" }] : [];
  return [...calls, ...arrows, ...forms];
}

const readable = (form: string): string => form.replace(/(?<=[:(]) | (?=[()])/g, "").replaceAll("\0", " ");
