import { repositoryOf } from "../fields/repository.js";
import type { Repository } from "../tree/repository.js";

export interface GitRemote {
  name: string;
  /** `owner/repo`, if it is on GitHub. */
  github: string | undefined;
}

export function remotesOf(repository: Repository): GitRemote[] {
  const { stdout } = repository.run(["config", "--get-regexp", "^remote\\..*\\.url$"]);
  return Array.from(stdout.matchAll(/^remote\.(.+?)\.url (.*)$/gm), ([, name = "", url = ""]) => ({
    name,
    github: /github\.com[:/]/i.test(url) ? repositoryOf(url) : undefined,
  }));
}

export const isRemoteOf = ({ github }: GitRemote, repository: string): boolean =>
  github?.toLowerCase() === repository.toLowerCase();

/** The remote-tracking branch that held the commit at the last fetch or push. */
export function trackingBranchWith(repository: Repository, commit: string, github: string): string | undefined {
  // A remote that is known to be another repository proves nothing.
  const remotes = remotesOf(repository).filter((remote) => !remote.github || isRemoteOf(remote, github));
  if (remotes.length === 0) return undefined;
  const patterns = remotes.map(({ name }) => `refs/remotes/${name}/`);
  const flags = ["--count=1", "--sort=-refname", "--format=%(refname:lstrip=2)", `--contains=${commit}`];
  return repository.run(["for-each-ref", ...flags, ...patterns]).stdout.trim() || undefined;
}
