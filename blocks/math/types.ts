/** The port types of element-wise blocks. Each takes frames too, and keeps their length. */
import { SIGNAL_ITEM } from "../../core/block/index.ts";

export const COMPLEX = ["complex", "complex[]"] as const;
export const REAL = ["real", "real[]"] as const;
export const NUMERIC = [...SIGNAL_ITEM, "int16", "int32", "int16[]", "int32[]"] as const;
export const SIGNAL_FRAMES = ["complex[]", "real[]"] as const;
