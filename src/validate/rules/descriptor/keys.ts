import { DESCRIPTOR_KEYS, KEY_SYNONYMS, OTHER_TOP_KEYS } from "../../../ecosystem/descriptor-keys.js";
import { describeNode, entryOf, isNull, type YamlMap, type YamlScalar } from "../../../formats/yaml/nodes.js";
import type { Descriptor, Section } from "../../../project/descriptor.js";
import { closest } from "../../../support/suggest.js";
import { quote } from "../../../support/text.js";
import { defineCheck, type Fault } from "../../check.js";
import { ODD_SPACE } from "../yaml/diagnose.js";

const SECTIONS = Object.keys(DESCRIPTOR_KEYS) as Section[];
const TOP_KEYS = [...SECTIONS, ...OTHER_TOP_KEYS];

type StrayFault = Fault<"descriptor/misspelt-key" | "descriptor/misplaced-key" | "descriptor/unknown-key"> & {
  meant?: string;
};

const homeOf = (key: string): Section | undefined =>
  SECTIONS.find((section) => Object.hasOwn(DESCRIPTOR_KEYS[section], key));

function meantKey(written: string, known: readonly string[]): string | undefined {
  const plain = written.replace(/(?<=[a-z])(?=[A-Z])|[- ]/g, "_").toLowerCase();
  const synonym = KEY_SYNONYMS.get(plain);
  return synonym && known.includes(synonym) ? synonym : closest(plain, known);
}

function strayKey(descriptor: Descriptor, key: YamlScalar, map: YamlMap, known: readonly string[]): StrayFault {
  const at = descriptor.at(key);
  const ignored = `The registry ignores ${quote(key.text)}`;
  const home = homeOf(key.text);
  if (home && !descriptor.entry(home, key.text)) {
    return {
      rule: "descriptor/misplaced-key",
      at,
      message: `${ignored} here, so its value is lost.`,
      help: `Move it under \`${home}:\`.`,
      meant: key.text,
    };
  }
  if (!home && SECTIONS.includes(key.text as Section) && !entryOf(descriptor.root, key.text)) {
    return {
      rule: "descriptor/misplaced-key",
      at,
      message: `${ignored} here, so all of it is lost.`,
      help: "Move it to the start of its line, as a section of its own.",
      meant: key.text,
    };
  }
  const meant = home ? undefined : meantKey(key.text, known);
  if (meant && !map.entries.has(meant)) {
    const rivals = [...map.entries.keys()].filter(
      (other) => !known.includes(other) && meantKey(other, known) === meant,
    );
    const fix = rivals.length === 1 && !descriptor.document?.hasAliases ? { at, text: meant } : undefined;
    return {
      rule: "descriptor/misspelt-key",
      at,
      message: `${ignored}, so its value is lost.`,
      help: `Write ${quote(meant)}.`,
      fix,
      meant,
    };
  }
  const help = home
    ? `Remove it; the one under \`${home}:\` counts.`
    : "Remove it, or move what it says into `docs.extended_description`.";
  return { rule: "descriptor/unknown-key", at, message: `${ignored}${home ? " here" : ""}.`, help };
}

const MAX_STRAY_KEYS = 50;

function strayKeys(descriptor: Descriptor, map: YamlMap, known: readonly string[]): StrayFault[] {
  const strays = [...map.entries.values()].filter(({ key }) => !known.includes(key.text) && !ODD_SPACE.test(key.text));
  return strays.slice(0, MAX_STRAY_KEYS).map(({ key }) => strayKey(descriptor, key, map, known));
}

