import { LIBRARY_TARGET } from "../../../formats/make/upstream.js";
import { defineCheck } from "../../check.js";
import { naming, platformsWith } from "../portability/platforms.js";
import { skipsTests } from "../tests/records.js";

export const testTarget = defineCheck({
  needs: ["project"],
  rules: {
    "make/test-rebuilds": {
      impact: "fragile",
      summary:
        "`test_release` builds the extension again, which fails on Linux. There the registry builds in a container, and then runs `make test_release` outside it, where the build's folders belong to root.",
      example: {
        project: "rust",
        file: "Makefile",
        bad: "test_release: release test_extension_release",
        good: "test_release: test_extension_release",
      },
    },
  },
  *run(subject) {
    const { makefile } = subject.project;
    const reached = makefile?.reachedFrom("test_release");
    if (!makefile || !(reached?.has("release") || reached?.has(LIBRARY_TARGET)) || skipsTests(subject)) return;
    const platforms = platformsWith(subject, "linux_amd64 musl");
    // A Makefile that knows of the container may choose its prerequisites by that.
    if (platforms.length === 0 || makefile.file.text.includes("LINUX_CI_IN_DOCKER")) return;
    const at = makefile.file.find("\ntest_release");
    yield naming(
      {
        rule: "make/test-rebuilds",
        at: makefile.file.at(Math.min(at.start + 1, at.end), at.end),
        message:
          "`test_release` builds again, outside the container and in folders that root owns, so it is likely to fail",
        help: "Take the build out of its prerequisites: the registry has run `make release` by then.",
      },
      platforms,
    );
  },
});
