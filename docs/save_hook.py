"""What JupyterLab does before it saves a notebook under `make lab`, so that git shows only what the reader changed.

Reading and running a chapter change its file in ways that mean nothing: counters, folds that were opened, widgets with
random ids, and outputs that are spelled differently but look the same. This hook takes those back. An output that
really differs is saved.
"""

import base64
import io
import json
from pathlib import Path
from typing import Any

import numpy as np
from nbdev.clean import clean_nb
from nbdev.config import get_config
from PIL import Image

from docs.lab import refold

Cell = dict[str, Any]
Output = dict[str, Any]

WIDGET = "application/vnd.jupyter.widget-view+json"
ROUNDING = 2  # of a colour's 255 levels; two processors may shade the edge of a curve differently by this much


def joined(text: Any) -> Any:
    """A file holds a text as a list of lines, and JupyterLab sends it as one string."""
    is_lines = isinstance(text, list) and all(isinstance(line, str) for line in text)
    return "".join(text) if is_lines else text


def is_same_picture(one: str, other: str) -> bool:
    """Whether two PNG files, in base64, show the same. Their bytes also depend on the libraries' versions."""
    if one == other:
        return True
    try:
        pictures = [Image.open(io.BytesIO(base64.b64decode(text))).convert("RGBA") for text in (one, other)]
    except (OSError, ValueError):
        return False
    if pictures[0].size != pictures[1].size:
        return False
    first, second = (np.asarray(picture, dtype=np.int16) for picture in pictures)
    return bool(np.abs(first - second).max() <= ROUNDING)


def shown_data(output: Output) -> dict[str, Any]:
    """The forms of an output that a reader may see. Plain text is only a stand-in where there is another form."""
    forms = {kind: joined(value) for kind, value in output["data"].items()}
    if len(forms) > 1:
        forms.pop("text/plain", None)
    return forms


def is_same_output(one: Output, other: Output) -> bool:
    if "data" not in one or "data" not in other:
        return one == other
    ours, theirs = shown_data(one), shown_data(other)
    if ours.keys() != theirs.keys():
        return False
    if "image/png" in ours and not is_same_picture(ours.pop("image/png"), theirs.pop("image/png")):
        return False
    return ours == theirs


def with_streams_joined(outputs: list[Output]) -> list[Output]:
    """A kernel sends printed text in pieces, cut wherever it happened to flush."""
    result: list[Output] = []
    for output in outputs:
        if output["output_type"] != "stream":
            result.append(output)
        elif result and result[-1].get("name") == output["name"]:
            result[-1]["text"] += joined(output["text"])
        else:
            result.append(output | {"text": joined(output["text"])})
    return result


def look_the_same(one: list[Output], other: list[Output]) -> bool:
    ours, theirs = with_streams_joined(one), with_streams_joined(other)
    return len(ours) == len(theirs) and all(map(is_same_output, ours, theirs))


def stored_outputs(file: Path) -> dict[str, list[Output]]:
    """The outputs of each cell as the notebook was last saved, by the cell's id."""
    try:
        cells = json.loads(file.read_text(encoding="utf-8"))["cells"]
        return {cell["id"]: cell["outputs"] for cell in cells if "id" in cell and "outputs" in cell}
    except (OSError, ValueError, KeyError, TypeError):  # the notebook is new, or its file is damaged
        return {}


def is_transient(output: Output) -> bool:
    """Whether this is a widget, which ends with its kernel, or the blanks with which a progress bar was rubbed out."""
    if output.get("name") == "stderr":
        return not joined(output["text"]).strip()
    return WIDGET in output.get("data", {})


def tidy_outputs(cell: Cell, stored: list[Output]) -> None:
    """Drop widgets and progress bars, and keep the stored outputs if nothing differs."""
    outputs = [output for output in cell["outputs"] if not is_transient(output)]
    cell["outputs"] = stored if look_the_same(outputs, stored) else outputs


def clean(notebook: dict[str, Any]) -> None:
    """Remove what `nbdev-clean` removes, and the state of widgets."""
    config = get_config(Path(__file__).resolve().parent)
    # Jupyter reads `trusted` after this hook, to sign the reader's own outputs, and does not write it to the file.
    cell_keys = [*config.allowed_cell_metadata_keys, "trusted"]
    clean_nb(notebook, allowed_cell_metadata_keys=cell_keys, allowed_out_metadata_keys=config.allowed_out_metadata_keys)
    notebook["metadata"].pop("widgets", None)


def before_saving(path: str, model: dict[str, Any], contents_manager: Any, **_: Any) -> None:
    """Jupyter's `pre_save_hook`. Its `path` starts from the server's root, which is not the working directory."""
    if model["type"] != "notebook":
        return
    notebook = model["content"]
    stored = stored_outputs(Path(contents_manager.root_dir, path.strip("/")))
    clean(notebook)
    for cell in notebook["cells"]:
        refold(cell)
        if cell["cell_type"] == "code":
            tidy_outputs(cell, stored.get(cell["id"], []))
