import { FUNCTION_CSV_COLUMNS } from "../ecosystem/registry.js";
import { csvRow } from "../formats/csv.js";
import { STARTERS, type StarterFunction } from "./starters.js";
import type { ScaffoldFile, TemplateFiles } from "./template-files.js";
import type { Template } from "./templates/definition.js";

/** The source file and the SQLLogicTest of one function. */
export function starterFiles(
  template: Template,
  extension: string,
  starter: StarterFunction,
  templates: TemplateFiles,
): ScaffoldFile[] {
  const { kind, name, stem } = starter;
  const variables = { name: extension, function: name, kind, stem, ...template.starterVariables?.(starter, extension) };
  const testParts = ["common/parts/test-header", `common/starters/${kind}`, `${template.id}/starters/${kind}`]
    .map((part) => templates.renderPart(`${part}.test`, variables))
    .filter(Boolean);
  return [
    {
      path: `src/${stem}.${template.sourceExtension}`,
      content: templates.renderFile(`${template.id}/starters/${kind}.${template.sourceExtension}`, variables),
    },
    { path: `test/sql/${stem}.test`, content: `${testParts.join("\n\n")}\n` },
  ];
}

export function functionCsvRow(
  { kind, name, description }: StarterFunction,
  columns = FUNCTION_CSV_COLUMNS,
  delimiter = ",",
): string {
  const cells = new Map(Object.entries({ function: name, description, example: STARTERS[kind].example(name) }));
  return csvRow(
    columns.map((column) => cells.get(column) ?? ""),
    delimiter,
  );
}
