// MathJax's settings. With no `noundefined` among the packages, an unknown command is an error that the browser test sees.
window.MathJax = {
  loader: { load: ["[tex]/boldsymbol"] },
  tex: { packages: ["base", "ams", "boldsymbol"], inlineMath: [["\\(", "\\)"], ["$", "$"]] },
  chtml: { matchFontHeight: false, scale: 1.06 },
  options: { enableMenu: false, ignoreHtmlClass: "page-columns", processHtmlClass: "math|cell-output-display" },
  startup: { pageReady: () => MathJax.startup.defaultPageReady().then(markWhatScrolls) },
};

function markWhatScrolls() {
  const formulas = [...document.querySelectorAll("main :is(.unbroken, .math:not(.unbroken *))")].filter((each) => !each.closest("table"));
  for (const formula of formulas) formula.classList.remove("scrolls");
  const room = (formula) => formula.parentElement.closest(".formula-pieces, p, li, figcaption, div").clientWidth;
  for (const wide of formulas.filter((each) => each.getBoundingClientRect().width > room(each) + 1)) wide.classList.add("scrolls");
  for (const table of document.querySelectorAll("main table")) table.classList.toggle("scrolls", table.scrollWidth > table.clientWidth + 1);
}
addEventListener("resize", markWhatScrolls);
document.addEventListener("toggle", markWhatScrolls, true);

// A mention of a statement or an equation shows it while the pointer or the focus rests there.
const pages = new Map();
let preview, previewed;
async function showPreview({ target }) {
  if (target.closest?.(".preview")) return;
  const link = target.closest?.("main a[href*='#']");
  if (link === previewed) return;
  preview?.remove();
  previewed = link;
  if (!link || link.origin !== location.origin) return;
  if (!/^#(theorem|lemma|proposition|corollary|claim|conjecture|invariant|definition|algorithm|erratum|equation)-/.test(link.hash)) return;
  const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");
  if (!pages.has(link.pathname)) pages.set(link.pathname, fetch(link.pathname).then(parsed, () => null));
  const found = (await pages.get(link.pathname))?.getElementById(link.hash.slice(1));
  if (previewed !== link || !found?.matches(".statement, span")) return;
  preview = Object.assign(document.createElement("div"), { className: "preview", role: "tooltip", innerHTML: found.outerHTML });
  for (const each of preview.querySelectorAll("[id]")) each.removeAttribute("id");
  for (const each of preview.querySelectorAll("a")) each.replaceWith(...each.childNodes);
  document.querySelector("main").append(preview);
  const shown = preview;
  await MathJax.typesetPromise([shown]);
  if (!shown.isConnected) return;
  const [place, frame] = [link.getBoundingClientRect(), shown.offsetParent.getBoundingClientRect()];
  const [roomAbove, roomBelow] = [place.top - 12, innerHeight - place.bottom - 12];
  const opensUpwards = shown.offsetHeight > roomBelow && roomAbove > roomBelow;
  shown.style.maxHeight = `min(60vh, ${opensUpwards ? roomAbove : roomBelow}px)`;
  shown.style.left = `${Math.max(12, Math.min(place.left, innerWidth - shown.offsetWidth - 12)) - frame.left}px`;
  shown.style.top = `${(opensUpwards ? place.top - shown.offsetHeight : place.bottom) - frame.top}px`;
  shown.style.visibility = "visible";
}
// Not "mouseover", which also comes when the focus scrolls the page under a resting pointer.
for (const event of ["mousemove", "focusin"]) document.addEventListener(event, showPreview);
document.addEventListener("keydown", ({ key }) => key === "Escape" && preview?.remove());

// One switch for all the code on a page. The choice follows the reader from page to page.
document.addEventListener("DOMContentLoaded", () => {
  const masthead = document.querySelector(".masthead");
  const folds = [...document.querySelectorAll("details.code-fold")];
  if (!masthead || !folds.length) return;
  const choices = { none: "Hide all", main: "Main", all: "Show all" };
  const group = Object.assign(document.createElement("span"), { className: "code-switch", role: "group", ariaLabel: "Code" });
  const choose = (choice) => {
    for (const fold of folds) fold.open = choice === "all" || (choice === "main" && !fold.closest(".folded"));
    for (const button of group.children) button.ariaPressed = button.value === choice;
  };
  group.append("Code:");
  for (const [value, textContent] of Object.entries(choices)) {
    const onclick = () => (choose(value), localStorage.setItem("shredlit-code", value));
    group.append(Object.assign(document.createElement("button"), { value, textContent, onclick }));
  }
  masthead.append(group);
  choose(localStorage.getItem("shredlit-code") ?? "main");
});
