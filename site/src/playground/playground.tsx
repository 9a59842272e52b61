import { withBase } from "vitepress";
import { defineComponent, nextTick } from "vue";
import type { PastedFinding } from "../../../src/browser/pasted.js";
import { RELEASE_LINES } from "../../../src/ecosystem/releases.js";
import type { Preset } from "../../../src/fields/problem.js";
import { plural } from "../../../src/support/text.js";
import { prose } from "../shared/prose.js";
import { Choice } from "./choice.js";
import { NAMES, useSession } from "./session.js";

const PRESETS: Record<Preset, string> = {
  recommended: "Every wrong value",
  registry: "Only what stops the build",
};
const RELEASES = RELEASE_LINES.map(({ duckdb }) => duckdb);

function tally(findings: readonly PastedFinding[]): string {
  const counts = (["error", "warning", "note"] as const).flatMap((severity) => {
    const { length } = findings.filter((finding) => finding.severity === severity);
    return length > 0 ? plural(length, severity) : [];
  });
  return counts.join(", ") || "No findings";
}

function FindingCard({ finding, show }: { finding: PastedFinding; show(): void }) {
  const { severity, rule, file, line, column, message, help, fixable } = finding;
  return (
    <li class={["finding", severity]}>
      <div class="about">
        <span class="severity">{severity}</span>
        <a class="rule" href={withBase(`/rules/${rule}.html`)}>
          {rule}
        </a>
        {fixable && <span class="fixable">fixable</span>}
        <button class="place" type="button" title="Show this line" onClick={show}>
          {`${file}:${line}:${column}`}
        </button>
      </div>
      <p class="message">{prose(message)}</p>
      <p class="help">{prose(help)}</p>
    </li>
  );
}

export const Playground = defineComponent(() => {
  const { flags, shown, findings, isBusy, notice, lacksMakefile, editors, fix, share } = useSession();

  async function show(finding: PastedFinding): Promise<void> {
    shown.value = finding.file;
    await nextTick();
    editors[finding.file].select(finding);
  }

  const files = (found: readonly PastedFinding[]) => (
    <section class="panel" aria-label="Your files">
      <div class="bar tabs">
        {NAMES.map((name) => {
          const { length } = found.filter(({ file }) => file === name);
          return (
            <button type="button" aria-pressed={shown.value === name} onClick={() => (shown.value = name)}>
              {name}
              {length > 0 && <span class="count">{length}</span>}
            </button>
          );
        })}
      </div>
      {NAMES.map((name) => (
        <div class="editor" hidden={shown.value !== name} ref={(parent) => editors[name].placeIn(parent)} />
      ))}
    </section>
  );

  const report = (found: readonly PastedFinding[] | undefined) => (
    <section class="panel report" aria-label="Findings" aria-busy={isBusy.value}>
      <div class="bar">
        <strong role="status">{found ? tally(found) : isBusy.value ? "Checking…" : "Not checked"}</strong>
        <button class="action primary" type="button" disabled={!found?.some(({ fixable }) => fixable)} onClick={fix}>
          Apply fixes
        </button>
      </div>
      {lacksMakefile.value && (
        <p class="unchecked">Paste the Makefile too. It chooses Cargo's features, so those are not checked yet.</p>
      )}
      {found?.length === 0 ? (
        <p class="clean">
          The rules that run here found nothing. <a href="#what-the-playground-does-not-check">Others</a> need the whole
          repository.
        </p>
      ) : (
        <ol class="findings">
          {found?.map((finding) => (
            <FindingCard finding={finding} show={() => show(finding)} />
          ))}
        </ol>
      )}
    </section>
  );

  return () => (
    <div>
      <div class="controls">
        <Choice
          label="DuckDB release"
          options={Object.fromEntries([...RELEASES, flags.duckdb].map((release) => [release, release]))}
          value={flags.duckdb}
          choose={(duckdb) => Object.assign(flags, { duckdb })}
        />
        <Choice
          label="Count as errors"
          options={PRESETS}
          value={flags.preset}
          choose={(preset) => Object.assign(flags, { preset })}
        />
        <p class="notice" role="status">
          {notice.value}
        </p>
        <button class="action" type="button" onClick={share}>
          Copy link
        </button>
      </div>
      <div class="playground">
        {files(findings.value ?? [])}
        {report(findings.value)}
      </div>
    </div>
  );
});
