import type { Theme } from "vitepress";
import DefaultTheme from "vitepress/theme";
import { toolPage } from "../../src/shared/tool-page.js";
import "./theme.css";
import "./tool.css";
import "./playground.css";
import "./generator.css";

const Playground = toolPage(
  "Playground",
  "Paste your description.yml to find its faults before the registry does. It is checked in your browser, and nothing is sent anywhere.",
  () => import("../../src/playground/playground.js").then((module) => module.Playground),
);

const Generator = toolPage(
  "New project",
  "Make a DuckDB extension that builds and passes its tests. These are the files that create-duckdb-ext writes, made in your browser.",
  () => import("../../src/generator/generator.js").then((module) => module.Generator),
);

export default {
  extends: DefaultTheme,
  enhanceApp({ app }) {
    app.component("Playground", Playground).component("Generator", Generator);
  },
} satisfies Theme;
