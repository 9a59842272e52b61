// What the link launcher prints, and how the build that started it reads that.

const NOT_LINKED = "Not linked here: ";

/** A fault that the registry's linker would find too. */
export const LINK_FAULT = /undefined (?:reference to|symbol)|multiple definition of|duplicate symbol/;

/** For a link that only this machine cannot make. `reason` is a clause. */
export const notLinked = (reason: string): string => `${NOT_LINKED}${reason}\n`;

export const reasonsNotLinked = (messages: string): string[] =>
  messages.split(/\r?\n/).flatMap((line) => (line.startsWith(NOT_LINKED) ? [line.slice(NOT_LINKED.length)] : []));
