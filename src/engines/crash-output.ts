const KEPT_LINES = 30;
const KEPT_CAUSES = 3;

/** How Rust, C++, assert(), the sanitizers and a WebAssembly trap begin to say why a process dies. */
const CAUSE =
  /panicked at |^terminate called|terminating due to|^fatal runtime error|Assertion|Sanitizer: |^\w*Error: /;

/** The end of what a process printed before it crashed, and the causes that a long stack has pushed out of that. */
export function crashOutput(output: string): string {
  const lines = output.trim().split(/\r?\n/);
  if (lines.length <= KEPT_LINES) return lines.join("\n");
  const earlier = lines.slice(0, -KEPT_LINES);
  const causes = earlier.flatMap((line, at) => (CAUSE.test(line) ? [at] : [])).slice(-KEPT_CAUSES);
  // The message itself is on the next line.
  const kept = earlier.filter((_, at) => causes.includes(at) || causes.includes(at - 1));
  return [...kept, "…", ...lines.slice(-KEPT_LINES)].join("\n");
}
