/** Every peer is our own, on loopback. */
import { execFile } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { parseAddress } from "../../../blocks/network/index.ts";
import { runBlock } from "../../../core/entry/testing.ts";
import { loadGraph, runGraph } from "../../../core/index.ts";
import { lacksGnuRadio, PYTHON } from "../../support/needs.ts";
import { freePort } from "../../support/ports.ts";
import { gaussians, maxError } from "../../support/signals.ts";
import { cross, listening } from "./support.ts";

const x = gaussians(2 * 5001, 1, 0.2);
const timed = (hexes) => hexes.map((hex, time) => ({ time, value: { hex } }));

test("a bare port, and localhost, are on loopback", () => {
  for (const text of ["7355", ":7355", "localhost:7355"])
    expect(parseAddress(text)).toEqual({ host: "127.0.0.1", port: 7355 });
  expect(() => parseAddress("tcp://a:1")).toThrow(/is not like 7355/);
});

test.each(["udp", "tcp"])("%s carries a stream whole, and as integers", async (protocol) => {
  expect((await cross(protocol, { inputs: { in: x } })).y).toEqual([...x]);
  expect(maxError((await cross(protocol, { inputs: { in: x } }, { format: "ci16_be" })).y, x)).toBeLessThan(2 ** -15);
});

test.each(["length", "kiss"])("TCP keeps packets apart by %s", async (framing) => {
  const hexes = ["c0db", "00", "ab".repeat(70000)];
  expect(
    (await cross("tcp", { messages: { in: timed(hexes) } }, { packets: true, framing })).events.map(({ hex }) => hex),
  ).toEqual(hexes);
});

test("a lost datagram is a gap, and a late or odd one is dropped aloud", async () => {
  const port = await freePort();
  const { result } = await listening({
    type: "udp.source",
    address: port,
    rate: 1e3,
    format: "ri16_le",
    header: "sequence",
  });
  const socket = createSocket("udp4");
  const numbered = (sequence) => [Buffer.of(sequence, 0, 0, 0, 0, 0, 0, 0), Int16Array.of(sequence * 1024, 0)];
  for (const parts of [numbered(7), numbered(10), numbered(9), [Buffer.alloc(9)], numbered(11), [Buffer.alloc(0)]]) {
    await new Promise((sent) => socket.send(parts, port, "127.0.0.1", sent));
  }
  socket.close();
  const { y, tags, summary } = await result();
  expect(y.map((value) => 32 * value)).toEqual([7, 0, 0, 0, 0, 0, 10, 0, 11, 0]);
  expect(tags).toMatchObject([{ index: 2, key: "gap", value: 4 }]);
  expect(summary.figures).toEqual({ lost_samples: 4, messages_dropped: 2 });
});

test("a source and a sink at one address are one KISS server, which outlasts a client", async () => {
  const port = await freePort();
  const tnc = { address: port, listen: true, packets: true, framing: "kiss" };
  const graph = await loadGraph({
    blocks: { from: { type: "tcp.source", ...tnc }, to: { type: "tcp.sink", ...tnc } },
    connect: ["from -> to"],
  });
  const run = runGraph(graph);
  await new Promise((resolve) => run.status.subscribe((status) => status === "running" && resolve()));
  for (const turn of [1, 2]) {
    const client = connect(port, "127.0.0.1");
    // A command that sets a delay, and then data for port 2 in two pieces.
    client.write(Buffer.of(0xc0, 1, 30, 0xc0, 0xc0, 0x20, turn, 0xdb));
    await sleep(10);
    client.write(Buffer.of(0xdc, 0xc0));
    expect([...(await once(client, "data"))[0]]).toEqual([0xc0, 0x20, turn, 0xdb, 0xdc, 0xc0]);
    client.end();
  }
  expect((await run.stop()).warnings).toEqual([]);
});

test("a port in use, and messages that nobody takes, are told", async () => {
  const address = await freePort();
  const { run } = await listening({ type: "tcp.source", address, listen: true, packets: true });
  await expect(runBlock("tcp.sink", { params: { address }, inputs: { in: x } })).rejects.toThrow(
    /cannot listen on 127.0.0.1:\d+: the port is in use/,
  );
  await run.stop();
  const { summary } = await runBlock("tcp.sink", {
    params: { address, packets: true },
    messages: { in: timed(["00"]) },
  });
  expect(summary.figures).toEqual({ messages_dropped: 1 });
});

const PEER = `
import sys, time, pmt
from gnuradio import blocks, gr, network, zeromq
udp, pull, push = sys.argv[1:]
top = gr.top_block()
top.connect(blocks.vector_source_f(list(range(1000))), network.udp_sink(4, 1, "127.0.0.1", int(udp), 1, 408, False))
source, sink, store = zeromq.pull_msg_source(pull), zeromq.push_msg_sink(push), blocks.message_debug()
top.msg_connect(source, "out", store, "store")
top.msg_connect(source, "out", sink, "in")
top.start()
sink.to_basic_block()._post(pmt.intern("in"), pmt.cons(pmt.intern("freq"), pmt.from_double(1.5)))
while store.num_messages() < 2:
    time.sleep(0.01)
time.sleep(0.3)
top.stop()
top.wait()
print("=", pmt.is_pdu(store.get_message(0)), pmt.to_python(store.get_message(1)))
`;

describe.skipIf(lacksGnuRadio())("GNU Radio", () => {
  test("sends us numbered datagrams, and trades PDUs, pairs and dictionaries over ZeroMQ", async () => {
    const [udp, ...ports] = [await freePort(), await freePort(), await freePort()];
    const [pull, push] = ports.map((port) => `tcp://127.0.0.1:${port}`);
    const stream = await listening({
      type: "udp.source",
      address: udp,
      rate: 1e3,
      format: "rf32_le",
      header: "sequence",
      timeout: 1,
    });
    const messages = [{ hex: "0102", snr: 2.5 }, { gain: 3 }].map((value, time) => ({ time, value }));
    const [{ stdout }, , back] = await Promise.all([
      promisify(execFile)(PYTHON, ["-c", PEER, udp, pull, push]),
      runBlock("zmq.message_sink", { params: { address: pull, socket: "push" }, messages: { in: messages } }),
      runBlock("zmq.message_source", { params: { address: push, socket: "pull", timeout: 1.5 } }),
    ]);
    expect(stdout).toContain("= True {'gain': 3}");
    expect(back.messages.out.map(({ value }) => value)).toEqual(
      expect.arrayContaining([{ freq: 1.5 }, { snr: 2.5, payload: Uint8Array.of(1, 2) }, { gain: 3 }]),
    );
    const { y } = await stream.result();
    expect(y.length).toBeGreaterThanOrEqual(900);
    expect(y).toEqual(y.map((_, n) => n));
  });
});
