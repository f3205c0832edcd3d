import assert from "node:assert/strict";
import { after, test } from "node:test";

import { closeBrowser, garden, nextFrame, openReport, vaultOf } from "./browser.js";

after(closeBrowser);

const texts = (page, selector) => page.locator(selector).allTextContents();

/** The points of the canvas that have the colour of a community, from 0 for the largest. */
async function pointsOf(page, community) {
  await nextFrame(page);
  return page.evaluate((community) => {
    const wanted = getComputedStyle(document.body).getPropertyValue("--communities").trim().split(" ")[community];
    const canvas = document.querySelector("#canvas canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const [red, green, blue] = wanted.match(/\w\w/g).map((pair) => parseInt(pair, 16));
    const points = [];
    for (let at = 0; at < data.length; at += 4) {
      if (data[at] !== red || data[at + 1] !== green || data[at + 2] !== blue || data[at + 3] !== 255) continue;
      points.push({ x: (at / 4) % canvas.width, y: Math.floor(at / 4 / canvas.width) });
    }
    return points;
  }, community);
}

test("the findings can be filtered, and open in Obsidian", async () => {
  const { page, problems } = await openReport(garden);
  assert.equal(await page.locator(".category").count(), 8);
  const all = await page.locator(".finding").count();

  await page.click(".category[value=orphans]");
  assert.deepEqual(await texts(page, ".finding a"), ["Seed swap.md"]);
  assert.equal(await page.getAttribute(".finding a", "href"), "obsidian://open?vault=garden&file=Seed%20swap.md");
  assert.equal(await page.textContent("#found"), `1 of ${all}`);
  await page.selectOption("#filter-category", "");
  await page.selectOption("#filter-rule", "broken-link");
  assert.deepEqual(await texts(page, ".finding a"), ["Mulch.md", "Sowing plan.md"]);
  await page.fill("#filter-text", "SOWING rotaton");
  assert.deepEqual(await texts(page, ".finding a"), ["Sowing plan.md"]);
  await page.selectOption("#filter-severity", "info");
  assert.deepEqual(await texts(page, "#finding-list li"), ["No finding matches these filters."]);
  assert.deepEqual(problems, []);
});

test("the graph shows communities, orphans and bridges, and answers the pointer", async () => {
  const { page, problems } = await openReport(garden);
  const [first, second] = [await pointsOf(page, 0), await pointsOf(page, 1)];
  assert.ok(first.length > 100 && second.length > 100);

  const position = { x: second[0].x + 1, y: second[0].y + 4 };
  await page.hover("#canvas canvas", { position });
  await page.waitForSelector("#canvas canvas.clickable");
  await page.click("#canvas canvas", { position });
  assert.match(await page.textContent("#side h3"), /^(Sowing plan|North bed|Peas|Carrots)$/);

  await page.click(".back");
  await page.click(".row:has(.orphan)");
  assert.deepEqual(await texts(page, "#side .label"), ["Seed swap"]);
  assert.deepEqual(await pointsOf(page, 1), [], "the other notes fade");
  await page.click(".back");
  await page.click(".row:has(.bridge)");
  await page.click(".row");
  assert.match(await page.textContent("#side"), /Pond.*without it, 1 note would be cut off/);
  await page.fill("#find-note", "beds/");
  assert.deepEqual((await texts(page, "#side .label")).sort(), ["North bed", "South bed"]);
  assert.deepEqual(problems, []);
});

test("the page and its canvas follow the colour scheme", async () => {
  const { page } = await openReport(garden, { colorScheme: "light" });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]);
  assert.ok((await background()) > 200);
  await page.emulateMedia({ colorScheme: "dark" });
  await nextFrame(page);
  assert.ok((await background()) < 50);
  assert.ok((await pointsOf(page, 0)).length > 100);
});

test("markup in titles, paths and messages is shown as text", async () => {
  const markup = "</script><script>alert(1)</script><img src=x onerror=alert(2)><!--";
  const vault = vaultOf("a&b <i>", {
    "<script>.md": `---\ndescription: "${markup}"\n---\n[[<img src=x onerror=alert(3)>]] [[other]]`,
    "other.md": `---\ntitle: "${markup}"\n---\n`,
  });
  const { page, problems } = await openReport(vault);
  assert.equal(await page.textContent("h1"), "a&b <i>");
  assert.match(await page.textContent("#finding-list"), /<img src=x onerror=alert\(3\)>.*<script>\.md/);
  assert.equal(await page.getAttribute(".finding.error a", "href"), "obsidian://open?vault=a%26b%20%3Ci%3E&file=%3Cscript%3E.md");
  await page.click(".row:has(.orphan)");
  await page.click(".row");
  assert.deepEqual(await texts(page, "#side h3, #side h3 + p, #side .label"), ["<script>", markup, markup]);
  await page.hover("#canvas canvas", { position: (await pointsOf(page, 0)).at(-20) });
  await nextFrame(page);
  assert.deepEqual([await page.locator("img, i").count(), await page.locator("script").count()], [0, 3]);
  assert.deepEqual(problems, []);
});

test("an empty vault has a page too", async () => {
  const { page, problems } = await openReport(vaultOf("empty", {}));
  await page.click("#zoom-fit");
  assert.deepEqual(await texts(page, "#graph-facts, #finding-list li"), ["0 notes, 0 links", "Nothing to mend."]);
  assert.deepEqual(problems, []);
});

test("a large vault is packed, and lists its findings a page at a time", async () => {
  const note = (_, number) => [`${number}.md`, `[[${number % 7}]] [[gone ${number}]]`];
  const { page, problems } = await openReport(vaultOf("large", Object.fromEntries(Array.from({ length: 1500 }, note))));
  assert.ok((await pointsOf(page, 6)).length > 20);
  assert.equal(await page.locator(".finding").count(), 50);
  await page.click("#more");
  assert.equal(await page.locator(".finding").count(), 100);
  assert.deepEqual(problems, []);
});

test("nothing spills over the side of a phone", async () => {
  const { page } = await openReport(garden, { viewport: { width: 375, height: 800 } });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
});
