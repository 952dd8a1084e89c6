// Making the form, and adding, removing and putting back its parts.
import { $, element } from "./dom.js";
import { draft } from "./draft.js";
import { showForm, showProblems } from "./form.js";
import { calculate } from "./live.js";
import { visit } from "./report.js";
import { post } from "./requests.js";

let names = [];

function edited(note) {
  draft.keep();
  $("files").replaceChildren();
  calculate(note);
}

// Edits of parts that the file does not have any more are dropped, and named with what they were.
function dropHomeless({ title, groups }) {
  const targets = new Set([title.key, ...groups.flatMap((group) => group.fields.map((field) => `${group.name}.${field.key}`))]);
  const homeless = Object.entries(draft.changes.edits).filter(([target]) => !targets.has(target));
  for (const [target] of homeless) delete draft.changes.edits[target];
  const spelt = (typed) => Array.isArray(typed) ? typed.map((row) => row.cells.join(" ")).join("; ") : typed;
  const listed = homeless.map(([target, typed]) => `${target} = ${spelt(typed)}`).join(", ");
  return listed && `The file has no place for these edits: ${listed}`;
}

// Makes the form with these lists of parts. If the server refuses them, nothing changes and its problems are returned.
export async function arrange(lists = {}, note = "") {
  const answer = await post("form", draft.snapshot({ ...draft.changes, ...lists }));
  if (answer.problems) return answer.problems;
  Object.assign(draft.changes, lists);
  names = answer.groups.map((group) => group.name);
  const dropped = dropHomeless(answer);
  showForm(answer, { edited: () => edited(), visit, add, remove, putBack });
  edited(dropped || note);
  return undefined;
}

async function remove(name) {
  const { added, removed, edits } = draft.changes, others = added.filter((part) => part.name !== name);
  // A part that was only tried leaves nothing behind.
  const isUntouched = others.length < added.length && !Object.keys(edits).some((target) => target.startsWith(`${name}.`));
  const problems = await arrange(isUntouched ? { added: others } : { removed: [...removed, name] });
  if (problems) showProblems(problems);
}

async function putBack(name) {
  const { removed, restored } = draft.changes;
  const problems = await arrange(removed.includes(name) ? { removed: removed.filter((other) => other !== name) } : { restored: [...restored, name] });
  if (problems) showProblems(problems);
}

function freeName(stem) {
  let name = stem;
  for (let number = 2; names.includes(name); number++) name = `${stem}_${number}`;
  return name;
}

function add() {
  const dialog = $("adding"), form = dialog.querySelector("form"), { starter, part } = form.elements;
  const { starters } = draft.opened, error = form.querySelector(".error");
  let isNamed = false;
  starter.replaceChildren(...Object.keys(starters).map((value) => element("option", { value }, value.replaceAll("_", " "))));
  starter.oninput = () => {
    form.querySelector(".line").textContent = starters[starter.value];
    if (!isNamed) part.value = freeName(starter.value);
  };
  part.oninput = () => { isNamed = true; };
  form.onsubmit = async (event) => {
    event.preventDefault();
    const name = part.value.trim(), problems = await arrange({ added: [...draft.changes.added, { name, starter: starter.value }] });
    error.textContent = problems?.[0][1] ?? "";
    if (problems) return;
    dialog.close();
    $("form").querySelector(`[aria-label="Remove ${CSS.escape(name)}"]`).scrollIntoView({ block: "center" });
  };
  starter.oninput();
  error.textContent = "";
  dialog.showModal();
}
