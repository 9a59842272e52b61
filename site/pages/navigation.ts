import type { DefaultTheme } from "vitepress";
import { AREAS, rulesIn } from "../../src/report/rule-docs.js";
import { manualPages, RULE_LIST, readText } from "./repository.js";

type Item = DefaultTheme.SidebarItem;

const titleOf = (path: string): string => /^# (.+)/m.exec(readText(path))?.[1]?.replaceAll("`", "") ?? path;

const linksIn = (line: string) =>
  [...line.matchAll(/\[([^\]]+)\]\((docs\/[\w-]+\.md)[#)]/g)].map(([, text = "", path = ""]) => ({ text, path }));

const itemOf = (path: string, text = titleOf(path)): Item => ({ text, link: `/${path.replace(/\.md$/, "")}` });

/** The README's table of pages. A page that a row mentions, and that has no row of its own, goes below that row. */
export function manualSidebar(): Item[] {
  const rows = readText("README.md")
    .split("\n")
    .filter((line) => /^\| *\[[^\]]+\]\(docs\/[\w-]+\.md\)/.test(line))
    .map(linksIn);
  const placed = new Set([RULE_LIST, ...rows.map(([first]) => first?.path)]);
  const items = rows.flatMap(([first, ...mentioned]): Item[] => {
    if (!first || first.path === RULE_LIST) return [];
    const below = mentioned.filter(({ path }) => !placed.has(path) && placed.add(path));
    return [{ ...itemOf(first.path, first.text), items: below.map(({ path }) => itemOf(path)) }];
  });
  const unlisted = manualPages().filter((path) => !placed.has(path));
  const overview = { text: "Overview", link: "/overview" };
  return [{ text: "Manual", items: [overview, ...items, ...unlisted.map((path) => itemOf(path))] }];
}

/** All the areas, with the rules of the one that is being read. */
export function ruleSidebars(): Record<string, Item[]> {
  const areas = Object.keys(AREAS);
  const sidebar = (open?: string): Item[] => [
    {
      text: "Rules",
      link: "/rules/",
      items: areas.map((area) => ({
        text: area,
        link: `/rules/${area}/`,
        items:
          area === open ? rulesIn(area).map(([id]) => ({ text: id.slice(area.length + 1), link: `/rules/${id}` })) : [],
      })),
    },
  ];
  return Object.fromEntries([["/rules/", sidebar()], ...areas.map((area) => [`/rules/${area}/`, sidebar(area)])]);
}
