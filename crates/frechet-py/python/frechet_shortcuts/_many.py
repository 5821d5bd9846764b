"""Many curves at once."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._convert import numbered, several
from ._options import Array, Coords, Options

if TYPE_CHECKING:
    from typing_extensions import Unpack


def cdist(
    tracks: Iterable[object],
    references: Iterable[object] | None = None,
    *,
    progress: bool = False,
    **options: Unpack[Options],
) -> Array:
    """The distance from each track, a row, to each reference, a column, on all cores.

    Without references the tracks stand against themselves, and a symmetric measure computes only
    half of the matrix. `progress` draws a bar on standard error.

    >>> cdist([[0, 1], [0, 3]], measure="classic").tolist()
    [[0.0, 2.0], [2.0, 0.0]]
    """
    rows, columns, geographic = sides(tracks, references, options.get("coords"))
    draw = partial(_draw_bar, len(rows) * len(columns)) if progress else None
    try:
        flat = _native.cdist(None if rows is columns else rows, columns, geographic, draw, options)
        if draw:
            draw(flat.size)
    finally:
        if draw:
            print(file=sys.stderr)
    return flat.reshape(len(rows), len(columns))


def nearest(
    track: object,
    references: Iterable[object],
    k: int | None = 1,
    *,
    leash: float = math.inf,
    **options: Unpack[Options],
) -> tuple[NDArray[np.intp], Array]:
    """The indices and distances of the `k` nearest references within `leash`, nearest first.

    `k=None` gives all within the leash. Ties go to the earlier reference.

    >>> indices, distances = nearest([0, 4], [[0, 1], [0, 5], [0, 9]], k=2, measure="classic")
    >>> indices.tolist(), distances.tolist()
    ([1, 0], [1.0, 3.0])
    """
    if k is not None and k < 1:
        raise ValueError(f"k must be at least 1, not {k}")
    curves = [("track", track), *numbered("reference", references)]
    (first, *rest), geographic = several(curves, options.get("coords"))
    count = len(rest) if k is None else min(k, len(rest))
    indices, distances = _native.nearest(first, rest, geographic, count, leash, options)
    return np.array(indices, np.intp), np.array(distances, np.float64)


def sides(
    tracks: Iterable[object], references: Iterable[object] | None, coords: Coords | None
) -> tuple[list[Array], list[Array], bool]:
    """A matrix's rows and columns, which are one list if it is square, and whether geographic."""
    rows = numbered("track", tracks)
    if references is None or references is tracks:
        arrays, geographic = several(rows, coords)
        return arrays, arrays, geographic
    arrays, geographic = several(rows + numbered("reference", references), coords)
    return arrays[: len(rows)], arrays[len(rows) :], geographic


def _draw_bar(total: int, done: int) -> None:
    bar = "#" * (30 * done // max(total, 1))
    print(f"\r[{bar:30}] {done:,} of {total:,}", end="", file=sys.stderr, flush=True)
