// The form: a fold for each part, the drive and the shop, with their keys under headings.
import { $, button, element } from "./dom.js";
import { draft } from "./draft.js";
import { Field } from "./field.js";

const TITLES = { drive: "Drive", shop: "Shop" };
const ABOUT = { drive: "the motor and the machine, for all parts", shop: "how cut files are written" };
const IN_A_ROW = /^(.*)\[(\d+)\](?:\.([^.]*))?$/;

const fields = new Map(); // by the lower-case path of their keys
const folds = new Map(); // whether each is open, so that it stays so when the form is made again

function fold(name, isOpen, className, ...children) {
  const node = element("details", { className, open: folds.get(name) ?? isOpen }, ...children);
  node.ontoggle = () => folds.set(name, node.open);
  return node;
}

function field(declared, target, path, edited) {
  fields.set(path.toLowerCase(), new Field(declared, target, edited));
  return fields.get(path.toLowerCase());
}

// A heading starts open if it is the first, or if any key under it is given.
function headings(group, edited) {
  const made = group.fields.map((declared) => field(declared, `${group.name}.${declared.key}`, `${group.path}.${declared.key}`, edited));
  const names = [...new Set(group.fields.map((declared) => declared.heading))];
  return names.map((name, index) => {
    const own = made.filter((each) => each.declared.heading === name), isOpen = index === 0 || own.some((each) => each.isGiven);
    return fold(`${group.path}\n${name}`, isOpen, "heading", element("summary", {}, name || "Keys"), ...own.map((each) => each.node));
  });
}

function partFold(group, isOpen, actions) {
  const remove = button("Remove", () => actions.remove(group.name), { ariaLabel: `Remove ${group.name}` });
  const summary = element("summary", {}, group.name, " ", element("small", {}, group.kind.replaceAll("_", " ")), remove);
  const node = fold(group.path, isOpen, "table-of-keys", summary, ...headings(group, actions.edited));
  node.addEventListener("focusin", () => actions.visit(group.name));
  return node;
}

function tableFold(group, actions) {
  const summary = element("summary", {}, TITLES[group.name], " ", element("small", {}, ABOUT[group.name]));
  return fold(group.path, false, "table-of-keys", summary, ...headings(group, actions.edited));
}

function removedRow(name, actions) {
  return element("div", { className: "removed row" }, element("span", {}, element("s", {}, name), " is removed"),
    button("Put back", () => actions.putBack(name), { ariaLabel: `Put back ${name}` }));
}

export function showForm({ title, groups, restorable }, actions) {
  const { removed, added } = draft.changes, parts = groups.filter((group) => group.path !== group.name);
  const isOpen = (group) => group === parts[0] || added.some((part) => part.name === group.name);
  fields.clear();
  $("form").replaceChildren(
    field(title, title.key, title.key, actions.edited).node,
    ...parts.map((group) => removed.includes(group.name) ? removedRow(group.name, actions) : partFold(group, isOpen(group), actions)),
    ...restorable.map((name) => removedRow(name, actions)),
    button("Add a part…", actions.add, { id: "add" }),
    ...groups.filter((group) => !parts.includes(group)).map((group) => tableFold(group, actions)));
}

export function showChosen(part, values) {
  const start = `${part}.`;
  for (const each of fields.values()) {
    if (each.target === start + each.declared.key) each.suggest(values[each.declared.key]);
  }
}

// Each fault goes to its field. The bar lists those that have none, and leads to the first that has.
export function showProblems(problems = []) {
  for (const each of fields.values()) each.clear();
  const loose = [], marked = [];
  for (const [key, text] of problems) {
    const path = key.toLowerCase(), [, list, row, column] = fields.has(path) ? [] : path.match(IN_A_ROW) ?? [];
    const blamed = fields.get(list ?? path);
    if (blamed) marked.push(blamed.blame(text, row, column));
    else loose.push(key ? `${key}: ${text}\n` : `${text}\n`);
  }
  const go = () => { marked[0].scrollIntoView({ block: "center" }); marked[0].focus(); };
  const count = marked.length === 1 ? "Go to the entry that is wrong" : `Go to the first of ${marked.length} entries that are wrong`;
  $("problems").replaceChildren(...loose, marked.length ? button(count, go, { className: "link" }) : "");
}
