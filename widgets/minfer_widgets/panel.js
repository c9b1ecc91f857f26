const BUTTONS = ".minfer-panel button";
const BOXES = ".minfer-panel input[type=text]";

// A click on a button would first take the focus from a text box. The kernel's answer to that text
// can move the button before the mouse is released, and the click is lost. So the box keeps the
// focus until the click has happened, and its text is then sent ahead of the click.
function keepFocus(event) {
  const isTyping = document.activeElement?.matches(BOXES);
  if (isTyping && event.target.closest?.(BUTTONS)) event.preventDefault();
}

function sendText(event) {
  event.target.closest?.(BUTTONS)?.focus();
}

// Voilà ends a page's kernel by a request that must repeat the cookie `_xsrf`, which it never sets
// for a visitor who came with a token. Without the cookie, each visit leaves a kernel at work.
function setXsrfCookie() {
  if (!window.voila_process || /\b_xsrf=/.test(document.cookie)) return;
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const token = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  document.cookie = `_xsrf=${token}; path=/; SameSite=Strict`;
}

// The kernel hears of text only at Enter, or when its box is left. So from the first keystroke the
// style sheet hides the figures, until the kernel has echoed a message that was sent after the text.
function watchTyping(model, el, options) {
  const panel = () => el.closest(".minfer-panel");
  const isOwnBox = (node) => node?.matches?.(BOXES) && panel()?.contains(node);
  function typed(event) {
    if (isOwnBox(event.target)) panel().dataset.typing = Math.random();
  }
  function finished(event) {
    const typing = panel()?.dataset.typing;
    if (typing && (event.key == "Enter" || !isOwnBox(document.activeElement))) model.send(typing);
  }
  document.addEventListener("input", typed, options);
  for (const name of ["keyup", "focusout", "click"])
    document.addEventListener(name, finished, options);
  model.on("msg:custom", (typing) => {
    if (panel()?.dataset.typing == typing) delete panel().dataset.typing;
  });
}

function render({ model, el }) {
  setXsrfCookie();
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  document.addEventListener("mousedown", (event) => keepFocus(event), options);
  document.addEventListener("click", (event) => sendText(event), options);
  watchTyping(model, el, options);
  return () => listening.abort();
}

export default { render };
