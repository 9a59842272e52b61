import { Content } from "vitepress";
import { type Component, defineComponent, h, onMounted, ref, shallowRef } from "vue";

/** A page whose tool is loaded only in the browser, with the page's Markdown below it. */
export const toolPage = (title: string, purpose: string, load: () => Promise<Component>) =>
  defineComponent(() => {
    const tool = shallowRef<Component>();
    const notice = ref("Loading… This page needs JavaScript.");
    onMounted(async () => {
      try {
        if (!import.meta.env.SSR) tool.value = await load();
      } catch {
        notice.value = "This page could not be loaded. Check your connection, and reload it.";
      }
    });
    return () => (
      <main class="tool">
        <h1>{title}</h1>
        <p class="purpose">{purpose}</p>
        {tool.value ? h(tool.value) : <p class="panel waiting">{notice.value}</p>}
        {h(Content, { class: "vp-doc" })}
      </main>
    );
  });
