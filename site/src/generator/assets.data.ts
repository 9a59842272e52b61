// VitePress runs this file while it builds, and the browser gets what `load` returned as `data`.
import { defineLoader } from "vitepress";
import { installedAssets } from "../../../src/scaffold/installed-assets.js";

export declare const data: { templates: [path: string, text: string][]; validateCommand?: string };

export default defineLoader({
  load(): typeof data {
    const { templates, validateCommand } = installedAssets();
    // `compat/` is for `upgrade`.
    return { templates: [...templates.texts].filter(([path]) => !path.startsWith("compat/")), validateCommand };
  },
});
