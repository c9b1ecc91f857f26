"""Drive the panel through its widgets, without a browser, touching only what is on show."""

import base64
import re
from html import unescape

import ipywidgets as widgets

PATIENCE = 600


def walk(widget):
    if widget.layout.display != "none":
        yield widget
        for child in getattr(widget, "children", ()):
            yield from walk(child)


def labels(panel):
    return [w.description for w in walk(panel) if getattr(w, "description", "")]


def control(panel, description):
    """The one visible control whose description starts so."""
    found = [w for w in walk(panel) if getattr(w, "description", "").startswith(description)]
    (found,) = [w for w in found if w.description == description] or found
    return found


def choose(panel, description, value):
    """Set a control, after unfolding it if need be. Numbers are typed."""
    if not any(label.startswith(description) for label in labels(panel)):
        control(panel, "More options").value = True
    widget = control(panel, description)
    widget.value = str(value) if isinstance(widget, widgets.Text) else value
    panel.wait(PATIENCE)


def tabs(panel):
    return next(w for w in walk(panel) if isinstance(w, widgets.ToggleButtons))


def open_tab(panel, title):
    tabs(panel).label = title
    panel.wait(PATIENCE)


def press(panel, description):
    control(panel, description).click()
    return panel.wait(PATIENCE)


def ask(panel, tab, choices=None):
    """Open a tab, set some controls, and press the one button."""
    open_tab(panel, tab)
    for description, value in (choices or {}).items():
        choose(panel, description, value)
    for button in [w for w in walk(panel) if getattr(w, "button_style", "") == "primary"]:
        button.click()
    return panel.wait(PATIENCE)


def html(panel):
    return "".join(w.value for w in walk(panel) if isinstance(w, widgets.HTML))


def text(panel):
    return unescape(re.sub(r"<style>.*?</style>|<[^>]*>", "", html(panel), flags=re.S))


def problem(panel):
    return unescape("".join(re.findall('class="minfer-problem".*?>(.*?)</div>', html(panel), re.S)))


def cautions(panel):
    return unescape(
        " ".join(re.findall('class="minfer-caution".*?>(.*?)</div>', html(panel), re.S))
    )


def rows(panel):
    """The first word of each row's name."""
    names = re.findall(r'<th scope="row">(.*?)</th>', html(panel), re.S)
    bare = (re.sub(r"<svg.*?</svg>|<[^>]*>", " ", name, flags=re.S) for name in names)
    return [unescape(name).split()[0] for name in bare]


def files(panel):
    """The name and the content of each file, by its ending."""
    links = re.findall(r'download="(.*?)" href="data:.*?,(.*?)"', html(panel))
    return {
        re.search("(ratios.)?...$", name)[0]: (name, base64.b64decode(content))
        for name, content in links
    }


def send(panel, name, content, *, chooser="Choose file", size=None, parts=None):
    """Play the browser's part in an upload, up to so many `parts`."""
    if chooser == "Choose file":
        choose(panel, "Data", "upload")
    widget, asked = control(panel, chooser), []
    widget.send = asked.append
    widget._handle_custom_msg({"ticket": name, "name": name, "size": size or len(content)}, [])
    while asked and parts != 0:
        request, parts = asked.pop(), parts and parts - 1
        part = memoryview(content[request["start"] : request["end"]])
        widget._handle_custom_msg({"ticket": name}, [part])
    panel.wait(PATIENCE)


def open_path(panel, path):
    choose(panel, "Data", "path")
    choose(panel, "Path", path)


def cells(panel):
    """The text of each row of the tables, cell by cell."""
    page = re.sub(r"<svg.*?</svg>", "", html(panel), flags=re.S)
    return [
        [unescape(re.sub("<[^>]*>", "", cell)) for cell in re.findall("<t[hd].*?</t[hd]>", row)]
        for row in re.findall(r'<tr>(<th scope="row">.*?)</tr>', page, re.S)
    ]
