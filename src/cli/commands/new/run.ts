import { basename, join, resolve } from "node:path";
import { toExtensionName } from "../../../fields/name.js";
import { optionProblems, refuseErrors } from "../../../scaffold/checks.js";
import { createProject, filesIn, refuseOccupied } from "../../../scaffold/create-project.js";
import { projectFiles } from "../../../scaffold/generate.js";
import { MISSING_TEXT_MARK } from "../../../scaffold/license-files.js";
import type { ScaffoldOptions } from "../../../scaffold/options.js";
import { type ProjectPlan, planProject } from "../../../scaffold/plan.js";
import { readSurroundings } from "../../../scaffold/surroundings.js";
import type { ScaffoldFile } from "../../../scaffold/template-files.js";
import { UserError } from "../../../support/errors.js";
import { styleFor } from "../../../support/style.js";
import { plural, printable, quote } from "../../../support/text.js";
import { EXIT, type Streams } from "../../command.js";
import { warn, warnOf } from "../../warn.js";
import { type Answers, answersOfFlags, missingFlags, repeatCommand, type Setup } from "./answers.js";
import type { NewFlags } from "./flags.js";
import { addHook } from "./hook.js";
import { nextSteps } from "./next-steps.js";

interface Request {
  dir: string;
  options: ScaffoldOptions;
  setup: Setup;
}

const nameOfFolder = (dir: string): string | undefined => toExtensionName(basename(resolve(dir)));

function nameWithoutAsking(flags: NewFlags, given: Answers): string {
  const name = given.name ?? (flags.dir === undefined ? undefined : nameOfFolder(flags.dir));
  const missing = flags.yes ? [] : missingFlags({ ...given, name });
  if (missing.length > 0) {
    throw new UserError(
      `There is no terminal to ask in, and these flags are missing: ${missing.join(", ")}.`,
      "Give them, or add --yes to take the defaults; then only the name is needed.",
    );
  }
  if (name === undefined) throw new UserError("The extension has no name.", "Give one, as in --name my_ext.");
  return name;
}

async function gatherRequest(flags: NewFlags, interactive: boolean): Promise<Request> {
  const given = answersOfFlags(flags);
  // Files go to the normalized path, so that is the one to check: `missing/../full` does not exist, but `full` does.
  const named = flags.dir === undefined ? undefined : join(flags.dir, ".");
  if (named !== undefined) refuseOccupied(named);
  // In an empty folder that has the extension's name, the user does not want a second one inside it.
  const nameOfEmptyHere = flags.dir === undefined && filesIn(".").length === 0 ? nameOfFolder(".") : undefined;
  const folderFor = (name: string): string => named ?? (name === nameOfEmptyHere ? "." : name);
  const ownRepository = given.github ?? readSurroundings(folderFor(given.name ?? ".")).github;
  refuseErrors(optionProblems({ ...given, github: ownRepository }));

  const prompts = interactive ? await import("./prompts.js") : undefined;
  const suggestion = flags.dir === undefined ? nameOfEmptyHere : nameOfFolder(flags.dir);
  const name = prompts
    ? (given.name ?? (await prompts.askName(suggestion, ownRepository, (typed) => refuseOccupied(folderFor(typed)))))
    : nameWithoutAsking(flags, given);
  const dir = folderFor(name);
  refuseOccupied(dir);
  const known = readSurroundings(dir);
  const answers = prompts ? await prompts.askForProject(given, name, dir, known) : given;
  const maintainers = answers.maintainers ?? (known.maintainer ? [known.maintainer] : []);
  return {
    dir,
    options: { ...answers, name, maintainers, github: answers.github ?? known.github, ref: known.branch },
    setup: { git: flags.git, submodules: answers.submodules ?? false, hook: answers.hook ?? false },
  };
}

function warnOfLooseEnds(plan: ProjectPlan, files: readonly ScaffoldFile[], { stderr }: Streams): void {
  const { template, starters: _starters, ...values } = plan;
  warnOf(optionProblems(values), stderr);
  const { exclusion } = template;
  if (exclusion && !plan.excludedPlatforms.includes(exclusion.platform))
    warn(`${exclusion.platform} is not excluded. ${exclusion.reason}`, stderr);
  for (const { path, content } of files) {
    if (!path.startsWith("LICENSE") || !content.includes(MISSING_TEXT_MARK)) continue;
    warn(`duckext has no text for ${path}. Fill in the line marked ${MISSING_TEXT_MARK.slice(0, -1)}.`, stderr);
  }
}

export async function runNew(flags: NewFlags, streams: Streams): Promise<number> {
  const { stdout, stderr } = streams;
  const interactive = !flags.yes && process.stdin.isTTY === true && stderr.isTTY === true;
  const { dir, options, setup } = await gatherRequest(flags, interactive);
  const plan = planProject(options);
  const files = projectFiles(plan);
  warnOfLooseEnds(plan, files, streams);
  if (interactive) stderr.write(`\nTo repeat this:\n  ${printable(repeatCommand(dir, plan, setup))}\n\n`);
  if (flags["dry-run"]) {
    stderr.write(`Would write ${plural(files.length, "file")} in ${quote(dir)}:\n`);
    stdout.write(files.map(({ path }) => `${path}\n`).join(""));
    return EXIT.ok;
  }

  const created = await createProject(dir, plan, files, setup);
  if (created.failure) warn(`${created.failure} The files are complete, and the steps below do the rest.`, stderr);
  const style = styleFor(stdout);
  stdout.write(`${style.green("Created")} the ${plan.template.language} extension ${plan.name} in ${quote(dir)}.\n`);
  // With no repository of its own, the hook would go into one further up.
  const hook = setup.hook && !(created.git && addHook(dir, streams));
  const failed = { hook, submodules: setup.submodules && !created.submodules };
  const steps = nextSteps(dir, plan, created, failed).map((step) => `  ${style.cyan(step)}\n`);
  stdout.write(`\nNext steps:\n${steps.join("")}`);
  return failed.hook || failed.submodules ? EXIT.failed : EXIT.ok;
}
