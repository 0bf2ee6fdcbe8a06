// Runs in a page for pages.py, on a phone in the dark theme, and lists what a reader could not read there.
() => {
  window.markWhatScrolls?.();
  const width = document.documentElement.clientWidth;
  const article = document.querySelector("main") ?? document.body;
  const shown = [...article.querySelectorAll(":not(mjx-container *, svg *, script, style)")].filter((e) => e.checkVisibility());
  const faults = [];
  const report = (kind, culprit) => culprit && faults.push(`${kind}: <${culprit.localName}> ${culprit.textContent.trim().slice(0, 80)}`);

  const clips = (e) => getComputedStyle(e).overflowX !== "visible";
  const scrolls = (e) => e !== article && (clips(e) || scrolls(e.parentElement));
  const sticksOut = (e) => e.getBoundingClientRect().right > width + 1 && !scrolls(e.parentElement);
  report("too wide for a phone", shown.find(sticksOut) ?? (document.documentElement.scrollWidth > width && article));
  const isCut = (e) => clips(e) && e.scrollWidth > e.clientWidth + 2;
  report("a formula is cut off with no sign", shown.find((e) => isCut(e) && e.querySelector("mjx-container") && !e.closest(".scrolls, .cell-output")));
  report("a table is cut off with no sign", shown.find((e) => e.localName === "table" && isCut(e) && getComputedStyle(e).boxShadow === "none"));
  report("a list has lost its bullets", shown.find((e) => getComputedStyle(e).display === "list-item" && e.localName === "li" && clips(e)));

  const texts = (e) => [...e.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE && node.data.trim());
  const range = new Range();
  const breaksWord = (node) => [...node.data.matchAll(/[A-Za-z]{4,20}/g)].some(({ 0: word, index }) => {
    range.setStart(node, index);
    range.setEnd(node, index + word.length);
    return new Set([...range.getClientRects()].filter((box) => box.width).map((box) => Math.round(box.top))).size > 1;
  });
  report("a word is broken", shown.find((e) => !e.closest("pre, code") && texts(e).some(breaksWord)));

  const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const known = new Map();
  const lightness = (...layers) => {
    if (!known.has(`${layers}`)) {
      for (const colour of layers) (pen.fillStyle = colour), pen.fillRect(0, 0, 1, 1);
      const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map((level) => (level / 255) ** 2.2);
      known.set(`${layers}`, 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05);
    }
    return known.get(`${layers}`);
  };
  const grounds = (e) => (e ? [...grounds(e.parentElement), getComputedStyle(e).backgroundColor] : ["white"]);
  const isFaint = (e) => {
    const [ground, ink] = [lightness(...grounds(e)), lightness(...grounds(e), getComputedStyle(e).color)];
    return Math.max(ground / ink, ink / ground) < 3;
  };
  report("too little contrast", shown.find((e) => (texts(e).length || e.localName === "mjx-container") && isFaint(e)));
  return faults;
}
