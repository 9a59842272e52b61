// Stands in for the parts of GitHub's REST API that `submit` reads, with the documented paths, fields and headers.
// `gh` reaches it through its `http_unix_socket` setting, so no request can leave this machine.
import { spawnSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";

const [dir] = process.argv.slice(2);
const REGISTRY = "duckdb/community-extensions";

/** Time passes by one tick each time that the runs of a pushed branch are listed. */
let tick = 0;
let faultsGiven = 0;

const gitIn = ({ root }, repository, ...args) =>
  spawnSync("git", ["--git-dir", join(root, `${repository}.git`), ...args], { encoding: "utf8" }).stdout.trim();

function progress({ endsAt = 0, conclusion = "success" }) {
  return tick >= endsAt ? { status: "completed", conclusion } : { status: "in_progress", conclusion: null };
}

function runReply(repository, run, id) {
  const { file = "build.yml", name = "Community Extension Build", event = "push", jobs = [] } = run;
  const hasFailure = jobs.some(({ conclusion }) => conclusion === "failure");
  const state = {
    endsAt: Math.max(0, ...jobs.map(({ endsAt = 0 }) => endsAt)),
    conclusion: hasFailure ? "failure" : "success",
  };
  return {
    ...{ id, name, event, path: `.github/workflows/${file}`, workflow_id: Buffer.from(file).reduce((a, b) => a + b) },
    ...progress({ ...state, ...run }),
    html_url: `https://github.com/${repository}/actions/runs/${id}`,
  };
}

function jobReply(repository, runId, job, index) {
  const { name, failedStep = "Build extension" } = job;
  const { status, conclusion } = progress(job);
  const id = runId * 1000 + index;
  const step = { number: 1, status, conclusion, name: conclusion === "success" ? "Test extension" : failedStep };
  const html_url = `https://github.com/${repository}/actions/runs/${runId}/job/${id}`;
  return { id, run_id: runId, name, status, conclusion, html_url, steps: [step] };
}

function page(key, items, query) {
  const size = Math.min(Number(query.get("per_page") ?? 30), 100);
  const start = (Number(query.get("page") ?? 1) - 1) * size;
  return { body: { total_count: items.length, [key]: items.slice(start, start + size) } };
}

function runsIn(world, repository, query) {
  if (repository !== world.fork) return world.ownRuns ?? [];
  const tip = gitIn(world, repository, "rev-parse", "--verify", "--quiet", `refs/heads/${query.get("branch")}`);
  if (tip !== query.get("head_sha")) return [];
  tick++;
  return world.runs.filter(({ startsAt = 0 }) => tick >= startsAt);
}

function ofRepository(world, repository, path, query) {
  const [, runId] = /^\/actions\/runs\/(\d+)\/jobs$/.exec(path) ?? [];
  const [, jobId] = /^\/actions\/jobs\/(\d+)\/logs$/.exec(path) ?? [];
  if (runId) {
    const jobs = world.runs[runId - 1].jobs.map((job, index) => jobReply(repository, Number(runId), job, index));
    return page("jobs", jobs, query);
  }
  if (jobId) return { status: 302, headers: { location: `https://logs.example.com/log/${jobId}` } };
  if (path === "/actions/runs") {
    const runs = runsIn(world, repository, query).map((run, index) => runReply(repository, run, index + 1));
    return page("workflow_runs", runs.reverse(), query);
  }
  if (path === "/actions/permissions") return { body: { enabled: true, allowed_actions: "all", ...world.permissions } };
  if (path === "/actions/workflows/build.yml") return { body: { id: 1, state: world.workflowState ?? "active" } };
  if (path === `/compare/main...${world.fork.split("/")[0]}:main`) {
    const commitsOf = (each) => gitIn(world, each, "rev-list", "main").split("\n");
    const [upstream, own] = [commitsOf(REGISTRY), commitsOf(world.fork)];
    return {
      body: { behind_by: upstream.filter((sha) => !own.includes(sha)).length, base_commit: { sha: upstream[0] } },
    };
  }
  if (path !== "") return undefined;
  const source = repository === REGISTRY ? {} : { source: { full_name: REGISTRY } };
  return { body: { full_name: repository, default_branch: "main", ...source, ...world.repository } };
}

function answer(world, { pathname, searchParams }) {
  const { fault } = world;
  if (fault && pathname.includes(fault.path) && faultsGiven++ < (fault.times ?? Infinity))
    return { ...fault, body: { message: fault.message } };
  const [, jobId] = /^\/log\/(\d+)$/.exec(pathname) ?? [];
  const { log, padding = 0 } = (jobId && world.runs[Math.floor(jobId / 1000) - 1].jobs[jobId % 1000]) || {};
  if (log !== undefined) return { text: "[1/2] Building\n".repeat(padding) + log };
  const [, repository, path] = /^\/repos\/([^/]+\/[^/]+)(.*)/.exec(pathname) ?? [];
  const known = repository && ofRepository(world, repository, path, searchParams);
  return known || { status: 404, body: { message: "Not Found" } };
}

createServer((request, response) => {
  appendFileSync(join(dir, "requests"), `${request.method} ${request.url}\n`);
  const world = JSON.parse(readFileSync(join(dir, "world.json"), "utf8"));
  const { status = 200, headers, body, text } = answer(world, new URL(request.url, "http://localhost"));
  const type = body ? "application/json; charset=utf-8" : "text/plain";
  response.writeHead(status, { "content-type": type, ...headers }).end(text ?? JSON.stringify(body));
}).listen(join(dir, "socket"), () => console.log("listening"));
