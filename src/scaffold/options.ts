import type { StarterKind } from "./starters.js";
import type { TemplateId } from "./templates/definition.js";

export interface ScaffoldOptions {
  name: string;
  description?: string;
  /** Defaults to `0.1.0`. */
  version?: string;
  /** An SPDX id or expression. Defaults to `MIT`. */
  license?: string;
  /** GitHub handles. Defaults to a placeholder that `validate` warns of. */
  maintainers?: readonly string[];
  /** `owner/repo`. Defaults to a placeholder that `validate` warns of. */
  github?: string;
  /** The branch that the descriptor names. Defaults to `main`. */
  ref?: string;
  /** Defaults to `windows_amd64_mingw` for Rust, and to none otherwise. */
  excludedPlatforms?: readonly string[];
  /** Defaults to `rust`. */
  template?: TemplateId;
  /** Defaults to `scalar` alone. */
  starters?: readonly StarterKind[];
  /** For the copyright notice. Defaults to this year. */
  year?: number;
}
