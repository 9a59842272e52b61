/** What the registry's pipeline can install, by the name in `requires_toolchains`. */
export const TOOLCHAINS: readonly string[] = [
  "rust",
  "go",
  "python3",
  "parser_tools",
  "fortran",
  "omp",
  "unixodbc",
  "multimedia",
  "cuda",
  "downgraded_aws_cli",
];

/** Present in every build, so naming one loses nothing. */
export const ALWAYS_INSTALLED: readonly string[] = ["vcpkg", "cmake", "ninja", "make", "git", "gcc", "c", "c++", "cpp"];

/** Other names that authors write for a toolchain. */
export const TOOLCHAIN_SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["cargo", "rust"],
  ["rustc", "rust"],
  ["golang", "go"],
  ["python", "python3"],
  ["bison", "parser_tools"],
  ["flex", "parser_tools"],
  ["gfortran", "fortran"],
  ["openmp", "omp"],
  ["libomp", "omp"],
  ["odbc", "unixodbc"],
  ["ffmpeg", "multimedia"],
]);
