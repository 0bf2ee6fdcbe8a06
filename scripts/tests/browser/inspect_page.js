// Runs in each page of the site for pages.py, once the page has loaded, and reports what is on it.
async () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const faults = [];

  for (const fold of all("details.solution")) {
    if (fold.open) faults.push("a solution is not folded");
    fold.open = true; // so that what it holds is checked too
  }
  for (const exercise of all("details.solution .is-exercise")) {
    faults.push(`an exercise is hidden in a solution: ${exercise.textContent.trim().slice(0, 80)}`);
  }
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;

  for (const error of all("mjx-merror")) {
    const source = MathJax.startup.document.getMathItemsWithin(error.closest(".math, .cell-output"))[0]?.math;
    faults.push(`formula error: ${error.dataset.mjxError}, in ${source}`);
  }
  for (const formula of all(".math:not(:has(mjx-container))")) {
    faults.push(`formula not typeset: ${formula.textContent}`);
  }
  for (const image of all("main img")) {
    if (!image.naturalWidth) faults.push(`image not loaded: ${image.src.slice(0, 200)}`);
    if (!image.alt.trim() || image.alt === image.getAttribute("src")) {
      faults.push(`image without alt text: ${image.src.slice(0, 200)}`);
    }
  }
  for (const code of all("pre.code-with-copy:is(.cell-code *)")) {
    const directive = code.textContent.match(/^#\s*\|.*/m);
    if (directive) faults.push(`raw directive (it must be at the top of its cell): ${directive[0]}`);
  }

  const prose = document.querySelector("main").cloneNode(true);
  for (const part of prose.querySelectorAll("pre, code, script, style, .math, mjx-container")) part.remove();
  const markup = prose.textContent.match(/.{0,30}(\$\S|\S\$|#\||:::|\*\*\w|\\[a-zA-Z]{2,}).{0,30}/);
  if (markup) faults.push(`raw markup in the text (an unpaired $, or a | in a table's formula?): ${markup[0]}`);

  for (const part of prose.querySelectorAll("a, h1, h2, h3, h4, header, .statement-head, .chapters")) part.remove();
  const mention = prose.textContent.match(/\b((Theorem|Lemma|Proposition|Corollary|Definition|Erratum)\s[A-Z]?\d+|[Ee]quation\s\([\w.]+\))/);
  if (mention) faults.push(`a mention is not a link (does the book have it?): ${mention[0]}`);

  const figures = all(".cell img");
  const isCaptioned = (image) => /^Figure\s\d+: ./.test(image.closest("figure")?.querySelector("figcaption")?.textContent.trim());
  const drawn = figures.filter((image) => !image.src.startsWith("data:") && !image.closest(".solution"));
  if (!location.pathname.includes("/internals/") && !drawn.every(isCaptioned)) {
    faults.push("a figure has no number and caption: give its cell a `label: fig-…` and a `fig-cap`");
  }
  return {
    faults,
    figures: figures.length,
    notebook: document.querySelector(".masthead a[download]")?.href ?? "",
    statements: all(".statement[id]:not(.is-exercise), span[id^='equation-']").map((e) => e.id),
    anchors: all("[id]").map((e) => e.id),
    sources: all("a.to-repository").map((a) => a.title),
    links: all("a[href]").map((a) => a.href),
  };
}
