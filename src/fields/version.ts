import { quote } from "../support/text.js";
import { type CheckResult, checked, problem } from "./problem.js";

export type Stability = "unstable" | "pre-release" | "stable";

const COMMIT_HASH = /^[0-9a-f]{7,40}$/;
/** `2025120401`, or a date with separators that cannot be a version, such as `2026.08.15`. */
const DATE_STAMP = /^20\d\d(?:(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])\d{0,6}|-\d\d-\d\d|\.0\d\.\d\d|\.\d\d\.0\d)$/;
const NUMBER = "(?:0|[1-9]\\d{0,14})";
/** The `semver` package takes longer to load than a descriptor takes to check. The tests hold this to it. */
const SEMVER = new RegExp(`^v?(${NUMBER})\\.${NUMBER}\\.${NUMBER}(?:-([^+]{1,200}))?(?:\\+(.{1,200}))?$`);
const isLabel = (text: string): boolean => /^[A-Za-z\d-]+$/.test(text);
const FORMS = "`0.1.0` (pre-release), `1.0.0` (stable) or a commit hash of 7 to 40 lower-case hex digits (unstable)";

/** The stability tier, or `null` for a date stamp and for what is not a version. */
export function classifyExtensionVersion(version: string): Stability | null {
  if (DATE_STAMP.test(version)) return null;
  if (COMMIT_HASH.test(version)) return "unstable";
  const [, major, prerelease, build] = SEMVER.exec(version) ?? [];
  const isSound =
    (prerelease?.split(".").every((label) => isLabel(label) && !/^0\d+$/.test(label)) ?? true) &&
    (build?.split(".").every(isLabel) ?? true);
  if (major === undefined || !isSound) return null;
  return major === "0" || prerelease ? "pre-release" : "stable";
}

export function validateExtensionVersion(version: string): CheckResult {
  if (DATE_STAMP.test(version)) {
    const message = `${quote(version)} is a date stamp, which tells users nothing of the extension's stability.`;
    return checked(problem("version/date-stamp", message, `Write ${FORMS}.`));
  }
  if (classifyExtensionVersion(version) === null) {
    const help = /^\d+\.\d+$/.test(version) ? `Write all three numbers: \`${version}.0\`.` : `Write ${FORMS}.`;
    return checked(
      problem(
        "version/not-a-version",
        `${quote(version)} is not a version, so users cannot tell how stable the extension is.`,
        help,
      ),
    );
  }
  if (!version.startsWith("v")) return checked();
  const message = `${quote(version)} is written as a git tag. A version has no leading v.`;
  return checked(problem("version/v-prefix", message, `Write ${quote(version.slice(1))}.`));
}
