import { meantItems } from "../fields/list.js";
import type { Project } from "../project/project.js";

/** What the project's own CI passes to the registry's workflow. */
export interface WorkflowSettings {
  name: string | undefined;
  /** The items that any job has. */
  anyOf(input: string): string[];
  /** The items that every job has: a quick job for pull requests leaves out more than the build needs to. */
  allOf(input: string): string[];
  /** The value, if every job has the same. */
  agreed(input: string): string | undefined;
}

export function workflowSettings(project: Project): WorkflowSettings {
  const all = project.distributionJobs();
  const own = all.filter(({ inputs }) => (inputs.get("extension_name")?.text ?? project.name) === project.name);
  const texts = (input: string) => (own.length > 0 ? own : all).map(({ inputs }) => inputs.get(input)?.text);
  const lists = (input: string): string[][] => texts(input).map((text) => meantItems(text ?? ""));
  const anyOf = (input: string): string[] => [...new Set(lists(input).flat())];
  const agreed = (input: string) => (new Set(texts(input)).size === 1 ? texts(input)[0] : undefined);
  return {
    name: agreed("extension_name"),
    anyOf,
    allOf: (input) => anyOf(input).filter((item) => lists(input).every((list) => list.includes(item))),
    agreed,
  };
}
