import { lstatSync, rmSync } from "node:fs";
import { sep } from "node:path";
import { TestFailure } from "../../engines/failure.js";
import { quote } from "../../support/text.js";

/** `load` and `unzip` start by deleting their target. This lets them delete only what the test itself has made. */
export class WrittenFiles {
  private readonly claimed = new Set<string>();

  constructor(private readonly testDir: string) {}

  /** Makes room for a new file at an absolute path. */
  claim(path: string): void {
    const isOurs = this.claimed.has(path) || path.startsWith(this.testDir + sep);
    if (!isOurs && lstatSync(path, { throwIfNoEntry: false })) {
      throw new TestFailure({ message: `this would replace ${quote(path)}; use a path under __TEST_DIR__` });
    }
    rmSync(path, { force: true });
    this.claimed.add(path);
  }

  removeAll(): void {
    for (const path of this.claimed) rmSync(path, { force: true });
  }
}
