import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isRemovedHeader } from "../../../../project/cpp/for-release.js";
import { onceEach } from "../../../../support/once.js";
import { withSlashes } from "../../../../tree/paths.js";
import { wholeLines } from "../../../steps/edits.js";
import { groupsIn, type Mend } from "../../compiler/mend.js";
import { includeIn } from "../../includes.js";
import { UNDECLARED } from "./members.js";

/** What DuckDB's headers used to bring of the standard library. */
const STANDARD: [names: RegExp, header: string][] = [
  [/^(?:w?cout|cerr|cin|clog|endl)$/, "iostream"],
  [/^(?:basic_)?[io]?stringstream$/, "sstream"],
  [/^(?:basic_)?[io]?fstream$/, "fstream"],
  [/^set(?:w|fill|precision)$|^(?:put|get)_time$/, "iomanip"],
  [/^(?:thread|this_thread)$/, "thread"],
  [/^condition_variable$/, "condition_variable"],
  [/^(?:future|promise|async)$/, "future"],
  [/^(?:mt19937\w*|random_device|\w+_distribution)$/, "random"],
  [/^(?:accumulate|iota|inner_product)$/, "numeric"],
  [/^(?:priority_)?queue$/, "queue"],
  [/^(?:deque|list|stack|bitset|regex|chrono|set|map|array)$/, "$&"],
  [
    /^(?:isnan|isinf|isfinite|pow|sqrt|floor|ceil|l?l?round|fabs|fmod|log\d*|exp|a?(?:sin|cos|tan)2?|M_PI|NAN|INFINITY)$/,
    "cmath",
  ],
  [/^(?:FLT|DBL)_\w+$/, "cfloat"],
  [/^U?(?:INT|L?LONG)_M(?:AX|IN)$/, "climits"],
  [/^PRI[diux]\d+$/, "cinttypes"],
  [/^assert$/, "cassert"],
];

const UNKNOWN = [
  /^'(?<name>\w+)' (?:is not a member of '(?:std|duckdb)'|in namespace '(?:std|duckdb)' does not name)/,
  /^no (?:member|type|template) named '(?<name>\w+)' in namespace '(?:std|duckdb)'/,
  /^'std::(?<name>\w+)' has not been declared/,
  /(?:incomplete (?:return )?type|undefined (?:type|template)) '(?:const )?(?<name>\w+)/,
  /^(?:variable|aggregate|return type) '(?:const )?(?<name>\w+)[^']*' (?:has (?:initializer but )?incomplete type|is incomplete)/,
  ...UNDECLARED,
];

const DEFINITION =
  /^(?:(?:class|struct|enum class) (?:DUCKDB_API )?(\w+)[^;\n]*$|#define (\w+)|using (\w+) =|typedef .* (\w+);|(?:inline |static |DUCKDB_API )[^(=\n]*?(\w+)\()/gm;

/** The header that defines each name at the top level. */
const definitionsIn = onceEach((dir: string): Map<string, string> => {
  const headers = readdirSync(dir, { recursive: true, encoding: "utf8" }).map(withSlashes);
  const entries = headers
    .filter((header) => /^duckdb\/.*\.hpp$/.test(header))
    .sort()
    .flatMap((header) =>
      Array.from(
        readFileSync(join(dir, header), "utf8").matchAll(DEFINITION),
        (match) => [match.findLast(Boolean) ?? "", header] as const,
      ),
    );
  return new Map(entries.reverse());
});

const ifThere = (header: string): string => `#if __has_include("${header}")\n#include "${header}"\n#endif`;

export const missingInclude: Mend = {
  summary: "added includes",
  *find({ complaint, source: { code }, program, headers }) {
    const { name } = groupsIn(complaint.text, UNKNOWN) ?? {};
    if (!name || program.declares(name) || name.startsWith("Legacy")) return;
    const standard = STANDARD.find(([names]) => names.test(name));
    const header = standard ? name.replace(...standard) : definitionsIn(headers.newer).get(name);
    if (!header || program.cpp.preprocess(code).includes.some((each) => each.header === header)) return;
    const own = existsSync(join(headers.older, header)) ? `#include "${header}"` : ifThere(header);
    const { at, text } = includeIn(program.cpp, code, standard ? `#include <${header}>` : own);
    yield [{ start: at.start, end: at.end, text }];
  },
};

/** What the header declared is then missing, or has moved to one that `missingInclude` finds. */
export const removedInclude: Mend = {
  summary: "headers that only the previous release has",
  *find({ complaint, token, source: { code }, program, isOnTheWay }) {
    const header = /^'?(duckdb\/\S+\.hpp)(?:: No such file|' file not found)/.exec(complaint.text)?.[1];
    if (!header || isOnTheWay || !isRemovedHeader(header, program.cpp.release)) return;
    const { start, end } = wholeLines(code.file.at(token.startIndex));
    yield [{ start, end, text: `#if __has_include("${header}")\n${code.file.text.slice(start, end)}#endif\n` }];
  },
};
