import { definePlugin } from "../../core/index.ts";
import { recordingBackend } from "./backend.ts";

export default definePlugin({ name: "recording", radios: [recordingBackend] });
