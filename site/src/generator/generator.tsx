import "../shared/buffer.js";
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { computed, defineComponent, onUnmounted, reactive, ref, shallowRef, watchEffect } from "vue";
import { DEFAULTS } from "../../../src/scaffold/plan.js";
import type { ScaffoldFile } from "../../../src/scaffold/template-files.js";
import { errorMessage } from "../../../src/support/errors.js";
import { plural } from "../../../src/support/text.js";
import { showing } from "../shared/editor.js";
import { prose } from "../shared/prose.js";
import { type Answers, optionsOf } from "./answers.js";
import { Form } from "./form.js";
import { download, generate } from "./generate.js";

/** It outlives the page, so that a look at the manual loses no answer. */
const answers = reactive<Answers>({ texts: {}, template: DEFAULTS.template, kinds: [...DEFAULTS.starters] });

export const Generator = defineComponent(() => {
  /** The last project that the answers gave. */
  const project = shallowRef<{ name: string; files: ScaffoldFile[] }>({ name: "", files: [] });
  const isBusy = ref(true);
  const failure = ref("");
  const wanted = ref("description.yml");
  const shown = computed(() => {
    const { files } = project.value;
    return files.find(({ path }) => path === wanted.value) ?? files.find(({ path }) => path === "description.yml");
  });

  watchEffect(async (onStale) => {
    let isStale = false;
    onStale(() => {
      isStale = true;
    });
    const options = optionsOf(answers);
    isBusy.value = true;
    const made = await generate(options).catch(errorMessage);
    if (isStale) return;
    isBusy.value = false;
    failure.value = typeof made === "string" ? made : "";
    if (typeof made !== "string") project.value = { name: options.name, files: made };
  });

  const view = new EditorView();
  onUnmounted(() => view.destroy());
  watchEffect(() => {
    const { path = "File", content = "" } = shown.value ?? {};
    view.setState(EditorState.create({ doc: content, extensions: [showing(path), EditorState.readOnly.of(true)] }));
  });
  const placeView = (parent: unknown): void => {
    if (parent instanceof Element && !parent.contains(view.dom)) parent.append(view.dom);
  };

  return () => {
    const { name, files } = project.value;
    return (
      <div class="generator">
        <Form answers={answers} />
        <section class="panel project" aria-label="The project's files" aria-busy={isBusy.value}>
          <div class="bar">
            <strong>{name && `${name}: ${plural(files.length, "file")}`}</strong>
            <button
              class="action primary"
              type="button"
              disabled={isBusy.value || failure.value !== ""}
              onClick={() => download(name, files)}
            >
              Download zip
            </button>
          </div>
          {failure.value && <p class="failure problem error">{prose(failure.value)}</p>}
          <div class="browser" hidden={failure.value !== ""}>
            <ul class="paths">
              {files.map(({ path }) => (
                <li key={path}>
                  <button type="button" aria-pressed={path === shown.value?.path} onClick={() => (wanted.value = path)}>
                    {path}
                  </button>
                </li>
              ))}
            </ul>
            <div class="editor" ref={placeView} />
          </div>
        </section>
      </div>
    );
  };
});
