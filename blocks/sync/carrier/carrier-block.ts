/** What the PLL and the Costas loop have in common. */
import {
  type BlockInstance,
  number,
  optional,
  type Plan,
  type PlanContext,
  type StreamInput,
  ValueError,
  type Values,
} from "../../../core/block/index.ts";
import { FiniteGuard } from "../../stream/index.ts";
import { loopGains, loopParams } from "../loop-filter.ts";
import { CarrierLoop } from "./carrier-loop.ts";

export const CARRIER_PARAMS = {
  ...loopParams("sample rate"),
  frequency: number({ unit: "Hz", default: 0, description: "Where the carrier is expected." }),
  max_offset: optional(
    number({
      unit: "Hz",
      minimum: 0,
      description: "How far from `frequency` the loop may go; rate/(4·order) by default.",
    }),
  ),
};

type Params = Values<typeof CARRIER_PARAMS>;

export function planCarrier(params: Params, { rate }: PlanContext): Plan {
  if (Math.abs(params.frequency) > rate / 2) throw new ValueError(`it must lie within ±${rate / 2} Hz.`, "frequency");
  loopGains(params, rate);
  return {};
}

export function carrierBlock(
  order: number,
  params: Params,
  input: StreamInput,
  warn: (text: string) => void,
): Pick<BlockInstance<Params>, "update" | "frequencyShift"> & {
  process(
    inputs: { in: Float32Array },
    outputs: { out: Float32Array; frequency: Float32Array; carrier?: Float32Array },
  ): void;
} {
  const { rate } = input;
  const { frequency: centreHz, max_offset: maxOffsetHz = rate / (4 * order) } = params;
  const loop = new CarrierLoop({ order, rate, centreHz, maxOffsetHz }, loopGains(params, rate));
  const guard = new FiniteGuard(input, warn);
  return {
    frequencyShift: () => Number.NaN,
    process: ({ in: x }, { out, frequency, carrier }) =>
      loop.track(out, guard.clean(x), frequency, carrier, Math.max(input.startup - input.index, 0)),
    update(next) {
      loop.gains = loopGains(next, rate);
    },
  };
}
