import { join } from "node:path";
import { isTaken } from "../support/transaction.js";
import { installedAssets } from "./installed-assets.js";
import { readSource } from "./read-source.js";
import type { ScaffoldFile } from "./template-files.js";
import type { TemplateId } from "./templates/definition.js";

/** What a starter relies on, where the project was not generated and so lacks it. */
export interface Prerequisites {
  files: ScaffoldFile[];
  advice?: string;
}

const NONE: Prerequisites = { files: [] };

function sharedHeader(dir: string, template: TemplateId, path: string, name: string, setUp: string): Prerequisites {
  if (isTaken(join(dir, path))) return NONE;
  return {
    files: [{ path, content: installedAssets().templates.renderFile(`${template}/project/${path}`, { name }) }],
    advice: `Include ${path} in the file of your entry point, and begin that function with \`${setUp}\``,
  };
}

function quackRs(dir: string): Prerequisites {
  if (/^[^#\n]*\bquack-rs\b/m.test(readSource(join(dir, "Cargo.toml")))) return NONE;
  return {
    files: [],
    advice:
      "The new function is written with quack-rs, which Cargo.toml does not name. Run `cargo add quack-rs`, " +
      "and pass the `Connection` that its `entry_point_v2!` gives.",
  };
}

export function prerequisites(dir: string, template: TemplateId, name: string): Prerequisites {
  switch (template) {
    case "rust":
      return quackRs(dir);
    case "c":
      return sharedHeader(
        dir,
        "c",
        "src/extension.h",
        name,
        "const Loader loader = {connection, info, access}; bool loaded = true;",
      );
    case "cpp":
      return sharedHeader(dir, "cpp", "src/extension.hpp", name, `using namespace duckdb::ext_${name};`);
  }
}
