import { hasTrait, type Traits } from "../../../ecosystem/traits.js";
import { POSIX_STAND_INS } from "../../../ecosystem/unportable.js";
import type { PlatformBuild } from "../../../project/build/platform-build.js";
import { headerFinder } from "../../../project/code/headers.js";
import { vcpkgManifestOf } from "../../../project/vcpkg.js";
import { onceEach } from "../../../support/once.js";
import { defineCheck, type Fault } from "../../check.js";
import { headerUses, isInCode, nameUses, type Use } from "./gaps.js";
import { onPlatforms } from "./platforms.js";
import { isUnsupplied, selfContained } from "./supplied.js";

function* useFaults<Id extends string>(
  build: PlatformBuild,
  rule: Id,
  uses: readonly Use[],
  isCertain: (use: Use) => boolean,
): Generator<Fault<Id>> {
  const told = new Set<string>();
  const lacks = onceEach((traits: Traits) => hasTrait(build.platform, traits));
  for (const use of uses) {
    const { code, at, name, gap, instead } = use;
    const key = `${code.file.path} ${name}`;
    if (told.has(key) || !lacks(gap.on) || !build.surelyCompiles(code, at.start) || !isInCode(use)) continue;
    if (rule === "portability/c-name" && !isUnsupplied(build.project, use)) continue;
    told.add(key);
    const certain = !gap.varies && isCertain(use);
    if (gap.oftenSupplied && !certain) continue;
    yield {
      rule,
      at,
      message: `\`${name}\` is not available everywhere, so the build ${certain ? "fails" : "is likely to fail"}`,
      help: `Put it under \`${gap.guard}\`${instead ? `, and use \`${instead}\` elsewhere` : ", and do it another way elsewhere"}.`,
      impact: certain ? undefined : "fragile",
    };
  }
}

const inSource = (bad: string, good: string) => ({ project: "c", file: "src/my_ext.c", bad, good }) as const;

export const unportableCode = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "portability/header": {
      impact: "blocker",
      summary:
        "The code includes a header that one of the extension's platforms lacks, such as one of POSIX on Windows or of x86 on arm64.",
      example: inSource("#include <unistd.h>", "#ifndef _WIN32\n#include <unistd.h>\n#endif"),
    },
    "portability/c-name": {
      impact: "blocker",
      summary:
        "The code uses a POSIX function or a GCC built-in that Windows or macOS lacks. Where a third party's header may supply it, this is a warning.",
      example: inSource(
        "int bits(int n) { return __builtin_popcount(n); }",
        "int bits(int n) { return n ? 1 + bits(n & (n - 1)) : 0; }",
      ),
    },
    "portability/rust-name": {
      impact: "blocker",
      summary: "The code uses a part of Rust's library that one of the extension's platforms lacks.",
      example: {
        project: "rust",
        file: "src/lib.rs",
        bad: "use std::os::unix::fs::MetadataExt;",
        good: "#[cfg(unix)]\nuse std::os::unix::fs::MetadataExt;",
      },
    },
  },
  *run(subject) {
    const { project } = subject;
    const inC = project.cmake() ? project.code().filter(({ language }) => language === "c") : [];
    const inRust = project.code().filter(({ language }) => language === "rust");
    const headers = inC.flatMap(headerUses).filter(({ name, code }) => !headerFinder(project)(name, code));
    const names = inC.flatMap(nameUses);
    const paths = inRust.flatMap(nameUses);
    const traits = new Set([...headers, ...names, ...paths].map(({ gap }) => gap.on));
    if (traits.size === 0) return;
    const hasStandIns = POSIX_STAND_INS.test(vcpkgManifestOf(project)?.file.text ?? "");
    yield* onPlatforms(subject, [...traits].join(" "), (build) => [
      ...useFaults(build, "portability/header", headers, () => !hasStandIns),
      ...useFaults(build, "portability/c-name", names, ({ code }) => selfContained(build).has(code)),
      ...useFaults(build, "portability/rust-name", paths, ({ code }) => !build.rustFiles().get(code)?.likely),
    ]);
  },
});
