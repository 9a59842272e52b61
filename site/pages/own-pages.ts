import { frontMatter, page } from "./markup.js";
import { readText } from "./repository.js";
import { rulesOutOfReach } from "./rules.js";

const HOME = {
  layout: "home",
  titleTemplate: "Tools for DuckDB community extensions",
  hero: {
    text: "Get your DuckDB extension into the community registry",
    tagline:
      "Start a project in Rust, C or C++, test it on real DuckDB, and find what would fail before you open the pull request.",
    actions: [
      { text: "Get started", link: "/overview" },
      { text: "Check a description.yml", link: "/playground", theme: "alt" },
    ],
  },
  features: [
    {
      title: "Check your files",
      details: "Paste a description.yml and see its faults as you type. There is nothing to install.",
      link: "/playground",
      linkText: "Open the playground",
    },
    {
      title: "Start a project",
      details: "Choose a language, look through the files, and download a working extension with its tests.",
      link: "/new",
      linkText: "Fill in the form",
    },
    {
      title: "Look up a finding",
      details: "Each rule has a page that says why it matters, with a bad example and a good one.",
      link: "/rules/",
      linkText: "Browse the rules",
    },
  ],
};

/** The pages that are neither the manual's nor a rule's. */
export const ownPages = (): Record<string, string> => ({
  "index.md": page(
    frontMatter(HOME),
    "![A report of duckext validate. Each error has its line, what will happen, and what to type.](docs/report.svg)",
  ),
  "playground.md": page(
    frontMatter({ layout: "Playground", title: "Playground" }),
    "## What the playground does not check",
    rulesOutOfReach(),
  ),
  "new.md": page(
    frontMatter({ layout: "Generator", title: "New project" }),
    "## After the download",
    "Unpack the zip, and [install duckext](/overview.md#install). Then run `duckext test` in the new folder, which builds the " +
      "extension and runs its tests on real DuckDB. The project's own README tells how to build it with `make` alone. " +
      "The [walkthrough](/docs/walkthrough.md) leads from there to the pull request.",
  ),
  "license.md": page(frontMatter({ search: false }), `# ${readText("LICENSE")}`),
});