export const descriptorKeys = defineCheck({
  needs: ["descriptor"],
  rules: {
    "descriptor/missing-key": {
      impact: "blocker",
      summary: "`extension.name`, `repo.github` or `repo.ref` is missing, so the registry's CI job fails.",
      example: {
        bad: "repo:\n  github: myorg/my-ext",
        good: "repo:\n  github: myorg/my-ext\n  ref: 5f0c9a7e3b1d4c6a8e2f7b9d0a1c3e5f7a9b2d4c",
      },
    },
    "descriptor/missing-detail": {
      impact: "fragile",
      summary:
        "The description, version, language, build, licence or maintainers are missing, so the extension's page at duckdb.org has a gap.",
      example: { bad: "version:", good: "version: 0.1.0" },
    },
    "descriptor/not-a-section": {
      impact: "blocker",
      summary: "The file, or one of `extension`, `repo` and `docs`, is not a mapping of keys.",
      example: {
        bad: "repo: myorg/my-ext",
        good: "repo:\n  github: myorg/my-ext\n  ref: 5f0c9a7e3b1d4c6a8e2f7b9d0a1c3e5f7a9b2d4c",
      },
    },
    "descriptor/misspelt-key": {
      impact: "invalid",
      summary: "A key of the descriptor is misspelt, so the registry silently ignores it.",
      example: { bad: "licence: MIT", good: "license: MIT" },
    },
    "descriptor/misplaced-key": {
      impact: "invalid",
      summary: "A key of the descriptor is in the wrong section, so the registry silently ignores it.",
      example: {
        bad: "docs:\n  hello_world: SELECT 1;\nextended_description: More.",
        good: "docs:\n  hello_world: SELECT 1;\n  extended_description: More.",
      },
    },
    "descriptor/unknown-key": {
      impact: "fragile",
      summary: "The descriptor has a key that the registry does not read, so it has no effect.",
      example: { bad: "license: MIT\nhomepage: https://example.com", good: "license: MIT" },
    },
  },
  *run({ descriptor }) {
    const { root, file } = descriptor;
    if (!root || isNull(root)) return;
    if (root.kind !== "map") {
      const message = `The file is ${describeNode(root)}, not a mapping of keys, so the registry's CI job fails.`;
      yield {
        rule: "descriptor/not-a-section",
        at: file.at(root.start),
        message,
        help: "Start it with the line `extension:`.",
      };
      return;
    }
    const strays = strayKeys(descriptor, root, TOP_KEYS);
    for (const section of SECTIONS) {
      const value = root.entries.get(section)?.value;
      if (value?.kind === "map") strays.push(...strayKeys(descriptor, value, Object.keys(DESCRIPTOR_KEYS[section])));
    }
    yield* strays;

    for (const section of SECTIONS) {
      const entry = root.entries.get(section);
      const keys = DESCRIPTOR_KEYS[section];
      if (entry && entry.value.kind !== "map" && !(section === "docs" && isNull(entry.value))) {
        yield {
          rule: "descriptor/not-a-section",
          at: descriptor.at(entry.key),
          message: `\`${section}\` is ${describeNode(entry.value)}, not a mapping of keys, so ${section === "docs" ? "the website shows none of it" : "the registry's CI job fails"}.`,
          help: `Put keys such as \`${Object.keys(keys)[0]}:\` on indented lines below it.`,
          impact: section === "docs" ? "invalid" : undefined,
        };
      } else if (!entry && section !== "docs") {
        const message = `The \`${section}:\` section is missing, so the registry's CI job fails.`;
        yield {
          rule: "descriptor/missing-key",
          at: file.at(),
          message,
          help: `Add it, with \`${Object.keys(keys)[0]}:\` below it.`,
        };
      }
      if (entry?.value.kind !== "map") continue;
      for (const key in keys) {
        const { neededBy, about } = keys[key] ?? {};
        const given = entry.value.entries.get(key);
        if (neededBy === "build" && !given) {
          const message = `\`${section}.${key}\` is missing, so the registry's CI job fails.`;
          yield {
            rule: "descriptor/missing-key",
            at: descriptor.at(entry.key),
            message,
            help: `Add \`${key}:\`. ${about}`,
          };
        } else if (
          neededBy === "website" &&
          (!given || isNull(given.value)) &&
          !strays.some(({ meant }) => meant === key)
        ) {
          const message = `\`${section}.${key}\` is ${given ? "empty" : "missing"}, so the extension's page has a gap.`;
          yield {
            rule: "descriptor/missing-detail",
            at: descriptor.at((given ?? entry).key),
            message,
            help: `Add \`${key}:\`. ${about}`,
          };
        }
      }
    }
  },
});
