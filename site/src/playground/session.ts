import { onUnmounted, reactive, ref, shallowRef, watch } from "vue";
import type { Pasted, PastedFinding } from "../../../src/browser/pasted.js";
import type { PastedName } from "../../../src/browser/reach.js";
import { errorMessage } from "../../../src/support/errors.js";
import { plural } from "../../../src/support/text.js";
import { FileEditor } from "./file-editor.js";
import SAMPLE from "./sample.yml?raw";
import { fromFragment, isShared, NO_TEXTS, toFragment, USUAL_FLAGS } from "./share.js";
import { startValidator } from "./validator.js";

export const NAMES = Object.keys(NO_TEXTS) as PastedName[];

const TYPING_PAUSE_MS = 120;

const forEachFile = <Value>(make: (name: PastedName) => Value) =>
  Object.fromEntries(NAMES.map((name) => [name, make(name)])) as Record<PastedName, Value>;

/** Kept while the reader is away on a rule's page, so that the Back button loses nothing. */
let left: { link: string; pasted: Pasted } | undefined;

/** The playground's state, and what its buttons do. */
export function useSession() {
  const validator = startValidator();
  const flags = reactive<Omit<Pasted, "texts">>({ ...USUAL_FLAGS });
  const shown = ref<PastedName>("description.yml");
  /** `undefined` until a check has run to its end. */
  const findings = shallowRef<PastedFinding[]>();
  const isBusy = ref(true);
  const notice = ref("");
  const lacksMakefile = ref(false);
  const tell = (error: unknown): void => {
    notice.value = errorMessage(error);
  };
  const editors = forEachFile((name) => new FileEditor(name, { changed, refused: tell }));
  const current = (): Pasted => ({ ...flags, texts: forEachFile((name) => editors[name].text) });

  let edition = 0;
  let timer: number | undefined;
  let link = left?.link ?? "";

  async function check(): Promise<void> {
    window.clearTimeout(timer);
    const checked = edition;
    const found = await validator.run("check", current()).catch((error) => {
      tell(`The files were not checked. ${errorMessage(error)}`);
      return undefined;
    });
    if (checked !== edition) return;
    findings.value = found;
    lacksMakefile.value = editors["Cargo.toml"].text.trim() !== "" && editors.Makefile.text.trim() === "";
    isBusy.value = false;
    for (const name of NAMES) editors[name].mark(found ?? []);
  }

  function changed(isTyping = false): void {
    edition++;
    isBusy.value = true;
    notice.value = "";
    window.clearTimeout(timer);
    timer = window.setTimeout(check, isTyping ? TYPING_PAUSE_MS : 0);
  }

  function load({ texts, ...others }: Pasted): void {
    Object.assign(flags, others);
    for (const name of NAMES) editors[name].text = texts[name];
    changed();
  }

  /** The link that the texts came from is not opened again, as that would undo the edits made since. */
  async function openLink(): Promise<void> {
    const fragment = location.hash.slice(1);
    if (!isShared(fragment) || fragment === link) return;
    link = fragment;
    try {
      load(await fromFragment(fragment));
      await check();
      shown.value = findings.value?.[0]?.file ?? "description.yml";
    } catch (error) {
      changed();
      tell(error);
    }
  }

  async function fix(): Promise<void> {
    const fixed = edition;
    const { texts, count } = await validator.run("fix", current());
    if (fixed !== edition) return;
    load({ ...flags, texts });
    notice.value = `Made ${plural(count, "change")}. Undo in the editor takes ${count === 1 ? "it" : "them"} back.`;
  }

  async function share(): Promise<void> {
    link = await toFragment(current());
    history.replaceState(history.state, "", `#${link}`);
    notice.value = "The link is in the address bar. It holds your files.";
    try {
      await navigator.clipboard.writeText(location.href);
      notice.value = "The link is copied. It holds your files.";
    } catch {
      // The browser may forbid copying, and the address bar then has to do.
    }
  }

  watch(flags, () => changed(), { flush: "sync" });
  window.addEventListener("hashchange", openLink);
  if (left) load(left.pasted);
  else if (!isShared(location.hash.slice(1)))
    load({ ...USUAL_FLAGS, texts: { ...NO_TEXTS, "description.yml": SAMPLE } });
  openLink();

  onUnmounted(() => {
    left = { link, pasted: current() };
    window.removeEventListener("hashchange", openLink);
    window.clearTimeout(timer);
    validator.stop();
    for (const name of NAMES) editors[name].destroy();
  });

  return {
    flags,
    shown,
    findings,
    isBusy,
    notice,
    lacksMakefile,
    editors,
    fix: () => fix().catch(tell),
    share: () => share().catch(tell),
  };
}
