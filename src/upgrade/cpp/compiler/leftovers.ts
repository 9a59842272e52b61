import { cureFor } from "../../../ecosystem/breaks/index.js";
import { GAINED_MEMBERS } from "../../../ecosystem/breaks/v2.0/compared.js";
import type { Left } from "../../left.js";
import { ancestry, movedField } from "../v2.0/members.js";
import { lostMemberIn } from "../v2.0/mends/members.js";
import { type Complaint, wordsOf } from "./complaints.js";

const MAX_NAMES = 10;
const MAX_MESSAGE_LENGTH = 300;
const OR = new Intl.ListFormat("en-GB", { type: "disjunction" });
const anyOf = (names: readonly string[]): string => OR.format(names.map((name) => `\`${name}\``));

/** What comparing the releases' headers found in the place of a member. */
function replacementOf({ text }: Complaint): { sure?: string; likely?: string } {
  const { owner = "", name = "" } = lostMemberIn(text) ?? {};
  const { get, ref, set } = movedField(owner, name) ?? {};
  const accessors = [get, ref, set].filter((each) => each !== undefined);
  if (accessors.length > 0) return { sure: `Use ${anyOf(accessors)} in the place of \`${name}\`.` };
  const [header, ...gained] =
    ancestry(owner)
      .map((each) => GAINED_MEMBERS[each])
      .find(Boolean)
      ?.split(" ") ?? [];
  if (!header) return {};
  const words = name.toLowerCase().split("_");
  const isAlike = (each: string): number => Number(words.some((word) => each.toLowerCase().includes(word)));
  const names = gained.toSorted((a, b) => isAlike(b) - isAlike(a)).slice(0, MAX_NAMES);
  const hint =
    names.length > 0
      ? `Use one of the members that the class has gained: ${anyOf(names)}.`
      : "The class has nothing in its place.";
  return { likely: `${hint} See \`${header}\`.` };
}

/** What the compiler offers in the place of a call or an override that no longer fits. */
function signaturesIn({ notes }: Complaint): string | undefined {
  const offered = notes.flatMap(
    ({ text }) => /^(?:candidate: |declared here: |initializing argument \d+ of )'(.*)'/.exec(text.trim())?.[1] ?? [],
  );
  const declared = notes.find(({ spot }) => spot.path.includes("/include/duckdb/"))?.spot;
  const where = declared && `See \`${declared.path.replace(/.*\/include\//, "")}\`, line ${declared.line}.`;
  return offered.length > 0 && offered.length <= 3
    ? `It now takes ${anyOf(offered)}. ${where ?? ""}`
    : where && `Make it fit the declaration. ${where}`;
}

/** `shown` gives the path to print for a file of the project, and nothing for any other. */
export function leftByComplaints(
  complaints: readonly Complaint[],
  release: string,
  shown: (path: string) => string | undefined,
): Left[] {
  return complaints.flatMap((complaint): Left[] => {
    const { path, line } = complaint.spots.find((spot) => shown(spot.path)) ?? complaint.spot;
    const file = shown(path);
    if (!complaint.isError) {
      const message = `In DuckDB ${release} this name is an \`Identifier\`, which compares without case, and gets quotes from \`%s\`.`;
      return [{ file, line, message, cure: "To treat it as a string, write `duckext::ToString(name)`." }];
    }
    // The compiler's guess at a name is often one of the `LEGACY_` ones, which must not be taken.
    const message = complaint.text.replace(/; did you mean .*/, "").slice(0, MAX_MESSAGE_LENGTH);
    const { sure, likely } = replacementOf(complaint);
    const cure =
      sure ??
      cureFor(complaint.text, release) ??
      likely ??
      signaturesIn(complaint) ??
      cureFor(wordsOf(complaint), release);
    return [{ file: file ?? path, line, message, cure }];
  });
}
