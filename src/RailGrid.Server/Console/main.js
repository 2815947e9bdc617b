// @ts-check
import { accountPage } from './account.js';
import { call, Refusal, root, token } from './api.js';
import { el } from './dom.js';
import { editPage } from './edit.js';
import { importPage } from './import.js';
import { jobPage } from './job.js';
import { jobsPage } from './jobs.js';
import { newJobPage } from './new-job.js';
import { plain } from './plain.js';
import { scenarioPage } from './scenario.js';
import { scenariosPage } from './scenarios.js';
import { newSchedulePage, schedulesPage } from './schedules.js';
import { currentSession, isSignedOut, needsSignIn, returnToAskedPage, signInPage } from './session.js';
import { silosPage } from './silos.js';
import { startPage } from './start.js';

/** @type {Map<string, (...ids: string[]) => Promise<import('./dom.js').Child[]>>} */
const pages = new Map(Object.entries({
  start: startPage, import: importPage, scenarios: scenariosPage, scenario: scenarioPage, new: newJobPage, jobs: jobsPage, job: jobPage,
  schedules: schedulesPage, schedule: newSchedulePage, silos: silosPage, open: followLink, edit: editPage, account: accountPage,
}));

/** The page of the menu that each other one belongs to. @type {Record<string, string>} */
const parents = { import: 'start', scenario: 'scenarios', new: 'jobs', job: 'jobs', edit: 'jobs', schedule: 'schedules' };
const [main, nav, signOut] = ['main', 'nav', '#sign-out'].map(selector => /** @type {HTMLElement} */ (document.querySelector(selector)));
let visits = 0;

/** A shared link to a job's file comes here to be signed in, and then goes on. @param {string} link */
async function followLink(link) {
  const route = decodeURIComponent(link), [, id, file] = /^jobs\/(\w+)(\/.+)?/.exec(route) ?? [];
  if (!id) return jobsPage();
  history.replaceState(null, '', `#job/${id}`);
  if (file) location.assign(`${root}/${route}`);
  return jobPage(id);
}

/** @returns {Promise<void>} */
async function show() {
  const visit = ++visits;
  const [name, ...ids] = (location.hash.slice(1) || 'start').split('/');
  for (const link of nav.querySelectorAll('a')) link.ariaCurrent = link.hash === `#${parents[name] ?? name}` ? 'page' : null;
  try {
    const signedOut = needsSignIn && await currentSession() === null;
    [nav.hidden, signOut.hidden] = [signedOut, signedOut || !needsSignIn];
    const parts = signedOut ? signInPage(show) : await (pages.get(name) ?? startPage)(...ids);
    if (visit !== visits) return;
    main.replaceChildren(el('div', {}, ...parts));
    document.title = `${main.querySelector('h1')?.textContent} · RailGrid`;
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
  } catch (error) {
    if (isSignedOut(error)) return leave();
    if (visit === visits) main.replaceChildren(el('p', { class: 'error', role: 'alert' }, error instanceof Refusal ? plain(error.message) : 'The farm does not answer.'));
  }
}

/** @returns {Promise<void>} */
function leave() {
  token.set(null);
  return show();
}

signOut.addEventListener('click', () => call('DELETE', 'session').finally(leave));
addEventListener('hashchange', show);
returnToAskedPage();
await show();
