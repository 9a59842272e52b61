import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import axe from "axe-core";
import { expect, inject } from "vitest";
import { RULES } from "../../src/validate/rules/index.js";
import { ROOT } from "../../test/support/files.js";
import { SITE, settled, test } from "./support/browser.js";

const BUILT = inject("built");
const FILES = readdirSync(BUILT, { recursive: true }).map((path) => path.replaceAll(sep, "/"));
const PAGES = FILES.filter((path) => path.endsWith(".html"));
const built = (path) => readFileSync(join(BUILT, path), "utf8");

test("every link, picture and anchor within the site leads somewhere", async ({ open }) => {
  const page = await open("license.html");
  const parsed = await page.evaluate(
    (texts) =>
      texts.map((text) => {
        const document = new DOMParser().parseFromString(text.replace(/<script>.*?<\/script>/gs, ""), "text/html");
        const values = (name) => [...document.querySelectorAll(`[${name}]`)].map((node) => node.getAttribute(name));
        return { ids: values("id"), links: [...values("href"), ...values("src")] };
      }),
    PAGES.map(built),
  );
  const links = PAGES.flatMap((from, at) => parsed[at].links.map((link) => [from, new URL(link, SITE + from)]));
  const broken = links.filter(([, { origin, href, hash }]) => {
    if (origin !== new URL(SITE).origin) return false;
    const path = href
      .replace(SITE, "")
      .replace(/#.*/, "")
      .replace(/(?<=^|\/)$/, "index.html");
    const isAnchor = hash !== "" && !hash.startsWith("#v1.");
    return isAnchor
      ? !parsed[PAGES.indexOf(path)]?.ids.includes(decodeURIComponent(hash.slice(1)))
      : !FILES.includes(path);
  });
  expect(links.length).toBeGreaterThan(1000);
  expect(Object.fromEntries(broken.map(([from, to]) => [to, `linked from ${from}`]))).toEqual({});
});

test("each rule has a page with both examples, and each page of the manual is in the navigation", () => {
  for (const [id, { example }] of RULES) {
    expect(built(`rules/${id}.html`), id).toMatch(/>Bad<.*>Good</s);
    if (!example.described) expect(built(`rules/${id}.html`), id).toContain("duckext reports");
  }
  const [navigation] = /<aside class="VPSidebar.*?<\/aside>/s.exec(built("overview.html"));
  const manual = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md") && name !== "rules.md");
  for (const name of manual) expect(navigation).toContain(`/docs/${name.replace(/md$/, "html")}`);
});

test("the descriptor's schema is served", async () => {
  const served = await (await fetch(`${SITE}description.schema.json`)).text();
  expect(served).toBe(readFileSync(join(ROOT, "schemas", "description.schema.json"), "utf8"));
});

test("search finds a rule and a page of the manual", async ({ open }) => {
  const page = await open("");
  const results = () => page.locator("#localsearch-list a").evaluateAll((links) => links.map(({ href }) => href));
  await page.getByRole("button", { name: "Search" }).click();
  await page.locator("#localsearch-input").fill("crate-type");
  await expect.poll(results).toContainEqual(expect.stringContaining("/rules/cargo/crate-type.html"));
  await page.locator("#localsearch-input").fill("walkthrough");
  await expect.poll(results).toContainEqual(expect.stringContaining("/docs/walkthrough.html"));
});

test.for([
  ["light", 1280],
  ["dark", 360],
])("in %s at %i pixels, each kind of page fits and passes the accessibility checks", async (view, { open }) => {
  const [colorScheme, width] = view;
  const page = await open("license.html", { colorScheme, viewport: { width, height: 800 } });
  for (const path of ["", "overview", "rules/name/", "rules/name/hyphen", "playground", "new"]) {
    await page.goto(SITE + path);
    await page.waitForFunction(() => document.querySelector("#app").__vue_app__);
    if (["playground", "new"].includes(path)) await settled(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBeLessThanOrEqual(width);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run("#VPContent", { runOnly: ["wcag2a", "wcag2aa"] }));
    expect
      .soft(
        violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
        path,
      )
      .toEqual([]);
  }
});
