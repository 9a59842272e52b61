import { oncePer } from "../../support/once.js";
import { isInside, resolveIn } from "../../tree/paths.js";
import type { SourceFile } from "../../tree/source-file.js";
import { isKnown } from "../unknown.js";
import type { CmakeArgument } from "./commands.js";
import { argumentAfter, type CmakeCall, type CmakeScript, callsOf, hasArgument } from "./script.js";

/** DuckDB's commands that build a loadable extension, which take its name first. */
export const CPP_BUILDERS = ["build_loadable_extension", "build_extension_library"];
export const C_API_BUILDERS = ["", "_v2", "_unstable"].map((form) => `build_loadable_extension_capi${form}`);

const COMPILERS = [
  ...CPP_BUILDERS,
  ...C_API_BUILDERS,
  "build_static_extension",
  "add_library",
  "add_library_unity",
  "add_executable",
  "target_sources",
];

/** The calls that take source files. */
export const compilingCalls = (cmake: CmakeScript | undefined): CmakeCall[] => callsOf(cmake, ...COMPILERS);

/** Without the calls about what `make` leaves alone: a target or a folder that is built only on request. */
export function builtByDefault(cmake: CmakeScript): CmakeScript {
  const onRequest = cmake.commands.filter((call) => hasArgument(call, "EXCLUDE_FROM_ALL"));
  if (onRequest.length === 0) return cmake;
  const targets = new Set(onRequest.map(({ args }) => args[0]?.text));
  const dirs = onRequest.flatMap(({ name, dir, args }) =>
    name === "add_subdirectory" ? (resolveIn(dir, args[0]?.text ?? "") ?? []) : [],
  );
  const isLeftOut = oncePer(({ path }: SourceFile) => dirs.some((dir) => isInside(dir, path)));
  const isBuilt = ({ args, at }: CmakeCall): boolean => !targets.has(args[0]?.text) && !isLeftOut(at.file);
  return { ...cmake, commands: cmake.commands.filter(isBuilt) };
}

/** The names that the shared libraries may have on disk. */
export function sharedLibraryNames(cmake: CmakeScript): CmakeArgument[] {
  const shared = callsOf(cmake, "add_library").filter(
    (call) =>
      !/^(?:STATIC|OBJECT|INTERFACE|ALIAS|UNKNOWN)$/.test(call.args[1]?.text ?? "") && !hasArgument(call, "IMPORTED"),
  );
  const isOwn = ({ at }: CmakeCall | CmakeArgument): boolean => at.file === cmake.file;
  const renames = callsOf(cmake, "set_target_properties", "set_property").flatMap((call) => {
    const output = argumentAfter(call, "OUTPUT_NAME") ?? argumentAfter(call, "LIBRARY_OUTPUT_NAME");
    return output
      ? { output, maybe: call.maybe, target: call.args[call.name === "set_property" ? 1 : 0]?.text ?? "" }
      : [];
  });
  const targets = shared.flatMap(({ args }) => args[0] ?? []);
  const targetNames = new Set(targets.map(({ text }) => text));
  const surelyRenamed = new Set(renames.filter(({ maybe }) => !maybe).map(({ target }) => target));
  const names = [
    ...renames.filter(({ target }) => targetNames.has(target) || !isKnown(target)).map(({ output }) => output),
    ...targets.filter(({ text }) => !surelyRenamed.has(text)),
  ];
  // Beside a library of the top file, one that a subfolder names at run time is a vendored dependency.
  return shared.some(isOwn)
    ? [...names.filter(isOwn), ...names.filter((name) => !isOwn(name) && isKnown(name.text))]
    : names;
}
