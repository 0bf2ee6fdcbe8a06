"""Drive the site's explorer by mouse and keyboard, and compare what it shows with the package."""

import json
import math
import re
from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np
from playwright.sync_api import Locator, Page

from scripts.tests.browser.chromium import DESKTOP, PHONE
from scripts.tests.project_files import ROOT
from shredlit import random_matrix
from shredlit.core.counts import brief
from shredlit.paper.part_one import match_rows
from shredlit.paper.part_two import count_candidates
from shredlit.paper.signatures import multiplicities, part_one_suffices, signatures, window

FIXED = {
    "the paper's first example": np.array([[0, 1, 1, 0], [1, 1, 0, 1], [0, 1, 1, 1], [1, 0, 1, 0]]),
    "the paper's second example": np.array([[0, 1, 1, 1], [1, 0, 0, 0], [1, 1, 1, 0], [0, 1, 1, 1]]),
    "equal columns only": np.array([[0, 0, 0, 0], [0, 0, 0, 1], [1, 1, 0, 0], [1, 1, 0, 1]]),
    "the identity": np.eye(25, dtype=int),
    "a sparse matrix": random_matrix(40, 0.08, seed=0),
    "a dense matrix": random_matrix(100, 0.5, seed=0),
    "a density whose product with n rounds down": random_matrix(100, 0.29, seed=1),
}


