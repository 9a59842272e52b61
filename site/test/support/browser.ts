import { type Browser, chromium } from "playwright-core";
import { afterAll, test as base, expect, inject } from "vitest";
import { findProgram } from "../../../src/support/process.js";
import { needs } from "../../../test/support/tools.js";

export const SITE = inject("site");

const CHROMIUM = process.env.DUCKEXT_TEST_CHROMIUM ?? "chromium";
const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

let browser: Browser | undefined;
afterAll(() => browser?.close());

/**
 * Gives each test `open(path, options)`, which loads a page in a fresh profile. The test fails if a page logs an error,
 * or asks for anything but one of the site's files.
 */
export const test = base.extend({
  open: async ({ skip }, use) => {
    if (!browser) needs({ skip }, CHROMIUM);
    browser ??= await chromium.launch({ executablePath: findProgram(CHROMIUM) ?? CHROMIUM, args: OFFLINE });
    const faults = [];
    await use(async (path, options) => {
      const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
      context.on("request", (request) => {
        const url = request.url();
        const isFile = request.method() === "GET" && url.startsWith(SITE) && !url.includes("?");
        if (!isFile && !url.startsWith("blob:")) faults.push(`${request.method()} ${url}`);
      });
      context.on("weberror", (error) => faults.push(String(error.error())));
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      const page = await context.newPage();
      await page.goto(new URL(path, SITE).href);
      return page;
    });
    for (const context of browser.contexts()) await context.close();
    expect(faults).toEqual([]);
  },
});

/** Waits until the playground or the form has caught up with its input. */
export const settled = (page) => page.locator('[aria-busy="false"]').waitFor();
