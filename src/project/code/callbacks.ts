import { type CodeFile, NEARBY } from "../../formats/code/code-file.js";
import type { Place } from "../../tree/source-file.js";

/** A Rust function that C calls. */
export interface Callback {
  name: string;
  /** Each `unwrap`, `expect` and `panic!` outside every closure, where no guard can catch it. */
  panics: Place[];
}

const CLOSURE_OR_PANIC =
  /\((?=\s*(?:move\s*)?\|)|\{(?<=\|\s*(?:->[^{;|]{1,100})?(?:unsafe\s*)?\{)|\.\s*(unwrap(?=\s*\(\s*\))|expect(?=\s*\())|\b(panic!)/g;

function panicsIn(code: CodeFile, start: number, end: number): Place[] {
  const body = code.masked.slice(start, end);
  const places: Place[] = [];
  CLOSURE_OR_PANIC.lastIndex = 0;
  for (let match = CLOSURE_OR_PANIC.exec(body); match; match = CLOSURE_OR_PANIC.exec(body)) {
    const panic = match[1] ?? match[2];
    const after = start + CLOSURE_OR_PANIC.lastIndex;
    if (panic) places.push(code.file.at(after - panic.length, after));
    else CLOSURE_OR_PANIC.lastIndex = code.closingOf(after - 1) - start;
  }
  return places;
}

export function callbacksIn(code: CodeFile): Callback[] {
  const callbacks: Callback[] = [];
  let searchedTo = 0;
  for (const { groups, at } of code.search('extern "C"', /\bextern\s+" "\s+fn\s+(\w+)[^(;{]{0,200}\(/g)) {
    if (at.start < searchedTo) continue;
    const { masked } = code;
    const afterParameters = code.closingOf(at.end - 1);
    const open = afterParameters + masked.slice(afterParameters, afterParameters + NEARBY).search(/[{;]/);
    searchedTo = masked[open] === "{" ? code.closingOf(open) : afterParameters;
    if (masked[open] === "{") callbacks.push({ name: groups[0] ?? "", panics: panicsIn(code, open + 1, searchedTo) });
  }
  return callbacks;
}
