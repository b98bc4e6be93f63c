/** Gives core the built-in families. Each entry point imports it. */
import families from "../../blocks/index.ts";
import { RESERVED } from "../../blocks/reserved.ts";
import { builtIns, reservedTypes } from "../graph/index.ts";

builtIns.push(...families);
reservedTypes.push(...RESERVED);

export type { RadioBackend, ReceiveChannel, TransmitChannel } from "../../blocks/radio/index.ts";
