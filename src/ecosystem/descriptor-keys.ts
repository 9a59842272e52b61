import { RELEASE_LINES } from "./releases.js";

export interface DescriptorKey {
  about: string;
  /** `build`: the registry's job raises without it. `website`: the extension's page shows a gap. */
  neededBy?: "build" | "website";
}

/** Every key that the registry's pipeline or website reads. */
export const DESCRIPTOR_KEYS = {
  extension: {
    name: { about: "The name in INSTALL and LOAD, and of the folder in the registry.", neededBy: "build" },
    description: { about: "One line for the list of extensions.", neededBy: "website" },
    version: { about: "0.y.z (pre-release), x.y.z (stable) or a commit hash (unstable).", neededBy: "website" },
    language: { about: "The language that the website shows, such as Rust or C++.", neededBy: "website" },
    build: { about: "The build tool that the website shows, such as cargo or cmake.", neededBy: "website" },
    license: { about: "An SPDX licence id or expression.", neededBy: "website" },
    maintainers: { about: "GitHub handles.", neededBy: "website" },
    excluded_platforms: { about: "Platforms not to build, separated by semicolons." },
    opt_in_platforms: { about: "Platforms that are built only on request, separated by semicolons." },
    requires_toolchains: { about: "Toolchains to install before the build, separated by semicolons." },
    vcpkg_url: { about: "A vcpkg repository to use in place of the default." },
    vcpkg_commit: { about: "A vcpkg commit to use in place of the default." },
    test_config: { about: "A string that holds JSON for the test run." },
    skip_tests: { about: "true builds the extension without running its tests." },
    extra_extension_config: { about: "CMake lines that are added to the extension's config." },
    cuda_archs: { about: "The CUDA architectures to compile for." },
    cuda_version: { about: "The CUDA version to install." },
    use_merged_vcpkg_manifest: { about: "true installs the vcpkg packages of every extension that the config loads." },
  },
  repo: {
    github: { about: "The repository, as owner/repo.", neededBy: "build" },
    ref: { about: "The full hash of the commit to build.", neededBy: "build" },
    ref_next: { about: "The commit to build for the coming DuckDB release." },
    ...Object.fromEntries(
      RELEASE_LINES.slice(1).map(({ refKey, duckdb }) => [
        refKey,
        { about: `The commit to build for DuckDB ${duckdb}. Without it, nothing is built for that release.` },
      ]),
    ),
    build_directory: { about: "The folder that holds the Makefile, if that is not the repository's root." },
    canonical_name: { about: "The extension that this one is an alias of." },
  },
  docs: {
    hello_world: { about: "SQL for the extension's page, without a code fence." },
    extended_description: { about: "Markdown for the extension's page." },
  },
} as Readonly<Record<"extension" | "repo" | "docs", Readonly<Record<string, DescriptorKey>>>>;

/** The keys under `repo:` that name a revision. */
export const REVISION_KEYS: readonly string[] = [...RELEASE_LINES.map(({ refKey }) => refKey), "ref_next"];

/** Beside the three sections, the website takes this at the top level. */
export const OTHER_TOP_KEYS: readonly string[] = ["redirect_from"];

/** Other names for a key that are too far from it to count as typos. Some are the workflow's names for its inputs. */
export const KEY_SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["next", "ref_next"],
  ["next_ref", "ref_next"],
  ["exclude_archs", "excluded_platforms"],
  ["excluded_archs", "excluded_platforms"],
  ["opt_in_archs", "opt_in_platforms"],
  ["extra_toolchains", "requires_toolchains"],
  ["toolchains", "requires_toolchains"],
  ["repository", "repo"],
]);
