import type { Node } from '@babel/types';
import type { DeclarationInit } from '../../declarations/declaration.ts';
import type { Class } from '../../declarations/methods.ts';
import { isFunction, isString } from '../../validation/values.ts';
import type { TopLevel } from './bindings.ts';

/** A module as its text has it. */
export interface SourceModule extends TopLevel {
  file: string;
  classes: SourceClass[];
}

/** A class as its module's text has it. */
export interface SourceClass {
  file: string;
  node: Node;
  name: string | undefined;
  /** Whether it is written in a function, as a mixin's class is, and so made at each call. */
  isInFactory: boolean;
  text: string;
  /** The methods that it defines itself, static or not. */
  methods: string[];
  isAbstract: boolean;
  /** What its own docblocks declare. */
  declarations: DeclarationInit[];
}

/** Compilers call a class that has no name `default`, `default_1`, `class_1`, `_a` or nothing. */
const MADE_UP_NAME = /^$|^_|^class_|default/;

const STATIC_NAME = /\bstatic\s+(?:\w+\s+)*name\b/;

/** Whether a loaded class has the source's name, and its methods and no others. */
export function resembles(Class: Class, source: SourceClass): boolean {
  return hasName(Class, source) && hasMethods(Class, source) && !hasOtherMethods(Class, source);
}

/** Whether it would resemble the source, had it not been given more methods or another name. */
export function resemblesLoosely(Class: Class, source: SourceClass): boolean {
  if (!hasMethods(Class, source)) return false;
  if (hasName(Class, source)) return true;
  const mayBeRenamed = !source.name || source.isInFactory || STATIC_NAME.test(source.text);
  return mayBeRenamed && source.methods.length > 0 && !hasOtherMethods(Class, source);
}

function hasName({ name }: Class, source: SourceClass): boolean {
  if (!isString(name)) return false;
  if (source.name === undefined) return MADE_UP_NAME.test(name);
  // esbuild makes it `_Seo` if the class refers to itself.
  return name === source.name || name === `_${source.name}`;
}

/** Any property counts, since a decorator that binds a method turns it into a getter. */
export function hasMethods(Class: Class, { methods }: SourceClass): boolean {
  return methods.every(
    (name) => Object.hasOwn(Class.prototype, name) || Object.hasOwn(Class, name),
  );
}

function hasOtherMethods(Class: Class, { methods }: SourceClass): boolean {
  return [Class.prototype as object, Class].some((owner) =>
    Object.getOwnPropertyNames(owner).some((name) => {
      if (name === 'constructor' || name === 'prototype' || methods.includes(name)) return false;
      const property = Object.getOwnPropertyDescriptor(owner, name);
      const isStaticField = owner === Class && property?.enumerable;
      return isFunction(property?.value) && !isStaticField;
    }),
  );
}
