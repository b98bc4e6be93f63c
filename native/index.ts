export { buildAddons, kernelAddon, uhdAddon } from "./build.ts";
export { type Addon, isCurrent } from "./compile.ts";
export { CELL, GMSK_LOOPS, GMSK_PHASES, instructionSet, type Kernels, kernelSets, kernels } from "./kernels.ts";
export { type KernelOptions, loadKernel } from "./load.ts";
export * from "./uhd.ts";
