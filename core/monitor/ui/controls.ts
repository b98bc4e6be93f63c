/** A switch, list, slider or field for one parameter. A refused value shows the reason and goes back. */
import { messageOf } from "../../block/errors.ts";
import { el, setText } from "../dom.ts";
import { rounded } from "../format.ts";
import type { Control } from "../live/protocol.ts";
import { type Dial, dialFor } from "./dial.ts";
import { ask, type Feed } from "./feed.ts";

interface Input {
  readonly parts: readonly HTMLElement[];
  show(value: unknown): void;
}

type Send = (value: unknown) => void;

function toggle(ariaLabel: string, send: Send): Input {
  const box = el("input", { type: "checkbox", role: "switch", ariaLabel });
  box.onchange = () => send(box.checked);
  return { parts: [box], show: (value) => Object.assign(box, { checked: value === true }) };
}

function list(ariaLabel: string, choices: readonly unknown[], send: Send): Input {
  const select = el("select", { ariaLabel }, ...choices.map((choice) => new Option(String(choice))));
  select.onchange = () => send(choices[select.selectedIndex]);
  return { parts: [select], show: (value) => Object.assign(select, { value: String(value) }) };
}

/** Lists and maps are written as JSON. */
function field(ariaLabel: string, send: Send): Input {
  const text = el("input.text", { ariaLabel, spellcheck: false });
  text.onchange = () => {
    try {
      send(/^\s*[[{]/.test(text.value) ? JSON.parse(text.value) : text.value);
    } catch {
      send(text.value);
    }
  };
  const written = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value ?? undefined));
  return { parts: [text], show: (value) => Object.assign(text, { value: written(value) ?? "" }) };
}

/** A bare number is in the unit beside the field; any other unit may be typed. */
function knob(control: Control, send: Send): Input {
  const text = el("input.text", { ariaLabel: control.label, spellcheck: false });
  const slider = el("input", { type: "range", ariaLabel: `${control.label} slider` });
  const unit = el("span.unit");
  let dial: Dial | undefined;
  let held = false;
  const united = (typed: string): string =>
    (typed.trim() && Number.isFinite(Number(typed)) ? `${typed} ${dial?.unit ?? ""}` : typed).trim();
  text.onchange = () => send(united(text.value));
  slider.oninput = () => {
    text.value = slider.value;
    send(united(slider.value));
  };
  slider.onpointerdown =
    slider.onpointerup =
    slider.onpointercancel =
      ({ type }) => {
        held = type === "pointerdown";
      };
  const show = (value: unknown): void => {
    const number = typeof value === "number" ? value : 0;
    if (held) return;
    if (!dial || !Number.isFinite(dial.shown(number))) dial = dialFor(control, number);
    Object.assign(slider, { min: dial.min, max: dial.max, step: dial.step });
    slider.valueAsNumber = dial.shown(number);
    text.value = typeof value === "number" ? rounded(dial.shown(value), 10) : "";
    setText(unit, dial.unit);
  };
  return { parts: [slider, text, unit], show };
}

function inputFor(control: Control, send: Send): Input {
  const { schema, label } = control;
  if (schema.enum) return list(label, schema.enum, send);
  if (schema.type === "boolean") return toggle(label, send);
  return schema.type === "number" || schema.type === "integer" ? knob(control, send) : field(label, send);
}

export function controlFor(control: Control, feed: Feed): HTMLElement {
  const { name, label, schema } = control;
  const reason = el("p.refusal", { role: "alert" });
  let known: unknown;
  /** A slider makes values faster than they can be applied, so only the newest waits. */
  let waiting: unknown[] = [];
  let busy = false;
  const input = inputFor(control, async (value) => {
    waiting = [value];
    if (busy) return;
    busy = true;
    while (waiting.length > 0) {
      try {
        await ask("set", { name, value: waiting.pop() });
        setText(reason, "");
      } catch (error) {
        setText(reason, error instanceof TypeError ? "iqflow does not answer." : messageOf(error));
        input.show(known);
      }
    }
    busy = false;
  });
  const caption = el("span.label", { title: schema.description ?? name }, label);
  const kind = schema.type === "boolean" ? "switch" : "value";
  const element = el(`div.control.${kind}`, {}, el("label", {}, caption, ...input.parts), reason);
  feed.wantValue(element, name, (value) => {
    known = value;
    input.show(value);
  });
  return element;
}
