import { isNull, textOf, type YamlNode } from "../../../formats/yaml/nodes.js";
import { quote } from "../../../support/text.js";
import { defineCheck, described } from "../../check.js";
import { encodingCause, hasText, unreadCause } from "../unreadable.js";
import { diagnose, ODD_SPACE } from "./diagnose.js";

const entriesOf = (node: YamlNode | undefined) => (node?.kind === "map" ? [...node.entries.values()] : []);

export const yamlSyntax = defineCheck({
  needs: ["descriptor"],
  rules: {
    "yaml/unreadable": {
      impact: "blocker",
      summary:
        "The descriptor cannot be opened, or is too large to check. The limits are 1 MB, 100 levels of nesting, and 100,000 values once aliases are written out.",
      example: described("aliases that expand to a billion values", "a descriptor of ordinary size"),
    },
    "yaml/encoding": {
      impact: "blocker",
      summary: "The descriptor is not UTF-8 text, so the registry's CI job fails. A byte-order mark and CRLF are fine.",
      example: described("a descriptor saved as UTF-16", "the same saved as UTF-8"),
    },
    "yaml/empty": {
      impact: "blocker",
      summary: "The descriptor holds nothing, so the registry's CI job fails.",
      example: described("an empty description.yml", "the one that `duckext init` writes"),
    },
    "yaml/syntax": {
      impact: "blocker",
      summary: "PyYAML, which the registry uses, cannot parse the descriptor.",
      example: { bad: "description: Fast: reads things", good: 'description: "Fast: reads things"' },
    },
    "yaml/no-break-space": {
      impact: "invalid",
      summary: "A no-break space, as pasted from a web page, has become part of a key, so its setting is lost.",
      example: described("a line indented with no-break spaces", "the same line indented with spaces"),
    },
    "yaml/duplicate-key": {
      impact: "invalid",
      summary: "A key is given twice. The registry silently takes the last.",
      example: { bad: "license: Apache-2.0\nlicense: MIT", good: "license: MIT" },
    },
  },
  *run({ descriptor }) {
    const { file, error, root } = descriptor;
    const unread = unreadCause(file);
    const encoding = encodingCause(file, "the registry");
    // The registry never reads the author's copy, so a link to one kept elsewhere stops nothing.
    const impact = file.unread?.reason === "link" ? "fragile" : undefined;
    if (unread) yield { rule: "yaml/unreadable", ...unread, impact };
    if (encoding) yield { rule: "yaml/encoding", ...encoding };
    if (!hasText(file) || (error && encoding)) return;

    if (error?.pastLimit) {
      const help = "Write the values out plainly; a descriptor needs few of them.";
      yield {
        rule: "yaml/unreadable",
        at: file.at(error.offset),
        message: `The file was not checked: ${error.message}.`,
        help,
      };
    } else if (error) {
      const { cause, ...diagnosis } = diagnose(file, error);
      yield { rule: "yaml/syntax", message: `The registry cannot parse the file: ${cause}.`, ...diagnosis };
    } else if (!root || isNull(root)) {
      const message = "The descriptor is empty, so the registry's CI job fails.";
      yield { rule: "yaml/empty", at: file.at(), message, help: "Delete it, and run `duckext init` to write one." };
    }

    for (const { key } of entriesOf(root).flatMap((section) => [section, ...entriesOf(section.value)])) {
      if (!ODD_SPACE.test(key.text)) continue;
      const message = "A no-break space is part of this key, so the registry does not know it.";
      yield { rule: "yaml/no-break-space", at: descriptor.at(key), message, help: "Type plain spaces in its place." };
    }
    for (const { lost, kept } of descriptor.document?.duplicates ?? []) {
      const same = textOf(lost.value) !== undefined && textOf(lost.value) === textOf(kept.value);
      yield {
        rule: "yaml/duplicate-key",
        at: descriptor.at(kept.key),
        message: `${quote(kept.key.text)} is also on line ${file.position(lost.key.start).line}, and the registry reads only this one.`,
        help: "Merge the two into one.",
        impact: same ? "fragile" : undefined,
      };
    }
  },
});
