import { expect, test } from "vitest";
import { ownArtifacts, packageName } from "../../src/compile/cargo-artifacts.js";

test("the standard library that -Zbuild-std compiles is not the project's to clean", () => {
  const messages = [
    "path+file:///toolchain/lib/rustlib/src/rust/library/std#0.0.0",
    "git+file:///remote/side#side@1.0.0",
    "path+file:///code/my-ext#my_ext@0.1.0",
  ].map((id) => JSON.stringify({ reason: "compiler-artifact", package_id: id }));
  expect(ownArtifacts(messages.join("\n")).map(packageName)).toEqual(["my_ext"]);
});
