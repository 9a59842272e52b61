import parseExpression from "spdx-expression-parse";
import { DEPRECATED_LICENSE_IDS, EXCEPTION_IDS, LICENSE_IDS } from "../ecosystem/spdx.js";
import { once } from "../support/once.js";
import { closest } from "../support/suggest.js";
import { quote } from "../support/text.js";
import { type CheckResult, checked, type Problem, problem } from "./problem.js";

const MAX_EXPRESSION_LENGTH = 1000;
const WORD = /[A-Za-z0-9.:-]+/g;
const OPERATORS = ["AND", "OR", "WITH"];
const GNU_ID = /^(?:[AL]?GPL|GFDL)-\d\.\d$/;

/** Everyday names, reduced by `squeeze`. General correctors take `BSL 1.1` for Boost's `BSL-1.0`. */
const EVERYDAY_NAMES: ReadonlyMap<string, readonly string[]> = new Map([
  ["bsl1.1", ["BUSL-1.1"]],
  ["businesssource1.1", ["BUSL-1.1"]],
  ["businesssource", ["BUSL-1.1"]],
  ["bsl", ["BUSL-1.1", "BSL-1.0"]],
  ["boost", ["BSL-1.0"]],
  ["apache", ["Apache-2.0"]],
  ["bsd", ["BSD-3-Clause", "BSD-2-Clause"]],
  ["bsd3", ["BSD-3-Clause"]],
  ["bsd2", ["BSD-2-Clause"]],
  ["mozillapublic2", ["MPL-2.0"]],
  ["elv2", ["Elastic-2.0"]],
  ["publicdomain", ["Unlicense", "CC0-1.0"]],
  ["proprietary", ["LicenseRef-Proprietary"]],
]);

const squeeze = (text: string): string =>
  text
    .toLowerCase()
    .replace(/\b(?:the|licen[cs]e|version)\b|(?<=gpl|mpl|apache|\s)v(?=\d)|\.0\b/g, "")
    .replace(/[^a-z0-9.]/g, "");

const onlyOrLater = (id: string): string[] => (GNU_ID.test(id) ? [`${id}-only`, `${id}-or-later`] : [id]);

const wordsOf = (expression: string): string[] => expression.match(WORD) ?? [];

function parses(expression: string): boolean {
  if (expression.length > MAX_EXPRESSION_LENGTH) return false;
  try {
    parseExpression(expression);
    return true;
  } catch {
    return false;
  }
}

/** The licence and exception ids in an expression, without the operators. */
export function licenseIdsOf(expression: string): string[] {
  return wordsOf(expression).filter((word) => !OPERATORS.includes(word.toUpperCase()));
}

const ALL_IDS = LICENSE_IDS.concat(DEPRECATED_LICENSE_IDS);
const byLowerCase = once(() => new Map(ALL_IDS.concat(EXCEPTION_IDS, OPERATORS).map((id) => [id.toLowerCase(), id])));
const squeezedIds = once(() => ALL_IDS.map(squeeze));

const withOfficialCase = (expression: string): string =>
  expression.replace(
    WORD,
    (word) => byLowerCase().get(word.toLowerCase()) ?? word.replace(/^licenseref-/i, "LicenseRef-"),
  );

function candidatesFor(text: string): readonly string[] {
  const squeezed = squeeze(text);
  const everyday = EVERYDAY_NAMES.get(squeezed);
  if (everyday) return everyday;
  const near = ALL_IDS[squeezedIds().indexOf(squeezed)] ?? closest(text.trim(), ALL_IDS);
  return near ? onlyOrLater(near) : [];
}

function suggestions(expression: string): readonly string[] {
  if (expression.length > MAX_EXPRESSION_LENGTH) return [];
  const pieces = expression.split(/\s+(OR|AND)\s+|\s*\/\s*/i);
  if (pieces.length === 1) return candidatesFor(expression);
  const mended = pieces.map((piece, at) => (at % 2 ? (piece?.toUpperCase() ?? "OR") : candidatesFor(piece)[0]));
  return mended.includes(undefined) ? [] : [mended.join(" ")];
}

function deprecations(expression: string): Problem[] {
  return licenseIdsOf(expression)
    .filter((id) => DEPRECATED_LICENSE_IDS.includes(id))
    .map((id) =>
      problem(
        "license/deprecated",
        `SPDX has deprecated ${quote(id)}, and licence scanners may not accept it.`,
        GNU_ID.test(id)
          ? `Write ${onlyOrLater(id).map(quote).join(" or ")}, as your licence notice says.`
          : "Write its successor, from https://spdx.org/licenses/.",
        { part: id },
      ),
    );
}

export function validateSpdxLicense(expression: string): CheckResult {
  if (LICENSE_IDS.includes(expression)) return checked();
  if (parses(expression)) return checked(...deprecations(expression));
  const recased = expression.length > MAX_EXPRESSION_LENGTH ? expression : withOfficialCase(expression);
  if (parses(recased)) {
    const message = `${quote(expression)} is not in SPDX's letter case, and tools that match ids exactly refuse it.`;
    return checked(problem("license/letter-case", message, `Write ${quote(recased)}.`, { replacement: recased }));
  }
  const meant = suggestions(expression);
  return checked(
    problem(
      "license/not-spdx",
      `${quote(expression)} is not an SPDX licence id or expression, so no tool can tell what users may do.`,
      meant.length > 0
        ? `Did you mean ${meant.map(quote).join(" or ")}?`
        : "Write an id from https://spdx.org/licenses/, several joined by OR or AND, or `LicenseRef-<name>` for your own.",
    ),
  );
}
