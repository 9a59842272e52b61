import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { listingOf, withinLimit } from "./listed.js";
import { parentOf, resolveIn } from "./paths.js";
import type { Repository } from "./repository.js";
import type { EntryKind, Tree, Unread } from "./tree.js";

interface GitEntry {
  mode: string;
  hash: string;
}

const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";
const NOT_DOWNLOADED: Unread = { reason: "refused", detail: "this partial clone has not downloaded it" };

/** Build files, sources and tests, but no data, which may be large. */
const LIKELY_READ =
  /\.(?:ya?ml|toml|lock|mk|cmake|rs|[ch](?:c|pp)?|test)$|^\.git\w+$|(?:akefile|CMakeLists\.txt|vcpkg\.json|descriptions\.csv)$|^LICEN/;
const MAX_READ_AHEAD = 200;

function parseListing(output: string, hashColumn: number): Map<string, GitEntry> {
  const entries = new Map<string, GitEntry>();
  for (const record of output.split("\0")) {
    const tab = record.indexOf("\t");
    const columns = record.slice(0, tab).split(" ");
    if (tab > 0) entries.set(record.slice(tab + 1), { mode: columns[0] ?? "", hash: columns[hashColumn] ?? "" });
  }
  return entries;
}

function gitTree(repository: Repository, source: "commit" | "index", entries: Map<string, GitEntry>): Tree {
  const blob = (hash: string): Buffer | undefined => repository.read([hash])[0]?.bytes;
  const preload = (paths: readonly string[]): void => {
    repository.read(paths.flatMap((path) => entries.get(path)?.hash ?? []));
  };

  const links = [...entries].filter(([, { mode }]) => mode === LINK_MODE);
  const likely = [...entries.keys()].filter((path) => LIKELY_READ.test(path));
  // Each start of git costs more than reading a small project whole.
  preload([...links.map(([path]) => path), ...(likely.length <= MAX_READ_AHEAD ? likely : [])]);
  for (const [path, { hash }] of links) {
    const target = entries.get(resolveIn(parentOf(path), blob(hash)?.toString() ?? "") ?? "");
    if (target?.mode.startsWith("100")) entries.set(path, target);
  }

  const kindOf = (mode: string): EntryKind =>
    mode === SUBMODULE_MODE ? "submodule" : mode === LINK_MODE ? "link" : "file";
  return {
    source,
    preload,
    submodules: [...entries].filter(([, { mode }]) => mode === SUBMODULE_MODE).map(([path]) => path),
    list: listingOf([...entries].map(([path, { mode }]) => [path, kindOf(mode)] as const)),
    read(path) {
      const entry = entries.get(path);
      if (!entry || kindOf(entry.mode) !== "file") return undefined;
      return withinLimit(blob(entry.hash)) ?? NOT_DOWNLOADED;
    },
  };
}

/** What a commit holds of the repository's folder. */
export function commitTree(repository: Repository, revision: string, flag = "--ref"): Tree {
  const commit = repository.resolve(revision);
  if (!commit) {
    repository.demand(flag);
    throw new UserError(
      `${quote(revision)} names no commit in ${repository.dir}.`,
      "Give a hash, branch or tag that `git log` knows. If it is only on the remote, run `git fetch` first.",
    );
  }
  return gitTree(repository, "commit", parseListing(repository.run(["ls-tree", "-r", "-z", commit]).stdout, 2));
}

/** What the next commit would hold of the repository's folder. */
export function indexTree(repository: Repository): Tree {
  const listing = repository.run(["ls-files", "--stage", "-z"]);
  if (!listing.ok) repository.demand("--staged");
  return gitTree(repository, "index", parseListing(listing.stdout, 1));
}
