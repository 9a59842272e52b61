import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "../../support/errors.js";
import { quote } from "../../support/text.js";

const USUAL_SECONDS = 15;
const MAX_SECONDS = 3600;
const TRIES = 4;

export function pollSeconds(): number {
  const given = process.env.DUCKEXT_POLL_SECONDS;
  const seconds = given ? Number(given) : USUAL_SECONDS;
  if (seconds > 0 && seconds <= MAX_SECONDS) return seconds;
  throw new UserError(
    `DUCKEXT_POLL_SECONDS is ${quote(given ?? "")}.`,
    `Set it to a number of seconds above 0 and up to ${MAX_SECONDS}, or unset it.`,
  );
}

export const pause = (cancel: AbortSignal): Promise<void> => sleep(pollSeconds() * 1000, undefined, { signal: cancel });

/** A run takes an hour, and one request that is lost in that time should not end the wait. */
export async function withRetries<Result>(
  ask: () => Promise<Result>,
  mayPass: (error: unknown) => boolean,
  cancel: AbortSignal,
): Promise<Result> {
  for (let tries = 1; ; tries++) {
    try {
      return await ask();
    } catch (error) {
      if (tries === TRIES || !mayPass(error)) throw error;
      await pause(cancel);
    }
  }
}
