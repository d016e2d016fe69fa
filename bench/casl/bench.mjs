// @ts-check
// CASL, with the rules, the articles and the command line of ../harness.

import { readFileSync } from 'node:fs';
import { createMongoAbility } from '@casl/ability';

/** @typedef {import('@casl/ability').MongoAbility} Ability */
/** @typedef {(verb: string, article: Article) => boolean} Ask */

const USER = 1;

// Instances of a class: CASL finds their type with no wrapper call.
class Article {
  /**
   * @param {number} authorId
   * @param {boolean} isArchived
   */
  constructor(authorId, isArchived) {
    this.authorId = authorId;
    this.isArchived = isArchived;
  }
}
Article.modelName = 'Article';

const ARTICLES = [
  new Article(USER, false),
  new Article(2, false),
  new Article(USER, true),
  new Article(2, true),
];

/**
 * From plain rules, which is faster than `AbilityBuilder`.
 * @param {number} otherTypes
 * @returns {Ability}
 */
function abilityWith(otherTypes) {
  const rules = [
    { action: 'read', subject: 'all' },
    { action: 'create', subject: 'Article' },
    { action: 'update', subject: 'Article', conditions: { authorId: USER } },
    { action: 'read', subject: 'Article', conditions: { isArchived: true }, inverted: true },
  ];
  for (let n = 0; n < otherTypes; n++) {
    rules.push({ action: 'update', subject: `Other${n}`, conditions: { authorId: USER } });
  }
  return createMongoAbility(rules);
}

/**
 * @param {Ask} ask
 * @param {number} count
 * @returns {number} CPU time in nanoseconds
 */
function batch(ask, count) {
  const start = process.cpuUsage();
  for (let n = 0; n < count; n += 2) {
    if (!ask('update', ARTICLES[0]) || ask('update', ARTICLES[1])) throw new Error('a wrong answer');
  }
  const { user, system } = process.cpuUsage(start);
  return (user + system) * 1e3;
}

/**
 * The batches are longer than the Rust ones, so that the best is fully compiled and still
 * includes garbage collection.
 * @param {Ask} ask
 * @returns {number}
 */
function bestNanoseconds(ask) {
  let count = 2;
  for (let warmUp = 0; warmUp < 2e8; ) warmUp += batch(ask, 10_000);
  while (batch(ask, count) < 2e7) count *= 2;
  return Math.min(...Array.from({ length: 12 }, () => batch(ask, count) / count));
}

const TEMPLATE = readFileSync(new URL('template.json', import.meta.url), 'utf8');
const PARSED = JSON.parse(TEMPLATE);

/**
 * @param {any} value
 * @param {any} values
 * @returns {any} The value, or what it stands for.
 */
function filled(value, values) {
  if (typeof value !== 'string' || !value.startsWith('${')) return value;
  return value.slice(2, -1).split('.').reduce((it, step) => it[step], values);
}

/**
 * The two ways to bind: while parsing the stored text, or by a walk of rules that were parsed once.
 * @type {Record<string, (values: object) => any[]>}
 */
const BINDERS = {
  bind: (values) => JSON.parse(TEMPLATE, (_, value) => filled(value, values)),
  'bind-parsed': (values) => {
    /** @type {(value: any) => any} */
    const walk = (value) => {
      if (Array.isArray(value)) return value.map(walk);
      if (value === null || typeof value !== 'object') return filled(value, values);
      /** @type {Record<string, any>} */
      const copy = {};
      for (const key in value) copy[key] = walk(value[key]);
      return copy;
    };
    return walk(PARSED);
  },
};

const [work, mode] = process.argv.slice(3);
const ability = abilityWith(work === 'crowded' ? 1000 : 0);

/** @type {Ask} */
let ask = (verb, article) => ability.can(verb, article);
if (work === 'build') ask = (verb, article) => abilityWith(0).can(verb, article);
if (work in BINDERS) ask = (verb, article) => createMongoAbility(BINDERS[work]({ user: { id: USER } })).can(verb, article);

if (mode === 'answers') {
  const verbs = ['read', 'create', 'update', 'delete'];
  console.log(verbs.flatMap((verb) => ARTICLES.map((it) => (ask(verb, it) ? 'y' : 'n'))).join(''));
} else if (mode === 'time') {
  console.log(bestNanoseconds(ask));
} else {
  throw new Error(`no mode is called ${mode}`);
}
