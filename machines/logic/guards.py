"""Guards: expressions over device states.

The same object stops a move, explains the refusal and is handed to the proof.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import wraps
from typing import TYPE_CHECKING, NoReturn, TypeVar, cast

if TYPE_CHECKING:
    from machines.logic.device import Device

GuardKey = Hashable
Method = TypeVar("Method", bound="Callable[..., Guard]")


class Guard:
    __slots__ = ()

    def holds(self) -> bool:
        raise NotImplementedError

    def holds_or_awaits(self, awaited: list[Is]) -> bool:
        """Like `holds`. If it does not, add leaves of which one must come true before it can."""
        raise NotImplementedError

    def leaves(self) -> Iterator[Is]:
        raise NotImplementedError

    def unmet(self) -> Iterator[Is]:
        """The leaves that keep it from holding."""
        raise NotImplementedError

    def __invert__(self) -> Guard:
        """Negation is pushed down to the leaves, so every refusal can name a device."""
        raise NotImplementedError

    def reads(self) -> list[Device]:
        return list(dict.fromkeys(leaf.device for leaf in self.leaves()))

    def __and__(self, other: Guard) -> Guard:
        return all_of((self, other))

    def __or__(self, other: Guard) -> Guard:
        return any_of((self, other))

    def __bool__(self) -> NoReturn:
        raise TypeError("a guard has no truth value: call holds(), or join with & | ~")


class Is(Guard):
    """The device is in one of these states."""

    __slots__ = ("_inverse", "device", "states")

    def __init__(self, device: Device, states: frozenset[str]) -> None:
        self.device, self.states = device, states
        self._inverse: Guard | None = None

    def holds(self) -> bool:
        return self.device.state in self.states

    def holds_or_awaits(self, awaited: list[Is]) -> bool:
        if self.device.state in self.states:
            return True
        awaited.append(self)
        return False

    def leaves(self) -> Iterator[Is]:
        yield self

    def unmet(self) -> Iterator[Is]:
        if not self.holds():
            yield self

    def __invert__(self) -> Guard:
        if self._inverse is None:
            self._inverse = self.device.among(self.device.table.state_set - self.states)
        return self._inverse

    def __repr__(self) -> str:
        return f"{self.device.id} in {sorted(self.states)}"


class Compound(Guard):
    __slots__ = ("parts",)

    def __init__(self, parts: tuple[Guard, ...]) -> None:
        self.parts = parts

    def leaves(self) -> Iterator[Is]:
        for part in self.parts:
            yield from part.leaves()

    def unmet(self) -> Iterator[Is]:
        if not self.holds():
            for part in self.parts:
                yield from part.unmet()

    def __reduce__(self) -> str | tuple[type[Compound], tuple[tuple[Guard, ...]]]:
        """The two constants are known by identity, so a copy of a plant shares them."""
        if self is ALWAYS or self is NEVER:
            return "ALWAYS" if self is ALWAYS else "NEVER"
        return type(self), (self.parts,)

    def __repr__(self) -> str:
        return f"{type(self).__name__}{self.parts}"


class All(Compound):
    __slots__ = ()

    def holds(self) -> bool:
        for part in self.parts:
            # A call for each leaf would double the cost of the hottest loop there is.
            if not (part.device.state in part.states if type(part) is Is else part.holds()):
                return False
        return True

    def holds_or_awaits(self, awaited: list[Is]) -> bool:
        for part in self.parts:
            if type(part) is Is:
                if part.device.state not in part.states:
                    awaited.append(part)
                    return False
            elif not part.holds_or_awaits(awaited):
                return False
        return True

    def __invert__(self) -> Guard:
        return any_of(~part for part in self.parts)


class AnyOf(Compound):
    __slots__ = ()

    def holds(self) -> bool:
        for part in self.parts:  # noqa: SIM110 - a generator doubles the cost
            if part.holds():
                return True
        return False

    def holds_or_awaits(self, awaited: list[Is]) -> bool:
        known = len(awaited)
        for part in self.parts:
            if part.holds_or_awaits(awaited):
                del awaited[known:]
                return True
        return False

    def __invert__(self) -> Guard:
        return all_of(~part for part in self.parts)


ALWAYS: Guard = All(())
NEVER: Guard = AnyOf(())


def guard_key(name: str, args: tuple[object, ...]) -> GuardKey:
    return (name, *args) if args else name


def guard(method: Method) -> Method:
    """Marks a device's method as a guard. The guard is built on first use, so that a large plant
    starts quickly, and kept in `Device.guards`. Its arguments are passed by position."""
    name = method.__name__

    @wraps(method)
    def kept(device: Device, *args: object) -> Guard:
        key = guard_key(name, args)
        try:
            return device.guards[key]
        except KeyError:
            built = device.guards[key] = method(device, *args)
            return built

    return cast(Method, kept)


def all_of(guards: Iterable[Guard]) -> Guard:
    return _join(All, guards, ALWAYS, NEVER)


def any_of(guards: Iterable[Guard]) -> Guard:
    return _join(AnyOf, guards, NEVER, ALWAYS)


def _join(kind: type[Compound], guards: Iterable[Guard], empty: Guard, decisive: Guard) -> Guard:
    found: list[Guard] = []
    for guard in guards:
        if guard is decisive:
            return decisive
        if type(guard) is kind:
            found += guard.parts
        else:
            found.append(guard)
    parts = tuple(dict.fromkeys(found))
    return kind(parts) if len(parts) > 1 else parts[0] if parts else empty
