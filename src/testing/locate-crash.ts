import { join } from "node:path";
import { buildProject } from "../compile/build.js";
import { findDebugger } from "../engines/debuggers.js";
import type { Log } from "../engines/engine.js";
import { type Failure, TestFailure } from "../engines/failure.js";
import { isFrameLine, ownFrames } from "../engines/frames.js";
import { isSanitized } from "../engines/sanitizers.js";
import type { Launch } from "../engines/session.js";
import type { ProjectSummary } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { host } from "../support/host.js";
import { makeScratchDir, removeScratchDir } from "./sandbox.js";

export interface CrashScene {
  project: ProjectSummary;
  release: string;
  /** The file that crashed. */
  binary: string;
  /** Runs that file itself under the debugger, as it has symbols or is not ours to build. */
  keepBinary?: boolean;
  launch: Launch;
  log: Log;
  cancel: AbortSignal;
}

/** Does again what crashed, in a process with this launch and this file of the extension, and ends that process. */
export type Repeat = (how: { launch: Launch; extension: string }) => Promise<unknown>;

const INSTALL_HELP: Record<string, string> = {
  osx: "install lldb with `xcode-select --install`",
  linux: "install gdb or lldb",
};

/** Finds the project's line behind a crash, by repeating it under a debugger. */
export class CrashLocator {
  private withSymbols: Promise<string> | undefined;

  constructor(private readonly scene: CrashScene) {}

  /** A sanitizer or a Rust panic may have shown the line already. */
  canAddTo({ stopped, frames }: Failure): boolean {
    return stopped === "crash" && !frames?.length && !isSanitized(this.scene.binary);
  }

  /** Gives the failure with its `frames`, or with a `help` that says how to get them. */
  async locate(failure: Failure, repeat: Repeat): Promise<Failure> {
    if (!this.canAddTo(failure)) return failure;
    const scratchDir = makeScratchDir();
    try {
      const { frames, help } = await this.trace(repeat, join(scratchDir, "debugger.log"));
      return { ...failure, frames, help: [failure.help, help].filter(Boolean).join("\n") || undefined };
    } finally {
      removeScratchDir(scratchDir);
    }
  }

  private async trace(repeat: Repeat, logFile: string): Promise<Pick<Failure, "frames" | "help">> {
    const { project, launch, keepBinary, log } = this.scene;
    const install = INSTALL_HELP[host.system];
    if (!install) return { help: "To see the line, run this in WSL with gdb, or attach Visual Studio's debugger." };
    const sanitize = project.flavour === "rust" ? "" : " --sanitize may show the line.";
    const watcher = findDebugger(logFile);
    if (!watcher) return { help: `To see the line, ${install} and run this again.${sanitize}` };

    let extension: string;
    try {
      extension = await this.binaryWithSymbols();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { help: `The line is not known. ${error.message.split("\n", 1)} ${error.help ?? ""}`.trim() };
    }
    log(`Repeating the crash under ${watcher.name}`);
    await repeat({ launch: { ...launch, debugger: watcher }, extension }).catch((error) => {
      if (!(error instanceof TestFailure)) throw error;
    });
    const trace = (await watcher.trace()).filter(isFrameLine);
    const frames = ownFrames(project.root, trace);
    if (frames.length > 0) return { frames };
    if (trace.length === 0) {
      return {
        help: `${watcher.name} saw no crash: it did not happen again, the code called exit(), or debugging is not allowed here.${sanitize}`,
      };
    }
    const causes = `Memory may have been damaged earlier${keepBinary ? ", or the file has no debug information" : ""}`;
    return { help: `${watcher.name} found none of the project's code on the stack. ${causes}.${sanitize}` };
  }

  private async binaryWithSymbols(): Promise<string> {
    const { project, release, binary, keepBinary, log, cancel } = this.scene;
    if (keepBinary) return binary;
    if (!this.withSymbols) log("Building with debug information, to find the line of the crash");
    this.withSymbols ??= buildProject({ project, duckdb: release, instrument: "symbols", output: () => {}, cancel });
    return this.withSymbols;
  }
}
