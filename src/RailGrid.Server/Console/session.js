// @ts-check
import { call, get, Refusal, root, token } from './api.js';
import { el } from './dom.js';
import { field, form, input } from './forms.js';

/** @import { Child, Session } from './types.js' */

const way = document.body.dataset.signIn;
const RETURN_TO = 'return-to';

/** @type {Record<string, string>} */
const REFUSALS = {
  unknown: 'You are not a user of this farm. Ask its administrator to add you.',
  failed: 'Signing in did not work. Try again, or ask the farm’s administrator.',
};

export const needsSignIn = way !== 'no';

/** @param {unknown} error */
export const isSignedOut = error => error instanceof Refusal && error.status === 401;

/** Null if nobody is signed in. @returns {Promise<?Session>} */
export async function currentSession() {
  if (way === 'yes' && token.get() === null) return null;
  try {
    /** @type {Session} */
    const session = await get('session');

    // Links to reports and downloads rely on this cookie. A farm that cannot store it can still be looked at.
    if (token.get() !== null) await call('POST', 'session').catch(() => null);
    return session.only_reads ? null : session;
  } catch (error) {
    if (isSignedOut(error)) return null;
    throw error;
  }
}

/** The provider sends people back to the first page, and not to the one that they asked for. */
export function returnToAskedPage() {
  const asked = sessionStorage.getItem(RETURN_TO);
  sessionStorage.removeItem(RETURN_TO);
  if (asked && !location.hash) history.replaceState(null, '', asked);
}

/** @param {() => Promise<void>} then @returns {Child[]} */
export function signInPage(then) {
  const [page, reason] = location.hash.split('/');
  const isRefused = page === '#refused';
  const remember = () => sessionStorage.setItem(RETURN_TO, isRefused ? '' : location.hash);
  const secret = input('token', { type: 'password', required: true, autocomplete: 'current-password' });

  /** @param {FormData} data */
  async function useToken(data) {
    token.set(String(data.get('token')).trim());
    if (await currentSession()) return then();
    token.set(null);
    throw new Error('That is not the token.');
  }

  return [
    el('h1', {}, 'Sign in'),
    isRefused && el('p', { class: 'error', role: 'alert' }, REFUSALS[reason]),
    way === 'provider' &&
      el('p', {}, el('a', { class: 'button', href: `${root}/sign-in`, click: remember }, 'Sign in with your account')),
    form(
      way === 'provider' ? 'Or with a token' : '',
      'Sign in',
      [field('Token', secret, 'Whoever runs RailGrid for you can give you one.')],
      useToken,
    ),
  ];
}
