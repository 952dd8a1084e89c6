// Opening, saving and building.
import { $, element } from "./dom.js";
import { draft } from "./draft.js";
import { showProblems } from "./form.js";
import { say } from "./live.js";
import { arrange } from "./parts.js";
import { showVerdict } from "./report.js";
import { post } from "./requests.js";

async function showOpened(note) {
  const { file, name, version } = draft.opened;
  $("file").textContent = document.title = version ? file : `New: ${name.replace(/\.toml$/, "")}`;
  $("reload").hidden = !version;
  $("discard").hidden = !draft.isChanged;
  const problems = await arrange({}, note);
  if (problems) showProblems(problems);
}

export async function open() {
  const answer = await post("open", { design: draft.design }), isFirst = !draft.opened;
  if (answer.problems) {
    say(`${draft.design.file ?? "The design"} cannot be opened. Mend it in a text editor, then reload.`);
    return showProblems(answer.problems);
  }
  draft.opened = answer;
  if (isFirst) {
    draft.recall();
    for (const id of ["save", "save-as", "build"]) $(id).disabled = false;
  }
  // If the file has gained a part of the name that was added here, the edits go to that one.
  draft.changes.added = draft.changes.added.filter(({ name }) => !answer.groups.some((group) => group.name === name));
  return showOpened();
}

export function discard() {
  if (!confirm("Discard all that you have changed since the last save?")) return;
  draft.discard();
  showOpened();
}

// Returns the server's answer. `where` is empty for the design's own file.
async function write(where) {
  const sent = draft.snapshot(), answer = await post("save", { ...sent, ...where });
  if (!answer.problems) {
    const focused = document.activeElement.name;
    draft.saved(sent, answer);
    await showOpened(draft.isChanged ? "" : "Saved.");
    if (focused) document.getElementsByName(focused)[0]?.focus();
  }
  return answer;
}

function refuse(problems) {
  showProblems(problems);
  say("Not saved.");
}

export async function save() {
  if (!draft.opened.version) return saveAs();
  const { problems } = await write({});
  return problems && refuse(problems);
}

export function saveAs() {
  const dialog = $("naming"), form = dialog.querySelector("form"), name = form.elements.file;
  const [error, replace] = [".error", ".replace"].map((selector) => form.querySelector(selector));
  const attempt = async (version) => {
    const { problems, exists } = await write({ name: name.value, replace: version });
    if (problems?.[0][0] !== "file") {
      dialog.close();
      return problems && refuse(problems);
    }
    error.textContent = problems[0][1];
    return Object.assign(replace, { hidden: !exists, onclick: () => attempt(exists) });
  };
  name.oninput = () => {
    error.textContent = "";
    replace.hidden = true;
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    attempt("");
  };
  form.querySelector(".folder").textContent = `In ${draft.opened.folder}`;
  name.value = `${draft.opened.version ? "" : "my_"}${draft.opened.name.replace(/\.toml$/i, "")}`;
  name.oninput();
  dialog.showModal();
  name.select();
}

function link(root, file) {
  const href = (root + file).split("/").map(encodeURIComponent).join("/");
  return element("a", { href, ...(file === "report.html" ? { target: "_blank" } : { download: "" }) }, file);
}

export async function build() {
  say("Building and verifying…");
  $("build").disabled = true;
  const sent = JSON.stringify(draft.changes), answer = await draft.ask("build");
  $("build").disabled = false;
  if (sent !== JSON.stringify(draft.changes)) return say("The design changed during the build. Build again for its files.");
  showProblems(answer.problems);
  if (answer.problems) return say("Nothing was built.");
  showVerdict(answer.verdict);
  $("files").replaceChildren(element("details", { open: true }, element("summary", {}, "Files"), ...answer.files.map((file) => link(answer.root, file))));
  $("files").scrollIntoView({ block: "end" });
  return say(`Built into ${answer.folder}.`);
}
