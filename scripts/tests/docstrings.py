"""The docstrings of the public names are complete, and their examples give what they show."""

import doctest
import inspect
import os
import tempfile
import unittest
from contextlib import chdir

import shredlit
from docs.docstrings import as_markdown, items, sections
from docs.reference import results
from shredlit import experiments, theory

os.environ["MPLBACKEND"] = "agg"

PUBLIC = [getattr(package, name) for package in (shredlit, experiments) for name in package.__all__]
PUBLIC += [theory.decide, theory.Claim]
FUNCTIONS = {thing for thing in PUBLIC if inspect.isfunction(thing)}
MADE_BY_USERS = {experiments.Trial, theory.Claim}
RESULTS = set(results(list(FUNCTIONS)).values())
BOUNDS = [getattr(theory, name) for name in theory.__all__ if "_bound" in name]


class Docstrings(unittest.TestCase):
    def test_every_parameter_is_described(self) -> None:
        for thing in FUNCTIONS | MADE_BY_USERS:
            with self.subTest(thing.__name__):
                listed = items(sections(inspect.getdoc(thing)).get("Parameters", ""))
                expected = [name for name in inspect.signature(thing).parameters if name not in self.attributes(thing)]
                self.assertEqual([name for item in listed for name in item.name.split(", ")], expected)
                self.assertTrue(all(item.kind and item.meaning for item in listed), listed)

    def attributes(self, thing: object) -> list[str]:
        return [item.name for item in items(sections(inspect.getdoc(thing)).get("Attributes", ""))]

    def test_results_are_described(self) -> None:
        for function in FUNCTIONS:
            if inspect.signature(function).return_annotation is not None:
                with self.subTest(function.__name__):
                    self.assertIn("Returns", sections(inspect.getdoc(function)))
        for kind in RESULTS:
            with self.subTest(kind.__name__):
                self.assertTrue(self.attributes(kind), "it lists no attributes")

    def test_a_chapter_is_linked(self) -> None:
        for thing in FUNCTIONS | MADE_BY_USERS:
            with self.subTest(thing.__name__):
                self.assertIn(".ipynb)", as_markdown(inspect.getdoc(thing)))

    def test_examples(self) -> None:
        for thing in FUNCTIONS | MADE_BY_USERS | RESULTS:
            with self.subTest(thing.__name__), tempfile.TemporaryDirectory() as folder, chdir(folder):
                example = doctest.DocTestParser().get_doctest(inspect.getdoc(thing), {}, thing.__name__, None, 0)
                report = []
                outcome = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
                self.assertGreater(outcome.attempted, 0, "it has no example")
                self.assertEqual(outcome.failed, 0, "".join(report))

    def test_bounds_say_where_they_come_from(self) -> None:
        self.assertTrue(BOUNDS)
        for bound in BOUNDS:
            for part in ("Formula", "Hypothesis", "Source"):
                with self.subTest(bound.__name__):
                    self.assertIn(f"- {part}: ", inspect.getdoc(bound))
