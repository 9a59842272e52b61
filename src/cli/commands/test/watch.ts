import { filesRead } from "../../../compile/files-read.js";
import { Cancelled } from "../../../support/errors.js";
import { interruptibly } from "../../../support/interrupt.js";
import { styleFor } from "../../../support/style.js";
import { printable } from "../../../support/text.js";
import { findTests } from "../../../testing/find-tests.js";
import { Saves } from "../../../testing/saves.js";
import type { Streams } from "../../command.js";
import { reportFailure } from "../../failure.js";
import type { TestArgs } from "./flags.js";
import { platformOf, runTests } from "./run.js";

/** Only Ctrl-C ends it. A save during a run stops that run, whose result would be stale. */
export function watchTests(args: TestArgs, streams: Streams): Promise<number> {
  const { stderr } = streams;
  const { descriptor, extension } = args;
  // Wrong usage is refused now, as no save would mend it.
  platformOf(args);
  const { root } = findTests(args.paths ?? [], { descriptor });
  const say = (text: string) => stderr.write(`\n${styleFor(stderr).dim(printable(text))}\n`);

  return interruptibly(async (cancel) => {
    const saves = await Saves.watch(root, [descriptor ?? [], extension ?? []].flat(), cancel);
    try {
      for (;;) {
        const stale = saves.startRun();
        await runTests(args, streams, stale).catch((error) => {
          if (error instanceof Cancelled) throw error;
          if (!stale.aborted) reportFailure(error, stderr);
        });
        if (!stale.aborted) await saves.follow(extension === undefined ? filesRead({ root }) : []);
        if (!stale.aborted) say("Watching for changes. Ctrl-C stops.");
        say(`${await saves.next()} changed`);
      }
    } finally {
      await saves.close();
    }
  });
}
