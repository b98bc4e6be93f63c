/** Draws each plot of a report where its data stands. */
import "../theme.css";
import "./report.css";
import { PlotView } from "../plot/view.ts";

for (const data of document.querySelectorAll(".plot-data")) {
  const view = new PlotView();
  data.before(view.element);
  view.show(JSON.parse(data.textContent ?? ""));
}
