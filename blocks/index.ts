/** The built-in families. A family may import the index of one that comes before it in this list. */
import type { Plugin } from "../core/graph/index.ts";
import air from "./air/index.ts";
import analog from "./analog/index.ts";
import array from "./array/index.ts";
import audio from "./audio/index.ts";
import beamforming from "./beamforming/index.ts";
import burst from "./burst/index.ts";
import channel from "./channel/index.ts";
import coding from "./coding/index.ts";
import fec from "./fec/index.ts";
import file from "./file/index.ts";
import filter from "./filter/index.ts";
import gnuradio from "./gnuradio/index.ts";
import math from "./math/index.ts";
import measure from "./measure/index.ts";
import message from "./message/index.ts";
import modem from "./modem/index.ts";
import network from "./network/index.ts";
import ofdm from "./ofdm/index.ts";
import radio from "./radio/index.ts";
import recording from "./recording/index.ts";
import rtl from "./rtl/index.ts";
import stream from "./stream/index.ts";
import symbol from "./symbol/index.ts";
import sync from "./sync/index.ts";
import usrp from "./usrp/index.ts";
import zmq from "./zmq/index.ts";

const families: readonly Plugin[] = [
  stream,
  message,
  math,
  filter,
  gnuradio,
  file,
  zmq,
  channel,
  analog,
  sync,
  coding,
  fec,
  network,
  audio,
  symbol,
  ofdm,
  measure,
  burst,
  modem,
  radio,
  air,
  usrp,
  recording,
  rtl,
  beamforming,
  array,
];

export default families;
