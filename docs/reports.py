"""Lay out the report of a `Claim` for the site and for the PDF, from the JSON that its notebook has stored.

JupyterLab shows a report as one aligned display, which cannot wrap. Here each line is a formula of its own, beside its
standing, so that both can wrap on a phone. book.scss has the styles.
"""

from shredlit.theory.display import escaped
from shredlit.theory.findings import MEDIA_TYPE, DisplayLine, Report

CLASSES = {"✓": ".holds", "✗": ".fails", "?": ".is-undecided", "": ""}


def report_in(output: dict) -> Report | None:
    data = output.get("data", {}).get(MEDIA_TYPE)
    return None if data is None else Report.from_json(data)


def is_proof(report: Report) -> bool:
    """Whether this decides statements for all values, and tests nothing at points. Such code stays open."""
    return bool(report.findings) and all(finding.is_for_all_values for finding in report.findings)


def _division(classes: str, *blocks: str) -> str:
    return "\n\n".join([f"::: {{{classes}}}", *blocks, ":::"])


def _line(line: DisplayLine) -> str:
    classes = f".report-line {CLASSES[line.mark]}"
    if line.is_indented:
        classes += " .is-indented"
    formula = f"$${{}}{line.formula}$$" if line.is_indented else f"$${line.formula}$$"
    if not line.standing:
        return _division(classes, formula)
    return _division(classes, formula, f"[{escaped(line.standing)}]{{.standing}}")


def for_the_site(report: Report) -> str:
    blocks = []
    if report.opening:
        blocks.append(_division(f".report-opening {CLASSES[report.mark]}", escaped(report.opening)))
    blocks += map(_line, report.lines)
    blocks += [_division(".counterexample", escaped(text)) for text in report.counterexamples]
    if report.scope:
        blocks.append(_division(".report-scope", escaped(report.scope)))
    return _division(".report .has-lines" if report.lines else ".report", *blocks)


def for_print(report: Report) -> str:
    rows = [rf"& {line.formula} && \quad \text{{{line.standing}}}" for line in report.lines]
    blocks = [escaped(report.opening)]
    if rows:
        blocks.append(r"$$\begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}$$")
    return "\n\n".join([*blocks, *map(escaped, report.counterexamples)])
