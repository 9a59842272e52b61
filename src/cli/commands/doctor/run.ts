import { withProgress } from "../../../support/progress.js";
import { styleFor } from "../../../support/style.js";
import { printable } from "../../../support/text.js";
import { widthOf, wrap } from "../../../support/wrap.js";
import { EXIT, type Streams } from "../../command.js";
import type { Row } from "./row.js";
import { survey } from "./survey.js";

const MARKS = { ok: ["ok", "green"], absent: ["-", "dim"], missing: ["MISSING", "red"] } as const;
const MARK_WIDTH = 8;

export function runDoctor(dir: string, { stdout }: Streams): number {
  const [style, width] = [styleFor(stdout), widthOf(stdout)];
  const sections = withProgress("Running each tool", () => survey(dir));
  const formatRows = (rows: readonly Row[]): string[] => {
    const nameWidth = Math.max(...rows.map(({ name }) => name.length)) + 2;
    return rows.flatMap(({ name, state, text, command }) => {
      const [mark, colour] = MARKS[state];
      const lead = `  ${style[colour](mark.padEnd(MARK_WIDTH))}${name.padEnd(nameWidth)}`;
      // Cut in two, a command that removes files would be pasted as two other commands.
      const whole = command ? [" ".repeat(2 + MARK_WIDTH + nameWidth) + printable(command)] : [];
      return [wrap(printable(text), width, lead), ...whole];
    });
  };
  const blocks = sections.map(({ title, rows }) =>
    [style.bold(wrap(printable(title), width)), ...formatRows(rows)].join("\n"),
  );
  const missing = sections.flatMap(({ rows }) => rows).filter(({ state }) => state === "missing");
  const verdict =
    missing.length > 0
      ? `Missing: ${missing.map(({ name }) => name).join(", ")}.`
      : "Nothing that is needed is missing.";
  stdout.write(`${[...blocks, verdict].join("\n\n")}\n`);
  return missing.length > 0 ? EXIT.failed : EXIT.ok;
}
