import type { Place } from "../source-file.js";
import type { CodeFile } from "./code-file.js";
import { closingOf } from "./mask.js";

/** A Rust function that C calls. */
export interface Callback {
  name: string;
  /** Each `unwrap`, `expect` and `panic!` outside every closure, where no guard can catch it. */
  panics: Place[];
}

const CLOSURE_OR_PANIC =
  /\((?=\s*(?:move\s*)?\|)|(?<=\|\s*(?:->[^{;|]{1,100})?(?:unsafe\s*)?)\{|(?<=\.\s*)(?:unwrap(?=\s*\(\s*\))|expect(?=\s*\())|\bpanic!/g;

function panicsIn({ masked, file }: CodeFile, start: number, end: number): Place[] {
  const body = masked.slice(start, end);
  const places: Place[] = [];
  CLOSURE_OR_PANIC.lastIndex = 0;
  for (let match = CLOSURE_OR_PANIC.exec(body); match; match = CLOSURE_OR_PANIC.exec(body)) {
    if (match[0].length === 1) CLOSURE_OR_PANIC.lastIndex = closingOf(body, match.index);
    else places.push(file.at(start + match.index, start + CLOSURE_OR_PANIC.lastIndex));
  }
  return places;
}

export function callbacksIn(code: CodeFile): Callback[] {
  const callbacks: Callback[] = [];
  let searchedTo = 0;
  for (const { groups, at } of code.search('extern "C"', /\bextern\s+" "\s+fn\s+(\w+)/g)) {
    if (at.start < searchedTo) continue;
    const { masked } = code;
    const afterParameters = closingOf(masked, masked.indexOf("(", at.end));
    const open = afterParameters + masked.slice(afterParameters, afterParameters + 1000).search(/[{;]/);
    searchedTo = masked[open] === "{" ? closingOf(masked, open) : afterParameters;
    if (masked[open] === "{") callbacks.push({ name: groups[0] ?? "", panics: panicsIn(code, open + 1, searchedTo) });
  }
  return callbacks;
}
