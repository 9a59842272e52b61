import { randomUUID } from "node:crypto";
import { readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { withFolderLock } from "../../src/compile/lock.js";
import { tempDir } from "../support/files.js";

const patient = { log: () => {}, cancel: new AbortController().signal };

test("holders take turns, and leave no lock", async () => {
  const parent = tempDir();
  const events = [];
  const work = async () => {
    events.push("in");
    await sleep(10);
    events.push("out");
  };
  await Promise.all([1, 2, 3].map(() => withFolderLock(join(parent, "work"), patient, work)));
  expect(events.join(" ")).toBe("in out in out in out");
  expect(readdirSync(parent)).toEqual(["work"]);
});

test("another machine's claim holds until it has not been renewed for long", async () => {
  const claim = `work.lock/1-elsewhere-${randomUUID()}`;
  const parent = tempDir({ [claim]: "" });
  const events = [];
  const log = () => {
    events.push("waited");
    utimesSync(join(parent, claim), 0, 0);
  };
  await withFolderLock(join(parent, "work"), { ...patient, log }, async () => events.push("worked"));
  expect(events).toEqual(["waited", "worked"]);
});
