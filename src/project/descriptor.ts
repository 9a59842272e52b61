import { entryOf, type Range, textOf, type YamlEntry, YamlError, type YamlNode } from "../formats/yaml/nodes.js";
import { tryParseYaml, type YamlDocument } from "../formats/yaml/parse.js";
import { resolveIn } from "../tree/paths.js";
import type { Place, SourceFile } from "../tree/source-file.js";

export type Section = "extension" | "repo" | "docs";

export const DESCRIPTOR_NAME = "description.yml";

/** A `description.yml`, as the registry would read it. */
export class Descriptor {
  /** `undefined` when the file has no text, or does not parse. */
  readonly document: YamlDocument | undefined;
  readonly error: YamlError | undefined;

  constructor(
    readonly file: SourceFile,
    /** It is the registry's copy, not the author's. */
    readonly inRegistry = false,
  ) {
    const parsed = tryParseYaml(file.text);
    if (parsed instanceof YamlError) this.error = parsed;
    else this.document = parsed;
  }

  get root(): YamlNode | undefined {
    return this.document?.root;
  }

  entry(section: Section, key: string): YamlEntry | undefined {
    return entryOf(entryOf(this.root, section)?.value, key);
  }

  /** The value as written, if it is a scalar other than null. */
  text(section: Section, key: string): string | undefined {
    return textOf(this.entry(section, key)?.value);
  }

  /** The subfolder that the registry runs `make` in, if the descriptor names one inside the repository. */
  get buildDirectory(): string | undefined {
    return resolveIn("", this.text("repo", "build_directory")?.trim() ?? "") || undefined;
  }

  at({ start, end }: Range): Place {
    return this.file.at(start, end);
  }

  /** Where the value stands, or else where it belongs. */
  placeOf(section: Section, key: string): Place {
    const range = this.entry(section, key)?.value ?? entryOf(this.root, section)?.key;
    return range ? this.at(range) : this.file.at();
  }
}
