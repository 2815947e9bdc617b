// @ts-check
// A page that is filled in is kept whole, with its chosen files, so that Back and Forward return to it as it was.

const FILLED_IN = ['import', 'ridership', 'delays', 'new', 'duties', 'schedule', 'edit'];
const MOST_KEPT = 20;

/** By the mark on its entry of the history. @type {Map<string, HTMLElement>} */
const drafts = new Map();

/** Undefined unless the browser has come back to one. */
export const kept = () => drafts.get(history.state?.draft);

/** @param {string} name  Of the page. @param {HTMLElement} page */
export function keep(name, page) {
  if (!FILLED_IN.includes(name) || kept()) return;
  const draft = `${performance.timeOrigin + performance.now()}`;
  history.replaceState({ draft }, '');
  drafts.set(draft, page);
  if (drafts.size > MOST_KEPT) drafts.delete([...drafts.keys()][0]);
}

export const forget = () => drafts.clear();
