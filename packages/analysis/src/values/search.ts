import type { ts } from 'ts-morph';
import { cached } from '../collections.ts';
import { sessionStore } from '../host.ts';
import { LIMITS } from '../limits.ts';
import type { Binding } from '../syntax/bindings.ts';
import { itemsOf } from './list-items.ts';
import { anyMember, keysOf, membersOf } from './object-members.ts';
import { awaitedValues } from './promised-values.ts';
import { follow, resolve, resolveWhole } from './resolve.ts';
import {
  type External,
  qualifiedName,
  type Search,
  type SearchSettings,
  source,
  type Source,
  type Value,
} from './value.ts';
import { bindingValues } from './variable-values.ts';

/** The entry to this folder: every question about what an expression may be is asked of a search. */
export function newSearch(settings: Partial<SearchSettings> = {}): Search {
  return Object.assign(new Question(), settings);
}

class Question implements Search {
  steps: number = LIMITS.steps;
  depth = 0;
  forCallee = false;
  active = new Set<ts.Node>();
  widened = new Set<ts.Node>();

  readsCallers(): boolean {
    return true;
  }

  resolve(value: Value) {
    return resolve(value, this);
  }

  resolveWhole(value: Value) {
    return resolveWhole(value, this);
  }

  follow(at: Source) {
    return follow(at, this);
  }

  membersOf(owner: Value, name: string) {
    return membersOf(owner, name, this);
  }

  anyMember(owner: Value) {
    return anyMember(owner, this);
  }

  keysOf(owner: Value) {
    return keysOf(owner, this);
  }

  itemsOf(list: Value) {
    return itemsOf(list, this);
  }

  awaited(promise: Value) {
    return awaitedValues(promise, this);
  }

  bindingValues(binding: Binding) {
    return bindingValues(binding, undefined, undefined, this);
  }

  another(settings: Partial<SearchSettings>) {
    return newSearch(settings);
  }
}

/** The global or the export of a package that an expression certainly is. */
function externalOf(expression: ts.Node): External | undefined {
  const search = newSearch({ forCallee: true, readsCallers: () => false, steps: 40 });
  const [value, ...others] = resolve(source(expression), search);
  return value?.kind === 'external' && others.length === 0 ? value : undefined;
}

const externalNames = sessionStore(() => new WeakMap<ts.Node, string | undefined>());

export function externalName(expression: ts.Node): string | undefined {
  return cached(externalNames(expression), expression, () => {
    const external = externalOf(expression);
    return external && qualifiedName(external);
  });
}
