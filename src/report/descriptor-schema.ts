import { DESCRIPTOR_KEYS, OTHER_TOP_KEYS, REVISION_KEYS } from "../ecosystem/descriptor-keys.js";
import { PLATFORMS, RETIRED_PLATFORMS } from "../ecosystem/platforms.js";
import { TOOLCHAINS } from "../ecosystem/toolchains.js";
import { MAX_NAME_LENGTH, NAME_PATTERN } from "../fields/name.js";

/** Any word is allowed, so that an editor never refuses a name that is newer than this schema. */
const semicolonList = (known: readonly string[]) => ({ type: "string", pattern: "^[^,\\s]*$", examples: known });

const SHAPES: Record<string, object> = {
  name: { type: "string", pattern: NAME_PATTERN.source, maxLength: MAX_NAME_LENGTH },
  version: { type: ["string", "integer"], examples: ["0.1.0"] },
  license: { type: "string", examples: ["MIT", "Apache-2.0", "MIT OR Apache-2.0"] },
  maintainers: { type: "array", minItems: 1, items: { type: ["string", "integer"] } },
  excluded_platforms: semicolonList([...PLATFORMS, ...RETIRED_PLATFORMS]),
  opt_in_platforms: semicolonList(PLATFORMS),
  requires_toolchains: semicolonList(TOOLCHAINS),
  skip_tests: { type: "boolean" },
  use_merged_vcpkg_manifest: { type: "boolean" },
  cuda_archs: { type: ["string", "integer"] },
  cuda_version: { type: ["string", "number"] },
  github: { type: "string", pattern: "^[\\w-]+/[\\w.-]+$" },
  ...Object.fromEntries(REVISION_KEYS.map((key) => [key, { type: "string", minLength: 1 }])),
};

/** All of schemas/description.schema.json. */
export function descriptorSchema(): object {
  const sections = Object.entries(DESCRIPTOR_KEYS).map(([section, keys]) => {
    const entries = Object.entries(keys);
    const properties = entries.map(([key, { about }]) => [key, { description: about, type: "string", ...SHAPES[key] }]);
    const required = entries.filter(([, { neededBy }]) => neededBy === "build").map(([key]) => key);
    return [
      section,
      { type: "object", properties: Object.fromEntries(properties), required, additionalProperties: false },
    ];
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "description.yml of a DuckDB community extension",
    type: "object",
    properties: Object.fromEntries([...sections, ...OTHER_TOP_KEYS.map((key) => [key, {}])]),
    required: ["extension", "repo"],
    additionalProperties: false,
  };
}
