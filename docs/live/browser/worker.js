// Loads Pyodide and the wheels when they are first needed, and passes the requests of python.js on to session.py.
const TITLES = { python: "Python", core: "NumPy and shredlit", sympy: "SymPy", prover: "the prover" };
const FIRST_IMPORTS = { core: "import numpy, shredlit.theory", sympy: "import sympy", prover: "import flint, z3, shredlit.theory.checks" };
const loaded = new Set();
let manifest, pyodide, sitePackages, session;

class DownloadFailed extends Error {}

const say = (progress, share) => postMessage({ progress, share });

async function fetched(path, options) {
  const response = await fetch(new URL(path, import.meta.url), options).catch(() => null);
  if (!response?.ok) throw new DownloadFailed(`${path.split("/").at(-1)} could not be downloaded.`);
  return response;
}

/** The files of some groups, as an array of byte arrays for each group. */
async function download(groups) {
  const total = groups.flatMap((group) => manifest[group]).reduce((sum, { size }) => sum + size, 0);
  const title = new Intl.ListFormat("en-GB").format(groups.flatMap((group) => TITLES[group].split(" and ")));
  let arrived = 0;
  const one = async ({ path, size }) => {
    const reader = (await fetched(path)).body.getReader();
    const bytes = new Uint8Array(size);
    let filled = 0;
    try {
      for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
        bytes.set(piece.value, filled);
        filled += piece.value.length;
        arrived += piece.value.length;
        say(`Downloading ${title}, ${Math.round(total / 1e6)} MB…`, arrived / total);
      }
    } catch {
      filled = -1;
    }
    if (filled !== size) throw new DownloadFailed(`${path.split("/").at(-1)} did not arrive whole.`);
    return bytes;
  };
  return Promise.all(groups.map((group) => Promise.all(manifest[group].map(one))));
}

async function install(group, wheels) {
  say(`Starting ${TITLES[group]}…`);
  for (const wheel of wheels) pyodide.unpackArchive(wheel, "wheel", { extractDir: sitePackages });
  await pyodide.runPythonAsync(`import importlib; importlib.invalidate_caches(); ${FIRST_IMPORTS[group]}`);
  loaded.add(group);
}

async function start() {
  manifest = await (await fetched("manifest.json", { cache: "no-cache" })).json();
  const [, wheels] = await download(["python", "core"]); // Pyodide then finds its own files in the browser's cache
  say("Starting Python…");
  const { loadPyodide } = await import("./pyodide/pyodide.mjs");
  pyodide = await loadPyodide({ stdin: () => null });
  sitePackages = pyodide.runPython("import site; site.getsitepackages()[0]");
  await install("core", wheels);
  pyodide.FS.writeFile(`${sitePackages}/live_session.py`, await (await fetched("session.py")).text());
  pyodide.runPython("importlib.invalidate_caches()");
}

const plain = (value) => value.toJs({ dict_converter: Object.fromEntries });

const HANDLERS = {
  async open({ page }) {
    if (!pyodide) await start();
    session = pyodide.pyimport("live_session").Session(pyodide.toPy(page));
  },
  async prepare({ target, sources }) {
    for (const [index, source] of Object.entries(sources)) session.edit(Number(index), source);
    const { cells, groups } = plain(session.plan(target));
    const missing = groups.filter((group) => !loaded.has(group));
    const wheels = await download(missing);
    for (const [i, group] of missing.entries()) await install(group, wheels[i]);
    return cells;
  },
  run: ({ index, target }) => plain(session.run(index, target)),
};

onmessage = async ({ data }) => {
  try {
    postMessage({ answer: await HANDLERS[data.kind](data) });
  } catch (error) {
    console.warn(error);
    const cause = String(error.message ?? error.name).trim().split("\n").at(-1);
    const trouble = error instanceof DownloadFailed
      ? `${cause} Check your connection, and press Run to try again.`
      : `Python has failed in this browser: ${cause} The next Run starts it afresh.`;
    postMessage({ trouble });
  }
};
