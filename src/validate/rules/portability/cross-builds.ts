import type { CmakeArgument } from "../../../formats/cmake/commands.js";
import { type CmakeScript, callsOf, hasArgument, originOf } from "../../../formats/cmake/script.js";
import type { PlatformBuild } from "../../../project/build/platform-build.js";
import { makeText } from "../../../project/build/steps.js";
import { cargoCalls } from "../../../project/cargo/from-cmake.js";
import { quote } from "../../../support/text.js";
import { nameOf } from "../../../tree/paths.js";
import { defineCheck, described, type Fault } from "../../check.js";
import { onPlatforms } from "./platforms.js";

const mentions = (cmake: CmakeScript | undefined, pattern: RegExp): boolean =>
  cmake?.commands.some(({ name, args }) => name !== "message" && args.some(({ text }) => pattern.test(text))) ?? false;

const SETS_ARCHITECTURE = /OSX_ARCHITECTURES|(?:^|\s)-arch\b/;
const SETS_CARGO_TARGET = /--target\b(?!-)|CARGO_BUILD_TARGET/;

function* architectureFaults(build: PlatformBuild): Generator<Fault<"portability/osx-arch">> {
  const rule = "portability/osx-arch";
  const { makefile, flavour } = build.project;
  const cmake = build.cmake();
  if (!cmake || !makefile) return;
  const isSet = (pattern: RegExp): boolean => pattern.test(makeText(build.project)) || mentions(cmake, pattern);
  if (flavour === "c" && !isSet(SETS_ARCHITECTURE) && !makefile.incomplete) {
    yield {
      rule,
      at: callsOf(cmake, "project")[0]?.at ?? cmake.file.at(),
      message: "Nothing passes `OSX_BUILD_ARCH` to CMake, so the registry publishes an arm64 file, which does not load",
      help: 'Above `project()`, write `set(CMAKE_OSX_ARCHITECTURES "$ENV{OSX_BUILD_ARCH}")`.',
    };
  }
  const [byHand] = cargoCalls(cmake).filter(({ name }) => name !== "corrosion_import_crate");
  if (byHand && (!isSet(SETS_CARGO_TARGET) || hasArgument(byHand, "aarch64-apple-darwin"))) {
    yield {
      rule,
      at: byHand.at,
      message:
        "Cargo gets no `--target` from `OSX_BUILD_ARCH`, so it builds an arm64 library, which does not link or load",
      help: "Pass `--target x86_64-apple-darwin` when `OSX_BUILD_ARCH` is `x86_64`, or use Corrosion.",
    };
  }
}

const RUST_ARCHIVE = /(?:^|\/)(?:target|release)\/(?:.*\/)?lib[^/]+\.a$/;

function* archiveFaults(build: PlatformBuild): Generator<Fault<"portability/rust-archive">> {
  const cmake = build.cmake();
  if (!cmake || cargoCalls(cmake).length === 0) return;
  const users = callsOf(cmake, "target_link_libraries", "set_target_properties", "set_property");
  const ofCrates = build.cargoBuilds().map(({ cargo }) => `lib${cargo.crate?.libraryName}.a`);
  const isRusts = ({ text }: CmakeArgument): boolean =>
    ofCrates.includes(nameOf(text)) || RUST_ARCHIVE.test(text.slice(-200));
  const archive = users.flatMap(({ args }) => args).find(isRusts);
  // Under a condition that cannot be decided, the other branch may have the right name.
  const rightName = nameOf(archive?.text ?? "").replace(/^lib(.*)\.a$/, "$1.lib");
  if (!archive || cmake.commands.some(({ args }) => args.some(({ text }) => text.endsWith(rightName)))) return;
  yield {
    rule: "portability/rust-archive",
    at: originOf(cmake, archive),
    message: `CMake links ${quote(nameOf(archive.text))}, but Cargo writes a \`.lib\` file for MSVC, so the build fails`,
    help: "Build the name from `CMAKE_STATIC_LIBRARY_PREFIX` and `CMAKE_STATIC_LIBRARY_SUFFIX`.",
  };
}

const CARGO_STEP = "add_custom_target(core ALL COMMAND cargo build --release)\n";
const linking = (file: string): string => `${CARGO_STEP}target_link_libraries(my_ext_extension target/release/${file})`;

export const crossBuilds = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "portability/osx-arch": {
      impact: "fragile",
      summary:
        "`osx_amd64` is built on arm64 and not tested. Unless `OSX_BUILD_ARCH` reaches CMake, and any Cargo that it runs, the job passes with a file that cannot load.",
      example: described(
        "a C project that builds `osx_amd64` and never sets `CMAKE_OSX_ARCHITECTURES`",
        "the same, setting it from `OSX_BUILD_ARCH`",
      ),
    },
    "portability/rust-archive": {
      impact: "fragile",
      summary: "CMake links a Rust library as `lib<name>.a`, which is `<name>.lib` under MSVC.",
      example: {
        project: "cpp",
        file: "CMakeLists.txt",
        bad: linking("libcore.a"),
        good: linking("${CMAKE_STATIC_LIBRARY_PREFIX}core${CMAKE_STATIC_LIBRARY_SUFFIX}"),
      },
    },
  },
  *run(subject) {
    const { project } = subject;
    const runsCargo = cargoCalls(project.cmake()).length > 0;
    if (runsCargo || (project.flavour === "c" && !mentions(project.cmake(), SETS_ARCHITECTURE))) {
      yield* onPlatforms(subject, "osx_amd64", architectureFaults);
    }
    if (runsCargo) yield* onPlatforms(subject, "msvc", archiveFaults);
  },
});
