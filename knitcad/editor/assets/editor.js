// The editor's page: what its buttons and keys do.
import { $ } from "./dom.js";
import { draft } from "./draft.js";
import { build, discard, open, save, saveAs } from "./files.js";

$("save").onclick = save;
$("save-as").onclick = saveAs;
$("build").onclick = build;
$("discard").onclick = discard;
$("reload").onclick = open;
$("form").onsubmit = (event) => event.preventDefault();
for (const cancel of document.querySelectorAll("dialog .cancel")) cancel.onclick = () => cancel.closest("dialog").close();

document.onkeydown = (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  if (!document.querySelector("dialog[open]")) $("save").click();
};
onbeforeunload = (event) => { if (draft.isChanged) event.preventDefault(); };
open();
