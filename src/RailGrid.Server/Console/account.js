// @ts-check
import { call, get, routeOf } from './api.js';
import { el, table, when } from './dom.js';
import { field, form, input, select } from './forms.js';
import { across, aside, card, go, removeButton } from './parts.js';

/** @import { AuditEntry, Child, Session, Token, User } from './types.js' */

const ROLES = [
  ['viewer', 'Viewer: reads everything'],
  ['planner', 'Planner: also plans and schedules'],
  ['administrator', 'Administrator: may do anything'],
];

/** @param {string} user */
async function tokensForm(user) {
  const route = `${routeOf('users', user)}/tokens`;
  const list = across(null);
  const made = across(null);

  async function draw() {
    /** @type {Token[]} */
    const tokens = await get(route);
    const rows = tokens.map(({ name, made: since, expires }) => [
      name,
      when(since),
      when(expires) ?? 'Never',
      removeButton(name, () => routeOf(route, name), 'Revoke'),
    ]);
    list.replaceChildren(table(['Token', 'Made', 'Expires', 'Action'], rows, 'There are none.'));
  }

  /** @param {FormData} data */
  async function make(data) {
    const days = Number(data.get('days')) || null;
    const { token } = await call('PUT', routeOf(route, data.get('name')), { days });
    const shown = input('made', { value: token, readonly: true });
    made.replaceChildren(field('New token', shown, 'Copy it now. The farm cannot show it again.'));
    await draw();
  }

  await draw();
  const fields = [
    list,
    field('Token name', input('name', { required: true }), 'What it is for. It replaces any token of this name.'),
    field('Days until it expires', input('days', { type: 'number', min: 1 }), 'Leave it blank for never.'),
    made,
  ];
  return form(`Tokens of ${user}, for scripts`, 'Make a token', fields, make);
}

async function usersForm() {
  /** @type {User[]} */
  const users = await get('users');
  const rows = users.map(({ name, role, tokens }) => [
    name,
    role,
    el('a', { href: `#account/${encodeURIComponent(name)}` }, `${tokens} ${tokens === 1 ? 'token' : 'tokens'}`),
    removeButton(name, () => routeOf('users', name)),
  ]);
  const fields = [
    across(table(['User', 'Role', 'Tokens', 'Action'], rows, 'There are none yet.')),
    field('User name', input('name', { required: true }), 'Usually the email address that they sign in with.'),
    field('Role', select('role', ROLES, 'planner')),
  ];
  return form('Users', 'Add or change', fields, async data => {
    await call('PUT', routeOf('users', data.get('name')), { role: data.get('role') });
    go('#account');
  });
}

async function auditCard() {
  /** @type {AuditEntry[]} */
  const entries = await get('audit');
  const rows = entries.map(({ time, user, action, target, address, forwarded_for }) => [
    when(time),
    user ?? 'Someone unknown',
    `${action} ${target}`,
    forwarded_for ? `${address}, for ${forwarded_for}` : address,
  ]);
  return card(
    'Who did what',
    aside('The newest hundred entries of the last 30 days. The command “railgrid audit” goes further back.'),
    table(['When', 'Who', 'What', 'From'], rows, 'Nothing has been done.'),
  );
}

/** @param {string} [other]  A user whose tokens an administrator looks after. @returns {Promise<Child[]>} */
export async function accountPage(other) {
  if (other) return [el('h1', {}, 'Tokens'), await tokensForm(decodeURIComponent(other))];

  /** @type {Session} */
  const { user, role, can_have_tokens } = await get('session');
  return [
    el('h1', {}, 'Account'),
    el('p', { class: 'lead' }, `You are signed in as ${user}, with the role of ${role}.`),
    can_have_tokens && (await tokensForm(user)),
    ...(role === 'administrator' ? await Promise.all([usersForm(), auditCard()]) : []),
  ];
}
