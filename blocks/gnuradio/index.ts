/** GNU Radio's own formats, which both its sockets and its files use. */
import { definePlugin } from "../../core/graph/index.ts";

export { nameOf, PmtReader } from "./pmt-read.ts";
export { pmtDouble, toPdu, toPmt } from "./pmt-write.ts";
export { isSegmentHeader, parseSegmentHeader, type SegmentHeader } from "./segment.ts";

export default definePlugin({ name: "gnuradio" });
