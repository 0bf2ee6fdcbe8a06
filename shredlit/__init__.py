"""Recover a matrix from its shuffled rows and shuffled columns."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .core.moved import MovedModules

__version__ = "0.2.0"

sys.meta_path.append(MovedModules())

# Each public name and the module that defines it. A module is imported on first use, so that solving one matrix does
# not wait for pandas, SymPy or matplotlib.
_HOMES = {
    "reconstruct": "engine.solver",
    "match": "engine.solver",
    "symmetries": "engine.solver",
    "canonical_order": "engine.canonical",
    "Reconstruction": "engine.result",
    "time_limit": "core.deadline",
    "best_fit": "fit.solver",
    "BestFit": "fit.result",
    "paper_reconstruct": "paper.solver",
    "shred": "core.strips",
    "random_matrix": "core.model",
    "load": "formats.files",
    "save": "formats.files",
    "sweep": "experiments.runner",
    "ShredError": "core.errors",
    "InputError": "core.errors",
    "InconsistentShreds": "core.errors",
    "LimitExceeded": "core.errors",
}

__all__ = list(_HOMES)

if TYPE_CHECKING:
    from .core.deadline import time_limit as time_limit
    from .core.errors import InconsistentShreds as InconsistentShreds
    from .core.errors import InputError as InputError
    from .core.errors import LimitExceeded as LimitExceeded
    from .core.errors import ShredError as ShredError
    from .core.model import random_matrix as random_matrix
    from .core.strips import shred as shred
    from .experiments.runner import sweep as sweep
    from .engine.canonical import canonical_order as canonical_order
    from .engine.result import Reconstruction as Reconstruction
    from .engine.solver import match as match
    from .engine.solver import reconstruct as reconstruct
    from .engine.solver import symmetries as symmetries
    from .fit.result import BestFit as BestFit
    from .fit.solver import best_fit as best_fit
    from .paper.solver import paper_reconstruct as paper_reconstruct
    from .formats.files import load as load
    from .formats.files import save as save
else:

    def __getattr__(name: str) -> Any:
        if name in ("theory", "experiments"):
            return import_module(f".{name}", __name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f".{_HOMES[name]}", __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES, "theory", "experiments"})
