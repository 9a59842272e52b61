import { LATE_CRATE_METHODS, LATE_QUACK_RS_FEATURE, SHARED_LATER_FUNCTIONS } from "../../ecosystem/late-slots.js";
import { compareReleases, NEWEST_LINE } from "../../ecosystem/releases.js";
import { type CodeFile, NEARBY } from "../../formats/code/code-file.js";
import { oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import { bindingsOf } from "../cargo/bindings.js";
import type { Cargo } from "../cargo/cargo.js";
import { compiledCode } from "../code/compiled.js";
import type { Project } from "../project.js";
import { apiOfLaterFunctions, type Call, callsIn, callsOfApi, definedIn } from "./later-calls.js";

/** A way by which a Rust extension comes to a late slot of the function table. */
export interface LateUse {
  name: string;
  at: Place;
  /** It is a call of the C function itself, under no condition. */
  certain: boolean;
}

const TEXT_ARGUMENT = /^\s*\(\s*(?:&?format!|r?#*")/;

const namesConnection = oncePer(({ masked }: CodeFile) => /\b(?:Connection|Transaction)\b/.test(masked));

/** Other databases' crates have the same methods. */
const isOfOtherDatabase = oncePer(
  ({ masked }: CodeFile) =>
    /\b(?:rusqlite|sqlx|diesel|mysql|(?:tokio_)?postgres)::/.test(masked) &&
    !/\bduckdb::(?:\{[^;]{0,500}?)?\b(?:Connection|Transaction|Statement|params)\b/.test(masked),
);

/** Reading cannot tell a receiver's type, so a common name such as `execute` needs another sign of SQL. */
function lateMethodCalls(project: Project, cargo: Cargo): Call[] {
  if (!cargo.dependencies.some(({ crate }) => crate === "duckdb")) return [];
  const release = bindingsOf(cargo)?.release ?? NEWEST_LINE.duckdb;
  const known = LATE_CRATE_METHODS.filter(({ since }) => compareReleases(release, since) >= 0);
  const methods = new Set(known.flatMap((each) => each.methods));
  const sources = compiledCode(project);
  const hint = new RegExp(`\\.(?:${[...methods].join("|")})\\b`);
  const calls = sources.flatMap((code) => callsIn(project, code, hint, /(?<=\.)(\w+)(?=\s*(?:\(|::<))/g, methods));
  const defined = new Set(calls.length > 0 ? sources.flatMap(definedIn) : []);
  const isTelling = (name: string): boolean => name.includes("_") && !defined.has(name);
  const takesText = ({ at, code }: Call): boolean => TEXT_ARGUMENT.test(code.masked.slice(at.end, at.end + NEARBY));
  return calls
    .filter(({ code }) => !isOfOtherDatabase(code))
    .filter((call) => isTelling(call.name) || takesText(call) || namesConnection(call.code));
}

export const lateUsesInRust = oncePer((project: Project): LateUse[] => {
  const cargo = project.cargo();
  if (!cargo) return [];
  const isLate = (name: string): boolean => apiOfLaterFunctions().has(name) && !SHARED_LATER_FUNCTIONS.has(name);
  const features = cargo.dependencies
    .filter(({ crate }) => crate === "quack-rs")
    .flatMap(({ features, at }) =>
      features.filter((name) => LATE_QUACK_RS_FEATURE.test(name)).map((name) => ({ name, at })),
    );
  return [
    ...callsOfApi(project, { has: isLate }).map(({ name, at, conditional }) => ({ name, at, certain: !conditional })),
    ...[...lateMethodCalls(project, cargo), ...features].map(({ name, at }) => ({ name, at, certain: false })),
  ];
});
