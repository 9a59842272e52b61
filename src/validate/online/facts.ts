/** `no` is the server's own answer. `unknown` says nothing about the extension. */
export interface Failure {
  state: "no" | "unknown";
  reason: string;
}

export const no = (reason: string): Failure => ({ state: "no", reason });
export const unknown = (reason: string): Failure => ({ state: "unknown", reason });

export const failed = (result: object): result is Failure => "state" in result;

export interface SubmoduleFailure extends Failure {
  /** From the root of the extension's repository. */
  path: string;
}

export interface RevisionFacts {
  /** The key under `repo:`, and its value. */
  key: string;
  revision: string;
  found: Failure | { commit: string; hasMakefile: boolean; submodules: SubmoduleFailure[] };
}

/** What the remotes said of one extension. */
export interface RemoteFacts {
  /** Why its repository could not be read. There are then no revisions. */
  repository?: Failure;
  revisions: RevisionFacts[];
  /** Why today's registry could not be read. */
  registry?: Failure;
}
