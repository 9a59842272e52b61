import { callbacksIn } from "../../../project/code/callbacks.js";
import { shippedCode } from "../../../project/code/compiled.js";
import { quote } from "../../../support/text.js";
import { defineCheck } from "../../check.js";

const callback = (body: string): string => `extern "C" fn bind(info: duckdb_bind_info) {\n    ${body}\n}`;

export const unguardedPanics = defineCheck({
  needs: ["project"],
  rules: {
    "source/unguarded-panic": {
      impact: "advice",
      summary: 'A panic directly in an `extern "C"` function ends the user\'s process.',
      example: {
        project: "rust",
        file: "src/bind.rs",
        given: { "Cargo.toml": 'quack-rs = "0.20"' },
        bad: callback("let path = read_path(info).unwrap();"),
        good: callback("let Ok(path) = read_path(info) else { return fail(info) };"),
      },
    },
  },
  *run({ project }) {
    for (const code of shippedCode(project)) {
      for (const { name, panics } of code.language === "rust" ? callbacksIn(code) : []) {
        for (const at of panics) {
          yield {
            rule: "source/unguarded-panic",
            at,
            message: `If this ${quote(at.file.text.slice(at.start, at.end))} panics, nothing in ${quote(name)} catches it, and the user's process ends.`,
            help: "Report the error to DuckDB, or run the body inside `std::panic::catch_unwind`.",
          };
        }
      }
    }
  },
});
