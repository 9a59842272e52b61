import { expandCollections } from "./collections.js";
import type { Directive, Loop, OutputMode } from "./records.js";

interface Grammar {
  usage: string;
  /** Matches the words after the directive's name, joined by single spaces. */
  pattern: RegExp;
  read: (groups: readonly (string | undefined)[]) => Directive;
}

const MILLISECONDS_PER = new Map([
  ["sec", 1000],
  ["milli", 1],
  ["micro", 1e-3],
  ["nano", 1e-6],
]);

const bare = (kind: "continue" | "halt" | "reconnect"): Grammar => ({
  usage: kind,
  pattern: /^$/,
  read: () => ({ kind }),
});

const loop = (variables: string, over: Loop["over"], concurrent: boolean): Loop => ({
  kind: "loop",
  variables: variables.split(","),
  over,
  concurrent,
  body: [],
});

const rangeLoop = (name: string, concurrent: boolean): Grammar => ({
  usage: `${name} <variable> <start> <end>`,
  pattern: /^([^\s,]+) (-?\d+) (-?\d+)$/,
  read: ([variable = "", start, end]) => loop(variable, { start: Number(start), end: Number(end) }, concurrent),
});

const listLoop = (name: string, concurrent: boolean): Grammar => ({
  usage: `${name} <variable> <value>...`,
  pattern: /^(\S+) (.+)$/,
  read: ([variables = "", values = ""]) => loop(variables, expandCollections(values.split(" ")), concurrent),
});

const assignment = (name: string, kind: "test-env" | "variable"): Grammar => ({
  usage: `${name} <name> <value>`,
  pattern: /^(\S+) (\S+)$/,
  read: ([variable = "", value = ""]) => ({ kind, name: variable, value }),
});

const messageList = (kind: "ignore_error_messages" | "always_fail_error_messages"): Grammar => ({
  usage: `set ${kind} <text>, <text>...`,
  pattern: /^(.*)$/,
  read: ([list = ""]) => ({
    kind,
    messages: list
      .split(",")
      .map((message) => message.trim())
      .filter(Boolean),
  }),
});

/** Every record of one line, by its first word (two words for `set`). */
export const DIRECTIVES: ReadonlyMap<string, Grammar> = new Map(
  Object.entries<Grammar>({
    continue: bare("continue"),
    halt: bare("halt"),
    reconnect: bare("reconnect"),
    loop: rangeLoop("loop", false),
    concurrentloop: rangeLoop("concurrentloop", true),
    foreach: listLoop("foreach", false),
    concurrentforeach: listLoop("concurrentforeach", true),
    "test-env": assignment("test-env", "test-env"),
    "set variable": assignment("set variable", "variable"),
    "set ignore_error_messages": messageList("ignore_error_messages"),
    "set always_fail_error_messages": messageList("always_fail_error_messages"),
    "set seed": {
      usage: "set seed <number from -1 to 1>",
      pattern: /^(-?\d*\.?\d+)$/,
      read: ([seed]) => ({ kind: "seed", seed: Number(seed) }),
    },
    tags: { usage: "tags <tag>...", pattern: /./, read: () => ({ kind: "tags" }) },
    require: {
      usage: "require <extension>",
      pattern: /^(\S+)(?: (.+))?$/,
      read: ([name = "", argument]) => ({ kind: "require", name: name.toLowerCase(), argument }),
    },
    "require-env": {
      usage: "require-env <name> [value]",
      pattern: /^(\S+)(?: (\S+))?$/,
      read: ([name = "", value]) => ({ kind: "require-env", name, value }),
    },
    mode: {
      usage: "mode skip|unskip|output_result|output_hash|no_output|debug",
      pattern: /^(output_result|output_hash|no_output|debug)$/,
      read: ([mode]) => ({ kind: "mode", mode: mode as OutputMode }),
    },
    "hash-threshold": {
      usage: "hash-threshold <number>",
      pattern: /^(\d+)$/,
      read: () => ({ kind: "hash-threshold" }),
    },
    reset: {
      usage: "reset label <label>",
      pattern: /^label (\S+)$/i,
      read: ([label = ""]) => ({ kind: "reset-label", label }),
    },
    include: {
      usage: "include <path>",
      pattern: /^(\S+)$/,
      read: ([path = ""]) => ({ kind: "include", path }),
    },
    load: {
      usage: "load [path] [readonly|readwrite] [storage version]",
      pattern: /^(?:(\S+)(?: (readonly|readwrite)(?: (\S+))?)?)?$/i,
      read: ([path, access, storageVersion]) => ({
        kind: "load",
        path,
        readOnly: access?.toLowerCase() === "readonly",
        storageVersion,
      }),
    },
    restart: {
      usage: "restart [no_extension_load]",
      pattern: /^(no_extension_load)?$/,
      read: ([option]) => ({ kind: "restart", loadExtensions: option === undefined }),
    },
    sleep: {
      usage: "sleep <number> seconds|milliseconds|microseconds|nanoseconds",
      pattern: /^(\d+) (sec|milli|micro|nano)(?:(?:sec)?onds?)?$/,
      read: ([amount, unit = ""]) => ({
        kind: "sleep",
        milliseconds: Number(amount) * (MILLISECONDS_PER.get(unit) ?? 0),
      }),
    },
    unzip: {
      usage: "unzip <file.gz> [destination]",
      pattern: /^(\S+\.gz)(?: NULL| (\S+))?$/,
      read: ([source = "", destination]) => ({ kind: "unzip", source, destination }),
    },
  }),
);
