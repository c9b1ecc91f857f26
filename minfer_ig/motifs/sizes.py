"""The sizes of motif that are offered, for each kind and with types."""

import numbers
from collections.abc import Sequence

from minfer_ig.errors import InputError, check_whole
from minfer_ig.graphs.kinds import KINDS, LABEL_BITS, Kind, kind_named, kind_with
from minfer_ig.messages import Option
from minfer_ig.wording import listed, shortened


def sizes(*, typed: bool = False, edge_types: int = 0) -> dict[str, tuple[int, ...]]:
    """List the sizes of motif that can be counted, for each kind.

    Parameters
    ----------
    typed : bool, default False
        Whether the vertices have types.
    edge_types : int, default 0
        How many types the edges have. A kind that cannot have so many has no sizes.

    Returns
    -------
    dict
        The name of each kind, with its sizes.

    Examples
    --------
    >>> import minfer_ig as mi
    >>> mi.sizes()["directed"]
    (3, 4, 5, 6)
    >>> mi.sizes(edge_types=2)["directed"]
    (3, 4)
    """
    # One more type than a label has bits is as much too many as any larger number.
    count = min(check_whole("edge_types", edge_types, least=0), LABEL_BITS + 1)
    kinds = (kind.with_edge_types(range(count)) for kind in KINDS.values())
    return {
        kind.name: () if kind.signed and count else kind.typed_sizes if typed else kind.sizes
        for kind in kinds
    }


def check_size(kind: str, size: object, typed: bool = False) -> int:
    offered = sizes(typed=typed)
    if not isinstance(size, numbers.Integral) or size not in offered[kind_named(kind).name]:
        offers = (f"{name}, {each[0]} to {each[-1]}" for name, each in offered.items())
        raise InputError(
            f"There are no {kind} motifs of size {size!r}{' with types' * typed} here. "
            f"Offered: {'; '.join(offers)}."
        )
    return int(size)


def check_unsigned(kind: Kind) -> None:
    """Refuse edge types for a signed kind."""
    if kind.signed:
        raise InputError(
            Option("edge_types"),
            " cannot go with signs: make each sign part of its edge's type, and use ",
            Option("kind", kind.shape.name),
            ".",
        )


def check_edge_types(kind: Kind, size: int, edge_types: Sequence[str]) -> None:
    """Refuse more edge types than a code of this size has room for."""
    if not edge_types:
        return
    check_unsigned(kind)
    check_size(kind.name, size)
    fitting = kind.with_edge_types(edge_types).sizes
    if size in fitting:
        return
    most = max(n for n in range(LABEL_BITS + 1) if size in kind.with_edge_types(range(n)).sizes)
    remedies: list[str | Option] = [f"merge or drop types, to leave {most}"]
    if fitting:
        remedies += [", or use ", Option("size", fitting[-1]), " or less" * (len(fitting) > 1)]
    if size in (undirected := kind_with(directed=False)).with_edge_types(edge_types).sizes:
        remedies += [", or use ", Option("kind", undirected.name)]
    names = listed([repr(shortened(each, 30)) for each in edge_types], most=10)
    raise InputError(
        f"There are {len(edge_types):,} edge types ({names}), and {kind.name} {size}-node motifs "
        f"can have {most} at most: ",
        *remedies,
        ".",
    )
