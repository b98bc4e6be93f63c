/** The monitor and the report as a user sees them, in headless Chromium. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { scratch } from "../../support/cli.ts";
import { CHROMIUM, lacksChromium } from "../../support/needs.ts";
import { monitored, SCOPE, TESTBED } from "./support.ts";

const PATIENT = { timeout: 90_000 };
const MARKUP = "<img id=injected src=x>";
const FAKE_MICROPHONE = ["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream", "--mute-audio"];

describe.skipIf(lacksChromium())("in Chromium", { timeout: 300_000 }, () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM, args: FAKE_MICROPHONE });
  });
  afterAll(() => browser.close());

  /** Any error in the page, and any request to another origin, fails the test. */
  async function open(url: string) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    const faults = [];
    page.setDefaultTimeout(PATIENT.timeout);
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (line) => line.text().includes("Content Security Policy") && faults.push(line.text()));
    page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  test("the page's microphone goes through the graph and is played again, beside the other views", async () => {
    const graph = `
      iqflow: 1
      blocks: { speak: { type: audio.source, system: page }, power: { type: math.rms, alpha: 0.00001 } }
      connect: [speak -> power]
      panels:
        - { title: Sound, stream: speak, view: sound }
        - { title: Level, stream: power, view: number }
        - { title: Values, stream: speak, view: histogram }
        - { title: Eye, stream: speak, view: eye, symbol_rate: 4 kHz }`;
    const page = await open((await monitored([join(scratch({ "g.yaml": graph }), "g.yaml")])).url);
    for (const name of ["Listen", "Microphone"]) await page.getByRole("button", { name, exact: true }).click();
    await page.getByText(/^Playing/).waitFor();
    // Chromium's microphone beeps.
    await expect
      .poll(async () => Number(await page.locator(".numbers dd").textContent()), PATIENT)
      .toBeGreaterThan(0.001);
    await page.getByRole("img", { name: "Value against Time in symbols" }).waitFor();
  });

  const peakIn = (scope) => async () => {
    const [, level, frequency, prefix] = /Peak (\S+) dB at (\S+) (k?)Hz/.exec(await scope.textContent()) ?? [];
    return { level: Number(level), frequency: frequency * (prefix ? 1000 : 1) };
  };

  test("the testbed's RSS falls with a relay and recovers, and the pilot peaks at its frequency", async () => {
    const page = await open((await monitored([TESTBED, "--duration", "1h", "--set", "tone=12.5kHz"])).url);
    /** The mean of the table's rows, in units of one relay's amplitude. */
    const rss = () =>
      page.locator(".probe table").evaluate(({ rows: [head, ...rows] }) => {
        const column = [...head.cells].findIndex((cell) => cell.textContent === "rss");
        return rows.reduce((sum, row) => sum + Number(row.cells[column].textContent), 0) / rows.length / 0.01;
      });
    const chart = page.getByRole("img", { name: "rss against Time" }).locator("canvas");
    const picture = () => chart.evaluate((canvas) => canvas.toDataURL());
    await expect.poll(rss, PATIENT).toBeGreaterThan(3.8);
    const before = await picture();
    await page.getByRole("switch", { name: "relay[2]" }).uncheck();
    await expect.poll(rss, PATIENT).toBeLessThan(3.02);
    expect(await rss()).toBeGreaterThan(2.5);
    expect(await picture()).not.toBe(before);
    await page.getByRole("switch", { name: "relay[2]" }).check();
    await expect.poll(rss, PATIENT).toBeGreaterThan(3.8);

    await page.getByRole("button", { name: "Open transmitter" }).click();
    await page.getByRole("button", { name: "transmitter/pilot.out →" }).click();
    await page.getByLabel("Trigger").selectOption("burst");
    const peak = peakIn(page.locator(".inspector"));
    await expect.poll(async () => Math.abs((await peak()).frequency - 12_500), PATIENT).toBeLessThan(10);
    await expect.poll(() => page.locator(".load").first().textContent(), PATIENT).toMatch(/^load [\d.]+%$/);

    await page.getByRole("button", { name: "Pause" }).click();
    await page.getByText("paused", { exact: true }).waitFor();
    await page.setViewportSize({ width: 360, height: 740 });
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth), PATIENT).toBe(360);
  });

  test("a control takes units, moves the peak, and says why it refuses a value", async () => {
    const { url, child } = await monitored([SCOPE]);
    const page = await open(url);
    const peak = peakIn(page.locator(".chart").first());
    const enter = async (name, text) => {
      const field = page.getByRole("textbox", { name });
      await expect.poll(() => field.inputValue(), PATIENT).not.toBe("");
      await field.fill(text);
      await field.press("Enter");
    };
    await enter("tone.frequency", "-0.2 MHz");
    await expect.poll(async () => Math.abs((await peak()).frequency + 200_000), PATIENT).toBeLessThan(30);
    expect((await peak()).level).toBeLessThan(-5.8);
    await expect.poll(async () => (await peak()).level, PATIENT).toBe(-6);
    await page.getByRole("slider", { name: "tone.frequency" }).fill("50");
    await expect.poll(async () => Math.abs((await peak()).frequency - 50_000), PATIENT).toBeLessThan(30);

    await enter("lowpass.cutoff", "900");
    await page.getByText("half the sample rate").waitFor();
    expect(await page.getByRole("textbox", { name: "lowpass.cutoff" }).inputValue()).toBe("150");
    child.kill("SIGKILL");
    await page.getByText("disconnected").waitFor();
  });

  test("incidents and errors are shown, and markup stays text, in the monitor and in the report", async () => {
    const name = "<img>&amp;";
    const cwd = scratch({
      "plugin.mjs": `import { boolean, defineBlock } from "iqflow";
const text = ${JSON.stringify(`</script>${MARKUP}`)};
export default { name: "test", blocks: [defineBlock({
  type: "test.trouble", summary: text, events: true, inputs: { in: "complex" },
  params: { fail: boolean({ default: false, tunable: true }) },
  create: ({ fail }, { event, warn, inputs }) => ({
    process() {
      if (fail) throw new Error("broke " + text);
      if (inputs.in.index > 0) return;
      warn("careful " + text);
      for (const n of [1, 2]) event(text, { incident: "late_burst", radio: text, [text]: n }, 0);
    },
    update: (params) => (fail = params.fail),
  }),
})] };`,
      "g.yaml": `iqflow: 1
description: ${MARKUP}
plugins: [./plugin.mjs]
blocks:
  tone: { type: signal.source, rate: 1 kHz }
  ${name}: { type: test.trouble }
connect: ["tone -> ${name}"]
panels: [{ title: "${MARKUP}", stream: tone, labels: "${MARKUP}" }]`,
    });
    const { url, outcome } = await monitored(["g.yaml", "--report", "run.html"], { cwd });
    const page = await open(url);
    await page.getByRole("button", { name, exact: true }).click();
    await page.locator(".inspector").getByRole("switch").check();
    await page.getByText("failed", { exact: true }).waitFor();
    expect((await outcome).status).toBe(1);

    for (const shown of [page, await open(pathToFileURL(join(cwd, "run.html")).href)]) {
      const text = await shown.locator("body").innerText();
      expect(text).toContain(`${name}: broke </script>${MARKUP}`);
      expect(text).toContain(`${name}: careful </script>${MARKUP}`);
      expect(text).toContain(`2 × late burst, the last at 0.000 s (radio </script>${MARKUP})`);
      expect(await shown.locator("svg .name").allTextContents()).toContain(name);
      expect(await shown.locator("img").count()).toBe(0);
      expect(await shown.locator(".uplot canvas").count()).toBeGreaterThan(0);
    }
  });
});
