import { UserError } from "../../support/errors.js";
import { closest } from "../../support/suggest.js";
import { quote } from "../../support/text.js";
import { STARTER_KINDS, type StarterKind } from "../starters.js";
import { C } from "./c.js";
import { CPP } from "./cpp.js";
import type { Template } from "./definition.js";
import { RUST } from "./rust.js";

/** In the order of the prompt. */
export const TEMPLATES: readonly Template[] = [RUST, C, CPP];

function unknown(what: string, typed: string, known: readonly string[]): UserError {
  const meant = closest(typed, known);
  const guess = meant ? `Did you mean ${quote(meant)}? ` : "";
  return new UserError(`There is no ${what} ${quote(typed)}.`, `${guess}Choose from: ${known.join(", ")}.`);
}

export function findTemplate(id: string): Template {
  const template = TEMPLATES.find((candidate) => candidate.id === id);
  if (template) return template;
  const ids = TEMPLATES.map((candidate) => candidate.id);
  throw unknown("template", id, ids);
}

export function offeredKinds(template: Template): StarterKind[] {
  return STARTER_KINDS.filter((kind) => !template.refusedKinds[kind]);
}

export function findKind(template: Template, typed: string): StarterKind {
  const kind = STARTER_KINDS.find((candidate) => candidate === typed);
  if (!kind) throw unknown("kind of function", typed, offeredKinds(template));
  const reason = template.refusedKinds[kind];
  if (!reason) return kind;
  const others = TEMPLATES.filter((other) => !other.refusedKinds[kind]).map(({ id }) => `--template ${id}`);
  const elsewhere = others.length > 0 ? ` A project made with ${others.join(" or ")} can have one.` : "";
  throw new UserError(
    `A ${template.language} extension cannot have a ${kind}: ${reason}.`,
    `Choose from: ${offeredKinds(template).join(", ")}.${elsewhere}`,
  );
}
