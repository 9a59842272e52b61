import { VCPKG_COMMITS } from "../../../ecosystem/pipeline.js";
import { compareReleases } from "../../../ecosystem/releases.js";
import { EVERYWHERE } from "../../../ecosystem/traits.js";
import { isPortOf, knownPortOf, NOT_FROM_VCPKG, PORTS } from "../../../ecosystem/vcpkg.js";
import { type CmakeScript, callsOf, hasArgument } from "../../../formats/cmake/script.js";
import { isKnown } from "../../../formats/unknown.js";
import type { PlatformBuild } from "../../../project/build/platform-build.js";
import { type VcpkgManifest, vcpkgManifestOf } from "../../../project/vcpkg.js";
import { quote } from "../../../support/text.js";
import { defineCheck, type Fault, type With } from "../../check.js";
import { onAnyPlatform } from "../portability/platforms.js";

const requiredPackages = (cmake: CmakeScript | undefined) =>
  callsOf(cmake, "find_package").filter(
    (call) => hasArgument(call, "REQUIRED") && !NOT_FROM_VCPKG.test(call.args[0]?.text ?? ""),
  );

/** The build may get packages in a way of its own. */
const OWN_SOURCE =
  /VCPKG_MANIFEST|MERGED_VCPKG|CMAKE_PREFIX_PATH|OVERRIDE_FIND_PACKAGE|\b(?:yum|dnf|apk|apt-get|brew|vcpkg|conan) +(?:-y +)?(?:install|add)\b/;

function* packageFaults(build: PlatformBuild, listed: readonly string[]): Generator<Fault<"cmake/vcpkg-package">> {
  const ports = listed.flatMap((port) => [port, ...(PORTS[port]?.brings?.split(" ") ?? [])]);
  // Any port that is not in the table may bring the package.
  if (listed.some((port) => !Object.hasOwn(PORTS, port))) return;
  for (const {
    args: [name],
    maybe,
  } of requiredPackages(build.configured())) {
    if (!name || maybe || !isKnown(name.text) || ports.some((port) => isPortOf(port, name.text))) continue;
    const port = knownPortOf(name.text);
    const certain = port !== undefined && !PORTS[port]?.inImage;
    yield {
      rule: "cmake/vcpkg-package",
      at: name.at,
      message: `CMake requires ${quote(name.text)}, which vcpkg.json does not list, so the build ${certain ? "fails" : "fails wherever the CI machine has no copy of its own"}`,
      help: `Add ${port ? `"${port}"` : "its port"} to \`dependencies\` in vcpkg.json.`,
      impact: certain ? undefined : "fragile",
    };
  }
}

function* baselineFaults(
  { descriptor, settings }: With<"project">,
  { file, baseline, ports }: VcpkgManifest,
): Generator<Fault<"cmake/vcpkg-baseline">> {
  const usable = VCPKG_COMMITS.filter(({ since }) => compareReleases(settings.duckdb, since) >= 0).map(
    ({ commit }) => commit,
  );
  if (
    !baseline ||
    !usable[0] ||
    usable.includes(baseline) ||
    ports.length === 0 ||
    !descriptor ||
    descriptor.text("extension", "vcpkg_commit")
  )
    return;
  yield {
    rule: "cmake/vcpkg-baseline",
    at: file.find(baseline),
    message:
      "The registry checks out another commit of vcpkg. Unless this baseline is in that one's history, the build fails.",
    help: `Remove the baseline, write \`${usable[0]}\`, or set \`vcpkg_commit\` to it under \`extension:\`.`,
  };
}

export const cmakePackages = defineCheck({
  needs: ["project"],
  rules: {
    "cmake/vcpkg-package": {
      impact: "blocker",
      summary:
        "CMake requires a package that `vcpkg.json` does not list. Where the registry's machines may have their own copy, this is a warning.",
      example: {
        project: "cpp",
        file: "vcpkg.json",
        given: { "CMakeLists.txt": "find_package(CURL REQUIRED)" },
        bad: '{ "dependencies": [] }',
        good: '{ "dependencies": ["curl"] }',
      },
    },
    "cmake/vcpkg-baseline": {
      impact: "fragile",
      summary:
        "`builtin-baseline` is not a commit of vcpkg that the registry uses, and the descriptor sets no `vcpkg_commit`. The build fails unless the registry's commit has the baseline in its history.",
      example: {
        project: "cpp",
        file: "vcpkg.json",
        bad: `{ "dependencies": ["zlib"], "builtin-baseline": "${"1f2e3d4c5b".repeat(4)}" }`,
        good: '{ "dependencies": ["zlib"] }',
      },
    },
  },
  *run(subject) {
    const { project, descriptor } = subject;
    const cmake = project.cmake();
    if (!cmake) return;
    const manifest = vcpkgManifestOf(project);
    if (manifest) yield* baselineFaults(subject, manifest);
    // A C++ project without a readable manifest has that finding.
    if (requiredPackages(cmake).length === 0 || (!manifest && project.flavour === "cpp")) return;
    const setUp = [project.makefile, cmake, project.extensionConfig].map((each) =>
      each?.file.text.replace(/#.*|"[^"\n]* [^"\n]*"/g, ""),
    );
    if (OWN_SOURCE.test(setUp.join()) || descriptor?.text("extension", "use_merged_vcpkg_manifest")) return;
    yield* onAnyPlatform(subject, EVERYWHERE, (build) => packageFaults(build, manifest?.ports ?? []));
  },
});
