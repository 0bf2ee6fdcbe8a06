// The explorer on the site: Part One on a small matrix, drawn inside <div id="explorer">.
// scripts/tests/browser/explorer.py compares what it shows with the package.
(() => {
  const root = document.getElementById("explorer");
  if (!root) return;
  const small = "small" in root.dataset; // only the steps, as in the tour
  const LARGEST = small ? 10 : 100;
  const SMALLEST_DIGIT = 8; // in pixels

  // The algorithm

  const range = (n) => [...Array(n).keys()];
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const transposed = (matrix) => matrix.map((_, j) => matrix.map((row) => row[j]));

  /** The groups of indices of equal lines, largest first, leaving out lines that occur once. */
  function repeats(lines) {
    const places = new Map();
    lines.forEach((line, i) => places.set(`${line}`, [...(places.get(`${line}`) ?? []), i]));
    return [...places.values()].filter((group) => group.length > 1).sort((a, b) => b.length - a.length);
  }

  function analyse(matrix, percent) {
    const columns = transposed(matrix);
    const weights = columns.map(sum);
    const low = Math.floor((matrix.length * percent) / 100);
    const window = range(Math.floor(Math.sqrt(low)) + 1).map((i) => low + i);
    const signatures = matrix.map((row) => window.map((k) => sum(row.filter((_, j) => weights[j] === k))));
    const groups = repeats(signatures);
    const candidates = groups.flatMap((group) => range(group.length)).reduce((P, i) => P * BigInt(i + 1), 1n);
    return { weights, window, signatures, groups, candidates, equalColumns: repeats(columns) };
  }

  /** A number in [0, 1) that depends only on its arguments, so that raising p only adds ones. The notebook has it too. */
  function uniform(...keys) {
    let hash = 0;
    for (const key of keys) {
      hash = Math.imul(hash ^ (key + 0x9e3779b9), 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
      hash ^= hash >>> 16;
    }
    return (hash >>> 0) / 2 ** 32;
  }

  const shuffled = (n, ...keys) => range(n).sort((a, b) => uniform(...keys, a) - uniform(...keys, b));

  // The page

  const slider = (name, min, max, value) => `
    <label><span>${name}</span><input type="range" name="${name}" min="${min}" max="${max}" value="${value}">
    <output aria-hidden="true"></output></label>`;
  const panel = (name, title, attributes) => `
    <div class="ex-panel ex-${name}"><div class="ex-title">${title}</div><svg ${attributes}></svg></div>`;

  const STEPS = ["Weights", "Classes", "Signatures", "Matching", "Columns"];

  root.innerHTML = `
    <div class="ex-sliders">${slider("n", 2, LARGEST, small ? 6 : 14)}${slider("p", 1, 99, 50)}${slider("seed", 0, 99, small ? 86 : 0)}</div>
    <p class="ex-verdict" role="status"></p>
    <div class="ex-panels">
      ${panel("matrix", "the matrix: click a cell to flip it", `tabindex="0" role="application"
        aria-label="The matrix. Arrow keys choose a cell; Space flips it."`)}
      ${panel("classes", "columns of each weight", 'role="img" viewBox="0 0 300 124"')}
      <p class="ex-key">Coloured classes are in the window, weights <span class="ex-window"></span>.
        Orange rows share a signature. In the matrix, the arrow keys move and Space flips.</p>
      <p class="ex-cell" aria-live="polite"></p>
    </div>
    <div class="ex-steps" role="group" aria-label="The steps of Part One">
      ${STEPS.map((name, i) => `<button value="${i}">${i + 1}. ${name}</button>`).join("")}</div>
    <p class="ex-told" aria-live="polite"></p>
    <svg class="ex-step" role="img"></svg>
    <ul class="ex-groups" tabindex="0" aria-label="Signatures that several rows share"></ul>
    <details><summary>The matrix as text, to copy or replace</summary>
      <textarea rows="8" wrap="off" spellcheck="false" aria-label="The matrix, one row a line"></textarea>
      <p class="ex-problem" role="alert"></p>
    </details>`;

  const written = (matrix) => matrix.map((line) => line.join("")).join("\n");
  const find = (selector) => root.querySelector(selector);
  const [n, p, seed] = root.querySelectorAll("input");
  const [grid, text] = [find(".ex-matrix svg"), find("textarea")];
  let matrix, row = 0, column = 0, step = 0;

  /** The cells at whole coordinates, as one path for each colour and bit. */
  function cellPaths(cells, colourAt, [width, height]) {
    const paths = {};
    cells.forEach((line, i) => line.forEach((bit, j) => {
      (paths[`ex-${colourAt(i, j)} ex-bit${bit}`] ??= []).push(`M${j} ${i}h${width}v${height}h-${width}z`);
    }));
    return Object.entries(paths).map(([name, steps]) => `<path class="${name}" d="${steps.join("")}"/>`).join("");
  }

  function drawCells(svg, cells, colourAt, [width, height], [x, y, across, down]) {
    svg.setAttribute("viewBox", `${(width - 1) / 2} ${(height - 1) / 2} ${cells.length} ${cells.length}`);
    svg.innerHTML = cellPaths(cells, colourAt, [width, height])
      + `<rect class="ex-cursor" x="${x}" y="${y}" width="${across - 1 + width}" height="${down - 1 + height}"/>`;
  }

  function drawClasses(svg, { weights, window }, colourOf) {
    const first = Math.min(...weights, window[0]);
    const sizes = range(Math.max(...weights, window.at(-1)) - first + 1)
      .map((i) => weights.filter((k) => k === first + i).length);
    const [pitch, unit, every] = [300 / sizes.length, 90 / Math.max(...sizes), Math.ceil(sizes.length / 12)];
    svg.innerHTML = sizes.map((size, i) => {
      const [x, top] = [(i + 0.5) * pitch, 106 - size * unit];
      return `<rect class="ex-${colourOf(first + i)}" x="${x - 0.45 * pitch}" y="${top}" width="${0.9 * pitch}"
          height="${size * unit + 1}"/>`
        + (every === 1 && size ? `<text x="${x}" y="${top - 4}">${size}</text>` : "")
        + (i % every === every >> 1 ? `<text x="${x}" y="121">${first + i}</text>` : "");
    }).join("");
    const spoken = sizes.flatMap((size, i) => (size ? [`${size} of weight ${first + i}`] : []));
    svg.setAttribute("aria-label", `Columns: ${spoken.join(", ")}`);
  }

  /** Where the two heaps stand: side by side, or on a narrow screen one above the other. Lengths are in the SVG's units. */
  function layout(svg) {
    const side = 130, width = svg.getBoundingClientRect().width || 600;
    const isNarrow = width < 480;
    const places = isNarrow
      ? { rows: [0, 16], cols: [0, 196], offered: side + 26, demanded: side + 26, box: [side + 76, 346] }
      : { rows: [0, 16], cols: [290, 16], offered: side + 26, demanded: 290 - 26, box: [290 + side, 182] };
    return { ...places, side, isNarrow, pixelsPerUnit: width / places.box[0] };
  }

  /** One step of Part One on the two heaps. Row strip k is row `down[k]`, and column strip k is column `across[k]`. */
  function drawStep({ weights, window, signatures, groups, equalColumns }, down, across, colourOf) {
    const svg = find(".ex-step");
    const { rows: rowsAt, cols: colsAt, offered, demanded, box, side, isNarrow, pixelsPerUnit } = layout(svg);
    const size = matrix.length, inOrder = range(size), colliding = groups.flat(), equal = equalColumns.flat();
    const unit = side / size, middle = (k) => (k + 0.5) * unit;
    const fontSize = Math.min(9, 0.75 * unit);
    const hasDigits = fontSize * pixelsPerUnit >= SMALLEST_DIGIT;
    const words = (x, y, content, name) => `<text class="${name}" x="${x}" y="${y}" style="font-size: ${fontSize}px">${content}</text>`;
    const bar = (x, y, width, height, colour) => `<rect class="ex-${colour}" x="${x}" y="${y}" width="${width}" height="${height}"/>`;

    const weight = (x, y, j) => (hasDigits
      ? words(x, y + 10, weights[j], "ex-weight")
      : bar(x - 0.4 * unit, y + 2, 0.8 * unit, (14 * weights[j]) / Math.max(...weights, 1), step ? colourOf(weights[j]) : "ink"));
    const heap = (name, [left, top], rows, columns, tile, title, isOrange) => {
      const cells = rows.map((i) => columns.map((j) => matrix[i][j]));
      const colourAt = (y, x) => (isOrange(rows[y], columns[x]) ? "orange" : step ? colourOf(weights[columns[x]]) : "ink");
      return `<g class="ex-${name}" transform="translate(${left} ${top}) scale(${unit})">${cellPaths(cells, colourAt, tile)}</g>`
        + `<text class="ex-grey" x="${left + side / 2}" y="${top - 6}">${title}</text>`
        + (step < 4 ? columns.map((j, x) => weight(left + middle(x), top + side, j)).join("") : "");
    };
    const signature = (x, y, i) => {
      if (hasDigits) {
        const counts = signatures[i].map((count, a) => `<tspan class="ex-${colourOf(window[a])}">${count}</tspan>`);
        return words(x, y + 0.3 * fontSize, counts.join(" "), "ex-signature");
      }
      const pitch = 44 / window.length, most = Math.max(...signatures.flat(), 1);
      return signatures[i].map((count, a) => bar(x - 22 + a * pitch, y - 0.4 * unit, (0.9 * pitch * count) / most, 0.8 * unit, colourOf(window[a]))).join("");
    };
    const link = (path, isOpen) => `<path class="ex-link ex-${isOpen ? "orange" : "grey"}" d="${path}"/>`;
    const rowLink = (i, k) => {
      const [from, to] = [rowsAt[1] + middle(k), colsAt[1] + middle(i)];
      const path = isNarrow ? `M${offered + 24} ${from}H${offered + 26 + (24 * k) / size}V${to}H${demanded + 24}` : `M${offered + 24} ${from}L${demanded - 24} ${to}`;
      return link(path, colliding.includes(i));
    };
    const columnLink = (j, k) => {
      const start = `M${middle(j)} ${rowsAt[1] + side}`;
      const path = isNarrow ? `${start}L${middle(k)} ${colsAt[1] - 16}` : `${start}v${34 - (30 * j) / size}H${colsAt[0] + middle(k)}V${colsAt[1] + side}`;
      return link(path, equal.includes(j));
    };

    let picture = step < 4
      ? heap("rows", rowsAt, down, inOrder, [1, 0.8], "row strips", (i) => step === 3 && colliding.includes(i))
      : heap("rows", rowsAt, inOrder, inOrder, [1, 0.8], "row strips, in place", () => false);
    picture += heap("cols", colsAt, inOrder, across, [0.8, 1], "column strips", (_, j) => step === 4 && equal.includes(j));
    if (step === 2 || step === 3) {
      picture += down.map((i, k) => signature(offered, rowsAt[1] + middle(k), i)).join("");
      picture += inOrder.map((i) => signature(demanded, colsAt[1] + middle(i), i)).join("");
    }
    if (step === 3) picture += down.map(rowLink).join("");
    if (step === 4) picture += across.map(columnLink).join("");
    const told = [
      "Count the ones in each column. Both heaps give the same weights, in different orders.",
      `Columns of one weight form a class. Only the window, weights ${window[0]} to ${window.at(-1)}, is used; the other columns are grey.`,
      "A row's signature counts its ones in each class. The row strips offer signatures, and the rows of the other heap demand them.",
      "Each strip goes to the position that demands its signature."
        + (colliding.length ? " Orange strips share theirs, so Part Two must try their orders." : " All signatures differ."),
      (colliding.length ? "Once Part Two has placed the rows" : "With the rows in place") + ", the matrix is rebuilt, and each column is looked up among the column strips."
        + (equal.length ? " Orange ones are equal, and can trade places." : ""),
    ][step] + (hasDigits || step === 4 ? "" : " Digits would be too small at this n, so each number is drawn as a bar.");
    Object.assign(svg, { innerHTML: picture, ariaLabel: told });
    svg.setAttribute("viewBox", `0 0 ${box.join(" ")}`);
    find(".ex-told").textContent = told;
    for (const button of find(".ex-steps").children) button.ariaPressed = +button.value === step;
  }

  function verdict({ groups, candidates, equalColumns }) {
    const reasons = [];
    const P = candidates < 10n ** 15n ? candidates.toLocaleString("en") : Number(candidates).toExponential(1);
    if (groups.length) reasons.push(`${groups.flat().length} rows collide, which leaves P = ${P} candidates.`);
    if (equalColumns.length) reasons.push(`${equalColumns.flat().length} columns have an equal twin.`);
    return reasons.length
      ? `<b class="ex-fails">Part Two is needed.</b> ${reasons.join(" ")}`
      : '<b class="ex-succeeds">Part One succeeds.</b> All signatures differ, and so do all columns.';
  }

  function draw() {
    const size = matrix.length;
    [row, column] = [row, column].map((index) => Math.max(0, Math.min(index, size - 1)));
    const found = analyse(matrix, +p.value);
    const { weights, window, signatures, groups } = found;
    const colourOf = (k) => (window.includes(k) ? `class${k - window[0]}` : "grey");
    const spelled = (i) => `(${signatures[i].map((x, a) => `<b class="ex-${colourOf(window[a])}">${x}</b>`).join(", ")})`;
    const colliding = new Set(groups.flat());
    const [down, across] = [shuffled(size, +seed.value, -1), shuffled(size, +seed.value, -2)];
    const tile = size > 40 ? 1 : 0.92;

    drawCells(grid, matrix, (i) => (colliding.has(i) ? "orange" : "ink"), [tile, tile], [column, row, 1, 1]);
    drawClasses(find(".ex-classes svg"), found, colourOf);
    drawStep(found, down, across, colourOf);

    for (const [input, shown] of [[n, n.value], [p, (p.value / 100).toFixed(2)], [seed, seed.value]]) {
      input.nextElementSibling.value = shown;
      input.setAttribute("aria-valuetext", shown);
    }
    find(".ex-verdict").innerHTML = verdict(found);
    find(".ex-window").textContent = `${window[0]} to ${window.at(-1)}`;
    find(".ex-cell").innerHTML = `The outlined cell is a ${matrix[row][column]}. Its column, ${column}, has weight
      ${weights[column]}. Its row, ${row}, has the signature <span>${spelled(row)}.</span>`;
    find(".ex-groups").innerHTML = groups.map((group) => `<li>${spelled(group[0])}: rows ${group.join(", ")}</li>`).join("");
    find(".ex-groups").hidden = !groups.length;
    find(".ex-problem").textContent = "";
    if (document.activeElement !== text) text.value = written(matrix);
  }

  function drawAfresh() {
    const indices = range(+n.value);
    matrix = indices.map((i) => indices.map((j) => +(uniform(+seed.value, i, j) < p.value / 100)));
    draw();
  }

  for (const input of [n, p, seed]) input.addEventListener("input", drawAfresh);

  for (const button of find(".ex-steps").children) button.addEventListener("click", () => ((step = +button.value), draw()));

  grid.addEventListener("click", ({ clientX, clientY }) => {
    const { left, top, width, height } = grid.getBoundingClientRect();
    const index = (share) => Math.max(0, Math.min(Math.floor(share * matrix.length), matrix.length - 1));
    [row, column] = [index((clientY - top) / height), index((clientX - left) / width)];
    matrix[row][column] ^= 1;
    draw();
  });

  grid.addEventListener("keydown", (event) => {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey || !(move || [" ", "Enter"].includes(event.key))) return;
    event.preventDefault();
    if (move) [row, column] = [row + move[0], column + move[1]];
    else matrix[row][column] ^= 1;
    draw();
  });

  // Typed text may have the brackets, commas and spaces with which Python prints a matrix. Its density sets p.
  text.addEventListener("input", () => {
    const lines = text.value.split(/[\n\]]/).map((line) => line.replace(/[\s,[]/g, "")).filter(Boolean);
    const wrong = lines.findIndex((line) => line.length !== lines.length || /[^01]/.test(line));
    const size = lines.length;
    let problem = "";
    if (size < 2 || size > LARGEST) problem = `The matrix needs 2 to ${LARGEST} rows; this has ${size}.`;
    else if (wrong >= 0) problem = `There are ${size} rows, so row ${wrong} needs ${size} zeros and ones.`;
    find(".ex-problem").textContent = problem;
    if (problem || lines.join("\n") === written(matrix)) return;
    matrix = lines.map((line) => [...line].map(Number));
    [n.value, p.value] = [size, Math.round((100 * sum(matrix.flat())) / size ** 2)];
    draw();
  });

  let width = root.clientWidth;
  addEventListener("resize", () => width !== root.clientWidth && ((width = root.clientWidth), draw()));

  drawAfresh();
})();
