import { ALWAYS_INSTALLED, TOOLCHAIN_SYNONYMS, TOOLCHAINS } from "../ecosystem/toolchains.js";
import { closest } from "../support/suggest.js";
import { quote } from "../support/text.js";
import { listProblems, meantItems } from "./list.js";
import { type CheckResult, checked, type Problem, problem } from "./problem.js";

function meantBy(name: string): string | undefined {
  if (TOOLCHAINS.includes(name)) return name;
  const lower = name.toLowerCase();
  return ALWAYS_INSTALLED.includes(lower) ? undefined : (TOOLCHAIN_SYNONYMS.get(lower) ?? closest(name, TOOLCHAINS));
}

function unknownToolchain(name: string): Problem {
  if (ALWAYS_INSTALLED.includes(name.toLowerCase())) {
    const message = `${quote(name)} is not a toolchain, and does nothing: every build has it already.`;
    return problem("toolchain/no-effect", message, "Remove it.", { part: name });
  }
  const meant = meantBy(name);
  return problem(
    "toolchain/unknown",
    `${quote(name)} is not a toolchain, so the registry installs nothing for it.`,
    meant
      ? `Did you mean ${quote(meant)}?`
      : `Remove it; libraries belong in vcpkg.json. The toolchains are ${TOOLCHAINS.join(", ")}.`,
    { part: name },
  );
}

/** The cure for a list in which nothing is, or is meant as, a toolchain. */
export const REMOVE_THE_KEY = "Remove the `requires_toolchains` line. Libraries belong in vcpkg.json.";

/** No item is a toolchain or looks like one, so the way that they are separated does not matter. */
export function namesNoToolchain(list: string, extraToolchains: readonly string[] = []): boolean {
  return meantItems(list).every((name) => !extraToolchains.includes(name) && meantBy(name) === undefined);
}

export function validateToolchains(list: string, extraToolchains: readonly string[] = []): CheckResult {
  const unknown = meantItems(list).filter((name) => !TOOLCHAINS.includes(name) && !extraToolchains.includes(name));
  const ofItems = [...new Set(unknown)].map(unknownToolchain);
  const ofList = listProblems("toolchain", list, "installs nothing");
  if (ofList.length === 0 || ofItems.length === 0) return checked(...ofList, ...ofItems);
  if (namesNoToolchain(list, extraToolchains)) {
    const rule = ofItems.some(({ rule }) => rule === "toolchain/unknown") ? "toolchain/unknown" : "toolchain/no-effect";
    const message = `Nothing in ${quote(list.trim())} is a toolchain, so the registry installs nothing for it.`;
    return checked(problem(rule, message, REMOVE_THE_KEY));
  }
  // The corrected list would hold an item that another finding says to change.
  const reworded = (each: Problem): Problem =>
    each.replacement === undefined ? each : { ...each, help: "Put only a `;` between the items." };
  return checked(...ofList.map(reworded), ...ofItems);
}
