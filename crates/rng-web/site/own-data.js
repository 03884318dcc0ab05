// The page that fits or tests a dropped or pasted file.

import { find, make } from "./dom.js";
import { keep, linkButton, recall } from "./link.js";
import { Runner, showFiles } from "./runner.js";

const MAX_MEGABYTES = 500;

/** @param {string} word */
function quoted(word) {
  const path = word.startsWith("-") ? `./${word}` : word;
  return { path, typed: /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'` };
}

export function enliven() {
  const form = document.getElementById("own-data");
  if (!(form instanceof HTMLFormElement)) return;
  const chooser = find(form, "[name=file]", HTMLInputElement);
  const pasted = find(form, "[name=pasted]", HTMLTextAreaElement);
  const job = find(form, "[name=job]", HTMLSelectElement);
  const flags = find(form, "[name=flags]", HTMLInputElement);
  const start = find(form, "button", HTMLButtonElement);
  const files = find(document, "#own-result", HTMLDivElement);
  const [command, output] = [make("pre", { className: "command" }), make("pre", { className: "output", role: "status" })];
  const session = make("div", { className: "session", hidden: true }, command, output);
  const runner = new Runner(start, files);

  /**
   * @param {string} text
   * @param {boolean} isRefused
   */
  function say(text, isRefused) {
    session.hidden = false;
    output.textContent = text;
    output.classList.toggle("refused", isRefused);
  }

  async function run() {
    const file = chooser.files?.[0] ?? new File([pasted.value], "pasted.txt");
    const { path, typed } = quoted(file.name);
    const report = path === "report.html" ? "result.html" : "report.html";
    const line = ["rng", job.value, typed, flags.value.trim(), "-o", report].filter(Boolean).join(" ");
    command.textContent = line;
    showFiles(files, []);
    if (file.size > MAX_MEGABYTES * 1e6) {
      return say(`A page can hold only ${MAX_MEGABYTES} MB. Install the command, and run the line above.`, true);
    }
    say("Working…", false);
    const bytes = await file.arrayBuffer().catch(() => undefined);
    if (!bytes) return say(`${file.name} could not be read. Choose a file, and not a folder.`, true);
    const ran = await runner.run([line], [{ name: path, bytes: new Uint8Array(bytes) }]);
    if (!ran) return;
    // A report holds its own notes.
    say(ran.files.length ? "" : ran.text, ran.status === 2);
    showFiles(files, ran.files);
  }

  /** @param {FileList | undefined} given */
  function take(given) {
    if (!given?.length) return;
    chooser.files = given;
    pasted.value = "";
    keep(pasted.name, "", "");
    void run();
  }

  for (const field of [pasted, job, flags]) {
    const usual = field.value;
    field.value = recall(field.name) ?? usual;
    field.addEventListener("input", () => keep(field.name, field.value, usual));
  }
  pasted.addEventListener("input", () => (chooser.value = ""));
  chooser.onchange = () => take(chooser.files ?? undefined);
  form.onsubmit = (event) => {
    event.preventDefault();
    if (!runner.stop()) void run();
  };
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    if (event.dataTransfer?.files.length) event.preventDefault();
    take(event.dataTransfer?.files);
  };
  document.onpaste = (event) => {
    // A spreadsheet's cells come as text and as a picture, and the text is what is meant.
    if (!event.clipboardData?.types.includes("text/plain")) take(event.clipboardData?.files);
  };
  start.after(linkButton());
  form.after(session);
  form.hidden = false;
  if (pasted.value) void run();
}
