// Lays out what a live cell has shown, with the markup and the styles of the stored outputs (see docs/reports.py).
const MARKS = { "✓": "holds", "✗": "fails", "?": "is-undecided", "": "" };
const FORMULA = /\$(?=\S)([^$\n]+?)(?<=\S)\$(?!\d)/; // between dollar signs, as in shredlit.theory.display

/** Strings among the children become text, and never markup. */
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

const formula = (tex) => element("span", "math inline", `\\(${tex}\\)`);

const withFormulas = (text) => text.split(FORMULA).map((part, i) => (i % 2 ? formula(part) : part));
const sentence = (text) => element("p", "", ...withFormulas(text));

function table([headings, ...records]) {
  const row = (tag, cells) => element("tr", "", ...cells.map((text) => element(tag, "", ...withFormulas(text))));
  const body = element("tbody", "", ...records.map((record) => row("td", record)));
  return element("table", "table table-sm small", element("thead", "", row("th", headings)), body);
}

/** A displayed formula in pieces that can wrap, cut before each relation and sign that stands outside all brackets. */
function inPieces(tex) {
  const pieces = [""];
  let depth = 0;
  for (const word of tex.split(" ")) {
    if (depth === 0 && /^([-+=<>]|\\le|\\ge)$/.test(word) && pieces.at(-1).trim()) pieces.push("{}");
    pieces[pieces.length - 1] += `${word} `;
    depth += (word.match(/\\left|[{(]/g) ?? []).length - (word.match(/\\right|[})]/g) ?? []).length;
  }
  const clause = element("span", "formula-clause", ...pieces.map((piece) => formula(`\\displaystyle ${piece}`)));
  return element("p", "", element("span", "formula", element("span", "formula-pieces", clause)));
}

function line({ formula: tex, standing, mark, is_indented }) {
  const row = element("div", `report-line ${MARKS[mark]}`, inPieces(is_indented ? `{}${tex}` : tex));
  row.classList.toggle("is-indented", is_indented);
  if (standing) row.append(element("p", "", element("span", "standing", standing)));
  return row;
}

function report({ opening, mark, lines, counterexamples, scope }) {
  const made = element("div", lines.length ? "report has-lines" : "report");
  if (opening) made.append(element("div", `report-opening ${MARKS[mark]}`, sentence(opening)));
  made.append(...lines.map(line), ...counterexamples.map((text) => element("div", "counterexample", sentence(text))));
  if (scope) made.append(element("div", "report-scope", sentence(scope)));
  return made;
}

const preformatted = (text) => element("pre", "", element("code", "", text.trimEnd()));

function laidOut(output) {
  switch (output.kind) {
    case "report":
      return element("div", "cell-output cell-output-display", report(output.report));
    case "formula":
      return element("div", "cell-output cell-output-display", formula(output.text));
    case "table":
      return element("div", "cell-output cell-output-display", table(output.lines));
    case "error":
      return element("div", "cell-output live-error", preformatted(output.text));
    default:
      return element("div", "cell-output cell-output-stdout", preformatted(output.text));
  }
}

/** Hand the outputs' elements to `place`, which puts them on the page, and then typeset their formulas. */
export async function typeset(outputs, place) {
  const elements = outputs.filter(({ text }) => text !== "").map(laidOut);
  place(elements);
  await MathJax.typesetPromise(elements.flatMap((each) => [...each.querySelectorAll(".math")]));
  markWhatScrolls();
}
