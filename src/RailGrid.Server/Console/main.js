// @ts-check
import { call, Refusal, token } from './api.js';
import { el } from './dom.js';
import { field, form, input } from './forms.js';
import { jobPage, jobsPage, newJobPage } from './jobs.js';
import { scenariosPage } from './scenarios.js';
import { schedulesPage } from './schedules.js';
import { silosPage } from './silos.js';

/** @type {Map<string, (id: string) => Promise<import('./dom.js').Child[]>>} */
const pages = new Map(Object.entries({ new: newJobPage, jobs: jobsPage, job: jobPage, scenarios: scenariosPage, schedules: schedulesPage, silos: silosPage }));
const [main, nav, signOut] = ['main', 'nav', '#sign-out'].map(selector => /** @type {HTMLElement} */ (document.querySelector(selector)));
const needsToken = document.body.dataset.signIn === 'yes';
let visits = 0;

/** @returns {HTMLElement[]} */
const signInPage = () => [el('h1', {}, 'Sign in'), form('', 'Sign in', [
  field('Token', input('token', { type: 'password', required: true, autocomplete: 'current-password' }), "The farm's RAILGRID_TOKEN."),
], async data => {
  token.set(String(data.get('token')).trim());
  await call('POST', 'session').catch(error => {
    token.set(null);
    throw error instanceof Refusal && error.status === 401 ? new Error('That is not the token.') : error;
  });
  await show();
})];

/** @returns {Promise<void>} */
async function show() {
  const visit = ++visits, signedOut = needsToken && token.get() === null;
  const [name, id] = (location.hash.slice(1) || 'jobs').split('/');
  [nav.hidden, signOut.hidden] = [signedOut, signedOut || !needsToken];
  for (const link of nav.querySelectorAll('a')) link.ariaCurrent = link.hash === `#${name === 'job' ? 'jobs' : name}` ? 'page' : null;
  try {
    // Renews the cookie that links to reports and downloads rely on.
    if (needsToken && !signedOut) await call('POST', 'session');
    const parts = signedOut ? signInPage() : await (pages.get(name) ?? jobsPage)(id);
    if (visit === visits) main.replaceChildren(el('div', {}, ...parts));
  } catch (error) {
    if (error instanceof Refusal && error.status === 401) return leave();
    if (visit === visits) main.replaceChildren(el('p', { class: 'error', role: 'alert' }, error instanceof Refusal ? error.message : 'The farm does not answer.'));
  }
}

/** @returns {Promise<void>} */
function leave() {
  token.set(null);
  return show();
}

signOut.addEventListener('click', () => call('DELETE', 'session').finally(leave));
addEventListener('hashchange', show);
await show();
