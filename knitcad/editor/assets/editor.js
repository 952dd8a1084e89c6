"use strict";
const $ = (id) => document.getElementById(id);
const fields = new Map(); // lower-case path of a key -> its control
const shown = new Map(); // part name -> { section, stamp, visuals, plots }, the last two the stamps that they show
let draft, edits = {}, calculating = false, again = false, drawing = false, valid;

async function ask(action, extra) {
  try {
    const body = JSON.stringify({ text: draft?.text, version: draft?.version, edits, ...extra });
    const response = await fetch(`/api/${action}`, { method: "POST", headers: { "Content-Type": "application/json" }, body });
    return await response.json();
  } catch {
    return { problems: [["", "knitcad serve did not answer. Is it still running?"]] };
  }
}

function parsed(html) {
  return element("template", { innerHTML: html }).content.firstElementChild;
}

function showProblems(problems = []) {
  for (const control of fields.values()) {
    control.removeAttribute("aria-invalid");
    control.parentNode.querySelector(".error").textContent = "";
  }
  const loose = [];
  for (const [key, text] of problems) {
    const path = key.toLowerCase(), control = fields.get(path) || fields.get(path.replace(/\[\d+\].*$/, ""));
    if (!control) {
      loose.push(key ? `${key}: ${text}` : text);
      continue;
    }
    control.setAttribute("aria-invalid", "true");
    control.closest("details").open = true;
    control.parentNode.querySelector(".error").append(`${fields.has(path) ? "" : key.split(".").slice(-2).join(".") + ": "}${text}\n`);
  }
  $("problems").textContent = loose.join("\n");
}

function fieldFor(group, field) {
  const target = `${group.name}.${field.key}`, text = edits[target] ?? field.text;
  let control = element(field.long ? "textarea" : "input", { value: text, placeholder: field.default, spellcheck: false });
  if (field.choices.length) {
    const known = field.choices.find((choice) => choice.toLowerCase() === text.toLowerCase()) ?? text;
    const choices = [...new Set(["", ...field.choices, known])];
    control = element("select", {}, ...choices.map((value) => element("option", { value }, value || `(${field.default || "chosen"})`)));
    control.value = known;
  }
  control.name = target;
  control.oninput = () => {
    if (control.value === field.text) delete edits[target]; else edits[target] = control.value;
    $("files").replaceChildren();
    calculate();
  };
  control.saved = () => { field.text = control.value; };
  fields.set(`${group.path}.${field.key}`.toLowerCase(), control);
  return element("label", { className: "field" }, element("code", {}, field.key), control, element("small", {}, field.unit),
    element("small", { className: "help" }, field.help), element("span", { className: "error" }));
}

// Only one calculation is under way at a time, and the last keystroke always gets one.
async function calculate() {
  again = true;
  if (calculating) return;
  calculating = true;
  while (again) {
    again = false;
    const sent = { ...edits }, answer = await ask("calc", { edits: sent });
    if (again) continue;
    showProblems(answer.problems);
    $("status").textContent = answer.problems ? "The report shows the last design that could be read." : Object.keys(sent).length ? "Not saved." : "";
    document.querySelector(".report").classList.toggle("stale", Boolean(answer.problems));
    if (answer.problems) continue;
    valid = { edits: sent, text: draft.text };
    $("top").innerHTML = answer.verdict;
    answer.parts.forEach(showPart);
    drawRest();
  }
  calculating = false;
}

function showPart({ name, stamp, values, html }) {
  for (const [key, value] of Object.entries(values)) {
    const control = fields.get(`parts.${name}.${key}`.toLowerCase());
    if (control) control.placeholder = value;
  }
  const old = shown.get(name);
  if (old?.stamp === stamp) return;
  const section = parsed(html);
  if (old) {
    // The old pictures stay, dimmed, until the kernel has new ones.
    for (const kind of ["visuals", "plots"]) {
      const kept = old.section.querySelector(`.${kind}`);
      kept.classList.toggle("stale", old[kind] !== stamp);
      section.querySelector(`.${kind}`).replaceWith(kept);
    }
    old.section.replaceWith(section);
  } else {
    $("parts").append(section);
  }
  shown.set(name, Object.assign(old || {}, { section, stamp }));
}

async function drawRest() {
  if (drawing) return;
  drawing = true;
  for (;;) {
    const jobs = ["visuals", "plots"].flatMap((kind) => [...shown].filter(([, part]) => part[kind] !== part.stamp).map(([name, part]) => [kind, name, part]));
    if (!jobs.length) break;
    const [kind, name, part] = jobs[0], stamp = part.stamp;
    // Plots wait for a pause in the typing, so that they never hold up the 3D view.
    if (kind === "plots") await new Promise((resume) => setTimeout(resume, 500));
    if (part.stamp !== stamp) continue;
    const answer = await ask(kind === "visuals" ? "preview" : "plots", { ...valid, part: name });
    if (part.stamp !== stamp) continue;
    const old = part.section.querySelector(`.${kind}`), viewer = old.querySelector(".viewer")?.viewer;
    const fresh = answer.html ? parsed(answer.html).querySelector(`.${kind}`)
      : element("div", { className: `${kind} error` }, answer.problems.map((problem) => problem.filter(Boolean).join(": ")).join("\n"));
    old.replaceWith(fresh);
    part[kind] = stamp;
    await showScenes(fresh, viewer?.state);
    viewer?.dispose();
  }
  drawing = false;
}

async function load() {
  const answer = await ask("open");
  if (answer.problems) return showProblems(answer.problems);
  draft = answer;
  $("file").textContent = document.title = answer.file;
  fields.clear();
  shown.clear();
  $("parts").replaceChildren();
  const names = new Set(answer.groups.flatMap((group) => group.fields.map((field) => `${group.name}.${field.key}`)));
  edits = Object.fromEntries(Object.entries(edits).filter(([target]) => names.has(target)));
  $("form").replaceChildren(...answer.groups.map((group, index) => element("details", { open: index === 0 },
    element("summary", {}, group.name, " ", element("small", {}, group.kind)), ...group.fields.map((field) => fieldFor(group, field)))));
  calculate();
}

$("save").onclick = async () => {
  const sent = JSON.stringify(edits), answer = await ask("save");
  showProblems(answer.problems);
  $("status").textContent = answer.problems ? "Not saved." : "Saved.";
  if (answer.problems) return;
  Object.assign(draft, answer);
  if (sent !== JSON.stringify(edits)) return;
  edits = {};
  for (const control of fields.values()) control.saved();
};

$("build").onclick = async () => {
  $("status").textContent = "Building and verifying…";
  $("build").disabled = true;
  const sent = JSON.stringify(edits), answer = await ask("build");
  $("build").disabled = false;
  if (sent !== JSON.stringify(edits)) return;
  showProblems(answer.problems);
  $("status").textContent = answer.problems ? "Nothing was built." : `Built into ${answer.folder}.`;
  if (answer.problems) return;
  $("top").innerHTML = answer.verdict;
  const link = (file) => element("a", { href: `/files/${file.split("/").map(encodeURIComponent).join("/")}`, ...(file === "report.html" ? { target: "_blank" } : { download: "" }) }, file);
  $("files").replaceChildren(element("details", { open: true }, element("summary", {}, "Files"), ...answer.files.map(link)));
};

$("reload").onclick = load;
$("form").onsubmit = (event) => event.preventDefault();
onbeforeunload = (event) => { if (Object.keys(edits).length) event.preventDefault(); };
load();
