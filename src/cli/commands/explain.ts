import { UserError } from "../../support/errors.js";
import { styleFor } from "../../support/style.js";
import { quote } from "../../support/text.js";
import { widthOf } from "../../support/wrap.js";
import { defineCommand, EXIT } from "../command.js";

export const explainCommand = defineCommand({
  usage: "explain [rule]",
  summary: "Describe a rule with an example, or list all rules",
  options: (parser) =>
    parser
      .positional("rule", { type: "string", describe: "A rule id, as a finding shows it" })
      .example("$0 explain cargo/lib-name", "Why the library's name matters"),
  async run({ rule: id }, { stdout }) {
    const { explainRule, listRules } = await import("../../report/rule-docs.js");
    const { RULES, unknownRuleHelp } = await import("../../validate/rules/index.js");
    const rule = RULES.get(id ?? "");
    if (id !== undefined && !rule) throw new UserError(`There is no rule ${quote(id)}.`, unknownRuleHelp(id));
    const [style, width] = [styleFor(stdout), widthOf(stdout)];
    stdout.write(
      id !== undefined && rule
        ? explainRule(id, rule, style, width)
        : listRules(style, stdout.isTTY || process.env.COLUMNS ? width : undefined),
    );
    return EXIT.ok;
  },
});
