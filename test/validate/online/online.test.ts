import { execFile } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, tempDir, writeFiles } from "../../support/files.js";
import { DESCRIPTOR, descriptorFile, PINNED, projectDir } from "../../support/fixtures.js";
import { commitSubmodule, entryOf, localGithub, OWN_REPOSITORY } from "../../support/github.js";
import { commitAll, git, mustRun, TEST_ENV } from "../../support/run.js";

/** Does not block, so that a server in this process can answer. */
function validateOnline(args, env) {
  const command = [join(ROOT, "bin", "duckext.js"), "validate", "--online", "--format=json", ...[args].flat()];
  return new Promise((resolve) => {
    execFile(process.execPath, command, { cwd: tempDir(), env: { ...TEST_ENV, ...env } }, (error, stdout, stderr) => {
      const findings = stdout ? JSON.parse(stdout).targets.flatMap((target) => target.findings) : [];
      resolve({ status: error?.code ?? 0, findings, rules: findings.map(({ rule }) => rule), stderr });
    });
  });
}

const pinning = (revision) => descriptorFile([PINNED, revision]);

test("each revision key is looked up, be it a hash, a branch or an annotated tag", async () => {
  const [github, dir, scratch] = [localGithub(), projectDir("c"), tempDir()];
  const hash = github.publish(dir);
  git(github.bare(OWN_REPOSITORY), "tag", "--annotate", "--message=First", "v0.1.0", hash);
  const file = pinning(`${hash}\n  variegata: v0.1.0\n  andium: gone\n  ref_next: main`);
  const { findings } = await validateOnline(file, { ...github.env, TMPDIR: scratch });
  expect(findings.filter(({ severity }) => severity !== "note")).toMatchObject([
    { rule: "repo/ref-not-on-remote", message: expect.stringContaining("`gone`") },
  ]);
  expect(readdirSync(scratch)).toEqual([]);
});

test("today's registry tells who holds a name, in place of the bundled table", async () => {
  const github = localGithub(entryOf("pond", OWN_REPOSITORY));
  const hash = github.publish(projectDir("c"));
  const named = (name) => descriptorFile(DESCRIPTOR.replace(PINNED, hash).replace("name: my_ext", `name: ${name}`));
  expect((await validateOnline(named("heron"), github.env)).rules).toEqual(["name/taken"]);
  expect((await validateOnline([named("h3"), named("pond")], github.env)).rules).toEqual([]);
});

test("a commit that only the remote has is no error", async () => {
  const [github, dir] = [localGithub(), projectDir("c")];
  commitAll(dir);
  const elsewhere = github.publish(projectDir("c", { NEWS: "" }));
  writeFiles(dir, { "description.yml": DESCRIPTOR.replace(PINNED, elsewhere) });
  expect((await validateOnline(dir, github.env)).rules).toEqual([]);
});

test("a project with no descriptor is not passed", async () => {
  const { rules } = await validateOnline(projectDir("c", { "description.yml": null }), localGithub().env);
  expect(rules).toContain("repo/not-checked");
});

test("submodules are followed into submodules, but not past `update = none`", async () => {
  const [github, dir, library] = [localGithub(), projectDir("c"), tempDir()];
  commitAll(dir);
  commitAll(library);
  const inner = commitSubmodule(library, "deep", "git@github.com:myorg/private.git", PINNED);
  github.push(library, "myorg/library");
  commitSubmodule(dir, "library", "https://github.com/myorg/library.git", inner);
  git(dir, "config", "--file=.gitmodules", "submodule.unused.update", "none");
  const hash = commitSubmodule(dir, "unused", "https://github.com/myorg/unused.git", PINNED);
  github.push(dir);
  const { status, findings } = await validateOnline(pinning(hash), github.env);
  expect(findings).toMatchObject([
    { rule: "repo/submodule-not-on-remote", message: expect.stringMatching(/`library\/deep`.*private/) },
  ]);
  expect(status).toBe(1);
});

