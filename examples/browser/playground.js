// Runs the stylesheet on every change. `Jute` is the global that jute.browser.js defines.
const [stylesheet, source, result, page, problems, dialect, asPage] = [
  "stylesheet",
  "source",
  "result",
  "page",
  "problems",
  "dialect",
  "as-page",
].map((id) => document.getElementById(id));
const editors = new Map([["playground:/stylesheet", stylesheet], ["playground:/source", source]]);

/** Selects from a place to the end of its line. */
function select(editor, line, column) {
  const lines = editor.value.split("\n");
  const lineStart = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
  editor.focus();
  editor.setSelectionRange(lineStart + column - 1, lineStart + lines[line - 1].length);
}

function report(kind, { module, line, column = 1 }, text) {
  const item = problems.appendChild(document.createElement("li"));
  const editor = editors.get(module);
  item.className = kind;
  if (editor && line) {
    const place = item.appendChild(document.createElement("button"));
    place.textContent = `${editor.id}:${line}:${column}`;
    place.onclick = () => select(editor, line, column);
    item.append(" ");
  }
  item.append(text);
}

function run() {
  problems.replaceChildren();
  result.hidden = asPage.checked;
  page.hidden = !asPage.checked;
  let output;
  try {
    output = Jute.transform(stylesheet.value, source.value.trim() ? source.value : undefined, {
      baseUri: "playground:/stylesheet",
      sourceUri: "playground:/source",
      dialect: dialect.value || undefined,
      // A half-written recursion must not hang the page.
      limits: { milliseconds: 2000, outputBytes: 5e6 },
      onWarning: (warning) => report("warning", warning, warning.description),
      onMessage: (message) => message.terminate || report("message", message, message.text),
    }).output;
    result.textContent = page.srcdoc = output;
  } catch (failure) {
    if (!(failure instanceof Jute.XsltError)) throw failure;
    for (const error of failure.errors) report("error", error, `${error.code}: ${error.description}`);
  }
  for (const view of [result, page]) view.classList.toggle("stale", output === undefined);
}

let timer;
document.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(run, 200);
});
run();
