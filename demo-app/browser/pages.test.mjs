// Clicks through the demo as each account. Needs `cargo build -p demo-app`, and chromium on PATH.
// With SCREENSHOT=FILE it also saves the picture for the docs.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const program = process.env.DEMO_APP ?? fileURLToPath(new URL("../../target/debug/demo-app", import.meta.url));
let browser, server, site, page;

before(async () => {
  browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    // Chromium will not start its sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-gpu",
      "--disable-quic",
      "--disable-sync",
      "--no-first-run",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
});
after(() => browser?.close());

// Each test gets a server of its own, and so freshly seeded data.
beforeEach(async () => {
  server = spawn(program, { env: { PORT: "0" }, stdio: ["ignore", "pipe", "ignore"] });
  for await (const line of createInterface(server.stdout)) {
    site = line.match(/http:\S+/)[0];
    break;
  }
  page = await browser.newPage({ baseURL: site, viewport: { width: 1000, height: 600 } });
});
afterEach(async () => {
  server.kill("SIGKILL");
  await page.close();
});

/** Clicks a link or a button, and waits for the page that follows. */
async function click(name, within = page) {
  const control = within.locator("a, button").getByText(name, { exact: true });
  await Promise.all([page.waitForEvent("load"), control.click()]);
}

async function signIn(username, password = "demo-password") {
  await page.goto("/login");
  await page.getByLabel("Username").fill(username);
  await page.getByLabel("Password").fill(password);
  await click("Sign in");
}

const path = () => new URL(page.url()).pathname;
const card = (index) => page.locator("article").nth(index);
const texts = (selector) => page.locator(selector).allTextContents();

/** The buttons of each card, such as ["Edit Delete", ""]. */
const buttons = () =>
  page.locator("article").evaluateAll((cards) =>
    cards.map((card) => [...card.querySelectorAll("button, .button")].map((it) => it.textContent).join(" ")),
  );

test("a guest is sent to sign in, signs in and signs out", async () => {
  await page.goto("/tenants");
  assert.equal(path(), "/login");
  await signIn("editor", "wrong");
  assert.deepEqual(await texts("[role=alert]"), ["Wrong username or password."]);

  await signIn("editor");
  assert.deepEqual(await texts("h1"), ["Articles"]);
  assert.equal(await page.evaluate(() => document.cookie), "");
  assert.equal(await card(0).evaluate((it) => getComputedStyle(it).borderRadius), "8px");

  await click("Sign out");
  await page.goto("/");
  assert.equal(path(), "/login");
});

test("each account sees the buttons that it may use", async () => {
  const none = ["", "", ""];
  const accounts = {
    admin: { articles: ["Edit", "Edit Delete", "Edit Delete"], tenants: [...none, ...none] },
    editor: { articles: ["Edit", "Edit", ""], tenants: [] },
    reader: { articles: ["", "", "Edit"], tenants: [] },
    owner: { articles: none, tenants: ["Rename Delete"] },
    manager: { articles: none, tenants: ["Rename", "Rename"] },
    viewer: { articles: none, tenants: [""] },
    customer: { articles: none, tenants: [] },
  };
  for (const [username, { articles, tenants }] of Object.entries(accounts)) {
    await signIn(username);
    assert.deepEqual(await buttons(), articles, username);
    assert.equal(await page.getByText("New article").isVisible(), ["admin", "editor"].includes(username));
    assert.equal(await page.locator("nav").getByText("Routes").isVisible(), username === "admin");
    await click("Tenants");
    assert.deepEqual(await buttons(), tenants, username);
  }
});

test("an editor writes, an admin publishes, and markup stays text", async () => {
  const markup = `"></textarea></title><b id="injected">bold</b> & more`;
  const assertIsText = async () => assert.equal(await page.locator("#injected").count(), 0);
  await signIn("editor");
  await click("New article");
  await page.getByLabel("Title").fill(markup);
  await page.getByLabel("Body").fill(markup);
  await click("Save");
  assert.deepEqual([...(await texts("h1")), ...(await texts(".prose"))], [markup, markup]);
  await assertIsText();
  await click("Edit");
  assert.equal(await page.locator("input").inputValue(), markup);
  assert.equal(await page.locator("textarea").inputValue(), markup);
  assert.equal(await page.getByLabel("Status").count(), 0);

  await signIn("admin");
  await assertIsText();
  await click("Edit", card(3));
  await page.getByLabel("Status").selectOption("Published");
  await click("Save");
  await click("Articles");
  await click("Delete", card(1));
  assert.deepEqual(await texts(".tag"), ["published", "draft", "published"]);
  assert.deepEqual(await buttons(), ["Edit", "Edit Delete", "Edit"]);
});

