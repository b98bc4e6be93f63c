/** What is known about a recording before its samples are read. */
import type { Tag } from "../../core/index.ts";
import type { Datatype } from "./datatype.ts";

/** A stretch of a file that holds samples. */
export interface Extent {
  readonly offset: number;
  readonly bytes: number;
}

export interface Recording {
  /** The file that holds the samples, or `-`. */
  readonly path: string;
  readonly container: "raw" | "wav" | "sigmf";
  readonly datatype: Datatype;
  readonly channels: number;
  /** In Hz, if the file or the caller says. */
  readonly rate?: number;
  /** The centre frequency at the first sample, if the file says. */
  readonly frequency?: number;
  /** Whole samples in each channel. Infinity for a pipe or a device. */
  readonly length: number;
  /** Where the samples are. Absent for a pipe or a device. */
  readonly extents?: readonly Extent[];
  /** In order of index. */
  readonly tags: readonly Tag[];
  readonly sha512?: string;
  /** What is odd about it, for the user. */
  readonly warnings: readonly string[];
}

/** What the caller knows. The file's own word comes first; an empty format or a rate of 0 says nothing. */
export interface RecordingHints {
  readonly format?: string;
  readonly rate?: number;
  readonly channels?: number;
}
