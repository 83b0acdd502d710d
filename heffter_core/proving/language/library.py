"""The built-in functions, the parts of the standard library, and the toolkit that may be used."""

from __future__ import annotations

import builtins
import functools
import inspect
import itertools
import math
import typing
from collections.abc import Callable, Iterator
from typing import Any

import heffter_core.blocks as toolkit
from heffter_core.model.arrays import Array
from heffter_core.proving.algebra.cases import Now
from heffter_core.proving.algebra.integers import Number, constant, gcd, number, poly
from heffter_core.proving.algebra.polynomials import require
from heffter_core.proving.language.containers import Dict, List
from heffter_core.proving.language.loops import as_list, for_each
from heffter_core.proving.language.operators import is_number, store, subscript
from heffter_core.proving.language.state import Run
from heffter_core.proving.language.values import (
    Function,
    Indexed,
    Native,
    Opaque,
    Partial,
    Stream,
    call,
    data,
    each,
    items_of,
    refusal,
    truth,
)
from heffter_core.proving.twin import blocks, canvas, unknowns, vectors
from heffter_core.proving.twin.blocks import Block
from heffter_core.proving.twin.ingredients import Given
from heffter_core.proving.twin.spans import Range
from heffter_core.proving.twin.specs import Wanted
from heffter_core.registry import declarations

TEXT = Opaque("text that is made from a parameter")


def _whole(value: Any) -> Number:
    return number(poly(value))


def _range(first: Any, /, *rest: Any) -> Range:
    return Range.between(*map(_whole, (first, *rest) if rest else (0, first)))


def _len(value: Any, /) -> Number:
    match value:
        case Range():
            return value.length
        case List():
            return value.size()
        case Block():
            return vectors.length_of(value)
        case Given() | canvas.Built():
            return value.cell_count()
        case Dict():
            value.require_concrete()
    if type(value) not in (tuple, str, Dict):
        raise refusal(value)
    return len(value)


def _enumerate(iterable: Any, /, start: Any = 0) -> Stream:
    items, first = items_of(iterable), _whole(start)
    if isinstance(items, Indexed):
        return Stream(Indexed(items.length, lambda place: (first + place, items.item(place))))
    return Stream((first + place, item) for place, item in enumerate(items))


def _zip(*iterables: Any, strict: Any = False) -> Stream:
    parts: list[Any] = [items_of(iterable) for iterable in iterables]
    if not any(isinstance(part, Indexed) for part in parts):
        return Stream(zip(*parts, strict=truth(strict)))
    are_equal = all(isinstance(x, Indexed) and x.length == parts[0].length for x in parts)
    require(are_equal and isinstance(strict, bool), "it zips sequences whose lengths may differ")
    return Stream(Indexed(parts[0].length, lambda place: tuple(x.item(place) for x in parts)))


def _reversed(sequence: Any, /) -> Stream:
    if isinstance(sequence, Range):
        last = sequence.item(sequence.length - 1)
        return Stream(items_of(Range(last, -sequence.step, sequence.length)))
    require(type(sequence) in (tuple, str, List), "it reverses something that is no sequence")
    size = constant(_len(sequence), "the length of a reversed list")
    return Stream(subscript(sequence, place) for place in reversed(range(size)))


def _next(stream: Any, /, *default: Any) -> Any:
    require(isinstance(stream, Stream) and stream.is_iterator, "`next` needs an iterator")
    found = [*itertools.islice(each(stream), 1), *default]
    require(found and len(default) < 2, "`next` finds nothing")
    return found[0]


def _numbers(iterable: Any) -> Iterator[Number]:
    return (item if is_number(item) else _whole(data(item)) for item in each(iterable))


def _rank(key: Any) -> Callable[[Any], Any]:
    return lambda item: data(item if key is None else call(key, item))


def _extreme(function: Callable[..., Any]) -> Callable[..., Any]:
    def twin(first: Any, /, *rest: Any, key: Any = None) -> Any:
        return function(each((first, *rest) if rest else first), key=_rank(key))

    return twin


def _partial(function: Any, /, *arguments: Any, **keywords: Any) -> Partial:
    is_callable = isinstance(function, Function | Native | Partial | toolkit.Table | toolkit.Runs)
    require(is_callable, "`partial` gets something that is no function")
    return Partial(function, arguments, keywords)


def _dict(source: Any = (), /, **named: Any) -> Dict:
    result = Dict()
    update(result, source)
    update(result, tuple(named.items()))
    return result


def update(target: Dict, source: Any, /) -> None:
    if isinstance(source, Dict) and source.writes is not None:
        source.note_read()
        source.require_fresh()
        for write in list(source.writes):
            target.add(write)
        return
    if isinstance(source, Dict):
        source = tuple((key, source[key]) for key in each(source))
    for_each(source, lambda pair: store(target, *each(pair)))


def _print(*values: Any) -> None:
    data(tuple(value for value in values if value is not TEXT))


