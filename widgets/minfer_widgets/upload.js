// Sends a file in parts, each when the kernel asks for it: see upload.py.
function render({ model, el }) {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  const button = Object.assign(document.createElement("button"), {
    className: "jupyter-widgets jupyter-button",
    textContent: model.get("description"),
    onclick: () => input.click(),
  });
  el.append(button, input);

  input.onchange = () => {
    const [file] = input.files;
    if (!file) return;
    const ticket = Math.random();
    chosen.set(ticket, file);
    model.send({ ticket, name: file.name, size: file.size });
    input.value = ""; // so that the same file can be chosen again
  };

  const chosen = new Map();
  async function sendPart({ ticket, start, end }) {
    if (!chosen.has(ticket)) return; // another view of the widget holds that file
    try {
      const part = await chosen.get(ticket).slice(start, end).arrayBuffer();
      model.send({ ticket }, undefined, [part]);
    } catch {
      model.send({ ticket });
    }
  }
  model.on("msg:custom", sendPart);
  return () => model.off("msg:custom", sendPart);
}

export default { render };
