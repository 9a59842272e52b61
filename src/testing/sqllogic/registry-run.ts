import { makeScratchDir, removeScratchDir } from "../sandbox.js";

/** What the registry's runner for Rust and C carries from one file to the next. */
export class RegistryRun {
  private readonly firstUsers = new Map<string, string>();
  private sharedDir: string | undefined;

  /** With `strict`, files are run as it would run them, and what it would fail is a failure. */
  constructor(readonly strict = false) {}

  runs(testName: string): boolean {
    return testName.startsWith("test/sql/");
  }

  /** The file's __TEST_DIR__, if that is not to be its own. */
  sharedDirOf(testName: string): string | undefined {
    if (!this.strict || !this.runs(testName)) return undefined;
    this.sharedDir ??= makeScratchDir();
    return this.sharedDir;
  }

  /** Notes a path under __TEST_DIR__, and gives the other file that has used it. */
  otherUserOf(path: string, testName: string): string | undefined {
    const first = this.firstUsers.get(path) ?? testName;
    this.firstUsers.set(path, first);
    return first === testName ? undefined : first;
  }

  end(): void {
    if (this.sharedDir) removeScratchDir(this.sharedDir);
  }
}
