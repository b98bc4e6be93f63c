/** The addons, and how each is built. */
import { type Addon, compileAddon, isCurrent } from "./compile.ts";
import { addonPath, nativePath } from "./folder.ts";

export function kernelAddon(): Addon {
  const x86 = { avx2: ["-mavx2", "-mfma"], avx512: ["-mavx512f", "-mavx512dq", "-mfma"] };
  const sets = Object.entries({ baseline: [], ...(process.arch === "x64" ? x86 : {}) });
  const tables = sets.map(([name, flags]) => ({ file: "table.cc", flags: [`-DIQFLOW_ISA=${name}`, ...flags] }));
  return { folder: nativePath("kernels"), units: [{ file: "addon.cc" }, ...tables], output: addonPath("kernels") };
}

/** Builds what is missing or out of date. */
export async function buildAddons(): Promise<void> {
  if (isCurrent(kernelAddon())) return;
  process.stderr.write("Compiling the SIMD kernels...\n");
  await compileAddon(kernelAddon());
}
