// Mends Quarto's search for a book of mathematics: what its index holds, and the order of its results.
(() => {
  const GREEK = "alpha α beta β gamma γ delta δ varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ"
    + " sigma σ tau τ phi φ varphi φ chi χ psi ψ Lambda Λ Omega Ω Theta Θ";
  const SIGNS = "le ≤ ge ≥ ne ≠ to → infty ∞ times × cdot · cdots … dots … ldots … approx ≈ sim ∼ vee ∨ sum Σ prod Π int ∫ in ∈ ell ℓ"
    + " sqrt √ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ lvert | rvert | pm ± gg ≫ ll ≪ circ ∘ bigcup ∪ bigcap ∩";
  const SYMBOLS = new Map(`${GREEK} ${SIGNS}`.match(/\S+ \S+/g).map((pair) => pair.split(" ")));
  const NAMES = /^(log|exp|Pr|min|max|gcd|lim|sin|cos)$/;
  const bracketed = (text) => (/^(\\?[a-zA-Z]+|[\d.]+)$/.test(text.trim()) ? text : `(${text})`);

  /** A formula as plain text, such as 3/√(np). Groups are resolved from the inside out. */
  function plainFormula(tex) {
    let text = tex.replace(/\\[,;! ]|\\q?quad|\\(left|right|displaystyle|big[lr]?)\b/g, " ").replace(/\\[{}]/g, "");
    const GROUP = String.raw`\s*(?:\{([^{}]*)\}|([^\s{\\]|\\[a-zA-Z]+))`;
    const rules = [
      [new RegExp(String.raw`\\d?frac(?![a-z]{3})${GROUP}${GROUP}`), (_, a, b, c, d) => `${bracketed(a ?? b)}/${bracketed(c ?? d)}`],
      [new RegExp(String.raw`\\binom${GROUP}${GROUP}`), (_, a, b, c, d) => `C(${a ?? b}, ${c ?? d})`],
      [/(\\sqrt|[_^])\{([^{}]*)\}/, (_, sign, inside) => `${sign.replace("\\sqrt", "√")}${bracketed(inside)}`],
      [/\\(?:text|math[a-z]+|operatorname|tilde)\{([^{}]*)\}/, "$1"],
    ];
    for (let before; before !== text; ) {
      before = text;
      for (const [pattern, replacement] of rules) text = text.replace(pattern, replacement);
    }
    text = text.replace(/\\([a-zA-Z]+)/g, (_, name) => SYMBOLS.get(name) ?? (NAMES.test(name) ? ` ${name}` : ""));
    return text.replace(/[{}\\]/g, "").replace(/\s+/g, " ").trim();
  }

  /** docs/pages.py puts two invisible characters around a solution, which a result must not give away. */
  const readable = (text) => text
    .replace(/\u2063[^\u2064]*\u2064?/g, "")
    .replace(/^(Download notebook.*|Code|Code of the check|Imports)$/gm, "")
    .replace(/\\\((.*?)\\\)/gs, (_, tex) => plainFormula(tex))
    .replaceAll("\u00a0", " ");

  let entries = [];
  const plainFetch = window.fetch;
  window.fetch = async (address, ...options) => {
    const response = await plainFetch(address, ...options);
    if (!String(address).endsWith("search.json") || !response.ok) return response;
    entries = (await response.json()).map((entry) => ({ ...entry, section: readable(entry.section), text: readable(entry.text) }));
    return Response.json(entries);
  };

  /** Where a page stands in the book. Pages without a number come last. */
  function place({ title }) {
    const [, part, chapter] = title.match(/^(\d+)\.?(\d*)/) ?? [0, 99, 0];
    return 100 * part + Number(chapter);
  }

  /** One result for each page that names a statement: first its own chapter, then one that states it, then the rest in the book's order. */
  function pagesNaming(name) {
    const named = new RegExp(`\\b${name}\\b`, "i");
    const stated = new RegExp(`^${name}( \\([^)]*\\))?\\.\\s`, "im");
    const titled = new RegExp(`^[\\d.]+\\s+${name}\\b`, "i");
    function rank(entry) {
      if (titled.test(entry.title.replaceAll("\u00a0", " "))) return place(entry);
      return place(entry) + (stated.test(entry.text) ? 1e5 : 2e5);
    }
    const hits = entries.filter((entry) => named.test(`${entry.title} ${entry.text}`)).sort((a, b) => rank(a) - rank(b));
    const pageOf = (entry) => entry.href.split("#")[0];
    return hits.filter((hit) => hits.find((other) => pageOf(other) === pageOf(hit)) === hit).map((item) => ({ item }));
  }

  // The book defines a thing where it first names a chapter after it. So such chapters lead the search.
  document.addEventListener("DOMContentLoaded", () => {
    const plainSearch = Fuse.prototype.search;
    let whole; // Quarto narrows its index as a query grows, which would lose results after those of `pagesNaming`
    Fuse.prototype.search = function (query, options) {
      whole ??= this;
      const wanted = query.trim().replace(/\s+/g, " ");
      if (/^(theorem|lemma|proposition|corollary|definition|erratum) ([a-z]?\d+|[a-z])$/i.test(wanted)) return pagesNaming(wanted);
      const words = new RegExp(`\\b${wanted.replace(/[^\w ]/g, "\\$&")}(?!\\d)`, "i");
      const rank = ({ item }) => (words.test(item.title) && /^\d+\.\d/.test(item.title) ? place(item) : 1e5);
      return plainSearch.call(whole, query).sort((a, b) => rank(a) - rank(b)).slice(0, options?.limit);
    };
  });
})();
