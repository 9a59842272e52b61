import { csvRow, readCsv } from "../../formats/csv.js";
import type { SourceFile } from "../../tree/source-file.js";
import type { Outcome } from "../outcome.js";
import { type FileUpdate, rewriteText } from "../rewrite-text.js";
import { listNames } from "./list-names.js";
import type { Survey } from "./survey.js";

function withRows(text: string, rows: readonly string[]): string {
  const end = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  return text + (/[\r\n]$/.test(text) ? "" : end) + rows.join(end) + end;
}

/** Holds the texts for the registry's website against the real functions. With `onUpdate`, it adds the missing rows. */
export function checkFunctionCsv(
  file: SourceFile,
  { added, builtIn, otherNames }: Survey,
  onUpdate: ((update: FileUpdate) => void) | undefined,
): Outcome {
  const { records, delimiter, failure } = readCsv(file.text);
  const [columns = [], ...rows] = records.map(({ cells }) => cells.map((cell) => cell.trim().toLowerCase()));
  if (failure || !columns.includes("function")) {
    return {
      status: "warned",
      reason: `${file.path} cannot be read as a list of functions; \`duckext validate\` shows why`,
    };
  }
  const described = new Set(rows.map((cells) => cells[columns.indexOf("function")] ?? ""));
  const registered = new Set(["", ...added.map(({ name }) => name), ...builtIn, ...otherNames]);
  const unknown = [...described].filter((name) => !registered.has(name));
  const missing = added.filter(({ name }) => !described.has(name));

  const reasons = [];
  if (unknown.length > 0) {
    reasons.push(`${file.path} describes ${listNames(unknown)}, which the extension does not register`);
  }
  if (missing.length > 0 && onUpdate) {
    const lines = missing.map(({ name, description, example }) => {
      const cells = new Map(Object.entries({ function: name, description, example }));
      return csvRow(
        columns.map((column) => cells.get(column) ?? ""),
        delimiter,
      );
    });
    onUpdate(rewriteText(file.shown, (text) => withRows(text, lines)));
  } else if (missing.length > 0) {
    reasons.push(
      `${file.path} has no row for ${listNames(missing.map(({ name }) => name))}; --update adds what is missing`,
    );
  }
  return reasons.length > 0 ? { status: "warned", reason: reasons.join("\n") } : { status: "passed" };
}
