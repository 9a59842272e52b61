import { isOptIn, PLATFORMS } from "../../../src/ecosystem/platforms.js";
import { RELEASE_LINES } from "../../../src/ecosystem/releases.js";
import type { Problem } from "../../../src/fields/problem.js";
import { STARTERS } from "../../../src/scaffold/starters.js";
import { findTemplate, offeredKinds, TEMPLATES } from "../../../src/scaffold/templates/index.js";
import { prose } from "../shared/prose.js";
import { type Answers, MAX_ANSWER_LENGTH, optionsOf, problemsOf, TEXT_FIELDS, type TextKey } from "./answers.js";

const BUILT_UNASKED = PLATFORMS.filter((platform) => RELEASE_LINES.some(({ duckdb }) => !isOptIn(platform, duckdb)));

const toggled = <Item,>(all: readonly Item[], chosen: readonly Item[], item: Item): Item[] =>
  all.filter((each) => chosen.includes(each) !== (each === item));

const problemLines = (problems: readonly Problem[]) =>
  problems.map(({ severity, message, help }) => <p class={["problem", severity]}>{prose(`${message} ${help}`)}</p>);

function TextInput({ answers, field }: { answers: Answers; field: TextKey }) {
  const options = optionsOf(answers);
  const problems = problemsOf(options, field);
  const about = TEXT_FIELDS[field];
  return (
    <div class="field">
      <label for={`answer-${field}`}>{about.label}</label>
      <input
        id={`answer-${field}`}
        type="text"
        value={answers.texts[field]}
        placeholder={about.usual(options.name)}
        maxlength={MAX_ANSWER_LENGTH}
        autocomplete="off"
        autocapitalize="none"
        spellcheck={field === "description"}
        aria-invalid={problems.some(({ severity }) => severity === "error")}
        aria-describedby={`about-${field}`}
        onInput={({ target }) => Object.assign(answers.texts, { [field]: (target as HTMLInputElement).value })}
      />
      <div id={`about-${field}`} aria-live="polite">
        {problemLines(problems)}
        {problems.length === 0 && "hint" in about && <p class="hint">{about.hint}</p>}
      </div>
    </div>
  );
}

function Option(props: { group?: string; title: string; hint?: string; checked: boolean; toggle(): void }) {
  return (
    <label class="option">
      <input
        type={props.group ? "radio" : "checkbox"}
        name={props.group}
        checked={props.checked}
        onChange={props.toggle}
      />
      <span>
        {props.title} {props.hint && <small>{props.hint}</small>}
      </span>
    </label>
  );
}

export function Form({ answers }: { answers: Answers }) {
  const options = optionsOf(answers);
  const { starters, excludedPlatforms } = options;
  const kinds = offeredKinds(findTemplate(answers.template));
  return (
    <section class="panel form" aria-label="Your extension">
      <TextInput answers={answers} field="name" />
      <fieldset>
        <legend>Language</legend>
        {TEMPLATES.map(({ id, language, summary }) => (
          <Option
            group="template"
            title={language}
            hint={summary.replace(`${language} `, "")}
            checked={answers.template === id}
            toggle={() => Object.assign(answers, { template: id })}
          />
        ))}
      </fieldset>
      <fieldset>
        <legend>Sample functions</legend>
        {kinds.map((kind) => (
          <Option
            title={kind}
            hint={STARTERS[kind].summary}
            checked={answers.kinds.includes(kind)}
            toggle={() => Object.assign(answers, { kinds: toggled(kinds, answers.kinds, kind) })}
          />
        ))}
        {!starters.some((kind) => answers.kinds.includes(kind)) && (
          <p class="hint">A project needs a function, so it gets: {starters.join(", ")}.</p>
        )}
      </fieldset>
      {(["description", "maintainers", "github", "version", "license"] as const).map((field) => (
        <TextInput answers={answers} field={field} />
      ))}
      <fieldset class="platforms">
        <legend>Platforms to exclude</legend>
        {BUILT_UNASKED.map((platform) => (
          <Option
            title={platform}
            checked={excludedPlatforms.includes(platform)}
            toggle={() => Object.assign(answers, { excluded: toggled(BUILT_UNASKED, excludedPlatforms, platform) })}
          />
        ))}
        <div aria-live="polite">{problemLines(problemsOf(options, "excludedPlatforms"))}</div>
      </fieldset>
    </section>
  );
}
