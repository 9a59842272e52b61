import { childOf } from "../../../tree/paths.js";
import { defineCheck, described } from "../../check.js";
import { encodingCause } from "../unreadable.js";

const CSV_PATH = "docs/function_descriptions.csv";
const COLUMNS = ["function", "description", "comment", "example"];

const headerOf = (text: string): string[] =>
  (/^.*/.exec(text)?.[0] ?? "").split(/[,;\t|]/).map((column) => column.replaceAll('"', "").trim().toLowerCase());

export const functionCsv = defineCheck({
  needs: ["entry"],
  rules: {
    "registry/function-csv-name": {
      impact: "invalid",
      summary: "The website reads function texts only from `docs/function_descriptions.csv`.",
      example: described(
        "extensions/my_ext/docs/function_description.csv",
        "extensions/my_ext/docs/function_descriptions.csv",
      ),
    },
    "registry/function-csv-columns": {
      impact: "invalid",
      summary: "The function CSV is UTF-8, and has the columns `function,description,comment,example`.",
      example: described("the header `name,description`", "the header `function,description,comment,example`"),
    },
  },
  *run({ entry: { files, dir, paths } }) {
    for (const path of paths) {
      const file = /\.csv$/i.test(path) ? files.get(childOf(dir, path)) : undefined;
      if (!file || file.unread) continue;
      const header = headerOf(file.text);
      if (path === CSV_PATH) {
        const encoding = encodingCause(file, "the website");
        const missing = COLUMNS.filter((column) => !header.includes(column));
        if (encoding) yield { rule: "registry/function-csv-columns", ...encoding };
        else if (missing.length > 0) {
          const message = `The header lacks ${missing.join(", ")}, so the website cannot read the function texts.`;
          yield {
            rule: "registry/function-csv-columns",
            at: file.at(),
            message,
            help: `Start the file with \`${COLUMNS.join(",")}\`.`,
          };
        }
      } else if (!paths.includes(CSV_PATH) && (/function/i.test(path) || header[0] === "function")) {
        const message = "The website does not look for function texts under this name, so they are lost.";
        yield {
          rule: "registry/function-csv-name",
          at: file.at(),
          message,
          help: `Move it to \`${CSV_PATH}\`, beside the descriptor.`,
        };
      }
    }
  },
});
