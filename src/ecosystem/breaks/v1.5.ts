import { once } from "../../support/once.js";
import { type Break, lostMember } from "./break.js";

const LISTS = "(?:optimizer|parser|operator|storage)_extensions|extension_callbacks";

export const breaksOf1_5 = once(
  () =>
    ({
      "config-lists": {
        change: "`DBConfig` holds no lists of extensions",
        cure: "Call `OptimizerExtension::Register(config, extension)`, or the `Register` of `ParserExtension`, `OperatorExtension`, `StorageExtension` or `ExtensionCallback`.",
        signs: [
          {
            use: new RegExp(`(?<![\\w.>])(\\w+)(?:\\.|->)(?:${LISTS})\\b`, "g"),
            declared: /\bDBConfig[\s&*]*@|@ = (?:duckdb::)?DBConfig::GetConfig\(/,
          },
        ],
        error: lostMember("DBConfig", LISTS),
      },
    }) satisfies Record<string, Break>,
);
