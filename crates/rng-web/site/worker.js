// Runs the module away from the page, which can then stay responsive and stop it.

/** @import { Answers, File, Message, Ran } from "./engine.js" */

import start, { Session, describe, draw } from "./module/rng_web.js";

const started = start();

/** @type {Promise<File[]> | undefined} */
let bookFiles;

/** @param {string} name */
async function fetched(name) {
  const response = await fetch(new URL(`data/${encodeURIComponent(name)}`, import.meta.url));
  if (!response.ok) throw new Error(`cannot fetch ${name}`);
  return response;
}

/** @returns {Promise<File[]>} */
async function fetchBookFiles() {
  /** @type {string[]} */
  const names = await (await fetched("index.json")).json();
  const file = async (/** @type {string} */ name) => ({
    name,
    bytes: new Uint8Array(await (await fetched(name)).arrayBuffer()),
  });
  return Promise.all(names.map(file));
}

/**
 * Runs the lines in a fresh folder, and tells of the last.
 * @param {string[]} lines
 * @param {File[]} files
 * @returns {Ran}
 */
function run(lines, files) {
  const session = new Session();
  for (const { name, bytes } of files) session.write(name, bytes);
  /** @type {{text: string, status: number, written: string[]}} */
  const { text, status, written } = lines.map((line) => JSON.parse(session.run(line))).at(-1);
  const read = (/** @type {string} */ name) => ({ name, bytes: new Uint8Array(session.read(name) ?? []) });
  const ran = { text, status, files: written.map(read) };
  session.free();
  return ran;
}

/**
 * @param {Message} message
 * @returns {Promise<Answers[keyof Answers]>}
 */
async function answer(message) {
  await started;
  switch (message.kind) {
    case "describe":
      return JSON.parse(describe(message.lab));
    case "draw":
      return JSON.parse(draw(message.lab, JSON.stringify(message.values)));
    case "run":
      return run(message.lines, message.files ?? (await (bookFiles ??= fetchBookFiles())));
  }
}

addEventListener("message", (/** @type {MessageEvent<Message>} */ { data, ports: [port] }) => {
  answer(data).then(
    (value) => port?.postMessage({ value }),
    (/** @type {Error} */ error) =>
      port?.postMessage({ error: error.message, isFatal: error instanceof WebAssembly.RuntimeError }),
  );
});
