import { createRequire } from "node:module";
import { slug } from "github-slugger";
import { defineConfig } from "vitepress";
import { keepTextAsText, mapLinks } from "../pages/markdown.js";
import { manualSidebar, ruleSidebars } from "../pages/navigation.js";
import { readText } from "../pages/repository.js";
import { SILENCING } from "../pages/rules.js";
import { STAGED, stagePages } from "../pages/stage.js";

await stagePages();

/** The browser itself then refuses to reach any other site. */
const ONLY_THIS_SITE =
  "default-src 'self'; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; form-action 'none'";

export default defineConfig({
  title: "duckext",
  description: JSON.parse(readText("package.json")).description,
  srcDir: STAGED,
  outDir: "dist",
  metaChunk: true,
  head: [["meta", { "http-equiv": "Content-Security-Policy", content: ONLY_THIS_SITE }]],
  transformHead: ({ siteData }) => [["link", { rel: "icon", href: `${siteData.base}logo.svg` }]],
  markdown: {
    // The pages are written for GitHub, and must read and link the same here.
    html: false,
    attrs: { disable: true },
    anchor: { slugify: slug },
    theme: { light: "github-light-high-contrast", dark: "github-dark-default" },
    config: (markdown) => markdown.use(keepTextAsText).use(mapLinks),
  },
  themeConfig: {
    logo: { src: "/logo.svg", alt: "" },
    nav: [
      { text: "Manual", link: "/overview", activeMatch: "^/(overview|docs/)" },
      { text: "Rules", link: "/rules/", activeMatch: "^/rules/" },
      { text: "Playground", link: "/playground" },
      { text: "New project", link: "/new" },
    ],
    sidebar: { ...ruleSidebars(), "/docs/": manualSidebar(), "/overview": manualSidebar() },
    outline: [2, 3],
    search: {
      provider: "local",
      options: {
        detailedView: true,
        _render(source, env, markdown) {
          const html = markdown.render(source.split(SILENCING)[0] ?? "", env);
          return env.frontmatter?.search === false ? "" : html;
        },
      },
    },
  },
  vite: {
    resolve: { alias: { "node:path": createRequire(import.meta.url).resolve("../src/shared/path.ts") } },
    esbuild: { jsx: "automatic", jsxImportSource: "vue" },
    build: { target: "es2022", chunkSizeWarningLimit: 1000 },
  },
});
