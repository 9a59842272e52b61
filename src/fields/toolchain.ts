import { ALWAYS_INSTALLED, TOOLCHAIN_SYNONYMS, TOOLCHAINS } from "../ecosystem/toolchains.js";
import { closest } from "../support/suggest.js";
import { quote } from "../support/text.js";
import { listProblems, meantItems } from "./list.js";
import { type CheckResult, checked, type Problem, problem } from "./problem.js";

function unknownToolchain(name: string): Problem {
  if (ALWAYS_INSTALLED.includes(name.toLowerCase())) {
    const message = `${quote(name)} is not a toolchain, and does nothing: every build has it already.`;
    return problem("toolchain/no-effect", message, "Remove it.", { part: name });
  }
  const meant = TOOLCHAIN_SYNONYMS.get(name.toLowerCase()) ?? closest(name, TOOLCHAINS);
  return problem(
    "toolchain/unknown",
    `${quote(name)} is not a toolchain, so the registry installs nothing for it.`,
    meant
      ? `Did you mean ${quote(meant)}?`
      : `Remove it; libraries belong in vcpkg.json. The toolchains are ${TOOLCHAINS.join(", ")}.`,
    { part: name },
  );
}

export function validateToolchains(list: string, extraToolchains: readonly string[] = []): CheckResult {
  const unknown = meantItems(list).filter((name) => !TOOLCHAINS.includes(name) && !extraToolchains.includes(name));
  return checked(
    ...listProblems("toolchain", list, "installs nothing"),
    ...[...new Set(unknown)].map(unknownToolchain),
  );
}
