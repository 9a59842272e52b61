import { isBinding } from "../../../project/cargo/bindings.js";
import type { Dependency } from "../../../project/cargo/manifest.js";
import { compiledCode } from "../../../project/code/compiled.js";
import { childOf } from "../../../tree/paths.js";
import { defineCheck } from "../../check.js";

/** A macro crate is built for the host, so its features never reach the extension. */
const mayBeSdk = (dependency: Dependency): boolean =>
  /duck|quack/.test(dependency.crate) && !isBinding(dependency) && !dependency.crate.endsWith("-macros");

const LOADABLE = /^(?:loadable-extension(?:-v2)?|vtab-loadable)$/;
const BUNDLED = /^(?:bundled(?:-.+)?|json|parquet|extensions-full)$/;

/** The function exists only with the feature, and the attribute calls it. */
const NEEDS_THE_FEATURE = /\bduckdb_(?:rs_extension_api_init|entrypoint_c_api)\b/g;

const withFeatures = (features: string): string => `libduckdb-sys = { version = "1.4.4", features = [${features}] }`;
const GOOD = withFeatures('"loadable-extension"');

export const cargoDependencies = defineCheck({
  needs: ["project"],
  rules: {
    "cargo/loadable-extension": {
      impact: "blocker",
      summary:
        "The `duckdb` crate lacks its `loadable-extension` feature. It then links to a libduckdb that the registry's machines do not have, instead of calling the DuckDB that loads the extension.",
      example: { project: "rust", file: "Cargo.toml", bad: withFeatures(""), good: GOOD },
    },
    "cargo/bundled": {
      impact: "fragile",
      summary:
        "The release build has `bundled` on, which is for programs that carry their own DuckDB. It is fine as a dev-dependency, or in a feature that the Makefile leaves off.",
      example: {
        project: "rust",
        file: "Cargo.toml",
        bad: withFeatures('"loadable-extension", "bundled"'),
        good: GOOD,
      },
    },
    "cargo/lock-missing": {
      impact: "advice",
      summary:
        "Without `Cargo.lock` each build picks its dependencies anew, which is a note. It is a warning if the extension uses the unstable C API, whose bindings must not change. It is an error if Cargo runs with `--locked`.",
      example: { project: "rust", file: "Cargo.lock", bad: null, good: "version = 4" },
    },
  },
  *run({ project }) {
    const cargo = project.cargo();
    if (!cargo?.crate) return;
    const { dependencies, command, root } = cargo;
    const bindings = dependencies.filter(isBinding);
    const having = (pattern: RegExp) =>
      bindings.find(({ features }) => features.some((feature) => pattern.test(feature)));
    const bundled = having(BUNDLED);
    // Features add up across the whole build, so an SDK or a sibling crate may turn it on.
    const isRead = ({ dir }: Dependency): boolean => cargo.manifests.some((manifest) => manifest.dir === dir);
    const ofSiblings = cargo.manifests.flatMap((manifest) => (manifest === cargo.crate ? [] : manifest.dependencies));
    const othersMayTurnItOn =
      [...dependencies, ...ofSiblings].some((each) => mayBeSdk(each) && !isRead(each)) ||
      ofSiblings.some(({ features }) => features.some((feature) => LOADABLE.test(feature))) ||
      cargo.manifests.some(
        (manifest) => manifest !== cargo.crate && manifest.file.text.includes("/loadable-extension"),
      );
    if (bindings[0] && !having(LOADABLE) && !othersMayTurnItOn && !command.uncertain) {
      const failsToCompile = compiledCode(project).some((code) => code.search("duckdb_", NEEDS_THE_FEATURE).length > 0);
      const outcome = failsToCompile
        ? "does not compile"
        : bundled
          ? "calls its own copy of DuckDB, not the one that loads it"
          : "links to a libduckdb that the registry's runners lack";
      yield {
        rule: "cargo/loadable-extension",
        at: bindings[0].at,
        message: `The release build has \`loadable-extension\` off, so the extension ${outcome}.`,
        help: 'Add "loadable-extension" to the features.',
        impact: bundled && !failsToCompile ? "invalid" : undefined,
      };
    }
    if (bundled && !command.uncertain) {
      const feature = bundled.features.find((each) => BUNDLED.test(each));
      yield {
        rule: "cargo/bundled",
        at: bundled.at,
        message: `The release build has \`${feature}\` on, which brings in DuckDB's own sources. An extension must call the DuckDB that loads it.`,
        help: "Remove the feature. If tests need it, keep it in a feature that `make release` leaves off.",
      };
    }

    const lock = childOf(root.dir, "Cargo.lock");
    if (project.files.has(lock)) return;
    const required = command.flags.includes("--locked") || command.flags.includes("--frozen");
    const floats =
      project.abiType === "C_STRUCT_UNSTABLE" &&
      bindings.length > 0 &&
      !bindings.some(({ requirement }) => requirement?.startsWith("="));
    // The first build of a generated project writes the file, and until then nothing was tested.
    const isFresh =
      project.files.tree.source === "disk" && project.files.get("src/lib.rs")?.text.includes("duckext:register");
    if (isFresh && !required && !floats) return;
    yield {
      rule: "cargo/lock-missing",
      at: project.files.named(lock).at(),
      message: `There is no Cargo.lock, so ${required ? "the build fails under --locked" : floats ? "the registry may pick bindings for another DuckDB than the build targets" : "the registry may build with newer dependencies than you tested"}.`,
      help: "Run `cargo generate-lockfile`, and commit the file.",
      impact: required ? "blocker" : floats ? "fragile" : undefined,
    };
  },
});
