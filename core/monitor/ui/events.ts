/** Events or messages as a chart of one field, or as a table. */
import { el, setText } from "../dom.ts";
import { PlotView } from "../plot/view.ts";
import { type Events, NO_EVENTS } from "../probe/history.ts";
import { chart, numericFields, table } from "../probe/views.ts";
import { PLOT_HEIGHT } from "./scope.ts";
import { chooser, tableOf } from "./widgets.ts";

const FEW = 3;

/** Events of a few numbers are charted, by a field that is no counter if there is one. Others make a table. */
function firstChoice(events: Events, fields: readonly string[]): string {
  if (fields.length > FEW || table(events).columns.length > fields.length + 1) return "";
  return fields.find((name) => !Number.isInteger(events.recent.at(-1)?.[name])) ?? fields.at(-1) ?? "";
}

export class EventsView {
  private readonly count = el("span.hint", {}, "none so far");
  private readonly choice = el("span");
  private readonly rows = el("div.table");
  private readonly plot = new PlotView(PLOT_HEIGHT);
  readonly tools = [this.count, this.choice];
  readonly body = el("div", {}, this.rows, this.plot.element);
  private events = NO_EVENTS;
  private offered = -1;

  /** `field` is what to chart, or "" for the table. */
  constructor(private field?: string) {}

  show(events: Events): void {
    this.events = events;
    const fields = numericFields(events);
    this.field ??= firstChoice(events, fields);
    if (fields.length !== this.offered) {
      this.offered = fields.length;
      const options = [["table", ""], ...fields.map((name) => [name, name])] as [string, string][];
      const choose = (field: string): void => {
        this.field = field;
        this.show(this.events);
      };
      this.choice.replaceChildren(chooser("Show", options, this.field, choose));
    }
    setText(this.count, `${events.total} so far`);
    this.plot.element.hidden = this.field === "";
    this.rows.replaceChildren(this.field === "" ? tableOf(table(events)) : "");
    if (this.field !== "") this.plot.show(chart(events, { title: "", y: this.field }));
  }
}
