import { join } from "node:path";
import { Language, type Node, Parser } from "web-tree-sitter";
import type { CodeFile } from "../../../formats/code/code-file.js";
import { directivesOf } from "../../../formats/code/directives.js";
import { once } from "../../../support/once.js";
import { packageRoot } from "../../../support/package-info.js";
import { enclosing, part } from "./nodes.js";

/** Gives the syntax trees of a file: its own, then one for the body of each macro. Offsets are the file's. */
export type Parse = (code: CodeFile) => Node[];

const blank = ({ length }: string): string => " ".repeat(length);
const MACRO_START = "void f(){";

/** The grammar takes a macro's body for plain text, so each is parsed as the body of a function. */
function macroBodies(code: CodeFile): string[] {
  return directivesOf(code).flatMap(({ name, at }) => {
    const written = code.file.text.slice(at.start, at.end);
    const head = name === "define" ? /^#\s*define\s+\w+(?:\([^)]*\))?/.exec(written)?.[0] : undefined;
    const body = written.slice(head?.length).replace(/\\(?=\r?\n)/g, " ");
    return head && /[.>:].*\(|\.\w+\s*=/s.test(body) ? `${MACRO_START.padStart(at.start + head.length)}${body};}` : [];
  });
}

/** The grammar reads a local `Type name(value);` as a function, so braces take the place of such parentheses. */
function withoutLocalFunctions(text: string, root: Node): string {
  const characters = text.split("");
  for (const declarator of root.descendantsOfType("function_declarator")) {
    const list = part(declarator, "parameters");
    const isLocal = declarator.parent?.type === "declaration" && enclosing(declarator, "compound_statement");
    if (list && isLocal) [characters[list.startIndex], characters[list.endIndex - 1]] = ["{", "}"];
  }
  return characters.join("");
}

function parsed(parser: Parser, text: string): Node[] {
  const first = parser.parse(text);
  const plainer = first ? withoutLocalFunctions(text, first.rootNode) : text;
  if (plainer !== text) first?.delete();
  const tree = plainer === text ? first : parser.parse(plainer);
  return tree ? [tree.rootNode] : [];
}

export const loadParser = once(async (): Promise<Parse> => {
  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(await Language.load(join(packageRoot(), "dist", "tree-sitter-cpp.wasm")));
  // An upgrade reads each file once a round, and most have not changed.
  const known = new Map<string, { text: string; roots: Node[] }>();
  return (code) => {
    const { shown, text } = code.file;
    const last = known.get(shown);
    if (last?.text === text) return last.roots;
    for (const root of last?.roots ?? []) root.tree.delete();
    const texts = [text.replace(/\bDUCKDB_(?:EXTENSION_)?API\b/g, blank), ...macroBodies(code)];
    const roots = texts.flatMap((each) => parsed(parser, each));
    known.set(shown, { text, roots });
    return roots;
  };
});
