"""Calls as data, so that the Python which the panel shows is the Python which it ran."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

Progress = Callable[[float], None]


@dataclass(frozen=True)
class Variable:
    """An argument that is the value of an earlier step."""

    name: str

    def __repr__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Step:
    """`variable = mi.function(*arguments, **options)`, and what to say while it runs."""

    variable: str
    function: Callable[..., Any]
    arguments: Sequence[Any]
    options: Mapping[str, Any] = field(default_factory=dict)
    activity: str = ""  # given if the function takes `progress=`
    text: str = ""  # the call with {0}, {1}, … for its arguments, if it is no function of `mi`

    @property
    def code(self) -> str:
        if self.text:
            return f"{self.variable} = {self.text.format(*map(repr, self.arguments))}"
        call = call_text(f"mi.{self.function.__name__}", self.arguments, self.options)
        return f"{self.variable} = {call}"

    @property
    def is_dear(self) -> bool:
        """A function of the library works on the whole graph; any other step takes no time."""
        return not self.text

    def run(self, variables: Mapping[str, Any], progress: Progress) -> Any:
        arguments = [_value(argument, variables) for argument in self.arguments]
        options = values_of(self.options, variables)
        if self.activity:
            options["progress"] = progress
        return self.function(*arguments, **options)


def call_text(function: str, arguments: Sequence[Any], options: Mapping[str, Any]) -> str:
    written = [*map(repr, arguments), *(f"{name}={value!r}" for name, value in options.items())]
    return f"{function}({', '.join(written)})"


def values_of(options: Mapping[str, Any], variables: Mapping[str, Any]) -> dict[str, Any]:
    return {name: _value(value, variables) for name, value in options.items()}


def given(**options: Any) -> dict[str, Any]:
    """The options that have a value: the others keep the library's default."""
    return {name: value for name, value in options.items() if value not in (None, "")}


def _value(argument: Any, variables: Mapping[str, Any]) -> Any:
    return variables[argument.name] if isinstance(argument, Variable) else argument
