import { render, type Variables } from "./render.js";

export interface ScaffoldFile {
  /** Relative to the project, with `/` between its parts on every system. */
  path: string;
  content: string;
}

/** The files of `templates/`, ready to be filled in. */
export class TemplateFiles {
  /** By path, with `/` between its parts. */
  constructor(readonly texts: ReadonlyMap<string, string>) {}

  renderFile(path: string, variables: Variables): string {
    const text = this.texts.get(path);
    if (text === undefined) throw new Error(`There is no template ${path}.`);
    return render(text, variables);
  }

  /** A piece of another file, without its last line end. A piece that does not exist is empty. */
  renderPart(path: string, variables: Variables): string {
    return this.texts.has(path) ? this.renderFile(path, variables).trimEnd() : "";
  }

  /** npm drops or renames some dotfiles when it packs, so `dot-gitignore` stands for `.gitignore`. */
  renderFolder(folder: string, variables: Variables): ScaffoldFile[] {
    return [...this.texts.keys()]
      .filter((source) => source.startsWith(`${folder}/`))
      .map((source) => ({
        path: render(source.slice(folder.length + 1).replace(/(?<=^|\/)dot-/g, "."), variables),
        content: this.renderFile(source, variables),
      }));
  }
}
