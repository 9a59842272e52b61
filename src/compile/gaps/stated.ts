import { knownPortOf, NOT_FROM_VCPKG, PORTS } from "../../ecosystem/vcpkg.js";
import { quote } from "../../support/text.js";
import { lacksRustTarget } from "../cross/rust-target.js";
import type { Diagnostic } from "../diagnostics.js";
import { missingHeader } from "../foreign.js";
import type { Lack } from "../job.js";

const install = (what: string): Lack => ({ reason: `${what} is not installed here.`, help: "Install it." });

/** The registry's machines may have it with no word from the project. */
const isOnRunners = (name: string): boolean =>
  NOT_FROM_VCPKG.test(name) || PORTS[knownPortOf(name) ?? ""]?.inImage === true;

/** What no file of the project declares, but a tool says outright. A pattern's group is given to its function. */
const STATEMENTS: readonly [RegExp, (name: string) => Lack | undefined][] = [
  [/the `([\w.-]+)` target may not be installed/, lacksRustTarget],
  [
    /Could(?: not|n't) resolve host|Could not download|download(?:ing)? \S+ failed|failed to (?:download|clone|fetch)|(?:Build|Download) step for \S+ failed|--offline/i,
    () => ({ reason: "A download failed.", help: "Check the network, and try again." }),
  ],
  [
    /requires rustc|is not supported by the following package|CMake [\d.]+ or higher is required|toolchain '.*' is not installed/,
    () => ({
      reason: "The project needs another version of a build tool.",
      help: "Install the one that the error names.",
    }),
  ],
  [/Could NOT find ([\w+-]+)/, (name) => (isOnRunners(name) ? install(quote(name)) : undefined)],
  [
    /(?:sh: (?:(?:line )?\d+: )?|make(?:\[\d+\])?: )([\w.+-]+): (?:(?:command )?not found|No such file)/,
    (name) => install(`The program ${quote(name)}`),
  ],
  // The build scripts of crates
  [
    /(?:system library|failed to find tool|is) [`"]([\w.+-]+)[`"](?: required| not installed|:)/,
    (name) => install(quote(name)),
  ],
  [/(?:not|Unable to) find (?:directory of )?`?(OpenSSL|protoc|libclang)(?! \(|,)/, (name) => install(quote(name))],
];

/** `printed` is all that the step printed: a tool may give the cause well before its error. */
export function statedLack({ kind, message, text }: Diagnostic, printed: string): Lack | undefined {
  if (kind === "header") {
    const header = missingHeader(message) ?? "";
    const port = Object.entries(PORTS).find(
      ([, { inImage, headers }]) => inImage && headers && header.startsWith(headers),
    );
    return port && install(`The library with ${quote(header)}`);
  }
  // A compiler quotes the source, in which any word may stand.
  const statements = kind === "code" ? STATEMENTS.slice(0, 1) : STATEMENTS;
  for (const [pattern, lackOf] of statements) {
    const match = pattern.exec(text) ?? pattern.exec(printed);
    const lack = match && lackOf(match[1] ?? "");
    if (lack) return lack;
  }
  return undefined;
}
