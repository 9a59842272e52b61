import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../support/package-info.js";
import { render, type Variables } from "./render.js";

export interface ScaffoldFile {
  /** Relative to the project, with `/` between its parts on every system. */
  path: string;
  content: string;
}

const locate = (path: string): string => join(packageRoot(), "templates", ...path.split("/"));

export function renderFile(path: string, variables: Variables): string {
  return render(readFileSync(locate(path), "utf8").replaceAll("\r\n", "\n"), variables);
}

/** A piece of another file, without its last line end. A piece that does not exist is empty. */
export function renderPart(path: string, variables: Variables): string {
  return existsSync(locate(path)) ? renderFile(path, variables).trimEnd() : "";
}

/** npm drops or renames some dotfiles when it packs, so `dot-gitignore` stands for `.gitignore`. */
export function renderFolder(folder: string, variables: Variables): ScaffoldFile[] {
  return readdirSync(locate(folder), { withFileTypes: true })
    .filter((entry) => !entry.name.startsWith("."))
    .flatMap((entry) => {
      const source = `${folder}/${entry.name}`;
      const name = render(entry.name.replace(/^dot-/, "."), variables);
      if (!entry.isDirectory()) return [{ path: name, content: renderFile(source, variables) }];
      return renderFolder(source, variables).map((file) => ({ ...file, path: `${name}/${file.path}` }));
    });
}
