export const $ = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(text, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, text);
}

export function parsed(html) {
  return element("template", { innerHTML: html }).content.firstElementChild;
}

export function pause(milliseconds) {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}

// A text box for a key, or a list of its choices. A choice that the file misspells stays in the list.
export function controlFor({ choices, default: usual }, text, tag = "input") {
  if (!choices.length) return element(tag, { value: text, placeholder: usual, spellcheck: false });
  const known = choices.find((choice) => choice.toLowerCase() === text.toLowerCase()) ?? text;
  const options = [...new Set([...choices, known])].filter(Boolean).map((value) => element("option", { value }, value));
  const list = element("select", {}, element("option", { value: "" }, usual ? `(${usual})` : ""), ...options);
  list.value = known;
  return list;
}
