"""Calls as data, so that the Python which the panel shows is the Python which it ran."""

import inspect
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

UPLOADS = "minfer-upload-"  # begins the name of each upload's folder

Progress = Callable[[float], None]
Values = dict[Hashable, Any]  # of steps, by their keys


@dataclass(frozen=True, eq=False, repr=False)
class Step:
    """`variable = mi.function(*arguments, **options)`. An argument may be an earlier step."""

    variable: str
    function: Callable[..., Any]
    arguments: Sequence[Any] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    activity: str = ""  # what to say while it runs; a step with none takes no time
    source: str = ""  # its Python, if it is not one call of the library
    version: Hashable = None  # tells apart the states of a file
    source_for: Callable[[Any], str] | None = None  # its Python, if that depends on its value

    def __repr__(self) -> str:
        return self.variable

    @property
    def code(self) -> str:
        if self.source:
            return self.source
        call = call_text(f"mi.{self.function.__name__}", self.arguments, self.options)
        return f"{self.variable} = {call}"

    @cached_property
    def earlier(self) -> list["Step"]:
        """The steps that this one needs, each after those that it needs itself."""
        direct = [x for x in (*self.arguments, *self.options.values()) if isinstance(x, Step)]
        return list(dict.fromkeys(each for step in direct for each in (*step.earlier, step)))

    @cached_property
    def key(self) -> Hashable:
        """Steps with equal keys have equal values."""
        return (self.code, self.version, *(step.key for step in self.earlier))

    @property
    def subject(self) -> "Step":
        """The first step among the arguments: for an exhibit, the result that it is a view of."""
        return next(argument for argument in self.arguments if isinstance(argument, Step))

    def call(self, values: Values, progress: Progress) -> Any:
        def value(argument: Any) -> Any:
            return values[argument.key] if isinstance(argument, Step) else argument

        options = {name: value(option) for name, option in self.options.items()}
        options |= accepted(self.function, {"progress": progress})
        return self.function(*map(value, self.arguments), **options)


@dataclass
class Outcome:
    """What came of running a step and the earlier ones."""

    step: Step
    values: Values = field(default_factory=dict)
    warnings: dict[Hashable, list[str]] = field(default_factory=dict)  # by the steps' keys
    problem: str = ""  # why it did not finish, as HTML

    @property
    def value(self) -> Any:
        return None if self.problem else self.values[self.step.key]

    def code_of(self, steps: Sequence[Step]) -> str:
        return "\n".join(
            step.source_for(self.values[step.key]) if step.source_for else step.code
            for step in steps
        )


class Name(str):
    """A variable of the Python that is shown."""

    __repr__ = str.__str__


def accepted(function: Callable[..., Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the options that the function takes."""
    names = inspect.signature(function).parameters
    return {name: value for name, value in options.items() if name in names}


def program(*pieces: str) -> str:
    """Pieces of Python as one program, with the imports at its head."""
    lines = "\n".join(filter(None, ["import minfer_ig as mi", *pieces])).split("\n")
    if any("Path(" in line for line in lines):
        lines = ["from pathlib import Path", *lines]
    imports = dict.fromkeys(line for line in lines if line.startswith(("import ", "from ")))
    return "\n".join([*imports, "", *(line for line in lines if line and line not in imports)])


def call_text(function: str, arguments: Sequence[Any], options: Mapping[str, Any]) -> str:
    named = (f"{name}={_written(value)}" for name, value in options.items())
    return f"{function}({', '.join([*map(_written, arguments), *named])})"


def _written(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_written, value))})"
    return f"Path({as_the_user_has_it(value)!r})" if isinstance(value, Path) else repr(value)


def as_the_user_has_it(path: Path) -> str:
    """An upload lies in a temporary folder, but the user has it by its name."""
    return path.name if path.parent.name.startswith(UPLOADS) else str(path)


def given(**options: Any) -> dict[str, Any]:
    """The options that have a value: the others keep the library's default."""
    return {name: value for name, value in options.items() if value not in (None, "")}
