// The first page: the templates, and the designs in the editor's folder.
import { $, element } from "./dom.js";
import { post, sentences } from "./requests.js";

const address = (query) => `/edit?${new URLSearchParams(query)}`;

function card({ name, title, line, has_picture }) {
  const picture = has_picture ? element("img", { src: `/pictures/${name}.png`, alt: "" }) : "";
  return element("a", { className: "card", href: address({ template: name }) },
    picture, element("b", {}, title), element("small", {}, line), element("code", {}, name));
}

const answer = await post("gallery", {});
if (answer.problems) {
  $("problems").textContent = sentences(answer.problems);
} else {
  $("folder").textContent = answer.folder;
  $("own").hidden = !answer.files.length;
  $("designs").append(...answer.files.map((file) => element("a", { href: address({ file }) }, file)));
  $("templates").append(...answer.templates.map(card));
}
