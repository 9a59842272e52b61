import { VALIDATE_FLAGS, type ValidateFlags } from "../commands/validate/flags.js";

/**
 * Reads the everyday forms of `validate`'s arguments just as yargs does. Anything else gives `undefined`, so that
 * help and every usage error come from yargs alone.
 */
export function parsePlainFlags(args: readonly string[]): ValidateFlags | undefined {
  const flags: Record<string, string | boolean> = {};
  const paths: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const argument = args[at] ?? "";
    if (argument === "--") return { ...flags, paths: [...paths, ...args.slice(at + 1)] };
    if (/^(?:true|false|help|)$|^["']/.test(argument)) return undefined;
    if (!argument.startsWith("-")) {
      paths.push(argument);
      continue;
    }
    const [, name = "", attached] = /^--([a-z]+)(?:=(.*))?$/.exec(argument) ?? [];
    if (!Object.hasOwn(VALIDATE_FLAGS, name)) return undefined;
    const { type, choices }: { type: string; choices?: readonly string[] } =
      VALIDATE_FLAGS[name as keyof typeof VALIDATE_FLAGS];
    const value = type === "boolean" ? attached === undefined : (attached ?? args[++at]);
    if (!value || (value !== true && (/^[-"']/.test(value) || choices?.includes(value) === false))) return undefined;
    flags[name] = value;
  }
  return { ...flags, paths };
}
