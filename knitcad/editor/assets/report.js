// The live report. A part's numbers come at once. Its pictures follow, and the old ones stay, dimmed, until they do.
import { $, element, parsed, pause } from "./dom.js";
import { post, sentences } from "./requests.js";

const LULL = 400; // ms without a change, after which the slower pictures are asked for
const STAGES = ["scene", "plots", "cuts"];
const HOLDERS = { scene: ".visuals", plots: ".plots", cuts: ".flat" };

const shown = new Map(); // by the part's name: its section, its stamp, and the stamp that each stage shows
let request, visited, changedAt = 0;

// The 3D view goes above the notes, to be seen while typing. The cut profiles come later, in a holder of their own.
function sectionFrom(html) {
  const section = parsed(html), view = section.querySelector(".visuals");
  view.classList.add("awaited");
  view.after(element("div", { className: "flat" }));
  section.querySelector(":scope > .note")?.before(view);
  return section;
}

function foldLike(old, fresh) {
  for (const fold of old.querySelectorAll("details[data-fold]")) {
    fresh.querySelector(`details[data-fold="${fold.dataset.fold}"]`)?.toggleAttribute("open", fold.open);
  }
}

function showPart({ name, stamp, html }) {
  const part = shown.get(name) ?? { name, drawn: {}, asked: {} };
  if (part.stamp === stamp) return part;
  const section = sectionFrom(html);
  if (part.section) {
    for (const [stage, holder] of Object.entries(HOLDERS)) {
      const kept = part.section.querySelector(holder);
      kept.classList.toggle("stale", part.drawn[stage] !== stamp);
      section.querySelector(holder).replaceWith(kept);
    }
    foldLike(part.section, section);
    part.section.replaceWith(section);
  }
  return Object.assign(part, { section, stamp });
}

export function showVerdict(html) {
  const fresh = element("div", { id: "top", innerHTML: html });
  foldLike($("top"), fresh);
  $("top").replaceWith(fresh);
}

// The report follows the form from part to part, where the two stand side by side.
export function visit(name) {
  const isBeside = document.querySelector(".report").offsetTop === 0;
  if (name !== visited && isBeside && shown.size > 1) shown.get(name)?.section.scrollIntoView();
  visited = name;
}

export function dim(isDimmed) {
  document.querySelector(".report").classList.toggle("stale", isDimmed);
}

// `sent` is the request that gave the answer. The pictures are asked for with it, whatever has been typed since.
export function showReport(answer, sent) {
  request = sent;
  changedAt = performance.now();
  showVerdict(answer.verdict);
  const parts = answer.parts.map(showPart);
  for (const gone of shown.values()) {
    if (parts.includes(gone)) continue;
    gone.section.querySelector(".viewer")?.viewer?.dispose();
    gone.section.remove();
    gone.stamp = undefined;
  }
  shown.clear();
  parts.forEach((part, index) => {
    shown.set(part.name, part);
    if ($("parts").children[index] !== part.section) $("parts").insertBefore(part.section, $("parts").children[index]);
  });
  drawAll();
}

async function draw(part, stage) {
  const stamp = part.stamp;
  if (part.drawn[stage] === stamp) return;
  // A picture that an earlier round is still waiting for is not asked for again.
  if (part.asked[stage]?.stamp !== stamp) part.asked[stage] = { stamp, answer: post(stage, { ...request, part: part.name }) };
  const asked = part.asked[stage], answer = await asked.answer;
  if (part.asked[stage] === asked) delete part.asked[stage];
  if (answer.stale || part.stamp !== stamp || part.drawn[stage] === stamp) return;
  part.drawn[stage] = stamp;
  const holder = part.section.querySelector(HOLDERS[stage]), viewer = holder.querySelector(".viewer")?.viewer;
  const fresh = answer.problems ? [element("p", { className: "error" }, sentences(answer.problems))]
    : parsed(answer.html).querySelector(stage === "plots" ? ".plots" : ".visuals").childNodes;
  holder.replaceChildren(...fresh);
  holder.classList.remove("stale", "awaited");
  await showScenes(holder, viewer?.state);
  viewer?.dispose();
}

// One round for each answer, with the part that is being edited first. It ends as soon as a newer one has begun.
async function drawAll() {
  const own = request;
  for (const stage of STAGES) {
    if (stage !== "scene") await pause(changedAt + LULL - performance.now());
    const waiting = new Map(shown);
    while (waiting.size && own === request) {
      const part = waiting.get(visited) ?? waiting.values().next().value;
      waiting.delete(part.name);
      await draw(part, stage);
    }
  }
}
