// @ts-check
import { accountPage } from './account.js';
import { call, root, token } from './api.js';
import { differencesPage } from './differences.js';
import { el } from './dom.js';
import { forget, keep, kept } from './drafts.js';
import { editPage } from './edit.js';
import { delaysPage, importPage, ridershipPage } from './import.js';
import { jobPage } from './job.js';
import { jobsPage } from './jobs.js';
import { dutiesPage, newJobPage } from './new-job.js';
import { BACK } from './outage.js';
import { scenarioPage } from './scenario.js';
import { scenariosPage } from './scenarios.js';
import { schedulePage } from './schedule.js';
import { schedulesPage } from './schedules.js';
import { currentSession, isSignedOut, needsSignIn, returnToAskedPage, signInPage } from './session.js';
import { silosPage } from './silos.js';
import { startPage } from './start.js';
import { errorInWords } from './wording.js';

/** @type {Map<string, (...ids: string[]) => Promise<import('./dom.js').Child[]>>} */
const pages = new Map(Object.entries({
  start: startPage, import: importPage, scenarios: scenariosPage, scenario: scenarioPage, new: newJobPage, jobs: jobsPage, job: jobPage,
  schedules: schedulesPage, schedule: schedulePage, silos: silosPage, open: followLink, edit: editPage, account: accountPage,
  ridership: ridershipPage, delays: delaysPage, duties: dutiesPage, differences: differencesPage,
}));

/** The page of the menu that each other one belongs to. @type {Record<string, string>} */
const parents = { import: 'start', scenario: 'scenarios', new: 'jobs', job: 'jobs', edit: 'jobs', schedule: 'schedules',
  ridership: 'scenarios', delays: 'scenarios', duties: 'jobs' };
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
    const page = signedOut ? el('div', {}, ...signInPage(show)) : kept() ?? el('div', {}, ...await (pages.get(name) ?? startPage)(...ids));
    if (visit !== visits) return;
    if (!signedOut) keep(name, page);
    main.replaceChildren(page);
    document.title = `${main.querySelector('h1')?.textContent} · RailGrid`;
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
  } catch (error) {
    if (isSignedOut(error)) return leave();
    if (visit === visits) main.replaceChildren(el('p', { class: 'error', role: 'alert' }, errorInWords(error)));
  }
}

/** @returns {Promise<void>} */
function leave() {
  token.set(null);
  forget();
  return show();
}

signOut.addEventListener('click', () => call('DELETE', 'session').finally(leave));
addEventListener('hashchange', show);
addEventListener(BACK, () => main.firstElementChild?.matches('.error') && show());
returnToAskedPage();
await show();
