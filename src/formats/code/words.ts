/** The offsets at which a name stands in a text as a whole word. */
export function* wordOffsets(text: string, name: string): Generator<number> {
  for (let at = name ? text.indexOf(name) : -1; at >= 0; at = text.indexOf(name, at + name.length)) {
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + name.length))) yield at;
  }
}

/** Tries a sticky pattern at one offset. One such pattern serves every name, where one for each would need compiling. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}
