import { crateOfRelease, parseRelease, releaseOfCrate, shareUnstableLayout } from "../../../ecosystem/releases.js";
import { defineCheck, described } from "../../check.js";
import { isBinding } from "../cargo/dependencies.js";

export const abiBindings = defineCheck({
  needs: ["project"],
  rules: {
    "abi/bindings-differ": {
      impact: "invalid",
      summary:
        "In an unstable build, the Rust bindings must be those of the targeted release. Where the two releases share a function table, it is a note.",
      example: described(
        "an unstable build that targets v1.5.6, with libduckdb-sys 1.4.4",
        "the same with libduckdb-sys 1.10506.0",
      ),
    },
  },
  *run({ project }) {
    const cargo = project.cargo();
    const target = parseRelease(project.targetVersion ?? "");
    if (!cargo || !target || project.abiType !== "C_STRUCT_UNSTABLE") return;
    const bindings = cargo.dependencies.filter(isBinding);
    const exact = bindings.find(({ requirement }) => /^=\s*\d+\.\d+\.\d+$/.test(requirement ?? ""));
    const versions = exact?.requirement ? [exact.requirement.slice(1).trim()] : cargo.locked("libduckdb-sys");
    const [version] = versions;
    if (!version || versions.some((each) => releaseOfCrate(each) === target)) return;
    const release = releaseOfCrate(version);
    const compatible = shareUnstableLayout(release, target);
    yield {
      rule: "abi/bindings-differ",
      at: (exact ?? bindings[0])?.at ?? cargo.lockFile?.find('name = "libduckdb-sys"') ?? cargo.root.root.at,
      message: `The bindings (${version}) are for DuckDB ${release}, and the build targets ${target}. ${compatible ? "The two share a function table, so it works." : "Their unstable functions lie in another order, so a call may reach the wrong one."}`,
      help: `Require \`=${crateOfRelease(target)}\`, and update Cargo.lock.`,
      impact: compatible ? "advice" : undefined,
    };
  },
});
