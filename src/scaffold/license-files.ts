import parseExpression from "spdx-expression-parse";
import type { Assets } from "./assets.js";
import type { ScaffoldFile } from "./template-files.js";

/** Begins a licence file whose text the author has to supply. */
export const MISSING_TEXT_MARK = "TODO:";

/** Further down, such a line is part of the licence, as in the GPL's advice on how to apply it. */
const NOTICE_WITHIN_LINES = 6;
const BLANK_NOTICE = /^\s*Copyright\b.*(?:[<[{](?:year|yyyy|dates?)\b|\b(?:YEAR|YYYY|[Xx]{4})\b)/i;
/** SPDX's copy of the ISC licence carries that consortium's own notices in place of a blank one. */
const ISC_NOTICES = /(?:^Copyright .* by Internet S.*\n)+/m;

function idsIn(node: parseExpression.Info): string[] {
  if ("conjunction" in node) return [...idsIn(node.left), ...idsIn(node.right)];
  return node.exception ? [node.license, node.exception] : [node.license];
}

function licenseText(id: string, notice: string, assets: Assets): string {
  if (id.includes("LicenseRef-")) return `${notice}\n\n${MISSING_TEXT_MARK} replace this line with the terms of ${id}.`;
  const text = assets.licenseText(id);
  if (text === undefined) {
    return `${MISSING_TEXT_MARK} replace this line with the text at https://spdx.org/licenses/${id}.html`;
  }
  return (id === "ISC" ? text.replace(ISC_NOTICES, () => `${notice}\n`) : text)
    .split("\n")
    .map((line, index) => (index < NOTICE_WITHIN_LINES && BLANK_NOTICE.test(line) ? notice : line))
    .join("\n");
}

export const licenseIds = (expression: string): string[] => [...new Set(idsIn(parseExpression(expression)))];

/** `LICENSE` for one licence; for an expression, a `LICENSE-<id>` for each licence and exception in it. */
export function licenseFiles(expression: string, holder: string, year: number, assets: Assets): ScaffoldFile[] {
  const ids = licenseIds(expression);
  return ids.map((id) => ({
    path: ids.length === 1 ? "LICENSE" : `LICENSE-${id.replace(":", "-")}`,
    content: `${licenseText(id, `Copyright (c) ${year} ${holder}`, assets).trimEnd()}\n`,
  }));
}
