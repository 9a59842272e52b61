import { plainName } from "../../ecosystem/vcpkg.js";
import { host } from "../../support/host.js";
import type { Diagnostic } from "../diagnostics.js";
import { missingHeader } from "../foreign.js";
import { portOf, withBrought } from "../ports/machine.js";
import { type Gap, isNotOfCode, ONLY_THERE, type Scene } from "./gap.js";

/** A compiler's error starts with its file, whose path may hold any word. */
const withoutPlaces = (text: string, root: string): string =>
  text.replaceAll(host.slashed(root), "").replace(/^[^\s:]+:\d+:(?:\d+:)?/gm, "");

/** The error names one of the port's headers, its package, or something that it declares. */
function isAbout(port: string, { text }: Diagnostic, { project }: Scene): boolean {
  const said = withoutPlaces(text, project.root);
  const { names, packages, headers, libraries } = portOf(port) ?? {};
  const words = [port.replace(/^lib|-.*/g, ""), packages, headers, libraries && `-l${libraries.split(" ")[0]}`];
  const starts = (word: string): boolean =>
    new RegExp(`(?<![a-z])(?:lib|Find)?${word.replace(/[^\w/-]/g, "\\$&")}`, "i").test(said);
  return names?.test(said) || said.includes(`lib${plainName(port)}`) || words.some((word) => word && starts(word));
}

/** An `#error` says what it likes, so the condition above it counts too. */
function withCondition(error: Diagnostic, { project }: Scene): Diagnostic {
  const { file, line, text } = error;
  const source = file && line && text.includes("#error") ? project.model.files.get(file) : undefined;
  return source && line ? { ...error, text: `${source.line(line - 1)}\n${text}` } : error;
}

export function portGaps(scene: Scene): Gap[] {
  const { ports, target } = scene;
  if (!ports) return [];
  const { absent, standIns, noVcpkg, prefix } = ports;
  const concerns = (names: readonly string[], error: Diagnostic): boolean =>
    withBrought(names).some((port) => isAbout(port, withCondition(error, scene), scene));
  // A port that is not in our table may have any header, and may bring any other port.
  const isUnknown = (port: string): boolean => !portOf(port)?.headers && !portOf(port)?.files;
  const asksForVcpkg = ({ kind, text }: Diagnostic): boolean => kind === "configure" && /vcpkg/i.test(text);
  const why = noVcpkg ? ` ${noVcpkg.reason}` : "";
  const help =
    noVcpkg?.help ?? (target ? ONLY_THERE : "`duckext preflight` builds with vcpkg's, as the registry does.");
  const ofAbsent: Gap = {
    reason: `vcpkg.json lists ${absent.join(", ")}, which this machine does not have.${why}`,
    help,
    explains: (error) =>
      concerns(absent, error) || (missingHeader(error.message) ? absent.some(isUnknown) : isNotOfCode(error)),
  };
  const ofStandIns: Gap = {
    reason: `This machine's ${standIns.join(", ")} stood in for the registry's, and the error may come from the difference.${why}`,
    help,
    explains: (error) =>
      concerns(standIns, error) ||
      asksForVcpkg(error) ||
      (prefix !== undefined && error.text.includes(host.slashed(prefix))),
    isOfPorts: true,
  };
  return [...(absent.length > 0 ? [ofAbsent] : []), ...(standIns.length > 0 ? [ofStandIns] : [])];
}