test("a reviewer may edit a draft's body, until an admin removes them", async () => {
  await signIn("admin");
  await page.goto("/articles/2");
  await page.getByLabel("Reviewer").selectOption("customer");
  await click("Add reviewer");

  await signIn("customer");
  assert.deepEqual(await buttons(), ["", "Edit", ""]);
  await click("Edit");
  assert.equal(await page.getByLabel("Title").count(), 0);
  await page.getByLabel("Body").fill("Reviewed");
  await click("Save");
  assert.deepEqual(await texts(".prose"), ["Reviewed"]);

  await signIn("admin");
  await page.goto("/articles/2");
  await click("Remove");
  await signIn("customer");
  assert.deepEqual(await buttons(), ["", "", ""]);
});

test("comments are edited by their authors, and a hidden one is shown to no other", async () => {
  await signIn("reader");
  await click("Guards run before the handler");
  assert.deepEqual(await buttons(), ["", "Edit"]);
  await click("Edit", card(1));
  await page.getByLabel("Your comment").fill("Still hidden");
  await click("Save");
  await page.getByLabel("Your comment").fill("<i>For all</i>");
  await click("Add comment");
  assert.deepEqual((await texts("article .prose")).slice(1), ["Still hidden", "<i>For all</i>"]);

  await signIn("customer");
  await page.goto("/articles/1");
  assert.deepEqual((await texts("article .prose")).slice(1), ["<i>For all</i>"]);
  assert.equal(await page.getByLabel("Your comment").count(), 0);
  await page.goto("/articles/1/comments/1/edit");
  assert.deepEqual(await texts("[role=alert]"), ["You do not own this comment."]);
});

test("a manager renames a tenant, and its owner deletes it", async () => {
  await signIn("manager");
  await click("Tenants");
  await card(0).getByLabel("Name").fill("Renamed");
  await click("Rename", card(0));
  assert.deepEqual(await texts("article h2"), ["Renamed", "Station Kiosk"]);

  await signIn("owner");
  await click("Tenants");
  await click("Delete");
  assert.deepEqual(await texts("main .card"), ["You belong to no tenant."]);
});

test("an owner makes roles, and a manager gives only what they hold", async () => {
  const markup = `"><b id="injected">x</b>`;
  const openRoles = async (username) => {
    await signIn(username);
    await click("Tenants");
    await click("Roles");
  };
  const make = async (name, permission) => {
    await page.getByLabel("Name", { exact: true }).fill(name);
    await page.getByLabel(permission).check();
    await click("Make role");
  };
  const assertClerkSees = async (wanted) => {
    await signIn("clerk");
    await click("Tenants");
    assert.deepEqual(await buttons(), [wanted]);
  };

  await openRoles("shopkeeper");
  await make("Closer", "Delete the store");
  await make("Sign painter", "Rename the store");
  await click("Give Sign painter", card(2));
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
  await make(markup, "Rename the store");
  await click(`Give ${markup}`, card(0));
  assert.deepEqual(await texts(".tag.good"), [markup, "Sign painter"]);
  assert.equal(await page.locator("#injected").count(), 0);
  await assertClerkSees("Rename");

  await openRoles("manager");
  assert.equal(await page.getByText("Make role", { exact: true }).count(), 0);
  assert.equal((await buttons())[2], `Give ${markup} Take Sign painter`);
  await card(2).getByText(`Give ${markup}`).evaluate((it) => (it.value = "Closer"));
  await click(`Give ${markup}`, card(2));
  assert.deepEqual(await texts("[role=alert]"), ["That role carries more than you hold"]);

  await page.goto("/stores/2/roles");
  await click("Take Sign painter");
  await assertClerkSees("");
});

test("an admin reads the route table", async () => {
  await signIn("admin");
  await click("Routes");
  const [rules, access] = await page.locator("tr", { hasText: "/api/admin/stats" }).allInnerTexts();
  assert.match(rules, /roles.*admin/);
  assert.match(access, /401\s+allowed\s+403/);

  await signIn("editor");
  await page.goto("/system/routes");
  assert.deepEqual(await texts("h1"), ["403 Forbidden"]);
});

test("a form on another origin cannot act for the user", async (t) => {
  // Another port is the same site, so SameSite lets the cookie through and the server has to refuse.
  const other = createServer((_, response) => {
    response.setHeader("content-type", "text/html");
    response.end(`<form method="post" action="${site}/articles/2/delete"><button>Go</button></form>`);
  }).listen(0, "127.0.0.1");
  t.after(() => other.close().closeAllConnections());
  await once(other, "listening");

  await signIn("admin");
  await page.goto(`http://127.0.0.1:${other.address().port}/`);
  await click("Go");
  assert.deepEqual(await texts("h1"), ["403 Forbidden"]);
  await page.goto("/");
  assert.equal(await page.locator("article").count(), 3);
});