_BUILTINS: dict[str, Callable[..., Any]] = {
    "abs": lambda x, /: vectors.absolute(x) if isinstance(x, Block) else abs(_whole(x)),
    "all": lambda items, /: all(map(truth, each(items))),
    "any": lambda items, /: any(map(truth, each(items))),
    "bool": lambda x, /: truth(x),
    "dict": _dict,
    "divmod": lambda x, y, /: (_whole(x) // _whole(y), _whole(x) % _whole(y)),
    "enumerate": _enumerate,
    "int": lambda x, /: int(x) if isinstance(x, str) else blocks.as_number(x),
    "len": _len,
    "list": lambda items=(), /: as_list(items),
    "map": lambda f, items, /: Stream(call(f, item) for item in each(items)),
    "max": _extreme(max),
    "min": _extreme(min),
    "next": _next,
    "print": _print,
    "range": _range,
    "reversed": _reversed,
    "sorted": lambda items, /, *, key=None: List(sorted(each(items), key=_rank(key))),
    "sum": lambda items, /, start=0: sum(_numbers(items), _whole(start)),
    "tuple": lambda items=(), /: tuple(each(items)),
    "zip": _zip,
}
BUILTINS = {name: Native(twin, getattr(builtins, name)) for name, twin in _BUILTINS.items()}


def like(real: Callable[..., Any], twin: Callable[..., Any], bound: bool = False) -> Native:
    """A twin that takes the very arguments that the real function takes."""
    signature = _signature(real)

    def checked(*arguments: Any, **keywords: Any) -> Any:
        given = signature.bind(*[None] * bound, *arguments, **keywords)
        given.apply_defaults()
        return twin(*given.args[bound:])

    return Native(checked, real)


_signature = functools.cache(inspect.signature)


def _canvas(p: Any) -> canvas.Canvas:
    require(isinstance(p, Wanted), "a canvas needs the spec")
    Run.canvases.append((canvas.Canvas(p.m, p.n), p))
    return Run.canvases[-1][0]


def _stock(lots: Any) -> unknowns.Stock:
    Run.wanted()
    require(not Now.loops, "it makes a stock inside a loop of variable length")
    checked = list(each(lots))
    for lot in checked:
        require(isinstance(lot, Dict), "a lot of a stock is no dict")
        lot.require_concrete()
    return unknowns.Stock(checked, Run.unknowns)


def _typed(text: Any) -> str:
    require(type(text) is str, "a table must be constant text")
    return str(text)


def _declaration(*arguments: Any, **keywords: Any) -> Native:
    """The decorators only record what they are told. The registry has read that."""

    def declare(function: Any, /) -> Any:
        require(isinstance(function, Function), "the hook is wrapped in something")
        return function

    require(not Run.spec, "it declares a plugin while it runs")
    return Native(declare)


_TOOLKIT: dict[str, Callable[..., Any]] = {
    "Canvas": _canvas,
    "Runs": lambda text, first: toolkit.Runs(_typed(text), constant(first, "`first`")),
    "Stock": _stock,
    "Table": lambda text: toolkit.Table(_typed(text)),
    "above": blocks.above,
    "ahead": vectors.ahead,
    "beside": blocks.beside,
    "diagonal_square": canvas.diagonal_square,
    "entries_at": lambda tight, i, j: unknowns.entries_at(tight, i, j, Run.unknowns),
    "from_diagonal_zero": lambda square: square.from_diagonal_zero(),
    "indices": vectors.indices,
    "shift": blocks.shift,
    "transpose": blocks.transpose,
}


def _unusable(name: str, real: object) -> Native:
    """A decorator that is harmless to apply, and whose result cannot be followed."""

    def twin(*arguments: Any, **keywords: Any) -> Any:
        require(not Run.spec, f"{name} is not in the subset that can be proved")
        is_applied = any(isinstance(argument, Function) for argument in arguments)
        return Opaque(f"a function with {name}") if is_applied else Native(twin)

    return Native(twin, real)


ARRAY = Native(lambda *_: require(False, "it calls `Array`. Return a dict of cells"), Array)
NAMED_TUPLE = Native(lambda: require(False, "NamedTuple is called"), typing.NamedTuple)
LIBRARY: dict[str, dict[str, Any]] = {
    "heffter_core": {
        "Array": ARRAY,
        "Need": like(declarations.Need, lambda *_: Opaque("a Need")),
        **{
            name: Native(_declaration, getattr(declarations, name))
            for name in ("construction", "statement", "obstruction")
        },
    },
    "heffter_core.blocks": {name: like(getattr(toolkit, name), f) for name, f in _TOOLKIT.items()},
    "functools": {
        "partial": Native(_partial, functools.partial),
        "cache": _unusable("a cache", functools.cache),
        "lru_cache": _unusable("a cache", functools.lru_cache),
    },
    "itertools": {
        "chain": Native(lambda *xs: Stream(y for x in xs for y in each(x)), itertools.chain),
        "product": Native(lambda *xs: Stream(itertools.product(*map(each, xs))), itertools.product),
    },
    "math": {
        "gcd": Native(lambda x, y, /: _gcd(_whole(x), _whole(y)), math.gcd),
        "prod": Native(lambda items, /: math.prod(_numbers(items)), math.prod),
    },
    "typing": {"NamedTuple": NAMED_TUPLE, "TYPE_CHECKING": False},
}


def _gcd(x: Number, y: Number) -> Number:
    p = Run.spec
    if p and {poly(x), poly(y)} == {poly(p.s), poly(p.k)}:
        return p.d
    if {poly(x), poly(y)} == {Now.case.numbers["m"], Now.case.numbers["n"]}:
        return number(Now.case.values["c"])
    return math.gcd(x, y) if isinstance(x, int) and isinstance(y, int) else gcd(x, y)
