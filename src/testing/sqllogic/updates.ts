import { TestFailure } from "../../engines/failure.js";
import { UserError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { type FileUpdate, rewriteText } from "../rewrite-text.js";
import { SCRATCH_PREFIX } from "../sandbox.js";
import type { Query } from "./records.js";

type Lines = readonly string[];
type PlacedQuery = Query & { line: number };

interface Edit {
  file: string;
  query: PlacedQuery;
  lines: Lines;
}

const SEPARATOR = "----";

function refuse(error: unknown, obstacle: string): never {
  if (!(error instanceof TestFailure) || !error.failure.diff) throw error;
  throw new TestFailure({ ...error.failure, help: `--update leaves this as it is: ${obstacle}.` });
}

/** Splices one result into a file's lines, each of which has its line end. */
function applyEdit(all: string[], { file, query, lines }: Edit): void {
  const bare = (line: string | undefined): string => line?.replace(/\r?\n$|\r$/, "") ?? "";
  const sql = query.sql.split("\n");
  const hasSeparator = bare(all[query.line + sql.length]) === SEPARATOR;
  const written = [...sql, ...(hasSeparator ? [SEPARATOR] : []), ...query.expected];
  const end = query.line + written.length;
  const old = all.slice(query.line, end);
  if (written.some((line, index) => line !== bare(old[index]))) {
    throw new UserError(`${quote(file)} changed while it was being tested.`, "Run --update again.");
  }
  const endOf = (line: string | undefined): string => line?.slice(bare(line).length) ?? "";
  // A comment may follow the SQL directly, but would now be taken for a row.
  const gap = bare(all[end]) === "" ? [] : [""];
  const block = [...sql, SEPARATOR, ...lines, ...gap].map(
    (line, index, { length }) =>
      line + (index === length - 1 ? endOf(old.at(-1)) : endOf(old[index]) || endOf(all[query.line - 1])),
  );
  all.splice(query.line, old.length, block.join(""));
}

/** The expected results that `--update` rewrites. */
export class Updates {
  /** What each query must give from now on. One in a loop or an included file runs more than once. */
  private readonly settled = new Map<string, Promise<Lines>>();
  private readonly edits = new Map<string, Edit>();
  private ofThisFile: string[] = [];

  /** Judges a result with `expect`. The first time that it differs, what `respell` gives is expected instead. */
  async settle(
    file: string,
    query: PlacedQuery,
    expect: (lines: Lines) => Promise<void>,
    respell: () => Promise<Lines | { obstacle: string }>,
  ): Promise<void> {
    const key = `${query.line}:${file}`;
    const earlier = this.settled.get(key);
    if (earlier) {
      return expect(await earlier.catch(() => query.expected)).catch((error) => {
        this.edits.delete(key);
        refuse(error, "the query runs more than once, with different results");
      });
    }
    const rewrite = async (error: unknown): Promise<Lines> => {
      if (!(error instanceof TestFailure) || !error.failure.diff) throw error;
      const lines = await respell();
      if ("obstacle" in lines) refuse(error, lines.obstacle);
      if (lines.some((line) => line.includes(SCRATCH_PREFIX))) refuse(error, "__TEST_DIR__ is another at each run");
      await expect(lines).catch(() => refuse(error, "the result would not be read back as it is"));
      this.edits.set(key, { file, query, lines });
      this.ofThisFile.push(key);
      return lines;
    };
    const settling = expect(query.expected).then(() => query.expected, rewrite);
    this.settled.set(key, settling);
    await settling;
  }

  /** What a process gave before it crashed is not written. */
  endFile({ trusted }: { trusted: boolean }): void {
    for (const key of trusted ? [] : this.ofThisFile) {
      this.edits.delete(key);
      this.settled.delete(key);
    }
    this.ofThisFile = [];
  }

  write(): FileUpdate[] {
    const lastFirst = [...this.edits.values()].sort((a, b) => b.query.line - a.query.line);
    return [...new Set(lastFirst.map(({ file }) => file))].sort().map((path) =>
      rewriteText(path, (text) => {
        const all = text.split(/(?<=\n|\r(?!\n))/);
        for (const edit of lastFirst) if (edit.file === path) applyEdit(all, edit);
        return all.join("");
      }),
    );
  }
}
