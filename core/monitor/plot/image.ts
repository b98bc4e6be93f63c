/** Paints a plot's image under its series. */
import type uPlot from "uplot";
import type { Plot } from "./spec.ts";

/** From dark to bright, with the lightness rising all the way. */
const STOPS = [
  [8, 10, 36],
  [38, 44, 130],
  [22, 120, 168],
  [48, 190, 140],
  [224, 226, 70],
  [255, 252, 230],
];

export function drawImage(chart: uPlot, { image, x, y }: Plot): void {
  if (!image) return;
  const { columns, values, min, max } = image;
  const pixels = new ImageData(columns, values.length / columns);
  for (let i = 0; i < values.length; i++) {
    const place = (STOPS.length - 1) * Math.max(0, Math.min(0.9999, (values[i] - min) / (max - min) || 0));
    const [low, high] = [STOPS[Math.floor(place)], STOPS[Math.floor(place) + 1]];
    for (let part = 0; part < 3; part++) pixels.data[4 * i + part] = low[part] + (high[part] - low[part]) * (place % 1);
    pixels.data[4 * i + 3] = 255;
  }
  const source = new OffscreenCanvas(pixels.width, pixels.height);
  source.getContext("2d")?.putImageData(pixels, 0, 0);
  const [left, right] = [x.min, x.max].map((value = 0) => chart.valToPos(value, "x", true));
  const [bottom, top] = [y.min, y.max].map((value = 0) => chart.valToPos(value, "y", true));
  chart.ctx.imageSmoothingEnabled = false;
  chart.ctx.drawImage(source, left, top, right - left, bottom - top);
}
