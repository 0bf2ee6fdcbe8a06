// A page's Python. It lives in a worker, so that the page stays usable, and so that Stop can end an endless loop.
const CANNOT_RUN = "This browser cannot run Python here. The stored results are still shown, and the notebook runs in JupyterLab.";

export class Python {
  constructor(page) {
    this.open(page);
  }

  /** Start afresh with the cells of `page`. What has been loaded stays loaded. */
  open(page) {
    this.page = page;
    this.isOpen = false;
  }

  end() {
    this.worker?.terminate();
    this.worker = undefined;
    this.isOpen = false;
  }

  /** Send one request to worker.js, and wait for its answer. Any trouble ends the worker, and the next Run starts another. */
  ask(request, signal, onProgress) {
    return new Promise((resolve, reject) => {
      const fail = (message) => (this.end(), reject(new Error(message)));
      const stop = () => fail("Stopped.");
      if (signal.aborted) return stop();
      if (!globalThis.WebAssembly || !globalThis.Worker) return fail(CANNOT_RUN);
      this.worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      signal.onabort = stop;
      this.worker.onerror = () => fail(navigator.onLine ? CANNOT_RUN : "A download failed. Check your connection, and try again.");
      this.worker.onmessage = ({ data }) => {
        if (data.progress) onProgress(data.progress, data.share);
        else if (data.trouble) fail(data.trouble);
        else resolve(data.answer);
      };
      this.worker.postMessage(request);
    });
  }

  /** Run the cell `target` after those that it needs, and give each one's outputs. It ends early if one of them fails. */
  async *run(target, sources, signal, onProgress) {
    const ask = (request) => this.ask(request, signal, onProgress);
    if (!this.isOpen) await ask({ kind: "open", page: this.page });
    this.isOpen = true;
    for (const index of await ask({ kind: "prepare", target, sources })) {
      onProgress(index === target ? "Running…" : "Running a cell above that this one needs…");
      const outputs = await ask({ kind: "run", index, target });
      yield { index, outputs };
      if (outputs.at(-1)?.kind === "error") return;
    }
  }
}
