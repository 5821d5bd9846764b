"""Matrices beyond one machine. Install it with `pip install "frechet-shortcuts[dask]"`."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._many import sides
from ._options import Array, Options

try:
    import dask.array
    from dask.base import tokenize
except ImportError as error:
    raise ImportError('this needs Dask: pip install "frechet-shortcuts[dask]"') from error

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["cdist"]


class _Chunk:
    """Curves that travel together. Dask does not look inside, as it would into a list."""

    def __init__(self, curves: list[Array]) -> None:
        self.curves = curves

    def __sizeof__(self) -> int:
        return sum(curve.nbytes for curve in self.curves)


def cdist(
    tracks: Iterable[object],
    references: Iterable[object] | None = None,
    chunks: int | tuple[int, int] = 256,
    **options: Unpack[Options],
) -> dask.array.Array:
    """Like `frechet_shortcuts.cdist`, but lazy, in blocks of `chunks` tracks by references.

    The curves are checked at once. Each chunk of them is one key of the graph, so a worker fetches
    it once for all of its blocks. A block runs on one thread unless `threads` says otherwise,
    which leaves the cores to the scheduler.

    >>> cdist([[0, 1], [0, 3], [0, 6]], chunks=2, measure="classic").compute()[0].tolist()
    [0.0, 2.0, 5.0]
    """
    height, width = chunks if isinstance(chunks, tuple | list) else (chunks, chunks)
    if not all(isinstance(size, int | np.integer) and size > 0 for size in (height, width)):
        raise ValueError(f"chunks must be one or two positive whole numbers, not {chunks!r}")
    rows, columns, geographic = sides(tracks, references, options.get("coords"))
    # Matrices with one side empty only check the other.
    _native.cdist([], columns, geographic, None, options)
    _native.cdist(rows, columns[:0], geographic, None, options)

    graph: dict[Any, Any] = {}
    row_keys, column_keys = _add_chunks(graph, rows, height), _add_chunks(graph, columns, width)
    name = "frechet-cdist-" + tokenize(row_keys, column_keys, geographic, options)
    block = partial(_block, geographic, {**options, "threads": options.get("threads") or 1})
    for i, row in enumerate(row_keys):
        for j, column in enumerate(column_keys):
            graph[name, i, j] = (block, row, column)
    sizes = [tuple(len(graph[key].curves) for key in keys) for keys in (row_keys, column_keys)]
    return dask.array.Array(graph, name, tuple(sizes), meta=np.empty((0, 0)))


def _add_chunks(graph: dict[Any, Any], curves: list[Array], size: int) -> list[str]:
    """Keys come from the content, so curves that are both tracks and references go once."""
    keys = []
    for start in range(0, max(len(curves), 1), size):
        chunk = [curve.copy() for curve in curves[start : start + size]]
        keys.append("frechet-curves-" + tokenize(chunk))
        graph[keys[-1]] = _Chunk(chunk)
    return keys


def _block(geographic: bool, options: dict[str, object], rows: _Chunk, columns: _Chunk) -> Array:
    # Arrays that came over a network may lie at any address.
    tracks, references = (
        [np.require(curve, None, ["C", "A"]) for curve in side.curves] for side in (rows, columns)
    )
    flat = _native.cdist(None if rows is columns else tracks, references, geographic, None, options)
    return flat.reshape(len(tracks), len(references))
