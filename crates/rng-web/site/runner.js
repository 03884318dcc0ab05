// Running command lines from a button, which stops them when pressed again, and showing the result.

/** @import { File, Ran } from "./engine.js" */

import { make, messageOf } from "./dom.js";
import { Engine } from "./engine.js";

/** Workers with nothing to do. Each run has one to itself, so stopping it stops no other. */
const idle = /** @type {Engine[]} */ ([]);

export class Runner {
  /** @type {Engine | undefined} */
  #engine;

  /**
   * @param {HTMLButtonElement} button
   * @param {HTMLElement} region Is marked as busy meanwhile.
   */
  constructor(button, region) {
    this.button = button;
    this.region = region;
  }

  /** Whether there was anything to stop. */
  stop() {
    this.#engine?.stop();
    return this.#engine !== undefined;
  }

  /**
   * Gives nothing if a later run has taken this one's place.
   * @param {string[]} lines
   * @param {File[]} [files] The book's files, if left out.
   * @returns {Promise<Ran | undefined>}
   */
  async run(lines, files) {
    this.stop();
    const engine = (this.#engine = idle.pop() ?? new Engine());
    this.#mark(true);
    const ran = await engine
      .ask({ kind: "run", lines, files })
      .catch((error) => ({ text: `${messageOf(error)}\n`, status: 2, files: [] }));
    idle.push(engine);
    if (this.#engine !== engine) return undefined;
    this.#engine = undefined;
    this.#mark(false);
    return ran;
  }

  /** @param {boolean} isBusy */
  #mark(isBusy) {
    this.button.textContent = isBusy ? "Stop" : "Run";
    this.region.ariaBusy = String(isBusy);
  }
}

/**
 * Replaces what `region` holds by the files: pictures and reports in place, and each to download.
 * @param {HTMLElement} region
 * @param {File[]} files
 */
export function showFiles(region, files) {
  for (const link of region.querySelectorAll("a")) URL.revokeObjectURL(link.href);
  region.replaceChildren();
  for (const { name, bytes } of files) {
    const text = () => new TextDecoder().decode(bytes);
    // As data and not as a blob, so that it is never a document of this site.
    const picture = () => `data:image/svg+xml,${encodeURIComponent(text().toWellFormed())}`;
    if (/\.svg$/i.test(name)) region.append(make("img", { src: picture(), alt: `The picture ${name}` }));
    if (/\.html?$/i.test(name)) region.append(frame(text()));
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    region.append(make("a", { href, download: name }, `Download ${name}`));
  }
}

/**
 * A report in a frame that runs no script, and is as tall as what it holds.
 * @param {string} html
 */
function frame(html) {
  const element = make("iframe", { title: "The report" });
  element.sandbox.add("allow-same-origin");
  element.srcdoc = html;
  element.onload = () => {
    const page = element.contentDocument?.documentElement;
    if (page) new ResizeObserver(() => (element.style.height = `${page.offsetHeight + 2}px`)).observe(page);
  };
  return element;
}
