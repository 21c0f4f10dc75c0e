"""Bases from the wavelet packet table.

Node (j, n) is the n-th of the 2**j bands at depth j, in order of frequency. The DWT is the
basis that splits only the nodes (j, 0).
"""

from collections.abc import Callable
from typing import TypeAlias

from wavecore.checks import Floats
from wavecore.wavelets.dwt import merge, split
from wavecore.wavelets.filters import Filter

Node: TypeAlias = tuple[int, int]


def _children(node: Node) -> tuple[Node, Node]:
    """The scaling child, then the wavelet child. Decimation mirrors the bands of odd nodes."""
    depth, band = node
    return (depth + 1, 2 * band + band % 2), (depth + 1, 2 * band + 1 - band % 2)


def packet_basis(
    x: Floats,
    taps: Filter,
    depth: int,
    should_split: Callable[[Node, Floats], bool],
    node: Node = (0, 0),
) -> dict[Node, Floats]:
    """Split from the top while ``should_split`` says so, down to ``depth``."""
    if node[0] == depth or not should_split(node, x):
        return {node: x}
    basis: dict[Node, Floats] = {}
    for child, part in zip(_children(node), split(x, taps), strict=True):
        basis |= packet_basis(part, taps, depth, should_split, child)
    return basis


def rebuild(basis: dict[Node, Floats], taps: Filter, node: Node = (0, 0)) -> Floats:
    """Undo ``packet_basis``."""
    if node in basis:
        return basis[node]
    scaling, detail = _children(node)
    return merge(rebuild(basis, taps, scaling), rebuild(basis, taps, detail), taps)
