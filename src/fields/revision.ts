export type RevisionKind = "hash" | "abbreviated" | "placeholder" | "malformed" | "tag" | "branch";

const FULL_HASH = /^[0-9a-f]{40}$/i;
const PLACEHOLDER =
  /^(?:todo|tbd|fixme|x{3,})$|placeholder|(?:replace|change|update)[_-]?(?:me|with|this)|^your[_-]|^<.*>$|^(?:\w+[_-])?(?:commit[_-]?(?:sha|hash|id)|sha|hash)(?:[_-]\w+)?$/;
/** What `git check-ref-format` refuses, and what git would take for an option. */
const NOT_A_NAME = /^$|^[-/.]|[\x00-\x20\x7f~^:?*[\\]|\.\.|@\{|\/\/|\/\.|[./]$|\.lock$/;
const TAG = /^refs\/tags\/|^(?:[\w.]+[-_])?v?\d+(?:\.\d+)+(?:[-+][\w.-]+)?$/;
/** DuckDB names a line's branch as in `v1.5-variegata`, and extensions follow it. */
const RELEASE_BRANCH = /^(?:\w+[-_])?v?\d+\.\d+-(?!(?:alpha|beta|rc|pre)(?![a-z]))[a-z]/i;
const DATE = /^20\d{6,12}$/;

/** What a revision in a descriptor is, going by its text alone. */
export function classifyRevision(revision: string): RevisionKind {
  const lower = revision.toLowerCase();
  if (lower.length === 40 && lower === lower.charAt(0).repeat(40)) return "placeholder";
  if (FULL_HASH.test(revision)) return "hash";
  if (PLACEHOLDER.test(lower)) return "placeholder";
  if (NOT_A_NAME.test(revision) || /^[0-9a-f]{41,63}$/i.test(revision)) return "malformed";
  if (DATE.test(revision)) return "tag";
  if (/^[0-9a-f]{7,39}$/i.test(revision)) return "abbreviated";
  return TAG.test(revision) && !RELEASE_BRANCH.test(revision) ? "tag" : "branch";
}
