"""A row of controls with one owner, in which no hidden control can have an effect."""

from collections.abc import Callable, Iterable
from typing import Any

from minfer_widgets import markup
from minfer_widgets.controls import CONTROLS


class Fields:
    """A control that leaves the row goes back to its default, so the screen is all the state."""

    def __init__(self, lock: Any, edited: Callable[[str], None]) -> None:
        """`edited` is called, under the lock, with the name of each control the user changes."""
        self.box = markup.row()
        self.values: dict[str, Any] = {}  # of the controls that are on show
        self._lock, self._edited = lock, edited
        self._widgets: dict[str, Any] = {}
        self._is_adjusting = False

    def __getitem__(self, name: str) -> Any:
        return self.values.get(name, CONTROLS[name].default)

    def is_set(self, name: str) -> bool:
        return self[name] != CONTROLS[name].default

    def show(self, wanted: Callable[[], Iterable[Any]]) -> None:
        """Show the controls that `wanted` names, and any other widgets that it gives.

        It is asked until its answer settles, since one control may depend on another.
        """
        while True:
            parts = list(wanted())
            values = {part: self[part] for part in parts if isinstance(part, str)}
            if values == self.values:
                break
            self.values = values
        for name in self._widgets.keys() - values:
            self._adjust(name, value=CONTROLS[name].default)
        markup.fill(self.box, [self.widget(p) if isinstance(p, str) else p for p in parts])

    def clear(self) -> None:
        self.show(list)

    def set(self, name: str, value: Any) -> None:
        self.values[name] = value
        self._adjust(name, value=value)

    def offer(self, name: str, choices: dict[str, Any]) -> None:
        """Give a dropdown these choices, and keep its value if that is among them."""
        if self.widget(name).options != tuple(choices.items()):
            value = self[name] if self[name] in choices.values() else CONTROLS[name].default
            self._adjust(name, options=tuple(choices.items()))
            self.set(name, value)

    def widget(self, name: str) -> Any:
        if name not in self._widgets:
            self._widgets[name] = CONTROLS[name].widget()
            self._widgets[name].observe(lambda change: self._changed(name, change.new), "value")
        return self._widgets[name]

    def _changed(self, name: str, value: Any) -> None:
        with self._lock:
            if self._is_adjusting:
                return
            if name in self.values:
                self.values[name] = value
                self._edited(name)
            else:  # the browser sent this just as the control was taken away
                self._adjust(name, value=CONTROLS[name].default)

    def _adjust(self, name: str, **traits: Any) -> None:
        """A change that is not the user's."""
        self._is_adjusting = True
        try:
            for trait, value in traits.items():
                setattr(self.widget(name), trait, value)
        finally:
            self._is_adjusting = False
