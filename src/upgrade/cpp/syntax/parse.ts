import { join } from "node:path";
import { Language, type Node, Parser } from "web-tree-sitter";
import type { CodeFile } from "../../../formats/code/code-file.js";
import { directivesOf } from "../../../formats/code/directives.js";
import { once } from "../../../support/once.js";
import { packageRoot } from "../../../support/package-info.js";
import { blank, readingsOf } from "./arms.js";
import { NoAddressSpace } from "./no-address-space.js";
import { enclosing, part } from "./nodes.js";

/** For each reading of a file, its syntax trees: its own, then one for the body of each macro. Offsets are the file's. */
export type Parse = (code: CodeFile) => Node[][];

/** Text, and the offset in its file at which it stands. */
interface Piece {
  start: number;
  text: string;
}

const MACRO_START = "void f(){";

/** The grammar takes a macro's body for plain text, so each is parsed as the body of a function. */
function macroBodies(code: CodeFile): Piece[] {
  return directivesOf(code).flatMap(({ name, at }) => {
    const written = code.file.text.slice(at.start, at.end);
    const head = name === "define" ? /^#\s*define\s+\w+(?:\([^)]*\))?/.exec(written)?.[0] : undefined;
    const body = written.slice(head?.length).replace(/\\(?=\r?\n)/g, " ");
    if (!head || !/[.>:].*\(|\.\w+\s*=/s.test(body)) return [];
    return { start: at.start, text: `${MACRO_START.padStart(head.length)}${body};}` };
  });
}

/** The grammar reads a local `Type name(value);` as a function, so braces take the place of such parentheses. */
function withoutLocalFunctions({ start, text }: Piece, root: Node): string {
  const characters = text.split("");
  for (const declarator of root.descendantsOfType("function_declarator")) {
    const list = part(declarator, "parameters");
    const isLocal = declarator.parent?.type === "declaration" && enclosing(declarator, "compound_statement");
    if (list && isLocal) [characters[list.startIndex - start], characters[list.endIndex - 1 - start]] = ["{", "}"];
  }
  return characters.join("");
}

function treeOf(parser: Parser, { start, text }: Piece) {
  const [startIndex, endIndex] = [start, start + text.length];
  const range = {
    startIndex,
    endIndex,
    startPosition: { row: 0, column: 0 },
    endPosition: { row: endIndex, column: 0 },
  };
  return parser.parse((index) => text.slice(Math.max(index - start, 0)), null, { includedRanges: [range] });
}

function parsed(parser: Parser, piece: Piece): Node[] {
  const first = treeOf(parser, piece);
  const text = first ? withoutLocalFunctions(piece, first.rootNode) : piece.text;
  if (text !== piece.text) first?.delete();
  const tree = text === piece.text ? first : treeOf(parser, { ...piece, text });
  return tree ? [tree.rootNode] : [];
}

async function startParser(): Promise<Parser> {
  try {
    await Parser.init();
  } catch (error) {
    throw error instanceof RangeError ? new NoAddressSpace(error.message) : error;
  }
  return new Parser().setLanguage(await Language.load(join(packageRoot(), "dist", "tree-sitter-cpp.wasm")));
}

export const loadParser = once(async (): Promise<Parse> => {
  const parser = await startParser();
  // An upgrade reads each file once a round, and most have not changed.
  const known = new Map<string, { text: string; readings: Node[][] }>();
  return (code) => {
    const { shown, text } = code.file;
    const last = known.get(shown);
    if (last?.text === text) return last.readings;
    for (const root of last?.readings.flat() ?? []) root.tree.delete();
    const readings = readingsOf(code).map((reading, index) => {
      const whole = { start: 0, text: reading.replace(/\bDUCKDB_(?:EXTENSION_)?API\b/g, blank) };
      return [whole, ...(index === 0 ? macroBodies(code) : [])].flatMap((piece) => parsed(parser, piece));
    });
    known.set(shown, { text, readings });
    return readings;
  };
});
