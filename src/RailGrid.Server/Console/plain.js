// @ts-check
import { settingNamed } from './catalogue.js';

/** The command line's options, as the console has them. @type {Record<string, string>} */
const OPTIONS = {
  '--time-is exit': '“exits” under “The ridership’s times are”',
  '--time-is': '“The ridership’s times are”',
  '--drop-unmatched': '“Leave out”',
  '--aliases FILE': 'a file of other names',
  '--date or --week-of': '“Week to take”',
  'the assumed ones in scenario.toml': 'the assumed ones when you plan',
};

/** @param {string} key */
const labelOf = key => (settingNamed(key) ? `“${settingNamed(key)?.label}”` : key);

/**
 * A message of the farm's, in the words of the console's forms.
 * @param {string} message
 */
export function plain(message) {
  const withoutOptions = Object.entries(OPTIONS).reduce(
    (text, [option, words]) => text.replaceAll(option, words),
    message.replaceAll(/--(?:set|vary) [\w.]+=.*?: (?=\D)/g, ''),
  );
  return withoutOptions
    .replaceAll(/--set (\w+\.\w+)(=?)/g, (_, key, equals) => labelOf(key) + (equals && ' = '))
    .replaceAll(/(?<![\w./-])[a-z_]+\.[a-z_\d]+\b/g, labelOf)
    .split(/(?<=\. )/)
    .map(sentence => (/(?<![\w-])--[a-z]/.test(sentence) ? `On the command line: ${sentence}` : sentence))
    .join('');
}
