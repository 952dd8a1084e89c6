// A list as a table: a path's segments, measured points, a torque curve, or a pattern with a letter in each cell.
import { button, controlFor, element } from "./dom.js";

const FIRST_ROWS = 200; // of a long list, until all are asked for
const FIRST_COLUMNS = 3; // and any other that is in use, until all are asked for
const LEAST_LETTERS = 8;
const LETTER = { choices: [], default: "", unit: "", help: "" };

const isFilled = (row) => row.cells.some((cell) => cell.trim());

export class Grid {
  // `changed` is given the rows after each change. `read` turns pasted text into so many columns, if it can.
  constructor(label, columns, rows, changed, read) {
    Object.assign(this, { label, declared: columns, rows: structuredClone(rows), changed, read });
    this.earlier = []; // the rows before each change
    this.faults = [];
    this.node = element("div", { className: "grid", onkeydown: (event) => this.step(event) });
    this.node.grid = this;
    this.draw();
  }

  get hasLetters() {
    return !this.declared.length;
  }

  // A pattern always has a column to spare.
  get columns() {
    if (!this.hasLetters) return this.declared;
    const length = Math.max(LEAST_LETTERS, ...this.rows.map((row) => row.cells.findLastIndex(Boolean) + 2));
    return Array.from({ length }, (_, place) => ({ ...LETTER, key: `${place + 1}`, label: `${place + 1}` }));
  }

  emptyRow() {
    return { cells: this.declared.map(() => ""), comments: [] };
  }

  draw() {
    if (!this.rows.length) this.rows.push(this.emptyRow());
    const columns = this.columns.map((column, place) => ({ ...column, place }));
    const isShown = ({ place }) => this.hasLetters || this.hasAllColumns || place < FIRST_COLUMNS || this.rows.some((row) => row.cells[place]);
    this.shown = columns.filter(isShown);
    const heads = this.shown.map(({ label, unit, key, help }) => element("th", { title: `${key}: ${help}` }, label, " ", element("small", {}, unit)));
    const rows = this.hasAllRows ? this.rows : this.rows.slice(0, FIRST_ROWS);
    this.lines = rows.map((row, index) => this.rowFor(row, index));
    this.body = element("tbody");
    for (const line of this.lines) this.body.append(line);
    const head = element("thead", {}, element("tr", {}, element("th", {}, this.hasLetters ? "Track" : ""), ...heads, element("th")));
    const showAll = (flag) => () => { this[flag] = true; this.draw(); };
    const scrolled = this.scroller ? [this.scroller.scrollLeft, this.scroller.scrollTop] : [0, 0];
    this.scroller = element("div", { className: "scroller" }, element("table", { className: this.hasLetters ? "letters" : "" }, head, this.body));
    this.node.replaceChildren(this.scroller, element("div", { className: "tools" },
      button("Add row", () => this.insert(this.rows.length)),
      button("Clear", () => this.change(() => { this.rows = []; }), { disabled: !this.rows.some(isFilled), className: "clear" }),
      button("Undo", () => this.undo(), { disabled: !this.earlier.length }),
      button("More columns", showAll("hasAllColumns"), { hidden: this.shown.length === columns.length }),
      button(`Show all ${this.rows.length} rows`, showAll("hasAllRows"), { hidden: rows.length === this.rows.length }),
      element("small", {}, "Paste from a spreadsheet into any cell.")));
    this.faults.forEach((fault) => this.mark(fault));
    this.scroller.scrollTo(...scrolled);
  }

  rowFor(row, index) {
    const cells = this.shown.map((column) => {
      const control = controlFor(column, row.cells[column.place] ?? "");
      control.ariaLabel = `${this.label}, row ${index + 1}, ${column.label}`;
      Object.assign(control.dataset, { row: index, place: column.place });
      control.oninput = () => this.type(index, column.place, control.value);
      if (this.hasLetters) control.onfocus = () => control.select();
      return element("td", {}, control);
    });
    const tool = (sign, name, action, disabled = false) => button(sign, action, { title: name, ariaLabel: `${name}, row ${index + 1}`, disabled });
    const tools = element("td", { className: "moves" },
      tool("↑", "Move up", () => this.move(index, -1), index === 0),
      tool("↓", "Move down", () => this.move(index, 1), index === this.rows.length - 1),
      tool("+", "Insert below", () => this.insert(index + 1)),
      tool("×", "Remove", () => this.change(() => this.rows.splice(index, 1))));
    const number = element("th", { title: row.comments.join("\n") }, `${index + 1}`, row.comments.length ? "#" : "");
    return element("tr", {}, number, ...cells, tools);
  }

  control(index, place) {
    return this.body.querySelector(`[data-row="${index}"][data-place="${place}"]`);
  }

