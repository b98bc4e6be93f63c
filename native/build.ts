/** The addons, and how each is built. */
import { type Addon, compileAddon, hasHeader, isCurrent } from "./compile.ts";
import { addonPath, nativePath } from "./folder.ts";

export function kernelAddon(): Addon {
  const x86 = { avx2: ["-mavx2", "-mfma"], avx512: ["-mavx512f", "-mavx512dq", "-mfma"] };
  const sets = Object.entries({ baseline: [], ...(process.arch === "x64" ? x86 : {}) });
  const tables = sets.map(([name, flags]) => ({ file: "table.cc", flags: [`-DIQFLOW_ISA=${name}`, ...flags] }));
  return {
    folder: nativePath("kernels"),
    subfolders: ["items", "links"],
    units: [{ file: "addon.cc" }, ...tables],
    output: addonPath("kernels"),
  };
}

export function uhdAddon(): Addon {
  const units = [{ file: "addon.cc", flags: ["-O2"] }];
  return { folder: nativePath("uhd"), units, libraries: ["-luhd", "-pthread"], output: addonPath("uhd") };
}

export function hasUhdHeaders(): boolean {
  return hasHeader("uhd/version.h");
}

async function buildKernels(): Promise<void> {
  if (isCurrent(kernelAddon())) return;
  process.stderr.write("Compiling the SIMD kernels...\n");
  await compileAddon(kernelAddon());
}

/** Only USRPs need it, so a failure is told and the build goes on. */
async function buildUhd(): Promise<void> {
  const addon = uhdAddon();
  if (isCurrent(addon) || !hasUhdHeaders()) return;
  process.stderr.write("Compiling the binding to UHD...\n");
  await compileAddon(addon).catch((error: Error) => {
    const lines = error.message.split("\n").filter((line) => /error|cannot find/.test(line));
    process.stderr.write(
      `${lines.slice(0, 5).join("\n")}\nThe binding to UHD did not build. All but USRPs will work.\n`,
    );
  });
}

/** Builds what is missing or out of date. */
export async function buildAddons(): Promise<void> {
  await Promise.all([buildKernels(), buildUhd()]);
}
