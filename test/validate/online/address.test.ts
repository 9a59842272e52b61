import { expect, test } from "vitest";
import { githubAddress, submoduleAddress } from "../../../src/validate/online/address.js";

const PARENT = githubAddress("myorg/my-ext");

test.for([
  ["https://gitlab.example.org/group/sub/lib.git", "https://gitlab.example.org/group/sub/lib.git"],
  ["git@github.com:myorg/lib.git", "https://github.com/myorg/lib.git"],
  ["../lib.git", "https://github.com/myorg/lib.git"],
  ["../../other/lib", "https://github.com/other/lib"],
  ["./lib", "https://github.com/myorg/my-ext.git/lib"],
])("the submodule URL %s is fetched from %s", ([url, address]) => {
  expect(submoduleAddress(url, PARENT)).toBe(address);
});

test.for([
  "--upload-pack=x",
  "ext::sh -c x",
  "file:///srv/lib",
  "/srv/lib",
  "lib",
  "../../../lib",
  "ssh://git@example.org/lib",
])("the registry cannot clone %s", (url) => expect(submoduleAddress(url, PARENT)).toMatchObject({ state: "no" }));

test.for([
  "https://github.com/myorg/../lib",
  "../lib/../../x",
  "https://github.com/myorg/%2e%2e/lib",
  "https://user:secret@example.org/lib",
  "https://example.org:8443/lib",
  "https://example.org/lib\n[core]",
  "https://-o.example.org/lib",
  "http://127.0.0.1/lib",
  "http://localhost/lib",
  "http://git.internal/lib",
])("%j gives no address", (url) => {
  expect(submoduleAddress(url, PARENT)).toMatchObject({ state: "unknown" });
});

test.for(["-myorg/x", "myorg/..", "myorg/a..b", "../x", "ext::x/y", "file:/x", "myorg/x/y", ""])(
  "the repository %j gives no address",
  (repository) => expect(githubAddress(repository)).toBeUndefined(),
);
