// Drives the built site in Chromium. Run `cargo xtask site` first.
// CHROMIUM names the browser if it is not on the path, and SCREENSHOTS a folder for a picture of each page.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { chromium } from "playwright-core";

const SITE = fileURLToPath(new URL("../../../target/site", import.meta.url));
const PAGES = readdirSync(SITE, { recursive: true }).filter((name) => name.endsWith(".html"));
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".wasm": "application/wasm" };
const PHONE = { viewport: { width: 360, height: 740 } };

let server, browser, origin;

before(async () => {
  server = createServer(({ url }, response) => {
    const file = join(SITE, decodeURIComponent(new URL(url, origin).pathname));
    if (!existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" });
    response.end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  origin = `http://127.0.0.1:${server.address().port}`;
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath });
});

after(async () => {
  await browser?.close();
  server?.close();
});

/** Does `work` on a page, and fails on a script's error, a missing file or a request to anywhere else. */
async function visit(address, work, options = {}) {
  const context = await browser.newContext(options);
  const faults = [];
  context.setDefaultTimeout(120_000);
  await context.route(
    (url) => url.origin !== origin,
    (route) => (faults.push(route.request().url()), route.abort()),
  );
  context.on("request", (request) => request.method() === "GET" || faults.push(request.url()));
  context.on("response", (response) => response.ok() || faults.push(response.url()));
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  const page = await context.newPage();
  await page.goto(new URL(address, origin).href);
  try {
    await work(page);
  } finally {
    await context.close();
  }
  assert.deepEqual(faults, []);
}

async function type(run, line) {
  await run.locator("textarea").fill(line);
  await run.locator("textarea").press("Enter");
}

async function outputOf(run) {
  await run.locator('.output[aria-busy="false"]').waitFor({ state: "attached" });
  return run.locator("samp").textContent();
}

const pageWith = (lab) => PAGES.find((name) => readFileSync(join(SITE, name), "utf8").includes(`data-lab="${lab}"`));

async function settled(lab) {
  await lab.and(lab.page().locator('[aria-busy="false"]')).waitFor();
  return { words: await lab.getByRole("status").textContent(), picture: await lab.locator(".pictures").innerHTML() };
}

test("the module is under 1.5 MB compressed", () => {
  assert.ok(gzipSync(readFileSync(join(SITE, "module/rng_web_bg.wasm"))).length < 1.5e6);
});

// The printed output and the pictures are the native command's: `cargo test` holds them to it.
for (const name of PAGES) {
  test(`every command of ${name} prints what the native one prints`, () =>
    visit(name, async (page) => {
      await page.evaluate(() => document.querySelectorAll("details").forEach((answer) => (answer.open = true)));
      for (const run of await page.locator(".run").all()) {
        const [line, native] = [await run.locator("textarea").inputValue(), await run.locator("samp").textContent()];
        await run.locator("samp").evaluate((sample) => (sample.textContent = "not run"));
        await run.getByRole("button", { name: "Run" }).click();
        assert.equal(await outputOf(run), native, line);
        const picture = line.match(/-o (\S+\.svg)/)?.[1];
        if (!picture) continue;
        const drawn = decodeURIComponent((await run.locator("img").getAttribute("src")).split(",")[1]);
        assert.equal(drawn, readFileSync(join(SITE, "pictures", picture), "utf8"), line);
      }
    }));
}

test("every page fits a phone, and its links lead somewhere", async () => {
  assert.ok(PAGES.length > 20);
  for (const name of PAGES) {
    const look = async (page) => {
      if (await page.locator("[data-lab]").count()) await settled(page.locator(".lab").last());
      const { width } = page.viewportSize();
      if (process.env.SCREENSHOTS) {
        await page.screenshot({ path: join(process.env.SCREENSHOTS, `${width}-${name.replace("/", "-")}.png`), fullPage: true });
      }
      await page.evaluate(() => document.querySelectorAll("details").forEach((answer) => (answer.open = true)));
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, name);
      for (const link of await page.evaluate(() => [...document.links].map(({ href }) => href))) {
        const { origin: own, pathname, hash } = new URL(link);
        if (own !== origin) continue;
        const target = readFileSync(join(SITE, pathname), "utf8");
        assert.ok(!hash || target.includes(`id="${decodeURIComponent(hash.slice(1))}"`), `${name}: ${link}`);
      }
    };
    await visit(name, look, PHONE);
    if (process.env.SCREENSHOTS) await visit(name, look);
  }
});

test("without scripts a chapter keeps its commands, formulas and pictures", () =>
  visit(
    pageWith("lcg"),
    async (page) => {
      assert.match(await page.locator(".command").first().textContent(), /rng /);
      for (const selector of [".output", "math", "img[data-lab]"]) assert.ok(await page.locator(selector).first().isVisible());
      assert.equal(await page.locator("button:visible").count(), 0);
    },
    { javaScriptEnabled: false },
  ));

