/** The dongle is a script of ours. */
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { firstValueFrom } from "rxjs";
import { expect, onTestFinished, test } from "vitest";
import { loadGraph, packageFile, runGraph } from "../../../core/index.ts";
import { scratch } from "../../support/cli.ts";
import { play } from "../../support/graphs.ts";
import { freePort } from "../../support/ports.ts";
import { amplitudeAt } from "../../support/signals.ts";
import { programs } from "../audio/support.ts";

const shipped = (...steps: string[]) => packageFile("flowgraphs", ...steps);

/** fm-radio.yaml, and the amplitude of a tone in the latest of what it plays. */
async function radio(options, run = {}) {
  const started = runGraph(
    await loadGraph(shipped("fm-radio.yaml"), { ...options, set: { system: "page", volume: "0 dB", ...options.set } }),
    run,
  );
  onTestFinished(() => started.stop());
  let latest = [];
  started.tap("level[0]").subscribe(({ samples }) => {
    latest = [...latest, ...samples].slice(-2400);
  });
  return { run: started, level: (hertz) => () => amplitudeAt(latest, hertz / 48e3) };
}

test("fm-radio.yaml starts rtl_tcp, sets the dongle up, and tunes it to a station", async () => {
  const folder = programs({
    rtl_tcp: `exec "${process.execPath}" "${packageFile("test", "blocks", "rtl", "server.mjs")}" "$@" >"$HERE/told"`,
  });
  const { run, level } = await radio({
    radios: shipped("radios", "rtl-sdr.yaml"),
    set: { rate: "250 kHz", error: "-12 ppm" },
  });
  await firstValueFrom(run.tap("listen"));
  await run.set("station", "100.3 MHz");
  await expect.poll(level(1000), { timeout: 30_000 }).toBeCloseTo(0.5 / Math.hypot(1, 2 * Math.PI * 0.075), 2);
  await expect(run.set("station", "3 GHz")).rejects.toThrow(/this radio reaches from/);
  expect(readFileSync(join(folder, "told"), "utf8")).toBe("2=250000 5=-12 9=0 1=100000000 3=1 4=300 14=0 1=100300000 ");
});

test("and tunes from one station of a recording to the other, but not beyond it", async () => {
  const input = join(scratch(), "band.sigmf-meta");
  await play(shipped("fm-band.yaml"), { set: { output: input }, duration: 0.25 });
  const { run, level } = await radio({ set: { input, repeat: true } }, { speed: 2 });
  await expect.poll(level(440), { timeout: 30_000 }).toBeCloseTo(0.45, 1);
  await run.set("station", "100.3 MHz");
  await expect.poll(level(880), { timeout: 30_000 }).toBeCloseTo(0.45, 1);
  await expect(run.set("station", "101 MHz")).rejects.toThrow(/reaches from 99.52 MHz to 100.48 MHz/);
});

const listen = (settings, rate = 1.024e6) => {
  const radios = join(
    scratch({ "r.yaml": `iqflow: 1\nradios: { receiver: { backend: rtl_tcp, ${settings} } }` }),
    "r.yaml",
  );
  return play({ blocks: { listen: { type: "uhd.source", radio: "receiver", frequency: 1e8, rate } } }, { radios });
};

test("a wrong rate, a server without a dongle, and another kind of server are told", async () => {
  await expect(listen("device: 0", 5e5)).rejects.toThrow(/listen.rate: an RTL-SDR takes/);
  programs({ rtl_tcp: "echo 'No supported devices found.' >&2; exit 1" });
  await expect(listen("device: 0")).rejects.toThrow(/rtl_tcp ended: No supported devices found/);
  const port = await freePort();
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .resume()
      .write("SSH-2.0\r\n"),
  ).listen(port, "127.0.0.1");
  onTestFinished(() => void server.close());
  await expect(listen(`address: ${port}`)).rejects.toThrow(/is not an rtl_tcp server/);
});

test.each(["hackrf", "pluto"])("the radios file of a %s loads", async (name) => {
  const { blocks } = await loadGraph(shipped("fm-radio.yaml"), { radios: shipped("radios", `${name}.yaml`) });
  expect(blocks.find(({ path }) => path === "listen").rate).toBe(2.4e6);
});
