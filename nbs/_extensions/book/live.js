// The buttons under each live cell. Everything else is in the site's folder live/, and is loaded when it is first needed.
const LIVE = new URL("../../../live/", import.meta.url);
const page = JSON.parse(document.getElementById("live-page").textContent);
const cells = new Map(); // by their index in page.cells
let python; // a promise of the page's one Python
let running; // the cell whose Run was pressed, until it has finished

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

/** A browser remembers that a module has failed to load, so a second try needs another address. */
let failures = 0;
async function load(name) {
  try {
    return await import(new URL(failures ? `${name}?try=${failures}` : name, LIVE));
  } catch {
    failures += 1;
    throw new Error("A download failed. Check your connection, and try again.");
  }
}

class Cell {
  constructor(root, index) {
    this.root = root;
    this.index = index;
    this.original = page.cells[index].source;
    this.code = root.querySelector(".code-copy-outer-scaffold");
    this.stored = [...root.querySelectorAll(":scope > .cell-output")];
    this.runButton = element("button", { className: "live-run", textContent: "Run", onclick: () => this.runOrStop() });
    this.editButton = element("button", { textContent: "Edit", onclick: () => this.edit(0) });
    this.resetButton = element("button", { textContent: "Reset", hidden: true, onclick: () => this.reset() });
    this.progress = element("progress", { hidden: true, ariaLabel: "Download" });
    this.status = element("span", { className: "live-status", role: "status" });
    const bar = element("div", { className: "live-bar" });
    bar.append(this.runButton, this.editButton, this.resetButton, this.progress, this.status);
    this.code.after(bar);
    this.code.querySelector("pre").addEventListener("click", (event) => this.editAtClick(event));
  }

  get source() {
    return this.editor?.value ?? this.original;
  }

  say(text, { isTrouble = false, share } = {}) {
    this.status.textContent = text;
    this.status.classList.toggle("is-trouble", isTrouble);
    this.progress.hidden = share === undefined;
    this.progress.value = share ?? 0;
  }

  /** A click puts the caret where it was made. A drag that has selected text is left alone, so that code can be copied. */
  editAtClick({ currentTarget }) {
    const selection = getSelection();
    if (!selection.isCollapsed) return;
    const before = new Range();
    before.selectNodeContents(currentTarget);
    if (currentTarget.contains(selection.anchorNode)) before.setEnd(selection.anchorNode, selection.anchorOffset);
    this.edit(before.toString().length);
  }

  async edit(caret) {
    try {
      const { addEditor } = await load("editor.js");
      this.editor ??= await addEditor(this.code, this.original, {
        onRun: () => this.run(),
        onLeave: () => this.runButton.focus(),
        onChange: () => this.changed(),
      });
    } catch (error) {
      this.say(error.message, { isTrouble: true });
      return;
    }
    this.editor.focusAt(caret);
    if (running !== this) this.say("Shift+Enter runs the code, and Esc leaves it.");
  }

  changed() {
    this.resetButton.hidden = false;
    this.root.classList.add("is-outdated");
  }

  show(outputs) {
    for (const old of this.root.querySelectorAll(":scope > .cell-output")) old.remove();
    this.root.append(...outputs);
    this.root.classList.remove("is-outdated");
  }

  reset() {
    if (running === this) this.runOrStop();
    this.editor?.remove();
    this.editor = undefined;
    this.show(this.stored);
    this.runButton.focus();
    this.resetButton.hidden = true;
    this.say("");
  }

  async runOrStop() {
    if (running === this) this.stopper.abort();
    else await this.run();
  }

  setRunning(isRunning) {
    running = isRunning ? this : undefined;
    this.runButton.textContent = isRunning ? "Stop" : "Run";
    this.runButton.classList.toggle("is-stop", isRunning);
    this.root.classList.toggle("is-running", isRunning);
  }

  async run() {
    if (running === this) return;
    if (running) {
      this.say("Another cell is still running. Wait for it, or press its Stop.");
      return;
    }
    this.stopper = new AbortController();
    this.setRunning(true);
    try {
      this.say("Starting…");
      await this.runWithThoseAbove();
    } catch (error) {
      if (!this.stopper.signal.aborted) this.say(error.message, { isTrouble: true });
      else if (!this.resetButton.hidden || this.status.textContent) this.say("Stopped. The next Run starts Python afresh.");
    } finally {
      this.setRunning(false);
    }
  }

  async runWithThoseAbove() {
    const [{ Python }, { typeset }] = await Promise.all([load("python.js"), load("outputs.js")]);
    python ??= new Python(page);
    const sources = Object.fromEntries([...cells].map(([index, cell]) => [index, cell.source]));
    const results = python.run(this.index, sources, this.stopper.signal, (text, share) => this.say(text, { share }));
    for await (const { index, outputs } of results) {
      const cell = cells.get(index);
      const top = this.root.getBoundingClientRect().top;
      await typeset(outputs, (elements) => cell.show(elements));
      scrollBy({ top: this.root.getBoundingClientRect().top - top, behavior: "instant" }); // if a cell above has grown
      cell.resetButton.hidden = false;
      const hasFailed = outputs.at(-1)?.kind === "error";
      const trouble = outputs.at(-1)?.text ? "It stopped with an error." : "The step marked ✗ has failed.";
      cell.say(hasFailed ? trouble : "Done.", { isTrouble: hasFailed });
      if (hasFailed && cell !== this) {
        this.say("This needs a cell above it, which has failed. Mend or reset that one first.", { isTrouble: true });
      }
    }
  }
}

page.cells.forEach(({ id, is_live }, index) => {
  const root = is_live && document.querySelector(`.live-${CSS.escape(id)}`);
  if (root) cells.set(index, new Cell(root, index));
});
