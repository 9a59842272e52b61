import type { Failure } from "../engines/failure.js";
import type { Frame } from "../engines/frames.js";
import { quote } from "../support/text.js";
import type { Check, Suspicion } from "./check.js";
import type { AddedFunction } from "./functions.js";
import { TEST_DIR } from "./lab/folder.js";
import type { Script } from "./lab/lab.js";
import type { Difference, Fault, Shown } from "./verdict.js";

export interface Finding {
  function: string;
  /** The check that found it. */
  kind: string;
  severity: "error" | "warning";
  message: string;
  /** The usual mistake behind it. */
  help: string;
  /** What DuckDB or the extension said. */
  detail?: string | undefined;
  /** A script that shows the fault in a new process that has loaded the extension. */
  sql: string;
  /** The same as records of a test file. */
  record: string;
  /** Whether a new process showed it again. A likely bug that is only suspected has none. */
  repeated?: boolean;
  frames?: readonly Frame[] | undefined;
  /** Other functions that fail for the same cause. */
  alsoIn: string[];
}

const shownValue = (value: string | null | undefined): string =>
  value === undefined ? "no rows" : value === null ? "NULL" : value === "" ? "an empty text" : quote(value);

/** Shows where two long answers part. */
function contrasted({ expected, actual }: Difference): [string, string] {
  if (!expected || !actual) return [shownValue(expected), shownValue(actual)];
  let at = 0;
  while (expected[at] === actual[at]) at++;
  const from = (text: string): string =>
    quote(at > 60 ? `…${text.slice(at - 30).replace(/^[\udc00-\udfff]/, "")}` : text);
  return [from(expected), from(actual)];
}

const firstLine = (text: string): string => text.split("\n", 1).join();

function crashDetail({ message, detail, sanitizer }: Failure): string | undefined {
  return [sanitizer && message, detail].filter(Boolean).join("\n") || undefined;
}

function describe({ experiment: { subject, how, usually }, fault }: Shown): Pick<Finding, "message" | "detail"> {
  const sentence = (verb: string, id?: string): string => `${[subject(id), verb, how].filter(Boolean).join(" ")}.`;
  switch (fault.is) {
    case "difference": {
      const [expected, actual] = contrasted(fault);
      return { message: sentence(`gives ${expected} ${usually}, but ${actual}`, fault.id) };
    }
    case "crash": {
      const { sanitizer, message } = fault.failure;
      const verb = sanitizer ? "is stopped by a sanitizer" : message.replace(/^DuckDB crashed/, "crashes DuckDB");
      return { message: sentence(verb), detail: crashDetail(fault.failure) };
    }
    case "internal error":
      return { message: sentence("gives an internal error"), detail: firstLine(fault.error) };
    case "invalid UTF-8":
      return { message: sentence("returns text that is not valid UTF-8") };
    case "over limit":
      return { message: sentence(`was stopped at ${fault.limit}`), detail: "It may never end." };
  }
}

/**
 * Either side of a difference may be the wrong one, so a label holds the two queries to each other. That compares
 * exactly, so floats are written out instead, where a line can hold them.
 */
function lastRecords({ experiment: { query, reference }, fault }: Shown, label: string): string[] {
  if (fault.is === "invalid UTF-8") return [`statement ok\n${validated(query)};`];
  if (fault.is !== "difference") return [`statement maybe\n${query};\n----`];
  const areFloats = fault.rows.length > 0 && fault.rows.every(([, answer]) => /^-?\d+\.\d+$/.test(answer ?? ""));
  if (areFloats) return [`query IR\n${query};\n----\n${fault.rows.map((row) => row.join("\t")).join("\n")}`];
  return [reference, query].map((sql) => `query IT nosort ${label}\n${sql};\n----`);
}

/** Gives an error for text that is not UTF-8, whatever a client would make of it. */
const validated = (query: string): string => `SELECT decode(encode(COLUMNS(*)::VARCHAR)) FROM (${query})`;

function scripts({ setup = [], prepare = [] }: Script, queries: string[], records: string[]) {
  const statements = [...setup, ...prepare];
  return {
    sql: [...statements, ...queries].map((sql) => `${sql.replaceAll(TEST_DIR, ".")};`).join("\n"),
    record: [...statements.map((sql) => `statement ok\n${sql};`), ...records].join("\n\n"),
  };
}

/** Partial states of an estimate or a sketch may add up to other digits or bytes than the rows themselves do. */
const mayDifferByDesign = ({ kind, name }: AddedFunction, fault: Fault): boolean =>
  kind === "aggregate" &&
  fault.is === "difference" &&
  (/approx|sketch|digest|hll|quantile|sample|estimat/.test(name) || !!fault.expected?.includes("\\x"));

export function findingOf(of: AddedFunction, check: Check, shown: Shown, repeated: boolean | undefined): Finding {
  const { experiment, fault } = shown;
  const { query, reference = "" } = experiment;
  const isEstimate = mayDifferByDesign(of, fault);
  const isMild = isEstimate || (fault.is === "internal error" && check.passesNull);
  const isProven = fault.is === "crash" || (repeated && !isMild);
  const queries =
    fault.is === "difference" ? [reference, query] : [fault.is === "invalid UTF-8" ? validated(query) : query];
  return {
    function: of.name,
    kind: check.kind,
    severity: isProven ? "error" : "warning",
    ...describe(shown),
    ...(isEstimate && { detail: "This is no bug if both stand for the same result, or it is an estimate." }),
    help: check.mistake,
    ...scripts(experiment, queries, lastRecords(shown, `${of.name}_${check.kind}`.replace(/\W/g, "_"))),
    repeated,
    frames: fault.is === "crash" ? fault.failure.frames : undefined,
    alsoIn: [],
  };
}

export function warningOf(of: AddedFunction, check: Check, suspicion: Suspicion): Finding {
  const { message, query, expected, frames } = suspicion;
  const record = expected ? `query T\n${query};\n----\n${expected}` : `statement ok\n${query};`;
  return {
    ...{ function: of.name, kind: check.kind, severity: "warning", message, help: check.mistake },
    ...scripts(suspicion, [query], [record]),
    frames,
    alsoIn: [],
  };
}
