// One key of the design: its label, its control or table, and its faults.
import { button, controlFor, element } from "./dom.js";
import { draft } from "./draft.js";
import { Grid } from "./grid.js";

export class Field {
  // `target` names the key as PART.KEY. `edited` is called after each change.
  constructor(declared, target, edited) {
    Object.assign(this, { declared, target, edited });
    const typed = draft.changes.edits[target];
    const name = element("span", { className: "name" }, declared.label, " ", element("code", {}, declared.key));
    const help = element("small", { className: "help" }, declared.help);
    this.error = element("span", { className: "error" });
    const isText = typeof typed === "string" && declared.file === undefined;
    if (Array.isArray(typed) || (declared.rows && !isText)) {
      this.node = element("div", { className: "field table" }, name, help, ...this.table(typed), this.error);
      this.node.dataset.target = target;
      return;
    }
    this.control = controlFor(declared, typed ?? declared.text, declared.long ? "textarea" : "input");
    Object.assign(this.control, { name: target, oninput: () => this.set(this.control.value) });
    this.node = element("label", { className: "field" }, name, this.control, element("small", {}, declared.unit), help, this.error);
  }

  get isGiven() {
    return Boolean(draft.changes.edits[this.target] ?? this.declared.text);
  }

  set(typed) {
    draft.changes.edits[this.target] = typed;
    this.edited();
  }

  table(typed) {
    const { label, columns, file } = this.declared;
    const rows = Array.isArray(typed) ? typed : this.declared.rows;
    this.grid = new Grid(label, columns, rows, (changed) => this.set(changed), (pasted, room) => this.read({ pasted }, room));
    return file === undefined ? [this.grid.node] : [this.grid.node, this.fileChoice(Array.isArray(typed) ? "" : typed ?? file)];
  }

  // Points may come from a file in place of the table, which keeps its rows meanwhile.
  fileChoice(file) {
    const show = () => {
      this.grid.node.hidden = Boolean(this.control.value.trim());
      copy.hidden = !this.grid.node.hidden;
    };
    const copy = button("Edit its points as a table", async () => {
      const answer = await this.read({ file: this.control.value }, Infinity);
      if (!answer) return;
      this.control.value = "";
      show();
      this.grid.change(() => { this.grid.rows = answer.rows.map((cells) => ({ cells, comments: [] })); });
    });
    this.control = element("input", { name: this.target, value: file, placeholder: "flank.csv", spellcheck: false });
    this.control.oninput = () => {
      show();
      this.set(this.grid.node.hidden ? this.control.value : this.grid.rows);
    };
    show();
    return element("label", { className: "row" }, element("small", {}, "Or a CSV or DXF file beside the design"), this.control, copy);
  }

  async read(source, room) {
    const answer = await draft.ask("rows", { target: this.target, ...source });
    const isTooWide = answer.rows?.some((cells) => cells.length > room) && !answer.has_whole_rows;
    if (!answer.problems && !isTooWide) return answer;
    this.error.textContent = answer.problems?.[0][1] ?? "Nothing was pasted: it has more columns than there are from this cell on.";
    return undefined;
  }

  // What knitcad has chosen for a key that is left out.
  suggest(value) {
    if (this.grid) return;
    const shown = (this.control.value ? undefined : value) ?? this.declared.default;
    if (this.control.options) this.control.options[0].text = shown ? `(${shown})` : "";
    else this.control.placeholder = shown;
  }

  clear() {
    this.error.textContent = "";
    this.grid?.clearFaults();
    for (const node of this.node.querySelectorAll("[aria-invalid]")) node.removeAttribute("aria-invalid");
  }

  // Returns what it has marked. `row` counts from 1. It and `column` may be missing.
  blame(text, row, column) {
    this.reveal();
    const cell = row && this.grid?.blame(text, +row, column);
    if (cell) return cell;
    const whole = this.grid && !this.grid.node.hidden ? this.grid.scroller : this.control;
    whole.setAttribute("aria-invalid", "true");
    this.error.append(row ? `Entry ${row}${column ? `, ${column}` : ""}: ${text}\n` : `${text}\n`);
    return whole;
  }

  reveal() {
    for (let fold = this.node.closest("details"); fold; fold = fold.parentNode.closest("details")) fold.open = true;
  }
}
