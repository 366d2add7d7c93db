"""The machine that plays a tape. It is the only code that Numba compiles.

Register 0 holds one, the next registers hold the position, and each step fills one more. A step takes a
weighted sum of earlier registers and applies one operation to it, like a neuron.
"""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, cached_property
from typing import Any

import numba
import numpy as np
from numba import types

from model.values import Array


class Operation(IntEnum):
    SUM = 0
    TIMES = 1  # this, OVER and GATE also read the step's `other` register
    OVER = 2
    GATE = 3  # zero where the other is zero, even if the sum is not finite
    SQUARE = 4
    SQRT = 5
    EXP = 6
    EXPM1 = 7
    LOG = 8
    LOG1P = 9
    SOFTPLUS = 10
    SIGMOID = 11
    ERFC = 12
    GAMMALN = 13
    ABS = 14
    POSITIVE = 15
    HOLD = 16  # has no gradient
    UPDATE = 17  # adds the sum to the other register
    REPEAT = 18  # goes back to the step that fills the other register, until the updates are tiny


STEP = np.dtype([("operation", "u4"), ("other", "u4"), ("start", "u4"), ("stop", "u4")])  # of its terms
TERM = np.dtype([("weight", "f8"), ("register", "u8")])
DRAWS = 2  # where a packed tape counts the draws made, after the numbers of its steps and terms
MOST_ROUNDS = 40
TOLERANCE = 1e-3  # for the last round of updates. Newton's method leaves about the square of that

_FAST: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract"},
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}


@dataclass(frozen=True, eq=False)
class Tape:
    size: int  # of the position
    steps: np.ndarray
    terms: np.ndarray
    results: np.ndarray  # the registers that hold what was asked for. A log density is in the last

    @cached_property
    def packed(self) -> np.ndarray:
        """As one block of memory, which is all that a sampler can hand to a C function."""
        header = np.array([len(self.steps), len(self.terms), 0, 0], dtype=np.int64)
        return np.concatenate([each.view(np.int64) for each in (header, self.steps, self.terms)])

    def play(self, positions: Array) -> Array:
        """The results at each of many positions, which lie along the last axis."""
        flat = np.ascontiguousarray(positions, dtype=float).reshape(-1, self.size)
        found, wanted = np.empty((len(flat), len(self.results))), self.results.astype(np.int64)
        addresses = (each.ctypes.data for each in (flat, found, wanted, self.packed))
        compiled().play.ctypes(len(flat), self.size, len(wanted), *addresses)
        return found.reshape(*positions.shape[:-1], -1)

    def gradient(self, position: Array) -> Array:
        """Of the last result."""
        position, found, value = np.array(position, dtype=float), np.empty(self.size), np.empty(1)
        addresses = (each.ctypes.data for each in (position, found, value, self.packed))
        compiled().log_density.ctypes(self.size, *addresses)
        return found


@dataclass(frozen=True)
class Machine:
    """C functions. The first two have the signatures that nutpie calls."""

    log_density: Any
    keep_draw: Any
    play: Any


@cache
def compiled() -> Machine:
    """Takes a second or two, once in each process. Nothing is kept on disk, so nothing there can go stale."""
    count, address = types.int64, types.voidptr
    return Machine(
        numba.cfunc(count(count, address, address, address, address), error_model="numpy")(_log_density),
        numba.cfunc(count(count, count, address, address, address))(_keep_draw),
        numba.cfunc(types.void(count, count, count, address, address, address, address))(_play),
    )


def _log_density(size: int, position: Any, gradient: Any, value: Any, packed: Any) -> int:
    """A positive result tells the sampler that the position is impossible."""
    steps, terms = _unpacked(packed)
    count = 1 + size + len(steps)
    values, slopes, adjoints = np.empty(count), np.empty(count), np.empty(count)
    _forward(numba.carray(position, size, np.float64), steps, terms, values, slopes)
    for register in range(count):
        adjoints[register] = 0.0
    adjoints[count - 1] = 1.0
    _backward(size, steps, terms, values, slopes, adjoints)
    total = numba.carray(value, 1, np.float64)[0] = values[count - 1]
    found = numba.carray(gradient, size, np.float64)
    for each in range(size):
        found[each] = adjoints[1 + each]
        total += adjoints[1 + each]
    return 0 if math.isfinite(total) else 3


def _keep_draw(size: int, kept_size: int, position: Any, kept: Any, packed: Any) -> int:
    source, target = numba.carray(position, size, np.float64), numba.carray(kept, size, np.float64)
    for each in range(size):
        target[each] = source[each]
    numba.carray(packed, DRAWS + 1, np.int64)[DRAWS] += 1  # chains may race, and a progress bar can bear that
    return 0


