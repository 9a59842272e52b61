/** A platform that a template leaves out unless it is told otherwise. */
export interface Exclusion {
  platform: string;
  /** A sentence short enough for one line of a comment. */
  reason: string;
}

export const RUST_ON_MINGW: Exclusion = {
  platform: "windows_amd64_mingw",
  reason: "For MinGW the pipeline builds Rust as for MSVC: the file is mislabelled, and crates with C code can fail.",
};

/** The lines that stand above `excluded_platforms`. */
export function commentOn({ platform, reason }: Exclusion, excluded: readonly string[]): string[] {
  const choice = excluded.includes(platform)
    ? `To build it all the same, take ${platform} out, here and in the workflow.`
    : `To leave it out, exclude ${platform}, here and in the workflow.`;
  return [`# ${reason}`, `# ${choice}`];
}