test("a command is edited by keyboard, restored by its link, and reset", async () => {
  const line = "rng generate lcg:a=17,c=43,m=100 --seed 27 -n 2";
  let link, usual;
  await visit("index.html", async (page) => {
    const run = page.locator(".run").first();
    usual = await run.locator("samp").textContent();
    await type(run, line);
    assert.equal(await outputOf(run), "0.02\n0.77\n");
    await page.waitForURL(/#command1=/);
    link = page.url();
  });
  await visit(link, async (page) => {
    const run = page.locator(".run").first();
    assert.equal(await outputOf(run), "0.02\n0.77\n");
    assert.equal(await run.locator("textarea").inputValue(), line);
    await page.getByRole("button", { name: "Reset" }).press("Enter");
    assert.equal(await run.locator("samp").textContent(), usual);
  });
});

test("errors are the command's own, text stays text, and long work can be stopped", () =>
  visit("index.html", async (page) => {
    const run = page.locator(".run").first();
    await type(run, "rng sample gama");
    assert.match(await outputOf(run), /^error: there is no distribution .*gamma/);
    await type(run, "rng battery --gen pcg32 --time 2s");
    assert.match(await outputOf(run), /no clock/);
    await type(run, "echo '<img src=x onerror=alert(1)>'");
    assert.equal(await outputOf(run), "<img src=x onerror=alert(1)>\n");
    assert.equal(await run.locator("img").count(), 0);
    await type(run, "rng test ks --gen mt19937 -n 1e6 --repeat 1e6");
    await run.getByRole("button", { name: "Stop" }).click();
    assert.equal(await outputOf(run), "Stopped.\n");
    await type(run, "rng generate minstd0 --draw int -n 1 --threads 4");
    assert.equal(await outputOf(run), "16807\n");
  }));

for (const [name, typed, expected] of [
  ["lcg", { a: "17", c: "43", m: "100", seed: "27" }, /27 → 2 → 77 → 52 → 27\. The period is 4/],
  ["inversion", { u: "0.5" }, /= 0\.693\./],
  ["rejection", { height: "5" }, /1\/5 = 20\.0%/],
  ["test", { alpha: "0.01" }, /critical value of 21\.67/],
]) {
  test(`the ${name} lab follows its controls and its link`, async () => {
    let link;
    await visit(pageWith(name), async (page) => {
      const lab = page.locator(`#lab-${name}`);
      const first = await settled(lab);
      await lab.getByRole("slider").first().press("ArrowRight");
      assert.notEqual((await settled(lab)).picture, first.picture);
      await lab.getByRole("button", { name: "Reset" }).click();
      assert.deepEqual(await settled(lab), first);
      await lab.getByRole("textbox").first().fill("<b>");
      assert.match((await settled(lab)).words, /must be a number|<b>/);
      await lab.getByRole("button", { name: "Reset" }).click();
      for (const [key, value] of Object.entries(typed)) await lab.locator(`[name=${key}]`).fill(value);
      assert.match((await settled(lab)).words, expected);
      await lab.getByRole("button", { name: "Copy link" }).click();
      link = page.url();
    });
    await visit(link, async (page) => assert.match((await settled(page.locator(`#lab-${name}`))).words, expected));
  });
}

test("RANDU's planes turn", () =>
  visit(pageWith("lcg"), async (page) => {
    const lab = page.locator("#lab-lcg");
    await lab.getByRole("button", { name: "RANDU" }).click();
    const { words, picture } = await settled(lab);
    // The planes 9x − 6y + z = k are 1/√118 apart.
    assert.match(words, /planes that are 0\.0921 apart/);
    await lab.getByRole("button", { name: "Turn" }).click();
    await page.waitForFunction(() => Number(document.querySelector("[name=turn]").value) > 62);
    await lab.getByRole("button", { name: "Pause" }).click();
    assert.notEqual((await settled(lab)).picture, picture);
  }));

test("a dropped workbook is fitted", () =>
  visit("your-data.html", async (page) => {
    const bytes = [...readFileSync(new URL("service.xlsx", import.meta.url))];
    const dataTransfer = await page.evaluateHandle((bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "-it's <b>.xlsx"));
      return transfer;
    }, bytes);
    await page.dispatchEvent(".drop", "drop", { dataTransfer });
    const report = page.frameLocator("iframe").locator("body");
    assert.match(await report.textContent(), /it's <b>\.xlsx[^]*lognormal\(/);
    assert.ok((await report.locator("svg").count()) >= 3);
    assert.equal(await page.locator("main b").count(), 0);
  }));

test("pasted data is tested, and bad data is refused by its line", () =>
  visit("your-data.html#job=test&flags=--alpha+0.01&pasted=0.44+0.81+0.14+0.05+0.93", async (page) => {
    assert.match(await page.frameLocator("iframe").locator("body").textContent(), /0\.26/);
    await page.getByLabel("paste").fill("0.1\n0.2\nthree\n0.4\n0.5");
    await page.getByRole("button", { name: "Run" }).click();
    assert.match(await page.locator(".output.refused").textContent(), /line 3/);
  }));
