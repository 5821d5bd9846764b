"""All distances between two sets of points, or among one, without the table."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from . import _native
from ._convert import several
from ._options import Array, Coords, SetOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack


def count_within(
    a: object, b: object = None, *, radius: float, **options: Unpack[SetOptions]
) -> int:
    """The number of pairs within `radius`: from `a` to `b`, or the unordered ones among `a`.

    >>> count_within([[0, 0], [3, 4], [6, 8]], radius=5)
    2
    """
    return _native.count_within(_sets(a, b, options.get("coords")), radius, options)


def kth_distance(
    a: object,
    b: object = None,
    *,
    rank: int | None = None,
    quantile: float | None = None,
    slack: int = 0,
    method: Literal["sample", "cutting"] | None = None,
    failure_probability: float = 1e-6,
    **options: Unpack[SetOptions],
) -> float:
    """The distance of a rank, from 1, or of a quantile: rank `max(1, ceil(q * pairs))`.

    With `slack` the rank may be off by that much, except with `failure_probability`.

    >>> kth_distance([0, 1, 3, 7], quantile=0.5)
    3.0
    """
    if (rank is None) == (quantile is None):
        raise TypeError("give either a rank or a quantile")
    more = {"slack": slack, "method": method, "failure_probability": failure_probability}
    sets = _sets(a, b, options.get("coords"))
    return _native.kth_distance(sets, rank, quantile or 0.0, {**options, **more})


def _sets(a: object, b: object, coords: Coords | None) -> tuple[Array, Array | None, bool]:
    named = [("first set", a)] if b is None else [("first set", a), ("second set", b)]
    arrays, geographic = several(named, coords)
    return arrays[0], None if b is None else arrays[1], geographic
