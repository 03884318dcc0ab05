// What the reader has typed is kept after the address's #, which a browser sends to no server.

import { button } from "./dom.js";

/** Longer text is left out, since some programs cut long links. */
const MAX_LENGTH = 8000;
/** Browsers refuse to change the address many times a second. */
const PAUSE_MS = 250;

const kept = new URLSearchParams(location.hash.includes("=") ? location.hash.slice(1) : "");
let timer = 0;

/** @param {string} key */
export function recall(key) {
  return kept.get(key);
}

/**
 * @param {string} key
 * @param {string} value
 * @param {string} usual What the page holds anyway.
 */
export function keep(key, value, usual) {
  if (value === usual || value.length > MAX_LENGTH) kept.delete(key);
  else kept.set(key, value);
  clearTimeout(timer);
  timer = setTimeout(writeAddress, PAUSE_MS);
}

function writeAddress() {
  history.replaceState(null, "", kept.size ? `#${kept}` : location.pathname);
}

export function linkButton() {
  const label = "Copy link";
  const element = button(label, async () => {
    writeAddress();
    try {
      await navigator.clipboard.writeText(location.href);
      element.textContent = "Copied";
    } catch {
      element.textContent = "Copy the address bar";
    }
    setTimeout(() => (element.textContent = label), 2000);
  });
  return element;
}

// A link that is pasted over this page's own address does not load the page again by itself.
addEventListener("hashchange", () => location.hash.includes("=") && location.reload());
