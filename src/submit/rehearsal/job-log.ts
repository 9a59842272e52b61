import { stripVTControlCharacters } from "node:util";

const MAX_LINE_LENGTH = 2000;
const TIMESTAMP = /^\ufeff?\d{4}-\d\d-\d\dT[\d:.]+Z ?/;
const CONTROLS = /(?!\t)[\p{Cc}\p{Cf}\u2028\u2029]/gu;
const STEP_START = "##[group]Run ";
const ERROR_MARK = "##[error]";
const EXIT_NOTICE = /^Process completed with exit code \d+/;

/** What one step of a job printed. */
export interface StepOutput {
  lines: string[];
  /** What the step or GitHub itself marked as an error, such as a checkout that was refused. */
  marked: string[];
}

const plain = (line: string): string =>
  stripVTControlCharacters(line.slice(0, MAX_LINE_LENGTH).replace(TIMESTAMP, "")).replace(CONTROLS, "");

/**
 * The output of the step that failed a job, without timestamps or control characters. Earlier steps print errors that
 * do not matter, as some are allowed to fail.
 */
export function failedStepOutput(log: string): StepOutput {
  const all = log.split(/\r\n?|\n/).map(plain);
  const lastError = all.findLastIndex((line) => line.startsWith(ERROR_MARK));
  const upToError = lastError < 0 ? all : all.slice(0, lastError + 1);
  const start = upToError.findLastIndex((line) => line.startsWith(STEP_START));
  // A step opens with a copy of its script and its variables.
  const output = upToError.slice(start < 0 ? 0 : Math.max(upToError.indexOf("##[endgroup]", start), start) + 1);
  const unmarked = (line: string): string => line.replace(/^##\[\w+\]/, "");
  const isNews = (line: string): boolean => !EXIT_NOTICE.test(line);
  return {
    lines: output.map(unmarked).filter(isNews),
    marked: output
      .filter((line) => line.startsWith(ERROR_MARK))
      .map(unmarked)
      .filter(isNews),
  };
}