def numbers(text: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", text)]


def cells(explorer: Locator, panel: str) -> tuple[np.ndarray, np.ndarray]:
    """The bits that a panel draws, and the colour of each."""
    paths = explorer.locator(f".ex-{panel} path").evaluate_all(
        "paths => paths.map(path => [...path.classList, path.getAttribute('d')])"
    )
    drawn = {
        (int(i), int(j)): (bit == "ex-bit1", colour.removeprefix("ex-"))
        for colour, bit, steps in paths
        for j, i in re.findall(r"M(\d+) (\d+)", steps)
    }
    n = math.isqrt(len(drawn))
    bits, colours = zip(*(drawn[place] for place in np.ndindex(n, n)))
    return np.reshape(bits, (n, n)).astype(int), np.reshape(colours, (n, n))


def comparisons(explorer: Locator, matrix: np.ndarray, p: Fraction) -> dict[str, tuple[Any, Any]]:
    """For each thing on display, what it shows and what the package says."""
    explorer.get_by_role("button", name="Classes").evaluate("button => button.click()")  # which leaves the focus
    (_, tints), (rows, row_tints), (cols, col_tints) = (cells(explorer, name) for name in ("matrix", "rows", "cols"))
    verdict, span, cell = (explorer.locator(f".ex-{name}").inner_text() for name in ("verdict", "window", "cell"))
    bars = numbers(explorer.locator(".ex-classes svg").get_attribute("aria-label") or "")
    listed = [item.split(":") for item in explorer.locator(".ex-groups li").all_inner_texts()]
    bit, j, weight, i, *signature = numbers(cell)

    weights = window(len(matrix), p)
    words, groups = signatures(matrix, weights).tolist(), match_rows(matrix, matrix.T, weights) or []
    shared = [group.positions for group in groups if len(group.positions) > 1]
    colliding, equal = sorted(sum(shared, [])), sum(size for size in multiplicities(matrix.T) if size > 1)
    return {
        "the verdict": ("Part One succeeds" in verdict, part_one_suffices(matrix, weights)),
        "the collisions": (
            re.findall(r"(\d+) rows collide.* P = (\S+)", verdict),
            [(str(len(colliding)), brief(count_candidates(groups)))] if shared else [],
        ),
        "the equal columns": (re.findall(r"(\d+) columns have an equal twin", verdict), [str(equal)] if equal else []),
        "the window": (numbers(span), [weights[0], weights[-1]]),
        "the weight classes": (dict(zip(bars[1::2], bars[::2])), dict(Counter(matrix.sum(axis=0).tolist()))),
        "the shared signatures": (
            sorted((numbers(word), numbers(members)) for word, members in listed),
            sorted((words[group[0]], group) for group in shared),
        ),
        "the orange rows": (np.flatnonzero((tints == "orange").any(axis=1)).tolist(), colliding),
        "the row strips": (sorted(rows.tolist()), sorted(matrix.tolist())),
        "the column strips": (sorted(cols.T.tolist()), sorted(matrix.T.tolist())),
        "the coloured columns": (
            [(colours != "grey").any(axis=0).tolist() for colours in (row_tints, col_tints)],
            [np.isin(heap.sum(axis=0), weights).tolist() for heap in (rows, cols)],
        ),
        "the number of colours": (len(set(row_tints.flat) - {"grey"}), len(set(matrix.sum(axis=0)) & set(weights))),
        "the outlined cell": ((bit, weight, signature), (matrix[i, j], matrix[:, j].sum(), words[i])),
    }


def notebook_matrix(n: int, p: float, seed: int) -> np.ndarray:
    """The matrix that the chapter's own figures show for these settings."""
    notebook = json.loads((ROOT / "nbs/2_algorithm/08_explorer.ipynb").read_text(encoding="utf-8"))
    [code] = (code for cell in notebook["cells"] if "def matrix_of" in (code := "".join(cell["source"])))
    exec(code, scope := {"np": np})
    return scope["matrix_of"](n, p, seed)


def step_faults(explorer: Locator, matrix: np.ndarray) -> list[str]:
    """Each step shows the package's numbers for both heaps, or a line for each strip."""
    weights, words = matrix.sum(axis=0).tolist(), signatures(matrix, window(len(matrix), 0.5)).tolist()
    lines, faults = [[]] * len(matrix), []
    for step, part, expected in [
        ("Weights", "weight", [[k] for k in weights] * 2),
        ("Signatures", "signature", words * 2),
        ("Matching", "link", lines),
        ("Columns", "link", lines),
    ]:
        explorer.get_by_role("button", name=step).click()
        if sorted(map(numbers, explorer.locator(f".ex-step .ex-{part}").all_text_contents())) != sorted(expected):
            faults.append(f"explorer: the step {step} differs from the package")
    return faults


def picture_faults(page: Page) -> list[str]:
    """The sliders and the matrix fit one screen, digits can be read, and each step draws what it speaks of."""
    explorer, faults = page.locator("#explorer"), []
    for size in (PHONE, DESKTOP):
        page.set_viewport_size(size)
        explorer.locator("input[name=n]").fill("14")
        explorer.get_by_role("button", name="Signatures").click()
        sliders, matrix = (explorer.locator(f".ex-{name}").bounding_box() for name in ("sliders", "matrix"))
        if matrix["y"] + matrix["height"] - sliders["y"] > size["height"]:
            faults.append(f"explorer: the sliders and the matrix do not fit a screen of {size}")
        if explorer.locator(".ex-signature").first.bounding_box()["height"] < 9:
            faults.append(f"explorer: the digits are too small on a screen of {size}")
    explorer.locator("input[name=n]").fill("40")
    explorer.locator("input[name=p]").fill("20")
    pictures = set()
    for step in ("Classes", "Signatures", "Matching"):
        explorer.get_by_role("button", name=step).click()
        pictures.add(explorer.locator(".ex-step").inner_html())
    if len(pictures) < 3 or "drawn as a bar" not in explorer.locator(".ex-told").inner_text():
        faults.append("explorer: at n = 40 two steps look the same, or nothing says why there are no digits")
    if not explorer.locator(".ex-rows .ex-orange").count():
        faults.append("explorer: no strip is orange, although signatures collide")
    return faults


def small_explorer_faults(page: Page) -> list[str]:
    faults = step_faults(page.locator("#explorer"), notebook_matrix(6, 0.5, 86))
    successes = sum(part_one_suffices(notebook_matrix(6, 0.5, seed), window(6, 0.5)) for seed in range(100))
    if f"only {successes} of the 100 seeds" not in page.locator("main").inner_text():
        faults.append(f"the tour does not say that {successes} seeds succeed")
    return faults


def explorer_faults(page: Page) -> list[str]:
    """What is wrong with the explorer on `page`, in words."""
    explorer, faults = page.locator("#explorer"), []
    grid, text = explorer.locator(".ex-matrix svg"), explorer.locator("textarea")
    if not grid.count():
        return ["explorer: the script drew nothing"]

    def check(step: str, expected: np.ndarray | None = None) -> np.ndarray:
        matrix, _ = cells(explorer, "matrix")
        n, p, _ = explorer.locator("output").all_inner_texts()
        if len(matrix) != int(n) or (expected is not None and not np.array_equal(matrix, expected)):
            faults.append(f"explorer, {step}: the matrix is not the one asked for")
        for what, (shown, true) in comparisons(explorer, matrix, Fraction(p)).items():
            if shown != true:
                faults.append(f"explorer, {step}: {what}: shown {shown!r:.80}, but the package says {true!r:.80}")
        return matrix

    matrix = check("at first", notebook_matrix(14, 0.5, 0))
    faults += step_faults(explorer, matrix)
    for name in ("n", "p", "seed"):
        explorer.locator(f"input[name={name}]").press("ArrowRight")
        before, matrix = matrix, check(f"after a key on the slider for {name}")
        if name != "p" and np.array_equal(before, matrix):  # one step of p may add no ones
            faults.append(f"explorer: the slider for {name} changes nothing")
    explorer.locator("input[name=p]").press("Home")
    if (matrix := check("at the least p")).mean() > 0.1:
        faults.append("explorer: the slider for p does not thin the matrix")

    side = grid.evaluate("svg => svg.getBoundingClientRect().width") / len(matrix)
    grid.click(position={"x": 3.5 * side, "y": 1.5 * side})
    matrix[1, 3] ^= 1
    matrix = check("after a click", matrix)
    explorer.locator("input[name=seed]").focus()
    for key in ("Tab", "ArrowUp", "ArrowUp", "ArrowLeft", "Space", "ArrowDown", "ArrowDown", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    matrix[[0, 2], [2, 3]] ^= 1
    check("after the arrow keys", matrix)

    explorer.locator("summary").click()
    for name, matrix in FIXED.items():
        text.fill(str(matrix if len(matrix) < 10 else matrix.tolist()))
        check(f"on {name}", matrix)
        if explorer.evaluate("box => box.scrollWidth > box.clientWidth"):
            faults.append(f"explorer, on {name}: wider than its box")
    text.fill("110\n011\n001")
    matrix = check("on plain digits", np.array([[1, 1, 0], [0, 1, 1], [0, 0, 1]]))
    for wrong in ("", "10\n1", "12\n01", "<b>\n<i>\n<u>"):
        text.fill(wrong)
        if not explorer.locator(".ex-problem").inner_text() or not np.array_equal(cells(explorer, "matrix")[0], matrix):
            faults.append(f"explorer: the text {wrong!r} is not refused")
    return faults + picture_faults(page)
