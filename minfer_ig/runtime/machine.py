"""Machine instructions that Numba has no words for."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic as numba_intrinsic

intrinsic: Callable[[Any], Callable[..., Any]] = numba_intrinsic

# Numba makes a float of a variable that is given both signed and unsigned values.
int64: Callable[[Any], int] = np.int64  # type: ignore[assignment]


@intrinsic
def count_bits(typing: Any, word: Any) -> Any:
    """The number of ones in a 64-bit word."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.int64), emit


@intrinsic
def lowest_bit(typing: Any, word: Any) -> Any:
    """The index of the lowest one in a 64-bit word that is not zero."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.int64(types.int64), emit


@intrinsic
def add_product(typing: Any, totals: Any, slot: Any, a: Any, b: Any) -> Any:
    """totals[slot] += a × b in 128 bits, for int64 totals of shape (slots, 2)."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wide = ir.IntType(128)
        data = context.make_array(totals)(context, builder, arguments[0]).data
        total = builder.gep(builder.bitcast(data, wide.as_pointer()), [arguments[1]])
        product = builder.mul(builder.sext(arguments[2], wide), builder.sext(arguments[3], wide))
        builder.store(builder.add(builder.load(total, align=8), product), total, align=8)
        return context.get_dummy_value()

    return types.none(totals, types.int64, types.int64, types.int64), emit


@intrinsic
def is_raised(typing: Any, flag: Any) -> Any:
    """flag[0] != 0, read afresh each time, since another thread raises it."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(flag)(context, builder, arguments[0]).data
        return builder.icmp_unsigned(
            "!=", builder.load_atomic(data, "monotonic", 1), ir.IntType(8)(0)
        )

    return types.boolean(flag), emit


@intrinsic
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    """Start loading array[index] into the cache, without waiting for it."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = context.make_array(array)(context, builder, arguments[0])
        item = cgutils.get_item_pointer(context, builder, array, values, [arguments[1]])
        address = builder.bitcast(item, cgutils.voidptr_t)
        options = [ir.IntType(32)(option) for option in (0, 3, 1)]  # to read, to keep, as data
        shape = ir.FunctionType(ir.VoidType(), [address.type, *(each.type for each in options)])
        instruction = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(instruction, [address, *options])
        return context.get_dummy_value()

    return types.none(array, types.int64), emit


def as_integers(*parts: np.ndarray) -> np.ndarray:
    """The sum of arrays of `add_product`'s totals, as Python integers. Low words come first."""
    words = np.array(parts)
    low, high = words[..., 0].astype(np.uint64), words[..., 1]
    return ((high.astype(object) << 64) + low.astype(object)).sum(axis=0)
