import { REVISION_KEYS } from "../../ecosystem/descriptor-keys.js";
import { repositoryOf } from "../../fields/repository.js";
import { classifyRevision } from "../../fields/revision.js";
import type { Descriptor } from "../../project/descriptor.js";
import { holdersIn } from "../../project/registry.js";
import { withoutLastBreaks } from "../../support/text.js";
import { childOf } from "../../tree/paths.js";
import type { History } from "../../tree/repository.js";
import type { Subject } from "../subject.js";
import { type Address, githubAddress, submoduleAddress } from "./address.js";
import { failed, no, type RemoteFacts, type RevisionFacts, type SubmoduleFailure, unknown } from "./facts.js";
import { type RemoteCommit, Remotes } from "./remotes.js";

/** A stranger's submodules may lead in a circle, or be without number. */
const MAX_SUBMODULES = 100;

async function submoduleFailures(remotes: Remotes, address: Address, top: RemoteCommit): Promise<SubmoduleFailure[]> {
  const failures: SubmoduleFailure[] = [];
  const queue = top.submodules.map((submodule) => ({ ...submodule, parent: address }));
  for (const [index, { path, commit, url, parent }] of queue.entries()) {
    if (index === MAX_SUBMODULES)
      return [...failures, { path, ...unknown(`only the first ${MAX_SUBMODULES} submodules are followed`) }];
    const own = url ? submoduleAddress(url, parent) : no("`.gitmodules` has no URL for it");
    if (typeof own !== "string") {
      failures.push({ path, ...own });
      continue;
    }
    const found = await remotes.commit(own, commit);
    if (failed(found)) failures.push({ path, ...found, reason: `${found.reason} (${own} at ${commit.slice(0, 7)})` });
    else for (const inner of found.submodules) queue.push({ ...inner, path: childOf(path, inner.path), parent: own });
  }
  return failures;
}

/** A name is looked up in the remote's list, so that nothing but a hash ever reaches git. */
async function findRevision(
  remotes: Remotes,
  address: Address,
  refs: ReadonlyMap<string, string>,
  revision: string,
  buildDirectory: string,
): Promise<RevisionFacts["found"]> {
  const commit =
    classifyRevision(revision) === "hash"
      ? revision.toLowerCase()
      : ["refs/heads/", "refs/tags/", ""].map((prefix) => refs.get(prefix + revision)).find(Boolean);
  if (!commit) return no("the remote has no such branch or tag");
  const found = await remotes.commit(address, commit);
  if (failed(found)) return found;
  const hasMakefile = found.makefileDirs.includes(buildDirectory);
  return { commit, hasMakefile, submodules: await submoduleFailures(remotes, address, found) };
}

async function repositoryFacts(
  remotes: Remotes,
  descriptor: Descriptor | undefined,
  keys: readonly string[],
): Promise<RemoteFacts> {
  const address = githubAddress(repositoryOf(descriptor?.text("repo", "github") ?? "") ?? "");
  if (!descriptor) return { repository: unknown("there is no descriptor to name it"), revisions: [] };
  if (!address) return { repository: unknown("`github` is not a plain `owner/repo`"), revisions: [] };
  const refs = await remotes.refs(address);
  if (failed(refs)) return { repository: refs, revisions: [] };
  const revisions: RevisionFacts[] = [];
  for (const key of keys) {
    const revision = withoutLastBreaks(descriptor.text("repo", key) ?? "");
    // The other kinds are errors with no remote to ask.
    if (!["hash", "branch", "tag"].includes(classifyRevision(revision))) continue;
    revisions.push({
      key,
      revision,
      found: await findRevision(remotes, address, refs, revision, descriptor.buildDirectory ?? ""),
    });
  }
  return { revisions };
}

/** Once the remote has answered, that a clone lacks a commit is no longer a sign of anything. */
function overruled(history: History, { revisions }: RemoteFacts): History {
  if (revisions.length === 0 || revisions.some(({ found }) => failed(found) && found.state === "unknown"))
    return history;
  return {
    resolve: (revision) => history.resolve(revision),
    kindOfName: (name) => history.kindOfName(name),
    namesIn: (commit, dir) => history.namesIn(commit, dir),
    ignored: (paths) => history.ignored(paths),
    isComplete: () => false,
  };
}

/** The subject with what the remotes say of the revisions under `keys`, and with the names that are taken today. */
export async function withRemoteFacts(subject: Subject, remotes: Remotes, keys = REVISION_KEYS): Promise<Subject> {
  const { descriptor, history, settings, binary } = subject;
  if (binary) return subject;
  const remote = await repositoryFacts(remotes, descriptor, keys);
  const registry = descriptor && (await remotes.registry());
  if (registry && failed(registry)) remote.registry = registry;
  const takenNames = registry && !failed(registry) ? holdersIn(registry) : settings.takenNames;
  return { ...subject, remote, history: history && overruled(history, remote), settings: { ...settings, takenNames } };
}

/** For one run of `validate`, whose subjects share what was fetched. */
export function remoteFactsAdder(): (subject: Subject) => Promise<Subject> {
  const remotes = new Remotes();
  return (subject) => withRemoteFacts(subject, remotes);
}
