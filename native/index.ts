export { hasUhdHeaders, kernelAddon, uhdAddon } from "./build.ts";
export { Fft, FrameTransform, twiddlesOf } from "./fft.ts";
export { COMBINE, ELEMENTARY, LOGIC, MAP } from "./items.ts";
export {
  alignedBytes,
  alignedFloats,
  CELL,
  FLOOR_MEMORY,
  FLOOR_TRACK,
  GMSK_LOOPS,
  GMSK_PHASES,
  instructionSet,
  type Kernels,
  kernelSets,
  kernels,
} from "./kernels.ts";
export { CLOCK, CLOCK_LOOP, EQUALISER_LOOP } from "./links.ts";
export { type KernelOptions, loadKernel, rebuildAddon } from "./load.ts";
export * from "./uhd.ts";