  write(index, place, cells) {
    while (this.rows.length <= index) this.rows.push(this.emptyRow());
    const own = this.rows[index].cells;
    while (own.length < place) own.push("");
    own.splice(place, cells.length, ...cells);
  }

  type(index, place, text) {
    // Typing in one cell is one step back.
    if (this.typingIn !== `${index} ${place}`) this.earlier.push(structuredClone(this.rows));
    this.typingIn = `${index} ${place}`;
    const letters = [...text.replaceAll(/\s/g, "").toUpperCase()];
    this.write(index, place, this.hasLetters && letters.length ? letters : [text]);
    if (this.hasLetters) {
      this.faults = [];
      this.draw();
      this.control(index, place + letters.length)?.focus();
    }
    for (const tool of this.node.querySelectorAll(".tools button")) tool.disabled = false;
    this.changed(this.rows);
  }

  change(action) {
    this.earlier.push(structuredClone(this.rows));
    action();
    this.redraw();
  }

  undo() {
    this.rows = this.earlier.pop() ?? this.rows;
    this.redraw();
  }

  redraw() {
    this.typingIn = undefined;
    this.faults = [];
    this.draw();
    this.changed(this.rows);
  }

  insert(index) {
    this.hasAllRows ||= index >= FIRST_ROWS;
    this.change(() => this.rows.splice(index, 0, this.emptyRow()));
    this.control(index, 0).focus();
  }

  move(index, way) {
    this.change(() => this.rows.splice(index + way, 0, ...this.rows.splice(index, 1)));
    this.lines[index + way]?.querySelectorAll(".moves button")[way < 0 ? 0 : 1].focus();
  }

  // Enter goes down a column, as in a spreadsheet, and adds a row at its end.
  step(event) {
    const { row, place } = event.target.dataset, isText = event.target.tagName === "INPUT";
    const way = { Enter: 1, ArrowDown: isText && 1, ArrowUp: isText && -1 }[event.key];
    if (row === undefined || !way) return;
    event.preventDefault();
    if (event.key === "Enter" && +row === this.rows.length - 1) this.insert(this.rows.length);
    else this.control(+row + way, place)?.focus();
  }

  async paste(event) {
    const { row, place } = document.activeElement.dataset, text = event.clipboardData.getData("text/plain");
    const isOneCell = !/[\t\n;]/.test(text.trim()) && document.activeElement.tagName === "INPUT";
    if (row === undefined || isOneCell) return;
    event.preventDefault();
    const answer = await this.read(text, this.hasLetters ? Infinity : this.places.length - this.places.indexOf(+place));
    if (answer) this.fill(answer, +row, +place);
  }

  // Pasted cells go into the columns that can be seen, and then into the others.
  get places() {
    return [...new Set([...this.shown.map((column) => column.place), ...this.declared.keys()])];
  }

  fill({ rows, has_whole_rows }, index, place) {
    const places = this.places;
    this.change(() => rows.forEach((cells, down) => {
      if (has_whole_rows) this.write(index + down, 0, cells);
      else if (this.hasLetters) this.write(index + down, place, cells);
      else cells.forEach((cell, across) => this.write(index + down, places[places.indexOf(place) + across], [cell]));
    }));
  }

  // Marks the cell, or else the row, says why beneath it, and returns it. The server's `number` passes over empty rows.
  blame(text, number, key) {
    const index = this.rows.indexOf(this.rows.filter(isFilled)[number - 1]);
    const place = this.columns.findIndex((column) => column.key === key?.toLowerCase());
    if (index < 0) return undefined;
    this.faults.push({ index, place, text: place < 0 ? text : `${this.hasLetters ? "Letter " : ""}${this.columns[place].label}: ${text}` });
    const isOutOfSight = index >= this.lines.length || (place >= 0 && !this.control(index, place));
    if (isOutOfSight) {
      this.hasAllRows ||= index >= this.lines.length;
      this.hasAllColumns ||= place >= 0;
      this.draw();
    } else {
      this.mark(this.faults.at(-1));
    }
    return this.control(index, Math.max(place, 0));
  }

  mark({ index, place, text }) {
    (this.control(index, place) ?? this.lines[index]).setAttribute("aria-invalid", "true");
    const words = element("td", { className: "error", colSpan: this.shown.length + 1 }, text);
    this.lines[index].after(element("tr", { className: "fault" }, element("th"), words));
  }

  clearFaults() {
    this.faults = [];
    for (const line of this.node.querySelectorAll(".fault")) line.remove();
  }
}

// A list of choices gets no paste event of its own, so the page hands it to the table that has the focus.
document.addEventListener("paste", (event) => document.activeElement.closest(".grid")?.grid.paste(event));
