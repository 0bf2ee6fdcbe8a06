"""The programs that the benchmark compares, and the way it times them."""

import math
import multiprocessing
import re
import resource
import shutil
import signal
import subprocess
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

import igraph
import networkx
import numpy as np
import scipy.sparse as sp

import shredlit
from shredlit.core.strips import Matrix
from shredlit.engine.examples import projective_plane

try:
    import pynauty
except ImportError:  # it does not build everywhere
    pynauty = None

# A contender prepares for two heaps of strips, untimed, and returns the work to time.
Work = Callable[[], Any]
Contender = Callable[[Matrix, Matrix], Work]


def edges_of(matrix: Matrix) -> zip:
    i, j = matrix.nonzero()
    return zip(i.tolist(), (j + matrix.shape[0]).tolist())


def sides_of(matrix: Matrix) -> list[int]:
    return [0] * matrix.shape[0] + [1] * matrix.shape[1]


def graph_of(matrix: Matrix) -> igraph.Graph:
    return igraph.Graph(n=sum(matrix.shape), edges=edges_of(matrix))


def found(answer: Any) -> None:
    if not answer:
        raise RuntimeError("a contender found no match between the two heaps of one matrix")


def reconstruct(rows: Matrix, cols: Matrix) -> Work:
    """Everything: checking the input, solving, verifying and counting."""
    return lambda: shredlit.reconstruct(rows, cols).log10_count


def paper_reconstruct(rows: Matrix, cols: Matrix) -> Work:
    rows, cols = (heap.toarray() if sp.issparse(heap) else heap for heap in (rows, cols))
    return lambda: shredlit.paper_reconstruct(rows, cols)


def bliss(rows: Matrix, cols: Matrix) -> Work:
    """The search for one isomorphism, on graphs that are already built."""
    a, b, sides = graph_of(rows), graph_of(cols.T), sides_of(rows)
    return lambda: found(a.isomorphic_bliss(b, return_mapping_12=True, color1=sides, color2=sides)[0])


def bliss_end_to_end(rows: Matrix, cols: Matrix) -> Work:
    """Building both graphs, finding one isomorphism, and counting."""

    def work() -> int:
        a, b, sides = graph_of(rows), graph_of(cols.T), sides_of(rows)
        found(a.isomorphic_bliss(b, return_mapping_12=True, color1=sides, color2=sides)[0])
        return a.count_automorphisms(color=sides)

    return work


def nauty(rows: Matrix, cols: Matrix) -> Work:
    """Two canonical forms. pynauty always uses nauty's dense graphs, and fills them in within this time."""
    (m, n), graphs = rows.shape, []
    for matrix in (sp.csr_array(rows), sp.csr_array(cols.T)):
        neighbours = dict(enumerate(part.tolist() for part in np.split(matrix.indices + m, matrix.indptr[1:-1])))
        sides = [set(range(m)), set(range(m, m + n))]
        graphs.append(pynauty.Graph(m + n, adjacency_dict=neighbours, vertex_coloring=sides))
    return lambda: found(pynauty.certificate(graphs[0]) == pynauty.certificate(graphs[1]))


def vf2pp(rows: Matrix, cols: Matrix) -> Work:
    """NetworkX's search for one isomorphism, on graphs that are already built."""
    a, b = networkx.Graph(), networkx.Graph()
    for graph, matrix in ((a, rows), (b, cols.T)):
        graph.add_nodes_from((vertex, {"side": side}) for vertex, side in enumerate(sides_of(matrix)))
        graph.add_edges_from(edges_of(matrix))
    return lambda: found(networkx.vf2pp_isomorphism(a, b, node_label="side"))


class Reported(float):
    """Seconds that a contender has measured itself."""


def _for_dreadnaut(matrix: Matrix) -> str:
    (m, n), ones = matrix.shape, sp.csr_array(matrix)
    lines = (" ".join(map(str, part.tolist())) for part in np.split(ones.indices + m, ones.indptr[1:-1]))
    return f"n={m + n} g\n" + ";\n".join(lines) + f".\nf=[0:{m - 1}] x\n"


def traces(rows: Matrix, cols: Matrix) -> Work:
    """Two canonical forms, each with its count, by the clock of nauty's program dreadnaut. Reading is not timed."""
    script = f"{_for_dreadnaut(rows)}@\n{_for_dreadnaut(cols.T)}#\nq\n"

    def run(repeats: int) -> float:
        said = subprocess.check_output(["dreadnaut"], input=f"At -a -m c M={repeats}\n{script}", text=True)
        found("are identical" in said)
        return sum(map(float, re.findall(r"cpu time = (\S+)", said)))

    def work() -> Reported:
        repeats = 1  # dreadnaut's clock is coarse, and it reports the mean of its repeats
        while (mean := run(repeats)) * repeats < 0.08:
            repeats *= 8
        return Reported(mean)

    return work


CONTENDERS: dict[str, Contender] = {
    "reconstruct": reconstruct,
    "paper_reconstruct": paper_reconstruct,
    "bliss": bliss,
    **({"nauty": nauty} if pynauty else {}),
    **({"Traces": traces} if shutil.which("dreadnaut") else {}),
    "NetworkX": vf2pp,
}


def best_time(work: Work, runs: int = 7, enough: float = 1.5, clock: Callable[[], float] = time.thread_time) -> float:
    """The least processor time of several runs. No further run starts once `enough` seconds are spent."""
    times: list[float] = []
    while len(times) < runs and sum(times) < enough:
        start = clock()
        if isinstance(answer := work(), Reported):
            return float(answer)
        times.append(clock() - start)
    return min(times)


def _report(pipe: Connection, seconds: int, contender: Contender, rows: Matrix, cols: Matrix) -> None:
    contender(*shredlit.shred(projective_plane(2), seed=0))()  # so that no timing includes an import
    work, before = contender(rows, cols), time.process_time()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(before + seconds),) * 2)  # dreadnaut inherits it
    try:
        taken = best_time(work, runs=25, enough=0.2)
        pipe.send(taken if taken <= seconds else "too slow")
    except shredlit.LimitExceeded:
        pipe.send("refused")
    except subprocess.CalledProcessError as error:
        if -error.returncode not in _OUT_OF_TIME:
            raise
        pipe.send("too slow")


_OUT_OF_TIME = (signal.SIGKILL, signal.SIGXCPU)


def time_within(seconds: int, contender: Contender, rows: Matrix, cols: Matrix) -> dict[str, Any]:
    """The best time in a process of its own, as "seconds", or why there is none, as "stopped"."""
    here, there = multiprocessing.Pipe()
    process = multiprocessing.Process(target=_report, args=(there, seconds, contender, rows, cols))
    process.start()
    process.join()
    if process.exitcode and -process.exitcode not in _OUT_OF_TIME:
        raise RuntimeError(f"{contender.__name__} failed on a {rows.shape[0]} by {rows.shape[1]} matrix")
    outcome = here.recv() if here.poll() else "too slow"
    return {"stopped": outcome} if isinstance(outcome, str) else {"seconds": float(f"{outcome:.3g}")}
