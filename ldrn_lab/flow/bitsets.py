"""A set of small numbers, kept in one integer: bit n is 1 when n is in the set, so 0b101 is {0, 2}.

Python then works on a whole set in one operation:

    a | b    union               a & ~b    a without b                 1 << n    the set {n}
    a & b    intersection        a ^ b     the sum over GF(2)          0         the empty set
"""

import numpy as np

from ..algebra.field import Ints

Bitset = int


def bit_range(start: int, stop: int) -> Bitset:
    """The numbers in range(start, stop).

    >>> bin(bit_range(1, 4))
    '0b1110'
    """
    return (1 << stop) - (1 << start)


def lowest_bit(members: Bitset) -> int:
    """The least member of a set that is not empty.

    >>> lowest_bit(0b10100)
    2
    """
    # In two's complement, a number and its negative share just one bit: the lowest that is set.
    return (members & -members).bit_length() - 1


def nonzero_places(matrix: Ints) -> list[Bitset]:
    """For each row of a matrix, the places of its nonzero entries.

    >>> [bin(places) for places in nonzero_places(np.array([[2, 0, 1], [0, 1, 0]]))]
    ['0b101', '0b10']
    """
    packed = np.packbits(matrix != 0, axis=1, bitorder="little")  # eight entries to a byte
    height, width = packed.shape
    data = packed.tobytes()
    return [int.from_bytes(data[row * width : (row + 1) * width], "little") for row in range(height)]
