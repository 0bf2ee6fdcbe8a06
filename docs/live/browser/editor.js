// Turns a cell's code into prism-code-editor, which is a plain text area with coloured text behind it.
import "./editor/prism/languages/python.js";
import "./editor/languages/python.js";
import { createEditor } from "./editor/index.js";
import { defaultKeymap, editHistory, editorCommands } from "./editor/extensions/commands/index.js";

const styles = new Promise((resolve) => {
  const href = new URL("editor/layout.css", import.meta.url);
  document.head.prepend(Object.assign(document.createElement("link"), { rel: "stylesheet", href, onload: resolve, onerror: resolve }));
});

/** Hide `code`, and put an editor with the text `value` in its place. */
export async function addEditor(code, value, { onRun, onLeave, onChange }) {
  await styles;
  const home = Object.assign(document.createElement("div"), { className: "live-editor" });
  code.after(home);
  code.hidden = true;
  const handled = (action) => () => (action(), true);
  const shiftEnter = "8+Enter"; // as the editor's own keymap spells it
  const keys = { ...defaultKeymap, [shiftEnter]: handled(onRun), "Mod+Enter": handled(onRun), Escape: handled(onLeave) };
  const options = { language: "python", value, tabSize: 4, lineNumbers: false, wordWrap: true };
  const editor = createEditor(home, options, editorCommands(keys, []), editHistory());
  editor.textarea.ariaLabel = "Python code. Shift+Enter runs it, and Escape leaves it.";
  editor.on("update", onChange);
  return {
    get value() {
      return editor.value;
    },
    focusAt(caret) {
      editor.textarea.setSelectionRange(caret, caret);
      editor.textarea.focus({ preventScroll: true });
    },
    remove() {
      home.remove();
      code.hidden = false;
    },
  };
}
