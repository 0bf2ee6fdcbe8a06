"""The paper's mathematics as functions: each bound, its exact counterpart, the repair and the limit laws.

A name that starts with `log_` gives a natural logarithm, for a quantity that a float could not hold. A bound refuses
arguments outside its hypothesis with an `InputError`. A name that ends with `_refined` is a heuristic, not a theorem.
`decide` and `Claim` prove the steps of a proof, and need the extra `proofs`.
"""

# ruff: noqa: F401
# The public names, in the order in which the reference shows them.
from .stirling import log_stirling_bounds, tie_probability, tie_bound
from .class_sizes import GAMMA, weight_probability, weight_probability_bound, log_small_class_probability
from .class_sizes import log_small_class_bound
from .equal_lines import log_mean_equal_rows, log_equal_lines_bound
from .inverse_root import mean_inverse_root, mean_inverse_root_bound
from .collisions import collision_probability, log_collision_probability, part_one_probability, least_p
from .failure_bound import class_tie_probability, class_tie_bound, log_failure_bound
from .uniqueness import log_symmetry_probability, log_symmetry_bound, log_mean_symmetries, log_ambiguity_bound
from .fixed_points import fixed_point_probability, log_lemma7_sum, log_lemma7_bound
from .thresholds import theorem1_threshold, theorem4_threshold, unique_orders_threshold, unique_matrix_threshold
from .thresholds import mean_empty_rows, mean_isolated_ones, unique_orders_probability, unique_matrix_probability
from .running_time import count_steps, steps_bound
from .candidates import window_probability, log_mean_candidates_bound
from .any_window import log_any_window_bound
from .repair_bound import log_repair_bound
from .limit_laws import unique_matrix_offset, unique_matrix_limit, unique_orders_offset, unique_orders_limit
from .finite_laws import unique_matrix_bound, unique_orders_bound, unique_matrix_refined, unique_orders_refined

__all__ = [name for name, thing in vars().items() if callable(thing) or name.isupper()]

# These need SymPy, which is slow to import, so each is loaded from its module when it is first used.
_LAZY = {"decide": "prover", "Claim": "checks", "quantity": "quantities", "Evidence": "findings"}
__all__ += list(_LAZY)

import typing as _typing

if _typing.TYPE_CHECKING:
    from .checks import Claim
    from .findings import Evidence
    from .prover import decide
    from .quantities import quantity
else:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name in _LAZY:
            return getattr(import_module(f".{_LAZY[name]}", __name__), name)
        from .unlisted import missing_name

        raise missing_name(name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_LAZY})
