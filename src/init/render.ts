import { PLACEHOLDER_MAINTAINER, placeholderRepository } from "../ecosystem/placeholders.js";
import { yamlScalar } from "../formats/quoting.js";
import { DEFAULTS } from "../scaffold/plan.js";

export interface DescriptorValues {
  name?: string;
  description?: string;
  version?: string;
  language: string;
  build: string;
  license?: string;
  maintainers?: readonly string[];
  github?: string;
  ref?: string;
  toolchains: readonly string[];
  excludedPlatforms: readonly string[];
  optInPlatforms: readonly string[];
  /** Keys that the workflow has under the same name. */
  copied: Record<string, string | undefined>;
}

const keyLines = (values: Record<string, string | undefined>): string[] =>
  Object.entries(values).flatMap(([key, value]) => (value ? `  ${key}: ${yamlScalar(value)}` : []));

/** A licence has no default: only the author can grant one. */
export function renderDescriptor(name: string, values: DescriptorValues): string {
  const { excludedPlatforms, maintainers } = values;
  const lines = [
    "# What the DuckDB community registry builds and shows. `duckext validate` checks it.",
    "extension:",
    ...keyLines({
      name,
      description: values.description ?? DEFAULTS.description(name),
      version: values.version ?? DEFAULTS.version,
      language: values.language,
      build: values.build,
      license: values.license,
      requires_toolchains: values.toolchains.join(";"),
      excluded_platforms: excludedPlatforms.join(";"),
      opt_in_platforms: values.optInPlatforms.filter((platform) => !excludedPlatforms.includes(platform)).join(";"),
      ...values.copied,
    }),
    "  maintainers:",
    ...[...new Set(maintainers?.length ? maintainers : [PLACEHOLDER_MAINTAINER])].map(
      (handle) => `    - ${yamlScalar(handle)}`,
    ),
    "",
    "repo:",
    ...keyLines({ github: values.github ?? placeholderRepository(name) }),
    "  # `duckext submit` puts a commit's hash here, in the copy that it sends.",
    ...keyLines({ ref: values.ref ?? DEFAULTS.ref }),
  ];
  return `${lines.join("\n")}\n`;
}