def _play(draws: int, size: int, width: int, positions: Any, found: Any, wanted: Any, packed: Any) -> None:
    steps, terms = _unpacked(packed)
    values, slopes = np.empty(1 + size + len(steps)), np.empty(1 + size + len(steps))
    rows, registers = (
        numba.carray(positions, (draws, size), np.float64),
        numba.carray(wanted, width, np.int64),
    )
    results = numba.carray(found, (draws, width), np.float64)
    for draw in range(draws):
        _forward(rows[draw], steps, terms, values, slopes)
        for each in range(width):
            results[draw, each] = values[registers[each]]


@numba.njit(**_FAST)
def _unpacked(packed: Any) -> tuple[Any, Any]:
    """A step and a term each take sixteen bytes, and the header twice that."""
    header = numba.carray(packed, 2, np.int64)
    start = 2 + header[0]
    return numba.carray(packed, start, STEP)[2:], numba.carray(packed, start + header[1], TERM)[start:]


@numba.njit(**_FAST)
def _forward(position: Array, steps: Any, terms: Any, values: Array, slopes: Array) -> None:
    """Fills each register, and notes its slope by the step's sum."""
    values[0] = 1.0
    for each in range(len(position)):
        values[1 + each] = position[each]
    first, number, rounds, moved = 1 + len(position), 0, 0, 0.0
    while number < len(steps):
        step, total = steps[np.uint64(number)], 0.0
        for term in range(step.start, step.stop):
            total += terms[term].weight * values[terms[term].register]
        register = np.uint64(first + number)
        number += 1
        if step.operation < Operation.UPDATE:
            values[register], slopes[register] = _apply(step.operation, total, values[step.other])
        elif step.operation == Operation.UPDATE:
            values[step.other] += total
            moved += abs(total)
        else:
            rounds += 1
            values[register], slopes[register] = 0.0 if moved < TOLERANCE else math.nan, 0.0
            if moved >= TOLERANCE and rounds < MOST_ROUNDS:
                number = step.other - first
            else:
                rounds = 0
            moved = 0.0


@numba.njit(**_FAST)
def _backward(size: int, steps: Any, terms: Any, values: Array, slopes: Array, adjoints: Array) -> None:
    for number in range(len(steps) - 1, -1, -1):
        step, register = steps[np.uint64(number)], np.uint64(1 + size + number)
        adjoint = adjoints[register]
        if adjoint == 0:
            continue
        by_sum, total = adjoint * slopes[register], 0.0
        for term in range(step.start, step.stop):
            adjoints[terms[term].register] += by_sum * terms[term].weight
        if step.operation == Operation.TIMES:
            for term in range(step.start, step.stop):
                total += terms[term].weight * values[terms[term].register]
            adjoints[step.other] += adjoint * total
        elif step.operation == Operation.OVER:
            adjoints[step.other] -= by_sum * values[register]


@numba.njit(forceinline=True, **_FAST)
def _apply(operation: int, x: float, other: float) -> tuple[float, float]:
    """The value and its slope by `x`."""
    if operation == Operation.SUM:
        return x, 1.0
    if operation == Operation.TIMES:
        return x * other, other
    if operation == Operation.OVER:
        inverse = 1 / other
        return x * inverse, inverse
    if operation == Operation.GATE:
        return (x, 1.0) if other else (0.0, 0.0)
    if operation == Operation.SQUARE:
        return x * x, 2 * x
    if operation == Operation.SQRT:
        return math.sqrt(x), 0.5 / math.sqrt(x)
    if operation == Operation.EXP:
        value = math.exp(x)
        return value, value
    if operation == Operation.EXPM1:
        value = math.expm1(x)
        return value, value + 1
    if operation == Operation.LOG:
        return math.log(x), 1 / x
    if operation == Operation.LOG1P:
        return math.log1p(x), 1 / (1 + x)
    if operation <= Operation.SIGMOID:
        small = math.exp(-abs(x))
        sigmoid = (1.0 if x > 0 else small) / (1 + small)
        if operation == Operation.SIGMOID:
            return sigmoid, small / ((1 + small) * (1 + small))
        return (x if x > 0 else 0.0) + math.log1p(small), sigmoid
    if operation == Operation.ERFC:
        return math.erfc(x), -2 / math.sqrt(math.pi) * math.exp(-x * x)
    if operation == Operation.GAMMALN:
        return math.lgamma(x), _digamma(x)
    if operation == Operation.ABS:
        return abs(x), math.copysign(1.0, x)
    if operation == Operation.POSITIVE:
        return 1.0 if x > 0 else 0.0, 0.0
    return x, 0.0


@numba.njit(**_FAST)
def _digamma(x: float) -> float:
    """For positive `x`, by recurrence and then the asymptotic series."""
    total = 0.0
    while 0 < x < 10:
        total -= 1 / x
        x += 1
    inverse = 1 / (x * x)
    return total + math.log(x) - 0.5 / x - inverse * (1 / 12 - inverse * (1 / 120 - inverse / 252))
