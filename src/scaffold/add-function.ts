import { join } from "node:path";
import { FUNCTION_CSV, FUNCTION_CSV_COLUMNS } from "../ecosystem/registry.js";
import { validateFunctionName } from "../fields/function-name.js";
import type { Problem } from "../fields/problem.js";
import { csvRow, readCsv } from "../formats/csv.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { allOrNothing, isTaken } from "../support/transaction.js";
import { refuseErrors } from "./checks.js";
import type { ExistingProject } from "./existing-project.js";
import { installedAssets } from "./installed-assets.js";
import { lineEndOfProject, withLineEnd } from "./line-ends.js";
import { ownNames } from "./own-names.js";
import { prerequisites } from "./prerequisites.js";
import { readEditable } from "./read-source.js";
import { appendLine, insertRegistration } from "./registration.js";
import { functionCsvRow, starterFiles } from "./starter-files.js";
import { type StarterFunction, type StarterKind, starterFunction } from "./starters.js";
import type { ScaffoldFile } from "./template-files.js";

/** A line that the user has to add, as its file could not be edited safely. */
export interface ManualEdit {
  file: string;
  line: string;
  reason: string;
}

export interface Addition {
  created: ScaffoldFile[];
  changed: ScaffoldFile[];
  manual: ManualEdit[];
  /** What else a project that was not generated has to do. */
  advice?: string;
  problems: Problem[];
}

interface Edit {
  file: string;
  line: string;
  /** `undefined` if the text has no place for the line. */
  apply(text: string): string | undefined;
  place: string;
}

const NAMESPACES: Partial<Record<StarterKind, "type" | "collation">> = { cast: "type", collation: "collation" };

function applyEdits(dir: string, newFiles: readonly ScaffoldFile[], edits: readonly Edit[]) {
  const contents = new Map(newFiles.map(({ path, content }) => [path, content]));
  const manual: ManualEdit[] = [];
  for (const { file, line, apply, place } of edits) {
    const pending = contents.get(file);
    const source = pending === undefined ? readEditable(join(dir, file)) : { text: pending };
    const edited = "text" in source ? apply(source.text) : undefined;
    if (edited !== undefined) contents.set(file, edited);
    else manual.push({ file, line, reason: "reason" in source ? source.reason : `it has no ${place}` });
  }
  const files = [...contents].map(([path, content]) => ({ path, content }));
  return { created: files.slice(0, newFiles.length), changed: files.slice(newFiles.length), manual };
}

/** Follows the file's own header, whose columns may be fewer or in another order. */
function csvEdit(starter: StarterFunction): Edit {
  const apply = (text: string): string | undefined => {
    const { delimiter, records, failure } = readCsv(text);
    const columns = records[0]?.cells.map((cell) => cell.trim()) ?? [];
    const fits = !failure && columns.includes("function");
    return fits ? appendLine(text, functionCsvRow(starter, columns, delimiter)) : undefined;
  };
  return {
    file: FUNCTION_CSV,
    line: functionCsvRow(starter),
    apply,
    place: "`function` column, or a quote in it is not closed",
  };
}

/** Works out what one more function needs, and writes nothing. */
export function planAddition(project: ExistingProject, kind: StarterKind, functionName: string): Addition {
  const { dir, name: extension, template } = project;
  const { problems } = validateFunctionName(functionName, {
    namespace: NAMESPACES[kind],
    ownNames: ownNames(dir),
    extension,
  });
  refuseErrors(problems);
  const starter = starterFunction(extension, kind, functionName);
  const { files, advice } = prerequisites(dir, template.id, extension);
  const created = [...starterFiles(template, extension, starter, installedAssets().templates), ...files];
  const clash = created.find(({ path }) => isTaken(join(dir, path)));
  if (clash) {
    throw new UserError(`${quote(clash.path)} exists. Nothing was written.`, "Choose another name, or move that file.");
  }
  const edits = template.registrations(starter, extension).map(
    (registration): Edit => ({
      ...registration,
      apply: (text) => insertRegistration(text, registration),
      place: `\`${registration.marker}\` comment`,
    }),
  );
  if (isTaken(join(dir, FUNCTION_CSV))) edits.push(csvEdit(starter));
  else created.push({ path: FUNCTION_CSV, content: `${csvRow(FUNCTION_CSV_COLUMNS)}\n${functionCsvRow(starter)}\n` });
  const lineEnd = lineEndOfProject(dir);
  const matching = created.map(({ path, content }) => ({ path, content: withLineEnd(content, lineEnd) }));
  return { ...applyEdits(dir, matching, edits), advice, problems };
}

export function writeAddition(dir: string, { created, changed }: Addition): Promise<void> {
  return allOrNothing((transaction) => {
    for (const { path, content } of created) transaction.create(join(dir, path), content);
    for (const { path, content } of changed) transaction.replace(join(dir, path), content);
  });
}
