// Keeps the report in step with the form.
import { $, pause } from "./dom.js";
import { draft } from "./draft.js";
import { showChosen, showProblems } from "./form.js";
import { dim, showReport } from "./report.js";
import { post } from "./requests.js";

const BETWEEN_KEYS = 60; // ms: what is overtyped within this is never sent
let turn = 0;

export function say(text) {
  $("status").textContent = text;
}

// Each change is sent without waiting for the one before, which the server then gives up.
// `note` is the status to show once the numbers are in.
export async function calculate(note = "") {
  const own = ++turn;
  $("discard").hidden = !draft.isChanged;
  document.body.ariaBusy = true;
  await pause(BETWEEN_KEYS);
  let sent, answer;
  do {
    if (own !== turn) return;
    answer = await post("calc", sent = draft.snapshot());
  } while (answer.stale); // an older request may have overtaken this one
  if (own !== turn) return;
  document.body.ariaBusy = false;
  showProblems(answer.problems);
  dim(Boolean(answer.problems));
  if (answer.problems) return say("The report shows the last design that could be read.");
  say(note || (draft.isChanged || !draft.opened.version ? "Not saved." : ""));
  for (const part of answer.parts) showChosen(part.name, part.values);
  showReport(answer, sent);
}
