import { existsSync } from "node:fs";
import { repositoryOf, validateMaintainer } from "../fields/repository.js";
import { gitAnswer } from "../support/git.js";
import { hasRepository } from "./create-project.js";

/** What git already knows of a project that is about to be made. */
export interface Surroundings {
  maintainer?: string;
  github?: string;
  branch?: string;
}

const NOREPLY_ADDRESS = /^(?:\d+\+)?([^@]+)@users\.noreply\.github\.com$/i;

/** `user.name` is left alone: it is a person's name, and the registry wants a handle. */
export function readSurroundings(dir: string): Surroundings {
  const config = (key: string): string | undefined => gitAnswer(existsSync(dir) ? dir : ".", ["config", "--get", key]);
  const handles = [config("github.user"), NOREPLY_ADDRESS.exec(config("user.email") ?? "")?.[1]];
  const maintainer = handles.find((handle) => handle && validateMaintainer(handle).problems.length === 0);
  // The remote of a repository further up belongs to another project.
  if (!hasRepository(dir)) return { maintainer };
  const origin = config("remote.origin.url") ?? "";
  return {
    maintainer,
    github: /github\.com[:/]/i.test(origin) ? repositoryOf(origin) : undefined,
    branch: gitAnswer(dir, ["symbolic-ref", "--short", "HEAD"]),
  };
}
