/** Runs one block of ours, and asks GNU Radio what its own blocks give. */
import { execFileSync } from "node:child_process";
import { runBlock } from "../../core/entry/testing.ts";
import { PYTHON } from "./needs.ts";

const SCRIPT = `
import json, sys, time
import numpy as np, pmt
from gnuradio import analog, blocks, digital, dtv, fec, fft, filter, gr
from gnuradio.fft import window
from gnuradio.filter import firdes

KINDS = {8: "c", 4: "f", 1: "b"}

def run(x, *chain, port=0, zeros=0):
    """Sends some zeros and then x, with complex samples interleaved, through the blocks."""
    kind = KINDS[chain[0].input_signature().sizeof_stream_item(0)]
    x = np.array(x, np.uint8 if kind == "b" else np.float32)
    source = getattr(blocks, "vector_source_" + kind)([0] * zeros + (x.view(np.complex64) if kind == "c" else x).tolist())
    sink = getattr(blocks, "vector_sink_" + KINDS[chain[-1].output_signature().sizeof_stream_item(port)])()
    top = gr.top_block()
    top.connect(source, *chain)
    top.connect((chain[-1], port), sink)
    top.run()
    return sink.data()

TYPES = {"c": np.complex64, "f": np.float32, "b": np.uint8, "s": np.int16, "i": np.int32}

def flow(kinds, inputs, *chain, outputs=1, tags=()):
    """Several inputs, of the first of the two kinds, through the blocks. Gives the outputs one after another."""
    top, sinks = gr.top_block(), []
    length = lambda signature, kind: signature.sizeof_stream_item(0) // np.dtype(TYPES[kind]).itemsize
    for port, x in enumerate(inputs):
        x = np.array(x, np.float32).view(np.complex64) if kinds[0] == "c" else np.array(x).astype(TYPES[kinds[0]])
        source = getattr(blocks, "vector_source_" + kinds[0])(x.tolist(), False, length(chain[0].input_signature(), kinds[0]), tags)
        top.connect(source, (chain[0], port))
    for first, second in zip(chain, chain[1:]):
        top.connect(first, second)
    for port in range(outputs):
        sinks.append(getattr(blocks, "vector_sink_" + kinds[1])(length(chain[-1].output_signature(), kinds[1])))
        top.connect((chain[-1], port), sinks[-1])
    top.run()
    return np.concatenate([np.array(sink.data()) for sink in sinks])

def pdus(bits, block, until=0):
    """The bytes of each message that the block makes of the bits. With \`until\`, soft bits repeat until there are so many."""
    top, store = gr.top_block(), blocks.message_debug()
    top.connect(blocks.vector_source_f(bits, True) if until else blocks.vector_source_b(bits), block)
    top.msg_connect(block, "out", store, "store")
    top.start()
    deadline = time.time() + 60
    while store.num_messages() < until and time.time() < deadline:
        time.sleep(0.01)
    if until:
        top.stop()
    top.wait()
    return [list(pmt.u8vector_elements(pmt.cdr(store.get_message(k)))) for k in range(store.num_messages())]

def flat(values):
    values = np.array(values)
    return (values.view(float) if np.iscomplexobj(values) else values).tolist()

cases, data = json.load(sys.stdin)
globals().update(data)
print("\\n" + json.dumps({name: flat(eval(code)) for name, code in cases.items()}))
`;

/** Evaluates Python expressions in one process. They can use `run(x, block, ...)` and the arrays in `data`. */
export function gnuRadio(cases: Record<string, string>, data: Record<string, ArrayLike<number>> = {}) {
  const arrays = Object.fromEntries(Object.entries(data).map(([name, values]) => [name, Array.from(values)]));
  const input = JSON.stringify([cases, arrays]);
  const printed = execFileSync(PYTHON, ["-c", SCRIPT], { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  return JSON.parse(printed.trim().split("\n").at(-1));
}

/** The `out` of a block that is fed `x`, in chunks of an awkward size. */
export async function through(type: string, params: object, x: ArrayLike<number>, trial = {}) {
  return (await runBlock(type, { params, inputs: { in: x }, chunk: 333, ...trial })).outputs.out;
}

/** The mean power of interleaved complex samples. */
export function meanPower(x: ArrayLike<number>): number {
  return (2 * Array.from(x).reduce((sum, part) => sum + part * part, 0)) / x.length;
}
