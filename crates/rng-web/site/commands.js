// Makes each command on the page one that can be edited and run.

import { button, find, make } from "./dom.js";
import { keep, linkButton, recall } from "./link.js";
import { Runner, showFiles } from "./runner.js";

/** A command that may leave a file for a later one. */
const WRITES = />|\s-o|--output|--save-state/;

export function enliven() {
  /** @type {HTMLTextAreaElement[]} */
  const editors = [];
  for (const block of document.querySelectorAll(".run")) {
    editors.push(enlivenOne(block, `command${editors.length + 1}`, [...editors]));
  }
}

/**
 * @param {Element} block
 * @param {string} key
 * @param {HTMLTextAreaElement[]} earlier
 */
function enlivenOne(block, key, earlier) {
  const printed = find(block, ".command", HTMLPreElement);
  const output = find(block, ".output", HTMLPreElement);
  const sample = find(output, "samp", HTMLElement);
  const [usualLine, usualOutput] = [printed.textContent, sample.textContent];
  const pictures = [...document.images].filter(({ src }) =>
    usualLine.split(" ").some((word) => src.endsWith(`/pictures/${word}`)),
  );
  const editor = make("textarea", { rows: 1, spellcheck: false, autocapitalize: "off", ariaLabel: "Command" });
  // A hidden copy of the text gives the editor its height.
  const sizer = make("div", { className: "editor" }, editor);
  const files = make("div", { className: "result" });
  const start = button("Run", () => void (runner.stop() || run()));
  const runner = new Runner(start, output);
  const more = make("span", {}, button("Reset", reset), linkButton());

  /** @param {string} line */
  function setLine(line) {
    if (editor.value !== line) editor.value = line;
    sizer.dataset.text = line;
    more.hidden = line === usualLine;
  }

  /**
   * @param {string} text
   * @param {boolean} isRefused
   * @param {import("./engine.js").File[]} written
   */
  function show(text, isRefused, written) {
    sample.textContent = text;
    output.classList.toggle("refused", isRefused);
    output.classList.remove("stale");
    showFiles(files, written);
    for (const picture of pictures) picture.hidden = files.querySelector("img") !== null;
  }

  async function run() {
    const before = earlier.map(({ value }) => value).filter((line) => WRITES.test(line));
    output.ariaLive = "polite";
    const ran = await runner.run([...before, editor.value]);
    if (ran) show(ran.text, ran.status === 2, ran.files);
  }

  function reset() {
    setLine(usualLine);
    keep(key, usualLine, usualLine);
    if (runner.stop()) void run();
    else show(usualOutput, false, []);
    editor.focus();
  }

  editor.oninput = () => {
    setLine(editor.value);
    keep(key, editor.value, usualLine);
    output.classList.add("stale");
  };
  editor.onkeydown = (event) => {
    if (event.key === "Escape") runner.stop();
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    void run();
  };
  start.className = "main";
  printed.replaceWith(make("div", { className: "prompt" }, sizer, make("div", { className: "buttons" }, more, start)));
  block.append(files);

  const recalled = recall(key);
  setLine(recalled ?? usualLine);
  if (recalled !== null) {
    block.closest("details")?.setAttribute("open", "");
    block.scrollIntoView({ block: "center" });
    void run();
  }
  return editor;
}
