/** Samples a CPU second through single blocks, ours and GNU Radio's, each fed noise from a repeating vector. */
import { spawnSync } from "node:child_process";
import { loadGraph, runGraph } from "../../core/index.ts";
import { PYTHON } from "../support/needs.ts";
import { gaussians } from "../support/signals.ts";

const SAMPLES = 2e7;
const TABLE = 8192;

const CASES: [type: string, params: object, input: "complex" | "real", theirs: string][] = [
  ["resampler.rational", { interpolation: 3, decimation: 5 }, "complex", "filter.rational_resampler_ccf(3, 5)"],
  ["resampler.arbitrary", { rate: 441.1e3 }, "complex", "filter.pfb.arb_resampler_ccf(0.4411, atten=80)"],
  [
    "filter.iir",
    { feedforward: [0.2, 0.1, 0.2], feedback: [1, -1.2, 0.5] },
    "real",
    "filter.iir_filter_ffd([0.2, 0.1, 0.2], [1, -1.2, 0.5], False)",
  ],
  ["filter.moving_average", { samples: 100 }, "complex", "blocks.moving_average_cc(100, 0.01)"],
  ["filter.dc_blocker", { samples: 100 }, "complex", "filter.dc_blocker_cc(100, False)"],
  ["analog.agc", {}, "complex", "analog.agc2_cc()"],
  ["fm.modulator", { deviation: 75e3 }, "real", "analog.frequency_modulator_fc(0.47)"],
  ["sync.pll", {}, "complex", "analog.pll_carriertracking_cc(0.01, 1, -1)"],
  ["sync.costas", { order: 4 }, "complex", "digital.costas_loop_cc(0.01, 4)"],
  [
    "sync.symbols",
    { samples_per_symbol: 4 },
    "complex",
    "digital.symbol_sync_cc(digital.TED_GARDNER, 4, 0.02, max_deviation=0.02)",
  ],
  ["channel.fading", { doppler: 100 }, "complex", "channels.fading_model(8, 1e-4, False, 0, 1)"],
];

const SCRIPT = `
import sys, time, numpy as np
from gnuradio import analog, blocks, channels, digital, filter, gr
block, real = eval(sys.argv[1]), sys.argv[2] == "real"
x = np.random.default_rng(1).normal(size=2 * ${TABLE})
source = blocks.vector_source_f(x.tolist(), True) if real else blocks.vector_source_c(x.view(complex).tolist(), True)
top = gr.top_block()
top.connect(source, blocks.head(4 if real else 8, ${SAMPLES}), block, blocks.null_sink(block.output_signature().sizeof_stream_item(0)))
began = time.process_time()
top.run()
print("\\n", time.process_time() - began)
`;

async function ourSeconds(type: string, params: object, output: string): Promise<number> {
  const noise = gaussians(2 * TABLE);
  const values = Array.from({ length: TABLE }, (_, n) => [noise[2 * n], output === "real" ? 0 : noise[2 * n + 1]]);
  const graph = await loadGraph({
    blocks: {
      source: { type: "vector.source", values, rate: 1e6, repeat: true, output },
      block: { type, ...params },
      sink: { type: "null.sink" },
    },
    connect: ["source -> block -> sink"],
  });
  const before = process.cpuUsage();
  await runGraph(graph, { duration: SAMPLES / 1e6 }).done;
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export default async function bench(): Promise<void> {
  console.log("| block | iqflow, MS/s | GNU Radio, MS/s | ratio |\n| --- | --: | --: | --: |");
  for (const [type, params, input, code] of CASES) {
    const ours = SAMPLES / 1e6 / (await ourSeconds(type, params, input));
    const { status, stdout } = spawnSync(PYTHON, ["-c", SCRIPT, code, input], { encoding: "utf8" });
    const theirs = SAMPLES / 1e6 / Number(stdout?.trim().split("\n").at(-1));
    const compared = status === 0 ? `${theirs.toFixed(0)} | ${(ours / theirs).toFixed(1)}` : "not run | ";
    console.log(`| \`${type}\` | ${ours.toFixed(0)} | ${compared} |`);
  }
}
