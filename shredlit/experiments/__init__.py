"""Sweeps over random matrices: run the trials, read them back, and turn them into rates and plots."""

from .intervals import wilson
from .measures import DEFAULT_MEASURES
from .plots import plot_means, plot_rates
from .results_file import read_results
from .runner import sweep
from .summaries import rates, summary, threshold
from .trials import Trial

__all__ = ["sweep", "Trial", "DEFAULT_MEASURES", "read_results"]
__all__ += ["summary", "rates", "wilson", "threshold", "plot_rates", "plot_means"]
