export { CELL, instructionSet, type Kernels, kernelSets, kernels } from "./kernels.ts";
