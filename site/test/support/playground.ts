import { settled } from "./browser.js";

export const editorOf = (page, name = "description.yml") => page.getByRole("textbox", { name });

export const showFile = (page, name) => page.locator(".tabs button", { hasText: name }).click();

/** Runs in the page. */
export function pasteOver(editor, text) {
  const onMac = navigator.platform.startsWith("Mac");
  editor.dispatchEvent(new KeyboardEvent("keydown", { key: "a", ctrlKey: !onMac, metaKey: onMac }));
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}

export async function paste(page, text, name = "description.yml") {
  await settled(page);
  await showFile(page, name);
  await editorOf(page, name).evaluate(pasteOver, text);
  await settled(page);
}

/** Only for texts that are short enough to be drawn whole. */
export const textOf = async (page, name) =>
  (await editorOf(page, name).locator(".cm-line").allTextContents()).join("\n");

/** The findings as the page shows them, in the form of `--format json`. */
export const shownFindings = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll(".finding")].map((card) => {
      const written = (node) => (node.nodeName === "CODE" ? `\`${node.textContent}\`` : node.textContent);
      const part = (name) => [...card.querySelector(`.${name}`).childNodes].map(written).join("");
      const [file, line, column] = part("place").split(":");
      const texts = Object.fromEntries(["rule", "severity", "message", "help"].map((name) => [name, part(name)]));
      return { ...texts, file, line: +line, column: +column, fixable: card.querySelector(".fixable") !== null };
    }),
  );

export const shownRules = async (page) => (await shownFindings(page)).map(({ rule }) => rule);