test("nothing in a stranger's descriptor or .gitmodules reaches git as an option, transport or path", async () => {
  const [github, dir, spy] = [localGithub(), projectDir("c"), tempDir()];
  const [marker, log] = [join(spy, "marker"), join(spy, "log")];
  const realGit = mustRun("sh", ["-c", "command -v git"]).trim();
  const script = `#!/bin/sh\necho "$@" >> '${log}'\ncat "$HOME/.gitconfig" >> '${log}' 2>&1\nexec '${realGit}' "$@"\n`;
  appendFileSync(join(spy, "git"), script, { mode: 0o755 });
  const hostile = [
    `--upload-pack=touch ${marker}`,
    `ext::touch ${marker}`,
    `file://${spy}/marker`,
    "myorg/../marker",
    "../../../marker",
  ];
  commitAll(dir);
  for (const [index, url] of hostile.entries()) commitSubmodule(dir, `sub${index}`, url, PINNED);
  const files = [
    pinning(github.publish(dir)),
    ...hostile.flatMap((text) => [PINNED, OWN_REPOSITORY].map((own) => descriptorFile([own, JSON.stringify(text)]))),
  ];
  const { rules } = await validateOnline(files, { ...github.env, PATH: `${spy}:${process.env.PATH}` });
  for (const rule of ["repo/submodule-not-on-remote", "repo/ref-invalid", "repo/github-format"])
    expect(rules.filter((each) => each === rule)).toHaveLength(hostile.length);
  expect(readFileSync(log, "utf8")).toContain(`${OWN_REPOSITORY}.git`);
  expect(readFileSync(log, "utf8")).not.toContain("marker");
  expect(existsSync(marker)).toBe(false);
});

describe("with a loopback server in GitHub's place", () => {
  async function serve(context, answer, settings = () => "") {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request);
      answer(response);
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    context.onTestFinished(() => server.close().closeAllConnections());
    const url = `http://127.0.0.1:${server.address().port}/`;
    const home = tempDir({ ".gitconfig": `[url "${url}"]\n\tinsteadOf = https://github.com/\n${settings(url)}` });
    const env = { HOME: home, GIT_CONFIG_GLOBAL: join(home, ".gitconfig"), GIT_ALLOW_PROTOCOL: "http", no_proxy: "*" };
    return { server, requests, home, env };
  }

  function expectNotChecked({ status, findings }, reason) {
    const message = expect.stringMatching(new RegExp(`could not check .*${reason}`));
    expect(findings).toMatchObject([1, 2].map(() => ({ rule: "repo/not-checked", severity: "warning", message })));
    expect(status).toBe(0);
  }

  test("a rate limit is asked once, is no error, and is no pass under --strict", async (context) => {
    const { env, requests } = await serve(context, (response) => response.writeHead(429).end());
    expectNotChecked(await validateOnline(descriptorFile(), env), "limiting the rate");
    expect(requests).toHaveLength(1);
    expect((await validateOnline([descriptorFile(), "--strict"], env)).status).toBe(1);
  });

  test.for([403, 503])("the status %d is no error", async (code, context) => {
    const { env } = await serve(context, (response) => response.writeHead(code).end());
    expectNotChecked(await validateOnline(descriptorFile(), env), code);
  });

  test("a host that is down is no error", async (context) => {
    const { env, server } = await serve(context, () => {});
    server.close();
    expectNotChecked(await validateOnline(descriptorFile(), env), "cannot be reached");
  });

  test("a host that never answers is given up", async (context) => {
    const { env } = await serve(context, () => {});
    expectNotChecked(await validateOnline(descriptorFile(), { ...env, DUCKEXT_ONLINE_TIMEOUT: "1" }), "within 1 s");
  });

  test("a private repository is an error: no credential of the user's is sent, and none is asked for", async (context) => {
    const marker = join(tempDir(), "asked");
    const { env, requests, home } = await serve(
      context,
      (response) => response.writeHead(401, { "WWW-Authenticate": 'Basic realm="test"' }).end(),
      (url) =>
        `[credential]\n\thelper = !touch ${marker}\n[http "${url}"]\n\textraHeader = Authorization: Basic eDp5\n` +
        `[url "${url.replace("//", "//x:y@")}myorg/"]\n\tinsteadOf = https://github.com/myorg/\n`,
    );
    writeFiles(home, { ".netrc": "machine 127.0.0.1 login x password y\n" });
    appendFileSync(join(home, "askpass"), `#!/bin/sh\ntouch '${marker}'\n`, { mode: 0o755 });
    const { rules } = await validateOnline(descriptorFile(), { ...env, GIT_ASKPASS: join(home, "askpass") });
    expect(rules).toContain("repo/not-public");
    expect(requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
    expect(existsSync(marker)).toBe(false);
  });
});

test("a time limit that is no number is refused", async () => {
  const { status, stderr } = await validateOnline(descriptorFile(), {
    ...localGithub().env,
    DUCKEXT_ONLINE_TIMEOUT: "soon",
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining("whole seconds")]);
});
