/** The kernels under AddressSanitizer and UBSan. Compiling them so takes half a minute, hence only when CI=true. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { packageFile } from "../../core/index.ts";
import { compileAddon, isCurrent } from "../../native/compile.ts";
import { addonPath } from "../../native/folder.ts";
import { kernelAddon, kernelSets } from "../../native/index.ts";
import { scratch } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";

const SANITIZE = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"];

const libraryOf = (name) => spawnSync("c++", [`-print-file-name=${name}`], { encoding: "utf8" }).stdout?.trim() ?? "";
// Node is not built with the sanitizer, so its library must come first, and with it the one that throws exceptions.
const PRELOAD = ["libasan.so", "libstdc++.so"].map(libraryOf);

async function sanitized({ folder, units }, output) {
  const addon = {
    ...{ folder, output, libraries: SANITIZE },
    units: units.map(({ file, flags = [] }) => ({ file, flags: [...flags, "-O1", "-g1", ...SANITIZE] })),
  };
  if (!isCurrent(addon)) await compileAddon(addon);
  return output;
}

function node(...args) {
  const env = { ...process.env, LD_PRELOAD: PRELOAD.join(":"), ASAN_OPTIONS: "detect_leaks=0" };
  return spawnSync(process.execPath, args, { env, encoding: "utf8" });
}

const wanted = !lacks("CI=true, for the sanitizers", process.env.CI === "true");

describe.runIf(wanted && !lacks("GCC's libasan", PRELOAD.every(existsSync)))("under the sanitizers", () => {
  test("every kernel takes right arguments, and refuses or survives wrong ones", { timeout: 900_000 }, async () => {
    const addon = await sanitized(kernelAddon(), addonPath("kernels-sanitized"));
    const outfile = join(scratch(), "abuse.mjs");
    const entryPoints = [packageFile("test", "native", "abuse.ts")];
    await build({ entryPoints, outfile, bundle: true, platform: "node", format: "esm" });
    const { status, stdout, stderr } = node(outfile, addon);
    expect([stderr, status]).toEqual(["", 0]);
    const report = JSON.parse(stdout);
    expect(report.length).toBe(Object.values(kernelSets()).flatMap(Object.keys).length);
    expect(report.filter(({ accepted, refused }) => accepted < 50 || refused < 50)).toEqual([]);
  });

  test("a read one float past a typed array is caught", async () => {
    const folder = scratch({
      "overrun.cc": `#include <node_api.h>
        static napi_value past(napi_env env, napi_callback_info info) {
          size_t count = 1, length;
          napi_value value;
          void* data;
          napi_get_cb_info(env, info, &count, &value, nullptr, nullptr);
          napi_get_typedarray_info(env, value, nullptr, &length, &data, nullptr, nullptr);
          napi_create_double(env, static_cast<float*>(data)[length], &value);
          return value;
        }
        NAPI_MODULE_INIT() {
          napi_create_function(env, "past", 4, past, nullptr, &exports);
          return exports;
        }`,
    });
    const addon = await sanitized({ folder, units: [{ file: "overrun.cc" }] }, join(folder, "overrun.node"));
    const { stderr } = node("-e", "require(process.argv[1])(new Float32Array(new ArrayBuffer(20)))", addon);
    expect(stderr).toContain("AddressSanitizer: heap-buffer-overflow");
  });
});
