// The design as it was opened, and all that has been changed since. The changes outlast a reload of the page.
import { post } from "./requests.js";

const page = crypto.randomUUID();
const unchanged = () => ({ edits: {}, added: [], restored: [], removed: [] });

export const draft = {
  design: Object.fromEntries(new URLSearchParams(location.search)), // a file or a template; if neither, the command's
  opened: undefined,
  changes: unchanged(),

  get isChanged() {
    return Object.values(this.changes).some((list) => Object.keys(list).length);
  },

  // All that the server needs to make the design, as it is at this moment.
  snapshot(changes = this.changes) {
    return { design: this.design, text: this.opened?.text, version: this.opened?.version, page, ...structuredClone(changes) };
  },

  ask(action, extra) {
    return post(action, { ...this.snapshot(), ...extra });
  },

  get storageKey() {
    return JSON.stringify([this.opened.folder, this.opened.name, Boolean(this.opened.version)]);
  },

  keep() {
    try {
      sessionStorage.setItem(this.storageKey, JSON.stringify(this.changes));
    } catch {
      // The browser keeps nothing, or not so much. It still asks before the page is left.
    }
  },

  recall() {
    try {
      this.changes = JSON.parse(sessionStorage.getItem(this.storageKey)) ?? this.changes;
    } catch {
      // Nothing was kept.
    }
  },

  discard() {
    this.changes = unchanged();
    this.keep();
  },

  // What was typed while the file was being written is still to be saved.
  saved(sent, opened) {
    const isNew = ([target, typed]) => JSON.stringify(typed) !== JSON.stringify(sent.edits[target]);
    const edits = Object.fromEntries(Object.entries(this.changes.edits).filter(isNew));
    const { name, version } = this.opened;
    this.discard();
    this.opened = opened;
    this.changes.edits = edits;
    this.keep();
    if (name === opened.name && version) return;
    this.design = { file: opened.name };
    history.replaceState(null, "", `/edit?${new URLSearchParams(this.design)}`);
  },
};
